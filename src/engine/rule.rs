//! A rule, ready to run.

use super::check::{Checker, Type};
use super::definition::{Basis, Definition, Force, IfNone, Words};
use super::expr::Expr;
use super::scopes;
use super::scopes::Binding;
use super::syntax::Fault;
use super::template::Template;
use crate::base::{Error, Result, Text, glob};
use crate::design::Severity;
use crate::facts::Getter;
use crate::standard::{Standard, TextFile};
use serde_spanned::Spanned;
use std::sync::Arc;

/// One of the parts of `when`.
pub struct Condition {
    /// The number of variables that it needs: it is tested as soon as they are bound.
    pub needs: usize,
    pub expr: Expr,
    pub written: Box<str>,
}

pub struct Check {
    pub(super) bindings: Vec<Binding>,
    pub(super) conditions: Vec<Condition>,
    pub(super) require: Expr,
    pub(super) passes_if_none: bool,
    pub(super) at: Option<Expr>,
    /// The variable whose failures make one finding, and what picks the one to describe: the least.
    pub(super) fold: Option<usize>,
    pub(super) worst: Option<Expr>,
    /// Message, label and help, in English and Chinese.
    pub(super) words: [[Template; 2]; 3],
    /// As written, with the definitions that it rests on, for the rule's page.
    pub source: Definition,
}

pub struct Rule {
    pub id: String,
    pub standard: Arc<Standard>,
    pub clauses: Vec<String>,
    pub force: Force,
    /// A mandatory provision (强制性条文).
    pub mandatory: bool,
    pub basis: Basis,
    pub summary: Text,
    /// Packs, or globs of them, to whose systems it is confined.
    pub applies_to: Vec<String>,
    /// Rules of other packs that ask the same; a fault that breaks both is reported under those.
    pub restates: Vec<String>,
    /// Rules of its own pack whose failure would explain this one's.
    pub follows: Vec<String>,
    pub checks: Vec<Check>,
}

/// Points into the rule file, at the bytes of the string that `fault` is in.
fn located<T>(
    file: &TextFile,
    text: &Spanned<String>,
    work: impl FnOnce(&str) -> std::result::Result<T, Fault>,
) -> Result<T> {
    work(text.get_ref()).map_err(|fault| {
        let start = file
            .text
            .get(text.span())
            .and_then(|raw| raw.find(text.get_ref().as_str()))
            .map(|offset| text.span().start + offset);
        let span =
            start.map_or(text.span(), |start| start + fault.span.start..start + fault.span.end);
        Error::new(fault.message).help(fault.help).in_file(&file.name).at(&file.text, span)
    })
}

impl Check {
    /// `rule` is the `[[rule]]` that `own` stands in. It sees the definitions and tables of all `packs`, the first before the rest.
    pub(super) fn compile(
        packs: Vec<&Standard>,
        file: &TextFile,
        rule: &Spanned<Definition>,
        own: &Definition,
    ) -> Result<Check> {
        let lacks = |key: &str| {
            Error::new(text!("this rule needs `{key}`", "该规则缺少 `{key}`"))
                .in_file(&file.name)
                .at(&file.text, rule.span())
        };
        let mut checker = Checker::new(packs, vec![&own.definitions, &rule.get_ref().definitions]);
        let bindings = located(file, own.subjects.as_ref().ok_or_else(|| lacks("for"))?, |text| {
            scopes::bind(&mut checker, text)
        })?;
        let bound = checker.variables.len();
        let when = own
            .when
            .as_ref()
            .map(|when| located(file, when, |text| checker.condition(text)))
            .transpose()?;
        let written = own.when.as_ref().map_or("", |when| when.get_ref().trim());
        let staged = |(condition, written): (Expr, Box<str>)| {
            let mut needs = 1;
            condition.visit(&mut |expr| {
                needs = if let Expr::Variable(slot) = expr
                    && *slot < bound
                {
                    needs.max(slot + 1)
                } else {
                    needs
                }
            });
            Condition { needs, expr: condition, written }
        };
        let require =
            located(file, own.require.as_ref().ok_or_else(|| lacks("require"))?, |text| {
                checker.condition(text)
            })?;
        let definitions = checker.used.clone();
        let mut typed = |text: &Option<Spanned<String>>, wanted: &str, fits: fn(&Type) -> bool| {
            let check = |text: &str| match checker.expression(text)? {
                (expr, ty) if fits(&ty) => Ok(expr),
                (_, ty) => Err(Fault {
                    message: text!(
                        "this is {ty}, where {wanted} is needed",
                        "此处是 {ty}，而需要的是 {wanted}"
                    ),
                    help: None,
                    span: 0..text.len(),
                }),
            };
            text.as_ref().map(|text| located(file, text, check)).transpose()
        };
        let at = typed(&own.at, "element", |ty| matches!(ty, Type::Subject(_) | Type::List(_)))?;
        let worst = typed(&own.worst, "number", |ty| matches!(ty, Type::Number(..)))?;
        let fold = match typed(&own.fold, "a name from `for`", |_| true)? {
            None => None,
            Some(Expr::Variable(slot)) => Some(slot),
            Some(_) => return Err(lacks("fold = \"a name from for\"")),
        };
        own.message.both().ok_or_else(|| lacks("message"))?;
        let mut templates = |words: &Words| -> Result<[Template; 2]> {
            let Some([en, zh]) = words.both() else { return Ok(Default::default()) };
            Ok([
                located(file, en, |text| Template::compile(&mut checker, text))?,
                located(file, zh, |text| Template::compile(&mut checker, text))?,
            ])
        };
        Ok(Check {
            words: [templates(&own.message)?, templates(&own.label)?, templates(&own.help)?],
            conditions: when
                .into_iter()
                .flat_map(|when| when.conjuncts(written.into()))
                .map(staged)
                .collect(),
            passes_if_none: own.if_none == Some(IfNone::Pass),
            source: Definition { checks: Vec::new(), definitions, ..own.clone() },
            bindings,
            require,
            at,
            fold,
            worst,
        })
    }

    pub(super) fn is_of_system(&self) -> bool {
        matches!(self.bindings.first(), Some(Binding::System))
    }
}

impl Rule {
    pub fn name(&self) -> &str {
        &self.id[self.standard.id.len() + 1..]
    }

    pub fn severity(&self) -> Severity {
        if self.force == Force::Should { Severity::Warning } else { Severity::Error }
    }

    pub fn is_manual(&self) -> bool {
        self.basis == Basis::Manual
    }

    pub fn applies(&self, to: &Standard) -> bool {
        self.applies_to.is_empty()
            || to.lineage().any(|standard| {
                self.applies_to.iter().any(|pattern| glob::matches(pattern, &standard.id))
            })
    }

    /// The facts, inputs and figures that it reads, each once.
    pub fn reads(&self) -> Vec<Getter> {
        let mut found: Vec<Getter> = Vec::new();
        for check in &self.checks {
            let lists = check.bindings.iter().filter_map(Binding::list);
            for expr in lists
                .chain(check.conditions.iter().map(|condition| &condition.expr))
                .chain([&check.require])
            {
                expr.visit(&mut |expr| {
                    if let Expr::Get(_, getter, ..) = expr
                        && found.iter().all(|known| known.name() != getter.name())
                    {
                        found.push(*getter);
                    }
                });
            }
        }
        found
    }
}
