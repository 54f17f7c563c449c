//! Which of a system's pumps run for a discharge.

use super::inputs;
use crate::hydraulics::lengths::needs_own_length;
use crate::model::Kind;
use crate::network::{Discharge, Divider, JointId, Tree};
use std::sync::Arc;

/// A pump whose way resists this many times as much as another's is the weaker.
const CLEARLY_WEAKER: f64 = 1.1;
/// Only to rank the pumps: a valve counts as this many bores of pipe unless it states its length,
/// and a plate or a device of unknown loss as this many.
const VALVE_IN_BORES: f64 = 30.0;
const THROTTLE_IN_BORES: f64 = 1e4;

impl Divider<'_> {
    /// What its nozzles draw at the least pressure that they may have, in m³/s.
    fn least_flow(&self, discharge: &Discharge, all: &[Discharge]) -> Option<f64> {
        let tabled = |hazard: Arc<str>| self.system.standard.value("nozzle_pressure", &hazard);
        let served = all
            .iter()
            .filter(|own| own.valves.iter().all(|valve| discharge.valves.contains(valve)));
        let pressure = served.filter_map(|own| tabled(own.hazard().ok()?)).reduce(f64::min)? / 1e6;
        let k = |&nozzle: &JointId| {
            self.building.inputs[self.piping.graph[nozzle].element].number(&inputs::K_FACTOR).ok()
        };
        Some(discharge.flowing.iter().map(k).sum::<Option<f64>>()? * (10.0 * pressure).sqrt() / 6e4)
    }

    /// Where a standby is named, all the other fire pumps. Where none is, as many as the flow calls
    /// for.
    fn duty_pumps(&self, discharge: &Discharge, all: &[Discharge]) -> Vec<JointId> {
        let Divider { building, piping, system, .. } = *self;
        let pump = |joint: JointId| piping.graph[joint].element;
        let mut duty = system.pump_outlets.clone();
        duty.retain(|&joint| !building.is_reserve(pump(joint)));
        if duty.len() == system.pump_outlets.len() {
            let mut wanted = self.least_flow(discharge, all).unwrap_or(0.0);
            duty.retain(|&joint| {
                let is_needed = wanted > 0.0;
                wanted -=
                    building.inputs[pump(joint)].number(&inputs::RATED_FLOW).unwrap_or(f64::MAX);
                is_needed
            });
        }
        if duty.is_empty() { system.roots.clone() } else { duty }
    }

    /// Of the way from a pump to a joint: the lowest setting of a reducing valve on it, and a
    /// measure of its resistance.
    fn way_from(&self, pump: JointId, to: JointId) -> (f64, f64) {
        let Divider { building, piping, .. } = *self;
        let tree = Tree::grow(piping, &[pump], |joint| joint != to);
        let (mut setting, mut resistance) = (f64::MAX, 0.0);
        for path in tree.upstream(to).map(|path| &tree.paths[path]) {
            let (device, bore) =
                (&piping.graph[path.from], piping.bore(building, path.run).unwrap_or(1.0));
            let given = &building.inputs[device.element];
            let in_bores = match device.kind {
                kind if kind == Kind::OrificePlate || needs_own_length(kind) => THROTTLE_IN_BORES,
                kind if kind.is_inline() => VALVE_IN_BORES,
                _ => 0.0,
            };
            let extra =
                given.unwatched_number(&inputs::EQUIVALENT_LENGTH).unwrap_or(in_bores * bore);
            resistance += (piping.graph[path.run].length + extra) / bore.powi(5);
            if device.kind == Kind::ReducingValve {
                setting =
                    setting.min(given.unwatched_number(&inputs::OUTLET_PRESSURE).unwrap_or(0.0));
            }
        }
        (setting, resistance)
    }

    /// Any pump may have to do the duty, so one whose way is clearly worse takes a place among them.
    fn put_in_weakest(&self, running: &mut [JointId], to: JointId) {
        let ways: Vec<_> =
            self.system.pump_outlets.iter().map(|&pump| (pump, self.way_from(pump, to))).collect();
        let order = |a: &&(JointId, (f64, f64)), b: &&(JointId, (f64, f64))| {
            b.1.0.total_cmp(&a.1.0).then(a.1.1.total_cmp(&b.1.1))
        };
        let best = ways.iter().filter(|way| running.contains(&way.0)).min_by(order);
        let worst = ways.iter().filter(|way| !running.contains(&way.0)).max_by(order);
        if let (Some(&(best, own)), Some(&(worst, other))) = (best, worst)
            && (other.0 < own.0 || other.0 == own.0 && other.1 > CLEARLY_WEAKER * own.1)
        {
            running.iter_mut().filter(|pump| **pump == best).for_each(|pump| *pump = worst);
        }
    }

    pub(super) fn start_pumps(&self, all: &mut [Discharge], number: usize) {
        let system = self.system;
        if system.pump_outlets.len() < 2 || system.inputs.text(&inputs::SOURCE).is_some() {
            return;
        }
        let mut running = self.duty_pumps(&all[number], all);
        let discharge = &mut all[number];
        if let Some(&to) = discharge.valves.first().or(discharge.flowing.first()) {
            self.put_in_weakest(&mut running, to);
        }
        if running != discharge.state.sources {
            discharge.state.sources = running;
            (discharge.tree, discharge.flowing) = self.water_flow(&discharge.state);
        }
    }
}
