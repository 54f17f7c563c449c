//! The calls into `ifc-lite-geometry`. A panic there costs one element its body.

use super::extract::Extract;
use super::index::Scaled;
use crate::base::error::contained;
use crate::base::limits::TRIANGLES;
use crate::geometry::Bounds;
use crate::model::{Frame, Mesh, Vec2, Vec3};
use ifc_lite_core::{EntityDecoder, IfcSchema};
use ifc_lite_geometry::kernel::{budget, mesh_bridge};
use ifc_lite_geometry::{GeometryRouter, Point2, Profile2D, ProfileProcessor, TessellationQuality};
use rustc_hash::FxHashMap;

/// Metres from its origin within which the library's 32-bit vertices are right to a quarter of a
/// millimetre.
const PRECISE_WITHIN: f32 = 4096.0;
/// The library's boolean operations round coordinates to this many steps a metre.
const GRID: f64 = 65536.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Difference,
    Union,
    Intersection,
}

fn with_library<T>(
    file: Scaled,
    mut decoder: EntityDecoder,
    work: impl FnOnce(&GeometryRouter, &mut EntityDecoder) -> Option<T>,
) -> Option<T> {
    let run = || {
        decoder.seed_unit_scales(file.length, file.angle);
        work(&GeometryRouter::with_scale_and_local_frame(file.length, true), &mut decoder)
    };
    contained(run).ok().flatten()
}

/// With the corners that the library repeats for each face made one again.
fn convert(mesh: &ifc_lite_geometry::Mesh, place: impl Fn(Vec3) -> Vec3) -> Option<Mesh> {
    let (mut converted, mut known) = (Mesh::default(), FxHashMap::default());
    let positions: &[[f32; 3]] = mesh.positions.as_chunks().0;
    for triangle in mesh.indices.as_chunks::<3>().0 {
        let mut corners = [0; 3];
        for (corner, &index) in corners.iter_mut().zip(triangle) {
            let position = positions.get(index as usize)?;
            position.iter().all(|along| along.abs() < PRECISE_WITHIN).then_some(())?;
            *corner = *known.entry(position.map(f32::to_bits)).or_insert_with(|| {
                let point = Vec3::from(mesh.origin) + Vec3::from(position.map(f64::from));
                converted.points.push(place(point));
                converted.points.len() as u32 - 1
            });
        }
        converted.triangles.push(corners);
    }
    (converted.triangles.len() <= TRIANGLES).then_some(converted)
}

/// One representation item in its own coordinates, in metres. What is read for it is added to
/// `work`.
pub fn item(file: Scaled, id: u32, work: &mut usize) -> Option<Mesh> {
    /// Bytes that take as long to read as one corner of a face.
    const CORNER_BYTES: usize = 8;
    let extract = Extract::of(file.step, id, true)?;
    *work += extract.records.max(extract.text.len() / CORNER_BYTES);
    let mesh = with_library(file, EntityDecoder::new(&extract.text), |router, decoder| {
        router.process_representation_item(&decoder.decode_by_id(1).ok()?, decoder).ok()
    })?;
    convert(&mesh, |point| point + extract.origin * file.length)
        .filter(|mesh| !mesh.triangles.is_empty())
}

/// Points along a B-spline curve, in metres.
pub fn spline(file: Scaled, id: u32) -> Option<Vec<Vec3>> {
    let extract = Extract::of(file.step, id, false)?;
    let points = with_library(file, EntityDecoder::new(&extract.text), |_, decoder| {
        let (curve, curves) =
            (decoder.decode_by_id(1).ok()?, ProfileProcessor::new(IfcSchema::new()));
        curves.get_curve_points(&curve, decoder, TessellationQuality::High).ok()
    })?;
    let point = |at: &ifc_lite_geometry::Point3<f64>| Vec3::new(at.x, at.y, at.z) * file.length;
    points.iter().map(|at| Some(point(at)).filter(|point| point.is_finite())).collect()
}

/// A boolean operation on two closed meshes, worked about the middle of the first.
pub fn combine(first: Mesh, second: &Mesh, operation: Operation) -> Option<Mesh> {
    let bounds = |mesh: &Mesh| Bounds::of(mesh.points.iter().copied());
    let meeting = bounds(&first).zip(bounds(second)).filter(|(one, other)| one.meets(*other));
    let Some((near, _)) = meeting else { return Some(apart(first, second, operation)) };
    let origin = near.centre();
    let step = |point: Vec3| ((point - origin) * GRID).round();
    // Each coordinate that was only rounded gets its 64 bits back, so that a 3.7 m room stays 3.7
    // m.
    let mut exact = FxHashMap::default();
    let [a, b] = [&first, second].map(|mesh| {
        let mut rounded = ifc_lite_geometry::Mesh::new();
        for &point in &mesh.points {
            for axis in 0..3 {
                exact.entry((axis, step(point)[axis] as i64)).or_insert(point[axis]);
                rounded.positions.push((step(point)[axis] / GRID) as f32);
            }
        }
        rounded.indices = mesh.triangles.as_flattened().to_vec();
        rounded
    });
    let run = || {
        let _budget = budget::enter_element();
        let result = match operation {
            Operation::Difference => mesh_bridge::subtract(&a, &b),
            Operation::Union => mesh_bridge::union(&a, &b),
            Operation::Intersection => mesh_bridge::intersection(&a, &b),
        };
        (!budget::tripped()).then_some(result)
    };
    let restore = |point: Vec3| {
        let along = |axis: usize| {
            let known = exact.get(&(axis, (point[axis] * GRID).round() as i64));
            known.copied().unwrap_or(origin[axis] + point[axis])
        };
        Vec3::from([0, 1, 2].map(along))
    };
    convert(&contained(run).ok()??, restore)
}

/// The same, for two that do not meet.
fn apart(mut first: Mesh, second: &Mesh, operation: Operation) -> Mesh {
    match operation {
        Operation::Difference => {}
        Operation::Union => first.append(second, &Frame::IDENTITY),
        Operation::Intersection => first = Mesh::default(),
    }
    first
}

/// Cuts an outline and its holes into triangles of their own corners, counted through all of them.
pub fn triangulate(rings: &[Vec<Vec2>]) -> Option<Vec<[usize; 3]>> {
    let mut rings = rings
        .iter()
        .map(|ring| ring.iter().map(|corner| Point2::new(corner.x, corner.y)).collect());
    let profile = Profile2D { outer: rings.next()?, holes: rings.collect() };
    let cut = contained(|| profile.triangulate()).ok()?.ok()?;
    cut.points
        .iter()
        .eq(profile.outer.iter().chain(profile.holes.iter().flatten()))
        .then(|| cut.indices.as_chunks().0.to_vec())
}

/// A placement on a grid or along an alignment.
pub fn unusual_placement(file: Scaled, id: u32) -> Option<Frame> {
    let whole =
        EntityDecoder::with_arc_columnar_index(&file.step.text.bytes[..], file.step.index.clone());
    let columns = with_library(file, whole, |router, decoder| {
        router.resolve_scaled_placement(&decoder.decode_by_id(id).ok()?, decoder).ok()
    })?;
    Some(Frame::from_mat4(glam::DMat4::from_cols_array(&columns))).filter(|frame| frame.is_finite())
}
