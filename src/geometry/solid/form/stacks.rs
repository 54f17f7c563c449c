//! The boxes round runs of cable tray: one for each straight stack, however it is drawn.

use super::block::Block;
use super::shells;
use crate::geometry::{Bounds, Solid};
use crate::model::{Mesh, Vec3};

/// Layers of one stack are no farther apart than this.
const LAYER_GAP: f64 = 1.0;
/// Two boxes join if the plan of one round both is no more than this times their plans together:
/// they are layers, lengths end to end, or neighbours with no aisle between.
const SPREAD: f64 = 1.15;
/// Cables and rails as near as this, side by side, lie in one tray.
const SIDE_GAP: f64 = 0.3;
/// A run that bends is cut where that leaves boxes of less than this share of the volume.
const SAVING: f64 = 0.6;
/// So many cuts are tried along each edge, and a run is cut so many times over.
const CUTS: usize = 24;
const DEPTH: u32 = 3;
/// More pieces than this are taken together as one, since joining them costs their square.
const MOST_PIECES: usize = 4000;

/// What lies behind the plane through `origin`. Faces in the plane itself belong to neither side.
fn clipped(solid: &Solid, origin: Vec3, normal: Vec3) -> Option<Solid> {
    let mut mesh = Mesh::default();
    for corners in solid.mesh.corners() {
        let heights = corners.map(|corner| (corner - origin).dot(normal));
        if heights.iter().all(|height| *height > -1e-6) {
            continue;
        }
        let first = mesh.points.len() as u32;
        for (this, next) in [(0, 1), (1, 2), (2, 0)] {
            if heights[this] <= 0.0 {
                mesh.points.push(corners[this]);
            }
            if (heights[this] <= 0.0) != (heights[next] <= 0.0) {
                let share = heights[this] / (heights[this] - heights[next]);
                mesh.points.push(corners[this].lerp(corners[next], share));
            }
        }
        let fan = (first + 2..mesh.points.len() as u32).map(|last| [first, last - 1, last]);
        mesh.triangles.extend(fan);
    }
    Solid::new(mesh)
}

/// The boxes round one piece, which may bend.
fn straight_runs(solid: &Solid, depth: u32, found: &mut Vec<Block>) {
    let Some(whole) = Block::around(solid) else { return };
    let mut best: Option<(f64, [Solid; 2])> = None;
    // A piece that fills its box's plan and sides has no bend.
    let may_bend = depth > 0
        && !whole.is(solid)
        && whole.size.min_element() > 1e-3
        && whole.size.y.max(whole.size.z) > 1.0;
    for axis in whole.axes.into_iter().filter(|_| may_bend) {
        let mut levels: Vec<f64> =
            solid.mesh.points.iter().map(|&point| (point - whole.centre).dot(axis)).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|a, b| *a - *b < 1e-3);
        for level in levels.iter().step_by(levels.len() / CUTS + 1) {
            let origin = whole.centre + axis * *level;
            let [Some(one), Some(other)] = [axis, -axis].map(|out| clipped(solid, origin, out))
            else {
                continue;
            };
            let volume = |part: &Solid| {
                Block::around(part).map_or(0.0, |block| block.size.element_product())
            };
            let total = volume(&one) + volume(&other);
            if total
                < best.as_ref().map_or(SAVING * whole.size.element_product(), |best| best.0 - 1e-9)
            {
                best = Some((total, [one, other]));
            }
        }
    }
    match best {
        Some((_, parts)) => parts.iter().for_each(|part| straight_runs(part, depth - 1, found)),
        None => found.push(whole),
    }
}

/// The box round both, if they are of one stack. `large` gives it its slope.
fn joined(large: &Block, small: &Block) -> Option<Block> {
    let (own, other) = (large.corners(), small.corners());
    let local = Bounds::of(other.map(|corner| large.local(corner)))?;
    let gaps = (local.min.max(-local.max) - large.size / 2.0).max(Vec3::ZERO);
    let both = Bounds { min: -large.size / 2.0, max: large.size / 2.0 }.join(local).size();
    let plan = |size: Vec3| size.x * (size.y + SIDE_GAP);
    let height = large.size.z + small.size.z + gaps.z;
    // Two lengths at different heights, end to end, are not layers.
    let side = |size: Vec3| size.x * (size.z + SIDE_GAP);
    let overlap = large.size.x + local.size().x - both.x;
    let is_layer = overlap > 0.5 * local.size().x && gaps.y == 0.0 && both.z <= height + SIDE_GAP;
    let is_one = gaps.x <= SIDE_GAP
        && gaps.y <= SIDE_GAP
        && gaps.z <= LAYER_GAP
        && plan(both) <= SPREAD * (plan(large.size) + plan(small.size))
        && (is_layer || side(both) <= SPREAD * (side(large.size) + side(small.size)));
    is_one.then(|| Block::along(large.axes, &[own, other].concat()))
}

/// The longest first.
pub fn stacks(solid: &Solid) -> Vec<Block> {
    let (pieces, mut blocks) = (shells(&solid.mesh.points, &solid.mesh.triangles), Vec::new());
    if pieces.len() > MOST_PIECES {
        return Block::around(solid).into_iter().collect();
    }
    pieces.iter().for_each(|piece| straight_runs(piece, DEPTH, &mut blocks));
    loop {
        blocks.sort_by_key(|block| (-block.size.max_element() * 1e3).round() as i64);
        let mut merged: Vec<Block> = Vec::new();
        for block in &blocks {
            match merged
                .iter()
                .enumerate()
                .find_map(|(at, large)| Some((at, joined(large, block)?)))
            {
                Some((at, both)) => merged[at] = both,
                None => merged.push(*block),
            }
        }
        if merged.len() == blocks.len() {
            return merged;
        }
        blocks = merged;
    }
}
