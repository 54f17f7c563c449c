//! Outlines in a plane.

use crate::model::Vec2;

/// Positive where the outline runs anticlockwise.
pub fn signed_area(outline: &[Vec2]) -> f64 {
    outline
        .windows(2)
        .map(|edge| (edge[0] - outline[0]).perp_dot(edge[1] - outline[0]))
        .sum::<f64>()
        / 2.0
}

pub fn edges(outline: &[Vec2]) -> impl Iterator<Item = (Vec2, Vec2)> + '_ {
    (0..outline.len()).map(|i| (outline[i], outline[(i + 1) % outline.len()]))
}

/// The convex hull, anticlockwise.
pub fn hull(points: impl IntoIterator<Item = Vec2>) -> Vec<Vec2> {
    let mut points: Vec<Vec2> = points.into_iter().collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull: Vec<Vec2> = Vec::new();
    for _side in 0..2 {
        let floor = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[floor..]
                && (b - a).perp_dot(point - a) <= 1e-12
            {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

/// How far `point` lies outside a convex anticlockwise outline; 0 inside.
pub fn distance_outside(outline: &[Vec2], point: Vec2) -> f64 {
    if outline.len() > 2 && edges(outline).all(|(a, b)| (b - a).perp_dot(point - a) >= 0.0) {
        return 0.0;
    }
    let flat = |p: Vec2| p.extend(0.0);
    let distance = |(a, b)| {
        super::line::nearest_on_segment(flat(a), flat(b), flat(point)).distance(flat(point))
    };
    edges(outline).map(distance).fold(f64::INFINITY, f64::min)
}

/// The rectangle of least area around a convex outline.
#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    pub centre: Vec2,
    /// The unit direction of its longer side.
    pub axis: Vec2,
    /// Length, then width.
    pub size: Vec2,
}

pub fn rectangle_around(hull: &[Vec2]) -> Option<Rectangle> {
    let along = |(origin, next): (Vec2, Vec2)| {
        let axis = (next - origin).try_normalize()?;
        let local =
            hull.iter().map(|&p| Vec2::new((p - origin).dot(axis), (p - origin).dot(axis.perp())));
        let (min, max) =
            local.fold((Vec2::ZERO, Vec2::ZERO), |(min, max), p| (min.min(p), max.max(p)));
        let (centre, size) = (origin + axis.rotate((min + max) / 2.0), max - min);
        Some(match size.x >= size.y {
            true => Rectangle { centre, axis, size },
            false => Rectangle { centre, axis: axis.perp(), size: Vec2::new(size.y, size.x) },
        })
    };
    edges(hull)
        .filter_map(along)
        .min_by(|a, b| a.size.element_product().total_cmp(&b.size.element_product()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turned_rectangle_is_found_again() {
        let turn = Vec2::from_angle(0.5);
        let points = [(0.0, 0.0), (4.0, 0.0), (1.0, 1.0), (4.0, 2.0), (0.0, 2.0)]
            .map(|p| turn.rotate(p.into()));
        let hull = hull(points);
        assert!((signed_area(&hull) - 8.0).abs() < 1e-9);
        assert!(rectangle_around(&hull).unwrap().size.distance(Vec2::new(4.0, 2.0)) < 1e-9);
        assert!((distance_outside(&hull, turn.rotate(Vec2::new(7.0, 6.0))) - 5.0).abs() < 1e-9);
    }
}
