//! The driving nitrogen (3.2.5, 3.2.6).

use crate::base::known::{every, sum};
use crate::base::{Known, Phrase};
use crate::hydraulics::{DesignCase, SUMMED_OVER_RUNS, Sheet, lengths};
use crate::model::Kind;
use crate::network::{JointId, Service, Tree};
use crate::systems::flooding::store::Store;
use crate::systems::hfc::driven_liquid::{LIQUID_DENSITY, friction_factor, nitrogen_density};
use crate::systems::hfc::figures::*;
use crate::systems::hfc::{driven_liquid, inputs};

/// The nitrogen line as bores (mm) and lengths: declared, or else modelled from a cylinder to a
/// container.
fn nitrogen_line(case: DesignCase, sheet: &mut Sheet) -> Known<Vec<(f64, f64)>> {
    let DesignCase { building, piping, system, .. } = case;
    if let Some(length) = sheet.optional(&system.inputs, &inputs::NITROGEN_LINE_LENGTH) {
        return if length > 0.0 {
            Ok(vec![(sheet.given(&system.inputs, &inputs::NITROGEN_LINE_BORE)?, length)])
        } else {
            Ok(Vec::new())
        };
    }
    let is_cylinder = |joint: &JointId| piping.graph[*joint].kind == Kind::Cylinder;
    let cylinders: Vec<JointId> =
        system.auxiliary.iter().flatten().copied().filter(is_cylinder).collect();
    let is_inlet =
        |joint: JointId| piping.graph[joint].kind == Kind::Container || system.tree.reaches(joint);
    let tree = Tree::spread(piping, &cylinders, Service::Driving, |joint| !is_inlet(joint));
    if let Some(container) = tree.joints().filter(|&joint| is_inlet(joint)).min() {
        let run = |path: usize| {
            let path = &tree.paths[path];
            let bore = piping.bore(building, path.run);
            let extra = lengths::charged(case, sheet, path.run, path.from, path.to);
            all!(bore, extra)
                .map(|(bore, extra)| (bore * 1e3, piping.graph[path.run].length + extra))
        };
        return every(tree.upstream(container).map(run).collect::<Vec<_>>());
    }
    sheet.assume(
        "No nitrogen line is modelled or declared, so its loss is neglected, as the commentary to 3.2.5 allows.",
        "驱动氮气管道未建模也未给出，按第 3.2.5 条条文说明忽略其压力损失。",
    );
    Ok(Vec::new())
}

pub fn calculate(
    case: DesignCase,
    sheet: &mut Sheet,
    store: &Store,
    [main, container, residue]: [&Known<f64>; 3],
) -> Known<f64> {
    let given = &case.system.inputs;
    let storage = sheet.given(given, &inputs::NITROGEN_PRESSURE);
    let stored_density =
        sheet.step(&NITROGEN_DENSITY, "3.2.5-7", "11.655 * {P_N}", [&storage], |[pressure]| {
            11.655 * pressure
        });
    let expand =
        |[density, pressure, storage]: [f64; 3]| density * (pressure / storage).powf(1.0 / 1.2);
    let in_container = sheet.step(
        &CONTAINER_NITROGEN_DENSITY,
        "3.2.5-6",
        "{ρ_N} * ({P_0} / {P_N})^(1/1.2)",
        [&stored_density, container, &storage],
        expand,
    );
    let line = nitrogen_line(case, sheet);
    let roughness = if line.as_ref().is_ok_and(Vec::is_empty) {
        Ok(0.0)
    } else {
        sheet.given(given, &inputs::ROUGHNESS)
    };
    let (main, start) = (main.clone(), container.clone());
    let loss = all!(line, roughness, main, start, storage).map(
        |(line, roughness, main, start, storage)| {
            let flow = nitrogen_density(storage, start) * main / LIQUID_DENSITY;
            let back = |end: f64, &(bore, length): &(f64, f64)| {
                let loss = |before: f64| {
                    let density =
                        (nitrogen_density(storage, before) + nitrogen_density(storage, end)) / 2.0;
                    driven_liquid::nitrogen_gradient(
                        friction_factor(roughness, bore),
                        flow,
                        density,
                        bore,
                    ) * length
                };
                (0..40).fold(end, |before, _| end + loss(before))
            };
            line.iter().fold(start, back) - start
        },
    );
    let loss = sheet.found(
        &NITROGEN_LINE_LOSS,
        "3.2.5-4",
        Phrase("iterated on the line's mean density", "按管段平均密度迭代"),
        loss,
    );
    let cylinder = sheet.step(
        &CYLINDER_MID_PRESSURE,
        "3.2.5-1",
        "{P_0} + {ΔP_N}",
        [container, &loss],
        |[container, loss]| container + loss,
    );
    let left = sheet.step(
        &CYLINDER_MID_DENSITY,
        "3.2.5-6",
        "{ρ_N} * ({P_m} / {P_N})^(1/1.2)",
        [&stored_density, &cylinder, &storage],
        expand,
    );
    let in_pipes = sum(sheet.runs.iter().map(|row| {
        let (volume, start, end) =
            (row.volume(), row.start_pressure.clone(), row.end_pressure.clone());
        all!(volume, start, end, storage).map(|(volume, start, end, storage)| {
            volume * (nitrogen_density(storage, start / 1e6) + nitrogen_density(storage, end / 1e6))
                / 2.0
        })
    }));
    let in_pipes =
        sheet.found(&PIPE_NITROGEN, "3.2.6-3", SUMMED_OVER_RUNS, case.if_traced(in_pipes));
    let opened = store.opened.clone().or(store.count.clone());
    let emptied = {
        let capacity = store.capacity.clone();
        all!(opened, capacity).map(|(count, capacity)| count * capacity)
    };
    // Cylinders that start at or below the pressure that they must hold can never be enough.
    let formula = "({ρ_0} * ({V_0} - {M_R} / 1407) + {Σρ̄V_D}) / ({ρ_N} - {ρ_m})";
    let volume = sheet.step(
        &REQUIRED_NITROGEN_VOLUME,
        "3.2.6-3",
        formula,
        [&in_container, &emptied, residue, &in_pipes, &stored_density, &left],
        |[density, capacity, residue, pipes, full, left]| {
            (density * (capacity - residue / LIQUID_DENSITY) + pipes) / (full - left).max(0.0)
        },
    );
    let filled =
        sheet.step(&NITROGEN_FILL_PRESSURE, "3.2.6-2", "1.04 * {P_N}", [&storage], |[pressure]| {
            1.04 * pressure
        });
    _ = sheet.step(
        &REQUIRED_NITROGEN,
        "3.2.6-1",
        "11.655 * {P_Nc} * {V_N}",
        [&filled, &volume],
        |[pressure, volume]| 11.655 * pressure * volume,
    );
    filled
}
