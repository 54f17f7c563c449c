//! Declared inputs: `firelint.toml`, and the same keys in a model's property sets.

#[macro_use]
pub mod input;

pub mod choices;
mod file;
pub mod inputs;
mod lint;
mod lookup;
mod marks;
mod names;
mod origin;
mod parser;
mod readings;
mod registry;
mod repair;
mod value;
pub mod witness;

pub use file::{Design, Entry, Table};
pub use input::{Input, Scope, Shape, mark_of};
pub use lint::{Deny, Lint, Severity, Waiver};
pub use lookup::Inputs;
pub use names::{Aliases, Names};
pub use origin::{Given, Origin};
pub use registry::InputRegistry;
pub use value::{Curve, Value, is_date};

/// The design file's name.
pub const FILE_NAME: &str = "firelint.toml";
