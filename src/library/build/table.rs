//! The hash tables of the index, which the build script also uses to resolve names.

use super::layout::{EMPTY, NOTHING, TAG};

/// Open addressing with linear probing. Its size is a power of two.
pub struct Table(pub Vec<u32>);

impl Table {
    pub fn with_room_for(entries: usize) -> Self {
        Self(vec![EMPTY; (entries * 3 / 2 + 1).next_power_of_two()])
    }

    /// The position of the slot whose row passes the test, or else of the free one where it would go.
    fn position(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> usize {
        let (slots, mut position) = (&self.0[..], hash as usize);
        loop {
            position &= slots.len() - 1;
            let slot = slots[position];
            if slot == EMPTY || slot & TAG == hash & TAG && is_wanted((slot & NOTHING) as usize) {
                return position;
            }
            position += 1;
        }
    }

    pub fn find(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> Option<u32> {
        let slot = self.0[self.position(hash, is_wanted)];
        (slot != EMPTY).then_some(slot & NOTHING)
    }

    /// Says whether the key was new. If it was not, the earlier content stays.
    pub fn insert(&mut self, hash: u32, content: u32, is_same: impl Fn(usize) -> bool) -> bool {
        let position = self.position(hash, is_same);
        let is_new = self.0[position] == EMPTY;
        if is_new {
            self.0[position] = hash & TAG | content;
        }
        is_new
    }
}
