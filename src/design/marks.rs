//! Which of a subject's inputs have been asked for. Only those can change a verdict.

use super::input::Input;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const WORDS: usize = 4;

/// Two inputs may share a mark, and then one more is compared than need be.
#[derive(Default)]
pub struct Marks([AtomicU64; WORDS]);

impl Marks {
    fn place(&self, input: &Input) -> (&AtomicU64, u64) {
        (&self.0[usize::from(input.mark) / 64], 1 << (input.mark % 64))
    }

    pub fn has(&self, input: &Input) -> bool {
        let (word, bit) = self.place(input);
        word.load(Relaxed) & bit != 0
    }

    pub fn set(&self, input: &Input) {
        // Threads share a project's inputs, and would wait for one another if each one wrote.
        if !self.has(input) {
            let (word, bit) = self.place(input);
            word.fetch_or(bit, Relaxed);
        }
    }
}

impl Clone for Marks {
    fn clone(&self) -> Marks {
        Marks(self.0.each_ref().map(|word| word.load(Relaxed).into()))
    }
}
