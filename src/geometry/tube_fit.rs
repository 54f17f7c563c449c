//! The tube that a mesh stands for: straight where that is proved, and otherwise followed along its
//! wall.

use super::mouth::{Mouth, discs};
use super::solid::{area_vector, weld};
use super::wall::Wall;
use super::{line, plane};
use crate::model::{Mesh, Tube, Vec2, Vec3};
use glam::DMat3;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::f64::consts::TAU;

/// The share of a radius by which a corner may stand off the wall that it belongs to.
const ON_WALL: f64 = 0.05;
/// The sine of the angle within which a face lies along an axis.
const ALONG: f64 = 0.03;
/// The shortest pipe.
const SHORTEST: f64 = 1e-6;

/// The parts of a mesh that share no edge, each with its repeated points made one.
pub fn shells(mesh: &Mesh) -> Vec<Mesh> {
    let same = weld(&mesh.points);
    let mut parts = UnionFind::<u32>::new(mesh.triangles.len());
    let mut edges =
        FxHashMap::with_capacity_and_hasher(2 * mesh.triangles.len(), Default::default());
    let welded = || mesh.triangles.iter().map(|corners| corners.map(|at| same[at as usize]));
    for (number, [a, b, c]) in (0..).zip(welded()) {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            parts.union(*edges.entry((from.min(to), from.max(to))).or_insert(number), number);
        }
    }
    let mut order: Vec<(u32, [u32; 3])> = parts.into_labeling().into_iter().zip(welded()).collect();
    order.sort_by_key(|(part, _)| *part);
    let shell = |triangles: &[(u32, [u32; 3])]| {
        let (mut shell, mut places) = (Mesh::default(), FxHashMap::default());
        for (_, corners) in triangles {
            let corners = corners.map(|corner| {
                *places.entry(corner).or_insert_with(|| {
                    shell.points.push(mesh.points[corner as usize]);
                    shell.points.len() as u32 - 1
                })
            });
            shell.triangles.push(corners);
        }
        shell
    };
    order.chunk_by(|a, b| a.0 == b.0).map(shell).collect()
}

pub fn fit(shell: &Mesh) -> Option<Tube> {
    /// A collar or a flange of a few centimetres does not make a pipe bent.
    const COLLAR: f64 = 0.05;
    let ends = discs(shell);
    let straight = between_facing_ends(shell, &ends);
    let within = |radius: fn(f64) -> f64| {
        let (tube, widest) = straight.as_ref()?;
        let axis = (tube.path[1] - tube.path[0]).normalize();
        let is_close = |point: &Vec3| line::off_axis(tube.path[0], axis, *point) <= radius(*widest);
        shell.points.iter().all(is_close).then(|| tube.clone())
    };
    within(|widest| (1.0 + ON_WALL) * widest)
        .or_else(|| Wall::new(shell).follow(&ends))
        .or_else(|| within(|widest| 2.0 * widest + COLLAR))
        .or_else(|| prism(shell))
}

/// The tube between the two round faces that are furthest apart, if they face each other, and the
/// wider one's radius.
fn between_facing_ends(shell: &Mesh, ends: &[Mouth]) -> Option<(Tube, f64)> {
    let furthest = |from: &Mouth| {
        let distance = |end: &Mouth| end.point.distance(from.point);
        ends.iter().max_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let a = furthest(ends.first()?)?;
    let b = furthest(a).filter(|b| a.point.distance(b.point) > SHORTEST)?;
    let axis = (b.point - a.point).normalize();
    if [a, b].iter().any(|end| end.outward.cross(axis).length() > ALONG) {
        return None;
    }
    let narrow = if a.radius <= b.radius { a } else { b };
    // Further round faces are the backs of flanges or sockets, between which the pipe is narrower.
    let between = (ends.len() > 2).then(|| barrel(shell, a.point, b.point)).flatten();
    let radius = between.map_or(narrow.radius, |barrel| barrel.min(narrow.radius));
    let inner_radius = narrow.inner_radius.filter(|inner| *inner < radius);
    Some((Tube { path: smallvec![a.point, b.point], radius, inner_radius }, a.radius.max(b.radius)))
}

/// The radius that a straight pipe's outside keeps within for half of its length.
fn barrel(shell: &Mesh, from: Vec3, to: Vec3) -> Option<f64> {
    let axis = (to - from).normalize();
    let face = |corners: [Vec3; 3]| {
        let (area, radii) =
            (area_vector(corners), corners.map(|at| line::off_axis(from, axis, at)));
        let radius = radii.into_iter().fold(0.0, f64::max);
        // Its area over the girth there is the length of pipe that it stands for.
        (area.dot(axis).abs() < ALONG * area.length())
            .then(|| (radius, area.length() / (TAU * radius)))
    };
    let mut faces: Vec<(f64, f64)> = shell.corners().filter_map(face).collect();
    faces.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut left = from.distance(to) / 2.0;
    for (radius, length) in faces {
        left -= length;
        if left <= 0.0 {
            return Some(radius);
        }
    }
    None
}

/// The direction that the least area looks along.
fn lengthwise(areas: impl Iterator<Item = Vec3>) -> Option<Vec3> {
    let mut scatter = DMat3::ZERO;
    for area in areas {
        let unit = area.normalize_or_zero();
        scatter += DMat3::from_cols(area * unit.x, area * unit.y, area * unit.z);
    }
    let eigen = parry3d_f64::math::SymmetricEigen::new(scatter);
    eigen.eigenvectors.col(eigen.eigenvalues.min_position()).try_normalize()
}

/// A straight bar of any section whose ends may be cut aslant. The proof is that its wall wraps all
/// of its outline.
fn prism(shell: &Mesh) -> Option<Tube> {
    /// The share of the wrapping that must be there, allowing for tappings.
    const WRAPPED: f64 = 0.9;
    /// The sine of the angle within which faces count as wall while the axis is still rough.
    const ROUGHLY_ALONG: f64 = 0.3;
    /// No exporter draws a section more finely.
    const MOST_SIDES: usize = 1000;
    let areas = || shell.corners().map(area_vector);
    let rough = lengthwise(areas())?;
    let axis =
        lengthwise(areas().filter(|area| area.dot(rough).abs() < ROUGHLY_ALONG * area.length()))?;
    let ((u, v), origin) = (axis.any_orthonormal_pair(), *shell.points.first()?);
    let flat = |point: &Vec3| Vec2::new((*point - origin).dot(u), (*point - origin).dot(v));
    let outline = plane::hull(shell.points.iter().map(flat));
    let section = (outline.len() <= MOST_SIDES).then(|| plane::rectangle_around(&outline))??;
    let is_wall = |corners: &[Vec3; 3]| {
        let area = area_vector(*corners);
        area.dot(axis).abs() <= ALONG * area.length()
    };
    let is_outside = |corners: &[Vec3; 3]| {
        let middle = corners.iter().map(flat).sum::<Vec2>() / 3.0;
        let depth = |(a, b): (Vec2, Vec2)| (b - a).normalize().perp_dot(middle - a);
        plane::edges(&outline).any(|edge| depth(edge) < ON_WALL * section.size.y)
    };
    let walls = shell.corners().filter(is_wall).filter(is_outside);
    let wall: f64 = walls.map(|corners| area_vector(corners).length()).sum();
    let along = |point: Vec3| (point - origin).dot(axis);
    let (least, most) = span(shell.points.iter().copied().map(along))?;
    // The axis meets a slanting end half way between its nearest and its furthest point.
    let end = |extreme: f64| {
        let reach = (2.0 * section.size.x).min((most - least) / 2.0);
        let caps = shell.corners().filter(|corners| !is_wall(corners)).flatten().map(along);
        span(caps.filter(|at| (at - extreme).abs() < reach)).map_or(extreme, |(a, b)| (a + b) / 2.0)
    };
    let (from, to) = (end(least), end(most));
    let girth: f64 = plane::edges(&outline).map(|(a, b)| a.distance(b)).sum();
    let centre = origin + u * section.centre.x + v * section.centre.y;
    let is_slender = section.size.x < 2.0 * (to - from) && section.size.x < 4.0 * section.size.y;
    (is_slender && to - from > SHORTEST && wall >= WRAPPED * girth * (to - from)).then(|| Tube {
        path: smallvec![centre + axis * from, centre + axis * to],
        radius: section.size.y / 2.0,
        inner_radius: None,
    })
}

fn span(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
