//! Facts of a discharge's pipework: its nozzles, runs, splits and valves, and what lies along them.

use super::DischargeFacts;
use super::Ty::*;
use super::value::{Class, Gap, List, Subject};
use crate::base::Known;
use crate::building::THROW;
use crate::geometry::{Bounds, Solid};
use crate::model::{ElementId, Kind, Vec3};
use crate::network::{RunId, Target};
use crate::units::*;

impl DischargeFacts<'_> {
    pub fn traced(self) -> Known<()> {
        self.case.discharge.traced.clone()
    }

    /// For each bare live part within reach, the nearest pipe or nozzle.
    fn live_gaps(self) -> List {
        let (building, piping, tree) =
            (self.case.building, self.case.piping, &self.case.discharge.tree);
        let runs: Vec<RunId> =
            tree.paths.iter().map(|path| path.run).chain(tree.chords.iter().copied()).collect();
        let ends = |run| piping.ends(run).map(|joint| piping.graph[joint].point);
        let around = Bounds::of(runs.iter().flat_map(|&run| ends(run)))
            .map(|bounds| building.within(Kind::LivePart, bounds.grown(THROW)))
            .unwrap_or_default();
        let nearest = |live: ElementId| {
            let solid: &Solid = building.solid(live)?;
            let near = |[from, to]: &[Vec3; 2]| {
                Bounds::of([*from, *to])
                    .is_some_and(|bounds| bounds.grown(THROW).meets(solid.bounds))
            };
            let to_pipes = runs.iter().filter(|&&run| near(&ends(run))).map(|&run| {
                let [from, to] = ends(run);
                (
                    piping.element_of(run),
                    solid.distance_to_segment(from, to)
                        - piping.outer(building, run).unwrap_or(0.0) / 2.0,
                )
            });
            let to_nozzles = self.case.discharge.nozzles.iter().filter_map(|&nozzle| {
                Some((
                    nozzle,
                    building
                        .solid(nozzle)
                        .filter(|body| body.bounds.grown(THROW).meets(solid.bounds))?
                        .gap(solid),
                ))
            });
            let (own, distance) = to_pipes.chain(to_nozzles).min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some(Gap::new(self.item(own), self.item(live), distance.max(0.0)))
        };
        around
            .into_iter()
            .filter_map(nearest)
            .collect::<List>()
            .complete_if(building.models(Kind::LivePart, &self.case.discharge.inputs))
            .complete_if(self.traced())
    }

    fn has_supply_pressure(self) -> Known<bool> {
        let given = &self.case.system.inputs;
        let options = self.case.procedure.supply_inputs;
        if options.is_empty() || options.iter().any(|input| given.stated(input).is_some()) {
            Ok(true)
        } else {
            Err(given.need(options[0], None))
        }
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "name" Text, "The zone's or object's name" "防护区或保护对象的名称"
        => discharge.name.clone();
    "flooding" Flag, "It floods a zone" "为全淹没防护区"
        => discharge.floods();
    "is_group" Flag, "It is a group of deluge valves that open together" "为同时开启的一组雨淋阀"
        => matches!(discharge.target, Target::Group);
    "traced" Flag,
        "True if its network is sound; never false, but unknown" "管网完整可追踪时为真，否则为未知"
        => discharge.traced().map(|()| true)?;
    "supplied" Flag,
        "True if the design gives the supply's pressure; never false, but unknown"
        "设计给出了供给压力时为真，否则为未知"
        => discharge.has_supply_pressure()?;
    "hazard" Text, "What would burn" "火灾类别或保护对象类别"
        => discharge.hazard()?;
    "unit_count" Number(ONE),
        "Systems or units that protect it, this one included" "保护它的系统或装置套数（含本系统）"
        => discharge.partners.len() + 1;
    "nozzles" Many(Class::Element), "The nozzles that serve it" "为其服务的喷头"
        => discharge.items(discharge.nozzles.iter().copied()).complete_if(discharge.traced());
    "nozzle_flow_spread" Number(PERCENT),
        "The difference of its nozzles' flows over the least" "各喷头流量之差与最小值之比"
        => {
            let flows = crate::base::known::every(
                discharge.sheet().nozzles.iter().map(|row| row.flow.clone()),
            )?;
            let [most, least] =
                [f64::max, f64::min].map(|pick| flows.iter().copied().reduce(pick).unwrap_or(1.0));
            crate::base::known::finite(most / least - 1.0)?
        };
    "runs" Many(Class::Run), "The pipes that carry its flow" "有流量通过的管段"
        => {
            let piped = discharge
                .sheet()
                .runs
                .iter()
                .enumerate()
                .filter(|(_, row)| facts.piping.graph[row.run].pipe.is_some());
            piped
                .map(|(row, _)| Subject::Run(*number, row))
                .collect::<List>()
                .complete_if(discharge.traced())
        };
    "splits" Many(Class::Split),
        "Fittings with two or more outlets that flow" "有两个及以上出口同时过流的管件"
        => discharge
            .tree
            .splits()
            .map(|path| Subject::Split(*number, path))
            .collect::<List>()
            .complete_if(discharge.traced());
    "on_path" @kind Many(Class::Element),
        "Elements of a kind that its flow passes through" "流经的某一种类构件"
        => {
            let joints = discharge.tree.paths.iter().map(|path| &facts.piping.graph[path.to]);
            discharge
                .items(
                    joints
                        .filter(|joint| !joint.bare && joint.kind.serves_as(kind))
                        .map(|joint| joint.element),
                )
                .complete_if(discharge.traced())
        };
    "valves" Many(Class::Element),
        "The deluge or control valves that open for it" "为其开启的雨淋阀或控制阀"
        => discharge
            .items(discharge.valves.iter().map(|&valve| facts.piping.graph[valve].element))
            .complete_if(discharge.traced());
    "live_gaps" Many(Class::Gap),
        "Each live part within 10 m, and the pipe or nozzle nearest to it"
        "10 m 内的各带电部分及离它最近的管道或喷头"
        => discharge.live_gaps();
}
