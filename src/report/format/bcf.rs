//! BCF: one topic for each finding.

use crate::base::{Lang, Result};
use crate::report::{Project, Report};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Version {
    #[default]
    #[value(name = "2.1")]
    V2_1,
    #[value(name = "3.0")]
    V3_0,
}

pub struct Topic;

/// `project` is `None` where it could not be read.
pub fn topics(_project: Option<&Project>, _report: &Report, _lang: Lang) -> Vec<Topic> {
    todo!()
}

pub fn archive(_topics: &[Topic], _version: Version, _now: jiff::Timestamp, _lang: Lang) -> Result<Vec<u8>> {
    todo!()
}
