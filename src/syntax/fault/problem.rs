//! The rules of Haskell's syntax that a text can break, grouped by what they are about.

use super::{BlockForm, Feature, Lacking, Unsupported};
use crate::source::{Name, Span};

macro_rules! problems {
    ($($variant:ident($group:ty),)*) => {
        #[derive(Debug)]
        pub enum Problem {
            $($variant($group),)*
        }

        $(impl From<$group> for Problem {
            fn from(problem: $group) -> Self {
                Self::$variant(problem)
            }
        })*
    };
}

problems! {
    Literate(BadLiterate),
    Token(BadToken),
    Literal(BadLiteral),
    Pragma(BadPragma),
    Module(BadModule),
    Name(BadName),
    Declaration(BadDeclaration),
    Expression(BadExpression),
    ExtensionOff(Feature),
    Lacking(Lacking),
    Unsupported(Unsupported),
    Limit(Limit),
}

#[derive(Debug)]
pub enum BadLiterate {
    EndWithoutBegin,
    BeginWithoutEnd,
    /// Prose touches code in Bird style. `line_end` is empty at the end of the text.
    NoBlankLine {
        line_end: Span,
    },
    NoCode,
}

#[derive(Debug)]
pub enum BadToken {
    /// `all@ (x:xs)`.
    SpaceAfterAs {
        blanks: Span,
    },
    UnclosedComment,
    InvisibleCharacter(char),
    StrayCharacter(char),
}

#[derive(Debug)]
pub enum BadLiteral {
    /// `curly_quote` is the first one in the string, which may have been meant to close it.
    UnclosedString {
        curly_quote: Option<Span>,
    },
    UnclosedCharacter,
    /// `''`.
    NoCharacter,
    /// `'ab'`.
    SeveralCharacters,
    /// `'''`.
    UnescapedQuote,
    /// `'\'`.
    UnescapedBackslash,
    Unprintable(char),
    UnknownEscape,
    /// A numeric escape past the last code point.
    EscapeTooLarge,
}

#[derive(Debug)]
pub enum BadPragma {
    Unclosed,
    /// A `LANGUAGE` pragma that is not a list of names.
    NotAList,
    NotAFlag(String),
    UnknownFlag(String),
    UnknownExtension(String),
    /// An `SCC` pragma without exactly one name.
    CostCentreName,
}

/// A fault in the header, the imports or the order of a module's parts.
#[derive(Debug)]
pub enum BadModule {
    UnclosedBrace,
    TextAfterClosingBrace,
    MisplacedHeader,
    ImportAfterDeclaration,
    StrayWordInImport,
    HidingWithoutList,
    /// `import A (module B)`.
    ModuleInImportList,
    /// `f (..)` in an import or export list.
    MembersOfValue(Name),
    /// `type f` in an import or export list.
    NotATypeName(Name),
    /// A warning, or `T(.., P)`, in an import list.
    OnlyInExports,
}

/// A name of the wrong form for its place.
#[derive(Debug)]
pub enum BadName {
    Qualified {
        qualifier: Name,
        name: Name,
    },
    /// A constructor's name where a variable's is needed.
    NotAVariable(Name),
    /// A variable's name where a constructor's is needed.
    NotAConstructor(Name),
    /// `data T = a + b`.
    OperatorAsConstructor(Name),
    /// `data t = c`.
    Lowercase(Name, Defined),
    /// `data T where c :: T`.
    LowercaseGadtConstructor(Name),
    /// `deriving show`.
    LowercaseClass(Name),
    /// `data T = [Int]`.
    Missing(Defined),
    BuiltIn(Name),
    /// `family` or `role` as a type variable.
    ReservedInTypes,
    /// `forall` as the name of a value, which only older GHCs allow.
    Forall,
}

/// What a declaration gives a name to.
#[derive(Clone, Copy, Debug)]
pub enum Defined {
    Constructor,
    TypeOrClass,
    Family,
}

/// What may stand before the type of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FieldMark {
    Strict,
    Lazy,
    Unpack,
}

#[derive(Debug)]
pub enum BadDeclaration {
    /// `f x :: T`.
    SignatureOfPattern,
    PrecedenceOutOfRange,
    /// `type T a :: [a]`.
    SynonymWithDoubleColon,
    ParameterNotAVariable,
    /// `data T = C Int { x :: Int }`.
    MixedFields,
    /// A mark that is not before a whole field.
    MisplacedFieldMark(FieldMark),
    /// `'a` or `'(a)`.
    MisplacedTick,
    /// `{a}` after a `forall` that cannot have it.
    InferredVariable,
    /// `{-# WARNING in "mine" ... #-}`.
    WarningCategory,
    SecondForallInConstructor,
    SecondContextInConstructor,
    /// `C :: Int -> forall a. T a`.
    NestedQuantifierInConstructor,
    /// A `foreign` that goes on with neither `import ccall` nor `export ccall`.
    ForeignForm,
    /// A `foreign` declaration whose string names nothing in C.
    ForeignEntity,
}

#[derive(Debug)]
pub enum BadExpression {
    EmptyDo,
    /// `\cases {}`.
    EmptyCases,
    /// `case x of { ; }`.
    SemicolonInEmptyCase,
    /// `- - x`.
    DoubleNegation,
    /// `(a + -)`.
    NothingNegated,
    /// `(+ 1 :: Int)`.
    AnnotationInSection,
    UnparenthesisedCostCentre,
    /// A block in an application, without `BlockArguments`.
    UnparenthesisedBlock {
        form: BlockForm,
        is_function: bool,
    },
    TupleTooLarge {
        size: usize,
    },
    /// `[1, 2, 3 ..]`.
    LongRangeStart,
}

/// A limit that the text is past, with its size.
#[derive(Debug)]
pub enum Limit {
    Nesting(usize),
    /// The tokens that are read again to find where blocks end.
    RereadTokens(usize),
    /// The alternatives of a `MINIMAL` pragma.
    MinimalSets(usize),
}
