//! Where water runs on from the places that spray lands.

use super::ledges::Ledge;
use crate::geometry::{Form, Sample};
use crate::model::Vec3;
use std::f64::consts::{PI, TAU};

/// Water that lands this far below a point still counts for it, where it runs down a tank.
const SPLASH: f64 = 0.5;

/// The bare samples with no spray above them. Water leaves a sphere's underside, so there it must
/// land below them too; and it leaves a wall at each of the `ledges`.
pub fn beyond_run_down(
    form: &Form,
    pitch: f64,
    ledges: &[&Ledge],
    wet: &[Sample],
    bare: &[Sample],
) -> Vec<Sample> {
    if bare.is_empty() {
        return Vec::new();
    }
    let centre = form.centre();
    let sphere = if let Form::Sphere { radius, .. } = form { Some(*radius) } else { None };
    let sectors = (PI * form.diameter() / (2.0 * pitch)).clamp(8.0, 720.0) as usize;
    let strip = |face: &Sample| {
        let turn = ((face.point - centre).truncate().to_angle() + PI) / TAU;
        let sector = (turn * sectors as f64) as usize % sectors;
        let middle = (sector as f64 + 0.5) / sectors as f64;
        let band =
            ledges.iter().filter(|ledge| face.point.z < ledge.level && ledge.spans(middle)).count();
        band * sectors + sector
    };
    // Along the surface, up from its middle.
    let level = |face: &Sample| {
        let offset = face.point - centre;
        sphere.map_or(offset.z, |radius| radius * offset.z.atan2(offset.truncate().length()))
    };
    let mut spans = vec![(f64::MAX, f64::MIN); sectors * (ledges.len() + 1)];
    for face in wet {
        let ((lowest, highest), level) = (&mut spans[strip(face)], level(face));
        (*lowest, *highest) = (lowest.min(level), highest.max(level));
    }
    // Near a pole the sectors are narrower than the samples, so spray there counts for them all.
    let cap = sphere.map_or(f64::INFINITY, |radius| PI / 2.0 * radius - SPLASH);
    let (bottom, top) =
        (spans.iter().any(|span| span.0 <= -cap), spans.iter().any(|span| span.1 >= cap));
    let is_dry = |face: &&Sample| {
        let ((lowest, highest), level) = (spans[strip(face)], level(face));
        let (lowest, highest) =
            (if bottom { f64::MIN } else { lowest }, if top { f64::MAX } else { highest });
        highest < level - SPLASH || sphere.is_some() && level < 0.0 && lowest > level + SPLASH
    };
    bare.iter().filter(is_dry).copied().collect()
}

/// Water wraps a leg, and runs down it from the highest place that is sprayed.
pub fn on_leg(wet: &[Sample], bare: &[Sample]) -> Vec<Sample> {
    let highest = wet.iter().map(|face| face.point.z).fold(f64::MIN, f64::max);
    bare.iter().filter(|face| face.point.z > highest + SPLASH).copied().collect()
}

/// Water wraps a slim drum wherever along its `axis` it lands on the upper half.
pub fn on_slim_drum(axis: Vec3, wet: &[Sample], bare: &[Sample]) -> Vec<Sample> {
    let Some(origin) = bare.first().map(|face| face.point) else { return Vec::new() };
    let along = |face: &Sample| (face.point - origin).dot(axis);
    let mut landings: Vec<f64> = wet.iter().filter(|face| face.normal.z > 0.0).map(along).collect();
    landings.sort_by(f64::total_cmp);
    let is_dry = |face: &&Sample| {
        let next = landings.partition_point(|at| *at < along(face) - SPLASH);
        landings.get(next).is_none_or(|at| *at > along(face) + SPLASH)
    };
    bare.iter().filter(is_dry).copied().collect()
}
