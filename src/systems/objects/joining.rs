//! Objects that are only several elements of one thing: layers of tray, courses of a tank.

use crate::building::Object;
use crate::design::{Inputs, inputs};
use crate::geometry::{Index, Solid};
use crate::model::ElementId;
use crate::network::{Divider, JointId};
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// Elements as near as this touch.
const TOUCHING: f64 = 0.05;
/// Layers of tray are no farther apart than this.
const LAYER_GAP: f64 = 1.0;

/// An object, what the design says of it, and the nozzles that face it.
pub type Served = (Object, Inputs, Vec<ElementId>);

fn touch(one: &Solid, other: &Solid) -> bool {
    let near =
        |from: &Solid, to: &Solid| to.distance(from.nearest(to.bounds.centre()).point) <= TOUCHING;
    one.bounds.grown(TOUCHING).meets(other.bounds)
        && (near(one, other) || near(other, one) || one.gap(other) <= TOUCHING)
}

impl Divider<'_> {
    /// Makes one object of those that one table names, that touch or lie in layers, and that are
    /// not sprayed through different valves.
    pub(super) fn join(&self, served: Vec<Served>) -> Vec<Served> {
        let solids: Vec<Option<&Solid>> = served
            .iter()
            .map(|(object, ..)| {
                object.solid.as_ref().filter(|_| !object.is_room && !object.in_doubt)
            })
            .collect();
        let index = Index::new(
            solids.iter().enumerate().filter_map(|(at, solid)| Some((at, (*solid)?.bounds))),
        );
        let hazard = |at: usize| {
            served[at].1.text(&inputs::HAZARD).or_else(|| self.system.inputs.text(&inputs::HAZARD))
        };
        let are_alike = |a: usize, b: usize| {
            let tables = |at: usize| served[at].1.tables.iter().map(std::sync::Arc::as_ptr);
            tables(a).eq(tables(b)) && hazard(a).is_some() && hazard(a) == hazard(b)
        };
        let mut valves: Vec<Vec<JointId>> =
            served.iter().map(|(.., nozzles)| self.valves_of(nozzles)).collect();
        let mut joined = UnionFind::new(served.len());
        for (one, solid) in
            solids.iter().enumerate().filter_map(|(at, solid)| Some((at, (*solid)?)))
        {
            let is_cable = hazard(one).as_deref() == Some("cable");
            for other in
                index.within(solid.bounds.grown(LAYER_GAP)).into_iter().filter(|&other| other > one)
            {
                let (a, b) = (joined.find_mut(one), joined.find_mut(other));
                let is_near = |theirs: &Solid| {
                    touch(solid, theirs) || is_cable && solid.gap(theirs) <= LAYER_GAP
                };
                let share_valves =
                    valves[a] == valves[b] || valves[a].is_empty() || valves[b].is_empty();
                if a != b
                    && share_valves
                    && are_alike(one, other)
                    && solids[other].is_some_and(is_near)
                {
                    joined.union(a, b);
                    valves[joined.find_mut(a)] = valves[a].clone().max(valves[b].clone());
                }
            }
        }
        let mut groups: BTreeMap<usize, Vec<Served>> = BTreeMap::new();
        let mut firsts = BTreeMap::new();
        for (at, one) in served.into_iter().enumerate() {
            groups.entry(*firsts.entry(joined.find_mut(at)).or_insert(at)).or_default().push(one);
        }
        groups.into_values().filter_map(|group| self.as_one(group)).collect()
    }

    /// The largest stands for the rest.
    fn as_one(&self, mut group: Vec<Served>) -> Option<Served> {
        let size = |(object, ..): &Served| {
            object.solid.as_ref().map_or(0, |solid| (solid.area() * 1e3) as i64)
        };
        let largest = (0..group.len()).rev().max_by_key(|&at| size(&group[at]))?;
        let (mut object, given, mut nozzles) = group.remove(largest);
        if !group.is_empty() {
            nozzles.extend(group.iter().flat_map(|(.., theirs)| theirs));
            nozzles.sort_unstable();
            object.absorb(self.building, group.into_iter().map(|(other, ..)| other).collect());
        }
        Some((object, given, nozzles))
    }
}
