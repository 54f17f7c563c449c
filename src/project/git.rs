//! The git index, read through the `git` command.

use super::paths;
use crate::base::{Error, Result};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SYMLINK: &str = "120000";
const LINKS_IN_A_ROW: usize = 8;

pub fn git(folder: &Path, args: &[&str]) -> Result<Vec<u8>> {
    let failed = |cause: &dyn std::fmt::Display| {
        Error::new(text!("git failed: {cause}", "git 执行失败：{cause}"))
    };
    let done = Command::new("git")
        .current_dir(folder)
        .args(args)
        .stdin(Stdio::null())
        .output()
        .map_err(|error| failed(&error))?;
    if done.status.success() {
        Ok(done.stdout)
    } else {
        Err(failed(&String::from_utf8_lossy(&done.stderr).lines().next().unwrap_or_default()))
    }
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).as_ref().into()
}

/// A path that git prints, from the working folder.
pub fn locate(args: &[&str]) -> Result<PathBuf> {
    Ok(paths::absolute(&paths::here().join(path_of(git(paths::here(), args)?.trim_ascii_end()))))
}

fn records(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split(|&byte| byte == 0).filter(|record| !record.is_empty())
}

pub struct Index {
    root: PathBuf,
    /// Each file's mode and object id.
    pub files: BTreeMap<PathBuf, (String, String)>,
    /// Models and design files that are added, changed or removed.
    pub changed: Vec<PathBuf>,
}

impl Index {
    /// `None` if no model or design file is staged.
    pub fn open() -> Result<Option<Index>> {
        let root = locate(&["rev-parse", "--show-cdup"])?;
        let within = |bytes: &[u8]| paths::absolute(&root.join(path_of(bytes)));
        let names = git(
            &root,
            &["diff", "--cached", "--name-only", "--no-renames", "--no-relative", "-z"],
        )?;
        let changed: Vec<PathBuf> = records(&names)
            .map(within)
            .filter(|path| paths::is_model(path) || paths::is_design(path))
            .collect();
        if changed.is_empty() {
            return Ok(None);
        }
        let entry = |record: &[u8]| {
            let (about, name) = record.split_at(record.iter().position(|&byte| byte == b'\t')?);
            let mut about = std::str::from_utf8(about).ok()?.split(' ').map(str::to_owned);
            Some((within(&name[1..]), (about.next()?, about.next()?)))
        };
        let files =
            records(&git(&root, &["ls-files", "--stage", "-z"])?).filter_map(entry).collect();
        Ok(Some(Index { root, files, changed }))
    }

    /// The content that a Git LFS pointer stands for, if the local store has it.
    fn large_file(&self, pointer: &[u8]) -> Option<Vec<u8>> {
        let text = std::str::from_utf8(pointer).ok()?;
        let id = text
            .lines()
            .find_map(|line| line.strip_prefix("oid sha256:"))
            .filter(|id| id.len() == 64 && id.bytes().all(|c| c.is_ascii_hexdigit()))?;
        let storage = git(&self.root, &["config", "lfs.storage"])
            .map_or("lfs".into(), |set| path_of(set.trim_ascii_end()));
        let store = locate(&["rev-parse", "--git-common-dir"]).ok()?.join(storage);
        std::fs::read(store.join("objects").join(&id[..2]).join(&id[2..4]).join(id)).ok()
    }

    fn resolved(&self, blob: Vec<u8>) -> Result<Vec<u8>> {
        let Some(pointer) = blob.strip_prefix(b"version https://git-lfs") else { return Ok(blob) };
        self.large_file(pointer).ok_or_else(|| {
            Error::new(text!(
                "its content is not in the local Git LFS store",
                "本地 Git LFS 存储中没有其内容"
            ))
            .help(text!("run `git lfs fetch`", "请运行 `git lfs fetch`"))
        })
    }

    /// `None` if the file, or what it links to, is not in the index.
    pub fn read(&self, path: &Path) -> Option<Result<Vec<u8>>> {
        let mut path = path.to_owned();
        for _ in 0..LINKS_IN_A_ROW {
            let (mode, id) = self.files.get(&path)?;
            match git(&self.root, &["cat-file", "blob", id]) {
                Ok(target) if mode == SYMLINK => {
                    path = paths::absolute(&paths::folder(&path).join(path_of(&target)))
                }
                content => return Some(content.and_then(|bytes| self.resolved(bytes))),
            }
        }
        None
    }
}
