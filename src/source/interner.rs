//! The table of all names, shared by all threads, with each thread's cache in front of it.
//!
//! It is our own because that saves about 3% of the instructions of a check, measured on large real
//! modules against `lasso`'s threaded interner, and 5% against a plain hash map behind a lock.

use std::cell::Cell;
use std::hash::Hasher;
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::name::{KNOWN, Name};

pub fn name_of(text: &str) -> Name {
    let Some(short) = Short::new(text.as_bytes()) else { return INTERNER.intern(text) };
    match RECENT.with(|recent| recent[short.slot()].get()) {
        Some((known, name)) if known == short => name,
        _ => remember(text, short),
    }
}

pub fn text_of(name: Name) -> &'static str {
    INTERNER.texts[name.index()]
}

fn remember(text: &str, short: Short) -> Name {
    let name = INTERNER.intern(text);
    RECENT.with(|recent| recent[short.slot()].set(Some((short, name))));
    name
}

/// The names are spread over this many tables, so that threads seldom wait for one another.
const SHARDS: usize = 16;
const RECENT_BITS: u32 = 9;
/// Texts are kept side by side, in pieces of memory of this size.
const CHUNK: usize = 256;

struct Interner {
    /// The text of each name, by its number. Index 0 is unused, because names are numbered from 1.
    texts: boxcar::Vec<&'static str>,
    shards: [Mutex<Shard>; SHARDS],
}

struct Shard {
    /// Each name is kept beside its hash, so that the table can grow without reading any text.
    names: HashTable<(u32, Name)>,
    /// What is left of the current chunk.
    spare: &'static mut [u8],
}

static INTERNER: LazyLock<Interner> = LazyLock::new(|| {
    let shard = |_| Mutex::new(Shard { names: HashTable::with_capacity(24), spare: &mut [] });
    let interner =
        Interner { texts: boxcar::Vec::with_capacity(480), shards: std::array::from_fn(shard) };
    interner.texts.push("");
    KNOWN.split(' ').for_each(|text| _ = interner.intern(text));
    interner
});

impl Interner {
    fn intern(&self, text: &str) -> Name {
        let mut hasher = FxHasher::default();
        hasher.write(text.as_bytes());
        let hash = hasher.finish() as u32;
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash) >> 4;
        let shard = &self.shards[hash as usize % SHARDS];
        let Shard { names, spare } = &mut *shard.lock().unwrap_or_else(PoisonError::into_inner);
        let is_same =
            |&(other, name): &(u32, Name)| other == hash && self.texts[name.index()] == text;
        let entry = names.entry(widened(hash), is_same, |&(other, _)| widened(other));
        entry.or_insert_with(|| (hash, Name::at(self.texts.push(keep(text, spare))))).get().1
    }
}

/// Copies a text into memory that is never freed.
fn keep(text: &str, spare: &mut &'static mut [u8]) -> &'static str {
    if text.len() > CHUNK / 4 {
        return Box::leak(text.into());
    }
    if spare.len() < text.len() {
        *spare = Box::leak(Box::new([0; CHUNK]));
    }
    let kept;
    (kept, *spare) = std::mem::take(spare).split_at_mut(text.len());
    kept.copy_from_slice(text.as_bytes());
    str::from_utf8(kept).expect("a copy of a text")
}

/// A text of 1 to 16 bytes, packed into two words so that it is quick to compare. The words hold its
/// start and its end, which may overlap.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Short {
    first: u64,
    last: u64,
    length: usize,
}

impl Short {
    fn new(bytes: &[u8]) -> Option<Self> {
        let length = bytes.len();
        let half = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes));
        let (first, last) = match length {
            1..4 => {
                (u64::from(bytes[0]) << 8 | u64::from(bytes[length / 2]), bytes[length - 1].into())
            }
            4..8 => (half(bytes.first_chunk()?), half(bytes.last_chunk()?)),
            8..=16 => (
                u64::from_le_bytes(*bytes.first_chunk()?),
                u64::from_le_bytes(*bytes.last_chunk()?),
            ),
            _ => return None,
        };
        Some(Self { first, last, length })
    }

    fn slot(self) -> usize {
        let mixed = (self.first.rotate_left(29) ^ self.last).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed >> (u64::BITS - RECENT_BITS)) as usize
    }
}

thread_local! {
    /// A direct-mapped cache of the short names that this thread met last. A hit takes no lock.
    static RECENT: [Cell<Option<(Short, Name)>>; 1 << RECENT_BITS] =
        const { [const { Cell::new(None) }; 1 << RECENT_BITS] };
}
