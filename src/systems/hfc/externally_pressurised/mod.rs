//! Externally pressurised HFC-227ea: CECS 386 section 3.2.

mod container;
mod line;
mod nitrogen;

use super::concentration::actual_concentration;
use super::driven_liquid::LIQUID_DENSITY;
use super::figures::*;
use super::inputs;
use crate::base::known::every;
use crate::base::{Known, Phrase};
use crate::design::{Inputs, Scope};
use crate::hydraulics::{DesignCase, Sheet, lengths};
use crate::model::Kind;
use crate::systems::flooding;
use line::{arrival, legs, pressures};
use std::f64::consts::PI;

/// The design mass and the main's flow; for a zone also its altitude factor and net volume.
fn quantity(
    case: DesignCase,
    sheet: &mut Sheet,
) -> (Known<f64>, Known<f64>, Option<[Known<f64>; 2]>) {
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

    let boundary = case.building.enclosure(case.discharge.rooms());
    let vents =
        boundary.as_ref().map(|all| case.building.seats(all, Kind::Vent)).unwrap_or_default();
    let mut products: Vec<Inputs> =
        vents.iter().map(|vent| case.building.inputs[vent.element].clone()).collect();
    if products.is_empty() {
        // The area that a missing vent needs is that of the kinds which the design file describes.
        let described = case
            .building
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
    let contraction = coefficients
        .and_then(|all| all.into_iter().reduce(f64::min).ok_or_else(|| Kind::Vent.lacking()));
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

/// 3.2.9: the size code of an orifice of `area` mm².
fn size_code(area: f64, discharge_coefficient: f64) -> f64 {
    (4.0 * discharge_coefficient * area / (0.98 * PI)).sqrt() / 0.79375
}

pub fn calculate(case: DesignCase, sheet: &mut Sheet) {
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
        actual_concentration(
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
                &case.building.inputs[sheet.nozzles[row].element],
                &inputs::DISCHARGE_COEFFICIENT,
            ),
        );
        sheet.nozzles[row].size_code =
            all!(area, coefficient).map(|(area, coefficient)| size_code(area, coefficient));
        sheet.nozzles[row].orifice_area = area.map(|area| area * 1e-6);
    }
    let filled = nitrogen::calculate(case, sheet, &store, [&main, &start, &residue]);
    container::calculate(case, sheet, &store, &required, &filled);
}
