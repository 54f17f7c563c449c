//! Water spray: GB 50219.

mod area;
mod calculation;
mod demand;
mod discharges;
mod drainage;
pub mod figures;
pub mod inputs;
mod measures;
mod neighbours;
mod pumps;
mod rings;
mod risers;
mod spacing;
mod supply;

use super::{SystemKind, SystemMethod};
use crate::hydraulics::Procedure;
use crate::hydraulics::lengths;
use crate::standard::{Method, Supply};

pub static SYSTEM: SystemKind = SystemKind {
    methods: &[SystemMethod {
        method: Method { name: "spray", agent: "water", supply: Supply::Pumps },
        divide: discharges::divide,
        procedure: Procedure {
            calculate: calculation::calculate,
            supply_inputs: &[&inputs::INLET_PRESSURE, &inputs::PUMP_CURVE],
            demand: &figures::REQUIRED_INLET_PRESSURE,
            tabled_length: lengths::tabled_for_water,
        },
    }],
    inputs: inputs::ALL,
    figures: figures::ALL,
    facts: &[
        &neighbours::OF_DISCHARGE,
        &neighbours::OF_GAP,
        &rings::OF_DISCHARGE,
        &rings::OF_ELEMENT,
        &rings::OF_SURFACE,
        &area::OF_SURFACE,
        &spacing::OF_DISCHARGE,
        &spacing::OF_PAIR,
        &supply::OF_SYSTEM,
        &drainage::OF_SYSTEM,
        &risers::OF_DISCHARGE,
        &risers::OF_STRAIGHT,
    ],
    measures: &measures::MEASURES,
};
