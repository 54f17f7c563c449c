//! A report in each output format. Text from a model stays text in all of them.

pub mod bcf;
pub mod ci;
pub mod diagnostic;
pub mod epanet;
pub mod grid;
pub mod html;
pub mod manual;
pub mod outline;
mod proof;
pub mod tables;
pub mod terminal;
pub mod xlsx;
