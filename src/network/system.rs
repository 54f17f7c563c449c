//! A fire system: one store or supply, and the network traced from it.

use super::defect::Defect;
use super::discharge::Discharge;
use super::graph::{JointId, Piping};
use super::tree::Tree;
use crate::base::Known;
use crate::building::Building;
use crate::design::{Inputs, inputs};
use crate::model::{ElementId, Kind};
use crate::standard::{Basis, Method, Standard};
use std::sync::Arc;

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
    pub tree: Tree,
    /// Its containers, pumps or tanks, reserves included.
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
    /// A factory-made unit: so declared, or a container with no pipes.
    pub fn is_prefabricated(&self, building: &Building) -> bool {
        let pipeless = || {
            !self.vessels.is_empty()
                && self.elements.iter().all(|&element| building.kinds[element] != Kind::Pipe)
        };
        self.method.floods() && self.inputs.flag(&inputs::PREFABRICATED).unwrap_or_else(pipeless)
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
