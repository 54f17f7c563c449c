//! Facts of a zone: its rooms, its enclosure, and what is in it.

use super::inputs;
use crate::base::known::sum;
use crate::base::{Known, Unknown};
use crate::building::{Airway, Closure, Enclosure};
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Item, List, Subject};
use crate::model::{ElementId, Kind};
use crate::units::*;
use std::cell::OnceCell;
use std::rc::Rc;

impl<'a> DischargeFacts<'a> {
    fn rooms(self) -> Known<&'a [ElementId]> {
        Some(self.case.discharge.rooms())
            .filter(|rooms| !rooms.is_empty())
            .ok_or_else(|| Kind::Room.lacking())
    }

    fn main(self) -> Known<Item> {
        Ok(self.item(self.rooms()?[0]))
    }

    fn enclosure(self) -> Known<Rc<Enclosure>> {
        self.facts.enclosure(self.rooms()?)
    }

    pub(super) fn airways(self) -> Known<&'a [Airway]> {
        let work = || Ok(self.case.building.airways(self.rooms()?, &*self.enclosure()?));
        let kept = self.kept::<OnceCell<Known<Vec<Airway>>>>().get_or_init(work);
        kept.as_deref().map_err(Unknown::clone)
    }

    pub(super) fn seated(self, kind: Kind) -> Known<List> {
        let seated = self.facts.seated(self.rooms()?, kind, Some(self.number));
        Ok(seated.complete_if(self.case.building.all_placed(kind)))
    }

    fn opening(self, element: ElementId, room: ElementId, seat: Option<usize>) -> Item {
        Item { room: Some(room), seat: seat.map(|number| number as u32), ..self.item(element) }
    }

    fn holes(self) -> Known<List> {
        let enclosure = self.enclosure()?;
        let seats = enclosure.seats.iter().enumerate();
        let holes = seats.filter(|(_, seat)| seat.closure == Closure::Open);
        let holes = holes.map(|(number, seat)| self.opening(seat.element, seat.room, Some(number)));
        Ok(holes.collect::<List>().complete_if(enclosure.is_accounted_for()))
    }

    fn standing_open(self) -> Known<List> {
        let openings = self.case.building.openings(self.rooms()?, &*self.enclosure()?);
        let each = openings.known.iter().map(|own| self.opening(own.element, own.room, own.seat));
        Ok(List { rest: openings.doubt.clone(), ..each.collect() })
    }

    /// The inlets that are on its boundary, that a duct joins to the outside or to a damper, or
    /// whose duct is not modelled.
    fn air_outlets(self) -> Known<List> {
        let (enclosure, main) = (self.enclosure()?, self.rooms()?[0]);
        let mut outlets = Vec::new();
        for way in self.airways()? {
            for &id in &way.inlets {
                let seat = enclosure.seats.iter().find(|seat| seat.element == id);
                let is_loose =
                    way.parts == [id] && self.case.building.kinds[id] == Kind::AirTerminal;
                if seat.is_some() || is_loose || way.leads_out || !way.dampers.is_empty() {
                    outlets.push(self.opening(id, seat.map_or(main, |seat| seat.room), None));
                }
            }
        }
        let placed = [Kind::AirTerminal, Kind::Exhaust].map(|k| self.case.building.all_placed(k));
        Ok(placed.into_iter().fold(outlets.into_iter().collect(), List::complete_if))
    }

    fn dampers(self) -> Known<List> {
        let building = self.case.building;
        let mut all: Vec<ElementId> =
            building.seats(&*self.enclosure()?, Kind::Damper).iter().map(|s| s.element).collect();
        all.extend(self.airways()?.iter().flat_map(|way| &way.dampers));
        all.sort_unstable();
        all.dedup();
        Ok(self.items(all).complete_if(building.all_placed(Kind::Damper)))
    }

    /// Voids over or under its main room that have nozzles, but are not of this zone.
    fn stray_voids(self) -> Known<List> {
        let (building, rooms) = (self.case.building, self.rooms()?);
        let mut near = building.stacked_with(rooms[0]);
        near.retain(|&other| {
            !rooms.contains(&other)
                && building.is_void(other)
                && !building.is_void(rooms[0])
                && self.facts.is_protected(other)
        });
        Ok(self.items(near))
    }

    /// Its rooms that are neither a void of the main one nor open to it.
    fn side_rooms(self) -> Known<List> {
        let (building, rooms) = (self.case.building, self.rooms()?);
        let is_beside = |&room: &ElementId| {
            (!building.is_void(room) || !building.stacked(rooms[0], room))
                && !building.open_to(room).iter().any(|next| rooms.contains(next))
        };
        Ok(self.items(rooms[1..].iter().copied().filter(is_beside)))
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    (building, discharge) = (facts.building, facts.discharge(*number)?);
    "rooms" Many(Class::Element),
        "A zone's rooms, the main one first" "防护区的各房间（主房间在前）"
        => discharge.items(discharge.rooms()?.iter().copied());
    "has_room" Flag, "The model has a room for the zone" "模型中有该防护区的房间"
        => discharge.rooms().map(|_| true).or_else(|_| building.all_placed(Kind::Room).map(|()| false))?;
    "in_modelled_building" Flag, "The model has any rooms at all" "模型中有房间"
        => !building.of_kind(Kind::Room).is_empty();
    "clear_height" Number(M), "The main room's height" "主房间的净高"
        => facts.clear_height(discharge.rooms()?[0])?;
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
        => discharge.side_rooms()?;
    "stray_voids" Many(Class::Element),
        "Protected voids of its room that are in another zone"
        "已设保护但划入其他防护区的吊顶层或地板下空间"
        => discharge.stray_voids()?;
    "bare_rooms" Many(Class::Element),
        "Its rooms that have no nozzle, or a walled-off part with none"
        "没有喷头或有隔开部分没有喷头的房间"
        => discharge.rooms().map(|_| discharge.items(discharge.reach().bare.iter().copied()))?;
    "below_ground" Flag, "It is below ground" "位于地下"
        => facts.below_ground(discharge.rooms()?[0], &discharge.inputs)?;
    "enclosure" Many(Class::Element),
        "The walls, floors and roofs round it" "围护结构（墙、楼板、屋面）"
        => {
            let enclosure = discharge.enclosure()?;
            discharge.items(building.rated_parts(&enclosure)).complete_if(enclosure.is_built())
        };
    "walls" Many(Class::Element), "The walls among those" "其中的墙"
        => {
            let enclosure = discharge.enclosure()?;
            let mut walls = building.rated_parts(&enclosure);
            walls.retain(|&id| building.kinds[id] == Kind::Wall);
            discharge.items(walls).complete_if(enclosure.is_walled())
        };
    "ceilings" Many(Class::Element), "Its suspended ceilings" "吊顶"
        => discharge.items(building.ceilings(discharge.rooms()?));
    "doors" Many(Class::Element), "Its doors" "门"
        => facts.doors(discharge.rooms()?, &discharge.main()?);
    "windows" Many(Class::Element), "Its windows" "窗"
        => facts.windows(discharge.rooms()?, &discharge.main()?);
    "on_boundary" @kind Many(Class::Element),
        "Elements of a kind on its boundary" "其边界上某一种类的构件"
        => discharge.seated(kind)?;
    "inside" @kind Many(Class::Element), "Elements of a kind in it" "其内部某一种类的构件"
        => facts.inside(discharge.rooms()?, kind, &discharge.main()?);
    "air_outlets" Many(Class::Element),
        "Grilles, louvres and duct ends on its boundary, or ducted through it"
        "位于其边界上或经风管穿过其边界的风口、百叶和风管敞口"
        => discharge.air_outlets()?;
    "dampers" Many(Class::Element),
        "The dampers in its boundary and in the ducts that open into it"
        "其边界上以及通入其中的风管上的风阀"
        => discharge.dampers()?;
    "openings" Many(Class::Element), "Holes in its boundary that nothing fills" "边界上无填充的洞口"
        => discharge.holes()?;
    "standing_open" Many(Class::Element),
        "Those, with the louvres, ducts and windows that do not close"
        "上述洞口，以及不能自动关闭的百叶、风管和窗"
        => discharge.standing_open()?;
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
