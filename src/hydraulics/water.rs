//! A water discharge as a circuit for the solver: friction, fittings, valves, plates and nozzles.

use super::sheet::Sheet;
use super::solver::{Circuit, Emitter, Link, Resistance};
use super::{DesignCase, lengths};
use crate::base::known::{every, finite};
use crate::base::{Known, Unknown};
use crate::design::inputs;
use crate::model::{ElementId, Kind};
use crate::network::JointId;
use std::f64::consts::FRAC_PI_4;

/// The codes count a metre of lift as this many MPa.
pub const MPA_PER_METRE: f64 = 0.01;

/// GB 50219 7.2.1: MPa a metre of steel pipe, for a velocity in m/s and a bore in m.
pub fn steel_gradient(velocity: f64, bore: f64) -> f64 {
    0.0000107 * velocity * velocity / bore.powf(1.3)
}

/// GB 50219-2014 7.2.1-2: MPa a metre, for a flow in m³/s and a bore in m.
pub fn hazen_williams_gradient(factor: f64, flow: f64, bore: f64) -> f64 {
    0.105 * factor.powf(-1.85) * bore.powf(-4.87) * flow.powf(1.85)
}

/// GB 50084-2017 appendix D: ξ of a plate whose opening is `ratio` of the bore.
fn orifice_coefficient(ratio: f64) -> f64 {
    let area = ratio * ratio;
    (1.75 / area * (1.1 - area) / (1.175 - area) - 1.0).powi(2)
}

/// Takes the diameter allowance off every row's bore.
pub fn calculation_bores(case: DesignCase, sheet: &mut Sheet) {
    let allowance = sheet.given(&case.system.inputs, &inputs::DIAMETER_ALLOWANCE);
    for row in &mut sheet.runs {
        let bore = row.bore.clone();
        row.bore = all!(bore, allowance).and_then(|(bore, allowance)| {
            Some(bore - allowance / 1e3).filter(|bore| *bore > 0.0).ok_or_else(Unknown::impossible)
        });
    }
}

/// A pipe's Hazen-Williams factor, where the pack lists its material.
pub fn hazen_williams(case: DesignCase, sheet: &mut Sheet, pipe: ElementId) -> Known<Option<f64>> {
    let tabled = case
        .building
        .material(pipe)
        .map(|material| case.system.standard.value("hazen_williams_c", &material));
    match tabled {
        Ok(None) if case.system.outlet.is_none() => Ok(None),
        tabled => sheet
            .optional(&case.building.inputs[pipe], &inputs::HAZEN_WILLIAMS_C)
            .map_or(tabled, |declared| Ok(Some(declared))),
    }
}

/// What a device at `joint` costs the flow that leaves it through a bore, apart from any equivalent
/// length.
pub fn device(case: DesignCase, sheet: &mut Sheet, joint: JointId, bore: f64) -> Known<Resistance> {
    let at = &case.piping.graph[joint];
    let given = &case.building.inputs[at.element];
    let local = match at.kind {
        Kind::DelugeValve => match case.system.standard.value("limits", "deluge_valve_loss") {
            Some(flat) => return Ok(Resistance { fixed: flat / 1e6, ..Resistance::default() }),
            None => sheet.given(given, &inputs::RESISTANCE)?,
        },
        Kind::OrificePlate => {
            let declared = sheet.optional(given, &inputs::LOSS_COEFFICIENT).map(Ok);
            let opening = |sheet: &mut Sheet| {
                Ok(orifice_coefficient(
                    (sheet.given(given, &inputs::ORIFICE_DIAMETER)? / 1e3 / bore).min(1.0),
                ))
            };
            declared.unwrap_or_else(|| opening(sheet) as Known<f64>)? * velocity_head(bore)
        }
        // 30 kPa at the overload flow.
        Kind::Meter => 0.03 * (3.6 / sheet.given(given, &inputs::OVERLOAD_FLOW)?).powi(2),
        _ => 0.0,
    };
    Ok(Resistance { local, ..Resistance::default() })
}

/// v²/2g in MPa, at 1 L/s.
fn velocity_head(bore: f64) -> f64 {
    MPA_PER_METRE * (1e-3 / (FRAC_PI_4 * bore * bore)).powi(2) / (2.0 * 9.81)
}

fn link(
    case: DesignCase,
    sheet: &mut Sheet,
    number: usize,
    nodes: [usize; 2],
    percentage: Option<f64>,
) -> Known<Link> {
    let row = &sheet.runs[number];
    let (run, from, to, length, bore) = (row.run, row.from, row.to, row.length, row.bore.clone());
    let equivalent = |sheet: &mut Sheet, from: JointId, to| match percentage {
        None => lengths::charged(case, sheet, run, from, to),
        Some(share) if lengths::needs_own_length(case.piping.graph[from].kind) => {
            Ok(length * share + lengths::of_joint(case, sheet, from, run)?)
        }
        Some(share) => Ok(length * share),
    };
    let extra = equivalent(sheet, from, to);
    sheet.runs[number].equivalent_length = extra.clone();
    let forward = device(case, sheet, from, *bore.as_ref().unwrap_or(&1.0));
    let valve = &case.piping.graph[from];
    let setting = (valve.kind == Kind::ReducingValve)
        .then(|| sheet.given(&case.building.inputs[valve.element], &inputs::OUTLET_PRESSURE))
        .transpose();
    // Only in a loop can flow turn round.
    let looped = !case.discharge.tree.chords.is_empty()
        && !case.piping.graph[to].kind.is_valve()
        && case.piping.graph[to].kind.is_fitting();
    let back = if looped { equivalent(sheet, to, from) } else { extra.clone() };
    let (bore, extra, back, forward, reduces_to) = all!(bore, extra, back, forward, setting)?;

    let pipe = case.piping.graph[run]
        .sized_by
        .filter(|_| case.system.standard.tables.contains_key("hazen_williams_c"));
    let factor = pipe.and_then(|pipe| {
        hazen_williams(case, sheet, pipe).unwrap_or_else(|_| {
            sheet.assume(
                "Pipes of unknown material are calculated as steel.",
                "材质不明的管道按钢管计算。",
            );
            None
        })
    });
    let gradient = factor
        .map_or(steel_gradient(1e-3 / (FRAC_PI_4 * bore * bore), bore), |factor| {
            hazen_williams_gradient(factor, 1e-3, bore)
        });
    let tapers = case.piping.graph[run]
        .pipe
        .filter(|&pipe| case.building.is_throttle(pipe))
        .map_or(0.0, |pipe| {
            let declared = sheet.optional(&case.building.inputs[pipe], &inputs::LOSS_COEFFICIENT);
            if declared.is_none() {
                sheet.assume(
                    "A throttle pipe's two tapers have ζ = 0.7, as in GB 50084-2017 9.3.4.",
                    "节流管渐缩与渐扩的阻力系数之和按 GB 50084-2017 第 9.3.4 条取 0.7。",
                );
            }
            declared.unwrap_or(0.7) * velocity_head(bore)
        });
    let forward = Resistance {
        friction: finite(gradient * (length + extra))?,
        local: finite(forward.local + tapers)?,
        ..forward
    };
    let reverse = Resistance { friction: gradient * (length + back), ..forward };
    Ok(Link {
        from: nodes[0],
        to: nodes[1],
        exponent: if factor.is_some() { 1.85 } else { 2.0 },
        forward,
        reverse,
        reduces_to,
    })
}

/// Link `n` is row `n` of the sheet's runs and ends at node `n + 1`; emitter `n` is row `n` of its
/// nozzles.
pub fn circuit(case: DesignCase, sheet: &mut Sheet) -> Known<Circuit> {
    let tree = &case.discharge.tree;
    let node = |joint: JointId| tree.path_to(joint).map_or(0, |path| path + 1);
    calculation_bores(case, sheet);
    let percentage = sheet.optional(&case.system.inputs, &inputs::LOCAL_LOSS);
    let links: Vec<Known<Link>> = (0..sheet.runs.len())
        .map(|number| {
            link(
                case,
                sheet,
                number,
                [sheet.runs[number].from, sheet.runs[number].to].map(node),
                percentage,
            )
        })
        .collect();
    let nozzles: Vec<ElementId> = sheet.nozzles.iter().map(|row| row.element).collect();
    let emitter = |&nozzle: &ElementId| {
        // q = K √(10 P) in L/min
        let k =
            sheet.given(&case.building.inputs[nozzle], &inputs::K_FACTOR)? * 10f64.sqrt() / 60.0;
        Ok(Emitter { node: case.piping.joint_of(nozzle).map_or(0, node), k })
    };
    let (links, emitters) = (every(links), every(nozzles.iter().map(emitter).collect::<Vec<_>>()));
    let (links, emitters) = case.if_traced(all!(links, emitters))?;
    let base =
        case.discharge.state.sources.first().map_or(0.0, |&root| case.piping.graph[root].point.z);
    let heights =
        tree.paths.iter().map(|path| (case.piping.graph[path.to].point.z - base) * MPA_PER_METRE);
    match emitters.is_empty() {
        true => Err(Kind::Nozzle.lacking()),
        false => {
            Ok(Circuit { heights: [0.0].into_iter().chain(heights).collect(), links, emitters })
        }
    }
}

impl DesignCase<'_> {
    /// The discharge as the solver sees it, with the sheet whose rows its links and emitters
    /// follow.
    pub fn circuit(self) -> Known<(Circuit, Sheet)> {
        Ok((circuit(self, &mut Sheet::new(self))?, self.calculate()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orifice_coefficients_match_the_appendixs_table() {
        for (ratio, tabled) in [(0.3, 292.0), (0.5, 29.5), (0.8, 1.83)] {
            assert!((orifice_coefficient(ratio) / tabled - 1.0).abs() < 0.01);
        }
    }
}
