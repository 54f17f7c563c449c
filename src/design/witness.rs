//! Watches which inputs a piece of work looks up, so that a measured fact can say what declared
//! values it rests on without each one keeping account.

use super::input::Input;
use super::origin::Given;
use super::value::Value;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Lookup {
    /// By the name that rules give it.
    Input(&'static str, Given<Value>),
    /// The calculation sheet of a discharge.
    Sheet(usize),
}

/// The first lookup of each input.
#[derive(Clone, Default)]
pub struct Witness(Rc<RefCell<Vec<Lookup>>>);

thread_local! {
    static WATCHING: RefCell<Vec<Witness>> = const { RefCell::new(Vec::new()) };
    static WITHHELD: Cell<&'static str> = const { Cell::new("") };
}

impl Lookup {
    fn repeats(&self, other: &Lookup) -> bool {
        match (self, other) {
            (Lookup::Input(one, _), Lookup::Input(other, _)) => one == other,
            (Lookup::Sheet(_), Lookup::Sheet(_)) => true,
            _ => false,
        }
    }
}

impl Witness {
    /// A witness that watches until the enclosing [`scoped`] ends.
    pub fn start() -> Witness {
        let witness = Witness::default();
        WATCHING.with_borrow_mut(|all| all.push(witness.clone()));
        witness
    }

    pub fn lookups(&self) -> Vec<Lookup> {
        self.0.borrow().clone()
    }

    /// Tells those now watching what it saw, when a kept result is used again.
    pub fn replay(&self) {
        if WATCHING.with_borrow(|all| !all.is_empty()) {
            self.lookups().into_iter().for_each(|lookup| note(|| lookup));
        }
    }
}

pub fn note(lookup: impl FnOnce() -> Lookup) {
    WATCHING.with_borrow(|all| {
        if all.is_empty() {
            return;
        }
        let lookup = lookup();
        for witness in all {
            let mut seen = witness.0.borrow_mut();
            if !seen.iter().any(|known| known.repeats(&lookup)) {
                seen.push(lookup.clone());
            }
        }
    });
}

/// Witnesses that start during `work` stop at its end.
pub fn scoped<T>(work: impl FnOnce() -> T) -> T {
    let depth = WATCHING.with_borrow(Vec::len);
    let result = work();
    WATCHING.with_borrow_mut(|all| all.truncate(depth));
    result
}

/// Work that has nothing to do with what this thread was doing, such as a task that it has taken
/// over while waiting.
pub fn apart<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(Vec<Witness>, &'static str);
    impl Drop for Restore {
        fn drop(&mut self) {
            WATCHING.set(std::mem::take(&mut self.0));
            WITHHELD.set(self.1);
        }
    }
    let _restore = Restore(WATCHING.take(), WITHHELD.take());
    work()
}

/// What `work` would give if `input` were stated nowhere.
pub fn without<T>(input: &Input, work: impl FnOnce() -> T) -> T {
    apart(|| {
        WITHHELD.set(input.name);
        work()
    })
}

pub(super) fn is_withheld(input: &Input) -> bool {
    WITHHELD.get() == input.name
}
