//! Builds the flow graph from the contacts between elements.

use super::contact::Contacts;
use super::fitting::{STRAIGHT, Shape};
use super::graph::{Joint, JointId, Piping, Position, Run, RunId, Service};
use super::pipe::Pipe;
use super::{connect, fitting, strangers};
use crate::geometry::line;
use crate::identify::Inventory;
use crate::model::{ElementId, Kind, Vec3};
use petgraph::graph::UnGraph;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use smallvec::SmallVec;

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
}
