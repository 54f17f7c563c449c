//! Powder carried by gas along one straight run (GB 50347 4.0.7 to 4.0.10). Pressures are MPa
//! gauge.

use std::f64::consts::PI;

#[derive(Clone, Copy, Debug)]
pub struct Powder {
    /// μ
    pub gas_ratio: f64,
    /// kg/m³ at normal conditions.
    pub gas_density: f64,
    pub bulk_density: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub powder: Powder,
    /// mm
    pub bore: f64,
    pub roughness: f64,
    /// kg/s
    pub flow: f64,
    /// m
    pub calculated_length: f64,
    pub lift: f64,
    /// The maker's MPa a metre, which replaces 4.0.7.
    pub makers_gradient: Option<f64>,
}

/// 4.0.7-2
pub fn friction_factor(roughness: f64, bore: f64) -> f64 {
    (1.14 - 2.0 * (roughness / bore).log10()).powi(-2)
}

impl Powder {
    /// 4.0.10-3
    pub fn gas_density_at(&self, pressure: f64) -> f64 {
        (10.0 * pressure + 1.0) * self.gas_density
    }

    /// 4.0.10-2
    pub fn mixture_density(&self, pressure: f64) -> f64 {
        let gas = self.gas_density_at(pressure);
        2.5 * self.bulk_density * (1.0 + self.gas_ratio) * gas
            / (2.5 * self.gas_ratio * self.bulk_density + gas)
    }
}

impl Leg {
    /// 4.0.7-1
    pub fn gradient(&self, pressure: f64) -> f64 {
        let (ratio, density, bore) =
            (self.powder.gas_ratio, self.powder.gas_density_at(pressure), self.bore);
        let solids = 7.0 * 10f64.powf(-12.5) * 9.81f64.powf(0.7) * bore.powf(3.5) / ratio.powf(2.4)
            * (PI * density / (4.0 * self.flow)).powf(1.4);
        let formula = 8e9 / (density * bore)
            * (ratio * self.flow / (PI * bore * bore)).powi(2)
            * (friction_factor(self.roughness, bore) + solids);
        self.makers_gradient.unwrap_or(formula)
    }

    /// 4.0.8 and 4.0.9: the estimates of the far end's pressure, until two agree within 1 %.
    /// `sign` is 1 going back towards the source and -1 going forward. `None` if they never agree.
    fn estimates(&self, known: f64, sign: f64) -> Option<Vec<f64>> {
        let estimate =
            |at: f64| (known + sign * self.gradient(at) * self.calculated_length).max(0.0);
        let mut estimates = vec![estimate(known)];
        for _ in 0..200 {
            let last = estimates[estimates.len() - 1];
            let next = estimate((known + last) / 2.0);
            estimates.push(next);
            if (next - last).abs() <= 0.01 * next.min(last) {
                return Some(estimates);
            }
        }
        None
    }

    /// The friction loss, and the far end's pressure with 4.0.10's correction for height.
    pub fn cross(&self, known: f64, sign: f64) -> Option<(f64, f64)> {
        let far = self.estimates(known, sign)?.pop()?;
        let height = 9.81e-6 * self.powder.mixture_density((known + far) / 2.0) * self.lift;
        Some(((far - known).abs(), if far > 0.0 { (far + sign * height).max(0.0) } else { 0.0 }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn leg(bore: f64, flow: f64, calculated_length: f64, lift: f64) -> Leg {
        let powder = Powder { gas_ratio: 0.044, gas_density: 1.165, bulk_density: 850.0 };
        Leg { powder, bore, roughness: 0.39, flow, calculated_length, lift, makers_gradient: None }
    }

    fn assert_close(found: &[f64], printed: &[f64]) {
        assert!(
            found.len() == printed.len()
                && found.iter().zip(printed).all(|(a, b)| (a - b).abs() < 1e-4),
            "{found:?}"
        );
    }

    #[test]
    fn the_commentarys_first_example_goes_back_up_a_drop() {
        let leg = leg(27.0, 2.0, 1.0, -1.0);
        assert!(
            (leg.gradient(0.15) - 6.8292e-3).abs() < 1e-6
                && (leg.powder.mixture_density(0.15335) - 67.888).abs() < 1e-2
        );
        assert_close(&leg.estimates(0.15, 1.0).unwrap(), &[0.1568, 0.1567]);
        assert_close(&[leg.cross(0.15, 1.0).unwrap().1], &[0.1560]);
    }

    #[test]
    fn the_commentarys_second_example_goes_forward_along_the_level() {
        let leg = leg(66.0, 20.0, 60.0, 0.0);
        assert_close(&leg.estimates(0.48, -1.0).unwrap(), &[0.3059, 0.2828, 0.2791, 0.2785]);
        assert_close(&[leg.cross(0.48, -1.0).unwrap().1], &[0.2785]);
    }

    #[test]
    fn a_run_that_cannot_carry_its_flow_ends_with_no_pressure() {
        assert_eq!(leg(16.0, 20.0, 60.0, -3.0).cross(0.48, -1.0).unwrap().1, 0.0);
    }
}
