//! The boundary of a zone: that of its rooms, less what they turn to one another.

use super::Building;
use super::boundary::{Closure, Side};
use super::cover::TOUCH;
use super::level::Towards;
use super::room::{Extent, draw};
use super::spaces::PARTING;
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::{Polygons, View};
use crate::model::{ElementId, Kind, Mesh, Vec3};

/// What is left of a part where two rooms' faces do not quite match is no wider than their wall.
pub const MISMATCH: f64 = 0.06;

/// A part of a zone's outer boundary.
#[derive(Clone, Debug)]
pub struct Seat {
    pub closure: Closure,
    /// As of its [`Part`](super::boundary::Part), or failing that the room.
    pub element: ElementId,
    pub room: ElementId,
    pub point: Vec3,
    /// Out of the room.
    pub outward: Vec3,
    /// Of a vent or a hole: that through which air can pass.
    pub area: f64,
    /// Some of it is in the floor.
    pub in_floor: bool,
    /// The number of its face among the room's.
    side: usize,
    /// On each face that it lies on.
    patches: Vec<(View, Polygons)>,
}

pub struct Enclosure {
    pub seats: Vec<Seat>,
    pub inner_surface: f64,
    /// The slabs and walls over the suspended ceilings that close it, which hold a fire back in their place.
    overhead: Known<Vec<ElementId>>,
}

impl Seat {
    pub fn mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        self.patches.iter().for_each(|(view, area)| draw(&mut mesh, view, area));
        mesh
    }

    /// Its largest part that lies in one face.
    pub(super) fn patch(&self) -> Option<&(View, Polygons)> {
        self.patches.iter().max_by(|a, b| a.1.area().total_cmp(&b.1.area()))
    }

    /// Whether a corner of it lies on the other.
    fn touches(&self, other: &Seat) -> bool {
        let is_on = |point: Vec3| {
            other.patches.iter().any(|(view, area)| {
                let at = view.local(point);
                at.z.abs() <= TOUCH && area.distance(at.truncate()) <= TOUCH
            })
        };
        self.patches.iter().any(|(view, area)| area.corners().any(|at| is_on(view.world(at, 0.0))))
    }

    fn join(&mut self, other: Seat) {
        self.area += other.area;
        self.in_floor |= other.in_floor;
        self.patches.extend(other.patches);
    }
}

/// The part of a side behind which a face of the same zone looks back at it.
fn shared(side: &Side, all: &[&Side]) -> Polygons {
    let (view, reach) = (&side.face.view, side.thickness.unwrap_or(0.0).max(PARTING) + TOUCH);
    let mut facing = Vec::new();
    for other in all.iter().map(|other| &other.face).filter(|f| f.view.out.dot(view.out) < -0.99) {
        let seen = |point| view.local(other.view.world(point, 0.0));
        if (-PARTING / 2.0..=reach).contains(&seen(other.area.centroid()).z) {
            facing.push(other.area.placed(|point| seen(point).truncate()));
        }
    }
    Polygons::union(&facing)
}

impl Enclosure {
    /// A hole round a corner is one hole, and an element that is met on two faces is one element.
    fn add(&mut self, mut seat: Seat) {
        if seat.closure == Closure::Open {
            let is_same = |known: &mut Seat| {
                known.closure == Closure::Open && (known.touches(&seat) || seat.touches(known))
            };
            let joined: Vec<Seat> = self.seats.extract_if(.., is_same).collect();
            joined.into_iter().for_each(|known| seat.join(known));
            return self.seats.push(seat);
        }
        let is_same = |known: &&mut Seat| {
            (known.element, known.closure) == (seat.element, seat.closure)
                && (seat.element != seat.room || known.side == seat.side)
        };
        match self.seats.iter_mut().find(is_same) {
            Some(known) if known.area < seat.area => {
                std::mem::swap(known, &mut seat);
                known.join(seat);
            }
            Some(known) => known.join(seat),
            None => self.seats.push(seat),
        }
    }

    pub fn with(&self, closure: Closure) -> impl Iterator<Item = &Seat> {
        self.seats.iter().filter(move |seat| seat.closure == closure)
    }

    /// Whether each face has been found in the model; with `upright`, each wall.
    fn lacks(&self, closure: Closure, upright: bool) -> Known<()> {
        let mut why = None;
        for seat in self.with(closure).filter(|seat| !upright || seat.outward.z == 0.0) {
            let kind = if seat.outward.z == 0.0 { Kind::Wall } else { Kind::Slab };
            Unknown::gather(&mut why, &kind.lacking());
        }
        why.map_or(Ok(()), Err)
    }

    /// Whether the model has every wall and slab round it.
    pub fn is_built(&self) -> Known<()> {
        self.lacks(Closure::Unmodelled, false)?;
        self.lacks(Closure::Assumed, false).and(self.overhead.clone().map(drop))
    }

    pub fn is_walled(&self) -> Known<()> {
        self.lacks(Closure::Unmodelled, true).and(self.lacks(Closure::Assumed, true))
    }

    /// Whether it can have no holes but those that were found.
    pub fn is_accounted_for(&self) -> Known<()> {
        self.lacks(Closure::Unmodelled, false)?;
        self.with(Closure::Doubtful).next().map_or(Ok(()), |_| Err(unclear()))
    }
}

pub fn unclear() -> Unknown {
    Unknown::repair(
        "clear_opening",
        "it cannot be told whether air passes a place in a room's boundary; cut the hole through, export what stands in it with its body, or give that its kind or fire_rating",
        "无法判断房间边界某处是否通气；请将洞口开通、连同几何体导出洞内构件，或给出其 kind 或 fire_rating",
    )
}

impl Building {
    pub fn enclosure(&self, rooms: &[ElementId]) -> Known<Enclosure> {
        let boundaries: Option<Vec<&[Side]>> = rooms.iter().map(|&id| self.boundary(id)).collect();
        let boundaries = boundaries.ok_or_else(Unknown::geometry)?;
        if boundaries.is_empty() {
            return Err(Kind::Room.lacking());
        }
        let all: Vec<&Side> = boundaries.iter().copied().flatten().collect();
        let mut enclosure =
            Enclosure { seats: Vec::new(), inner_surface: 0.0, overhead: Ok(Vec::new()) };
        for (&room, sides) in rooms.iter().zip(&boundaries) {
            let has_inner =
                rooms.len() > 1 || self.room(room).is_some_and(|r| !r.extent.plan.is_convex());
            for (number, side) in sides.iter().enumerate() {
                let inner = if has_inner { shared(side, &all) } else { Polygons::default() };
                enclosure.inner_surface += side.face.area.minus(&inner).area();
                for part in &side.parts {
                    let mut area = part.area.minus(&inner);
                    if area.area() < part.area.area() {
                        area = area.wider_than(MISMATCH);
                    }
                    if area.is_empty() {
                        continue;
                    }
                    if part.closure == Closure::Pocket {
                        enclosure.inner_surface -= area.area();
                    }
                    let view = side.face.view;
                    enclosure.add(Seat {
                        closure: part.closure,
                        element: part.element.unwrap_or(room),
                        room,
                        point: view.world(area.middle(), 0.0),
                        outward: view.out,
                        area: area.area(),
                        in_floor: side.face.towards == Some(Towards::Floor),
                        side: number,
                        patches: vec![(view, area)],
                    });
                }
            }
        }
        // Findings about one wall are told by the first, which should be the largest hole.
        enclosure.seats.sort_by_key(|seat| match seat.closure {
            Closure::Open => -(seat.area * 1e4) as i64,
            _ => 0,
        });
        enclosure.overhead = self.overhead(&enclosure);
        Ok(enclosure)
    }

    fn overhead(&self, enclosure: &Enclosure) -> Known<Vec<ElementId>> {
        let mut slabs = Vec::new();
        for seat in enclosure.with(Closure::Fabric).filter(|seat| seat.outward.z > 0.0) {
            let ceiling =
                self.bounds(seat.element).filter(|_| self.kinds[seat.element] == Kind::Ceiling);
            let (Some(ceiling), Some(room)) = (ceiling, self.room(seat.room)) else { continue };
            let over = self.levels(&room.extent.plan, ceiling.max.z + TOUCH, Towards::Top, None);
            let tops = over.ok_or_else(|| Kind::Slab.lacking())?;
            slabs.extend(tops.iter().filter_map(|level| level.element));
            let floors = room.extent.tops.iter().map(|top| top.lifted(ceiling.size().z)).collect();
            let void = Extent { plan: room.extent.plan.clone(), floors, tops };
            for face in void.faces().iter().filter(|face| face.towards.is_none()) {
                let mut open = face.area.clone();
                for cover in self.backing(face).covers.iter().filter(|cover| cover.is_layer) {
                    slabs.extend(
                        (!open.and(&cover.closed).wider_than(MISMATCH).is_empty())
                            .then_some(cover.element),
                    );
                    open = open.minus(&cover.closed);
                }
            }
        }
        Ok(slabs)
    }

    /// The doors, vents or the like of an enclosure, each once.
    pub fn seats<'a>(&self, enclosure: &'a Enclosure, kind: Kind) -> Vec<&'a Seat> {
        let mut seats: Vec<&Seat> = match kind {
            Kind::Opening => enclosure.with(Closure::Open).collect(),
            _ => enclosure.with(Closure::Fitted).chain(enclosure.with(Closure::Mounted)).collect(),
        };
        if kind.role() == crate::model::Role::Fabric && !matches!(kind, Kind::Door | Kind::Window) {
            seats.extend(enclosure.with(Closure::Fabric));
        }
        seats.retain(|seat| self.kinds[seat.element].serves_as(kind));
        seats.sort_by_key(|seat| seat.element);
        seats.dedup_by_key(|seat| seat.element);
        seats
    }

    /// The elements that answer for an enclosure's fire resistance. A beam, a column or a light does
    /// so only if it states a rating.
    pub fn rated_parts(&self, enclosure: &Enclosure) -> Vec<ElementId> {
        let answers = |&id: &ElementId| match self.kinds[id] {
            Kind::Wall | Kind::Slab => true,
            Kind::Ceiling => false,
            _ => {
                self.inputs[id].optional(&inputs::FIRE_RATING).is_some()
                    || ["IfcCovering", "IfcPlate"]
                        .iter()
                        .any(|class| self.model.elements[id].is(class))
            }
        };
        let fabric = enclosure.with(Closure::Fabric).filter(|seat| seat.area > MISMATCH.powi(2));
        let mut parts: Vec<ElementId> = fabric.map(|seat| seat.element).filter(answers).collect();
        parts.extend(enclosure.overhead.iter().flatten().copied().filter(answers));
        parts.sort_unstable();
        parts.dedup();
        parts
    }

    /// The suspended ceilings that bound some rooms or hang in them.
    pub fn ceilings(&self, rooms: &[ElementId]) -> Vec<ElementId> {
        let mut ceilings = Vec::new();
        for room in rooms.iter().filter_map(|&id| self.room(id)) {
            let hangs_in = |&id: &ElementId| {
                self.bodies(id).iter().any(|(_, solid)| {
                    let outline =
                        View::PLAN.shadow(solid, (room.floor - TOUCH, room.bounds.max.z + TOUCH));
                    !outline.and(&room.extent.plan).wider_than(PARTING).is_empty()
                })
            };
            ceilings.extend(
                self.within(Kind::Ceiling, room.bounds.grown(TOUCH)).into_iter().filter(hangs_in),
            );
        }
        ceilings.sort_unstable();
        ceilings.dedup();
        ceilings
    }

    pub(super) fn side_of(&self, seat: &Seat) -> Option<&Side> {
        self.boundary(seat.room)?.get(seat.side)
    }

    /// The walls or slabs that a seat is in.
    pub fn hosts(&self, seat: &Seat) -> Vec<ElementId> {
        let Some(side) = self.side_of(seat) else { return Vec::new() };
        let at = side.face.view.local(seat.point).truncate();
        let reach = seat.area.sqrt();
        let mut near: Vec<_> = side.layers.iter().filter(|l| l.1.distance(at) <= reach).collect();
        near.sort_by_key(|layer| (layer.1.distance(at) * 1e3) as i64);
        near.into_iter().map(|layer| layer.0).collect()
    }
}
