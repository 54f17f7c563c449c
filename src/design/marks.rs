//! Which of a subject's inputs have been asked for. Only those can change a verdict.

use super::input::Input;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const WORDS: usize = 4;

/// Two inputs may share a mark, and then one more is compared than need be.
#[derive(Default)]
pub struct Marks([AtomicU64; WORDS]);

/// The mark of an input's name: its FNV-1a hash, folded.
pub const fn mark_of(name: &str) -> u8 {
    let (mut hash, mut at) = (0x811c_9dc5_u32, 0);
    while at < name.len() {
        hash = (hash ^ name.as_bytes()[at] as u32).wrapping_mul(0x0100_0193);
        at += 1;
    }
    (hash ^ hash >> 8 ^ hash >> 16 ^ hash >> 24) as u8
}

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
