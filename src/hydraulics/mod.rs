//! The solver, losses, and the calculation sheet. Nothing here judges a result.
//!
//! Formulas work in the units in which the standards print them. A sheet's rows are in SI units.

#[macro_use]
pub mod figures;

pub mod lengths;
pub mod sheet;
pub mod solver;
pub mod water;

pub use figures::Figure;
pub use sheet::{NozzleRow, RunRow, SUMMED_OVER_RUNS, Sheet, not_calculated};

use crate::base::Known;
use crate::building::Building;
use crate::design::Input;
use crate::network::{Discharge, Network, Piping, System};

/// How one kind of system is calculated.
pub struct Procedure {
    pub calculate: fn(DesignCase, &mut Sheet),
    /// Any one of these gives the supply's pressure. None where it needs no declaring.
    pub supply_inputs: &'static [&'static Input],
    /// Of a system's discharges, the one with the most of this governs.
    pub demand: &'static Figure,
    /// The standard's own equivalent length for a fitting at a nominal size.
    pub tabled_length: fn(DesignCase, &mut Sheet, &lengths::Fitting, u32) -> Option<f64>,
}

/// One discharge, and all that its calculation stands on.
#[derive(Clone, Copy)]
pub struct DesignCase<'a> {
    pub building: &'a Building,
    pub piping: &'a Piping,
    pub system: &'a System,
    pub discharge: &'a Discharge,
    pub systems: &'a [System],
    pub procedure: &'static Procedure,
}

impl<'a> DesignCase<'a> {
    pub fn new(
        network: &'a Network,
        system: usize,
        discharge: usize,
        procedure: &'static Procedure,
    ) -> Self {
        let Network { building, piping, systems, .. } = network;
        let system = &systems[system];
        DesignCase {
            building,
            piping,
            system,
            discharge: &system.discharges[discharge],
            systems,
            procedure,
        }
    }

    pub fn calculate(self) -> Sheet {
        let mut sheet = Sheet::new(self);
        (self.procedure.calculate)(self, &mut sheet);
        for &joint in &self.discharge.shut_off {
            let nozzle = self.piping.graph[joint].element;
            for row in sheet.nozzles.iter_mut().filter(|row| row.element == nozzle) {
                (row.pressure, row.flow) = (Ok(0.0), Ok(0.0));
            }
        }
        sheet
    }

    /// A value of one of the pack's tables, in SI units.
    pub fn constant(self, table: &str, key: &str) -> Known<f64> {
        self.system.standard.value(table, key).ok_or_else(not_calculated)
    }

    /// `value`, unless the network could not be traced.
    pub fn if_traced<T>(self, value: Known<T>) -> Known<T> {
        match (&self.discharge.traced, value) {
            (Ok(()), value) => value,
            (Err(why), Ok(_)) => Err(why.clone()),
            (Err(why), Err(more)) => Err(why.and(&more)),
        }
    }
}
