//! Rooms that no IfcSpace names. Each becomes an element, so that rules and tables can refer to it.

use super::level::Level;
use super::room::Room;
use super::spaces::{HEADROOM, PARTING};
use super::{Building, Entry};
use crate::base::Known;
use crate::geometry::{Bounds, Solid};
use crate::model::{Class, Element, ElementId, Kind, Vec3};
use std::sync::{Arc, OnceLock};

/// How far over or under its room's space a void may lie.
const VOID_DEPTH: f64 = 6.0;

/// A structural slab is no thinner.
const THINNEST_SLAB: f64 = 0.07;
/// A point this far from a ceiling or a floor is clear of it.
const CLEAR: f64 = 0.05;
/// The class of their elements, which no file can have.
const CLASS: &str = "found room";

struct Found {
    room: Room,
    /// The room that it is a void of: one that has a space, or else one found before it.
    layer_of: Option<Host>,
}

#[derive(Clone, Copy)]
enum Host {
    Space(ElementId),
    Found(usize),
}

impl Building {
    /// A point in the room that a void serves: under its suspended ceiling, or over its raised
    /// floor. Either is told by its kind, or by being too thin for a slab beside a layer so low.
    fn served_by(&self, void: &Room, point: Vec3) -> Option<Vec3> {
        let parting = |levels: &[Level]| {
            let level = levels.iter().find(|level| level.area.contains(point.truncate()))?;
            let (id, bounds) = (level.element?, self.bounds(level.element?)?);
            let is_light = self.is_raised(id) || bounds.size().z < THINNEST_SLAB;
            Some((
                self.kinds[id] == Kind::Ceiling,
                is_light && void.clear_height < HEADROOM,
                bounds,
            ))
        };
        match (parting(&void.extent.floors), parting(&void.extent.tops)) {
            (Some((true, _, under)), _) => Some(point.with_z(under.min.z - CLEAR)),
            (_, Some((false, true, over))) => Some(point.with_z(over.max.z + CLEAR)),
            (Some((_, true, under)), _) => Some(point.with_z(under.min.z - CLEAR)),
            _ => None,
        }
    }

    /// The layer round a point that is within a space, or is a void of its room.
    fn find_layer(&self, point: Vec3) -> Option<Found> {
        let column =
            Bounds { min: point - Vec3::Z * VOID_DEPTH, max: point + Vec3::Z * VOID_DEPTH };
        let mut spaces = self.index(Kind::Room).within(column);
        spaces
            .retain(|&id| self.room(id).is_some_and(|r| r.extent.plan.contains(point.truncate())));
        spaces.into_iter().find_map(|space| {
            let (room, main) = (self.measure_layer(space, point)?, self.room(space)?);
            let is_drawn_in = self.bounds(space)?.distance(point) == 0.0;
            let is_void = self.served_by(&room, point).is_some_and(|at| main.holds(at, 0.0))
                || is_drawn_in && (room.floor < main.floor || room.clear_height < HEADROOM);
            let layer_of = is_void.then(|| Host::Space(self.standing_for(space)));
            (is_void || is_drawn_in).then_some(Found { room, layer_of })
        })
    }

    fn find(&self, point: Vec3, found: &mut Vec<Found>) {
        let holder = |found: &[Found], at: Vec3| found.iter().position(|f| f.room.holds(at, 0.0));
        if holder(found, point).is_some() {
            return;
        }
        if let Some(layer) = self.find_layer(point) {
            return found.push(layer);
        }
        let Some(room) = self.measure_around(point) else { return };
        let layer_of = self.served_by(&room, point).and_then(|at| {
            self.room_at(at).map(Host::Space).or_else(|| {
                if holder(found, at).is_none() {
                    found.push(Found { room: self.measure_around(at)?, layer_of: None });
                }
                holder(found, at).map(Host::Found)
            })
        });
        found.push(Found { room, layer_of });
    }

    /// The one space without a body whose placement is in a room.
    fn bodiless_space(&self, room: &Room) -> Option<ElementId> {
        self.all_placed(Kind::Room).err()?;
        let mut within = self.of_kind(Kind::Room).iter().copied().filter(|&id| {
            let at = self.model.elements[id].placement.map(|frame| frame.translation);
            self.bounds(id).is_none()
                && self.room(id).is_none()
                && at.is_some_and(|at| room.holds(at + Vec3::Z * PARTING, PARTING))
        });
        within.next().filter(|_| within.next().is_none())
    }

    /// It borrows the record of its floor, or of its room, so that a finding can point at a line.
    fn element_for(&self, room: &Room, layer_of: Option<ElementId>) -> Option<Element> {
        let floor = room.extent.floors.iter().find_map(|floor| floor.element);
        let anchor = &self.model.elements[layer_of.or(floor)?];
        let wall = self.within(Kind::Wall, room.bounds.grown(0.05)).into_iter().find(|&wall| {
            self.bounds(wall).is_some_and(|own| (own.min.z - room.floor).abs() < PARTING)
        });
        let storey = layer_of.or(wall).and_then(|id| self.model.elements[id].storey.clone());
        let name = match layer_of.and_then(|main| self.room(main)) {
            Some(main) if main.floor < room.floor => format!("{}/ceiling-void", anchor.label()),
            Some(_) => format!("{}/floor-void", anchor.label()),
            None => {
                let at = room.middle().with_z(room.floor).round() + 0.0;
                format!("room@{},{},{}", at.x, at.y, at.z)
            }
        };
        Some(Element {
            place: anchor.place.clone(),
            guid: anchor.guid.clone(),
            class: Arc::new(Class { lineage: vec![CLASS.into(), "IfcSpace".into()] }),
            name: name.into(),
            long_name: None,
            object_type: None,
            predefined: None,
            operation: None,
            product: None,
            storey: storey.or_else(|| anchor.storey.clone()),
            placement: None,
            has_body: false,
            properties: Default::default(),
            material: None,
            parent: None,
            filled: false,
            pieces: Box::default(),
        })
    }

    /// A model that is read again, with other inputs, has the element already.
    fn enrol(&mut self, element: Element) -> Option<ElementId> {
        let mut earlier =
            self.of_kind(Kind::Room).iter().copied().filter(|&id| self.is_unspaced(id));
        let is_same = |&id: &ElementId| {
            self.model.elements[id].name == element.name && self.room(id).is_none()
        };
        earlier.find(is_same).or_else(|| self.inventory.add(element, Kind::Room))
    }

    /// Finds the rooms round some points that are in none, and adds them to the elements.
    pub fn add_rooms_around(&mut self, points: &[Vec3]) {
        let mut found = Vec::new();
        points.iter().for_each(|&point| self.find(point, &mut found));
        let mut ids: Vec<Option<ElementId>> = Vec::new();
        for Found { room, layer_of } in found {
            let layer_of = layer_of.and_then(|host| match host {
                Host::Space(id) => Some(id),
                Host::Found(number) => ids[number],
            });
            let id = match self.bodiless_space(&room).filter(|_| layer_of.is_none()) {
                Some(space) => Some(space),
                None => self.element_for(&room, layer_of).and_then(|element| self.enrol(element)),
            };
            ids.push(id);
            if let (Some(id), Some(solid)) = (id, Solid::new(room.mesh())) {
                self.inventory.embody(id, solid);
                let (space, room) = (OnceLock::from(None), OnceLock::from(Some(room)));
                self.rooms.insert(id, Entry { space, room, layer_of, ..Entry::default() });
            }
        }
    }

    /// Whether being in no room means being out of doors: the model has spaces, and each has a body.
    pub fn knows_every_room(&self) -> Known<()> {
        // Those that were read come first.
        match self.of_kind(Kind::Room).first() {
            Some(&first) if !self.is_unspaced(first) => self.all_placed(Kind::Room),
            _ => Err(Kind::Room.lacking()),
        }
    }

    /// Whether a room was found from its walls and slabs, and is no element of any file.
    pub fn is_unspaced(&self, id: ElementId) -> bool {
        self.kinds[id] == Kind::Room && self.model.elements[id].is(CLASS)
    }
}
