//! What stands on a room's boundary.

use super::Building;
use crate::geometry::{Solid, samples};
use crate::model::{ElementId, Kind, Vec3};

/// How far from a room's face an element may start and still touch it: half of a thick wall.
const TOUCH: f64 = 0.16;
/// The same for walls and doors, which a room drawn to finishes or centrelines misses by more.
const BEHIND: f64 = 0.35;

/// Where an element meets a room's boundary.
#[derive(Clone, Copy, Debug)]
pub struct Seat {
    pub element: ElementId,
    pub room: ElementId,
    pub point: Vec3,
    /// Out of the room.
    pub outward: Vec3,
}

/// The walls, floors and ceilings met by probing outward from a room.
pub struct Enclosure {
    pub elements: Vec<ElementId>,
    /// The share of its upright faces behind which nothing was found.
    pub unwalled: f64,
}

impl Building {
    /// Whether `element` sits in or on a face of `room`. One that only reaches a corner does not.
    pub fn seat(&self, room: ElementId, element: ElementId) -> Option<Seat> {
        let (space, body) = (self.solid(room)?, self.solid(element)?);
        let (low, high) =
            (body.bounds.min.z.max(space.bounds.min.z), body.bounds.max.z.min(space.bounds.max.z));
        let centre = body.bounds.centre();
        let reach =
            if matches!(self.kinds[element], Kind::Door | Kind::Window) { BEHIND } else { TOUCH };
        let from = |centre: Vec3| {
            let face = space.nearest(centre);
            let outward = if space.contains(face.point + face.normal * 0.01) {
                -face.normal
            } else {
                face.normal
            };
            let (near, far) = body.extent(face.point, outward);
            let facing = (centre - face.point).cross(outward).length() <= 0.02;
            (facing && near <= reach && far >= -reach).then_some(Seat {
                element,
                room,
                point: face.point,
                outward,
            })
        };
        from(centre)
            .or_else(|| from(centre.with_z((low + high) / 2.0)).filter(|_| high - low > 0.05))
    }

    pub fn seats(&self, room: ElementId, kind: Kind) -> Vec<Seat> {
        let near = self
            .solid(room)
            .map(|space| self.within(kind, space.bounds.grown(BEHIND)))
            .unwrap_or_default();
        near.into_iter().filter_map(|element| self.seat(room, element)).collect()
    }

    /// Of a zone's rooms together. What parts two of them is left out, unless it is a suspended
    /// ceiling.
    pub fn enclosure(&self, rooms: &[ElementId]) -> Option<Enclosure> {
        let spaces: Vec<&Solid> =
            rooms.iter().map(|&room| self.solid(room)).collect::<Option<_>>()?;
        let (mut elements, mut upright, mut unwalled) = (Vec::new(), 0.0, 0.0);
        for (number, space) in spaces.iter().enumerate() {
            let near = [Kind::Wall, Kind::Slab, Kind::Ceiling]
                .into_iter()
                .flat_map(|kind| self.within(kind, space.bounds.grown(BEHIND)));
            let candidates: Vec<(ElementId, Solid)> =
                near.filter_map(|id| Some((id, self.transient_solid(id)?))).collect();
            for probe in samples(space, (space.area() / 12.0).sqrt().clamp(1.0, 4.0)) {
                let is_upright = probe.normal.z.abs() < 0.5;
                let from = probe.point - probe.normal * BEHIND;
                let is_inner = spaces.iter().enumerate().any(|(other, next)| {
                    other != number
                        && next
                            .aim(probe.point - probe.normal * 0.02, probe.normal, BEHIND)
                            .is_some()
                });
                let facing = candidates
                    .iter()
                    .filter(|(id, _)| is_upright == (self.kinds[*id] == Kind::Wall));
                let hits = facing.filter_map(|(id, solid)| {
                    Some((solid.aim(from, probe.normal, 2.0 * BEHIND)?.distance, *id))
                });
                let first = hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|hit| hit.1);
                elements.extend(first.filter(|&id| !is_inner || self.kinds[id] == Kind::Ceiling));
                if is_upright && !is_inner {
                    upright += probe.area;
                    unwalled += if first.is_none() { probe.area } else { 0.0 };
                }
            }
            // A ceiling may hang anywhere within a room that is drawn up to the slab.
            let hung = |(id, solid): &&(ElementId, Solid)| {
                self.kinds[*id] == Kind::Ceiling
                    && space.contains(solid.nearest(solid.bounds.centre()).point)
            };
            elements.extend(candidates.iter().filter(hung).map(|(id, _)| *id));
        }
        elements.sort_unstable();
        elements.dedup();
        Some(Enclosure { elements, unwalled: unwalled / f64::max(upright, 1e-9) })
    }

    /// Whether one of two rooms lies directly over the other, as a ceiling or floor void does.
    pub fn stacked(&self, a: ElementId, b: ElementId) -> bool {
        let (Some(a), Some(b)) = (self.solid(a), self.solid(b)) else { return false };
        let (low, high) = if a.bounds.min.z < b.bounds.min.z { (a, b) } else { (b, a) };
        let over = |one: &Solid, other: &Solid, up: f64| {
            let mut faces = samples(one, 3.0).into_iter().filter(|face| face.normal.z * up > 0.5);
            faces.any(|face| {
                other.aim(face.point - face.normal * 0.02, face.normal, BEHIND).is_some()
            })
        };
        high.bounds.min.z >= low.bounds.max.z - 0.05
            && (over(low, high, 1.0) || over(high, low, -1.0))
    }

    /// A ceiling or floor void: so named, or too low to stand in.
    pub fn is_void(&self, room: ElementId) -> bool {
        self.is_called(room, &["吊顶", "地板下", "架空地板", "void", "plenum"])
            || self.room(room).is_some_and(|room| room.clear_height < 1.8)
    }

    /// The seats of a kind on a zone's outer boundary: each element once, and none between two of
    /// its own rooms.
    pub fn zone_seats(&self, rooms: &[ElementId], kind: Kind) -> Vec<Seat> {
        let all: Vec<Seat> = rooms.iter().flat_map(|&room| self.seats(room, kind)).collect();
        let inner = |seat: &Seat| {
            all.iter().any(|other| {
                other.element == seat.element && other.outward.dot(seat.outward) < -0.5
            })
        };
        let mut outer: Vec<Seat> = Vec::new();
        for seat in all.iter().filter(|seat| !inner(seat)) {
            // A vent and the hole that is named after it are one.
            let same = |known: &Seat| {
                known.element == seat.element
                    || kind == Kind::Vent && known.point.distance(seat.point) < 0.05
            };
            match outer.iter_mut().find(|known| same(known)) {
                Some(known) if self.model.elements[known.element].is("IfcOpeningElement") => {
                    *known = *seat
                }
                Some(_) => {}
                None => outer.push(*seat),
            }
        }
        outer
    }

    /// The area of a seated element as seen from its room.
    pub fn face_area(&self, seat: &Seat) -> f64 {
        self.solid(seat.element).map_or(0.0, |solid| solid.silhouette(seat.outward))
    }

    /// Openings in a zone's boundary that nothing fills, by IFC's word or by standing in them.
    pub fn open_holes(&self, rooms: &[ElementId]) -> Vec<Seat> {
        let is_filled = |seat: &Seat| {
            let Some(hole) = self.solid(seat.element) else { return false };
            let area = self.face_area(seat);
            let closers = [
                Kind::Door,
                Kind::Window,
                Kind::Vent,
                Kind::Damper,
                Kind::AirTerminal,
                Kind::Exhaust,
            ];
            let closes = |id: ElementId| {
                self.solid(id).is_some_and(|body| {
                    hole.distance(body.bounds.centre()) < 0.1
                        && body.silhouette(seat.outward) > 0.6 * area
                })
            };
            // A sleeve is taken to be sealed round the pipe or duct that nearly fills it.
            let passes = |id: ElementId| {
                let through = |body: &Solid| {
                    body.contains(seat.point)
                        && area <= (4.0 * body.silhouette(seat.outward)).max(0.04)
                };
                self.solid(id).is_some_and(through)
            };
            self.model.elements[seat.element].filled
                || closers.into_iter().flat_map(|kind| self.within(kind, hole.bounds)).any(closes)
                || [Kind::Pipe, Kind::Duct]
                    .into_iter()
                    .flat_map(|kind| self.within(kind, hole.bounds))
                    .any(passes)
        };
        self.zone_seats(rooms, Kind::Opening).into_iter().filter(|seat| !is_filled(seat)).collect()
    }

    /// Of a zone's rooms together: the faces that they share are left out.
    pub fn inner_surface(&self, rooms: &[ElementId]) -> Option<f64> {
        let mut total = 0.0;
        for &room in rooms {
            total += self.room(room)?.inner_surface;
            let others: Vec<&Solid> = rooms
                .iter()
                .filter(|&&other| other != room)
                .filter_map(|&other| self.solid(other))
                .collect();
            let faces =
                if others.is_empty() { Vec::new() } else { samples(self.solid(room)?, 0.25) };
            let shared = faces.iter().filter(|face| {
                others.iter().any(|other| other.contains(face.point + face.normal * 0.1))
            });
            total -= shared.map(|face| face.area).sum::<f64>();
        }
        Some(total)
    }
}
