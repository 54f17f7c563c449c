//! Tells the lines that work a valve, or drive a container, from those that carry agent or water.

use super::graph::{JointId, Piping, RunId, Service};
use crate::identify::Inventory;
use crate::model::Kind;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// No pilot line is wider than this DN (GB 50219-2014 6.0.3; gas pilot tubes are far narrower).
const WIDEST_PILOT: u32 = 25;
/// A line of more than this share of a valve's own size may be a second outlet.
const SHARE_OF_MAIN: f64 = 0.7;
/// Fittings in a row, with no pipe between, that are looked through for a leg's size.
const FITTINGS_IN_A_ROW: usize = 6;

fn is_actuated(kind: Kind) -> bool {
    kind.starts_spray() || matches!(kind, Kind::SelectorValve | Kind::ContainerValve)
}

struct Survey<'a> {
    piping: &'a Piping,
    inventory: &'a Inventory,
}

impl Survey<'_> {
    fn is_named(&self, run: RunId) -> bool {
        self.piping.graph[run].pipe.is_some_and(|pipe| self.inventory.is_pilot(pipe))
    }

    fn size(&self, run: RunId) -> Option<u32> {
        let pipe = self.piping.pipes[self.piping.graph[run].pipe?].as_ref()?;
        Some(if self.is_named(run) { 0 } else { pipe.nominal.map_or(u32::MAX, |size| size.value) })
    }

    /// That of the first pipe along a leg; nothing for a named pilot line.
    fn leg_size(&self, mut run: RunId, mut far: JointId) -> u32 {
        for _ in 0..FITTINGS_IN_A_ROW {
            if let Some(size) = self.size(run) {
                return size;
            }
            match self.piping.runs_at(far).find(|&(next, _)| next != run) {
                Some(next) => (run, far) = next,
                None if self.piping.graph[far].kind == Kind::Container => break,
                None => return 0,
            }
        }
        u32::MAX
    }

    /// The narrow line that starts at a leg, and what it is for. A gauge's stub, a drain or a
    /// gong's pipe leads nowhere, and is left as part of the network.
    fn follow(&self, leg: (RunId, JointId), widest: u32) -> Option<(Vec<RunId>, Service)> {
        let piping = self.piping;
        let (mut runs, mut seen) = (Vec::new(), FxHashSet::from_iter([leg.0]));
        let (mut pending, mut service) = (vec![leg], None);
        while let Some((run, joint)) = pending.pop() {
            runs.push(run);
            let kind = piping.graph[joint].kind;
            let meets_main = piping
                .runs_at(joint)
                .any(|(next, _)| self.size(next).is_some_and(|size| size > widest));
            let is_end = meets_main || is_actuated(kind) && piping.runs_at(joint).count() > 2;
            match kind {
                Kind::Nozzle | Kind::Gong => return None,
                Kind::Cylinder => service = Some(Service::Driving),
                Kind::PilotCylinder | Kind::PilotHead => service = service.or(Some(Service::Pilot)),
                _ if is_end || self.is_named(run) => service = service.or(Some(Service::Pilot)),
                _ => {}
            }
            if !is_end {
                pending.extend(piping.runs_at(joint).filter(|&(next, _)| seen.insert(next)));
            }
        }
        Some((runs, service?))
    }

    /// The legs of a valve beyond its inlet and outlet, and the widest that a pilot line could be.
    fn spare_legs(&self, valve: JointId) -> (SmallVec<[(RunId, JointId); 2]>, u32) {
        let mut legs: SmallVec<[_; 4]> =
            self.piping.runs_at(valve).map(|leg| (self.leg_size(leg.0, leg.1), leg)).collect();
        legs.sort_unstable_by(|a, b| b.cmp(a));
        let widest = WIDEST_PILOT.min((f64::from(legs[1].0) * SHARE_OF_MAIN) as u32);
        (legs[2..].iter().filter(|leg| leg.0 <= widest).map(|leg| leg.1).collect(), widest)
    }
}

impl Piping {
    pub(super) fn find_pilot_lines(&mut self, inventory: &Inventory) {
        for joint in self.graph.node_indices() {
            let (survey, at) = (Survey { piping: self, inventory }, &self.graph[joint]);
            let (legs, widest) = match at.kind {
                kind if is_actuated(kind) && self.runs_at(joint).count() > 2 => {
                    survey.spare_legs(joint)
                }
                Kind::Container if self.joints_of(at.element).nth(1).is_some() => {
                    (self.runs_at(joint).filter(|leg| survey.is_named(leg.0)).collect(), 0)
                }
                _ => continue,
            };
            let unknown =
                legs.into_iter().filter(|leg| self.graph[leg.0].service == Service::Agent);
            let lines: Vec<_> = unknown.filter_map(|leg| survey.follow(leg, widest)).collect();
            for (runs, service) in lines {
                for run in runs {
                    self.graph[run].service = service;
                    self.services.extend(self.graph[run].pipe.map(|pipe| (pipe, service)));
                }
            }
        }
    }
}
