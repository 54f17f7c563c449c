//! The inputs of a water spray that the model, or the code itself, can contradict.

use super::{figures, inputs};
use crate::base::Phrase;
use crate::design::Value;
use crate::facts::{DischargeFacts, Facts, Fit, Measures, Observation, tank_capacity};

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
    let recognised = object.recognised_layout().ok()?.filter(|_| object.has_grid())?;
    let how = Phrase("the nozzles' places", "喷头的实际位置");
    Some(Observation::new(object.holder(), &inputs::LAYOUT, Value::Text(recognised.into()), how))
}

/// A declared surface may add to the one that the code gives the hazard, but not leave any out.
fn surface(object: DischargeFacts) -> Option<Observation> {
    object.inputs.unwatched(&inputs::SURFACE)?;
    let fixed = object.case.surface_overruled().ok()??;
    let how = Phrase("the code, for this hazard", "规范对该类保护对象的规定");
    let seen = Observation::new(object.holder(), &inputs::SURFACE, Value::Text(fixed.into()), how);
    Some(seen.fitting(Fit::Fixed))
}

/// The larger of the two is what the sheet uses.
fn area(object: DischargeFacts) -> Option<Observation> {
    object.inputs.unwatched(&inputs::DECLARED_AREA)?;
    let measured = object.sheet().figure(&figures::MEASURED_AREA).ok()?;
    let how = Phrase("the object's body", "保护对象的几何体");
    let seen = Observation::number(object.holder(), &inputs::DECLARED_AREA, measured, how);
    Some(Observation { in_force: true, ..seen.fitting(Fit::AtLeast) })
}
