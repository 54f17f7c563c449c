//! Points and directions, in metres.

use std::fmt;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Vector(pub f64, pub f64, pub f64);

pub const X: Vector = Vector(1.0, 0.0, 0.0);
pub const Z: Vector = Vector(0.0, 0.0, 1.0);

impl Vector {
    pub fn dot(self, other: Vector) -> f64 {
        self.0 * other.0 + self.1 * other.1 + self.2 * other.2
    }

    pub fn cross(self, other: Vector) -> Vector {
        Vector(
            self.1 * other.2 - self.2 * other.1,
            self.2 * other.0 - self.0 * other.2,
            self.0 * other.1 - self.1 * other.0,
        )
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Vector {
        self * self.length().recip()
    }

    pub fn with_z(self, z: f64) -> Vector {
        Vector(self.0, self.1, z)
    }

    /// The nearest point of a grid of this pitch.
    pub fn cell(self, pitch: f64) -> [i64; 3] {
        [self.0, self.1, self.2].map(|value| (value / pitch + 0.013).round() as i64)
    }

    pub fn nearest_on(self, from: Vector, to: Vector) -> Vector {
        let span = to - from;
        from + span * ((self - from).dot(span) / span.dot(span)).clamp(0.0, 1.0)
    }
}

impl Add for Vector {
    type Output = Vector;
    fn add(self, other: Vector) -> Vector {
        Vector(self.0 + other.0, self.1 + other.1, self.2 + other.2)
    }
}

impl Sub for Vector {
    type Output = Vector;
    fn sub(self, other: Vector) -> Vector {
        Vector(self.0 - other.0, self.1 - other.1, self.2 - other.2)
    }
}

impl Mul<f64> for Vector {
    type Output = Vector;
    fn mul(self, factor: f64) -> Vector {
        Vector(self.0 * factor, self.1 * factor, self.2 * factor)
    }
}

/// As a scene writes it, to the millimetre.
impl fmt::Display for Vector {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [x, y, z] = self.cell(1e-3).map(|millimetres| millimetres as f64 / 1e3);
        write!(out, "{x},{y},{z}")
    }
}
