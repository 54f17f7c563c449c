//! Facts of an object and of the nozzles that face it.

use super::coverage::Measure;
use crate::base::{Known, Unknown};
use crate::building::THROW;
use crate::building::object::{Part, Piece};
use crate::design::inputs;
use crate::facts::Ty::*;
use crate::facts::{Class, DischargeFacts, Gap, List, Subject};
use crate::geometry::Form;
use crate::model::{ElementId, Kind, Vec3};
use crate::network::no_object;
use crate::units::*;

impl<'a> DischargeFacts<'a> {
    fn parts(self, kind: Kind) -> Known<List> {
        let object = self.case.discharge.object().ok_or_else(no_object)?;
        let parts = self.items(
            object
                .parts
                .iter()
                .copied()
                .filter(|&part| self.case.building.kinds[part].serves_as(kind)),
        );
        let absent = self
            .case
            .discharge
            .inputs
            .texts(&inputs::ABSENT)
            .iter()
            .any(|name| **name == *kind.name());
        let is_drawn_in = || {
            self.surfaces().is_ok_and(|all| all.iter().any(|surface| surface.kind == kind.name()))
        };
        let whole = if parts.items.is_empty() && !absent && !is_drawn_in() {
            Err(kind.lacking())
        } else {
            Ok(())
        };
        Ok(parts.complete_if(whole))
    }

    /// To the true surface of a round body, whatever its facets and appendages.
    fn shell_distance(self, point: Vec3) -> Known<f64> {
        let bodies = self.case.anatomy()?.pieces.iter().filter(|piece| piece.part == Part::Body);
        let distance = |piece: &Piece| match piece.form {
            Form::Block(_) => piece.solid.nearest(point).distance,
            round => round.nearest(point).distance.abs(),
        };
        Ok(bodies.map(distance).fold(f64::INFINITY, f64::min))
    }

    fn is_outdoors(self) -> Known<bool> {
        let (building, given) = (self.case.building, &self.case.discharge.inputs);
        let by_rooms = || {
            self.case
                .solid()
                .ok()
                .map(|solid| building.room_at(solid.bounds.centre()).is_none())
                .filter(|&is_out| !is_out || building.knows_every_room().is_ok())
        };
        given
            .flag(&inputs::OUTDOORS)
            .or_else(by_rooms)
            .ok_or_else(|| given.need(&inputs::OUTDOORS, None))
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "shape" Text,
        "An object's shape: sphere, upright-cylinder, lying-cylinder or block"
        "保护对象的形状：sphere、upright-cylinder、lying-cylinder 或 block"
        => discharge.shape()?.name();
    "diameter" Number(M), "Its diameter, or a block's length" "直径（长方体取长度）"
        => discharge.shape()?.diameter();
    "shape_volume" Number(M3), "The volume of that shape" "该形状的体积"
        => discharge.shape()?.volume();
    "outdoors" Flag, "It stands in the open" "位于室外"
        => discharge.is_outdoors()?;
    "parts" @kind Many(Class::Element), "Its parts of a kind" "其某一种类的附属部件"
        => discharge.parts(kind)?;
    "near" @kind Many(Class::Gap), "Devices of a kind within 10 m of it" "10 m 内某一种类的装置"
        => {
            let (solid, own) = (
                discharge.case.solid()?,
                discharge.item(discharge.representative().ok_or_else(Unknown::geometry)?),
            );
            let gap = |id: ElementId| {
                Some(Gap::new(
                    own,
                    discharge.item(id),
                    solid.distance(facts.building.position(id)?),
                ))
            };
            let found: List = facts
                .building
                .within(kind, solid.bounds.grown(THROW))
                .into_iter()
                .filter_map(gap)
                .filter(|gap| gap.distance <= THROW)
                .collect();
            found.complete_if(facts.building.models(kind, &discharge.inputs))
        };
    "surfaces" Many(Class::Surface),
        "Its protected surfaces, each of which needs water of its own" "各自需要供水的保护表面"
        => discharge.surface_list()?;
    "uncovered" Many(Class::Patch),
        "Patches of its protected surface that no cone reaches" "水雾锥或喷射锥未覆盖到的表面"
        => discharge.patches(Measure::Uncovered)?;
    "dry" Many(Class::Patch), "Those of them that no water runs down over" "其中也没有水流经的部分"
        => discharge.patches(Measure::Dry)?;
    "unserved" Many(Class::Patch),
        "Patches of its plan, with the pack's margin, outside every nozzle's registered area"
        "计算面积中不在任何喷头注册保护面积内的部分"
        => discharge.unserved()?;
}

facts! { OF_ELEMENT of Element, facts, Subject::Element(item) => _ = ();
    "distance" Number(M), "B: from a nozzle to its object" "喷口至保护对象的距离 B"
        => facts.spray(item)?.aim.clone()?.distance;
    "throw" Number(M),
        "From a nozzle to the nearest point of its target that its cone meets" "喷口至水雾锥所及最近保护表面的实际距离"
        => facts.spray(item)?.throw.clone()?;
    "on_target" Flag,
        "A nozzle's spray meets its object or a part of it" "喷头的水雾能喷到保护对象或其部件"
        => facts.spray(item)?.aim.clone()?.target.is_some();
    "sprays_part" Flag,
        "A nozzle faces a part of its object rather than the body" "喷头朝向附属部件而非本体"
        => facts.spray(item)?.aim.clone().map(|aim| aim.at_fitting || aim.target.is_some() && !aim.on_body)?;
    "shell_distance" Number(M),
        "From a nozzle's tip, or anything's centre, to its object's body"
        "喷口（其他构件取中心）至保护对象本体的最短距离"
        => {
            let tip = facts.piping.aim(facts.building, item.id).map(|aim| aim.0);
            facts.discharge_of(item)?.shell_distance(tip.or_else(|_| facts.position(item))?)?
        };
    "over_object" Flag, "A nozzle stands over its object's top" "喷头位于保护对象顶部上方"
        => {
            let (solid, (tip, _)) = (
                facts.discharge_of(item)?.case.solid()?,
                facts.piping.aim(facts.building, item.id)?,
            );
            solid.aim(tip, -Vec3::Z, f64::MAX).is_some()
        };
    "targets" @kind Many(Class::Element),
        "Elements of a kind that a nozzle's cone, or with no angle its axis, strikes"
        "喷头的喷射锥（未给出角度时为轴线）直接喷到的某一种类构件"
        => facts.discharge_of(item)?.targets(item.id, kind)?;
    "obstructions" Many(Class::Element),
        "What stands in a nozzle's cone before its object" "喷头与保护对象之间喷射角范围内的遮挡物"
        => facts.discharge_of(item)?.obstructions(facts.spray(item)?)?;
    "sprayed" Flag, "Some nozzle's cone strikes this part of an object" "该部件能被某个喷头直接喷到"
        => facts.discharge_of(item)?.is_sprayed(item.id)?;
}

facts! { OF_PATCH of Patch, facts, Subject::Patch(_, patch) => _ = ();
    "area" Number(M2), "Its area" "该部分的面积"
        => patch.area;
    "total_area" Number(M2),
        "That of all the object's patches together" "该保护对象上各部分的总面积"
        => patch.total;
}
