//! What is said of a project, as data, and that data in each format. Nothing here reads or writes a file.

pub mod baseline;
pub mod calculation;
pub mod data;
pub mod format;
pub mod graph;
mod judge;
mod locate;
pub mod manual;
mod needs;
mod notices;
mod tally;
mod waive;
mod words;

pub use data::{Finding, Report};
pub use judge::judge;
pub use waive::UNUSED_WAIVER;

use crate::base::Lang;
use crate::design::{Lint, inputs};
use crate::engine::Rulebook;
use crate::network::Network;
use std::sync::Arc;

/// The `version` of every JSON document.
pub const JSON_VERSION: u32 = 1;
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A project that has been read, with the settings under which it is reported.
pub struct Project {
    /// Its folder or its one file, as shown to the user.
    pub path: String,
    /// The last part of its path, which is the same from any working folder.
    pub own_name: String,
    pub inputs: Vec<data::Digest>,
    pub network: Network,
    pub book: Arc<Rulebook>,
    pub lint: Lint,
    pub lang: Lang,
    /// It is someone else's submission.
    pub review: bool,
}

impl Project {
    pub fn name(&self) -> String {
        let shown = if self.path == "." { &self.own_name } else { &self.path };
        self.network
            .site
            .project
            .text(&inputs::PROJECT_NAME)
            .map_or_else(|| shown.clone(), |name| name.to_string())
    }
}
