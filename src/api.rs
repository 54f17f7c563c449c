//! The library's public face.

use crate::{Error, Lang, Severity, Verdict};
use std::path::Path;

/// How to check. Start from `Options::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The language of messages.
    pub lang: Lang,
    /// Treat each project as an untrusted submission, as `--review` does.
    pub review: bool,
}

/// A breach of a rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's id, such as `cecs386-2014/no-cross`.
    pub rule: String,
    /// Whether a requirement or a recommendation is broken.
    pub severity: Severity,
    /// What was measured, and what is required.
    pub message: String,
    /// The GlobalIds of the elements at fault.
    pub guids: Vec<String>,
}

/// The result for one project.
#[derive(Clone)]
pub struct Report(crate::judge::Report);

/// Checks the projects at `path`, an IFC file or a folder, as `firelint check` does.
///
/// A project that cannot be read still has a report, with an [`error`](Report::error).
pub fn check(path: impl AsRef<Path>, options: &Options) -> Vec<Report> {
    crate::project::check(path.as_ref(), options.review, options.lang)
        .into_iter()
        .map(Report)
        .collect()
}

impl Report {
    /// The project's folder, or its one file.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// Why the project could not be read.
    pub fn error(&self) -> Option<&Error> {
        self.0.error.as_ref().map(|unread| &unread.cause)
    }

    /// Whether any fire system was found and checked. If not, nothing has passed.
    pub fn is_checked(&self) -> bool {
        self.0.checked
    }

    /// What `firelint check` would exit with: 0 for no error, 1 for errors, 2 if the project could
    /// not be read.
    pub fn status(&self) -> u8 {
        self.0.status()
    }

    /// The keys of the inputs that undecided rules wait for, the most wanted first.
    pub fn missing_inputs(&self) -> impl Iterator<Item = &str> {
        self.0.missing_inputs.iter().map(|missing| missing.key)
    }

    /// The findings that are neither waived nor in a baseline. Having none does not mean that
    /// anything passed: see [`verdict`](Report::verdict).
    pub fn findings(&self) -> impl Iterator<Item = Finding> + '_ {
        self.0.findings.iter().map(|finding| Finding {
            rule: finding.rule.clone(),
            severity: finding.severity,
            message: finding.message.clone(),
            guids: finding.elements.iter().map(|element| element.guid.clone()).collect(),
        })
    }

    /// How a rule ended; `None` if it was not in play.
    pub fn verdict(&self, rule: &str) -> Option<Verdict> {
        self.0.rules.iter().find(|ruling| ruling.citation.rule == rule).map(|ruling| ruling.verdict)
    }

    /// Everything, as one of the `projects` of `firelint check --format json`.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).unwrap_or_default()
    }
}
