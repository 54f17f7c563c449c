//! What the rules come to over many systems.

use super::needs::Wants;
use super::report::{Checked, Evidence, Finding};
use crate::base::Unknown;
use crate::engine::{Margin, Verdict, Wanted};
use crate::facts::Observation;

/// What stands behind a rule that did not fail.
#[derive(Clone, Default)]
pub struct Proof {
    pub subjects: usize,
    pub closest: Option<(Margin, Evidence)>,
    pub search: Option<Evidence>,
    /// Why it did not apply.
    pub reason: Option<String>,
}

/// One rule on one system.
pub struct Judged {
    pub verdict: Verdict,
    pub wants: Vec<Unknown>,
    pub findings: Vec<Finding>,
    pub proof: Proof,
}

/// One rule on all systems so far.
pub struct Score {
    pub verdict: Verdict,
    pub wants: Wants,
    pub proof: Proof,
}

/// All in the order of the systems, but for the rules.
pub struct Tally {
    pub rules: Vec<Score>,
    pub findings: Vec<Finding>,
    pub checked: Vec<Checked>,
    pub observed: Vec<Observation>,
}

impl Proof {
    pub fn join(&mut self, later: Proof) {
        self.subjects += later.subjects;
        if later.closest.as_ref().is_some_and(|(margin, _)| self.wanted().is_closer(*margin)) {
            self.closest = later.closest;
        }
        self.search = self.search.take().or(later.search);
        self.reason = self.reason.take().or(later.reason);
    }

    fn wanted(&self) -> Wanted {
        let has_any = self.closest.is_some() || self.search.is_some();
        Wanted {
            closer_than: self.closest.as_ref().map(|(margin, _)| *margin),
            search: !has_any,
            reason: !has_any && self.reason.is_none(),
        }
    }

    pub fn evidence(self) -> Option<Evidence> {
        let shown = self.closest.map(|(_, evidence)| evidence).or(self.search)?;
        Some(Evidence { subjects: self.subjects, ..shown })
    }
}

impl Score {
    pub fn wanted(&self) -> Wanted {
        self.proof.wanted()
    }

    fn join(&mut self, later: Score) {
        self.verdict = self.verdict.max(later.verdict);
        self.wants.extend(later.wants);
        self.proof.join(later.proof);
    }

    /// Takes in the same subjects, judged on other values.
    pub fn take_worse(&mut self, other: Score) {
        let subjects = self.proof.subjects.max(other.proof.subjects);
        self.join(other);
        self.proof.subjects = subjects;
    }
}

impl Tally {
    pub fn new(rules: usize) -> Tally {
        let blank = |_| Score {
            verdict: Verdict::NotApplicable,
            wants: Wants::default(),
            proof: Proof::default(),
        };
        let rules = (0..rules).map(blank).collect();
        Tally { rules, findings: Vec::new(), checked: Vec::new(), observed: Vec::new() }
    }

    pub fn add(&mut self, rule: usize, judged: Judged) {
        let Score { verdict, wants, proof } = &mut self.rules[rule];
        *verdict = judged.verdict.max(*verdict);
        for need in judged.wants.iter().flat_map(Unknown::needs) {
            if !wants.contains(need) {
                wants.insert(need.clone());
            }
        }
        proof.join(judged.proof);
        self.findings.extend(judged.findings);
    }

    pub fn join(mut self, later: Tally) -> Tally {
        self.rules.iter_mut().zip(later.rules).for_each(|(own, other)| own.join(other));
        self.findings.extend(later.findings);
        self.checked.extend(later.checked);
        self.observed.extend(later.observed);
        self
    }
}
