//! Refill of a fire tank from the street main.

pub mod figures;
pub mod formulas;
mod head;
pub mod inputs;
mod measures;

use super::{SystemKind, SystemMethod};
use crate::building::Object;
use crate::design::Inputs;
use crate::hydraulics::Procedure;
use crate::hydraulics::lengths;
use crate::network::{Discharge, Divider, Target};
use crate::standard::{Method, Supply};

pub static SYSTEM: SystemKind = SystemKind {
    methods: &[SystemMethod {
        method: Method { name: "refill", agent: "water", supply: Supply::StreetMain },
        divide: whole_line,
        procedure: Procedure {
            calculate: formulas::calculate,
            supply_inputs: &[],
            demand: &figures::REQUIRED_TANK_VOLUME,
            tabled_length: lengths::tabled_for_water,
        },
    }],
    inputs: inputs::ALL,
    figures: figures::ALL,
    facts: &[],
    measures: &measures::MEASURES,
};

fn whole_line(divider: &Divider, _: Vec<(Object, Inputs)>) -> Vec<Discharge> {
    vec![divider.unnamed(divider.system.name.clone(), Target::Unknown, Vec::new(), Vec::new())]
}
