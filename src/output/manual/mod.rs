//! What is written from the packs and the registry rather than from a check.

pub mod catalogue;
pub mod design_file;
pub mod ids;
pub mod reference;
pub mod schema;
