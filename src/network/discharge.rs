//! What flows at one time: a zone's nozzles, an object's, a group of deluge valves, or a refill
//! line.

use super::graph::JointId;
use super::tree::Tree;
use crate::base::{Known, Unknown};
use crate::building::Object;
use crate::design::{Inputs, inputs};
use crate::model::ElementId;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub enum Target {
    /// Its rooms, the main one first; none where the model lacks them.
    Zone(Vec<ElementId>),
    Object(Box<Object>),
    /// Deluge valves that open together.
    Group,
    /// A refill line, or nozzles that serve nothing known.
    Unknown,
}

/// A system at one moment. Valves that stay shut in every state are marked on the graph's joints.
#[derive(Clone, Default)]
pub struct State {
    /// Where flow enters: the outlets of the pumps that run, or else the system's source.
    pub sources: Vec<JointId>,
    /// Those of the system's release valves that have opened.
    pub opened: FxHashSet<JointId>,
}

pub struct Discharge {
    pub name: Arc<str>,
    pub target: Target,
    pub inputs: Arc<Inputs>,
    /// Those that serve its target, traced or not.
    pub nozzles: Vec<ElementId>,
    /// Where agent leaves for its target: those nozzles, or a unit's own outlets.
    pub outlets: Vec<ElementId>,
    /// Its nozzles, or a refill line's outlet, that lie beyond a shut valve.
    pub shut_off: Vec<JointId>,
    pub state: State,
    /// Other discharges of its system that no valve parts from it, each with the share of its
    /// nozzles that flow.
    pub companions: Vec<(usize, f64)>,
    /// Those that flow: in a water system, all that are behind the same valves.
    pub flowing: Vec<JointId>,
    /// The last valves that open on the way to its nozzles.
    pub valves: Vec<JointId>,
    /// The runs that carry flow.
    pub tree: Tree,
    pub traced: Known<()>,
    /// Its part of a zone that other systems flood too, and those systems' discharges.
    pub share: f64,
    pub partners: Vec<(usize, usize)>,
}

pub fn no_object() -> Unknown {
    Unknown::repair(
        "object",
        "name what the nozzles protect: add an [object.\"NAME\"] table with its hazard",
        "请指明喷头保护的对象：添加 [object.\"名称\"] 表并给出 hazard",
    )
}

impl Discharge {
    pub fn rooms(&self) -> &[ElementId] {
        if let Target::Zone(rooms) = &self.target { rooms } else { &[] }
    }

    pub fn object(&self) -> Option<&Object> {
        if let Target::Object(object) = &self.target { Some(object) } else { None }
    }

    pub fn hazard(&self) -> Known<Arc<str>> {
        self.inputs.text(&inputs::HAZARD).ok_or_else(|| match self.target {
            Target::Zone(_) | Target::Object(_) => self.inputs.need(&inputs::HAZARD, None),
            Target::Group | Target::Unknown => no_object(),
        })
    }

    pub fn floods(&self) -> bool {
        matches!(self.target, Target::Zone(_))
    }

    /// The element that stands for it in a finding.
    pub fn representative(&self) -> Option<ElementId> {
        self.rooms()
            .first()
            .copied()
            .or(self.object().map(|object| object.element))
            .or(self.nozzles.first().copied())
    }
}
