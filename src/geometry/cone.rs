//! A nozzle's cone of spray.

use super::{Solid, line};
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

impl Cone {
    pub fn contains(&self, point: Vec3) -> bool {
        let offset = point - self.apex;
        let along = offset.dot(self.axis);
        along <= self.reach + 1e-6 && along >= offset.length() * self.half_angle.cos() - 1e-6
    }

    /// Directions that fill the cone: its axis, then rings out to its edge.
    pub fn rays(&self) -> impl Iterator<Item = Vec3> + '_ {
        const RINGS: u32 = 12;
        let (u, v) = self.axis.any_orthonormal_pair();
        let ring = move |ring: u32| {
            let (sin, cos) = (self.half_angle * f64::from(ring) / f64::from(RINGS)).sin_cos();
            let count = (6 * ring).max(1);
            let turns = (0..count).map(move |i| (std::f64::consts::TAU * f64::from(i) / f64::from(count)).sin_cos());
            turns.map(move |(y, x)| self.axis * cos + (u * x + v * y) * sin)
        };
        (0..=RINGS).flat_map(ring)
    }

    /// Whether any of the solid lies in the cone, shadows aside.
    pub fn meets(&self, solid: &Solid) -> bool {
        let (centre, radius) = (solid.bounds.centre() - self.apex, solid.bounds.size().length() / 2.0);
        if centre.length() > radius && line::angle(centre, self.axis) > self.half_angle + (radius / centre.length()).asin() {
            return false;
        }
        solid.mesh.points.iter().any(|&point| self.contains(point))
            || self.rays().any(|ray| solid.ray(self.apex, ray, f64::MAX).is_some_and(|hit| self.contains(hit.point)))
    }
}
