//! The stretch of a refill line that limits its flow, and the head across that stretch.
//!
//! The flow is the least that any stretch can pass. One starts at the main or at a reducing valve,
//! and ends at the outlet or at a crest, over which no siphon is counted on.

use super::inputs;
use crate::base::Known;
use crate::base::known::every;
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::Kind;
use std::ops::Range;

/// The paper counts a metre of rise as this many kPa.
pub const KPA_PER_METRE: f64 = 10.0;

#[derive(Clone)]
pub struct Stretch {
    /// Of the sheet's runs.
    pub rows: Range<usize>,
    /// At its start, in kPa.
    pub pressure: f64,
    pub rise: f64,
    pub ends_at_outlet: bool,
}

impl Stretch {
    pub fn head(&self) -> f64 {
        self.pressure - KPA_PER_METRE * self.rise
    }
}

/// The whole line first.
pub fn stretches(case: DesignCase, sheet: &mut Sheet) -> Known<Vec<Stretch>> {
    let (piping, paths) = (case.piping, &case.discharge.tree.paths);
    let mut starts =
        vec![sheet.given(&case.system.inputs, &inputs::SUPPLY_PRESSURE).map(|at| (0, at))];
    for (row, path) in paths.iter().enumerate() {
        let valve = &piping.graph[path.from];
        if valve.kind == Kind::ReducingValve {
            let setting =
                sheet.given(&case.building.inputs[valve.element], &inputs::OUTLET_PRESSURE);
            starts.push(setting.map(|setting| (row, setting * 1e3)));
        }
    }
    let starts = case.if_traced(every(starts))?;
    let Some(last) = paths.last() else { return Err(crate::network::untraced()) };
    let outlet = piping.graph[last.to].point.z;
    let mut found = Vec::new();
    for (start, pressure) in starts {
        let foot = piping.graph[paths[start].from].point.z;
        let stretch = |end: usize, top: f64, ends_at_outlet| Stretch {
            rows: start..end,
            pressure,
            rise: top - foot,
            ends_at_outlet,
        };
        found.push(stretch(paths.len(), outlet, true));
        for (row, path) in paths.iter().enumerate().skip(start) {
            let top = piping.centreline(path.run).iter().map(|at| at.z).fold(f64::MIN, f64::max);
            // A pipe that falls from its start adds nothing to the crest before it.
            let falls = piping.graph[path.to].point.z < top - 1e-3
                && piping.graph[path.from].point.z >= top;
            if top > outlet + 1e-3 && !falls {
                found.push(stretch(row + 1, top, false));
            }
        }
    }
    Ok(found)
}
