//! Swept solids and primitives, in the coordinates of their representation.

use super::path::{self, Arc, Course, Path};
use super::profile::{self, Region, Round};
use super::{curve, loft};
use crate::geometry::line;
use crate::ifc::index::Scaled;
use crate::ifc::record::Record;
use crate::model::{Frame, Mesh, Tube, Vec2, Vec3};
use smallvec::smallvec;
use std::f64::consts::{PI, TAU};

/// The sine of the angle within which a sweep is square to its profile: directions are written to a
/// few digits.
const SQUARE: f64 = 1e-3;

/// The items that [`tube`] can read.
pub const MAY_BE_TUBES: [&str; 8] = [
    "IFCEXTRUDEDAREASOLID",
    "IFCREVOLVEDAREASOLID",
    "IFCSWEPTDISKSOLID",
    "IFCSWEPTDISKSOLIDPOLYGONAL",
    "IFCSURFACECURVESWEPTAREASOLID",
    "IFCFIXEDREFERENCESWEPTAREASOLID",
    "IFCRIGHTCIRCULARCYLINDER",
    "IFCCSGSOLID",
];

/// What an extrusion moves its profile by.
pub fn sweep(file: Scaled, solid: &Record) -> Option<Vec3> {
    Some(file.step.vector(solid.get(2))?.try_normalize()? * solid.get(3).number()? * file.length)
}

/// A point on a revolution's axis, its direction, and the angle turned.
fn revolution(file: Scaled, solid: &Record) -> Option<(Vec3, Vec3, f64)> {
    let axis = file.step.follow(solid.get(2))?;
    let direction = match axis.get(1).is_unset() {
        true => Vec3::Z,
        false => file.step.vector(axis.get(1))?.try_normalize()?,
    };
    let angle = solid.get(3).number()? * file.angle;
    (angle.is_normal() && angle.abs() < TAU * (1.0 + SQUARE)).then_some((
        file.point(axis.get(0))?,
        direction,
        angle.clamp(-TAU, TAU),
    ))
}

fn is_along_curve(solid: &Record) -> bool {
    solid.is("IFCSURFACECURVESWEPTAREASOLID") || solid.is("IFCFIXEDREFERENCESWEPTAREASOLID")
}

/// The item as a tube and its place, if it is a circle that stays square to its path.
pub fn tube(file: Scaled, solid: &Record) -> Option<(Tube, Frame)> {
    let round = || profile::round(file, &file.step.follow(solid.get(0))?);
    let along = |path, Round { radius, inner_radius, .. }| Tube { path, radius, inner_radius };
    let (tube, position) = if solid.is("IFCEXTRUDEDAREASOLID") {
        let (round, sweep) = (round()?, sweep(file, solid)?);
        let is_square = sweep.truncate().length() < SQUARE * sweep.length();
        (is_square.then(|| along(smallvec![round.centre, round.centre + sweep], round))?, 1)
    } else if solid.is("IFCREVOLVEDAREASOLID") {
        let (round, (origin, axis, sweep)) = (round()?, revolution(file, solid)?);
        let x = (round.centre - origin).reject_from_normalized(axis);
        let is_bend = axis.z.abs().max(origin.z.abs()) < SQUARE
            && x.length() >= round.radius * (1.0 - SQUARE)
            && sweep.abs() < TAU * (1.0 - SQUARE);
        let arc = Arc { centre: round.centre - x, x, y: axis.cross(x), start: 0.0, sweep };
        (is_bend.then(|| along(Path::of(Course::Round(arc), 1.0).centreline(), round))?, 1)
    } else if is_along_curve(solid) {
        let round = round().filter(|round| round.centre.length() < SQUARE * round.radius)?;
        let path = curve::directrix(file, solid.get(2), solid.get(3), solid.get(4))?;
        (along(path.centreline(), round), 1)
    } else if solid.is("IFCRIGHTCIRCULARCYLINDER") {
        let path = smallvec![Vec3::ZERO, Vec3::Z * file.size(solid.get(1))?];
        (Tube { path, radius: file.size(solid.get(2))?, inner_radius: None }, 0)
    } else if solid.is("IFCCSGSOLID") {
        return tube(file, &file.step.follow(solid.get(0)).filter(|root| !root.is("IFCCSGSOLID"))?);
    } else {
        return Some((swept_disk(file, solid)?, Frame::IDENTITY));
    };
    Some((tube, file.axes(solid.get(position))?)).filter(|(tube, _)| tube.path.len() >= 2)
}

fn swept_disk(file: Scaled, solid: &Record) -> Option<Tube> {
    if !solid.is("IFCSWEPTDISKSOLID") && !solid.is("IFCSWEPTDISKSOLIDPOLYGONAL") {
        return None;
    }
    let mut path = curve::directrix(file, solid.get(0), solid.get(3), solid.get(4))?;
    if let Some(radius) = file.size(solid.get(5)) {
        path = path.filleted(radius);
    }
    let radius = file.size(solid.get(1))?;
    let inner_radius = file.size(solid.get(2)).filter(|inner| *inner < radius);
    Some(Tube { path: path.centreline(), radius, inner_radius }).filter(|tube| tube.path.len() >= 2)
}

/// Sections along a path that do not twist, mitred at its corners.
fn mitred(path: &[Vec3]) -> Option<Vec<Frame>> {
    let mut before = (*path.get(1)? - path[0]).try_normalize()?;
    let (mut x, mut y) = before.any_orthonormal_pair();
    let mut sections = Vec::with_capacity(path.len());
    for (at, &point) in path.iter().enumerate() {
        let after =
            path.get(at + 1).map_or(Some(before), |next| (*next - point).try_normalize())?;
        let mitre = (before + after).try_normalize()?;
        let slide = |across: Vec3| across - before * across.dot(mitre) / before.dot(mitre);
        sections.push(Frame::from_cols(slide(x), slide(y), mitre, point));
        (x, y, before) = (x.reflect(mitre), y.reflect(mitre), after);
    }
    Some(sections)
}

/// A tube's own surface, with its bore.
pub fn tube_mesh(tube: &Tube) -> Option<Mesh> {
    let radii = [tube.radius].into_iter().chain(tube.inner_radius);
    let ring = |radius| profile::ellipse(radius, radius, path::sides(tube.radius));
    loft::through(radii.map(ring).collect(), &mitred(&tube.path)?, false)
}

fn revolved(region: Region, (origin, axis, angle): (Vec3, Vec3, f64)) -> Option<Mesh> {
    let reach = |corner: &Vec2| line::off_axis(origin, axis, corner.extend(0.0));
    let sides = path::sides(region[0].iter().map(reach).fold(0.0, f64::max));
    let steps = (angle.abs() / TAU * sides as f64 - SQUARE).ceil().max(2.0);
    let is_closed = angle.abs() > TAU * (1.0 - SQUARE);
    let section = |step: usize| {
        let turn =
            if is_closed { TAU * (step as f64 % steps) } else { angle * step as f64 } / steps;
        Frame::from_translation(origin)
            * Frame::from_axis_angle(axis, turn)
            * Frame::from_translation(-origin)
    };
    loft::through(region, &(0..=steps as usize).map(section).collect::<Vec<_>>(), is_closed)
}

fn swept_area(file: Scaled, solid: &Record) -> Option<Mesh> {
    let regions = |at: usize| profile::regions(file, &file.step.follow(solid.get(at))?);
    let mut ends = match solid.is("IFCEXTRUDEDAREASOLIDTAPERED") {
        true => Some(regions(4)?.into_iter()),
        false => None,
    };
    let mut whole: Option<Mesh> = None;
    for region in regions(0)? {
        let part = match &mut ends {
            Some(ends) => loft::taper(region, ends.next()?, sweep(file, solid)?)?,
            None if solid.is("IFCREVOLVEDAREASOLID") => revolved(region, revolution(file, solid)?)?,
            None => loft::prism(region, sweep(file, solid)?)?,
        };
        match &mut whole {
            Some(whole) => whole.append(&part, &Frame::IDENTITY),
            None => whole = Some(part),
        }
    }
    whole
}

/// An outline of distances from the Z axis and heights, turned about that axis.
fn turned(outline: Vec<Vec2>) -> Option<Mesh> {
    let (lying, mut upright) =
        (revolved(smallvec![outline], (Vec3::ZERO, Vec3::Y, TAU))?, Mesh::default());
    upright.append(&lying, &Frame::from_cols(Vec3::X, Vec3::Z, -Vec3::Y, Vec3::ZERO));
    Some(upright)
}

fn primitive(file: Scaled, solid: &Record) -> Option<Mesh> {
    let size = |at: usize| file.size(solid.get(at));
    let base = || {
        let (x, y) = (size(1)?, size(2)?);
        Some(vec![Vec2::ZERO, Vec2::new(x, 0.0), Vec2::new(x, y), Vec2::new(0.0, y)])
    };
    if solid.is("IFCBLOCK") {
        loft::prism(smallvec![base()?], Vec3::Z * size(3)?)
    } else if solid.is("IFCRECTANGULARPYRAMID") {
        let apex = Vec3::new(size(1)? / 2.0, size(2)? / 2.0, size(3)?);
        Some(Mesh {
            points: base()?.iter().map(|corner| corner.extend(0.0)).chain([apex]).collect(),
            triangles: vec![[0, 2, 1], [0, 3, 2], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
        })
    } else if solid.is("IFCRIGHTCIRCULARCONE") {
        turned(vec![Vec2::ZERO, Vec2::X * size(2)?, Vec2::Y * size(1)?])
    } else if solid.is("IFCSPHERE") {
        let (radius, steps) = (size(1)?, path::sides(size(1)?) / 2);
        let corner = |step| Vec2::from_angle(PI * (step as f64 / steps as f64 - 0.5)) * radius;
        turned((0..=steps).map(corner).collect())
    } else {
        None
    }
}

/// The item as a mesh and its place, if it is a swept solid or a primitive.
pub fn mesh(file: Scaled, solid: &Record) -> Option<(Mesh, Frame)> {
    let swept = ["IFCEXTRUDEDAREASOLID", "IFCEXTRUDEDAREASOLIDTAPERED", "IFCREVOLVEDAREASOLID"];
    if swept.iter().any(|kind| solid.is(kind)) {
        Some((swept_area(file, solid)?, file.axes(solid.get(1))?))
    } else if let Some(mesh) = primitive(file, solid) {
        Some((mesh, file.axes(solid.get(0))?))
    } else {
        let (tube, frame) = tube(file, solid)?;
        Some((tube_mesh(&tube)?, frame))
    }
}
