//! Distances over a floor, round its corners: sight lines, shortest ways and farthest points.

use super::Polygons;
use crate::model::Vec2;
use std::collections::VecDeque;

/// A line this near to a wall runs along it, and is not stopped.
const GRAZE: f64 = 1e-4;
/// On a floor with inner corners, the most by which a farthest distance is overstated.
const TOLERANCE: f64 = 2e-3;
/// Triangles tried on one floor. Those still open then count by their upper bounds.
const MOST_TRIANGLES: usize = 30_000;
/// Inner corners that ways may bend round. Leaving some out can only lengthen a way.
const MOST_BENDS: usize = 600;

pub struct Floor<'a> {
    plan: &'a Polygons,
    /// The plan, a hair wider, so that a line along a wall or through a corner lies within it.
    eased: Polygons,
    bends: Vec<Vec2>,
}

/// A place from which a way runs straight on, with the length behind it and the start it came from.
#[derive(Clone, Copy)]
struct Stage {
    at: Vec2,
    behind: f64,
    start: usize,
}

impl<'a> Floor<'a> {
    pub fn new(plan: &'a Polygons) -> Self {
        let bends: Vec<Vec2> = plan.inner_corners().take(MOST_BENDS).collect();
        Floor { plan, eased: plan.grown(GRAZE), bends }
    }

    /// Whether the straight line between two points stays on the floor.
    pub fn sees(&self, from: Vec2, to: Vec2) -> bool {
        let within: f64 = self.eased.stretches(from, to).iter().map(|(a, b)| b - a).sum();
        within >= from.distance(to) - GRAZE
    }

    /// The starts, and each bend with the shortest way to it from any of them.
    fn stages(&self, starts: &[Vec2]) -> Vec<Stage> {
        let begin = |(start, &at): (usize, &Vec2)| Stage { at, behind: 0.0, start };
        let mut open: Vec<Stage> = starts.iter().enumerate().map(begin).collect();
        open.extend(self.bends.iter().map(|&at| Stage { at, behind: f64::INFINITY, start: 0 }));
        let mut done = Vec::new();
        while let Some(next) = (0..open.len())
            .filter(|&each| open[each].behind.is_finite())
            .min_by(|&a, &b| open[a].behind.total_cmp(&open[b].behind))
        {
            let from = open.remove(next);
            for stage in &mut open {
                let behind = from.behind + from.at.distance(stage.at);
                if behind < stage.behind && self.sees(from.at, stage.at) {
                    *stage = Stage { behind, start: from.start, ..*stage };
                }
            }
            done.push(from);
        }
        done
    }

    /// The shortest way to a point, and the start of each way that is within `slack` of it.
    fn ways(&self, stages: &[Stage], to: Vec2, slack: f64) -> Option<(f64, Vec<(usize, f64)>)> {
        let mut lengths: Vec<(f64, &Stage)> =
            stages.iter().map(|stage| (stage.behind + stage.at.distance(to), stage)).collect();
        lengths.sort_by(|a, b| a.0.total_cmp(&b.0));
        let first = lengths.iter().position(|(_, stage)| self.sees(stage.at, to))?;
        let shortest = lengths[first].0;
        let mut rivals = vec![(lengths[first].1.start, shortest)];
        for (length, stage) in lengths[first + 1..].iter().take_while(|w| w.0 <= shortest + slack) {
            if rivals.iter().all(|rival| rival.0 != stage.start) && self.sees(stage.at, to) {
                rivals.push((stage.start, *length));
            }
        }
        Some((shortest, rivals))
    }

    /// The length of the shortest way between two points of the floor, if there is one.
    pub fn walk(&self, from: Vec2, to: Vec2) -> Option<f64> {
        Some(self.ways(&self.stages(&[from]), to, 0.0)?.0)
    }

    /// No point of a triangle is farther from a start than its centre is, plus its radius; so it is
    /// halved until that bound can add nothing to what any start that may serve it already has.
    fn search(&self, starts: &[Vec2]) -> Vec<f64> {
        let stages = self.stages(starts);
        let (mut reached, mut bounds) = (vec![0.0; starts.len()], vec![0.0; starts.len()]);
        for corner in self.plan.corners() {
            for (start, length) in self.ways(&stages, corner, GRAZE).unwrap_or_default().1 {
                reached[start] = f64::max(reached[start], length);
            }
        }
        let mut open: VecDeque<[Vec2; 3]> = self.plan.triangles().into();
        let mut tried = 0;
        while let Some(corners) = open.pop_front() {
            tried += 1;
            let centre = corners.iter().sum::<Vec2>() / 3.0;
            let radius = corners.iter().map(|c| c.distance(centre)).fold(0.0, f64::max);
            let Some((length, rivals)) = self.ways(&stages, centre, 2.0 * radius) else {
                bounds.fill(f64::INFINITY);
                break;
            };
            for &(start, _) in rivals.iter().filter(|rival| rival.1 <= length + TOLERANCE / 4.0) {
                reached[start] = f64::max(reached[start], length);
            }
            let most = length + radius;
            let may_add = rivals.iter().any(|rival| most > reached[rival.0] + TOLERANCE);
            if may_add && radius > TOLERANCE / 4.0 && tried < MOST_TRIANGLES {
                open.extend(halves(corners));
            } else {
                rivals.iter().for_each(|rival| bounds[rival.0] = f64::max(bounds[rival.0], most));
            }
        }
        bounds
    }
}

/// Cut at the middle of its longest side.
fn halves(corners: [Vec2; 3]) -> [[Vec2; 3]; 2] {
    let side = |at: usize| corners[at].distance_squared(corners[(at + 1) % 3]);
    let longest = (0..3).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0);
    let [a, b, c] = [0, 1, 2].map(|step| corners[(longest + step) % 3]);
    [[a, a.midpoint(b), c], [a.midpoint(b), b, c]]
}

/// On a convex floor, what is nearest to one start is convex, and is farthest from it at a corner.
fn farthest_on_convex(plan: &Polygons, own: Vec2, starts: &[Vec2]) -> f64 {
    let mut cell: Vec<Vec2> = plan.corners().collect();
    for &other in starts.iter().filter(|other| other.distance(own) > GRAZE) {
        let margin = |point: Vec2| (own.midpoint(other) - point).dot(other - own);
        let mut kept = Vec::with_capacity(cell.len() + 1);
        for (a, b) in super::plane::edges(&cell) {
            kept.extend((margin(a) >= 0.0).then_some(a));
            if (margin(a) >= 0.0) != (margin(b) >= 0.0) {
                kept.push(a.lerp(b, margin(a) / (margin(a) - margin(b))));
            }
        }
        cell = kept;
    }
    cell.iter().map(|corner| corner.distance(own)).fold(0.0, f64::max)
}

/// For each of `starts`, the way to the farthest point of a floor of one piece that it is the
/// nearest to. It is exact on a convex floor, and never too short on any.
pub fn farthest(plan: &Polygons, starts: &[Vec2]) -> Vec<f64> {
    if plan.is_convex() {
        return starts.iter().map(|&own| farthest_on_convex(plan, own, starts)).collect();
    }
    // One that is set into a wall starts from the wall's face.
    let on_floor: Vec<Vec2> = starts.iter().map(|&at| plan.nearest(at).unwrap_or(at)).collect();
    let found = Floor::new(plan).search(&on_floor);
    (0..starts.len()).map(|at| found[at] + starts[at].distance(on_floor[at])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(corners: &[(f64, f64)]) -> Polygons {
        Polygons::simple(corners.iter().map(|&corner| corner.into()).collect())
    }

    #[test]
    fn the_farthest_point_may_lie_between_two_starts() {
        let starts = [5.3, 18.0, 30.7].map(|x| Vec2::new(x, 5.0));
        let plain = plan(&[(0.0, 0.0), (36.0, 0.0), (36.0, 10.0), (0.0, 10.0)]);
        let notched = plain.minus(&Polygons::rectangle(Vec2::ZERO, Vec2::splat(0.5)));
        let exact = 6.35_f64.hypot(5.0);
        for found in [plain, notched].iter().flat_map(|floor| farthest(floor, &starts)) {
            assert!((exact - 1e-9..exact + 2.0 * TOLERANCE).contains(&found), "{found}");
        }
    }

    #[test]
    fn a_way_bends_round_corners() {
        let outer = plan(&[(0.0, 0.0), (10.0, 0.0), (10.0, 6.0), (0.0, 6.0)]);
        let u = outer.minus(&Polygons::rectangle(Vec2::new(4.0, 2.0), Vec2::new(6.0, 7.0)));
        let (floor, from) = (Floor::new(&u), Vec2::new(1.0, 6.0));
        assert!(!floor.sees(from, Vec2::new(9.0, 6.0)) && floor.sees(from, Vec2::new(4.0, 6.0)));
        assert!((floor.walk(from, Vec2::new(9.0, 6.0)).unwrap() - 12.0).abs() < 1e-6);
        let exact = 5.0 + 2.0 + 32.0_f64.sqrt();
        assert!((exact - 1e-6..exact + 2.0 * TOLERANCE).contains(&farthest(&u, &[from])[0]));
    }
}
