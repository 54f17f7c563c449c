//! An input's value, read from the design file or from a model's property.

use super::input::{Choice, Input, Range, Shape};
use crate::base::Text;
use crate::base::text::{fold, has_word, suggest};
use crate::model::{Kind, Property, PropertyValue, Vec3};
use crate::units::{self, Dim, Unit, figures, parse_quantity};
use std::sync::Arc;
use toml_edit::Item;

/// Points of a maker's curve, in SI units, by rising first value.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(pub Arc<[(f64, f64)]>);

impl Curve {
    /// Straight between points; nothing beyond the ends.
    pub fn at(&self, x: f64) -> Option<f64> {
        let [(x0, y0), (x1, y1)] = *self
            .0
            .array_windows()
            .find(|[a, b]| a.0 - 1e-9 * a.0.abs() <= x && x <= b.0 * (1.0 + 1e-9))?;
        Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// In SI units.
    Number(f64),
    Numbers(Arc<[f64]>),
    Flag(bool),
    Text(Arc<str>),
    Texts(Arc<[Arc<str>]>),
    Groups(Arc<[Vec<Arc<str>>]>),
    Direction(Vec3),
    Curve(Curve),
    /// By nominal diameter.
    Curves(Arc<[(u32, Curve)]>),
    Lengths(Arc<[(Kind, u32, f64)]>),
}

/// What is wrong with a value, and where in the design file.
pub struct Problem {
    pub message: Text,
    pub help: Option<Text>,
    pub span: Option<std::ops::Range<usize>>,
}

impl From<Text> for Problem {
    fn from(message: Text) -> Self {
        Problem { message, help: None, span: None }
    }
}

/// How a property says no in words, as in 未接地 and 手动关闭; and words that only look so.
const DENIALS: [&str; 5] = ["未", "不", "非", "手动", "not "];
const UNDECIDED: [&str; 8] =
    ["未知", "未定", "未填", "未填写", "不详", "不适用", "not known", "not defined"];

type Parsed<T> = Result<T, Problem>;

fn in_range(si: f64, unit: Unit, range: Range) -> Parsed<f64> {
    if range.holds(si / unit.factor) && (si / unit.factor).abs() < 1e12 {
        return Ok(si);
    }
    let (shown, Text { en, zh }, symbol) = (unit.show(si, 6), range.describe(), unit.pretty());
    Err(text!(
        "{shown} is not possible here: the value is {en} {symbol}",
        "此处不可能为 {shown}：数值应{zh} {symbol}"
    )
    .into())
}

fn quantity(typed: &str, unit: Unit, range: Range) -> Parsed<f64> {
    let folded = fold(typed);
    let size = folded
        .strip_prefix("dn")
        .filter(|_| unit == units::MM)
        .map(|size| format!("{} mm", size.trim_end_matches("mm")));
    let found = parse_quantity(size.as_deref().unwrap_or(typed))?;
    let symbol = unit.symbol;
    if found.bare && unit != units::ONE {
        let help = text!(
            "write it as \"{typed} {symbol}\", if that is the unit",
            "若单位为 {symbol}，请写成 \"{typed} {symbol}\""
        );
        return Err(Problem {
            help: Some(help),
            ..text!("`{typed}` needs a unit", "`{typed}` 缺少单位").into()
        });
    }
    if found.dim != unit.dim {
        let help = match symbol {
            "" => text!("write a bare number", "请只写数字"),
            _ => text!("use a unit such as {symbol}", "请使用 {symbol} 之类的单位"),
        };
        return Err(Problem {
            help: Some(help),
            ..text!("`{typed}` has the wrong dimension", "`{typed}` 的量纲不对").into()
        });
    }
    in_range(found.value, unit, range)
}

fn not_one_of<'a>(typed: &str, names: impl Iterator<Item = &'a str> + Clone) -> Problem {
    let all = names.clone().collect::<Vec<_>>().join(", ");
    let help = suggest(typed, names).unwrap_or_else(|| text!("use one of: {all}", "可选值：{all}"));
    Problem {
        help: Some(help),
        ..text!("`{typed}` is not a known value", "无法识别取值 `{typed}`").into()
    }
}

/// The first choice that a longer text mentions.
fn mentioned(text: &str, choices: &[Choice]) -> Option<&'static str> {
    let text = fold(text);
    choices
        .iter()
        .find(|(name, words)| text == *name || words.iter().any(|word| has_word(&text, word)))
        .map(|choice| choice.0)
}

fn choice(typed: &str, choices: &'static [Choice], loosely: bool) -> Parsed<Arc<str>> {
    let folded = fold(typed).replace('_', "-");
    let exact = choices
        .iter()
        .find(|(name, words)| *name == folded || words.contains(&folded.as_str()))
        .map(|choice| choice.0);
    let found = exact.or_else(|| mentioned(typed, choices).filter(|_| loosely));
    found.map(Arc::from).ok_or_else(|| not_one_of(typed, choices.iter().map(|choice| choice.0)))
}

fn kind(typed: &str) -> Parsed<Kind> {
    Kind::named(&fold(typed))
        .ok_or_else(|| not_one_of(typed, Kind::ALL.iter().map(|kind| kind.name())))
}

pub fn is_date(text: &str) -> bool {
    text.len() == 10
        && text.parse::<toml_edit::Datetime>().is_ok_and(|parsed| parsed.date.is_some())
}

fn expected(input: &Input) -> Problem {
    let (key, template) = (input.key, input.template());
    text!("`{key}` takes the form {template}", "`{key}` 的写法应为 {template}").into()
}

/// A value written as one piece of text; lists are separated by commas.
pub fn from_text(input: &Input, typed: &str, loosely: bool) -> Parsed<Value> {
    let parts =
        || typed.split([',', '，', '、', ';', '；']).map(str::trim).filter(|part| !part.is_empty());
    Ok(match input.shape {
        Shape::Quantity(unit, range) => Value::Number(quantity(typed, unit, range)?),
        Shape::Quantities(unit) => Value::Numbers(
            parts().map(|part| quantity(part, unit, Range::Positive)).collect::<Parsed<_>>()?,
        ),
        Shape::Flag => match fold(typed).as_str() {
            "true" | "yes" | "是" | "有" => Value::Flag(true),
            "false" | "no" | "否" | "无" => Value::Flag(false),
            "y" | "t" if loosely => Value::Flag(true),
            "n" | "f" if loosely => Value::Flag(false),
            word if loosely
                && DENIALS.iter().any(|denial| word.starts_with(denial))
                && !UNDECIDED.contains(&word) =>
            {
                Value::Flag(false)
            }
            _ => return Err(expected(input)),
        },
        Shape::Choice(choices) => Value::Text(choice(typed, choices, loosely)?),
        Shape::Choices(choices) => {
            Value::Texts(parts().map(|part| choice(part, choices, loosely)).collect::<Parsed<_>>()?)
        }
        Shape::Kind => Value::Text(kind(typed)?.name().into()),
        Shape::Kinds => {
            Value::Texts(parts().map(|part| Ok(kind(part)?.name().into())).collect::<Parsed<_>>()?)
        }
        Shape::Text => Value::Text(typed.trim().into()),
        Shape::Texts => Value::Texts(parts().map(Arc::from).collect()),
        Shape::Date => {
            let numbers: Vec<String> = fold(typed)
                .split(['-', '/', '.', '年', '月', '日'])
                .map(|part| format!("{part:0>2}"))
                .take(3)
                .collect();
            Value::Text(
                Some(numbers.join("-"))
                    .filter(|date| is_date(date))
                    .ok_or_else(|| expected(input))?
                    .into(),
            )
        }
        Shape::Direction => {
            let numbers: Option<Vec<f64>> = parts().map(|part| part.parse().ok()).collect();
            let axes = numbers.and_then(|numbers| <[f64; 3]>::try_from(numbers).ok());
            Value::Direction(
                axes.and_then(|axes| Vec3::from(axes).try_normalize())
                    .ok_or_else(|| expected(input))?,
            )
        }
        Shape::Groups | Shape::Curve(..) | Shape::CurvesBySize(..) | Shape::LengthsBySize => {
            return Err(expected(input));
        }
    })
}

fn scalar(input: &Input, value: &toml_edit::Value) -> Parsed<String> {
    use toml_edit::Value::*;
    match value {
        String(text) => Ok(text.value().clone()),
        Integer(number) => Ok(number.value().to_string()),
        Float(number) => Ok(number.value().to_string()),
        Boolean(flag) => Ok(flag.value().to_string()),
        Datetime(date) => Ok(date.value().to_string()),
        Array(_) | InlineTable(_) => Err(Problem { span: value.span(), ..expected(input) }),
    }
}

fn rows(input: &Input, item: &Item) -> Parsed<Vec<Vec<String>>> {
    let row = |row: &toml_edit::Value| {
        row.as_array()
            .ok_or_else(|| expected(input))?
            .iter()
            .map(|cell| scalar(input, cell))
            .collect()
    };
    item.as_array().ok_or_else(|| expected(input))?.iter().map(row).collect()
}

fn curve(input: &Input, item: &Item, x: Unit, y: Unit) -> Parsed<Curve> {
    let point = |row: &Vec<String>| match &row[..] {
        [a, b] => Ok((quantity(a, x, Range::NotNegative)?, quantity(b, y, Range::NotNegative)?)),
        _ => Err(expected(input)),
    };
    let mut points: Vec<(f64, f64)> =
        rows(input, item)?.iter().map(point).collect::<Parsed<_>>()?;
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    if points.len() < 2 || points.array_windows().any(|[a, b]| a.0 == b.0) {
        return Err(text!(
            "a curve needs two or more points, each at a different first value",
            "曲线至少需要两个点，且各点的第一个值不同"
        )
        .into());
    }
    Ok(Curve(points.into()))
}

/// Reads each entry of a table, pointing any problem at the entry's key.
fn entries<T>(
    input: &Input,
    item: &Item,
    read: impl Fn(&str, &Item) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let table = item.as_table_like().ok_or_else(|| expected(input))?;
    let located = |key: &str, problem: Problem| Problem {
        span: problem.span.clone().or_else(|| table.key(key)?.span()),
        ..problem
    };
    table
        .iter()
        .map(|(key, item)| read(key, item).map_err(|problem| located(key, problem)))
        .collect()
}

fn size(key: &str) -> Parsed<u32> {
    let size = fold(key).strip_prefix("dn").and_then(|size| size.trim().parse().ok());
    size.ok_or_else(|| {
        text!("`{key}` is not a size such as DN50", "`{key}` 不是 DN50 之类的规格").into()
    })
}

pub fn from_toml(input: &Input, item: &Item) -> Parsed<Value> {
    let single = |item: &Item| scalar(input, item.as_value().ok_or_else(|| expected(input))?);
    match (input.shape, item.as_array()) {
        (Shape::Groups, _) => Ok(Value::Groups(
            rows(input, item)?
                .iter()
                .map(|row| row.iter().map(|name| name.as_str().into()).collect())
                .collect(),
        )),
        (Shape::Curve(x, y), _) => curve(input, item, x, y).map(Value::Curve),
        (Shape::CurvesBySize(x, y), _) => Ok(Value::Curves(
            entries(input, item, |key, item| Ok((size(key)?, curve(input, item, x, y)?)))?.into(),
        )),
        (Shape::LengthsBySize, _) => {
            let sizes = |name: &str, item: &Item| {
                let kind = kind(name)?;
                entries(input, item, |key, item| {
                    Ok((kind, size(key)?, quantity(&single(item)?, units::M, Range::NotNegative)?))
                })
            };
            Ok(Value::Lengths(entries(input, item, sizes)?.concat().into()))
        }
        (Shape::Texts, Some(list)) => Ok(Value::Texts(
            list.iter().map(|value| Ok(scalar(input, value)?.into())).collect::<Parsed<_>>()?,
        )),
        (Shape::Quantities(unit), Some(list)) => Ok(Value::Numbers(
            list.iter()
                .map(|value| quantity(&scalar(input, value)?, unit, Range::Positive))
                .collect::<Parsed<_>>()?,
        )),
        (Shape::Choices(_) | Shape::Kinds | Shape::Direction, Some(list)) => from_text(
            input,
            &list.iter().map(|value| scalar(input, value)).collect::<Parsed<Vec<_>>>()?.join(","),
            false,
        ),
        _ => from_text(input, &single(item)?, false),
    }
}

/// Hours of fire resistance as models state them: `1.5`, `90`, `EI 60`, `甲级`, `A1.50`. A class of
/// burning behaviour, such as `B1` or `A2`, is no time.
fn fire_rating(typed: &str) -> Option<f64> {
    /// No rating is longer in hours, nor as short in minutes.
    const LONGEST: f64 = 6.0;
    let grades = [("甲", 1.5), ("乙", 1.0), ("丙", 0.5)];
    if let Some((_, hours)) = grades.into_iter().find(|(grade, _)| typed.starts_with(grade)) {
        return Some(hours);
    }
    let number = typed.trim_start_matches(|c: char| c.is_ascii_alphabetic() || " -≥>".contains(c));
    let is_lettered = typed[..typed.len() - number.len()].contains(char::is_alphabetic);
    let found = parse_quantity(number).ok()?;
    match found.bare {
        true if found.value > LONGEST => Some(found.value / 60.0),
        true => Some(found.value).filter(|_| !is_lettered || number.contains('.')),
        false => (found.dim == units::HOUR.dim).then_some(found.value / 3600.0),
    }
}

/// A rating in pascals, from `PN16`, the older `PN1.6`, or `Class 150`. PN is in bar where it is one
/// of the series, and was in megapascals.
fn pressure_class(typed: &str) -> Option<f64> {
    const SERIES: [f64; 14] =
        [6., 10., 16., 20., 25., 40., 50., 63., 64., 100., 110., 160., 250., 320.];
    const CLASSES: [(f64, f64); 4] = [(150., 20.), (300., 50.), (600., 110.), (900., 150.)];
    let typed = fold(typed);
    if let Some(class) = typed.strip_prefix("class").or(typed.strip_prefix("cl")) {
        let class: f64 = class.trim().parse().ok()?;
        return CLASSES.iter().find(|(own, _)| *own == class).map(|(_, bar)| bar * 1e5);
    }
    let rest = typed.strip_prefix("pn")?.trim_start_matches([' ', '=']);
    let number: f64 = rest.trim_end_matches("mpa").trim().parse().ok()?;
    let is_in_bar = SERIES.contains(&number) && !rest.contains(['.', 'm']);
    Some(number * if is_in_bar { 1e5 } else { 1e6 })
}

/// 3 of 三级.
fn grade(typed: &str) -> Option<f64> {
    let grades = ["一级", "二级", "三级", "四级"].into_iter().zip(1..5);
    grades.filter(|(word, _)| typed.contains(word)).map(|(_, grade)| f64::from(grade)).next_back()
}

/// `60 kg` of `60 kg/瓶`.
fn of_one(typed: &str) -> &str {
    let each = ["/瓶", "/瓶组", "/个", "/只", "/台", "/套", "/罐", " each"];
    each.into_iter().find_map(|each| typed.trim().strip_suffix(each)).unwrap_or(typed)
}

/// A property's value. A bare number is taken in the input's own unit, except where that is
/// ambiguous. Revit writes a parameter that nobody has filled in as zero, so outside the `FireLint`
/// set zero is no size, mass or rating.
pub fn from_property(input: &Input, property: &Property) -> Parsed<Value> {
    let value = as_written(input, property)?;
    let is_amount = || {
        [units::M, units::M3, units::KG].iter().any(|unit| unit.dim == input.unit().dim)
            && input.key != "altitude"
            || ["fire_rating", "resistance", "soak_time", "claimed_refill"].contains(&input.key)
    };
    let is_unfilled = value == Value::Number(0.0) && !property.explicit && is_amount();
    if is_unfilled { Err(expected(input)) } else { Ok(value) }
}

fn as_written(input: &Input, property: &Property) -> Parsed<Value> {
    /// No product's length or reach is this many metres, so a bare one may be in millimetres.
    const FAR: f64 = 200.0;
    let Shape::Quantity(unit, range) = input.shape else {
        return match &property.value {
            PropertyValue::Text(typed) => from_text(input, typed, !property.explicit),
            PropertyValue::Flag(flag) => from_text(input, &flag.to_string(), false),
            PropertyValue::Number(number @ (0.0 | 1.0)) => {
                from_text(input, &(*number == 1.0).to_string(), false)
            }
            _ => Err(expected(input)),
        };
    };
    let bare = match &property.value {
        PropertyValue::Measure(ratio, Dim::NONE) if unit == units::PERCENT && *ratio >= 1.0 => {
            *ratio
        }
        PropertyValue::Measure(si, dim) if *dim == unit.dim => {
            return in_range(*si, unit, range).map(Value::Number);
        }
        PropertyValue::Text(typed)
            if unit == units::ONE
                && let Some(grade) = grade(typed) =>
        {
            grade
        }
        PropertyValue::Text(typed) if input.key == "fire_rating" => {
            fire_rating(typed).ok_or_else(|| expected(input))?
        }
        PropertyValue::Number(number) if input.key == "fire_rating" => {
            fire_rating(&number.to_string()).unwrap_or(*number)
        }
        PropertyValue::Text(typed)
            if unit.dim == units::MPA.dim
                && let Some(rated) = pressure_class(typed) =>
        {
            return in_range(rated, unit, range).map(Value::Number);
        }
        PropertyValue::Text(typed) => match parse_quantity(of_one(typed)) {
            Ok(found) if found.bare => found.value,
            _ => return from_text(input, of_one(typed), false),
        },
        PropertyValue::Number(number) => *number,
        _ => return Err(expected(input)),
    };
    // Exporters do not say whether K is in US units (5.6) or metric ones (80).
    let us_k = input.key == "k_factor"
        && !property.explicit
        && (bare < 15.0 || [16.8, 19.6, 22.4, 25.2].contains(&bare));
    let unsure = us_k
        || input.scopes.is_empty()
        || unit == units::PERCENT && bare > 0.0 && bare < 1.0
        || !property.explicit && unit.dim == units::MPA.dim
        || input.key.ends_with("_diameter") && bare < 2.0
        || !property.explicit && unit == units::M && bare >= FAR && input.key != "altitude"
        || !property.explicit && unit == units::LITRE && bare < 1.0
        || input.key == "relief_area" && bare >= FAR;
    if unsure {
        let shown = figures(bare, 6);
        return Err(text!("the unit of {shown} is ambiguous", "{shown} 的单位不明确").into());
    }
    in_range(bare * unit.factor, unit, range).map(Value::Number)
}

impl Value {
    /// As a person would write it.
    pub fn show(&self, input: &Input) -> String {
        let points = |curve: &Curve| match input.shape {
            Shape::Curve(x, y) | Shape::CurvesBySize(x, y) => curve
                .0
                .iter()
                .map(|point| format!("{} → {}", x.show(point.0, 6), y.show(point.1, 6)))
                .collect::<Vec<_>>()
                .join(", "),
            _ => String::new(),
        };
        match self {
            Value::Number(number) => input.unit().show(*number, 6),
            Value::Numbers(numbers) => numbers
                .iter()
                .map(|number| input.unit().show(*number, 6))
                .collect::<Vec<_>>()
                .join(", "),
            Value::Flag(flag) => flag.to_string(),
            Value::Text(text) => text.to_string(),
            Value::Texts(texts) => texts.join(", "),
            Value::Groups(groups) => {
                groups.iter().map(|group| group.join(" + ")).collect::<Vec<_>>().join("; ")
            }
            Value::Direction(axis) => format!("({:.3}, {:.3}, {:.3})", axis.x, axis.y, axis.z),
            Value::Curve(curve) => points(curve),
            Value::Curves(curves) => curves
                .iter()
                .map(|(size, curve)| format!("DN{size}: {}", points(curve)))
                .collect::<Vec<_>>()
                .join("; "),
            Value::Lengths(_) => "…".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::inputs::*;

    fn read(input: &Input, value: PropertyValue) -> Option<Value> {
        from_property(
            input,
            &Property { slot: 0, key: input.key, value, explicit: false, file: 0, line: 1 },
        )
        .ok()
    }

    #[test]
    fn a_class_of_burning_behaviour_is_no_fire_rating() {
        for typed in ["B1", "A2", "b 2", "B1级", "A", "Class 1", "A2-s1,d0", "1级"] {
            assert_eq!(read(&FIRE_RATING, PropertyValue::Text(typed.into())), None, "{typed}");
        }
    }

    #[test]
    fn fire_ratings_as_models_state_them() {
        for typed in ["1.5h", "1.50", "90", "EI 90", "REI90", "90 min", "甲级", "≥1.5小时", "A1.50"]
        {
            assert_eq!(
                read(&FIRE_RATING, PropertyValue::Text(typed.into())),
                Some(Value::Number(5400.0)),
                "{typed}"
            );
        }
    }

    #[test]
    fn a_k_factor_that_may_be_in_us_units_is_not_used() {
        assert_eq!(read(&K_FACTOR, PropertyValue::Number(5.6)), None);
        assert_eq!(read(&K_FACTOR, PropertyValue::Number(80.0)), Some(Value::Number(80.0)));
    }

    #[test]
    fn pressure_ratings_as_makers_state_them() {
        for (typed, mpa) in [("PN16", 1.6), ("PN 1.6", 1.6), ("PN10MPa", 10.0), ("Class 300", 5.0)]
        {
            let read = read(&PRESSURE_RATING, PropertyValue::Text(typed.into()));
            assert_eq!(read, Some(Value::Number(mpa * 1e6)), "{typed}");
        }
    }

    #[test]
    fn sizes_as_revit_states_them() {
        for typed in ["DN50", "DN50 mm", "50 mm", "50"] {
            assert_eq!(
                read(&NOMINAL_DIAMETER, PropertyValue::Text(typed.into())),
                Some(Value::Number(0.05)),
                "{typed}"
            );
        }
    }

    #[test]
    fn every_default_is_a_valid_value() {
        assert!(
            crate::systems::REGISTRY.inputs.iter().all(|input| input
                .default
                .is_none_or(|typed| from_text(input, typed, false).is_ok()))
        );
    }
}
