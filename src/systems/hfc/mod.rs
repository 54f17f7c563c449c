//! HFC-227ea: CECS 386 and GB 50370. Neither tables an equivalent length.

mod concentration;
mod driven_liquid;
mod externally_pressurised;
mod figures;
mod inputs;
mod nozzle_sizes;
mod stored_pressure;

use super::{SystemKind, SystemMethod, flooding};
use crate::facts::Measures;
use crate::hydraulics::Procedure;
use crate::standard::{Method, Supply};

pub static SYSTEM: SystemKind = SystemKind {
    methods: &[
        SystemMethod {
            method: Method { name: "hfc-external", agent: "hfc-227ea", supply: Supply::Store },
            divide: flooding::divide,
            procedure: Procedure {
                calculate: externally_pressurised::calculate,
                supply_inputs: &[&inputs::CONTAINER_PRESSURE, &inputs::REGULATOR_PRESSURE],
                demand: &figures::REQUIRED_STORAGE,
                tabled_length: |_, _, _, _| None,
            },
        },
        SystemMethod {
            method: Method { name: "hfc-stored", agent: "hfc-227ea", supply: Supply::Store },
            divide: flooding::divide,
            procedure: Procedure {
                calculate: stored_pressure::calculate,
                supply_inputs: &[],
                demand: &figures::REQUIRED_STORAGE,
                tabled_length: |_, _, _, _| None,
            },
        },
    ],
    inputs: inputs::ALL,
    figures: figures::ALL,
    facts: &[&nozzle_sizes::OF_ELEMENT],
    measures: &Measures::NONE,
};
