//! The regular shape that a solid's main body has, and what is left over.

mod block;
mod drum;
mod round;
mod stacks;

pub use block::Block;
pub use drum::Drum;
pub use stacks::stacks;

use super::{Hit, Solid, weld};
use crate::geometry::Sample;
use crate::model::{Mesh, Vec2, Vec3};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use std::f64::consts::{PI, TAU};

/// A round shape is the main body if it fills this share of the solid's outline, seen from three
/// sides. A conservator or an alternator fills far less; a tank with its legs and stairs, more.
const DOMINANT: f64 = 0.6;
/// What stands out no farther than this from a shape is part of its face: a seam or a name plate.
const FLUSH: f64 = 0.03;
/// A head is measured at a few radii, and bulges between them by up to this share of its own.
const BULGE: f64 = 0.015;

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Sphere {
        centre: Vec3,
        radius: f64,
    },
    Upright(Drum),
    Lying(Drum),
    /// The smallest box around anything else.
    Block(Block),
}

/// The pieces of a mesh that share no corner, in the order of their first triangles.
pub fn shells(points: &[Vec3], triangles: &[[u32; 3]]) -> Vec<Solid> {
    let first = weld(points);
    let mut joined = UnionFind::new(points.len());
    for [a, b, c] in triangles.iter().map(|corners| corners.map(|at| first[at as usize])) {
        joined.union(a, b);
        joined.union(a, c);
    }
    let (mut meshes, mut numbers) = (Vec::<Mesh>::new(), FxHashMap::default());
    let mut places: FxHashMap<u32, u32> = FxHashMap::default();
    for corners in triangles {
        let root = joined.find_mut(first[corners[0] as usize]);
        let number = *numbers.entry(root).or_insert_with(|| {
            meshes.push(Mesh::default());
            meshes.len() - 1
        });
        let mesh = &mut meshes[number];
        let renumbered = corners.map(|at| {
            *places.entry(first[at as usize]).or_insert_with(|| {
                mesh.points.push(points[at as usize]);
                mesh.points.len() as u32 - 1
            })
        });
        mesh.triangles.push(renumbered);
    }
    meshes.into_iter().filter_map(Solid::new).collect()
}

/// The middle one of some numbers.
fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// How many pieces of at most `pitch` make up a length.
fn pieces(length: f64, pitch: f64) -> u32 {
    (length / pitch - 1e-6).ceil().clamp(1.0, 4000.0) as u32
}

/// Cuts up the surface that an outline of (radius, height) makes by turning about an axis. The
/// outline rises on the outside.
fn turned_samples(origin: Vec3, axis: Vec3, outline: &[Vec2], pitch: f64) -> Vec<Sample> {
    let ((u, v), mut samples) = (axis.any_orthonormal_pair(), Vec::new());
    let mut spokes: Vec<Vec3> = Vec::new();
    for &[from, to] in outline.array_windows() {
        let Some(outward) = (from - to).perp().try_normalize() else { continue };
        let rows = pieces(from.distance(to), pitch);
        for row in 0..rows {
            let at = from.lerp(to, (f64::from(row) + 0.5) / f64::from(rows));
            let count = pieces(TAU * at.x, pitch).max(6);
            if spokes.len() != count as usize {
                let turn = |i: u32| Vec2::from_angle(TAU * (f64::from(i) + 0.5) / f64::from(count));
                spokes = (0..count).map(turn).map(|turn| u * turn.x + v * turn.y).collect();
            }
            let area = TAU * at.x * from.distance(to) / f64::from(rows * count);
            samples.extend(spokes.iter().map(|&out| Sample {
                point: origin + axis * at.y + out * at.x,
                normal: out * outward.x + axis * outward.y,
                area,
            }));
        }
    }
    samples
}

fn turned_mesh(origin: Vec3, axis: Vec3, outline: &[Vec2]) -> Mesh {
    const SIDES: u32 = 32;
    let (u, v) = axis.any_orthonormal_pair();
    let ring = |at: &Vec2| {
        let turns = (0..SIDES).map(|i| Vec2::from_angle(TAU * f64::from(i) / f64::from(SIDES)));
        turns.map(|turn| origin + axis * at.y + (u * turn.x + v * turn.y) * at.x).collect()
    };
    Mesh::loft(&outline.iter().filter(|at| at.x > 0.0).map(ring).collect::<Vec<_>>())
}

/// From pole to pole. The middle of each step lies on the circle, so samples lie on the sphere.
fn half_circle(radius: f64, steps: u32) -> Vec<Vec2> {
    let step = PI / f64::from(steps);
    let corner = |i: u32| Vec2::from_angle(step * f64::from(i) - PI / 2.0);
    (0..=steps).map(|i| corner(i) * radius / (step / 2.0).cos()).collect()
}

impl Form {
    /// A sphere or a drum where one is the solid's main body, whatever stands out from it.
    pub fn of(solid: &Solid) -> Option<Form> {
        solid.form.get_or_init(|| Form::measure(solid).map(Box::new)).as_deref().copied()
    }

    fn measure(solid: &Solid) -> Option<Form> {
        let Some(round) = round::fit(solid) else { return Block::around(solid).map(Form::Block) };
        if solid.mesh.points.iter().all(|&point| round.holds(point)) {
            return Some(round);
        }
        let whole = Block::around(solid)?;
        let filled = whole.share_of_outline(solid, |from, along| round.ray(from, along).is_some());
        Some(if filled >= DOMINANT { round } else { Form::Block(whole) })
    }

    pub fn name(&self) -> &'static str {
        match self {
            Form::Sphere { .. } => "sphere",
            Form::Upright(_) => "upright-cylinder",
            Form::Lying(_) => "lying-cylinder",
            Form::Block(_) => "block",
        }
    }

    pub fn is_round(&self) -> bool {
        !matches!(self, Form::Block(_))
    }

    pub fn centre(&self) -> Vec3 {
        match self {
            Form::Sphere { centre, .. } => *centre,
            Form::Upright(drum) | Form::Lying(drum) => drum.base + drum.axis * drum.length / 2.0,
            Form::Block(block) => block.centre,
        }
    }

    /// Of a block, its length.
    pub fn diameter(&self) -> f64 {
        match self {
            Form::Sphere { radius, .. } => 2.0 * radius,
            Form::Upright(drum) | Form::Lying(drum) => 2.0 * drum.radius,
            Form::Block(block) => block.size.x,
        }
    }

    pub fn volume(&self) -> f64 {
        match self {
            Form::Sphere { radius, .. } => 4.0 / 3.0 * PI * radius.powi(3),
            Form::Upright(drum) | Form::Lying(drum) => drum.volume(),
            Form::Block(block) => block.size.element_product(),
        }
    }

    /// The areas of its roof, of its sides and of its underside. A sphere and a lying drum are all
    /// side.
    pub fn areas(&self) -> [f64; 3] {
        match self {
            Form::Sphere { radius, .. } => [0.0, 4.0 * PI * radius * radius, 0.0],
            Form::Upright(drum) => [drum.head_area(1), drum.wall_area(), drum.head_area(0)],
            Form::Lying(drum) => {
                [0.0, drum.wall_area() + drum.head_area(0) + drum.head_area(1), 0.0]
            }
            Form::Block(Block { size, .. }) => {
                [size.x * size.y, 2.0 * (size.x + size.y) * size.z, size.x * size.y]
            }
        }
    }

    /// Its roof, sides and underside, as [`Form::areas`] parts them, cut into samples where wanted.
    pub fn samples(&self, wanted: [bool; 3], pitch: f64) -> Vec<Sample> {
        match self {
            Form::Sphere { .. } | Form::Lying(_) if !wanted[1] => Vec::new(),
            Form::Sphere { centre, radius } => {
                let outline = half_circle(*radius, pieces(PI * radius, pitch).max(8));
                turned_samples(*centre, Vec3::Z, &outline, pitch * 1.05)
            }
            Form::Lying(drum) => turned_samples(drum.base, drum.axis, &drum.outline(), pitch),
            Form::Upright(drum) => {
                let parts = drum.outlines().into_iter().zip(wanted).filter(|(_, wanted)| *wanted);
                parts
                    .flat_map(|(part, _)| turned_samples(drum.base, drum.axis, &part, pitch))
                    .collect()
            }
            Form::Block(block) => block.samples(wanted, pitch),
        }
    }

    /// The nearest point of its true surface, with the outward normal. The distance is negative
    /// inside.
    pub fn nearest(&self, to: Vec3) -> Hit {
        match self {
            Form::Sphere { centre, radius } => {
                let normal = (to - *centre).normalize_or(Vec3::Z);
                let distance = to.distance(*centre) - radius;
                Hit { distance, point: *centre + normal * *radius, normal }
            }
            Form::Upright(drum) | Form::Lying(drum) => drum.nearest(to),
            Form::Block(block) => block.nearest(to),
        }
    }

    /// Where a ray from outside meets it. Every form is convex, so the ray can safely go as far as
    /// the plane that touches it at the nearest point, again and again.
    pub fn ray(&self, from: Vec3, direction: Vec3) -> Option<Hit> {
        let mut distance = 0.0;
        for _ in 0..40 {
            let near = self.nearest(from + direction * distance);
            if near.distance < 1e-7 {
                return Some(Hit { distance, ..near });
            }
            let closing = -near.normal.dot(direction);
            if closing < 1e-6 {
                return None;
            }
            distance += near.distance / closing;
        }
        None
    }

    /// The least distance between two forms, by going to and fro between their nearest points.
    pub fn gap(&self, other: &Form) -> f64 {
        let (mut point, mut gap) = (other.centre(), f64::INFINITY);
        for form in [self, other].into_iter().cycle().take(64) {
            let near = form.nearest(point);
            if near.distance <= 0.0 {
                return 0.0;
            }
            (point, gap) = (near.point, near.distance);
        }
        gap
    }

    /// Whether a point lies in it or on its face.
    pub fn holds(&self, point: Vec3) -> bool {
        let bulge = if self.is_round() { BULGE * self.diameter() / 2.0 } else { 0.0 };
        self.nearest(point).distance <= FLUSH + bulge
    }

    /// The pieces of a solid that stand out from this form.
    pub fn appendages(&self, solid: &Solid) -> Vec<Solid> {
        let Mesh { points, triangles } = &solid.mesh;
        let outside: Vec<bool> = points.iter().map(|&point| !self.holds(point)).collect();
        let stands_out = |corners: &[u32; 3]| corners.iter().any(|&at| outside[at as usize]);
        let left: Vec<[u32; 3]> = triangles.iter().copied().filter(stands_out).collect();
        if left.is_empty() { Vec::new() } else { shells(points, &left) }
    }

    /// Coarse, for drawing and for casting shadows.
    pub fn mesh(&self) -> Mesh {
        match self {
            Form::Sphere { centre, radius } => {
                let corner = |i: u32| Vec2::from_angle(PI * (f64::from(i) / 16.0 - 0.5)) * *radius;
                turned_mesh(*centre, Vec3::Z, &(1..16).map(corner).collect::<Vec<_>>())
            }
            Form::Upright(drum) | Form::Lying(drum) => {
                let mut outline = drum.outline().to_vec();
                outline.retain(|at| at.x == drum.radius || at.y != 0.0 && at.y != drum.length);
                turned_mesh(drum.base, drum.axis, &outline)
            }
            Form::Block(block) => block.mesh(),
        }
    }
}

#[cfg(test)]
mod tests;
