//! What lies on the far side of a door, a vent or a hole.

use super::Building;
use super::boundary::{Closure, Part};
use super::cover::TOUCH;
use super::enclosure::{Enclosure, MISMATCH, Seat};
use super::room::Room;
use super::spaces::HEADROOM;
use crate::design::inputs;
use crate::model::{ElementId, Kind, Vec3};

/// A vent that has a wall this near before it does not give onto the open air.
const BLIND: f64 = 0.4;
/// A closed place with less floor than this is a shaft.
const SHAFT: f64 = 4.0;
/// A closed room with less floor than this cannot take what a vent lets out.
const STORE: f64 = 15.0;
/// The shares of a zone's surface that may be open, in a suspended ceiling and elsewhere, before
/// what lies beyond counts as the same air. The second is about two double doorways in a small room.
const WIDE_OPEN: (f64, f64) = (0.01, 0.03);

impl Building {
    /// The room on the other side of the wall.
    pub fn beyond(&self, seat: &Seat) -> Option<ElementId> {
        let thickness = self.side_of(seat)?.thickness.unwrap_or(0.0);
        [0.05, 0.25, 0.45].into_iter().find_map(|depth| {
            let point = seat.point + seat.outward * (thickness + depth);
            self.room_at(point).filter(|&room| room != seat.room)
        })
    }

    /// Whether what lies beyond a seat is a room, or is walled and roofed like one, or is a wall.
    pub fn leads_indoors(&self, seat: &Seat) -> bool {
        let point = self.far_side(seat) + seat.outward * MISMATCH;
        self.beyond(seat).is_some()
            || self.clear_run(point, seat.outward, BLIND).is_some()
            || self.measure_around(point + seat.outward * MISMATCH).is_some_and(|room| room.walled)
    }

    /// The point opposite a seat on the far face of its wall.
    pub(super) fn far_side(&self, seat: &Seat) -> Vec3 {
        seat.point
            + seat.outward * self.side_of(seat).and_then(|side| side.thickness).unwrap_or(0.0)
    }

    /// Whether a seat gives onto a void or a shaft, which may be too small and tight to take any air.
    pub fn leads_into_cavity(&self, seat: &Seat) -> bool {
        let is_cavity =
            |room: &Room| room.walled && (room.clear_height < HEADROOM || room.floor_area < SHAFT);
        match self.beyond(seat) {
            Some(id) => {
                let is_sealed = || {
                    let mut parts =
                        self.boundary(id).into_iter().flatten().flat_map(|side| &side.parts);
                    let is_tight = |part: &Part| {
                        part.closure == Closure::Fabric || part.element == Some(seat.element)
                    };
                    !self.of_kind(Kind::Door).is_empty() && parts.all(is_tight)
                };
                // A corridor may be drawn without its doors; a small store has nowhere else to vent.
                self.room(id)
                    .is_some_and(|room| is_cavity(room) || room.floor_area < STORE && is_sealed())
            }
            None => self
                .measure_around(self.far_side(seat) + seat.outward * 2.0 * MISMATCH)
                .is_some_and(|room| is_cavity(&room)),
        }
    }

    /// Whether its holes to the rest of the building are so large that its air does not end at them.
    pub fn is_wide_open(&self, enclosure: &Enclosure) -> bool {
        let share = |seat: &Seat| {
            let in_ceiling = seat.outward.z > 0.0
                && self.room(seat.room).is_some_and(|r| self.is_light(&r.extent.tops));
            // A grille with no duct makes the void over it part of the air's way.
            if in_ceiling && seat.closure == Closure::Fitted {
                return f64::INFINITY;
            }
            seat.area
                / (enclosure.inner_surface * if in_ceiling { WIDE_OPEN.0 } else { WIDE_OPEN.1 })
        };
        let is_hole = |seat: &&Seat| match (seat.closure, self.kinds[seat.element]) {
            (Closure::Fitted, Kind::AirTerminal) => {
                self.inputs[seat.element].flag(&inputs::SELF_CLOSING) != Some(true)
                    && self.joined_to(seat.element).is_empty()
            }
            (closure, _) => closure == Closure::Open,
        };
        let holes = || enclosure.seats.iter().filter(is_hole);
        holes().map(share).sum::<f64>() > 1.0
            && holes().filter(|seat| self.leads_indoors(seat)).map(share).sum::<f64>() > 1.0
    }

    /// The rooms to which one is open along the whole of a side, so that the two are one enclosure.
    pub fn open_to(&self, id: ElementId) -> Vec<ElementId> {
        if self.of_kind(Kind::Wall).is_empty() || self.room(id).is_none_or(|room| room.walled) {
            return Vec::new();
        }
        let mut rooms = Vec::new();
        for side in self.boundary(id).into_iter().flatten().filter(|s| s.face.towards.is_none()) {
            for hole in side.parts.iter().filter(|part| part.closure == Closure::Open) {
                if hole.area.area() > 0.75 * side.face.area.area() {
                    rooms.extend(self.room_at(side.face.view.world(hole.area.middle(), TOUCH)));
                }
            }
        }
        rooms.retain(|&room| room != id);
        rooms
    }
}
