//! What the rules come to over many systems.

use super::needs::Wants;
use super::report::Finding;
use crate::base::Unknown;
use crate::engine::Verdict;

/// One rule on one system.
pub struct Judged {
    pub verdict: Verdict,
    pub wants: Vec<Unknown>,
    pub findings: Vec<Finding>,
}

/// One rule on all systems so far.
pub struct Score {
    pub verdict: Verdict,
    pub wants: Wants,
}

pub struct Tally {
    pub rules: Vec<Score>,
    /// In the order of the systems.
    pub findings: Vec<Finding>,
}

impl Tally {
    pub fn new(rules: usize) -> Tally {
        Tally {
            rules: (0..rules)
                .map(|_| Score { verdict: Verdict::NotApplicable, wants: Wants::default() })
                .collect(),
            findings: Vec::new(),
        }
    }

    pub fn add(&mut self, rule: usize, judged: Judged) {
        let Score { verdict, wants } = &mut self.rules[rule];
        *verdict = judged.verdict.max(*verdict);
        for need in judged.wants.iter().flat_map(Unknown::needs) {
            if !wants.contains(need) {
                wants.insert(need.clone());
            }
        }
        self.findings.extend(judged.findings);
    }

    pub fn join(mut self, later: Tally) -> Tally {
        for (own, other) in self.rules.iter_mut().zip(later.rules) {
            own.verdict = own.verdict.max(other.verdict);
            own.wants.extend(other.wants);
        }
        self.findings.extend(later.findings);
        self
    }
}
