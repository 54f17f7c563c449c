//! What an object needs: its area, intensity, flow and nozzles.

use super::figures::*;
use super::inputs;
use crate::base::known::{every, sum};
use crate::base::{Known, Phrase};
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::ElementId;
use crate::network::{Discharge, Target, no_object};
use rustc_hash::FxHashMap;

/// For each row of the sheet's nozzles, the least pressure that its own object allows, in MPa.
pub fn least_pressures(case: DesignCase, sheet: &Sheet) -> Known<Vec<f64>> {
    let mut least: FxHashMap<ElementId, Known<f64>> = FxHashMap::default();
    let shares_valves = |other: &&Discharge| {
        other.valves.is_empty()
            || other.valves.iter().any(|valve| case.discharge.valves.contains(valve))
    };
    for discharge in case
        .system
        .discharges
        .iter()
        .filter(|other| !matches!(other.target, Target::Group))
        .filter(shares_valves)
    {
        let pressure = DesignCase { discharge, ..case }
            .for_hazard("nozzle_pressure")
            .map(|pressure| pressure / 1e6);
        least.extend(discharge.nozzles.iter().map(|&nozzle| (nozzle, pressure.clone())));
    }
    every(
        sheet
            .nozzles
            .iter()
            .map(|row| least.get(&row.element).cloned().unwrap_or_else(|| Err(no_object()))),
    )
}

/// The protected area, and the nozzles that it needs.
pub fn demand(case: DesignCase, sheet: &mut Sheet) -> Known<f64> {
    let given = &case.discharge.inputs;
    _ = sheet.value(given, &inputs::HAZARD);
    let areas = case.measured_areas();
    let measured = sheet.found(
        &MEASURED_AREA,
        "3.1.5",
        Phrase("measured from the object", "由保护对象的几何体量得"),
        areas.clone().map(|areas| areas.0),
    );
    let area = match sheet.optional(given, &inputs::DECLARED_AREA) {
        Some(declared) => sheet.found(
            &PROTECTED_AREA,
            "3.1.5",
            Phrase("the larger of the measured and the declared", "取实测值与给定值中的较大者"),
            measured.map(|area| area.max(declared)),
        ),
        None => sheet.found(&PROTECTED_AREA, "3.1.5", Phrase("as measured", "取实测值"), measured),
    };
    let intensity = sheet.found(
        &REQUIRED_INTENSITY,
        "3.1.2",
        Phrase("from the table, by hazard", "按保护对象类别查表"),
        case.for_hazard("intensity").map(|si| si * 6e4),
    );
    let flow = match areas {
        Ok((_, pit)) if pit > 0.0 => {
            let for_pit = case.constant("intensity", "oil-pit").map(|si| si * 6e4);
            sheet.step(
                &REQUIRED_FLOW,
                "3.1.2",
                "({S} - {S_pit}) * {W} + {S_pit} * {W_pit}",
                [&area, &Ok(pit), &intensity, &for_pit],
                |[area, pit, own, for_pit]| (area - pit) * own + pit * for_pit,
            )
        }
        _ => sheet.step(
            &REQUIRED_FLOW,
            "3.1.2",
            "{S} * {W}",
            [&area, &intensity],
            |[area, intensity]| area * intensity,
        ),
    };
    let factors: Vec<Known<f64>> = case
        .discharge
        .nozzles
        .iter()
        .map(|&nozzle| sheet.given(&case.building.inputs[nozzle], &inputs::K_FACTOR))
        .collect();
    let mean = sum(factors).map(|sum| sum / case.discharge.nozzles.len() as f64);
    let least = case.for_hazard("nozzle_pressure").map(|pressure| pressure / 1e6);
    let each = sheet.step(
        &LEAST_NOZZLE_FLOW,
        "7.1.1",
        "{K} * sqrt(10 * {P})",
        [&mean, &least],
        |[k, pressure]| k * (10.0 * pressure).sqrt(),
    );
    _ = sheet.step(
        &REQUIRED_NOZZLES,
        "7.1.2",
        "ceil({S·W} / {q})",
        [&flow, &each],
        |[flow, each]| (flow / each - 1e-9).ceil(),
    );
    area
}
