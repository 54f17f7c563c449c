//! What the containers hold, and how much of it a discharge releases.

use super::figures::*;
use super::inputs;
use crate::base::{Known, Phrase, Unknown};
use crate::design::Inputs;
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::ElementId;

impl<'a> DesignCase<'a> {
    pub fn duty_containers(self) -> impl Iterator<Item = ElementId> + 'a {
        self.system.vessels.iter().copied().filter(|&vessel| !self.building.is_reserve(vessel))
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
    let count = sheet.count(&system.inputs, &inputs::CONTAINER_COUNT, modelled)?;
    let namesakes = systems.iter().filter(|other| other.name == system.name);
    let in_all = namesakes.flat_map(|system| DesignCase { system, ..case }.duty_containers());
    let is_total = modelled > 0 && count != modelled as f64 && count == in_all.count() as f64;
    Ok(if is_total { modelled as f64 } else { count })
}

pub fn store(case: DesignCase, sheet: &mut Sheet) -> Store {
    let DesignCase { building, system, discharge, .. } = case;
    let (modelled, count) = (case.duty_containers().count(), container_count(case, sheet));
    let masses: Option<Vec<f64>> = case
        .duty_containers()
        .map(|container| sheet.optional(&building.inputs[container], &inputs::AGENT_MASS))
        .collect();
    let stored = match masses.filter(|masses| {
        !masses.is_empty() && system.inputs.stated(&inputs::STORED_AGENT).is_none()
    }) {
        // One element may stand for a whole bank, with the fill of one container.
        Some(masses) => {
            count.clone().map(|count| masses.iter().sum::<f64>() * count / modelled as f64)
        }
        None => sheet.given(&system.inputs, &inputs::STORED_AGENT).map(|stated| {
            // One figure for several stores of one name that flood one zone is their total.
            let namesakes = discharge
                .partners
                .iter()
                .map(|&(other, zone)| (&case.systems[other], zone))
                .filter(|(other, _)| other.name == system.name);
            stated * discharge.share
                / (discharge.share
                    + namesakes.map(|(other, zone)| other.discharges[zone].share).sum::<f64>())
        }),
    };

    let stated = discharge.inputs.stated(&inputs::RELEASED_CONTAINERS).is_some();
    let opened = match stated || system.discharges.len() > 1 && count != Ok(1.0) {
        true => sheet.given(&discharge.inputs, &inputs::RELEASED_CONTAINERS),
        false => count.clone(),
    };
    let opened = opened.and_then(|opened| {
        if count.as_ref().is_ok_and(|count| opened > *count) {
            Err(Unknown::impossible())
        } else {
            Ok(opened)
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
        if stated { released.clone() } else { stored.clone() },
    );
    let capacity =
        sheet.given(case.container(), &inputs::CONTAINER_VOLUME).map(|litres| litres / 1e3);
    Store { stored, count, opened, released, capacity }
}

/// What is left in the containers that open, where the design states what is left in all.
pub fn residue_of_opened(case: DesignCase, sheet: &mut Sheet, store: &Store) -> Known<f64> {
    let whole = sheet.given(&case.system.inputs, &inputs::CONTAINER_RESIDUE)?;
    Ok(match (&store.opened, &store.count) {
        (Ok(opened), Ok(count)) => whole * opened / count,
        _ => whole,
    })
}
