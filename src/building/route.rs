//! Sight lines in a room, and routes on foot from room to room.

use super::Building;
use super::boundary::Closure;
use super::spaces::PARTING;
use crate::geometry::Polygons;
use crate::geometry::floor::Floor;
use crate::model::{ElementId, Kind, Vec2, Vec3};

/// A route is sought through this many rooms, the nearest first. A shorter one through others would
/// be missed, so a length is never too short.
const MOST_ROOMS: usize = 64;
/// A hole can be walked through if it is this wide and this high.
const PASSABLE: Vec2 = Vec2::new(0.55, 1.4);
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
            parts.push(self.room(id)?.extent.plan.clone());
            for (other, threshold) in self.doorways(id) {
                parts.push(threshold);
                rooms.extend(Some(other).filter(|other| !rooms.contains(other)));
            }
        }
        rooms[..next].contains(&last).then_some(())?;
        let plan = Polygons::union(&parts);
        let (from, to) = (from.truncate(), to.truncate());
        let (start, end) = (plan.nearest(from)?, plan.nearest(to)?);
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
