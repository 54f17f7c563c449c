//! Checks fire-suppression systems in IFC models against Chinese design codes.
//!
//! [`check`] is the one entry point.
//!
//! ```
//! use firelint::{Options, Verdict};
//!
//! for report in firelint::check("fixtures/data-centre-flawed", &Options::default()) {
//!     if let Some(error) = report.error() {
//!         eprintln!("{error}");
//!     }
//!     for finding in report.findings() {
//!         println!("{}: {} {:?}", finding.rule, finding.message, finding.guids);
//!     }
//!     assert_eq!(report.verdict("cecs386-2014/no-cross"), Some(Verdict::Fail));
//! }
//! ```

#[macro_use]
mod base;
#[macro_use]
mod design;
#[macro_use]
mod facts;
#[macro_use]
mod hydraulics;

mod api;
mod building;
mod cli;
mod engine;
#[cfg(fuzzing)]
pub mod fuzz;
mod geometry;
mod identify;
mod ifc;
mod judge;
mod model;
mod network;
mod output;
mod project;
mod standard;
mod systems;
mod units;

pub use api::{Finding, Options, Report, check};
pub use base::{Error, Lang};
#[doc(hidden)]
pub use cli::main;
pub use design::Severity;
pub use engine::Verdict;
