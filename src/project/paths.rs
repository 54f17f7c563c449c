//! Paths are absolute inside the program, and shown from the working folder with forward slashes.

use crate::base::glob;
use crate::base::text::fold;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

static HERE: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_dir().unwrap_or_default());

/// With `.` and `..` worked out, but links left as they are.
pub fn absolute(path: &Path) -> PathBuf {
    let mut out = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        if part == Component::ParentDir { _ = out.pop() } else { out.push(part) }
    }
    out
}

fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn shown(path: &Path) -> String {
    let text = slashed(path.strip_prefix(&*HERE).unwrap_or(path));
    if text.is_empty() { ".".into() } else { text }
}

pub fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

pub fn is_model(path: &Path) -> bool {
    // macOS leaves a `._` twin beside each file that it copies.
    has_extension(path, &["ifc", "ifczip"])
        && path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"._"))
}

pub fn is_design(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name == crate::design::FILE_NAME)
}

fn pattern(text: &str) -> String {
    fold(text).replace('\\', "/").trim_start_matches("./").trim_end_matches('/').to_owned()
}

/// `*` keeps to one folder, so that `*.ifc` takes in no old exports; `**` crosses any number.
fn fits(pattern: &[&str], path: &[&str]) -> bool {
    match (pattern, path) {
        (["**", "**", ..], _) => fits(&pattern[1..], path),
        (["**", rest @ ..], _) => (0..=path.len()).any(|skipped| fits(rest, &path[skipped..])),
        ([first, rest @ ..], [name, below @ ..]) => glob::matches(first, name) && fits(rest, below),
        _ => pattern.is_empty() && path.is_empty(),
    }
}

/// Whether a glob from `base` names the file.
pub fn matches(glob: &str, path: &Path, base: &Path) -> bool {
    let [glob, path] =
        [&*absolute(&base.join(pattern(glob))), path].map(|path| fold(&slashed(path)));
    fits(&glob.split('/').collect::<Vec<_>>(), &path.split('/').collect::<Vec<_>>())
}

/// What a `*` in a path's last part stands for: the shells of Windows leave that to the program.
pub fn expanded(path: PathBuf) -> Vec<PathBuf> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let entries = (glob::is_pattern(&name) && !path.exists())
        .then(|| folder(&path).read_dir().ok())
        .flatten();
    let is_meant = |entry: &PathBuf| {
        matches(&name, entry, folder(&path)) && !matches(".*", entry, folder(&path))
    };
    let found: Vec<PathBuf> = entries
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(is_meant)
        .collect();
    if found.is_empty() { vec![path] } else { found }
}

/// Whether a glob names the file or a folder above it, by its own name or by its path from `base`.
pub fn is_excluded(globs: &[String], path: &Path, base: &Path) -> bool {
    let names = |glob: &String, above: &Path| {
        matches(glob, above, base)
            || above
                .file_name()
                .is_some_and(|name| glob::matches(&pattern(glob), &fold(&name.to_string_lossy())))
    };
    globs.iter().any(|glob| {
        path.ancestors()
            .take_while(|above| !base.starts_with(above))
            .any(|above| names(glob, above))
    })
}

pub fn here() -> &'static Path {
    &HERE
}
