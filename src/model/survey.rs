//! Where each file stands on the map, and so where it stands among the others.

use super::{Frame, Model, Vec3};
use crate::base::Text;
use std::sync::Arc;

/// Files that are further apart than this are not one site, whatever their conversions say.
const ONE_SITE: f64 = 10_000.0;
/// Disciplines whose boxes come this near already meet.
const MEET: f64 = 1.0;
/// Bodies read to learn where a file lies.
const SAMPLES: usize = 200;

/// What a file says of its own coordinates.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// To eastings, northings and heights in metres. A conversion that moves nothing counts as
    /// none.
    pub conversion: Option<Frame>,
    /// The name of the map.
    pub map: Option<Arc<str>>,
    /// Its context's WorldCoordinateSystem, unless that moves nothing.
    pub world: Option<Frame>,
}

impl Survey {
    /// Exporters mean the world's frame as a move, as the point that the conversion starts from, or
    /// as nothing.
    fn readings(&self) -> [Frame; 3] {
        let world = self.world.unwrap_or_default();
        [world, world.inverse(), Frame::IDENTITY]
            .map(|world| self.conversion.unwrap_or_default() * world)
    }
}

/// Whether a frame moves nothing on a site by a tenth of a millimetre.
pub fn is_still(frame: &Frame) -> bool {
    frame.translation.length() < 1e-4 && frame.matrix3.abs_diff_eq(glam::DMat3::IDENTITY, 1e-8)
}

fn gap(ours: &[Vec3], theirs: &[Vec3], shift: &Frame) -> f64 {
    let extent = |points: &[Vec3], frame: &Frame| {
        let moved = points.iter().map(|point| frame.transform_point3(*point));
        moved.map(|at| [at, at]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    };
    let Some((a, b)) = extent(ours, &Frame::IDENTITY).zip(extent(theirs, shift)) else {
        return 0.0;
    };
    ((a[0] - b[1]).max(b[0] - a[1]).max(Vec3::ZERO).length() - MEET).max(0.0)
}

impl Model {
    /// Corners of some of its bodies.
    fn landmarks(&self) -> Vec<Vec3> {
        let drawn: Vec<_> =
            (0..self.elements.len()).filter(|&id| self.elements[id].has_body).collect();
        let sampled = drawn.iter().step_by(drawn.len().div_ceil(SAMPLES).max(1));
        sampled.filter_map(|&id| self.body(id).extent()).flatten().collect()
    }

    /// What brings `other`, a model of one file, into these coordinates, and what a reader should
    /// know of that.
    pub(super) fn alignment(&self, other: &Model) -> Option<(Frame, Option<Text>)> {
        let file = other.files.first()?;
        let anchor = self
            .files
            .iter()
            .find(|file| file.survey.conversion.is_some())
            .or(self.files.first())?;
        let (ours, theirs) = (&anchor.survey, &file.survey);
        let readings = ours.readings().into_iter().zip(theirs.readings());
        let stated: Vec<Frame> =
            readings.map(|(ours, theirs)| anchor.origin * ours.inverse() * theirs).collect();
        if stated.iter().all(is_still) {
            return None;
        }
        let (here, there) = (self.landmarks(), other.landmarks());
        let gap = |shift: &Frame| gap(&here, &there, shift);
        let best = stated.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let is_one_map =
            ours.map.as_ref().zip(theirs.map.as_ref()).map(|(a, b)| letters(a) == letters(b));
        let (moved, unmoved) = (gap(&best), gap(&anchor.origin).min(gap(&Frame::IDENTITY)));
        let applies = match (ours.conversion.is_some(), theirs.conversion.is_some()) {
            (true, true) if is_one_map != Some(false) => moved < ONE_SITE || moved < unmoved,
            // One map may go by two names.
            (false, false) | (true, true) => moved <= unmoved,
            _ if is_one_map == Some(true) => moved <= unmoved,
            // A file with no conversion is drawn either on the map itself or in the others'
            // coordinates.
            _ => moved < unmoved,
        };
        let (name, other_name) = (&file.name, &anchor.name);
        if applies {
            let note = text!(
                "{name} is aligned with {other_name} by their stated coordinate systems",
                "{name} 已按各自声明的坐标系与 {other_name} 对齐"
            );
            return Some((best, (!is_still(&best)).then_some(note)));
        }
        let note = text!(
            "{name} and {other_name} state different coordinate systems, but lie together as drawn, and are read so",
            "{name} 与 {other_name} 声明的坐标系不同，但按原坐标已彼此对位，故按原坐标读取"
        );
        let shared = if gap(&anchor.origin) < gap(&Frame::IDENTITY) {
            anchor.origin
        } else {
            Frame::IDENTITY
        };
        Some((shared, Some(note)))
    }

    pub(super) fn shift(&mut self, by: Frame) {
        self.files.iter_mut().for_each(|file| file.origin = by * file.origin);
        self.elements.iter_mut().for_each(|element| element.shift(by));
        for point in self.ports.iter_mut().filter_map(|port| port.point.as_mut()) {
            *point = by.transform_point3(*point);
        }
    }
}
