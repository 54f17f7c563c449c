//! The building: its rooms, what encloses them, and the objects that stand in it.

mod airway;
mod beyond;
mod boundary;
mod cover;
mod enclosure;
mod exits;
mod fabric;
mod level;
mod measure;
pub mod object;
mod openings;
mod plan;
mod room;
mod route;
mod spaces;
mod unspaced;

pub use airway::Airway;
pub use boundary::Closure;
pub use enclosure::{Enclosure, Seat, unclear};
pub use object::{Object, THROW};
pub use room::Room;

use crate::identify::Inventory;
use crate::model::{ElementId, Kind};
use rustc_hash::FxHashMap;
use std::sync::OnceLock;

/// What has been measured of one space. Each part needs only the earlier parts of any space.
#[derive(Default)]
struct Entry {
    space: OnceLock<Option<room::Extent>>,
    room: OnceLock<Option<Room>>,
    namesakes: OnceLock<Vec<ElementId>>,
    boundary: OnceLock<Vec<boundary::Side>>,
    layer_of: Option<ElementId>,
}

/// The elements of a project, and what has been measured of its rooms.
pub struct Building {
    pub inventory: Inventory,
    rooms: FxHashMap<ElementId, Entry>,
    fabric: fabric::Fabric,
}

impl std::ops::Deref for Building {
    type Target = Inventory;

    fn deref(&self) -> &Inventory {
        &self.inventory
    }
}

impl Building {
    pub fn new(inventory: Inventory) -> Building {
        let rooms = inventory.of_kind(Kind::Room).iter().map(|&room| (room, Entry::default()));
        Building { rooms: rooms.collect(), fabric: fabric::Fabric::default(), inventory }
    }
}
