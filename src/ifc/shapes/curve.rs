//! IFC's curves, with the parameters that IFC gives them.

use super::path::{Arc, Course, Path, Piece};
use crate::base::limits::{COORDINATE, CURVE_PIECES, MAPPING_DEPTH};
use crate::ifc::index::Scaled;
use crate::ifc::mesher;
use crate::ifc::record::{Attr, Record};
use crate::model::Vec3;
use std::f64::consts::TAU;

/// Where a curve is cut.
#[derive(Clone, Copy)]
enum Trim {
    Parameter(f64),
    Point(Vec3),
}

struct Curves<'a> {
    file: Scaled<'a>,
    /// Counted against [`CURVE_PIECES`], since curves may share their segments many times over.
    pieces: usize,
}

/// A whole curve.
pub fn read(file: Scaled, curve: Attr) -> Option<Path> {
    Curves { file, pieces: 0 }.whole(&file.step.follow(curve)?, 0)
}

/// The part of a curve along which a solid is swept, from its StartParam to its EndParam.
pub fn directrix(file: Scaled, curve: Attr, start: Attr, end: Attr) -> Option<Path> {
    let (record, mut curves) = (file.step.follow(curve)?, Curves { file, pieces: 0 });
    let parameter = |attr: Attr| if attr.is_unset() { Some(None) } else { attr.number().map(Some) };
    let (start, end) = (parameter(start)?, parameter(end)?);
    if let (Some(start), Some(end)) = (start, end)
        && is_unbounded(&record)
    {
        return curves.cut(&record, [start, end].map(Trim::Parameter), true, 0);
    }
    let whole = curves.whole(&record, 0)?;
    // Allplan writes 0 and 1 for the whole of any polyline, and a spline's parameters are its
    // knots.
    let is_nominal = (start, end) == (Some(0.0), Some(1.0))
        && (is_spline(&record) || whole.0.len() > 1 && file.step.text.mentions(b"allplan"));
    match (start, end) {
        (None, None) => Some(whole),
        _ if is_nominal => Some(whole),
        _ if is_spline(&record) => None,
        _ => Some(whole.between(start.unwrap_or(0.0), end.unwrap_or(f64::INFINITY))),
    }
}

fn is_unbounded(curve: &Record) -> bool {
    curve.is("IFCLINE") || curve.is("IFCCIRCLE") || curve.is("IFCELLIPSE")
}

fn is_spline(curve: &Record) -> bool {
    curve.is("IFCBSPLINECURVEWITHKNOTS") || curve.is("IFCRATIONALBSPLINECURVEWITHKNOTS")
}

impl Curves<'_> {
    fn whole(&mut self, curve: &Record, depth: usize) -> Option<Path> {
        if depth > MAPPING_DEPTH {
            return None;
        }
        let file = self.file;
        let path = if curve.is("IFCPOLYLINE") {
            let points = curve.get(0).items().map(|point| file.point(point));
            Path::through(&points.collect::<Option<Vec<_>>>()?)
        } else if curve.is("IFCINDEXEDPOLYCURVE") {
            self.indexed(curve)?
        } else if curve.is("IFCCOMPOSITECURVE") {
            self.composite(curve, depth)?
        } else if curve.is("IFCTRIMMEDCURVE") {
            let by_point = curve.get(4).word() == Some("CARTESIAN");
            let trims = [self.trim(curve.get(1), by_point)?, self.trim(curve.get(2), by_point)?];
            let forward = curve.get(3).word() != Some("F");
            self.cut(&file.step.follow(curve.get(0))?, trims, forward, depth)?
        } else if is_spline(curve) {
            Path::through(&mesher::spline(file, curve.id)?)
        } else {
            Path::of(Course::Round(self.conic(curve)?), TAU / file.angle)
        };
        self.pieces += path.0.len();
        (!path.0.is_empty() && self.pieces <= CURVE_PIECES).then_some(path)
    }

    fn conic(&self, curve: &Record) -> Option<Arc> {
        let second = [("IFCCIRCLE", 1), ("IFCELLIPSE", 2)].iter().find(|kind| curve.is(kind.0))?.1;
        let frame = self.file.axes(curve.get(0))?;
        Some(Arc {
            centre: frame.translation,
            x: frame.x_axis * self.file.size(curve.get(1))?,
            y: frame.y_axis * self.file.size(curve.get(second))?,
            start: 0.0,
            sweep: TAU,
        })
    }

    fn indexed(&mut self, curve: &Record) -> Option<Path> {
        let file = self.file;
        let point = |point: Attr| {
            Some(point.vector()? * file.length).filter(|at| at.abs().max_element() < COORDINATE)
        };
        let listed: Vec<Vec3> =
            file.step.follow(curve.get(0))?.get(0).items().map(point).collect::<Option<_>>()?;
        self.pieces += listed.len();
        if curve.get(1).is_unset() {
            return Some(Path::through(&listed));
        }
        let mut path = Path::default();
        for segment in curve.get(1).items() {
            let (kind, indexes) = segment.typed()?;
            let point =
                |index: Attr| listed.get((index.number()? as usize).checked_sub(1)?).copied();
            let points: Vec<Vec3> = indexes.items().map(point).collect::<Option<_>>()?;
            let arc = match points[..] {
                _ if !kind.eq_ignore_ascii_case(b"IFCARCINDEX") => None,
                [from, via, to] => Arc::through(from, via, to),
                _ => return None,
            };
            match arc {
                Some(arc) => {
                    path.0.push(Piece { course: Course::Round(arc), span: arc.sweep / file.angle })
                }
                None => path.0.extend(Path::through(&points).0),
            }
        }
        Some(path)
    }

    fn composite(&mut self, curve: &Record, depth: usize) -> Option<Path> {
        let (step, mut path) = (self.file.step, Path::default());
        for (number, segment) in curve.get(0).items().enumerate() {
            let segment = step.follow(segment).filter(|segment| !segment.is("IFCCURVESEGMENT"))?;
            let mut part = self.whole(&step.follow(segment.get(2))?, depth + 1)?;
            if segment.get(1).word() == Some("F") {
                part = part.reversed();
            }
            if let Some(span) = segment.get(3).number().filter(|span| *span > 0.0) {
                let scale = span / part.span();
                part.0.iter_mut().for_each(|piece| piece.span *= scale);
            }
            if number > 0 {
                (path, part) = end_to_end(path, part, number == 1)?;
            }
            path.0.extend(part.0);
        }
        Some(path)
    }

    fn trim(&self, choices: Attr, by_point: bool) -> Option<Trim> {
        let point = choices.items().find(|choice| choice.id().is_some());
        let parameter = choices.items().find_map(Attr::number).map(Trim::Parameter);
        match point {
            Some(point) if by_point || parameter.is_none() => {
                self.file.point(point).map(Trim::Point)
            }
            _ => parameter,
        }
    }

    fn cut(
        &mut self,
        basis: &Record,
        trims: [Trim; 2],
        forward: bool,
        depth: usize,
    ) -> Option<Path> {
        if basis.is("IFCLINE") {
            return self.cut_line(basis, trims);
        }
        if is_unbounded(basis) {
            return Some(self.cut_conic(self.conic(basis)?, trims, forward));
        }
        let [Trim::Parameter(from), Trim::Parameter(to)] = trims else { return None };
        let part = self.whole(basis, depth + 1).filter(|_| !is_spline(basis))?.between(from, to);
        Some(if from > to { part.reversed() } else { part })
    }

    fn cut_line(&self, line: &Record, trims: [Trim; 2]) -> Option<Path> {
        let file = self.file;
        let (origin, vector) = (file.point(line.get(0))?, file.step.follow(line.get(1))?);
        let stride =
            file.step.vector(vector.get(0))?.try_normalize()? * file.size(vector.get(1))?;
        let [from, to] = trims.map(|trim| match trim {
            Trim::Parameter(parameter) => origin + stride * parameter,
            Trim::Point(point) => point,
        });
        Some(Path::of(Course::Straight(from, to), from.distance(to) / stride.length()))
    }

    fn cut_conic(&self, conic: Arc, trims: [Trim; 2], forward: bool) -> Path {
        /// Radians by which a rounded 360° may overshoot.
        const FULL_TURN_SLACK: f64 = 1e-5;
        let [start, end] = trims.map(|trim| match trim {
            Trim::Parameter(parameter) => parameter * self.file.angle,
            Trim::Point(point) => {
                let along = |axis: Vec3| (point - conic.centre).dot(axis) / axis.length_squared();
                along(conic.y).atan2(along(conic.x))
            }
        });
        let sense = if forward { 1.0 } else { -1.0 };
        let turn = ((end - start) * sense).rem_euclid(TAU);
        let turn = if turn < FULL_TURN_SLACK { TAU } else { turn };
        Path::of(Course::Round(Arc { start, sweep: turn * sense, ..conic }), turn / self.file.angle)
    }
}

/// Turns a segment round where its sense is plainly misstated. The first may be turned by the
/// second.
fn end_to_end(before: Path, next: Path, is_second: bool) -> Option<(Path, Path)> {
    /// Ends this near are joined as stated.
    const JOINED: f64 = 1e-3;
    let ([head, tail], [start, end]) = (before.ends()?, next.ends()?);
    let meet = |a: Vec3, b: Vec3| a.distance(b) < JOINED;
    Some(if meet(tail, start) {
        (before, next)
    } else if meet(tail, end) {
        (before, next.reversed())
    } else if is_second && meet(head, start) {
        (before.reversed(), next)
    } else if is_second && meet(head, end) {
        (before.reversed(), next.reversed())
    } else {
        (before, next)
    })
}
