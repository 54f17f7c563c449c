//! What sprays at one time: an object's nozzles, a deluge valve's, or those of a declared group.

use super::inputs;
use crate::base::Unknown;
use crate::building::Object;
use crate::design::{Inputs, Names, Value};
use crate::model::ElementId;
use crate::network::{Discharge, Divider, JointId, Target};
use std::sync::Arc;

impl Divider<'_> {
    /// What its nozzles draw at the least pressure that they may have, in m³/s.
    fn least_flow(&self, discharge: &Discharge, served: &[Discharge]) -> Option<f64> {
        let tabled = |hazard: Arc<str>| self.system.standard.value("nozzle_pressure", &hazard);
        let hazards = served
            .iter()
            .filter(|own| own.valves.iter().all(|valve| discharge.valves.contains(valve)));
        let pressure = hazards.filter_map(|own| tabled(own.hazard().ok()?)).reduce(f64::min)? / 1e6;
        let k = |&nozzle: &JointId| {
            self.building.inputs[self.piping.graph[nozzle].element].number(&inputs::K_FACTOR).ok()
        };
        Some(discharge.flowing.iter().map(k).sum::<Option<f64>>()? * (10.0 * pressure).sqrt() / 6e4)
    }

    /// Where a standby is named, all the other fire pumps run. Where none is, as many as the flow
    /// calls for.
    fn start_pumps(&self, all: &mut [Discharge], number: usize) {
        let Divider { building, piping, system, .. } = *self;
        if system.pump_outlets.len() < 2 || system.inputs.text(&inputs::SOURCE).is_some() {
            return;
        }
        let pump = |joint: JointId| piping.graph[joint].element;
        let mut running = system.pump_outlets.clone();
        running.retain(|&joint| !building.is_reserve(pump(joint)));
        if running.len() == system.pump_outlets.len() {
            let mut wanted = self.least_flow(&all[number], all).unwrap_or(0.0);
            running.retain(|&joint| {
                let is_needed = wanted > 0.0;
                wanted -=
                    building.inputs[pump(joint)].number(&inputs::RATED_FLOW).unwrap_or(f64::MAX);
                is_needed
            });
        }
        if running.len() > system.roots.len() {
            let discharge = &mut all[number];
            discharge.state.sources = running;
            (discharge.tree, discharge.flowing) = self.water_flow(&discharge.state);
        }
    }

    fn groups(&self, out: &mut Vec<Discharge>) {
        let Divider { building, piping, system, .. } = *self;
        let Some(Value::Groups(groups)) =
            system.inputs.stated(&inputs::SIMULTANEOUS).map(|given| given.value)
        else {
            return;
        };
        let answers = |element: ElementId, name: &str| {
            Names::of(&building.model.elements[element]).answer_to(name)
        };
        let all_valves = self.valves_of(&system.nozzles);
        let valves_named = |name: &Arc<str>| {
            let objects = out.iter().filter(|other| matches!(&other.target, Target::Object(object) if answers(object.element, name)));
            let direct = all_valves
                .iter()
                .copied()
                .filter(|&valve| answers(piping.graph[valve].element, name));
            objects.flat_map(|other| other.valves.iter().copied()).chain(direct).collect::<Vec<_>>()
        };
        let mut found = Vec::new();
        for names in groups.iter() {
            let each: Vec<Vec<JointId>> = names.iter().map(valves_named).collect();
            let mut valves = each.concat();
            valves.sort_unstable();
            valves.dedup();
            let mut group =
                self.unnamed(names.join(" + ").into(), Target::Group, Vec::new(), valves);
            group.nozzles =
                group.flowing.iter().map(|&joint| piping.graph[joint].element).collect();
            if each.iter().any(Vec::is_empty) {
                group.traced = Err(Unknown::repair(
                    "simultaneous",
                    "a name in `simultaneous` is no object or deluge valve of this system",
                    "`simultaneous` 中有名称不是本系统的保护对象或雨淋阀",
                ));
            }
            found.push(group);
        }
        out.extend(found);
    }
}

pub fn divide(divider: &Divider, objects: Vec<(Object, Inputs)>) -> Vec<Discharge> {
    let Divider { building, piping, system, .. } = *divider;
    let mut out = Vec::new();
    let left = divider.objects(objects, &mut out);
    let valves = divider.valves_of(&left);
    if valves.len() <= 1 && !left.is_empty() {
        out.push(divider.unnamed(system.name.clone(), Target::Unknown, left, valves));
    } else {
        // Nozzles with no valve of their own flow with every valve; they are listed with the first.
        let behind = |nozzle: ElementId| {
            piping
                .joint_of(nozzle)
                .and_then(|joint| divider.valve_before(joint))
                .unwrap_or(valves[0])
        };
        for &valve in &valves {
            let nozzles = left.iter().copied().filter(|&nozzle| behind(nozzle) == valve).collect();
            let name = building.model.elements[piping.graph[valve].element].label();
            out.push(divider.unnamed(name, Target::Unknown, nozzles, vec![valve]));
        }
    }
    divider.groups(&mut out);
    (0..out.len()).for_each(|number| divider.start_pumps(&mut out, number));
    out
}
