//! Dry powder: GB 50347.

mod assumed_enclosure;
mod calculation;
mod expellant;
mod figures;
mod inputs;
mod lengths;
mod pressures;
mod quantity;
mod two_phase_flow;

use super::{SystemKind, SystemMethod, flooding};
use crate::facts::Measures;
use crate::hydraulics::Procedure;
use crate::standard::{Method, Supply};

pub static SYSTEM: SystemKind = SystemKind {
    methods: &[SystemMethod {
        method: Method { name: "powder", agent: "powder", supply: Supply::Store },
        divide: flooding::divide,
        procedure: Procedure {
            calculate: calculation::calculate,
            supply_inputs: &[&inputs::START_PRESSURE],
            demand: &figures::REQUIRED_STORAGE,
            tabled_length: lengths::tabled_length,
        },
    }],
    inputs: inputs::ALL,
    figures: figures::ALL,
    facts: &[],
    measures: &Measures::NONE,
};
