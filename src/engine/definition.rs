//! A rule file as written.

use crate::base::Text;
use serde::{Deserialize, Serialize};
use serde_spanned::Spanned;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Force {
    Must,
    Shall,
    Should,
}

/// What decides a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    #[default]
    Model,
    Calc,
    Declared,
    Manual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum IfNone {
    Pass,
    NotApplicable,
}

/// Either language stands in for the other, so that a user's pack needs only one.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Words {
    pub en: Option<Spanned<String>>,
    pub zh: Option<Spanned<String>>,
}

impl Words {
    pub fn both(&self) -> Option<[&Spanned<String>; 2]> {
        Some([self.en.as_ref().or(self.zh.as_ref())?, self.zh.as_ref().or(self.en.as_ref())?])
    }

    pub fn text(&self) -> Option<Text> {
        self.both().map(|[en, zh]| Text { en: en.get_ref().clone(), zh: zh.get_ref().clone() })
    }
}

/// A `[[rule]]`, or one of its `[[rule.check]]`s, which has only the keys from `for` on.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Definition {
    pub name: Option<Spanned<String>>,
    pub like: Option<Spanned<String>>,
    pub clauses: Option<Vec<String>>,
    pub force: Option<Force>,
    pub mandatory: bool,
    pub basis: Option<Basis>,
    pub summary: Words,
    pub applies_to: Vec<String>,
    pub restates: Vec<String>,
    pub follows: Option<Vec<String>>,
    #[serde(rename = "check")]
    pub checks: Vec<Definition>,

    #[serde(rename = "for")]
    pub subjects: Option<Spanned<String>>,
    #[serde(rename = "let")]
    pub definitions: BTreeMap<String, String>,
    pub when: Option<Spanned<String>>,
    pub require: Option<Spanned<String>>,
    pub if_none: Option<IfNone>,
    pub at: Option<Spanned<String>>,
    pub fold: Option<Spanned<String>>,
    pub worst: Option<Spanned<String>>,
    pub message: Words,
    pub label: Words,
    pub help: Words,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct RuleFile {
    pub rule: Vec<Spanned<Definition>>,
}

impl Definition {
    /// Its own check, if it has one, and then the others.
    pub fn all_checks(&self) -> impl Iterator<Item = &Definition> {
        (self.require.is_some() || self.subjects.is_some())
            .then_some(self)
            .into_iter()
            .chain(&self.checks)
    }
}
