//! The most that a vessel can hold, whether it is drawn solid, hollow or as its walls alone.

use super::{Depths, Solid, View};

/// Each is taken at its widest, so a step in the body costs no more than one slice.
const SLICES: usize = 64;

fn sliced(solid: &Solid, area: impl Fn(Depths) -> f64) -> f64 {
    let (low, high) = (solid.bounds.min.z, solid.bounds.max.z);
    let is_prism = solid.mesh.points.iter().all(|at| (at.z - low).min(high - at.z) < 1e-6);
    let slices = if is_prism { 1 } else { SLICES };
    let thickness = (high - low) / slices as f64;
    let foot = |slice: usize| low + thickness * slice as f64;
    (0..slices).map(|slice| area((foot(slice), foot(slice + 1)))).sum::<f64>() * thickness
}

/// For a bottle, which narrows to its valve.
pub fn of_convex(solid: &Solid) -> f64 {
    sliced(solid, |heights| View::PLAN.outline(solid, heights).area())
}

/// For a tank, whose plan need not be convex, and which may stand on footings. Where it is drawn
/// hollow, its walls hold nothing.
pub fn of_slices(solid: &Solid) -> f64 {
    let enclosed =
        sliced(solid, |heights| View::PLAN.shadow(solid, heights).filled(|_| true).area());
    // Walls with no thickness cast no shadow, and a broken ring of walls encloses nothing.
    let convex = of_convex(solid);
    let whole = if enclosed >= 0.25 * convex { enclosed } else { convex };
    whole - solid.volume().filter(|walls| *walls < 0.5 * whole).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::solid::tests::block;

    fn blocks(all: &[([f64; 3], [f64; 3])]) -> Solid {
        let all: Vec<Solid> = all.iter().map(|&(min, max)| block(min.into(), max.into())).collect();
        Solid::union(&all).unwrap()
    }

    #[test]
    fn an_ell_holds_its_two_arms() {
        let tank = blocks(&[([0.0; 3], [12.0, 4.0, 3.0]), ([0.0, 4.0, 0.0], [4.0, 10.0, 3.0])]);
        assert!((of_slices(&tank) - (48.0 + 24.0) * 3.0).abs() < 0.01);
    }

    #[test]
    fn the_air_between_footings_is_no_water() {
        let tank = blocks(&[
            ([0.0, 0.0, 0.5], [12.0, 10.0, 3.5]),
            ([0.0; 3], [0.3, 10.0, 0.5]),
            ([11.7, 0.0, 0.0], [12.0, 10.0, 0.5]),
        ]);
        assert!((360.0..370.0).contains(&of_slices(&tank)));
    }

    #[test]
    fn a_vent_stack_adds_little() {
        let tank = blocks(&[([0.0; 3], [10.0, 8.0, 3.5]), ([1.0, 1.0, 3.5], [1.2, 1.2, 5.1])]);
        assert!((280.0..287.0).contains(&of_slices(&tank)));
    }

    #[test]
    fn four_walls_hold_what_they_surround() {
        let tank = blocks(&[
            ([0.0; 3], [10.0, 0.3, 3.0]),
            ([0.0, 0.3, 0.0], [0.3, 7.7, 3.0]),
            ([0.0, 7.7, 0.0], [10.0, 8.0, 3.0]),
            ([9.7, 0.3, 0.0], [10.0, 7.7, 3.0]),
        ]);
        assert!((of_slices(&tank) - 9.4 * 7.4 * 3.0).abs() < 0.01);
    }
}
