//! A surface cut into small patches.

use super::Solid;
use super::solid::area_vector;
use crate::model::Vec3;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub point: Vec3,
    /// Away from the solid.
    pub normal: Vec3,
    pub area: f64,
}

/// About the most samples that a solid is cut into, unless it has more triangles than that.
const MOST: f64 = 5e5;

/// `pitch`, or a coarser one where that would give too many samples, as on a room drawn in the wrong unit.
pub fn affordable_pitch(solid: &Solid, pitch: f64) -> f64 {
    let (mut lengths, mut spreads) = (0.0, 0.0);
    for [a, b, c] in solid.mesh.corners() {
        let sides = Vec3::new(a.distance(b), b.distance(c), c.distance(a));
        (lengths, spreads) = (
            lengths + sides.max_element(),
            spreads + sides.max_element() * sides.min_element() / 2.0,
        );
    }
    pitch.max(lengths / MOST).max((spreads / MOST).sqrt())
}

/// Patches no longer than an [affordable](affordable_pitch) `pitch` either way, which together make up every face. Faces keep the
/// mesh's own winding, turned over as a whole if that points inward.
pub fn samples(solid: &Solid, pitch: f64) -> Vec<Sample> {
    samples_facing(solid, pitch, |_| true)
}

/// Those of the faces whose normal is `wanted`.
pub fn samples_facing(solid: &Solid, pitch: f64, wanted: impl Fn(Vec3) -> bool) -> Vec<Sample> {
    let (centre, pitch) = (solid.bounds.centre(), affordable_pitch(solid, pitch));
    let inside_out = solid
        .mesh
        .corners()
        .map(|corners| area_vector(corners).dot(corners[0] - centre))
        .sum::<f64>()
        < -1e-9;
    let mut out = Vec::with_capacity(
        (2.0 * solid.area() / (pitch * pitch)) as usize + 4 * solid.mesh.triangles.len(),
    );
    for mut corners in solid.mesh.corners() {
        let normal = area_vector(corners)
            .try_normalize()
            .map(|normal| if inside_out { -normal } else { normal });
        let Some(normal) = normal.filter(|&normal| wanted(normal)) else { continue };
        // Strips run parallel to the shortest side, so that a sliver is cut only along its length.
        let opposite = |i: usize| corners[(i + 1) % 3].distance_squared(corners[(i + 2) % 3]);
        let apex = (0..3).min_by(|&a, &b| opposite(a).total_cmp(&opposite(b))).unwrap_or(0);
        corners.rotate_left(apex);
        let [apex, left, right] = corners;
        let pieces = |length: f64| (length / pitch).ceil().clamp(1.0, 2000.0);
        let (strips, area) =
            (pieces(apex.distance(left).max(apex.distance(right))), area_vector(corners).length());
        for strip in 0..strips as u32 {
            let (near, far) = (f64::from(strip) / strips, f64::from(strip + 1) / strips);
            let middle = 2.0 / 3.0 * (far.powi(3) - near.powi(3)) / (far * far - near * near);
            let cells = pieces(left.distance(right) * far);
            out.extend((0..cells as u32).map(|cell| Sample {
                point: apex.lerp(left.lerp(right, (f64::from(cell) + 0.5) / cells), middle),
                normal,
                area: area * (far * far - near * near) / cells,
            }));
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::solid::tests::block;

    #[test]
    fn a_vast_surface_is_cut_more_coarsely() {
        let patches = samples(&block(Vec3::ZERO, Vec3::splat(1e6)), 0.25);
        assert!(
            patches.len() < 2 * MOST as usize
                && (patches.iter().map(|patch| patch.area).sum::<f64>() / 6e12 - 1.0).abs() < 1e-9
        );
    }

    #[test]
    fn patches_add_up_to_the_surface_and_face_out() {
        let solid = block(Vec3::ZERO, Vec3::new(2.0, 3.0, 0.1));
        let patches = samples(&solid, 0.1);
        assert!((patches.iter().map(|patch| patch.area).sum::<f64>() - 13.0).abs() < 1e-9);
        assert!(patches.iter().all(
            |patch| patch.area <= 0.0101 && !solid.contains(patch.point + patch.normal * 1e-3)
        ));
    }
}
