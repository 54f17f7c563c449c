//! Segments, polylines and the meeting of axes.

use crate::model::Vec3;
use glam::DMat3;

pub fn length(path: &[Vec3]) -> f64 {
    path.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
}

pub fn nearest_on_segment(from: Vec3, to: Vec3, point: Vec3) -> Vec3 {
    let along = (point - from).dot(to - from) / from.distance_squared(to);
    if along.is_nan() { from } else { from.lerp(to, along.clamp(0.0, 1.0)) }
}

/// A place on a polyline.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    /// Distance from the start.
    pub along: f64,
    pub point: Vec3,
    pub tangent: Vec3,
}

/// The place on `path` (two or more points) that is nearest to `point`.
pub fn project(path: &[Vec3], point: Vec3) -> Station {
    let mut best =
        Station { along: 0.0, point: path[0], tangent: (path[1] - path[0]).normalize_or_zero() };
    let mut behind = 0.0;
    for ends in path.windows(2) {
        let foot = nearest_on_segment(ends[0], ends[1], point);
        if foot.distance_squared(point) < best.point.distance_squared(point) {
            let tangent = (ends[1] - ends[0]).normalize_or_zero();
            best = Station { along: behind + ends[0].distance(foot), point: foot, tangent };
        }
        behind += ends[0].distance(ends[1]);
    }
    best
}

/// The point at a distance along `path`, or its last.
pub fn point_at(path: &[Vec3], mut along: f64) -> Vec3 {
    for [from, to] in path.array_windows() {
        if along < from.distance(*to) {
            return from.move_towards(*to, along);
        }
        along -= from.distance(*to);
    }
    path.last().copied().unwrap_or_default()
}

/// Without the points that lie within `slack` of the line between their neighbours.
pub fn simplified(path: &[Vec3], slack: f64) -> Vec<Vec3> {
    let mut kept: Vec<Vec3> = Vec::new();
    for &point in path {
        if let [.., before, last] = kept[..]
            && nearest_on_segment(before, point, last).distance(last) <= slack
        {
            kept.pop();
        }
        if kept.last().is_none_or(|last| last.distance(point) > slack) {
            kept.push(point);
        }
    }
    kept
}

/// How far `point` lies from the line through `origin` along the unit vector `axis`.
pub fn off_axis(origin: Vec3, axis: Vec3, point: Vec3) -> f64 {
    (point - origin).cross(axis).length()
}

/// The point nearest to all of the lines (a point and a unit direction each), unless they are
/// parallel within 5°.
pub fn meeting_point(lines: &[(Vec3, Vec3)]) -> Option<Vec3> {
    let (origin, first) = *lines.first()?;
    if lines.iter().all(|(_, axis)| axis.cross(first).length() < 5f64.to_radians().sin()) {
        return None;
    }
    let (mut matrix, mut target) = (DMat3::ZERO, Vec3::ZERO);
    for &(point, axis) in lines {
        let across =
            DMat3::IDENTITY - DMat3::from_cols(axis * axis.x, axis * axis.y, axis * axis.z);
        matrix += across;
        target += across * (point - origin);
    }
    Some(origin + matrix.inverse() * target).filter(|point| point.is_finite())
}

pub fn mean(points: impl IntoIterator<Item = Vec3>) -> Option<Vec3> {
    let mut points = points.into_iter();
    let first = points.next()?;
    let (sum, count) =
        points.fold((Vec3::ZERO, 1.0), |(sum, count), point| (sum + (point - first), count + 1.0));
    Some(first + sum / count)
}

/// The angle between two directions, exact near 0 and 180°.
pub fn angle(a: Vec3, b: Vec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_elbows_axes_meet_at_its_corner_even_at_survey_coordinates() {
        let corner = Vec3::new(3.9e7, 4.4e6, 3.0);
        let found = meeting_point(&[
            (corner + Vec3::X * 0.05, Vec3::X),
            (corner - Vec3::Z * 0.07, -Vec3::Z),
        ]);
        assert!(found.unwrap().distance(corner) < 1e-7);
        assert!(meeting_point(&[(Vec3::ZERO, Vec3::X), (Vec3::ONE, -Vec3::X)]).is_none());
    }
}
