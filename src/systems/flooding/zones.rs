//! Flooding zones: the rooms that hold a system's nozzles, and the rooms that go with them.

use super::inputs;
use crate::building::Building;
use crate::design::{Inputs, Names, Scope};
use crate::model::{ElementId, Kind};
use crate::network::{Discharge, JointId, Piping, System, Target, room_of};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

pub struct Zone {
    pub name: Arc<str>,
    /// The main room first. Empty where the nozzles are in none.
    pub rooms: Vec<ElementId>,
    pub inputs: Inputs,
    pub nozzles: Vec<ElementId>,
}

/// The zone that the design file builds a room into with `spaces`.
fn declared_with(building: &Building, room: ElementId) -> Option<(Vec<ElementId>, Inputs)> {
    let names = Names::of(&building.model.elements[room]);
    building.design.composed.iter().find_map(|table| {
        let given = Inputs::new(
            Scope::Zone,
            table.name.clone(),
            [table.clone()].into_iter().collect(),
            Default::default(),
        );
        let spaces = given.texts(&inputs::SPACES);
        let listed = || spaces.iter().chain([&table.name]);
        listed().any(|name| names.answer_to(name)).then(|| {
            let mut rooms: Vec<ElementId> = listed()
                .flat_map(|name| building.named(name))
                .filter(|&id| building.kinds[id] == Kind::Room)
                .map(|id| building.standing_for(id))
                .collect();
            rooms.sort_unstable();
            rooms.dedup();
            (rooms, given.clone())
        })
    })
}

/// A room, and the rooms that make one enclosure with it and are flooded `together` with it: those
/// that no wall parts from it, and their ceiling and floor voids.
fn enclosed_with(
    building: &Building,
    mut rooms: Vec<ElementId>,
    together: impl Fn(&ElementId) -> bool,
) -> Vec<ElementId> {
    let mut next = 0;
    while let Some(&room) = rooms.get(next) {
        next += 1;
        let mut joined = building.stacked_with(room);
        joined.retain(|&other| together(&other) && building.is_void(other));
        joined.extend(building.open_to(room).into_iter().filter(&together));
        for other in joined {
            if !rooms.contains(&other) {
                rooms.push(other);
            }
        }
    }
    rooms
}

/// The zones that `nozzles` flood. Rooms fed by one selector valve (or by none) are one zone where
/// an IfcZone groups them, or where one is the other's ceiling or floor void.
pub fn of(
    building: &Building,
    piping: &Piping,
    system: &System,
    nozzles: &[ElementId],
) -> Vec<Zone> {
    let selectors = system.tree.last(|joint| piping.graph[joint].kind == Kind::SelectorValve);
    let selector = |nozzle: ElementId| selectors[system.tree.path_to(piping.joint_of(nozzle)?)?];
    let mut in_room: BTreeMap<ElementId, Vec<ElementId>> = BTreeMap::new();
    let mut outside: BTreeMap<Option<JointId>, Vec<ElementId>> = BTreeMap::new();
    for &nozzle in nozzles {
        match room_of(building, piping, nozzle) {
            Some(room) => in_room.entry(room).or_default().push(nozzle),
            None => outside.entry(selector(nozzle)).or_default().push(nozzle),
        }
    }
    let volume = |room: ElementId| {
        building.room(room).and_then(|room| room.volume).map_or(0.0, |volume| volume.value)
    };
    let main_first = |rooms: &mut Vec<ElementId>| {
        rooms.sort_by(|&a, &b| {
            building.is_void(a).cmp(&building.is_void(b)).then(volume(b).total_cmp(&volume(a)))
        })
    };
    let mut order: Vec<ElementId> = in_room.keys().copied().collect();
    if order.len() > 1 {
        order.sort_by_key(|&room| building.is_void(room));
    }
    let protected = order.clone();
    let mut zones: Vec<Zone> = Vec::new();
    for room in order {
        let Some(valve) = in_room.get(&room).map(|nozzles| selector(nozzles[0])) else { continue };
        let together = |other: &ElementId| {
            in_room.get(other).is_some_and(|nozzles| selector(nozzles[0]) == valve)
        };
        let groups = building
            .ifc_zones
            .get(&room)
            .into_iter()
            .flatten()
            .map(|&number| &building.model.groups[number]);
        let group = groups.into_iter().find(|group| group.members.iter().all(together));
        let (mut rooms, declared) = match (
            declared_with(
                building,
                building.layer_of(room).filter(|main| !protected.contains(main)).unwrap_or(room),
            ),
            group,
        ) {
            (Some((rooms, given)), _) => (rooms, Some(given)),
            (None, Some(group)) => {
                let names = Names {
                    guids: [&*group.guid].into_iter().collect(),
                    names: [&*group.name].into_iter().collect(),
                    ..Names::default()
                };
                let given = Inputs::new(
                    Scope::Zone,
                    group.name.clone(),
                    building.design.matching(Scope::Zone, &names),
                    group.properties.clone(),
                );
                (
                    group.members.clone(),
                    Some(given).filter(|given| group.members.len() > 1 || !given.tables.is_empty()),
                )
            }
            _ => (Vec::new(), None),
        };
        rooms.extend(Some(room).filter(|room| !rooms.contains(room)));
        // Nozzles that are only in a void are meant for its room, unless that has its own.
        let served = building.layer_of(room).filter(|main| !rooms.contains(main));
        rooms.extend(served.filter(|main| !protected.contains(main)));
        if in_room.len() > 1 {
            rooms = enclosed_with(building, rooms, together);
        }
        main_first(&mut rooms);
        let of_room = building.room_inputs(rooms[0]);
        let name = match (&declared, group) {
            (Some(given), _) if !crate::base::glob::is_pattern(&given.name) => given.name.clone(),
            (Some(_), Some(group)) => group.name.clone(),
            _ => building.model.elements[rooms[0]].label(),
        };
        let mut given = declared.unwrap_or_else(|| of_room.clone());
        if given.name != of_room.name {
            given.tables.extend(of_room.tables);
            given.properties.0.extend(of_room.properties.0);
        }
        let nozzles =
            rooms.iter().flat_map(|room| in_room.remove(room).unwrap_or_default()).collect();
        zones.push(Zone { name, rooms, inputs: given, nozzles });
    }
    for (valve, nozzles) in outside {
        let name = valve.map_or(system.name.clone(), |valve| {
            building.model.elements[piping.graph[valve].element].label()
        });
        let tables = building.design.matching(
            Scope::Zone,
            &Names { names: [&*name].into_iter().collect(), ..Names::default() },
        );
        zones.push(Zone {
            inputs: Inputs::new(Scope::Zone, name.clone(), tables, Default::default()),
            name,
            rooms: Vec::new(),
            nozzles,
        });
    }
    zones
}

/// Where several systems flood one zone, each takes the share that it has of the nozzles.
pub fn share(systems: &mut [System]) {
    let mut floods: FxHashMap<ElementId, Vec<(usize, usize)>> = FxHashMap::default();
    for (number, system) in systems.iter().enumerate() {
        for (own, discharge) in system.discharges.iter().enumerate() {
            if let Target::Zone(rooms) = &discharge.target
                && let Some(&room) = rooms.first()
            {
                floods.entry(room).or_default().push((number, own));
            }
        }
    }
    for all in floods.into_values().filter(|all| all.len() > 1) {
        for &(number, own) in &all {
            let partners: Vec<(usize, usize)> = all
                .iter()
                .copied()
                .filter(|&(other, _)| systems[other].method == systems[number].method)
                .collect();
            let weight = |discharge: &Discharge| discharge.nozzles.len().max(1) as f64;
            let total: f64 = partners
                .iter()
                .map(|&(system, discharge)| weight(&systems[system].discharges[discharge]))
                .sum();
            let discharge = &mut systems[number].discharges[own];
            discharge.share = weight(discharge) / total;
            discharge.partners =
                partners.into_iter().filter(|&partner| partner != (number, own)).collect();
        }
    }
}
