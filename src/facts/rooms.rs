//! Facts of rooms, and of the doors, vents and devices in and round them.

use super::Facts;
use super::Ty::*;
use super::value::{Class, Gap, Item, List, Subject};
use crate::base::{Known, Unknown};
use crate::building::{Room, Seat, THROW};
use crate::design::{Inputs, inputs};
use crate::geometry::Bounds;
use crate::model::{ElementId, Kind, Vec3};
use crate::network::room_of;
use crate::units::*;

/// A device on the inner face of a wall may have its centre this far outside the room.
const INSIDE: f64 = 0.08;
/// An air outlet this near to a duct or a damper is joined to it.
const DUCTED: f64 = 0.3;

impl<'a> Facts<'a> {
    fn given(&self, item: &Item) -> &Inputs {
        let of_discharge = item
            .discharge
            .and_then(|number| self.discharge(number).ok())
            .map(|own| &*own.case.discharge.inputs);
        of_discharge
            .or(self.system().ok().map(|system| &*system.inputs))
            .unwrap_or(&self.building.project)
    }

    pub fn measures(&self, room: ElementId) -> Known<&'a Room> {
        self.building.room(room).ok_or_else(Unknown::geometry)
    }

    /// The room that an element was reached through, sprays into, or stands in.
    fn room_around(&self, item: &Item) -> Known<Option<ElementId>> {
        if self.building.of_kind(Kind::Room).is_empty() {
            return Err(Kind::Room.lacking());
        }
        self.position(item)?;
        item.room.or_else(|| room_of(self.building, self.piping, item.id)).map_or_else(
            || self.building.all_placed(Kind::Room).map(|()| None),
            |room| Ok(Some(room)),
        )
    }

    pub fn room_id(&self, item: &Item) -> Known<ElementId> {
        self.room_around(item)?.ok_or_else(|| Kind::Room.lacking())
    }

    /// The room whose floor heights are measured from: a zone's main one, not its voids.
    fn datum(&self, item: &Item) -> Known<&'a Room> {
        let main = item.discharge.and_then(|number| {
            self.discharge(number).ok()?.case.discharge.rooms().first().copied()
        });
        self.measures(main.map_or_else(|| self.room_id(item), Ok)?)
    }

    fn seat(&self, item: &Item) -> Known<Seat> {
        item.room.and_then(|room| self.building.seat(room, item.id)).ok_or_else(Unknown::geometry)
    }

    pub fn seated(&self, rooms: &[ElementId], kind: Kind, discharge: Option<usize>) -> List {
        self.building
            .zone_seats(rooms, kind)
            .into_iter()
            .map(|seat| Item { id: seat.element, discharge, room: Some(seat.room) })
            .collect()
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

    fn is_in(&self, room: ElementId, point: Vec3) -> bool {
        self.building.solid(room).is_some_and(|space| {
            space.bounds.distance(point) <= INSIDE && space.distance(point) <= INSIDE
        })
    }

    pub fn inside(&self, rooms: &[ElementId], kind: Kind, item: &Item) -> List {
        let mut found: Vec<Item> = Vec::new();
        for &room in rooms {
            let near = self
                .building
                .solid(room)
                .map(|space| self.building.within(kind, space.bounds.grown(0.2)))
                .unwrap_or_default();
            let holds = |&id: &ElementId| {
                self.building.position(id).is_some_and(|point| self.is_in(room, point))
                    || kind == Kind::Exhaust && self.building.seat(room, id).is_some()
            };
            let new: Vec<Item> = near
                .into_iter()
                .filter(holds)
                .filter(|&id| found.iter().all(|known| known.id != id))
                .map(|id| Item { id, room: Some(room), ..*item })
                .collect();
            found.extend(new);
        }
        found
            .into_iter()
            .collect::<List>()
            .complete_if(self.building.models(kind, self.given(item)))
    }

    /// Devices on the far side of a door and on its storey, with their distance in plan from its
    /// edge.
    fn outside(&self, door: &Item, kind: Kind) -> Known<List> {
        let (seat, body) = (self.seat(door)?, self.solid(door)?);
        let gap = |id: ElementId| {
            let point = self.building.position(id)?;
            let beyond = (point - seat.point).dot(seat.outward) > 0.0
                && !self.is_in(seat.room, point)
                && (0.0..4.5).contains(&(point.z - body.bounds.min.z));
            let elsewhere = self
                .building
                .room_at(point)
                .is_some_and(|room| self.beyond(&seat).is_some_and(|next| next != room));
            let other = Item { id, room: None, ..*door };
            (beyond && !elsewhere).then(|| {
                Gap::new(*door, other, body.nearest(point.with_z(body.bounds.centre().z)).distance)
            })
        };
        let found: List = self
            .building
            .within(kind, body.bounds.grown(THROW))
            .into_iter()
            .filter_map(gap)
            .collect();
        Ok(found.complete_if(self.building.models(kind, self.given(door))))
    }

    /// The room on the other side of the wall.
    fn beyond(&self, seat: &Seat) -> Option<ElementId> {
        [0.15, 0.3, 0.45, 0.6].into_iter().find_map(|depth| {
            self.building
                .room_at(seat.point + seat.outward * depth)
                .filter(|&room| room != seat.room)
        })
    }

    /// IFC puts a door's swing on the positive y side of its placement.
    fn opens_outward(&self, door: &Item) -> Known<bool> {
        let (element, given) =
            (&self.building.model.elements[door.id], &self.building.inputs[door.id]);
        match (element.operation.as_deref(), element.placement) {
            (Some(operation), _) if operation.contains("DOUBLE_SWING") => Ok(true),
            (Some(operation), Some(frame)) if operation.contains("SWING") => {
                Ok(frame.y_axis.dot(self.seat(door)?.outward) > 0.0)
            }
            (Some(_), Some(_)) => Ok(false),
            _ => given
                .flag(&inputs::DECLARED_OUTWARD)
                .ok_or_else(|| given.need(&inputs::DECLARED_OUTWARD, None)),
        }
    }

    /// Whether a door or vent gives onto the open air: not if a room lies beyond, else as it or its
    /// wall says.
    fn is_exterior(&self, item: &Item) -> Known<bool> {
        let seat = self.seat(item)?;
        let behind = Bounds::at(seat.point).grown(0.35);
        let walls = [Kind::Wall, Kind::Slab]
            .into_iter()
            .flat_map(|kind| self.building.within(kind, behind));
        let distance = |&wall: &ElementId| {
            self.building
                .transient_solid(wall)
                .map_or(f64::MAX, |solid| solid.distance(seat.point + seat.outward * 0.05))
        };
        let wall = walls.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let stated = |id: ElementId| self.building.inputs[id].flag(&inputs::DECLARED_EXTERNAL);
        let unstated = || {
            wall.map_or_else(
                || Kind::Wall.lacking(),
                |wall| self.building.inputs[wall].need(&inputs::DECLARED_EXTERNAL, None),
            )
        };
        match self.beyond(&seat) {
            Some(_) => Ok(false),
            None => wall.and_then(stated).or_else(|| stated(item.id)).ok_or_else(unstated),
        }
    }

    fn is_escape_route(&self, room: ElementId) -> bool {
        const ROUTES: &[&str] = &[
            "走道", "走廊", "通道", "前室", "楼梯", "门厅", "corridor", "passage", "stair", "lobby",
        ];
        self.building
            .room_inputs(room)
            .flag(&inputs::ESCAPE_ROUTE)
            .unwrap_or_else(|| self.building.is_called(room, ROUTES))
    }

    /// Up to the top of its room, or to a suspended ceiling that the room's body passes through.
    fn ceiling_distance(&self, item: &Item) -> Known<f64> {
        let (point, room) = (
            self.position(item)?,
            self.building.solid(self.room_id(item)?).ok_or_else(Unknown::geometry)?,
        );
        if !room.contains(point) {
            return Ok((room.bounds.max.z - point.z).max(0.0));
        }
        let top = room.aim(point, Vec3::Z, f64::MAX).ok_or_else(Unknown::geometry)?.distance;
        let ceilings = self.building.within(Kind::Ceiling, Bounds::at(point).grown(top));
        // A nozzle's inlet may lie within the ceiling that it is set into.
        let hits = ceilings.into_iter().filter_map(|ceiling| {
            self.building.solid(ceiling)?.aim(point - Vec3::Z * 0.05, Vec3::Z, top)
        });
        Ok(hits.map(|hit| (hit.distance - 0.05).max(0.0)).fold(top, f64::min))
    }

    fn is_ducted(&self, item: &Item) -> Known<bool> {
        let own = self.solid(item)?;
        let mut near = [Kind::Duct, Kind::Damper]
            .into_iter()
            .flat_map(|kind| self.building.within(kind, own.bounds.grown(DUCTED)));
        Ok(near
            .any(|other| self.building.solid(other).is_some_and(|other| other.gap(own) <= DUCTED)))
    }

    fn leads_out(&self, door: &Item) -> Known<bool> {
        match self.beyond(&self.seat(door)?) {
            Some(room) => Ok(self.is_escape_route(room)),
            None if self.is_exterior(door)? => Ok(true),
            None => Err(Kind::Room.lacking()),
        }
    }

    pub fn below_ground(&self, room: ElementId, given: &Inputs) -> Known<bool> {
        let by_storey = self.building.model.elements[room].storey.as_ref().and_then(|storey| {
            let name = crate::base::text::fold(&storey.name);
            let numbered = |mark: char| {
                name.strip_prefix(mark)
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
            };
            let named = ["地下", "负", "basement"].iter().any(|word| name.contains(word))
                || numbered('b')
                || numbered('-');
            if named {
                Some(true)
            } else {
                Some(storey.elevation.is_some_and(|elevation| elevation < -1.0))
                    .filter(|_| storey.elevation.is_some() || !name.is_empty())
            }
        });
        given
            .flag(&inputs::BELOW_GROUND)
            .or(by_storey)
            .ok_or_else(|| given.need(&inputs::BELOW_GROUND, None))
    }

    pub fn relief_area(&self, vent: &Item) -> Known<f64> {
        self.building.inputs[vent.id]
            .number(&inputs::RELIEF_AREA)
            .or_else(|_| Ok(self.building.face_area(&self.seat(vent)?)))
    }

    pub fn is_protected(&self, room: ElementId) -> bool {
        let near = self
            .building
            .solid(room)
            .map(|space| self.building.within(Kind::Nozzle, space.bounds.grown(0.1)))
            .unwrap_or_default();
        let floods = |nozzle: &ElementId| {
            self.building.inputs[*nozzle].parent.as_ref().is_some_and(|system| {
                system
                    .stated(&inputs::FLOODING)
                    .is_none_or(|given| given.value != crate::design::Value::Flag(false))
            })
        };
        self.building.room_inputs(room).flag(&inputs::FLOODING) != Some(false)
            && near
                .into_iter()
                .filter(floods)
                .any(|nozzle| room_of(self.building, self.piping, nozzle) == Some(room))
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) =>
    (building, id) = (facts.building, item.id);
    "indoors" Flag, "It is in a room" "位于房间内"
        => facts.room_around(item)?.is_some();
    "room" One(Class::Element), "The room that it is in" "所在房间"
        => Item { id: facts.room_id(item)?, room: None, discharge: None };
    "height" Number(M), "The height of its centre above the floor" "中心距地面的高度"
        => facts.position(item)?.z - facts.datum(item)?.floor;
    "height_in_room" Number(M),
        "The same above the floor of its own room or void" "中心距所在空间底面的高度"
        => facts.position(item)?.z - facts.measures(facts.room_id(item)?)?.floor;
    "sill_height" Number(M), "The height of its lower edge above the floor" "下沿距地面的高度"
        => facts.solid(item)?.bounds.min.z - facts.datum(item)?.floor;
    "ceiling_distance" Number(M), "From a nozzle up to the ceiling over it" "喷头至正上方顶面的距离"
        => facts.ceiling_distance(item)?;
    "area" Number(M2), "A vent's relief area, or an opening's face" "泄压口的有效面积，或洞口的面积"
        => facts.relief_area(item)?;
    "in_floor" Flag, "It is in the floor" "位于底面"
        => facts.seat(item)?.outward.z < -0.7;
    "exterior" %kept Flag, "A door or vent gives onto the open air" "门或泄压口通向室外"
        => facts.is_exterior(item)?;
    "leads_out" Flag, "A door leads outdoors or onto an escape route" "门通向室外或疏散走道"
        => facts.leads_out(item)?;
    "ducted" Flag, "An air outlet is joined to a duct or a damper" "风口与风管或风阀相连"
        => facts.is_ducted(item)?;
    "is_escape_route" Flag,
        "A room is an escape corridor, lobby or stair" "房间为疏散走道、前室或楼梯间"
        => facts.is_escape_route(id);
    "leads_to_zone" Flag, "A door leads into another protected room" "门通向另一个受保护的房间"
        => facts.beyond(&facts.seat(item)?).is_some_and(|room| facts.is_protected(room));
    "opens_outward" Flag, "A door swings out of its room" "门向房间外开启"
        => facts.opens_outward(item)?;
    "openable" Flag, "A window can be opened" "窗可开启"
        => {
            let named = [
                (&["固定", "fixed"][..], false),
                (&["平开", "推拉", "上悬", "casement", "sliding"][..], true),
            ]
            .into_iter()
            .find(|(words, _)| building.is_called(id, words));
            building.inputs[id]
                .flag(&inputs::DECLARED_OPENABLE)
                .or(named.map(|named| named.1))
                .ok_or_else(|| building.inputs[id].need(&inputs::DECLARED_OPENABLE, None))?
        };
    "outside" @kind Many(Class::Gap),
        "Devices of a kind outside a door, within 10 m" "门外 10 m 内某一种类的装置"
        => facts.outside(item, kind)?;
    "volume" Number(M3), "A room's volume" "房间容积"
        => facts.measures(id)?.volume.ok_or_else(Unknown::geometry)?.value;
    "clear_height" Number(M), "A room's height" "房间净高"
        => facts.measures(id)?.clear_height;
    "protected" %kept Flag, "A room holds nozzles that flood it" "房间内有全淹没喷头"
        => facts.is_protected(id);
    "below_ground" Flag, "A room is below ground" "房间位于地下"
        => facts.below_ground(id, &building.room_inputs(id))?;
    "doors" %kept Many(Class::Element), "A room's doors" "房间的门"
        => facts.doors(&[id], item);
    "windows" Many(Class::Element), "A room's windows" "房间的窗"
        => facts.windows(&[id], item);
    "inside" @kind %kept Many(Class::Element), "Elements of a kind in a room" "房间内某一种类的构件"
        => facts.inside(&[id], kind, item);
}
