//! The figures that a calculation sheet can hold. Each is also a fact for rules and a key of `calc
//! --format json`.

use crate::base::Phrase;
use crate::units::*;

#[derive(Debug)]
pub struct Figure {
    pub name: &'static str,
    pub symbol: &'static str,
    pub unit: Unit,
    pub meaning: Phrase,
}

impl Figure {
    /// Its name with its unit: `design_mass_kg`.
    pub fn key(&self) -> String {
        format!("{}{}", self.name, self.unit.suffix)
    }

    /// One of several terms of a sum, and so no fact by itself.
    pub fn is_part(&self) -> bool {
        self.name.ends_with("_part")
    }
}

/// Defines figures, and `ALL`, the list of them.
macro_rules! figures {
    ($($id:ident $name:literal $symbol:literal $unit:ident $en:literal $zh:literal;)+) => {
        $(pub static $id: $crate::hydraulics::Figure = $crate::hydraulics::Figure {
            name: $name,
            symbol: $symbol,
            unit: $unit,
            meaning: $crate::base::Phrase($en, $zh),
        };)+
        pub static ALL: &[&$crate::hydraulics::Figure] = &[$(&$id),+];
    };
}

figures! {
    FIRST_GRADIENT "first_gradient" "i" MPA_M "Friction loss a metre in the first run"
        "首段管道单位长度压力损失";
    LEAST_NOZZLE_PRESSURE "least_nozzle_pressure" "P_T" MPA "Pressure at the worst nozzle"
        "最不利点喷头压力";
    VELOCITY "velocity" "v" M_S "Highest velocity in the inlet pipe" "进水管最大流速";
}
