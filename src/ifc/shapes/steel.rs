//! Rolled sections: I, T, U, L, C and Z, each about the middle of its bounding box.

use super::path::{Course, Path, Piece, fillet};
use crate::ifc::index::Scaled;
use crate::ifc::record::Record;
use crate::model::Vec2;
use ifc_lite_core::SchemaVersion;

/// x, y and the radius by which the corner is rounded.
type Corner = (f64, f64, f64);

struct Section<'a, 'b> {
    file: Scaled<'a>,
    record: &'a Record<'b>,
}

impl Section<'_, '_> {
    /// The lengths that every section of its kind states, in the order of its attributes.
    fn sizes<const N: usize>(&self) -> Option<[f64; N]> {
        let sizes = (3..3 + N).map(|at| self.file.size(self.record.get(at)));
        sizes.collect::<Option<Vec<f64>>>()?.try_into().ok()
    }

    fn radius(&self, at: usize) -> f64 {
        self.file.size(self.record.get(at)).unwrap_or(0.0)
    }

    /// As rise over run.
    fn slope(&self, at: usize) -> f64 {
        (self.record.get(at).number().unwrap_or(0.0) * self.file.angle).tan()
    }

    fn i(&self) -> Option<Vec<Corner>> {
        let [width, depth, web, flange] = self.sizes()?;
        let rise = self.slope(9) * (width - web) / 4.0;
        let lower = [
            (width / 2.0, -depth / 2.0, 0.0),
            (width / 2.0, flange - rise - depth / 2.0, self.radius(8)),
            (web / 2.0, flange + rise - depth / 2.0, self.radius(7)),
        ];
        Some(and_left(&and_top(&lower)))
    }

    fn asymmetric_i(&self) -> Option<Vec<Corner>> {
        let [width, depth, web, flange] = self.sizes()?;
        let top_width = self.file.size(self.record.get(8))?;
        let top_flange = self.file.size(self.record.get(9)).unwrap_or(flange);
        // IFC2X3 has the centre of gravity where later schemas have the edges' radii.
        let is_old = self.file.step.version == SchemaVersion::Ifc2x3;
        let (rise, top_rise) =
            (self.slope(12) * (width - web) / 4.0, self.slope(14) * (top_width - web) / 4.0);
        Some(and_left(&[
            (width / 2.0, -depth / 2.0, 0.0),
            (width / 2.0, flange - rise - depth / 2.0, if is_old { 0.0 } else { self.radius(11) }),
            (web / 2.0, flange + rise - depth / 2.0, self.radius(7)),
            (web / 2.0, depth / 2.0 - top_flange - top_rise, self.radius(10)),
            (top_width / 2.0, depth / 2.0 - top_flange + top_rise, self.radius(13)),
            (top_width / 2.0, depth / 2.0, 0.0),
        ]))
    }

    fn t(&self) -> Option<Vec<Corner>> {
        let [depth, width, web, flange] = self.sizes()?;
        // The web has its stated thickness at half depth, and the flange half way out.
        let (taper, slope) = (self.slope(10), self.slope(11));
        let root =
            (depth / 2.0 - flange + slope * (web / 2.0 - width / 4.0)) / (1.0 - slope * taper);
        Some(and_left(&[
            (web / 2.0 - taper * depth / 2.0, -depth / 2.0, self.radius(9)),
            (web / 2.0 + taper * root, root, self.radius(7)),
            (width / 2.0, depth / 2.0 - flange + slope * width / 4.0, self.radius(8)),
            (width / 2.0, depth / 2.0, 0.0),
        ]))
    }

    fn u(&self) -> Option<Vec<Corner>> {
        let [depth, width, web, flange] = self.sizes()?;
        let (inner, slope) = (flange - depth / 2.0, self.slope(9));
        Some(and_top(&[
            (-width / 2.0, -depth / 2.0, 0.0),
            (width / 2.0, -depth / 2.0, 0.0),
            (width / 2.0, inner - slope * width / 2.0, self.radius(8)),
            (web - width / 2.0, inner + slope * (width / 2.0 - web), self.radius(7)),
        ]))
    }

    fn l(&self) -> Option<Vec<Corner>> {
        let [depth] = self.sizes()?;
        let width = self.file.size(self.record.get(4)).unwrap_or(depth);
        let (leg, slope) = (self.file.size(self.record.get(5))?, self.slope(8));
        let (x, y) = (width / 2.0, depth / 2.0);
        // The legs have their stated thickness half way along.
        let heel =
            |own: f64, other: f64| (leg - own - slope * (leg - other)) / (1.0 - slope * slope);
        Some(vec![
            (-x, -y, 0.0),
            (x, -y, 0.0),
            (x, leg - y - slope * x, self.radius(7)),
            (heel(x, y), heel(y, x), self.radius(6)),
            (leg - x - slope * y, y, self.radius(7)),
            (-x, y, 0.0),
        ])
    }

    fn c(&self) -> Option<Vec<Corner>> {
        let [depth, width, wall, girth] = self.sizes()?;
        let (x, y, inner) = (width / 2.0, depth / 2.0, self.radius(7));
        let outer = if inner > 0.0 { inner + wall } else { 0.0 };
        Some(and_top(&[
            (-x, -y, outer),
            (x, -y, outer),
            (x, girth - y, 0.0),
            (x - wall, girth - y, 0.0),
            (x - wall, wall - y, inner),
            (wall - x, wall - y, inner),
        ]))
    }

    fn z(&self) -> Option<Vec<Corner>> {
        let [depth, width, web, flange] = self.sizes()?;
        let lower = [
            (-web / 2.0, -depth / 2.0, 0.0),
            (width, -depth / 2.0, 0.0),
            (width, flange - depth / 2.0, self.radius(8)),
            (web / 2.0, flange - depth / 2.0, self.radius(7)),
        ];
        Some(lower.into_iter().chain(lower.map(|(x, y, radius)| (-x, -y, radius))).collect())
    }
}

fn and_top(lower: &[Corner]) -> Vec<Corner> {
    lower.iter().copied().chain(lower.iter().rev().map(|&(x, y, radius)| (x, -y, radius))).collect()
}

fn and_left(right: &[Corner]) -> Vec<Corner> {
    right.iter().copied().chain(right.iter().rev().map(|&(x, y, radius)| (-x, y, radius))).collect()
}

fn rounded(corners: &[Corner]) -> Vec<Vec2> {
    let mut path = Path::default();
    for (at, &(.., radius)) in corners.iter().enumerate() {
        let around = [corners.len() - 1, 0, 1].map(|step| {
            let (x, y, _) = corners[(at + step) % corners.len()];
            Vec2::new(x, y).extend(0.0)
        });
        let sharp = Course::Straight(around[1], around[1]);
        let course = fillet(around, radius).map_or(sharp, Course::Round);
        path.0.push(Piece { course, span: 1.0 });
    }
    path.outline()
}

pub fn outline(file: Scaled, record: &Record) -> Option<Vec<Vec2>> {
    let section = Section { file, record };
    let corners = match &record.keyword.to_ascii_uppercase()[..] {
        b"IFCISHAPEPROFILEDEF" => section.i(),
        b"IFCASYMMETRICISHAPEPROFILEDEF" => section.asymmetric_i(),
        b"IFCTSHAPEPROFILEDEF" => section.t(),
        b"IFCUSHAPEPROFILEDEF" => section.u(),
        b"IFCLSHAPEPROFILEDEF" => section.l(),
        b"IFCCSHAPEPROFILEDEF" => section.c(),
        b"IFCZSHAPEPROFILEDEF" => section.z(),
        _ => None,
    };
    Some(rounded(&corners?))
}
