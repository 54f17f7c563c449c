//! The rules in play over a project, and what is said of it, as data.

mod baseline;
pub mod calculation;
mod causes;
mod conflicts;
mod declarations;
mod evidence;
pub mod graph;
mod ledger;
mod locate;
pub mod needs;
mod notices;
mod overrides;
mod parts;
pub mod report;
mod scope;
mod tally;
mod trials;
mod waive;
pub mod words;

pub use baseline::Baseline;
pub use ledger::judge;
pub use notices::some;
pub use report::{
    Checked, CheckedKind, Citation, Digest, Evidence, Finding, Ground, Located, Missing, Notice,
    Overridden, Recorded, Report, Ruling, Settled, Unread,
};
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
    pub inputs: Vec<Digest>,
    pub network: Network,
    pub book: Arc<Rulebook>,
    pub lint: Lint,
    pub lang: Lang,
    /// It is someone else's submission.
    pub review: bool,
}

impl Project {
    /// The same project, understood otherwise.
    fn with_network(&self, network: Network) -> Project {
        Project {
            path: self.path.clone(),
            own_name: self.own_name.clone(),
            inputs: Vec::new(),
            book: self.book.clone(),
            lint: self.lint.clone(),
            network,
            ..*self
        }
    }

    pub fn name(&self) -> String {
        let shown = if self.path == "." { &self.own_name } else { &self.path };
        self.network
            .building
            .project
            .text(&inputs::PROJECT_NAME)
            .map_or_else(|| shown.clone(), |name| name.to_string())
    }
}
