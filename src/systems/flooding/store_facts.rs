//! Facts of a store, and of the closed pipe between its valves.

use super::inputs;
use crate::base::Unknown;
use crate::base::known::sum;
use crate::facts::Ty::*;
use crate::facts::{Class, Facts, Group, Item, List, Subject};
use crate::model::{ElementId, Kind};
use crate::network::{JointId, System, Tree, is_stop_valve};
use crate::units::*;

impl Facts<'_> {
    /// A relief device that a check valve or a container valve parts from the manifold.
    fn relieves_one_container(&self, relief: ElementId) -> bool {
        let (piping, graph) = (self.piping, &self.piping.graph);
        let is_one_way =
            |joint: JointId| matches!(graph[joint].kind, Kind::CheckValve | Kind::ContainerValve);
        let inlets = piping.joints_of(relief).flat_map(|joint| piping.lines_at(joint));
        inlets.map(|(_, inlet)| inlet).any(|inlet| {
            let side = Tree::grow(piping, &[inlet], |joint| !is_one_way(joint));
            let kinds = || {
                side.paths.iter().map(|path| path.to).chain([inlet]).map(|joint| graph[joint].kind)
            };
            let count = |wanted: fn(Kind) -> bool| kinds().filter(|&kind| wanted(kind)).count();
            count(|kind| matches!(kind, Kind::Container | Kind::ContainerValve)) > 0
                && count(|kind| {
                    matches!(kind, Kind::Container | Kind::ContainerValve | Kind::CheckValve)
                }) <= 2
                && count(|kind| {
                    is_stop_valve(kind)
                        || matches!(kind, Kind::SelectorValve | Kind::ControlValve | Kind::Nozzle)
                }) == 0
        })
    }

    /// Pipe that can be shut in: between the store and its selector valves, or between two stop
    /// valves.
    fn closed_stretches(&self, system: &System) -> List {
        let (tree, graph) = (&system.tree, &self.piping.graph);
        let stops = |joint: JointId| {
            is_stop_valve(graph[joint].kind)
                || matches!(graph[joint].kind, Kind::SelectorValve | Kind::ControlValve)
        };
        let flows = |joint: JointId| {
            system.discharges.iter().any(|discharge| discharge.tree.reaches(joint))
        };
        let behind = tree.last(|joint| stops(joint) && flows(joint));
        let mut stretches: std::collections::BTreeMap<Option<JointId>, (Vec<ElementId>, bool)> =
            Default::default();
        for path in &tree.paths {
            let (elements, is_open) = stretches
                .entry(path.parent.and_then(|parent| behind[parent as usize]))
                .or_default();
            elements.extend(
                graph[path.run]
                    .pipe
                    .into_iter()
                    .chain((!graph[path.to].bare).then_some(graph[path.to].element)),
            );
            *is_open |= graph[path.to].kind == Kind::Nozzle;
        }
        // A stop valve straight after a lone container is that container's own.
        let is_stub = |start: &Option<JointId>, elements: &[ElementId]| {
            start.is_none()
                && system.discharges.len() == 1
                && elements
                    .iter()
                    .all(|&id| !matches!(self.building.kinds[id], Kind::SelectorValve | Kind::Tee))
        };
        for (elements, _) in stretches.values_mut() {
            elements.retain(|id| {
                self.building.kinds[*id] != Kind::ReliefValve || !self.relieves_one_container(*id)
            });
        }
        let closed = stretches
            .into_iter()
            .filter(|(start, (elements, is_open))| !is_open && !is_stub(start, elements));
        closed
            .map(|(_, (elements, _))| Group { elements, discharge: None, sections: Vec::new() })
            .collect::<List>()
            .complete_if(self.whole(system))
    }
}

facts! { OF_SYSTEM of System, facts, Subject::System =>
    (building, system) = (facts.building, facts.system()?);
    "containers" Many(Class::Element),
        "Its agent containers, reserves included" "灭火剂储存容器（含备用）"
        => facts.vessels(system, Kind::Container, |_| true);
    "reserve_containers" Many(Class::Element),
        "The reserves that are joined to the network" "与管网相连的备用容器"
        => facts.vessels(system, Kind::Container, |container| building.is_reserve(container));
    "stored" Number(KG),
        "Agent in the duty containers: as declared, or summed over them"
        "主用灭火剂储存量：给定值，或各容器充装量之和"
        => {
            let duty = system
                .vessels
                .iter()
                .filter(|&&vessel| !building.is_reserve(vessel))
                .map(|&vessel| building.inputs[vessel].number(&inputs::AGENT_MASS));
            system
                .inputs
                .number(&inputs::STORED_AGENT)
                .or_else(|why| sum(duty).ok().filter(|total| *total > 0.0).ok_or(why))?
        };
    "in_reserve" Number(KG),
        "Agent in reserve: as declared, or summed over the reserves"
        "备用量：给定值，或各备用容器充装量之和"
        => {
            let reserves = system
                .vessels
                .iter()
                .filter(|&&vessel| building.is_reserve(vessel))
                .map(|&vessel| building.inputs[vessel].number(&inputs::AGENT_MASS));
            system
                .inputs
                .number(&inputs::RESERVE_AGENT)
                .or_else(|why| sum(reserves).ok().filter(|total| *total > 0.0).ok_or(why))?
        };
    "cylinders" Number(ONE),
        "Driving-gas cylinders: as declared, or as modelled"
        "驱动气体储瓶数量：给定值或模型中的数量"
        => {
            let modelled = facts
                .members(system, Kind::Cylinder)
                .filter(|&cylinder| !building.is_reserve(cylinder))
                .count();
            system
                .inputs
                .number(&inputs::CYLINDER_COUNT)
                .or_else(|why| if modelled > 0 { Ok(modelled as f64) } else { Err(why) })?
        };
    "rating" Number(MPA),
        "The least rated pressure among its containers" "各储存容器公称工作压力的最小值"
        => {
            let each = crate::base::known::every(
                system
                    .vessels
                    .iter()
                    .map(|&vessel| building.inputs[vessel].number(&inputs::CONTAINER_RATING)),
            );
            each.ok()
                .and_then(|all| all.into_iter().reduce(f64::min))
                .map_or_else(|| system.inputs.number(&inputs::CONTAINER_RATING), Ok)?
        };
    "charge" Number(MPA),
        "The gauge pressure to which its containers are charged" "储存容器的增压压力（表压）"
        => {
            let first = system
                .vessels
                .first()
                .and_then(|&vessel| building.inputs[vessel].number(&inputs::STORAGE_PRESSURE).ok());
            first.map_or_else(|| system.inputs.number(&inputs::STORAGE_PRESSURE), Ok)?
        };
    "store_rooms" Many(Class::Element),
        "The rooms in which its containers stand" "储存容器所在的房间"
        => {
            let rooms: Vec<Option<ElementId>> = system
                .vessels
                .iter()
                .map(|&vessel| building.room_at(building.position(vessel)?))
                .collect();
            let known: std::collections::BTreeSet<ElementId> =
                rooms.iter().flatten().copied().collect();
            let whole = match (rooms.is_empty(), building.of_kind(Kind::Room).is_empty()) {
                (true, _) => Err(Kind::Container.lacking()),
                (_, true) => Err(Kind::Room.lacking()),
                _ if system.vessels.iter().any(|&vessel| building.position(vessel).is_none()) => {
                    Err(Unknown::geometry())
                }
                _ if rooms.iter().all(Option::is_some) => Ok(()),
                _ => building.knows_every_room(),
            };
            known.into_iter().map(Item::new).collect::<List>().complete_if(whole)
        };
    "closed_stretches" Many(Class::Stretch),
        "Pipe that can be shut in between valves" "阀门之间的封闭管段"
        => facts.closed_stretches(system);
}

facts! { OF_STRETCH of Stretch, facts, Subject::Group(stretch) => _ = ();
    "parts" @kind Many(Class::Element), "Its elements of a kind" "其中某一种类的构件"
        => facts.of_kind(&stretch.elements, kind);
}
