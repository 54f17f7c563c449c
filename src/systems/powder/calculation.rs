//! Dry powder: GB 50347 3.2 to 4.0.15.

use super::expellant::expellant;
use super::figures::*;
use super::inputs;
use super::pressures::pressures;
use super::quantity::{flooding_mass, local_mass, vent_area};
use super::two_phase_flow::Powder;
use crate::base::known::sum;
use crate::hydraulics::{DesignCase, SUMMED_OVER_RUNS, Sheet, lengths};
use crate::systems::flooding;

pub fn calculate(case: DesignCase, sheet: &mut Sheet) {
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
    let in_pipes = sheet.found(&PIPE_GAS, "4.0.14-7", SUMMED_OVER_RUNS, case.if_traced(in_pipes));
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
