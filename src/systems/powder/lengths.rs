//! Equivalent lengths of fittings that carry powder.

use crate::hydraulics::lengths::Fitting;
use crate::hydraulics::{DesignCase, Sheet};
use crate::model::Kind;

/// GB 50347 table A-2.
const SIZES: [u32; 9] = [15, 20, 25, 32, 40, 50, 65, 80, 100];
const ELBOW: [f64; 9] = [7.1, 5.3, 4.2, 3.2, 2.8, 2.2, 1.7, 1.4, 1.1];
const TEE: [f64; 9] = [21.4, 16.0, 12.5, 9.7, 8.3, 6.5, 5.1, 4.3, 3.3];

pub fn tabled_length(
    _: DesignCase,
    sheet: &mut Sheet,
    fitting: &Fitting,
    size: u32,
) -> Option<f64> {
    let row = match fitting.kind {
        Kind::Elbow => ELBOW,
        Kind::Tee | Kind::Cross => TEE,
        _ => return None,
    };
    sheet.assume(
        "Equivalent lengths that are not declared are those of GB 50347 table A-2.",
        "未给出的当量长度按 GB 50347 表 A-2 取值。",
    );
    Some(row[SIZES.iter().position(|&tabled| tabled == size)?])
}
