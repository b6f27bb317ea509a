//! Interned names, shared by all threads.

use std::cell::Cell;
use std::fmt;
use std::hash::Hasher;
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::Span;

/// An interned string. Its number depends on thread timing, so it has no order, and no output may
/// follow the iteration order of a table keyed by it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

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
const RECENT_NAMES: usize = 1024;

struct Interner {
    texts: boxcar::Vec<&'static str>,
    /// Each name beside its hash, so that growing a table reads no text.
    shards: [Mutex<HashTable<(u32, Name)>>; SHARDS],
}

static INTERNER: LazyLock<Interner> = LazyLock::new(|| {
    let shards = std::array::from_fn(|_| Mutex::new(HashTable::with_capacity(48)));
    let interner = Interner { texts: boxcar::Vec::with_capacity(480), shards };
    for text in KNOWN.split(' ') {
        interner.intern(text, hash(text), || text);
    }
    interner
});

thread_local! {
    /// Spares a thread the lock for the names that it met last.
    static RECENT: [Cell<Option<(&'static str, Name)>>; RECENT_NAMES] = const { [const { Cell::new(None) }; RECENT_NAMES] };
}

fn hash(text: &str) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(text.as_bytes());
    hasher.finish() as u32
}

impl Interner {
    fn intern(&self, text: &str, hash: u32, keep: impl FnOnce() -> &'static str) -> Name {
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash) >> 4;
        let mut shard =
            self.shards[hash as usize % SHARDS].lock().unwrap_or_else(PoisonError::into_inner);
        let is_same =
            |&(other, name): &(u32, Name)| other == hash && self.texts[name.0 as usize] == text;
        let entry = shard.entry(widened(hash), is_same, |&(other, _)| widened(other));
        entry.or_insert_with(|| (hash, Name(self.texts.push(keep()) as u32))).get().1
    }
}

impl Name {
    pub fn new(text: &str) -> Self {
        let hash = hash(text);
        RECENT.with(|recent| {
            let slot = &recent[hash as usize % RECENT_NAMES];
            match slot.get() {
                Some((known, name)) if known == text => name,
                _ => {
                    let name = INTERNER.intern(text, hash, || Box::leak(text.into()));
                    slot.set(Some((name.as_str(), name)));
                    name
                }
            }
        })
    }

    /// One of the names in `KNOWN`, for use in a constant; any other fails to compile there.
    pub const fn known(text: &str) -> Self {
        let (all, wanted) = (KNOWN.as_bytes(), text.as_bytes());
        let (mut start, mut number) = (0, 0);
        while start < all.len() {
            let (mut length, mut same) = (0, true);
            while start + length < all.len() && all[start + length] != b' ' {
                same &= length < wanted.len() && all[start + length] == wanted[length];
                length += 1;
            }
            if same && length == wanted.len() {
                return Self(number);
            }
            start += length + 1;
            number += 1;
        }
        panic!("not a known name")
    }

    pub fn as_str(self) -> &'static str {
        INTERNER.texts[self.0 as usize]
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
