//! One item and all that it refers to, as a small file of its own that lies near its origin.
//!
//! The meshing library works in 32 bits, which at survey coordinates are decimetres apart.

use super::index::Step;
use super::record::Attr;
use crate::base::limits::CORNERS;
use crate::model::Vec3;
use rustc_hash::FxHashMap;
use std::io::Write;

/// Records whose second attribute places all of their others.
const POSITIONED: [&str; 8] = [
    "IFCEXTRUDEDAREASOLID",
    "IFCEXTRUDEDAREASOLIDTAPERED",
    "IFCREVOLVEDAREASOLID",
    "IFCREVOLVEDAREASOLIDTAPERED",
    "IFCSURFACECURVESWEPTAREASOLID",
    "IFCFIXEDREFERENCESWEPTAREASOLID",
    "IFCSURFACEOFLINEAREXTRUSION",
    "IFCSURFACEOFREVOLUTION",
];

pub struct Extract {
    /// The item is record 1.
    pub text: Vec<u8>,
    /// What was taken from its points, in the file's unit.
    pub origin: Vec3,
    pub records: usize,
}

struct Copier {
    text: Vec<u8>,
    origin: Option<Vec3>,
    /// Each record to copy, and whether its points are in the item's own coordinates.
    queue: Vec<(u32, bool)>,
    numbers: FxHashMap<(u32, bool), usize>,
}

impl Copier {
    /// Copies an attribute, with each reference renumbered and queued.
    fn attribute(&mut self, attr: Attr, moves: bool) -> Option<()> {
        if attr.raw_string().is_some() {
            self.text.extend(b"''");
            return Some(());
        }
        let mut parts = attr.0.split(|&byte| byte == b'#');
        self.text.extend(parts.next()?);
        for part in parts {
            let (digits, rest) =
                part.split_at(part.iter().take_while(|byte| byte.is_ascii_digit()).count());
            let key = (std::str::from_utf8(digits).ok()?.parse().ok()?, moves);
            let number = *self.numbers.entry(key).or_insert_with(|| {
                self.queue.push(key);
                self.queue.len()
            });
            write!(self.text, "#{number}").ok()?;
            self.text.extend(rest);
        }
        Some(())
    }

    fn point(&mut self, coordinates: Attr) -> Option<()> {
        let point = coordinates.vector()?;
        let Vec3 { x, y, z } = point - *self.origin.get_or_insert(point);
        write!(self.text, "({x:.9},{y:.9},{z:.9})").ok()
    }

    fn record(&mut self, step: &Step, at: usize) -> Option<()> {
        let (id, moves) = self.queue[at];
        let record = step.record(id)?;
        write!(self.text, "#{}=", at + 1).ok()?;
        self.text.extend(record.keyword.to_ascii_uppercase());
        self.text.push(b'(');
        let is_positioned =
            POSITIONED.iter().any(|kind| record.is(kind)) && !record.get(1).is_unset();
        for index in 0..record.len() {
            let attr = record.get(index);
            self.text.extend((index > 0).then_some(b','));
            if moves && record.is("IFCCARTESIANPOINT") && attr.items().count() == 3 {
                self.point(attr)?;
            } else if moves && index == 0 && record.is("IFCCARTESIANPOINTLIST3D") {
                for (number, point) in attr.items().enumerate() {
                    self.text.push(if number == 0 { b'(' } else { b',' });
                    self.point(point)?;
                }
                self.text.push(b')');
            } else {
                self.attribute(attr, moves && (index == 1 || !is_positioned))?;
            }
        }
        self.text.extend(b");\n");
        Some(())
    }
}

impl Extract {
    /// `None` if a reference dangles: the library would mesh the rest without a word.
    pub fn of(step: &Step, id: u32, moves: bool) -> Option<Extract> {
        let mut copier = Copier {
            text: b"ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n".to_vec(),
            origin: None,
            queue: vec![(id, moves)],
            numbers: [((id, moves), 1)].into_iter().collect(),
        };
        let mut at = 0;
        while at < copier.queue.len() {
            copier.record(step, at).filter(|()| at < CORNERS)?;
            at += 1;
        }
        copier.text.extend(b"ENDSEC;\nEND-ISO-10303-21;\n");
        Some(Extract { text: copier.text, origin: copier.origin.unwrap_or_default(), records: at })
    }
}
