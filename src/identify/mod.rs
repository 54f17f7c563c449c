//! What each element is.

mod class;
mod classify;
mod duty;
mod inventory;
mod material;
mod naming;
mod neighbours;
mod qualifier;
mod reason;
mod vocabulary;

pub use classify::Ground;
pub use inventory::Inventory;
pub use material::{GALVANISED, SEAMLESS};
pub use qualifier::Qualifier;
pub use vocabulary::{Agent, Vocabulary, is_vocabulary};
