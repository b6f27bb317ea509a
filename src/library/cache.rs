//! Keeps what has been decoded, for all threads.

use std::sync::OnceLock;

/// Slots are allocated this many at a time, so that the unused ones cost almost no memory to touch.
pub const CHUNK: usize = 32;

type Chunk<T> = [OnceLock<Option<Box<T>>>; CHUNK];

/// A table by number, filled on first use. A hit takes no lock.
pub struct Cache<T, const CHUNKS: usize>([OnceLock<Box<Chunk<T>>>; CHUNKS]);

impl<T, const CHUNKS: usize> Cache<T, CHUNKS> {
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; CHUNKS])
    }

    pub fn get(&self, number: usize, decode: impl FnOnce() -> Option<T>) -> Option<&T> {
        let chunk = self.0[number / CHUNK].get_or_init(Box::default);
        chunk[number % CHUNK].get_or_init(|| decode().map(Box::new)).as_deref()
    }
}
