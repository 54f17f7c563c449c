//! The tanks that stand near a protected one, found by their shape and size.

use crate::building::{Building, Object};
use crate::geometry::{Bounds, Form, Solid};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};

/// What a tank may have been taken for.
const KINDS: [Kind; 5] =
    [Kind::Equipment, Kind::Container, Kind::Liquid, Kind::Cylinder, Kind::Pump];
/// A storage tank is at least this wide and high, and holds at least this much.
const LEAST_SIZE: f64 = 0.9;
const LEAST_VOLUME: f64 = 2.0;
/// A drum that is lower than this share of its width is a foundation or a bund, and one that is
/// longer than so many widths is a pipe or a stack.
const SQUATTEST: f64 = 0.12;
const SLIMMEST: f64 = 10.0;
/// A sphere or lying tank may be drawn without the legs that it stands this high on.
const LEGS: f64 = 3.5;

pub struct Tank {
    pub element: ElementId,
    pub form: Form,
}

/// The shape of an element that could be a tank: a round one of a tank's size, or any that is
/// called a tank.
fn tank_form(building: &Building, element: ElementId, solid: &Solid) -> Option<Form> {
    let own = &building.model.elements[element];
    if solid.bounds.size().min_element() < LEAST_SIZE || building.is_machine(element) {
        return None;
    }
    let form = Form::of(solid)?;
    let is_tank = match form {
        _ if own.is("IfcTank") => true,
        Form::Sphere { .. } => true,
        Form::Upright(drum) | Form::Lying(drum) => {
            let slenderness = drum.length / form.diameter();
            let is_plinth = slenderness < 0.5 && building.is_named(element, Qualifier::Foundation);
            form.diameter() >= LEAST_SIZE
                && (SQUATTEST..SLIMMEST).contains(&slenderness)
                && !is_plinth
        }
        Form::Block(_) => false,
    };
    (is_tank && form.volume() >= LEAST_VOLUME && !own.is("IfcChimney")).then_some(form)
}

fn holds_water(building: &Building, element: ElementId) -> bool {
    building.is_named(element, Qualifier::Water) && !building.is_named(element, Qualifier::Fuel)
}

/// The tanks above ground whose boxes meet `bounds`, but for those that are `known` already.
pub fn unprotected(
    building: &Building,
    own: &Object,
    form: &Form,
    bounds: Bounds,
    known: impl Fn(ElementId) -> bool,
) -> Vec<Tank> {
    let foot = own.solid.as_ref().map_or(f64::MIN, |solid| solid.bounds.min.z);
    let ground = foot - if matches!(form, Form::Upright(_)) { 0.0 } else { LEGS };
    let whole = |id: ElementId| building.model.elements[id].parent.filter(|&whole| !known(whole));
    let (mut tanks, mut tried) = (Vec::<Tank>::new(), Vec::new());
    for element in building.any_within(|kind| KINDS.contains(&kind), bounds) {
        if known(element) || !building.is_physical(element) || holds_water(building, element) {
            continue;
        }
        let by_itself = building
            .solid(element)
            .and_then(|solid| Some((element, tank_form(building, element, solid)?, solid.bounds)));
        // It may be one plate of a tank.
        let with_others = || {
            let whole = whole(element).filter(|whole| !tried.contains(whole))?;
            tried.push(whole);
            let solid = Solid::union(
                building.parts.get(&whole)?.iter().filter_map(|&part| building.solid(part)),
            )?;
            Some((whole, tank_form(building, whole, &solid)?, solid.bounds))
        };
        let Some((element, found, place)) = by_itself.or_else(with_others) else { continue };
        let is_water =
            whole(element).into_iter().chain([element]).any(|id| holds_water(building, id));
        let is_same = |other: &Form| other.gap(&found) < 0.05;
        if place.max.z > ground
            && !is_water
            && !is_same(form)
            && !tanks.iter().any(|tank| is_same(&tank.form))
        {
            tanks.push(Tank { element, form: found });
        }
    }
    tanks
}
