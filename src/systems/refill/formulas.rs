//! Refill of a fire tank from the street main, by Chen Lihong's formulas 6 and 6b (2005).
//! Heads are in kPa, flows in m³/h, and bores and lengths in m.

use super::figures::*;
use super::head::{self, KPA_PER_METRE, Stretch};
use super::inputs;
use crate::base::known::{every, sum};
use crate::base::{Known, Phrase, Unknown};
use crate::design::Value;
use crate::hydraulics::{DesignCase, SUMMED_OVER_RUNS, Sheet, lengths, solver, water};
use crate::model::Kind;
use crate::network::untraced;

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

/// A meter's, a plate's or a deluge valve's loss at the start of a run, over Q².
#[derive(Clone, Copy)]
struct Device {
    term: f64,
    /// A meter's.
    overload_flow: Option<f64>,
}

fn device(case: DesignCase, sheet: &mut Sheet, row: usize) -> Known<Device> {
    let (joint, bore) = (sheet.runs[row].from, sheet.runs[row].bore.clone());
    let at = &case.piping.graph[joint];
    if at.kind == Kind::Meter {
        let flow = sheet.given(&case.building.inputs[at.element], &inputs::OVERLOAD_FLOW)?;
        return Ok(Device { term: meter_term(flow), overload_flow: Some(flow) });
    }
    // From MPa and L/s.
    let local = water::device(case, sheet, joint, bore.unwrap_or(1.0))?.local;
    Ok(Device { term: local * 1e3 / (3.6 * 3.6), overload_flow: None })
}

fn device_term(sheet: &mut Sheet, devices: Known<Vec<Device>>) -> Known<f64> {
    let losing =
        devices.map(|all| all.into_iter().filter(|own| own.term > 0.0).collect::<Vec<_>>());
    if let Ok([Device { overload_flow: Some(only), .. }]) = losing.as_deref() {
        let formula = "30 / {Q_max}^2";
        return sheet.step(&METER_TERM, "2a", formula, [&Ok(*only)], |[flow]| meter_term(flow));
    }
    let how = Phrase("summed over the meters and plates modelled", "模型中各水表和孔板之和");
    sheet.found(
        &METER_TERM,
        "2a",
        how,
        losing.map(|all| all.iter().fold(0.0, |sum, own| sum + own.term)),
    )
}

/// The stretch that passes the least; the whole line, while the losses are not known.
fn limiting(
    stretches: Vec<Stretch>,
    runs: &Known<Vec<[f64; 3]>>,
    devices: &Known<Vec<Device>>,
) -> Stretch {
    let passes = |stretch: &Stretch| {
        let (Ok(runs), Ok(devices)) = (runs, devices) else {
            return f64::from(stretch.head() > 0.0);
        };
        let own = |row: usize| {
            friction_term(runs[row][0], runs[row][1], runs[row][2]) + devices[row].term
        };
        let exit = if stretch.ends_at_outlet { exit_term(runs[runs.len() - 1][1]) } else { 0.0 };
        flow(stretch.head(), exit + stretch.rows.clone().map(own).sum::<f64>())
    };
    stretches.iter().min_by(|a, b| passes(a).total_cmp(&passes(b))).unwrap_or(&stretches[0]).clone()
}

fn explain(sheet: &mut Sheet, stretch: &Stretch) {
    if stretch.rows.start > 0 {
        sheet.assume(
            "A reducing valve limits the flow, so the head and the losses are counted from it.",
            "流量受减压阀限制，水头和损失均自减压阀起算。",
        );
    }
    if !stretch.ends_at_outlet {
        sheet.assume(
            "A crest of the line limits the flow, so the head and the losses are counted up to it; no siphon is relied on.",
            "流量受管线高点限制，水头和损失均算至该点，不计虹吸作用。",
        );
    }
}

/// Each run's flow and pressures, at a refill of `flow`.
fn fill_rows(
    case: DesignCase,
    sheet: &mut Sheet,
    solved: Known<(Vec<[f64; 3]>, Vec<Device>, f64)>,
) {
    let mut pressure =
        sheet.given(&case.system.inputs, &inputs::SUPPLY_PRESSURE).map(|at| at * 1e3);
    for (number, row) in sheet.runs.iter_mut().enumerate() {
        let own = solved.as_ref().map_err(Unknown::clone);
        let own = own.map(|(runs, devices, flow)| (runs[number], devices[number], *flow));
        let loss = own.clone().map(|([factor, bore, length], device, q)| {
            1e3 * (friction_term(factor, bore, length) * q.powf(1.85) + device.term * q * q)
        });
        let start = &case.piping.graph[row.from];
        if start.kind == Kind::ReducingValve {
            let setting = case.building.inputs[start.element].number(&inputs::OUTLET_PRESSURE);
            pressure = all!(pressure, setting).map(|(pressure, setting)| pressure.min(setting));
        }
        row.flow = own.map(|own| own.2 / 3600.0);
        row.velocity = row.flow.clone().and_then(|flow| Ok(flow / row.area()?));
        row.end_pressure = all!(pressure, loss).map(|(start, loss)| start - loss - 1e4 * row.lift);
        (row.start_pressure, row.loss) =
            (std::mem::replace(&mut pressure, row.end_pressure.clone()), loss);
    }
    sheet.governing = (0..sheet.runs.len()).collect();
}

/// Formula 6b over the stretch that limits the flow.
fn refill_flow(
    case: DesignCase,
    sheet: &mut Sheet,
    runs: &Known<Vec<[f64; 3]>>,
    devices: &Known<Vec<Device>>,
) -> Known<f64> {
    let given = &case.system.inputs;
    let stretch = head::stretches(case, sheet).map(|all| limiting(all, runs, devices));
    stretch.iter().for_each(|stretch| explain(sheet, stretch));
    let rows = stretch.as_ref().map_or(0..sheet.runs.len(), |own| own.rows.clone());
    let [supply, rise] =
        [stretch.clone().map(|own| own.pressure), stretch.clone().map(|own| own.rise)];
    let head = sheet.step(
        &AVAILABLE_HEAD,
        "1c",
        "{H} - 10 * {ΔZ}",
        [&supply, &rise],
        |[supply, rise]| supply - KPA_PER_METRE * rise,
    );
    let last_bore = sheet.runs.last().map_or_else(|| Err(untraced()), |row| row.bore.clone());
    let exit = match stretch {
        Ok(Stretch { ends_at_outlet: false, .. }) => {
            sheet.found(&EXIT_TERM, "6", Phrase("none at a crest", "高点处不计"), Ok(0.0))
        }
        _ => {
            sheet.step(&EXIT_TERM, "6", "6.39e-8 * {d}^-4", [&last_bore], |[bore]| exit_term(bore))
        }
    };
    let friction = friction(case, sheet, &runs.clone().map(|runs| runs[rows.clone()].to_vec()));
    let meter = device_term(sheet, devices.clone().map(|devices| devices[rows].to_vec()));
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
    if !case.discharge.shut_off.is_empty() || head.as_ref().is_ok_and(|head| *head <= 0.0) {
        let how = Phrase("no water reaches the outlet", "水流不能到达出水口");
        return sheet.found(&REFILL_FLOW, "6b", how, Ok(0.0));
    }
    sheet.step(
        &REFILL_FLOW,
        "6b",
        "{k} * sqrt(max(0, {H_0}) / ({a} + {b} + {c}))",
        [&safety, &head, &exit, &friction, &meter],
        |[k, head, a, b, c]| k * flow(head, a + b + c),
    )
}

pub fn calculate(case: DesignCase, sheet: &mut Sheet) {
    let (given, rows) = (&case.system.inputs, 0..case.discharge.tree.paths.len());
    water::calculation_bores(case, sheet);
    lengths::charge_rows(case, sheet);
    let run = |number: usize| {
        let (factor, row) = (factor(case, sheet, number), &sheet.runs[number]);
        let (bore, length) = (row.bore.clone(), row.calculated_length());
        all!(factor, bore, length).map(<[f64; 3]>::from)
    };
    let runs = case.if_traced(every(rows.clone().map(run).collect::<Vec<_>>()));
    let devices = every(rows.map(|row| device(case, sheet, row)).collect::<Vec<_>>());
    // A meter that is merely not modelled would leave its loss out, and the refill too high.
    let devices = case.if_traced(case.building.models(Kind::Meter, given).and(devices));
    let refill = refill_flow(case, sheet, &runs, &devices);
    let narrowest =
        runs.clone().map(|runs| runs.iter().map(|run| run[1]).fold(f64::INFINITY, f64::min));
    _ = sheet.step(
        &VELOCITY,
        "5",
        "{Q_g} / 3600 / (π / 4 * {d}^2)",
        [&refill, &narrowest],
        |[flow, bore]| flow / 3600.0 / (std::f64::consts::FRAC_PI_4 * bore * bore),
    );

    fill_rows(case, sheet, all!(runs, devices, refill));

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
