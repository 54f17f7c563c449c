//! What systems that aim nozzles at an object share: water spray, and local gas or powder.

pub mod aim;
mod assignment;
mod coverage;
mod exposure;
mod facts;
mod patches;
pub mod surface;

pub use assignment::declared;

use super::SystemKind;
use crate::facts::Measures;

pub static SYSTEM: SystemKind = SystemKind {
    methods: &[],
    inputs: &[],
    figures: &[],
    facts: &[&facts::OF_DISCHARGE, &facts::OF_ELEMENT, &facts::OF_PATCH],
    measures: &Measures::NONE,
};
