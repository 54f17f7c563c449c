//! A zone's volume and openings, and each system's share of it.

use super::figures::*;
use super::inputs;
use crate::base::known::sum;
use crate::base::{Known, Phrase, Unknown};
use crate::building::Building;
use crate::design::Value;
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::{ElementId, Kind};
use crate::network::System;

impl DesignCase<'_> {
    /// Its part of the agent that floods a zone with units in it, where every container states its
    /// own fill. A store that serves other zones too does not release all that it holds.
    pub fn share_of_agent(self) -> Option<f64> {
        let partners = self.discharge.partners.iter().map(|&(other, _)| &self.systems[other]);
        partners.chain([self.system]).find(|system| system.is_unit())?;
        let held = |system: &System| {
            let duty = system.vessels.iter().filter(|&&vessel| !self.building.is_reserve(vessel));
            let each = duty.map(|&vessel| self.building.inputs[vessel].number(&inputs::AGENT_MASS));
            let stated =
                || system.inputs.number(&inputs::STORED_AGENT).ok().filter(|_| !system.is_unit());
            sum(each)
                .ok()
                .or_else(stated)
                .filter(|mass| *mass > 0.0 && system.discharges.len() == 1)
        };
        let others: f64 = self
            .discharge
            .partners
            .iter()
            .map(|&(other, _)| held(&self.systems[other]))
            .sum::<Option<f64>>()?;
        held(self.system).map(|own| own / (own + others))
    }

    /// Its part of a zone that other systems flood too.
    pub fn share(self) -> f64 {
        self.share_of_agent().unwrap_or(self.discharge.share)
    }

    /// The areas of a zone's openings that stay open: the model's, then the declared ones.
    pub fn opening_areas(self) -> Known<Vec<f64>> {
        let rooms = self.discharge.rooms();
        let mut areas = Vec::new();
        if !rooms.is_empty() {
            let openings = self.building.openings(rooms, &self.building.enclosure(rooms)?);
            openings.doubt.map_or(Ok(()), Err)?;
            areas.extend(openings.known.iter().map(|opening| opening.area));
        }
        if let Some(Value::Numbers(declared)) =
            self.discharge.inputs.stated(&inputs::DECLARED_OPENINGS).map(|given| given.value)
        {
            areas.extend(declared.iter());
        }
        Ok(areas)
    }
}

pub fn room_volume(building: &Building, room: ElementId) -> Known<f64> {
    let (measured, volume) =
        building.room(room).zip(building.volume(room)).ok_or_else(Unknown::geometry)?;
    measured.if_topped(volume)
}

/// A zone that has no wall towards another room does not end where its space does. Nor does a gas
/// zone that is wide open to the building; powder has an allowance for such openings.
fn is_parted(case: DesignCase) -> Known<()> {
    let (building, rooms) = (case.building, case.discharge.rooms());
    let has_hole = |&room: &ElementId| building.has_hole(room);
    let is_wide_open = case.system.method.agent == "hfc-227ea"
        && rooms.iter().any(has_hole)
        && building.is_wide_open(&building.enclosure(rooms)?);
    if !is_wide_open
        && rooms.iter().flat_map(|&room| building.open_to(room)).all(|next| rooms.contains(&next))
    {
        return Ok(());
    }
    Err(Unknown::repair(
        "zone_extent",
        "a zone is wide open to a part of the building that is not in it; close it, or list both in the zone's `spaces`",
        "防护区大面积敞开，与不属于该防护区的部位相通；请予以封闭，或在 `spaces` 中同时列出两者",
    ))
}

fn assume_faces(building: &Building, sheet: &mut Sheet) {
    if building.of_kind(Kind::Wall).is_empty() {
        sheet.assume(
            "The model has no walls, so the sides of each space are taken as drawn, and closed.",
            "模型中没有墙，各空间的侧面按所绘位置且封闭考虑。",
        );
    }
    if building.of_kind(Kind::Slab).is_empty() {
        sheet.assume(
            "The model has no slabs, so the floor and top of each space are taken as drawn, and closed.",
            "模型中没有楼板，各空间的底面和顶面按所绘位置且封闭考虑。",
        );
    }
}

pub fn gross_volume(case: DesignCase, sheet: &mut Sheet) -> Known<f64> {
    let (building, rooms, given) = (case.building, case.discharge.rooms(), &case.discharge.inputs);
    let measured = if rooms.is_empty() {
        Err(Kind::Room.lacking())
    } else {
        assume_faces(building, sheet);
        is_parted(case).and(sum(rooms.iter().map(|&room| room_volume(building, room))))
    };
    let at_least: f64 = rooms.iter().filter_map(|&id| building.volume(id)).sum();
    // A declared volume may stand in for the model's or add to it, but never shrink it.
    match (measured, sheet.optional(given, &inputs::DECLARED_VOLUME)) {
        (_, Some(declared))
            if declared > at_least || given.imposed(&inputs::DECLARED_VOLUME).is_some() =>
        {
            sheet.found(&GROSS_VOLUME, "", Phrase("as declared", "按设计文件"), Ok(declared))
        }
        (measured, _) => sheet.found(
            &GROSS_VOLUME,
            "",
            Phrase("measured from the rooms", "由房间几何体量得"),
            measured,
        ),
    }
}

/// Solids cannot take all of a zone.
pub fn solid_volume(case: DesignCase, sheet: &mut Sheet, gross: &Known<f64>) -> Known<f64> {
    let solids = sheet.given(&case.discharge.inputs, &inputs::SOLID_VOLUME)?;
    if gross.as_ref().is_ok_and(|gross| solids >= *gross) {
        Err(Unknown::impossible())
    } else {
        Ok(solids)
    }
}

/// This system's part of a zone's design quantity, where others flood it too.
pub fn own_part(case: DesignCase, sheet: &mut Sheet, whole: Known<f64>) -> Known<f64> {
    if case.discharge.partners.is_empty() {
        return whole;
    }
    match case.share_of_agent() {
        Some(_) => sheet.assume(
            "Units that flood one zone share it by the agent that they hold.",
            "多台装置保护同一防护区时，按各自的充装量分担设计用量。",
        ),
        None => sheet.assume(
            "Systems that flood one zone share it as they share its nozzles.",
            "多套系统保护同一防护区时，按喷头数量分担设计用量。",
        ),
    }
    sheet.step(&DESIGN_MASS, "", "{M} * {share}", [&whole, &Ok(case.share())], |[mass, share]| {
        mass * share
    })
}
