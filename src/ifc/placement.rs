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

    /// The axes of a flat operator, by IFC's function IfcBaseAxis.
    fn flat_base(self, first: Attr, second: Attr, origin: Attr) -> Option<Frame> {
        let y = self.direction(second, Vec3::Y)?;
        let x = self.direction(first, y.cross(Vec3::Z))?;
        let across = Vec3::Z.cross(x);
        let is_mirrored = !second.is_unset() && y.dot(across) < 0.0;
        let y = if is_mirrored { -across } else { across };
        Some(Frame::from_cols(x, y, Vec3::Z, self.point(origin)?))
    }

    /// The same in space, where an unset second axis leans to (0, 1, 0) even if that makes a
    /// mirror.
    fn base(self, first: Attr, second: Attr, origin: Attr, third: Attr) -> Option<Frame> {
        /// Below this the second axis has no side, and the frame is right-handed.
        const SIDELESS: f64 = 1e-6;
        let mut frame = self.frame(origin, third, first)?;
        if self.direction(second, Vec3::Y)?.dot(frame.y_axis) < -SIDELESS {
            frame.y_axis = -frame.y_axis;
        }
        Some(frame)
    }

    /// An IfcCartesianTransformationOperator, which may mirror and stretch.
    pub fn operator(self, attr: Attr) -> Option<Frame> {
        let record = self.step.follow(attr)?;
        let flat = record.keyword.windows(2).any(|pair| pair.eq_ignore_ascii_case(b"2D"));
        let frame = match flat {
            true => self.flat_base(record.get(0), record.get(1), record.get(2))?,
            false => self.base(record.get(0), record.get(1), record.get(2), record.get(4))?,
        };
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
