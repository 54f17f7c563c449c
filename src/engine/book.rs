//! All the packs at hand. A pack's rules are parsed and checked when it first comes into play.

use super::definition::{Basis, Definition, RuleFile};
use super::rule::{Check, Rule};
use crate::base::{Error, Result, Text};
use crate::identify::{Vocabulary, is_vocabulary};
use crate::standard::{PackFiles, Standard, Standards, TextFile, from_toml, shipped};
use crate::systems;
use serde_spanned::Spanned;
use std::sync::{Arc, OnceLock};

/// Rules that are `like` one another, in a row.
const BORROWINGS: usize = 8;

#[derive(Default)]
struct Pack {
    /// By file.
    definitions: OnceLock<Result<Vec<RuleFile>>>,
    rules: OnceLock<Result<Vec<Arc<Rule>>>>,
}

pub struct Rulebook {
    pub standards: Standards,
    pub vocabulary: Arc<Vocabulary>,
    packs: Vec<Pack>,
}

/// A rule as written, and where.
#[derive(Clone, Copy)]
struct Written<'a> {
    standard: &'a Arc<Standard>,
    file: &'a TextFile,
    definition: &'a Spanned<Definition>,
}

impl<'a> Written<'a> {
    fn name(self) -> &'a str {
        self.definition.get_ref().name.as_ref().map_or("", |name| name.get_ref())
    }

    fn error(self, message: Text) -> Error {
        let span =
            self.definition.get_ref().name.as_ref().map_or(self.definition.span(), Spanned::span);
        Error::new(message).in_file(&self.file.name).at(&self.file.text, span)
    }
}

impl Rulebook {
    /// The shipped packs and the user's. The user's are checked at once, so that a mistake in one
    /// shows on any project.
    pub fn new(mut user: Vec<PackFiles>) -> Result<Rulebook> {
        let words =
            user.iter_mut().flat_map(|pack| pack.rules.extract_if(.., |file| is_vocabulary(file)));
        let vocabulary = Vocabulary::with_files(&words.collect::<Vec<TextFile>>())?;
        user.retain(|pack| pack.manifest.is_some() || !pack.rules.is_empty());
        let ids: Vec<String> = user.iter().map(|pack| pack.id.clone()).collect();
        let standards =
            Standards::read(shipped().into_iter().chain(user).collect(), &systems::methods())?;
        let book = Rulebook {
            packs: standards.0.iter().map(|_| Pack::default()).collect(),
            standards,
            vocabulary,
        };
        ids.iter()
            .filter_map(|id| book.standards.get(id))
            .try_for_each(|standard| book.rules(standard).map(|_| ()))?;
        Ok(book)
    }

    fn pack(&self, standard: &Standard) -> &Pack {
        &self.packs[self.standards.0.iter().position(|known| known.id == standard.id).unwrap_or(0)]
    }

    fn own<'a>(&'a self, standard: &'a Arc<Standard>) -> Result<Vec<Written<'a>>> {
        let files = self
            .pack(standard)
            .definitions
            .get_or_init(|| standard.rule_files.iter().map(from_toml).collect())
            .as_ref()
            .map_err(Error::clone)?;
        let of_file = |(file, parsed): (&'a TextFile, &'a RuleFile)| {
            parsed.rule.iter().map(move |definition| Written { standard, file, definition })
        };
        Ok(standard.rule_files.iter().zip(files).flat_map(of_file).collect())
    }

    /// A pack's own rules, then those that it inherits and neither rewrites nor drops.
    fn written<'a>(&'a self, standard: &'a Arc<Standard>) -> Result<Vec<Written<'a>>> {
        let mut all = self.own(standard)?;
        let inherited = standard
            .extends
            .as_ref()
            .map(|base| self.written(base))
            .transpose()?
            .unwrap_or_default();
        let kept = |rule: &Written| {
            !standard.drops.iter().any(|dropped| dropped == rule.name())
                && all.iter().all(|own| own.name() != rule.name())
        };
        let inherited: Vec<Written> = inherited.into_iter().filter(kept).collect();
        all.extend(inherited);
        Ok(all)
    }

    /// The rule that `rule` takes whatever it leaves out from: the one that it is `like`, or its
    /// namesake in the extended pack.
    fn model_of<'a>(&'a self, rule: Written<'a>) -> Result<Option<Written<'a>>> {
        let find = |standard: &'a Arc<Standard>, name: &str| {
            Ok(self.written(standard)?.into_iter().find(|other| other.name() == name))
        };
        match (&rule.definition.get_ref().like, &rule.standard.extends) {
            (Some(like), _) => {
                let (pack, name) =
                    like.get_ref().split_once('/').unwrap_or((like.get_ref(), rule.name()));
                let found = self
                    .standards
                    .get(pack)
                    .map(|standard| find(standard, name))
                    .transpose()?
                    .flatten();
                found.map(Some).ok_or_else(|| {
                    rule.error(text!(
                        "there is no rule `{pack}/{name}`",
                        "不存在规则 `{pack}/{name}`"
                    ))
                })
            }
            (None, Some(base)) => find(base, rule.name()),
            (None, None) => Ok(None),
        }
    }

    fn compile(&self, standard: &Arc<Standard>, rule: Written) -> Result<Arc<Rule>> {
        let mut line = vec![rule];
        while let Some(model) = self.model_of(line[line.len() - 1])? {
            if line.len() > BORROWINGS {
                return Err(rule.error(text!(
                    "rules are `like` one another in a circle",
                    "规则之间的 `like` 构成循环"
                )));
            }
            line.push(model);
        }
        let definitions = || line.iter().map(|written| written.definition.get_ref());
        let lacks = |key: &str| rule.error(text!("this rule needs `{key}`", "该规则缺少 `{key}`"));
        let (own, basis) = (
            rule.definition.get_ref(),
            definitions().find_map(|definition| definition.basis).unwrap_or_default(),
        );
        if rule.name().is_empty()
            || !rule.name().chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_')
        {
            return Err(rule.error(text!(
                "a rule needs a `name` of letters, digits and hyphens",
                "规则须有由字母、数字和连字符组成的 `name`"
            )));
        }
        let checks: Vec<Check> = match line
            .iter()
            .find(|written| written.definition.get_ref().all_checks().next().is_some())
        {
            Some(from) if basis != Basis::Manual => {
                let packs = || {
                    [standard]
                        .into_iter()
                        .chain(line.iter().map(|written| written.standard))
                        .map(AsRef::as_ref)
                        .collect()
                };
                let compile = |check| Check::compile(packs(), from.file, from.definition, check);
                from.definition.get_ref().all_checks().map(compile).collect::<Result<_>>()?
            }
            _ if basis == Basis::Manual || !own.restates.is_empty() => Vec::new(),
            _ => return Err(lacks("require")),
        };
        Ok(Arc::new(Rule {
            id: format!("{}/{}", standard.id, rule.name()),
            standard: standard.clone(),
            clauses: definitions()
                .find_map(|definition| definition.clauses.clone())
                .unwrap_or_default(),
            force: definitions()
                .find_map(|definition| definition.force)
                .ok_or_else(|| lacks("force"))?,
            mandatory: own.mandatory,
            summary: definitions()
                .find_map(|definition| definition.summary.text())
                .unwrap_or_default(),
            applies_to: own.applies_to.clone(),
            restates: own.restates.clone(),
            follows: definitions()
                .find_map(|definition| definition.follows.clone())
                .unwrap_or_default(),
            basis,
            checks,
        }))
    }

    pub fn rules(&self, standard: &Arc<Standard>) -> Result<&[Arc<Rule>]> {
        let compile =
            || {
                let written = self.written(standard)?;
                match written.iter().enumerate().find(|(i, rule)| {
                    written[..*i].iter().any(|earlier| earlier.name() == rule.name())
                }) {
                    Some((_, twice)) => Err(twice.error(text!(
                        "the pack already has a rule `{}`",
                        "规则包中已有规则 `{}`",
                        twice.name()
                    ))),
                    None => written.iter().map(|&rule| self.compile(standard, rule)).collect(),
                }
            };
        self.pack(standard).rules.get_or_init(compile).as_deref().map_err(Error::clone)
    }

    /// The id of every rule, without compiling any.
    pub fn ids(&self) -> Result<Vec<String>> {
        let of_pack = |standard| {
            Ok(self
                .written(standard)?
                .iter()
                .map(|rule| format!("{}/{}", standard.id, rule.name()))
                .collect())
        };
        Ok(self.standards.0.iter().map(of_pack).collect::<Result<Vec<Vec<String>>>>()?.concat())
    }

    pub fn all_rules(&self) -> Result<Vec<Arc<Rule>>> {
        Ok(self
            .standards
            .0
            .iter()
            .map(|standard| self.rules(standard))
            .collect::<Result<Vec<_>>>()?
            .concat())
    }
}
