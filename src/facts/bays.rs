//! The unsupported lengths of a set of runs, which may close in a ring.

use super::DischargeFacts;
use super::value::{Between, Gap, List};
use crate::base::Unknown;
use crate::model::{ElementId, Kind};
use crate::network::RunId;
use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::{FxHashMap, FxHashSet};

/// Pipe, cut at every support. A node is an element, with the run that it lies on.
type Cut = UnGraph<(ElementId, RunId), f64>;

/// The node farthest along the pipe from `start`, and how far.
fn farthest(cut: &Cut, start: NodeIndex, seen: &mut FxHashSet<NodeIndex>) -> (NodeIndex, f64) {
    let lengths = dijkstra(cut, start, None, |edge| *edge.weight());
    seen.extend(lengths.keys());
    let rank = |&(node, length): &(NodeIndex, f64)| ((length * 1e4).round() as i64, node);
    lengths.into_iter().max_by_key(rank).unwrap_or((start, 0.0))
}

impl DischargeFacts<'_> {
    fn cut_at_supports(self, runs: &[RunId]) -> Cut {
        let piping = self.case.piping;
        let (mut cut, mut nodes) = (Cut::default(), FxHashMap::default());
        for &run in runs {
            let [from, to] = piping.ends(run).map(|joint| {
                *nodes
                    .entry(joint)
                    .or_insert_with(|| cut.add_node((piping.graph[joint].element, run)))
            });
            let mut supports = self.on_run(run, piping.ends(run), Kind::Support);
            supports.sort_by(|a, b| a.1.total_cmp(&b.1));
            let (mut last, mut behind) = (from, 0.0);
            for (support, along) in supports {
                let before = cut.add_node((support, run));
                cut.add_edge(last, before, along - behind);
                (last, behind) = (cut.add_node((support, run)), along);
            }
            cut.add_edge(last, to, (piping.graph[run].length - behind).max(0.0));
        }
        cut
    }

    /// Each stretch of `runs` with no support on it, by its two farthest ends.
    pub fn spans_over(self, runs: &[RunId], upright: bool) -> List {
        let modelled = self.case.building.models(Kind::Support, &self.case.system.inputs);
        let is_drawn = runs.iter().all(|&run| !self.case.piping.graph[run].unsound);
        let cut = self.cut_at_supports(if modelled.is_ok() && is_drawn { runs } else { &[] });
        let (mut spans, mut seen) = (Vec::new(), FxHashSet::default());
        for node in cut.node_indices() {
            if !seen.contains(&node) {
                let (one, _) = farthest(&cut, node, &mut seen);
                let (other, length) = farthest(&cut, one, &mut seen);
                let [(start, run), (end, _)] = [cut[one.min(other)], cut[one.max(other)]];
                let between = Between::Supports { run, upright };
                spans.push(Gap { between, ..Gap::new(self.item(start), self.item(end), length) });
            }
        }
        let spans: List = spans.into_iter().collect();
        spans
            .complete_if(modelled)
            .complete_if(if is_drawn { Ok(()) } else { Err(Unknown::geometry()) })
            .complete_if(self.traced())
    }
}
