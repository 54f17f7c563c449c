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
mod api;
mod calc;
mod cli;
mod design;
mod engine;
mod facts;
#[cfg(fuzzing)]
pub mod fuzz;
mod geometry;
mod ifc;
mod model;
mod network;
mod report;
mod standard;
mod units;

pub use api::{Finding, Options, Report, check};
pub use base::{Error, Lang};
#[doc(hidden)]
pub use cli::main;
pub use design::Severity;
pub use engine::Verdict;
