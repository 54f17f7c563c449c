//! What every layer shares: two-language text, located errors, unknown values and text encodings.

#[macro_use]
pub mod text;
#[macro_use]
pub mod known;

pub mod encoding;
pub mod error;
pub mod glob;
pub mod limits;

pub use error::{Error, Result};
pub use known::{Known, Need, Unknown};
pub use text::{Lang, Phrase, Text};
