//! Where a value came from.

use crate::base::Phrase;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Design {
        line: u32,
    },
    Property {
        file: u32,
        line: u32,
    },
    Geometry,
    /// Worked out from other values, in the way said.
    Derived(Phrase),
    Assumed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Given<T> {
    pub value: T,
    pub origin: Origin,
}
