//! Areas of a plane, with their holes, and the operations between them. The only user of `i_overlay`.

use super::plane;
use crate::model::Vec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::outline::offset::OutlineOffset;
use i_overlay::mesh::style::{LineJoin, OutlineStyle};

/// Points this near are the same: far above rounding, far below anything drawn.
const SAME: f64 = 1e-5;
/// A ring of less area is rounding left by an operation.
const CRUMB: f64 = 1e-6;
/// An offset corner sharper than this angle, in radians, is cut off.
const SHARPEST: f64 = 0.3;

type Ring = Vec<Vec2>;

/// Separate pieces, each an anticlockwise outline followed by its clockwise holes.
#[derive(Clone, Debug, Default)]
pub struct Polygons(Vec<Vec<Ring>>);

fn raw<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> Vec<Vec<[f64; 2]>> {
    rings.into_iter().map(|ring| ring.iter().map(Vec2::to_array).collect()).collect()
}

/// Without the corners at which it runs straight on.
fn straightened(ring: Vec<[f64; 2]>) -> Ring {
    let mut corners: Ring = ring.into_iter().map(Vec2::from).collect();
    let mut at = 0;
    while at < corners.len() && corners.len() > 2 {
        let count = corners.len();
        let (before, after) = (corners[(at + count - 1) % count], corners[(at + 1) % count]);
        if (after - before).normalize_or_zero().perp_dot(corners[at] - before).abs() < SAME {
            corners.remove(at);
            at = at.saturating_sub(1);
        } else {
            at += 1;
        }
    }
    corners
}

impl Polygons {
    fn from_raw(pieces: Vec<Vec<Vec<[f64; 2]>>>) -> Polygons {
        let counts = |ring: &Ring| plane::signed_area(ring).abs() > CRUMB;
        let mut kept = Vec::new();
        for piece in pieces {
            let mut rings: Vec<Ring> = piece.into_iter().map(straightened).collect();
            if rings.first().is_some_and(counts) {
                rings.retain(counts);
                kept.push(rings);
            }
        }
        Polygons(kept)
    }

    /// Of one outline that does not cross itself, drawn either way round.
    pub fn simple(mut outline: Ring) -> Polygons {
        let area = plane::signed_area(&outline);
        if area < 0.0 {
            outline.reverse();
        }
        Polygons(if area.abs() > CRUMB { vec![vec![outline]] } else { Vec::new() })
    }

    pub fn hull(points: impl IntoIterator<Item = Vec2>) -> Polygons {
        Polygons::from_raw(vec![raw([&plane::hull(points)])])
    }

    pub fn rectangle(min: Vec2, max: Vec2) -> Polygons {
        if max.cmple(min).any() {
            return Polygons::default();
        }
        Polygons::simple(vec![min, Vec2::new(max.x, min.y), max, Vec2::new(min.x, max.y)])
    }

    /// All that any of `outlines` covers.
    pub fn covered_by(mut outlines: Vec<Ring>) -> Polygons {
        outlines.retain(|outline| plane::signed_area(outline).abs() > 1e-12);
        for outline in outlines.iter_mut().filter(|outline| plane::signed_area(outline) < 0.0) {
            outline.reverse();
        }
        Polygons::from_raw(raw(&outlines).simplify_shape(FillRule::NonZero))
    }

    /// What an odd number of `outlines` cover.
    pub fn oddly_covered_by(outlines: &[Ring]) -> Polygons {
        Polygons::from_raw(raw(outlines).simplify_shape(FillRule::EvenOdd))
    }

    pub fn union<'a>(all: impl IntoIterator<Item = &'a Polygons>) -> Polygons {
        let all: Vec<&Polygons> = all.into_iter().filter(|each| !each.is_empty()).collect();
        match all[..] {
            [] => Polygons::default(),
            [only] => only.clone(),
            _ => {
                let rings = raw(all.iter().flat_map(|each| each.rings()));
                Polygons::from_raw(rings.simplify_shape(FillRule::NonZero))
            }
        }
    }

    fn overlay(&self, other: &Polygons, rule: OverlayRule) -> Polygons {
        Polygons::from_raw(raw(self.rings()).overlay(&raw(other.rings()), rule, FillRule::NonZero))
    }

    pub fn and(&self, other: &Polygons) -> Polygons {
        if self.is_clear_of(other) {
            Polygons::default()
        } else if other.plainly_holds(self) {
            self.clone()
        } else if self.plainly_holds(other) {
            other.clone()
        } else {
            self.overlay(other, OverlayRule::Intersect)
        }
    }

    pub fn minus(&self, other: &Polygons) -> Polygons {
        if self.is_clear_of(other) {
            self.clone()
        } else if other.plainly_holds(self) {
            Polygons::default()
        } else {
            self.overlay(other, OverlayRule::Difference)
        }
    }

    /// With every edge moved outward by `margin`, or inward by a negative one. Corners stay sharp.
    pub fn grown(&self, margin: f64) -> Polygons {
        if self.is_empty() {
            return Polygons::default();
        }
        let style = OutlineStyle::new(margin).line_join(LineJoin::Miter(SHARPEST));
        let pieces: Vec<_> = self.0.iter().map(raw).collect();
        Polygons::from_raw(pieces.outline(&style))
    }

    /// Without its parts that are no wider than `width`.
    pub fn wider_than(&self, width: f64) -> Polygons {
        let half = width / 2.0 + 10.0 * SAME;
        // A convex area holds a circle whose radius is its area over its perimeter.
        let perimeter: f64 = self.edges().map(|(a, b)| a.distance(b)).sum();
        if self.is_convex() && self.area() > half * perimeter {
            return self.clone();
        }
        self.grown(-half).grown(half).and(self)
    }

    /// With the holes filled for which `fills` holds.
    pub fn filled(&self, fills: impl Fn(&Polygons) -> bool) -> Polygons {
        let mut pieces = self.0.clone();
        for piece in &mut pieces {
            let holes = piece.split_off(1);
            piece.extend(holes.into_iter().filter(|hole| !fills(&Polygons::simple(hole.clone()))));
        }
        Polygons(pieces)
    }

    /// A quick test, which may miss: an edge of one has all of the other on its outer side.
    fn is_clear_of(&self, other: &Polygons) -> bool {
        let (Some(own), Some(others)) = (self.bounds(), other.bounds()) else { return true };
        let parts = |one: &Polygons, two: &Polygons| {
            one.is_convex()
                && one.edges().any(|(a, b)| {
                    let along = (b - a).normalize_or_zero();
                    two.corners().all(|corner| along.perp_dot(corner - a) <= SAME)
                })
        };
        (own.1.min(others.1) - own.0.max(others.0)).min_element() <= SAME
            || parts(self, other)
            || parts(other, self)
    }

    /// A quick test, which may miss: it is convex, and all of the other's corners are in it.
    fn plainly_holds(&self, other: &Polygons) -> bool {
        self.is_convex()
            && self.edges().all(|(a, b)| {
                let along = (b - a).normalize_or_zero();
                other.corners().all(|corner| along.perp_dot(corner - a) >= -SAME)
            })
    }

    pub fn is_convex(&self) -> bool {
        matches!(&self.0[..], [piece] if piece.len() == 1) && self.inner_corners().next().is_none()
    }

    /// The corners that jut into it, round which a way may have to bend.
    pub fn inner_corners(&self) -> impl Iterator<Item = Vec2> + '_ {
        self.rings().flat_map(|ring| {
            (0..ring.len()).filter_map(|at| {
                let [a, b, c] = [0, 1, 2].map(|step| ring[(at + step) % ring.len()]);
                ((b - a).perp_dot(c - b) < 0.0).then_some(b)
            })
        })
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pieces(&self) -> impl Iterator<Item = Polygons> + '_ {
        self.0.iter().map(|piece| Polygons(vec![piece.clone()]))
    }

    fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.0.iter().flatten()
    }

    pub fn corners(&self) -> impl Iterator<Item = Vec2> + '_ {
        self.rings().flatten().copied()
    }

    /// Each has the inside on its left.
    pub fn edges(&self) -> impl Iterator<Item = (Vec2, Vec2)> + '_ {
        self.rings().flat_map(|ring| plane::edges(ring))
    }

    /// The least and the greatest corner of the upright rectangle round it.
    pub fn bounds(&self) -> Option<(Vec2, Vec2)> {
        let each = self.corners().map(|corner| (corner, corner));
        each.reduce(|(min, max), (corner, _)| (min.min(corner), max.max(corner)))
    }

    pub fn area(&self) -> f64 {
        self.rings().fold(0.0, |sum, ring| sum + plane::signed_area(ring))
    }

    /// The share of it that `other` covers.
    pub fn share_in(&self, other: &Polygons) -> f64 {
        self.and(other).area() / self.area().max(CRUMB)
    }

    pub fn centroid(&self) -> Vec2 {
        let origin = self.corners().next().unwrap_or_default();
        let moment = |(a, b): (Vec2, Vec2)| {
            let (a, b) = (a - origin, b - origin);
            (a + b) * a.perp_dot(b)
        };
        origin + self.edges().map(moment).sum::<Vec2>() / (6.0 * self.area().max(CRUMB))
    }

    /// A point well inside: its centroid, or that of its largest triangle.
    pub fn middle(&self) -> Vec2 {
        let centroid = self.centroid();
        if self.contains(centroid) {
            return centroid;
        }
        let size = |corners: &[Vec2; 3]| plane::signed_area(corners).abs();
        let largest = self.triangles().into_iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        largest.map_or(centroid, |[a, b, c]| (a + b + c) / 3.0)
    }

    pub fn contains(&self, point: Vec2) -> bool {
        let crosses = |&(a, b): &(Vec2, Vec2)| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        self.edges().filter(crosses).count() % 2 == 1
    }

    /// The point of it that is nearest to `point`.
    pub fn nearest(&self, point: Vec2) -> Option<Vec2> {
        if self.contains(point) {
            return Some(point);
        }
        let on = |(a, b): (Vec2, Vec2)| {
            a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b).max(1e-18)).clamp(0.0, 1.0))
        };
        self.edges().map(on).min_by(|a, b| a.distance(point).total_cmp(&b.distance(point)))
    }

    /// 0 inside.
    pub fn distance(&self, point: Vec2) -> f64 {
        self.nearest(point).map_or(f64::INFINITY, |nearest| nearest.distance(point))
    }

    /// The stretches of a segment that lie in it, as distances from `from`, in order.
    pub fn stretches(&self, from: Vec2, to: Vec2) -> Vec<(f64, f64)> {
        let (along, length) = ((to - from).normalize_or_zero(), from.distance(to));
        let mut crossings = Vec::new();
        for (a, b) in self.edges() {
            let (left_a, left_b) = (along.perp_dot(a - from), along.perp_dot(b - from));
            if (left_a > 0.0) != (left_b > 0.0) {
                crossings.push((a.lerp(b, left_a / (left_a - left_b)) - from).dot(along));
            }
        }
        crossings.sort_by(f64::total_cmp);
        let pairs = crossings.as_chunks().0.iter();
        pairs.map(|[a, b]| (a.max(0.0), b.min(length))).filter(|(a, b)| b - a > SAME).collect()
    }

    pub fn triangles(&self) -> Vec<[Vec2; 3]> {
        let mut triangles = Vec::new();
        for piece in &self.0 {
            let corners: Vec<Vec2> = piece.concat();
            let flat: Vec<f64> =
                corners.iter().flat_map(|c| (*c - corners[0]).to_array()).collect();
            let holes: Vec<usize> =
                (1..piece.len()).map(|ring| piece[..ring].iter().map(Vec::len).sum()).collect();
            for cut in earcutr::earcut(&flat, &holes, 2).unwrap_or_default().as_chunks().0 {
                let [a, b, c] = cut.map(|corner| corners[corner]);
                triangles.push(if (b - a).perp_dot(c - a) < 0.0 { [a, c, b] } else { [a, b, c] });
            }
        }
        triangles
    }

    /// With each corner put where `place` says, which may mirror it.
    pub fn placed(&self, place: impl Fn(Vec2) -> Vec2) -> Polygons {
        let mut pieces = self.0.clone();
        for piece in &mut pieces {
            piece.iter_mut().flatten().for_each(|corner| *corner = place(*corner));
            if plane::signed_area(&piece[0]) < 0.0 {
                piece.iter_mut().for_each(|ring| ring.reverse());
            }
        }
        Polygons(pieces)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn block(min: (f64, f64), max: (f64, f64)) -> Polygons {
        let far = Vec2::new(512_345.0, 3_456_789.0);
        Polygons::rectangle(min.into(), max.into())
            .placed(|p| far + Vec2::from_angle(0.6).rotate(p))
    }

    #[test]
    fn areas_hold_at_survey_coordinates() {
        let court = block((0.0, 0.0), (8.0, 6.0)).minus(&block((2.0, 2.0), (4.0, 3.0)));
        assert!((court.area() - 46.0).abs() < 1e-5);
        assert!((court.grown(0.25).area() - (8.5 * 6.5 - 1.5 * 0.5)).abs() < 1e-4);
        assert!((court.filled(|_| true).area() - 48.0).abs() < 1e-5);
        let cut: f64 = court.triangles().iter().map(|corners| plane::signed_area(corners)).sum();
        assert!((cut - 46.0).abs() < 1e-5);
    }

    #[test]
    fn a_seam_is_taken_off_and_the_rest_keeps_its_corners() {
        let both = [block((0.0, 0.0), (2.0, 1.0)), block((1.0, 0.0), (9.0, 0.01))];
        assert!((Polygons::union(&both).wider_than(0.02).area() - 2.0).abs() < 1e-4);
    }
}
