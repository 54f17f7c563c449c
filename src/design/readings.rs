//! What a property may mean, where it gives no one value: a range, or a pressure with no unit.

use super::input::Input;
use super::value::{Value, from_property};
use crate::model::{Property, PropertyValue};
use crate::units::{MPA, parse_quantity};

/// No part of a fire system is rated outside these, in pascals.
const PRESSURES: std::ops::RangeInclusive<f64> = 0.05e6..=50e6;

pub enum Readings {
    Between(f64, f64),
    OneOf(Vec<f64>),
}

impl Readings {
    pub fn of(input: &Input, property: &Property) -> Option<Readings> {
        let read = |value: PropertyValue| match from_property(
            input,
            &Property { value, ..property.clone() },
        )
        .ok()?
        {
            Value::Number(number) => Some(number),
            _ => None,
        };
        let between = |[a, b]: [PropertyValue; 2]| {
            let (a, b) = (read(a)?, read(b)?);
            Some(Readings::Between(a.min(b), a.max(b)))
        };
        let bare = match &property.value {
            PropertyValue::Range(ends) => return between((**ends).clone()),
            PropertyValue::Number(number) => *number,
            PropertyValue::Text(typed) => match typed.split_once(['~', '～', '至', '-', '–']) {
                Some((low, high)) => {
                    let unit = high.trim_start_matches(|c: char| "0123456789. ".contains(c));
                    let low = format!("{}{unit}", low.trim().trim_end_matches(unit));
                    return between([&low, high].map(|end| PropertyValue::Text(end.into())));
                }
                None => parse_quantity(typed).ok().filter(|found| found.bare)?.value,
            },
            _ => return None,
        };
        let each = [1e6, 1e5, 1e3, 1.0].map(|pascals| bare * pascals);
        let possible: Vec<f64> = each.into_iter().filter(|own| PRESSURES.contains(own)).collect();
        (input.unit().dim == MPA.dim && !possible.is_empty()).then_some(Readings::OneOf(possible))
    }

    /// The values to try beside `stated`: none, if it may mean just that.
    pub fn against(self, stated: f64) -> Vec<f64> {
        match self {
            Readings::Between(low, high) if (low..=high).contains(&stated) => Vec::new(),
            Readings::Between(low, high) => vec![low, high],
            Readings::OneOf(all) if all.iter().any(|own| (own / stated - 1.0).abs() < 1e-6) => {
                Vec::new()
            }
            Readings::OneOf(all) => all,
        }
    }
}
