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

/// An end this near to a tank's body is in it.
const IN_TANK: f64 = 0.1;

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
    /// Where the suction that starts at `inlets` takes water in, whether or not a valve is shut:
    /// in a tank; failing that at a bell mouth, a foot valve or a screen; failing that at the valve
    /// where the model ends. Any other end is a drain or a spare.
    pub fn intakes(&self, building: &Building, inlets: &[JointId]) -> Vec<JointId> {
        let whole = Tree::whole(self, inlets);
        let rank = |path: &Path| {
            let end = &self.graph[path.to];
            let size = self.nominal(building, path.run).unwrap_or(u32::MAX);
            let is_mouth = end.open > 0
                || matches!(end.kind, Kind::CheckValve | Kind::Unrecognised | Kind::Strainer);
            let at_tank = || !building.index(Kind::Container).near(end.point, IN_TANK).is_empty();
            match end.kind {
                Kind::Container => Some((2, 0)),
                _ if is_mouth && at_tank() => Some((2, 0)),
                _ if is_mouth && size > LARGEST_COCK => Some((1, size)),
                kind if is_stop_valve(kind) && size > LARGEST_COCK => Some((0, size)),
                _ => None,
            }
        };
        let is_end =
            |path: &&Path| self.graph[path.to].open > 0 || self.lines_at(path.to).count() == 1;
        let ends: Vec<_> = whole
            .paths
            .iter()
            .filter(is_end)
            .filter_map(|path| Some((rank(path)?, path.to)))
            .collect();
        let Some(&((best, widest), _)) = ends.iter().max() else { return Vec::new() };
        let is_best =
            |&((rank, size), _): &((u8, u32), JointId)| rank == best && size >= widest - widest / 3;
        ends.into_iter().filter(is_best).map(|(_, joint)| joint).collect()
    }

    /// Whether a pump's suction ends in a tank, if it is drawn at all.
    pub(super) fn suction_reaches_tank(
        &self,
        building: &Building,
        outlet: JointId,
    ) -> Option<bool> {
        let inlets: Vec<JointId> =
            self.joints_of(self.graph[outlet].element).filter(|&joint| joint != outlet).collect();
        let in_tank = |&end: &JointId| {
            self.graph[end].kind == Kind::Container
                || !building.index(Kind::Container).near(self.graph[end].point, IN_TANK).is_empty()
        };
        (!inlets.is_empty()).then(|| self.intakes(building, &inlets).iter().any(in_tank))
    }

    /// The shut valve that keeps all water from the pump whose outlet this is.
    pub(super) fn shut_suction(&self, building: &Building, outlet: JointId) -> Option<JointId> {
        let inlets: Vec<JointId> =
            self.joints_of(self.graph[outlet].element).filter(|&joint| joint != outlet).collect();
        let open = Tree::grow(self, &inlets, |_| true);
        let has_water = |&intake: &JointId| open.reaches(intake) && !self.is_shut(intake);
        if self.intakes(building, &inlets).iter().any(has_water) {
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
