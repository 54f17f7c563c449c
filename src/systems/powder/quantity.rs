//! The powder that a zone or an object needs, and the vent for it: GB 50347 3.2 and 3.3.

use super::assumed_enclosure::AssumedEnclosure;
use super::figures::*;
use super::inputs;
use crate::base::known::sum;
use crate::base::{Known, Phrase, Unknown};
use crate::design::Value;
use crate::hydraulics::{DesignCase, Sheet};
use crate::network::no_object;
use crate::systems::flooding;

/// 3.2.2-4 to -6: kg/m² for an opening that is `share` of the inner surface.
fn opening_factor(share: f64) -> f64 {
    match share + 1e-9 {
        ..0.01 => 0.0,
        ..0.05 => 2.5,
        _ => 5.0,
    }
}

fn openings(case: DesignCase, sheet: &mut Sheet) -> Known<f64> {
    let rooms = case.discharge.rooms();
    let surface = case.building.enclosure(rooms).map(|enclosure| enclosure.inner_surface);
    let surface = sheet.found(
        &INNER_SURFACE,
        "3.2.2",
        Phrase("measured from the rooms", "由房间几何体量得"),
        surface,
    );
    _ = sheet.value(&case.discharge.inputs, &inputs::DECLARED_OPENINGS);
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

pub fn flooding_mass(case: DesignCase, sheet: &mut Sheet, time: &Known<f64>) -> Known<f64> {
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

pub fn local_mass(case: DesignCase, sheet: &mut Sheet, time: &Known<f64>) -> Known<f64> {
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
        .ok_or_else(no_object)
        .and_then(|object| object.solid.as_ref().ok_or_else(Unknown::geometry));
    let margin = case.constant("margins", "hood");
    let enclosure = all!(method, object, margin).and_then(|(_, object, margin)| {
        AssumedEnclosure::around(case.building, object, margin).ok_or_else(Unknown::geometry)
    });
    if enclosure.as_ref().is_ok_and(|enclosure| !enclosure.floored) {
        sheet.assume(
            "No floor is modelled under the object, so the enclosure starts at its underside.",
            "保护对象下方未建地面，假定封闭罩自其底面算起。",
        );
    }
    let of = |measure: fn(&AssumedEnclosure) -> f64| {
        enclosure.as_ref().map(measure).map_err(Unknown::clone)
    };
    let (length, width, height) = (
        of(|enclosure| enclosure.length),
        of(|enclosure| enclosure.width),
        of(|enclosure| enclosure.height),
    );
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
        [&of(|enclosure| enclosure.walled), &length, &width, &height],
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

pub fn vent_area(
    case: DesignCase,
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
