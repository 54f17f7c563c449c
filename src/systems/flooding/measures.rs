//! The inputs of a gas or powder system that the model, or its other inputs, can contradict.

use super::{figures, inputs};
use crate::base::Phrase;
use crate::building::Seat;
use crate::design::{self, Input, Value, witness};
use crate::facts::{DischargeFacts, Facts, Fit, Holder, Measures, Observation, gross_capacity};
use crate::model::{ElementId, Kind};
use crate::network::{Network, System};
use std::cell::LazyCell;

pub static MEASURES: Measures = Measures { of_system, of_element, ..Measures::NONE };

fn of_system(facts: &Facts) -> Vec<Observation> {
    let Some(number) = facts.system_number().filter(|_| facts.is_of(|method| method.floods()))
    else {
        return Vec::new();
    };
    let mut found = store(facts.network, number);
    found.extend(most_stored(facts.network, number));
    found.extend(built_on_site(facts.network, number));
    found.extend(on_containers(facts.network, number));
    found.extend(super::companions::doubtful_selectors(facts));
    for discharge in facts.each_discharge() {
        found.extend([volume(discharge), time(discharge)].into_iter().flatten());
        found.extend(vents(discharge));
    }
    found
}

/// That of liquid HFC-227ea, in kg/m³. Powder lies looser.
const DENSEST_AGENT: f64 = 1407.0;
/// A factory-made unit has no more containers than this.
const IN_ONE_UNIT: usize = 2;

/// No store holds more than would fill the containers drawn.
fn most_stored(network: &Network, number: usize) -> Option<Observation> {
    let (system, input) = (&network.systems[number], &inputs::STORED_AGENT);
    // One container's volume tells whether an element stands for a bank, and the count is then checked.
    let is_sized = |&vessel: &ElementId| {
        network.building.inputs[vessel].unwatched(&inputs::CONTAINER_VOLUME).is_some()
    };
    if bank_size(system, Kind::Container).is_some() && system.vessels.iter().all(is_sized) {
        return None;
    }
    let namesakes = network.systems.iter().filter(|other| other.name == system.name);
    let (mut most, stated) = (0.0, system.inputs.unwatched_number(input)?);
    for &vessel in namesakes.flat_map(|other| &other.vessels) {
        most += gross_capacity(network, vessel).filter(|_| most < stated)? * DENSEST_AGENT;
    }
    let how = Phrase("what would fill the containers modelled", "模型中容器装满时的质量");
    let seen = Observation::number(Holder::System(number), input, most, how);
    (most > 0.0).then(|| seen.fitting(Fit::AtMost))
}

/// Makers' families carry figures that belong to the system or its zones.
fn on_containers(network: &Network, number: usize) -> Vec<Observation> {
    let (system, how) =
        (&network.systems[number], Phrase("its containers' property", "其储存容器的属性"));
    let zones = (0..system.discharges.len())
        .map(|own| (Holder::Discharge(number, own), &inputs::DISCHARGE_TIME));
    let seen = |(holder, input): (Holder, &'static Input)| {
        let said = system
            .vessels
            .iter()
            .flat_map(|&id| network.building.inputs[id].numbers_under(&[input.key], input));
        Some(Observation::number(holder, input, said.reduce(f64::max)?, how).fitting(Fit::AtLeast))
    };
    zones
        .chain([(Holder::System(number), &design::inputs::MAX_WORKING_PRESSURE)])
        .filter_map(seen)
        .collect()
}

/// A bank of containers on a manifold is no factory-made unit.
fn built_on_site(network: &Network, number: usize) -> Option<Observation> {
    let (system, input) = (&network.systems[number], &design::inputs::PREFABRICATED);
    let is_bank = !system.is_unit() && system.vessels.len() > IN_ONE_UNIT;
    system.inputs.unwatched(input).filter(|_| is_bank && system.is_prefabricated())?;
    let how = Phrase("its bank of containers", "其成组的储存容器");
    Some(Observation::new(Holder::System(number), input, Value::Flag(false), how))
}

/// No container holds more than its body.
fn of_element(network: &Network, element: ElementId) -> Vec<Observation> {
    let given = &network.building.inputs[element];
    if network.building.kinds[element] != Kind::Container {
        return Vec::new();
    }
    let bounds = [
        (&inputs::CONTAINER_VOLUME, 1.0, Phrase("the whole of its body", "其几何体的总体积")),
        (
            &inputs::AGENT_MASS,
            DENSEST_AGENT,
            Phrase("what would fill its body", "其几何体装满时的质量"),
        ),
    ];
    let body = LazyCell::new(|| gross_capacity(network, element));
    let seen = |(input, per_volume, how): (&'static Input, f64, Phrase)| {
        let most = given.unwatched(input).and_then(|_| *body)? * per_volume;
        Some(Observation::number(Holder::Element(element), input, most, how).fitting(Fit::AtMost))
    };
    bounds.into_iter().filter_map(seen).collect()
}

/// No vent passes more than its face, or than the hole that it is in.
fn vents(zone: DischargeFacts) -> Vec<Observation> {
    let (building, input) = (zone.case.building, &inputs::RELIEF_AREA);
    let Ok(enclosure) = zone.facts.enclosure(zone.case.discharge.rooms()) else {
        return Vec::new();
    };
    let mut seats = building.seats(&enclosure, Kind::Vent);
    seats.retain(|seat| building.inputs[seat.element].unwatched(input).is_some());
    let how = Phrase("its face within its hole", "其位于洞口内的正面面积");
    let seen =
        |seat: &Seat| Observation::number(Holder::Element(seat.element), input, seat.area, how);
    seats.into_iter().map(|seat| seen(seat).fitting(Fit::AtMost)).collect()
}

fn volume(zone: DischargeFacts) -> Option<Observation> {
    let declared = zone.inputs.unwatched_number(&inputs::DECLARED_VOLUME)?;
    let sheet = witness::without(&inputs::DECLARED_VOLUME, || zone.case.calculate());
    let measured = sheet.figure(&figures::GROSS_VOLUME).ok()?;
    let how = Phrase("its rooms", "其房间");
    let seen = Observation::number(zone.holder(), &inputs::DECLARED_VOLUME, measured, how);
    Some(Observation { in_force: measured > declared, ..seen })
}

/// Nozzles' own flows are absolute, so they fix how long the design quantity takes.
fn time(discharge: DischargeFacts) -> Option<Observation> {
    let given = &discharge.case.building.inputs;
    let flows =
        discharge.nozzles.iter().map(|&id| given[id].unwatched_number(&inputs::NOZZLE_FLOW));
    let total = flows.sum::<Option<f64>>().filter(|total| *total > 0.0)?;
    let stated = discharge.inputs.unwatched_number(&inputs::DISCHARGE_TIME)?;
    let main = discharge.sheet().figure(&figures::MAIN_FLOW).ok()?;
    let how = Phrase("the design quantity over the nozzles' flows", "设计用量除以各喷头流量之和");
    let time = stated * main / total;
    Some(Observation::number(discharge.holder(), &inputs::DISCHARGE_TIME, time, how))
}

/// Stated counts and masses against the containers and cylinders modelled.
fn store(network: &Network, number: usize) -> Vec<Observation> {
    let (building, system) = (&network.building, &network.systems[number]);
    let of_kind = |system: &System, kind: Kind, reserve: bool| -> Vec<ElementId> {
        let all = if kind == Kind::Container { &system.vessels } else { &system.elements };
        let wanted =
            |&id: &ElementId| building.kinds[id] == kind && building.is_reserve(id) == reserve;
        all.iter().copied().filter(wanted).collect()
    };
    let count = |all: &[ElementId]| Some(all.len() as f64);
    let mass = |all: &[ElementId]| {
        all.iter().map(|&id| building.inputs[id].unwatched_number(&inputs::AGENT_MASS)).sum()
    };
    let (counted, summed) = (
        Phrase("those modelled", "模型中的数量"),
        Phrase("the containers' own fills", "各容器充装量之和"),
    );
    type Total<'a> = &'a dyn Fn(&[ElementId]) -> Option<f64>;
    let totals: [(&Input, Kind, bool, Total, Phrase); 4] = [
        (&inputs::CONTAINER_COUNT, Kind::Container, false, &count, counted),
        (&inputs::CYLINDER_COUNT, Kind::Cylinder, false, &count, counted),
        (&inputs::STORED_AGENT, Kind::Container, false, &mass, summed),
        (&inputs::RESERVE_AGENT, Kind::Container, true, &mass, summed),
    ];
    let mut found = Vec::new();
    for (input, kind, reserve, total, how) in totals {
        let Some(stated) = system.inputs.unwatched_number(input) else { continue };
        if system.is_unit() && system.namesakes.networks > 0 {
            continue;
        }
        let own = of_kind(system, kind, reserve);
        let Some(mut modelled) = total(&own).filter(|_| !own.is_empty()) else { continue };
        if let ([bank], Some(size)) = (&own[..], bank_size(system, kind))
            && modelled != stated
            && is_bank(network, *bank, kind, size)
        {
            modelled *= size;
        }
        // One figure for several stores of one name may be their total.
        let namesakes = || network.systems.iter().filter(|other| other.name == system.name);
        let all =
            || namesakes().map(|other| total(&of_kind(other, kind, reserve))).sum::<Option<f64>>();
        if modelled != stated && all().is_none_or(|all: f64| (all - stated).abs() > 1e-6 * stated) {
            found.push(Observation::number(Holder::System(number), input, modelled, how));
        }
    }
    found
}

fn bank_size(system: &System, kind: Kind) -> Option<f64> {
    let count =
        if kind == Kind::Container { &inputs::CONTAINER_COUNT } else { &inputs::CYLINDER_COUNT };
    system.inputs.unwatched_number(count).filter(|count| *count > 1.0)
}

/// One element may stand for a whole bank, unless it is plainly too small to hold one.
fn is_bank(network: &Network, element: ElementId, kind: Kind, size: f64) -> bool {
    let each =
        if kind == Kind::Container { &inputs::CONTAINER_VOLUME } else { &inputs::CYLINDER_VOLUME };
    let each = network.building.inputs[element].unwatched_number(each);
    each.zip(gross_capacity(network, element)).is_none_or(|(each, body)| body >= size * each)
}
