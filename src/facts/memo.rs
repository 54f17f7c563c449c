//! Costly results that a system's facts keep between rules.

use std::any::Any;
use std::cell::OnceCell;

/// One value of each type that is asked for, so that a kind of system can keep results of its own.
#[derive(Default)]
pub struct Memo(OnceCell<(Box<dyn Any>, Box<Memo>)>);

impl Memo {
    pub fn get<T: Any + Default>(&self) -> &T {
        let (first, rest) = self.0.get_or_init(|| (Box::new(T::default()), Box::default()));
        first.downcast_ref().unwrap_or_else(|| rest.get())
    }
}
