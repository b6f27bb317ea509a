//! Interned names, shared by all threads.

use std::cell::Cell;
use std::fmt;
use std::hash::Hasher;
use std::num::NonZeroU32;
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::Span;

/// An interned string. Its number depends on thread timing, so it has no order, and no output may
/// follow the iteration order of a table keyed by it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

/// Something with the place where it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// The names that the checker itself mentions, separated by single blanks.
const KNOWN: &str = "GHC.Prim GHC.Types GHC.Tuple GHC.Classes GHC.Base GHC.Num GHC.Num.Integer \
    GHC.Real GHC.Float GHC.Enum GHC.Show GHC.Read GHC.Ix GHC.Maybe \
    Data.Foldable Data.Traversable Data.String Data.Typeable.Internal Control.Monad.Fail \
    Prelude Main main -> [] : () ~ * - + . ! $ _ Type Constraint Any Bool True False Char Int Word \
    Integer Float Double IO String Maybe Eq Ord Show Read \
    Enum Bounded Ix Num Real Integral Fractional Floating RealFrac RealFloat Functor Applicative \
    Alternative Monad MonadPlus MonadFail Semigroup Monoid Foldable Traversable IsString Typeable \
    negate enumFrom enumFromThen enumFromTo enumFromThenTo otherwise \
    as qualified hiding forall";

/// Separate tables, so that threads seldom wait for one another.
const SHARDS: usize = 16;
const RECENT_BITS: u32 = 9;
/// Texts are kept side by side, in pieces of memory of this size.
const CHUNK: usize = 256;

struct Interner {
    /// The first is no name's.
    texts: boxcar::Vec<&'static str>,
    shards: [Mutex<Shard>; SHARDS],
}

struct Shard {
    /// Each name beside its hash, so that growing the table reads no text.
    names: HashTable<(u32, Name)>,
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
    #[inline(never)]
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

/// A text of 1 to 16 bytes, as two words that may overlap.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Short {
    first: u64,
    last: u64,
    length: usize,
}

impl Short {
    #[inline]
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
    /// Spares a thread the lock for the names that it met last.
    static RECENT: [Cell<Option<(Short, Name)>>; 1 << RECENT_BITS] =
        const { [const { Cell::new(None) }; 1 << RECENT_BITS] };
}

impl Name {
    pub fn new(text: &str) -> Self {
        let Some(short) = Short::new(text.as_bytes()) else { return INTERNER.intern(text) };
        match RECENT.with(|recent| recent[short.slot()].get()) {
            Some((known, name)) if known == short => name,
            _ => Self::remember(text, short),
        }
    }

    #[inline(never)]
    fn remember(text: &str, short: Short) -> Self {
        let name = INTERNER.intern(text);
        RECENT.with(|recent| recent[short.slot()].set(Some((short, name))));
        name
    }

    const fn at(index: usize) -> Self {
        Self(NonZeroU32::new(index as u32).expect("the first text is no name's"))
    }

    fn index(self) -> usize {
        self.0.get() as usize
    }

    /// Two names as one word, which is quicker to hash.
    pub fn pair(self, other: Option<Self>) -> u64 {
        u64::from(other.map_or(0, |other| other.0.get())) << 32 | u64::from(self.0.get())
    }

    /// One of the names in `KNOWN`, for use in a constant; any other fails to compile there.
    pub const fn known(text: &str) -> Self {
        let (all, wanted) = (KNOWN.as_bytes(), text.as_bytes());
        let (mut start, mut number) = (0, 1);
        while start < all.len() {
            let (mut length, mut same) = (0, true);
            while start + length < all.len() && all[start + length] != b' ' {
                same &= length < wanted.len() && all[start + length] == wanted[length];
                length += 1;
            }
            if same && length == wanted.len() {
                return Self::at(number);
            }
            start += length + 1;
            number += 1;
        }
        panic!("not a known name")
    }

    pub fn as_str(self) -> &'static str {
        INTERNER.texts[self.index()]
    }

    /// How it is written when it stands alone.
    pub fn prefix_form(self) -> String {
        if self.is_operator() { format!("({self})") } else { self.to_string() }
    }

    /// Whether it is made of symbols, like `<+>` or `:|`, and so needs parentheses to stand alone.
    pub fn is_operator(self) -> bool {
        self.as_str().starts_with(|first: char| !(first.is_alphanumeric() || "_([".contains(first)))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

#[test]
fn texts_that_differ_in_any_one_byte_are_different_names() {
    for length in 0..=70 {
        let plain = "a".repeat(length);
        for place in 0..length {
            let changed = format!("{}b{}", &plain[..place], &plain[place + 1..]);
            assert_eq!([&plain, &changed].map(|it| Name::new(it).as_str()), [&plain, &changed]);
        }
    }
}
