//! A cylinder with a head of any shape at each end: flat, conical, dished or domed.

use crate::geometry::Hit;
use crate::model::{Vec2, Vec3};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A head is measured at so many radii, which lie closer towards the rim, where it bends most.
pub const STATIONS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct Drum {
    /// Where the wall starts, on the axis.
    pub base: Vec3,
    /// A unit vector; upward in an upright drum.
    pub axis: Vec3,
    pub radius: f64,
    /// Of the wall alone.
    pub length: f64,
    /// How far each head stands beyond the wall at each station, from the rim inward.
    pub heads: [[f64; STATIONS]; 2],
}

/// A station's share of the radius. The last is on the axis.
pub fn station(number: usize) -> f64 {
    (FRAC_PI_2 * (STATIONS - 1 - number) as f64 / STATIONS as f64).sin()
}

impl Drum {
    /// Radius and height, from the base's pole over the wall to the other pole.
    pub fn outline(&self) -> [Vec2; 2 * STATIONS + 2] {
        std::array::from_fn(|at| match at.checked_sub(STATIONS) {
            None => {
                let number = STATIONS - 1 - at;
                Vec2::new(self.radius * station(number), -self.heads[0][number])
            }
            Some(0) => Vec2::new(self.radius, 0.0),
            Some(1) => Vec2::new(self.radius, self.length),
            Some(past) => {
                Vec2::new(self.radius * station(past - 2), self.length + self.heads[1][past - 2])
            }
        })
    }

    /// The outlines of the far head, the wall and the base's head.
    pub fn outlines(&self) -> [Vec<Vec2>; 3] {
        let whole = self.outline();
        [&whole[STATIONS + 1..], &whole[STATIONS..STATIONS + 2], &whole[..=STATIONS]]
            .map(<[_]>::to_vec)
    }

    pub fn is_flat(&self, head: usize) -> bool {
        self.heads[head][STATIONS - 1] == 0.0
    }

    pub fn wall_area(&self) -> f64 {
        TAU * self.radius * self.length
    }

    pub fn head_area(&self, head: usize) -> f64 {
        let outline = &self.outlines()[2 - 2 * head];
        outline.array_windows().map(|[a, b]| PI * (a.x + b.x) * a.distance(*b)).sum()
    }

    pub fn volume(&self) -> f64 {
        let frustum =
            |[a, b]: &[Vec2; 2]| PI / 3.0 * (b.y - a.y) * (a.x * a.x + a.x * b.x + b.x * b.x);
        self.outline().array_windows().map(frustum).sum()
    }

    /// A point's distance from the axis, and its height along it.
    pub fn section(&self, point: Vec3) -> Vec2 {
        let offset = point - self.base;
        Vec2::new(offset.reject_from_normalized(self.axis).length(), offset.dot(self.axis))
    }

    pub fn nearest(&self, to: Vec3) -> Hit {
        let at = self.section(to);
        let out =
            (to - self.base - self.axis * at.y).normalize_or(self.axis.any_orthonormal_vector());
        let (mut foot, mut face) = (Vec2::new(self.radius, at.y.clamp(0.0, self.length)), Vec2::X);
        if at.x < self.radius || foot.y != at.y {
            for &[from, to] in self.outline().array_windows() {
                let share = (at - from).dot(to - from) / from.distance_squared(to);
                let near = from.lerp(to, share.clamp(0.0, 1.0));
                if near.distance_squared(at) < foot.distance_squared(at) {
                    (foot, face) = (near, (from - to).perp().normalize());
                }
            }
        }
        let is_inside = (at - foot).dot(face) < 0.0 && at.x <= self.radius;
        let distance = at.distance(foot) * if is_inside { -1.0 } else { 1.0 };
        let normal = if distance > 1e-6 { (at - foot) / distance } else { face };
        Hit {
            distance,
            point: self.base + self.axis * foot.y + out * foot.x,
            normal: out * normal.x + self.axis * normal.y,
        }
    }
}
