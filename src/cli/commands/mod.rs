//! One file for each command.

pub mod calc;
pub mod check;
pub mod export;
pub mod graph;
pub mod hook;
pub mod init;
mod publish;
pub mod rules;
mod watch;

use super::args::{Projects, Target};
use super::print::Output;
use crate::base::Result;
use std::path::PathBuf;

impl Target {
    /// Its output, which may be none of the files that `projects` names.
    fn open(&self, projects: &Projects, named: &[PathBuf]) -> Result<Output> {
        let inputs = named.iter().chain(&projects.files_from).chain(&projects.reading.config);
        Output::open(self.output.as_deref(), &inputs.map(PathBuf::as_path).collect::<Vec<_>>())
    }

    fn plain(&self) -> Result<Output> {
        Output::open(self.output.as_deref(), &[])
    }
}
