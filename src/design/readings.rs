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

const AT_MOST: [&str; 6] = ["≤", "≦", "<=", "不大于", "不超过", "不应大于"];
const UNDER: [&str; 3] = ["<", "＜", "小于"];
const AT_LEAST: [&str; 7] = ["≥", "≧", ">", "＞", "不小于", "不低于", "不应小于"];

pub enum Readings {
    /// The least and the greatest that it names. A limit is open at one end.
    Between(f64, f64),
    /// One of these, by what its unit is.
    OneOf(Vec<f64>),
}

/// Each number of a text, with the unit-like run that follows it. A tolerance, a remark in brackets
/// and the digits of a name such as HFC-227ea are passed over.
fn numbers_in(typed: &str) -> Vec<(f64, String)> {
    let mut chars: Vec<char> = fold(typed).chars().take(256).collect();
    let is_digit = |at: usize| chars.get(at).is_some_and(char::is_ascii_digit);
    let groups_thousands = |&at: &usize| {
        chars[at] == ','
            && is_digit(at - 1)
            && (1..=3).all(|on| is_digit(at + on))
            && !is_digit(at + 4)
    };
    let commas: Vec<usize> = (1..chars.len()).rev().filter(groups_thousands).collect();
    for at in commas {
        chars.remove(at);
    }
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
        "relief_area" => &[1e-6],
        _ => &[unit.factor],
    };
    let is_possible =
        |si: &f64| range.holds(si / unit.factor) && (!is(units::MPA) || PRESSURES.contains(si));
    factors.iter().map(|factor| bare * factor).filter(is_possible).collect()
}

/// A property's value, if it has just one, though that stand among words.
pub fn one_value(input: &Input, property: &Property) -> Option<Value> {
    let only = || match Readings::of(input, property)? {
        Readings::Between(low, high) if low == high => Some(low),
        Readings::OneOf(all) if input.key == "relief_area" => {
            all.first().copied().filter(|_| all.len() == 1)
        }
        _ => None,
    };
    from_property(input, property)
        .ok()
        .or_else(|| only().filter(|_| !property.explicit).map(Value::Number))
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
            // A size is written in too many ways for its numbers to be picked out.
            PropertyValue::Text(typed) if !input.key.ends_with("_diameter") => {
                Readings::of_text(input, typed)
            }
            _ => None,
        }
    }

    fn of_text(input: &Input, typed: &str) -> Option<Readings> {
        let found = numbers_in(typed);
        let shared = &found.last().filter(|_| found.iter().any(|own| own.0 != 0.0))?.1;
        let read = |bare: f64, unit: &str| match from_text(input, &format!("{bare} {unit}"), false)
        {
            Ok(Value::Number(number)) => Some(number),
            _ => None,
        };
        if let [(count, times), (each, unit)] = &found[..]
            && times.ends_with(['×', 'x', '*'])
        {
            let product =
                read(count * each, unit).or_else(|| read(count * each, &format!("{unit}2")))?;
            return Some(Readings::Between(product, product));
        }
        let each = found
            .iter()
            .filter_map(|(bare, unit)| read(*bare, if unit.is_empty() { shared } else { unit }));
        let starts = |words: &[&str]| words.iter().any(|word| typed.trim_start().starts_with(word));
        match Readings::spanning(each) {
            Some(Readings::Between(_, high)) if starts(&AT_MOST) => {
                Some(Readings::Between(f64::NEG_INFINITY, high))
            }
            Some(Readings::Between(_, high)) if starts(&UNDER) => {
                Some(Readings::Between(f64::NEG_INFINITY, 0.99 * high))
            }
            Some(Readings::Between(low, _)) if starts(&AT_LEAST) => {
                Some(Readings::Between(low, f64::INFINITY))
            }
            // The digits of a class of burning behaviour are no time.
            None if input.key != "fire_rating" => {
                Readings::of_bare(input, found.iter().map(|own| own.0))
            }
            stated => stated,
        }
    }

    /// The numbers that it names: the least first, or for a guess the likeliest.
    pub fn ends(&self) -> Vec<f64> {
        match self {
            Readings::Between(low, high) => {
                [*low, *high].into_iter().filter(|end| end.is_finite()).collect()
            }
            Readings::OneOf(all) => all.clone(),
        }
    }

    /// The values to try beside `stated`: none, if it may mean just that. Of a range of least or of
    /// greatest values, only that end can be meant.
    pub fn against(&self, input: &Input, stated: f64) -> Vec<f64> {
        match *self {
            Readings::Between(low, _) if input.key.starts_with("min_") && low.is_finite() => {
                vec![low]
            }
            Readings::Between(_, high) if input.key.starts_with("max_") && high.is_finite() => {
                vec![high]
            }
            Readings::Between(low, high) if (low..=high).contains(&stated) => Vec::new(),
            Readings::Between(..) => self.ends(),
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
        let cases: [(&str, &[(f64, &str)]); 8] = [
            ("1,200 Pa", &[(1200.0, "pa")]),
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
