//! Where a door leads, and what stands outside it.

use super::Building;
use super::boundary::Closure;
use super::enclosure::Seat;
use super::spaces::PARTING;
use crate::geometry::Bounds;
use crate::model::{ElementId, Kind, Vec3};

/// One stands this far outside a door, and with the eyes this far above its middle.
const STANDPOINT: (f64, f64) = (0.3, 0.5);
/// A device that is let into a wall is seen from this far before it.
const LET_IN: f64 = 0.15;
/// The floor under a device is sought this far down.
const STOREY: f64 = 4.5;

impl Building {
    /// How far it is along a line to the first element of some kinds.
    pub(super) fn first_hit(
        &self,
        kinds: &[Kind],
        from: Vec3,
        along: Vec3,
        reach: f64,
    ) -> Option<f64> {
        let bounds = Bounds::of([from, from + along * reach])?;
        let near = kinds.iter().flat_map(|&kind| self.within(kind, bounds));
        let bodies = near.filter(|&id| !self.is_see_through(id)).flat_map(|id| self.bodies(id));
        bodies.filter_map(|body| Some(body.1.aim(from, along, reach)?.distance)).reduce(f64::min)
    }

    /// Whether a point is in the room beyond a door, or can be seen from just outside that door.
    pub fn is_outside(&self, door: &Seat, point: Vec3) -> bool {
        let (next, own) = (self.beyond(door), self.room_at(point));
        if next.is_some() && next == own {
            return true;
        }
        let is_walled_off = next.zip(own).is_some() && self.of_kind(Kind::Wall).is_empty();
        let eye = self.far_side(door) + door.outward * STANDPOINT.0 + Vec3::Z * STANDPOINT.1;
        let sees = |to: Vec3| {
            let (along, reach) = (to - eye).normalize_and_length();
            self.first_hit(&[Kind::Wall, Kind::Slab, Kind::Ceiling], eye, along, reach).is_none()
        };
        // Spaces that leave a gap between them have a wall there, whether it is modelled or not.
        let abut = || {
            let rooms = next.and_then(|id| self.room(id)).zip(own.and_then(|id| self.room(id)));
            rooms.is_none_or(|(a, b)| {
                !a.extent.plan.grown(PARTING / 8.0).and(&b.extent.plan).is_empty()
            })
        };
        !is_walled_off
            && abut()
            && [0.0, LET_IN, -LET_IN].iter().any(|&by| sees(point + door.outward * by))
    }

    /// The height of the floor that one stands on at a point.
    pub fn floor_under(&self, point: Vec3) -> Option<f64> {
        match self.room_at(point).and_then(|id| self.room(id)) {
            Some(room) => Some(room.extent.span_at(point.truncate()).0),
            None => Some(point.z - self.first_hit(&[Kind::Slab], point, -Vec3::Z, STOREY)?),
        }
    }

    /// Whether a room is closed all round, but for one door.
    pub fn is_dead_end(&self, id: ElementId) -> bool {
        let closed =
            self.room(id).filter(|room| room.walled).and_then(|_| self.enclosure(&[id]).ok());
        closed.is_some_and(|enclosure| {
            enclosure.is_walled().is_ok()
                && enclosure
                    .with(Closure::Open)
                    .chain(enclosure.with(Closure::Doubtful))
                    .next()
                    .is_none()
                && self.all_placed(Kind::Door).is_ok()
                && self.seats(&enclosure, Kind::Door).len() == 1
        })
    }
}
