//! The nozzles that serve each protected surface, and the facts of a surface.

use super::aim::{NozzleSpray, Share};
use super::surfaces::Surface;
use crate::base::known::{finite, sum};
use crate::base::{Known, Text, Unknown};
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Facts, List, Subject};
use crate::geometry::Bounds;
use crate::hydraulics::not_calculated;
use crate::model::{ElementId, Kind};
use crate::units::*;
use std::cell::OnceCell;

#[derive(Default)]
struct Surfaces(OnceCell<Known<Vec<Surface>>>);

fn shares_on<'a>(spray: &'a NozzleSpray, surface: &'a Surface) -> impl Iterator<Item = &'a Share> {
    spray.shares.iter().filter(|share| surface.holds(share.piece, share.point))
}

impl<'a> DischargeFacts<'a> {
    pub fn surfaces(self) -> Known<&'a [Surface]> {
        let surfaces = self.kept::<Surfaces>().0.get_or_init(|| self.case.surfaces());
        surfaces.as_deref().map_err(Unknown::clone)
    }

    /// Those that are aimed at a surface, with nothing of the building in the way.
    pub fn nozzles_of(self, surface: &Surface) -> Known<Vec<ElementId>> {
        let (object, aimed) = (self.case.object()?, self.aimed()?);
        let meant = |spray: &'a NozzleSpray| {
            spray
                .shares
                .iter()
                .filter(|share| share.is_meant && surface.holds(share.piece, share.point))
        };
        let ends = aimed
            .iter()
            .flat_map(|(spray, aim)| meant(spray).flat_map(|share| [share.point, aim.tip]));
        let Some(bounds) = Bounds::of(ends) else { return Ok(Vec::new()) };
        let is_partition =
            |id: ElementId| self.case.building.kinds[id] == Kind::Wall && !object.has(id);
        let walls = self.screen(bounds).without(|id| !is_partition(id));
        let serves = aimed.iter().filter(|(spray, aim)| {
            meant(spray).any(|share| {
                let (towards, length) = (share.point - aim.tip).normalize_and_length();
                !walls.blocks(aim.tip, towards, length - 0.01)
            })
        });
        Ok(serves.map(|(spray, _)| spray.nozzle).collect())
    }

    pub fn flow_to(self, surface: &Surface) -> Known<f64> {
        let flow = |(spray, _): (&NozzleSpray, _)| {
            let fraction: f64 = shares_on(spray, surface).map(|share| share.fraction).sum();
            let row = self.sheet().nozzle(spray.nozzle).filter(|_| fraction > 0.0);
            row.map_or(Ok(0.0), |row| row.flow.clone().map(|flow| flow * fraction))
        };
        self.case.if_traced(sum(self.aimed()?.into_iter().map(flow)))
    }

    /// What to call a surface in a message.
    pub fn surface_name(self, surface: &Surface) -> Text {
        let name = self.case.building.model.elements[surface.element].label();
        let own = self.case.discharge.representative() == Some(surface.element);
        match (Kind::named(surface.kind), surface.girder) {
            (Some(Kind::Wall), Some(girder)) => {
                let foot = self.case.solid().map_or(0.0, |solid| solid.bounds.min.z);
                text!(
                    "wall under the girder at {:.1} m",
                    "{:.1} m 高处抗风圈以下的罐壁",
                    girder.level - foot
                )
            }
            (Some(Kind::Wall), None) => text!("wall above the girder", "抗风圈以上的罐壁"),
            (Some(kind), _) if own => {
                Text { en: kind.phrase().0.into(), zh: kind.phrase().1.into() }
            }
            (Some(kind), _) => Text {
                en: format!("{} {name}", kind.phrase().0),
                zh: format!("{} {name}", kind.phrase().1),
            },
            (None, _) if !own => text!("plant {name}", "设备 {name}"),
            (None, _) if self.case.object().is_ok_and(|object| object.is_room) => {
                text!("floor", "地面")
            }
            (None, _) => text!("body", "本体"),
        }
    }

    pub(super) fn surface_list(self) -> Known<List> {
        let subject = |(number, surface): (usize, &Surface)| Subject::Surface {
            discharge: self.number,
            number,
            element: surface.element,
        };
        Ok(self.surfaces()?.iter().enumerate().map(subject).collect())
    }
}

impl Facts<'_> {
    pub fn surface(
        &self,
        discharge: usize,
        number: usize,
    ) -> Known<(DischargeFacts<'_>, &Surface)> {
        let discharge = self.discharge(discharge)?;
        Ok((discharge, discharge.surfaces()?.get(number).ok_or_else(not_calculated)?))
    }
}

facts! { OF_SURFACE of Surface, facts, Subject::Surface { discharge, number, .. } =>
    (object, surface) = facts.surface(*discharge, *number)?;
    "kind" Text,
        "body, cooler, conservator, pit, leg, or wall for a band of wall between girders"
        "body（本体）、cooler、conservator、pit、leg，或 wall（抗风圈之间的罐壁）"
        => surface.kind;
    "name" Text, "What it is, for a message" "在审查意见中的称呼"
        => object.surface_name(surface);
    "element" One(Class::Element), "The element that it lies on" "所在的构件"
        => object.item(surface.element);
    "by_shape" Flag,
        "It, or the girder over it, was told by its shape: no element is named for it"
        "该表面（或其上方的抗风圈）由形状识别，没有以其命名的构件"
        => surface.by_shape;
    "apart" Flag,
        "True if it needs water of its own; never false, but unknown while a girder may let water past"
        "需单独供水时为真；抗风圈是否有导流设施未知时为未知"
        => surface.is_apart.clone().map(|()| true)?;
    "area" Number(M2), "Its protected area" "该表面的保护面积"
        => surface.area;
    "nozzles" Many(Class::Element), "The nozzles that are aimed at it" "朝向该表面的喷头"
        => object.items(object.nozzles_of(surface)?).complete_if(object.traced());
    "flow" Number(L_MIN), "The water that lands on it from those" "这些喷头喷到该表面的流量"
        => object.flow_to(surface)?;
    "intensity" Number(L_MIN_M2), "That flow over its area" "该表面的实际供给强度"
        => finite(object.flow_to(surface)? / surface.area)?;
}
