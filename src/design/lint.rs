//! The `[lint]` table: which rules run, how severe they are, and waivers.

use super::parser::Parser;
use crate::base::{Error, Result, glob};
use std::sync::Arc;
use toml_edit::{Item, TableLike};

/// How much a finding weighs. Only errors fail a check, unless `--deny` says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// A requirement (必须, 应) is not met.
    Error,
    /// A recommendation (宜, 可) is not met.
    Warning,
}

impl Severity {
    pub(crate) fn named(name: &str) -> Option<Severity> {
        [("error", Severity::Error), ("warning", Severity::Warning)]
            .into_iter()
            .find(|pair| pair.0 == name)
            .map(|pair| pair.1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Deny {
    Warning,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Waiver {
    pub rule: String,
    /// GlobalIds or names.
    pub elements: Vec<String>,
    pub reason: String,
    pub file: Arc<str>,
    pub line: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Lint {
    pub select: Option<Vec<String>>,
    pub ignore: Vec<String>,
    /// Later entries win.
    pub severity: Vec<(String, Severity)>,
    pub exclude: Vec<String>,
    pub deny: Vec<Deny>,
    /// Folders of rule packs, from the file's own folder.
    pub rules: Vec<String>,
    pub baseline: Option<String>,
    pub waivers: Vec<Waiver>,
    /// There was a `[lint]` table, and it was not trusted.
    pub ignored: bool,
}

fn waiver(
    parser: &Parser,
    file: &str,
    table: &dyn TableLike,
    span: std::ops::Range<usize>,
) -> Result<Waiver> {
    const KEYS: [&str; 3] = ["rule", "elements", "reason"];
    if let Some((key, _)) = table.iter().find(|(key, _)| !KEYS.contains(key)) {
        return Err(parser.unknown_key(table, key, KEYS));
    }
    let [rule, elements, reason] = KEYS.map(|key| {
        let given = table.get(key).map(|item| parser.strings(key, item)).transpose()?;
        given
            .filter(|list| !list.is_empty() && list.iter().all(|text| !text.trim().is_empty()))
            .ok_or_else(|| {
                Error::new(text!("a waiver needs `{key}`", "豁免须给出 `{key}`"))
                    .at(parser.text, span.clone())
            })
    });
    let [rule] = <[String; 1]>::try_from(rule?).map_err(|_| {
        Error::new(text!("a waiver names one rule", "一条豁免只能针对一条规则"))
            .at(parser.text, Parser::key_span(table, "rule"))
    })?;
    Ok(Waiver {
        rule,
        elements: elements?,
        reason: reason?.join(" "),
        file: file.into(),
        line: parser.line(&span),
    })
}

impl Lint {
    pub(super) fn read(parser: &Parser, file: &str, table: &dyn TableLike) -> Result<Lint> {
        let mut lint = Lint::default();
        let one_of = |item: &Item, names: &str| {
            Error::new(text!("use {names}", "应为 {names}")).at(parser.text, item.span())
        };
        for (key, item) in table.iter() {
            match key {
                "select" => lint.select = Some(parser.strings(key, item)?),
                "ignore" => lint.ignore = parser.strings(key, item)?,
                "exclude" => lint.exclude = parser.strings(key, item)?,
                "rules" => lint.rules = parser.strings(key, item)?,
                "baseline" => lint.baseline = parser.strings(key, item)?.pop(),
                "deny" => {
                    let deny = |name: &String| {
                        clap::ValueEnum::from_str(name, true)
                            .map_err(|_| one_of(item, "\"warning\", \"unknown\""))
                    };
                    lint.deny =
                        parser.strings(key, item)?.iter().map(deny).collect::<Result<_>>()?;
                }
                "severity" => {
                    for (rule, item) in parser.table(table, key, item)?.iter() {
                        let severity = item
                            .as_str()
                            .and_then(Severity::named)
                            .ok_or_else(|| one_of(item, "\"error\", \"warning\""))?;
                        lint.severity.push((rule.to_owned(), severity));
                    }
                }
                "waiver" => {
                    let headed = item.as_array_of_tables().map(|all| {
                        all.iter().map(|one| (one as &dyn TableLike, one.span())).collect()
                    });
                    let inline = || {
                        item.as_array()?
                            .iter()
                            .map(|one| Some((one.as_inline_table()? as &dyn TableLike, one.span())))
                            .collect()
                    };
                    let entries: Vec<_> =
                        headed.or_else(inline).ok_or_else(|| one_of(item, "[[lint.waiver]]"))?;
                    for (entry, span) in entries {
                        lint.waivers.push(waiver(parser, file, entry, span.unwrap_or_default())?);
                    }
                }
                _ => {
                    let known = [
                        "select", "ignore", "exclude", "rules", "baseline", "deny", "severity",
                        "waiver",
                    ];
                    return Err(parser.unknown_key(table, key, known));
                }
            }
        }
        Ok(lint)
    }

    /// These settings with `stronger` ones laid over them.
    pub fn under(mut self, stronger: &Lint) -> Lint {
        let stronger = stronger.clone();
        self.select = stronger.select.or(self.select);
        self.ignore.extend(stronger.ignore);
        self.severity.extend(stronger.severity);
        self.exclude.extend(stronger.exclude);
        self.deny.extend(stronger.deny);
        self.waivers.extend(stronger.waivers);
        self
    }

    /// Whether `pattern` names a rule: by its id, its name alone, its pack alone, or a glob.
    pub fn names(pattern: &str, rule: &str) -> bool {
        glob::matches(pattern, rule)
            || !pattern.contains('/') && rule.split('/').any(|part| glob::matches(pattern, part))
    }

    pub fn runs(&self, rule: &str) -> bool {
        let any = |patterns: &[String]| patterns.iter().any(|pattern| Lint::names(pattern, rule));
        self.select.as_deref().is_none_or(any) && !any(&self.ignore)
    }

    pub fn severity_of(&self, rule: &str) -> Option<Severity> {
        self.severity
            .iter()
            .rev()
            .find(|(pattern, _)| Lint::names(pattern, rule))
            .map(|(_, severity)| *severity)
    }

    /// Every pattern that should name at least one rule.
    pub fn patterns(&self) -> impl Iterator<Item = &String> {
        self.select
            .iter()
            .flatten()
            .chain(&self.ignore)
            .chain(self.severity.iter().map(|(pattern, _)| pattern))
    }
}
