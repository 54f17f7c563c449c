//! The standards' formulas and the network solver. Nothing here judges a result.
//!
//! Formulas work in the units in which the standards print them. A sheet's rows are in SI units.

pub mod area;
mod external;
pub mod figures;
mod flooding;
mod hfc_line;
mod hood;
mod lengths;
mod powder;
mod powder_line;
pub mod refill;
mod sheet;
pub mod solver;
mod spray;
mod stored;
pub mod water;

pub use figures::Figure;
pub use sheet::{NozzleRow, RunRow, Sheet, Step, Used, not_calculated};

use crate::network::{Discharge, Network, Piping, Site, System};
use crate::standard::Method;

/// One discharge, and all that it stands on.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub site: &'a Site,
    pub piping: &'a Piping,
    pub system: &'a System,
    pub discharge: &'a Discharge,
    systems: &'a [System],
}

impl<'a> Case<'a> {
    pub fn new(network: &'a Network, system: usize, discharge: usize) -> Self {
        let system = &network.systems[system];
        Case {
            site: &network.site,
            piping: &network.piping,
            system,
            discharge: &system.discharges[discharge],
            systems: &network.systems,
        }
    }

    pub fn calculate(self) -> Sheet {
        let mut sheet = Sheet::new(self);
        match self.system.method {
            Method::Spray => spray::calculate(self, &mut sheet),
            Method::HfcExternal => external::calculate(self, &mut sheet),
            Method::HfcStored => stored::calculate(self, &mut sheet),
            Method::Powder => powder::calculate(self, &mut sheet),
            Method::Refill => refill::calculate(self, &mut sheet),
        }
        sheet
    }
}
