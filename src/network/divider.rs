//! Makes a system's discharges, given the nozzles and valves of each. Its kind of system chooses
//! those.

use super::defect::untraced;
use super::discharge::{Discharge, Target};
use super::graph::{JointId, Piping};
use super::system::System;
use super::tree::Tree;
use crate::building::Building;
use crate::design::{Inputs, Scope};
use crate::model::{ElementId, Kind};
use crate::standard::Supply;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub struct Divider<'a> {
    pub building: &'a Building,
    pub piping: &'a Piping,
    pub system: &'a System,
    /// For each path of the system's tree, the selector or deluge valve that it lies behind.
    valves: Vec<Option<JointId>>,
}

impl<'a> Divider<'a> {
    pub fn new(building: &'a Building, piping: &'a Piping, system: &'a System) -> Self {
        let selects = |joint: JointId| match system.method.supply {
            Supply::Pumps => piping.graph[joint].kind.starts_spray(),
            Supply::Store | Supply::StreetMain => piping.graph[joint].kind == Kind::SelectorValve,
        };
        Divider { building, piping, system, valves: system.tree.last(selects) }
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
        // Valves in series ahead of an open one are open too.
        let mut open: FxHashSet<JointId> = valves.iter().copied().collect();
        for &valve in &valves {
            open.extend(system.tree.upstream(valve).filter_map(|path| self.valves[path]));
        }
        let (tree, flowing) = if system.method.is_pumped() {
            let wet = Tree::grow(piping, &system.roots, |joint| {
                !piping.graph[joint].kind.starts_spray() || open.contains(&joint)
            });
            let is_own = |&joint: &JointId| {
                piping.graph[joint].kind == Kind::Nozzle
                    && system.elements.binary_search(&piping.graph[joint].element).is_ok()
            };
            let flowing: Vec<JointId> =
                wet.paths.iter().map(|path| path.to).filter(is_own).collect();
            (wet.towards(piping, flowing.iter().copied(), true), flowing)
        } else {
            let flowing: Vec<JointId> = own
                .iter()
                .copied()
                .chain(system.outlet)
                .filter(|&joint| system.tree.reaches(joint))
                .collect();
            (system.tree.towards(piping, flowing.iter().copied(), false), flowing)
        };
        let leaks = system
            .leaks
            .iter()
            .any(|&leak| self.valve_before(leak).is_none_or(|valve| open.contains(&valve)));
        let cut_off = own.iter().any(|&joint| !system.tree.reaches(joint));
        let traced =
            system.traced.clone().and(if leaks || cut_off { Err(untraced()) } else { Ok(()) });
        let inputs = Arc::new(given.under(&system.inputs));
        Discharge {
            name,
            target,
            inputs,
            nozzles,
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
