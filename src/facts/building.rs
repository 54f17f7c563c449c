//! Facts of the building round a zone: rooms, walls, doors, vents, and the devices in and outside it.

use super::Ty::*;
use super::{Class, Facts, Gap, Item, List, Place, Subject};
use crate::base::known::sum;
use crate::base::{Known, Unknown};
use crate::design::{Inputs, inputs};
use crate::geometry::Bounds;
use crate::model::{ElementId, Kind, Vec2, Vec3};
use crate::network::{Room, Seat, Site, THROW, room_of};
use crate::units::*;

/// A device on the inner face of a wall may have its centre this far outside the room.
const INSIDE: f64 = 0.08;
/// An air outlet this near to a duct or a damper is joined to it.
const DUCTED: f64 = 0.3;
/// The share of a zone's sides that may lack a wall before the enclosure counts as not modelled.
const UNWALLED: f64 = 0.1;

impl<'a> Facts<'a> {
    fn given(&self, item: &Item) -> &Inputs {
        let of_discharge = item
            .discharge
            .and_then(|number| self.place(number).ok())
            .map(|place| &*place.case.discharge.inputs);
        of_discharge
            .or(self.system().ok().map(|system| &*system.inputs))
            .unwrap_or(&self.site.project)
    }

    fn measures(&self, room: ElementId) -> Known<&'a Room> {
        self.site.room(room).ok_or_else(Unknown::geometry)
    }

    /// The room that an element was reached through, sprays into, or stands in.
    fn room_around(&self, item: &Item) -> Known<Option<ElementId>> {
        if self.site.of_kind(Kind::Room).is_empty() {
            return Err(Site::lacks(Kind::Room));
        }
        self.position(item)?;
        item.room
            .or_else(|| room_of(self.site, self.piping, item.id))
            .map_or_else(|| self.site.all_placed(Kind::Room).map(|()| None), |room| Ok(Some(room)))
    }

    fn room_id(&self, item: &Item) -> Known<ElementId> {
        self.room_around(item)?.ok_or_else(|| Site::lacks(Kind::Room))
    }

    /// The room whose floor heights are measured from: a zone's main one, not its voids.
    fn datum(&self, item: &Item) -> Known<&'a Room> {
        let main = item
            .discharge
            .and_then(|number| self.place(number).ok()?.case.discharge.rooms().first().copied());
        self.measures(main.map_or_else(|| self.room_id(item), Ok)?)
    }

    fn seat(&self, item: &Item) -> Known<Seat> {
        item.room.and_then(|room| self.site.seat(room, item.id)).ok_or_else(Unknown::geometry)
    }

    fn seated(&self, rooms: &[ElementId], kind: Kind, discharge: Option<usize>) -> List {
        self.site
            .zone_seats(rooms, kind)
            .into_iter()
            .map(|seat| Item { id: seat.element, discharge, room: Some(seat.room) })
            .collect()
    }

    fn doors(&self, rooms: &[ElementId], item: &Item) -> List {
        self.seated(rooms, Kind::Door, item.discharge)
            .complete_if(self.site.models(Kind::Door, self.given(item)))
    }

    /// A model that has doors has its windows too, if there are any.
    fn windows(&self, rooms: &[ElementId], item: &Item) -> List {
        let modelled = self
            .site
            .models(Kind::Window, self.given(item))
            .or_else(|why| self.site.models(Kind::Door, self.given(item)).map_err(|_| why));
        self.seated(rooms, Kind::Window, item.discharge)
            .complete_if(modelled)
            .complete_if(self.site.all_placed(Kind::Window))
    }

    fn is_in(&self, room: ElementId, point: Vec3) -> bool {
        self.site.solid(room).is_some_and(|space| {
            space.bounds.distance(point) <= INSIDE && space.distance(point) <= INSIDE
        })
    }

    fn inside(&self, rooms: &[ElementId], kind: Kind, item: &Item) -> List {
        let mut found: Vec<Item> = Vec::new();
        for &room in rooms {
            let near = self
                .site
                .solid(room)
                .map(|space| self.site.within(kind, space.bounds.grown(0.2)))
                .unwrap_or_default();
            let holds = |&id: &ElementId| {
                self.site.position(id).is_some_and(|point| self.is_in(room, point))
                    || kind == Kind::Exhaust && self.site.seat(room, id).is_some()
            };
            let new: Vec<Item> = near
                .into_iter()
                .filter(holds)
                .filter(|&id| found.iter().all(|known| known.id != id))
                .map(|id| Item { id, room: Some(room), ..*item })
                .collect();
            found.extend(new);
        }
        found.into_iter().collect::<List>().complete_if(self.site.models(kind, self.given(item)))
    }

    /// Devices on the far side of a door and on its storey, with their distance in plan from its edge.
    fn outside(&self, door: &Item, kind: Kind) -> Known<List> {
        let (seat, body) = (self.seat(door)?, self.solid(door)?);
        let gap = |id: ElementId| {
            let point = self.site.position(id)?;
            let beyond = (point - seat.point).dot(seat.outward) > 0.0
                && !self.is_in(seat.room, point)
                && (0.0..4.5).contains(&(point.z - body.bounds.min.z));
            let elsewhere = self
                .site
                .room_at(point)
                .is_some_and(|room| self.beyond(&seat).is_some_and(|next| next != room));
            let other = Item { id, room: None, ..*door };
            (beyond && !elsewhere).then(|| {
                Gap::new(*door, other, body.nearest(point.with_z(body.bounds.centre().z)).distance)
            })
        };
        let found: List =
            self.site.within(kind, body.bounds.grown(THROW)).into_iter().filter_map(gap).collect();
        Ok(found.complete_if(self.site.models(kind, self.given(door))))
    }

    /// The room on the other side of the wall.
    fn beyond(&self, seat: &Seat) -> Option<ElementId> {
        [0.15, 0.3, 0.45, 0.6].into_iter().find_map(|depth| {
            self.site.room_at(seat.point + seat.outward * depth).filter(|&room| room != seat.room)
        })
    }

    /// IFC puts a door's swing on the positive y side of its placement.
    fn opens_outward(&self, door: &Item) -> Known<bool> {
        let (element, given) = (&self.site.model.elements[door.id], &self.site.inputs[door.id]);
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

    /// Whether a door or vent gives onto the open air: not if a room lies beyond, else as it or its wall says.
    fn is_exterior(&self, item: &Item) -> Known<bool> {
        let seat = self.seat(item)?;
        let behind = Bounds::at(seat.point).grown(0.35);
        let walls =
            [Kind::Wall, Kind::Slab].into_iter().flat_map(|kind| self.site.within(kind, behind));
        let distance = |&wall: &ElementId| {
            self.site
                .transient_solid(wall)
                .map_or(f64::MAX, |solid| solid.distance(seat.point + seat.outward * 0.05))
        };
        let wall = walls.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let stated = |id: ElementId| self.site.inputs[id].flag(&inputs::DECLARED_EXTERNAL);
        let unstated = || {
            wall.map_or_else(
                || Site::lacks(Kind::Wall),
                |wall| self.site.inputs[wall].need(&inputs::DECLARED_EXTERNAL, None),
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
        self.site
            .room_inputs(room)
            .flag(&inputs::ESCAPE_ROUTE)
            .unwrap_or_else(|| self.site.is_called(room, ROUTES))
    }

    /// Up to the top of its room, or to a suspended ceiling that the room's body passes through.
    fn ceiling_distance(&self, item: &Item) -> Known<f64> {
        let (point, room) = (
            self.position(item)?,
            self.site.solid(self.room_id(item)?).ok_or_else(Unknown::geometry)?,
        );
        if !room.contains(point) {
            return Ok((room.bounds.max.z - point.z).max(0.0));
        }
        let top = room.aim(point, Vec3::Z, f64::MAX).ok_or_else(Unknown::geometry)?.distance;
        let ceilings = self.site.within(Kind::Ceiling, Bounds::at(point).grown(top));
        // A nozzle's inlet may lie within the ceiling that it is set into.
        let hits = ceilings.into_iter().filter_map(|ceiling| {
            self.site.solid(ceiling)?.aim(point - Vec3::Z * 0.05, Vec3::Z, top)
        });
        Ok(hits.map(|hit| (hit.distance - 0.05).max(0.0)).fold(top, f64::min))
    }

    fn is_ducted(&self, item: &Item) -> Known<bool> {
        let own = self.solid(item)?;
        let mut near = [Kind::Duct, Kind::Damper]
            .into_iter()
            .flat_map(|kind| self.site.within(kind, own.bounds.grown(DUCTED)));
        Ok(near.any(|other| self.site.solid(other).is_some_and(|other| other.gap(own) <= DUCTED)))
    }

    fn leads_out(&self, door: &Item) -> Known<bool> {
        match self.beyond(&self.seat(door)?) {
            Some(room) => Ok(self.is_escape_route(room)),
            None if self.is_exterior(door)? => Ok(true),
            None => Err(Site::lacks(Kind::Room)),
        }
    }

    fn below_ground(&self, room: ElementId, given: &Inputs) -> Known<bool> {
        let by_storey = self.site.model.elements[room].storey.as_ref().and_then(|storey| {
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

    fn relief_area(&self, vent: &Item) -> Known<f64> {
        self.site.inputs[vent.id]
            .number(&inputs::RELIEF_AREA)
            .or_else(|_| Ok(self.site.face_area(&self.seat(vent)?)))
    }

    fn is_protected(&self, room: ElementId) -> bool {
        let near = self
            .site
            .solid(room)
            .map(|space| self.site.within(Kind::Nozzle, space.bounds.grown(0.1)))
            .unwrap_or_default();
        let floods = |nozzle: &ElementId| {
            self.site.inputs[*nozzle].parent.as_ref().is_some_and(|system| {
                system
                    .stated(&inputs::FLOODING)
                    .is_none_or(|given| given.value != crate::design::Value::Flag(false))
            })
        };
        self.site.room_inputs(room).flag(&inputs::FLOODING) != Some(false)
            && near
                .into_iter()
                .filter(floods)
                .any(|nozzle| room_of(self.site, self.piping, nozzle) == Some(room))
    }
}

impl<'a> Place<'a> {
    fn rooms(self) -> Known<&'a [ElementId]> {
        Some(self.case.discharge.rooms())
            .filter(|rooms| !rooms.is_empty())
            .ok_or_else(|| Site::lacks(Kind::Room))
    }

    fn main(self) -> Known<Item> {
        Ok(self.item(self.rooms()?[0]))
    }

    fn enclosure(self, kinds: &[Kind]) -> Known<List> {
        let work = || self.case.site.enclosure(self.rooms()?).ok_or_else(Unknown::geometry);
        let enclosure =
            self.cache().enclosure.get_or_init(work).as_ref().map_err(Unknown::clone)?;
        let walled = if kinds.contains(&Kind::Wall) && enclosure.unwalled > UNWALLED {
            Err(Site::lacks(Kind::Wall))
        } else {
            Ok(())
        };
        Ok(self
            .items(
                enclosure
                    .elements
                    .iter()
                    .copied()
                    .filter(|&id| kinds.contains(&self.case.site.kinds[id])),
            )
            .complete_if(walled))
    }

    fn vents(self) -> Known<Vec<Item>> {
        let seats = self.case.site.zone_seats(self.rooms()?, Kind::Vent);
        Ok(seats
            .into_iter()
            .map(|seat| Item { room: Some(seat.room), ..self.item(seat.element) })
            .collect())
    }

    fn has_nozzle_in(self, room: ElementId) -> bool {
        let discharge = self.case.discharge;
        let partners = discharge
            .partners
            .iter()
            .map(|&(system, zone)| (&self.facts.network.systems[system], zone));
        let mut outlets =
            partners.chain([(self.case.system, self.number)]).flat_map(|(system, zone)| {
                if system.nozzles.is_empty() {
                    &system.vessels
                } else {
                    &system.discharges[zone].nozzles
                }
            });
        self.case.discharge.rooms().len() == 1
            || outlets
                .any(|&nozzle| room_of(self.case.site, self.case.piping, nozzle) == Some(room))
    }

    /// Voids over or under its main room that have nozzles, but are not of this zone.
    fn stray_voids(self) -> Known<List> {
        let (site, rooms) = (self.case.site, self.rooms()?);
        let near = site
            .solid(rooms[0])
            .filter(|_| !site.is_void(rooms[0]))
            .map(|space| site.index(Kind::Room).within(space.bounds.grown(0.35)))
            .unwrap_or_default();
        Ok(self.items(near.into_iter().filter(|other| {
            !rooms.contains(other)
                && site.stacked(rooms[0], *other)
                && site.is_void(*other)
                && self.facts.is_protected(*other)
        })))
    }
}

facts! { OF_ZONE, facts, Subject::Discharge(number) => (site, place) = (facts.site, facts.place(*number)?);
    "rooms" Many(Class::Element), "A zone's rooms, the main one first" "防护区的各房间（主房间在前）" => place.items(place.rooms()?.iter().copied());
    "has_room" Flag, "The model has a room for the zone" "模型中有该防护区的房间" => place.rooms().is_ok();
    "in_modelled_building" Flag, "The model has any rooms at all" "模型中有房间" => !site.of_kind(Kind::Room).is_empty();
    "clear_height" Number(M), "The main room's height" "主房间的净高" => facts.measures(place.rooms()?[0])?.clear_height;
    "floor_area" Number(M2), "The floor of its rooms, voids aside" "各房间（不含吊顶层和地板下）的面积" => {
        let rooms = place.rooms()?;
        sum(rooms.iter().filter(|&&room| room == rooms[0] || !site.is_void(room)).map(|&room| Ok(facts.measures(room)?.floor_area)))?
    };
    "side_rooms" Many(Class::Element), "Its rooms that are not over or under the main one" "不在主房间正上方或正下方的房间" => {
        let rooms = place.rooms()?;
        place.items(rooms[1..].iter().copied().filter(|&room| !site.is_void(room) || !site.stacked(rooms[0], room)))
    };
    "stray_voids" Many(Class::Element), "Protected voids of its room that are in another zone" "已设保护但划入其他防护区的吊顶层或地板下空间" => place.stray_voids()?;
    "bare_rooms" Many(Class::Element), "Its rooms that have no nozzle" "没有喷头的房间"
        => place.items(place.rooms()?.iter().copied().filter(|&room| !place.has_nozzle_in(room)));
    "below_ground" Flag, "It is below ground" "位于地下" => facts.below_ground(place.rooms()?[0], &place.case.discharge.inputs)?;
    "enclosure" Many(Class::Element), "The walls, floors and roofs round it" "围护结构（墙、楼板、屋面）" => place.enclosure(&[Kind::Wall, Kind::Slab])?;
    "ceilings" Many(Class::Element), "Its suspended ceilings" "吊顶" => place.enclosure(&[Kind::Ceiling])?;
    "doors" Many(Class::Element), "Its doors" "门" => facts.doors(place.rooms()?, &place.main()?);
    "windows" Many(Class::Element), "Its windows" "窗" => facts.windows(place.rooms()?, &place.main()?);
    "on_boundary" @kind Many(Class::Element), "Elements of a kind on its boundary" "其边界上某一种类的构件"
        => facts.seated(place.rooms()?, kind, Some(*number)).complete_if(site.all_placed(kind));
    "inside" @kind Many(Class::Element), "Elements of a kind in it" "其内部某一种类的构件" => facts.inside(place.rooms()?, kind, &place.main()?);
    "air_outlets" Many(Class::Element), "Air terminals, louvres and exhausts on its boundary" "其边界上的风口、百叶和排风装置" => {
        let (rooms, kinds) = (place.rooms()?, [Kind::AirTerminal, Kind::Exhaust]);
        let seats = kinds.into_iter().flat_map(|kind| site.zone_seats(rooms, kind));
        let outlets: List = seats.map(|seat| Item { room: Some(seat.room), ..place.item(seat.element) }).collect();
        kinds.into_iter().fold(outlets, |outlets, kind| outlets.complete_if(site.all_placed(kind)))
    };
    "vents" Many(Class::Element), "Its relief vents" "泄压口" => place.vents()?.into_iter().collect::<List>().complete_if(site.all_placed(Kind::Vent));
    "vent_area" %kept Number(M2), "Their area together" "泄压口总面积" => site.all_placed(Kind::Vent).and(sum(place.vents()?.iter().map(|vent| facts.relief_area(vent))))?;
    "openings" Many(Class::Element), "Holes in its boundary that nothing fills" "边界上无填充的洞口" => {
        let holes = site.open_holes(place.rooms()?).into_iter().map(|seat| Item { room: Some(seat.room), ..place.item(seat.element) });
        holes.collect::<List>().complete_if(site.all_placed(Kind::Opening))
    };
    "opening_area" Number(M2), "The area of those and of the declared openings" "上述洞口与给定开口的总面积"
        => place.rooms().and(place.case.opening_areas())?.iter().fold(0.0, |sum, area| sum + area);
    "declared_opening_count" Number(ONE), "Openings that the design file adds" "设计文件给出的开口数量" => match place.case.discharge.inputs.stated(&inputs::DECLARED_OPENINGS) {
        Some(crate::design::Given { value: crate::design::Value::Numbers(areas), .. }) => areas.len(),
        _ => 0,
    };
}

facts! { OF_ELEMENT, facts, Subject::Element(item) => (site, id) = (facts.site, item.id);
    "indoors" Flag, "It is in a room" "位于房间内" => facts.room_around(item)?.is_some();
    "room" One(Class::Element), "The room that it is in" "所在房间" => Item { id: facts.room_id(item)?, room: None, discharge: None };
    "height" Number(M), "The height of its centre above the floor" "中心距地面的高度" => facts.position(item)?.z - facts.datum(item)?.floor;
    "height_in_room" Number(M), "The same above the floor of its own room or void" "中心距所在空间底面的高度" => facts.position(item)?.z - facts.measures(facts.room_id(item)?)?.floor;
    "sill_height" Number(M), "The height of its lower edge above the floor" "下沿距地面的高度" => facts.solid(item)?.bounds.min.z - facts.datum(item)?.floor;
    "ceiling_distance" Number(M), "From a nozzle up to the ceiling over it" "喷头至正上方顶面的距离" => facts.ceiling_distance(item)?;
    "farthest" Number(M), "From a nozzle to the farthest floor that it is the nearest to, round corners" "喷头至由它负责的最远地面点的水平距离（绕过墙角）"
        => facts.place_of(item)?.farthest(id).ok_or_else(|| Site::lacks(Kind::Room))?;
    "area" Number(M2), "A vent's relief area, or an opening's face" "泄压口的有效面积，或洞口的面积" => facts.relief_area(item)?;
    "in_floor" Flag, "It is in the floor" "位于底面" => facts.seat(item)?.outward.z < -0.7;
    "exterior" %kept Flag, "A door or vent gives onto the open air" "门或泄压口通向室外" => facts.is_exterior(item)?;
    "leads_out" Flag, "A door leads outdoors or onto an escape route" "门通向室外或疏散走道" => facts.leads_out(item)?;
    "ducted" Flag, "An air outlet is joined to a duct or a damper" "风口与风管或风阀相连" => facts.is_ducted(item)?;
    "is_escape_route" Flag, "A room is an escape corridor, lobby or stair" "房间为疏散走道、前室或楼梯间" => facts.is_escape_route(id);
    "leads_to_zone" Flag, "A door leads into another protected room" "门通向另一个受保护的房间" => facts.beyond(&facts.seat(item)?).is_some_and(|room| facts.is_protected(room));
    "opens_outward" Flag, "A door swings out of its room" "门向房间外开启" => facts.opens_outward(item)?;
    "openable" Flag, "A window can be opened" "窗可开启" => {
        let named = [(&["固定", "fixed"][..], false), (&["平开", "推拉", "上悬", "casement", "sliding"][..], true)].into_iter().find(|(words, _)| site.is_called(id, words));
        site.inputs[id].flag(&inputs::DECLARED_OPENABLE).or(named.map(|named| named.1)).ok_or_else(|| site.inputs[id].need(&inputs::DECLARED_OPENABLE, None))?
    };
    "outside" @kind Many(Class::Gap), "Devices of a kind outside a door, within 10 m" "门外 10 m 内某一种类的装置" => facts.outside(item, kind)?;
    "volume" Number(M3), "A room's volume" "房间容积" => facts.measures(id)?.volume.ok_or_else(Unknown::geometry)?.value;
    "clear_height" Number(M), "A room's height" "房间净高" => facts.measures(id)?.clear_height;
    "protected" %kept Flag, "A room holds nozzles that flood it" "房间内有全淹没喷头" => facts.is_protected(id);
    "below_ground" Flag, "A room is below ground" "房间位于地下" => facts.below_ground(id, &site.room_inputs(id))?;
    "doors" %kept Many(Class::Element), "A room's doors" "房间的门" => facts.doors(&[id], item);
    "windows" Many(Class::Element), "A room's windows" "房间的窗" => facts.windows(&[id], item);
    "inside" @kind %kept Many(Class::Element), "Elements of a kind in a room" "房间内某一种类的构件" => facts.inside(&[id], kind, item);
    "front_clearance" Number(M), "From it to the wall that it faces" "正面至墙的净距" => {
        let solid = facts.room_id(item).and(facts.solid(item))?;
        facts.clearance(solid, facts.front(solid))
    };
    "side_clearance" Number(M), "From it to the nearer wall at its sides" "两侧至墙净距的较小值" => {
        let solid = facts.room_id(item).and(facts.solid(item))?;
        let side: Vec2 = facts.front(solid).perp();
        facts.clearance(solid, side).min(facts.clearance(solid, -side))
    };
    "neighbour_gap" Number(M), "From it to the nearest other of its kind, up to 10 m" "至最近同类构件的净距（最大计至 10 m）" => {
        let own = facts.solid(item)?;
        let others = site.within(site.kinds[id], own.bounds.grown(THROW)).into_iter().filter(|&other| other != id);
        others.filter_map(|other| Some(site.solid(other)?.gap(own))).fold(THROW, f64::min)
    };
}
