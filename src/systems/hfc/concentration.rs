//! The concentration that a discharge of HFC-227ea reaches.

use super::figures::*;
use super::inputs;
use crate::base::Known;
use crate::hydraulics::{DesignCase, Sheet};
use crate::systems::flooding::store::Store;

/// The concentration that HFC-227ea reaches when all that is released, less its residues, enters
/// the zone.
pub fn actual_concentration(
    case: DesignCase,
    sheet: &mut Sheet,
    clause: &'static str,
    store: &Store,
    left: [&Known<f64>; 2],
    zone: [&Known<f64>; 2],
) {
    let given = &case.discharge.inputs;
    let warmest = sheet
        .optional(given, &inputs::MAX_TEMPERATURE)
        .map(Ok)
        .unwrap_or_else(|| sheet.given(given, &inputs::MIN_TEMPERATURE));
    let own_volume = zone[1].clone().map(|volume| volume * case.share());
    let formula = "1 / (1 + {K_H} * {V} / ((0.1269 + 0.000513 * {T}) * ({M_r} - {M_R} - {M_d})))";
    _ = sheet.step(
        &ACTUAL_CONCENTRATION,
        clause,
        formula,
        [zone[0], &own_volume, &warmest, &store.released, left[0], left[1]],
        |[k, volume, t, released, in_container, in_pipes]| {
            1.0 / (1.0
                + k * volume
                    / ((0.1269 + 0.000513 * t) * (released - in_container - in_pipes).max(1e-9)))
        },
    );
}
