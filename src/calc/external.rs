//! Externally pressurised HFC-227ea: CECS 386 section 3.2.

use super::figures::*;
use super::flooding::{self, ROWS, Store};
use super::hfc_line::{self, LIQUID_DENSITY, Leg, friction_factor, nitrogen_density};
use super::{Case, Sheet, lengths, solver};
use crate::base::known::{every, finite, sum};
use crate::base::{Known, Phrase, Unknown};
use crate::design::inputs;
use crate::design::{Inputs, Scope};
use crate::model::Kind;
use crate::network::Tree;
use std::f64::consts::PI;

/// The design mass and the main's flow; for a zone also its altitude factor and net volume.
fn quantity(case: Case, sheet: &mut Sheet) -> (Known<f64>, Known<f64>, Option<[Known<f64>; 2]>) {
    let given = &case.discharge.inputs;
    let time = sheet.given(given, &inputs::DISCHARGE_TIME);
    if !case.discharge.floods() {
        let flows = flooding::nozzle_flows(case, sheet);
        let main = sheet.found(
            &MAIN_FLOW,
            "3.2.2-2",
            Phrase("the sum of the nozzles' design flows", "各喷头设计流量之和"),
            flows,
        );
        return (
            sheet.step(&DESIGN_MASS, "3.2.1-1", "{t} * {Q_0}", [&time, &main], |[time, flow]| {
                time * flow
            }),
            main,
            None,
        );
    }
    let gross = flooding::gross_volume(case, sheet);
    let solids = flooding::solid_volume(case, sheet, &gross);
    let [altitude, temperature, concentration, enclosure] = [
        &inputs::ALTITUDE,
        &inputs::MIN_TEMPERATURE,
        &inputs::DESIGN_CONCENTRATION,
        &inputs::ENCLOSURE_PRESSURE,
    ]
    .map(|input| sheet.given(given, input));
    _ = sheet.value(given, &inputs::EXPLOSIVE);
    let volume = sheet.step(
        &NET_VOLUME,
        "3.2.1-3",
        "{V_v} - {V_g}",
        [&gross, &solids],
        |[gross, solids]| gross - solids,
    );
    let factor = sheet.step(
        &ALTITUDE_FACTOR,
        "3.2.1-4",
        "5.4402e-9 * {H}^2 - 1.2048e-4 * {H} + 1",
        [&altitude],
        |[h]| 5.4402e-9 * h * h - 1.2048e-4 * h + 1.0,
    );
    let vapour =
        sheet.step(&VAPOUR_VOLUME, "3.2.1-5", "0.1269 + 0.000513 * {T}", [&temperature], |[t]| {
            0.1269 + 0.000513 * t
        });
    let flooding = sheet.step(
        &FLOODING_FACTOR,
        "3.2.1-2",
        "{C} / (1 - {C}) / {S}",
        [&concentration, &vapour],
        |[c, s]| c / (1.0 - c) / s,
    );
    let whole = sheet.step(
        &DESIGN_MASS,
        "3.2.1-1",
        "{K_H} * {K_V} * {V}",
        [&factor, &flooding, &volume],
        |[k, flooding, volume]| k * flooding * volume,
    );
    let mass = flooding::own_part(case, sheet, whole);
    let main =
        sheet.step(&MAIN_FLOW, "3.2.2-1", "0.95 * {M} / {t}", [&mass, &time], |[mass, time]| {
            0.95 * mass / time
        });

    let vents = case.site.zone_seats(case.discharge.rooms(), Kind::Vent);
    let mut products: Vec<Inputs> =
        vents.iter().map(|vent| case.site.inputs[vent.element].clone()).collect();
    if products.is_empty() {
        // The area that a missing vent needs is that of the kinds which the design file describes.
        let described = case
            .site
            .design
            .of(Scope::Product)
            .filter(|table| table.entry(&inputs::CONTRACTION_COEFFICIENT).is_some());
        products.extend(described.map(|table| {
            Inputs::new(Scope::Product, "".into(), [table.clone()][..].into(), Default::default())
        }));
    }
    let coefficients = every(
        products
            .iter()
            .map(|vent| sheet.given(vent, &inputs::CONTRACTION_COEFFICIENT))
            .collect::<Vec<_>>(),
    );
    let contraction = coefficients.and_then(|all| {
        all.into_iter().reduce(f64::min).ok_or_else(|| crate::network::Site::lacks(Kind::Vent))
    });
    let mixture = sheet.step(
        &MIXTURE_DENSITY,
        "3.2.10-2",
        "7.278 * {C} + 1.204 * (1 - {C})",
        [&concentration],
        |[c]| 7.278 * c + 1.204 * (1.0 - c),
    );
    let into_zone = main.clone().map(|flow| flow / case.share());
    _ = sheet.step(
        &REQUIRED_VENT_AREA,
        "3.2.10-1",
        "{Q_0} / ({κ} * 7.278 * sqrt(2 * {P_X} / {ρ_X}))",
        [&into_zone, &contraction, &enclosure, &mixture],
        |[flow, contraction, pressure, density]| {
            flow / (contraction * 7.278 * (2.0 * pressure / density).sqrt())
        },
    );
    (mass, main, Some([factor, volume]))
}

/// The siphon, then the runs: so path `n` is leg `n + 1`.
fn legs(case: Case, sheet: &mut Sheet, siphon: &Known<f64>) -> Known<Vec<Leg>> {
    let mut legs: Vec<Known<Leg>> = Vec::new();
    for (number, path) in case.discharge.tree.paths.iter().enumerate() {
        let given = case.piping.graph[path.run]
            .sized_by
            .map_or(&*case.system.inputs, |pipe| &case.site.inputs[pipe]);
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
        (legs.first().cloned().unwrap_or_else(|| Err(crate::network::untraced())), siphon.clone());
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
fn arrival(case: Case, sheet: &Sheet, siphon_volume: &Known<f64>) -> Known<(f64, f64)> {
    let tree: &Tree = &case.discharge.tree;
    let passages = every(sheet.runs.iter().take(tree.paths.len()).map(|row| {
        let (volume, flow) = (row.volume(), row.flow.clone());
        all!(volume, flow)
    }));
    let siphon_volume = siphon_volume.clone();
    let (passages, siphon) = case.if_traced(all!(passages, siphon_volume))?;
    let first = passages.first().ok_or_else(crate::network::untraced)?.1;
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
fn pressures(
    case: Case,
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
    let line = all!(legs, nitrogen_volume, storage)
        .map(|(legs, volume, storage)| (hfc_line::nitrogen_shares(&legs, volume), legs, storage));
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
            let found = hfc_line::forward(&legs, &nitrogen, container, storage);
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
        hfc_line::forward(&legs, &nitrogen, container, storage)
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

/// The nitrogen line as bores (mm) and lengths: declared, or else modelled from a cylinder to a container.
fn nitrogen_line(case: Case, sheet: &mut Sheet) -> Known<Vec<(f64, f64)>> {
    let Case { site, piping, system, .. } = case;
    if let Some(length) = sheet.optional(&system.inputs, &inputs::NITROGEN_LINE_LENGTH) {
        return if length > 0.0 {
            Ok(vec![(sheet.given(&system.inputs, &inputs::NITROGEN_LINE_BORE)?, length)])
        } else {
            Ok(Vec::new())
        };
    }
    let of_kind = |joints: &[crate::network::JointId], kind: Kind| {
        joints.iter().copied().filter(|&joint| piping.graph[joint].kind == kind).collect::<Vec<_>>()
    };
    for piece in &system.auxiliary {
        let tree = Tree::grow(piping, &of_kind(piece, Kind::Cylinder), |_| true);
        if let Some(&container) =
            of_kind(piece, Kind::Container).iter().find(|&&joint| tree.reaches(joint))
        {
            let run = |path: usize| {
                let path = &tree.paths[path];
                let (bore, extra) = (
                    piping.bore(site, path.run),
                    lengths::charged(case, sheet, path.run, path.from, path.to),
                );
                all!(bore, extra)
                    .map(|(bore, extra)| (bore * 1e3, piping.graph[path.run].length + extra))
            };
            return every(tree.upstream(container).map(run).collect::<Vec<_>>());
        }
    }
    sheet.assume(
        "No nitrogen line is modelled or declared, so its loss is neglected, as the commentary to 3.2.5 allows.",
        "驱动氮气管道未建模也未给出，按第 3.2.5 条条文说明忽略其压力损失。",
    );
    Ok(Vec::new())
}

fn nitrogen(
    case: Case,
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
                    hfc_line::nitrogen_gradient(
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
    let in_pipes = sheet.found(&PIPE_NITROGEN, "3.2.6-3", ROWS, case.if_traced(in_pipes));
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

fn container(
    case: Case,
    sheet: &mut Sheet,
    store: &Store,
    required: &Known<f64>,
    filled: &Known<f64>,
) {
    let given = &case.system.inputs;
    let capacity = sheet.step(
        &CONTAINER_CAPACITY,
        "",
        "{n} * {V_b}",
        [&store.count, &store.capacity],
        |[count, each]| count * each,
    );
    let fill = sheet.step(
        &FILL_MASS,
        "3.2.7-1",
        "1.04 * {M_C}",
        [&store.stored.clone().or(required.clone())],
        |[stored]| 1.04 * stored,
    );
    _ = sheet.step(
        &LOADING_FACTOR,
        "3.2.7-2",
        "{M_MC} / (1407 * {V_0})",
        [&fill, &capacity],
        |[fill, capacity]| fill / (LIQUID_DENSITY * capacity),
    );
    let modelled = case
        .system
        .elements
        .iter()
        .filter(|&&element| {
            case.site.kinds[element] == Kind::Cylinder && !case.site.is_reserve(element)
        })
        .count();
    let (count, each) = (
        sheet.count(given, &inputs::CYLINDER_COUNT, modelled),
        sheet.given(given, &inputs::CYLINDER_VOLUME),
    );
    let cylinders =
        sheet.step(&NITROGEN_VOLUME, "", "{n} * {V_b} / 1000", [&count, &each], |[count, each]| {
            count * each / 1e3
        });
    let regulator = sheet.optional(given, &inputs::REGULATOR_PRESSURE).map(Ok);
    let needed = match &regulator {
        Some(output) => sheet.step(
            &REQUIRED_CONTAINER_RATING,
            "3.1.12-6",
            "1.3 * {P_r}",
            [output],
            |[output]| 1.3 * output,
        ),
        None => {
            sheet.assume(
                "Formula 3.2.8-1 as printed adds a ratio to a pressure. The factor P_Nc is inferred, with no second copy to confirm it.",
                "公式 3.2.8-1 的印刷文本把比值与压力相加；式中的 P_Nc 系推断补入，尚无第二份文本可供核对。",
            );
            let formula = "1.15 * ({P_Nc} * ({V_N} / ({V_N} + {V_0} - {M_MC} / 1407))^1.4 + 0.391)";
            sheet.step(
                &REQUIRED_CONTAINER_RATING,
                "3.2.8-1",
                formula,
                [filled, &cylinders, &capacity, &fill],
                |[pressure, nitrogen, capacity, fill]| {
                    1.15 * (pressure
                        * (nitrogen / (nitrogen + (capacity - fill / LIQUID_DENSITY).max(0.0)))
                            .powf(1.4)
                        + 0.391)
                },
            )
        }
    };
    let rating = sheet
        .given(case.container(), &inputs::CONTAINER_RATING)
        .or_else(|why| needed.map_err(|_| why));
    _ = sheet.step(&REQUIRED_HYDROSTATIC_TEST, "7.0.6", "1.5 * {P_g}", [&rating], |[rating]| {
        1.5 * rating
    });
    _ = sheet
        .step(&REQUIRED_PNEUMATIC_TEST, "7.0.6", "1.1 * {P_g}", [&rating], |[rating]| 1.1 * rating);
    _ = sheet.step(&REQUIRED_LEAK_TEST, "7.0.6", "{P_g}", [&rating], |[rating]| rating);
    _ = sheet.step(
        &REQUIRED_NITROGEN_TEST,
        "7.0.5",
        "1.1 * {P}",
        [regulator.as_ref().unwrap_or(filled)],
        |[pressure]| 1.1 * pressure,
    );
}

/// 3.2.9: the size code of an orifice of `area` mm².
fn size_code(area: f64, discharge_coefficient: f64) -> f64 {
    (4.0 * discharge_coefficient * area / (0.98 * PI)).sqrt() / 0.79375
}

pub fn calculate(case: Case, sheet: &mut Sheet) {
    let (mass, main, zone) = quantity(case, sheet);
    flooding::divide_flow(case, sheet, &main);
    lengths::charge_rows(case, sheet);
    let pipes = flooding::pipe_volume(case, sheet, "3.2.3-5");
    let stranded = flooding::stranded_volume(case, sheet);
    let stranded = sheet.found(
        &STRANDED_VOLUME,
        "3.2.4",
        Phrase(
            "the pipe farther from the source than the nearest nozzle",
            "比最近喷头离起点更远的管段",
        ),
        stranded,
    );
    let in_pipes = sheet.step(&PIPE_RESIDUE, "3.2.4-2", "1407 * {V_d}", [&stranded], |[volume]| {
        LIQUID_DENSITY * volume
    });
    let store = flooding::store(case, sheet);
    let residue = flooding::residue_of_opened(case, sheet, &store);
    let required = sheet.step(
        &REQUIRED_STORAGE,
        "3.2.4-1",
        "{M} + {M_R} + {M_d}",
        [&mass, &residue, &in_pipes],
        |[mass, residue, pipes]| mass + residue + pipes,
    );
    if let Some([factor, volume]) = &zone {
        flooding::actual_concentration(
            case,
            sheet,
            "3.1.5-2",
            &store,
            [&residue, &in_pipes],
            [factor, volume],
        );
    }

    let (siphon, area) = (
        sheet.given(&case.system.inputs, &inputs::SIPHON_LENGTH),
        sheet.runs.first().map_or(Ok(0.0), |row| row.area()),
    );
    let siphon_volume = all!(siphon, area).map(|(length, area)| length * area);
    let arrival = arrival(case, sheet, &siphon_volume);
    let method = Phrase(
        "volume over flow, summed along the quickest path from the siphon's foot",
        "自虹吸管下端沿最快路径累加容积与流量之比",
    );
    let time =
        sheet.found(&ARRIVAL_TIME, "3.2.3", method, arrival.clone().map(|arrival| arrival.0));
    let formula = "({M} + {M_d} - {Q_0} * {t_M}) / 1407 + {V_main}";
    _ = sheet.step(
        &INTERFACE_MARGIN,
        "3.1.11-5",
        formula,
        [&mass, &in_pipes, &main, &time, &arrival.map(|arrival| arrival.1)],
        |[mass, stranded, flow, time, main]| {
            (mass + stranded - flow * time) / LIQUID_DENSITY + main
        },
    );
    let formula = "max(0, {V_D} + {V_siphon} - ({M} / 2 + {M_d}) / 1407)";
    let gas = sheet.step(
        &NITROGEN_IN_PIPES,
        "3.1.12-1",
        formula,
        [&pipes, &siphon_volume, &mass, &in_pipes],
        |[pipes, siphon, mass, stranded]| {
            (pipes + siphon - (mass / 2.0 + stranded) / LIQUID_DENSITY).max(0.0)
        },
    );
    let legs = legs(case, sheet, &siphon);
    let start = pressures(case, sheet, &legs, &gas);
    for row in 0..sheet.nozzles.len() {
        let (area, coefficient) = (
            flooding::orifice_area(case, sheet, row),
            sheet.given(
                &case.site.inputs[sheet.nozzles[row].element],
                &inputs::DISCHARGE_COEFFICIENT,
            ),
        );
        sheet.nozzles[row].size_code =
            all!(area, coefficient).map(|(area, coefficient)| size_code(area, coefficient));
        sheet.nozzles[row].orifice_area = area.map(|area| area * 1e-6);
    }
    let filled = nitrogen(case, sheet, &store, [&main, &start, &residue]);
    container(case, sheet, &store, &required, &filled);
}
