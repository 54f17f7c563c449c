//! The room that an element of a network is in.

use super::graph::Piping;
use crate::building::Building;
use crate::model::{ElementId, Kind, Vec3};
use rayon::prelude::*;

/// How far ahead of a nozzle's tip its room is sought: just clear of it, then past a ceiling.
const AHEAD: [f64; 2] = [0.01, 0.1];

/// The room that an element stands in, or that a nozzle sprays into. One set into a ceiling or wall
/// counts by its tip.
pub fn room_of(building: &Building, piping: &Piping, element: ElementId) -> Option<ElementId> {
    piping.homes[element]
        .get_or_init(|| find_room(building, piping, element).map(|room| room as u32))
        .map(|room| room as usize)
}

/// The points that say which room an element is in, the most telling first.
fn probes(building: &Building, piping: &Piping, element: ElementId) -> Vec<Vec3> {
    let (kind, point) = (building.kinds[element], piping.point(element));
    if kind != Kind::Nozzle {
        let on_axis = point.filter(|_| kind.is_pipework());
        return on_axis.or_else(|| building.position(element)).or(point).into_iter().collect();
    }
    let aim = piping.aim(building, element).ok();
    let ahead = aim.into_iter().flat_map(|(tip, axis)| AHEAD.map(|reach| tip + axis * reach));
    ahead.chain(point).collect()
}

fn find_room(building: &Building, piping: &Piping, element: ElementId) -> Option<ElementId> {
    building.of_kind(Kind::Room).first()?;
    probes(building, piping, element).into_iter().find_map(|point| building.room_at(point))
}

impl Piping {
    /// Gives a room to those of some nozzles and containers that the building encloses, but no space.
    pub fn find_unspaced_rooms(&mut self, building: &mut Building, elements: &[ElementId]) {
        let homeless = |&element: &ElementId| {
            let points = probes(building, self, element);
            points
                .first()
                .copied()
                .filter(|_| points.iter().all(|&at| building.room_at(at).is_none()))
        };
        let points: Vec<Vec3> = elements.par_iter().filter_map(homeless).collect();
        if !points.is_empty() {
            building.add_rooms_around(&points);
            self.pipes.resize_with(building.kinds.len(), || None);
            self.homes = building.kinds.iter().map(|_| Default::default()).collect();
        }
    }
}
