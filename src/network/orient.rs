//! Traces a system from its source, and finds where it leaks, loops or is shut off.

use super::defect::{Defect, DefectKind};
use super::graph::JointId;
use super::labels::Piece;
use super::pumps::fire_pumps;
use super::source::Finder;
use super::system::System;
use super::tree::Tree;
use super::valves::{LARGEST_COCK, is_stop_valve, said_open};
use crate::base::Unknown;
use crate::design::inputs;
use crate::model::{ElementId, Kind};
use std::collections::BTreeMap;

impl System {
    pub(super) fn orient(&mut self, finder: &Finder, pieces: &[&Piece]) {
        self.tree = Tree::whole(finder.piping, &self.roots);
        self.releases = self.find_releases(finder.building, finder.piping);
        let mut ends: Vec<JointId> = Vec::new();
        if self.method.draws_on_main() {
            match finder.outlet(pieces[0], &self.tree) {
                Some((outlet, all)) => (self.outlet, ends) = (Some(outlet), all),
                None => self.traced = Err(self.inputs.need(&inputs::OUTLET, None)),
            }
        }
        self.find_leaks(finder, &ends);
        self.find_shut_valves(finder);
        self.order_pumps(finder, pieces[0]);
    }

    /// The one that it is traced from, the other duty pumps, and then those that stand by.
    fn order_pumps(&mut self, finder: &Finder, piece: &Piece) {
        let graph = &finder.piping.graph;
        if self.roots.iter().any(|&root| graph[root].kind == Kind::Pump) {
            self.pump_outlets = finder.vessels(piece);
            self.pump_outlets.retain(|joint| !self.roots.contains(joint));
            self.pump_outlets
                .sort_by_key(|&joint| finder.building.is_reserve(graph[joint].element));
            self.pump_outlets.splice(0..0, self.roots.iter().copied());
            self.find_shut_suctions(finder, piece);
            self.find_unvalved_return(finder);
        }
    }

    fn find_shut_suctions(&mut self, finder: &Finder, piece: &Piece) {
        let (building, piping, graph) = (finder.building, finder.piping, &finder.piping.graph);
        let is_pump = |joint: &JointId| graph[*joint].kind == Kind::Pump;
        let open = Tree::grow(piping, &self.roots, |_| true);
        let outlets =
            piece.joints.iter().copied().filter(|joint| is_pump(joint) && open.reaches(*joint));
        let mut cut_off: BTreeMap<JointId, Vec<ElementId>> = BTreeMap::new();
        for outlet in fire_pumps(building, piping, outlets.collect()) {
            let Some(valve) = piping.shut_suction(building, outlet) else { continue };
            cut_off.entry(valve).or_default().push(graph[outlet].element);
            self.starved |= self.roots.contains(&outlet);
        }
        self.report_shut(finder, cut_off);
    }

    /// A line back to the pumps' own tank that only a check valve could close.
    fn find_unvalved_return(&mut self, finder: &Finder) {
        let (piping, graph, tree) = (finder.piping, &finder.piping.graph, &self.tree);
        let pumps =
            self.pump_outlets.iter().flat_map(|&outlet| piping.joints_of(graph[outlet].element));
        let inlets: Vec<JointId> =
            pumps.filter(|joint| !self.pump_outlets.contains(joint)).collect();
        let intakes = piping.intakes(finder.building, &inlets);
        let is_own_tank = |joint: &JointId| {
            !intakes.contains(joint)
                && intakes.iter().any(|&at| graph[at].element == graph[*joint].element)
        };
        let served = tree.totals(|joint| f64::from(finder.is_nozzle(joint)));
        let is_unvalved = |tank: JointId| {
            let line = tree.upstream(tank).take_while(|&path| served[path] == 0.0);
            let valves: Vec<Kind> = line
                .map(|path| graph[tree.paths[path].to].kind)
                .filter(|kind| kind.is_valve())
                .collect();
            !valves.is_empty() && valves.iter().all(|&kind| kind == Kind::CheckValve)
        };
        if tree.joints().filter(is_own_tank).any(is_unvalved) {
            self.traced = Err(Unknown::repair(
                "return_line",
                "only a check valve stands between the main and the pumps' tank; draw the line's stop valve",
                "供水干管与水池之间的回流管上只有止回阀；请画出其控制阀",
            ));
        }
    }

    fn report_shut(&mut self, finder: &Finder, cut_off: BTreeMap<JointId, Vec<ElementId>>) {
        for (valve, mut elements) in cut_off {
            let count = elements.len();
            elements.insert(0, finder.piping.graph[valve].element);
            self.defect(DefectKind::ShutValve, elements).amount = count as f64;
        }
    }

    /// Shut valves that keep flow from a nozzle or outlet, or that isolate a duty container.
    fn find_shut_valves(&mut self, finder: &Finder) {
        let (piping, graph) = (finder.piping, &finder.piping.graph);
        if !self.tree.joints().any(|joint| piping.is_shut(joint)) {
            return;
        }
        let open = Tree::grow(piping, &self.roots, |_| true);
        let mut cut_off: BTreeMap<JointId, Vec<ElementId>> = BTreeMap::new();
        for (path, valve) in self.tree.paths.iter().zip(self.tree.last(|at| piping.is_shut(at))) {
            let (Some(valve), end) = (valve, &graph[path.to]) else { continue };
            let is_duty = self.method.floods()
                && end.kind == Kind::Container
                && !finder.building.is_reserve(end.element)
                && piping.joints_of(end.element).all(|joint| !open.reaches(joint));
            if is_duty {
                self.vessels.retain(|&vessel| vessel != end.element);
            }
            if is_duty || finder.is_nozzle(path.to) || Some(path.to) == self.outlet {
                cut_off.entry(valve).or_default().push(end.element);
            }
        }
        self.report_shut(finder, cut_off);
    }

    /// A drain or test valve that is said to stand open. So is a stop valve that `may_spill`: on
    /// the wet main, one may only be where the model ends.
    fn is_left_open(&self, finder: &Finder, valve: JointId, may_spill: bool) -> bool {
        use Kind::*;
        let at = &finder.piping.graph[valve];
        (matches!(at.kind, DrainValve | BlowOff | Purge | TestValve)
            || may_spill && is_stop_valve(at.kind))
            && !finder.piping.is_shut(valve)
            && self.is_said_open(finder, valve)
    }

    fn is_said_open(&self, finder: &Finder, valve: JointId) -> bool {
        said_open(finder.building, finder.piping.graph[valve].element) == Some(true)
    }

    /// An unrecognised end may be, unless it is classed as a pipe accessory or stands in the store.
    fn might_be_nozzle(&self, finder: &Finder, end: JointId) -> bool {
        let (building, graph) = (finder.building, &finder.piping.graph);
        let room = |joint: JointId| building.room_at(graph[joint].point);
        let is_in_store = || {
            let store = self.roots.first().and_then(|&root| room(root));
            let is_flooded = |&id: &ElementId| finder.piping.joint_of(id).and_then(room) == store;
            store.is_some() && store == room(end) && !self.nozzles.iter().any(is_flooded)
        };
        graph[end].kind == Kind::Unrecognised
            && !building.model.elements[graph[end].element].is("IfcValve")
            && !is_in_store()
    }

    /// The open ends, loops and gaps on the way to the nozzles, or to a refill line's `ends`.
    fn find_leaks(&mut self, finder: &Finder, ends: &[JointId]) {
        let (piping, graph) = (finder.piping, &finder.piping.graph);
        let tree = &self.tree;
        // Whatever is behind one of its own deluge valves gets wet, whichever system the model puts
        // it in.
        let wet = tree.last(|joint| {
            self.method.is_pumped()
                && self.releases.contains(&joint)
                && !finder.family.foreign.contains(&graph[joint].element)
        });
        let served =
            tree.totals(|joint| f64::from(finder.is_nozzle(joint) || ends.contains(&joint)));
        // Water that a pump can send back to a tank is lost to the nozzles.
        let is_pumped = self.roots.iter().any(|&root| graph[root].kind == Kind::Pump);
        let is_tank = |joint: JointId| is_pumped && graph[joint].kind == Kind::Container;
        let tanks = tree.totals(|joint| f64::from(is_tank(joint)));
        let mut sealed: Vec<bool> = Vec::with_capacity(tree.paths.len());
        let (mut leaks, mut defects) = (Vec::new(), Vec::new());
        for (number, path) in tree.paths.iter().enumerate() {
            let (joint, before) = (&graph[path.to], graph[path.from].kind);
            let is_dry = self.method.floods() || wet[number].is_some();
            // A powered valve on a narrow line or a return to the tank is a solenoid or a test
            // valve, and opens for no discharge.
            let is_trim = before == Kind::ControlValve
                && self.method.is_pumped()
                && !self.is_said_open(finder, path.from)
                && (tanks[number] > 0.0
                    || piping
                        .nominal(finder.building, path.run)
                        .is_ok_and(|size| size <= LARGEST_COCK));
            let closed = piping.is_shut(path.from)
                || is_trim
                || before.is_valve()
                    && before != Kind::SelectorValve
                    && !before.starts_spray()
                    && !self.is_left_open(finder, path.from, is_dry || tanks[number] > 0.0);
            let foreign = !self.method.floods()
                && wet[number].is_none()
                && finder.family.foreign.contains(&piping.element_of(path.run));
            let dead = served[number] == 0.0
                && (path.parent.is_none() || closed || foreign || self.traced.is_err());
            sealed.push(dead || path.parent.is_some_and(|parent| sealed[parent as usize]));
            if wet[number].is_some() || served[number] > 0.0 {
                self.elements.extend(graph[path.run].pipe.into_iter().chain([joint.element]));
            }
            let may_spray =
                is_dry && path.children.is_empty() && self.might_be_nozzle(finder, path.to);
            let spills = path.children.is_empty()
                && (is_tank(path.to)
                    || piping.lines_at(path.to).count() == 1
                        && self.is_left_open(finder, path.to, is_dry));
            if (joint.open > 0 || spills) && !sealed[number] && !ends.contains(&path.to) {
                defects.push(Defect {
                    point: Some(joint.point),
                    ..Defect::new(DefectKind::OpenEnd, vec![joint.element])
                });
                leaks.push(path.to);
            } else if (graph[path.run].unsound || may_spray) && !sealed[number] {
                leaks.push(path.to);
            }
        }
        for &chord in tree.chords.iter().filter(|_| self.method.floods()) {
            defects.push(Defect::new(DefectKind::Loop, vec![piping.element_of(chord)]));
            leaks.extend(piping.ends(chord));
        }
        self.defects.extend(defects);
        self.leaks = leaks;
    }

    /// Whether it leaks behind a selector or deluge valve that feeds no nozzle: a whole zone or
    /// object may be missing.
    pub(super) fn has_lost_discharge(&self, finder: &Finder) -> bool {
        if self.leaks.is_empty()
            || self.defects.iter().any(|defect| defect.kind == DefectKind::Unconnected)
        {
            return false;
        }
        let (tree, graph) = (&self.tree, &finder.piping.graph);
        let valves = tree.last(|joint| {
            graph[joint].kind == Kind::SelectorValve || graph[joint].kind.starts_spray()
        });
        let served = tree.totals(|joint| f64::from(finder.is_nozzle(joint)));
        self.leaks
            .iter()
            .filter_map(|&leak| tree.path_to(valves[tree.path_to(leak)?]?))
            .any(|path| served[path] == 0.0)
    }
}
