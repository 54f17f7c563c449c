//! Values in the design file that take the place of what the model itself says.

use super::source::{PILOT_WORDS, RESERVE_WORDS, THROTTLE_WORDS};
use super::{Network, classify};
use crate::design::{Entry, Input, Inputs, Value, choices, inputs, mentioned};
use crate::geometry::centreline;
use crate::model::{ElementId, Kind};
use std::collections::BTreeMap;

pub struct Override<'a> {
    pub entry: &'a Entry,
    /// What the model gives instead, for the first of `elements`.
    pub modelled: Value,
    pub elements: Vec<ElementId>,
}

/// What an element's shape or names say of `input`.
fn measured(network: &Network, element: ElementId, input: &Input) -> Option<Value> {
    let Network { site, piping, .. } = network;
    let tube = || centreline(&site.model.body(element)).filter(|_| site.kinds[element] == Kind::Pipe);
    let called = |words| Some(Value::Flag(site.is_called(element, words)));
    let number = match input.name {
        _ if *input == inputs::DECLARED_KIND => {
            return Some(Value::Text(classify::undeclared_kind(&site.model.elements[element]).name().into()));
        }
        _ if *input == inputs::DECLARED_MATERIAL => {
            return site.material_names(element).find_map(|name| mentioned(&name, choices::MATERIALS)).map(|name| Value::Text(name.into()));
        }
        _ if *input == inputs::DECLARED_RESERVE => return called(RESERVE_WORDS),
        _ if *input == inputs::DECLARED_PILOT => return called(PILOT_WORDS),
        _ if *input == inputs::DECLARED_THROTTLE => return called(THROTTLE_WORDS),
        "aim" => {
            let joint = piping.joint_of(element)?;
            return piping.runs_at(joint).next().map(|(run, _)| Value::Direction(-piping.leaving(run, joint)));
        }
        "outer_diameter" => 2.0 * tube()?.radius,
        "inner_diameter" => tube().map(|tube| 2.0 * tube.inner_radius.unwrap_or(tube.radius))?,
        "wall_thickness" => tube().and_then(|tube| Some(tube.radius - tube.inner_radius?))?,
        "nominal_diameter" => f64::from(super::pipe::nominal_for(Some(2.0 * tube()?.radius), None)?) / 1e3,
        "relief_area" => {
            let solid = site.solid(element)?;
            [glam::DVec3::X, glam::DVec3::Y, glam::DVec3::Z].map(|axis| solid.silhouette(axis)).into_iter().fold(0.0, f64::max)
        }
        _ => return None,
    };
    Some(Value::Number(number))
}

fn agree(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => (a - b).abs() <= 1e-3 * a.abs(),
        (Value::Direction(a), Value::Direction(b)) => a.dot(*b) > 0.9999,
        _ => a == b,
    }
}

/// In the order of the design file.
pub fn overrides(network: &Network) -> Vec<Override<'_>> {
    let products = network.site.inputs.iter().enumerate().map(|(id, given)| (given, Some(id), true));
    let others = network.systems.iter().flat_map(|system| {
        let discharges = system.discharges.iter().map(|discharge| (&*discharge.inputs, discharge.representative(), false));
        discharges.chain([(&*system.inputs, system.representative(&network.piping), false)])
    });
    let subjects = products.chain(others).chain([(&*network.site.project as &Inputs, None, false)]);
    let mut found: BTreeMap<usize, Override> = BTreeMap::new();
    for (given, element, is_product) in subjects {
        let in_force = |entry: &&Entry| given.entry(entry.input).is_some_and(|winner| std::ptr::eq(winner, *entry));
        for entry in given.tables.iter().flat_map(|table| &table.entries).filter(in_force) {
            let stated = given.in_model(entry.input).map(|stated| stated.value);
            let modelled = stated.or_else(|| measured(network, element.filter(|_| is_product)?, entry.input));
            if let Some(modelled) = modelled.filter(|modelled| !agree(modelled, &entry.value)) {
                found.entry(entry.span.start).or_insert(Override { entry, modelled, elements: Vec::new() }).elements.extend(element);
            }
        }
    }
    found.into_values().collect()
}
