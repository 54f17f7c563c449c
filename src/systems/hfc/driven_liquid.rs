//! Liquid HFC-227ea with nitrogen behind it, in a tree of pipes (CECS 386 3.2.5). Pressures are MPa
//! absolute.

use std::f64::consts::{FRAC_PI_4, PI};

/// kg/m³ at 20 °C.
pub const LIQUID_DENSITY: f64 = 1407.0;

/// One run. Parents come before their children.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub parent: Option<usize>,
    /// mm
    pub bore: f64,
    pub roughness: f64,
    /// m
    pub length: f64,
    pub calculated_length: f64,
    pub lift: f64,
    /// Of liquid, kg/s.
    pub flow: f64,
}

/// 3.2.5-8
pub fn friction_factor(roughness: f64, bore: f64) -> f64 {
    0.0055 + 0.15 * (roughness / bore).cbrt()
}

/// 3.2.5-6 and -7: nitrogen that has expanded from `storage_pressure` to `pressure`.
pub fn nitrogen_density(storage_pressure: f64, pressure: f64) -> f64 {
    11.655 * storage_pressure * (pressure.max(0.0) / storage_pressure).powf(1.0 / 1.2)
}

/// 3.2.5-4 without gravity: the loss a metre for a mass flow of nitrogen.
pub fn nitrogen_gradient(friction_factor: f64, flow: f64, density: f64, bore: f64) -> f64 {
    8e9 * friction_factor * flow * flow / (PI * PI * density * bore.powi(5))
}

fn head(density: f64, lift: f64) -> f64 {
    9.81e-6 * density * lift
}

impl Leg {
    pub fn volume(&self) -> f64 {
        FRAC_PI_4 * 1e-6 * self.bore * self.bore * self.length
    }

    /// 3.2.5-3 without gravity.
    fn liquid_gradient(&self) -> f64 {
        friction_factor(self.roughness, self.bore) * 5.76e5 * self.flow * self.flow
            / self.bore.powi(5)
    }

    /// Its friction loss and its end pressure, with `nitrogen` of its length behind the interface.
    /// Nitrogen takes up the volume that the liquid leaves, at its mean density.
    fn descend(&self, start: f64, nitrogen: f64, storage_pressure: f64) -> (f64, f64) {
        let (mut gas_loss, mut interface) = (0.0, start);
        for _ in 0..if nitrogen > 0.0 && start > 0.0 { 30 } else { 0 } {
            let density = (nitrogen_density(storage_pressure, start)
                + nitrogen_density(storage_pressure, interface))
                / 2.0;
            let gradient = nitrogen_gradient(
                friction_factor(self.roughness, self.bore),
                density * self.flow / LIQUID_DENSITY,
                density,
                self.bore,
            );
            gas_loss = gradient * self.calculated_length * nitrogen;
            let before = std::mem::replace(
                &mut interface,
                start - gas_loss - head(density, self.lift * nitrogen),
            );
            if (before - interface).abs() < 1e-9 {
                break;
            }
        }
        let liquid_loss = self.liquid_gradient() * self.calculated_length * (1.0 - nitrogen);
        (
            gas_loss + liquid_loss,
            (interface - liquid_loss - head(LIQUID_DENSITY, self.lift * (1.0 - nitrogen))).max(0.0),
        )
    }
}

/// The share of each leg that `volume` of nitrogen fills. Past a split it divides as the liquid
/// does.
pub fn nitrogen_shares(legs: &[Leg], volume: f64) -> Vec<f64> {
    let mut times: Vec<(f64, f64)> = Vec::with_capacity(legs.len());
    for leg in legs {
        let entry = leg.parent.map_or(0.0, |parent| times[parent].0 + times[parent].1);
        times.push((entry, leg.volume() * LIQUID_DENSITY / leg.flow));
    }
    let shares = |now: f64| {
        times
            .iter()
            .map(move |&(entry, passage)| ((now - entry) / passage.max(1e-12)).clamp(0.0, 1.0))
    };
    let (mut early, mut late) =
        (0.0, times.iter().map(|(entry, passage)| entry + passage).fold(0.0, f64::max));
    for _ in 0..if volume > 0.0 { 50 } else { 0 } {
        let now = (early + late) / 2.0;
        let filled: f64 = shares(now).zip(legs).map(|(share, leg)| share * leg.volume()).sum();
        *(if filled < volume { &mut early } else { &mut late }) = now;
    }
    shares(early).collect()
}

/// For each leg: its start pressure, friction loss and end pressure. No pressure falls below zero.
pub fn forward(
    legs: &[Leg],
    nitrogen: &[f64],
    container: f64,
    storage_pressure: f64,
) -> Vec<[f64; 3]> {
    let mut found: Vec<[f64; 3]> = Vec::with_capacity(legs.len());
    for (leg, &nitrogen) in legs.iter().zip(nitrogen) {
        let start = leg.parent.map_or(container, |parent| found[parent][2]);
        let (loss, end) = leg.descend(start, nitrogen, storage_pressure);
        found.push([start, loss, end]);
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn leg(parent: Option<usize>, bore: f64, length: f64, flow: f64) -> Leg {
        Leg { parent, bore, roughness: 0.12, length, calculated_length: length, lift: 0.0, flow }
    }

    #[test]
    fn liquid_loses_by_friction_and_by_rising() {
        // λ = 0.0055 + 0.15 × (0.12/50)^(1/3) = 0.025583; × 5.76e5 × 20² / 50^5 × 10 m = 0.18862; 2
        // m of lift is 0.027605.
        let [[_, loss, end]] =
            forward(&[Leg { lift: 2.0, ..leg(None, 50.0, 10.0, 20.0) }], &[0.0], 2.0, 13.5)[..]
        else {
            panic!()
        };
        assert!((loss - 0.18862).abs() < 1e-5 && (end - 1.78378).abs() < 1e-5);
    }

    #[test]
    fn nitrogen_loses_in_proportion_to_its_density() {
        // At 2 MPa: ρ = 157.34 × (2/13.5)^(1/1.2) = 32.05, so the loss is about 0.18862 ×
        // 32.05/1407 = 0.004297.
        let [[_, loss, _]] = forward(&[leg(None, 50.0, 10.0, 20.0)], &[1.0], 2.0, 13.5)[..] else {
            panic!()
        };
        assert!((loss - 0.004294).abs() < 1e-5);
    }

    #[test]
    fn past_a_split_nitrogen_divides_as_the_flow_does() {
        let legs = [
            leg(None, 50.0, 10.0, 20.0),
            leg(Some(0), 50.0, 10.0, 15.0),
            leg(Some(0), 50.0, 10.0, 5.0),
        ];
        let shares = nitrogen_shares(&legs, 1.8 * legs[0].volume());
        assert!(
            shares.iter().zip([1.0, 0.6, 0.2]).all(|(share, wanted)| (share - wanted).abs() < 1e-9)
        );
    }
}
