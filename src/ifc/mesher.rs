//! The calls into `ifc-lite-geometry`. A panic there costs one element its body.

use super::index::Scaled;
use crate::base::error::contained;
use crate::base::limits::{COORDINATE, TRIANGLES};
use crate::model::{Frame, Mesh, Vec2, Vec3};
use ifc_lite_core::EntityDecoder;
use ifc_lite_geometry::{GeometryRouter, Point2, Profile2D};

fn with_library<T>(
    file: Scaled,
    work: impl FnOnce(&GeometryRouter, &mut EntityDecoder) -> Option<T>,
) -> Option<T> {
    let run = || {
        let mut decoder = EntityDecoder::with_arc_columnar_index(
            &file.step.text.bytes[..],
            file.step.index.clone(),
        );
        decoder.seed_unit_scales(file.length, file.angle);
        work(&GeometryRouter::with_scale_and_local_frame(file.length, true), &mut decoder)
    };
    contained(run).ok().flatten()
}

fn convert(mesh: &ifc_lite_geometry::Mesh) -> Option<Mesh> {
    let origin = Vec3::from(mesh.origin);
    let points: Vec<Vec3> = mesh
        .positions
        .as_chunks()
        .0
        .iter()
        .map(|p: &[f32; 3]| origin + Vec3::from(p.map(f64::from)))
        .collect();
    let triangles: Vec<[u32; 3]> = mesh.indices.as_chunks().0.to_vec();
    let sound = (1..=TRIANGLES).contains(&triangles.len())
        && mesh.indices.iter().all(|&index| (index as usize) < points.len())
        && points.iter().all(|point| point.is_finite() && point.abs().max_element() < COORDINATE);
    sound.then_some(Mesh { points, triangles })
}

/// One representation item in its own coordinates, in metres. The library's vertices are 32-bit,
/// so an item that lies far from its origin is left to [`element`].
pub fn item(file: Scaled, id: u32) -> Option<Mesh> {
    let mesh = with_library(file, |router, decoder| {
        router.process_representation_item(&decoder.decode_by_id(id).ok()?, decoder).ok()
    })?;
    convert(&mesh).filter(|_| mesh.positions.iter().all(|coordinate| coordinate.abs() < 500.0))
}

/// A whole element, in world coordinates.
pub fn element(file: Scaled, id: u32) -> Option<Vec<Mesh>> {
    let parts = with_library(file, |router, decoder| {
        router.process_element_parts(&decoder.decode_by_id(id).ok()?, decoder).ok()
    })?;
    parts.iter().map(convert).collect()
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
    let columns = with_library(file, |router, decoder| {
        router.resolve_scaled_placement(&decoder.decode_by_id(id).ok()?, decoder).ok()
    })?;
    Some(Frame::from_mat4(glam::DMat4::from_cols_array(&columns))).filter(|frame| frame.is_finite())
}
