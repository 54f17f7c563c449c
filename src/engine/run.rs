//! Runs a rule over its subjects.

use super::eval::Evaluator;
use super::rule::{Check, Rule};
use super::scopes::Binding;
use super::template::show;
use crate::base::{Lang, Unknown};
use crate::design::Origin;
use crate::facts::{Facts, Subject, Ty, Value};
use crate::model::{ElementId, Vec3};
use crate::network::Anchor;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// How a rule ended. Over many subjects, the later of these outranks the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The clause's condition does not hold.
    NotApplicable,
    /// Every subject meets it.
    Pass,
    /// A person must judge it.
    Manual,
    /// An input is missing, or the model cannot be traced.
    Unknown,
    /// A subject breaks it.
    Fail,
}

/// A value that a failed requirement rests on.
pub struct Reading {
    pub name: Arc<str>,
    pub shown: String,
    pub origin: Origin,
}

pub struct Failure {
    pub message: String,
    pub label: String,
    pub help: String,
    /// Those that the message describes come first.
    pub elements: Vec<ElementId>,
    pub point: Option<Vec3>,
    pub anchor: Option<Anchor>,
    pub discharge: Option<usize>,
    pub readings: Vec<Reading>,
}

pub struct Outcome {
    pub verdict: Verdict,
    /// They may repeat.
    pub needs: Vec<Unknown>,
    pub failures: Vec<Failure>,
}

/// Variables bound before a system's zones or objects are. A system that has none of those has
/// nothing to pass.
const FIRST_LIST: usize = 2;

struct Run<'a> {
    check: &'a Check,
    evaluator: Evaluator<'a>,
    verdict: Verdict,
    needs: &'a mut Vec<Unknown>,
    /// The variables at each failure, and the number of the fold that it falls in.
    failed: Vec<(usize, Vec<Value>)>,
    fold: usize,
}

impl Run<'_> {
    fn unknown(&mut self, why: &Unknown, doubt: &Option<Unknown>) {
        self.verdict = self.verdict.max(Verdict::Unknown);
        for why in [why].into_iter().chain(doubt) {
            if !self.needs.iter().rev().take(2).any(|known| known == why) {
                self.needs.push(why.clone());
            }
        }
    }

    /// `doubt` is why it is not known that the rule applies here. Then it can pass, but not fail.
    fn descend(&mut self, mut doubt: Option<Unknown>) {
        let (check, bound) = (self.check, self.evaluator.variables.len());
        for (_, condition) in check.conditions.iter().filter(|(needs, _)| *needs == bound) {
            // A quantifier's own variable is numbered after all of the rule's, bound yet or not.
            self.evaluator.variables.resize(check.bindings.len() + 1, Value::Flag(false));
            let holds = self.evaluator.flag(condition);
            self.evaluator.variables.truncate(bound);
            match holds {
                Ok(true) => {}
                Ok(false) => return,
                Err(why) => Unknown::gather(&mut doubt, &why),
            }
        }
        self.fold += usize::from(check.fold.unwrap_or(check.bindings.len()) + 1 == bound);
        let list = match check.bindings.get(bound - 1) {
            None => return self.judge(&doubt),
            Some(Binding::System) => return self.bind(Subject::System.into(), doubt),
            Some(Binding::Each(list)) => match self.evaluator.list(list) {
                Ok(list) => list,
                Err(why) => return self.unknown(&why, &doubt),
            },
        };
        match &list.rest {
            Some(why) => self.unknown(why, &doubt),
            None if check.passes_if_none
                && (bound == check.bindings.len() || bound > FIRST_LIST) =>
            {
                self.verdict = self.verdict.max(Verdict::Pass)
            }
            None => {}
        }
        list.items.iter().for_each(|item| self.bind(item.clone(), doubt.clone()));
    }

    fn bind(&mut self, item: Value, doubt: Option<Unknown>) {
        self.evaluator.variables.push(item);
        self.descend(doubt);
        self.evaluator.variables.pop();
    }

    fn judge(&mut self, doubt: &Option<Unknown>) {
        match (self.evaluator.flag(&self.check.require), doubt) {
            (Ok(true), _) => self.verdict = self.verdict.max(Verdict::Pass),
            (Ok(false), None) => self.failed.push((self.fold, self.evaluator.variables.clone())),
            (Ok(false), Some(why)) => self.unknown(why, &None),
            (Err(why), _) => self.unknown(&why, doubt),
        }
    }

    /// What the failure at the present variables points at.
    fn subjects(&mut self) -> Vec<Subject> {
        fn flatten(value: &Value) -> Vec<Subject> {
            match value {
                Value::Subject(subject) => vec![subject.clone()],
                Value::List(list) => list.items.iter().flat_map(flatten).collect(),
                _ => Vec::new(),
            }
        }
        let named = self
            .check
            .at
            .as_ref()
            .and_then(|at| self.evaluator.value(at).ok())
            .map(|value| flatten(&value))
            .filter(|named| !named.is_empty());
        named.unwrap_or_else(|| {
            self.evaluator.variables.iter().rev().flat_map(flatten).take(1).collect()
        })
    }

    fn describe(&mut self, cases: &[(usize, Vec<Value>)], lang: Lang) -> Failure {
        let facts = self.evaluator.facts;
        let mut ranked: Vec<(i64, Vec<Subject>, &Vec<Value>)> = Vec::new();
        for (_, variables) in cases {
            self.evaluator.variables.clone_from(variables);
            let rank = self
                .check
                .worst
                .as_ref()
                .and_then(|worst| self.evaluator.number(worst).ok())
                .unwrap_or(0.0);
            // By sign and magnitude, with the last digits dropped so that noise does not choose
            // among equals.
            let coarse = (rank.abs() as f32).to_bits() as i64 >> 5;
            ranked.push((if rank < 0.0 { -coarse } else { coarse }, self.subjects(), variables));
        }
        ranked.sort_by_key(|case| case.0);
        let mut seen = FxHashSet::default();
        let elements = ranked
            .iter()
            .flat_map(|case| &case.1)
            .flat_map(|subject| subject.elements(facts))
            .filter(|&element| seen.insert(element))
            .collect();
        let (_, subjects, variables) = &ranked[0];
        self.evaluator.variables.clone_from(variables);
        self.evaluator.reads = Some(Vec::new());
        _ = self.evaluator.flag(&self.check.require);
        let reading = |(name, getter, subject, value): super::eval::Read| {
            let Ty::Number(unit) = getter.ty() else { return None };
            Some(Reading {
                name,
                shown: show(facts, &value, Some(unit), lang),
                origin: getter.origin(facts, &subject),
            })
        };
        let readings =
            self.evaluator.reads.take().into_iter().flatten().filter_map(reading).take(8).collect();
        let [message, label, help] = self
            .check
            .words
            .each_ref()
            .map(|words| lang.pick(&words[0], &words[1]).render(&mut self.evaluator, lang));
        let within = variables.iter().filter_map(|value| {
            if let Value::Subject(subject) = value { subject.discharge() } else { None }
        });
        Failure {
            point: subjects.first().and_then(|subject| subject.point(facts)),
            anchor: subjects.iter().find_map(|subject| {
                if let Subject::Defect(defect) = subject { defect.anchor.clone() } else { None }
            }),
            discharge: within.into_iter().next(),
            message,
            label,
            help,
            elements,
            readings,
        }
    }
}

impl Rule {
    /// Runs its checks of one system, or those of the project if `facts` has no system.
    pub fn run(&self, facts: &Facts, lang: Lang) -> Outcome {
        let of_system = facts.system().is_ok();
        let mut verdict =
            if self.is_manual() && of_system { Verdict::Manual } else { Verdict::NotApplicable };
        let (mut needs, mut failures) = (Vec::new(), Vec::new());
        for check in self.checks.iter().filter(|check| check.is_of_system() == of_system) {
            let mut run = Run {
                check,
                evaluator: Evaluator::new(facts),
                verdict,
                needs: &mut needs,
                failed: Vec::new(),
                fold: 0,
            };
            run.descend(None);
            let failed = std::mem::take(&mut run.failed);
            verdict = if failed.is_empty() { run.verdict } else { Verdict::Fail };
            // One tee may be reached from each of two zones, and a pair of tees from either end.
            let mut seen = FxHashSet::default();
            for cases in failed.chunk_by(|a, b| a.0 == b.0) {
                let failure = run.describe(cases, lang);
                let mut key = failure.elements.clone();
                key.sort_unstable();
                if key.is_empty() || failure.anchor.is_some() || seen.insert(key) {
                    failures.push(failure);
                }
            }
        }
        Outcome { verdict, needs, failures }
    }
}
