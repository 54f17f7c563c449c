//! What systems that aim nozzles at an object share: water spray, and local gas or powder.

pub mod aim;
mod assignment;
mod coverage;
mod exposure;
pub mod faces;
mod facts;
mod inputs;
mod joining;
mod ledges;
mod patches;
mod registered;
mod run_down;
mod screen;
mod service;
mod skin;
mod strikes;
pub mod surfaces;

pub use assignment::declared;

use super::SystemKind;
use crate::facts::Measures;

pub static SYSTEM: SystemKind = SystemKind {
    methods: &[],
    inputs: inputs::ALL,
    figures: &[],
    facts: &[&facts::OF_DISCHARGE, &facts::OF_ELEMENT, &facts::OF_PATCH, &service::OF_SURFACE],
    measures: &Measures::NONE,
};
