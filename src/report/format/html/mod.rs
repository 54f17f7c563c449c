//! The review report (审查报告): one HTML file that needs nothing else.

use crate::base::{Lang, Result};
use crate::report::{Project, Report};

/// `project` is `None` where it could not be read.
pub fn page(_project: Option<&Project>, _report: &Report, _lang: Lang) -> Result<String> {
    todo!()
}

/// A batch's first page. `links` are the reports' pages, as relative paths.
pub fn index(_reports: &[Report], _links: &[String], _lang: Lang) -> Result<String> {
    todo!()
}
