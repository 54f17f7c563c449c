//! Facts of a spray system's pumps, deluge valves and pilot heads.

use super::inputs;
use crate::base::known::every;
use crate::base::{Known, Unknown};
use crate::design::Value;
use crate::facts::Ty::*;
use crate::facts::{Class, Facts, Gap, Item, List, Subject, items};
use crate::geometry::{Bounds, Index};
use crate::model::{ElementId, Kind};
use crate::network::{JointId, RunId, System, Tree};
use crate::units::*;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

impl<'a> Facts<'a> {
    /// For each intake from which its fire pumps draw, the least bore on the way from it.
    fn suction_bores(&self, system: &System) -> Known<Vec<Known<f64>>> {
        let (building, piping) = (self.building, self.piping);
        let inlets = every(system.vessels.iter().map(|&pump| self.suction(pump)))?.concat();
        let suction = Tree::grow(piping, &inlets, |_| true);
        let narrowest = |intake: JointId| {
            // A pump's own inlet is reduced, so the pipe next to it does not count.
            let way = suction.upstream(intake).map(|path| &suction.paths[path]);
            let mut pipes: Vec<_> =
                way.filter(|path| piping.graph[path.run].pipe.is_some()).collect();
            pipes.truncate(pipes.len().saturating_sub(1).max(1));
            let bores = every(pipes.iter().map(|path| piping.bore(building, path.run)))?;
            bores.into_iter().reduce(f64::min).ok_or_else(Unknown::geometry)
        };
        let mut intakes = piping.intakes(building, &inlets);
        intakes.retain(|&intake| suction.reaches(intake) && !piping.is_shut(intake));
        // Lines that merge into one pipe on the way to the pumps are one.
        let is_only_way = |cut: JointId| {
            let rest = Tree::grow(piping, &inlets, |joint| joint != cut);
            intakes.iter().all(|&intake| !rest.reaches(intake))
        };
        let way = intakes.first().into_iter().flat_map(|&first| suction.upstream(first));
        let is_one = inlets.len() > 1 && way.map(|path| suction.paths[path].from).any(is_only_way);
        intakes.truncate(if is_one { 1 } else { usize::MAX });
        Ok(intakes.into_iter().map(narrowest).collect())
    }

    fn spare_suction_area(&self, system: &System) -> Known<f64> {
        let mut bores = every(self.suction_bores(system)?)?;
        bores.sort_by(f64::total_cmp);
        bores.pop();
        Ok(bores.iter().fold(0.0, |area, bore| area + std::f64::consts::FRAC_PI_4 * bore * bore))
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

    /// Its pilot pipes and heads, line by line. Heads with no pipe are taken as one line.
    fn pilot_lines(&self, system: &System) -> Vec<Vec<ElementId>> {
        let (piping, pipes) = (self.piping, self.pilot_pipes(system));
        let is_pilot = |run: RunId| match piping.graph[run].pipe {
            Some(pipe) => pipes.contains(&pipe),
            None => true,
        };
        let (mut lines, mut unpiped, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let joints = system.tree.joints().chain(system.auxiliary.iter().flatten().copied());
        for start in joints.filter(|&joint| !piping.graph[joint].kind.starts_spray()) {
            let (mut line, mut pending) = (BTreeSet::new(), Vec::new());
            pending.extend(seen.insert(start).then_some(start));
            while let Some(joint) = pending.pop() {
                let at = &piping.graph[joint];
                line.extend((at.kind == Kind::PilotHead).then_some(at.element));
                for (run, far) in piping.runs_at(joint).filter(|&(run, _)| is_pilot(run)) {
                    line.extend(piping.graph[run].pipe);
                    let goes_on = !piping.graph[far].kind.starts_spray() && seen.insert(far);
                    pending.extend(goes_on.then_some(far));
                }
            }
            match line.iter().any(|element| pipes.contains(element)) {
                true => lines.push(Vec::from_iter(line)),
                false => unpiped.extend(line),
            }
        }
        lines.extend((!unpiped.is_empty()).then_some(unpiped));
        lines
    }

    fn longest_pilot_line(&self, system: &System) -> Known<f64> {
        let is_pipe = |id: &ElementId| self.building.kinds[*id] == Kind::Pipe;
        let lines = self.pilot_lines(system).into_iter();
        let lengths = every(lines.map(|line| self.length(line.into_iter().filter(is_pipe))))?;
        let longest = lengths.into_iter().reduce(f64::max).filter(|length| *length > 0.0);
        longest.ok_or_else(|| Kind::PilotHead.lacking())
    }

    /// Each head of a line and the next along the shortest tree through them all.
    fn head_spacing(&self, line: Vec<ElementId>) -> Vec<Gap> {
        let heads: Vec<(ElementId, crate::model::Vec3)> = line
            .into_iter()
            .filter(|&id| self.building.kinds[id] == Kind::PilotHead)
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
    "suction_lines" Number(ONE), "The separate lines through which its pumps draw" "水泵吸水管的条数"
        => facts.suction_bores(system)?.len();
    "spare_suction_area" Number(M2), "The section of those lines without the widest" "除最大一条外其余吸水管的过水断面积"
        => facts.spare_suction_area(system)?;
    "spray_valves" Many(Class::Element),
        "Its deluge valves, and the powered valves that a fire opens" "雨淋阀，及由火警开启的电动、气动控制阀"
        => facts.spray_valves(system);
    "pilot_spacing" Many(Class::Gap), "Neighbouring heads of one pilot line" "同一传动管上相邻的闭式喷头"
        => facts
            .pilot_lines(system)
            .into_iter()
            .flat_map(|line| facts.head_spacing(line))
            .collect::<List>()
            .complete_if(system.traced.clone());
    "longest_pilot_line" Number(M), "The length of its longest pilot line" "最长一条传动管的长度"
        => facts.longest_pilot_line(system)?;
    "supply_loops" Number(ONE), "Loops in the pipes ahead of the deluge valves" "雨淋阀前管道的环数"
        => system.traced.clone().map(|()| facts.supply_loops(system))?;
    "peak_pump_pressure" Number(MPA), "The highest point of its pump curve" "水泵曲线的最高压力"
        => match system.inputs.stated(&inputs::PUMP_CURVE).map(|given| given.value) {
            Some(Value::Curve(curve)) => curve.0.iter().map(|point| point.1).fold(0.0, f64::max),
            _ => return Err(system.inputs.need(&inputs::PUMP_CURVE, None)),
        };
}
