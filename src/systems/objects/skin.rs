//! The outside of each piece of an object: its area, its samples, and where a ray strikes it.

use super::faces::{Faces, is_tank};
use crate::base::Known;
use crate::building::object::{Build, Part, Piece};
use crate::geometry::{Form, Hit, Sample, Solid, affordable_pitch, plane, samples, samples_facing};
use crate::hydraulics::DesignCase;
use crate::model::{Mesh, Vec2, Vec3};

/// A unit normal with more than this along a direction (about 45°) faces that way.
pub const FACING: f64 = 0.7;
/// A tank that lies on less than this share of its box's faces is no box.
const BOX_LIKE: f64 = 0.7;
/// A belt's head is what faces outward this near to its end, and this near to its top there.
const HEAD_LENGTH: f64 = 0.5;
const HEAD_DEPTH: f64 = 1.0;
/// About so many samples measure the area of a surface that is taken as drawn.
const FOR_AREA: f64 = 2e3;

/// What stands for a piece's outside.
#[derive(Clone, Copy, PartialEq)]
pub enum Basis {
    /// Its regular shape.
    Fitted,
    /// The box round an irregular machine, or else the machine where that lies behind the box.
    Boxed,
    /// Its own faces.
    Drawn,
    /// The liquid in it, at this level.
    Brim(f64),
}

#[derive(Clone, Copy)]
pub struct Skin<'a> {
    pub piece: &'a Piece,
    pub basis: Basis,
    /// Those that make up its area, and those that spray must reach.
    pub counted: Faces,
    pub covered: Faces,
}

/// The patches that can be seen from straight above, however the faces are wound.
fn seen_from_above(solid: &Solid, pitch: f64) -> Vec<Sample> {
    let in_sight = |up: f64| -> Vec<Sample> {
        let mut patches = samples_facing(solid, pitch, |normal| normal.z * up > 0.01);
        patches.retain(|patch| !solid.blocks(patch.point + Vec3::Z * 1e-4, Vec3::Z, f64::MAX));
        patches.into_iter().map(|patch| Sample { normal: patch.normal * up, ..patch }).collect()
    };
    let upward = in_sight(1.0);
    // What is wound upward may be all that there is to see; a sheet may be drawn from both sides.
    if projected(&upward) > 0.99 * plane::signed_area(&solid.plan()) {
        return upward;
    }
    [upward, in_sight(-1.0)].concat()
}

fn projected(patches: &[Sample]) -> f64 {
    patches.iter().map(|patch| patch.area * patch.normal.z).sum()
}

/// The patches that look out into the open, turned that way: none in a joint, a loop or a shell.
fn outside(solid: &Solid, pitch: f64) -> Vec<Sample> {
    let looking_out = |patch: Sample| {
        let is_clear =
            |normal: &Vec3| !solid.blocks(patch.point + *normal * 1e-4, *normal, f64::MAX);
        Some(Sample { normal: [patch.normal, -patch.normal].into_iter().find(is_clear)?, ..patch })
    };
    samples(solid, pitch).into_iter().filter_map(looking_out).collect()
}

/// A belt's head and tail.
fn ends(solid: &Solid, pitch: f64) -> Vec<Sample> {
    let Some(plan) = plane::rectangle_around(&solid.plan()) else { return Vec::new() };
    let mut found = Vec::new();
    for out in [plan.axis, -plan.axis].map(|axis: Vec2| axis.extend(0.0)) {
        let mut end = samples_facing(solid, pitch, |normal| normal.dot(out) > FACING);
        end.retain(|patch| {
            (patch.point - plan.centre.extend(0.0)).dot(out) > plan.size.x / 2.0 - HEAD_LENGTH
                && !solid.blocks(patch.point + out * 1e-4, out, f64::MAX)
        });
        let top = end.iter().map(|patch| patch.point.z).fold(f64::MIN, f64::max);
        found.extend(end.into_iter().filter(|patch| patch.point.z > top - HEAD_DEPTH));
    }
    found
}

impl Skin<'_> {
    fn drawn_samples(&self, faces: Faces, pitch: f64) -> Vec<Sample> {
        let solid = &self.piece.solid;
        let pitch = affordable_pitch(solid, pitch);
        let top =
            || seen_from_above(solid, pitch).into_iter().filter(|patch| patch.normal.z > FACING);
        let outer = |wanted: fn(f64) -> bool| {
            outside(solid, pitch).into_iter().filter(move |patch| wanted(patch.normal.z))
        };
        match faces {
            Faces::Top => top().collect(),
            Faces::TopAndEnds => top().chain(ends(solid, pitch)).collect(),
            Faces::Sides => outer(|up| up.abs() <= FACING).collect(),
            Faces::Envelope => outer(|up| up > -0.99).collect(),
            Faces::All => outside(solid, pitch),
            Faces::Floor => {
                let floor = samples_facing(solid, pitch, |normal| normal.z < -FACING);
                floor.into_iter().map(|patch| Sample { normal: -patch.normal, ..patch }).collect()
            }
        }
    }

    /// An open vessel's plan within its rim, at the liquid's level.
    fn liquid_samples(&self, level: f64, pitch: f64) -> Vec<Sample> {
        let mut patches = seen_from_above(&self.piece.solid, pitch);
        let is_full = level < self.piece.solid.bounds.max.z - 0.02
            && patches.iter().any(|patch| (patch.point.z - level).abs() < 1e-3);
        let rim = patches
            .iter()
            .filter(|patch| patch.point.z > level - 0.02)
            .map(|patch| patch.area)
            .sum::<f64>();
        let is_drawn = is_full && rim > 0.5 * projected(&patches);
        patches.retain(|patch| patch.point.z < level + if is_drawn { 0.02 } else { -0.02 });
        let lifted = |patch: Sample| Sample {
            point: patch.point.with_z(level),
            normal: Vec3::Z,
            area: patch.area * patch.normal.z,
        };
        patches.into_iter().map(lifted).collect()
    }

    /// What spray must reach.
    pub fn samples(&self, pitch: f64) -> Vec<Sample> {
        let form = &self.piece.form;
        match self.basis {
            Basis::Fitted | Basis::Boxed => form.samples(self.covered.of(form), pitch),
            Basis::Drawn => self.drawn_samples(self.covered, pitch),
            Basis::Brim(level) => self.liquid_samples(level, pitch),
        }
    }

    /// The faces that spray must reach, to be drawn. `band` keeps an upright wall between two heights.
    pub fn mesh(&self, band: Option<(f64, f64)>) -> Mesh {
        let (form, is_fitted) =
            (&self.piece.form, matches!(self.basis, Basis::Fitted | Basis::Boxed));
        let mut mesh = if is_fitted { form.mesh() } else { self.piece.solid.mesh.clone() };
        let [roof, sides, underside] = self.covered.of(form);
        let is_wanted = |corners: &[u32; 3]| {
            let [a, b, c] = corners.map(|at| mesh.points[at as usize]);
            let up = (b - a).cross(c - a).normalize_or_zero().z;
            let least = if matches!(form, Form::Upright(_)) { 0.05 } else { FACING };
            match form {
                _ if self.covered == Faces::Floor => up < -FACING,
                Form::Sphere { .. } | Form::Lying(_) if is_fitted => true,
                _ if up.abs() <= least => sides,
                _ => {
                    if up > 0.0 {
                        roof
                    } else {
                        underside
                    }
                }
            }
        };
        let triangles = mesh.triangles.iter().copied().filter(is_wanted).collect();
        for point in &mut mesh.points {
            // Clear of the element's own faces, which would hide it.
            *point += if is_fitted {
                form.nearest(*point + (*point - form.centre()) * 1e-3).normal
                    * (0.015 + 0.004 * form.diameter() * f64::from(form.is_round()))
            } else {
                Vec3::Z * 0.01
            };
            match (self.basis, band) {
                (Basis::Brim(level), _) => point.z = level,
                (_, Some((low, high))) => point.z = point.z.clamp(low, high),
                _ => {}
            }
        }
        Mesh { triangles, ..mesh }
    }

    /// Its projection on the ground.
    pub fn plan_area(&self) -> f64 {
        plane::signed_area(&self.piece.solid.plan())
    }

    pub fn area(&self) -> f64 {
        let Piece { form, solid, .. } = self.piece;
        let pitch = (solid.area() / FOR_AREA).sqrt();
        let total = |patches: &[Sample]| patches.iter().map(|patch| patch.area).sum::<f64>();
        match (self.basis, self.counted) {
            (Basis::Brim(level), _) => total(&self.liquid_samples(level, pitch)),
            (Basis::Drawn, Faces::Floor) => total(&self.drawn_samples(Faces::Floor, f64::MAX)),
            // Its flat top, or its projection where that is larger, as a rounded body's is.
            (Basis::Drawn, Faces::Top | Faces::TopAndEnds) => {
                let mut seen = seen_from_above(solid, pitch);
                let projection = projected(&seen);
                seen.retain(|patch| patch.normal.z > FACING);
                total(&seen).max(projection)
            }
            (Basis::Drawn, faces) => total(&self.drawn_samples(faces, pitch)),
            (Basis::Fitted | Basis::Boxed, faces) => form
                .areas()
                .into_iter()
                .zip(faces.of(form))
                .map(|(area, counts)| area * f64::from(counts))
                .sum(),
        }
    }

    pub fn strike(&self, from: Vec3, direction: Vec3) -> Option<Hit> {
        let Piece { form, solid, .. } = self.piece;
        let drawn = || solid.aim(from, direction, f64::MAX);
        let fitted = || form.ray(from, direction).filter(|hit| hit.distance > 0.0);
        match self.basis {
            // A nozzle in a room may touch the ceiling.
            Basis::Drawn if self.covered == Faces::Floor => {
                let hit = solid.aim(from + direction * 0.01, direction, f64::MAX)?;
                let past = || solid.aim(hit.point + direction * 0.01, direction, f64::MAX);
                let hit = if solid.contains(from + direction * 0.01) { hit } else { past()? };
                Some(Hit { distance: hit.point.distance(from), ..hit })
            }
            Basis::Drawn => drawn(),
            Basis::Boxed => drawn().or_else(fitted),
            Basis::Fitted if form.nearest(from).distance < 0.0 => drawn(),
            Basis::Fitted => fitted(),
            Basis::Brim(level) => {
                let distance = (level - from.z) / direction.z;
                let point = from + direction * distance;
                let is_over = distance > 0.0
                    && distance.is_finite()
                    && solid.bounds.distance(point) < 0.05
                    && solid.blocks(point + Vec3::Z * 0.01, -Vec3::Z, f64::MAX);
                is_over.then_some(Hit { distance, point, normal: Vec3::Z }).or_else(drawn)
            }
        }
    }

    pub fn nearest(&self, to: Vec3) -> Hit {
        match self.basis {
            Basis::Fitted => self.piece.form.nearest(to),
            _ => self.piece.solid.nearest(to),
        }
    }

    /// Spray is meant for it in its own right, and not as it happens to stand on something else.
    pub fn is_protected(&self) -> bool {
        !matches!(self.piece.part, Part::Fitting | Part::Appendage)
    }
}

impl<'a> DesignCase<'a> {
    /// A tank that is neither round nor a box: the rules of no shape can be applied, or ruled out.
    pub fn fits_nothing(self) -> Known<bool> {
        let Piece { form: Form::Block(block), solid, .. } = self.anatomy()?.body() else {
            return Ok(false);
        };
        let is_a_tank = self.discharge.hazard().is_ok_and(|hazard| is_tank(&hazard));
        Ok(is_a_tank && !block.is(solid) && block.flushness(solid) < BOX_LIKE)
    }

    /// One for each piece of the anatomy. Where the hazard is not known, the faces are a guess
    /// that serves only for aiming.
    pub fn skins(self) -> Known<Vec<Skin<'a>>> {
        let (anatomy, object, build) = (self.anatomy()?, self.object()?, self.build()?);
        let [counted, covered] =
            [self.faces(), self.faces_to_cover()].map(|faces| faces.unwrap_or(Faces::Envelope));
        let is_irregular = self.fits_nothing()?;
        let is_belt = self.discharge.hazard().is_ok_and(|hazard| &*hazard == "conveyor");
        let basis_of = |piece: &Piece, faces: Faces| match (faces, piece.form) {
            (Faces::Top, Form::Upright(_)) if build == Build::Plant => Basis::Fitted,
            (Faces::Top, _)
                if !is_belt
                    && let Some(level) =
                        object.brim().filter(|_| self.system.method.is_pumped()) =>
            {
                Basis::Brim(level)
            }
            (Faces::Top | Faces::TopAndEnds | Faces::Floor, _) => Basis::Drawn,
            _ if is_belt || is_irregular => Basis::Drawn,
            (_, Form::Block(block)) if build != Build::Cables && !block.is(&piece.solid) => {
                Basis::Boxed
            }
            _ => Basis::Fitted,
        };
        let skin = |(number, piece): (usize, &'a Piece)| {
            let (basis, counted, covered) = match piece.part {
                Part::Body if object.is_room && number > 0 => {
                    (basis_of(piece, Faces::Envelope), Faces::Envelope, Faces::Envelope)
                }
                Part::Body => (basis_of(piece, covered), counted, covered),
                // Water that is sprayed on to a cooler runs off its underside.
                Part::Cooler => (Basis::Fitted, Faces::All, Faces::Envelope),
                Part::Conservator if piece.form.is_round() => {
                    (Basis::Fitted, Faces::All, Faces::Envelope)
                }
                Part::Conservator => (Basis::Fitted, Faces::All, Faces::Top),
                Part::Pit if piece.solid.mesh.triangles.len() > 12 && is_basin(piece) => {
                    (Basis::Fitted, Faces::Top, Faces::Top)
                }
                Part::Pit => (Basis::Drawn, Faces::Top, Faces::Top),
                Part::Leg => (Basis::Fitted, Faces::Sides, Faces::Sides),
                Part::Fitting | Part::Appendage => (Basis::Drawn, Faces::All, Faces::All),
            };
            Skin { piece, basis, counted, covered }
        };
        Ok(anatomy.pieces.iter().enumerate().map(skin).collect())
    }
}

/// A pit that is drawn with its kerb, or as the kerb alone, and fills its rectangle.
fn is_basin(pit: &Piece) -> bool {
    let Form::Block(block) = pit.form else { return false };
    let is_hollow = pit
        .solid
        .ray(block.centre + Vec3::Z * block.size.z, -Vec3::Z, block.size.z / 2.0 + 0.01)
        .is_none();
    is_hollow && plane::signed_area(&pit.solid.plan()) > 0.97 * block.size.x * block.size.y
}
