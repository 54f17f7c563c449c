//! Sight lines in a room, and routes on foot from room to room.

use super::Building;
use super::boundary::Closure;
use super::level::Towards;
use super::spaces::PARTING;
use crate::geometry::floor::Floor;
use crate::geometry::{Polygons, View, plane};
use crate::model::{ElementId, Kind, Vec2, Vec3};

/// A route is sought through this many rooms, the nearest first. A shorter one through others would
/// be missed, so a length is never too short.
const MOST_ROOMS: usize = 64;
/// A hole can be walked through if it is this wide and this high.
const PASSABLE: Vec2 = Vec2::new(0.55, 1.4);
/// Nobody passes a gap that is no wider.
const SHOULDERS: f64 = 0.5;
/// What stands between these heights above the floor is in the way.
const BODY: (f64, f64) = (0.4, 1.4);
/// A threshold runs this far into the rooms that it joins.
const LAP: f64 = 0.02;

impl Building {
    /// The room that holds a point, or in whose wall it is.
    fn room_by(&self, point: Vec3) -> Option<ElementId> {
        self.room_at(point).or_else(|| {
            let mut near = self.index(Kind::Room).near(point, PARTING).into_iter();
            near.find(|&id| self.room(id).is_some_and(|room| room.holds(point, PARTING)))
        })
    }

    /// A room's floor, less its holes and the walls and railings that stand on it, but for their doors.
    fn walkable(&self, id: ElementId) -> Option<Polygons> {
        let room = self.room(id)?;
        let band = (room.floor + BODY.0, room.floor + BODY.1);
        let bounds = View::PLAN.bounds(&room.extent.plan, band);
        let mut solids = self.within(Kind::Structure, bounds);
        solids.retain(|&id| !self.model.elements[id].is("IfcStairFlight"));
        solids.extend(self.within(Kind::Wall, bounds));
        let mut blocked: Vec<Polygons> =
            solids.iter().map(|&id| self.footprint(id, band)).collect();
        for side in
            self.boundary(id)?.iter().filter(|side| side.face.towards == Some(Towards::Floor))
        {
            let holes = side
                .parts
                .iter()
                .filter(|part| matches!(part.closure, Closure::Open | Closure::Pocket));
            blocked.extend(
                holes.map(|hole| hole.area.placed(|at| side.face.view.world(at, 0.0).truncate())),
            );
        }
        let mut floor = vec![room.extent.plan.minus(&Polygons::union(&blocked))];
        for door in self.within(Kind::Door, bounds).into_iter().filter_map(|id| self.solid(id)) {
            let Some(leaf) = plane::rectangle_around(&door.plan()) else { continue };
            let half = Vec2::new(leaf.size.x / 2.0, PARTING);
            let place = |corner: Vec2| leaf.centre + leaf.axis.rotate(corner);
            if [-half.y, half.y].iter().all(|&by| room.extent.plan.contains(place(Vec2::Y * by))) {
                floor.push(Polygons::rectangle(-half, half).placed(place));
            }
        }
        Some(Polygons::union(&floor))
    }

    /// The rooms that can be walked into from one, each with the threshold that leads there.
    fn doorways(&self, id: ElementId) -> Vec<(ElementId, Polygons)> {
        let (Some(room), Ok(enclosure)) = (self.room(id), self.enclosure(&[id])) else {
            return Vec::new();
        };
        let mut doorways = Vec::new();
        for seat in enclosure.seats.iter().filter(|seat| seat.outward.z == 0.0) {
            let is_door =
                self.kinds[seat.element] == Kind::Door && seat.closure != Closure::Doubtful;
            let Some((view, area)) =
                seat.patch().filter(|_| is_door || seat.closure == Closure::Open)
            else {
                continue;
            };
            let (min, max) = area.bounds().unwrap_or_default();
            let floor = room.extent.span_at(seat.point.truncate()).0;
            if min.y > floor + PARTING || (max - min).cmplt(PASSABLE).any() {
                continue;
            }
            let Some((next, far)) = self.beyond(seat).and_then(|id| Some((id, self.room(id)?)))
            else {
                continue;
            };
            let depth = far.extent.plan.distance(seat.point.truncate()) + LAP;
            let corners = [(min.x, -LAP), (max.x, -LAP), (max.x, depth), (min.x, depth)];
            let place = |(along, out)| view.world(Vec2::new(along, 0.0), out).truncate();
            doorways.push((next, Polygons::simple(corners.map(place).into())));
        }
        doorways
    }

    /// The shortest way on foot between two points on one floor, through doors and open doorways.
    pub fn walk(&self, from: Vec3, to: Vec3) -> Option<f64> {
        let (mut rooms, last) = (vec![self.room_by(from)?], self.room_by(to)?);
        let (mut parts, mut next) = (Vec::new(), 0);
        while let Some(&id) = rooms.get(next).filter(|_| next < MOST_ROOMS) {
            next += 1;
            parts.push(self.walkable(id)?);
            for (other, threshold) in self.doorways(id) {
                parts.push(threshold);
                rooms.extend(Some(other).filter(|other| !rooms.contains(other)));
            }
        }
        rooms[..next].contains(&last).then_some(())?;
        let plan = Polygons::union(&parts).wider_than(SHOULDERS);
        let (from, to) = (from.truncate(), to.truncate());
        let (start, end) = (plan.nearest(from)?, plan.nearest(to)?);
        // A device on a wall is beside the floor; anything farther off cannot be reached.
        (from.distance(start).max(to.distance(end)) <= 2.0 * PARTING).then_some(())?;
        Some(from.distance(start) + Floor::new(&plan).walk(start, end)? + end.distance(to))
    }

    /// Whether two points are in one room, with no corner of it between them.
    pub fn in_sight(&self, from: Vec3, to: Vec3) -> Option<bool> {
        let (id, other) = (self.room_by(from)?, self.room_by(to)?);
        let plan = &self.room(id)?.extent.plan;
        let (from, to) = (plan.nearest(from.truncate())?, plan.nearest(to.truncate())?);
        Some(id == other && Floor::new(plan).sees(from, to))
    }
}
