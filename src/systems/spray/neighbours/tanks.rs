//! The tanks that stand near a protected one, found by their shape and size.

use crate::building::object::may_be_shell;
use crate::building::{Building, Object};
use crate::geometry::form::shells;
use crate::geometry::{Bounds, Form, Index, Solid};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// Classes of round things that are no tanks.
const OTHER_THINGS: [&str; 6] =
    ["IfcChimney", "IfcColumn", "IfcPile", "IfcGeographicElement", "IfcCoolingTower", "IfcStair"];
/// A storage tank is at least this wide and high, and holds at least this much.
const LEAST_SIZE: f64 = 0.9;
const LEAST_VOLUME: f64 = 2.0;
/// A drum that is lower than this share of its width is a foundation or a bund, and one that is
/// longer than so many widths is a pipe or a stack.
const SQUATTEST: f64 = 0.12;
const SLIMMEST: f64 = 10.0;
/// A round thing of no telling name that is narrower than this may be a column or a well.
const SURELY_TANK: f64 = 1.8;
/// A sphere or lying tank may be drawn without the legs that it stands this high on.
const LEGS: f64 = 3.5;
/// What rises no higher than this above the ground is buried, unless it is a tank too wide to bury.
const LID: f64 = 0.3;
const WIDEST_BURIED: f64 = 3.5;
/// A steel plate is thinner than this, and a foundation lower than that.
const PLATE: f64 = 0.06;
const HIGHEST_BASE: f64 = 2.5;
/// Things as near as this are one.
const TOUCHING: f64 = 0.05;

#[derive(Clone, Copy)]
pub struct Tank {
    pub element: ElementId,
    pub form: Form,
    /// It could be nothing but a tank above ground.
    pub is_sure: bool,
}

fn is_called_tank(building: &Building, element: ElementId) -> bool {
    building.model.elements[element].is("IfcTank") || building.is_named(element, Qualifier::Tank)
}

fn holds_water(building: &Building, element: ElementId) -> bool {
    building.is_named(element, Qualifier::Inert)
        || building.is_named(element, Qualifier::Water)
            && !building.is_named(element, Qualifier::Fuel)
}

/// One flat panel of a wall.
fn is_plate(solid: &Solid) -> bool {
    solid.bounds.size().z > PLATE
        && solid.volume().is_none_or(|volume| 2.0 * volume / solid.area() < PLATE)
}

/// The round shapes of a tank's size in a solid, which may be of several tanks.
fn round_forms(solid: &Solid) -> Vec<Form> {
    let is_tank = |form: &Form| {
        let is_stout = match form {
            Form::Sphere { .. } => true,
            Form::Upright(drum) | Form::Lying(drum) => {
                (SQUATTEST..SLIMMEST).contains(&(drum.length / form.diameter()))
            }
            Form::Block(_) => false,
        };
        is_stout && form.diameter() >= LEAST_SIZE && form.volume() >= LEAST_VOLUME
    };
    let is_large = |solid: &&Solid| solid.bounds.size().min_element() >= LEAST_SIZE;
    let whole = Some(solid).filter(is_large).and_then(Form::of).filter(is_tank);
    let rest = whole.map_or_else(
        || shells(&solid.mesh.points, &solid.mesh.triangles),
        |form| form.appendages(solid),
    );
    whole
        .into_iter()
        .chain(rest.iter().filter(is_large).filter_map(Form::of).filter(is_tank))
        .collect()
}

/// Elements whose boxes touch, group by group.
fn touching(pieces: &[(ElementId, &Solid)]) -> Vec<Vec<usize>> {
    let index = Index::new(pieces.iter().map(|(_, solid)| solid.bounds).enumerate());
    let mut joined = UnionFind::new(pieces.len());
    for (one, (_, solid)) in pieces.iter().enumerate() {
        index
            .some(solid.bounds.grown(TOUCHING), 32, |_| true)
            .into_iter()
            .for_each(|other| _ = joined.union(one, other));
    }
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    (0..pieces.len()).for_each(|at| groups.entry(joined.find_mut(at)).or_default().push(at));
    groups.into_values().filter(|group| group.len() > 1).collect()
}

/// The shapes that could be tanks among some elements: first those of loose courses and plates
/// together, then each element's own.
fn shapes(building: &Building, pieces: &[(ElementId, &Solid)]) -> Vec<(ElementId, Form)> {
    let curved: Vec<(ElementId, &Solid)> = pieces
        .iter()
        .copied()
        .filter(|(_, solid)| solid.mesh.triangles.len() > 12 || is_plate(solid))
        .collect();
    let own = curved.iter().flat_map(|&(element, solid)| {
        round_forms(solid).into_iter().map(move |form| (element, form))
    });
    let mut found: Vec<(ElementId, Form)> = own.collect();
    let loose: Vec<_> = curved
        .into_iter()
        .filter(|(element, _)| found.iter().all(|(id, _)| id != element))
        .collect();
    for group in touching(&loose) {
        for form in Solid::union(group.iter().map(|&at| loose[at].1)).iter().flat_map(round_forms) {
            let on_it = group
                .iter()
                .map(|&at| loose[at])
                .filter(|(_, solid)| form.holds(solid.bounds.centre()));
            found.extend(
                on_it
                    .max_by(|a, b| a.1.area().total_cmp(&b.1.area()))
                    .map(|(element, _)| (element, form)),
            );
        }
    }
    for &(element, solid) in pieces {
        let is_box = is_called_tank(building, element)
            && solid.bounds.size().min_element() >= LEAST_SIZE
            && !matches!(building.kinds[element], Kind::Wall | Kind::Slab | Kind::Structure)
            && found.iter().all(|(id, _)| *id != element);
        let form =
            is_box.then(|| Form::of(solid)).flatten().filter(|form| form.volume() >= LEAST_VOLUME);
        // A stair or a platform is named after its tank, but does not fill its box.
        let is_full = |form: &Form| match form {
            Form::Block(block) => {
                building.model.elements[element].is("IfcTank")
                    || block.flushness(solid) > 0.3
                    || block.core(solid).flushness(solid) > 0.7
            }
            _ => building.model.elements[element].is("IfcTank"),
        };
        found.extend(form.filter(is_full).map(|form| (element, form)));
    }
    found
}

/// Whether a shape is surely a tank above the `ground`, or only may be; `None` if it is none.
fn certainty(building: &Building, element: ElementId, form: &Form, ground: f64) -> Option<bool> {
    let (own, place) = (&building.model.elements[element], Bounds::of(form.mesh().points)?);
    let is_called = is_called_tank(building, element);
    let is_low = place.size().z < HIGHEST_BASE && !matches!(form, Form::Lying(_));
    let is_base = building.is_named(element, Qualifier::Foundation)
        || own.is("IfcFooting")
        || building.kinds[element] == Kind::Slab;
    let is_other = OTHER_THINGS.iter().any(|class| own.is(class))
        || building.is_named(element, Qualifier::RoundThing);
    let is_sunk = place.max.z <= ground + LID;
    let is_buried = is_sunk && building.is_named(element, Qualifier::Buried);
    if holds_water(building, element)
        || is_base && is_low && !own.is("IfcTank")
        || is_other && !is_called
        || is_buried
    {
        return None;
    }
    // The assembly that it is in may be named for another of its tanks.
    if own.parent.is_some_and(|whole| holds_water(building, whole))
        && !building.is_named(element, Qualifier::Fuel)
    {
        return is_called.then_some(false);
    }
    let is_wide =
        !matches!(form, Form::Lying(_) | Form::Block(_)) && form.diameter() > WIDEST_BURIED;
    if is_sunk && !is_wide {
        // With no floor over it, it may stand on lower ground.
        let has_floor = |from: f64, to: f64| {
            let [from, to] = [from, to].map(|z| Bounds::at(form.centre().with_z(z)));
            !building
                .any_within(|kind| matches!(kind, Kind::Slab | Kind::Structure), from.join(to))
                .is_empty()
        };
        let stands_free = (is_called || has_floor(place.min.z - LEGS, place.min.z))
            && !has_floor(place.max.z, ground + LID);
        return stands_free.then_some(false);
    }
    let is_named =
        is_called_tank(building, element) && !building.is_named(element, Qualifier::TankYard);
    Some(
        own.is("IfcTank")
            || match form {
                Form::Block(_) => is_named && building.is_named(element, Qualifier::Fuel),
                _ => {
                    is_named
                        || form.diameter() >= SURELY_TANK
                            && (building.is_proxy(element) || own.is("IfcPlate"))
                }
            },
    )
}

/// The tanks whose boxes meet `bounds`, but for the elements that are `known` already.
pub fn unprotected(
    building: &Building,
    own: &Object,
    form: &Form,
    bounds: Bounds,
    known: impl Fn(ElementId) -> bool,
) -> Vec<Tank> {
    let foot = own.solid.as_ref().map_or(f64::MIN, |solid| solid.bounds.min.z);
    let ground = foot - if matches!(form, Form::Upright(_)) { 0.0 } else { LEGS };
    let is_candidate =
        |&id: &ElementId| !known(id) && building.is_physical(id) && !building.is_machine(id);
    let near = building.any_within(may_be_shell, bounds).into_iter().filter(is_candidate);
    let pieces: Vec<(ElementId, &Solid)> =
        near.filter_map(|id| Some((id, building.solid(id)?))).collect();
    let mut tanks: Vec<Tank> = Vec::new();
    for (element, found) in shapes(building, &pieces) {
        let Some(is_sure) = certainty(building, element, &found, ground) else { continue };
        let is_same = |other: &Form| other.gap(&found) < TOUCHING;
        match tanks.iter_mut().find(|tank| is_same(&tank.form)) {
            _ if is_same(form) => {}
            Some(tank) if is_sure && !tank.is_sure => {
                *tank = Tank { element, form: found, is_sure }
            }
            Some(_) => {}
            None => tanks.push(Tank { element, form: found, is_sure }),
        }
    }
    tanks
}
