//! The risers and rings on a tank: what lies at a riser's foot, and the spans between supports.

use super::inputs;
use crate::base::{Known, Unknown};
use crate::facts::Ty::*;
use crate::facts::{Between, Class, DischargeFacts, Facts, Gap, Item, List, Subject};
use crate::model::Kind;
use crate::network::{JointId, RunId, Tree};
use std::collections::BTreeSet;

/// A pipe that rises by more than this share of its length is upright.
const UPRIGHT: f64 = 0.9;
/// A shorter rise is an offset or a nozzle's stub.
const LEAST_RISER: f64 = 1.5;
/// A riser may step aside by this much pipe, round a wind girder, and still be one.
const LONGEST_OFFSET: f64 = 2.5;
/// A clean-out's pipe leaves the main within this of the riser's foot.
const AT_FOOT: f64 = 0.5;
/// A ring stands off its tank by no more than this: 0.7 m to the nozzles, and their stubs.
const ON_SHELL: f64 = 1.5;

impl DischargeFacts<'_> {
    fn rise(self, path: usize) -> f64 {
        let (graph, path) = (&self.case.piping.graph, &self.tree.paths[path]);
        graph[path.to].point.z - graph[path.from].point.z
    }

    /// The last riser on the way to a nozzle, as paths from its top down to its foot.
    fn riser_to(self, nozzle: JointId) -> Option<Vec<usize>> {
        let (tree, graph) = (&self.tree, &self.case.piping.graph);
        let (mut riser, mut aside): (Vec<usize>, Vec<usize>) = Default::default();
        let is_tall =
            |riser: &[usize]| riser.iter().map(|&path| self.rise(path)).sum::<f64>() >= LEAST_RISER;
        let length = |path: usize| graph[tree.paths[path].run].length;
        for path in
            tree.upstream(nozzle).take_while(|&path| !self.valves.contains(&tree.paths[path].to))
        {
            if self.rise(path) > UPRIGHT * length(path) {
                riser.append(&mut aside);
                riser.push(path);
                continue;
            }
            aside.push(path);
            if !is_tall(&riser) {
                (riser, aside) = Default::default();
            } else if aside.iter().map(|&path| length(path)).sum::<f64>() > LONGEST_OFFSET
                || self.rise(path) < -0.01
            {
                break;
            }
        }
        is_tall(&riser).then_some(riser)
    }

    /// Each riser that feeds the object's own nozzles, to the highest place at which it does.
    fn risers(self) -> Vec<Vec<usize>> {
        let joints = self.nozzles.iter().filter_map(|&nozzle| self.case.piping.joint_of(nozzle));
        let all: BTreeSet<Vec<usize>> = joints.filter_map(|nozzle| self.riser_to(nozzle)).collect();
        let is_part = |riser: &Vec<usize>| {
            all.iter().any(|other| other.len() > riser.len() && other.contains(&riser[0]))
        };
        all.iter().filter(|riser| !is_part(riser)).cloned().collect()
    }

    fn describe(self, riser: &[usize]) -> Gap {
        let (top, foot) = (&self.tree.paths[riser[0]], &self.tree.paths[riser[riser.len() - 1]]);
        let ends =
            [foot.from, top.to].map(|joint| self.item(self.case.piping.graph[joint].element));
        Gap {
            between: Between::Supports { run: foot.run, upright: true },
            ..Gap::new(ends[0], ends[1], riser.iter().map(|&path| self.rise(path)).sum())
        }
    }

    fn riser_spans(self) -> List {
        let runs: BTreeSet<RunId> =
            self.risers().iter().flatten().map(|&path| self.tree.paths[path].run).collect();
        self.spans_over(&Vec::from_iter(runs), true)
    }

    /// Over the level pipes that stand on the object, nozzles' stubs aside.
    fn ring_spans(self) -> Known<List> {
        let (piping, body) = (self.case.piping, self.case.solid()?);
        let is_ring = |&run: &RunId| {
            let ends = piping.ends(run).map(|joint| &piping.graph[joint]);
            (ends[0].point.z - ends[1].point.z).abs() < (1.0 - UPRIGHT) * piping.graph[run].length
                && ends
                    .iter()
                    .all(|end| end.kind != Kind::Nozzle && body.distance(end.point) <= ON_SHELL)
        };
        Ok(self.spans_over(&self.tree.runs().filter(is_ring).collect::<Vec<_>>(), false))
    }
}

impl Facts<'_> {
    /// What hangs from the lower end of a riser's first run, no higher than that end.
    fn at_foot(&self, run: RunId, kind: Kind) -> Known<List> {
        let (system, piping, graph) = (self.system()?, self.piping, &self.piping.graph);
        let [one, other] = piping.ends(run);
        let foot = if graph[one].point.z < graph[other].point.z { one } else { other };
        let (point, lines) = (graph[foot].point, self.lines(system));
        let near = Tree::grow(piping, &[foot], |joint| {
            !lines.reaches(joint)
                || graph[joint].point.distance(point) <= AT_FOOT
                    && graph[joint].point.z <= point.z + 0.01
        });
        let is_wanted = |&joint: &JointId| {
            graph[joint].kind.serves_as(kind) && graph[joint].point.z <= point.z + 0.01
        };
        let found = near.joints().filter(is_wanted).map(|joint| Item::new(graph[joint].element));
        // A plain valve there may be one.
        let plain =
            near.joints().find(|&joint| kind.is_valve() && self.is_plain_drain(system, joint));
        let asks = |valve: JointId| {
            self.building.inputs[graph[valve].element].need(&inputs::DECLARED_KIND, None)
        };
        Ok(found
            .collect::<List>()
            .complete_if(self.whole(system))
            .complete_if(plain.map(asks).map_or(Ok(()), Err)))
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "risers" Many(Class::Straight),
        "The last riser on the way to each of its nozzles, from foot to top"
        "通向其各喷头的最后一根立管（自下端至上端）"
        => discharge
            .risers()
            .iter()
            .map(|riser| discharge.describe(riser))
            .collect::<List>()
            .complete_if(discharge.traced());
    "riser_spans" Many(Class::Straight),
        "Lengths of those between supports, or from a support to an end"
        "上述立管在相邻管卡之间或管卡至端部的长度"
        => discharge.riser_spans();
    "ring_spans" Many(Class::Straight),
        "The same of the level pipes within 1.5 m of the object"
        "距保护对象 1.5 m 以内的水平管道在相邻支架之间或支架至端部的长度"
        => discharge.ring_spans()?;
}

facts! { OF_STRAIGHT of Straight, facts, Subject::Gap(gap) => _ = ();
    "at_foot" @kind Many(Class::Element),
        "Of a riser: elements of a kind at its foot" "立管：其下端某一种类的构件"
        => match gap.between {
            Between::Supports { run, upright: true } => facts.at_foot(run, kind)?,
            _ => return Err(Unknown::geometry()),
        };
}
