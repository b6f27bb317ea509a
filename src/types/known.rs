//! The library's entities that the language itself refers to.

use super::Entity;
use crate::source::Name;

const fn entity(origin: &str, name: &str) -> Entity {
    Entity { origin: Name::known(origin), name: Name::known(name) }
}

pub const ARROW: Entity = entity("GHC.Prim", "->");
pub const LIST: Entity = entity("GHC.Types", "[]");
pub const LIST_BY_NAME: Entity = entity("GHC.Types", "List");
pub const NIL: Entity = entity("GHC.Types", "[]");
pub const CONS: Entity = entity("GHC.Types", ":");
pub const UNIT: Entity = entity("GHC.Tuple", "()");
pub const EQUALITY: Entity = entity("GHC.Types", "~");
pub const TYPE: Entity = entity("GHC.Types", "Type");
pub const CONSTRAINT: Entity = entity("GHC.Types", "Constraint");
pub const ANY: Entity = entity("GHC.Types", "Any");
pub const BOOL: Entity = entity("GHC.Types", "Bool");
pub const TRUE: Entity = entity("GHC.Types", "True");
pub const FALSE: Entity = entity("GHC.Types", "False");
pub const CHAR: Entity = entity("GHC.Types", "Char");
pub const INT: Entity = entity("GHC.Types", "Int");
pub const WORD: Entity = entity("GHC.Types", "Word");
pub const FLOAT: Entity = entity("GHC.Types", "Float");
pub const DOUBLE: Entity = entity("GHC.Types", "Double");
pub const IO: Entity = entity("GHC.Types", "IO");
pub const INTEGER: Entity = entity("GHC.Num.Integer", "Integer");
pub const STRING: Entity = entity("GHC.Base", "String");
pub const FUNCTOR: Entity = entity("GHC.Base", "Functor");
pub const APPLICATIVE: Entity = entity("GHC.Base", "Applicative");
pub const ALTERNATIVE: Entity = entity("GHC.Base", "Alternative");
pub const MONAD: Entity = entity("GHC.Base", "Monad");
pub const MONAD_PLUS: Entity = entity("GHC.Base", "MonadPlus");
pub const SEMIGROUP: Entity = entity("GHC.Base", "Semigroup");
pub const MONOID: Entity = entity("GHC.Base", "Monoid");
pub const OTHERWISE: Entity = entity("GHC.Base", "otherwise");
pub const MAYBE: Entity = entity("GHC.Maybe", "Maybe");
pub const EQ: Entity = entity("GHC.Classes", "Eq");
pub const ORD: Entity = entity("GHC.Classes", "Ord");
pub const SHOW: Entity = entity("GHC.Show", "Show");
pub const READ: Entity = entity("GHC.Read", "Read");
pub const ENUM: Entity = entity("GHC.Enum", "Enum");
pub const BOUNDED: Entity = entity("GHC.Enum", "Bounded");
pub const ENUM_FROM: Entity = entity("GHC.Enum", "enumFrom");
pub const ENUM_FROM_THEN: Entity = entity("GHC.Enum", "enumFromThen");
pub const ENUM_FROM_TO: Entity = entity("GHC.Enum", "enumFromTo");
pub const ENUM_FROM_THEN_TO: Entity = entity("GHC.Enum", "enumFromThenTo");
pub const IX: Entity = entity("GHC.Ix", "Ix");
pub const NUM: Entity = entity("GHC.Num", "Num");
pub const NEGATE: Entity = entity("GHC.Num", "negate");
pub const REAL: Entity = entity("GHC.Real", "Real");
pub const INTEGRAL: Entity = entity("GHC.Real", "Integral");
pub const FRACTIONAL: Entity = entity("GHC.Real", "Fractional");
pub const REAL_FRAC: Entity = entity("GHC.Real", "RealFrac");
pub const FLOATING: Entity = entity("GHC.Float", "Floating");
pub const REAL_FLOAT: Entity = entity("GHC.Float", "RealFloat");
pub const MONAD_FAIL: Entity = entity("Control.Monad.Fail", "MonadFail");
pub const FOLDABLE: Entity = entity("Data.Foldable", "Foldable");
pub const TRAVERSABLE: Entity = entity("Data.Traversable", "Traversable");
pub const IS_STRING: Entity = entity("Data.String", "IsString");
pub const TYPEABLE: Entity = entity("Data.Typeable.Internal", "Typeable");
pub const DATA: Entity = entity("Data.Data", "Data");
pub const GENERIC: Entity = entity("GHC.Generics", "Generic");
pub const GENERIC1: Entity = entity("GHC.Generics", "Generic1");
pub const DOLLAR: Entity = entity("GHC.Base", "$");
pub const HETEROGENEOUS_EQUALITY: Entity = entity("GHC.Types", "~~");
pub const COERCIBLE: Entity = entity("GHC.Types", "Coercible");
pub const SYMBOL: Entity = entity("GHC.Types", "Symbol");
pub const LIFTED_REP: Entity = entity("GHC.Types", "LiftedRep");
pub const LESS: Entity = entity("GHC.Types", "LT");
pub const EQUAL: Entity = entity("GHC.Types", "EQ");
pub const GREATER: Entity = entity("GHC.Types", "GT");
pub const TYPE_OF_REP: Entity = entity("GHC.Prim", "TYPE");
pub const IMPLICIT_PARAMETER: Entity = entity("GHC.Classes", "IP");
pub const NATURAL: Entity = entity("GHC.Num.Natural", "Natural");
pub const WITH_DICT: Entity = entity("GHC.Magic.Dict", "WithDict");
pub const EXCEPTION_CONTEXT: Entity = entity("GHC.Exception.Context", "ExceptionContext");
pub const CALL_STACK: Entity = entity("GHC.Stack.Types", "CallStack");
pub const KNOWN_NAT: Entity = entity("GHC.TypeNats", "KnownNat");
pub const PLUS: Entity = entity("GHC.TypeNats", "+");
pub const TIMES: Entity = entity("GHC.TypeNats", "*");
pub const POWER: Entity = entity("GHC.TypeNats", "^");
pub const MINUS: Entity = entity("GHC.TypeNats", "-");
pub const DIV: Entity = entity("GHC.TypeNats", "Div");
pub const MOD: Entity = entity("GHC.TypeNats", "Mod");
pub const LOG2: Entity = entity("GHC.TypeNats", "Log2");
pub const COMPARE_NATURALS: Entity = entity("GHC.TypeNats.Internal", "CmpNat");
pub const KNOWN_SYMBOL: Entity = entity("GHC.TypeLits", "KnownSymbol");
pub const KNOWN_CHAR: Entity = entity("GHC.TypeLits", "KnownChar");
pub const APPEND_SYMBOL: Entity = entity("GHC.TypeLits", "AppendSymbol");
pub const CONS_SYMBOL: Entity = entity("GHC.TypeLits", "ConsSymbol");
pub const UNCONS_SYMBOL: Entity = entity("GHC.TypeLits", "UnconsSymbol");
pub const CHAR_TO_NAT: Entity = entity("GHC.TypeLits", "CharToNat");
pub const NAT_TO_CHAR: Entity = entity("GHC.TypeLits", "NatToChar");
pub const COMPARE_SYMBOLS: Entity = entity("GHC.TypeLits.Internal", "CmpSymbol");
pub const COMPARE_CHARACTERS: Entity = entity("GHC.TypeLits.Internal", "CmpChar");
pub const TYPE_ERROR: Entity = entity("GHC.TypeError", "TypeError");
pub const UNSATISFIABLE: Entity = entity("GHC.TypeError", "Unsatisfiable");
pub const ERROR_TEXT: Entity = entity("GHC.TypeError", "Text");
pub const ERROR_SHOW_TYPE: Entity = entity("GHC.TypeError", "ShowType");
pub const ERROR_BESIDE: Entity = entity("GHC.TypeError", ":<>:");
pub const ERROR_ABOVE: Entity = entity("GHC.TypeError", ":$$:");
pub const HAS_FIELD: Entity = entity("GHC.Records", "HasField");
pub const JUST: Entity = entity("GHC.Maybe", "Just");
pub const NOTHING: Entity = entity("GHC.Maybe", "Nothing");
pub const VOID: Entity = entity("GHC.Base", "Void");
pub const GENERIC_VOID: Entity = entity("GHC.Generics", "V1");
pub const CONSIDER_ACCESSIBLE: Entity = entity("GHC.Exts", "considerAccessible");
/// The empty tuple of constraints.
pub const NO_CONSTRAINT: Entity = entity("GHC.Classes.Tuple", "()");

/// The type constructor, and the data constructor, of tuples with `size` parts (0, or 2 and more).
pub fn tuple(size: usize) -> Entity {
    let name = Name::new(&format!("({})", ",".repeat(size.saturating_sub(1))));
    Entity { origin: UNIT.origin, name }
}

/// The constructor of tuples of `size` constraints. No library defines it: the checker knows its kind.
pub fn constraint_tuple(size: usize) -> Entity {
    Entity { origin: NO_CONSTRAINT.origin, ..tuple(size) }
}

/// Whether a synonym is `List`, `Unit`, `Tuple2` or the like. In GHC, those are the types themselves.
pub fn names_syntax(synonym: Entity) -> bool {
    synonym == LIST_BY_NAME || synonym.origin == UNIT.origin
}

pub fn is_constraint_tuple(entity: Entity) -> bool {
    entity.origin == NO_CONSTRAINT.origin
}

pub fn is_equality(class: Entity) -> bool {
    class == EQUALITY || class == HETEROGENEOUS_EQUALITY
}

/// The inverse of [`tuple`] and of [`constraint_tuple`].
pub fn tuple_size(entity: Entity) -> Option<usize> {
    if entity.origin != UNIT.origin && !is_constraint_tuple(entity) {
        return None;
    }
    let commas = entity.name.as_str().strip_prefix('(')?.strip_suffix(')')?.len();
    Some(if commas == 0 { 0 } else { commas + 1 })
}
