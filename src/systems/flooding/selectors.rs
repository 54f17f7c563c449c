//! The selector valves and signal devices that serve one discharge alone.

use crate::base::Known;
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Facts, List, Subject};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use crate::network::{JointId, System};
use std::cell::OnceCell;

/// For each path of the system's tree, the one discharge that it feeds, if it feeds just one.
#[derive(Default)]
struct Feeds(OnceCell<Vec<Option<usize>>>);

impl Facts<'_> {
    fn feeds(&self, system: &System) -> &[Option<usize>] {
        self.kept::<Feeds>().0.get_or_init(|| {
            let mut feeds: Vec<(Option<usize>, bool)> =
                vec![(None, false); system.tree.paths.len()];
            for (number, discharge) in system.discharges.iter().enumerate() {
                for path in
                    discharge.tree.paths.iter().filter_map(|path| system.tree.path_to(path.to))
                {
                    feeds[path] = (Some(number).filter(|_| !feeds[path].1), true);
                }
            }
            feeds.into_iter().map(|(only, _)| only).collect()
        })
    }
}

impl<'a> DischargeFacts<'a> {
    fn feeds_it_alone(self, joint: JointId) -> bool {
        let system = self.case.system;
        let path = system.tree.path_to(joint);
        path.is_some_and(|path| self.facts.feeds(system)[path] == Some(self.number))
    }

    /// A selector valve, or another powered one, through which this discharge alone is fed.
    fn is_selector(self, joint: JointId) -> bool {
        let valve = &self.case.piping.graph[joint];
        matches!(valve.kind, Kind::SelectorValve | Kind::ControlValve)
            && crate::network::said_open(self.case.building, valve.element) != Some(true)
            && self.feeds_it_alone(joint)
    }

    /// Known if it has a selector, or else nothing in that place that might be one: an unrecognised
    /// part, or a valve whose name does not say how it is worked.
    fn selectors_known(self) -> Known<()> {
        let (building, graph) = (self.case.building, &self.case.piping.graph);
        let might_select = |&joint: &JointId| {
            let is_unsaid = || !building.is_named(graph[joint].element, Qualifier::ByHand);
            (graph[joint].kind == Kind::Unrecognised
                || graph[joint].kind == Kind::Valve && is_unsaid())
                && self.feeds_it_alone(joint)
        };
        match self.tree.paths.iter().map(|path| path.to).find(might_select) {
            Some(joint) if self.selectors().is_empty() => {
                Err(building.ask_kind(graph[joint].element))
            }
            _ => Ok(()),
        }
    }

    fn selectors(self) -> Vec<JointId> {
        let (tree, graph) = (&self.case.discharge.tree, &self.case.piping.graph);
        let shared = self.case.system.discharges.len() > 1;
        let mut found: Vec<JointId> = tree
            .paths
            .iter()
            .map(|path| path.to)
            .filter(|&joint| self.is_selector(joint))
            .collect();
        let any_named = found.iter().any(|&joint| graph[joint].kind == Kind::SelectorValve);
        found.retain(|&joint| graph[joint].kind == Kind::SelectorValve || shared && !any_named);
        found
    }

    fn unselected(self) -> List {
        let (tree, selectors) = (&self.case.discharge.tree, self.selectors());
        if let Err(why) = self.selectors_known() {
            return List::default().complete_if(Err(why));
        }
        let behind = tree.last(|joint| selectors.contains(&joint));
        let open = self
            .case
            .discharge
            .flowing
            .iter()
            .filter(|&&nozzle| tree.path_to(nozzle).is_none_or(|path| behind[path].is_none()));
        self.items(open.map(|&nozzle| self.case.piping.graph[nozzle].element))
            .complete_if(self.case.system.traced.clone())
    }

    /// Devices on the pipe that feeds this discharge alone, up to its first split: in line, on a
    /// stub, or touching it.
    fn signals(self) -> List {
        let (system, tree, graph) =
            (self.case.system, &self.case.discharge.tree, &self.case.piping.graph);
        let selectors = self.selectors();
        let behind = tree.last(|joint| selectors.contains(&joint));
        let own = |path: usize| match selectors.is_empty() {
            true => system
                .tree
                .path_to(tree.paths[path].to)
                .is_some_and(|whole| self.facts.feeds(system)[whole] == Some(self.number)),
            false => behind[path].is_some_and(|selector| selector != tree.paths[path].to),
        };
        let end = tree.splits().next().or(tree.paths.len().checked_sub(1));
        let main: Vec<usize> = end
            .into_iter()
            .flat_map(|end| tree.upstream(tree.paths[end].to))
            .filter(|&path| own(path))
            .collect();
        let mut found: Vec<ElementId> = main
            .iter()
            .flat_map(|&path| self.on_path(path, Kind::Signal))
            .map(|(id, _)| id)
            .collect();
        let joins_main = |joint: JointId| {
            let mut way = [joint]
                .into_iter()
                .chain(system.tree.upstream(joint).map(|path| system.tree.paths[path].from));
            way.find(|&joint| tree.reaches(joint)).is_some_and(|at| {
                selectors.contains(&at) || tree.path_to(at).is_some_and(|path| main.contains(&path))
            })
        };
        found.extend(
            self.facts
                .members(system, Kind::Signal)
                .filter_map(|id| self.case.piping.joint_of(id))
                .filter(|&joint| joins_main(joint))
                .map(|joint| graph[joint].element),
        );
        found.sort_unstable();
        found.dedup();
        let parts = system.elements.iter().copied().filter(|_| found.is_empty());
        let doubt = self.facts.none_might_be(parts, Kind::Signal);
        self.items(found)
            .complete_if(doubt)
            .complete_if(self.case.building.models(Kind::Signal, &system.inputs))
            .complete_if(self.traced())
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "selectors" Many(Class::Element), "Selector valves that feed it alone" "仅供给它的选择阀"
        => discharge
            .items(discharge.selectors().into_iter().map(|valve| facts.piping.graph[valve].element))
            .complete_if(discharge.case.system.traced.clone())
            .complete_if(discharge.selectors_known());
    "unselected_nozzles" Many(Class::Element),
        "Its nozzles that lie behind no such valve" "上游没有专用选择阀的喷头"
        => discharge.unselected();
    "signals" Many(Class::Element), "Signal devices on its own main" "其主管道上的信号反馈装置"
        => discharge.signals();
}
