//! Interned names, shared by all threads.

use std::cell::RefCell;
use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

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
    GHC.Real GHC.Float GHC.Enum GHC.Show GHC.Read GHC.Ix GHC.Maybe GHC.Ptr GHC.Stable GHC.Int \
    GHC.Word Data.Foldable Data.Traversable Data.String Data.Typeable.Internal Control.Monad.Fail \
    Prelude Main main -> [] : () ~ * - + . ! $ _ Type Constraint Any Bool True False Char Int Word \
    Integer Float Double IO String Maybe Just Nothing Ratio Ptr FunPtr StablePtr Eq Ord Show Read \
    Enum Bounded Ix Num Real Integral Fractional Floating RealFrac RealFloat Functor Applicative \
    Alternative Monad MonadPlus MonadFail Semigroup Monoid Foldable Traversable IsString Typeable \
    negate enumFrom enumFromThen enumFromTo enumFromThenTo otherwise tagToEnum# a b c f m t k \
    as qualified hiding forall";

struct Interner {
    texts: boxcar::Vec<&'static str>,
    names: Mutex<FxHashMap<&'static str, Name>>,
}

static INTERNER: LazyLock<Interner> = LazyLock::new(|| Interner {
    texts: KNOWN.split(' ').collect(),
    names: Mutex::new(KNOWN.split(' ').zip((0..).map(Name)).collect()),
});

thread_local! {
    /// Spares a thread the lock for every name that it has met before.
    static SEEN: RefCell<FxHashMap<&'static str, Name>> = RefCell::default();
}

impl Name {
    pub fn new(text: &str) -> Self {
        SEEN.with_borrow_mut(|seen| {
            if let Some(&name) = seen.get(text) {
                return name;
            }
            let name = Self::shared(text);
            seen.insert(name.as_str(), name);
            name
        })
    }

    fn shared(text: &str) -> Self {
        let mut names = INTERNER.names.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = names.get(text) {
            return name;
        }
        let text: &'static str = Box::leak(text.into());
        let name = Self(INTERNER.texts.push(text) as u32);
        names.insert(text, name);
        name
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
