//! Every input: those that systems share, and each system's own. It feeds the design file's
//! validation and schema, the names that rules may use, `init`, `ids` and the reference manual.

use super::input::{Input, Shape};
use crate::base::Lang;

pub struct InputRegistry(pub Vec<&'static Input>);

impl InputRegistry {
    pub fn iter(&self) -> impl Iterator<Item = &'static Input> + Clone + '_ {
        self.0.iter().copied()
    }

    /// The inputs that the design file calls `key`.
    pub fn by_key<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'static Input> + 'a {
        self.iter().filter(move |input| input.key == key)
    }

    /// The input that rules call `name`.
    pub fn named(&self, name: &str) -> Option<&'static Input> {
        self.iter().find(|input| input.name == name)
    }

    /// How a message says a choice's value. Anything else stays as it is.
    pub fn choice_word<'a>(&self, key: &'a str, lang: Lang) -> &'a str {
        let choices = self.iter().flat_map(|input| match input.shape {
            Shape::Choice(all) | Shape::Choices(all) => all,
            _ => &[],
        });
        let named = choices.filter(|choice| lang == Lang::Zh && choice.0 == key);
        named.flat_map(|choice| choice.1).copied().find(|word| !word.is_ascii()).unwrap_or(key)
    }
}
