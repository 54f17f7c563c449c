//! An element of a scene, and the shapes of its body.

use super::vector::{Vector, Z};
use super::words::Attributes;
use std::f64::consts::PI;

#[derive(Clone, Default)]
pub struct Element {
    pub name: String,
    /// What its GlobalId is made from.
    pub key: String,
    pub attributes: Attributes,
    pub origin: Vector,
    /// Of its placement, if that is turned in plan.
    pub x_axis: Option<Vector>,
    /// Shapes and ports are in the scene's coordinates as first drawn; `shift` moves them all.
    pub shapes: Vec<Shape>,
    pub ports: Vec<Vector>,
    pub shift: Vector,
    pub storey: usize,
    pub group: Option<usize>,
    /// The wall that an opening cuts, and the opening that a door fills.
    pub voids: Option<usize>,
    pub fills: Option<usize>,
    pub removed: bool,
    pub line: usize,
}

impl Element {
    pub fn class(&self) -> &str {
        self.attributes.get("class").unwrap_or("IfcBuildingElementProxy")
    }

    pub fn is_group(&self) -> bool {
        matches!(self.class(), "IfcZone" | "IfcSystem" | "IfcDistributionSystem")
    }
}

#[derive(Clone)]
pub enum Shape {
    /// An anticlockwise level outline, and its height.
    Prism(Vec<Vector>, f64),
    /// The two ends of an axis, and a radius.
    Rod(Vector, Vector, f64),
    /// Points, and faces that are anticlockwise from outside.
    Faces(Vec<Vector>, Vec<Vec<usize>>),
}

pub fn rectangle(a: Vector, b: Vector) -> Vec<Vector> {
    let (west, east, south, north, z) =
        (a.0.min(b.0), a.0.max(b.0), a.1.min(b.1), a.1.max(b.1), a.2.min(b.2));
    vec![
        Vector(west, south, z),
        Vector(east, south, z),
        Vector(east, north, z),
        Vector(west, north, z),
    ]
}

impl Shape {
    pub fn block(centre: Vector, size: Vector) -> Shape {
        Shape::Prism(rectangle(centre - size * 0.5, centre + size * 0.5), size.2)
    }

    /// What lies over a plan between two planes, each given as its height at a point.
    pub fn between(
        plan: &[Vector],
        low: impl Fn(Vector) -> f64,
        high: impl Fn(Vector) -> f64,
    ) -> Shape {
        let (count, first) = (plan.len(), plan[0]);
        let mut points: Vec<Vector> = plan.iter().map(|&point| point.with_z(low(point))).collect();
        if plan.iter().all(|&point| low(point) == low(first) && high(point) == high(first)) {
            return Shape::Prism(points, high(first) - low(first));
        }
        points.extend(plan.iter().map(|&point| point.with_z(high(point))));
        let sides = (0..count)
            .map(|this| vec![this, (this + 1) % count, (this + 1) % count + count, this + count]);
        Shape::Faces(
            points,
            sides.chain([(0..count).rev().collect(), (count..2 * count).collect()]).collect(),
        )
    }

    /// A faceted drum whose elliptical heads rise by `heads` beyond the ends of its wall.
    pub fn drum(ends: [Vector; 2], radius: f64, heads: [f64; 2]) -> Shape {
        const ROUND: usize = 32;
        const STEPS: usize = 6;
        let axis = (ends[1] - ends[0]).unit();
        let across = if axis.2.abs() > 0.9 { Vector(1.0, 0.0, 0.0) } else { Z.cross(axis).unit() };
        let head = |end: usize, out: f64| {
            (0..if heads[end] > 0.0 { STEPS } else { 1 }).map(move |step| {
                let (sin, cos) = (PI / 2.0 * step as f64 / STEPS as f64).sin_cos();
                (ends[end] + axis * (out * heads[end] * sin), radius * cos)
            })
        };
        let mut points = vec![ends[0] - axis * heads[0], ends[1] + axis * heads[1]];
        for (centre, radius) in head(0, -1.0).rev().chain(head(1, 1.0)) {
            let turns = (0..ROUND).map(|step| (2.0 * PI * step as f64 / ROUND as f64).sin_cos());
            points.extend(
                turns.map(|(y, x)| centre + (across * x + axis.cross(across) * y) * radius),
            );
        }
        let (last, mut faces) = (points.len() / ROUND - 1, Vec::new());
        let at = |ring: usize, step: usize| 2 + ring * ROUND + step % ROUND;
        for (this, next) in (0..ROUND).map(|step| (step, step + 1)) {
            faces.extend([
                vec![0, at(0, next), at(0, this)],
                vec![1, at(last, this), at(last, next)],
            ]);
            faces.extend((0..last).map(|ring| {
                vec![at(ring, this), at(ring, next), at(ring + 1, next), at(ring + 1, this)]
            }));
        }
        Shape::Faces(points, faces)
    }

    pub fn sphere(centre: Vector, radius: f64) -> Shape {
        const ROUND: usize = 48;
        const RINGS: usize = 23;
        let mut points = vec![centre - Z * radius, centre + Z * radius];
        let index = |ring: usize, step: usize| 2 + ring * ROUND + step % ROUND;
        let mut faces = Vec::new();
        for (ring, step) in (0..RINGS).flat_map(|ring| (0..ROUND).map(move |step| (ring, step))) {
            let (up, round) = (
                PI * (ring + 1) as f64 / (RINGS + 1) as f64,
                2.0 * PI * step as f64 / ROUND as f64,
            );
            points.push(
                centre + Vector(up.sin() * round.cos(), up.sin() * round.sin(), -up.cos()) * radius,
            );
            let (this, next) = (index(ring, step), index(ring, step + 1));
            faces.push(vec![next, this, if ring == 0 { 0 } else { index(ring - 1, step + 1) }]);
            faces.push(vec![this, next, if ring + 1 == RINGS { 1 } else { index(ring + 1, step) }]);
        }
        Shape::Faces(points, faces)
    }
}

impl Shape {
    /// The same solid as flat faces, with 48 round a rod.
    pub fn faceted(&self) -> Shape {
        use super::vector::{X, Z};
        let (base, rise): (Vec<Vector>, Vector) = match *self {
            Shape::Faces(..) => return self.clone(),
            Shape::Prism(ref plan, height) => (plan.clone(), Z * height),
            Shape::Rod(from, to, radius) => {
                let axis = (to - from).unit();
                let across = axis.cross(if axis.2.abs() > 0.9 { X } else { Z }).unit();
                let corner = |step: u32| {
                    let (sin, cos) = (f64::from(step) * std::f64::consts::TAU / 48.0).sin_cos();
                    from + (across * cos + axis.cross(across) * sin) * radius
                };
                ((0..48).map(corner).collect(), to - from)
            }
        };
        let count = base.len();
        let side = |at: usize| vec![at, (at + 1) % count, count + (at + 1) % count, count + at];
        let ends = [(0..count).rev().collect(), (count..2 * count).collect()];
        let points = base.iter().copied().chain(base.iter().map(|&corner| corner + rise));
        Shape::Faces(points.collect(), (0..count).map(side).chain(ends).collect())
    }
}
