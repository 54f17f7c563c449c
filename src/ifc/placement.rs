//! Placements and mapping transforms, as frames in metres.

use super::index::Scaled;
use super::record::Attr;
use crate::base::limits::{COORDINATE, PLACEMENT_DEPTH};
use crate::model::{Frame, Vec3};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

impl Scaled<'_> {
    pub fn point(self, attr: Attr) -> Option<Vec3> {
        Some(self.step.vector(attr)? * self.length)
            .filter(|point| point.abs().max_element() < COORDINATE)
    }

    /// A length above zero.
    pub fn size(self, attr: Attr) -> Option<f64> {
        Some(attr.number()? * self.length).filter(|size| *size > 0.0 && *size < COORDINATE)
    }

    fn direction(self, attr: Attr, default: Vec3) -> Option<Vec3> {
        if attr.is_unset() {
            Some(default)
        } else {
            Some(self.step.vector(attr)?.normalize_or(default))
        }
    }

    fn frame(self, origin: Attr, z: Attr, x: Attr) -> Option<Frame> {
        let z = self.direction(z, Vec3::Z)?;
        let hints = [self.direction(x, Vec3::X)?, Vec3::X, Vec3::Y];
        let x = hints
            .iter()
            .map(|hint| hint.reject_from_normalized(z))
            .find(|x| x.length() > 1e-6)?
            .normalize();
        Some(Frame::from_cols(x, z.cross(x), z, self.point(origin)?))
    }

    /// An IfcAxis2Placement2D or 3D; the identity where unset.
    pub fn axes(self, attr: Attr) -> Option<Frame> {
        if attr.is_unset() {
            return Some(Frame::IDENTITY);
        }
        let (keyword, mut items) = self.step.head(attr.id()?)?;
        let [origin, second, third] = [(); 3].map(|()| items.next().unwrap_or_default());
        match keyword.eq_ignore_ascii_case(b"IFCAXIS2PLACEMENT2D") {
            _ if second.is_unset() && third.is_unset() => {
                Some(Frame::from_translation(self.point(origin)?))
            }
            true => self.frame(origin, Attr::default(), second),
            false => self.frame(origin, second, third),
        }
    }

    /// An IfcCartesianTransformationOperator, which may mirror and stretch.
    pub fn operator(self, attr: Attr) -> Option<Frame> {
        let record = self.step.follow(attr)?;
        let flat = record.keyword.windows(2).any(|pair| pair.eq_ignore_ascii_case(b"2D"));
        let mut frame = self.frame(
            record.get(2),
            if flat { Attr::default() } else { record.get(4) },
            record.get(0),
        )?;
        if self.direction(record.get(1), frame.y_axis)?.dot(frame.y_axis) < 0.0 {
            frame.y_axis = -frame.y_axis;
        }
        let scale = record.get(3).number().unwrap_or(1.0);
        let stretch = |index: usize| record.get(index).number().unwrap_or(scale);
        Some(
            frame
                * Frame::from_scale(if flat {
                    Vec3::new(scale, stretch(4), scale)
                } else {
                    Vec3::new(scale, stretch(5), stretch(6))
                }),
        )
    }
}

/// Resolves chains of placements, remembering those that others are relative to.
pub struct Placer<'a> {
    file: Scaled<'a>,
    parents: FxHashMap<u32, (Frame, usize)>,
}

impl<'a> Placer<'a> {
    pub fn new(file: Scaled<'a>) -> Self {
        Placer { file, parents: FxHashMap::default() }
    }

    /// Where a product stands. `None` if its placement is unset, dangles, loops or is no number.
    pub fn world(&mut self, product: u32, placement: Attr) -> Option<Frame> {
        let mut chain: SmallVec<[(u32, Frame); 4]> = SmallVec::new();
        let (mut frame, mut depth) = (Frame::IDENTITY, 0);
        let mut next = Some(placement.id()?);
        while let Some(id) = next {
            if let Some(known) = self.parents.get(&id) {
                (frame, depth) = *known;
                break;
            }
            let (keyword, mut items) =
                self.file.step.head(id).filter(|_| chain.len() <= PLACEMENT_DEPTH)?;
            if !keyword.eq_ignore_ascii_case(b"IFCLOCALPLACEMENT") {
                return super::mesher::unusual_placement(self.file, product);
            }
            next = items.next().and_then(Attr::id);
            chain.push((id, self.file.axes(items.next().unwrap_or_default())?));
        }
        for (level, (id, local)) in chain.iter().enumerate().rev() {
            (frame, depth) = (frame * *local, depth + 1);
            if level > 0 {
                self.parents.insert(*id, (frame, depth));
            }
        }
        (depth <= PLACEMENT_DEPTH && frame.translation.abs().max_element() < COORDINATE)
            .then_some(frame)
    }
}
