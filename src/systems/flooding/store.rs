//! What the containers hold, and how much of it a discharge releases.

use super::figures::*;
use super::inputs;
use crate::base::known::sum;
use crate::base::{Known, Phrase, Unknown};
use crate::design::Inputs;
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::ElementId;

impl<'a> DesignCase<'a> {
    pub fn duty_containers(self) -> impl Iterator<Item = ElementId> + 'a {
        self.system.vessels.iter().copied().filter(|&vessel| !self.building.is_reserve(vessel))
    }

    /// It is a unit, and what the design says of its system's store is said of a network.
    fn is_beside_network(self) -> bool {
        self.system.is_unit() && self.system.namesakes.networks > 0
    }

    /// Its part of a quantity that is stated once for all the stores of its name: for all such
    /// units, or for the networks that flood its zone.
    fn part_of_total(self) -> f64 {
        let DesignCase { system, discharge, systems, .. } = self;
        if system.is_unit() {
            return 1.0 / system.namesakes.units as f64;
        }
        let partners = discharge.partners.iter().map(|&(other, zone)| (&systems[other], zone));
        let namesakes = partners.filter(|(other, _)| other.name == system.name && !other.is_unit());
        let theirs: f64 = namesakes.map(|(other, zone)| other.discharges[zone].share).sum();
        discharge.share / (discharge.share + theirs)
    }

    /// Where a container's inputs are found: on the first one modelled, or else on the system.
    pub fn container(self) -> &'a Inputs {
        self.duty_containers()
            .next()
            .map_or(&self.system.inputs, |container| &self.building.inputs[container])
    }
}

pub struct Store {
    /// In all the duty containers.
    pub stored: Known<f64>,
    pub count: Known<f64>,
    /// The containers that open for this discharge, and the agent in them.
    pub opened: Known<f64>,
    pub released: Known<f64>,
    /// Of one container, in m³.
    pub capacity: Known<f64>,
}

/// One count for several stores of one name is their total, where that is what the model has.
fn container_count(case: DesignCase, sheet: &mut Sheet) -> Known<f64> {
    let DesignCase { system, systems, .. } = case;
    let modelled = case.duty_containers().count();
    if case.is_beside_network() {
        return Ok(modelled as f64);
    }
    let count = sheet.count(&system.inputs, &inputs::CONTAINER_COUNT, modelled)?;
    let namesakes = systems.iter().filter(|other| other.name == system.name);
    let in_all = namesakes.flat_map(|system| DesignCase { system, ..case }.duty_containers());
    let is_total = modelled > 0 && count != modelled as f64 && count == in_all.count() as f64;
    Ok(if is_total { modelled as f64 } else { count })
}

/// The agent in all the duty containers.
fn stored(case: DesignCase, sheet: &mut Sheet, count: &Known<f64>) -> Known<f64> {
    let (given, modelled) = (&case.system.inputs, case.duty_containers().count());
    let is_stated = given.stated(&inputs::STORED_AGENT).is_some();
    let fill =
        |container: ElementId| sheet.given(&case.building.inputs[container], &inputs::AGENT_MASS);
    let fills = sum(case.duty_containers().map(fill).collect::<Vec<_>>());
    match fills {
        // Units of one name need not be alike, so a total says less than their own fills.
        fills if case.is_beside_network() => fills,
        Ok(fills)
            if modelled > 0
                && (!is_stated
                    || case.system.namesakes.units > 1
                        && given.imposed(&inputs::STORED_AGENT).is_none()) =>
        {
            // One element may stand for a whole bank, with the fill of one container.
            count.clone().map(|count| fills * count / modelled as f64)
        }
        _ => Ok(sheet.given(given, &inputs::STORED_AGENT)? * case.part_of_total()),
    }
}

pub fn store(case: DesignCase, sheet: &mut Sheet) -> Store {
    let DesignCase { system, discharge, .. } = case;
    let count = container_count(case, sheet);
    let stored = stored(case, sheet, &count);
    let stated = discharge.inputs.stated(&inputs::RELEASED_CONTAINERS).is_some();
    let is_chosen = system.discharges.len() > 1 + discharge.companions.len();
    let opened = match stated || is_chosen && count != Ok(1.0) {
        true => sheet.given(&discharge.inputs, &inputs::RELEASED_CONTAINERS),
        false => count.clone(),
    };
    let portion = case.portion();
    if portion < 1.0 {
        sheet.assume(
            "No selector valve parts it from other zones or objects, so it has only its share of the store.",
            "与其他防护区或保护对象之间没有选择阀，故仅计入其分得的储存量。",
        );
    }
    let opened = opened.and_then(|opened| {
        if count.as_ref().is_ok_and(|count| opened > *count) {
            Err(Unknown::impossible())
        } else {
            Ok(opened * portion)
        }
    });
    let released = match system.discharges.len() == 1 && !stated {
        true => sheet.found(
            &RELEASED_AGENT,
            "",
            Phrase("the whole store", "全部主用储存量"),
            stored.clone(),
        ),
        false => sheet.step(
            &RELEASED_AGENT,
            "",
            "{M_s} * {opened} / {n}",
            [&stored, &opened, &count],
            |[stored, opened, count]| stored * opened / count,
        ),
    };
    let method = if stated {
        Phrase("in the containers that open for it", "为其开启的容器内的储存量")
    } else {
        Phrase("the whole store", "全部主用储存量")
    };
    _ = sheet.found(
        &AVAILABLE_AGENT,
        "",
        method,
        if stated { released.clone() } else { stored.clone().map(|stored| stored * portion) },
    );
    let capacity =
        sheet.given(case.container(), &inputs::CONTAINER_VOLUME).map(|litres| litres / 1e3);
    Store { stored, count, opened, released, capacity }
}

/// What is left in the containers that open, where the design states what is left in all.
pub fn residue_of_opened(case: DesignCase, sheet: &mut Sheet, store: &Store) -> Known<f64> {
    let mut whole = sheet.given(&case.system.inputs, &inputs::CONTAINER_RESIDUE)?;
    if case.is_beside_network() {
        // Each of its containers is taken to keep as much as one of the network's.
        let stores =
            case.systems.iter().filter(|other| other.name == case.system.name && !other.is_unit());
        let containers = stores.flat_map(|system| DesignCase { system, ..case }.duty_containers());
        whole /= containers.count().max(1) as f64;
    } else {
        whole *= case.part_of_total();
    }
    Ok(match (&store.opened, &store.count) {
        (Ok(opened), Ok(count)) => whole * opened / count,
        _ => whole,
    })
}
