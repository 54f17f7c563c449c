//! The profiles that need no meshing library: circles, however drawn, and convex outlines.

use super::index::Scaled;
use super::record::{Attr, Record};
use crate::geometry::{line, plane};
use crate::model::{Vec2, Vec3};

pub enum Profile {
    Round {
        centre: Vec3,
        radius: f64,
        inner_radius: Option<f64>,
    },
    /// Anticlockwise.
    Convex(Vec<Vec2>),
}

/// The corners of a polyline or indexed curve, and whether arcs join them.
pub fn corners(file: Scaled, curve: &Record) -> Option<(Vec<Vec3>, bool)> {
    let mut arcs = false;
    let mut points: Vec<Vec3> = if curve.is("IFCPOLYLINE") {
        curve.get(0).items().map(|point| file.point(point)).collect::<Option<_>>()?
    } else if curve.is("IFCINDEXEDPOLYCURVE") {
        let list = file.step.follow(curve.get(0))?;
        let listed: Vec<Vec3> = list
            .get(0)
            .items()
            .map(|point| Some(point.vector()? * file.length))
            .collect::<Option<_>>()?;
        let mut ordered = Vec::new();
        for segment in curve.get(1).items() {
            let (kind, indexes) = segment.typed()?;
            arcs |= kind.eq_ignore_ascii_case(b"IFCARCINDEX");
            for index in indexes.items() {
                ordered.push(*listed.get((index.number()? as usize).checked_sub(1)?)?);
            }
        }
        if ordered.is_empty() { listed } else { ordered }
    } else {
        return None;
    };
    points.dedup_by(|a, b| a.distance(*b) < 1e-7);
    Some((points, arcs))
}

fn ring(file: Scaled, curve: &Record) -> Option<(Vec<Vec3>, bool)> {
    let (mut points, arcs) = corners(file, curve)?;
    if points.len() > 1 && points[0].distance(points[points.len() - 1]) < 1e-7 {
        points.pop();
    }
    (points.len() >= 3).then_some((points, arcs))
}

/// The centre and radius of a closed curve that is a circle, arcs of one, or a polygon standing for one.
fn circle(file: Scaled, curve: Attr) -> Option<(Vec3, f64)> {
    let curve = file.step.follow(curve)?;
    let whole = |circle: &Record| {
        circle
            .is("IFCCIRCLE")
            .then(|| Some((file.axes(circle.get(0))?.translation, file.size(circle.get(1))?)))?
    };
    if curve.is("IFCCOMPOSITECURVE") {
        let basis = |segment| {
            let trimmed = file
                .step
                .follow(file.step.follow(segment)?.get(2))
                .filter(|parent| parent.is("IFCTRIMMEDCURVE"))?;
            whole(&file.step.follow(trimmed.get(0))?)
        };
        let arcs: Vec<(Vec3, f64)> = curve.get(0).items().map(basis).collect::<Option<_>>()?;
        let (centre, radius) = *arcs.first()?;
        return arcs
            .iter()
            .all(|arc| arc.0.distance(centre) + (arc.1 - radius).abs() < 0.01 * radius)
            .then_some((centre, radius));
    }
    whole(&curve).or_else(|| {
        let (points, arcs) = ring(file, &curve)?;
        let centre = line::mean(points.iter().copied())?;
        let radius = points[0].distance(centre);
        // A large polygon is a room or a tank, whose own faces matter.
        let stands_for_circle = arcs || points.len() >= 8 && radius < 0.5;
        let even =
            points.iter().all(|point| (point.distance(centre) - radius).abs() < 0.005 * radius);
        (stands_for_circle && even).then_some((centre, radius))
    })
}

fn convex(mut outline: Vec<Vec2>) -> Option<Profile> {
    if plane::signed_area(&outline) < 0.0 {
        outline.reverse();
    }
    let hull = plane::signed_area(&plane::hull(outline.iter().copied()));
    (hull > 0.0 && (hull - plane::signed_area(&outline)).abs() < 1e-9 * hull)
        .then_some(Profile::Convex(outline))
}

pub fn read(file: Scaled, profile: &Record) -> Option<Profile> {
    if profile.is("IFCCIRCLEPROFILEDEF") || profile.is("IFCCIRCLEHOLLOWPROFILEDEF") {
        let radius = file.size(profile.get(3))?;
        let inner_radius =
            file.size(profile.get(4)).map(|wall| radius - wall).filter(|inner| *inner > 0.0);
        Some(Profile::Round {
            centre: file.axes(profile.get(2))?.translation,
            radius,
            inner_radius,
        })
    } else if profile.is("IFCRECTANGLEPROFILEDEF") {
        let (frame, x, y) = (
            file.axes(profile.get(2))?,
            file.size(profile.get(3))? / 2.0,
            file.size(profile.get(4))? / 2.0,
        );
        convex(
            [(-x, -y), (x, -y), (x, y), (-x, y)]
                .map(|(x, y)| frame.transform_point3(Vec3::new(x, y, 0.0)).truncate())
                .to_vec(),
        )
    } else if profile.is("IFCARBITRARYPROFILEDEFWITHVOIDS") {
        let (centre, radius) = circle(file, profile.get(2))?;
        let [void] = profile.get(3).items().collect::<Vec<_>>()[..] else { return None };
        let (_, inner) = circle(file, void)
            .filter(|inner| inner.0.distance(centre) < 0.01 * radius && radius < 0.5)?;
        Some(Profile::Round { centre, radius, inner_radius: Some(inner) })
    } else if profile.is("IFCARBITRARYCLOSEDPROFILEDEF") {
        let round = circle(file, profile.get(2)).map(|(centre, radius)| Profile::Round {
            centre,
            radius,
            inner_radius: None,
        });
        round.or_else(|| {
            let (points, _) =
                ring(file, &file.step.follow(profile.get(2))?).filter(|(_, arcs)| !arcs)?;
            convex(points.iter().map(|point| point.truncate()).collect())
        })
    } else {
        None
    }
}
