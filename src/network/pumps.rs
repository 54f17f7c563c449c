//! Tells fire pumps from those that only hold the pressure, and from those that get no water.

use super::graph::{JointId, Piping};
use super::tree::{Path, Tree};
use super::valves::{LARGEST_COCK, is_stop_valve};
use crate::building::Building;
use crate::design::inputs;
use crate::identify::Qualifier;
use crate::model::Kind;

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

impl Piping {
    /// A tank, or an end through which water can be drawn: a bell mouth, a foot valve, a screen.
    pub fn is_intake(&self, building: &Building, joint: JointId) -> bool {
        let at = &self.graph[joint];
        let is_wide = |run| self.nominal(building, run).is_ok_and(|size| size > LARGEST_COCK);
        let is_foot = (is_stop_valve(at.kind)
            || matches!(at.kind, Kind::CheckValve | Kind::Unrecognised))
            && !self.is_shut(joint)
            && matches!(self.lines_at(joint).collect::<Vec<_>>()[..], [(run, _)] if is_wide(run));
        at.kind == Kind::Container || at.open > 0 || is_foot
    }

    /// The shut valve that keeps all water from the pump whose outlet this is.
    pub(super) fn shut_suction(&self, building: &Building, outlet: JointId) -> Option<JointId> {
        let inlets: Vec<JointId> =
            self.joints_of(self.graph[outlet].element).filter(|&joint| joint != outlet).collect();
        let open = Tree::grow(self, &inlets, |_| true);
        if open.joints().any(|joint| self.is_intake(building, joint)) {
            return None;
        }
        // The widest, since a drain is shut too.
        let size = |path: &&Path| self.nominal(building, path.run).unwrap_or(u32::MAX);
        let shut =
            open.paths.iter().filter(|path| self.is_shut(path.to) && size(path) > LARGEST_COCK);
        let valves = shut.filter(|path| {
            is_stop_valve(self.graph[path.to].kind) || self.graph[path.to].kind == Kind::Cap
        });
        valves.max_by_key(size).map(|path| path.to)
    }
}
