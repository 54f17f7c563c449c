//! The inputs of a water spray that the model, or the code itself, can contradict.

use super::{figures, inputs};
use crate::base::Phrase;
use crate::design::{Value, witness};
use crate::facts::{
    self, Class, DischargeFacts, Facts, Fit, Measures, Observation, Subject, tank_capacity,
};
use crate::model::Kind;
use crate::systems::REGISTRY;
use std::collections::BTreeSet;

pub static MEASURES: Measures = Measures { of_system, ..Measures::NONE };

fn of_system(facts: &Facts) -> Vec<Observation> {
    let Some(system) = facts.system_number().filter(|_| facts.is_of(|method| method.is_pumped()))
    else {
        return Vec::new();
    };
    let mut found = Vec::from_iter(tank_capacity(facts.network, system, &inputs::WATER_SUPPLY));
    for discharge in facts.each_discharge().filter(|own| own.object().is_some()) {
        found
            .extend([layout(discharge), surface(discharge), area(discharge)].into_iter().flatten());
    }
    found
}

/// A layout is recognised only where the nozzles make a grid, and not in a single row.
fn layout(object: DischargeFacts) -> Option<Observation> {
    object.inputs.unwatched(&inputs::LAYOUT)?;
    let ask = |name: &str| {
        let (getter, subject) =
            (REGISTRY.getter(Class::Discharge, name)?, Subject::Discharge(object.number));
        witness::without(&inputs::LAYOUT, || getter.get(object.facts, &subject, Kind::Other)).ok()
    };
    let (facts::Value::List(pairs), facts::Value::Text(recognised)) =
        (ask("pairs")?, ask("pattern")?)
    else {
        return None;
    };
    let ends = pairs.items.iter().flat_map(|pair| match pair {
        facts::Value::Subject(pair) => pair.elements(object.facts),
        _ => Vec::new(),
    });
    let has_cells = pairs.items.len() >= ends.collect::<BTreeSet<_>>().len().max(1);
    let how = Phrase("the nozzles' places", "喷头的实际位置");
    has_cells
        .then(|| Observation::new(object.holder(), &inputs::LAYOUT, Value::Text(recognised), how))
}

/// A declared surface may add to the one that the code gives the hazard, but not leave any out.
fn surface(object: DischargeFacts) -> Option<Observation> {
    let Value::Text(declared) = object.inputs.unwatched(&inputs::SURFACE)?.value else {
        return None;
    };
    let fixed = match object.case.building.kinds[object.object()?.element] {
        Kind::Room => "floor",
        _ => object
            .case
            .system
            .standard
            .surfaces
            .get(&*object.hazard().ok()?)
            .map_or("envelope", String::as_str),
    };
    let includes = match &*declared {
        "all" => fixed != "floor",
        "envelope" => matches!(fixed, "envelope" | "top" | "sides"),
        "top" | "floor" => matches!(fixed, "top" | "floor"),
        same => same == fixed,
    };
    let how = Phrase("the code, for this hazard", "规范对该类保护对象的规定");
    let seen = Observation::new(object.holder(), &inputs::SURFACE, Value::Text(fixed.into()), how);
    (!includes).then(|| seen.fitting(Fit::Fixed))
}

/// The larger of the two is what the sheet uses.
fn area(object: DischargeFacts) -> Option<Observation> {
    object.inputs.unwatched(&inputs::DECLARED_AREA)?;
    let measured = object.sheet().figure(&figures::MEASURED_AREA).ok()?;
    let how = Phrase("the object's body", "保护对象的几何体");
    let seen = Observation::number(object.holder(), &inputs::DECLARED_AREA, measured, how);
    Some(Observation { in_force: true, ..seen.fitting(Fit::AtLeast) })
}
