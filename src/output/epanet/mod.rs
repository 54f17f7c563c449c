//! A water network as an EPANET input file.

mod loss;
mod write;

use crate::base::text::{fold, suggest};
use crate::base::{Error, Known, Lang, Result, Unknown};
use crate::design::inputs;
use crate::hydraulics::solver::{Circuit, Link, Resistance};
use crate::hydraulics::{DesignCase, Sheet, water};
use crate::judge::Project;
use crate::model::Kind;
use crate::systems;
use crate::systems::refill::formulas;
use crate::systems::{refill, spray};

/// A discharge that has been solved.
pub struct Solved<'a> {
    case: DesignCase<'a>,
    circuit: Circuit,
    sheet: Sheet,
    /// At the source, in MPa.
    inlet: f64,
    /// Of a refill line, by formula 6, in L/s.
    refill: Option<f64>,
}

/// A refill line as the paper's formula 6 has it: friction, the meters, and the velocity head at
/// the outlet.
fn refill_line(case: DesignCase) -> Known<Solved> {
    let mut sheet = case.calculate();
    let flow = sheet.figure(&refill::figures::EXACT_REFILL_FLOW)? * 1e3;
    let count = case.discharge.tree.paths.len();
    let mut links = Vec::new();
    for number in 0..count {
        let row = &sheet.runs[number];
        let (bore, length, at) =
            (row.bore.clone()?, row.calculated_length()?, &case.piping.graph[row.from]);
        let from = case.discharge.tree.path_to(row.from).map_or(0, |path| path + 1);
        let pipe = case.piping.graph[row.run].sized_by.ok_or_else(Unknown::geometry)?;
        let factor = water::hazen_williams(case, &mut sheet, pipe)?
            .ok_or_else(|| case.building.inputs[pipe].need(&inputs::HAZEN_WILLIAMS_C, None))?;
        let meter = match at.kind {
            Kind::Meter => formulas::meter_term(
                case.building.inputs[at.element].given(&inputs::OVERLOAD_FLOW)?.value * 3600.0,
            ),
            _ => 0.0,
        };
        let local = meter + if number + 1 == count { formulas::exit_term(bore) } else { 0.0 };
        // From kPa and m³/h to MPa and L/s.
        let friction = formulas::friction_term(factor, bore, length) * 3.6f64.powf(1.85) / 1e3;
        let forward =
            Resistance { friction, local: local * 3.6 * 3.6 / 1e3, ..Resistance::default() };
        links.push(Link {
            from,
            to: number + 1,
            exponent: 1.85,
            forward,
            reverse: forward,
            reduces_to: None,
        });
    }
    let inlet = case.system.inputs.given(&refill::inputs::SUPPLY_PRESSURE)?.value / 1e6;
    Ok(Solved {
        case,
        circuit: Circuit { links, ..Circuit::default() },
        sheet,
        inlet,
        refill: Some(flow),
    })
}

fn solve(case: DesignCase) -> Known<Solved> {
    if case.system.method.draws_on_main() {
        return refill_line(case);
    }
    let (circuit, sheet) = case.circuit()?;
    let inlet = sheet.figure(&spray::figures::INLET_PRESSURE)? / 1e6;
    sheet.runs.iter().try_for_each(|row| row.flow.clone().map(drop))?;
    Ok(Solved { case, circuit, sheet, inlet, refill: None })
}

fn unsolved(case: DesignCase, why: &Unknown) -> Error {
    let keys: std::collections::BTreeSet<&str> =
        why.needs().iter().map(|need| need.key()).collect();
    let (name, keys) = (&case.discharge.name, Lang::En.list(keys));
    Error::new(text!(
        "the network of {name} cannot be calculated without: {keys}",
        "{name} 的管网无法计算，缺少：{keys}"
    ))
    .help(text!(
        "`firelint check` says where to give each",
        "`firelint check` 会指出各项应在何处给出"
    ))
}

/// `subject` names the object, group or system whose discharge is wanted.
pub fn input_file(project: &Project, subject: Option<&str>) -> Result<String> {
    let network = &project.network;
    let wet = network.systems.iter().enumerate().filter(|(_, system)| !system.method.floods());
    let all: Vec<DesignCase> = wet
        .flat_map(|(number, system)| {
            (0..system.discharges.len())
                .map(move |each| systems::design_case(network, number, each))
        })
        .collect();
    if all.is_empty() {
        return Err(Error::new(text!(
            "there is no water spray system or refill line here, and EPANET solves only water",
            "未发现水喷雾系统或补水管，而 EPANET 只能计算水管网"
        )));
    }
    let called = |name: fn(&DesignCase) -> String| {
        let found: Vec<DesignCase> = all
            .iter()
            .filter(|case| subject.is_none_or(|subject| fold(subject) == fold(&name(case))))
            .copied()
            .collect();
        Some(found).filter(|found| !found.is_empty())
    };
    let Some(cases) = called(|case| case.discharge.name.to_string())
        .or_else(|| called(|case| case.system.name.to_string()))
    else {
        let (wanted, names) =
            (subject.unwrap_or_default(), || all.iter().map(|case| &*case.discharge.name));
        let known = Lang::En.list(names());
        return Err(Error::new(text!(
            "no water network is called `{wanted}`; there are: {known}",
            "没有名为 `{wanted}` 的水管网；现有：{known}"
        ))
        .help(suggest(wanted, names())));
    };
    // Which governs cannot be told while one of them is unknown.
    let sprays = cases.iter().any(|case| case.system.method.is_pumped());
    let mut best: Option<(f64, Solved)> = None;
    for &case in cases.iter().filter(|case| !sprays || case.system.method.is_pumped()) {
        let solved = solve(case).map_err(|why| match cases.len() {
            1 => unsolved(case, &why),
            _ => unsolved(case, &why).help(text!(
                "give what it lacks, or choose another with --subject",
                "请补全输入，或用 --subject 另选对象"
            )),
        })?;
        let demand = solved.sheet.figure(&spray::figures::REQUIRED_INLET_PRESSURE).unwrap_or(0.0);
        if best.as_ref().is_none_or(|(most, _)| demand > most * (1.0 + 1e-9)) {
            best = Some((demand, solved));
        }
    }
    let solved = best.map(|(_, solved)| solved).filter(|solved| !solved.circuit.links.is_empty());
    let solved =
        solved.ok_or_else(|| Error::new(text!("the network has no pipes", "管网中没有管道")))?;
    let others = all
        .iter()
        .filter(|case| !std::ptr::eq(case.discharge, solved.case.discharge))
        .map(|case| &*case.discharge.name);
    write::file(project, &solved, &project.lang.list(others))
        .map_err(|why| unsolved(solved.case, &why))
}
