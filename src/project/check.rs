//! From the projects that were found to their reports.

use super::paths::shown;
use super::{Loader, Reading, Source, paths};
use crate::base::error::guarded;
use crate::base::{Lang, Result};
use crate::design::Lint;
use crate::judge;
use crate::judge::{Notice, Project, Report};
use std::path::Path;

impl Loader {
    pub fn load(&self, source: &Source) -> Result<Project> {
        match source {
            Source::Unreadable(_, error) => Err(error.clone()),
            Source::File(file) => {
                self.assemble(file, paths::folder(file), None, std::slice::from_ref(file))
            }
            Source::Folder(home) => {
                let design = self.design(home)?;
                let files = self.models(home, &design.0)?;
                self.assemble(home, home, Some(design), &files)
            }
        }
    }

    /// Checks a project against the run's baseline, or else its own. `alone`: it is the only one in
    /// the run.
    pub fn judge(&self, source: &Source, project: &Project, alone: bool) -> Result<Report> {
        let own = project
            .lint
            .baseline
            .as_ref()
            .filter(|_| self.baseline.is_none())
            .map(|name| self.read_baseline(&source.path().join(name)))
            .transpose()?;
        let mut report =
            judge::judge(project, self.baseline.as_ref().or(own.as_ref()), alone || own.is_some())?;
        report.notices.extend(Notice::left_out(&self.left_out(source, project), self.lang));
        Ok(report)
    }
}

/// The reports of the projects at `path`, with no settings but their own.
pub fn check(path: &Path, review: bool, lang: Lang) -> Vec<Report> {
    let unread = |path: &Path, error| Report::unread(&shown(path), error, lang);
    let loader =
        match Loader::new(&Reading { review, ..Reading::default() }, Lint::default(), None, lang) {
            Ok(loader) => loader,
            Err(error) => return vec![unread(path, error)],
        };
    let check = |source: &Source| {
        guarded(|| loader.judge(source, &loader.load(source)?, false))
            .unwrap_or_else(|error| unread(source.path(), error))
    };
    loader.discover(&[path.into()]).iter().map(check).collect()
}
