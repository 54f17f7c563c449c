//! Facts of a zone: its rooms, its enclosure, and what is in it.

use super::inputs;
use crate::base::known::sum;
use crate::base::{Known, Unknown};
use crate::building::Enclosure;
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Item, List, Subject};
use crate::model::{ElementId, Kind};
use crate::network::room_of;
use crate::units::*;
use std::cell::OnceCell;

/// The share of a zone's sides that may lack a wall before the enclosure counts as not modelled.
const UNWALLED: f64 = 0.1;

impl<'a> DischargeFacts<'a> {
    fn rooms(self) -> Known<&'a [ElementId]> {
        Some(self.case.discharge.rooms())
            .filter(|rooms| !rooms.is_empty())
            .ok_or_else(|| Kind::Room.lacking())
    }

    fn main(self) -> Known<Item> {
        Ok(self.item(self.rooms()?[0]))
    }

    fn enclosure(self, kinds: &[Kind]) -> Known<List> {
        let work = || self.case.building.enclosure(self.rooms()?).ok_or_else(Unknown::geometry);
        let enclosure = self
            .kept::<OnceCell<Known<Enclosure>>>()
            .get_or_init(work)
            .as_ref()
            .map_err(Unknown::clone)?;
        let walled = if kinds.contains(&Kind::Wall) && enclosure.unwalled > UNWALLED {
            Err(Kind::Wall.lacking())
        } else {
            Ok(())
        };
        Ok(self
            .items(
                enclosure
                    .elements
                    .iter()
                    .copied()
                    .filter(|&id| kinds.contains(&self.case.building.kinds[id])),
            )
            .complete_if(walled))
    }

    fn vents(self) -> Known<Vec<Item>> {
        let seats = self.case.building.zone_seats(self.rooms()?, Kind::Vent);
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
                .any(|&nozzle| room_of(self.case.building, self.case.piping, nozzle) == Some(room))
    }

    /// Voids over or under its main room that have nozzles, but are not of this zone.
    fn stray_voids(self) -> Known<List> {
        let (building, rooms) = (self.case.building, self.rooms()?);
        let near = building
            .solid(rooms[0])
            .filter(|_| !building.is_void(rooms[0]))
            .map(|space| building.index(Kind::Room).within(space.bounds.grown(0.35)))
            .unwrap_or_default();
        Ok(self.items(near.into_iter().filter(|other| {
            !rooms.contains(other)
                && building.stacked(rooms[0], *other)
                && building.is_void(*other)
                && self.facts.is_protected(*other)
        })))
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    (building, discharge) = (facts.building, facts.discharge(*number)?);
    "rooms" Many(Class::Element),
        "A zone's rooms, the main one first" "防护区的各房间（主房间在前）"
        => discharge.items(discharge.rooms()?.iter().copied());
    "has_room" Flag, "The model has a room for the zone" "模型中有该防护区的房间"
        => discharge.rooms().is_ok();
    "in_modelled_building" Flag, "The model has any rooms at all" "模型中有房间"
        => !building.of_kind(Kind::Room).is_empty();
    "clear_height" Number(M), "The main room's height" "主房间的净高"
        => facts.measures(discharge.rooms()?[0])?.clear_height;
    "floor_area" Number(M2),
        "The floor of its rooms, voids aside" "各房间（不含吊顶层和地板下）的面积"
        => {
            let rooms = discharge.rooms()?;
            sum(rooms
                .iter()
                .filter(|&&room| room == rooms[0] || !building.is_void(room))
                .map(|&room| Ok(facts.measures(room)?.floor_area)))?
        };
    "side_rooms" Many(Class::Element),
        "Its rooms that are not over or under the main one" "不在主房间正上方或正下方的房间"
        => {
            let rooms = discharge.rooms()?;
            let is_beside = |&room: &ElementId| {
                !building.is_void(room) || !building.stacked(rooms[0], room)
            };
            discharge.items(rooms[1..].iter().copied().filter(is_beside))
        };
    "stray_voids" Many(Class::Element),
        "Protected voids of its room that are in another zone"
        "已设保护但划入其他防护区的吊顶层或地板下空间"
        => discharge.stray_voids()?;
    "bare_rooms" Many(Class::Element), "Its rooms that have no nozzle" "没有喷头的房间"
        => discharge.items(
            discharge.rooms()?.iter().copied().filter(|&room| !discharge.has_nozzle_in(room)),
        );
    "below_ground" Flag, "It is below ground" "位于地下"
        => facts.below_ground(discharge.rooms()?[0], &discharge.inputs)?;
    "enclosure" Many(Class::Element),
        "The walls, floors and roofs round it" "围护结构（墙、楼板、屋面）"
        => discharge.enclosure(&[Kind::Wall, Kind::Slab])?;
    "ceilings" Many(Class::Element), "Its suspended ceilings" "吊顶"
        => discharge.enclosure(&[Kind::Ceiling])?;
    "doors" Many(Class::Element), "Its doors" "门"
        => facts.doors(discharge.rooms()?, &discharge.main()?);
    "windows" Many(Class::Element), "Its windows" "窗"
        => facts.windows(discharge.rooms()?, &discharge.main()?);
    "on_boundary" @kind Many(Class::Element),
        "Elements of a kind on its boundary" "其边界上某一种类的构件"
        => facts
            .seated(discharge.rooms()?, kind, Some(*number))
            .complete_if(building.all_placed(kind));
    "inside" @kind Many(Class::Element), "Elements of a kind in it" "其内部某一种类的构件"
        => facts.inside(discharge.rooms()?, kind, &discharge.main()?);
    "air_outlets" Many(Class::Element),
        "Air terminals, louvres and exhausts on its boundary" "其边界上的风口、百叶和排风装置"
        => {
            let (rooms, kinds) = (discharge.rooms()?, [Kind::AirTerminal, Kind::Exhaust]);
            let seats = kinds.into_iter().flat_map(|kind| building.zone_seats(rooms, kind));
            let outlets: List = seats
                .map(|seat| Item { room: Some(seat.room), ..discharge.item(seat.element) })
                .collect();
            kinds
                .into_iter()
                .fold(outlets, |outlets, kind| outlets.complete_if(building.all_placed(kind)))
        };
    "vents" Many(Class::Element), "Its relief vents" "泄压口"
        => discharge
            .vents()?
            .into_iter()
            .collect::<List>()
            .complete_if(building.all_placed(Kind::Vent));
    "vent_area" %kept Number(M2), "Their area together" "泄压口总面积"
        => building
            .all_placed(Kind::Vent)
            .and(sum(discharge.vents()?.iter().map(|vent| facts.relief_area(vent))))?;
    "openings" Many(Class::Element), "Holes in its boundary that nothing fills" "边界上无填充的洞口"
        => {
            let holes = building
                .open_holes(discharge.rooms()?)
                .into_iter()
                .map(|seat| Item { room: Some(seat.room), ..discharge.item(seat.element) });
            holes.collect::<List>().complete_if(building.all_placed(Kind::Opening))
        };
    "opening_area" Number(M2),
        "The area of those and of the declared openings" "上述洞口与给定开口的总面积"
        => discharge
            .rooms()
            .and(discharge.case.opening_areas())?
            .iter()
            .fold(0.0, |sum, area| sum + area);
    "declared_opening_count" Number(ONE),
        "Openings that the design file adds" "设计文件给出的开口数量"
        => match discharge.inputs.stated(&inputs::DECLARED_OPENINGS) {
            Some(crate::design::Given { value: crate::design::Value::Numbers(areas), .. }) => {
                areas.len()
            }
            _ => 0,
        };
}
