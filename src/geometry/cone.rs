//! A nozzle's cone of spray.

use super::Bounds;
use crate::model::Vec3;

#[derive(Clone, Copy, Debug)]
pub struct Cone {
    pub apex: Vec3,
    /// A unit vector.
    pub axis: Vec3,
    pub half_angle: f64,
    /// Along the axis; may be infinite.
    pub reach: f64,
}

/// The space within a cone, ready for many tests.
#[derive(Clone, Copy)]
pub struct Region {
    pub apex: Vec3,
    axis: Vec3,
    reach: f64,
    sin: f64,
    cos: f64,
}

impl Region {
    pub fn contains(&self, point: Vec3) -> bool {
        let offset = point - self.apex;
        let along = offset.dot(self.axis);
        along <= self.reach + 1e-6 && along >= offset.length() * self.cos - 1e-6
    }

    /// False only for a box that lies wholly outside.
    #[inline]
    pub fn may_meet(&self, bounds: Bounds) -> bool {
        let (centre, radius) = (bounds.centre() - self.apex, bounds.size().length() / 2.0 + 1e-4);
        let along = centre.dot(self.axis);
        let is_behind = self.cos >= 0.0 && along + radius < 0.0;
        !is_behind
            && along - radius <= self.reach
            && (centre - self.axis * along).length() * self.cos - along * self.sin <= radius
    }
}

impl Cone {
    pub fn region(&self) -> Region {
        let (sin, cos) = self.half_angle.sin_cos();
        Region { apex: self.apex, axis: self.axis, reach: self.reach, sin, cos }
    }

    /// Directions that fill the cone: its axis, then rings out to its edge.
    pub fn rays(&self) -> impl Iterator<Item = Vec3> + '_ {
        const RINGS: u32 = 12;
        let (u, v) = self.axis.any_orthonormal_pair();
        let ring = move |ring: u32| {
            let (sin, cos) = (self.half_angle * f64::from(ring) / f64::from(RINGS)).sin_cos();
            let count = (6 * ring).max(1);
            let turns = (0..count)
                .map(move |i| (std::f64::consts::TAU * f64::from(i) / f64::from(count)).sin_cos());
            turns.map(move |(y, x)| self.axis * cos + (u * x + v * y) * sin)
        };
        (0..=RINGS).flat_map(ring)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_with_a_point_in_the_cone_is_never_ruled_out() {
        for half_angle in [0.0, 0.4, 1.2, 1.57, 2.5] {
            let cone = Cone { apex: Vec3::ZERO, axis: Vec3::X, half_angle, reach: 3.0 }.region();
            let points = (-8..9)
                .flat_map(|x| (-8..9).map(move |y| Vec3::new(x.into(), y.into(), 0.0) / 2.0));
            for point in points.filter(|&point| cone.contains(point)) {
                assert!(
                    [Vec3::ZERO, Vec3::ONE, -Vec3::X].iter().all(
                        |&size| cone.may_meet(Bounds::at(point).join(Bounds::at(point + size)))
                    )
                );
            }
            assert!(!cone.may_meet(Bounds::at(Vec3::X * -9.0).grown(1.0)));
        }
    }
}
