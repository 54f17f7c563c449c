//! A standard as data: its edition, the names that choose it, and its tables. Its rules are the
//! engine's business.

mod choose;
mod method;
mod pack;
mod shipped;

pub use choose::{Basis, Choice, Standards};
pub use method::{Method, Supply};
pub use pack::{PackFiles, Standard, Table, TextFile, from_toml};
pub use shipped::shipped;

/// The pack whose rules judge the model itself, whatever its systems.
pub const MODEL: &str = "model";
