//! Ducts, fans and grilles that are joined together, and whether they lead out of a zone past a damper.

use super::Building;
use super::boundary::Closure;
use super::enclosure::Enclosure;
use crate::design::inputs;
use crate::geometry::{Solid, plane};
use crate::model::{ElementId, Kind, Vec3};

/// Parts of a duct this near are joined.
const JOINT: f64 = 0.03;
/// A grille this near to a duct is joined to it by a neck that is not modelled.
const NECK: f64 = 0.3;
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

    /// The ducts, dampers, fans and grilles that one of them is joined to.
    pub fn joined_to(&self, id: ElementId) -> Vec<ElementId> {
        let Some(own) = self.solid(id) else { return Vec::new() };
        let bounds = own.bounds.grown(NECK);
        let kinds = [Kind::Duct, Kind::Damper, Kind::AirTerminal, Kind::Exhaust];
        let mut near: Vec<ElementId> = kinds.iter().flat_map(|&k| self.within(k, bounds)).collect();
        if !self.of_kind(Kind::Duct).is_empty() {
            let is_plant = |&other: &ElementId| {
                self.is_fan(other) || self.model.elements[other].is("IfcDuctSilencer")
            };
            near.extend(self.fittings(bounds).into_iter().filter(is_plant));
        }
        near.retain(|&other| {
            let is_ducted = [id, other].iter().any(|&each| self.kinds[each] == Kind::Duct);
            let reach = match (self.is_grille(id) || self.is_grille(other), is_ducted) {
                (true, true) => NECK,
                (true, false) => AT_FACE,
                (false, _) => JOINT,
            };
            let meets = |body: &Solid| {
                body.bounds.meets(own.bounds.grown(reach))
                    && (own.gap(body) <= reach
                        || own.contains(body.bounds.centre())
                        || body.contains(own.bounds.centre()))
            };
            other != id && self.solid(other).is_some_and(meets)
        });
        near
    }

    /// The places at which a part opens into the air round it.
    fn mouths(&self, id: ElementId, joined: &[ElementId]) -> Vec<Vec3> {
        let Some(own) = self.solid(id) else { return Vec::new() };
        let in_line = joined.iter().filter(|&&other| !self.is_grille(other)).count();
        if self.is_grille(id) {
            return vec![own.bounds.centre()];
        }
        if self.kinds[id] != Kind::Duct || self.model.elements[id].is("IfcFlowFitting") {
            return if joined.len() < 2 { vec![own.bounds.centre()] } else { Vec::new() };
        }
        let is_free = |end: &Vec3| {
            let closes = |&other: &ElementId| {
                let reach = if self.is_grille(other) { NECK } else { JOINT };
                self.bounds(other).is_some_and(|bounds| bounds.distance(*end) <= reach)
            };
            in_line < 2 && !joined.iter().any(closes)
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

    /// Follows the air from one part. A damper that is known not to close does not stop it.
    fn airway(&self, start: ElementId, rooms: &[ElementId], enclosure: &Enclosure) -> Airway {
        let is_in = |at: Vec3, margin: f64| {
            rooms.iter().filter_map(|&id| self.room(id)).any(|room| room.holds(at, margin))
        };
        let stops = |&id: &ElementId| {
            self.kinds[id] == Kind::Damper
                && self.inputs[id].flag(&inputs::SELF_CLOSING) != Some(false)
        };
        let mut way = Airway { parts: vec![start], ..Airway::default() };
        let (mut next, mut crossing) = (0, 0.0);
        while let Some(&id) = way.parts.get(next).filter(|_| next < MOST_PARTS) {
            next += 1;
            let (joined, Some(own)) = (self.joined_to(id), self.solid(id)) else { continue };
            let seat = enclosure.with(Closure::Fitted).find(|seat| seat.element == id);
            let is_seated =
                seat.is_some() || enclosure.with(Closure::Mounted).any(|s| s.element == id);
            let mouths = self.mouths(id, &joined);
            let (inner, outer): (Vec<Vec3>, Vec<Vec3>) =
                mouths.iter().partition(|&&at| is_in(at, AT_FACE));
            let behind = |seat: &super::Seat| {
                let is_behind = |b: crate::geometry::Bounds| {
                    (b.centre() - own.bounds.centre()).dot(seat.outward) > 0.0
                };
                joined.iter().filter(|&&other| self.bounds(other).is_some_and(is_behind)).count()
            };
            // One in the wall opens on each side that has nothing joined to it.
            let (opens_in, opens_out) = match seat {
                Some(seat) => (behind(seat) == joined.len(), behind(seat) == 0),
                None => (
                    !inner.is_empty() || is_seated && self.is_grille(id),
                    !outer.is_empty() && !is_seated,
                ),
            };
            way.inlets.extend(opens_in.then_some(id));
            // A damper that is drawn over an unbroken duct shuts that duct.
            let is_within = |&damper: &ElementId| {
                self.kinds[id] == Kind::Duct
                    && self.position(damper).is_some_and(|at| own.bounds.distance(at) == 0.0)
            };
            let is_shut = joined.iter().filter(|other| stops(other)).any(is_within);
            way.leads_out |= opens_out && !is_shut;
            let [from, to] = ends(own);
            let crosses =
                self.kinds[id] == Kind::Duct && is_in(from, AT_FACE) != is_in(to, AT_FACE);
            crossing += seat.map_or(if crosses { self.section(id) } else { 0.0 }, |seat| seat.area);
            for other in joined {
                if self.kinds[other] == Kind::Damper && !way.dampers.contains(&other) {
                    way.dampers.push(other);
                }
                let is_past = is_shut && !self.position(other).is_some_and(|at| is_in(at, AT_FACE));
                if !stops(&other) && !is_past && !way.parts.contains(&other) {
                    way.parts.push(other);
                }
            }
        }
        way.leads_out |= next < way.parts.len();
        let inlets: f64 = way.inlets.iter().map(|&id| self.section(id)).sum();
        way.area =
            if crossing > 0.0 { crossing.min(inlets.max(f64::MIN_POSITIVE)) } else { inlets };
        way
    }

    /// The airways that open into a zone.
    pub fn airways(&self, rooms: &[ElementId], enclosure: &Enclosure) -> Vec<Airway> {
        let is_air = |&id: &ElementId| self.is_grille(id) || self.is_fan(id);
        let seated = enclosure.with(Closure::Fitted).chain(enclosure.with(Closure::Mounted));
        let mut starts: Vec<ElementId> = seated.map(|seat| seat.element).filter(is_air).collect();
        for room in rooms.iter().filter_map(|&id| self.room(id)) {
            for kind in [Kind::AirTerminal, Kind::Exhaust, Kind::Duct] {
                starts.extend(self.within(kind, room.bounds.grown(AT_FACE)));
            }
        }
        let mut ways: Vec<Airway> = Vec::new();
        for start in starts {
            if !ways.iter().any(|way| way.parts.contains(&start)) {
                ways.push(self.airway(start, rooms, enclosure));
            }
        }
        ways.retain(|way| !way.inlets.is_empty());
        ways
    }
}
