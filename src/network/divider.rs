//! Makes a system's discharges, given the nozzles and valves of each. Its kind of system chooses
//! those.

use super::defect::untraced;
use super::discharge::{Discharge, State, Target};
use super::graph::{JointId, Piping};
use super::system::System;
use super::tree::Tree;
use crate::building::Building;
use crate::design::{Inputs, Scope};
use crate::model::{ElementId, Kind};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub struct Divider<'a> {
    pub building: &'a Building,
    pub piping: &'a Piping,
    pub system: &'a System,
    /// For each path of the system's tree, the selector or deluge valve that it lies behind.
    valves: Vec<Option<JointId>>,
    /// And the shut valve.
    shut: Vec<Option<JointId>>,
}

impl<'a> Divider<'a> {
    pub fn new(building: &'a Building, piping: &'a Piping, system: &'a System) -> Self {
        let valves = system.tree.last(|joint| system.releases.contains(&joint));
        Divider {
            building,
            piping,
            system,
            valves,
            shut: system.tree.last(|at| piping.is_shut(at)),
        }
    }

    fn is_shut_off(&self, joint: JointId) -> bool {
        self.system.starved
            || self.system.tree.path_to(joint).is_some_and(|path| self.shut[path].is_some())
    }

    /// The state with some valves open, and those in series ahead of them.
    fn state(&self, valves: &[JointId]) -> State {
        let mut opened: FxHashSet<JointId> = valves.iter().copied().collect();
        for &valve in valves {
            let ahead =
                self.system.tree.upstream(valve).map(|path| self.system.tree.paths[path].from);
            opened.extend(ahead.filter(|joint| self.system.releases.contains(joint)));
        }
        State { sources: self.system.roots.clone(), opened }
    }

    /// The runs that carry water in a state, and the nozzles that it reaches.
    pub fn water_flow(&self, state: &State) -> (Tree, Vec<JointId>) {
        let Divider { piping, system, .. } = *self;
        let filled = system.filled(piping, state);
        let is_own = |&joint: &JointId| {
            piping.graph[joint].kind == Kind::Nozzle
                && system.elements.binary_search(&piping.graph[joint].element).is_ok()
        };
        let flowing: Vec<JointId> =
            filled.paths.iter().map(|path| path.to).filter(is_own).collect();
        (filled.towards(piping, flowing.iter().copied(), true), flowing)
    }

    pub fn valve_before(&self, joint: JointId) -> Option<JointId> {
        self.valves[self.system.tree.path_to(joint)?]
    }

    pub fn valves_of(&self, nozzles: &[ElementId]) -> Vec<JointId> {
        let mut valves: Vec<JointId> = nozzles
            .iter()
            .filter_map(|&nozzle| self.valve_before(self.piping.joint_of(nozzle)?))
            .collect();
        valves.sort_unstable();
        valves.dedup();
        valves
    }

    pub fn discharge(
        &self,
        name: Arc<str>,
        target: Target,
        given: Inputs,
        nozzles: Vec<ElementId>,
        valves: Vec<JointId>,
    ) -> Discharge {
        let Divider { piping, system, .. } = *self;
        let own: Vec<JointId> =
            nozzles.iter().filter_map(|&nozzle| piping.joint_of(nozzle)).collect();
        let state = self.state(&valves);
        let (shut_off, ends): (Vec<JointId>, Vec<JointId>) =
            own.iter().copied().chain(system.outlet).partition(|&joint| self.is_shut_off(joint));
        let (tree, flowing) = if system.method.is_pumped() {
            self.water_flow(&state)
        } else {
            let flowing: Vec<JointId> =
                ends.into_iter().filter(|&joint| system.tree.reaches(joint)).collect();
            (system.tree.towards(piping, flowing.iter().copied(), false), flowing)
        };
        let leaks = system
            .leaks
            .iter()
            .any(|&leak| self.valve_before(leak).is_none_or(|valve| state.opened.contains(&valve)));
        let cut_off = !shut_off.is_empty() || own.iter().any(|&joint| !system.tree.reaches(joint));
        let traced =
            system.traced.clone().and(if leaks || cut_off { Err(untraced()) } else { Ok(()) });
        let inputs = Arc::new(given.under(&system.inputs));
        Discharge {
            name,
            target,
            inputs,
            outlets: if system.is_unit() { system.unit_outlets.clone() } else { nozzles.clone() },
            nozzles,
            shut_off,
            state,
            companions: Vec::new(),
            flowing,
            valves,
            tree,
            traced,
            share: 1.0,
            partners: Vec::new(),
        }
    }

    pub fn unnamed(
        &self,
        name: Arc<str>,
        target: Target,
        nozzles: Vec<ElementId>,
        valves: Vec<JointId>,
    ) -> Discharge {
        let mut discharge = self.discharge(
            name.clone(),
            target,
            Inputs::new(Scope::Object, name, Default::default(), Default::default()),
            nozzles,
            valves,
        );
        discharge.inputs = self.system.inputs.clone();
        discharge
    }
}
