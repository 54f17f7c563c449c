//! Tells fire pumps from those that only hold the pressure.

use super::graph::{JointId, Piping};
use crate::building::Building;
use crate::design::inputs;
use crate::identify::Qualifier;

/// A pump rated for no more than this share of the largest is a jockey pump: those give a few
/// litres a second, and fire pumps of one set are alike.
const JOCKEY_FLOW: f64 = 0.2;
/// The same by the outlet pipe's size, where ratings are not given.
const JOCKEY_SIZE: f64 = 0.5;

/// Those of the pumps, by their outlets, that are there to fight a fire.
pub fn fire_pumps(building: &Building, piping: &Piping, outlets: Vec<JointId>) -> Vec<JointId> {
    let pump = |joint: JointId| piping.graph[joint].element;
    let rating = |joint: JointId| building.inputs[pump(joint)].number(&inputs::RATED_FLOW).ok();
    let size = |joint: JointId| {
        piping.nominal(building, piping.runs_at(joint).next()?.0).ok().map(f64::from)
    };
    let largest = |of: &dyn Fn(JointId) -> Option<f64>| {
        outlets.iter().filter_map(|&joint| of(joint)).fold(0.0, f64::max)
    };
    let (most_flow, most_size) = (largest(&rating), largest(&size));
    let is_jockey = |joint: JointId| {
        let is_small = match rating(joint) {
            Some(flow) if flow < most_flow => flow <= JOCKEY_FLOW * most_flow,
            _ => size(joint).is_some_and(|size| size < JOCKEY_SIZE * most_size),
        };
        building.inputs[pump(joint)].flag(&inputs::DECLARED_JOCKEY).unwrap_or_else(|| {
            building.is_named(pump(joint), Qualifier::Jockey)
                || is_small && !building.is_reserve(pump(joint))
        })
    };
    outlets.iter().copied().filter(|&joint| !is_jockey(joint)).collect()
}
