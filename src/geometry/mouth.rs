//! The round faces at which a body can meet a pipe, found from its shape alone.

use super::line;
use super::solid::{area_vector, weld};
use crate::model::{Body, Mesh, Tube, Vec3};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use std::f64::consts::TAU;
use std::sync::Arc;

#[derive(Clone, Copy, Debug)]
pub struct Mouth {
    pub point: Vec3,
    pub outward: Vec3,
    pub radius: f64,
    pub inner_radius: Option<f64>,
}

/// The circle through the outermost of some coplanar points, if they lie all round one.
fn circle(points: &[Vec3], normal: Vec3) -> Option<Mouth> {
    let mut centre = line::mean(points.iter().copied())?;
    let mut rim: Vec<Vec3> = Vec::new();
    let mut radius = 0.0;
    // Points inside the rim pull the mean off centre, so look again without them.
    for share in [0.8, 0.93] {
        radius = points.iter().map(|point| point.distance(centre)).fold(0.0, f64::max);
        rim = points
            .iter()
            .copied()
            .filter(|point| point.distance(centre) >= share * radius)
            .collect();
        if rim.len() < 6 {
            return None;
        }
        let (u, v) = normal.any_orthonormal_pair();
        let middle = |axis: Vec3| {
            let along = rim.iter().map(|&point| (point - centre).dot(axis));
            (along.clone().fold(f64::MAX, f64::min) + along.fold(f64::MIN, f64::max)) / 2.0
        };
        // The mean is exact for even spacing; the middle of the extent is better for uneven.
        let (mean, middle) =
            (line::mean(rim.iter().copied())?, centre + u * middle(u) + v * middle(v));
        let spread = |at: Vec3| {
            let radii = rim.iter().map(|point| point.distance(at));
            radii.clone().fold(0.0, f64::max) - radii.fold(f64::MAX, f64::min)
        };
        centre = if spread(mean) <= spread(middle) { mean } else { middle };
    }
    let (u, v) = normal.any_orthonormal_pair();
    let mut angles: Vec<f64> =
        rim.iter().map(|&p| (p - centre).dot(v).atan2((p - centre).dot(u))).collect();
    angles.sort_by(f64::total_cmp);
    let widest = angles
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .fold(angles[0] + TAU - angles[angles.len() - 1], f64::max);
    let flat = rim.iter().all(|&point| (point - centre).dot(normal).abs() < 0.03 * radius);
    let inner = points.iter().map(|point| point.distance(centre)).fold(f64::MAX, f64::min);
    let inner_radius =
        (inner > 0.3 * radius && inner < 0.99 * radius && points.len() >= 12).then_some(inner);
    (widest < TAU / 5.5 && flat && radius > 1e-3).then_some(Mouth {
        point: centre,
        outward: normal,
        radius,
        inner_radius,
    })
}

/// Flat round faces, and round rims that no face closes. Either side may be the outer one.
pub(super) fn discs(mesh: &Mesh) -> Vec<Mouth> {
    let same = weld(&mesh.points);
    let normals: Vec<Vec3> = mesh.corners().map(area_vector).collect();
    let units: Vec<Vec3> = normals.iter().map(|normal| normal.normalize_or_zero()).collect();
    let mut faces = UnionFind::<u32>::new(mesh.triangles.len());
    let mut edges: FxHashMap<(u32, u32), (u32, bool)> = FxHashMap::default();
    edges.reserve(mesh.triangles.len() * 2);
    for (i, triangle) in mesh.triangles.iter().enumerate() {
        let [a, b, c] = triangle.map(|corner| same[corner as usize]);
        for (a, b) in [(a, b), (b, c), (c, a)].into_iter().filter(|(a, b)| a != b) {
            let (first, shared) = edges.entry((a.min(b), a.max(b))).or_insert((i as u32, false));
            if *first != i as u32 {
                *shared = true;
                if units[*first as usize].dot(units[i]).abs() > 0.9995 {
                    faces.union(*first, i as u32);
                }
            }
        }
    }
    let mut rims = UnionFind::<u32>::new(mesh.points.len());
    let open: Vec<(u32, u32)> =
        edges.iter().filter(|(_, (_, shared))| !shared).map(|(edge, _)| *edge).collect();
    open.iter().for_each(|&(a, b)| _ = rims.union(a, b));

    // (is a rim, its number, a point of it)
    let mut members: Vec<(bool, u32, u32)> =
        open.iter().flat_map(|&(a, b)| [a, b]).map(|p| (true, rims.find(p), p)).collect();
    let labels = faces.into_labeling();
    let mut sizes = vec![0u32; labels.len()];
    labels.iter().for_each(|&face| sizes[face as usize] += 1);
    for (triangle, &face) in
        mesh.triangles.iter().zip(&labels).filter(|(_, face)| sizes[**face as usize] >= 4)
    {
        members.extend(triangle.map(|corner| (false, face, same[corner as usize])));
    }
    members.sort_unstable();
    members.dedup();
    let disc = |group: &[(bool, u32, u32)]| {
        let points: Vec<Vec3> = group.iter().map(|member| mesh.points[member.2 as usize]).collect();
        let centre = line::mean(points.iter().copied())?;
        let spans = points.iter().map(|&point| (points[0] - centre).cross(point - centre));
        let widest = spans.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
        circle(
            &points,
            if group[0].0 {
                widest.try_normalize()?
            } else {
                units[group[0].1 as usize].try_normalize()?
            },
        )
    };
    members
        .chunk_by(|a, b| (a.0, a.1) == (b.0, b.1))
        .filter(|group| group.len() >= 6)
        .filter_map(disc)
        .collect()
}

fn tube_ends(tube: &Tube) -> [Mouth; 2] {
    let last = tube.path.len() - 1;
    [(0, 1), (last, last - 1)].map(|(end, next)| Mouth {
        point: tube.path[end],
        outward: (tube.path[end] - tube.path[next]).normalize_or_zero(),
        radius: tube.radius,
        inner_radius: tube.inner_radius,
    })
}

/// Finds the mouths of many bodies, and looks at a mesh that they share only once.
#[derive(Default)]
pub struct MouthFinder(FxHashMap<usize, (Arc<Mesh>, Vec<Mouth>)>);

impl MouthFinder {
    pub fn mouths(&mut self, body: &Body) -> Vec<Mouth> {
        outermost(body, |mesh| match Arc::strong_count(mesh) {
            1 => discs(mesh),
            // The mesh is held, so that no other takes its address.
            _ => self
                .0
                .entry(Arc::as_ptr(mesh).addr())
                .or_insert_with(|| (mesh.clone(), discs(mesh)))
                .1
                .clone(),
        })
    }
}

/// The body's round faces that have nothing of it in front of them; the widest, where they nest.
pub fn mouths(body: &Body) -> Vec<Mouth> {
    outermost(body, |mesh| discs(mesh))
}

fn outermost(body: &Body, mut discs: impl FnMut(&Arc<Mesh>) -> Vec<Mouth>) -> Vec<Mouth> {
    let ends: Vec<Mouth> = body.tubes.iter().flat_map(tube_ends).collect();
    let mut candidates = ends.clone();
    let mut points: Vec<Vec3> = Vec::new();
    for (mesh, frame) in &body.meshes {
        points.extend(mesh.points.iter().map(|point| frame.transform_point3(*point)));
        for disc in discs(mesh) {
            let scale = frame.transform_vector3(disc.outward.any_orthonormal_vector()).length();
            let outward = frame.transform_vector3(disc.outward).normalize_or_zero();
            let (point, radius) = (frame.transform_point3(disc.point), disc.radius * scale);
            let inner_radius = disc.inner_radius.map(|inner| inner * scale);
            candidates.extend([outward, -outward].map(|outward| Mouth {
                point,
                outward,
                radius,
                inner_radius,
            }));
        }
    }
    for end in &ends {
        let (u, v) = end.outward.normalize_or(Vec3::Z).any_orthonormal_pair();
        let rim = (0..8)
            .map(|i| (TAU * f64::from(i) / 8.0).sin_cos())
            .map(|(sin, cos)| (u * cos + v * sin) * end.radius);
        points.extend(rim.chain([Vec3::ZERO]).map(|offset| end.point + offset));
    }
    candidates.sort_by(|a, b| b.radius.total_cmp(&a.radius));
    let mut found: Vec<Mouth> = Vec::new();
    for mouth in &candidates {
        let coaxial = |other: &Mouth| {
            other.outward.dot(mouth.outward).abs() > 0.99
                && line::off_axis(other.point, other.outward, mouth.point) < 0.5 * other.radius
        };
        if found.iter().any(|other| coaxial(other) && other.outward.dot(mouth.outward) > 0.0) {
            continue;
        }
        // A reducer's narrow end must look past the wide end's rim as well as its own.
        let width = 1.05
            * candidates
                .iter()
                .find(|other| coaxial(other))
                .map_or(mouth.radius, |widest| widest.radius);
        let in_front = |&point: &Vec3| {
            (point - mouth.point).dot(mouth.outward) > 5e-4 + 0.03 * mouth.radius
                && line::off_axis(mouth.point, mouth.outward, point) <= width
        };
        if !points.iter().any(in_front) {
            found.push(*mouth);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::centreline;
    use crate::model::Frame;
    use smallvec::smallvec;

    fn legs(ends: &[(Vec3, f64)]) -> Body {
        let leg = |&(end, radius): &(Vec3, f64)| Tube {
            path: smallvec![Vec3::ZERO, end],
            radius,
            inner_radius: None,
        };
        Body { tubes: ends.iter().map(leg).collect(), meshes: vec![] }
    }

    fn meshed(body: &Body) -> Body {
        Body {
            tubes: vec![],
            meshes: vec![(
                Arc::new(crate::geometry::Solid::of(body).unwrap().mesh),
                Frame::IDENTITY,
            )],
        }
    }

    #[test]
    fn only_a_fittings_outer_faces_are_mouths() {
        let elbow = legs(&[(Vec3::X * 0.06, 0.04), (Vec3::Z * 0.06, 0.04)]);
        let reducer = legs(&[(Vec3::X * 0.06, 0.04), (Vec3::X * -0.06, 0.02)]);
        let tee = legs(&[(Vec3::X * 0.06, 0.04), (Vec3::X * -0.06, 0.03), (Vec3::Y * 0.06, 0.015)]);
        for (body, count) in [(elbow, 2), (reducer, 2), (tee, 3)] {
            for found in [mouths(&body), mouths(&meshed(&body))] {
                assert_eq!(found.len(), count);
                assert!(
                    found.iter().all(|mouth| (mouth.point.dot(mouth.outward) - 0.06).abs() < 1e-9)
                );
            }
        }
    }

    #[test]
    fn a_meshed_pipe_shorter_than_it_is_wide_keeps_its_axis() {
        let tube = centreline(&meshed(&legs(&[(Vec3::Y * 0.004, 0.05)]))).unwrap();
        assert!(
            (line::length(&tube.path) - 0.004).abs() < 1e-9 && (tube.radius - 0.05).abs() < 1e-9
        );
    }
}
