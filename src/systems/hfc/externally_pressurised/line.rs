//! The agent line at mid-discharge: when liquid arrives, and at what pressure (3.2.3, 3.2.5).

use crate::base::known::{every, finite};
use crate::base::{Known, Phrase, Unknown};
use crate::hydraulics::{DesignCase, Sheet, solver};
use crate::network::{Tree, untraced};
use crate::systems::hfc::driven_liquid::{LIQUID_DENSITY, Leg, friction_factor};
use crate::systems::hfc::figures::*;
use crate::systems::hfc::{driven_liquid, inputs};

/// The siphon, then the runs: so path `n` is leg `n + 1`.
pub fn legs(case: DesignCase, sheet: &mut Sheet, siphon: &Known<f64>) -> Known<Vec<Leg>> {
    let mut legs: Vec<Known<Leg>> = Vec::new();
    for (number, path) in case.discharge.tree.paths.iter().enumerate() {
        let given = case.piping.graph[path.run]
            .sized_by
            .map_or(&*case.system.inputs, |pipe| &case.building.inputs[pipe]);
        let roughness = sheet.given(given, &inputs::ROUGHNESS);
        let row = &sheet.runs[number];
        let (bore, calculated_length, flow) =
            (row.bore.clone(), row.calculated_length(), row.flow.clone());
        let parent = Some(path.parent.map_or(0, |parent| parent as usize + 1));
        let leg = |(bore, roughness, calculated_length, flow): (f64, f64, f64, f64)| Leg {
            parent,
            bore: bore * 1e3,
            roughness,
            length: row.length,
            calculated_length,
            lift: row.lift,
            flow,
        };
        legs.push(all!(bore, roughness, calculated_length, flow).map(leg));
    }
    let (first, siphon) =
        (legs.first().cloned().unwrap_or_else(|| Err(untraced())), siphon.clone());
    let upright = |(first, length): (Leg, f64)| Leg {
        parent: None,
        length,
        calculated_length: length,
        lift: length,
        ..first
    };
    legs.insert(0, all!(first, siphon).map(upright));
    case.if_traced(every(legs))
}

/// The time to the first nozzle, and the pipe volume before the first split.
pub fn arrival(case: DesignCase, sheet: &Sheet, siphon_volume: &Known<f64>) -> Known<(f64, f64)> {
    let tree: &Tree = &case.discharge.tree;
    let passages = every(sheet.runs.iter().take(tree.paths.len()).map(|row| {
        let (volume, flow) = (row.volume(), row.flow.clone());
        all!(volume, flow)
    }));
    let siphon_volume = siphon_volume.clone();
    let (passages, siphon) = case.if_traced(all!(passages, siphon_volume))?;
    let first = passages.first().ok_or_else(untraced)?.1;
    let time = |&nozzle| {
        tree.upstream(nozzle).map(|path| passages[path].0 / passages[path].1).sum::<f64>()
            + siphon / first
    };
    let before_split = tree.splits().next().map_or(f64::INFINITY, |split| {
        tree.upstream(tree.paths[split].to).map(|path| passages[path].0).sum()
    });
    let all_pipes: f64 = passages.iter().map(|passage| passage.0).sum();
    Ok((
        case.discharge.flowing.iter().map(time).fold(f64::INFINITY, f64::min) * LIQUID_DENSITY,
        siphon + before_split.min(all_pipes),
    ))
}

/// Fills in the pressures at mid-discharge, and returns the container's.
pub fn pressures(
    case: DesignCase,
    sheet: &mut Sheet,
    legs: &Known<Vec<Leg>>,
    nitrogen_volume: &Known<f64>,
) -> Known<f64> {
    let given = &case.system.inputs;
    let storage = if nitrogen_volume.as_ref().is_ok_and(|volume| *volume <= 0.0) {
        Ok(1.0)
    } else {
        sheet.given(given, &inputs::NITROGEN_PRESSURE)
    };
    let (legs, nitrogen_volume, least) =
        (legs.clone(), nitrogen_volume.clone(), case.constant("limits", "nozzle_pressure"));
    let line = all!(legs, nitrogen_volume, storage).map(|(legs, volume, storage)| {
        (driven_liquid::nitrogen_shares(&legs, volume), legs, storage)
    });
    let first = |of: fn(&Leg) -> f64| {
        line.as_ref().map(|(_, legs, _)| of(&legs[1])).map_err(Unknown::clone)
    };
    let (bore, flow) = (first(|leg| leg.bore), first(|leg| leg.flow));
    let factor = sheet.step(
        &FRICTION_FACTOR,
        "3.2.5-8",
        "0.0055 + 0.15 * ({Δ} / {D})^(1/3)",
        [&first(|leg| leg.roughness), &bore],
        |[roughness, bore]| friction_factor(roughness, bore),
    );
    _ = sheet.step(
        &FIRST_GRADIENT,
        "3.2.5-3",
        "{λ} * 5.76e5 * {Q}^2 / {D}^5",
        [&factor, &flow, &bore],
        |[factor, flow, bore]| factor * 5.76e5 * flow * flow / bore.powi(5),
    );

    let required = all!(line, least).and_then(|((nitrogen, legs, storage), least)| {
        let nozzles: Vec<usize> = case
            .discharge
            .flowing
            .iter()
            .filter_map(|&nozzle| case.discharge.tree.path_to(nozzle))
            .collect();
        let worst = |container: f64| {
            let found = driven_liquid::forward(&legs, &nitrogen, container, storage);
            Some(
                nozzles.iter().map(|path| found[path + 1][2]).fold(f64::INFINITY, f64::min)
                    - least / 1e6,
            )
        };
        solver::rising_root(0.0, 4.0, worst).ok_or_else(Unknown::impossible)
    });
    let required = sheet.found(
        &REQUIRED_CONTAINER_PRESSURE,
        "3.2.5-2",
        Phrase("worked back from the least nozzle pressure", "由喷头最低压力反算"),
        required,
    );
    let declared = sheet.optional(given, &inputs::CONTAINER_PRESSURE);
    let regulated = sheet.optional(given, &inputs::REGULATOR_PRESSURE);
    let (method, container) = match (regulated, declared) {
        (Some(output), declared) if declared.is_none_or(|declared| output < declared) => {
            (Phrase("the regulator's output", "减压装置的输出压力"), Ok(output))
        }
        (_, Some(declared)) => (Phrase("as declared", "按设计文件"), Ok(declared)),
        _ => (
            Phrase("the least that serves, since none is declared", "未给出，取所需的最小值"),
            required,
        ),
    };
    let container = sheet.found(&MID_PRESSURE, "3.1.12-3", method, container);
    let found = all!(line, container).map(|((nitrogen, legs, storage), container)| {
        driven_liquid::forward(&legs, &nitrogen, container, storage)
    });
    for (number, row) in sheet.runs.iter_mut().take(case.discharge.tree.paths.len()).enumerate() {
        [row.start_pressure, row.loss, row.end_pressure] =
            [0, 1, 2].map(|i| finite(found.as_ref().map_err(Unknown::clone)?[number + 1][i] * 1e6));
        let (flow, area) = (row.flow.clone(), row.area());
        row.velocity = all!(flow, area).map(|(flow, area)| flow / LIQUID_DENSITY / area);
    }
    sheet.read_nozzle_pressures(case, "3.2.5-2");
    container
}
