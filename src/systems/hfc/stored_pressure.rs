//! Stored-pressure HFC-227ea: GB 50370 section 3.3.

use super::concentration::actual_concentration;
use super::driven_liquid::LIQUID_DENSITY;
use super::figures::*;
use super::inputs;
use crate::base::known::{every, finite};
use crate::base::{Known, Phrase, Unknown};
use crate::design::Curve;
use crate::hydraulics::{DesignCase, Sheet, lengths};
use crate::systems::flooding;
use crate::systems::flooding::store::Store;
use std::f64::consts::PI;

/// 3.3.15-5: MPa a metre of galvanised pipe, for a flow in kg/s and a bore in mm.
fn gradient(flow: f64, bore: f64) -> f64 {
    5.75e5 * flow * flow / ((1.74 + 2.0 * (bore / 0.12).log10()).powi(2) * bore.powi(5))
}

/// 3.3.15-9
fn head(lift: f64) -> f64 {
    1e-6 * LIQUID_DENSITY * lift * 9.81
}

fn tabled(case: DesignCase, table: &str) -> Option<Curve> {
    Some(Curve(case.system.standard.tables.get(table)?.by_number().into()))
}

/// The design mass, the main's flow, the altitude factor and the net volume.
fn quantity(case: DesignCase, sheet: &mut Sheet) -> [Known<f64>; 4] {
    let given = &case.discharge.inputs;
    let gross = flooding::gross_volume(case, sheet);
    let solids = flooding::solid_volume(case, sheet, &gross);
    let [altitude, temperature, concentration, time, enclosure] = [
        &inputs::ALTITUDE,
        &inputs::MIN_TEMPERATURE,
        &inputs::DESIGN_CONCENTRATION,
        &inputs::DISCHARGE_TIME,
        &inputs::ENCLOSURE_PRESSURE,
    ]
    .map(|input| sheet.given(given, input));
    _ = sheet.value(given, &inputs::EXPLOSIVE);
    let volume =
        sheet.step(&NET_VOLUME, "3.3.14", "{V_v} - {V_g}", [&gross, &solids], |[gross, solids]| {
            gross - solids
        });
    let factor = altitude.and_then(|altitude| {
        tabled(case, "altitude_factor")
            .and_then(|table| table.at(altitude))
            .ok_or_else(Unknown::impossible)
    });
    let factor = sheet.found(
        &ALTITUDE_FACTOR,
        "B",
        Phrase("interpolated in appendix B", "按附录 B 内插"),
        factor,
    );
    let vapour =
        sheet.step(&VAPOUR_VOLUME, "3.3.14-2", "0.1269 + 0.000513 * {T}", [&temperature], |[t]| {
            0.1269 + 0.000513 * t
        });
    let whole = sheet.step(
        &DESIGN_MASS,
        "3.3.14-1",
        "{K_H} * {V} / {S} * {C} / (1 - {C})",
        [&factor, &volume, &vapour, &concentration],
        |[k, volume, vapour, c]| k * volume / vapour * c / (1.0 - c),
    );
    _ = sheet.step(
        &REQUIRED_VENT_AREA,
        "3.3.13",
        "0.15 * {M} / {t} / sqrt({P_f})",
        [&whole, &time, &enclosure],
        |[mass, time, pressure]| 0.15 * mass / time / pressure.sqrt(),
    );
    let mass = flooding::own_part(case, sheet, whole);
    let main =
        sheet.step(&MAIN_FLOW, "3.3.15-1", "{M} / {t}", [&mass, &time], |[mass, time]| mass / time);
    [mass, main, factor, volume]
}

/// The container's pressure at mid-discharge, and the pressure at its outlet.
pub fn container(
    case: DesignCase,
    sheet: &mut Sheet,
    store: &Store,
    [mass, pipes, density]: [&Known<f64>; 3],
) -> Known<f64> {
    let charge = sheet.given(case.container(), &inputs::STORAGE_PRESSURE);
    let space = sheet.step(
        &GAS_SPACE,
        "3.3.15-4",
        "{n} * {V_b} * (1 - {η} / 1407)",
        [&store.opened, &store.capacity, density],
        |[count, each, density]| count * each * (1.0 - density / LIQUID_DENSITY).max(0.0),
    );
    let middle = sheet.step(
        &MID_PRESSURE,
        "3.3.15-3",
        "({P_s} + 0.1) * {V_0} / ({V_0} + {M} / (2 * 1407) + {V_D})",
        [&charge, &space, mass, pipes],
        |[charge, space, mass, pipes]| {
            (charge + 0.1) * space / (space + mass / (2.0 * LIQUID_DENSITY) + pipes)
        },
    );
    _ = sheet.step(
        &PIPE_VOLUME_RATIO,
        "3.3.11",
        "{V_D} / ({M_r} / 1407)",
        [pipes, &store.released],
        |[pipes, released]| pipes / (released / LIQUID_DENSITY),
    );
    let root = case.system.roots.first().map(|&root| &case.piping.graph[root]);
    let bounds = case
        .duty_containers()
        .next()
        .map(|container| case.building.bounds(container).ok_or_else(Unknown::geometry))
        .transpose();
    let (released, opened, capacity, mass, pipes) = (
        store.released.clone(),
        store.opened.clone(),
        store.capacity.clone(),
        mass.clone(),
        pipes.clone(),
    );
    let rise = all!(released, opened, capacity, mass, pipes, bounds).map(
        |(released, opened, capacity, mass, pipes, bounds)| {
            let full = (((released - mass / 2.0) / LIQUID_DENSITY - pipes) / (opened * capacity))
                .clamp(0.0, 1.0);
            root.zip(bounds).map_or(0.0, |(root, bounds)| {
                root.point.z - (bounds.min.z + full * bounds.size().z)
            })
        },
    );
    sheet.assume(
        "The liquid's level at mid-discharge is found by taking the container's modelled height as that of a plain cylinder.",
        "过程中点时的液面高度，按储存容器的建模高度并视其为等截面圆筒求得。",
    );
    let lost =
        sheet.step(&OUTLET_HEAD, "3.3.15-9", "1e-6 * 1407 * {H} * 9.81", [&rise], |[rise]| {
            head(rise)
        });
    all!(middle, lost).map(|(middle, lost)| middle - lost)
}

fn pressures(case: DesignCase, sheet: &mut Sheet, outlet: &Known<f64>) {
    let tree = &case.discharge.tree;
    let siphon = sheet.optional(&case.system.inputs, &inputs::SIPHON_LENGTH).unwrap_or_else(|| {
        sheet.assume(
            "No siphon_length is given, so the siphon and the container valve lose only what the modelled parts do.",
            "未给出 siphon_length，虹吸管和容器阀的损失仅按已建模构件的当量长度计入。",
        );
        0.0
    });
    sheet.assume(
        "Friction is that of galvanised steel pipe, the only kind with a formula.",
        "阻力损失按镀锌钢管计算（规范仅给出该种管道的公式）。",
    );
    for (number, path) in tree.paths.iter().enumerate() {
        let start = path.parent.map_or_else(
            || outlet.clone().map(|outlet| outlet * 1e6),
            |parent| sheet.runs[parent as usize].end_pressure.clone(),
        );
        let row = &mut sheet.runs[number];
        row.equivalent_length = row
            .equivalent_length
            .clone()
            .map(|length| length + if path.parent.is_none() { siphon } else { 0.0 });
        let (flow, bore, length, area) =
            (row.flow.clone(), row.bore.clone(), row.calculated_length(), row.area());
        let loss = all!(flow, bore, length)
            .and_then(|(flow, bore, length)| finite(gradient(flow, bore * 1e3) * length * 1e6));
        row.velocity = all!(flow, area).map(|(flow, area)| flow / LIQUID_DENSITY / area);
        row.end_pressure =
            all!(start, loss).map(|(start, loss)| (start - loss - head(row.lift) * 1e6).max(0.0));
        (row.start_pressure, row.loss) = (start, loss);
    }
    if let Some(first) = sheet.runs.first() {
        let (flow, bore) = (first.flow.clone(), first.bore.clone().map(|bore| bore * 1e3));
        _ = sheet.step(
            &FIRST_GRADIENT,
            "3.3.15-5",
            "5.75e5 * {Q}^2 / ((1.74 + 2 * lg({D} / 0.12))^2 * {D}^5)",
            [&flow, &bore],
            |[flow, bore]| gradient(flow, bore),
        );
    }
    sheet.read_nozzle_pressures(case, "3.3.15-8");
    let split = tree.splits().next();
    if split.is_none() {
        _ = sheet.found(
            &LOSS_SPREAD,
            "3.3.12-2",
            Phrase("the flow does not split", "管网没有分流点"),
            case.if_traced(Ok(0.0)),
        );
        return;
    }
    let after_split = |&nozzle| {
        crate::base::known::sum(
            tree.upstream(nozzle)
                .take_while(|&path| Some(path) != split)
                .map(|path| sheet.runs[path].loss.clone()),
        )
    };
    let losses = case.if_traced(every(case.discharge.flowing.iter().map(after_split)));
    let [most, least] = [f64::max, f64::min].map(|pick| {
        losses.clone().map(|all| all.into_iter().reduce(pick).unwrap_or_default() / 1e6)
    });
    _ = sheet.step(
        &LOSS_SPREAD,
        "3.3.12-2",
        "({ΔP_max} - {ΔP_min}) / {ΔP_min}",
        [&most, &least],
        |[most, least]| (most - least) / least,
    );
}

/// 3.3.17, by the appendix C table of the container's pressure level.
fn nozzle_sizes(case: DesignCase, sheet: &mut Sheet) {
    let beyond = || {
        Unknown::repair(
            "nozzle_pressure",
            "a nozzle's pressure, or the storage pressure, lies outside appendix C",
            "喷头压力或增压压力超出附录 C 的范围",
        )
    };
    let rates = sheet.given(case.container(), &inputs::STORAGE_PRESSURE).and_then(|charge| {
        let level = [2.5, 4.2, 5.6]
            .into_iter()
            .position(|level| (level - 1e-6..=level + 0.1 + 1e-6).contains(&charge));
        level
            .and_then(|level| tabled(case, &format!("discharge_rate_{}", level + 1)))
            .ok_or_else(beyond)
    });
    for row in &mut sheet.nozzles {
        let (flow, pressure) = (row.flow.clone(), row.pressure.clone());
        row.orifice_area = all!(flow, pressure, rates).and_then(|(flow, pressure, rates)| {
            Ok(flow / rates.at(pressure / 1e6).ok_or_else(beyond)?)
        });
        row.size_code = row.orifice_area.clone().map(|area| (4.0 * area / PI).sqrt() / 0.79375e-3);
    }
}

pub fn calculate(case: DesignCase, sheet: &mut Sheet) {
    let [mass, main, factor, volume] = quantity(case, sheet);
    flooding::divide_flow(case, sheet, &main);
    lengths::charge_rows(case, sheet);
    // 3.3.14-5: nothing is stranded in a zone of one space, or in a balanced network (where the
    // volume is nil anyway).
    let stranded = if case.discharge.rooms().len() > 1 {
        flooding::stranded_volume(case, sheet)
    } else {
        case.if_traced(Ok(0.0))
    };
    let in_pipes = sheet.step(&PIPE_RESIDUE, "3.3.14", "1407 * {V_d}", [&stranded], |[volume]| {
        LIQUID_DENSITY * volume
    });
    let store = flooding::store(case, sheet);
    let residue = flooding::residue_of_opened(case, sheet, &store);
    _ = sheet.step(
        &REQUIRED_STORAGE,
        "3.3.14-3",
        "{M} + {M_R} + {M_d}",
        [&mass, &residue, &in_pipes],
        |[mass, residue, pipes]| mass + residue + pipes,
    );
    actual_concentration(case, sheet, "3.3.6", &store, [&residue, &in_pipes], [&factor, &volume]);
    let density = sheet.step(
        &FILLING_DENSITY,
        "3.3.10",
        "{M_s} / ({n} * {V_b})",
        [&store.stored, &store.count, &store.capacity],
        |[stored, count, each]| stored / (count * each),
    );
    if !case.system.is_unit() {
        let pipes = flooding::pipe_volume(case, sheet, "3.3.11");
        let outlet = container(case, sheet, &store, [&mass, &pipes, &density]);
        pressures(case, sheet, &case.if_traced(outlet));
        nozzle_sizes(case, sheet);
    }
}
