//! Equivalent lengths. A fitting's is charged to each run that leaves it, at that run's size.

use super::DesignCase;
use super::sheet::Sheet;
use crate::base::Known;
use crate::design::{Value, inputs};
use crate::geometry::line;
use crate::model::{ElementId, Kind};
use crate::network::{JointId, RunId};

const NONE: f64 = f64::NAN;
/// Flow through a tee that bends by less than this, in radians, runs straight.
const NO_TURN: f64 = 0.1;

/// GB 50084-2017 appendix C.
const WATER_SIZES: [u32; 9] = [25, 32, 40, 50, 65, 80, 100, 125, 150];
const WATER_HALF_ELBOW: [f64; 9] = [0.3, 0.3, 0.6, 0.6, 0.9, 0.9, 1.2, 1.5, 2.1];
const WATER_ELBOW: [f64; 9] = [0.6, 0.9, 1.2, 1.5, 1.8, 2.1, 3.0, 3.7, 4.3];
const WATER_TEE: [f64; 9] = [1.5, 1.8, 2.4, 3.0, 3.7, 4.6, 6.1, 7.6, 9.1];
const WATER_BUTTERFLY: [f64; 9] = [NONE, NONE, NONE, 1.8, 2.1, 3.1, 3.7, 2.7, 3.1];
const WATER_GATE: [f64; 9] = [NONE, NONE, NONE, 0.3, 0.3, 0.3, 0.6, 0.6, 0.9];
const WATER_CHECK: [f64; 9] = [1.5, 2.1, 2.7, 3.4, 4.3, 4.9, 6.7, 8.2, 9.3];
/// By the outlet's size, for an inlet one size larger.
const WATER_REDUCER: [f64; 9] = [0.2, 0.3, 0.3, 0.5, 0.6, 0.8, 1.1, 1.3, 1.6];

/// A fitting or valve whose length is wanted.
pub struct Fitting {
    pub kind: Kind,
    /// The run that it is charged to.
    run: RunId,
    /// `None` where pipes meet or bend with no fitting.
    element: Option<ElementId>,
    turn: f64,
    /// Of a tee or cross: all that leaves by this run has come in straight opposite.
    runs_through: bool,
    /// The largest size that meets in it.
    largest: u32,
}

/// The tabled length of a fitting that carries water.
pub fn tabled_for_water(
    case: DesignCase,
    sheet: &mut Sheet,
    fitting: &Fitting,
    size: u32,
) -> Option<f64> {
    let column = WATER_SIZES.iter().position(|&tabled| tabled == size)?;
    let built_as = fitting.element.and_then(|valve| case.building.built_as(valve));
    let length =
        match built_as.filter(|_| fitting.kind == Kind::ControlValve).unwrap_or(fitting.kind) {
            Kind::Elbow if fitting.turn < 50f64.to_radians() => WATER_HALF_ELBOW[column],
            Kind::Elbow => WATER_ELBOW[column],
            Kind::Tee | Kind::Cross if fitting.runs_through => 0.0,
            Kind::Tee | Kind::Cross => WATER_TEE[column],
            Kind::GateValve => WATER_GATE[column],
            Kind::ButterflyValve => WATER_BUTTERFLY[column],
            Kind::CheckValve => WATER_CHECK[column],
            Kind::Reducer => {
                let steps = WATER_SIZES
                    .iter()
                    .chain(&[200, 250, 300])
                    .filter(|&&tabled| tabled > size && tabled <= fitting.largest)
                    .count();
                WATER_REDUCER[column] * [1.0, 1.0, 1.5, 2.0][steps.min(3)]
            }
            _ => NONE,
        };
    let material =
        case.piping.graph[fitting.run].sized_by.and_then(|pipe| case.building.material(pipe).ok());
    let factor = match material.as_deref() {
        Some("copper" | "stainless") => 1.33,
        Some("plastic" | "lined-steel") => 1.51,
        _ => 1.0,
    };
    length.is_finite().then(|| {
        sheet.assume(
            "Equivalent lengths that are not declared are those of GB 50084-2017 appendix C.",
            "未给出的当量长度按 GB 50084-2017 附录 C 取值。",
        );
        length * factor
    })
}

/// It needs no length: it takes nothing worth counting from the flow, or has a formula of its own.
fn is_free(case: DesignCase, kind: Kind) -> bool {
    use Kind::*;
    match kind {
        Pipe | Coupling | Reducer | Cap | Nozzle => true,
        // Tappings, which leave the bore clear.
        Gauge | Signal | Instrument | AirVent => true,
        DelugeValve | ReducingValve | OrificePlate | Meter => !case.system.method.floods(),
        _ => kind.is_vessel(),
    }
}

/// No table, and no share of the friction, can stand for its loss.
pub fn needs_own_length(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Unrecognised | BackflowPreventer | Inline | AlarmValve | Outlet)
}

fn of_fitting(case: DesignCase, sheet: &mut Sheet, fitting: &Fitting) -> Known<f64> {
    if let Some(own) = fitting.element.and_then(|element| {
        sheet.optional(&case.building.inputs[element], &inputs::EQUIVALENT_LENGTH)
    }) {
        return Ok(own);
    }
    let may_lack = is_free(case, fitting.kind);
    let size = match case.piping.nominal(case.building, fitting.run) {
        Err(_) if may_lack => return Ok(0.0),
        size => size?,
    };
    if let Some(Value::Lengths(table)) =
        case.system.inputs.stated(&inputs::EQUIVALENT_LENGTHS).map(|given| given.value)
    {
        let like = match fitting.kind {
            Kind::Cross | Kind::Fitting => Kind::Tee,
            kind if kind.is_valve() && !may_lack && !needs_own_length(kind) => Kind::Valve,
            kind => kind,
        };
        if let Some(row) = [fitting.kind, like]
            .iter()
            .find_map(|kind| table.iter().find(|row| row.0 == *kind && row.1 == size))
        {
            _ = sheet.value(&case.system.inputs, &inputs::EQUIVALENT_LENGTHS);
            return Ok(row.2);
        }
    }
    let kind = if fitting.kind == Kind::Cross { Kind::Tee } else { fitting.kind };
    let missing = || match fitting.element.filter(|_| needs_own_length(kind)) {
        Some(device) => case.building.inputs[device].need(&inputs::EQUIVALENT_LENGTH, None),
        None => {
            let entry = format!("{}.DN{size}", kind.name());
            case.system.inputs.need(&inputs::EQUIVALENT_LENGTHS, Some(entry.into()))
        }
    };
    (case.procedure.tabled_length)(case, sheet, fitting, size)
        .or(may_lack.then_some(0.0))
        .ok_or_else(missing)
}

/// Whether water that leaves a fitting by `run` can only have entered by the leg opposite. In a
/// network with loops, any leg but a plain branch to one nozzle may bring water in.
fn runs_through(case: DesignCase, joint: JointId, run: RunId) -> bool {
    let (piping, tree) = (case.piping, &case.discharge.tree);
    let ends_in_nozzle = |first: usize| {
        let next = |&path: &usize| tree.paths[path].children.first().map(|&child| child as usize);
        std::iter::successors(Some(first), next).all(|path| {
            let end = &piping.graph[tree.paths[path].to];
            end.legs <= 2 && (end.kind == Kind::Nozzle || tree.paths[path].children.len() == 1)
        })
    };
    let arrives_by = |joint: JointId, leg: RunId| {
        tree.path_to(joint).filter(|&path| tree.paths[path].run == leg)
    };
    let may_feed = |(leg, far): (RunId, JointId)| match arrives_by(far, leg) {
        Some(onward) => !tree.chords.is_empty() && !ends_in_nozzle(onward),
        None => arrives_by(joint, leg).is_some() || tree.chords.contains(&leg),
    };
    let mut inlets = piping.lines_at(joint).filter(|&leg| leg.0 != run && may_feed(leg));
    let (Some((inlet, _)), None) = (inlets.next(), inlets.next()) else { return false };
    line::angle(-piping.leaving(inlet, joint), piping.leaving(run, joint)) < NO_TURN
}

pub fn of_joint(case: DesignCase, sheet: &mut Sheet, joint: JointId, run: RunId) -> Known<f64> {
    let (piping, at) = (case.piping, &case.piping.graph[joint]);
    let mut others = piping.lines_at(joint).map(|(other, _)| other).filter(|&other| other != run);
    let turn = others.next().map_or(0.0, |other| {
        line::angle(-piping.leaving(other, joint), piping.leaving(run, joint))
    });
    let sizes = piping
        .runs_at(joint)
        .filter(|_| at.kind == Kind::Reducer)
        .filter_map(|(run, _)| piping.nominal(case.building, run).ok());
    of_fitting(
        case,
        sheet,
        &Fitting {
            kind: at.kind,
            element: (!at.bare).then_some(at.element),
            turn,
            runs_through: matches!(at.kind, Kind::Tee | Kind::Cross)
                && runs_through(case, joint, run),
            largest: sizes.max().unwrap_or(0),
            run,
        },
    )
}

/// What is charged to `run` when flow goes through it from `from` to `to`.
pub fn charged(
    case: DesignCase,
    sheet: &mut Sheet,
    run: RunId,
    from: JointId,
    to: JointId,
) -> Known<f64> {
    let leaving = if case.discharge.state.sources.contains(&from) {
        Ok(0.0)
    } else {
        of_joint(case, sheet, from, run)
    };
    let terminal = Some(to) == case.system.outlet && case.piping.graph[to].kind.is_inline();
    let entering = if terminal { of_joint(case, sheet, to, run) } else { Ok(0.0) };
    let path = case.piping.graph[run]
        .pipe
        .and_then(|pipe| case.piping.pipes[pipe].as_ref()?.tube.as_ref())
        .map_or(&[][..], |tube| &tube.path);
    let turns = path
        .array_windows()
        .map(|[a, b, c]| line::angle(*b - *a, *c - *b))
        .filter(|turn| *turn > 30f64.to_radians());
    let bends = turns.map(|turn| {
        of_fitting(
            case,
            sheet,
            &Fitting {
                kind: Kind::Elbow,
                element: None,
                turn,
                runs_through: false,
                largest: 0,
                run,
            },
        )
    });
    crate::base::known::sum([leaving, entering].into_iter().chain(bends))
}

/// Fills in every row, for flow in the row's own direction.
pub fn charge_rows(case: DesignCase, sheet: &mut Sheet) {
    for number in 0..sheet.runs.len() {
        let row = &sheet.runs[number];
        let (run, from, to) = (row.run, row.from, row.to);
        sheet.runs[number].equivalent_length = charged(case, sheet, run, from, to);
    }
}
