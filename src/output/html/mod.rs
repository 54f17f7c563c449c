//! The review report (审查报告): one HTML file that needs nothing else.

mod document;
mod elements;
mod flows;
mod profile;
mod render;
mod scene;
mod shapes;
mod spray;

use crate::base::{Lang, Result};
use crate::judge::calculation::Calculations;
use crate::judge::{Project, Report};

/// `project` is `None` where it could not be read.
pub fn page(project: Option<&Project>, report: &Report, lang: Lang) -> Result<String> {
    let project = project.filter(|_| report.error.is_none());
    let calculations =
        project.map(|project| Calculations::of(project).calculations).unwrap_or_default();
    let scene = project.and_then(|project| scene::of(project, report));
    render::page("page.html", document::page(report, &calculations, lang), scene.as_ref(), lang)
}

/// A batch's first page. `links` are the reports' pages, as relative paths.
pub fn index(reports: &[Report], links: &[String], lang: Lang) -> Result<String> {
    render::page("index.html", document::index(reports, links, lang), None, lang)
}
