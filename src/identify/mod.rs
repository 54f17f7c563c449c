//! What each element is.

pub mod classify;
mod duty;
mod inventory;
mod material;
mod qualifier;

pub use duty::{PILOT_WORDS, RESERVE_WORDS, THROTTLE_WORDS};
pub use inventory::Inventory;
pub use material::{GALVANISED, SEAMLESS};
#[allow(unused_imports)]
pub use qualifier::Qualifier;
