//! Facts of rooms, and of the doors, vents and devices in and round them.

mod seats;

use super::Facts;
use super::Ty::*;
use super::value::{Class, Item, List, Subject};
use crate::base::{Known, Unknown};
use crate::building::Room;
use crate::design::{Inputs, inputs};
use crate::geometry::Bounds;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Vec3};
use crate::network::room_of;
use crate::units::*;

/// A device on the inner face of a wall may have its centre this far outside the room.
const INSIDE: f64 = 0.08;
/// A nozzle's inlet may lie this far within the ceiling that it is set into.
const SET_IN: f64 = 0.05;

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
        item.room
            .or_else(|| room_of(self.building, self.piping, item.id))
            .map_or_else(|| self.building.knows_every_room().map(|()| None), |room| Ok(Some(room)))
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

    pub fn clear_height(&self, room: ElementId) -> Known<f64> {
        let room = self.measures(room)?;
        room.if_topped(room.clear_height)
    }

    fn is_in(&self, room: ElementId, point: Vec3) -> bool {
        self.building.room(room).is_some_and(|room| room.holds(point, INSIDE))
    }

    pub fn inside(&self, rooms: &[ElementId], kind: Kind, item: &Item) -> List {
        let mut found: Vec<Item> = Vec::new();
        for &room in rooms {
            let near = self
                .building
                .room(room)
                .map(|room| self.building.within(kind, room.bounds.grown(0.2)))
                .unwrap_or_default();
            let holds = |&id: &ElementId| {
                self.building.position(id).is_some_and(|point| self.is_in(room, point))
                    || kind == Kind::EmergencyLight
                        && self
                            .building
                            .bounds(id)
                            .is_some_and(|own| self.is_in(room, own.centre().with_z(own.min.z)))
                    || kind == Kind::Exhaust
                        && self.seat(&Item { id, room: Some(room), ..*item }).is_ok()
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

    fn is_escape_route(&self, room: ElementId) -> bool {
        self.building
            .room_inputs(room)
            .flag(&inputs::ESCAPE_ROUTE)
            .unwrap_or_else(|| self.building.is_named(room, Qualifier::EscapeRoute))
    }

    /// Up to the top of its room, or to a ceiling or a gallery that hangs in the room.
    fn ceiling_distance(&self, item: &Item) -> Known<f64> {
        let (point, room) = (self.position(item)?, self.measures(self.room_id(item)?)?);
        let top = (room.extent.span_at(point.truncate()).1 - point.z).max(0.0);
        let column = Bounds { min: point, max: point + Vec3::Z * (top - SET_IN).max(0.0) };
        let over = [Kind::Ceiling, Kind::Slab].map(|kind| self.building.within(kind, column));
        let solids = over.iter().flatten().filter(|&&id| !self.building.is_see_through(id));
        let hits = solids
            .filter_map(|&id| self.building.solid(id)?.aim(point - Vec3::Z * SET_IN, Vec3::Z, top));
        match hits.map(|hit| (hit.distance - SET_IN).max(0.0)).reduce(f64::min) {
            Some(distance) => Ok(distance),
            None => room.if_topped(top),
        }
    }

    fn is_ducted(&self, id: ElementId) -> bool {
        let is_duct = |id: ElementId| matches!(self.building.kinds[id], Kind::Duct | Kind::Damper);
        self.building.kinds[id] == Kind::Duct
            || self.building.joined_to(id).into_iter().any(is_duct)
    }

    pub fn below_ground(&self, room: ElementId, given: &Inputs) -> Known<bool> {
        let by_storey = self.building.model.elements[room].storey.as_ref().and_then(|storey| {
            let name = crate::base::text::fold(&storey.name);
            let numbered = |mark: char| {
                name.strip_prefix(mark)
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
            };
            let named = self.building.vocabulary.says(&name, Qualifier::Basement)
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

    pub fn is_protected(&self, room: ElementId) -> bool {
        let Some(bounds) = self.building.room(room).map(|room| room.bounds.grown(0.1)) else {
            return false;
        };
        let mut near = self.building.within(Kind::Container, bounds);
        near.retain(|&id| self.building.is_named(id, Qualifier::Cabinet));
        near.extend(self.building.within(Kind::Nozzle, bounds));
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
        => Item::new(facts.room_id(item)?);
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
        => item.room.ok_or_else(Unknown::geometry).map(|_| facts.seat(item).is_ok_and(|seat| seat.in_floor))?;
    "exterior" %kept Flag, "A door or vent gives onto the open air" "门或泄压口通向室外"
        => facts.is_exterior(item)?;
    "leads_out" Flag, "A door leads outdoors or onto an escape route" "门通向室外或疏散走道"
        => facts.leads_out(item)?;
    "ducted" Flag, "An air outlet is joined to a duct or a damper" "风口与风管或风阀相连"
        => facts.is_ducted(id);
    "is_escape_route" Flag,
        "A room is an escape corridor, lobby or stair" "房间为疏散走道、前室或楼梯间"
        => facts.is_escape_route(id);
    "leads_to_zone" Flag, "A door leads into another protected room" "门通向另一个受保护的房间"
        => building.beyond(&facts.seat(item)?).is_some_and(|room| facts.is_protected(room));
    "opens_outward" Flag, "A door swings out of its room" "门向房间外开启"
        => facts.opens_outward(item)?;
    "openable" Flag, "A window can be opened" "窗可开启"
        => building.is_openable(id)?;
    "outside" @kind Many(Class::Gap),
        "Devices of a kind outside a door, within 10 m" "门外 10 m 内某一种类的装置"
        => facts.outside(item, kind)?;
    "volume" Number(M3), "A room's volume" "房间容积"
        => facts.measures(id)?.if_topped(building.volume(id).ok_or_else(Unknown::geometry)?)?;
    "clear_height" Number(M), "A room's height" "房间净高"
        => facts.clear_height(id)?;
    "floor_area" Number(M2), "A room's floor area" "房间的地面面积"
        => facts.measures(id)?.floor_area;
    "has_space" Flag, "An IfcSpace with a body names the room" "房间有带几何体的 IfcSpace"
        => facts.measures(id)?.drawn.is_some();
    "space_volume" Number(M3), "The volume of a room's IfcSpace, as drawn" "房间的 IfcSpace 的体积"
        => facts.measures(id)?.drawn.ok_or_else(Unknown::geometry)?.volume;
    "space_area" Number(M2), "The floor area of that space" "该 IfcSpace 的底面积"
        => facts.measures(id)?.drawn.ok_or_else(Unknown::geometry)?.floor_area;
    "space_height" Number(M), "The height of that space" "该 IfcSpace 的高度"
        => facts.measures(id)?.drawn.ok_or_else(Unknown::geometry)?.height;
    "layered" Flag,
        "That space runs on through a suspended ceiling or a raised floor"
        "该 IfcSpace 穿过吊顶或架空地板"
        => facts.measures(id)?.layered;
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
