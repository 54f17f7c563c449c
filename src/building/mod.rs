//! The building: its rooms, what encloses them, and the objects that stand in it.

mod boundary;
pub mod object;
mod room;

pub use boundary::{Enclosure, Seat};
pub use object::{Object, THROW};
pub use room::Room;

use crate::design::{Inputs, Names, Scope};
use crate::geometry::Solid;
use crate::identify::Inventory;
use crate::model::{ElementId, Kind, Vec3};
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

/// The elements of a project, and what has been measured of its rooms.
pub struct Building {
    pub inventory: Inventory,
    rooms: FxHashMap<ElementId, OnceLock<Option<Room>>>,
}

impl std::ops::Deref for Building {
    type Target = Inventory;

    fn deref(&self) -> &Inventory {
        &self.inventory
    }
}

impl Building {
    pub fn new(inventory: Inventory) -> Building {
        let rooms = inventory.of_kind(Kind::Room).iter().map(|&room| (room, OnceLock::new()));
        Building { rooms: rooms.collect(), inventory }
    }

    pub fn room(&self, element: ElementId) -> Option<&Room> {
        self.rooms
            .get(&element)?
            .get_or_init(|| Room::measure(self.solid(element)?, &self.inputs[element]))
            .as_ref()
    }

    /// The smallest room that holds a point.
    pub fn room_at(&self, point: Vec3) -> Option<ElementId> {
        let holding = self
            .index(Kind::Room)
            .near(point, 0.0)
            .into_iter()
            .filter_map(|room| Some((room, self.solid(room)?)));
        let size = |solid: &Solid| solid.bounds.size().element_product();
        holding
            .filter(|(_, solid)| solid.contains(point))
            .min_by(|a, b| size(a.1).total_cmp(&size(b.1)))
            .map(|(room, _)| room)
    }

    /// What `[zone.…]` tables and its own properties say of a room.
    pub fn room_inputs(&self, room: ElementId) -> Inputs {
        let element = &self.model.elements[room];
        Inputs::new(
            Scope::Zone,
            element.label(),
            self.design.matching(Scope::Zone, &Names::of(element)),
            element.properties.clone(),
        )
    }
}
