//! Where files come from: the disk, or the git index.

use super::git::Index;
use super::paths;
use super::paths::shown;
use crate::base::{Error, Result, Text, encoding, limits};
use rayon::prelude::*;
use std::io::{ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

/// Bytes that one thread reads at a time.
const PIECE: usize = 8 << 20;

pub enum Store {
    Disk,
    /// The disk, where links to folders are not followed.
    Submissions,
    Staged(Index),
}

/// What a search met: a file, or a place that it could not look into.
pub type Found = std::result::Result<PathBuf, (PathBuf, Error)>;

fn outside(path: &Path) -> Error {
    Error::new(text!(
        "this leads outside the submission's folder, so it was not read",
        "该路径指向报审文件夹之外，未予读取"
    ))
    .in_file(shown(path))
}

/// The system's own words are English, and on Windows obscure.
pub fn cause(error: &std::io::Error) -> Text {
    match error.kind() {
        ErrorKind::NotFound => text!("there is no such file or folder", "文件或文件夹不存在"),
        ErrorKind::PermissionDenied => text!("permission was denied", "没有访问权限"),
        ErrorKind::IsADirectory => text!("it is a folder", "这是文件夹"),
        ErrorKind::NotADirectory | ErrorKind::AlreadyExists => {
            text!("part of its path is not a folder", "路径中有一级不是文件夹")
        }
        ErrorKind::StorageFull => text!("the disk is full", "磁盘已满"),
        _ => text!("{error}", "{error}"),
    }
}

pub fn unreadable(path: &Path, error: &std::io::Error) -> Error {
    let Text { en, zh } = cause(error);
    Error::new(text!("cannot read it: {en}", "无法读取：{zh}")).in_file(shown(path))
}

/// Refuses a path that leaves `folder`, in its spelling or through a link.
pub fn confine(path: &Path, folder: &Path) -> Result<()> {
    let real = |path: &Path| path.canonicalize().map_err(|error| unreadable(path, &error));
    if path.starts_with(folder) && real(path)?.starts_with(real(folder)?) {
        Ok(())
    } else {
        Err(outside(path))
    }
}

pub fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |error: std::io::Error| unreadable(path, &error);
    let about = std::fs::metadata(path).map_err(failed)?;
    if !about.is_file() {
        return Err(Error::new(text!("this is not an ordinary file", "这不是普通文件"))
            .in_file(shown(path)));
    }
    if about.len() > limit {
        return Err(Error::new(text!(
            "it is larger than the limit of {} MiB",
            "文件超过 {} MiB 的上限",
            limit.div_ceil(1 << 20)
        ))
        .in_file(shown(path)));
    }
    // Asked for first, since `vec!` would abort where there is not enough.
    Vec::<u8>::new()
        .try_reserve_exact(about.len() as usize)
        .map_err(|error| Error::io(shown(path), &error))?;
    let mut bytes = vec![0; about.len() as usize];
    // Most of the time goes in touching new memory, which several threads do faster.
    let read_piece = |(number, piece): (usize, &mut [u8])| {
        let mut file = std::fs::File::open(path)?;
        file.seek(SeekFrom::Start((number * PIECE) as u64))?;
        file.read_exact(piece)
    };
    bytes.par_chunks_mut(PIECE).enumerate().try_for_each(read_piece).map_err(failed)?;
    Ok(bytes)
}

impl Store {
    pub fn is_file(&self, path: &Path) -> bool {
        match self {
            Store::Staged(index) => index.files.contains_key(path),
            _ => path.symlink_metadata().is_ok() && !path.is_dir(),
        }
    }

    pub fn read(&self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        let staged = if let Store::Staged(index) = self { index.read(path) } else { None };
        staged.unwrap_or_else(|| read_file(path, limit)).map_err(|error| error.in_file(shown(path)))
    }

    pub fn read_text(&self, path: &Path) -> Result<String> {
        encoding::decode(&self.read(path, limits::TOML_BYTES)?, None)
            .map_err(|error| error.in_file(shown(path)))
    }

    /// The files under `folder` that are `wanted`, in a fixed order. Hidden folders are left out.
    pub fn search(&self, folder: &Path, wanted: impl Fn(&Path) -> bool) -> Vec<Found> {
        if let Store::Staged(index) = self {
            let under = index
                .files
                .range(folder.to_owned()..)
                .map(|(path, _)| path)
                .take_while(|path| path.starts_with(folder));
            return under.filter(|path| wanted(path)).cloned().map(Ok).collect();
        }
        let walk = walkdir::WalkDir::new(folder)
            .follow_links(matches!(self, Store::Disk))
            .sort_by_file_name()
            .into_iter();
        let visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0
                || !entry.file_type().is_dir()
                || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let found = |entry: std::result::Result<walkdir::DirEntry, walkdir::Error>| match entry {
            Ok(entry) if entry.file_type().is_dir() => None,
            Ok(link) if link.depth() > 0 && link.path_is_symlink() && link.path().is_dir() => {
                confine(link.path(), paths::folder(link.path()))
                    .err()
                    .map(|error| Err((link.into_path(), error)))
            }
            Ok(file) => wanted(file.path()).then(|| Ok(file.into_path())),
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                let matters = error.loop_ancestor().is_none() && (wanted(path) || path.is_dir());
                matters.then(|| {
                    Err((
                        path.to_owned(),
                        error.io_error().map_or_else(
                            || Error::io(shown(path), &error),
                            |io| unreadable(path, io),
                        ),
                    ))
                })
            }
        };
        walk.filter_entry(visible).filter_map(found).collect()
    }
}
