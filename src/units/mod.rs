//! Quantities and dimensions. Values are SI inside the program, but temperatures are in °C.

mod parse;

pub use parse::{parse_quantity, parse_unit};

/// Powers of length, mass, time, temperature and angle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dim(pub [i8; 5]);

impl Dim {
    pub const NONE: Dim = Dim([0; 5]);

    /// `self × other^power`, unless a power overflows.
    pub fn times(self, other: Dim, power: i8) -> Option<Dim> {
        let mut out = self;
        for (own, other) in out.0.iter_mut().zip(other.0) {
            *own = own.checked_add(other.checked_mul(power)?)?;
        }
        Some(out)
    }

    pub fn sqrt(self) -> Option<Dim> {
        self.0.iter().all(|power| power % 2 == 0).then(|| Dim(self.0.map(|power| power / 2)))
    }

    /// The unit in which this dimension is shown unless something says otherwise.
    pub fn usual_unit(self) -> Option<Unit> {
        NAMED.iter().copied().find(|unit| unit.dim == self)
    }
}

impl std::fmt::Display for Dim {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if *self == Dim::NONE {
            return f.write_str("1");
        }
        if let Some(unit) = self.usual_unit() {
            return f.write_str(unit.symbol);
        }
        let powers =
            ["m", "kg", "s", "degC", "rad"].iter().zip(self.0).filter(|(_, power)| *power != 0);
        f.write_str(
            &powers.map(|(base, power)| format!("{base}^{power}")).collect::<Vec<_>>().join(" "),
        )
    }
}

/// A unit in which values are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    /// As typed in a design file; empty for a bare number.
    pub symbol: &'static str,
    /// The end of a JSON key.
    pub suffix: &'static str,
    pub factor: f64,
    pub dim: Dim,
}

macro_rules! units {
    ($($name:ident $symbol:literal $suffix:literal $factor:expr, $dim:expr;)+) => {
        $(pub const $name: Unit = Unit { symbol: $symbol, suffix: $suffix, factor: $factor, dim: Dim($dim) };)+
        /// The first of each dimension is its usual unit.
        const NAMED: &[Unit] = &[$($name),+];
    };
}

units! {
    ONE "" "" 1.0, [0, 0, 0, 0, 0];
    PERCENT "%" "_percent" 0.01, [0, 0, 0, 0, 0];
    M "m" "_m" 1.0, [1, 0, 0, 0, 0];
    MM "mm" "_mm" 1e-3, [1, 0, 0, 0, 0];
    M2 "m2" "_m2" 1.0, [2, 0, 0, 0, 0];
    CM2 "cm2" "_cm2" 1e-4, [2, 0, 0, 0, 0];
    MM2 "mm2" "_mm2" 1e-6, [2, 0, 0, 0, 0];
    M3 "m3" "_m3" 1.0, [3, 0, 0, 0, 0];
    LITRE "L" "_l" 1e-3, [3, 0, 0, 0, 0];
    KG "kg" "_kg" 1.0, [0, 1, 0, 0, 0];
    S "s" "_s" 1.0, [0, 0, 1, 0, 0];
    MIN "min" "_min" 60.0, [0, 0, 1, 0, 0];
    HOUR "h" "_h" 3600.0, [0, 0, 1, 0, 0];
    DEG_C "degC" "_degc" 1.0, [0, 0, 0, 1, 0];
    DEG "deg" "_deg" std::f64::consts::PI / 180.0, [0, 0, 0, 0, 1];
    MPA "MPa" "_mpa" 1e6, [-1, 1, -2, 0, 0];
    KPA "kPa" "_kpa" 1e3, [-1, 1, -2, 0, 0];
    PA "Pa" "_pa" 1.0, [-1, 1, -2, 0, 0];
    MPA_M "MPa/m" "_mpa_m" 1e6, [-2, 1, -2, 0, 0];
    M_S "m/s" "_m_s" 1.0, [1, 0, -1, 0, 0];
    L_MIN_M2 "L/min/m2" "_l_min_m2" 1e-3 / 60.0, [1, 0, -1, 0, 0];
    L_S "L/s" "_l_s" 1e-3, [3, 0, -1, 0, 0];
    L_MIN "L/min" "_l_min" 1e-3 / 60.0, [3, 0, -1, 0, 0];
    M3_H "m3/h" "_m3_h" 1.0 / 3600.0, [3, 0, -1, 0, 0];
    M3_S "m3/s" "_m3_s" 1.0, [3, 0, -1, 0, 0];
    KG_S "kg/s" "_kg_s" 1.0, [0, 1, -1, 0, 0];
    KG_M3 "kg/m3" "_kg_m3" 1.0, [-3, 1, 0, 0, 0];
    M3_KG "m3/kg" "_m3_kg" 1.0, [3, -1, 0, 0, 0];
    KG_S_M3 "kg/s/m3" "_kg_s_m3" 1.0, [-3, 1, -1, 0, 0];
    KG_S_MM2 "kg/s/mm2" "_kg_s_mm2" 1e6, [-2, 1, -1, 0, 0];
    KG_S_CM2 "kg/s/cm2" "_kg_s_cm2" 1e4, [-2, 1, -1, 0, 0];
    PER_HOUR "/h" "_per_h" 1.0 / 3600.0, [0, 0, -1, 0, 0];
    PER_CM2 "/cm2" "_per_cm2" 1e4, [-2, 0, 0, 0, 0];
}

impl Unit {
    /// The named unit of this size, if there is one.
    pub fn named(dim: Dim, factor: f64) -> Option<Unit> {
        NAMED
            .iter()
            .copied()
            .find(|unit| unit.dim == dim && (unit.factor / factor - 1.0).abs() < 1e-9)
    }

    /// The symbol as it is printed.
    pub fn pretty(self) -> String {
        match self.symbol {
            "degC" => "°C".into(),
            "deg" => "°".into(),
            "L/min/m2" => "L/(min·m²)".into(),
            other => other.replace('2', "²").replace('3', "³"),
        }
    }

    /// An SI value in this unit, to `digits` significant figures, with its symbol.
    pub fn show(self, si: f64, digits: usize) -> String {
        let gap = if matches!(self.symbol, "" | "deg") { "" } else { " " };
        format!("{}{gap}{}", figures(si / self.factor, digits), self.pretty())
    }
}

/// `value` to `digits` significant figures, with every whole digit and no trailing zeros.
pub fn figures(value: f64, digits: usize) -> String {
    if value.abs() < 1e-12 || !value.is_finite() {
        return if value.is_finite() { "0".into() } else { value.to_string() };
    }
    let decimals = (digits as i32 - 1 - value.abs().log10().floor() as i32).max(0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

/// `value` rounded to nine significant figures, so that noise in the last bits stays out of reports.
pub fn tidy(value: f64) -> f64 {
    if value.abs() < 1e-12 {
        return 0.0;
    }
    let scale = 10f64.powi((8 - value.abs().log10().floor() as i32).max(0));
    (value * scale).round() / scale
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_named_unit_reads_back() {
        for unit in NAMED {
            for symbol in [unit.symbol.to_owned(), unit.pretty()] {
                let quantity = parse_quantity(&format!("1 {symbol}")).unwrap();
                assert_eq!(Unit::named(quantity.dim, quantity.value), Some(*unit), "{symbol}");
            }
        }
    }

    #[test]
    fn figures_keep_whole_digits() {
        assert_eq!(
            [1234.56, 0.016763, 2.5, -0.0].map(|v| figures(v, 3)),
            ["1235", "0.0168", "2.5", "0"]
        );
    }
}
