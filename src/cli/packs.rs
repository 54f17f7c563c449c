//! A user's rule packs, read from their folders.

use super::paths::{self, shown};
use super::store::Store;
use crate::base::{Error, Result};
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
        let id = paths::folder(&path).file_name().unwrap_or_default().to_string_lossy().into_owned();
        let pack = packs.entry(paths::folder(&path).into()).or_insert(PackFiles { id, manifest: None, rules: Vec::new() });
        let file = TextFile { name: shown(&path), text: store.read_text(&path)?.into() };
        if path.ends_with("pack.toml") { pack.manifest = Some(file) } else { pack.rules.push(file) }
    }
    match packs.is_empty() {
        true => Err(Error::new(text!("there is no rule file here", "此处没有规则文件")).in_file(shown(top))),
        false => Ok(packs.into_values().collect()),
    }
}

pub fn read(store: &Store, folders: &[PathBuf]) -> Result<Vec<PackFiles>> {
    let mut folders: Vec<PathBuf> = folders.iter().map(|folder| paths::absolute(folder)).collect();
    folders.sort();
    folders.dedup();
    Ok(folders.iter().map(|folder| read_one(store, folder)).collect::<Result<Vec<_>>>()?.concat())
}
