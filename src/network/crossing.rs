//! The rooms that a system's pipes pass through, or that its vessels stand in.

use super::graph::Piping;
use super::system::System;
use crate::building::Building;
use crate::geometry::{Bounds, Solid};
use crate::model::{ElementId, Kind, Vec3};
use std::collections::BTreeSet;

fn enters(room: &Solid, from: Vec3, to: Vec3) -> bool {
    room.contains(from)
        || (to - from).try_normalize().is_some_and(|way| room.blocks(from, way, from.distance(to)))
}

impl System {
    pub fn rooms_crossed(&self, building: &Building, piping: &Piping) -> BTreeSet<ElementId> {
        let mut rooms = BTreeSet::new();
        for &element in &self.elements {
            let Some(tube) = piping.pipes[element].as_ref().and_then(|pipe| pipe.tube.as_ref())
            else {
                let is_vessel = building.kinds[element].is_vessel();
                let place = is_vessel.then(|| building.position(element)).flatten();
                rooms.extend(place.and_then(|point| building.room_at(point)));
                continue;
            };
            for &[from, to] in tube.path.array_windows() {
                for room in building.within(Kind::Room, Bounds::at(from).join(Bounds::at(to))) {
                    let is_entered = |solid| enters(solid, from, to);
                    if !rooms.contains(&room) && building.solid(room).is_some_and(is_entered) {
                        rooms.insert(room);
                    }
                }
            }
        }
        rooms
    }
}
