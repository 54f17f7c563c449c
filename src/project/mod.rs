//! Finding and loading projects, from the disk or from git. With `cli`, the only code that does
//! I/O.

mod check;
mod discover;
pub mod git;
mod load;
pub mod packs;
pub mod paths;
pub mod store;

pub use check::check;
pub use git::Index;

use crate::base::{Error, Lang};
use crate::design::Lint;
use crate::engine::Rulebook;
use crate::judge::Baseline;
use encoding_rs::Encoding;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use store::Store;

// How projects are read. Front ends that have a command line take these as flags.
#[derive(clap::Args, Default)]
pub struct Reading {
    /// A folder of your own rule packs
    #[arg(long, value_name = "DIR")]
    pub rules: Vec<PathBuf>,
    /// A file whose [lint] and [aliases] tables apply to every project
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// The inputs' text encoding, such as gbk or big5 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Leave out files that match
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
    /// Treat each project as an untrusted submission
    #[arg(long)]
    pub review: bool,
}

pub struct Loader {
    pub store: Store,
    pub lang: Lang,
    pub review: bool,
    /// From `--config` and the flags. They outweigh a project's own.
    pub lint: Lint,
    pub baseline: Option<Baseline>,
    /// Whether inputs are hashed.
    pub digests: bool,
    pub book: Arc<Rulebook>,
    pub rule_folders: Vec<PathBuf>,
    encoding: Option<&'static Encoding>,
    aliases: Vec<(String, &'static str)>,
}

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
