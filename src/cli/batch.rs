//! Many projects: a few at a time, so that memory is bounded, and handed on in order.

use super::args::Projects;
use crate::base::error::guarded;
use crate::base::{Error, Result, encoding};
use crate::judge::Project;
use crate::project::paths::shown;
use crate::project::store::Store;
use crate::project::{Loader, Source};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::io::Read;
use std::path::PathBuf;

impl Projects {
    /// Those on the command line and in `--files-from`; with neither, the working folder.
    pub fn named(&self, staged: bool) -> Result<Vec<PathBuf>> {
        let Some(list) = &self.files_from else {
            return Ok(if self.paths.is_empty() && !staged {
                vec![".".into()]
            } else {
                self.paths.clone()
            });
        };
        let mut bytes = Vec::new();
        let read = if list.as_os_str() == "-" {
            std::io::stdin().read_to_end(&mut bytes)
        } else {
            std::fs::File::open(list).and_then(|mut file| file.read_to_end(&mut bytes))
        };
        read.map_err(|error| Error::io(list.display(), &error))?;
        let text = if bytes.ends_with(b"\0") && !bytes.starts_with(b"\xff\xfe") {
            String::from_utf8_lossy(&bytes).into_owned()
        } else {
            encoding::decode(&bytes, None)?
        };
        Ok(self
            .paths
            .iter()
            .cloned()
            .chain(
                text.split(['\n', '\r', '\0'])
                    .filter(|line| !line.trim().is_empty())
                    .map(PathBuf::from),
            )
            .collect())
    }
}

impl Loader {
    /// Reads each project, does `work` on it in parallel with others, and gives the results to
    /// `take` in order.
    pub(super) fn each<T: Send>(
        &self,
        sources: &[Source],
        work: impl Fn(&Source, &Project) -> Result<T> + Sync,
        mut take: impl FnMut(&Source, Result<T>) -> Result<()>,
    ) -> Result<()> {
        let bar = if sources.len() > 1 && !matches!(self.store, Store::Staged(_)) {
            ProgressBar::new(sources.len() as u64)
        } else {
            ProgressBar::hidden()
        };
        ProgressStyle::with_template("{bar:40} {pos}/{len} {eta}")
            .into_iter()
            .for_each(|style| bar.set_style(style));
        let on_project = |source: &Source| {
            let project = self.load(source)?;
            let result = work(source, &project);
            // Freeing a large model takes a while, and the last one need not be waited for.
            if sources.len() == 1 {
                rayon::spawn(move || drop(project));
            }
            result
        };
        let one = |source: &Source| {
            guarded(|| on_project(source)).map_err(|error| error.in_file(shown(source.path())))
        };
        for window in sources.chunks(rayon::current_num_threads()) {
            let results: Vec<Result<T>> = window.par_iter().map(one).collect();
            bar.suspend(|| {
                window.iter().zip(results).try_for_each(|(source, result)| take(source, result))
            })?;
            bar.inc(window.len() as u64);
        }
        bar.finish_and_clear();
        Ok(())
    }
}
