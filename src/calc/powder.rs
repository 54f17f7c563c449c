//! Dry powder: GB 50347 3.2 to 4.0.15.

use super::figures::*;
use super::flooding::{self, ROWS, Store};
use super::powder_line::{Leg, Powder, friction_factor};
use super::{Case, Sheet, hood, lengths};
use crate::base::known::{every, sum};
use crate::base::{Known, Phrase, Unknown};
use crate::design::{Value, inputs};
use crate::model::Kind;
use crate::network::Site;

/// 3.2.2-4 to -6: kg/m² for an opening that is `share` of the inner surface.
fn opening_factor(share: f64) -> f64 {
    match share + 1e-9 {
        ..0.01 => 0.0,
        ..0.05 => 2.5,
        _ => 5.0,
    }
}

impl Case<'_> {
    /// The areas of a zone's openings that stay open: the model's, then the declared ones.
    pub fn opening_areas(self) -> Known<Vec<f64>> {
        self.site.all_placed(Kind::Opening)?;
        let mut areas: Vec<f64> = self
            .site
            .open_holes(self.discharge.rooms())
            .iter()
            .map(|hole| self.site.face_area(hole))
            .collect();
        if let Some(Value::Numbers(declared)) =
            self.discharge.inputs.stated(&inputs::DECLARED_OPENINGS).map(|given| given.value)
        {
            areas.extend(declared.iter());
        }
        Ok(areas)
    }
}

fn openings(case: Case, sheet: &mut Sheet) -> Known<f64> {
    let rooms = case.discharge.rooms();
    let surface = if rooms.is_empty() {
        Err(Site::lacks(Kind::Room))
    } else {
        case.site.inner_surface(rooms).ok_or_else(Unknown::geometry)
    };
    let surface = sheet.found(
        &INNER_SURFACE,
        "3.2.2",
        Phrase("measured from the rooms", "由房间几何体量得"),
        surface,
    );
    _ = sheet.value(&case.discharge.inputs, &inputs::DECLARED_OPENINGS);
    sheet.assume(
        "Enclosure that is not modelled is taken as closed.",
        "未建模的围护结构按封闭考虑。",
    );
    let total = case.opening_areas().and_then(|areas| {
        let part = |&area: &f64| {
            let factor = surface.clone().map(|surface| opening_factor(area / surface));
            sheet.step(&OPENING_PART, "3.2.2-4", "{K_oi} * {A_oi}", [&factor, &Ok(area)], |[factor, area]| factor * area)
        };
        let (total, whole) = (sum(areas.iter().map(part).collect::<Vec<_>>())?, areas.iter().sum::<f64>());
        if surface.as_ref().is_ok_and(|surface| opening_factor(whole / surface) * whole > total + 1e-6) {
            sheet.assume(
                "K_oi is chosen opening by opening, as printed. Chosen by the openings' total area, it would call for more powder.",
                "K_oi 按条文逐个开口取值；若按开口总面积取值，所需干粉会更多。",
            );
        }
        Ok(total)
    });
    sheet.found(
        &OPENING_ALLOWANCE,
        "3.2.2-1",
        Phrase("summed over the openings", "各开口之和"),
        total,
    )
}

fn flooding_mass(case: Case, sheet: &mut Sheet, time: &Known<f64>) -> Known<f64> {
    let given = &case.discharge.inputs;
    let gross = flooding::gross_volume(case, sheet);
    let (solids, ventilation) = (
        flooding::solid_volume(case, sheet, &gross),
        sheet.given(given, &inputs::VENTILATION_FLOW),
    );
    let volume = match ventilation == Ok(0.0) {
        true => sheet.step(
            &NET_VOLUME,
            "3.2.2-2",
            "{V_v} - {V_g}",
            [&gross, &solids],
            |[gross, solids]| gross - solids,
        ),
        false => sheet.step(
            &NET_VOLUME,
            "3.2.2-2",
            "{V_v} - {V_g} + {Q_z} / 3600 * {t}",
            [&gross, &solids, &ventilation, time],
            |[gross, solids, flow, time]| gross - solids + flow / 3600.0 * time,
        ),
    };
    let (allowance, concentration) =
        (openings(case, sheet), sheet.given(given, &inputs::POWDER_CONCENTRATION));
    let whole = sheet.step(
        &DESIGN_MASS,
        "3.2.2-1",
        "{K_1} * {V} + {ΣK_oi·A_oi}",
        [&concentration, &volume, &allowance],
        |[k, volume, openings]| k * volume + openings,
    );
    flooding::own_part(case, sheet, whole)
}

fn local_mass(case: Case, sheet: &mut Sheet, time: &Known<f64>) -> Known<f64> {
    let method = sheet.value(&case.discharge.inputs, &inputs::METHOD);
    if method == Ok(Value::Text("area".into())) {
        let flows = flooding::nozzle_flows(case, sheet);
        return sheet.step(
            &DESIGN_MASS,
            "3.3.3",
            "{ΣQ_i} * {t}",
            [&flows, time],
            |[flows, time]| flows * time,
        );
    }
    let object = case
        .discharge
        .object()
        .ok_or_else(super::area::no_object)
        .and_then(|object| object.solid.as_ref().ok_or_else(Unknown::geometry));
    let margin = case.constant("margins", "hood");
    let hood = all!(method, object, margin).and_then(|(_, object, margin)| {
        hood::around(case.site, object, margin).ok_or_else(Unknown::geometry)
    });
    if hood.as_ref().is_ok_and(|hood| !hood.floored) {
        sheet.assume(
            "No floor is modelled under the object, so the enclosure starts at its underside.",
            "保护对象下方未建地面，假定封闭罩自其底面算起。",
        );
    }
    let of = |measure: fn(&hood::Hood) -> f64| hood.as_ref().map(measure).map_err(Unknown::clone);
    let (length, width, height) =
        (of(|hood| hood.length), of(|hood| hood.width), of(|hood| hood.height));
    let volume = sheet.step(
        &ENCLOSURE_VOLUME,
        "3.3.4",
        "{a} * {b} * {h}",
        [&length, &width, &height],
        |[a, b, h]| a * b * h,
    );
    let rate = sheet.step(
        &VOLUME_RATE,
        "3.3.4-2",
        "0.04 - 0.006 * {A_p} / (2 * ({a} + {b}) * {h})",
        [&of(|hood| hood.walled), &length, &width, &height],
        |[walled, a, b, h]| 0.04 - 0.006 * walled / (2.0 * (a + b) * h),
    );
    sheet.step(
        &DESIGN_MASS,
        "3.3.4-1",
        "{V_1} * {q_v} * {t}",
        [&volume, &rate, time],
        |[volume, rate, time]| volume * rate * time,
    )
}

fn vent_area(
    case: Case,
    sheet: &mut Sheet,
    main: &Known<f64>,
    [ratio, gas, bulk]: &[Known<f64>; 3],
) {
    let [pressure, concentration] = [&inputs::ENCLOSURE_PRESSURE, &inputs::POWDER_CONCENTRATION]
        .map(|input| sheet.given(&case.discharge.inputs, input));
    let dense = sheet.step(
        &VENT_GAS_DENSITY,
        "3.2.5-3",
        "(1e-5 * {p_x} + 1) * {ρ_q0}",
        [&pressure, gas],
        |[pressure, gas]| (1e-5 * pressure + 1.0) * gas,
    );
    let formula = "({ρ_q} + 2.5 * {μ} * {ρ_f}) / (2.5 * {ρ_f} * (1 + {μ}) * {ρ_q})";
    let entering = sheet.step(
        &TWO_PHASE_VOLUME,
        "3.2.5-2",
        formula,
        [&dense, ratio, bulk],
        |[gas, ratio, bulk]| (gas + 2.5 * ratio * bulk) / (2.5 * bulk * (1.0 + ratio) * gas),
    );
    let formula = "(2.5 * {ρ_f} * {ρ_q0} + {K_1} * {ρ_q} + 2.5 * {K_1} * {μ} * {ρ_f}) / (2.5 * {ρ_f} * {ρ_q} * (1.205 + {K_1} + {K_1} * {μ}))";
    let leaving = sheet.step(
        &MIXTURE_VOLUME,
        "3.2.5-4",
        formula,
        [bulk, gas, &concentration, &dense, ratio],
        |[bulk, gas, k, dense, ratio]| {
            (2.5 * bulk * gas + k * dense + 2.5 * k * ratio * bulk)
                / (2.5 * bulk * dense * (1.205 + k + k * ratio))
        },
    );
    let into_zone = main.clone().map(|flow| flow / case.discharge.share);
    _ = sheet.step(
        &REQUIRED_VENT_AREA,
        "3.2.5-1",
        "{Q_0} * {ν_H} / (0.6 * sqrt(2 * {p_x} * {ν_X}))",
        [&into_zone, &entering, &pressure, &leaving],
        |[flow, entering, pressure, leaving]| {
            flow * entering / (0.6 * (2.0 * pressure * leaving).sqrt())
        },
    );
}

fn leg(case: Case, sheet: &mut Sheet, number: usize, powder: &Known<Powder>) -> Known<Leg> {
    let row = &sheet.runs[number];
    let (run, bore, flow, length, lift, powder) = (
        row.run,
        row.bore.clone(),
        row.flow.clone(),
        row.calculated_length(),
        row.lift,
        powder.clone(),
    );
    let size = case.piping.nominal(case.site, run).ok();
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
        .map_or(&*case.system.inputs, |pipe| &case.site.inputs[pipe]);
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

/// For each leg: its start pressure, friction loss and end pressure. A split takes the higher of its branches.
fn backward(case: Case, legs: &[Leg], least: f64) -> Option<Vec<[f64; 3]>> {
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

fn forward(case: Case, legs: &[Leg], source: f64) -> Option<Vec<[f64; 3]>> {
    let mut found: Vec<[f64; 3]> = Vec::with_capacity(legs.len());
    for (path, leg) in case.discharge.tree.paths.iter().zip(legs) {
        let start = path.parent.map_or(source, |parent| found[parent as usize][2]);
        let (loss, end) = leg.cross(start, -1.0)?;
        found.push([start, loss, end]);
    }
    Some(found)
}

/// Fills in the pressures, and returns the one at the start.
fn pressures(case: Case, sheet: &mut Sheet, powder: &Known<Powder>) -> Known<f64> {
    let tree = &case.discharge.tree;
    let legs = case.if_traced(every(
        (0..tree.paths.len()).map(|number| leg(case, sheet, number, powder)).collect::<Vec<_>>(),
    ));
    let least = case.constant("limits", "nozzle_pressure");
    let back = all!(legs, least).and_then(|(legs, least)| {
        backward(case, &legs, least / 1e6).ok_or_else(super::solver::unconverged)
    });
    let roots = || (0..tree.paths.len()).filter(|&path| tree.paths[path].parent.is_none());
    let required = back.clone().map(|found| roots().map(|path| found[path][0]).fold(0.0, f64::max));
    let method = Phrase(
        "worked back from each nozzle's least pressure, iterating each run to 1 %",
        "自各喷头最低压力逐段反算，每段迭代至 1 %",
    );
    let required = sheet.found(&REQUIRED_START_PRESSURE, "4.0.8", method, required);
    let declared = sheet.optional(&case.system.inputs, &inputs::START_PRESSURE);
    let found = match declared {
        Some(start) => legs
            .clone()
            .and_then(|legs| forward(case, &legs, start).ok_or_else(super::solver::unconverged)),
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
        // Going backward every nozzle is at the minimum; the governing path is the one that each split took.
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

fn expellant(
    case: Case,
    sheet: &mut Sheet,
    store: &Store,
    [mass, start, in_pipes]: [&Known<f64>; 3],
    [ratio, gas, _]: &[Known<f64>; 3],
) {
    let given = &case.system.inputs;
    let design =
        sheet.step(&DESIGN_GAS, "4.0.14-5", "{μ} * {M}", [ratio, mass], |[ratio, mass]| {
            ratio * mass
        });
    let opened = store.opened.clone().or(store.count.clone());
    let left = sheet.step(
        &CONTAINER_GAS,
        "4.0.14-6",
        "{n} * {V_c} * (10 * {p_0} + 1) * {ρ_q0}",
        [&opened, &store.capacity, start, gas],
        |[count, each, start, gas]| count * each * (10.0 * start + 1.0) * gas,
    );
    let each = sheet.given(given, &inputs::CYLINDER_VOLUME).map(|litres| litres / 1e3);
    let liquefied = given
        .text(&inputs::EXPELLANT)
        .map_or(given.stated(&inputs::CYLINDER_FILLING_RATIO).is_some(), |gas| {
            &*gas == "carbon-dioxide"
        });
    if liquefied {
        let filling = sheet.given(given, &inputs::CYLINDER_FILLING_RATIO);
        let formula =
            "ceil(({m_g} + {m_gs} + {m_gr}) / ({V_0} * ({α} - {ρ_q0} * (10 * {p_0} + 1))))";
        let count = sheet.step(
            &REQUIRED_CYLINDERS,
            "4.0.14-4",
            formula,
            [&design, &left, in_pipes, &each, &filling, gas, start],
            |[design, left, pipes, each, filling, gas, start]| {
                ((design + left + pipes) / (each * (filling - gas * (10.0 * start + 1.0)).max(0.0)))
                    .ceil()
            },
        );
        _ = sheet.step(
            &REQUIRED_GAS,
            "4.0.14-3",
            "{α} * {V_0} * {N_p}",
            [&filling, &each, &count],
            |[filling, each, count]| filling * each * count,
        );
    } else {
        let charge = sheet.given(given, &inputs::CYLINDER_PRESSURE);
        let formula = "ceil(({m_g} + {m_gs} + {m_gr}) / (10 * {V_0} * ({p_c} - {p_0}) * {ρ_q0}))";
        let count = sheet.step(
            &REQUIRED_CYLINDERS,
            "4.0.14-2",
            formula,
            [&design, &left, in_pipes, &each, &charge, start, gas],
            |[design, left, pipes, each, charge, start, gas]| {
                ((design + left + pipes) / (10.0 * each * (charge - start).max(0.0) * gas)).ceil()
            },
        );
        _ = sheet.step(
            &REQUIRED_GAS,
            "4.0.14-1",
            "{N_p} * {V_0} * (10 * {p_c} + 1) * {ρ_q0}",
            [&count, &each, &charge, gas],
            |[count, each, charge, gas]| count * each * (10.0 * charge + 1.0) * gas,
        );
    }
    _ = sheet
        .step(&REQUIRED_PURGE_GAS, "4.0.15", "10 * {m_gr}", [in_pipes], |[pipes]| 10.0 * pipes);
}

pub fn calculate(case: Case, sheet: &mut Sheet) {
    let time = sheet.given(&case.discharge.inputs, &inputs::DISCHARGE_TIME);
    let mass = if case.discharge.floods() {
        flooding_mass(case, sheet, &time)
    } else {
        local_mass(case, sheet, &time)
    };
    let main =
        sheet.step(&MAIN_FLOW, "4.0.2", "{M} / {t}", [&mass, &time], |[mass, time]| mass / time);
    let properties = [&inputs::GAS_RATIO, &inputs::GAS_DENSITY, &inputs::BULK_DENSITY]
        .map(|input| sheet.given(&case.system.inputs, input));
    if case.discharge.floods() {
        vent_area(case, sheet, &main, &properties);
    }
    let [ratio, gas, bulk] = properties.clone();
    let powder = all!(ratio, gas, bulk).map(|(gas_ratio, gas_density, bulk_density)| Powder {
        gas_ratio,
        gas_density,
        bulk_density,
    });
    flooding::divide_flow(case, sheet, &main);
    lengths::charge_rows(case, sheet);
    let start = pressures(case, sheet, &powder);
    for row in 0..sheet.nozzles.len() {
        sheet.nozzles[row].orifice_area =
            flooding::orifice_area(case, sheet, row).map(|area| area * 1e-6);
    }
    _ = flooding::pipe_volume(case, sheet, "4.0.12");
    let in_pipes = sum(sheet.runs.iter().map(|row| {
        let (volume, start, end) =
            (row.volume(), row.start_pressure.clone(), row.end_pressure.clone());
        all!(volume, start, end, powder)
            .map(|(volume, start, end, powder)| volume * powder.gas_density_at((start + end) / 2e6))
    }));
    let in_pipes = sheet.found(&PIPE_GAS, "4.0.14-7", ROWS, case.if_traced(in_pipes));
    let stranded = sheet.step(
        &PIPE_RESIDUE,
        "4.0.12-2",
        "{m_gr} / {μ}",
        [&in_pipes, &ratio],
        |[gas, ratio]| gas / ratio,
    );
    let store = flooding::store(case, sheet);
    let residue = flooding::residue_of_opened(case, sheet, &store);
    let required = sheet.step(
        &REQUIRED_STORAGE,
        "4.0.12-1",
        "{M} + {m_s} + {M_d}",
        [&mass, &residue, &stranded],
        |[mass, residue, pipes]| mass + residue + pipes,
    );
    let fullest = case.constant("factors", "loading");
    _ = sheet.step(
        &REQUIRED_CONTAINER_VOLUME,
        "4.0.13",
        "{M_C} / ({K} * {ρ_f})",
        [&required, &fullest, &bulk],
        |[mass, loading, bulk]| mass / (loading * bulk),
    );
    let held = store.stored.clone().or(required);
    _ = sheet.step(
        &LOADING_FACTOR,
        "4.0.13",
        "{M_s} / ({n} * {V_c} * {ρ_f})",
        [&held, &store.count, &store.capacity, &bulk],
        |[mass, count, each, bulk]| mass / (count * each * bulk),
    );
    expellant(case, sheet, &store, [&mass, &start, &in_pipes], &properties);
}
