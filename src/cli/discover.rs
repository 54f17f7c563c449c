//! From the paths that were named to the projects that they belong to.

use super::load::Loader;
use super::paths::{self, folder, is_design, is_excluded, is_model, shown};
use super::store::{self, Store};
use crate::base::{Error, Result, glob};
use crate::design::{Design, FILE_NAME, Scope, Value, inputs};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A project that has been found but not read.
#[derive(Clone)]
pub enum Source {
    /// A folder with a design file.
    Folder(PathBuf),
    /// An IFC file by itself.
    File(PathBuf),
    Unreadable(PathBuf, Error),
}

impl Source {
    pub fn path(&self) -> &Path {
        let (Source::Folder(path) | Source::File(path) | Source::Unreadable(path, _)) = self;
        path
    }
}

pub fn no_models(path: &Path) -> Error {
    Error::new(text!("there is no IFC file here", "此处没有 IFC 文件")).in_file(shown(path))
}

/// `project.models`, and where it is written.
fn listed_models(design: &Design) -> Option<(&[std::sync::Arc<str>], &std::ops::Range<usize>)> {
    let entry = design.of(Scope::Project).find_map(|table| table.entry(&inputs::MODELS))?;
    if let Value::Texts(globs) = &entry.value { Some((globs, &entry.span)) } else { None }
}

impl Loader {
    /// The nearest folder from `start` up that has a design file. The search ends at `top`, or at a repository's root.
    pub(super) fn owner(&self, start: &Path, top: Option<&Path>) -> Option<PathBuf> {
        for above in start.ancestors() {
            if self.store.is_file(&above.join(FILE_NAME)) {
                return Some(above.into());
            }
            if top.map_or_else(|| above.join(".git").exists(), |top| above == top) {
                break;
            }
        }
        None
    }

    /// A named model that its folder's project leaves out is still checked, by itself.
    fn of_file(&self, file: &Path) -> Source {
        let Some(owner) = self.owner(folder(file), self.review.then(|| folder(file))) else { return Source::File(file.into()) };
        let left_out =
            |design: Design| listed_models(&design).is_some_and(|(globs, _)| !globs.iter().any(|glob| paths::matches(glob, file, &owner)));
        if is_model(file) && self.design(&owner).is_ok_and(|(design, _)| left_out(design)) {
            Source::File(file.into())
        } else {
            Source::Folder(owner)
        }
    }

    fn of_folder(&self, top: &Path) -> Vec<Source> {
        let found = self.store.search(top, |path| is_model(path) || is_design(path));
        let owner = |path: &Path| self.owner(folder(path), self.review.then_some(top));
        let source = |found: &store::Found| match found {
            Ok(path) | Err((path, _)) if is_excluded(&self.lint.exclude, path, paths::here()) => None,
            // A design file above other projects, with no model of its own, is not a project.
            Ok(design) if is_design(design) && self.design(folder(design)).is_ok_and(|(design, _)| design.tables.is_empty()) => None,
            Ok(file) => Some(owner(file).map_or_else(|| Source::File(file.clone()), Source::Folder)),
            Err((path, error)) => Some(owner(path).map_or_else(|| Source::Unreadable(path.clone(), error.clone()), Source::Folder)),
        };
        let is_model = |found: &&store::Found| !found.as_ref().is_ok_and(|path| is_design(path));
        let (models, designs): (Vec<_>, Vec<_>) = found.iter().partition(is_model);
        let mut sources: Vec<Source> = models.iter().copied().filter_map(source).collect();
        let known: rustc_hash::FxHashSet<PathBuf> = sources.iter().map(|source| source.path().to_owned()).collect();
        sources.extend(
            designs.into_iter().filter(|design| design.as_ref().is_ok_and(|path| !known.contains(folder(path)))).filter_map(source),
        );
        if sources.is_empty() && models.is_empty() && !matches!(self.store, Store::Staged(_)) {
            sources.push(Source::Unreadable(top.into(), no_models(top)));
        }
        sources
    }

    /// Each project once, in the order of their paths.
    pub fn discover(&self, named: &[PathBuf]) -> Vec<Source> {
        let named: Vec<PathBuf> = named.iter().map(|path| paths::absolute(path)).collect();
        let of = |path: &PathBuf| match (&self.store, path.metadata()) {
            _ if !path.is_dir() && is_excluded(&self.lint.exclude, path, paths::here()) => Vec::new(),
            (Store::Staged(index), _) if index.files.contains_key(path) => vec![self.of_file(path)],
            (Store::Staged(_), _) if is_design(path) => self.of_folder(folder(path)),
            (Store::Staged(_), _) => self.owner(folder(path), None).map(Source::Folder).into_iter().collect(),
            (_, Err(error)) => vec![Source::Unreadable(path.clone(), Error::io(shown(path), &error))],
            (_, Ok(about)) if about.is_dir() => self.of_folder(path),
            _ => vec![self.of_file(path)],
        };
        let paths: Vec<&PathBuf> = match &self.store {
            Store::Staged(index) => {
                index.changed.iter().filter(|path| named.is_empty() || named.iter().any(|top| path.starts_with(top))).collect()
            }
            _ => named.iter().collect(),
        };
        let sources: BTreeMap<PathBuf, Source> = paths.into_iter().flat_map(of).map(|source| (source.path().to_owned(), source)).collect();
        sources.into_values().collect()
    }

    /// The models of the project in `home`: those that its design file lists, or all that no other project owns.
    pub(super) fn models(&self, home: &Path, design: &Design) -> Result<Vec<PathBuf>> {
        let excluded = |path: &Path| is_excluded(&design.lint.exclude, path, home) || is_excluded(&self.lint.exclude, path, paths::here());
        let search = |top: &Path, wanted: &dyn Fn(&Path) -> bool| -> Result<Vec<PathBuf>> {
            let matters = |found: &store::Found| {
                let (Ok(path) | Err((path, _))) = found;
                !excluded(path) && wanted(path)
            };
            self.store.search(top, is_model).into_iter().filter(matters).map(|found| found.map_err(|(_, error)| error)).collect()
        };
        let mut models = Vec::new();
        let Some((globs, span)) = listed_models(design) else {
            return search(home, &|path| self.owner(folder(path), Some(home)).is_none_or(|owner| owner == home));
        };
        for glob in globs {
            let path = paths::absolute(&home.join(glob.replace('\\', "/")));
            let top = path.ancestors().find(|above| {
                above
                    .strip_prefix(home)
                    .map_or(!glob::is_pattern(&above.to_string_lossy()), |rest| !glob::is_pattern(&rest.to_string_lossy()))
            });
            let top = top.unwrap_or(home);
            if self.review && (top.exists() || !top.starts_with(home)) {
                store::confine(top, home)?;
            }
            let found = if self.store.is_file(&path) { vec![path.clone()] } else { search(top, &|file| paths::matches(glob, file, home))? };
            if found.is_empty() {
                return Err(design.error(text!("no IFC file matches `{glob}`", "没有与 `{glob}` 匹配的 IFC 文件"), span));
            }
            models.extend(found);
        }
        models.sort();
        models.dedup();
        Ok(models)
    }
}
