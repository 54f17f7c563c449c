//! The other elements of an object's shell: courses, plates, heads, girders and lagging.

use super::Object;
use super::anatomy::{is_boot, is_leg};
use super::gather::Surroundings;
use crate::geometry::form::{Drum, shells};
use crate::geometry::{Bounds, Form, Solid};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Role, Vec3};

/// Lagging, with its cladding, is no thicker than this.
const LAGGING: f64 = 0.3;
/// What its class says is a covering may be as thick as a cold tank's.
const THICKEST_COVERING: f64 = 0.8;
/// Things as near as this touch.
const TOUCHING: f64 = 0.05;
/// A plate of a wall lies within this of the wall's outer face, or within `LAGGING` inside it.
const PLATE_STEP: f64 = 0.06;
/// A girder stands out from its wall by no more than this, and is no deeper.
const GIRDER_WIDTH: f64 = 2.0;
const GIRDER_DEPTH: f64 = 0.6;
/// An unnamed radiator stands within this of its tank, and has at least so many fins.
const BESIDE: f64 = 3.0;
const FINS: usize = 6;
/// So many times, what has been found leads on to what touches it.
const ROUNDS: usize = 32;

/// Exporters draw shells as walls, plates, roofs and coverings, and a head is named like a cap.
pub fn may_be_shell(kind: Kind) -> bool {
    match kind.role() {
        Role::Vessel => true,
        Role::Other => !matches!(kind, Kind::Leg | Kind::LevelGauge | Kind::WindGirder),
        _ => matches!(kind, Kind::Wall | Kind::Slab | Kind::Cap | Kind::Unrecognised),
    }
}

/// Whether a solid is more of a drum. What lies `under` it must be of its very width, or it is a base.
fn continues(drum: &Drum, solid: &Solid, under: bool, lagging: f64) -> bool {
    let radii = solid.mesh.points.iter().map(|&point| drum.section(point).x - drum.radius);
    let (least, most) =
        radii.fold((f64::MAX, f64::MIN), |(least, most), at| (least.min(at), most.max(at)));
    let (u, v) = drum.axis.any_orthonormal_pair();
    let goes_round = [u, v].into_iter().all(|across| {
        let (from, to) = solid.extent(drum.base, across);
        from < -0.8 * drum.radius && to > 0.8 * drum.radius
    });
    let (from, to) = solid.extent(drum.base, drum.axis);
    let rises = drum.heads.map(|head| head[head.len() - 1]);
    let is_plate = least >= -LAGGING && most <= PLATE_STEP;
    let is_girder = to - from <= GIRDER_DEPTH
        && least <= TOUCHING
        && most <= GIRDER_WIDTH
        && (goes_round || least >= -LAGGING);
    let fits = match under {
        true => (is_plate || goes_round) && most.abs() <= PLATE_STEP / 2.0,
        false => is_plate || is_girder || goes_round && most <= lagging,
    };
    fits && to >= -rises[0] - TOUCHING && from <= drum.length + rises[1] + TOUCHING
}

/// Whether a solid wraps a sphere or a box. A plinth or a lid spans a box two ways, but lagging three.
fn wraps(form: &Form, solid: &Solid) -> bool {
    let Some(own) = Bounds::of(form.mesh().points) else { return false };
    let spans = (solid.bounds.size() / own.size()).cmpgt(Vec3::splat(0.8)).bitmask().count_ones();
    spans >= if form.is_round() { 2 } else { 3 }
        && solid.mesh.points.iter().all(|&point| form.nearest(point).distance <= 1.75 * LAGGING)
}

/// Whether most of a solid's corners lie on a form's face.
fn lies_on(form: &Form, solid: &Solid) -> bool {
    let on =
        solid.mesh.points.iter().filter(|&&point| form.nearest(point).distance.abs() <= PLATE_STEP);
    2 * on.count() >= solid.mesh.points.len()
}

impl Object {
    /// The free elements that may be shell, and whose boxes touch `bounds`.
    fn touching<'a>(
        &self,
        around: &Surroundings<'a>,
        bounds: Bounds,
    ) -> Vec<(ElementId, &'a Solid)> {
        let building = around.building;
        let mut found = building.any_within(may_be_shell, bounds.grown(TOUCHING));
        found.retain(|&id| {
            self.is_free(around, id)
                && around.objects.iter().all(|(other, _)| *other != id)
                && !building.is_named(id, Qualifier::Foundation)
                && !building.model.elements[id].is("IfcFooting")
                && !building.model.elements[id].is("IfcRailing")
        });
        found.into_iter().filter_map(|id| Some((id, building.solid(id)?))).collect()
    }

    /// Where the design names one plate or half of a tank, adds those that make it round.
    pub fn gather_plates(&mut self, around: &Surroundings) {
        let Some(own) =
            self.solid.as_ref().filter(|solid| !self.is_room && solid.mesh.triangles.len() > 12)
        else {
            return;
        };
        if Form::of(own).is_none_or(|form| form.is_round()) {
            return;
        }
        let (mut bounds, mut found) = (own.bounds, Vec::new());
        for _ in 0..ROUNDS {
            let mut near = self.touching(around, bounds);
            // A plate is curved, and of about the size of the others.
            near.retain(|(_, other)| {
                other.mesh.triangles.len() > 12 && other.area() <= 10.0 * own.area()
            });
            if near.len() == found.len() {
                break;
            }
            bounds = near.iter().fold(bounds, |bounds, (_, other)| bounds.join(other.bounds));
            found = near;
        }
        let whole = Solid::union(found.iter().map(|(_, other)| *other).chain([own]));
        let Some(form) =
            whole.as_ref().and_then(Form::of).filter(|form| form.is_round() && lies_on(form, own))
        else {
            return;
        };
        self.members
            .extend(found.iter().filter(|(_, other)| lies_on(&form, other)).map(|(id, _)| id));
        self.unite(around.building);
    }

    /// Adds its lagging, the rest of its shell, the liquid in it, and a sphere's unnamed legs.
    pub fn gather_shell(&mut self, around: &Surroundings) {
        let building = around.building;
        for _ in 0..ROUNDS {
            let Some(solid) = self.solid.as_ref().filter(|_| !self.is_room) else { return };
            let mut found = self.touching(around, solid.bounds);
            let Some(form) = found.first().and_then(|_| Form::of(solid)) else { return };
            let within = solid.bounds.grown(TOUCHING);
            found.retain(|&(id, other)| {
                let is_under = other.bounds.max.z <= solid.bounds.min.z + TOUCHING;
                let is_fabric =
                    matches!(building.kinds[id], Kind::Structure | Kind::Slab | Kind::Wall);
                let lagging = if building.model.elements[id].is("IfcCovering") {
                    THICKEST_COVERING
                } else {
                    LAGGING
                };
                match form {
                    _ if building.kinds[id] == Kind::Liquid
                        && within.distance(other.bounds.min)
                            + within.distance(other.bounds.max)
                            == 0.0 =>
                    {
                        true
                    }
                    _ if is_under && building.kinds[id] == Kind::Slab => false,
                    Form::Upright(drum) | Form::Lying(drum) => {
                        continues(&drum, other, is_under, lagging)
                            || !is_fabric && is_boot(&form, other)
                    }
                    Form::Sphere { .. } => is_leg(&form, other) || wraps(&form, other),
                    Form::Block(_) => !is_fabric && wraps(&form, other),
                }
            });
            if found.is_empty() {
                return;
            }
            self.members.extend(found.iter().map(|(id, _)| id));
            self.unite(building);
        }
    }

    /// Adds what stands by a transformer under no telling name, and is finned or piped to its tank.
    pub fn gather_radiators(&mut self, around: &Surroundings) {
        let (building, Some(tank)) = (around.building, self.solid.as_ref()) else { return };
        let touches = |one: &Solid, other: &Solid| one.bounds.grown(TOUCHING).meets(other.bounds);
        let mut pipes = building.any_within(Kind::is_pipework, tank.bounds.grown(TOUCHING));
        pipes.retain(|id| !around.piping_of_systems.contains(id));
        let mut found = Vec::new();
        for (id, other) in self.touching(around, tank.bounds.grown(BESIDE)) {
            let is_piped =
                |pipe: &ElementId| building.solid(*pipe).is_some_and(|pipe| touches(pipe, other));
            let is_joined = || {
                let pieces = shells(&other.mesh.points, &other.mesh.triangles).len();
                pieces >= FINS || pieces > 1 && touches(tank, other) || pipes.iter().any(is_piped)
            };
            let is_tall =
                other.bounds.size().z >= 1.0 && other.bounds.size().z <= 1.5 * tank.bounds.size().z;
            if building.is_proxy(id)
                && matches!(building.kinds[id], Kind::Equipment | Kind::Unrecognised)
                && !building.is_closed_plant(id)
                && is_tall
                && is_joined()
            {
                found.push(id);
            }
        }
        if !found.is_empty() {
            self.members.extend(found);
            self.unite(building);
        }
    }
}
