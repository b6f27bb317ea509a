//! Interned names.

use std::fmt;
use std::num::NonZeroU32;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Span, interner};

/// An interned string. Its number depends on thread timing, so it has no order, and no output may
/// follow the iteration order of a table keyed by it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

/// A map whose keys hold names. It iterates in the order of insertion, which is the same on every run.
pub type NameTable<K, V> = IndexMap<K, V, FxBuildHasher>;

/// Something with the place where it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// The names that the checker itself mentions, separated by single blanks.
pub(super) const KNOWN: &str = "GHC.Prim GHC.Types GHC.Tuple GHC.Classes GHC.Base GHC.Num GHC.Num.Integer \
    GHC.Real GHC.Float GHC.Enum GHC.Show GHC.Read GHC.Ix GHC.Maybe \
    Data.Foldable Data.Traversable Data.String Data.Typeable.Internal Control.Monad.Fail \
    Prelude Main main -> [] : () ~ * - + . ! $ _ Type Constraint Any Bool True False Char Int Word \
    Integer Float Double IO String Maybe Eq Ord Show Read \
    Enum Bounded Ix Num Real Integral Fractional Floating RealFrac RealFloat Functor Applicative \
    Alternative Monad MonadPlus MonadFail Semigroup Monoid Foldable Traversable IsString Typeable \
    negate enumFrom enumFromThen enumFromTo enumFromThenTo otherwise \
    GHC.Classes.Tuple GHC.Num.Natural GHC.Stack.Types GHC.TypeNats GHC.TypeNats.Internal \
    GHC.TypeLits GHC.TypeLits.Internal GHC.TypeError GHC.Records ~~ Coercible Symbol RuntimeRep \
    Levity LiftedRep LT EQ GT Ordering TYPE CONSTRAINT IP Natural CallStack KnownNat ^ Div Mod \
    Log2 CmpNat KnownSymbol KnownChar AppendSymbol ConsSymbol UnconsSymbol CharToNat NatToChar \
    CmpSymbol CmpChar TypeError Unsatisfiable Text ShowType :<>: :$$: HasField Just Nothing \
    GHC.Magic.Dict WithDict GHC.Exception.Context ExceptionContext List \
    Data.Data Data GHC.Generics Generic Generic1 callStack \
    GHC.Exts Void V1 considerAccessible \
    as qualified hiding forall";

impl Name {
    pub fn new(text: &str) -> Self {
        interner::name_of(text)
    }

    pub(super) const fn at(index: usize) -> Self {
        Self(NonZeroU32::new(index as u32).expect("names are numbered from 1"))
    }

    pub(super) fn index(self) -> usize {
        self.0.get() as usize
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
        interner::text_of(self)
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
