//! Water spray: GB 50219 chapter 7. Clause numbers are the 1995 edition's; a pack renumbers them.

use super::demand::{demand, least_pressures};
use super::figures::*;
use super::inputs;
use crate::base::known::{every, sum};
use crate::base::{Known, Phrase, Unknown};
use crate::design::{Curve, Value};
use crate::hydraulics::solver::{Circuit, Solver, rising_root, unconverged};
use crate::hydraulics::water::MPA_PER_METRE;
use crate::hydraulics::{DesignCase, NozzleRow, RunRow, SUMMED_OVER_RUNS, Sheet, lengths, water};
use crate::model::Kind;
use crate::network::{Discharge, JointId, Target};
use rustc_hash::FxHashMap;

fn required_inlet(circuit: &Circuit, solver: &mut Solver, least: &[f64]) -> Known<f64> {
    let floor = circuit
        .emitters
        .iter()
        .zip(least)
        .map(|(emitter, least)| least + circuit.heights[emitter.node])
        .fold(0.0, f64::max);
    let margin = |inlet: f64| {
        solver.solve(inlet)?;
        Some(
            circuit
                .emitters
                .iter()
                .zip(least)
                .map(|(emitter, least)| solver.pressure(emitter.node) - least)
                .fold(f64::INFINITY, f64::min),
        )
    };
    rising_root(floor, 1.5 * floor + 0.1, margin).ok_or_else(|| {
        Unknown::repair(
            "convergence",
            "no inlet pressure within reason gives every nozzle its minimum",
            "合理范围内的入口压力都不能使各喷头达到最低压力",
        )
    })
}

/// Where the supply's curve meets the network's.
fn operating_point(solver: &mut Solver, curve: &Curve) -> Known<f64> {
    let (first, last) = (curve.0[0], curve.0[curve.0.len() - 1]);
    let excess = |inlet: f64| {
        solver.solve(inlet)?;
        Some(inlet - curve.at((solver.total_flow() / 1e3).clamp(first.0, last.0))? / 1e6)
    };
    let inlet = rising_root(0.0, first.1 / 1e6 + 1e-3, excess).ok_or_else(unconverged)?;
    solver.solve(inlet).ok_or_else(unconverged)?;
    match solver.total_flow() / 1e3 <= last.0 * (1.0 + 1e-6) {
        true => Ok(inlet),
        false => Err(Unknown::repair(
            "pump_curve",
            "the network draws more than the last point of the pump's curve",
            "管网所需流量超出水泵曲线的末点",
        )),
    }
}

fn fill_rows(case: DesignCase, sheet: &mut Sheet, solved: Known<(&Circuit, &Solver)>) {
    let (circuit, solver) = match solved {
        Ok(solved) => solved,
        Err(why) => {
            for row in &mut sheet.runs {
                [row.flow, row.velocity, row.loss, row.start_pressure, row.end_pressure] =
                    [(); 5].map(|()| Err(why.clone()));
            }
            return sheet
                .nozzles
                .iter_mut()
                .for_each(|row| [row.pressure, row.flow] = [(); 2].map(|()| Err(why.clone())));
        }
    };
    let by_length = case.system.inputs.stated(&inputs::LOCAL_LOSS).is_none();
    for (number, (link, &flow)) in circuit.links.iter().zip(&solver.flows).enumerate() {
        let mut pressures = [link.from, link.to].map(|node| solver.pressure(node));
        if flow < -1e-6 {
            let row = &mut sheet.runs[number];
            (row.from, row.to, row.lift) = (row.to, row.from, -row.lift);
            pressures.reverse();
            let (run, from, to) = (row.run, row.from, row.to);
            if by_length {
                sheet.runs[number].equivalent_length = lengths::charged(case, sheet, run, from, to);
            }
        }
        let row = &mut sheet.runs[number];
        let flow = if flow.abs() < 1e-6 { 0.0 } else { flow.abs() / 1e3 };
        row.velocity = row.area().map(|area| flow / area);
        row.loss = Ok((pressures[0] - pressures[1] - row.lift * MPA_PER_METRE).max(0.0) * 1e6);
        [row.flow, row.start_pressure, row.end_pressure] =
            [flow, pressures[0] * 1e6, pressures[1] * 1e6].map(Ok);
    }
    for (number, (row, emitter)) in sheet.nozzles.iter_mut().zip(&circuit.emitters).enumerate() {
        [row.pressure, row.flow] =
            [solver.pressure(emitter.node).max(0.0) * 1e6, solver.discharge(number) / 1e3].map(Ok);
    }
}

/// Adds up the way to the worst nozzle, as 7.2.4 does, taking the strongest feed at each joint of a
/// loop.
fn governing_path(case: DesignCase, sheet: &mut Sheet, least: Option<&[f64]>) {
    let margin = |number: usize, row: &NozzleRow| {
        Some(row.pressure.clone().ok()? - least.map_or(0.0, |least| least[number] * 1e6))
    };
    let Some(worst) = sheet.govern(case, margin) else { return };
    let mut feeds: FxHashMap<_, usize> = FxHashMap::default();
    for (number, row) in
        sheet.runs.iter().enumerate().filter(|_| !case.discharge.tree.chords.is_empty())
    {
        let flow = |number: usize| sheet.runs[number].flow.clone().unwrap_or(0.0);
        feeds
            .entry(row.to)
            .and_modify(|best| {
                *best = if flow(number) > flow(*best) * 1.000001 { number } else { *best }
            })
            .or_insert(number);
    }
    let last = sheet.governing.last().copied().filter(|_| !feeds.is_empty());
    let mut upstream: Vec<usize> =
        std::iter::successors(last, |&row| feeds.get(&sheet.runs[row].from).copied())
            .take(sheet.runs.len() + 1)
            .collect();
    if upstream
        .last()
        .is_some_and(|&first| case.discharge.state.sources.contains(&sheet.runs[first].from))
    {
        upstream.reverse();
        sheet.governing = upstream;
    }
    let rows = || sheet.governing.iter().map(|&number| &sheet.runs[number]);
    let (loss, lift) = (
        sum(rows().map(|row| row.loss.clone())).map(|loss| loss / 1e6),
        rows().map(|row| row.lift).sum::<f64>(),
    );
    let first = rows()
        .next()
        .map(|row| (row.run, row.velocity.clone(), row.bore.clone(), row.flow.clone()));
    let valve = rows()
        .find(|row| case.piping.graph[row.from].kind == Kind::DelugeValve)
        .map(|row| (case.piping.graph[row.from].element, row.flow.clone()));
    if let Some((run, velocity, bore, flow)) = first {
        let pipe = case.piping.graph[run]
            .sized_by
            .filter(|_| case.system.standard.tables.contains_key("hazen_williams_c"));
        _ = match pipe.and_then(|pipe| water::hazen_williams(case, sheet, pipe).ok()?) {
            Some(factor) => sheet.step(
                &FIRST_GRADIENT,
                "7.2.1-2",
                "0.105 * {C}^-1.85 * {d}^-4.87 * {q}^1.85",
                [&Ok(factor), &bore, &flow],
                |[factor, bore, flow]| water::hazen_williams_gradient(factor, flow, bore),
            ),
            None => sheet.step(
                &FIRST_GRADIENT,
                "7.2.1",
                "0.0000107 * {v}^2 / {D}^1.3",
                [&velocity, &bore],
                |[velocity, bore]| water::steel_gradient(velocity, bore),
            ),
        };
    }
    if let Some((valve, flow)) = valve {
        _ = match case.constant("limits", "deluge_valve_loss") {
            Ok(flat) => sheet.found(
                &VALVE_LOSS,
                "7.2.3",
                Phrase("the code's flat figure", "按规范定值"),
                Ok(flat / 1e6),
            ),
            Err(_) => {
                let resistance = sheet.given(&case.building.inputs[valve], &inputs::RESISTANCE);
                sheet.step(
                    &VALVE_LOSS,
                    "7.2.3",
                    "{B_R} * {Q}^2",
                    [&resistance, &flow.map(|flow| flow * 1e3)],
                    |[resistance, flow]| resistance * flow * flow,
                )
            }
        };
    }
    let along = Phrase("summed along the governing path", "沿最不利路径求和");
    let (loss, lift) = (
        sheet.found(&PATH_LOSS, "7.2.4", along, loss),
        sheet.found(&PATH_LIFT, "7.2.4", along, Ok(lift)),
    );
    let pressure = sheet.nozzles[worst].pressure.clone().map(|pressure| pressure / 1e6);
    let pressure = sheet.found(
        &LEAST_NOZZLE_PRESSURE,
        "7.2.4",
        Phrase("at the end of the governing path", "最不利路径末端的压力"),
        pressure,
    );
    _ = sheet.step(
        &PATH_PRESSURE,
        "7.2.4",
        "{Σh} + {h_0} + {Z} / 100",
        [&loss, &pressure, &lift],
        |[loss, nozzle, lift]| loss + nozzle + lift / 100.0,
    );
}

/// The pipes that stand empty until a valve opens; all of them where there is no valve.
fn dry_volume(case: DesignCase, sheet: &Sheet) -> Known<f64> {
    let (tree, releases) = (&case.discharge.tree, &case.system.releases);
    let behind = tree.last(|joint| releases.contains(&joint));
    let is_dry = |joint: JointId| {
        case.discharge.valves.is_empty()
            || releases.contains(&joint)
            || tree.path_to(joint).is_some_and(|path| behind[path].is_some())
    };
    let volume = |row: &RunRow| {
        case.piping
            .bore(case.building, row.run)
            .map(|bore| std::f64::consts::FRAC_PI_4 * bore * bore * row.length * 1e3)
    };
    case.if_traced(sum(sheet
        .runs
        .iter()
        .filter(|row| is_dry(row.from) && is_dry(row.to))
        .map(volume)))
}

/// As declared, but no less than the slowest valve on the way takes to open.
fn valve_delay(case: DesignCase, sheet: &mut Sheet) -> Known<f64> {
    let mut delay = sheet.given(&case.system.inputs, &inputs::VALVE_DELAY)?;
    let mut valves: Vec<JointId> = case.discharge.state.opened.iter().copied().collect();
    valves.sort_unstable();
    for valve in valves {
        let given = &case.building.inputs[case.piping.graph[valve].element];
        delay = delay.max(sheet.optional(given, &inputs::OPENING_TIME).unwrap_or(0.0));
    }
    Ok(delay)
}

/// How long the spray lasts, in hours: a group's is the longest of its objects'.
fn duration(case: DesignCase, sheet: &mut Sheet) -> Known<f64> {
    let in_group = |other: &&Discharge| {
        other.object().is_some()
            && other.valves.iter().any(|valve| case.discharge.valves.contains(valve))
    };
    let members: Vec<_> = case
        .system
        .discharges
        .iter()
        .filter(in_group)
        .filter(|_| matches!(case.discharge.target, Target::Group))
        .collect();
    let all = every(
        members
            .iter()
            .map(|member| sheet.given(&member.inputs, &inputs::SPRAY_DURATION))
            .collect::<Vec<_>>(),
    )?;
    all.into_iter()
        .reduce(f64::max)
        .map_or_else(|| sheet.given(&case.discharge.inputs, &inputs::SPRAY_DURATION), Ok)
}

pub fn calculate(case: DesignCase, sheet: &mut Sheet) {
    let given = &case.system.inputs;
    let area = (!matches!(case.discharge.target, Target::Group)).then(|| demand(case, sheet));
    let (circuit, least) = (water::circuit(case, sheet), least_pressures(case, sheet));
    let mut solver = circuit
        .as_ref()
        .map_err(Unknown::clone)
        .and_then(|circuit| Ok((circuit, Solver::new(circuit).ok_or_else(unconverged)?)));
    let required = match (&mut solver, &least) {
        (Ok((circuit, solver)), Ok(least)) => required_inlet(circuit, solver, least),
        (Err(why), Err(more)) => Err(why.and(more)),
        (Err(why), _) => Err(why.clone()),
        (_, Err(why)) => Err(why.clone()),
    };
    let required = sheet.found(
        &REQUIRED_INLET_PRESSURE,
        "7.2.4",
        Phrase("solved over the whole network", "全管网迭代求解"),
        required,
    );
    let curve = given
        .stated(&inputs::PUMP_CURVE)
        .and_then(|_| sheet.value(given, &inputs::PUMP_CURVE).ok());
    let (method, inlet) = match (sheet.optional(given, &inputs::INLET_PRESSURE), curve) {
        (_, Some(Value::Curve(curve))) => {
            let point = solver
                .as_mut()
                .map_err(|why| why.clone())
                .and_then(|(_, solver)| operating_point(solver, &curve));
            (
                Phrase("where the pump's curve meets the network's", "水泵曲线与管网曲线的交点"),
                point,
            )
        }
        (Some(declared), _) => (Phrase("as declared", "按设计文件"), Ok(declared)),
        _ => (
            Phrase("the least that serves, since none is declared", "未给出，取所需的最小值"),
            required,
        ),
    };
    let inlet = sheet.found(&INLET_PRESSURE, "7.2.4", method, inlet);
    let solved = match (&mut solver, inlet) {
        (Ok((circuit, solver)), Ok(inlet)) => {
            solver.solve(inlet).ok_or_else(unconverged).map(|()| (*circuit, &*solver))
        }
        (_, Err(why)) => Err(why),
        (Err(why), _) => Err(why.clone()),
    };
    let total =
        solved.as_ref().map(|(_, solver)| solver.total_flow() * 60.0).map_err(Unknown::clone);
    fill_rows(case, sheet, solved);
    governing_path(case, sheet, least.as_deref().ok());

    let flow =
        sheet.step(&CALCULATED_FLOW, "7.1.3", "{Σq_i} / 60", [&total], |[total]| total / 60.0);
    let (factor, hours) = (sheet.given(given, &inputs::SAFETY_FACTOR), duration(case, sheet));
    let design =
        sheet.step(&DESIGN_FLOW, "7.1.5", "{k} * {Q_j}", [&factor, &flow], |[factor, flow]| {
            factor * flow
        });
    _ = sheet.step(
        &WATER_VOLUME,
        "5.0.1",
        "3.6 * {Q_s} * {t}",
        [&design, &hours],
        |[flow, hours]| 3.6 * flow * hours,
    );
    if let Some(area) = area {
        let own = case.if_traced(sum(case
            .discharge
            .nozzles
            .iter()
            .filter_map(|&nozzle| sheet.nozzle(nozzle))
            .map(|row| row.flow.clone())));
        let own = sheet.found(
            &OBJECT_FLOW,
            "7.1.1",
            Phrase("summed over the table of nozzles", "按喷头表求和"),
            own.map(|flow| flow * 6e4),
        );
        _ = sheet.step(
            &DELIVERED_INTENSITY,
            "3.1.2",
            "{Σq} / {S}",
            [&own, &area],
            |[flow, area]| flow / area,
        );
    }
    let dry = sheet.found(&DRY_VOLUME, "3.1.4", SUMMED_OVER_RUNS, dry_volume(case, sheet));
    let fill = sheet
        .step(&FILL_TIME, "3.1.4", "{V_p} / {Q_j}", [&dry, &flow], |[volume, flow]| volume / flow);
    let delay = valve_delay(case, sheet);
    _ = sheet.step(&RESPONSE_TIME, "3.1.4", "{t_v} + {t_f}", [&delay, &fill], |[delay, fill]| {
        delay + fill
    });
}
