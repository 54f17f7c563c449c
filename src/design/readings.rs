//! What a property may mean, where it gives no one value: a range, a number among words, or a
//! number with no unit.

use super::input::{Input, Shape};
use super::value::{Value, from_property, from_text};
use crate::base::text::fold;
use crate::model::{Property, PropertyValue};
use crate::units::{self, Unit};

/// No part of a fire system is rated outside these, in pascals.
const PRESSURES: std::ops::RangeInclusive<f64> = 0.05e6..=50e6;
const PSI: f64 = 6894.757;
/// A K factor in US gallons and psi, in litres and bar.
const US_K: f64 = 14.42;

pub enum Readings {
    /// The least and the greatest that it names.
    Between(f64, f64),
    /// One of these, by what its unit is.
    OneOf(Vec<f64>),
}

/// Each number of a text, with the unit-like run that follows it. A tolerance, a remark in brackets
/// and the digits of a name such as HFC-227ea are passed over.
fn numbers_in(typed: &str) -> Vec<(f64, String)> {
    let mut chars: Vec<char> = fold(typed).chars().take(256).collect();
    let remark = chars.iter().position(|c| "(（".contains(*c));
    if let Some(start) = remark.filter(|&at| chars[..at].iter().any(char::is_ascii_digit)) {
        chars.truncate(start);
    }
    let (mut found, mut at) = (Vec::<(f64, String)>::new(), 0);
    while at < chars.len() {
        if !chars[at].is_ascii_digit() {
            at += 1;
            continue;
        }
        let before = |back: usize| at.checked_sub(back).map(|at| chars[at]);
        let digits: String =
            chars[at..].iter().take_while(|c| c.is_ascii_digit() || **c == '.').collect();
        let rest = &chars[at + digits.len()..];
        let mut unit = String::new();
        for (index, &c) in rest.iter().enumerate() {
            let starts_number = rest.get(index + 1).is_some_and(char::is_ascii_digit);
            let is_power = c.is_ascii_digit() && unit.ends_with('m');
            if "~～至-–±,，、;".contains(c)
                || c == '/' && starts_number
                || c.is_ascii_digit() && !is_power
            {
                break;
            }
            unit.push(c);
        }
        let is_dashed = before(1) == Some('-');
        let is_name = is_dashed && found.is_empty() && before(2).is_some_and(char::is_alphabetic);
        let is_negative = is_dashed
            && before(2).is_none_or(|c| " ~～至".contains(c) && (c != ' ' || found.is_empty()));
        let (is_tolerance, length) = (before(1) == Some('±'), digits.len() + unit.chars().count());
        match (digits.parse::<f64>(), found.last_mut()) {
            (_, Some(last)) if is_tolerance && last.1.is_empty() => last.1 = unit.trim().into(),
            (Ok(number), _) if !is_name && !is_tolerance => {
                found.push((if is_negative { -number } else { number }, unit.trim().into()));
            }
            _ => {}
        }
        at += length;
    }
    found
}

/// What a number with no unit may be, in SI units.
pub fn in_likely_units(input: &Input, bare: f64) -> Vec<f64> {
    let Shape::Quantity(unit, range) = input.shape else { return Vec::new() };
    let is = |other: Unit| unit.dim == other.dim;
    let factors: &[f64] = match input.key {
        "k_factor" => &[1.0, US_K],
        _ if unit == units::PERCENT => &[0.01, 1.0],
        _ if is(units::MPA) => &[1e6, 1e5, 1e3, 1.0, PSI],
        _ if is(units::M) || is(units::M3) => &[1.0, 1e-3],
        _ if is(units::M2) => &[1.0, 1e-6],
        _ => &[unit.factor],
    };
    let is_possible =
        |si: &f64| range.holds(si / unit.factor) && (!is(units::MPA) || PRESSURES.contains(si));
    factors.iter().map(|factor| bare * factor).filter(is_possible).collect()
}

impl Readings {
    fn spanning(all: impl Iterator<Item = f64>) -> Option<Readings> {
        let ends = all.map(|own| (own, own)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        ends.map(|(low, high)| Readings::Between(low, high))
    }

    fn of_bare(input: &Input, numbers: impl Iterator<Item = f64>) -> Option<Readings> {
        let all: Vec<f64> =
            numbers.filter(|own| *own != 0.0).flat_map(|own| in_likely_units(input, own)).collect();
        (!all.is_empty()).then_some(Readings::OneOf(all))
    }

    /// Of a property that [`from_property`] refuses.
    pub fn of(input: &Input, property: &Property) -> Option<Readings> {
        let number = |value: Value| if let Value::Number(own) = value { Some(own) } else { None };
        match &property.value {
            PropertyValue::Range(ends) => {
                let end =
                    |value: &PropertyValue| Property { value: value.clone(), ..property.clone() };
                let each =
                    ends.iter().filter_map(|own| number(from_property(input, &end(own)).ok()?));
                let bare = ends.iter().filter_map(|own| match own {
                    PropertyValue::Number(bare) => Some(*bare),
                    _ => None,
                });
                Readings::spanning(each).or_else(|| Readings::of_bare(input, bare))
            }
            PropertyValue::Number(bare) => Readings::of_bare(input, [*bare].into_iter()),
            // Degrees Celsius, in a file that names no unit of temperature and so means kelvins.
            PropertyValue::Measure(celsius, _) if input.unit() == units::DEG_C => {
                Readings::of_bare(input, [celsius + 273.15].into_iter())
            }
            PropertyValue::Text(typed) if input.key != "fire_rating" => {
                let found = numbers_in(typed);
                let shared = &found.last()?.1;
                let read = |(bare, unit): &(f64, String)| {
                    let typed = format!("{bare} {}", if unit.is_empty() { shared } else { unit });
                    number(from_text(input, &typed, false).ok()?)
                };
                let is_filled = found.iter().any(|own| own.0 != 0.0);
                let stated =
                    Readings::spanning(found.iter().filter_map(read)).filter(|_| is_filled);
                stated.or_else(|| Readings::of_bare(input, found.iter().map(|own| own.0)))
            }
            _ => None,
        }
    }

    pub fn greatest(&self) -> f64 {
        match self {
            Readings::Between(_, high) => *high,
            Readings::OneOf(all) => all.iter().copied().fold(f64::MIN, f64::max),
        }
    }

    /// The values to try beside `stated`: none, if it may mean just that. Of a range of least or of
    /// greatest values, only that end can be meant.
    pub fn against(&self, input: &Input, stated: f64) -> Vec<f64> {
        match *self {
            Readings::Between(low, _) if input.key.starts_with("min_") => vec![low],
            Readings::Between(_, high) if input.key.starts_with("max_") => vec![high],
            Readings::Between(low, high) if (low..=high).contains(&stated) => Vec::new(),
            Readings::Between(low, high) => vec![low, high],
            Readings::OneOf(ref all) if all.iter().any(|own| (own / stated - 1.0).abs() < 0.01) => {
                Vec::new()
            }
            Readings::OneOf(ref all) => all.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::numbers_in;

    #[test]
    fn numbers_among_words() {
        let cases: [(&str, &[(f64, &str)]); 7] = [
            ("60±1kg", &[(60.0, "kg")]),
            ("约60kg", &[(60.0, "kg")]),
            ("60kg(HFC-227ea)", &[(60.0, "kg")]),
            ("1.6/2.5MPa", &[(1.6, ""), (2.5, "mpa")]),
            ("-15~40", &[(-15.0, ""), (40.0, "")]),
            ("9-12 s", &[(9.0, ""), (12.0, "s")]),
            ("约300m3", &[(300.0, "m3")]),
        ];
        for (typed, expected) in cases {
            let found = numbers_in(typed);
            let found: Vec<_> = found.iter().map(|(number, unit)| (*number, &**unit)).collect();
            assert_eq!(found, expected, "{typed}");
        }
    }
}
