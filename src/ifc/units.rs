//! The units that a file declares.

use super::index::Step;
use super::record::Record;
use crate::base::limits::MAPPING_DEPTH;
use crate::base::{Error, Result};
use crate::model::PropertyValue;
use crate::units::{self, Unit};
use rustc_hash::FxHashMap;

/// Measure types without `IFC` and `MEASURE`, their unit type, and a unit of their dimension.
const MEASURES: &[(&str, &str, Unit)] = &[
    ("LENGTH", "LENGTHUNIT", units::M),
    ("POSITIVELENGTH", "LENGTHUNIT", units::M),
    ("NONNEGATIVELENGTH", "LENGTHUNIT", units::M),
    ("AREA", "AREAUNIT", units::M2),
    ("VOLUME", "VOLUMEUNIT", units::M3),
    ("MASS", "MASSUNIT", units::KG),
    ("WEIGHT", "MASSUNIT", units::KG),
    ("TIME", "TIMEUNIT", units::S),
    ("PLANEANGLE", "PLANEANGLEUNIT", units::DEG),
    ("POSITIVEPLANEANGLE", "PLANEANGLEUNIT", units::DEG),
    ("PRESSURE", "PRESSUREUNIT", units::PA),
    ("THERMODYNAMICTEMPERATURE", "THERMODYNAMICTEMPERATUREUNIT", units::DEG_C),
    ("VOLUMETRICFLOWRATE", "VOLUMETRICFLOWRATEUNIT", units::M3_S),
    ("MASSFLOWRATE", "MASSFLOWRATEUNIT", units::KG_S),
    ("MASSDENSITY", "MASSDENSITYUNIT", units::KG_M3),
    ("LINEARVELOCITY", "LINEARVELOCITYUNIT", units::M_S),
    ("RATIO", "", units::ONE),
    ("POSITIVERATIO", "", units::ONE),
    ("NORMALISEDRATIO", "", units::ONE),
];

/// A unit's size in SI, and what it adds to a temperature to give °C.
#[derive(Clone, Copy, PartialEq)]
struct Scale {
    factor: f64,
    to_celsius: f64,
}

const SI: Scale = Scale { factor: 1.0, to_celsius: -273.15 };

fn prefix(word: &str) -> Option<f64> {
    let names = [
        "EXA", "PETA", "TERA", "GIGA", "MEGA", "KILO", "HECTO", "DECA", "DECI", "CENTI", "MILLI",
        "MICRO", "NANO",
    ];
    let powers = [18, 15, 12, 9, 6, 3, 2, 1, -1, -2, -3, -6, -9];
    names.iter().position(|name| *name == word).map(|i| 10f64.powi(powers[i]))
}

fn scale(step: &Step, unit: &Record, depth: usize) -> Option<Scale> {
    let factor_of = |attr| {
        Some(scale(step, &step.follow(attr).filter(|_| depth < MAPPING_DEPTH)?, depth + 1)?.factor)
    };
    let mut to_celsius = SI.to_celsius;
    let factor = if unit.is("IFCSIUNIT") {
        let prefix = unit.get(2).word().map_or(Some(1.0), prefix)?;
        match unit.get(3).word()? {
            "SQUARE_METRE" => prefix.powi(2),
            "CUBIC_METRE" => prefix.powi(3),
            "GRAM" => prefix / 1e3,
            "DEGREE_CELSIUS" => return Some(Scale { factor: 1.0, to_celsius: 0.0 }),
            _ => prefix,
        }
    } else if unit.is("IFCDERIVEDUNIT") {
        let term = |id| {
            step.record(id)
                .and_then(|term| Some(factor_of(term.get(0))?.powf(term.get(1).number()?)))
        };
        unit.get(0).ids().take(3).map(term).product::<Option<f64>>()?
    } else if step
        .string(unit.get(2))
        .is_some_and(|name| name.to_ascii_uppercase().contains("FAHRENHEIT"))
    {
        to_celsius = -32.0 / 1.8;
        1.0 / 1.8
    } else {
        let measure = step.follow(unit.get(3))?;
        measure.get(0).number()? * factor_of(measure.get(1))?
    };
    (factor.is_normal() && factor > 0.0).then_some(Scale { factor, to_celsius })
}

/// A unit's size in SI.
pub fn factor(step: &Step, unit: &Record) -> Option<f64> {
    Some(scale(step, unit, 0)?.factor)
}

pub struct Units {
    /// Metres in one of the file's length units.
    pub length: f64,
    pub angle: f64,
    /// `None` where a unit is declared but cannot be read.
    declared: FxHashMap<String, Option<Scale>>,
}

impl Units {
    /// A file with no length unit is refused: a guess could be out by a thousand.
    pub fn read(step: &Step, project: &Record) -> Result<Units> {
        let mut declared = FxHashMap::default();
        let assignment = step.follow(project.get(8));
        for unit in assignment
            .iter()
            .flat_map(|assignment| assignment.get(0).ids())
            .filter_map(|id| step.record(id))
        {
            if let Some(kind) = unit.get(1).word() {
                declared.entry(kind.to_owned()).or_insert_with(|| scale(step, &unit, 0));
            }
        }
        let factor =
            |kind: &str| declared.get(kind).copied().flatten().map(|scale: Scale| scale.factor);
        let length = factor("LENGTHUNIT").ok_or_else(|| {
            Error::new(text!(
                "the project declares no readable length unit",
                "项目未声明可识别的长度单位"
            ))
            .showing(step.text.excerpt(project.start))
        })?;
        Ok(Units { length, angle: factor("PLANEANGLEUNIT").unwrap_or(1.0), declared })
    }

    /// Whether every unit that both declare is the same.
    pub fn agree_with(&self, other: &Units) -> bool {
        self.declared
            .iter()
            .all(|(kind, own)| other.declared.get(kind).is_none_or(|same| same == own))
    }

    /// A number of the measure type `measure` (`LENGTH`), in its `own` unit or else the project's.
    pub fn convert(
        &self,
        step: &Step,
        measure: &str,
        number: f64,
        own: Option<Record>,
    ) -> Option<PropertyValue> {
        let Some((_, kind, unit)) = MEASURES.iter().find(|(name, ..)| *name == measure) else {
            return Some(PropertyValue::Number(number));
        };
        let scale = match own {
            Some(own) => scale(step, &own, 0)?,
            None => self.declared.get(*kind).copied().unwrap_or(Some(SI))?,
        };
        let offset = if *unit == units::DEG_C { scale.to_celsius } else { 0.0 };
        Some(PropertyValue::Measure(number * scale.factor + offset, unit.dim))
    }
}
