//! Taking elements and ports out of a model, with everything that refers to them.

use super::{ElementId, Model};
use crate::base::limits::ASSEMBLY_DEPTH;
use rustc_hash::FxHashMap;

/// Each item's place once those that are not kept are gone.
fn renumber(kept: impl Iterator<Item = bool>) -> Vec<Option<usize>> {
    let mut places = 0..;
    kept.map(|kept| if kept { places.next() } else { None }).collect()
}

fn retain<T>(items: &mut Vec<T>, places: &[Option<usize>]) {
    let mut places = places.iter();
    items.retain(|_| places.next().is_some_and(Option::is_some));
}

impl Model {
    /// `gone` gives each element's heir, if it has one, to which its parts, openings and place in
    /// groups pass.
    pub fn remove(&mut self, gone: &FxHashMap<ElementId, Option<ElementId>>) {
        if gone.is_empty() {
            return;
        }
        let places = renumber((0..self.elements.len()).map(|id| !gone.contains_key(&id)));
        let successor = |id: ElementId| {
            let heirs = std::iter::successors(Some(id), |id| *gone.get(id)?);
            heirs.take(2 * ASSEMBLY_DEPTH).find_map(|id| places[id])
        };
        for (id, element) in self.elements.iter_mut().enumerate() {
            element.parent =
                element.parent.and_then(successor).filter(|&own| Some(own) != places[id]);
        }
        for group in &mut self.groups {
            group.members = group.members.iter().filter_map(|&id| successor(id)).collect();
            group.members.sort_unstable();
            group.members.dedup();
        }
        retain(&mut self.elements, &places);
        self.keep_ports(renumber(self.ports.iter().map(|port| places[port.element].is_some())));
        self.ports.iter_mut().for_each(|port| port.element = places[port.element].unwrap_or(0));
    }

    fn keep_ports(&mut self, places: Vec<Option<usize>>) {
        retain(&mut self.ports, &places);
        let moved = |&[a, b]: &[usize; 2]| Some([places[a]?, places[b]?]);
        self.links = self.links.iter().filter_map(moved).collect();
    }

    /// Of each element's ports, makes one of those within `reach` of each other, and drops those
    /// that only join it to itself.
    pub(super) fn merge_ports<'a>(
        &mut self,
        by_element: impl Iterator<Item = &'a [usize]>,
        reach: f64,
    ) {
        /// A manifold has fewer; more are left as they are.
        const MOST_PORTS: usize = 256;
        let (mut stands_for, mut is_moved): (Vec<usize>, _) =
            ((0..self.ports.len()).collect(), vec![false; self.ports.len()]);
        for ports in by_element.filter(|ports| ports.len() <= MOST_PORTS) {
            for (at, &port) in ports.iter().enumerate() {
                let is_same = |other: &&usize| {
                    let points = self.ports[port].point.zip(self.ports[**other].point);
                    points.is_some_and(|(a, b)| a.distance(b) < reach)
                };
                stands_for[port] =
                    ports[..at].iter().find(is_same).map_or(port, |&same| stands_for[same]);
                is_moved[port] = true;
            }
        }
        let mut kept: Vec<bool> =
            stands_for.iter().enumerate().map(|(own, port)| own == *port).collect();
        let is_inner =
            |&[a, b]: &[usize; 2]| is_moved[a] && self.ports[a].element == self.ports[b].element;
        self.links.iter_mut().flatten().for_each(|port| *port = stands_for[*port]);
        let (inner, outer): (Vec<[usize; 2]>, Vec<_>) =
            self.links.iter().partition(|link| is_inner(link));
        inner.iter().flatten().for_each(|&port| kept[port] = false);
        outer.iter().flatten().for_each(|&port| kept[port] = true);
        self.links = outer;
        self.keep_ports(renumber(kept.into_iter()));
    }
}
