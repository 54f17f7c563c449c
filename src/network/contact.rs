//! Where two elements of a network meet, and the ends at which they still could.

use super::pipe::Pipe;
use crate::geometry::{Mouth, MouthFinder, line};
use crate::identify::Inventory;
use crate::model::{ElementId, Kind, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A point within this of a pipe's end, or within its radius, is at that end and no tap.
const NEAR_END: f64 = 0.03;
/// A point belongs to a mouth if it lies within this share of its radius from its axis,
pub(super) const WITHIN_MOUTH: f64 = 0.6;
/// or within this, for the smallest tubes,
const WITHIN_SMALL_MOUTH: f64 = 3e-3;
/// and faces the same way to within this cosine (45°).
const SAME_WAY: f64 = 0.7;
/// Ports this near are one.
pub(super) const SAME_PORT: f64 = 1e-3;

/// One element's side of a contact, or an end of it that is free.
#[derive(Clone, Copy, Debug)]
pub struct End {
    pub element: ElementId,
    pub point: Vec3,
    /// Out of the element. Unknown at a port, whose own axis means nothing in practice, and on a
    /// pipe's side.
    pub outward: Option<Vec3>,
    pub radius: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub ends: [End; 2],
    /// The file links their ports; otherwise their shapes meet.
    pub linked: bool,
    /// Between linked ports.
    pub gap: f64,
    /// They are linked, but nothing says where.
    pub guessed: bool,
}

/// The contacts found so far.
pub struct Contacts<'a> {
    pub inventory: &'a Inventory,
    pub pipes: &'a [Option<Box<Pipe>>],
    /// The placed ports of each element.
    pub ports: &'a [SmallVec<[Vec3; 2]>],
    pub all: Vec<Contact>,
    /// For each element: the contact, and its side of it.
    pub of: Vec<SmallVec<[(u32, u8); 3]>>,
    /// Of the elements whose bodies had to be read.
    pub mouths: FxHashMap<ElementId, Vec<Mouth>>,
}

impl End {
    pub fn at(element: ElementId, point: Vec3) -> End {
        End { element, point, outward: None, radius: None }
    }

    pub fn of_mouth(element: ElementId, mouth: &Mouth) -> End {
        End {
            element,
            point: mouth.point,
            outward: Some(mouth.outward),
            radius: Some(mouth.radius),
        }
    }
}

impl Contacts<'_> {
    pub fn add(&mut self, contact: Contact) {
        for (side, end) in contact.ends.iter().enumerate() {
            self.of[end.element].push((self.all.len() as u32, side as u8));
        }
        self.all.push(contact);
    }

    /// An element's contacts, as its own end and the other's.
    pub fn sides(&self, element: ElementId) -> impl Iterator<Item = (End, End)> + '_ {
        self.of[element].iter().map(|&(contact, side)| {
            let ends = self.all[contact as usize].ends;
            (ends[usize::from(side)], ends[usize::from(1 - side)])
        })
    }

    pub fn tube(&self, element: ElementId) -> Option<&crate::model::Tube> {
        self.pipes[element].as_ref()?.tube.as_ref()
    }

    pub fn pipe_ends(&self, element: ElementId) -> Option<[End; 2]> {
        let tube = self.tube(element)?;
        let last = tube.path.len() - 1;
        Some([(0, 1), (last, last - 1)].map(|(end, next)| End {
            element,
            point: tube.path[end],
            outward: (tube.path[end] - tube.path[next]).try_normalize(),
            radius: Some(tube.radius),
        }))
    }

    /// The place on a pipe that is nearest to `point`: an end, unless that is well along its side.
    pub fn on_pipe(&self, element: ElementId, point: Vec3) -> Option<End> {
        let (tube, [start, end]) = (self.tube(element)?, self.pipe_ends(element)?);
        let (station, length) = (line::project(&tube.path, point), line::length(&tube.path));
        Some(match station.along.min(length - station.along) > tube.radius.max(NEAR_END) {
            true => End { radius: Some(tube.radius), ..End::at(element, station.point) },
            false if station.along <= length / 2.0 => start,
            false => end,
        })
    }

    pub fn read_mouths(&mut self, elements: Vec<ElementId>) {
        let new = elements.into_par_iter().filter(|element| !self.mouths.contains_key(element));
        let read: Vec<_> = new
            .map_init(MouthFinder::default, |finder, element| {
                (element, finder.mouths(&self.inventory.body(element)))
            })
            .collect();
        self.mouths.extend(read);
    }

    /// The mouth through which a contact is made. A socket's lies some way outside the contact.
    pub fn mouth_of(&self, (own, other): (End, End)) -> Option<&Mouth> {
        let outward = own.outward.or(other.outward.map(|outward| -outward));
        let fits = |mouth: &&Mouth| {
            line::off_axis(mouth.point, mouth.outward, own.point)
                <= (WITHIN_MOUTH * mouth.radius).max(WITHIN_SMALL_MOUTH)
                && outward.is_none_or(|outward| outward.dot(mouth.outward) > SAME_WAY)
        };
        self.mouths
            .get(&own.element)?
            .iter()
            .filter(fits)
            .min_by(|a, b| a.point.distance(own.point).total_cmp(&b.point.distance(own.point)))
    }

    pub fn is_free(&self, end: &End) -> bool {
        let mut sides = self.sides(end.element);
        let mut points = self.of[end.element]
            .iter()
            .map(|&(contact, side)| self.all[contact as usize].ends[usize::from(side)].point);
        match (self.inventory.kinds[end.element], end.outward) {
            (Kind::Nozzle | Kind::PilotHead | Kind::Cap, _) => sides.next().is_none(),
            (Kind::Pipe, _) => !points.any(|own| own == end.point),
            (_, None) => !points.any(|own| own.distance(end.point) < SAME_PORT),
            _ => !sides.any(|side| {
                self.mouth_of(side).is_some_and(|mouth| {
                    mouth.point == end.point && Some(mouth.outward) == end.outward
                })
            }),
        }
    }

    /// A pipe's two ends, the mouths of an element whose body was read, or else its ports; those
    /// that are free.
    pub fn free_ends(&self, element: ElementId) -> SmallVec<[End; 2]> {
        let mut ends: SmallVec<[End; 2]> = match self.mouths.get(&element) {
            _ if self.pipes[element].is_some() => {
                self.pipe_ends(element).into_iter().flatten().collect()
            }
            Some(mouths) if !mouths.is_empty() => {
                mouths.iter().map(|mouth| End::of_mouth(element, mouth)).collect()
            }
            _ => self.ports[element].iter().map(|&port| End::at(element, port)).collect(),
        };
        ends.retain(|end| self.is_free(end));
        ends
    }
}
