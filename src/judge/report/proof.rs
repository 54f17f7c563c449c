//! The parts of a report that show what was checked, and what its passes rest on.

use super::{Located, Reading};
use serde::Serialize;
use std::sync::Arc;

/// What a pass takes on trust.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ground {
    /// In the design file or a property.
    Declared,
    Assumed,
}

/// The comparison that came closest to failing.
#[derive(Clone, Serialize)]
pub struct Limit {
    /// As the rule spells it.
    pub test: String,
    pub value: String,
    /// With its relation: `≥ 2.667 m`.
    pub limit: String,
}

#[derive(Clone, Serialize)]
pub struct Evidence {
    /// How many were judged.
    pub subjects: usize,
    /// The one closest to failing; with no subjects, where the search was made.
    pub closest: Arc<str>,
    /// Its zone, object or system.
    pub within: Option<Arc<str>>,
    pub elements: Vec<Located>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub searched: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    pub values: Vec<Reading>,
    pub assumptions: Vec<String>,
    pub rests_on: Vec<Ground>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum CheckedKind {
    Source,
    Zone,
    Object,
    Tank,
}

/// A source, zone or object, as it was understood.
#[derive(Clone, Serialize)]
pub struct Checked {
    pub kind: CheckedKind,
    pub system: Arc<str>,
    /// `None` for a source that was not found.
    pub name: Option<Arc<str>>,
    pub element: Option<Located>,
    pub nozzles: usize,
    pub vessels: Option<usize>,
    pub volume_m3: Option<f64>,
    pub height_m: Option<f64>,
    pub shape: Option<Arc<str>>,
    pub area_m2: Option<f64>,
}

/// A value that the designer holds to against the model.
#[derive(Clone, Serialize)]
pub struct Settled {
    pub key: &'static str,
    pub table: String,
    pub file: Arc<str>,
    pub line: u32,
    pub value: String,
    pub reason: String,
    /// False under review, which takes no submission's word for it.
    pub accepted: bool,
}
