//! Refill of a fire tank from the street main, by Chen Lihong's formulas 6 and 6b (2005).
//! Heads are in kPa, flows in m³/h, and bores and lengths in m.

use super::figures::*;
use super::inputs;
use crate::base::known::{every, sum};
use crate::base::{Known, Phrase, Unknown};
use crate::design::Value;
use crate::hydraulics::{DesignCase, SUMMED_OVER_RUNS, Sheet, lengths, solver, water};
use crate::model::Kind;
use crate::network::{JointId, untraced};

/// The velocity head at the outlet, over Q².
pub fn exit_term(bore: f64) -> f64 {
    6.39e-8 * bore.powi(-4)
}

/// Formula 3 over Q^1.85.
pub fn friction_term(hazen_williams: f64, bore: f64, length: f64) -> f64 {
    2.77e-5 * hazen_williams.powf(-1.85) * bore.powf(-4.87) * length
}

/// The meter's loss, over Q².
pub fn meter_term(overload_flow: f64) -> f64 {
    30.0 / (overload_flow * overload_flow)
}

/// Formula 6a, which takes friction as Q² and so errs on the safe side.
pub fn flow(head: f64, terms: f64) -> f64 {
    (head.max(0.0) / terms).sqrt()
}

fn factor(case: DesignCase, sheet: &mut Sheet, number: usize) -> Known<f64> {
    let pipe = case.piping.graph[sheet.runs[number].run].sized_by.ok_or_else(Unknown::geometry)?;
    water::hazen_williams(case, sheet, pipe)
        .ok()
        .flatten()
        .ok_or_else(|| case.building.inputs[pipe].need(&inputs::HAZEN_WILLIAMS_C, None))
}

/// One term for each size and material of pipe, and their sum.
fn friction(case: DesignCase, sheet: &mut Sheet, runs: &Known<Vec<[f64; 3]>>) -> Known<f64> {
    let mut sizes: Vec<[f64; 3]> = Vec::new();
    for run in runs.iter().flatten() {
        match sizes.iter_mut().find(|size| size[0] == run[0] && (size[1] - run[1]).abs() < 1e-6) {
            Some(size) => size[2] += run[2],
            None => sizes.push(*run),
        }
    }
    let length = runs.clone().map(|runs| runs.iter().map(|run| run[2]).sum());
    _ = sheet.found(&CALCULATED_LENGTH, "2a", SUMMED_OVER_RUNS, case.if_traced(length));
    let part = |size: &[f64; 3]| {
        let [factor, bore, length] = size.map(Ok);
        sheet.step(
            &FRICTION_PART,
            "3",
            "2.77e-5 * {C}^-1.85 * {d}^-4.87 * {L}",
            [&factor, &bore, &length],
            |[factor, bore, length]| friction_term(factor, bore, length),
        )
    };
    let total = runs.clone().and(sum(sizes.iter().map(part).collect::<Vec<_>>()));
    sheet.found(&FRICTION_TERM, "6b", Phrase("summed over the sizes", "各管径之和"), total)
}

pub fn calculate(case: DesignCase, sheet: &mut Sheet) {
    let (given, graph) = (&case.system.inputs, &case.piping.graph);
    water::calculation_bores(case, sheet);
    lengths::charge_rows(case, sheet);
    let run = |number: usize| {
        let (factor, row) = (factor(case, sheet, number), &sheet.runs[number]);
        let (bore, length) = (row.bore.clone(), row.calculated_length());
        all!(factor, bore, length).map(<[f64; 3]>::from)
    };
    let runs =
        case.if_traced(every((0..case.discharge.tree.paths.len()).map(run).collect::<Vec<_>>()));
    let (supply, rise) = (
        sheet.given(given, &inputs::SUPPLY_PRESSURE),
        case.if_traced(Ok(sheet.runs.iter().map(|row| row.lift).sum())),
    );
    let head = sheet.step(
        &AVAILABLE_HEAD,
        "1c",
        "{H} - 10 * {ΔZ}",
        [&supply, &rise],
        |[supply, rise]| supply - 10.0 * rise,
    );
    let last_bore = sheet.runs.last().map_or_else(|| Err(untraced()), |row| row.bore.clone());
    let exit =
        sheet.step(&EXIT_TERM, "6", "6.39e-8 * {d}^-4", [&last_bore], |[bore]| exit_term(bore));
    let friction = friction(case, sheet, &runs);
    let meter_at = |sheet: &mut Sheet, joint: JointId| match &graph[joint] {
        meter if meter.kind == Kind::Meter => {
            sheet.given(&case.building.inputs[meter.element], &inputs::OVERLOAD_FLOW).map(Some)
        }
        _ => Ok(None),
    };
    let meters = every(
        case.discharge.tree.paths.iter().map(|path| meter_at(sheet, path.from)).collect::<Vec<_>>(),
    );
    // A meter that is merely not modelled would leave its loss out, and the refill too high.
    let meters = case.if_traced(case.building.models(Kind::Meter, given).and(meters));
    let meter = match meters
        .as_ref()
        .map(|meters| meters.iter().flatten().copied().collect::<Vec<f64>>())
        .as_deref()
    {
        Ok(&[only]) => {
            sheet.step(&METER_TERM, "2a", "30 / {Q_max}^2", [&Ok(only)], |[overload]| {
                meter_term(overload)
            })
        }
        Ok(all) => sheet.found(
            &METER_TERM,
            "2a",
            Phrase("summed over the meters modelled", "模型中各水表之和"),
            Ok(all.iter().fold(0.0, |sum, &flow| sum + meter_term(flow))),
        ),
        Err(why) => sheet.found(
            &METER_TERM,
            "2a",
            Phrase("30 / Q_max²", "30 / Q_max²"),
            Err((*why).clone()),
        ),
    };
    let exact = all!(head, exit, friction, meter).and_then(|(head, exit, friction, meter)| {
        solver::rising_root(0.0, 100.0, |q| {
            Some((exit + meter) * q * q + friction * q.powf(1.85) - head)
        })
        .ok_or_else(Unknown::impossible)
    });
    _ = sheet.found(
        &EXACT_REFILL_FLOW,
        "6",
        Phrase("(a + c) Q² + b Q^1.85 = H_0", "(a + c) Q² + b Q^1.85 = H_0"),
        exact,
    );
    let safety = sheet.given(given, &inputs::SAFETY_FACTOR);
    if safety.as_ref().is_ok_and(|factor| *factor > 1.0) {
        sheet.assume(
            "A safety factor cannot add to the refill, so it is taken as 1.",
            "安全系数不能放大补水量，故按 1 计。",
        );
    }
    let safety = safety.map(|factor| factor.min(1.0));
    let refill = sheet.step(
        &REFILL_FLOW,
        "6b",
        "{k} * sqrt(max(0, {H_0}) / ({a} + {b} + {c}))",
        [&safety, &head, &exit, &friction, &meter],
        |[k, head, a, b, c]| k * flow(head, a + b + c),
    );
    let narrowest =
        runs.clone().map(|runs| runs.iter().map(|run| run[1]).fold(f64::INFINITY, f64::min));
    _ = sheet.step(
        &VELOCITY,
        "5",
        "{Q_g} / 3600 / (π / 4 * {d}^2)",
        [&refill, &narrowest],
        |[flow, bore]| flow / 3600.0 / (std::f64::consts::FRAC_PI_4 * bore * bore),
    );

    let state = all!(runs, meters, refill, supply);
    let mut pressure = supply.map(|supply| supply * 1e3);
    for (number, row) in sheet.runs.iter_mut().enumerate() {
        let own = state
            .as_ref()
            .map_err(Unknown::clone)
            .map(|(runs, meters, flow, _)| (runs[number], meters[number], *flow));
        let loss = own.clone().map(|([factor, bore, length], meter, q)| {
            1e3 * (friction_term(factor, bore, length) * q.powf(1.85)
                + meter.map_or(0.0, meter_term) * q * q)
        });
        row.flow = own.map(|own| own.2 / 3600.0);
        row.velocity = row.flow.clone().and_then(|flow| Ok(flow / row.area()?));
        row.end_pressure = all!(pressure, loss).map(|(start, loss)| start - loss - 1e4 * row.lift);
        (row.start_pressure, row.loss) =
            (std::mem::replace(&mut pressure, row.end_pressure.clone()), loss);
    }
    sheet.governing = (0..sheet.runs.len()).collect();

    let counted = sheet
        .value(given, &inputs::CONTINUOUS_SUPPLY)
        .and_then(|continuous| if continuous == Value::Flag(true) { refill } else { Ok(0.0) });
    let [demand, hours] =
        [&inputs::FIRE_DEMAND, &inputs::FIRE_DURATION].map(|input| sheet.given(given, input));
    _ = sheet.step(
        &REQUIRED_TANK_VOLUME,
        "6b",
        "max(0, 3.6 * {Q_f} - {Q_g}) * {t}",
        [&demand, &counted, &hours],
        |[demand, refill, hours]| (3.6 * demand - refill).max(0.0) * hours,
    );
}
