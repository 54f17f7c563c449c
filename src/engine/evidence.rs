//! What a pass rests on, and why a rule did not apply. It is derived from the rule's expressions.

use super::eval::{Evaluator, Read};
use super::expr::{Expr, Op};
use super::margin::{Deciding, Margin};
use super::rule::{Check, Condition};
use super::template::show;
use crate::base::{Lang, Phrase};
use crate::design::Origin;
use crate::facts::{Basis, Getter, Ground, Subject, Ty, Value};
use crate::model::ElementId;
use crate::systems::REGISTRY;
use crate::units;
use std::sync::Arc;

/// A value that a verdict rests on.
pub struct Reading {
    /// As the rule spells it.
    pub name: Arc<str>,
    pub meaning: Phrase,
    pub shown: String,
    pub origin: Origin,
}

/// The comparison that came closest to failing.
pub struct Limit {
    /// As the rule spells it.
    pub test: String,
    pub value: String,
    /// With its relation: `≥ 2.667 m`.
    pub limit: String,
}

/// One subject that passed, or a search that found none to judge.
#[derive(Default)]
pub struct Passed {
    pub subject: Arc<str>,
    pub elements: Vec<ElementId>,
    pub discharge: Option<usize>,
    pub limit: Option<Limit>,
    pub readings: Vec<Reading>,
    /// The inputs under those readings.
    pub inputs: Vec<Ground>,
    pub calculated_from: Vec<Ground>,
    pub assumptions: Vec<Phrase>,
    /// The discharge whose calculation it rests on.
    pub sheet: Option<usize>,
    /// What was looked for, where nothing was found.
    pub searched: Option<String>,
}

/// What stopped a rule short of any subject.
pub enum Unmet<'a> {
    Condition(&'a Condition),
    /// The binding, whose list was empty.
    NoSubject(usize),
}

/// What is worth describing: each costs a second evaluation, and most are not shown.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// The margin of the closest pass described so far; `None` before there is any.
    pub closer_than: Option<Margin>,
    pub search: bool,
    pub reason: bool,
}

impl Wanted {
    pub fn is_closer(self, margin: Margin) -> bool {
        self.closer_than.is_none_or(|known| margin < known)
    }
}

fn relation(op: Op, holds: bool, mirrored: bool) -> &'static str {
    let is_above = matches!(op, Op::More | Op::AtLeast) ^ !holds ^ mirrored;
    let may_equal = matches!(op, Op::AtMost | Op::AtLeast) == holds;
    [["<", "≤"], [">", "≥"]][usize::from(is_above)][usize::from(may_equal)]
}

fn is_fixed(expr: &Expr) -> bool {
    let mut fixed = true;
    expr.visit(&mut |part| fixed &= !matches!(part, Expr::Get(..)));
    fixed
}

impl Evaluator<'_> {
    /// The facts that `expr` reads, each once.
    pub(super) fn reads_of(&mut self, expr: &Expr) -> Vec<Read> {
        self.reads = Some(Vec::new());
        _ = self.value(expr);
        self.reads.take().unwrap_or_default()
    }

    /// `None` for a subject, which is no value.
    pub(super) fn reading(&self, read: &Read, lang: Lang) -> Option<Reading> {
        let unit = if let Ty::Number(unit) = read.getter.ty() { Some(unit) } else { None };
        let shown = match &read.value {
            Value::Subject(_) => return None,
            Value::Flag(true) => lang.pick("yes", "是").into(),
            Value::Flag(false) => lang.pick("no", "否").into(),
            Value::Text(word) => REGISTRY.inputs.choice_word(word, lang).into(),
            other => show(self.facts, other, unit, lang),
        };
        let (meaning, origin) = (read.getter.meaning(), read.basis.origin);
        Some(Reading { name: read.name.clone(), meaning, shown, origin })
    }

    fn limit(&mut self, deciding: &Deciding) -> Option<(Limit, Vec<Read>)> {
        let Expr::Binary(op, left, right, spelling) = deciding.comparison else { return None };
        let bound = self.variables.len();
        self.variables.extend(deciding.items.iter().rev().cloned());
        let (holds, reads) = (self.flag(deciding.comparison), self.reads_of(deciding.comparison));
        self.variables.truncate(bound);
        let mirrored = is_fixed(left) && !is_fixed(right);
        let [a, b] = deciding.sides.map(|side| spelling.unit.unwrap_or(units::ONE).show(side, 4));
        let (value, limit) = if mirrored { (b, a) } else { (a, b) };
        let limit = format!("{} {limit}", relation(*op, holds.ok()?, mirrored));
        Some((Limit { test: spelling.whole.to_string(), value, limit }, reads))
    }

    /// The subject that the variables now hold.
    fn innermost(&self) -> Option<&Subject> {
        self.variables.iter().rev().find_map(|value| match value {
            Value::Subject(subject) => Some(subject),
            _ => None,
        })
    }

    fn subject_passed(&self) -> Passed {
        let mut discharges = self.variables.iter().filter_map(|value| match value {
            Value::Subject(subject) => subject.discharge(),
            _ => None,
        });
        let subject = self.innermost().unwrap_or(&Subject::Project);
        Passed {
            subject: subject.name(self.facts),
            elements: subject.elements(self.facts),
            discharge: discharges.next(),
            ..Passed::default()
        }
    }

    pub(super) fn describe_pass(
        &mut self,
        check: &Check,
        deciding: Option<&Deciding>,
        lang: Lang,
    ) -> Passed {
        let (limit, mut reads) = deciding.and_then(|deciding| self.limit(deciding)).unzip();
        let reads = reads.get_or_insert_default();
        for read in self.reads_of(&check.require) {
            if reads.iter().all(|known| known.name != read.name) {
                reads.push(read);
            }
        }
        let mut passed = Passed { limit, ..self.subject_passed() };
        for read in reads.iter() {
            passed.readings.extend(self.reading(read, lang));
            passed.rest_on(&read.basis);
        }
        passed
    }

    /// The list of the binding at `number`, in words.
    fn list_in_words(&mut self, check: &Check, number: usize, lang: Lang) -> (String, Vec<Read>) {
        let Some(list) = check.bindings[number].list() else { return Default::default() };
        let bound = self.variables.len();
        let reads = self.reads_of(list);
        self.variables.truncate(bound);
        let mut words = None;
        list.visit(&mut |part| {
            if let Expr::Get(_, getter, kind, _) = part
                && words.is_none()
            {
                let kind = getter.is_keyed().then(|| format!(" ({})", kind.phrase().get(lang)));
                words = Some(getter.meaning().get(lang).to_owned() + &kind.unwrap_or_default());
            }
        });
        let written = check.bindings[number].written();
        (
            words.map_or_else(
                || written.into(),
                |words| say!(lang, "{words} [{written}]", "{words}［{written}］"),
            ),
            reads,
        )
    }

    pub(super) fn describe_search(&mut self, check: &Check, binding: usize, lang: Lang) -> Passed {
        let (words, reads) = self.list_in_words(check, binding, lang);
        let mut passed = Passed { searched: Some(words), ..self.subject_passed() };
        reads.iter().for_each(|read| passed.rest_on(&read.basis));
        passed
    }

    pub(super) fn describe_unmet(&mut self, check: &Check, unmet: &Unmet, lang: Lang) -> String {
        let name = self.innermost().map(|subject| subject.name(self.facts)).unwrap_or_default();
        let name =
            if name.is_empty() { lang.pick("the project", "本项目").into() } else { name };
        let condition = match unmet {
            Unmet::Condition(condition) => condition,
            Unmet::NoSubject(binding) => {
                let (words, _) = self.list_in_words(check, *binding, lang);
                return say!(lang, "{name} has none of: {words}", "{name} 没有：{words}");
            }
        };
        self.variables.resize(check.bindings.len() + 1, Value::Flag(false));
        let reads = self.reads_of(&condition.expr);
        let shown = |read: &Read| {
            let Reading { meaning, shown, origin, .. } = self.reading(read, lang)?;
            let how = match (origin, read.getter) {
                (Origin::Assumed, _) => lang.pick(", assumed", "，假定值"),
                (Origin::Design { .. }, _) | (_, Getter::Input(_)) => {
                    lang.pick(", declared", "，声明值")
                }
                _ => "",
            };
            Some(say!(lang, "{}: {shown}{how}", "{}：{shown}{how}", meaning.get(lang)))
        };
        let values = reads.iter().filter_map(shown).collect::<Vec<_>>().join(lang.pick("; ", "；"));
        let written = &condition.written;
        match values.is_empty() {
            true => {
                say!(lang, "`{written}` does not hold for {name}", "{name} 不满足条件 `{written}`")
            }
            false => say!(
                lang,
                "`{written}` does not hold for {name} ({values})",
                "{name} 不满足条件 `{written}`（{values}）"
            ),
        }
    }
}

impl Passed {
    fn rest_on(&mut self, basis: &Basis) {
        fn add_new<T: Clone + PartialEq>(known: &mut Vec<T>, more: &[T]) {
            for item in more {
                if !known.contains(item) {
                    known.push(item.clone());
                }
            }
        }
        add_new(&mut self.inputs, &basis.inputs);
        add_new(&mut self.calculated_from, &basis.calculated_from);
        add_new(&mut self.assumptions, &basis.assumptions);
        self.sheet = self.sheet.or(basis.sheet);
    }
}
