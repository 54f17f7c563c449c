//! A box at any slope: the smallest round a solid, and the one that its main body fills.

use super::pieces;
use crate::geometry::solid::{Hit, Solid, area_vector};
use crate::geometry::{Sample, plane};
use crate::model::{Mesh, Vec2, Vec3};

/// Rays each way across a face, when a solid is looked at through it.
const GRID: u32 = 14;
/// Faces within about 1° are parallel.
const PARALLEL: f64 = 0.9998;
/// A box along a solid's own faces is preferred to one that is smaller by less than this.
const SQUARED_UP: f64 = 1.15;
/// Rays that stop within this of one depth meet one flat face.
const ONE_FACE: f64 = 0.01;
/// A face of a machine lies where this share of its outline has been reached. What is nearer is a
/// stack, a leg or a handle, if it is also slender seen from the sides.
const SLENDER: f64 = 0.12;
/// A face of a tank lies where nearly half of it has: conservators and coolers are not slender.
const MOST: f64 = 0.45;

/// Whether a slice holds little, by the shares of its two side views that are filled.
type Sparse = fn([f64; 2]) -> bool;

/// It fills under half of both views, or hardly any of one and not all of the other.
fn is_slender([a, b]: [f64; 2]) -> bool {
    a.max(b) < 0.5 || a.min(b) < 0.15 && a.max(b) < 0.85
}

#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub centre: Vec3,
    /// Along its length, across it, and the most upward.
    pub axes: [Vec3; 3],
    pub size: Vec3,
}

/// The direction that most of some faces face, either way, and their area.
fn commonest(faces: &[(Vec3, f64)]) -> Option<(Vec3, f64)> {
    let mut largest = faces.to_vec();
    largest.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut found: Vec<(Vec3, f64)> = Vec::new();
    for (normal, area) in largest {
        match found.iter().position(|(known, _)| known.dot(normal).abs() > PARALLEL) {
            Some(at) => found[at].1 += area,
            None if found.len() < 32 => found.push((normal, area)),
            None => {}
        }
    }
    found.into_iter().reduce(|best, next| if next.1 > best.1 * 1.000001 { next } else { best })
}

impl Block {
    /// The box round some points that has these three square directions, in any order.
    pub fn along(mut axes: [Vec3; 3], points: &[Vec3]) -> Block {
        let origin = points.first().copied().unwrap_or_default();
        let span = |axis: Vec3| {
            let along = points.iter().map(|&point| (point - origin).dot(axis));
            along.fold((0.0f64, 0.0f64), |(least, most), at| (least.min(at), most.max(at)))
        };
        let length = |axis: Vec3| span(axis).1 - span(axis).0;
        axes.sort_by(|a, b| a.z.abs().total_cmp(&b.z.abs()));
        let up = axes[2] * axes[2].z.signum();
        let ahead = if length(axes[1]) > length(axes[0]) { axes[1] } else { axes[0] };
        let axes = [ahead, up.cross(ahead), up];
        let spans = axes.map(span);
        let middle: Vec3 = (0..3).map(|i| axes[i] * (spans[i].0 + spans[i].1) / 2.0).sum();
        Block { centre: origin + middle, axes, size: spans.map(|(from, to)| to - from).into() }
    }

    /// The smallest with one edge along a unit `direction`.
    fn with_edge(direction: Vec3, points: &[Vec3]) -> Option<Block> {
        let (u, v) = direction.any_orthonormal_pair();
        let flat =
            |&point: &Vec3| Vec2::new((point - points[0]).dot(u), (point - points[0]).dot(v));
        let axis = plane::rectangle_around(&plane::hull(points.iter().map(flat)))?.axis;
        let across = u * axis.x + v * axis.y;
        Some(Block::along([direction, across, direction.cross(across)], points))
    }

    /// The one along the solid's own faces, where most of them are square to one another.
    fn squared_up(solid: &Solid) -> Option<Block> {
        let faces = solid.mesh.corners().map(|corners| area_vector(corners).normalize_and_length());
        let mut faces: Vec<(Vec3, f64)> = faces.filter(|face| face.1 > 1e-12).collect();
        let (first, one) = commonest(&faces)?;
        faces.retain(|(normal, _)| normal.dot(first).abs() < 0.02);
        let (second, other) = commonest(&faces)?;
        let second = second.reject_from_normalized(first).normalize();
        let block = Block::along([first, second, first.cross(second)], &solid.mesh.points);
        (one + other > 0.4 * solid.area()).then_some(block)
    }

    /// The smallest round a solid, of those that are upright or lie along its faces or longest edge.
    pub fn around(solid: &Solid) -> Option<Block> {
        let (points, squared) = (&solid.mesh.points, Block::squared_up(solid));
        if let Some(block) = squared.filter(|block| block.is(solid)) {
            return Some(block);
        }
        let edges = solid.mesh.corners().flat_map(|[a, b, c]| {
            // The longest side of a triangle is a diagonal; the next is an edge.
            let mut sides = [b - a, c - b, a - c];
            sides.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
            [sides[1]]
        });
        let longest = edges.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let sloped =
            longest.and_then(Vec3::try_normalize).and_then(|edge| Block::with_edge(edge, points));
        let choices = [
            (squared, 1.0),
            (Block::with_edge(Vec3::Z, points), SQUARED_UP),
            (sloped, SQUARED_UP * 1.05),
        ];
        let cost = |(block, weight): &(Block, f64)| block.area() * weight;
        let choices = choices.into_iter().filter_map(|(block, weight)| Some((block?, weight)));
        choices.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|(block, _)| block)
    }

    /// Whether a solid is this very box.
    pub fn is(&self, solid: &Solid) -> bool {
        let at_corner =
            |&point: &Vec3| (self.local(point).abs() - self.size / 2.0).abs().max_element() < 1e-4;
        solid.mesh.points.iter().all(at_corner) && (solid.area() / self.area() - 1.0).abs() < 1e-3
    }

    pub fn area(&self) -> f64 {
        let Vec3 { x, y, z } = self.size;
        2.0 * (x * y + y * z + z * x)
    }

    pub fn local(&self, point: Vec3) -> Vec3 {
        self.axes.map(|axis| (point - self.centre).dot(axis)).into()
    }

    fn turned(&self, local: Vec3) -> Vec3 {
        self.axes[0] * local.x + self.axes[1] * local.y + self.axes[2] * local.z
    }

    pub fn corners(&self) -> [Vec3; 8] {
        let plan = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(Vec2::from);
        std::array::from_fn(|i| {
            self.centre + self.turned(plan[i % 4].extend((i / 4) as f64 - 0.5) * self.size)
        })
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::loft(&self.corners().chunks(4).map(<[_]>::to_vec).collect::<Vec<_>>())
    }

    pub fn nearest(&self, to: Vec3) -> Hit {
        let (at, half) = (self.local(to), self.size / 2.0);
        let beyond = at.abs() - half;
        let axis = beyond.max_position();
        if beyond[axis] <= 1e-6 {
            let normal = self.axes[axis] * at[axis].signum();
            return Hit { distance: beyond[axis], point: to - normal * beyond[axis], normal };
        }
        let point = self.centre + self.turned(at.clamp(-half, half));
        let (normal, distance) = (to - point).normalize_and_length();
        Hit { distance, point, normal }
    }

    /// The middles of `counts` cells each way on the face at the `side` (±1) of an axis.
    fn cells(&self, axis: usize, side: f64, counts: [u32; 2]) -> impl Iterator<Item = Vec3> {
        let (block, [u, v]) = (*self, [(axis + 1) % 3, (axis + 2) % 3]);
        (0..counts[0] * counts[1]).map(move |cell| {
            let mut at = Vec3::ZERO;
            at[axis] = side / 2.0;
            at[u] = (f64::from(cell / counts[1]) + 0.5) / f64::from(counts[0]) - 0.5;
            at[v] = (f64::from(cell % counts[1]) + 0.5) / f64::from(counts[1]) - 0.5;
            block.centre + block.turned(at * block.size)
        })
    }

    pub fn samples(&self, [top, sides, base]: [bool; 3], pitch: f64) -> Vec<Sample> {
        let mut samples = Vec::new();
        let faces = [
            (2, 1.0, top),
            (2, -1.0, base),
            (0, 1.0, sides),
            (0, -1.0, sides),
            (1, 1.0, sides),
            (1, -1.0, sides),
        ];
        for (axis, side, _) in faces.into_iter().filter(|face| face.2) {
            let lengths = [1, 2].map(|next| self.size[(axis + next) % 3]);
            let counts = lengths.map(|length| pieces(length, pitch));
            let (normal, area) = (
                self.axes[axis] * side,
                lengths[0] * lengths[1] / f64::from(counts[0] * counts[1]),
            );
            samples.extend(self.cells(axis, side, counts).map(|point| Sample {
                point,
                normal,
                area,
            }));
        }
        samples
    }

    /// Rays through a face from far outside it, a hair off the grid so that none runs along a seam.
    fn view(
        &self,
        solid: &Solid,
        axis: usize,
        side: f64,
    ) -> impl Iterator<Item = (Vec3, Vec3, f64)> {
        let (inward, back) = (-self.axes[axis] * side, solid.bounds.size().length());
        let hair = self.axes[(axis + 1) % 3] * 1.3e-5 + self.axes[(axis + 2) % 3] * 2.9e-5;
        self.cells(axis, side, [GRID; 2])
            .map(move |point| (point + hair - inward * back, inward, back))
    }

    /// How far behind a face the solid lies, for each ray that meets it within this box.
    fn depths(&self, solid: &Solid, axis: usize, side: f64) -> Vec<f64> {
        let depth = |(from, inward, back): (Vec3, Vec3, f64)| {
            Some((solid.ray(from, inward, back + self.size[axis] + 1e-4)?.distance - back).max(0.0))
        };
        self.view(solid, axis, side).filter_map(depth).collect()
    }

    /// The share of the view along an axis that the solid fills.
    fn fill(&self, solid: &Solid, axis: usize) -> f64 {
        self.depths(solid, axis, 1.0).len() as f64 / f64::from(GRID * GRID)
    }

    /// The share of its faces on which the solid lies.
    pub fn flushness(&self, solid: &Solid) -> f64 {
        let faces = (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        let depths = faces.flat_map(|(axis, side)| self.depths(solid, axis, side));
        depths.filter(|depth| *depth < 0.1).count() as f64 / f64::from(6 * GRID * GRID)
    }

    /// Of the solid's outlines along the three axes, the mean share that something else `fills`.
    pub fn share_of_outline(&self, solid: &Solid, fills: impl Fn(Vec3, Vec3) -> bool) -> f64 {
        let share = |axis: usize| {
            let (mut outline, mut filled) = (1e-9, 0.0);
            for (from, inward, _) in self.view(solid, axis, 1.0) {
                let is_filled = fills(from, inward);
                filled += f64::from(is_filled);
                outline += f64::from(is_filled || solid.blocks(from, inward, f64::MAX));
            }
            filled / outline
        };
        (0..3).map(share).sum::<f64>() / 3.0
    }

    /// The slice of a `depth` behind a face, and the rest.
    fn cut(&self, axis: usize, side: f64, depth: f64) -> [Block; 2] {
        let (whole, out) = (self.size[axis], self.axes[axis] * side);
        [(depth, (whole - depth) / 2.0), (whole - depth, -depth / 2.0)].map(|(length, shift)| {
            let mut size = self.size;
            size[axis] = length;
            Block { centre: self.centre + out * shift, size, ..*self }
        })
    }

    /// How far a face can move in: to where a `share` of the outline is reached, or to some step
    /// short of that, so long as what it leaves out `is_sparse` by the two side views.
    fn spare(
        &self,
        solid: &Solid,
        (axis, side): (usize, f64),
        share: f64,
        is_sparse: Sparse,
    ) -> Option<f64> {
        let mut depths = self.depths(solid, axis, side);
        depths.sort_by(f64::total_cmp);
        let wanted = (share * depths.len() as f64) as usize;
        let mut steps = depths.get(..=wanted)?.to_vec();
        steps.insert(0, 0.0);
        steps.dedup_by(|a, b| *a - *b < ONE_FACE);
        let is_spare = |[before, depth]: &&[f64; 2]| {
            let on_face = depths.iter().filter(|other| (*other - depth).abs() < ONE_FACE).count();
            // A rounded top keeps its crown.
            let is_clear = on_face >= wanted || *depth > 0.2 * self.size[axis];
            let slice = self.cut(axis, side, *depth - 1e-3)[0].cut(axis, side, *before)[1];
            is_clear
                && *depth < self.size[axis] - 1e-3
                && is_sparse([1, 2].map(|next| slice.fill(solid, (axis + next) % 3)))
        };
        steps.array_windows().rev().take(4).find(is_spare).map(|[_, depth]| *depth)
    }

    fn trimmed(mut self, solid: &Solid, share: f64, is_sparse: Sparse) -> Block {
        for (axis, side) in [2, 1, 0].into_iter().flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
            if let Some(depth) = self.spare(solid, (axis, side), share, is_sparse) {
                self = self.cut(axis, side, depth)[1];
            }
        }
        self
    }

    /// The box round a machine, less its stacks, legs and other slender things.
    pub fn without_slender(self, solid: &Solid) -> Block {
        if self.is(solid) {
            return self;
        }
        let once = |block: Block| block.trimmed(solid, SLENDER, is_slender);
        let first = once(self);
        // What stood out on one side hid how slender the rest is.
        if first.size == self.size { first } else { once(first) }
    }

    /// The box that the tank of a machine fills, less all that is built on to it.
    pub fn core(self, solid: &Solid) -> Block {
        if self.is(solid) {
            return self;
        }
        let once = |block: Block| block.trimmed(solid, MOST, |[a, b]| a.min(b) < 0.6);
        once(once(self.without_slender(solid)))
    }
}
