//! The low points of the dry pipes, where water would stand after a discharge.

use crate::facts::Ty::*;
use crate::facts::{Class, Facts, Gap, Item, List, Subject};
use crate::model::Kind;
use crate::network::{JointId, RunId, System};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A pipe that leaves a valve at a sine above this stands on it, and drains through its trim.
const STANDS_ON_VALVE: f64 = 0.9;

/// A level in millimetres, which can be ordered.
type Level = i64;

fn level(z: f64) -> Level {
    (z * 1e3).round() as Level
}

impl Facts<'_> {
    /// The lowest and the highest level of a run.
    fn levels(&self, run: RunId) -> (Level, Level) {
        let all = self.piping.centreline(run).into_iter().map(|point| level(point.z));
        all.fold((Level::MAX, Level::MIN), |(low, high), z| (low.min(z), high.max(z)))
    }

    /// The joints behind a release valve, or all of them where there is none.
    fn dry_joints(&self, system: &System) -> Vec<JointId> {
        let behind = system.tree.last(|joint| system.releases.contains(&joint));
        let is_dry = |&joint: &JointId| {
            system.releases.is_empty()
                || system.releases.contains(&joint)
                || system.tree.path_to(joint).is_some_and(|path| behind[path].is_some())
        };
        system.tree.joints().filter(is_dry).collect()
    }

    fn lets_water_out(&self, system: &System, joint: JointId) -> bool {
        let rises = |(run, far): (RunId, JointId)| {
            system.tree.path_to(far) > system.tree.path_to(joint)
                && self.lines(system).reaches(far)
                && self.piping.leaving(run, joint).z > STANDS_ON_VALVE
        };
        match self.piping.graph[joint].kind {
            Kind::Nozzle | Kind::DrainValve | Kind::BlowOff => true,
            Kind::DelugeValve => self.piping.lines_at(joint).any(rises),
            _ => {
                self.is_plain_drain(system, joint)
                    || system.releases.is_empty() && system.feeds().contains(&joint)
            }
        }
    }

    /// Water at the `next` joint cannot run back through this one.
    fn holds_back(&self, system: &System, joint: JointId, next: JointId) -> bool {
        self.piping.graph[joint].kind == Kind::CheckValve
            && system.tree.path_to(next) > system.tree.path_to(joint)
    }

    /// That of a way out, or of the highest point of a drain's tail pipe.
    fn spill_level(&self, system: &System, outlet: JointId) -> Level {
        let own = level(self.piping.graph[outlet].point.z);
        if self.lines(system).reaches(outlet) {
            return own;
        }
        let tail = system.tree.downstream(outlet).into_iter();
        tail.map(|path| self.levels(system.tree.paths[path].run).1).fold(own, Level::max)
    }

    /// For each dry joint, the level to which water stands in it, and the joint where that spills.
    /// `None` where it has no way out.
    fn standing_water(&self, system: &System) -> FxHashMap<JointId, Option<(Level, JointId)>> {
        let dry = self.dry_joints(system);
        let mut water: FxHashMap<_, _> = dry.iter().map(|&joint| (joint, None)).collect();
        let mut pending: BinaryHeap<_> = dry
            .into_iter()
            .filter(|&joint| self.lets_water_out(system, joint))
            .map(|joint| Reverse((self.spill_level(system, joint), joint, joint)))
            .collect();
        while let Some(Reverse((height, joint, spill))) = pending.pop() {
            let Some(known @ None) = water.get_mut(&joint) else { continue };
            *known = Some((height, spill));
            let is_drain = joint == spill;
            for (run, far) in self.piping.lines_at(joint) {
                let crest = self.levels(run).1;
                if !self.holds_back(system, joint, far) && (is_drain || !self.piping.is_shut(joint))
                {
                    pending.push(Reverse((
                        height.max(crest),
                        far,
                        if crest > height { far } else { spill },
                    )));
                }
            }
        }
        water
    }

    /// The deepest pipe of each pocket, and the place where the pocket overflows.
    fn low_points(&self, system: &System) -> List {
        let (water, piping) = (self.standing_water(system), self.piping);
        let mut pockets: std::collections::BTreeMap<JointId, (Level, RunId)> = Default::default();
        for run in self.lines(system).runs().filter(|&run| piping.graph[run].pipe.is_some()) {
            let [Some(Some(one)), Some(Some(other))] = piping.ends(run).map(|end| water.get(&end))
            else {
                continue;
            };
            let [start, end] = piping.ends(run);
            let (height, spill) =
                *match (self.holds_back(system, start, end), self.holds_back(system, end, start)) {
                    (true, _) => other,
                    (_, true) => one,
                    _ => one.min(other),
                };
            let depth = height - self.levels(run).0;
            let deepest = pockets.entry(spill).or_insert((depth, run));
            let rank = |(depth, run): (Level, RunId)| (depth, Reverse(self.levels(run).1));
            if rank((depth, run)) > rank(*deepest) {
                *deepest = (depth, run);
            }
        }
        let describe = |(spill, (depth, run)): (JointId, (Level, RunId))| {
            let ends = [piping.element_of(run), piping.graph[spill].element].map(Item::new);
            (depth > 0).then(|| Gap::new(ends[0], ends[1], depth as f64 / 1e3))
        };
        pockets.into_iter().filter_map(describe).collect::<List>().complete_if(self.whole(system))
    }
}

facts! { OF_SYSTEM of System, facts, Subject::System => system = facts.system()?;
    "plain_drains" Many(Class::Element),
        "Stop valves that stand as drains do: on a stub that falls from a line and leads nowhere"
        "处于放水阀位置的普通阀门：位于自管道向下引出的盲支管上"
        => facts.plain_drains(system, system.tree.joints());
    "low_points" Many(Class::Gap),
        "Pockets in the dry pipes that no drain or nozzle empties: the lowest pipe, where it overflows, and the depth"
        "阀后管道中放水阀和喷头均不能排空的低点：最低的管段、溢出处及积水深度"
        => facts.low_points(system);
}
