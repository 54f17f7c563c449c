//! A system's containers and pumps, and what lies on the outlet and the suction of each.

use super::Facts;
use super::Ty::*;
use super::value::{Class, Item, List, Subject};
use crate::base::{Known, Unknown};
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use crate::network::{JointId, Service, System, Tree};

/// A gauge or relief device farther along the pipe than this is not the container's own.
const ON_VESSEL: f64 = 1.0;

/// A vessel's own pipe, up to where it meets another's.
pub struct Branch {
    /// With its side branches.
    tree: Tree,
    /// The part that flow passes through.
    line: Tree,
}

impl<'a> Facts<'a> {
    pub fn vessels(&self, system: &System, kind: Kind, wanted: impl Fn(ElementId) -> bool) -> List {
        let mut all = system.vessels.clone();
        all.retain(|&vessel| self.building.kinds[vessel] == kind);
        let modelled = if all.is_empty() && kind == Kind::Container {
            Err(kind.lacking())
        } else {
            system.traced.clone()
        };
        let found: List = all.into_iter().filter(|&vessel| wanted(vessel)).map(Item::new).collect();
        found.complete_if(modelled).complete_if(self.system_lacks_doubt(system, kind))
    }

    pub fn elements_in(&self, tree: &Tree) -> Vec<ElementId> {
        let graph = &self.piping.graph;
        let mut elements = Vec::new();
        for path in &tree.paths {
            elements.extend(graph[path.run].pipe);
            elements.extend((!graph[path.to].bare).then_some(graph[path.to].element));
        }
        elements
    }

    pub fn of_kind(&self, elements: &[ElementId], kind: Kind) -> List {
        let is_hose = |id: ElementId| {
            self.building.model.elements[id].predefined.as_deref() == Some("FLEXIBLESEGMENT")
                || self.building.is_named(id, Qualifier::Hose)
        };
        let serves = |&id: &ElementId| {
            self.building.kinds[id].serves_as(kind)
                || kind == Kind::Flexible && self.building.kinds[id] == Kind::Pipe && is_hose(id)
        };
        elements.iter().copied().filter(serves).map(Item::new).collect()
    }

    /// From one of a vessel's connections towards whatever `is_end` picks, as far as a fork that
    /// leads to another such vessel, or a valve that a fire opens.
    fn branch(&self, own: JointId, is_end: impl Fn(JointId) -> bool) -> Known<Branch> {
        let (system, graph) = (self.system()?, &self.piping.graph);
        let whole = Tree::whole(self.piping, &[own]);
        let ends = whole.totals(|joint| f64::from(is_end(joint)));
        let others = whole.totals(|joint| f64::from(graph[joint].kind == graph[own].kind));
        let forks = |joint: JointId| {
            let children = whole.path_to(joint).map_or(&[][..], |path| &whole.paths[path].children);
            let leads = |&&child: &&u32| others[child as usize] + ends[child as usize] > 0.0;
            children.iter().filter(leads).count() > 1
        };
        let is_open = |joint: JointId| !forks(joint) && !system.releases.contains(&joint);
        let tree = Tree::spread(self.piping, &[own], Service::Agent, is_open);
        let leads_on = |joint: &JointId| whole.path_to(*joint).is_some_and(|path| ends[path] > 0.0);
        let line = tree.towards(self.piping, tree.joints().filter(leads_on), false);
        Ok(Branch { tree, line })
    }

    fn outlet_branch(&self, item: &Item) -> Known<Branch> {
        let system = self.system()?;
        let pumping = self.piping.joints_of(item.id).find(|joint| system.feeds().contains(joint));
        let own = pumping.map_or_else(|| self.traced_joint(system, item.id), Ok)?;
        self.branch(own, |joint| self.piping.graph[joint].kind == Kind::Nozzle)
    }

    /// Where a pump draws its water in.
    pub fn suction(&self, pump: ElementId) -> Known<Vec<JointId>> {
        let feeds = self.system()?.feeds();
        let is_inlet = |joint: &JointId| {
            !feeds.contains(joint) && !self.piping.intakes(self.building, &[*joint]).is_empty()
        };
        let inlets: Vec<JointId> = self.piping.joints_of(pump).filter(is_inlet).collect();
        let none =
            || Unknown::repair("suction", "model the pumps' suction pipes", "请为水泵吸水管建模");
        Some(inlets).filter(|inlets| !inlets.is_empty()).ok_or_else(none)
    }

    fn suction_branch(&self, item: &Item) -> Known<Branch> {
        let inlets = self.suction(item.id)?;
        let intakes = self.piping.intakes(self.building, &inlets);
        self.branch(inlets[0], |joint| intakes.contains(&joint))
    }

    /// What is fitted to a container or its valve, ahead of anything that could part them.
    pub fn on_vessel(&self, container: ElementId) -> Vec<ElementId> {
        let (piping, graph) = (self.piping, &self.piping.graph);
        let own: Vec<JointId> = piping.joints_of(container).collect();
        let is_near = |joint: JointId| {
            own.iter().any(|&at| graph[at].point.distance(graph[joint].point) <= ON_VESSEL)
        };
        let ahead =
            Tree::grow(piping, &own, |joint| is_near(joint) && !graph[joint].kind.is_valve());
        let mut found = self.elements_in(&ahead);
        for valve in ahead.joints().filter(|&joint| graph[joint].kind == Kind::ContainerValve) {
            for (_, leg) in piping.lines_at(valve) {
                let stub = Tree::grow(piping, &[leg], |joint| joint != valve && is_near(joint));
                let is_side = |joint: JointId| {
                    joint == valve || is_near(joint) && graph[joint].kind != Kind::CheckValve
                };
                if stub.joints().all(is_side) {
                    found.push(graph[leg].element);
                    found.extend(self.elements_in(&stub));
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "on_vessel" @kind Many(Class::Element),
        "Elements of a kind on a container itself or on its valve" "容器本身或其容器阀上某一种类的构件"
        => facts.of_kind(&facts.on_vessel(item.id), kind);
    "on_outlet" @kind Many(Class::Element),
        "Elements of a kind on a container's or pump's own outlet, side branches included"
        "容器或水泵自身出口管（含其支管）上某一种类的构件"
        => facts.of_kind(&facts.elements_in(&facts.outlet_branch(item)?.tree), kind);
    "in_outlet" @kind Many(Class::Element),
        "Those of them that its flow passes through" "其中被其出流经过的构件"
        => facts.of_kind(&facts.elements_in(&facts.outlet_branch(item)?.line), kind);
    "on_suction" @kind Many(Class::Element),
        "Elements of a kind on a pump's own suction, side branches included"
        "水泵自身吸水管（含其支管）上某一种类的构件"
        => facts.of_kind(&facts.elements_in(&facts.suction_branch(item)?.tree), kind);
    "in_suction" @kind Many(Class::Element),
        "Those of them that its water passes through" "其中被其吸水经过的构件"
        => facts.of_kind(&facts.elements_in(&facts.suction_branch(item)?.line), kind);
}
