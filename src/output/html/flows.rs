//! The calculated pressure, velocity and flow at each element.

use crate::base::Known;
use crate::hydraulics::DesignCase;
use crate::model::ElementId;
use crate::network::Network;
use crate::systems;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// In SI units.
pub struct Flow {
    /// The zone or object whose discharge this is.
    pub subject: Arc<str>,
    pub by_mass: bool,
    pub rate: Option<f64>,
    pub velocity: Option<f64>,
    /// The highest and the lowest.
    pub pressure: Option<[f64; 2]>,
}

fn known(value: &Known<f64>) -> Option<f64> {
    value.as_ref().ok().copied().filter(|value| value.is_finite())
}

fn of_case(case: DesignCase) -> FxHashMap<ElementId, Flow> {
    let (sheet, mut flows) = (case.calculate(), FxHashMap::<ElementId, Flow>::default());
    // A tapped pipe is several runs, and a tee ends one and starts two.
    let mut add =
        |element: ElementId, rate: Option<f64>, velocity: Option<f64>, pressure: Option<f64>| {
            let blank = || Flow {
                subject: case.discharge.name.clone(),
                by_mass: case.system.method.floods(),
                rate: None,
                velocity: None,
                pressure: None,
            };
            let flow = flows.entry(element).or_insert_with(blank);
            let most = |a: Option<f64>, b: Option<f64>| {
                a.into_iter().chain(b.map(f64::abs)).reduce(f64::max)
            };
            (flow.rate, flow.velocity) = (most(flow.rate, rate), most(flow.velocity, velocity));
            if let Some(pressure) = pressure {
                flow.pressure =
                    Some(flow.pressure.map_or([pressure; 2], |[high, low]| {
                        [high.max(pressure), low.min(pressure)]
                    }));
            }
        };
    for row in &sheet.runs {
        for (joint, pressure) in [(row.from, &row.start_pressure), (row.to, &row.end_pressure)] {
            let joint = &case.piping.graph[joint];
            for element in case.piping.graph[row.run]
                .pipe
                .into_iter()
                .chain((!joint.bare).then_some(joint.element))
            {
                add(element, known(&row.flow), known(&row.velocity), known(pressure));
            }
        }
    }
    for row in &sheet.nozzles {
        add(row.element, None, None, None);
    }
    for row in &sheet.nozzles {
        flows.entry(row.element).and_modify(|flow| {
            (flow.rate, flow.pressure) = (known(&row.flow), known(&row.pressure).map(|at| [at; 2]))
        });
    }
    flows
}

/// An element that serves several discharges has the figures of the one that sends most through it.
pub fn of(network: &Network) -> FxHashMap<ElementId, Flow> {
    let discharges = |system: usize| {
        (0..network.systems[system].discharges.len()).map(move |discharge| (system, discharge))
    };
    let cases: Vec<(usize, usize)> = (0..network.systems.len()).flat_map(discharges).collect();
    let each: Vec<_> = cases
        .into_par_iter()
        .map(|(system, discharge)| of_case(systems::design_case(network, system, discharge)))
        .collect();
    let mut all = FxHashMap::<ElementId, Flow>::default();
    for (element, flow) in each.into_iter().flatten() {
        match all.entry(element) {
            Entry::Occupied(known) if known.get().rate >= flow.rate => {}
            entry => _ = entry.insert_entry(flow),
        }
    }
    all
}
