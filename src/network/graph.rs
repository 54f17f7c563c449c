//! The flow graph: joints at the centres of fittings and devices, and the runs between them.

use super::contact::Contact;
use super::pipe::Pipe;
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::geometry::line;
use crate::identify::Inventory;
use crate::model::{ElementId, Kind, Vec3};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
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
    pub(super) joints: Vec<Option<JointId>>,
    /// By element: the room that it is in.
    pub(super) homes: Vec<std::sync::OnceLock<Option<u32>>>,
    /// By joint: how far a nozzle's body reaches beyond it.
    pub(super) reaches: Vec<std::sync::OnceLock<f64>>,
}

impl Piping {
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
