//! What gas and powder systems share: zones, stores, and trees of pipe.

mod air;
mod balance;
mod clearances;
mod companions;
mod discharges;
mod exits;
pub mod figures;
mod flow;
pub mod inputs;
mod measures;
mod reach;
mod selectors;
mod shares;
mod splits;
pub mod store;
mod store_facts;
mod vents;
mod volume;
mod zone_facts;
mod zones;

pub use companions::share_declared_zone;
pub use discharges::divide;
pub use flow::{divide_flow, nozzle_flows, orifice_area, pipe_volume, stranded_volume};
pub use store::{residue_of_opened, store};
pub use volume::{gross_volume, own_part, solid_volume};
pub use zones::share as share_zones;

use super::SystemKind;

pub static SYSTEM: SystemKind = SystemKind {
    methods: &[],
    inputs: inputs::ALL,
    figures: figures::ALL,
    facts: &[
        &air::OF_DISCHARGE,
        &air::OF_ELEMENT,
        &balance::OF_DISCHARGE,
        &balance::OF_LEVEL,
        &clearances::OF_ELEMENT,
        &exits::OF_ELEMENT,
        &reach::OF_ELEMENT,
        &selectors::OF_DISCHARGE,
        &shares::OF_ELEMENT,
        &splits::OF_SPLIT,
        &store_facts::OF_SYSTEM,
        &store_facts::OF_STRETCH,
        &vents::OF_DISCHARGE,
        &zone_facts::OF_DISCHARGE,
    ],
    measures: &measures::MEASURES,
};
