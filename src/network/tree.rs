//! Runs oriented away from a source.

use super::graph::{JointId, Piping, RunId, Service};
use crate::model::Kind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::VecDeque;

/// A run, in the direction of flow.
#[derive(Clone, Debug)]
pub struct Path {
    pub run: RunId,
    pub from: JointId,
    pub to: JointId,
    pub parent: Option<u32>,
    pub children: SmallVec<[u32; 2]>,
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// Each after its parent.
    pub paths: Vec<Path>,
    /// Runs that close a loop.
    pub chords: Vec<RunId>,
    /// Runs that would close one, but for a shut valve at their end.
    pub blocked: Vec<RunId>,
    /// The path that leads to each joint; `None` for a root.
    reached: FxHashMap<JointId, Option<u32>>,
}

impl Tree {
    /// Where flow can go from `roots`, passing only joints that are `open` and no shut valve.
    pub fn grow(piping: &Piping, roots: &[JointId], open: impl Fn(JointId) -> bool) -> Tree {
        Tree::spread(piping, roots, Service::Agent, |joint| !piping.is_shut(joint) && open(joint))
    }

    /// The same, and then whatever lies beyond shut valves.
    pub fn whole(piping: &Piping, roots: &[JointId]) -> Tree {
        Tree::spread(piping, roots, Service::Agent, |_| true)
    }

    /// Breadth first, along runs of agent and of `also`. It goes through a one-way valve only when
    /// it has been everywhere ahead of it, and so does not meet one from behind.
    pub fn spread(
        piping: &Piping,
        roots: &[JointId],
        also: Service,
        open: impl Fn(JointId) -> bool,
    ) -> Tree {
        let mut tree =
            Tree { reached: roots.iter().map(|&root| (root, None)).collect(), ..Tree::default() };
        let turn = |joint: JointId| match piping.graph[joint].kind {
            _ if piping.is_shut(joint) => 2,
            Kind::DelugeValve | Kind::ReducingValve => 1,
            _ => 0,
        };
        let mut queues: [VecDeque<(JointId, Option<u32>)>; 3] = Default::default();
        queues[0].extend(roots.iter().map(|&root| (root, None)));
        while let Some((from, parent)) = queues.iter_mut().find_map(VecDeque::pop_front) {
            if !open(from) {
                continue;
            }
            let mut runs: SmallVec<[(RunId, JointId); 4]> = piping.runs_at(from).collect();
            runs.retain(|(run, _)| [Service::Agent, also].contains(&piping.graph[*run].service));
            runs.sort_unstable();
            for (run, to) in runs {
                let Some(&arrival) = tree.reached.get(&to) else {
                    let path = tree.push(run, from, to, parent);
                    queues[turn(to)].push_back((to, Some(path)));
                    continue;
                };
                let mut known = [parent, arrival].into_iter().flatten();
                if known.any(|path| tree.paths[path as usize].run == run) || !open(to) || from > to
                {
                    continue;
                }
                match piping.is_shut(from) || piping.is_shut(to) {
                    true => tree.blocked.push(run),
                    false => tree.chords.push(run),
                }
            }
        }
        tree
    }

    /// The roots that something leaves, and the end of every path.
    pub fn joints(&self) -> impl Iterator<Item = JointId> + '_ {
        let roots = self.paths.iter().filter(|path| path.parent.is_none()).map(|path| path.from);
        roots.chain(self.paths.iter().map(|path| path.to))
    }

    /// Those of its paths, then its chords.
    pub fn runs(&self) -> impl Iterator<Item = RunId> + '_ {
        self.paths.iter().map(|path| path.run).chain(self.chords.iter().copied())
    }

    fn push(&mut self, run: RunId, from: JointId, to: JointId, parent: Option<u32>) -> u32 {
        let number = self.paths.len() as u32;
        self.paths.push(Path { run, from, to, parent, children: SmallVec::new() });
        self.reached.insert(to, Some(number));
        match parent {
            Some(parent) => self.paths[parent as usize].children.push(number),
            None => _ = self.reached.insert(from, None),
        }
        number
    }

    pub fn reaches(&self, joint: JointId) -> bool {
        self.reached.contains_key(&joint)
    }

    pub fn path_to(&self, joint: JointId) -> Option<usize> {
        self.reached.get(&joint).copied().flatten().map(|path| path as usize)
    }

    /// The paths from a joint back to the source.
    pub fn upstream(&self, joint: JointId) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.path_to(joint), |&path| {
            self.paths[path].parent.map(|parent| parent as usize)
        })
    }

    /// The paths below a joint, each after its parent.
    pub fn downstream(&self, joint: JointId) -> Vec<usize> {
        let mut found: Vec<usize> = match self.path_to(joint) {
            Some(path) => self.paths[path].children.iter().map(|&child| child as usize).collect(),
            None => (0..self.paths.len()).filter(|&path| self.paths[path].from == joint).collect(),
        };
        let mut next = 0;
        while let Some(&path) = found.get(next) {
            found.extend(self.paths[path].children.iter().map(|&child| child as usize));
            next += 1;
        }
        found
    }

    /// For each path, the sum of `at` over the joints that it leads to.
    pub fn totals(&self, at: impl Fn(JointId) -> f64) -> Vec<f64> {
        let mut totals: Vec<f64> = self.paths.iter().map(|path| at(path.to)).collect();
        for (number, path) in self.paths.iter().enumerate().rev() {
            if let Some(parent) = path.parent {
                totals[parent as usize] += totals[number];
            }
        }
        totals
    }

    /// For each path, the last joint at or before its end that `wanted` picks.
    pub fn last(&self, wanted: impl Fn(JointId) -> bool) -> Vec<Option<JointId>> {
        let mut found: Vec<Option<JointId>> = Vec::with_capacity(self.paths.len());
        for path in &self.paths {
            let before =
                path.parent.map_or(Some(path.from).filter(|&root| wanted(root)), |parent| {
                    found[parent as usize]
                });
            found.push(Some(path.to).filter(|&joint| wanted(joint)).or(before));
        }
        found
    }

    /// The part that leads to `ends`, and with `loops` also round every loop.
    pub fn towards(
        &self,
        piping: &Piping,
        ends: impl IntoIterator<Item = JointId>,
        loops: bool,
    ) -> Tree {
        let chords = if loops { self.chords.clone() } else { Vec::new() };
        let mut kept: FxHashMap<usize, u32> = FxHashMap::default();
        for end in ends.into_iter().chain(chords.iter().flat_map(|&chord| piping.ends(chord))) {
            _ = self.upstream(end).all(|path| kept.insert(path, 0).is_none());
        }
        let mut order: Vec<usize> = kept.keys().copied().collect();
        order.sort_unstable();
        let mut tree = Tree { chords, paths: Vec::with_capacity(order.len()), ..Tree::default() };
        for old in order {
            let path = &self.paths[old];
            let parent = path.parent.map(|parent| kept[&(parent as usize)]);
            kept.insert(old, tree.push(path.run, path.from, path.to, parent));
        }
        tree
    }
}
