//! The codes' losses in EPANET's terms. Its formulas are in feet and ft³/s, with the constants that
//! it uses.

use crate::hydraulics::water::MPA_PER_METRE;
use std::f64::consts::PI;

const FOOT: f64 = 0.3048;
/// L/s in a ft³/s.
const CUSEC: f64 = 28.317;

/// A file has one friction formula.
#[derive(Clone, Copy, PartialEq)]
pub enum Formula {
    /// A square law, as the formula for steel pipe is.
    Manning,
    HazenWilliams,
}

impl Formula {
    pub fn keyword(self) -> &'static str {
        if self == Formula::Manning { "C-M" } else { "H-W" }
    }

    /// The n or C at which `flow` L/s loses `gradient` MPa a metre in a bore in m.
    pub fn roughness(self, gradient: f64, flow: f64, bore: f64) -> f64 {
        let (slope, flow, bore) = (gradient / MPA_PER_METRE, flow / CUSEC, bore / FOOT);
        match self {
            Formula::Manning => {
                (slope * (bore / 4.0).powf(1.333)).sqrt() * 1.49 * PI * bore * bore / 4.0 / flow
            }
            Formula::HazenWilliams => (4.727 / slope / bore.powf(4.871)).powf(1.0 / 1.852) * flow,
        }
    }
}

/// The minor-loss coefficient at which `flow` L/s loses `loss` MPa in a bore in m.
pub fn minor(loss: f64, flow: f64, bore: f64) -> f64 {
    loss / MPA_PER_METRE / FOOT * (bore / FOOT).powi(4) / 0.02517 / (flow / CUSEC).powi(2)
}
