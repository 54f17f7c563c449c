//! Zones and objects that no selector valve parts, and that therefore share one discharge.

use super::inputs;
use super::volume::room_volume;
use crate::base::Phrase;
use crate::building::Building;
use crate::design::Value;
use crate::facts::{Facts, Fit, Holder, Observation};
use crate::hydraulics::DesignCase;
use crate::identify::Qualifier;
use crate::model::Kind;
use crate::network::{Discharge, Divider, JointId, Piping, System, Target, Tree, said_open};
use rustc_hash::FxHashMap;

/// A valve of no stated kind or position, which may be a selector valve.
fn may_select(building: &Building, piping: &Piping, joint: JointId) -> bool {
    let valve = &piping.graph[joint];
    matches!(valve.kind, Kind::Valve | Kind::Unrecognised)
        && !building.is_named(valve.element, Qualifier::ByHand)
        && said_open(building, valve.element).is_none()
}

pub fn find(divider: &Divider, discharges: &mut [Discharge]) {
    let Divider { building, piping, system, .. } = *divider;
    for number in 0..if discharges.len() > 1 { discharges.len() } else { 0 } {
        let own = &discharges[number];
        let filled = Tree::grow(piping, &system.roots, |joint| {
            own.tree.reaches(joint)
                || system.is_open(&own.state, joint) && !may_select(building, piping, joint)
        });
        let mut companions = Vec::new();
        for (other, theirs) in discharges.iter().enumerate().filter(|(other, _)| *other != number) {
            let flowing = theirs.flowing.iter().filter(|&&nozzle| filled.reaches(nozzle)).count();
            if flowing > 0 && !own.flowing.is_empty() {
                companions.push((other, flowing as f64 / theirs.flowing.len() as f64));
            }
        }
        discharges[number].companions = companions;
    }
}

/// Each valve that alone parts one discharge from another, and is not known to be a selector.
pub fn doubtful_selectors(facts: &Facts) -> Vec<Observation> {
    let Ok(system) = facts.system() else { return Vec::new() };
    let mut found = Vec::new();
    for own in system.discharges.iter().filter(|own| own.valves.is_empty()) {
        let is_shared = |joint| system.discharges.iter().all(|other| other.tree.reaches(joint));
        for joint in own.tree.joints() {
            if may_select(facts.building, facts.piping, joint) && !is_shared(joint) {
                let valve = Holder::Element(facts.piping.graph[joint].element);
                let how = Phrase("a hand valve in a selector's place", "选择阀位置上的普通阀门");
                let open = Observation::new(valve, &inputs::NORMALLY_OPEN, Value::Flag(true), how);
                found.push(open.fitting(Fit::EitherWay));
            }
        }
    }
    found
}

impl DesignCase<'_> {
    /// What each companion draws, as a multiple of this discharge's own flow: by the nozzles'
    /// stated flows, else by volume, else by the number of nozzles.
    fn companion_flows(self) -> Vec<f64> {
        let building = self.building;
        let stated = |own: &Discharge| -> Option<f64> {
            own.nozzles
                .iter()
                .map(|&id| building.inputs[id].number(&inputs::NOZZLE_FLOW).ok())
                .sum()
        };
        let volume = |own: &Discharge| -> Option<f64> {
            own.rooms().iter().map(|&room| room_volume(building, room).ok()).sum()
        };
        let count = |own: &Discharge| Some(own.flowing.len() as f64);
        let by = |weigh: &dyn Fn(&Discharge) -> Option<f64>| -> Option<Vec<f64>> {
            let weight = |own: &Discharge| weigh(own).filter(|weight| *weight > 0.0);
            let multiple = |&(other, flowing): &(usize, f64)| {
                Some(flowing * weight(&self.system.discharges[other])? / weight(self.discharge)?)
            };
            self.discharge.companions.iter().map(multiple).collect()
        };
        by(&stated).or_else(|| by(&volume)).or_else(|| by(&count)).unwrap_or_default()
    }

    /// Its part of what the store releases.
    pub fn portion(self) -> f64 {
        1.0 / (1.0 + self.companion_flows().iter().sum::<f64>())
    }

    /// For each of its paths, what passes on to its companions, as a multiple of its own flow.
    pub fn passing_flows(self) -> Vec<f64> {
        let (tree, whole) = (&self.discharge.tree, &self.system.tree);
        let mut drawn: FxHashMap<JointId, f64> = FxHashMap::default();
        for (&(other, _), flow) in self.discharge.companions.iter().zip(self.companion_flows()) {
            let nozzles = &self.system.discharges[other].flowing;
            for &nozzle in nozzles {
                let mut way = whole.upstream(nozzle).map(|path| whole.paths[path].from);
                if let Some(parting) = way.find(|&joint| tree.reaches(joint)) {
                    *drawn.entry(parting).or_default() += flow / nozzles.len() as f64;
                }
            }
        }
        tree.totals(|joint| drawn.get(&joint).copied().unwrap_or(0.0))
    }
}

/// Where the model has no rooms, the units of one name stand in the one zone that is declared.
pub fn share_declared_zone(systems: &mut [System]) {
    let mut by_name: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (number, system) in systems.iter().enumerate().filter(|(_, system)| system.is_unit()) {
        if let [Discharge { target: Target::Zone(rooms), .. }] = &system.discharges[..]
            && rooms.is_empty()
        {
            by_name.entry(system.name.clone()).or_default().push(number);
        }
    }
    for units in by_name.into_values() {
        for &own in &units {
            let zone = &mut systems[own].discharges[0];
            zone.share = 1.0 / units.len() as f64;
            zone.partners =
                units.iter().filter(|&&unit| unit != own).map(|&unit| (unit, 0)).collect();
        }
    }
}
