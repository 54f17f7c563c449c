//! Values in the design file that take the place of what the model itself says.

use crate::design::{Entry, Input, Inputs, Value, inputs};
use crate::geometry::centreline;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use crate::network::{Discharge, Network, System, Target, nominal_for};
use crate::standard::Standards;
use std::collections::{BTreeMap, BTreeSet};

pub struct Override<'a> {
    pub entry: &'a Entry,
    /// What the model gives instead, for the first of `elements`; `None` where that is no single
    /// value.
    pub modelled: Option<Value>,
    pub elements: Vec<ElementId>,
}

/// Keys that settle what would otherwise be worked out from the model, or asked of it.
const SETTLING: &[&str] = &[
    "absent",
    "source",
    "outlet",
    "spaces",
    "flooding",
    "balanced",
    "openings",
    "below_ground",
    "escape_route",
    "includes",
    "outdoors",
    "surface",
    "layout",
    "protected_area",
    "hazen_williams_c",
    "cylinder_count",
    "opens_outward",
];

/// What a subject's inputs belong to.
#[derive(Clone, Copy)]
enum Subject<'a> {
    Element(ElementId),
    Discharge(&'a Discharge),
    System(&'a System),
    Project,
}

/// What the model says of an input of a zone or a system.
fn of_whole(
    network: &Network,
    standards: &Standards,
    subject: Subject,
    input: &Input,
) -> Option<Value> {
    let building = &network.building;
    match (subject, input.key) {
        (Subject::Discharge(Discharge { target: Target::Zone(rooms), .. }), "volume")
            if !rooms.is_empty() =>
        {
            rooms
                .iter()
                .map(|&room| Some(building.room(room)?.volume?.value))
                .sum::<Option<f64>>()
                .map(Value::Number)
        }
        (Subject::System(system), "container_count") => Some(Value::Number(
            system
                .vessels
                .iter()
                .filter(|&&vessel| !building.is_named(vessel, Qualifier::Reserve))
                .count() as f64,
        )),
        (Subject::System(system), "standard") => {
            let named = standards
                .by_name(&system.name, building.project.text(&inputs::DESIGN_DATE).as_deref())?;
            system
                .standard
                .lineage()
                .all(|own| own.id != named.id)
                .then(|| Value::Text(named.id.as_str().into()))
        }
        _ => None,
    }
}

/// What an element's shape or names say of `input`.
fn measured(network: &Network, element: ElementId, input: &Input) -> Option<Value> {
    let Network { building, piping, .. } = network;
    let tube = || {
        centreline(&building.model.body(element)).filter(|_| building.kinds[element] == Kind::Pipe)
    };
    let called = |qualifier| Some(Value::Flag(building.is_named(element, qualifier)));
    let number = match input.name {
        _ if *input == inputs::DECLARED_KIND => {
            return Some(Value::Text(building.undeclared_kind(element).name().into()));
        }
        _ if *input == inputs::DECLARED_MATERIAL => {
            return building
                .named_materials(element)
                .first()
                .map(|(name, _)| Value::Text((*name).into()));
        }
        _ if *input == inputs::DECLARED_RESERVE => return called(Qualifier::Reserve),
        _ if *input == inputs::DECLARED_PILOT => return called(Qualifier::Pilot),
        _ if *input == inputs::DECLARED_THROTTLE => return called(Qualifier::Throttle),
        "aim" => {
            let joint = piping.joint_of(element)?;
            return piping
                .runs_at(joint)
                .next()
                .map(|(run, _)| Value::Direction(-piping.leaving(run, joint)));
        }
        "outer_diameter" => 2.0 * tube()?.radius,
        "inner_diameter" => tube().map(|tube| 2.0 * tube.inner_radius.unwrap_or(tube.radius))?,
        "wall_thickness" => tube().and_then(|tube| Some(tube.radius - tube.inner_radius?))?,
        "nominal_diameter" => f64::from(nominal_for(Some(2.0 * tube()?.radius), None)?) / 1e3,
        "relief_area" => {
            let solid = building.solid(element)?;
            [glam::DVec3::X, glam::DVec3::Y, glam::DVec3::Z]
                .map(|axis| solid.silhouette(axis))
                .into_iter()
                .fold(0.0, f64::max)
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
pub fn overrides<'a>(network: &'a Network, standards: &Standards) -> Vec<Override<'a>> {
    let products = network
        .building
        .inputs
        .iter()
        .enumerate()
        .map(|(id, given)| (given, Some(id), Subject::Element(id)));
    let others = network.systems.iter().flat_map(|system| {
        let discharges = system
            .discharges
            .iter()
            .map(|one| (&*one.inputs, one.representative(), Subject::Discharge(one)));
        discharges.chain([(
            &*system.inputs,
            system.representative(&network.piping),
            Subject::System(system),
        )])
    });
    let subjects = products.chain(others).chain([(
        &*network.building.project as &Inputs,
        None,
        Subject::Project,
    )]);
    let mut found: BTreeMap<usize, Override> = BTreeMap::new();
    let mut compared = BTreeSet::new();
    for (given, element, subject) in subjects {
        let in_force = |entry: &&Entry| {
            given.entry(entry.input).is_some_and(|winner| std::ptr::eq(winner, *entry))
        };
        // An element is also overridden by what its system's table says of all products.
        let inherited = given
            .parent
            .iter()
            .filter(|_| matches!(subject, Subject::Element(_)))
            .flat_map(|parent| &parent.tables);
        for entry in
            given.tables.iter().chain(inherited).flat_map(|table| &table.entries).filter(in_force)
        {
            let modelled =
                given.in_model(entry.input).map(|stated| stated.value).or_else(|| match subject {
                    Subject::Element(element) => measured(network, element, entry.input),
                    _ => of_whole(network, standards, subject, entry.input),
                });
            compared.extend(modelled.as_ref().map(|_| entry.span.start));
            if modelled.as_ref().is_some_and(|modelled| !agree(modelled, &entry.value)) {
                found
                    .entry(entry.span.start)
                    .or_insert(Override { entry, modelled, elements: Vec::new() })
                    .elements
                    .extend(element);
            }
        }
    }
    let entries = network.building.design.tables.iter().flat_map(|table| &table.entries);
    let settling = entries.filter(|entry| {
        SETTLING.contains(&entry.input.key) && !compared.contains(&entry.span.start)
    });
    found.extend(
        settling.map(|entry| {
            (entry.span.start, Override { entry, modelled: None, elements: Vec::new() })
        }),
    );
    found.into_values().collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_settling_keys_are_inputs() {
        assert!(
            super::SETTLING.iter().all(|key| crate::systems::REGISTRY
                .inputs
                .by_key(key)
                .next()
                .is_some())
        );
    }
}
