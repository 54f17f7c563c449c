//! What the registry says of one input.

use crate::base::Phrase;
use crate::units::Unit;

/// A family of tables in the design file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scope {
    Project,
    System,
    Zone,
    Object,
    Product,
}

impl Scope {
    pub const ALL: [Scope; 5] =
        [Scope::Project, Scope::System, Scope::Zone, Scope::Object, Scope::Product];

    pub fn name(self) -> &'static str {
        ["project", "system", "zone", "object", "product"][self as usize]
    }
}

/// A value of a choice, and the words by which a model or a Chinese design file may say it.
pub type Choice = (&'static str, &'static [&'static str]);

/// The values that are physically possible, in the input's own unit.
#[derive(Clone, Copy, Debug)]
pub enum Range {
    Positive,
    NotNegative,
    /// Whole, from 0.
    Count,
    /// Ends included.
    Within(f64, f64),
    /// Ends excluded.
    Inside(f64, f64),
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Quantity(Unit, Range),
    Quantities(Unit),
    Flag,
    Choice(&'static [Choice]),
    Choices(&'static [Choice]),
    /// One of the kinds of element.
    Kind,
    Kinds,
    Text,
    Texts,
    /// Lists of names.
    Groups,
    Date,
    /// Three numbers in the model's axes.
    Direction,
    /// Pairs of quantities, by rising first value.
    Curve(Unit, Unit),
    /// `DN25 = curve`
    CurvesBySize(Unit, Unit),
    /// `elbow.DN25 = length`
    LengthsBySize,
}

#[derive(Debug)]
pub struct Input {
    /// As rules name it.
    pub name: &'static str,
    /// As the design file names it. Only two inputs of different dimensions share one.
    pub key: &'static str,
    /// Where it may stand, its usual home first. Empty if only a model can state it.
    pub scopes: &'static [Scope],
    pub shape: Shape,
    pub meaning: Phrase,
    /// Property names that exporters use for it.
    pub aliases: &'static [&'static str],
    /// The value assumed where none is stated, and listed as an assumption.
    pub default: Option<&'static str>,
    /// Records that a subject was asked for it.
    pub mark: u8,
}

impl PartialEq for Input {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Range {
    pub fn holds(self, value: f64) -> bool {
        match self {
            Range::Positive => value > 0.0,
            Range::NotNegative => value >= 0.0,
            Range::Count => (0.0..1e6).contains(&value) && value.fract() == 0.0,
            Range::Within(low, high) => (low - 1e-9..=high + 1e-9).contains(&value),
            Range::Inside(low, high) => value > low + 1e-9 && value < high - 1e-9,
        }
    }

    pub fn describe(self) -> crate::base::Text {
        match self {
            Range::Positive => text!("above 0", "大于 0"),
            Range::NotNegative => text!("0 or more", "不小于 0"),
            Range::Count => text!("a whole number", "为整数"),
            Range::Within(low, high) => text!("from {low} to {high}", "在 {low} 至 {high} 之间"),
            Range::Inside(low, high) => {
                text!("above {low} and below {high}", "大于 {low} 且小于 {high}")
            }
        }
    }
}

impl Input {
    pub fn unit(&self) -> Unit {
        match self.shape {
            Shape::Quantity(unit, _) | Shape::Quantities(unit) => unit,
            _ => crate::units::ONE,
        }
    }

    /// The form of a value, with nothing filled in: `"… MPa"`.
    pub fn template(&self) -> String {
        let quantity = |unit: Unit| {
            if unit.symbol.is_empty() {
                "…".to_owned()
            } else {
                format!("\"… {}\"", unit.symbol)
            }
        };
        match self.shape {
            Shape::Quantity(unit, _) => quantity(unit),
            Shape::Quantities(unit) => format!("[{}]", quantity(unit)),
            Shape::Flag => "true|false".into(),
            Shape::Choice(choices) if choices.len() <= 5 => {
                format!(
                    "\"{}\"",
                    choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join("|")
                )
            }
            Shape::Choices(choices) if choices.len() <= 5 => {
                format!("{:?}", choices.iter().map(|choice| choice.0).collect::<Vec<_>>())
            }
            Shape::Choice(_) | Shape::Kind | Shape::Text => "\"…\"".into(),
            Shape::Choices(_) | Shape::Kinds | Shape::Texts => "[\"…\"]".into(),
            Shape::Groups => "[[\"…\", \"…\"]]".into(),
            Shape::Date => "\"YYYY-MM-DD\"".into(),
            Shape::Direction => "[x, y, z]".into(),
            Shape::Curve(x, y) | Shape::CurvesBySize(x, y) => {
                format!("[[{}, {}], …]", quantity(x), quantity(y))
            }
            Shape::LengthsBySize => "\"… m\"".into(),
        }
    }
}

macro_rules! first {
    ($first:expr $(, $rest:expr)?) => {
        $first
    };
}

/// Defines inputs, and `ALL`, the list of them.
macro_rules! inputs {
    ($($id:ident $name:literal $(as $key:literal)? [$($scope:ident)*] $shape:expr,
        $(or $default:literal,)? $en:literal $zh:literal $([$($alias:literal)+])?;)+) => {
        $(pub static $id: $crate::design::Input = $crate::design::Input {
            name: $name,
            mark: $crate::design::mark_of($name),
            key: first!($($key,)? $name),
            scopes: &[$($crate::design::Scope::$scope),*],
            shape: $shape,
            meaning: $crate::base::Phrase($en, $zh),
            aliases: &[$($($alias),+)?],
            default: first!($(Some($default),)? None),
        };)+
        pub static ALL: &[&$crate::design::Input] = &[$(&$id),+];
    };
}

/// The mark of an input's name: its FNV-1a hash, folded.
pub const fn mark_of(name: &str) -> u8 {
    let (mut hash, mut at) = (0x811c_9dc5_u32, 0);
    while at < name.len() {
        hash = (hash ^ name.as_bytes()[at] as u32).wrapping_mul(0x0100_0193);
        at += 1;
    }
    (hash ^ hash >> 8 ^ hash >> 16 ^ hash >> 24) as u8
}
