//! Facts that any element has, and those of a gap between two.

use super::Ty::*;
use super::value::{Between, Class, Item, Subject};
use super::{DischargeFacts, Facts};
use crate::base::{Known, Unknown};
use crate::geometry::Solid;
use crate::hydraulics::{NozzleRow, not_calculated};
use crate::identify::{GALVANISED, SEAMLESS};
use crate::model::Vec3;
use crate::network::Target;
use crate::units::*;

impl<'a> Facts<'a> {
    pub fn solid(&self, item: &Item) -> Known<&'a Solid> {
        self.building.solid(item.id).ok_or_else(Unknown::geometry)
    }

    pub fn position(&self, item: &Item) -> Known<Vec3> {
        self.piping
            .point(item.id)
            .or_else(|| self.building.position(item.id))
            .ok_or_else(Unknown::geometry)
    }

    /// The discharge that an element was reached through, or else the first that it serves.
    pub fn discharge_of(&self, item: &Item) -> Known<DischargeFacts<'_>> {
        let serves = |discharge: &DischargeFacts| discharge.nozzles.contains(&item.id);
        item.discharge.map_or_else(
            || self.each_discharge().find(serves).ok_or_else(not_calculated),
            |number| self.discharge(number),
        )
    }

    pub fn nozzle_row(&self, item: &Item) -> Known<&NozzleRow> {
        self.discharge_of(item)?.sheet().nozzle(item.id).ok_or_else(not_calculated)
    }
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) =>
    (building, id) = (facts.building, item.id);
    "name" Text, "Its name" "名称"
        => building.model.elements[id].label();
    "kind" Text, "Its kind, as the design file spells it" "种类（设计文件中的写法）"
        => building.kinds[id].name();
    "noun" Text, "Its kind, in words" "种类名称"
        => crate::base::Text::from(building.kinds[id].phrase());
    "reserve" Flag, "It is a reserve container or pump" "为备用容器或备用泵"
        => building.is_reserve(id);
    "material" Text, "Its material" "材质"
        => building.material(id)?;
    "galvanised" Flag, "It is galvanised" "为镀锌材质"
        => building.material_is(id, &GALVANISED)?;
    "seamless" Flag, "It is seamless" "为无缝管"
        => building.material_is(id, &SEAMLESS)?;
    "pressure" Number(MPA), "A nozzle's pressure" "喷头压力"
        => facts.nozzle_row(item)?.pressure.clone()?;
    "served" One(Class::Discharge),
        "The zone or object that a nozzle serves" "喷头所服务的防护区或保护对象"
        => {
            let own = facts.discharge_of(item)?;
            let is_group = matches!(own.case.discharge.target, Target::Group);
            Subject::Discharge(if is_group {
                facts.discharge_of(&Item::new(id))?.number
            } else {
                own.number
            })
        };
    "needed_orifice_area" Number(MM2),
        "The orifice area that a nozzle's flow and pressure call for"
        "按流量和压力所需的喷头孔口面积"
        => facts.nozzle_row(item)?.orifice_area.clone()?;
}

facts! { OF_GAP of Gap, facts, Subject::Gap(gap) => _ = ();
    "one" One(Class::Element), "The element that it is measured from" "起算构件"
        => gap.one;
    "other" One(Class::Element), "The element that it is measured to" "另一构件"
        => gap.other;
    "distance" Number(M), "The distance between them" "两者的距离"
        => gap.distance;
    "height" Number(M),
        "The height of the other's centre above the first one's foot; outside a door, above the floor there"
        "另一构件中心高出起算构件底部的高度；门外的装置自其所在地面算起"
        => {
            let (point, foot) = (facts.position(&gap.other)?, facts.solid(&gap.one)?.bounds.min.z);
            let is_door = facts.building.kinds[gap.one.id] == crate::model::Kind::Door;
            point.z - is_door.then(|| facts.building.floor_under(point)).flatten().unwrap_or(foot)
        };
    "walk" Number(M),
        "The shortest way on foot between them, through doors" "两者之间经门步行的最短距离"
        => {
            let (from, to) = (facts.position(&gap.one)?, facts.position(&gap.other)?);
            facts.building.walk(from, to).ok_or_else(|| crate::model::Kind::Room.lacking())?
        };
    "in_sight" Flag,
        "They are in one room, with no corner between them" "两者位于同一房间且视线不被墙角遮挡"
        => {
            let (from, to) = (facts.position(&gap.one)?, facts.position(&gap.other)?);
            facts.building.in_sight(from, to).ok_or_else(|| crate::model::Kind::Room.lacking())?
        };
    "together" Flag,
        "Between tanks: the other is sprayed whenever the first is" "储罐之间：相邻罐与之同时喷雾"
        => matches!(gap.between, Between::Tanks { sprayed_together: true });
}
