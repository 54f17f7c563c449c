//! Operating states: which valves are open, which pumps run, and which pipe is wet.

use super::discharge::State;
use super::graph::{JointId, Piping};
use super::system::System;
use super::tree::Tree;
use super::valves::said_open;
use crate::building::Building;
use crate::model::Kind;
use rustc_hash::FxHashSet;

impl System {
    pub fn is_open(&self, state: &State, joint: JointId) -> bool {
        !self.releases.contains(&joint) || state.opened.contains(&joint)
    }

    /// All the piping that fills in a state.
    pub fn filled(&self, piping: &Piping, state: &State) -> Tree {
        Tree::grow(piping, &state.sources, |joint| self.is_open(state, joint))
    }

    /// The piping that stands full before a fire.
    pub fn wet(&self, piping: &Piping) -> Tree {
        self.filled(piping, &State { sources: self.roots.clone(), ..State::default() })
    }

    /// Every place where flow could enter, standby pumps included.
    pub fn feeds(&self) -> &[JointId] {
        if self.pump_outlets.is_empty() { &self.roots } else { &self.pump_outlets }
    }

    /// The valves that wait, shut, for a fire. A powered valve ahead of the one that holds the
    /// water back is the main's own isolating valve, and stands open unless said not to.
    pub(super) fn find_releases(&self, building: &Building, piping: &Piping) -> FxHashSet<JointId> {
        let (tree, graph) = (&self.tree, &piping.graph);
        let own_kind = if self.method.floods() { Kind::SelectorValve } else { Kind::DelugeValve };
        let of_kind = |kind: Kind| tree.joints().filter(move |&joint| graph[joint].kind == kind);
        let said = |joint: JointId| said_open(building, graph[joint].element);
        let mut releases: FxHashSet<JointId> = of_kind(own_kind)
            .filter(|&valve| own_kind == Kind::DelugeValve || said(valve) != Some(true))
            .collect();
        let powered: FxHashSet<JointId> = of_kind(Kind::ControlValve)
            .filter(|&joint| !piping.is_shut(joint) && said(joint) != Some(true))
            .collect();
        if powered.is_empty() || self.method.draws_on_main() {
            return releases;
        }
        let nozzles: Vec<JointId> =
            self.nozzles.iter().filter_map(|&nozzle| piping.joint_of(nozzle)).collect();
        let dry = Tree::grow(piping, &nozzles, |joint| {
            !releases.contains(&joint) && !powered.contains(&joint)
        });
        let mains = tree.towards(piping, nozzles, true);
        let behind = tree.last(|joint| graph[joint].kind == own_kind);
        releases.extend(powered.into_iter().filter(|&valve| {
            dry.reaches(valve)
                || !mains.reaches(valve)
                || said(valve) == Some(false)
                || tree.path_to(valve).is_some_and(|path| behind[path].is_some())
        }));
        releases
    }
}
