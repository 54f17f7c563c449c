//! The doors, windows, vents and holes in a room's boundary, and what lies beyond them.

use super::super::Facts;
use super::super::value::{Gap, Item, List};
use crate::base::{Known, Unknown};
use crate::building::{Closure, Enclosure, Seat, THROW, unclear};
use crate::design::inputs;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// A device that is higher than this above a door's sill is on another storey.
const STOREY: f64 = 4.5;

/// A door whose body reaches this far into a room is drawn with its leaf open that way.
const LEAF: f64 = 0.4;

/// By the rooms that they enclose.
#[derive(Default)]
struct Enclosures(RefCell<FxHashMap<Vec<ElementId>, Known<Rc<Enclosure>>>>);

impl Facts<'_> {
    pub fn enclosure(&self, rooms: &[ElementId]) -> Known<Rc<Enclosure>> {
        let mut known = self.kept::<Enclosures>().0.borrow_mut();
        if let Some(enclosure) = known.get(rooms) {
            return enclosure.clone();
        }
        let enclosure = self.building.enclosure(rooms).map(Rc::new);
        known.insert(rooms.to_vec(), enclosure.clone());
        enclosure
    }

    /// Its place in the boundary of the zone, or else of the room, that it was reached through.
    pub fn seat(&self, item: &Item) -> Known<Seat> {
        let own = [item.room.ok_or_else(Unknown::geometry)?];
        let zone = item.discharge.and_then(|number| self.discharge(number).ok());
        let rooms =
            zone.map(|zone| zone.case.discharge.rooms()).filter(|all| all.contains(&own[0]));
        let in_enclosure = |rooms: &[ElementId]| {
            let seats = &self.enclosure(rooms).ok()?.seats;
            let by_element = || seats.iter().find(|seat| seat.element == item.id);
            item.seat.map_or_else(by_element, |number| seats.get(number as usize)).cloned()
        };
        rooms.and_then(in_enclosure).or_else(|| in_enclosure(&own)).ok_or_else(Unknown::geometry)
    }

    /// The elements of a kind in the outer boundary of some rooms.
    pub fn seated(&self, rooms: &[ElementId], kind: Kind, discharge: Option<usize>) -> List {
        let enclosure = match self.enclosure(rooms) {
            Ok(enclosure) => enclosure,
            Err(why) => return List::default().complete_if(Err(why)),
        };
        let item =
            |seat: &Seat| Item { discharge, room: Some(seat.room), ..Item::new(seat.element) };
        let is_unclear =
            enclosure.with(Closure::Doubtful).any(|seat| self.building.kinds[seat.element] == kind);
        let seats: List = self.building.seats(&enclosure, kind).into_iter().map(item).collect();
        // A vent may sit above a top that is in doubt.
        let mut topped =
            rooms.iter().filter_map(|&id| self.building.room(id)).filter(|_| kind == Kind::Vent);
        let seats = seats.complete_if(topped.try_for_each(|room| room.if_topped(())));
        seats.complete_if(if is_unclear { Err(unclear()) } else { Ok(()) })
    }

    pub fn doors(&self, rooms: &[ElementId], item: &Item) -> List {
        self.seated(rooms, Kind::Door, item.discharge)
            .complete_if(self.building.models(Kind::Door, self.given(item)))
    }

    /// A model that has doors has its windows too, if there are any.
    pub fn windows(&self, rooms: &[ElementId], item: &Item) -> List {
        let modelled = self
            .building
            .models(Kind::Window, self.given(item))
            .or_else(|why| self.building.models(Kind::Door, self.given(item)).map_err(|_| why));
        self.seated(rooms, Kind::Window, item.discharge)
            .complete_if(modelled)
            .complete_if(self.building.all_placed(Kind::Window))
    }

    /// Devices on the far side of a door and on its storey, with their distance in plan from its
    /// edge.
    pub(super) fn outside(&self, door: &Item, kind: Kind) -> Known<List> {
        let (seat, body) = (self.seat(door)?, self.solid(door)?);
        let gap = |id: ElementId| {
            let point = self.building.position(id)?;
            let is_beyond = (point - seat.point).dot(seat.outward) > 0.0
                && (0.0..STOREY).contains(&(point.z - body.bounds.min.z))
                && !self.is_in(seat.room, point);
            let other = Item { id, room: None, ..*door };
            (is_beyond && self.building.is_outside(&seat, point)).then(|| {
                Gap::new(*door, other, body.nearest(point.with_z(body.bounds.centre().z)).distance)
            })
        };
        let near = self.building.within(kind, body.bounds.grown(THROW));
        let found: List = near.into_iter().filter_map(gap).collect();
        Ok(found.complete_if(self.building.models(kind, self.given(door))))
    }

    /// IFC puts a door's swing on the positive y side of its placement. Where its name or its leaf
    /// says otherwise, the design must say.
    pub(super) fn opens_outward(&self, door: &Item) -> Known<bool> {
        let (element, given) =
            (&self.building.model.elements[door.id], &self.building.inputs[door.id]);
        let declared = || {
            given
                .flag(&inputs::DECLARED_OUTWARD)
                .ok_or_else(|| given.need(&inputs::DECLARED_OUTWARD, None))
        };
        match (element.operation.as_deref(), element.placement) {
            (Some(operation), _) if operation.contains("DOUBLE_SWING") => Ok(true),
            (Some(operation), _) if operation.contains("OPPOSITE") => Ok(false),
            (Some(operation), Some(frame)) if operation.contains("SWING") => {
                let seat = self.seat(door)?;
                let is_outward = frame.y_axis.dot(seat.outward) > 0.0;
                let is_drawn_inward = self
                    .solid(door)
                    .is_ok_and(|own| own.extent(seat.point, seat.outward).0 < -LEAF);
                let is_contradicted =
                    is_drawn_inward || self.building.is_named(door.id, Qualifier::Sliding);
                if is_outward && is_contradicted { declared() } else { Ok(is_outward) }
            }
            (Some(_), Some(_)) => Ok(false),
            _ => declared(),
        }
    }

    /// Whether a door or vent gives onto the open air: not if the building goes on beyond, else as its wall
    /// or it says. A lining may call itself internal, so any outer layer makes the wall an outer one.
    pub(super) fn is_exterior(&self, item: &Item) -> Known<bool> {
        let seat = self.seat(item)?;
        if self.building.leads_indoors(&seat) {
            return Ok(false);
        }
        let walls = self.building.hosts(&seat);
        let stated = |id: ElementId| self.building.inputs[id].flag(&inputs::DECLARED_EXTERNAL);
        let unstated = || match walls.first() {
            Some(&wall) => self.building.inputs[wall].need(&inputs::DECLARED_EXTERNAL, None),
            None => Kind::Wall.lacking(),
        };
        let by_walls = walls.iter().filter_map(|&wall| stated(wall)).max();
        by_walls.or_else(|| stated(item.id)).ok_or_else(unstated)
    }

    fn is_dead_end(&self, room: ElementId, door: &Seat) -> bool {
        self.building.is_dead_end(room, door.room, |other| self.is_escape_route(other))
    }

    /// Whether one may leave by a door. The other doors of a corridor may be left out of a model.
    pub fn is_exit(&self, door: &Seat) -> bool {
        let leads_on =
            |room: ElementId| self.is_escape_route(room) || !self.is_dead_end(room, door);
        !self.building.is_hatch(door) && self.building.beyond(door).is_none_or(leads_on)
    }

    /// A room's name says whether it is an escape route, unless its doors say otherwise.
    fn is_way_out(&self, room: ElementId, door: &Seat) -> Known<bool> {
        let (given, is_named) = (self.building.room_inputs(room), self.is_escape_route(room));
        let has_way_outdoors = || {
            let Ok(enclosure) = self.enclosure(&[room]) else { return false };
            let doors = self.building.seats(&enclosure, Kind::Door);
            doors.len() > 1 && doors.iter().any(|door| !self.building.leads_indoors(door))
        };
        match given.flag(&inputs::ESCAPE_ROUTE) {
            Some(declared) => Ok(declared),
            None if is_named && !self.is_dead_end(room, door) => Ok(true),
            None if !is_named && (self.is_protected(room) || !has_way_outdoors()) => Ok(false),
            None => Err(given.need(&inputs::ESCAPE_ROUTE, None)),
        }
    }

    pub(super) fn leads_out(&self, door: &Item) -> Known<bool> {
        match self.building.beyond(&self.seat(door)?) {
            Some(room) => self.is_way_out(room, &self.seat(door)?),
            None if self.is_exterior(door)? => Ok(true),
            None => Err(Kind::Room.lacking()),
        }
    }

    /// A vent passes no more than the hole that it is in.
    pub fn relief_area(&self, vent: &Item) -> Known<f64> {
        if vent.seat.is_none()
            && self.seat(vent).is_ok_and(|seat| self.building.leads_into_cavity(&seat))
        {
            return Err(Unknown::repair(
                "vent_outlet",
                "a vent opens into a void or a shaft that may be closed; lead it outdoors or into a corridor",
                "泄压口通向可能封闭的夹层或竖井；请将其引至室外或走道",
            ));
        }
        let stated = self.building.inputs[vent.id].number(&inputs::RELIEF_AREA);
        let (Ok(stated), None) = (stated, vent.seat) else { return Ok(self.seat(vent)?.area) };
        let is_narrowed = |seat: &Seat| {
            self.solid(vent).is_ok_and(|own| seat.area < 0.99 * own.silhouette(seat.outward))
        };
        Ok(self.seat(vent).ok().filter(is_narrowed).map_or(stated, |seat| stated.min(seat.area)))
    }
}
