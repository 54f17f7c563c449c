//! The gas that drives the powder: GB 50347 4.0.14 and 4.0.15.

use super::figures::*;
use super::inputs;
use crate::base::Known;
use crate::hydraulics::{DesignCase, Sheet};
use crate::systems::flooding::store::Store;

pub fn expellant(
    case: DesignCase,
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
