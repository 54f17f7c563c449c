//! Ducts, fans and grilles that are joined together, and whether they lead out of a zone past a damper.

use super::Building;
use super::boundary::Closure;
use super::enclosure::{Enclosure, Seat};
use crate::design::inputs;
use crate::geometry::{Bounds, Solid, plane};
use crate::model::{ElementId, Kind, Vec3};
use rustc_hash::FxHashSet;

/// Parts of a duct this near are joined.
const JOINT: f64 = 0.03;
/// A grille this near to a duct is joined to it by a neck that is not modelled.
const NECK: f64 = 0.3;
/// A diffuser that touches nothing hangs from a duct this far above it, by a hose.
const DROP: f64 = 1.5;
/// A grille or an open end this near to a room opens into it.
const AT_FACE: f64 = 0.1;
/// A longer run is taken to lead out of the zone.
const MOST_PARTS: usize = 400;

/// All that air can pass along from one place in a zone without passing a damper.
#[derive(Default)]
pub struct Airway {
    pub parts: Vec<ElementId>,
    /// The grilles and open ends by which it opens into the zone.
    pub inlets: Vec<ElementId>,
    pub dampers: Vec<ElementId>,
    /// It also opens somewhere outside the zone.
    pub leads_out: bool,
    /// Its section where it crosses the boundary, or else that of its inlets.
    pub area: f64,
}

/// The middles of the two ends of a straight duct.
fn ends(duct: &Solid) -> [Vec3; 2] {
    let (centre, height) = (duct.bounds.centre(), duct.bounds.size().z);
    let half = match plane::rectangle_around(&duct.plan()) {
        Some(plan) if plan.size.x >= height => (plan.axis * plan.size.x / 2.0).extend(0.0),
        _ => Vec3::Z * height / 2.0,
    };
    [centre - half, centre + half]
}

impl Building {
    pub fn is_fan(&self, id: ElementId) -> bool {
        let element = &self.model.elements[id];
        element.is("IfcFan")
            || element.lineage().next() == Some("IfcFlowMovingDevice")
                && !self.kinds[id].is_piping()
            || self.kinds[id] == Kind::Exhaust && self.is_named(id, crate::identify::Qualifier::Fan)
    }

    fn is_grille(&self, id: ElementId) -> bool {
        matches!(self.kinds[id], Kind::AirTerminal | Kind::Exhaust) && !self.is_fan(id)
    }

    /// The ducts, dampers and fans within some bounds.
    fn ductwork(&self, bounds: Bounds) -> Vec<ElementId> {
        let mut near =
            [Kind::Duct, Kind::Damper, Kind::Exhaust].map(|k| self.within(k, bounds)).concat();
        near.retain(|&id| !self.is_grille(id));
        if !self.of_kind(Kind::Duct).is_empty() {
            let is_plant =
                |&id: &ElementId| self.is_fan(id) || self.model.elements[id].is("IfcDuctSilencer");
            near.extend(self.fittings(bounds).into_iter().filter(is_plant));
        }
        near
    }

    fn air_gap(&self, one: ElementId, other: ElementId) -> f64 {
        let Some((a, b)) = self.solid(one).zip(self.solid(other)) else { return f64::INFINITY };
        let overlap = a.bounds.min.max(b.bounds.min).midpoint(a.bounds.max.min(b.bounds.max));
        if a.contains(overlap) && b.contains(overlap) { 0.0 } else { a.gap(b) }
    }

    /// What a grille is fed by: whatever is nearest to it, within a neck's length or straight above.
    fn feeds(&self, grille: ElementId) -> Vec<ElementId> {
        let Some(own) = self.bounds(grille) else { return Vec::new() };
        let reach = |id: ElementId| if self.kinds[id] == Kind::Duct { NECK } else { AT_FACE };
        let mut near: Vec<(f64, ElementId)> = self
            .ductwork(own.grown(NECK))
            .into_iter()
            .map(|id| (self.air_gap(grille, id), id))
            .collect();
        near.retain(|&(gap, id)| gap <= reach(id));
        if near.is_empty() && own.size().z < own.size().truncate().min_element() {
            let above = Bounds { max: own.max + Vec3::Z * DROP, ..own };
            near.extend(
                self.within(Kind::Duct, above).into_iter().map(|id| (self.air_gap(grille, id), id)),
            );
        }
        let least = near.iter().map(|near| near.0).fold(f64::INFINITY, f64::min);
        near.into_iter().filter(|near| near.0 <= least + JOINT).map(|near| near.1).collect()
    }

    /// The ducts, dampers, fans and grilles that one of them is joined to.
    pub fn joined_to(&self, id: ElementId) -> Vec<ElementId> {
        let Some(own) = self.bounds(id).filter(|_| !self.is_grille(id)) else {
            return self.feeds(id);
        };
        let mut joined = self.ductwork(own.grown(JOINT));
        joined.retain(|&other| other != id && self.air_gap(id, other) <= JOINT);
        let around = Bounds { min: own.min - Vec3::new(NECK, NECK, DROP), max: own.max + NECK };
        let grilles =
            [Kind::AirTerminal, Kind::Exhaust].map(|kind| self.within(kind, around)).concat();
        joined.extend(
            grilles.into_iter().filter(|&g| self.is_grille(g) && self.feeds(g).contains(&id)),
        );
        joined
    }

    /// The places at which a part opens into the air round it.
    fn mouths(&self, id: ElementId, joined: &[ElementId]) -> Vec<Vec3> {
        let Some(own) = self.solid(id) else { return Vec::new() };
        if self.is_grille(id) {
            return vec![own.bounds.centre()];
        }
        if self.kinds[id] != Kind::Duct || self.model.elements[id].is("IfcFlowFitting") {
            return if joined.len() < 2 { vec![own.bounds.centre()] } else { Vec::new() };
        }
        let is_free = |end: &Vec3| {
            let closes = |&other: &ElementId| {
                // A branch or a grille beside its end is taken to be its last outlet.
                let reach = self.section(id).sqrt() / 2.0
                    + if self.is_grille(other) { NECK } else { JOINT };
                self.bounds(other).is_some_and(|bounds| bounds.distance(*end) <= reach)
            };
            !joined.iter().any(closes)
        };
        ends(own).into_iter().filter(is_free).collect()
    }

    /// The least section of a part: across its length if it is a duct, else its largest face.
    fn section(&self, id: ElementId) -> f64 {
        let Some(own) = self.solid(id) else { return 0.0 };
        let [from, to] = ends(own);
        match self.kinds[id] {
            Kind::Duct => own.silhouette((to - from).normalize_or(Vec3::Z)),
            _ => {
                let across = (to - from).cross(Vec3::Z).normalize_or(Vec3::X);
                [across, across.cross(Vec3::Z), Vec3::Z]
                    .map(|axis| own.silhouette(axis))
                    .into_iter()
                    .fold(0.0, f64::max)
            }
        }
    }

    /// A damper that is known not to close does not stop the air.
    fn stops_air(&self, id: ElementId) -> bool {
        self.kinds[id] == Kind::Damper && self.inputs[id].flag(&inputs::SELF_CLOSING) != Some(false)
    }

    /// A damper that is drawn over an unbroken duct cuts it in two. This says which stretch of a
    /// part a point is beside, by the number of such dampers before it.
    fn stretch(&self, id: ElementId, joined: &[ElementId], point: Vec3) -> usize {
        let Some(duct) = self.solid(id).filter(|_| self.kinds[id] == Kind::Duct) else { return 0 };
        let [from, to] = ends(duct);
        let dampers = joined.iter().filter(|&&other| self.stops_air(other));
        let over = dampers.filter_map(|&damper| self.position(damper));
        over.filter(|&at| duct.bounds.distance(at) == 0.0 && (point - at).dot(to - from) > 0.0)
            .count()
    }

    /// The airways that open into a zone.
    pub fn airways(&self, rooms: &[ElementId], enclosure: &Enclosure) -> Vec<Airway> {
        let mut walk = Walk { building: self, rooms, enclosure, seen: FxHashSet::default() };
        let is_air = |&id: &ElementId| self.is_grille(id) || self.is_fan(id);
        let seated = enclosure.with(Closure::Fitted).chain(enclosure.with(Closure::Mounted));
        let mut near: Vec<ElementId> = seated.map(|seat| seat.element).filter(is_air).collect();
        for room in rooms.iter().filter_map(|&id| self.room(id)) {
            for kind in [Kind::AirTerminal, Kind::Exhaust, Kind::Duct] {
                near.extend(self.within(kind, room.bounds.grown(AT_FACE)));
            }
        }
        let mut ways = Vec::new();
        for id in near {
            let starts = match self.kinds[id] {
                Kind::Duct => self.mouths(id, &self.joined_to(id)),
                _ => self.position(id).into_iter().collect(),
            };
            ways.extend(starts.into_iter().map(|at| walk.follow(id, at)));
        }
        ways.retain(|way| !way.inlets.is_empty());
        ways
    }
}

/// Follows the air through the ductwork of one zone.
struct Walk<'a> {
    building: &'a Building,
    rooms: &'a [ElementId],
    enclosure: &'a Enclosure,
    /// Each part, with its stretch.
    seen: FxHashSet<(ElementId, usize)>,
}

impl Walk<'_> {
    fn is_in(&self, point: Vec3) -> bool {
        let mut rooms = self.rooms.iter().filter_map(|&id| self.building.room(id));
        rooms.any(|room| room.holds(point, AT_FACE))
    }

    fn seat(&self, id: ElementId, closure: Closure) -> Option<&Seat> {
        self.enclosure.with(closure).find(|seat| seat.element == id)
    }

    /// Whether a part with these mouths opens into the zone, and whether it opens outside.
    fn opens(&self, id: ElementId, joined: &[ElementId], mouths: &[Vec3]) -> (bool, bool) {
        let building = self.building;
        // One in the wall opens on each side that has nothing joined to it.
        if let Some((seat, own)) = self.seat(id, Closure::Fitted).zip(building.position(id)) {
            let is_behind = |&&other: &&ElementId| {
                building.position(other).is_some_and(|at| (at - own).dot(seat.outward) > 0.0)
            };
            let behind = joined.iter().filter(is_behind).count();
            return (behind == joined.len(), behind == 0);
        }
        if self.seat(id, Closure::Mounted).is_some() {
            return (!mouths.is_empty(), false);
        }
        (mouths.iter().any(|&at| self.is_in(at)), mouths.iter().any(|&at| !self.is_in(at)))
    }

    /// Its section, if it crosses the zone's boundary.
    fn crossing(&self, id: ElementId) -> f64 {
        let duct = self.building.solid(id).filter(|_| self.building.kinds[id] == Kind::Duct);
        match (self.seat(id, Closure::Fitted), duct.map(ends)) {
            (Some(seat), _) => seat.area,
            (_, Some([from, to])) if self.is_in(from) != self.is_in(to) => {
                self.building.section(id)
            }
            _ => 0.0,
        }
    }

    fn follow(&mut self, start: ElementId, at: Vec3) -> Airway {
        let building = self.building;
        let (mut way, mut open, mut crossing) = (Airway::default(), vec![(start, at)], 0.0);
        while let Some((id, entry)) = open.pop().filter(|_| way.parts.len() < MOST_PARTS) {
            let joined = building.joined_to(id);
            let stretch = building.stretch(id, &joined, entry);
            if !self.seen.insert((id, stretch)) {
                continue;
            }
            way.parts.push(id);
            let is_reached = |point: &Vec3| building.stretch(id, &joined, *point) == stretch;
            let mut mouths = building.mouths(id, &joined);
            mouths.retain(is_reached);
            let (opens_in, opens_out) = self.opens(id, &joined, &mouths);
            way.inlets.extend(opens_in.then_some(id));
            way.leads_out |= opens_out;
            crossing += self.crossing(id);
            for &other in &joined {
                let (Some(own), Some(next)) = (building.bounds(id), building.bounds(other)) else {
                    continue;
                };
                let meeting = own.min.max(next.min).midpoint(own.max.min(next.max));
                if building.kinds[other] == Kind::Damper && !way.dampers.contains(&other) {
                    way.dampers.push(other);
                }
                if !building.stops_air(other) && is_reached(&meeting) {
                    open.push((other, meeting));
                }
            }
        }
        way.leads_out |= way.parts.len() >= MOST_PARTS;
        let inlets: f64 = way.inlets.iter().map(|&id| building.section(id)).sum();
        way.area = if crossing > 0.0 { inlets.min(crossing) } else { inlets };
        way
    }
}
