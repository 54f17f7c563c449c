//! Where a door leads, and what stands outside it.

use super::Building;
use super::boundary::Closure;
use super::enclosure::Seat;
use super::spaces::PARTING;
use crate::geometry::Bounds;
use crate::model::{ElementId, Kind, Vec3};

/// One looks back from these distances outside a door.
const STEPS: [f64; 3] = [0.3, 1.0, 2.0];
/// The eyes are this far above its middle.
const EYES: f64 = 0.5;
/// A door that is lower, or whose sill is higher above the floor, is a hatch.
const HATCH: (f64, f64) = (1.4, 0.6);
/// A suite of more rooms than this is taken to have a way out.
const MOST_ROOMS: usize = 12;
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
        let kinds = [Kind::Wall, Kind::Slab, Kind::Ceiling, Kind::Window];
        let sees = |from: Vec3, to: Vec3| {
            let (along, reach) = (to - from).normalize_and_length();
            self.first_hit(&kinds, from, along, reach).is_none()
        };
        let eyes = STEPS.map(|step| self.far_side(door) + door.outward * step + Vec3::Z * EYES);
        let is_seen = |to: Vec3| {
            eyes.iter().any(|&eye| sees(eye, to) && (eye == eyes[0] || sees(eyes[0], eye)))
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
            && [0.0, LET_IN, -LET_IN].iter().any(|&by| is_seen(point + door.outward * by))
    }

    /// The height of the floor that one stands on at a point.
    pub fn floor_under(&self, point: Vec3) -> Option<f64> {
        let column = Bounds { min: point - Vec3::Z * STOREY, max: point };
        let decks = [self.within(Kind::Slab, column), self.floorings(column)].concat();
        let hits = decks.iter().filter_map(|&id| self.solid(id)?.aim(point, -Vec3::Z, STOREY));
        let room = self.room_at(point).and_then(|id| self.room(id));
        let floors = room.map(|room| room.extent.span_at(point.truncate()).0);
        hits.map(|hit| hit.point.z).chain(floors).reduce(f64::max)
    }

    /// Whether a door is too small or too high to leave by.
    pub fn is_hatch(&self, door: &Seat) -> bool {
        let floor = self.room(door.room).map(|room| room.extent.span_at(door.point.truncate()).0);
        self.bounds(door.element)
            .zip(floor)
            .is_some_and(|(own, floor)| own.size().z < HATCH.0 || own.min.z > floor + HATCH.1)
    }

    /// Whether every door from a room leads back to `from`, or into other rooms that are closed all
    /// round and are no escape routes.
    pub fn is_dead_end(
        &self,
        id: ElementId,
        from: ElementId,
        is_route: impl Fn(ElementId) -> bool,
    ) -> bool {
        let (mut rooms, mut next) = (vec![id], 0);
        while let Some(&own) = rooms.get(next) {
            next += 1;
            let walled = self.room(own).filter(|room| room.walled && next <= MOST_ROOMS);
            let Some(enclosure) = walled.and_then(|_| self.enclosure(&[own]).ok()) else {
                return false;
            };
            // A hole in the floor or the top may be a stair's, unless it is too small for one.
            let mut gaps = enclosure.with(Closure::Open).chain(enclosure.with(Closure::Doubtful));
            if enclosure.is_walled().is_err() || gaps.any(|gap| gap.area > HATCH.0 * HATCH.1) {
                return false;
            }
            for door in self.seats(&enclosure, Kind::Door) {
                match self.beyond(door) {
                    Some(other) if other == from || rooms.contains(&other) => {}
                    Some(other) if !is_route(other) => rooms.push(other),
                    _ => return false,
                }
            }
        }
        self.all_placed(Kind::Door).is_ok()
    }
}
