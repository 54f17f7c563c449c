//! The room that an element of a network is in.

use super::graph::Piping;
use crate::building::Building;
use crate::model::{ElementId, Kind};

/// The room that an element stands in, or that a nozzle sprays into. One set into a ceiling or wall
/// counts by its tip.
pub fn room_of(building: &Building, piping: &Piping, element: ElementId) -> Option<ElementId> {
    piping.homes[element]
        .get_or_init(|| find_room(building, piping, element).map(|room| room as u32))
        .map(|room| room as usize)
}

fn find_room(building: &Building, piping: &Piping, element: ElementId) -> Option<ElementId> {
    if building.kinds[element] != Kind::Nozzle {
        let on_axis = piping.point(element).filter(|_| building.kinds[element].is_pipework());
        return building.room_at(
            on_axis.or_else(|| building.position(element)).or_else(|| piping.point(element))?,
        );
    }
    if building.of_kind(Kind::Room).is_empty() {
        return None;
    }
    let point = piping.point(element)?;
    let ahead = piping.aim(building, element).ok().and_then(|(tip, axis)| {
        building.room_at(tip + axis * 0.01).or_else(|| building.room_at(tip + axis * 0.1))
    });
    ahead.or_else(|| building.room_at(point))
}
