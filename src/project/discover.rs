//! From the paths that were named to the projects that they belong to.

use super::git::Index;
use super::load::no_models;
use super::paths::{folder, is_design, is_excluded, is_model, shown};
use super::store::Store;
use super::{Loader, Source, paths, store};
use crate::base::{Result, glob};
use crate::design::{Design, FILE_NAME, Scope, Value, inputs};
use crate::judge::Project;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// `project.models`, and where it is written.
fn listed_models(design: &Design) -> Option<(&[std::sync::Arc<str>], &std::ops::Range<usize>)> {
    let entry = design.of(Scope::Project).find_map(|table| table.entry(&inputs::MODELS))?;
    if let Value::Texts(globs) = &entry.value { Some((globs, &entry.span)) } else { None }
}

impl Loader {
    /// The nearest folder from `start` up that has a design file. The search ends at `top`, or at a
    /// repository's root.
    pub fn owner(&self, start: &Path, top: Option<&Path>) -> Option<PathBuf> {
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

    /// Whether `project.models` takes in each of `files`, if the design file in `home` has it.
    fn lists(&self, home: &Path, files: &[&Path]) -> Option<Vec<bool>> {
        let (design, _) = self.design(home).ok()?;
        let (globs, _) = listed_models(&design)?;
        Some(
            files
                .iter()
                .map(|file| globs.iter().any(|glob| paths::matches(glob, file, home)))
                .collect(),
        )
    }

    /// A model that its folder's project leaves out is checked by itself.
    fn with_owner(&self, file: &Path, owner: PathBuf) -> Source {
        if is_model(file) && self.lists(&owner, &[file]).is_some_and(|listed| !listed[0]) {
            Source::File(file.into())
        } else {
            Source::Folder(owner)
        }
    }

    /// A design file that describes nothing, such as one above other projects, is no project unless
    /// it has a model.
    fn is_bare(&self, design: &Path) -> bool {
        is_design(design)
            && self.design(folder(design)).is_ok_and(|(design, _)| design.tables.is_empty())
    }

    fn of_file(&self, file: &Path) -> Vec<Source> {
        if self.is_bare(file) {
            return self.of_folder(folder(file));
        }
        let owner = self.owner(folder(file), self.review.then(|| folder(file)));
        vec![owner.map_or_else(|| Source::File(file.into()), |owner| self.with_owner(file, owner))]
    }

    fn of_folder(&self, top: &Path) -> Vec<Source> {
        let found = self.store.search(top, |path| is_model(path) || is_design(path));
        let owner = |path: &Path| self.owner(folder(path), self.review.then_some(top));
        let source = |found: &store::Found| match found {
            Ok(path) | Err((path, _)) if is_excluded(&self.lint.exclude, path, paths::here()) => {
                None
            }
            Ok(design) if self.is_bare(design) => None,
            Ok(file) => Some(match owner(file) {
                // A submission cannot hide a model by not listing it, nor a project one whose own
                // folder was named.
                Some(owner) if self.review || !owner.starts_with(top) => {
                    self.with_owner(file, owner)
                }
                Some(owner) => Source::Folder(owner),
                None => Source::File(file.clone()),
            }),
            Err((path, error)) => {
                Some(owner(path).map_or_else(
                    || Source::Unreadable(path.clone(), error.clone()),
                    Source::Folder,
                ))
            }
        };
        let is_model = |found: &&store::Found| !found.as_ref().is_ok_and(|path| is_design(path));
        let (models, designs): (Vec<_>, Vec<_>) = found.iter().partition(is_model);
        let mut sources: Vec<Source> = models.iter().copied().filter_map(source).collect();
        let known: FxHashSet<PathBuf> =
            sources.iter().map(|source| source.path().to_owned()).collect();
        sources.extend(
            designs
                .into_iter()
                .filter(|design| design.as_ref().is_ok_and(|path| !known.contains(folder(path))))
                .filter_map(source),
        );
        if sources.is_empty() && models.is_empty() && !matches!(self.store, Store::Staged(_)) {
            sources.push(Source::Unreadable(top.into(), no_models(top)));
        }
        sources
    }

    /// The projects that the staged changes under `named` touch, those that list a model from
    /// another folder included.
    fn of_index(&self, index: &Index, named: &[PathBuf]) -> Vec<Source> {
        let is_meant = |path: &&Path| {
            (named.is_empty() || named.iter().any(|top| path.starts_with(top)))
                && !is_excluded(&self.lint.exclude, path, paths::here())
        };
        let changed: Vec<&Path> =
            index.changed.iter().map(PathBuf::as_path).filter(is_meant).collect();
        let own = |path: &&Path| match index.files.contains_key(*path) {
            true => self.of_file(path),
            false if is_design(path) => self.of_folder(folder(path)),
            false => self
                .owner(folder(path), None)
                .filter(|home| !self.is_gone(home))
                .map(Source::Folder)
                .into_iter()
                .collect(),
        };
        let designs = index.files.keys().filter(|path| {
            is_design(path) && !is_excluded(&self.lint.exclude, path, paths::here())
        });
        let borrowers = designs
            .map(|path| folder(path))
            .filter(|home| self.lists(home, &changed).is_some_and(|listed| listed.contains(&true)));
        changed
            .iter()
            .flat_map(own)
            .chain(borrowers.map(|home| Source::Folder(home.into())))
            .collect()
    }

    /// Whether nothing is left of the project in `home` but settings.
    fn is_gone(&self, home: &Path) -> bool {
        self.is_bare(&home.join(FILE_NAME))
            && self.models(home, &Design::default()).is_ok_and(|models| models.is_empty())
    }

    /// Each project once, in the order of their paths.
    pub fn discover(&self, named: &[PathBuf]) -> Vec<Source> {
        let named: Vec<PathBuf> =
            named.iter().flat_map(|path| paths::expanded(paths::absolute(path))).collect();
        let of = |path: &PathBuf| match path.metadata() {
            _ if !path.is_dir() && is_excluded(&self.lint.exclude, path, paths::here()) => {
                Vec::new()
            }
            Err(error) => vec![Source::Unreadable(path.clone(), store::unreadable(path, &error))],
            Ok(about) if about.is_dir() => self.of_folder(path),
            Ok(_) => self.of_file(path),
        };
        let found: Vec<Source> = match &self.store {
            Store::Staged(index) => {
                let is_typo = |top: &&PathBuf| {
                    !top.exists() && !index.changed.iter().any(|path| path.starts_with(top))
                };
                self.of_index(index, &named)
                    .into_iter()
                    .chain(named.iter().filter(is_typo).flat_map(of))
                    .collect()
            }
            _ => named.iter().flat_map(of).collect(),
        };
        let mut sources: BTreeMap<PathBuf, Source> =
            found.into_iter().map(|source| (source.path().to_owned(), source)).collect();
        for shared in self.borrowed(&sources) {
            sources.remove(&shared);
        }
        sources.into_values().collect()
    }

    /// The lone models that one of the projects lists, and so checks, from outside its folder.
    fn borrowed(&self, sources: &BTreeMap<PathBuf, Source>) -> Vec<PathBuf> {
        let alone: Vec<&Path> = sources
            .values()
            .filter(|source| matches!(source, Source::File(_)))
            .map(Source::path)
            .collect();
        let homes = sources.values().filter(|source| {
            matches!(source, Source::Folder(_)) && !alone.is_empty() && !self.review
        });
        let read = |home: &Source| {
            self.design(home.path())
                .and_then(|(design, _)| self.models(home.path(), &design))
                .unwrap_or_default()
        };
        homes.flat_map(read).filter(|model| alone.contains(&model.as_path())).collect()
    }

    /// The models in the folder of a project that were not read with it: excluded, not listed, or
    /// in ifcXML.
    pub fn left_out(&self, source: &Source, project: &Project) -> Vec<String> {
        let Source::Folder(home) = source else { return Vec::new() };
        let found = self
            .store
            .search(home, |path| is_model(path) || paths::has_extension(path, &["ifcxml"]))
            .into_iter()
            .flatten();
        let own = found
            .filter(|path| self.owner(folder(path), Some(home)).is_none_or(|owner| owner == *home));
        own.map(|path| shown(&path))
            .filter(|file| project.inputs.iter().all(|input| input.file != *file))
            .collect()
    }

    /// The models of the project in `home`: those that its design file lists, or all that no other
    /// project owns.
    pub fn models(&self, home: &Path, design: &Design) -> Result<Vec<PathBuf>> {
        let excluded = |path: &Path| {
            is_excluded(&design.lint.exclude, path, home)
                || is_excluded(&self.lint.exclude, path, paths::here())
        };
        let search = |top: &Path, wanted: &dyn Fn(&Path) -> bool| -> Result<Vec<PathBuf>> {
            let matters = |found: &store::Found| {
                let (Ok(path) | Err((path, _))) = found;
                !excluded(path) && wanted(path)
            };
            self.store
                .search(top, is_model)
                .into_iter()
                .filter(matters)
                .map(|found| found.map_err(|(_, error)| error))
                .collect()
        };
        let mut models = Vec::new();
        let Some((globs, span)) = listed_models(design) else {
            return search(home, &|path| {
                self.owner(folder(path), Some(home)).is_none_or(|owner| owner == home)
            });
        };
        for glob in globs {
            let path = paths::absolute(&home.join(glob.replace('\\', "/")));
            let top = path.ancestors().find(|above| {
                above
                    .strip_prefix(home)
                    .map_or(!glob::is_pattern(&above.to_string_lossy()), |rest| {
                        !glob::is_pattern(&rest.to_string_lossy())
                    })
            });
            let top = top.unwrap_or(home);
            if self.review && (top.exists() || !top.starts_with(home)) {
                store::confine(top, home)?;
            }
            let found = match self.store.is_file(&path) {
                true => vec![path.clone()],
                false => search(top, &|file| {
                    (file != top || top.exists()) && paths::matches(glob, file, home)
                })?,
            };
            if found.is_empty() {
                return Err(design.error(
                    text!("no IFC file matches `{glob}`", "没有与 `{glob}` 匹配的 IFC 文件"),
                    span,
                ));
            }
            models.extend(found);
        }
        models.sort();
        models.dedup();
        Ok(models)
    }
}
