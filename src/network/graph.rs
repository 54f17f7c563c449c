//! The flow graph: joints at the centres of fittings and devices, and the runs between them.

use super::contact::{Contact, Contacts};
use super::fitting::{STRAIGHT, Shape};
use super::pipe::Pipe;
use super::{connect, fitting, strangers};
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::line;
use crate::identify::Inventory;
use crate::model::{ElementId, Kind, Vec3};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;
use rayon::prelude::*;
use smallvec::SmallVec;

pub type JointId = NodeIndex;
pub type RunId = EdgeIndex;

/// A fitting or device. A vessel has a joint for each of its connections, and no path between them.
#[derive(Clone, Debug)]
pub struct Joint {
    pub element: ElementId,
    pub point: Vec3,
    /// What it is to the flow. Where pipes meet with no fitting, the fitting that should be there;
    /// `Pipe` for a pipe's open end.
    pub kind: Kind,
    /// There is no element here but the pipe.
    pub bare: bool,
    /// Nothing says where it is, so its point means nothing.
    pub lost: bool,
    pub legs: u8,
    pub open: u8,
    pub position: Position,
}

/// How a valve stands throughout a fire. One that the fire opens counts as open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Open,
    Shut,
    /// It stands where a bypass would, and nothing says which. It is traced as shut.
    InDoubt,
}

/// What a run carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    /// Agent or water, or nothing.
    Agent,
    /// What works a valve.
    Pilot,
    /// The gas that drives agent out of a container.
    Driving,
}

/// A pipe, a part of one between taps, or the meeting of two fittings.
#[derive(Clone, Debug)]
pub struct Run {
    pub pipe: Option<ElementId>,
    /// The pipe whose size it has: its own, or a neighbour's.
    pub sized_by: Option<ElementId>,
    /// Centre to centre.
    pub length: f64,
    /// The way in which it leaves its first joint, and its second.
    pub leaves: [Vec3; 2],
    /// From each joint's centre to where the fitting ends.
    pub take_out: [f32; 2],
    /// Its length and place are guesses: a body is missing, or linked ports lie far apart.
    pub unsound: bool,
    pub service: Service,
}

pub struct Piping {
    pub pipes: Vec<Option<Box<Pipe>>>,
    pub contacts: Vec<Contact>,
    pub graph: UnGraph<Joint, Run>,
    /// The pipes that join the network but carry no agent.
    pub services: rustc_hash::FxHashMap<ElementId, Service>,
    /// Of each element that is no pipe; a vessel's first.
    joints: Vec<Option<JointId>>,
    /// By element: the room that it is in.
    pub(super) homes: Vec<std::sync::OnceLock<Option<u32>>>,
    /// By joint: how far a nozzle's body reaches beyond it.
    reaches: Vec<std::sync::OnceLock<f64>>,
}

/// A place on a pipe where a run starts or ends, and the contacts made there.
struct Station {
    pipe: ElementId,
    along: f64,
    point: Vec3,
    tangent: Vec3,
    is_end: bool,
    contacts: SmallVec<[(u32, u8); 1]>,
}

fn stations(contacts: &Contacts, pipe: ElementId) -> SmallVec<[Station; 2]> {
    let station = |along, point, tangent, is_end| Station {
        pipe,
        along,
        point,
        tangent,
        is_end,
        contacts: SmallVec::new(),
    };
    let point_of =
        |&(contact, side): &(u32, u8)| contacts.all[contact as usize].ends[usize::from(side)].point;
    let Some(tube) = contacts.tube(pipe) else {
        let length = contacts.pipes[pipe]
            .as_ref()
            .and_then(|pipe| pipe.length)
            .map_or(0.0, |length| length.value);
        let somewhere = contacts.inventory.position(pipe).unwrap_or_default();
        let mut ends: SmallVec<[Station; 2]> = [0.0, length]
            .into_iter()
            .map(|along| station(along, somewhere, Vec3::ZERO, true))
            .collect();
        contacts.of[pipe]
            .iter()
            .enumerate()
            .for_each(|(i, side)| ends[i.min(1)].contacts.push(*side));
        return ends;
    };
    let last = tube.path.len() - 1;
    let tangent = |i: usize| (tube.path[i + 1] - tube.path[i]).normalize_or_zero();
    let mut found: SmallVec<[Station; 2]> = [
        station(0.0, tube.path[0], tangent(0), true),
        station(line::length(&tube.path), tube.path[last], tangent(last - 1), true),
    ]
    .into();
    for side in &contacts.of[pipe] {
        let point = point_of(side);
        let at = found.iter().position(|known| {
            known.point == point || !known.is_end && known.point.distance(point) < 5e-3
        });
        let at = at.unwrap_or_else(|| {
            let place = line::project(&tube.path, point);
            found.push(station(place.along, place.point, place.tangent, false));
            found.len() - 1
        });
        found[at].contacts.push(*side);
    }
    found.sort_by(|a, b| a.along.total_cmp(&b.along));
    found
}

struct Builder<'a> {
    contacts: &'a Contacts<'a>,
    graph: UnGraph<Joint, Run>,
    joints: Vec<Option<JointId>>,
    /// For each contact, the joint at each of its ends, where that is not a pipe.
    sides: Vec<[Option<JointId>; 2]>,
}

impl Builder<'_> {
    fn add_element(&mut self, element: ElementId, shape: Shape) {
        let joint = Joint {
            element,
            point: shape.centre.unwrap_or_default(),
            lost: shape.centre.is_none(),
            kind: shape.kind,
            bare: false,
            legs: shape.legs,
            open: shape.open,
            position: Position::Open,
        };
        let sides = &self.contacts.of[element];
        let shared = (sides.is_empty() || !shape.kind.is_vessel())
            .then(|| self.graph.add_node(joint.clone()));
        self.joints[element] = shared;
        for &(contact, side) in sides {
            let point = self.contacts.all[contact as usize].ends[usize::from(side)].point;
            let id = shared
                .unwrap_or_else(|| self.graph.add_node(Joint { point, legs: 1, ..joint.clone() }));
            self.joints[element].get_or_insert(id);
            self.sides[contact as usize][usize::from(side)] = Some(id);
        }
    }

    fn is_unsound(&self, contact: u32) -> bool {
        let contact = &self.contacts.all[contact as usize];
        contact.guessed || contact.gap > connect::LINK_GAP
    }

    /// The joint of each station: the fitting's, where a pipe simply ends in one, and otherwise a
    /// bare joint.
    fn place_stations(&mut self, stations: &[Station]) -> Vec<JointId> {
        let mut same = UnionFind::<usize>::new(stations.len());
        let mut first: Vec<Option<usize>> = vec![None; self.contacts.all.len()];
        for (i, station) in stations.iter().enumerate() {
            station.contacts.iter().for_each(|&(contact, _)| {
                _ = same.union(i, *first[contact as usize].get_or_insert(i))
            });
        }
        let mut placed: Vec<Option<JointId>> = vec![None; stations.len()];
        let mut place = |(i, station): (usize, &Station)| {
            let far =
                |&(contact, side): &(u32, u8)| self.sides[contact as usize][usize::from(1 - side)];
            if let (true, [only]) = (station.is_end, &station.contacts[..])
                && let Some(joint) = far(only)
            {
                self.sides[only.0 as usize] = [None; 2];
                return joint;
            }
            let bare = Joint {
                element: station.pipe,
                point: station.point,
                kind: Kind::Pipe,
                bare: true,
                lost: false,
                legs: 0,
                open: 0,
                position: Position::Open,
            };
            let joint = *placed[same.find(i)].get_or_insert_with(|| self.graph.add_node(bare));
            station.contacts.iter().for_each(|&(contact, side)| {
                self.sides[contact as usize][usize::from(side)] = Some(joint)
            });
            joint
        };
        stations.iter().enumerate().map(&mut place).collect()
    }

    fn add_runs(&mut self, stations: &[Station]) {
        let joints = self.place_stations(stations);
        for (pair, ends) in stations
            .array_windows()
            .zip(joints.array_windows())
            .filter(|([a, b], _)| a.pipe == b.pipe)
        {
            let ([a, b], [from, to]) = (pair, *ends);
            let drawn = self.contacts.tube(a.pipe).is_some();
            let take_out = [(a, from), (b, to)].map(|(station, joint)| {
                if drawn { station.point.distance(self.graph[joint].point) } else { 0.0 }
            });
            let run = Run {
                service: Service::Agent,
                pipe: Some(a.pipe),
                sized_by: Some(a.pipe),
                length: b.along - a.along + take_out[0] + take_out[1],
                leaves: [a.tangent, -b.tangent],
                take_out: take_out.map(|length| length as f32),
                unsound: !drawn
                    || a.contacts
                        .iter()
                        .chain(&b.contacts)
                        .any(|&(contact, _)| self.is_unsound(contact)),
            };
            self.graph.add_edge(from, to, run);
        }
        for (number, contact) in self.contacts.all.iter().enumerate() {
            let [Some(from), Some(to)] = self.sides[number] else { continue };
            let centres = [from, to].map(|joint| self.graph[joint].point);
            let across = (centres[1] - centres[0]).normalize_or_zero();
            let leaves = |side: usize, or: Vec3| {
                contact.ends[side]
                    .outward
                    .filter(|_| self.contacts.pipes[contact.ends[side].element].is_none())
                    .unwrap_or(or)
            };
            let run = Run {
                service: Service::Agent,
                pipe: None,
                sized_by: None,
                length: centres[0].distance(centres[1]),
                leaves: [leaves(0, -leaves(1, -across)), leaves(1, -leaves(0, across))],
                take_out: [0, 1]
                    .map(|side| centres[side].distance(contact.ends[side].point) as f32),
                unsound: self.is_unsound(number as u32),
            };
            if from != to {
                self.graph.add_edge(from, to, run);
            }
        }
    }
}

impl Piping {
    pub fn build(inventory: &mut Inventory) -> Piping {
        Piping::connect(inventory, true)
    }

    /// The first try may show that pipes run into elements not taken for piping, and is then redone.
    fn connect(inventory: &mut Inventory, is_first: bool) -> Piping {
        let count = inventory.kinds.len();
        let mut ports: Vec<SmallVec<[Vec3; 2]>> = vec![SmallVec::new(); count];
        inventory.model.ports.iter().for_each(|port| ports[port.element].extend(port.point));
        let measure = |element: ElementId| {
            (inventory.kinds[element] == Kind::Pipe)
                .then(|| Box::new(Pipe::measure(inventory, element, &ports[element])))
        };
        let pipes: Vec<Option<Box<Pipe>>> = (0..count).into_par_iter().map(measure).collect();
        let mut contacts = Contacts {
            inventory,
            pipes: &pipes,
            ports: &ports,
            all: Vec::new(),
            of: vec![SmallVec::new(); count],
            mouths: Default::default(),
        };
        connect::connect(&mut contacts);
        let strangers = if is_first { strangers::find(&contacts) } else { Vec::new() };
        if !strangers.is_empty() {
            inventory.take_as_piped(&strangers);
            return Piping::connect(inventory, false);
        }
        fitting::orient_legs(&mut contacts);

        let others = (0..count)
            .into_par_iter()
            .filter(|&element| inventory.kinds[element].is_piping() && pipes[element].is_none());
        let shapes: Vec<(ElementId, Shape)> =
            others.map(|element| (element, fitting::measure(&contacts, element))).collect();
        let kinds: Vec<(ElementId, Kind)> =
            shapes.iter().map(|(element, shape)| (*element, shape.kind)).collect();
        let stations: Vec<Station> = inventory
            .of_kind(Kind::Pipe)
            .par_iter()
            .flat_map_iter(|&pipe| stations(&contacts, pipe))
            .collect();
        let mut builder = Builder {
            contacts: &contacts,
            graph: UnGraph::with_capacity(
                shapes.len() + shapes.len() / 8,
                stations.len() / 2 + stations.len() / 16,
            ),
            joints: vec![None; count],
            sides: vec![[None; 2]; contacts.all.len()],
        };
        shapes.into_iter().for_each(|(element, shape)| builder.add_element(element, shape));
        builder.add_runs(&stations);

        let Builder { graph, joints, .. } = builder;
        let contacts = contacts.all;
        kinds.into_iter().for_each(|(element, kind)| inventory.kinds[element] = kind);
        inventory.shelve();
        let mut piping = Piping {
            homes: vec![Default::default(); count],
            reaches: vec![Default::default(); graph.node_count()],
            services: Default::default(),
            pipes,
            contacts,
            graph,
            joints,
        };
        piping.name_bare_joints();
        piping
    }

    fn name_bare_joints(&mut self) {
        for joint in
            self.graph.node_indices().filter(|&joint| self.graph[joint].bare).collect::<Vec<_>>()
        {
            let leaves: SmallVec<[Vec3; 4]> =
                self.runs_at(joint).map(|(run, _)| self.leaving(run, joint)).collect();
            let kind = match leaves[..] {
                [] | [_] => Kind::Pipe,
                [a, b] if line::angle(-a, b) > STRAIGHT => Kind::Elbow,
                [_, _] => Kind::Coupling,
                [_, _, _] => Kind::Tee,
                _ => Kind::Cross,
            };
            self.graph[joint] = Joint {
                kind,
                legs: leaves.len().min(255) as u8,
                open: u8::from(kind == Kind::Pipe),
                ..self.graph[joint].clone()
            };
        }
    }

    /// Two fittings that meet take the size of the pipe beyond: first through what keeps its size,
    /// then through anything.
    pub(super) fn size_pipeless_runs(&mut self) {
        for through_anything in [false, true] {
            let mut pending: std::collections::VecDeque<RunId> = self
                .graph
                .edge_indices()
                .filter(|&run| self.graph[run].sized_by.is_some())
                .collect();
            while let Some(run) = pending.pop_front() {
                for joint in self.ends(run) {
                    let keeps_size =
                        self.graph[joint].legs <= 2 && self.graph[joint].kind != Kind::Reducer;
                    let bare: SmallVec<[RunId; 2]> = self
                        .runs_at(joint)
                        .map(|(next, _)| next)
                        .filter(|&next| {
                            self.graph[next].sized_by.is_none()
                                && self.graph[next].service == self.graph[run].service
                        })
                        .collect();
                    for next in bare.into_iter().filter(|_| keeps_size || through_anything) {
                        self.graph[next].sized_by = self.graph[run].sized_by;
                        pending.push_back(next);
                    }
                }
            }
        }
    }

    pub fn joint_of(&self, element: ElementId) -> Option<JointId> {
        self.joints.get(element).copied().flatten()
    }

    /// A vessel's joints are numbered in a row.
    pub fn joints_of(&self, element: ElementId) -> impl Iterator<Item = JointId> + '_ {
        let from = self.joint_of(element).map_or(usize::MAX, JointId::index);
        (from..self.graph.node_count())
            .map(JointId::new)
            .take_while(move |&joint| self.graph[joint].element == element)
    }

    /// The runs at a joint, each with the joint at its far end.
    pub fn runs_at(&self, joint: JointId) -> impl Iterator<Item = (RunId, JointId)> + '_ {
        self.graph.edges(joint).map(|edge| (edge.id(), edge.target()))
    }

    /// Those of them that can carry agent or water.
    pub fn lines_at(&self, joint: JointId) -> impl Iterator<Item = (RunId, JointId)> + '_ {
        self.runs_at(joint).filter(|&(run, _)| self.graph[run].service == Service::Agent)
    }

    pub fn is_shut(&self, joint: JointId) -> bool {
        self.graph[joint].position != Position::Open
    }

    /// A run's centreline from its first joint to its second, with any bends of its pipe.
    pub fn centreline(&self, run: RunId) -> SmallVec<[Vec3; 2]> {
        let [from, to] = self.ends(run).map(|joint| self.graph[joint].point);
        let tube = self.graph[run].pipe.and_then(|pipe| self.pipes[pipe].as_ref()?.tube.as_ref());
        let mut points: SmallVec<[Vec3; 2]> = [from].into_iter().collect();
        if let Some(path) = tube.map(|tube| &tube.path).filter(|path| path.len() > 2) {
            let [start, end] = [from, to].map(|point| line::project(path, point).along);
            let mut along = 0.0;
            for [before, point] in path.array_windows() {
                along += before.distance(*point);
                points.extend((along > start && along < end).then_some(*point));
            }
        }
        points.push(to);
        points
    }

    pub fn ends(&self, run: RunId) -> [JointId; 2] {
        let edge = &self.graph.raw_edges()[run.index()];
        [edge.source(), edge.target()]
    }

    /// The direction in which `run` leaves `joint`.
    pub fn leaving(&self, run: RunId, joint: JointId) -> Vec3 {
        self.graph[run].leaves[usize::from(self.ends(run)[0] != joint)]
    }

    /// The element to point at for a run.
    pub fn element_of(&self, run: RunId) -> ElementId {
        self.graph[run].pipe.unwrap_or(self.graph[self.ends(run)[0]].element)
    }

    fn size<T>(
        &self,
        inventory: &Inventory,
        run: RunId,
        input: &'static crate::design::Input,
        of: impl Fn(&Pipe) -> Option<T>,
    ) -> Known<T> {
        let pipe = self.graph[run].sized_by.ok_or_else(|| Kind::Pipe.lacking())?;
        self.pipes[pipe]
            .as_deref()
            .and_then(of)
            .ok_or_else(|| inventory.inputs[pipe].need(input, None))
    }

    /// A run's inner diameter. One wall thickness serves a whole type of pipe, so that is what is
    /// asked for.
    pub fn bore(&self, inventory: &Inventory, run: RunId) -> Known<f64> {
        let has_outer =
            self.size(inventory, run, &inputs::OUTER_DIAMETER, |pipe| pipe.outer).is_ok();
        self.size(
            inventory,
            run,
            if has_outer { &inputs::WALL_THICKNESS } else { &inputs::INNER_DIAMETER },
            |pipe| Some(pipe.bore?.value),
        )
    }

    pub fn nominal(&self, inventory: &Inventory, run: RunId) -> Known<u32> {
        self.size(inventory, run, &inputs::NOMINAL_DIAMETER, |pipe| Some(pipe.nominal?.value))
    }

    pub fn outer(&self, inventory: &Inventory, run: RunId) -> Known<f64> {
        self.size(inventory, run, &inputs::OUTER_DIAMETER, |pipe| Some(pipe.outer?.value))
    }

    /// Where an element of the network is: a pipe's middle, anything else's joint.
    pub fn point(&self, element: ElementId) -> Option<Vec3> {
        match &self.pipes[element] {
            Some(pipe) => line::mean(pipe.tube.as_ref()?.path.iter().copied()),
            None => Some(&self.graph[self.joint_of(element)?])
                .filter(|joint| !joint.lost)
                .map(|joint| joint.point),
        }
    }

    /// The far end of a nozzle's body and the way that it points: as stated, or else as its feed
    /// flows.
    pub fn aim(&self, inventory: &Inventory, nozzle: ElementId) -> Known<(Vec3, Vec3)> {
        let joint = self
            .joint_of(nozzle)
            .filter(|&joint| !self.graph[joint].lost)
            .ok_or_else(Unknown::geometry)?;
        let fed = self
            .runs_at(joint)
            .next()
            .and_then(|(run, _)| (-self.leaving(run, joint)).try_normalize());
        let axis = match inventory.inputs[nozzle].stated(&inputs::AIM).map(|given| given.value) {
            Some(crate::design::Value::Direction(axis)) => axis,
            _ => fed.ok_or_else(|| inventory.inputs[nozzle].need(&inputs::AIM, None))?,
        };
        let point = self.graph[joint].point;
        let length = *self.reaches[joint.index()].get_or_init(|| {
            inventory
                .transient_solid(nozzle)
                .map_or(0.0, |body| body.extent(point, axis).1.max(0.0))
        });
        Ok((point + axis * length, axis))
    }
}
