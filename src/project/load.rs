//! Reads a project: its design file, its models, and the settings and packs that apply to it.

use super::paths::shown;
use super::store::Store;
use super::{Loader, Reading, packs, paths, store};
use crate::base::text::suggest;
use crate::base::{Error, Lang, Result, encoding, limits};
use crate::design::{Aliases, Design, FILE_NAME, Lint};
use crate::engine::Rulebook;
use crate::judge::{Baseline, Digest, Project};
use crate::model::Model;
use crate::systems::REGISTRY;
use crate::{judge, systems};
use encoding_rs::Encoding;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub fn no_models(path: &Path) -> Error {
    Error::new(text!("there is no IFC file here", "此处没有 IFC 文件"))
        .help(text!(
            "export the model as .ifc or .ifczip; --staged sees only what git has been given",
            "请将模型导出为 .ifc 或 .ifczip；--staged 只读取已加入 git 的文件"
        ))
        .in_file(shown(path))
}

/// A pattern that names no rule would silently check nothing, or silence nothing.
fn check_patterns(lint: &Lint, book: &Rulebook, written: &str) -> Result<()> {
    let mut patterns =
        lint.patterns().filter(|pattern| !Lint::names(pattern, judge::UNUSED_WAIVER)).peekable();
    let ids = if patterns.peek().is_some() { book.ids()? } else { Vec::new() };
    match patterns.find(|pattern| !ids.iter().any(|id| Lint::names(pattern, id))) {
        Some(pattern) => {
            Err(Error::new(text!("`{pattern}` names no rule", "`{pattern}` 未对应任何规则"))
                .help(suggest(pattern, ids.iter().map(String::as_str)))
                .at(
                    written,
                    written.find(&format!("\"{pattern}\"")).map(|at| at..at + pattern.len() + 2),
                ))
        }
        None => Ok(()),
    }
}

impl Loader {
    pub fn new(
        reading: &Reading,
        flags: Lint,
        staged: Option<Store>,
        lang: Lang,
    ) -> Result<Loader> {
        let unknown = |name: &String| {
            Error::new(text!("there is no encoding `{name}`", "不存在编码 `{name}`"))
        };
        let encoding = reading
            .encoding
            .as_ref()
            .map(|name| Encoding::for_label(name.as_bytes()).ok_or_else(|| unknown(name)))
            .transpose()?;
        let path = reading.config.as_deref().map(paths::absolute).unwrap_or_default();
        let config = reading
            .config
            .as_ref()
            .map(|_| {
                Design::parse(&shown(&path), Store::Disk.read_text(&path)?, true, &REGISTRY.inputs)
            })
            .transpose()?
            .unwrap_or_default();
        if let Some(table) = config.tables.first().filter(|_| !paths::is_design(&path)) {
            return Err(config.error(
                text!(
                    "a --config file takes only [lint] and [aliases]",
                    "--config 文件只能包含 [lint] 和 [aliases]"
                ),
                &table.span,
            ));
        }
        if config.has_vocabulary && !paths::is_design(&path) {
            let message = text!(
                "a --config file takes no [vocabulary]: put it in a folder of rules",
                "--config 文件不能包含 [vocabulary]：请将其放入规则文件夹"
            );
            return Err(Error::new(message).in_file(&config.file));
        }
        let beside = |name: &String| paths::folder(&path).join(name);
        let rule_folders: Vec<PathBuf> =
            reading.rules.iter().cloned().chain(config.lint.rules.iter().map(beside)).collect();
        let book = Arc::new(Rulebook::new(packs::read(&Store::Disk, &rule_folders)?)?);
        let mut lint =
            config.lint.clone().under(&Lint { exclude: reading.exclude.clone(), ..flags });
        lint.baseline =
            config.lint.baseline.as_ref().map(|name| beside(name).to_string_lossy().into_owned());
        let store = staged.unwrap_or(if reading.review { Store::Submissions } else { Store::Disk });
        Ok(Loader {
            store,
            lang,
            review: reading.review,
            lint,
            baseline: None,
            digests: true,
            book,
            rule_folders,
            encoding,
            aliases: config.aliases,
        })
    }

    fn read(&self, path: &Path, home: &Path, limit: u64) -> Result<Vec<u8>> {
        if self.review {
            store::confine(path, home)?;
        }
        self.store.read(path, limit)
    }

    fn digest(&self, path: &Path, bytes: &[u8]) -> Digest {
        Digest::of(shown(path), if self.digests { bytes } else { &[] })
    }

    /// `--encoding` is for the models. A design file that is plainly UTF-8 stays so.
    pub fn design_encoding(&self, bytes: &[u8]) -> Option<&'static Encoding> {
        self.encoding.filter(|_| std::str::from_utf8(bytes).is_err())
    }

    pub fn design(&self, home: &Path) -> Result<(Design, Digest)> {
        let bytes = self.read(&home.join(FILE_NAME), home, limits::TOML_BYTES)?;
        let digest = self.digest(&home.join(FILE_NAME), &bytes);
        let text = encoding::decode(&bytes, self.design_encoding(&bytes))
            .map_err(|error| error.in_file(&digest.file))?;
        Ok((Design::parse(&digest.file, text, !self.review, &REGISTRY.inputs)?, digest))
    }

    pub fn read_baseline(&self, path: &Path) -> Result<Baseline> {
        let path = paths::absolute(path);
        let bytes = self.store.read(&path, limits::MODEL_BYTES)?;
        Baseline::parse(
            &shown(&path),
            &encoding::decode(&bytes, None).map_err(|error| error.in_file(shown(&path)))?,
        )
    }

    pub fn assemble(
        &self,
        path: &Path,
        home: &Path,
        design: Option<(Design, Digest)>,
        files: &[PathBuf],
    ) -> Result<Project> {
        let (mut design, own_digest) =
            design.map_or((Design::default(), None), |(design, digest)| (design, Some(digest)));
        let book = match design.lint.rules.is_empty() {
            true => self.book.clone(),
            false => {
                let folders: Vec<PathBuf> = design
                    .lint
                    .rules
                    .iter()
                    .map(|name| home.join(name))
                    .chain(self.rule_folders.iter().cloned())
                    .collect();
                Arc::new(Rulebook::new(packs::read(&self.store, &folders)?)?)
            }
        };
        check_patterns(&design.lint, &book, &design.text)
            .map_err(|error| error.in_file(&design.file))?;
        check_patterns(&self.lint, &book, "")?;
        design.aliases.extend(self.aliases.iter().cloned());
        let aliases = Aliases::new(&design, &REGISTRY.inputs);
        let reader = crate::ifc::Reader {
            encoding: self.encoding,
            wanted: &|name, in_own_set| aliases.key(name, in_own_set),
        };
        let (mut model, mut inputs) = (Model::default(), Vec::new());
        for (number, file) in files.iter().enumerate() {
            let bytes = Arc::new(self.read(file, home, limits::MODEL_BYTES)?);
            let shared = bytes.clone();
            let (digest, read) = rayon::join(
                move || self.digest(file, &shared),
                || reader.read(&shown(file), number as u32, bytes),
            );
            model.federate(read?);
            inputs.push(digest);
        }
        if files.is_empty() {
            return Err(no_models(path));
        }
        inputs.extend(own_digest);
        let lint = design.lint.clone().under(&self.lint);
        let network = systems::understand(model, design, &book.standards, &book.vocabulary)?;
        let own_name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Project {
            path: shown(path),
            own_name,
            inputs,
            network,
            book,
            lint,
            lang: self.lang,
            review: self.review,
        })
    }
}
