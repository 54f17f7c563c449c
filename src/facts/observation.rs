//! What the model itself gives for an input that can also be stated. The judge compares the two,
//! reports a disagreement, and runs the rules on each value.

use crate::base::Phrase;
use crate::design::{Given, Input, Inputs, Value};
use crate::model::ElementId;
use crate::network::Network;
use std::sync::Arc;

/// Whose input it is. A discharge goes by its system's number and its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Element(ElementId),
    System(usize),
    Discharge(usize, usize),
}

/// How a stated value must stand to the observed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Equal,
    /// As a tank's usable volume is at most that of its body.
    AtMost,
    AtLeast,
    /// The code fixes it, so no reason can settle a disagreement.
    Fixed,
    /// Nothing is stated, and this value is as likely as the one taken. A rule that it would change
    /// is unknown.
    EitherWay,
}

#[derive(Clone, Debug)]
pub struct Observation {
    pub holder: Holder,
    pub input: &'static Input,
    pub value: Value,
    /// Where it comes from, to follow "by": "the tank's body".
    pub how: Phrase,
    pub fit: Fit,
    /// It is this value that the rules have used, and not the stated one.
    pub in_force: bool,
}

/// A value to be used in place of whatever is stated or measured.
#[derive(Clone, Debug)]
pub struct Imposition {
    pub holder: Holder,
    pub input: &'static Input,
    pub given: Given<Value>,
}

impl Holder {
    pub fn inputs(self, network: &Network) -> &Inputs {
        match self {
            Holder::Element(element) => &network.building.inputs[element],
            Holder::System(system) => &network.systems[system].inputs,
            Holder::Discharge(system, own) => &network.systems[system].discharges[own].inputs,
        }
    }

    /// The element that stands for it in a finding.
    pub fn element(self, network: &Network) -> Option<ElementId> {
        match self {
            Holder::Element(element) => Some(element),
            Holder::System(system) => network.systems[system].representative(&network.piping),
            Holder::Discharge(system, own) => {
                let own = network.systems[system].discharges[own].representative();
                own.or_else(|| Holder::System(system).element(network))
            }
        }
    }

    pub fn name(self, network: &Network) -> Arc<str> {
        match self {
            Holder::Element(element) => network.building.model.elements[element].label(),
            Holder::System(system) => network.systems[system].name.clone(),
            Holder::Discharge(system, own) => network.systems[system].discharges[own].name.clone(),
        }
    }
}

impl Observation {
    pub fn new(holder: Holder, input: &'static Input, value: Value, how: Phrase) -> Observation {
        Observation { holder, input, value, how, fit: Fit::Equal, in_force: false }
    }

    pub fn number(holder: Holder, input: &'static Input, value: f64, how: Phrase) -> Observation {
        Observation::new(holder, input, Value::Number(value), how)
    }

    pub fn fitting(self, fit: Fit) -> Observation {
        Observation { fit, ..self }
    }
}
