//! Facts of a discharge's pipework: its nozzles, runs, splits and valves, and what lies along them.

use super::DischargeFacts;
use super::Ty::*;
use super::value::{Class, List, Subject};
use crate::base::{Known, Unknown};
use crate::model::{ElementId, Kind};
use crate::network::{JointId, Target, Tree};
use crate::units::*;

impl DischargeFacts<'_> {
    pub fn traced(self) -> Known<()> {
        self.case.discharge.traced.clone()
    }

    /// The valves that a fire opens for it, in the order of the model.
    fn opened(self) -> Vec<ElementId> {
        let graph = &self.case.piping.graph;
        let mut valves: Vec<ElementId> =
            self.state.opened.iter().map(|&valve| graph[valve].element).collect();
        valves.sort_unstable();
        valves
    }

    /// Those of a kind whose water could reach its nozzles, whatever system the model puts them in.
    fn joined(self, kind: Kind) -> List {
        let (system, piping) = (self.case.system, self.case.piping);
        let filled = system.filled(piping, &self.state);
        // What joins a pump's outlet ahead of its check valve would run back through that pump.
        let ahead = Tree::grow(piping, &system.pump_outlets, |joint| {
            piping.graph[joint].kind != Kind::CheckValve
        });
        let is_checked = self.flowing.iter().all(|&nozzle| !ahead.reaches(nozzle));
        let runs_back = |joint: JointId| {
            let mut way = system.tree.upstream(joint).map(|path| system.tree.paths[path].from);
            let junction = way.find(|&at| self.facts.lines(system).reaches(at));
            is_checked
                && !self.facts.lines(system).reaches(joint)
                && junction.is_some_and(|at| ahead.reaches(at))
        };
        let found = filled
            .joints()
            .filter(|&joint| piping.graph[joint].kind.serves_as(kind) && !runs_back(joint));
        let mut found: Vec<ElementId> = found.map(|joint| piping.graph[joint].element).collect();
        found.dedup();
        let is_unpiped = |id| piping.joints_of(id).all(|joint| piping.runs_at(joint).count() == 0);
        let unpiped = Unknown::repair(
            "connection",
            "a part of the system has no pipe; draw the pipe that joins it",
            "系统中有部件未接管道；请画出其连接管道",
        );
        let all_piped =
            if self.facts.members(system, kind).any(is_unpiped) { Err(unpiped) } else { Ok(()) };
        self.items(found).complete_if(self.traced()).complete_if(all_piped)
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
            .items(discharge.opened())
            .complete_if(discharge.traced())
            .complete_if(discharge.no_doubt_on_the_way(Kind::DelugeValve));
    "joined" @kind Many(Class::Element),
        "Elements of a kind that stand open to its flow, in any system of the model"
        "与其水流连通的某一种类构件（不论模型将其归入哪个系统）"
        => discharge.joined(kind);
    "outlets" Many(Class::Element),
        "Its nozzles; for a factory-made unit, its own nozzles or else the unit itself"
        "其喷头；预制装置取其自带喷嘴，没有时取装置本身"
        => discharge.items(discharge.outlets.iter().copied()).complete_if(discharge.traced());
}
