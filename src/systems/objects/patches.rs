//! Samples of a surface, joined into patches.

use crate::facts::Patch;
use crate::geometry::Sample;
use crate::model::Vec3;
use glam::I64Vec3;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The samples that lie within two pitches of one another, group by group.
fn groups(samples: &[Sample], pitch: f64) -> Vec<Vec<Sample>> {
    let reach = 1.5 * pitch;
    let mut cells: FxHashMap<I64Vec3, SmallVec<[usize; 4]>> = FxHashMap::default();
    samples.iter().enumerate().for_each(|(i, sample)| {
        cells.entry((sample.point / reach).floor().as_i64vec3()).or_default().push(i)
    });
    let mut joined = UnionFind::new(samples.len());
    for (cell, own) in &cells {
        own.iter().for_each(|&i| _ = joined.union(own[0], i));
        // Half of the neighbouring cells; the other half look this way themselves.
        for others in (14..27)
            .filter_map(|n| cells.get(&(*cell + I64Vec3::new(n / 9 - 1, n / 3 % 3 - 1, n % 3 - 1))))
        {
            let touches = |&i: &usize| {
                others
                    .iter()
                    .any(|&j| (samples[i].point - samples[j].point).abs().max_element() <= reach)
            };
            if joined.find_mut(own[0]) != joined.find_mut(others[0]) && own.iter().any(touches) {
                joined.union(own[0], others[0]);
            }
        }
    }
    let mut groups: BTreeMap<usize, Vec<Sample>> = BTreeMap::new();
    samples
        .iter()
        .enumerate()
        .for_each(|(i, sample)| groups.entry(joined.find_mut(i)).or_default().push(*sample));
    groups.into_values().collect()
}

/// Of some pieces' samples, each with their pitch; the largest first.
pub fn patches(pieces: &[(Vec<Sample>, f64)]) -> Vec<Rc<Patch>> {
    let total = pieces.iter().flat_map(|(samples, _)| samples).map(|sample| sample.area).sum();
    let patch = |samples: Vec<Sample>| {
        let area: f64 = samples.iter().map(|sample| sample.area).sum();
        let middle = samples[0].point
            + samples
                .iter()
                .map(|sample| (sample.point - samples[0].point) * sample.area)
                .sum::<Vec3>()
                / area;
        let centre = samples
            .iter()
            .map(|sample| sample.point)
            .min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)))
            .unwrap_or(middle);
        Patch { centre, area, samples, total }
    };
    let mut found: Vec<Patch> =
        pieces.iter().flat_map(|(samples, pitch)| groups(samples, *pitch)).map(patch).collect();
    found.sort_by(|a, b| b.area.total_cmp(&a.area));
    found.into_iter().map(Rc::new).collect()
}
