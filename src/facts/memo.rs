//! Costly results that a system's facts keep between rules.

use crate::design::witness::Witness;
use std::any::Any;
use std::cell::OnceCell;

/// One value of each type that is asked for, so that a kind of system can keep results of its own.
#[derive(Default)]
pub struct Memo(OnceCell<Box<Slot>>);

struct Slot {
    value: Box<dyn Any>,
    /// Saw the fact that first asked for it, and so filled it.
    witness: Witness,
    rest: Memo,
}

impl Memo {
    pub fn get<T: Any + Default>(&self) -> &T {
        let mut is_new = false;
        let slot = self.0.get_or_init(|| {
            is_new = true;
            let (value, witness) = (Box::new(T::default()), Witness::start());
            Box::new(Slot { value, witness, rest: Memo::default() })
        });
        let Some(value) = slot.value.downcast_ref() else { return slot.rest.get() };
        if !is_new {
            slot.witness.replay();
        }
        value
    }
}
