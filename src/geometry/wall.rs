//! Follows a meshed pipe from one end to the other, by the girdles that lie at equal distances
//! along its wall.

use super::line;
use super::mouth::Mouth;
use crate::model::{Mesh, Tube, Vec3};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Radii from its middle within which a girdle must lie. A sharp mitre reaches two; a branch, far
/// more.
const GIRDLE: f64 = 3.0;
/// The share of a radius within which points are in one plane, or in one line.
const FLAT: f64 = 0.05;
/// Points of an end that lie within this share of its radius are not on its rim.
const RIM: f64 = 0.9;
/// Crossings of triangles by girdles, beyond which a mesh is too fine to follow.
const WORK: usize = 20_000_000;

/// How distance along the wall is counted.
#[derive(Clone, Copy, PartialEq)]
enum Pace {
    /// In edges, which finds the very rings of a swept mesh.
    Rings,
    /// In metres, for a mesh of any pattern. Its girdles lean, but still centre on the axis.
    Metres,
}

/// The points at one distance, and the length of wall that each stands for.
type Girdle = Vec<(Vec3, f64)>;

pub struct Wall<'a> {
    mesh: &'a Mesh,
    neighbours: Vec<SmallVec<[u32; 8]>>,
}

impl<'a> Wall<'a> {
    /// Of a mesh in one piece, whose triangles share their points.
    pub fn new(mesh: &'a Mesh) -> Self {
        let mut neighbours = vec![SmallVec::new(); mesh.points.len()];
        for &[a, b, c] in &mesh.triangles {
            for (own, others) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
                neighbours[own as usize].extend(others);
            }
        }
        Wall { mesh, neighbours }
    }

    /// The points of a round face.
    fn on(&self, end: &Mouth) -> impl Iterator<Item = usize> {
        (0..self.mesh.points.len()).filter(move |&at| {
            let offset = self.mesh.points[at] - end.point;
            offset.dot(end.outward).abs() < FLAT * end.radius
                && offset.length() < (1.0 + FLAT) * end.radius
        })
    }

    /// Each point's distance along the wall from a round face; infinite if the way leads through
    /// `barred` points.
    fn distances(&self, from: &Mouth, pace: Pace, barred: &FxHashSet<usize>) -> Vec<f64> {
        let points = &self.mesh.points;
        let mut distances = vec![f64::INFINITY; points.len()];
        // The bits of numbers that are not negative sort as the numbers do.
        let mut queue: BinaryHeap<_> = self.on(from).map(|at| Reverse((0u64, at))).collect();
        while let Some(Reverse((bits, at))) = queue.pop() {
            if distances[at].is_finite() || barred.contains(&at) {
                continue;
            }
            distances[at] = f64::from_bits(bits);
            for next in self.neighbours[at].iter().map(|&next| next as usize) {
                let step =
                    if pace == Pace::Rings { 1.0 } else { points[at].distance(points[next]) };
                if distances[next].is_infinite() {
                    queue.push(Reverse(((distances[at] + step).to_bits(), next)));
                }
            }
        }
        distances
    }

    /// Whether the wall runs on to one side only, as it does not from the back of a flange.
    fn stops_at(&self, end: &Mouth) -> bool {
        let next = self.on(end).flat_map(|at| &self.neighbours[at]);
        let heights: Vec<f64> =
            next.map(|&at| (self.mesh.points[at as usize] - end.point).dot(end.outward)).collect();
        [1.0, -1.0]
            .iter()
            .any(|side| heights.iter().all(|height| height * side < FLAT * end.radius))
    }

    fn reach(&self, end: &Mouth, distances: &[f64]) -> f64 {
        self.on(end).map(|at| distances[at]).fold(f64::INFINITY, f64::min)
    }

    /// The tube between the two of `ends` that are furthest apart along the wall.
    pub fn follow(&self, ends: &[Mouth]) -> Option<Tube> {
        if ends.len() < 2 || ends.len() * self.mesh.points.len() > WORK {
            return None;
        }
        let ends: Vec<&Mouth> = ends.iter().filter(|end| self.stops_at(end)).collect();
        let furthest = |from: &Mouth| {
            let distances = self.distances(from, Pace::Metres, &FxHashSet::default());
            let reached = ends.iter().map(|&end| (self.reach(end, &distances), end));
            let (reach, end) = reached.max_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((end, distances.into_iter().fold(0.0, f64::max) - reach))
        };
        let (start, _) = furthest(ends.first()?)?;
        let (finish, beyond) = furthest(start)?;
        if beyond > 2.0 * GIRDLE * start.radius.max(finish.radius) {
            return None;
        }
        [Pace::Rings, Pace::Metres].into_iter().find_map(|pace| self.trace(start, finish, pace))
    }

    /// The girdles at `levels`, which ascend.
    fn girdles(&self, distances: &[f64], levels: &[f64]) -> Option<Vec<Girdle>> {
        let (mut girdles, mut work) = (vec![Girdle::new(); levels.len()], 0);
        for triangle in &self.mesh.triangles {
            let mut corners =
                triangle.map(|at| (distances[at as usize], self.mesh.points[at as usize]));
            corners.sort_by(|a, b| a.0.total_cmp(&b.0));
            let [near, middle, far] = corners;
            if far.0.is_infinite() {
                continue;
            }
            let crossed = levels.partition_point(|level| *level <= near.0)
                ..levels.partition_point(|level| *level <= far.0);
            work = Some(work + crossed.len()).filter(|work| *work <= WORK)?;
            for number in crossed {
                let level = levels[number];
                let cross =
                    |a: (f64, Vec3), b: (f64, Vec3)| a.1.lerp(b.1, (level - a.0) / (b.0 - a.0));
                let one = cross(near, far);
                let other =
                    if level <= middle.0 { cross(near, middle) } else { cross(middle, far) };
                girdles[number].extend([one, other].map(|point| (point, one.distance(other))));
            }
        }
        Some(girdles)
    }

    fn trace(&self, start: &Mouth, finish: &Mouth, pace: Pace) -> Option<Tube> {
        // Only the outside is followed, since a bore may be drawn with other rings.
        let within_rim = |end: &Mouth| {
            let is_inner =
                |at: &usize| self.mesh.points[*at].distance(end.point) < RIM * end.radius;
            self.on(end).filter(is_inner).collect::<Vec<usize>>()
        };
        let bore = within_rim(start).into_iter().chain(within_rim(finish)).collect();
        let (distances, widest) =
            (self.distances(start, pace, &bore), start.radius.max(finish.radius));
        let last = Some(self.reach(finish, &distances)).filter(|last| last.is_finite())?;
        let mut levels: Vec<f64> =
            distances.iter().copied().filter(|at| 0.0 < *at && *at < last).collect();
        levels.sort_by(f64::total_cmp);
        let spacing = if pace == Pace::Rings { 0.5 } else { widest / 2.0 };
        levels.dedup_by(|next, kept| *next - *kept < spacing);
        if pace == Pace::Rings
            && self.on(finish).any(|at| !bore.contains(&at) && distances[at] > last)
        {
            return None;
        }
        let mut stations = vec![(start.point, start.radius)];
        for girdle in self.girdles(&distances, &levels)? {
            let centre = middle(&girdle)?;
            let radii = || girdle.iter().map(|(point, _)| point.distance(centre));
            if radii().any(|radius| radius > GIRDLE * widest)
                || pace == Pace::Rings && !is_flat(&girdle, centre)
            {
                return None;
            }
            stations.push((centre, radii().fold(0.0, f64::max)));
        }
        stations.push((finish.point, finish.radius));
        let narrow = if start.radius <= finish.radius { start } else { finish };
        // Between flanges the barrel is narrower than either end.
        let least = stations.iter().map(|station| station.1).fold(f64::INFINITY, f64::min);
        let radius = if least < 0.8 * narrow.radius { least } else { narrow.radius };
        let path = line::simplified(
            &stations.iter().map(|station| station.0).collect::<Vec<_>>(),
            0.1 * FLAT * radius,
        );
        let inner_radius = narrow.inner_radius.filter(|inner| *inner < radius);
        let tube = Tube { path: path.into(), radius, inner_radius };
        (tube.path.len() >= 2 && self.fills(&tube)).then_some(tube)
    }

    /// Whether there is enough wall to go round the whole path, as there is not if the path takes a
    /// short cut through air.
    fn fills(&self, tube: &Tube) -> bool {
        /// A hexagon's girth is 6 radii, and a little is left for corners and tappings.
        const GIRTH: f64 = 5.4;
        let wall: f64 =
            self.mesh.corners().map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
        wall >= GIRTH * tube.radius * line::length(&tube.path)
    }
}

fn middle(girdle: &Girdle) -> Option<Vec3> {
    let origin = girdle.first()?.0;
    let weight: f64 = girdle.iter().map(|(_, length)| length).sum();
    let moment: Vec3 = girdle.iter().map(|(point, length)| (*point - origin) * *length).sum();
    Some(origin + moment / weight).filter(|centre| centre.is_finite())
}

fn is_flat(girdle: &Girdle, centre: Vec3) -> bool {
    let first = girdle[0].0 - centre;
    let spans = girdle.iter().map(|(point, _)| first.cross(*point - centre));
    let widest = spans.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    widest.and_then(Vec3::try_normalize).is_some_and(|normal| {
        girdle.iter().all(|(point, _)| (*point - centre).dot(normal).abs() < FLAT * first.length())
    })
}
