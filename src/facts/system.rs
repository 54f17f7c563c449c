//! Facts of a system: its discharges, its parts and its defects.

use super::Facts;
use super::Ty::*;
use super::project::defects;
use super::value::{Class, Gap, Item, List, Subject};
use crate::base::known::sum;
use crate::base::{Known, Unknown};
use crate::geometry;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use crate::network::{DefectKind, Discharge, Path, Service, System, Target, no_object, untraced};
use crate::units::*;
use rustc_hash::FxHashSet;

impl Facts<'_> {
    fn discharges(&self, system: &System, wanted: impl Fn(&Discharge) -> bool) -> List {
        let found: List = system
            .discharges
            .iter()
            .enumerate()
            .filter(|(_, discharge)| wanted(discharge))
            .map(|(number, _)| Subject::Discharge(number))
            .collect();
        found.complete_if(if system.discharges.is_empty() { Err(untraced()) } else { Ok(()) })
    }

    /// Known if every nozzle of the system is traced to its source.
    pub fn whole(&self, system: &System) -> Known<()> {
        system
            .discharges
            .iter()
            .map(|discharge| discharge.traced.clone())
            .fold(system.traced.clone(), Result::and)
    }

    pub fn members(&self, system: &System, wanted: Kind) -> impl Iterator<Item = ElementId> {
        system
            .elements
            .iter()
            .copied()
            .filter(move |&element| self.building.kinds[element].serves_as(wanted))
    }

    /// Pipes so named or declared, and those that lead to pilot heads and to no nozzle.
    pub fn pilot_pipes(&self, system: &System) -> FxHashSet<ElementId> {
        let (graph, tree) = (&self.piping.graph, &system.tree);
        let is_pilot_pipe = |pipe: &ElementId| match self.piping.services.get(pipe) {
            Some(service) => *service == Service::Pilot,
            None => self.building.is_pilot(*pipe),
        };
        let mut pipes: FxHashSet<ElementId> =
            self.members(system, Kind::Pipe).filter(is_pilot_pipe).collect();
        let is_pilot = |kind: Kind| matches!(kind, Kind::PilotHead | Kind::PilotCylinder);
        if system.elements.iter().any(|&element| is_pilot(self.building.kinds[element])) {
            let heads = tree.totals(|joint| f64::from(is_pilot(graph[joint].kind)));
            let nozzles = tree.totals(|joint| f64::from(graph[joint].kind == Kind::Nozzle));
            pipes.extend(
                (0..tree.paths.len())
                    .filter(|&path| heads[path] > 0.0 && nozzles[path] == 0.0)
                    .filter_map(|path| graph[tree.paths[path].run].pipe),
            );
            let lines = system
                .auxiliary
                .iter()
                .filter(|piece| piece.iter().any(|&joint| is_pilot(graph[joint].kind)));
            pipes.extend(
                lines
                    .flatten()
                    .flat_map(|&joint| self.piping.runs_at(joint))
                    .filter_map(|(run, _)| graph[run].pipe),
            );
        }
        pipes
    }

    /// The pipes that carry agent to nozzles, or were meant to.
    pub fn agent_pipes(&self, system: &System) -> Vec<ElementId> {
        let mut others = self.pilot_pipes(system);
        if system.traced.is_ok() {
            others.extend(
                system
                    .auxiliary
                    .iter()
                    .flatten()
                    .flat_map(|&joint| self.piping.runs_at(joint))
                    .filter_map(|(run, _)| self.piping.graph[run].pipe),
            );
        }
        self.members(system, Kind::Pipe)
            .filter(|pipe| !others.contains(pipe) && !self.piping.services.contains_key(pipe))
            .collect()
    }

    pub fn length(&self, pipes: impl IntoIterator<Item = ElementId>) -> Known<f64> {
        sum(pipes.into_iter().map(|pipe| {
            self.piping.pipes[pipe]
                .as_ref()
                .and_then(|pipe| pipe.length)
                .map(|length| length.value)
                .ok_or_else(Unknown::geometry)
        }))
    }

    /// Pipes of different sizes joined directly, or by a straight fitting whose two mouths are
    /// alike.
    fn size_steps(&self, system: &System) -> List {
        let graph = &self.piping.graph;
        let step = |path: &Path| {
            let next = &system.tree.paths
                [*path.children.first().filter(|_| path.children.len() == 1)? as usize];
            let (joint, pipes) = (&graph[path.to], [graph[path.run].pipe?, graph[next.run].pipe?]);
            let sizes =
                [path.run, next.run].map(|run| self.piping.nominal(self.building, run).ok());
            let plain = || {
                let mouths = geometry::mouths(&self.building.model.body(joint.element));
                joint.kind == Kind::Reducer
                    && matches!(mouths[..], [a, b] if (a.radius / b.radius - 1.0).abs() < 0.02)
                    && !self.building.is_named(joint.element, Qualifier::Reducer)
            };
            (sizes[0]? != sizes[1]? && (joint.bare || plain()))
                .then(|| Gap::new(Item::new(pipes[0]), Item::new(pipes[1]), 0.0))
        };
        let sizes = crate::base::known::every(
            system.tree.paths.iter().map(|path| self.piping.nominal(self.building, path.run)),
        );
        system
            .tree
            .paths
            .iter()
            .filter_map(step)
            .collect::<List>()
            .complete_if(self.whole(system))
            .complete_if(sizes.map(|_| ()))
    }
}

/// With no source, nothing shows what is cut off from it, or which open end is its inlet.
fn has_source(system: &System) -> Known<()> {
    let is_lost = system.roots.is_empty() && !system.nozzles.is_empty();
    if is_lost { Err(untraced()) } else { Ok(()) }
}

pub fn items(elements: impl IntoIterator<Item = ElementId>) -> List {
    let mut elements: Vec<ElementId> = elements.into_iter().collect();
    elements.sort_unstable();
    elements.into_iter().map(Item::new).collect()
}

facts! { OF_SYSTEM of System, facts, Subject::System => system = facts.system()?;
    "name" Text, "Its name" "系统名称"
        => system.name.clone();
    "traced" Flag,
        "True if every nozzle is traced to the source; never false, but unknown"
        "所有喷头均可追踪到起点时为真，否则为未知"
        => facts.whole(system).map(|()| true)?;
    "floods" Flag, "It is a gas or powder system" "为气体或干粉系统"
        => system.method.floods();
    "agent" Text, "What it carries: water, hfc-227ea or powder" "介质：water、hfc-227ea 或 powder"
        => system.method.agent;
    "prefabricated" Flag, "It is a factory-made unit" "为预制灭火装置"
        => system.is_prefabricated();
    "is_unit" Flag, "It is a container that discharges where it stands" "为就地喷放的无管网装置"
        => system.is_unit();
    "discharges" Many(Class::Discharge),
        "All that flow at one time: zones, objects and groups of valves"
        "各次喷放：防护区、保护对象和同时开启的阀组"
        => facts.discharges(system, |_| true);
    "zones" Many(Class::Discharge), "Its flooding zones" "全淹没防护区"
        => facts.discharges(system, Discharge::floods);
    "objects" Many(Class::Discharge), "Its protected objects" "保护对象"
        => {
            let unnamed = !system.method.draws_on_main()
                && system
                    .discharges
                    .iter()
                    .any(|discharge| matches!(discharge.target, Target::Unknown));
            facts
                .discharges(system, |discharge| discharge.object().is_some())
                .complete_if(if unnamed { Err(no_object()) } else { Ok(()) })
        };
    "parts" @kind Many(Class::Element), "Its elements of a kind" "系统中某一种类的构件"
        => items(facts.members(system, kind)).complete_if(system.traced.clone());
    "all_pipes" Many(Class::Element),
        "Every pipe of it, traced or not" "系统的全部管段（含未追踪到的）"
        => items(facts.members(system, Kind::Pipe));
    "pipes" Many(Class::Element),
        "The pipes that carry agent or water to nozzles" "输送灭火剂或水的管段"
        => items(facts.agent_pipes(system)).complete_if(system.traced.clone());
    "pipe_length" Number(M), "Their length together" "上述管段的总长度"
        => facts.length(facts.agent_pipes(system))?;
    "pilot_pipes" Many(Class::Element),
        "Pipes of pilot gas, or of a pilot line" "启动气体管道或传动管"
        => items(facts.pilot_pipes(system));
    "pilot_length" Number(M), "Their length together" "启动气体管道或传动管的总长度"
        => {
            let mut pipes: Vec<ElementId> = facts.pilot_pipes(system).into_iter().collect();
            pipes.sort_unstable();
            facts.length(
                Some(pipes)
                    .filter(|pipes| !pipes.is_empty())
                    .ok_or_else(|| Kind::PilotHead.lacking())?,
            )?
        };
    "size_steps" Many(Class::Gap),
        "Pipes of different sizes that meet with no reducing fitting"
        "未用异径管件而直接相接的不同管径管段"
        => facts.size_steps(system);
    "lengths_known" Flag,
        "True if every fitting that water passes has an equivalent length; never false, but unknown"
        "水流经过的管件均有当量长度时为真，否则为未知"
        => facts
            .whole(system)
            .and(sum(facts
                .each_discharge()
                .flat_map(|discharge| &discharge.sheet().runs)
                .map(|row| row.equivalent_length.clone())))
            .map(|_| true)?;
    "unconnected_nozzles" Many(Class::Defect),
        "Nozzles cut off from the source, piece by piece" "未连到起点的喷头（按连通部分分组）"
        => defects(&system.defects, DefectKind::Unconnected).complete_if(has_source(system));
    "open_ends" Many(Class::Defect), "Ends from which agent would escape" "会泄漏的敞口"
        => defects(&system.defects, DefectKind::OpenEnd)
            .complete_if(has_source(system))
            .complete_if(facts.leaks_are_known(system));
    "port_gaps" Many(Class::Defect), "Linked ports that lie apart" "已连接但不重合的端口"
        => defects(&system.defects, DefectKind::Gap);
    "duplicates" Many(Class::Defect), "Elements that lie in one another" "相互重叠的构件"
        => defects(&system.defects, DefectKind::Duplicate);
    "missing_sources" Many(Class::Defect), "One, if no source was found" "未找到起点时有一项"
        => facts.unless_unrecognised(system, DefectKind::NoSource, Kind::Container);
    "misnamed_sources" Many(Class::Defect),
        "One, if the declared source is not in the system" "给定的起点不在系统中时有一项"
        => defects(&system.defects, DefectKind::MisnamedSource);
    "rival_sources" Many(Class::Defect),
        "Vessels that feed one network at different places" "在不同位置向同一管网供给的容器"
        => defects(&system.defects, DefectKind::TwoSources);
    "missing_nozzles" Many(Class::Defect), "One, if no nozzle was recognised" "未识别到喷头时有一项"
        => facts.unless_unrecognised(system, DefectKind::NoNozzle, Kind::Nozzle);
    "shut_valves" Many(Class::Defect),
        "Shut valves that cut off a nozzle, an outlet or a duty container"
        "切断喷头、出水口或主用容器的常闭阀门"
        => defects(&system.defects, DefectKind::ShutValve);
    "loops" Many(Class::Defect), "Loops in a gas or powder network" "气体或干粉管网中的环路"
        => defects(&system.defects, DefectKind::Loop);
}
