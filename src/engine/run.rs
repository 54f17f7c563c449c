//! Runs a rule over its subjects.

use super::eval::Evaluator;
use super::evidence::{Passed, Reading, Unmet, Wanted};
use super::margin::{Deciding, Margin};
use super::rule::{Check, Rule};
use super::scopes::Binding;
use crate::base::{Lang, Unknown};
use crate::facts::{Facts, Subject, Ty, Value};
use crate::model::{ElementId, Vec3};
use crate::network::Anchor;
use rustc_hash::FxHashSet;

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
    /// How many passed.
    pub subjects: usize,
    /// These three only as they were [`Wanted`].
    pub closest: Option<(Margin, Passed)>,
    pub search: Option<Passed>,
    /// Why it did not apply.
    pub reason: Option<String>,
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
    wanted: Wanted,
    passed: usize,
    /// Each of these with the variables as they then were: the closest pass; the first binding whose
    /// empty list made a pass; and the farthest that the rule got before it was found not to apply.
    closest: Option<(Vec<Value>, Option<Deciding<'a>>)>,
    searched: Option<(Vec<Value>, usize)>,
    unmet: Option<(Vec<Value>, Unmet<'a>)>,
}

impl<'a> Run<'a> {
    fn stop(&mut self, unmet: Unmet<'a>) {
        let variables = &self.evaluator.variables;
        let is_farther =
            self.unmet.as_ref().is_none_or(|(before, _)| variables.len() > before.len());
        if self.wanted.reason && is_farther {
            self.unmet = Some((variables.clone(), unmet));
        }
    }

    fn pass(&mut self, deciding: Option<Deciding<'a>>) {
        (self.verdict, self.passed) = (self.verdict.max(Verdict::Pass), self.passed + 1);
        if self.wanted.is_closer(Margin::of(&deciding)) {
            self.wanted.closer_than = Some(Margin::of(&deciding));
            self.closest = Some((self.evaluator.variables.clone(), deciding));
        }
    }

    /// Puts in words whichever of its proofs will be shown, if the rule ends as it stands.
    fn prove(&mut self, outcome: &mut Outcome, lang: Lang) {
        let (check, evaluator) = (self.check, &mut self.evaluator);
        outcome.subjects += self.passed;
        if outcome.verdict > Verdict::Pass {
            return;
        }
        if let Some((variables, deciding)) = self.closest.take() {
            evaluator.variables = variables;
            let passed = evaluator.describe_pass(check, deciding.as_ref(), lang);
            outcome.closest = Some((Margin::of(&deciding), passed));
        } else if let Some((variables, binding)) = self.searched.take() {
            evaluator.variables = variables;
            outcome.search.get_or_insert_with(|| evaluator.describe_search(check, binding, lang));
        } else if let Some((variables, unmet)) = self.unmet.take() {
            evaluator.variables = variables;
            outcome.reason.get_or_insert_with(|| evaluator.describe_unmet(check, &unmet, lang));
        }
    }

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
        for condition in check.conditions.iter().filter(|own| own.needs == bound) {
            // A quantifier's own variable is numbered after all of the rule's, bound yet or not.
            self.evaluator.variables.resize(check.bindings.len() + 1, Value::Flag(false));
            let holds = self.evaluator.flag(&condition.expr);
            self.evaluator.variables.truncate(bound);
            match holds {
                Ok(true) => {}
                Ok(false) => return self.stop(Unmet::Condition(condition)),
                Err(why) => Unknown::gather(&mut doubt, &why),
            }
        }
        self.fold += usize::from(check.fold.unwrap_or(check.bindings.len()) + 1 == bound);
        let list = match check.bindings.get(bound - 1) {
            None => return self.judge(&doubt),
            Some(Binding::System) => return self.bind(Subject::System.into(), doubt),
            Some(Binding::Each(list, _)) => match self.evaluator.list(list) {
                Ok(list) => list,
                Err(why) => return self.unknown(&why, &doubt),
            },
        };
        match &list.rest {
            Some(why) => self.unknown(why, &doubt),
            None if check.passes_if_none
                && (bound == check.bindings.len() || bound > FIRST_LIST) =>
            {
                self.verdict = self.verdict.max(Verdict::Pass);
                if self.wanted.search
                    && self.searched.as_ref().is_none_or(|(before, _)| bound > before.len())
                {
                    self.searched = Some((self.evaluator.variables.clone(), bound - 1));
                }
            }
            None if list.items.is_empty() => self.stop(Unmet::NoSubject(bound - 1)),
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
        match (self.evaluator.prove(&self.check.require), doubt) {
            (Ok((true, deciding)), _) => self.pass(deciding),
            (Ok(_), None) => self.failed.push((self.fold, self.evaluator.variables.clone())),
            (Ok(_), Some(why)) => self.unknown(why, &None),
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

    /// One tee may be reached from each of two zones, and a pair of tees from either end.
    fn failures(&mut self, lang: Lang) -> Vec<Failure> {
        let (mut seen, mut failures) = (FxHashSet::default(), Vec::new());
        for cases in std::mem::take(&mut self.failed).chunk_by(|a, b| a.0 == b.0) {
            let failure = self.describe(cases, lang);
            let mut key = failure.elements.clone();
            key.sort_unstable();
            let is_defect = failure.anchor.is_some() || failure.elements.is_empty();
            if is_defect
                || seen.insert((key, (!self.check.is_of_system()).then(|| failure.message.clone())))
            {
                failures.push(failure);
            }
        }
        failures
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
        let reads = self.evaluator.reads_of(&self.check.require);
        let numbers = reads.iter().filter(|read| matches!(read.getter.ty(), Ty::Number(_)));
        let readings =
            numbers.filter_map(|read| self.evaluator.reading(read, lang)).take(8).collect();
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
    pub fn run(&self, facts: &Facts, mut wanted: Wanted, lang: Lang) -> Outcome {
        let of_system = facts.system().is_ok();
        let is_manual = self.is_manual() && of_system;
        let mut outcome = Outcome {
            verdict: if is_manual { Verdict::Manual } else { Verdict::NotApplicable },
            needs: Vec::new(),
            failures: Vec::new(),
            subjects: 0,
            closest: None,
            search: None,
            reason: None,
        };
        let mut needs = Vec::new();
        for check in self.checks.iter().filter(|check| check.is_of_system() == of_system) {
            let mut run = Run {
                check,
                evaluator: Evaluator::new(facts),
                verdict: outcome.verdict,
                needs: &mut needs,
                failed: Vec::new(),
                fold: 0,
                wanted,
                passed: 0,
                closest: None,
                searched: None,
                unmet: None,
            };
            run.descend(None);
            outcome.verdict = if run.failed.is_empty() { run.verdict } else { Verdict::Fail };
            outcome.failures.extend(run.failures(lang));
            run.prove(&mut outcome, lang);
            wanted = run.wanted;
        }
        Outcome { needs, ..outcome }
    }
}
