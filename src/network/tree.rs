//! Runs oriented away from a source.

use super::graph::{JointId, Piping, RunId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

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
    /// The path that leads to each joint; `None` for a root.
    reached: FxHashMap<JointId, Option<u32>>,
}

impl Tree {
    /// Breadth first from `roots`, going on only from joints that are `open`.
    pub fn grow(piping: &Piping, roots: &[JointId], open: impl Fn(JointId) -> bool) -> Tree {
        let mut tree =
            Tree { reached: roots.iter().map(|&root| (root, None)).collect(), ..Tree::default() };
        let mut queue: std::collections::VecDeque<(JointId, Option<u32>)> =
            roots.iter().map(|&root| (root, None)).collect();
        while let Some((from, parent)) = queue.pop_front() {
            let mut runs: SmallVec<[(RunId, JointId); 4]> =
                piping.runs_at(from).filter(|_| open(from)).collect();
            runs.sort_unstable();
            for (run, to) in runs {
                match tree.reached.get(&to) {
                    None => queue.push_back((to, Some(tree.push(run, from, to, parent)))),
                    Some(arrival) => {
                        let is_path = [parent, *arrival]
                            .into_iter()
                            .flatten()
                            .any(|path| tree.paths[path as usize].run == run);
                        if !is_path && open(to) && from <= to {
                            tree.chords.push(run);
                        }
                    }
                }
            }
        }
        tree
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
