//! Profiles: a circle where that is proved, and otherwise outlines with their holes.

use super::curve;
use super::path::{self, Arc, Course, Path, Piece};
use super::steel;
use crate::base::limits::{CURVE_PIECES, MAPPING_DEPTH, PROFILE_PARTS};
use crate::geometry::{line, plane};
use crate::ifc::index::Scaled;
use crate::ifc::record::{Attr, Record};
use crate::model::{Frame, Vec2, Vec3};
use smallvec::{SmallVec, smallvec};
use std::f64::consts::TAU;

/// Above this radius a polygon is a room or a tank, whose own faces matter, and stands for no
/// circle.
const LARGEST_FACETED: f64 = 0.5;
/// An octagon is the coarsest circle that exporters draw.
const FEWEST_SIDES: usize = 8;
/// The share of its radius by which a circle's rounded coordinates may miss it.
const ROUNDNESS: f64 = 0.005;

/// An outline and then its holes, each running either way.
pub type Region = SmallVec<[Vec<Vec2>; 1]>;

#[derive(Clone, Copy)]
pub struct Round {
    pub centre: Vec3,
    pub radius: f64,
    pub inner_radius: Option<f64>,
}

/// The profile as a disc or a ring, if it is one.
pub fn round(file: Scaled, profile: &Record) -> Option<Round> {
    if profile.is("IFCCIRCLEPROFILEDEF") || profile.is("IFCCIRCLEHOLLOWPROFILEDEF") {
        let radius = file.size(profile.get(3))?;
        let inner_radius =
            file.size(profile.get(4)).map(|wall| radius - wall).filter(|inner| *inner > 0.0);
        return Some(Round {
            centre: file.axes(profile.get(2))?.translation,
            radius,
            inner_radius,
        });
    }
    let has_voids = profile.is("IFCARBITRARYPROFILEDEFWITHVOIDS");
    if !has_voids && !profile.is("IFCARBITRARYCLOSEDPROFILEDEF") {
        return None;
    }
    // Most outlines are short polylines, which need not be read twice.
    let (kind, mut attributes) = file.step.head(profile.get(2).id()?)?;
    if kind == b"IFCPOLYLINE" && attributes.next()?.items().count() < FEWEST_SIDES {
        return None;
    }
    let (centre, radius) = circle(&curve::read(file, profile.get(2))?)?;
    if !has_voids {
        return Some(Round { centre, radius, inner_radius: None });
    }
    let [void] = profile.get(3).items().collect::<Vec<_>>()[..] else { return None };
    let (middle, inner) = circle(&curve::read(file, void)?)?;
    (middle.distance(centre) < 2.0 * ROUNDNESS * radius
        && inner < radius
        && radius < LARGEST_FACETED)
        .then_some(Round { centre, radius, inner_radius: Some(inner) })
}

/// The centre and radius of a curve that goes once round a circle, in arcs or as a regular polygon.
fn circle(path: &Path) -> Option<(Vec3, f64)> {
    let Course::Round(first) = path.0.first()?.course else { return regular_polygon(path) };
    let (centre, radius, mut turn) = (first.centre, first.x.length(), 0.0);
    for piece in &path.0 {
        let Course::Round(arc) = piece.course else { return None };
        let misfit = arc.centre.distance(centre)
            + (arc.x.length() - radius).abs().max((arc.y.length() - radius).abs());
        if misfit > 2.0 * ROUNDNESS * radius {
            return None;
        }
        turn += arc.sweep * arc.x.cross(arc.y).z.signum();
    }
    ((turn.abs() / TAU - 1.0).abs() < ROUNDNESS).then_some((centre, radius))
}

/// Corners on one circle are not enough: a rectangle with its corners cut off has them too.
fn regular_polygon(path: &Path) -> Option<(Vec3, f64)> {
    let is_straight = |piece: &Piece| matches!(piece.course, Course::Straight(..));
    if path.0.len() < FEWEST_SIDES - 1 || !path.0.iter().all(is_straight) {
        return None;
    }
    let corners = Some(path.outline()).filter(|corners| corners.len() >= FEWEST_SIDES)?;
    let centre = line::mean(corners.iter().map(|corner| corner.extend(0.0)))?.truncate();
    let (radius, mut turn) = (corners[0].distance(centre), 0.0);
    for (from, to) in plane::edges(&corners) {
        let angle = (from - centre).perp_dot(to - centre).atan2((from - centre).dot(to - centre));
        let is_long = angle.abs() > TAU / FEWEST_SIDES as f64 + 4.0 * ROUNDNESS;
        if is_long || (to.distance(centre) - radius).abs() > ROUNDNESS * radius {
            return None;
        }
        turn += angle;
    }
    (radius < LARGEST_FACETED && (turn.abs() / TAU - 1.0).abs() < ROUNDNESS)
        .then_some((centre.extend(0.0), radius))
}

pub fn ellipse(x: f64, y: f64, sides: usize) -> Vec<Vec2> {
    let corner = |side: usize| Vec2::from_angle(TAU * side as f64 / sides as f64) * Vec2::new(x, y);
    (0..sides).map(corner).collect()
}

fn rectangle(half: Vec2, radius: Option<f64>) -> Vec<Vec2> {
    let corners = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].map(Vec2::from);
    let Some(radius) = radius.map(|radius| radius.min(half.min_element())) else {
        return corners.iter().map(|corner| *corner * half).collect();
    };
    let quarter = |(number, corner): (usize, &Vec2)| {
        let (x, y, sweep) = (Vec3::X * radius, Vec3::Y * radius, TAU / 4.0);
        let centre = (*corner * (half - radius)).extend(0.0);
        let course = Course::Round(Arc { centre, x, y, start: sweep * number as f64, sweep });
        Piece { course, span: 1.0 }
    };
    Path(corners.iter().enumerate().map(quarter).collect()).outline()
}

/// About its own origin.
fn parameterised(file: Scaled, profile: &Record) -> Option<Region> {
    let size = |at: usize| file.size(profile.get(at));
    let half = || Some(Vec2::new(size(3)?, size(4)?) / 2.0);
    Some(if profile.is("IFCRECTANGLEPROFILEDEF") || profile.is("IFCROUNDEDRECTANGLEPROFILEDEF") {
        smallvec![rectangle(half()?, size(5))]
    } else if profile.is("IFCRECTANGLEHOLLOWPROFILEDEF") {
        let inner = Some(half()? - size(5)?).filter(|inner| inner.min_element() > 0.0)?;
        smallvec![rectangle(half()?, size(7)), rectangle(inner, size(6))]
    } else if profile.is("IFCCIRCLEPROFILEDEF") || profile.is("IFCCIRCLEHOLLOWPROFILEDEF") {
        let Round { radius, inner_radius, .. } = round(file, profile)?;
        let radii = [radius].into_iter().chain(inner_radius);
        radii.map(|each| ellipse(each, each, path::sides(radius))).collect()
    } else if profile.is("IFCELLIPSEPROFILEDEF") {
        smallvec![ellipse(size(3)?, size(4)?, path::sides(size(3)?.max(size(4)?)))]
    } else if profile.is("IFCTRAPEZIUMPROFILEDEF") {
        let (bottom, top, depth) = (size(3)?, size(4)?, size(5)?);
        let offset = profile.get(6).number()? * file.length;
        let centre = Vec2::new(offset.min(0.0) + bottom.max(offset + top), depth) / 2.0;
        let corners = [(0.0, 0.0), (bottom, 0.0), (offset + top, depth), (offset, depth)];
        smallvec![corners.iter().map(|&corner| Vec2::from(corner) - centre).collect()]
    } else {
        smallvec![steel::outline(file, profile)?]
    })
}

fn place(region: &mut Region, frame: Frame) {
    for corner in region.iter_mut().flatten() {
        *corner = frame.transform_point3(corner.extend(0.0)).truncate();
    }
}

/// The areas of any closed profile. Only a composite one has several.
pub fn regions(file: Scaled, profile: &Record) -> Option<SmallVec<[Region; 1]>> {
    let mut found = SmallVec::new();
    gather(file, profile, Frame::IDENTITY, 0, &mut found)?;
    let is_sound = |region: &Region| region.iter().all(|ring| ring.len() >= 3);
    found.iter().all(is_sound).then_some(found)
}

fn gather(
    file: Scaled,
    profile: &Record,
    mut frame: Frame,
    depth: usize,
    found: &mut SmallVec<[Region; 1]>,
) -> Option<()> {
    if depth > MAPPING_DEPTH || found.len() >= PROFILE_PARTS {
        return None;
    }
    let mut corners: usize = found.iter().flatten().map(Vec::len).sum();
    let mut inner =
        |attr: Attr, frame| gather(file, &file.step.follow(attr)?, frame, depth + 1, found);
    let mut outline = |curve: Attr| {
        let outline = curve::read(file, curve)?.outline();
        corners += outline.len();
        (corners <= CURVE_PIECES).then_some(outline)
    };
    let mut region: Region = if profile.is("IFCARBITRARYCLOSEDPROFILEDEF") {
        smallvec![outline(profile.get(2))?]
    } else if profile.is("IFCARBITRARYPROFILEDEFWITHVOIDS") {
        let curves = [profile.get(2)].into_iter().chain(profile.get(3).items());
        Some(curves.take(PROFILE_PARTS).map(outline).collect::<Option<Region>>()?)
            .filter(|region| region.len() < PROFILE_PARTS)?
    } else if profile.is("IFCCOMPOSITEPROFILEDEF") {
        profile.get(2).items().next()?;
        return profile.get(2).items().try_for_each(|part| inner(part, frame));
    } else if profile.is("IFCMIRROREDPROFILEDEF") {
        return inner(profile.get(2), frame * Frame::from_scale(Vec3::new(-1.0, 1.0, 1.0)));
    } else if profile.is("IFCDERIVEDPROFILEDEF") {
        return inner(profile.get(2), frame * file.operator(profile.get(3))?);
    } else {
        let region = parameterised(file, profile)?;
        frame *= file.axes(profile.get(2))?;
        region
    };
    place(&mut region, frame);
    found.push(region);
    Some(())
}
