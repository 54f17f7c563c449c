//! The tanks and belt sections beside an object, which may have to be sprayed with it.

mod tanks;

use super::inputs;
use crate::base::{Known, Unknown};
use crate::building::Object;
use crate::facts::Ty::*;
use crate::facts::{Between, Class, DischargeFacts, Gap, List, Subject};
use crate::geometry::{Bounds, Form};
use crate::hydraulics::DesignCase;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind};
use crate::network::{Discharge, JointId, Target};
use crate::systems::objects::faces::is_tank;
use std::cell::OnceCell;
use tanks::Tank;

/// Sections of one belt meet end to end within this, and in line within this angle.
const SECTION_GAP: f64 = 1.0;
const IN_LINE: f64 = 0.17;

impl<'a> DischargeFacts<'a> {
    /// The tanks that any system protects, but for this one.
    fn protected_tanks(self, bounds: Bounds) -> Vec<Tank> {
        let mut found = Vec::new();
        for system in self.case.systems.iter().filter(|system| system.method.is_pumped()) {
            for discharge in
                system.discharges.iter().filter(|other| !std::ptr::eq(*other, self.case.discharge))
            {
                let case = DesignCase { system, discharge, ..self.case };
                let is_near = case.solid().is_ok_and(|solid| solid.bounds.meets(bounds));
                if is_near && discharge.hazard().is_ok_and(|hazard| is_tank(&hazard)) {
                    let body = case.anatomy().ok().map(|anatomy| anatomy.body());
                    found.extend(body.map(|body| Tank {
                        element: body.element,
                        form: body.form,
                        is_sure: true,
                    }));
                }
            }
        }
        found
    }

    /// Where its neighbours are looked for: within three of its diameters.
    fn surroundings(self) -> Known<Bounds> {
        Ok(self.case.solid()?.bounds.grown(3.0 * self.form()?.diameter()))
    }

    /// Protected tanks, and any that look like one.
    fn find_tanks(self) -> Known<Vec<Tank>> {
        let (building, object, form) = (self.case.building, self.case.object()?, self.form()?);
        let around = self.surroundings()?;
        let mut found = self.protected_tanks(around);
        let is_known = |id: ElementId| {
            object.has(id)
                || self.case.systems.iter().any(|system| system.elements.binary_search(&id).is_ok())
        };
        let mut others = tanks::unprotected(building, object, &form, around, is_known);
        others.retain(|other| found.iter().all(|known| known.form.gap(&other.form) > 0.05));
        found.extend(others);
        // A second tank that is drawn in one with this, and has no nozzle, is not sprayed with it.
        for surface in self.surfaces().unwrap_or_default().iter().skip(1) {
            if surface.kind == "body" && self.nozzles_of(surface).is_ok_and(|own| own.is_empty()) {
                let form = self.case.anatomy()?.pieces[surface.pieces[0]].form;
                found.push(Tank { element: surface.element, form, is_sure: true });
            }
        }
        Ok(found)
    }

    fn tanks(self) -> Known<&'a [Tank]> {
        let found = self.kept::<OnceCell<Known<Vec<Tank>>>>().get_or_init(|| self.find_tanks());
        found.as_deref().map_err(Unknown::clone)
    }

    /// Why a tank may have been missed: one nearby has no body.
    fn has_all_tanks(self) -> Known<()> {
        let (building, around) = (self.case.building, self.surroundings()?);
        let is_lost = |&id: &ElementId| {
            let own = &building.model.elements[id];
            own.is("IfcTank")
                && building.bounds(id).is_none()
                && !building.is_named(id, Qualifier::Water)
                && own.placement.is_none_or(|frame| around.distance(frame.translation) == 0.0)
                && self
                    .case
                    .systems
                    .iter()
                    .all(|system| system.elements.binary_search(&id).is_err())
        };
        let tanks = [Kind::Container, Kind::Equipment].map(|kind| building.of_kind(kind));
        if tanks.into_iter().flatten().any(is_lost) { Err(Unknown::geometry()) } else { Ok(()) }
    }

    /// Shell to shell, the nearest first.
    fn nearby_tanks(self) -> Known<List> {
        let (own, form) = (self.case.object()?.element, self.form()?);
        let mut tanks: Vec<(ElementId, f64)> =
            self.tanks()?.iter().map(|tank| (tank.element, tank.form.gap(&form))).collect();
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
                    && id != own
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
        Ok(tanks.into_iter().map(gap).collect::<List>().complete_if(self.has_all_tanks()))
    }

    fn is_surely_tank(self, element: ElementId) -> Known<bool> {
        match self.tanks()?.iter().any(|tank| tank.element == element && tank.is_sure) {
            true => Ok(true),
            false => Err(Unknown::repair(
                "neighbour",
                "something nearby is shaped like a tank above ground; give it its IFC class, or a name that says what it holds",
                "附近有构件形似地上储罐；请为其指定 IFC 类别，或在名称中注明所储介质",
            )),
        }
    }

    /// Whether it is one section of a longer belt: `next_section` leads to it or from it, or another
    /// belt goes straight on from its end.
    fn is_section(self) -> Known<bool> {
        let (building, own) = (self.case.building, self.case.object()?);
        let leads_to = |from: &Discharge, to: &Object| {
            from.inputs
                .text(&inputs::NEXT_SECTION)
                .is_some_and(|name| building.named(&name).iter().any(|&id| to.has(id)))
        };
        let is_belt = |other: &&Discharge| {
            !std::ptr::eq(*other, self.case.discharge)
                && other.hazard().is_ok_and(|hazard| &*hazard == "conveyor")
        };
        for discharge in
            self.case.systems.iter().flat_map(|system| &system.discharges).filter(is_belt)
        {
            let Some(other) = discharge.object() else { continue };
            if leads_to(self.case.discharge, other) || leads_to(discharge, own) {
                return Ok(true);
            }
            let theirs = other.solid.as_ref().and_then(Form::of).ok_or_else(Unknown::geometry)?;
            if let (Form::Block(a), Form::Block(b)) = (self.form()?, theirs) {
                let ahead = a.axes[0].truncate().normalize_or_zero();
                let aside = ahead.perp_dot((b.centre - a.centre).truncate()).abs();
                let is_parallel =
                    ahead.perp_dot(b.axes[0].truncate().normalize_or_zero()).abs() < IN_LINE;
                // One belt that feeds another overlaps it from above.
                let is_level = a.corners().iter().any(|&corner| {
                    b.corners().iter().any(|other| {
                        (other.z - corner.z).abs() < 0.1
                            && other.distance(corner) <= SECTION_GAP + 0.1
                    })
                });
                if is_parallel && aside < a.size.y / 2.0 && is_level {
                    return Ok(true);
                }
            }
        }
        Ok(false)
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
    "is_section" Flag, "It is one section of a longer belt" "是一条较长皮带中的一个区段"
        => discharge.is_section()?;
    "opens_next_section" Flag,
        "The next belt section is sprayed with it, or there is none"
        "下游相邻区段与之同时喷雾，或没有下游区段"
        => discharge.opens_next_section()?;
}

facts! { OF_GAP of Gap, facts, Subject::Gap(gap) => _ = ();
    "is_tank" Flag,
        "Between tanks: true if the other is surely one; never false, but unknown"
        "储罐之间：能确定相邻者为储罐时为真，否则为未知"
        => facts.discharge_of(&gap.one)?.is_surely_tank(gap.other.id)?;
}
