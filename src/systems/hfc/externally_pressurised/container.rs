//! The container's loading, rating and test pressures (3.2.7, 3.2.8, 7.0).

use crate::base::Known;
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::Kind;
use crate::systems::flooding::store::Store;
use crate::systems::hfc::driven_liquid::LIQUID_DENSITY;
use crate::systems::hfc::figures::*;
use crate::systems::hfc::inputs;

pub fn calculate(
    case: DesignCase,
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
            case.building.kinds[element] == Kind::Cylinder && !case.building.is_reserve(element)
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
