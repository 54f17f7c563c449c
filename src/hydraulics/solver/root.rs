//! The root of a rising function of one pressure or flow.

/// The least `x ≥ low` at which `rising` reaches zero, approached from above so that the result
/// never falls short.
/// `guess` is doubled until it is past the root. `None` if there is none within reason, or `rising` gives up.
pub fn rising_root(
    mut low: f64,
    guess: f64,
    mut rising: impl FnMut(f64) -> Option<f64>,
) -> Option<f64> {
    let mut below = rising(low)?;
    if below >= 0.0 {
        return Some(low);
    }
    let (mut high, mut above) = (guess, rising(guess)?);
    while above < 0.0 {
        (low, below) = (high, above);
        high = Some(2.0 * high).filter(|high| *high < 1e4 * guess)?;
        above = rising(high)?;
    }
    // The Illinois form of false position: an end that stays put has its weight halved.
    let (mut weights, mut last_side) = ([1.0, 1.0], 2);
    for _ in 0..200 {
        if above < 1e-8 || high - low < 1e-10 * high {
            return Some(high);
        }
        let x = low - below * weights[0] * (high - low) / (above * weights[1] - below * weights[0]);
        // Aim a hair high, or a straight line would be met from below for ever.
        let x = (x + 1e-9 * high).min(high - 1e-11 * high);
        let value = rising(x)?;
        let side = usize::from(value >= 0.0);
        match side {
            0 => (low, below) = (x, value),
            _ => (high, above) = (x, value),
        }
        weights[side] = 1.0;
        weights[1 - side] *= if side == last_side { 0.5 } else { 1.0 };
        last_side = side;
    }
    None
}
