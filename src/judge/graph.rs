//! What was extracted from a model: all of its piping and rooms, as data.

use super::locate::coordinates;
use super::parts::{Part, parts};
use super::report::{Located, SystemRow, Unread};
use super::{Project, locate};
use crate::design::Given;
use crate::model::{ElementId, Kind};
use crate::network::{Network, Pipe};
use crate::units::tidy;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Serialize)]
pub struct PipeFacts {
    pub length_m: Option<f64>,
    pub dn_mm: Option<u32>,
    pub outer_diameter_mm: Option<f64>,
    pub bore_mm: Option<f64>,
    pub centreline_m: Vec<[f64; 3]>,
    /// Where each of the measures came from.
    pub origins: BTreeMap<&'static str, String>,
}

#[derive(Serialize)]
pub struct Node {
    #[serde(flatten)]
    pub located: Located,
    /// What a valve is for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub function: Option<&'static str>,
    pub product: Option<Arc<str>>,
    pub system: Option<Arc<str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub legs: Option<u8>,
    #[serde(flatten)]
    pub pipe: Option<PipeFacts>,
}

#[derive(Serialize)]
pub struct Measured {
    pub volume_m3: Option<f64>,
    pub floor_area_m2: f64,
    pub clear_height_m: f64,
    pub inner_surface_m2: f64,
}

#[derive(Serialize)]
pub struct Room {
    #[serde(flatten)]
    pub located: Located,
    pub volume_m3: Option<f64>,
    pub floor_area_m2: Option<f64>,
    pub clear_height_m: Option<f64>,
    pub inner_surface_m2: Option<f64>,
    /// What the building encloses. The figures above are of its IfcSpace, if it has one.
    pub measured: Option<Measured>,
    /// The piping and vents in it or on its boundary.
    pub elements: Vec<String>,
}

#[derive(Default, Serialize)]
pub struct Graph {
    pub path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Unread>,
    pub files: Vec<Arc<str>>,
    pub schemas: Vec<String>,
    pub elements: Vec<Node>,
    pub parts: Vec<Part>,
    /// Upstream first, where flow was traced.
    pub connections: Vec<[String; 2]>,
    pub connections_by_ports: usize,
    pub rooms: Vec<Room>,
    /// The fire systems that a standard applies to.
    pub systems: Vec<SystemRow>,
}

/// `system` is the name of the system that it is in.
pub fn node(project: &Project, id: ElementId, system: Option<Arc<str>>) -> Node {
    let Network { building, piping, .. } = &project.network;
    let facts = |pipe: &Pipe| {
        let origin = |given: Option<Given<f64>>| given.map(|given| given.origin);
        let origins = [
            ("length", origin(pipe.length)),
            ("dn", pipe.nominal.map(|size| size.origin)),
            ("outer_diameter", origin(pipe.outer)),
            ("bore", origin(pipe.bore)),
        ];
        PipeFacts {
            length_m: pipe.length.map(|length| tidy(length.value)),
            dn_mm: pipe.nominal.map(|size| size.value),
            outer_diameter_mm: pipe.outer.map(|outer| tidy(outer.value * 1e3)),
            bore_mm: pipe.bore.map(|bore| tidy(bore.value * 1e3)),
            centreline_m: pipe
                .tube
                .iter()
                .flat_map(|tube| &tube.path)
                .copied()
                .map(coordinates)
                .collect(),
            origins: origins
                .into_iter()
                .filter_map(|(name, origin)| Some((name, origin?.describe(building, project.lang))))
                .collect(),
        }
    };
    let (kind, located) = (building.kinds[id], locate::element(&project.network, id));
    Node {
        function: kind.is_valve().then_some(located.kind),
        located: Located { kind: if kind.is_valve() { "valve" } else { located.kind }, ..located },
        product: building.model.elements[id].type_name().cloned(),
        legs: piping
            .joint_of(id)
            .filter(|_| kind.is_fitting())
            .map(|joint| piping.graph[joint].legs),
        pipe: piping.pipes[id].as_deref().map(facts),
        system,
    }
}

pub fn room(network: &Network, id: ElementId, elements: Vec<String>) -> Room {
    let building = &network.building;
    let drawn = building.as_drawn(id);
    // A closed body gives its volume exactly, whatever its floor is like.
    let body = building.solid(id).filter(|_| building.model.elements[id].has_body);
    let stated =
        || building.inputs.get(id)?.unwatched_number(&crate::design::inputs::STATED_VOLUME);
    let own = drawn.as_ref().or(building.room(id));
    let measured = |room: &crate::building::Room| Measured {
        volume_m3: room.volume.and_then(|volume| room.if_topped(tidy(volume.value)).ok()),
        floor_area_m2: tidy(room.floor_area),
        clear_height_m: tidy(room.clear_height),
        inner_surface_m2: tidy(room.inner_surface()),
    };
    Room {
        located: locate::element(network, id),
        volume_m3: body
            .and_then(|body| body.volume())
            .or_else(|| Some(own?.volume?.value))
            .or_else(stated)
            .map(tidy),
        floor_area_m2: own.map(|room| tidy(room.floor_area)),
        clear_height_m: body
            .map(|body| body.bounds.size().z)
            .or(own.map(|room| room.clear_height))
            .map(tidy),
        inner_surface_m2: own.map(|room| tidy(room.inner_surface())),
        measured: building.room(id).map(measured),
        elements,
    }
}

/// Each element's system: the fire system that it was traced in, or else the one that the model
/// names.
pub fn system_names(network: &Network) -> FxHashMap<ElementId, &Arc<str>> {
    let groups = network
        .building
        .model
        .groups
        .iter()
        .filter(|group| !group.is_zone)
        .map(|group| (&group.members, &group.name));
    let all = groups.chain(network.systems.iter().map(|system| (&system.elements, &system.name)));
    all.flat_map(|(members, name)| members.iter().map(move |&id| (id, name))).collect()
}

/// The pairs of elements that meet, each once, and how many of them the file's ports link.
fn connections(network: &Network) -> (Vec<[ElementId; 2]>, usize) {
    let piping = &network.piping;
    let mut flows: FxHashSet<[ElementId; 2]> = FxHashSet::default();
    for path in network.systems.iter().flat_map(|system| &system.tree.paths) {
        let [from, to] = [path.from, path.to].map(|joint| piping.graph[joint].element);
        let through = piping.graph[path.run].pipe.unwrap_or(to);
        flows.extend([[from, through], [through, to]]);
    }
    let (mut seen, mut pairs, mut linked) = (FxHashSet::default(), Vec::new(), 0);
    for contact in &piping.contacts {
        let [a, b] = contact.ends.map(|end| end.element);
        if a != b && seen.insert([a.min(b), a.max(b)]) {
            pairs.push(if flows.contains(&[b, a]) { [b, a] } else { [a, b] });
            linked += usize::from(contact.linked);
        }
    }
    (pairs, linked)
}

impl Graph {
    pub fn of(project: &Project) -> Graph {
        let network = &project.network;
        let (building, names) = (&network.building, system_names(network));
        let guid = |id: ElementId| building.model.elements[id].guid.to_string();
        let shown = (0..building.kinds.len())
            .into_par_iter()
            .filter(|&id| building.kinds[id].is_piping() || building.kinds[id] == Kind::Vent);
        let elements: Vec<Node> =
            shown.map(|id| node(project, id, names.get(&id).copied().cloned())).collect();
        building.prepare(&[Kind::Room]);
        let holders = |node: &Node| {
            let point = node.located.position_m?.into();
            let on_boundary = || {
                building.index(Kind::Room).near(point, 0.35).into_iter().find(|&room| {
                    building.solid(room).is_some_and(|solid| solid.distance(point) < 0.35)
                })
            };
            Some((
                building
                    .room_at(point)
                    .or_else(|| (node.located.kind == "vent").then(on_boundary)?)?,
                node.located.guid.clone(),
            ))
        };
        let mut contents: FxHashMap<ElementId, Vec<String>> = FxHashMap::default();
        elements
            .par_iter()
            .filter_map(holders)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|(room, guid)| contents.entry(room).or_default().push(guid));
        let (pairs, connections_by_ports) = connections(network);
        Graph {
            path: project.path.clone(),
            error: None,
            files: building.model.files.iter().map(|file| file.name.clone()).collect(),
            schemas: building.model.files.iter().map(|file| file.schema.clone()).collect(),
            connections: pairs.into_iter().map(|pair| pair.map(guid)).collect(),
            rooms: building
                .of_kind(Kind::Room)
                .par_iter()
                .map(|&id| room(network, id, contents.get(&id).cloned().unwrap_or_default()))
                .collect(),
            systems: network.systems.iter().map(SystemRow::of).collect(),
            parts: parts(project),
            connections_by_ports,
            elements,
        }
    }
}
