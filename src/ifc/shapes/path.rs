//! A curve as exact straight and round pieces, which can be cut by parameter and then sampled.

use crate::model::{Vec2, Vec3};
use smallvec::SmallVec;
use std::f64::consts::TAU;

/// Points nearer than this are one. It is ten times the spacing of 64-bit numbers at survey
/// coordinates.
pub const SAME_POINT: f64 = 1e-7;
/// Sides to a full turn of a centreline. The polygon is then 0.06 % longer than its arc.
const CENTRELINE_SIDES: f64 = 72.0;

/// Sides to a full turn of an outline: a room's or a tank's loses 0.07 % of its area, and a pipe's
/// 0.6 %.
pub fn sides(radius: f64) -> usize {
    const LARGEST_PIPE: f64 = 0.25;
    if radius > LARGEST_PIPE { 96 } else { 32 }
}

/// Part of a circle or an ellipse: `centre + x cos t + y sin t`, from `start` through `sweep`.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub centre: Vec3,
    pub x: Vec3,
    pub y: Vec3,
    pub start: f64,
    pub sweep: f64,
}

impl Arc {
    /// `None` if the points are in line.
    pub fn through(from: Vec3, via: Vec3, to: Vec3) -> Option<Arc> {
        /// The sine of a turn too slight to be told from rounding.
        const IN_LINE: f64 = 1e-6;
        let (a, b) = (via - from, to - from);
        let normal = a.cross(b);
        if normal.length() <= IN_LINE * a.length() * b.length() {
            return None;
        }
        let inward = (b * a.length_squared() - a * b.length_squared()).cross(normal)
            / (2.0 * normal.length_squared());
        let (x, y) = (-inward, normal.normalize().cross(-inward));
        let sweep = (b + x).dot(y).atan2((b + x).dot(x)).rem_euclid(TAU);
        Some(Arc { centre: from + inward, x, y, start: 0.0, sweep })
    }

    fn offset(&self, share: f64) -> Vec3 {
        let turn = Vec2::from_angle(self.start + self.sweep * share);
        self.x * turn.x + self.y * turn.y
    }

    fn steps(&self, sides: f64) -> usize {
        // Rounding must not add a step to an exact quarter.
        (self.sweep.abs().min(TAU) / TAU * sides - 1e-6).ceil().max(2.0) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Course {
    Straight(Vec3, Vec3),
    Round(Arc),
}

impl Course {
    pub fn at(&self, share: f64) -> Vec3 {
        match self {
            Course::Straight(from, to) => *from + (*to - *from) * share,
            Course::Round(arc) => arc.centre + arc.offset(share),
        }
    }

    fn between(&self, from: f64, to: f64) -> Course {
        match *self {
            Course::Straight(..) => Course::Straight(self.at(from), self.at(to)),
            Course::Round(arc) => Course::Round(Arc {
                start: arc.start + arc.sweep * from,
                sweep: arc.sweep * (to - from),
                ..arc
            }),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub course: Course,
    /// How far the curve's parameter runs along it.
    pub span: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Path(pub SmallVec<[Piece; 6]>);

impl Path {
    pub fn of(course: Course, span: f64) -> Path {
        Path([Piece { course, span }].into_iter().collect())
    }

    /// A polyline, whose parameter counts its edges.
    pub fn through(points: &[Vec3]) -> Path {
        let edge =
            |&[from, to]: &[Vec3; 2]| Piece { course: Course::Straight(from, to), span: 1.0 };
        Path(points.array_windows().map(edge).collect())
    }

    pub fn span(&self) -> f64 {
        self.0.iter().map(|piece| piece.span).sum()
    }

    pub fn ends(&self) -> Option<[Vec3; 2]> {
        Some([self.0.first()?.course.at(0.0), self.0.last()?.course.at(1.0)])
    }

    pub fn reversed(mut self) -> Path {
        self.0.reverse();
        self.0.iter_mut().for_each(|piece| piece.course = piece.course.between(1.0, 0.0));
        self
    }

    /// The part between two parameters, in the curve's own direction.
    pub fn between(&self, one: f64, other: f64) -> Path {
        /// A share of a piece that only the rounding of a parameter leaves.
        const CRUMB: f64 = 1e-6;
        let (mut kept, mut behind) = (Path::default(), 0.0);
        for piece in &self.0 {
            let [from, to] = [one.min(other), one.max(other)]
                .map(|parameter| ((parameter - behind) / piece.span).clamp(0.0, 1.0));
            if to - from > CRUMB {
                let (course, span) = (piece.course.between(from, to), piece.span * (to - from));
                kept.0.push(Piece { course, span });
            }
            behind += piece.span;
        }
        kept
    }

    /// The corners of the polygon inscribed in it, the first not repeated at the end.
    pub fn outline(&self) -> Vec<Vec2> {
        let mut corners = Vec::with_capacity(self.0.len() + 1);
        for Piece { course, .. } in &self.0 {
            let steps = match course {
                Course::Straight(..) => 1,
                Course::Round(arc) => arc.steps(sides(arc.x.length().max(arc.y.length())) as f64),
            };
            corners
                .extend((0..=steps).map(|step| course.at(step as f64 / steps as f64).truncate()));
        }
        // Exporters round the angles at which arcs are trimmed, so their ends miss their
        // neighbours'.
        const JOINT: f64 = 1e-5;
        corners.dedup_by(|a, b| a.distance(*b) < JOINT);
        if corners.len() > 1 && corners[0].distance(corners[corners.len() - 1]) < JOINT {
            corners.pop();
        }
        corners
    }

    /// A polyline along its tangents, so that a pipe's ends face exactly as drawn.
    pub fn centreline(&self) -> SmallVec<[Vec3; 2]> {
        /// Pieces that miss each other by less are joined without a step between them.
        const JOINT: f64 = 1e-4;
        let mut points = SmallVec::<[Vec3; 2]>::new();
        for Piece { course, .. } in &self.0 {
            if points.last().is_none_or(|last| last.distance(course.at(0.0)) > JOINT) {
                points.push(course.at(0.0));
            }
            if let Course::Round(arc) = course {
                let steps = arc.steps(CENTRELINE_SIDES);
                let reach = (arc.sweep / steps as f64 / 2.0).cos().recip();
                let share = |step: usize| (step as f64 + 0.5) / steps as f64;
                points.extend((0..steps).map(|step| arc.centre + arc.offset(share(step)) * reach));
            }
            points.push(course.at(1.0));
        }
        points.dedup_by(|a, b| a.distance(*b) < SAME_POINT);
        points
    }

    /// With an arc of `radius` in each corner between two straights, or the largest that fits.
    pub fn filleted(&self, radius: f64) -> Path {
        let mut path = Path::default();
        for (at, piece) in self.0.iter().enumerate() {
            let mut piece = *piece;
            if let (Some(before), Course::Straight(corner, next)) =
                (path.0.last_mut(), piece.course)
                && let Course::Straight(last, _) = before.course
            {
                // Half of a straight is left for the next corner.
                let room = if at + 1 == self.0.len() { next } else { corner.midpoint(next) };
                if let Some(arc) = fillet([last, corner, room], radius).map(Course::Round) {
                    before.course = Course::Straight(last, arc.at(0.0));
                    piece.course = Course::Straight(arc.at(1.0), next);
                    path.0.push(Piece { course: arc, span: 0.0 });
                }
            }
            path.0.push(piece);
        }
        path
    }
}

/// The arc that rounds a corner, no larger than its legs allow.
pub fn fillet([from, corner, to]: [Vec3; 3], radius: f64) -> Option<Arc> {
    let (back, onward) = ((from - corner).try_normalize()?, (to - corner).try_normalize()?);
    let half = back.angle_between(onward) / 2.0;
    let leg = (radius / half.tan()).min(corner.distance(from)).min(corner.distance(to));
    let bulge = leg * (1.0 - half.sin()) / half.cos();
    let via = corner + (back + onward).try_normalize()? * bulge;
    Arc::through(corner + back * leg, via, corner + onward * leg)
}
