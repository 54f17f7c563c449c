//! Fittings at which gas or powder divides.

use crate::base::known::{every, finite};
use crate::base::{Known, Unknown};
use crate::facts::Ty::*;
use crate::facts::{Between, Class, DischargeFacts, Gap, List, Subject};
use crate::geometry::line;
use crate::model::Kind;
use crate::network::{DefectKind, JointId, RunId, untraced};
use crate::units::*;
use std::cell::OnceCell;

/// For each path, the nozzles beyond it.
#[derive(Default)]
struct NozzlesBeyond(OnceCell<Vec<f64>>);

impl DischargeFacts<'_> {
    /// Follows a leg of a split through the fittings that `passes`, to the next that does not.
    /// `None` if a length on the way is a guess.
    fn follow(
        self,
        split: JointId,
        first: RunId,
        passes: impl Fn(JointId, RunId) -> Option<RunId>,
    ) -> Option<(JointId, Gap)> {
        let piping = self.case.piping;
        let (mut joint, mut run, mut length, mut sized, mut venturi) =
            (split, first, 0.0, None, false);
        for _ in 0..piping.graph.edge_count() {
            joint = piping.ends(run)[usize::from(piping.ends(run)[0] == joint)];
            length += Some(&piping.graph[run]).filter(|run| !run.unsound)?.length;
            sized = sized.or(piping.graph[run].pipe.map(|_| run));
            venturi |= piping.graph[joint].kind == Kind::Venturi;
            match passes(joint, run) {
                Some(next) => run = next,
                None => break,
            }
        }
        let ends = [split, joint].map(|joint| self.item(piping.graph[joint].element));
        Some((
            joint,
            Gap {
                between: Between::Fittings { run: sized.unwrap_or(first), has_venturi: venturi },
                ..Gap::new(ends[0], ends[1], length)
            },
        ))
    }

    /// A pipe that is drawn twice would count as one more.
    fn legs(self, split: JointId) -> Known<u32> {
        let piping = self.case.piping;
        let copies = self
            .case
            .system
            .defects
            .iter()
            .filter(|defect| defect.kind == DefectKind::Duplicate)
            .flat_map(|defect| &defect.elements);
        let doubled = piping
            .runs_at(split)
            .any(|(run, _)| copies.clone().any(|&copy| copy == piping.element_of(run)));
        if doubled { Err(untraced()) } else { Ok(piping.graph[split].legs.into()) }
    }

    fn next_fittings(self, split: JointId) -> List {
        let piping = self.case.piping;
        let passes = |joint: JointId, from: RunId| {
            let kind = piping.graph[joint].kind;
            let straight = kind.is_inline() || matches!(kind, Kind::Reducer | Kind::Coupling);
            let onward = piping.lines_at(joint).filter(|&(run, _)| straight && run != from);
            let carries = |&(_, far): &(RunId, JointId)| self.case.discharge.tree.reaches(far);
            onward.max_by_key(carries).map(|(run, _)| run)
        };
        let mut legs: Vec<RunId> = piping.runs_at(split).map(|(run, _)| run).collect();
        legs.sort_unstable();
        let ends: Vec<_> = legs.into_iter().map(|run| self.follow(split, run, passes)).collect();
        let sound = if ends.iter().all(Option::is_some) { Ok(()) } else { Err(untraced()) };
        let fittings = ends.into_iter().flatten().filter(|(end, _)| {
            matches!(piping.graph[*end].kind, Kind::Elbow | Kind::Tee | Kind::Cross)
        });
        fittings.map(|(_, gap)| gap).collect::<List>().complete_if(sound)
    }

    /// The last turn before a split: an elbow, or a tee that does not split but turns the flow.
    fn turn_before(self, path: usize) -> List {
        let (piping, tree) = (self.case.piping, &self.case.discharge.tree);
        let turns = |joint: JointId, onward: RunId| {
            let before = &tree.paths[tree.path_to(joint)?];
            let bent =
                line::angle(-piping.leaving(before.run, joint), piping.leaving(onward, joint))
                    > 5f64.to_radians();
            (before.children.len() == 1)
                .then_some((bent && piping.graph[joint].kind.is_fitting(), before.run))
        };
        let turned = std::cell::Cell::new(false);
        let passes = |joint, onward| {
            turns(joint, onward)
                .and_then(|(bent, before)| (turned.set(bent), Some(before).filter(|_| !bent)).1)
        };
        let Some((_, gap)) = self.follow(tree.paths[path].to, tree.paths[path].run, passes) else {
            return List::default().complete_if(Err(untraced()));
        };
        turned.get().then_some(gap).into_iter().collect()
    }

    /// The flow of each outlet of a split, as a share of what enters it; the largest first.
    fn outlet_shares(self, path: usize) -> Known<Vec<f64>> {
        let shares = self.sheet().shares.as_ref().map_err(Unknown::clone)?;
        let mut outlets = every(
            self.case.discharge.tree.paths[path]
                .children
                .iter()
                .map(|&child| finite(shares[child as usize] / shares[path])),
        )?;
        outlets.sort_by(|a, b| b.total_cmp(a));
        Ok(outlets)
    }
}

facts! { OF_SPLIT of Split, facts, Subject::Split(number, at) =>
    (discharge, path) = { let discharge = facts.discharge(*number)?; (discharge, &discharge.case.discharge.tree.paths[*at]) };
    "legs" Number(ONE), "The fitting's legs, flowing or not" "管件的接口数（不论是否过流）"
        => discharge.legs(path.to)?;
    "outlets" Number(ONE), "Its outlets that flow" "过流的出口数"
        => path.children.len();
    "ratio" Number(PERCENT), "The largest outlet's share of the flow" "最大出口所占的流量比例"
        => discharge.outlet_shares(*at)?[0];
    "least_share" Number(PERCENT), "The smallest outlet's share" "最小出口所占的流量比例"
        => discharge.outlet_shares(*at)?[path.children.len() - 1];
    "flow" Number(KG_S), "The flow that enters it" "进入的流量"
        => discharge.sheet().runs[*at].flow.clone()?;
    "nozzle_count" Number(ONE), "The nozzles that it feeds" "下游喷头数量"
        => {
            let tree = &discharge.tree;
            let is_end = |joint| {
                f64::from(
                    tree.path_to(joint).is_some_and(|path| tree.paths[path].children.is_empty()),
                )
            };
            discharge.kept::<NozzlesBeyond>().0.get_or_init(|| tree.totals(is_end))[*at]
        };
    "outlet_slope" Number(DEG),
        "The steepest outlet's angle to the level" "出口与水平面夹角的最大值"
        => {
            let leaves = path.children.iter().map(|&child| {
                facts.piping.leaving(discharge.tree.paths[child as usize].run, path.to)
            });
            every(leaves.map(|leaves| {
                Ok(leaves.try_normalize().ok_or_else(Unknown::geometry)?.z.abs().min(1.0).asin())
            }))?
            .into_iter()
            .fold(0.0, f64::max)
        };
    "next_fittings" Many(Class::Straight),
        "On each leg, the way to the next elbow, tee or cross"
        "各接口到下一个弯头、三通或四通的管段"
        => discharge.next_fittings(path.to);
    "turn_before" Many(Class::Straight),
        "The way back to the last turn, unless a split or the source comes first"
        "到上游最近一个转弯的管段（先遇到分流点或起点时没有）"
        => discharge.turn_before(*at);
}
