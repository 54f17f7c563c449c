//! Meshes of the solids that an area sweeps out.

use super::polygon;
use super::profile::Region;
use crate::base::limits::TRIANGLES;
use crate::geometry::plane;
use crate::model::{Frame, Mesh, Vec2, Vec3};

/// The outline anticlockwise and its holes clockwise, each from its own first corner.
fn wound(mut region: Region) -> Option<Region> {
    for (number, ring) in region.iter_mut().enumerate() {
        let area = Some(plane::signed_area(ring)).filter(|area| area.is_normal())?;
        if (area > 0.0) != (number == 0) {
            ring[1..].reverse();
        }
    }
    Some(region)
}

fn cap(region: &Region) -> Option<Vec<[usize; 3]>> {
    match &region[..] {
        [outline] if polygon::is_convex(outline) => {
            Some((2..outline.len()).map(|corner| [0, corner - 1, corner]).collect())
        }
        rings => polygon::triangles(rings),
    }
}

/// The walls through `points`, which hold the corners of `region` once for each section, and the
/// caps if there are any.
fn skin(region: &Region, points: Vec<Vec3>, caps: Option<[&[[usize; 3]]; 2]>) -> Mesh {
    let stride: usize = region.iter().map(Vec::len).sum();
    let (last, mut first) = (points.len() - stride, 0);
    let mut triangles = Vec::with_capacity(2 * points.len());
    let mut add = |corners: [usize; 3]| triangles.push(corners.map(|corner| corner as u32));
    for ring in region {
        for base in (first..last).step_by(stride) {
            for side in 0..ring.len() {
                let (a, b) = (base + side, base + (side + 1) % ring.len());
                add([a, b, b + stride]);
                add([a, b + stride, a + stride]);
            }
        }
        first += ring.len();
    }
    if let Some([start, end]) = caps {
        start.iter().for_each(|&[a, b, c]| add([a, c, b]));
        end.iter().for_each(|corners| add(corners.map(|corner| corner + last)));
    }
    Mesh { points, triangles }
}

fn lifted(region: &Region, by: Vec3) -> impl Iterator<Item = Vec3> {
    region.iter().flatten().map(move |corner| corner.extend(0.0) + by)
}

fn turned_out(mut mesh: Mesh, is_inside_out: bool) -> Mesh {
    if is_inside_out {
        mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }
    mesh
}

pub fn prism(region: Region, sweep: Vec3) -> Option<Mesh> {
    let region = wound(region)?;
    let (cap, points) = (cap(&region)?, lifted(&region, Vec3::ZERO).chain(lifted(&region, sweep)));
    Some(turned_out(skin(&region, points.collect(), Some([&cap, &cap])), sweep.z < 0.0))
}

/// From one area to another, corner to corner.
pub fn taper(start: Region, end: Region, sweep: Vec3) -> Option<Mesh> {
    let (mut start, mut end) = (wound(start)?, wound(end)?);
    if start.len() != end.len() {
        return None;
    }
    for (one, other) in start.iter_mut().zip(&mut end) {
        match_corners(one, other)?;
    }
    let points = lifted(&start, Vec3::ZERO).chain(lifted(&end, sweep)).collect();
    Some(turned_out(skin(&start, points, Some([&cap(&start)?, &cap(&end)?])), sweep.z < 0.0))
}

/// A small circle has fewer sides than a large one. The finer gives up the corners between.
fn match_corners(one: &mut Vec<Vec2>, other: &mut Vec<Vec2>) -> Option<()> {
    let (fine, coarse) =
        if one.len() > other.len() { (one, other.len()) } else { (other, one.len()) };
    if fine.len() != coarse {
        let is_circle =
            (fine.len(), coarse) == (super::path::sides(f64::MAX), super::path::sides(0.0));
        *fine = is_circle.then(|| fine.iter().step_by(fine.len() / coarse).copied().collect())?;
    }
    Some(())
}

/// The area in each of `sections` in turn. A full turn has no caps.
pub fn through(region: Region, sections: &[Frame], is_closed: bool) -> Option<Mesh> {
    let region = wound(region)?;
    let flat: Vec<Vec3> = lifted(&region, Vec3::ZERO).collect();
    if sections.len() < 2 || 2 * flat.len() * sections.len() > TRIANGLES {
        return None;
    }
    let section = |frame: &Frame| flat.iter().map(|at| frame.transform_point3(*at)).collect();
    let points: Vec<Vec3> = sections.iter().flat_map::<Vec<_>, _>(section).collect();
    let cap = cap(&region)?;
    let mut mesh = skin(&region, points, (!is_closed).then_some([&cap, &cap]));
    // Corners on the axis of a revolution stand still.
    let Mesh { points, triangles } = &mut mesh;
    triangles.retain(|triangle| {
        let [a, b, c] = triangle.map(|corner| points[corner as usize]);
        a.distance(b).min(b.distance(c)).min(c.distance(a)) > super::path::SAME_POINT
    });
    let is_inside_out = mesh.signed_volume() < 0.0;
    Some(turned_out(mesh, is_inside_out))
}
