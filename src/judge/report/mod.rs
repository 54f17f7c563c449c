//! The result of checking one project. Every format is made from this, and it is the JSON format.

mod proof;

pub use proof::{Checked, CheckedKind, Evidence, Ground, Limit, Settled};

use crate::base::error::Excerpt;
use crate::base::{Error, Lang};
use crate::design::{Deny, Severity};
use crate::engine::{Force, Verdict};
use crate::model::ElementId;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Serialize)]
pub struct Digest {
    pub file: String,
    pub sha256: String,
}

#[derive(Clone, Serialize)]
pub struct Located {
    pub guid: String,
    pub name: Arc<str>,
    pub kind: &'static str,
    pub file: Arc<str>,
    pub line: u32,
    pub step_id: u32,
    /// Bytes of the record.
    pub span: [u32; 2],
    pub storey: Option<Arc<str>>,
    pub position_m: Option<[f64; 3]>,
    /// `None` for a record that could not be made an element.
    #[serde(skip)]
    pub id: Option<ElementId>,
}

#[derive(Clone, Serialize)]
pub struct Citation {
    pub rule: String,
    pub code: String,
    pub clauses: Vec<String>,
    pub force: Force,
    /// A mandatory provision that is still so.
    pub mandatory: bool,
}

/// A value that a finding or a pass rests on.
#[derive(Clone, Serialize)]
pub struct Reading {
    pub name: Arc<str>,
    pub meaning: &'static str,
    pub value: String,
    pub origin: String,
    /// The rule did not read it; the calculation did.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub in_calculation: bool,
}

#[derive(Clone, Serialize)]
pub struct Finding {
    pub rule: String,
    pub severity: Severity,
    pub message: String,
    /// What was measured at the first element.
    pub label: String,
    pub help: String,
    pub notes: Vec<String>,
    pub citations: Vec<Citation>,
    pub system: Option<Arc<str>>,
    /// The zone or object.
    pub subject: Option<Arc<str>>,
    pub file: Arc<str>,
    pub line: u32,
    /// Storey, room and coordinates, in words.
    pub place: String,
    pub position_m: Option<[f64; 3]>,
    pub elements: Vec<Located>,
    pub values: Vec<Reading>,
    /// The same for the same rule and elements in any export.
    pub fingerprint: String,
    /// The rule whose finding explains this one. Formats for people fold it into that finding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caused_by: Option<String>,
    /// Why it is waived.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip)]
    pub excerpt: Option<Excerpt>,
    /// The numbers of its system and discharge.
    #[serde(skip)]
    pub within: (Option<usize>, Option<usize>),
}

/// A line of the ledger.
#[derive(Clone, Serialize)]
pub struct Ruling {
    #[serde(flatten)]
    pub citation: Citation,
    pub verdict: Verdict,
    pub summary: String,
    /// Bare keys; `missing_inputs` says where they go.
    pub missing: Vec<&'static str>,
    /// Of a rule that passed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
    /// Of one that is not applicable: the condition that did not hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub because: Option<String>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Slot {
    /// `[zone."机房A"]`
    pub table: String,
    /// `discharge_time = "… s"`
    pub line: String,
}

#[derive(Clone, Serialize)]
pub struct Missing {
    pub key: &'static str,
    /// What the input is, or what to do.
    pub meaning: String,
    /// Empty where it is the model that must change.
    #[serde(rename = "where")]
    pub slots: Vec<Slot>,
    pub rules: Vec<String>,
}

#[derive(Clone, Serialize)]
pub struct Edition {
    pub id: String,
    pub code: String,
    pub title: String,
    pub in_force: Option<String>,
    pub withdrawn: Option<String>,
}

#[derive(Clone, Serialize)]
pub struct SystemRow {
    pub name: Arc<str>,
    pub standard: String,
    /// `declared` or `name`.
    pub chosen_by: &'static str,
    pub nozzles: usize,
    pub subjects: Vec<Arc<str>>,
}

#[derive(Clone, Serialize)]
pub struct Notice {
    pub kind: &'static str,
    pub message: String,
}

#[derive(Clone, Serialize)]
pub struct Overridden {
    pub key: &'static str,
    pub file: Arc<str>,
    pub line: u32,
    pub declared: String,
    pub modelled: String,
    pub elements: Vec<String>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Summary {
    pub passed: usize,
    pub failed: usize,
    pub unknown: usize,
    pub manual: usize,
    pub not_applicable: usize,
    pub errors: usize,
    pub warnings: usize,
    pub waived: usize,
}

/// Why a project could not be read.
#[derive(Clone, Serialize)]
pub struct Unread {
    pub message: String,
    pub help: Option<String>,
    pub file: Option<String>,
    pub line: Option<u32>,
    #[serde(skip)]
    pub cause: Error,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Recorded {
    pub rule: String,
    pub elements: Vec<String>,
    pub message: String,
}

#[derive(Clone, Default, Serialize)]
pub struct Comparison {
    /// The number of `findings`.
    pub new: usize,
    pub unchanged: Vec<Finding>,
    pub fixed: Vec<Recorded>,
    /// Gone only because their rule could not be decided, or was not run.
    pub undecided: Vec<Recorded>,
}

#[derive(Clone, Default, Serialize)]
pub struct Report {
    pub path: String,
    pub name: String,
    pub firelint_version: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Unread>,
    /// Some system was checked against some rule.
    pub checked: bool,
    pub summary: Summary,
    pub inputs: Vec<Digest>,
    pub standards: Vec<Edition>,
    pub systems: Vec<SystemRow>,
    /// Every source, zone and object that was checked.
    pub scope: Vec<Checked>,
    pub notices: Vec<Notice>,
    /// Those that are neither waived nor in the baseline.
    pub findings: Vec<Finding>,
    pub waived: Vec<Finding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baseline: Option<Comparison>,
    pub rules: Vec<Ruling>,
    /// Those that most rules wait for come first.
    pub missing_inputs: Vec<Missing>,
    /// Listed only under review.
    pub overrides: Vec<Overridden>,
    pub settled: Vec<Settled>,
    #[serde(skip)]
    pub deny: Vec<Deny>,
}

impl Digest {
    pub fn of(file: String, bytes: &[u8]) -> Digest {
        Digest { file, sha256: hex(&<sha2::Sha256 as sha2::Digest>::digest(bytes)) }
    }
}

impl Unread {
    pub fn new(cause: Error, lang: Lang) -> Unread {
        let help = cause.0.help.as_ref().map(|help| help.get(lang).to_owned());
        Unread {
            message: cause.line(lang),
            help,
            file: cause.0.file.clone(),
            line: cause.0.excerpt.as_ref().map(|excerpt| excerpt.line),
            cause,
        }
    }
}

impl Report {
    pub fn unread(path: &str, cause: Error, lang: Lang) -> Report {
        let error = Some(Unread::new(cause, lang));
        Report {
            path: path.into(),
            name: path.into(),
            firelint_version: super::VERSION,
            error,
            ..Report::default()
        }
    }

    /// The findings that a person is shown: one for each cause.
    pub fn causes(&self) -> impl Iterator<Item = &Finding> + Clone {
        self.findings.iter().filter(|finding| finding.caused_by.is_none())
    }

    pub fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &Ruling> + Clone {
        self.rules.iter().filter(move |ruling| ruling.verdict == verdict)
    }

    /// The exit status that it calls for.
    pub fn status(&self) -> u8 {
        let denied = |deny: &Deny| match deny {
            _ if !self.checked => true,
            Deny::Warning => self.summary.warnings > 0,
            Deny::Unknown => self.summary.unknown > 0 || !self.missing_inputs.is_empty(),
        };
        if self.error.is_some() {
            2
        } else {
            u8::from(self.summary.errors > 0 || self.deny.iter().any(denied))
        }
    }

    /// Drops all but what a batch's summary needs.
    pub fn keep_summary(&mut self) {
        (self.findings, self.waived, self.rules, self.overrides, self.baseline) =
            Default::default();
        (self.scope, self.settled) = Default::default();
        self.missing_inputs = self
            .missing_inputs
            .drain(..)
            .take(1)
            .map(|first| Missing { slots: Vec::new(), ..first })
            .collect();
    }

    pub(super) fn count(&mut self) {
        let rules = |verdict| self.with_verdict(verdict).count();
        let findings =
            |severity| self.causes().filter(|finding| finding.severity == severity).count();
        self.summary = Summary {
            passed: rules(Verdict::Pass),
            failed: rules(Verdict::Fail),
            unknown: rules(Verdict::Unknown),
            manual: rules(Verdict::Manual),
            not_applicable: rules(Verdict::NotApplicable),
            errors: findings(Severity::Error),
            warnings: findings(Severity::Warning),
            waived: self.waived.len(),
        };
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}
