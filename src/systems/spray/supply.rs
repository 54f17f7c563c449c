//! Facts of a spray system's pumps, deluge valves and pilot heads.

use super::inputs;
use crate::base::{Known, Unknown};
use crate::design::Value;
use crate::facts::Ty::*;
use crate::facts::{Class, Facts, Gap, Item, List, Subject, items};
use crate::geometry::{Bounds, Index};
use crate::model::{ElementId, Kind};
use crate::network::{JointId, System, Tree};
use crate::units::*;

impl<'a> Facts<'a> {
    fn suction(&self, system: &System, pump: Option<ElementId>) -> Vec<JointId> {
        let is_pump = |joint: &JointId| {
            self.piping.graph[*joint].kind == Kind::Pump
                && pump.is_none_or(|pump| self.piping.graph[*joint].element == pump)
        };
        system
            .auxiliary
            .iter()
            .filter(|piece| piece.len() > 1)
            .flatten()
            .copied()
            .filter(is_pump)
            .collect()
    }

    fn suction_tree(&self, pump: Option<ElementId>) -> Known<Tree> {
        let starts = self.suction(self.system()?, pump);
        let none =
            || Unknown::repair("suction", "model the pumps' suction pipes", "请为水泵吸水管建模");
        if starts.is_empty() { Err(none()) } else { Ok(Tree::grow(self.piping, &starts, |_| true)) }
    }

    /// Each pilot head and the next along the shortest tree through them all.
    fn pilot_spacing(&self, system: &System) -> List {
        let heads: Vec<(ElementId, crate::model::Vec3)> = self
            .members(system, Kind::PilotHead)
            .filter_map(|head| Some((head, self.piping.point(head)?)))
            .collect();
        let index = Index::new(heads.iter().map(|head| Bounds::at(head.1)).enumerate());
        let near = |i: usize| index.nearest(heads[i].1).take(16).map(move |j| (i, j));
        let mut pairs: Vec<(usize, usize)> = (0..heads.len()).flat_map(near).collect();
        let distance = |&(a, b): &(usize, usize)| heads[a].1.distance(heads[b].1);
        pairs.sort_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)));
        let mut joined = petgraph::unionfind::UnionFind::new(heads.len());
        pairs
            .iter()
            .filter(|pair| joined.union(pair.0, pair.1))
            .map(|pair| {
                Gap::new(Item::new(heads[pair.0].0), Item::new(heads[pair.1].0), distance(pair))
            })
            .collect()
    }

    fn supply_loops(&self, system: &System) -> usize {
        let behind = system.tree.last(|joint| self.piping.graph[joint].kind.starts_spray());
        let is_dry = |joint| system.tree.path_to(joint).is_some_and(|path| behind[path].is_some());
        system
            .tree
            .chords
            .iter()
            .filter(|&&chord| !self.piping.ends(chord).into_iter().all(is_dry))
            .count()
    }
}

facts! { OF_SYSTEM of System, facts, Subject::System =>
    (building, system) = (facts.building, facts.system()?);
    "pumps" Many(Class::Element), "The pumps that feed it" "供水泵"
        => facts.vessels(system, Kind::Pump, |_| true);
    "suction_lines" Number(ONE), "The intakes from which its pumps draw" "水泵吸水管的条数"
        => {
            let tree = facts.suction_tree(None)?;
            tree.paths
                .iter()
                .map(|path| &facts.piping.graph[path.to])
                .filter(|joint| joint.kind == Kind::Container || joint.open > 0)
                .count()
        };
    "spray_valves" Many(Class::Element),
        "Its deluge valves and powered control valves" "雨淋阀及电动、气动控制阀"
        => {
            let valves = items(
                system
                    .elements
                    .iter()
                    .copied()
                    .filter(|&element| facts.building.kinds[element].starts_spray()),
            );
            let any =
                if valves.items.is_empty() { Err(Kind::DelugeValve.lacking()) } else { Ok(()) };
            valves.complete_if(any)
        };
    "pilot_spacing" Many(Class::Gap), "Neighbouring pilot heads" "相邻的闭式探测喷头"
        => facts.pilot_spacing(system);
    "supply_loops" Number(ONE), "Loops in the pipes ahead of the deluge valves" "雨淋阀前管道的环数"
        => system.traced.clone().map(|()| facts.supply_loops(system))?;
    "peak_pump_pressure" Number(MPA), "The highest point of its pump curve" "水泵曲线的最高压力"
        => match system.inputs.stated(&inputs::PUMP_CURVE).map(|given| given.value) {
            Some(Value::Curve(curve)) => curve.0.iter().map(|point| point.1).fold(0.0, f64::max),
            _ => return Err(system.inputs.need(&inputs::PUMP_CURVE, None)),
        };
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "on_suction" @kind Many(Class::Element),
        "Elements of a kind on a pump's suction" "水泵吸水管上某一种类的构件"
        => facts.of_kind(&facts.elements_in(&facts.suction_tree(Some(item.id))?), kind);
}
