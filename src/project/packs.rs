//! A user's rule packs, read from their folders.

use super::paths;
use super::paths::shown;
use super::store::Store;
use crate::base::text::suggest;
use crate::base::{Error, Result, glob};
use crate::engine::Rulebook;
use crate::standard::{PackFiles, TextFile};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Each folder under `top` that has TOML files is a pack, named after the folder.
fn read_one(store: &Store, top: &Path) -> Result<Vec<PackFiles>> {
    let is_rules = |path: &Path| paths::has_extension(path, &["toml"]) && !paths::is_design(path);
    let mut found = store.search(top, is_rules);
    if found.is_empty() {
        found = Store::Disk.search(top, is_rules);
    }
    let mut packs: BTreeMap<PathBuf, PackFiles> = BTreeMap::new();
    for path in found {
        let path = path.map_err(|(_, error)| error)?;
        let id =
            paths::folder(&path).file_name().unwrap_or_default().to_string_lossy().into_owned();
        let pack = packs.entry(paths::folder(&path).into()).or_insert(PackFiles {
            id,
            manifest: None,
            rules: Vec::new(),
        });
        let file = TextFile { name: shown(&path), text: store.read_text(&path)?.into() };
        if path.ends_with("pack.toml") { pack.manifest = Some(file) } else { pack.rules.push(file) }
    }
    match packs.is_empty() {
        true => {
            Err(Error::new(text!("there is no rule file here", "此处没有规则文件"))
                .in_file(shown(top)))
        }
        false => Ok(packs.into_values().collect()),
    }
}

/// A pack or a rule that applies to nothing would never run, and nothing would say so.
fn check_reach(packs: &[PackFiles]) -> Result<()> {
    let book = Rulebook::new(packs.to_vec())?;
    let ids = || book.standards.for_systems().map(|standard| standard.id.as_str());
    let reaches = |patterns: &[String], files: &[&TextFile]| {
        let Some(stray) =
            patterns.iter().find(|pattern| !ids().any(|id| glob::matches(pattern, id)))
        else {
            return Ok(());
        };
        let error = Error::new(text!("`{stray}` names no standard", "`{stray}` 未对应任何规范"))
            .help(suggest(stray, ids()));
        let written = |file: &&TextFile| {
            ['"', '\''].iter().find_map(|quote| file.text.find(&format!("{quote}{stray}{quote}")))
        };
        match files.iter().find_map(|file| Some((file, written(file)?))) {
            Some((file, start)) => {
                Err(error.in_file(&file.name).at(&file.text, start..start + stray.len() + 2))
            }
            None => Err(error),
        }
    };
    for (files, pack) in
        packs.iter().filter_map(|files| Some((files, book.standards.get(&files.id)?)))
    {
        if let Some(manifest) =
            files.manifest.as_ref().filter(|_| pack.method.is_none() && pack.applies_to.is_empty())
        {
            return Err(Error::new(text!(
                "this pack applies to no system",
                "该规则包不适用于任何系统"
            ))
            .help(text!(
                "give it `applies_to = [\"*\"]`, `extends` or `method`",
                "请给出 `applies_to = [\"*\"]`、`extends` 或 `method`"
            ))
            .in_file(&manifest.name));
        }
        let files: Vec<&TextFile> = files.manifest.iter().chain(&files.rules).collect();
        reaches(&pack.applies_to, &files)?;
        book.rules(pack)?.iter().try_for_each(|rule| reaches(&rule.applies_to, &files))?;
    }
    Ok(())
}

pub fn read(store: &Store, folders: &[PathBuf]) -> Result<Vec<PackFiles>> {
    let mut folders: Vec<PathBuf> = folders.iter().map(|folder| paths::absolute(folder)).collect();
    folders.sort();
    folders.dedup();
    let packs =
        folders.iter().map(|folder| read_one(store, folder)).collect::<Result<Vec<_>>>()?.concat();
    if !packs.is_empty() {
        check_reach(&packs)?;
    }
    Ok(packs)
}
