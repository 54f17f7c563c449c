//! How near a system's pipes and parts come to bare live parts.

use super::DischargeFacts;
use super::Ty::*;
use super::value::{Class, Gap, List, Subject};
use crate::building::THROW;
use crate::geometry::{Bounds, Solid};
use crate::model::{ElementId, Kind};
use crate::network::{JointId, RunId};

impl DischargeFacts<'_> {
    /// The runs that carry its flow, and those of its system that carry no discharge's: drains,
    /// pilot lines and the like, unless they lie behind another discharge's valve.
    fn metalwork(self) -> Vec<RunId> {
        let (system, piping) = (self.case.system, self.case.piping);
        let (tree, lines) = (&system.tree, self.facts.lines(system));
        let valves = tree.last(|joint| system.releases.contains(&joint));
        let mut runs: Vec<RunId> = self.tree.runs().collect();
        for (path, valve) in tree.paths.iter().zip(valves) {
            if !lines.reaches(path.to) && valve.is_none_or(|at| self.state.opened.contains(&at)) {
                runs.push(path.run);
            }
        }
        let apart = system.auxiliary.iter().chain(&system.loose).flatten();
        runs.extend(apart.flat_map(|&joint| piping.runs_at(joint)).map(|(run, _)| run));
        runs.retain(|&run| {
            piping.graph[run].pipe.is_none_or(|pipe| system.elements.binary_search(&pipe).is_ok())
        });
        runs.sort_unstable();
        runs.dedup();
        runs
    }

    /// The nozzles, valves, containers and other parts on some runs.
    fn parts_on(self, runs: &[RunId]) -> Vec<ElementId> {
        let (graph, system) = (&self.case.piping.graph, self.case.system);
        let is_part = |joint: &JointId| !graph[*joint].kind.is_pipework();
        let joints = runs.iter().flat_map(|&run| self.case.piping.ends(run)).filter(is_part);
        let mut parts: Vec<ElementId> = joints.map(|joint| graph[joint].element).collect();
        parts.retain(|part| system.elements.binary_search(part).is_ok());
        parts.extend(self.outlets.iter().chain(system.is_unit().then(|| &system.vessels[0])));
        parts.sort_unstable();
        parts.dedup();
        parts
    }

    fn gap_to_run(self, live: &Solid, run: RunId) -> Option<f64> {
        let (piping, line) = (self.case.piping, self.case.piping.centreline(run));
        Bounds::of(line.iter().copied()).filter(|own| own.grown(THROW).meets(live.bounds))?;
        let to_axis = line.array_windows().map(|[from, to]| live.distance_to_segment(*from, *to));
        Some(to_axis.reduce(f64::min)? - piping.outer(self.case.building, run).unwrap_or(0.0) / 2.0)
    }

    /// For each bare live part within reach, the nearest pipe or part.
    fn live_gaps(self) -> List {
        let (building, piping) = (self.case.building, self.case.piping);
        let modelled = building.models(Kind::LivePart, &self.case.discharge.inputs);
        let any_live = [Kind::LivePart, Kind::Bushing].map(|kind| building.of_kind(kind).len());
        let runs = if any_live == [0, 0] { Vec::new() } else { self.metalwork() };
        let parts = self.parts_on(&runs);
        let points = runs.iter().flat_map(|&run| piping.centreline(run));
        let around = Bounds::of(points.chain(parts.iter().filter_map(|&part| piping.point(part))))
            .map(|bounds| building.within(Kind::LivePart, bounds.grown(THROW)))
            .unwrap_or_default();
        let nearest = |live: ElementId| {
            let solid = building.solid(live)?;
            let to_pipes = runs
                .iter()
                .filter_map(|&run| Some((piping.element_of(run), self.gap_to_run(solid, run)?)));
            let to_parts = parts.iter().filter_map(|&part| {
                building.bounds(part).filter(|own| own.grown(THROW).meets(solid.bounds))?;
                Some((part, building.solid(part)?.gap(solid)))
            });
            let (own, distance) = to_pipes.chain(to_parts).min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some(Gap::new(self.item(own), self.item(live), distance.max(0.0)))
        };
        let gaps: List = around.into_iter().filter_map(nearest).collect();
        gaps.complete_if(modelled).complete_if(self.traced())
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "live_gaps" Many(Class::Gap),
        "Each live part within 10 m, and the pipe, nozzle or other part nearest to it"
        "10 m 内的各带电部分及离它最近的管道、喷头或其他组件"
        => discharge.live_gaps();
}
