//! Finding a sphere or a drum among a solid's faces.
//!
//! Two facets suggest a shape, and a spread of the others votes on it. The winner is then measured
//! by rays from outside, each figure a median, so that an inner wall, a manhole or a stair changes
//! nothing and lagging is taken in.

use super::drum::{Drum, STATIONS, station};
use super::{Form, median};
use crate::geometry::solid::{Solid, area_vector};
use crate::model::{Vec2, Vec3};
use glam::DMat3;
use std::f64::consts::{PI, TAU};

/// Facets that vote, and pairs of them that are tried. One pair in a hundred is enough to find a
/// shell that has a tenth of the area.
const VOTERS: usize = 160;
const TRIES: usize = 300;
/// A corner lies on a shape within this share of the radius: rounding, and corners cut into facets.
const ON_SHAPE: f64 = 0.015;
/// The cosine of the widest half-facet that still stands for a curve: an octagon's, but not a
/// hexagon's or a box's.
const COARSEST: f64 = 0.9;
/// The sine of the angle by which a wall's facet may lean from the axis.
const LEAN: f64 = 0.03;
/// Of the rays from all round, the share that must meet the shape itself.
const ALL_ROUND: f64 = 0.6;
/// Courses of a wall differ in radius by no more than their plate and lagging.
const COURSE_STEP: f64 = 0.3;
/// A wall goes on across a break of this height, such as a flange.
const SEAM: f64 = 0.15;
/// A head that rises less than this is flat.
const FLAT: f64 = 0.02;
/// An axis steeper than this (about 20° from plumb) is upright.
const UPRIGHT: f64 = 0.94;
const GOLDEN: f64 = 0.618_033_988_749_895;

#[derive(Clone, Copy)]
struct Facet {
    corners: [Vec3; 3],
    normal: Vec3,
    area: f64,
}

/// A sphere, or with an axis, an endless cylinder.
#[derive(Clone, Copy)]
struct Shell {
    centre: Vec3,
    axis: Option<Vec3>,
    radius: f64,
}

impl Shell {
    fn offset(&self, point: Vec3) -> Vec3 {
        let offset = point - self.centre;
        self.axis.map_or(offset, |axis| offset.reject_from_normalized(axis))
    }

    /// The least and greatest radius of a facet's corners, if it could be part of such a shell.
    fn radii(&self, facet: &Facet) -> Option<(f64, f64)> {
        if self.axis.is_some_and(|axis| axis.dot(facet.normal).abs() > LEAN) {
            return None;
        }
        let offsets = facet.corners.map(|corner| self.offset(corner));
        let radii = Vec3::from(offsets.map(Vec3::length));
        let faces_out = offsets[0].dot(facet.normal).abs() > COARSEST * radii.max_element();
        faces_out.then(|| (radii.min_element(), radii.max_element()))
    }

    /// From 1 for a facet exactly on it, to 0.
    fn vote(&self, facet: &Facet) -> f64 {
        let Some((least, most)) = self.radii(facet) else { return 0.0 };
        let error = (self.radius - least).max(most - self.radius) / self.radius;
        (1.0 - error / ON_SHAPE).max(0.0)
    }

    /// The shell through one facet's corners and the farthest corner of another.
    fn through(one: &Facet, other: &Facet, axis: Option<Vec3>) -> Option<Shell> {
        let [a, b, c] = one.corners;
        let flat =
            |point: Vec3| axis.map_or(point - a, |axis| (point - a).reject_from_normalized(axis));
        let longer =
            |x: Vec3, y: Vec3| if x.length_squared() >= y.length_squared() { x } else { y };
        let far = other.corners.map(flat).into_iter().reduce(longer)?;
        let chords = match axis {
            Some(axis) => [longer(flat(b), flat(c)), far, axis],
            None => [b - a, far, c - a],
        };
        let mut halves = Vec3::from(chords.map(|chord| chord.length_squared() / 2.0));
        if axis.is_some() {
            halves.z = 0.0;
        }
        let offset =
            DMat3::from_cols(chords[0], chords[1], chords[2]).transpose().try_inverse()? * halves;
        let shell = Shell { centre: a + offset, axis, radius: offset.length() };
        (shell.vote(one) > 0.0 && shell.vote(other) > 0.0).then_some(shell)
    }

    /// The true radius of the facets that rays meet at `seen`: that of their corners.
    fn true_radius(&self, facets: &[Facet], seen: f64) -> Option<f64> {
        let mut radii: Vec<(f64, f64)> = Vec::new();
        for facet in facets {
            let Some((_, most)) = self.radii(facet) else { continue };
            let depth = self.offset(facet.corners[0]).dot(facet.normal).abs();
            if most >= seen - 1e-4 && depth <= seen + 1e-4 {
                radii.push((most, facet.area));
            }
        }
        radii.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Well above the middle, since a thin shell's inner corners may lie beyond its outer facets.
        let mut left = 0.7 * radii.iter().map(|(_, area)| area).sum::<f64>();
        let found = radii.into_iter().find(|(_, area)| {
            left -= area;
            left <= 0.0
        });
        found.map(|(radius, _)| radius)
    }

    /// The radius at which most of some rays towards the middle meet the solid, and the true one.
    fn outer_face(
        &self,
        solid: &Solid,
        facets: &[Facet],
        spokes: &[(Vec3, Vec3)],
    ) -> Option<(f64, f64)> {
        let start = self.radius * (1.0 + ON_SHAPE) + COURSE_STEP.min(self.radius / 2.0);
        let meet = |&(hub, out): &(Vec3, Vec3)| {
            Some(start - solid.ray(hub + out * start, -out, start)?.distance)
        };
        let met: Vec<f64> = spokes.iter().filter_map(meet).collect();
        let seen = median(met.clone())?;
        let radius = self.true_radius(facets, seen)?;
        let lowest = (COARSEST * radius).min(COARSEST * self.radius);
        let on = met.iter().filter(|&&at| at >= lowest && at <= radius * (1.0 + ON_SHAPE)).count();
        (on as f64 >= ALL_ROUND * spokes.len() as f64).then_some((seen, radius))
    }
}

/// Facets spread evenly over the area.
fn voters(facets: &[Facet]) -> Vec<Facet> {
    let step = facets.iter().map(|facet| facet.area).sum::<f64>() / VOTERS as f64;
    let (mut chosen, mut ahead) = (Vec::with_capacity(VOTERS), step * GOLDEN);
    for facet in facets {
        ahead -= facet.area;
        while ahead < 0.0 && chosen.len() < VOTERS {
            chosen.push(*facet);
            ahead += step;
        }
    }
    chosen
}

/// The axis that two facets of a wall share, made plumb or level where it nearly is.
fn common_axis(one: &Facet, other: &Facet) -> Option<Vec3> {
    let across = one.normal.cross(other.normal);
    let axis = (across.length() > 0.3).then(|| across.normalize())?;
    Some(match axis.z.abs() {
        0.9998.. => Vec3::Z,
        ..0.002 => axis.with_z(0.0).normalize(),
        _ => axis * axis.z.signum(),
    })
}

/// The sphere and the cylinder with most votes, the better first.
fn candidates(facets: &[Facet]) -> Vec<Shell> {
    let voters = voters(facets);
    let mut best: [Option<(f64, Shell)>; 2] = [None; 2];
    for turn in (0..TRIES).take_while(|_| !voters.is_empty()) {
        let pick =
            |rate: f64| &voters[((turn as f64 * rate).fract() * voters.len() as f64) as usize];
        let (one, other) = (pick(0.754_877_666), pick(0.569_840_291));
        let Some(axis) = common_axis(one, other) else { continue };
        for (best, axis) in best.iter_mut().zip([None, Some(axis)]) {
            // What already lies on the best shape can only suggest it again.
            if best.is_some_and(|(_, shell)| shell.vote(one).min(shell.vote(other)) > 0.99) {
                continue;
            }
            let Some(shell) = Shell::through(one, other, axis) else { continue };
            let votes: f64 = voters.iter().map(|facet| shell.vote(facet)).sum();
            if best.is_none_or(|(most, _)| votes > most + 1e-6) {
                *best = Some((votes, shell));
            }
        }
    }
    let mut found: Vec<(f64, Shell)> = best.into_iter().flatten().collect();
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().map(|(_, shell)| shell).collect()
}

fn sphere(solid: &Solid, facets: &[Facet], shell: Shell) -> Option<Form> {
    const RAYS: u32 = 64;
    let spoke = |i: u32| {
        let z = 1.0 - (2.0 * f64::from(i) + 1.0) / f64::from(RAYS);
        let round = Vec2::from_angle(TAU * GOLDEN * f64::from(i)) * (1.0 - z * z).sqrt();
        (shell.centre, round.extend(z))
    };
    // A drum with round heads has half a sphere at each end.
    let is_on = |facet: &&Facet| shell.vote(facet) > 0.0;
    let (mut area, mut moment) = (0.0, Vec3::ZERO);
    for facet in facets.iter().filter(is_on) {
        area += facet.area;
        moment += shell.offset(facet.corners[0]) * facet.area;
    }
    if area < 2.0 * PI * shell.radius.powi(2) || moment.length() > 0.3 * area * shell.radius {
        return None;
    }
    let (_, radius) = shell.outer_face(solid, facets, &(0..RAYS).map(spoke).collect::<Vec<_>>())?;
    Some(Form::Sphere { centre: shell.centre, radius })
}

/// The longest stretch of the axis along which facets of about this radius go at least half round.
fn wall(facets: &[Facet], shell: Shell, axis: Vec3) -> Option<(f64, f64)> {
    let least = shell.radius - COURSE_STEP.min(0.1 * shell.radius);
    let most = shell.radius + (ON_SHAPE * shell.radius).min(0.06);
    let mut changes: Vec<(f64, f64)> = Vec::new();
    for facet in facets {
        let along = Vec3::from(facet.corners.map(|corner| (corner - shell.centre).dot(axis)));
        let (from, to) = (along.min_element(), along.max_element());
        if to > from && shell.radii(facet).is_some_and(|(near, far)| near >= least && far <= most) {
            let width = facet.area / (to - from);
            changes.extend([(from, width), (to, -width)]);
        }
    }
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut stretches, mut width) = (Vec::<(f64, f64)>::new(), 0.0);
    for [(from, change), (to, _)] in changes.array_windows().copied() {
        width += change;
        match stretches.last_mut() {
            _ if width < PI * shell.radius || to - from < 1e-9 => {}
            Some(last) if from - last.1 <= SEAM => last.1 = to,
            _ => stretches.push((from, to)),
        }
    }
    stretches.into_iter().max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))
}

/// How far a head stands beyond the `rim` of the wall at each station.
fn head(solid: &Solid, rim: Vec3, outward: Vec3, radius: f64) -> [f64; STATIONS] {
    const RAYS: u32 = 7;
    let far = solid.extent(rim, outward).1.min(3.0 * radius) + 1e-3;
    if far < FLAT {
        return [0.0; STATIONS];
    }
    let (u, v) = outward.any_orthonormal_pair();
    let mut rises: [f64; STATIONS] = std::array::from_fn(|number| {
        let rise = |i: u32| {
            let turn = TAU * (f64::from(i) / f64::from(RAYS) + GOLDEN * (number + 1) as f64);
            let at = Vec2::from_angle(turn) * (radius * station(number)).max(1e-3);
            let from = rim + u * at.x + v * at.y + outward * far;
            solid.ray(from, -outward, far).map_or(0.0, |hit| far - hit.distance)
        };
        median((0..RAYS).map(rise).collect()).unwrap_or(0.0)
    });
    // A head never falls towards its middle, nor steepens: that is a railing, or a manhole.
    for number in (1..STATIONS).rev() {
        rises[number - 1] = rises[number - 1].min(rises[number]);
    }
    let run = |number: usize| radius * (station(number - 1) - station(number));
    for number in 2..STATIONS {
        let slope = (rises[number - 1] - rises[number - 2]) / run(number - 1);
        // Near the rim, a dome may start from a flat eave.
        let kink = if number <= 3 { 0.6 } else { 0.0 };
        rises[number] = rises[number].min(rises[number - 1] + (slope + kink) * run(number));
    }
    if rises[STATIONS - 1] - rises[0] < FLAT { [0.0; STATIONS] } else { rises }
}

fn drum(solid: &Solid, facets: &[Facet], shell: Shell, axis: Vec3) -> Option<Form> {
    const RAYS: u32 = 40;
    let ((from, to), (u, v)) = (wall(facets, shell, axis)?, axis.any_orthonormal_pair());
    let spoke = |i: u32| {
        let turn = Vec2::from_angle(TAU * GOLDEN * f64::from(i + 1));
        let along = from + (to - from) * (f64::from(i) + 0.5) / f64::from(RAYS);
        (shell.centre + axis * along, u * turn.x + v * turn.y)
    };
    let (seen, radius) =
        shell.outer_face(solid, facets, &(0..RAYS).map(spoke).collect::<Vec<_>>())?;
    let (from, to) = wall(facets, Shell { radius, ..shell }, axis)?;
    let [base, top] = [from, to].map(|along| shell.centre + axis * along);
    let heads = [head(solid, base, -axis, seen), head(solid, top, axis, seen)];
    let drum = Drum { base, axis, radius, length: to - from, heads };
    Some(if axis.z > UPRIGHT { Form::Upright(drum) } else { Form::Lying(drum) })
}

/// The round shape on which most of a solid's faces lie, if there is one.
pub fn fit(solid: &Solid) -> Option<Form> {
    let facet = |corners: [Vec3; 3]| {
        let (normal, area) = area_vector(corners).normalize_and_length();
        (area > 1e-12).then_some(Facet { corners, normal, area })
    };
    let facets: Vec<Facet> = solid.mesh.corners().filter_map(facet).collect();
    // Nothing round has fewer than an eight-sided tube.
    if facets.len() < 16 {
        return None;
    }
    candidates(&facets).into_iter().find_map(|shell| match shell.axis {
        Some(axis) => drum(solid, &facets, shell, axis),
        None => sphere(solid, &facets, shell),
    })
}
