//! The tanks and belt sections beside an object, which may have to be sprayed with it.

use super::inputs;
use crate::base::{Known, Unknown};
use crate::facts::Ty::*;
use crate::facts::{Between, Class, DischargeFacts, Gap, List, Subject};
use crate::geometry::Form;
use crate::model::{ElementId, Kind};
use crate::network::{Discharge, JointId, Target};

/// Round things that are named after a tank without being one.
const BESIDE_A_TANK: &[&str] =
    &["基础", "梯", "平台", "堤", "foundation", "stair", "platform", "bund"];

impl<'a> DischargeFacts<'a> {
    /// Other tanks within three of its diameters, shell to shell: protected ones, and any that look
    /// like one.
    fn nearby_tanks(self) -> Known<List> {
        let (building, solid, own) = (
            self.case.building,
            self.case.solid()?,
            self.case.discharge.representative().ok_or_else(Unknown::geometry)?,
        );
        let around = solid.bounds.grown(3.0 * self.form()?.diameter());
        let supplies = |id: &ElementId| {
            self.facts
                .network
                .systems
                .iter()
                .any(|system| system.elements.binary_search(id).is_ok())
        };
        let is_tank = |&id: &ElementId| {
            let is_round = || {
                building
                    .solid(id)
                    .and_then(Form::of)
                    .is_some_and(|form| !matches!(form, Form::Block { .. }))
            };
            let called = building.model.elements[id].is("IfcTank")
                || building.is_called(id, &["罐", "tank", "sphere"])
                    && !building.is_called(id, BESIDE_A_TANK)
                    && is_round();
            let own_part =
                self.case.discharge.object().is_some_and(|object| {
                    object.members.contains(&id) || object.parts.contains(&id)
                });
            let protected = self.case.system.discharges.iter().any(|other| {
                other.object().is_some_and(|object| object.element == id)
                    && other
                        .inputs
                        .text(&inputs::HAZARD)
                        .is_some_and(|hazard| hazard.ends_with("tank"))
            });
            !own_part
                && (protected
                    || called && !building.is_called(id, &["水", "water"]) && !supplies(&id))
        };
        let near = [Kind::Equipment, Kind::Container]
            .into_iter()
            .flat_map(|kind| building.within(kind, around))
            .filter(is_tank);
        let mut tanks: Vec<(ElementId, f64)> =
            near.filter_map(|id| Some((id, building.solid(id)?.gap(solid)))).collect();
        tanks.sort_by(|a, b| a.1.total_cmp(&b.1));
        // One discharge must hold a tank and all the nearer ones, or their flow together is never
        // calculated.
        let (all, mine) = (&self.case.system.discharges, self.case.discharge);
        let opens = |open: &Discharge, other: &Discharge| {
            other.valves.iter().all(|valve| open.valves.contains(valve))
        };
        let mut sets: Vec<&Discharge> = all.iter().filter(|open| opens(open, mine)).collect();
        let gap = |(id, distance): (ElementId, f64)| {
            let theirs = all.iter().find(|other| {
                other.object().is_some_and(|object| object.element == id)
                    && !other.nozzles.is_empty()
            });
            let holds = |open: &&Discharge| theirs.is_some_and(|theirs| opens(open, theirs));
            let together = sets.iter().any(holds);
            if together {
                sets.retain(holds);
            }
            Gap {
                between: Between::Tanks { sprayed_together: together },
                ..Gap::new(self.item(own), self.item(id), distance)
            }
        };
        Ok(tanks.into_iter().map(gap).collect())
    }

    /// Whether the belt section that `next_section` names opens whenever this one does.
    fn opens_next_section(self) -> Known<bool> {
        let given = &self.case.discharge.inputs;
        let name = given
            .text(&inputs::NEXT_SECTION)
            .ok_or_else(|| given.need(&inputs::NEXT_SECTION, None))?;
        let named = self.case.building.named(&name);
        match named.first() {
            _ if matches!(&*name, "none" | "无") => Ok(true),
            Some(&next) => Ok(self.opens_with(next)),
            None => Err(Unknown::repair(
                "next_section",
                "`next_section` names no element",
                "`next_section` 未对应任何构件",
            )),
        }
    }

    /// Whether another object is sprayed whenever this one is, by sharing its valves or by a
    /// declared group.
    pub(super) fn opens_with(self, other: ElementId) -> bool {
        let (all, own) = (&self.case.system.discharges, &self.case.discharge.valves);
        let within =
            |valves: &[JointId], open: &[JointId]| valves.iter().all(|valve| open.contains(valve));
        let Some(theirs) = all.iter().find(|discharge| {
            discharge.object().is_some_and(|object| object.element == other)
                && !discharge.nozzles.is_empty()
        }) else {
            return false;
        };
        let groups = all
            .iter()
            .filter(|group| matches!(group.target, Target::Group) && within(own, &group.valves));
        groups.map(|group| &group.valves).chain([own]).any(|open| within(&theirs.valves, open))
    }
}

facts! { OF_DISCHARGE of Discharge, facts, Subject::Discharge(number) =>
    discharge = facts.discharge(*number)?;
    "nearby_tanks" Many(Class::Gap), "Other tanks within three diameters" "三倍罐径范围内的其他储罐"
        => discharge.nearby_tanks()?;
    "opens_next_section" Flag,
        "The next belt section is sprayed with it, or there is none"
        "下游相邻区段与之同时喷雾，或没有下游区段"
        => discharge.opens_next_section()?;
}
