//! The words of a line: names, numbers, points and `key=value` attributes.

use super::Result;
use super::vector::Vector;

const KEYS: &str = "class type predefined material part_of voids long_name object_type guid_of body ports size plan z rise thickness skip \
    swing operation dn outer wall sized gap supports bend unit offset rotate order bodies heads into";

/// Splits at spaces outside quotes, up to a comment. The quotes are kept.
pub fn split(line: &str) -> Result<Vec<&str>> {
    let mut quoted = false;
    let words = line.split(|c: char| {
        quoted ^= c == '"';
        c.is_whitespace() && !quoted
    });
    let words =
        words.filter(|word| !word.is_empty()).take_while(|word| !word.starts_with('#')).collect();
    if quoted { Err("a quote is not closed".into()) } else { Ok(words) }
}

pub fn unquoted(word: &str) -> &str {
    word.trim_matches('"')
}

pub fn number(word: &str) -> Result<f64> {
    word.parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| format!("`{word}` is not a number"))
}

pub fn numbers<const N: usize>(word: &str) -> Result<[f64; N]> {
    let all = word.split(',').map(number).collect::<Result<Vec<_>>>()?;
    all.try_into().map_err(|_| format!("`{word}` should be {N} numbers"))
}

pub fn point(word: &str) -> Result<Vector> {
    numbers(word).map(|[x, y, z]| Vector(x, y, z))
}

/// `x+3`, or several such at once: `x+3,z-1`.
pub fn offset(word: &str) -> Result<Vector> {
    word.split(',').try_fold(Vector::default(), |sum, part| match part.split_at_checked(1) {
        Some(("x", by)) => Ok(sum + Vector(number(by)?, 0.0, 0.0)),
        Some(("y", by)) => Ok(sum + Vector(0.0, number(by)?, 0.0)),
        Some(("z", by)) => Ok(sum + Vector(0.0, 0.0, number(by)?)),
        _ => Err(format!("`{word}` is not a move such as x+3")),
    })
}

pub fn attribute(word: &str) -> Option<(&str, &str)> {
    word.split_once('=')
        .filter(|(key, _)| key.matches('"').count() != 1)
        .map(|(key, value)| (unquoted(key), value))
}

fn is_property(key: &str) -> bool {
    key.contains('.') || !key.starts_with(|c: char| c.is_ascii_lowercase())
}

/// Settings and properties. An empty value takes an earlier one away.
#[derive(Clone, Default)]
pub struct Attributes(Vec<(String, String)>);

impl Attributes {
    pub fn built_in(text: &str) -> Attributes {
        Attributes(
            text.split(' ')
                .filter_map(attribute)
                .map(|(key, value)| (key.to_owned(), value.to_owned()))
                .collect(),
        )
    }

    pub fn read(&mut self, key: &str, value: &str) -> Result<()> {
        if !is_property(key) && !KEYS.split(' ').any(|known| known == key) {
            return Err(format!("no attribute is called `{key}`; write a property as Pset.{key}"));
        }
        self.set(key, value);
        Ok(())
    }

    /// A property replaces one of the same name in any set.
    pub fn set(&mut self, key: &str, value: &str) {
        fn name(key: &str) -> (bool, &str) {
            (is_property(key), key.split_once('.').map_or(key, |(_, name)| name))
        }
        self.0.retain(|(old, _)| name(old) != name(key));
        self.0.push((key.to_owned(), value.to_owned()));
    }

    pub fn extend(&mut self, more: &Attributes) {
        more.0.iter().for_each(|(key, value)| self.set(key, value));
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|(own, value)| own == key && !value.is_empty())
            .map(|(_, value)| unquoted(value))
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        self.get(key).map(number).transpose()
    }

    pub fn is_off(&self, key: &str) -> bool {
        matches!(self.get(key), Some("no" | "false"))
    }

    /// Each property's set, name and value as written.
    pub fn properties(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        self.0.iter().filter(|(key, value)| is_property(key) && !value.is_empty()).map(
            |(key, value)| {
                let (set, name) = key.split_once('.').unwrap_or(("Properties", key));
                (set, name, value.as_str())
            },
        )
    }
}

/// What follows a command.
#[derive(Default)]
pub struct Line<'a> {
    pub words: Vec<&'a str>,
    pub attributes: Attributes,
}

impl<'a> Line<'a> {
    pub fn new(words: &[&'a str]) -> Result<Line<'a>> {
        let mut line = Line::default();
        for word in words {
            match attribute(word) {
                Some((key, value)) => line.attributes.read(key, value)?,
                None => line.words.push(unquoted(word)),
            }
        }
        Ok(line)
    }

    pub fn word(&self, index: usize) -> Result<&'a str> {
        self.words
            .get(index)
            .copied()
            .ok_or_else(|| format!("the command needs at least {} arguments", index + 1))
    }

    pub fn point(&self, index: usize) -> Result<Vector> {
        point(self.word(index)?)
    }
}
