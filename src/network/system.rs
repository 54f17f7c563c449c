//! A fire system: one store or supply, and the network traced from it.

use super::defect::Defect;
use super::discharge::Discharge;
use super::graph::{JointId, Piping};
use super::tree::Tree;
use crate::base::Known;
use crate::design::{Inputs, inputs};
use crate::model::ElementId;
use crate::standard::{Basis, Method, Standard};
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[derive(Clone, Copy, Default)]
pub struct Namesakes {
    pub units: usize,
    pub networks: usize,
}

pub struct System {
    pub name: Arc<str>,
    /// Every name and GlobalId that it answers to.
    pub names: Vec<Arc<str>>,
    pub standard: Arc<Standard>,
    pub basis: Basis,
    pub method: Method,
    pub inputs: Arc<Inputs>,
    /// Where flow starts: the joints of one element. Empty where no source was found.
    pub roots: Vec<JointId>,
    /// The roots are neither a vessel nor the declared source.
    pub(super) source_guessed: bool,
    /// All that is joined to the source, beyond shut valves too.
    pub tree: Tree,
    /// Its fire pumps' outlets, in the order in which they are taken to start.
    pub pump_outlets: Vec<JointId>,
    /// No pump of it can draw water.
    pub(super) starved: bool,
    /// The deluge, selector and powered valves that stand shut until a fire opens them.
    pub releases: FxHashSet<JointId>,
    /// Where a factory-made unit discharges: its own nozzles, or else its casing. Empty for a
    /// network.
    pub unit_outlets: Vec<ElementId>,
    /// Its containers are named as factory-made units, with or without pipes.
    pub(super) named_unit: bool,
    /// The units and the networks that share its name, and so its inputs, itself included.
    pub namesakes: Namesakes,
    /// Its containers, fire pumps or tanks, reserves included.
    pub vessels: Vec<ElementId>,
    /// Ascending; traced or not.
    pub elements: Vec<ElementId>,
    /// Traced or not.
    pub nozzles: Vec<ElementId>,
    /// Where a refill line ends.
    pub outlet: Option<JointId>,
    /// Pieces that serve it without carrying agent to a nozzle: driving gas, suction, pilot lines.
    pub auxiliary: Vec<Vec<JointId>>,
    /// Pieces that should be joined to it and are not.
    pub loose: Vec<Vec<JointId>>,
    /// Joints of the tree where agent would escape, or past which the model cannot be believed.
    pub leaks: Vec<JointId>,
    /// Why nothing of it can be trusted, if so.
    pub traced: Known<()>,
    pub defects: Vec<Defect>,
    pub discharges: Vec<Discharge>,
}

impl System {
    /// A container that discharges where it stands.
    pub fn is_unit(&self) -> bool {
        !self.unit_outlets.is_empty()
    }

    /// Factory-made: so declared, so named, or a unit.
    pub fn is_prefabricated(&self) -> bool {
        let declared = self.inputs.flag(&inputs::PREFABRICATED);
        // Where units and a network share a name, one word cannot be true of both.
        let is_mixed = self.namesakes.units > 0 && self.namesakes.networks > 0;
        self.method.floods()
            && declared.filter(|_| !is_mixed).unwrap_or(self.is_unit() || self.named_unit)
    }

    /// The element that stands for the system in a finding.
    pub fn representative(&self, piping: &Piping) -> Option<ElementId> {
        self.roots.first().map(|&root| piping.graph[root].element).or(self
            .vessels
            .first()
            .or(self.elements.first())
            .copied())
    }
}
