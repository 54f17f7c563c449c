//! A system's containers and pumps, and what lies on the outlet of each.

use super::Facts;
use super::Ty::*;
use super::value::{Class, Item, List, Subject};
use crate::base::Known;
use crate::model::{ElementId, Kind};
use crate::network::{JointId, System, Tree};

impl<'a> Facts<'a> {
    pub fn vessels(&self, system: &System, kind: Kind, wanted: impl Fn(ElementId) -> bool) -> List {
        let all: Vec<ElementId> = system
            .vessels
            .iter()
            .copied()
            .filter(|&vessel| self.building.kinds[vessel] == kind)
            .collect();
        let modelled = if all.is_empty() && kind == Kind::Container {
            Err(kind.lacking())
        } else {
            system.traced.clone()
        };
        all.into_iter()
            .filter(|&vessel| wanted(vessel))
            .map(Item::new)
            .collect::<List>()
            .complete_if(modelled)
    }

    pub fn elements_in(&self, tree: &Tree) -> Vec<ElementId> {
        let graph = &self.piping.graph;
        tree.paths
            .iter()
            .flat_map(|path| {
                graph[path.run]
                    .pipe
                    .into_iter()
                    .chain((!graph[path.to].bare).then_some(graph[path.to].element))
            })
            .collect()
    }

    pub fn of_kind(&self, elements: &[ElementId], kind: Kind) -> List {
        let is_hose = |id: ElementId| {
            self.building.model.elements[id].predefined.as_deref() == Some("FLEXIBLESEGMENT")
                || self.building.is_called(id, Kind::Flexible.words())
        };
        let serves = |&id: &ElementId| {
            self.building.kinds[id].serves_as(kind)
                || kind == Kind::Flexible && self.building.kinds[id] == Kind::Pipe && is_hose(id)
        };
        elements.iter().copied().filter(serves).map(Item::new).collect()
    }

    /// What lies on a vessel's own outlet, up to where it meets another's, a selector valve or a
    /// deluge valve.
    fn outlet_branch(&self, item: &Item) -> Known<Vec<ElementId>> {
        let (system, graph) = (self.system()?, &self.piping.graph);
        let own = self.traced_joint(system, item.id)?;
        let whole = Tree::grow(self.piping, &[own], |_| true);
        let others = whole.totals(|joint| f64::from(graph[joint].kind == graph[own].kind));
        let nozzles = whole.totals(|joint| f64::from(graph[joint].kind == Kind::Nozzle));
        let open = |joint: JointId| {
            let leads = |&&child: &&u32| others[child as usize] + nozzles[child as usize] > 0.0;
            let forks = whole
                .path_to(joint)
                .is_some_and(|path| whole.paths[path].children.iter().filter(leads).count() > 1);
            !forks && graph[joint].kind != Kind::SelectorValve && !graph[joint].kind.starts_spray()
        };
        Ok(self.elements_in(&Tree::grow(self.piping, &[own], open)))
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "on_outlet" @kind Many(Class::Element),
        "Elements of a kind on a container's or pump's own outlet"
        "容器或水泵自身出口管上某一种类的构件"
        => facts.of_kind(&facts.outlet_branch(item)?, kind);
}
