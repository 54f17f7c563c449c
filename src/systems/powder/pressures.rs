//! Pressures along the pipes: GB 50347 4.0.7 to 4.0.10.

use super::figures::*;
use super::inputs;
use super::two_phase_flow::{Leg, Powder, friction_factor};
use crate::base::known::every;
use crate::base::{Known, Phrase, Unknown};
use crate::design::Value;
use crate::hydraulics::solver::unconverged;
use crate::hydraulics::{DesignCase, Sheet};

fn leg(case: DesignCase, sheet: &mut Sheet, number: usize, powder: &Known<Powder>) -> Known<Leg> {
    let row = &sheet.runs[number];
    let (run, bore, flow, length, lift, powder) = (
        row.run,
        row.bore.clone(),
        row.flow.clone(),
        row.calculated_length(),
        row.lift,
        powder.clone(),
    );
    let size = case.piping.nominal(case.building, run).ok();
    let curve = match case
        .system
        .inputs
        .stated(&inputs::LOSS_CURVE)
        .and_then(|_| sheet.value(&case.system.inputs, &inputs::LOSS_CURVE).ok())
    {
        Some(Value::Curves(curves)) => {
            curves.iter().find(|curve| Some(curve.0) == size).map(|curve| curve.1.clone())
        }
        _ => None,
    };
    let given = case.piping.graph[run]
        .sized_by
        .map_or(&*case.system.inputs, |pipe| &case.building.inputs[pipe]);
    let roughness = if curve.is_some() { Ok(1.0) } else { sheet.given(given, &inputs::ROUGHNESS) };
    let (powder, bore, roughness, flow, calculated_length) =
        all!(powder, bore, roughness, flow, length)?;
    let beyond = || {
        Unknown::repair(
            "loss_curve",
            "a run's flow lies beyond the maker's loss curve",
            "有管段的流量超出厂家压力损失曲线的范围",
        )
    };
    let makers_gradient = curve
        .map(|curve| curve.at(flow).map(|gradient| gradient / 1e6).ok_or_else(beyond))
        .transpose()?;
    Ok(Leg { powder, bore: bore * 1e3, roughness, flow, calculated_length, lift, makers_gradient })
}

/// For each leg: its start pressure, friction loss and end pressure. A split takes the higher of
/// its branches.
fn backward(case: DesignCase, legs: &[Leg], least: f64) -> Option<Vec<[f64; 3]>> {
    let mut found = vec![[0.0; 3]; legs.len()];
    for (number, path) in case.discharge.tree.paths.iter().enumerate().rev() {
        let end = path
            .children
            .iter()
            .map(|&child| found[child as usize][0])
            .reduce(f64::max)
            .unwrap_or(least);
        let (loss, start) = legs[number].cross(end, 1.0)?;
        found[number] = [start, loss, end];
    }
    Some(found)
}

fn forward(case: DesignCase, legs: &[Leg], source: f64) -> Option<Vec<[f64; 3]>> {
    let mut found: Vec<[f64; 3]> = Vec::with_capacity(legs.len());
    for (path, leg) in case.discharge.tree.paths.iter().zip(legs) {
        let start = path.parent.map_or(source, |parent| found[parent as usize][2]);
        let (loss, end) = leg.cross(start, -1.0)?;
        found.push([start, loss, end]);
    }
    Some(found)
}

/// Fills in the pressures, and returns the one at the start.
pub fn pressures(case: DesignCase, sheet: &mut Sheet, powder: &Known<Powder>) -> Known<f64> {
    let tree = &case.discharge.tree;
    let legs = case.if_traced(every(
        (0..tree.paths.len()).map(|number| leg(case, sheet, number, powder)).collect::<Vec<_>>(),
    ));
    let least = case.constant("limits", "nozzle_pressure");
    let back = all!(legs, least)
        .and_then(|(legs, least)| backward(case, &legs, least / 1e6).ok_or_else(unconverged));
    let roots = || (0..tree.paths.len()).filter(|&path| tree.paths[path].parent.is_none());
    let required = back.clone().map(|found| roots().map(|path| found[path][0]).fold(0.0, f64::max));
    let method = Phrase(
        "worked back from each nozzle's least pressure, iterating each run to 1 %",
        "自各喷头最低压力逐段反算，每段迭代至 1 %",
    );
    let required = sheet.found(&REQUIRED_START_PRESSURE, "4.0.8", method, required);
    let declared = sheet.optional(&case.system.inputs, &inputs::START_PRESSURE);
    let found = match declared {
        Some(start) => {
            legs.clone().and_then(|legs| forward(case, &legs, start).ok_or_else(unconverged))
        }
        None => back.clone(),
    };
    for (number, row) in sheet.runs.iter_mut().take(tree.paths.len()).enumerate() {
        let own = found.as_ref().map(|found| found[number]).map_err(Unknown::clone);
        [row.start_pressure, row.loss, row.end_pressure] =
            [0, 1, 2].map(|i| own.clone().map(|own| own[i] * 1e6));
        let (flow, area, powder) = (row.flow.clone(), row.area(), powder.clone());
        row.velocity =
            all!(own, flow, area, powder).map(|([start, _, end], flow, area, powder)| {
                powder.gas_ratio * flow / powder.gas_density_at((start + end) / 2.0) / area
            });
    }
    if let (Ok([first, ..]), Ok([[start, _, end], ..])) = (legs.as_deref(), found.as_deref())
        && first.makers_gradient.is_none()
    {
        let Leg { powder, bore, flow, .. } = *first;
        let factor = sheet.step(
            &FRICTION_FACTOR,
            "4.0.7-2",
            "(1.14 - 2 * lg({Δ} / {d}))^-2",
            [&Ok(first.roughness), &Ok(bore)],
            |[roughness, bore]| friction_factor(roughness, bore),
        );
        let formula = "8e9 / ({ρ_q0} * (10 * {p} + 1) * {d}) * ({μ} * {Q} / (π * {d}^2))^2 * ({λ} + 7 * 10^-12.5 * 9.81^0.7 * {d}^3.5 / {μ}^2.4 * (π * (10 * {p} + 1) * {ρ_q0} / (4 * {Q}))^1.4)";
        let terms = [powder.gas_density, (start + end) / 2.0, bore, powder.gas_ratio, flow].map(Ok);
        _ = sheet.step(
            &FIRST_GRADIENT,
            "4.0.7-1",
            formula,
            [&terms[0], &terms[1], &terms[2], &terms[3], &terms[4], &factor],
            |[_, pressure, ..]| first.gradient(pressure),
        );
    }
    sheet.read_nozzle_pressures(case, "4.0.10");
    if let (None, Ok(found)) = (declared, &back) {
        // Going backward every nozzle is at the minimum; the governing path is the one that each
        // split took.
        let highest = |paths: &mut dyn Iterator<Item = usize>| {
            paths.min_by_key(|&path| -(found[path][0] * 1e9).round() as i64)
        };
        sheet.governing = std::iter::successors(highest(&mut roots()), |&path| {
            highest(&mut tree.paths[path].children.iter().map(|&child| child as usize))
        })
        .collect();
    }
    declared.map(Ok).unwrap_or(required)
}
