//! Facts of a spray system's pumps, deluge valves and pilot heads.

use super::inputs;
use crate::base::Known;
use crate::base::known::every;
use crate::design::Value;
use crate::facts::Ty::*;
use crate::facts::{Class, Facts, Gap, Item, List, Subject, items};
use crate::geometry::{Bounds, Index};
use crate::model::{ElementId, Kind};
use crate::network::{System, Tree};
use crate::units::*;

impl<'a> Facts<'a> {
    /// The intakes from which its fire pumps draw.
    fn suction_lines(&self, system: &System) -> Known<usize> {
        let inlets = every(system.vessels.iter().map(|&pump| self.suction(pump)))?.concat();
        let suction = Tree::grow(self.piping, &inlets, |_| true);
        Ok(suction.joints().filter(|&joint| self.is_intake(joint)).count())
    }

    fn spray_valves(&self, system: &System) -> List {
        let is_traced = |id| self.piping.joint_of(id).is_some_and(|at| system.tree.reaches(at));
        let releases =
            |id| self.piping.joint_of(id).is_some_and(|at| system.releases.contains(&at));
        let valves = items(system.elements.iter().copied().filter(|&id| {
            self.building.kinds[id].starts_spray() && (releases(id) || !is_traced(id))
        }));
        let any = if valves.items.is_empty() { Err(Kind::DelugeValve.lacking()) } else { Ok(()) };
        valves.complete_if(any)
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
        system.wet(self.piping).chords.len()
    }
}

facts! { OF_SYSTEM of System, facts, Subject::System =>
    (building, system) = (facts.building, facts.system()?);
    "pumps" Many(Class::Element), "Its fire pumps, duty and standby; no jockey pump" "供水泵（工作泵和备用泵，不含稳压泵）"
        => facts.vessels(system, Kind::Pump, |_| true);
    "suction_lines" Number(ONE), "The intakes from which its pumps draw" "水泵吸水管的条数"
        => facts.suction_lines(system)?;
    "spray_valves" Many(Class::Element),
        "Its deluge valves, and the powered valves that a fire opens" "雨淋阀，及由火警开启的电动、气动控制阀"
        => facts.spray_valves(system);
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
