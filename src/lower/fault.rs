//! What lowering can find wrong, as values. Each is reported with the span that it is about.

pub use super::attributes::Attribute;
pub use super::fixity::Infix;
use crate::source::{Extension, Name, Span};
use crate::syntax::tree::{DeclarationId, ExpressionId, Path};
use crate::types::Namespace;

macro_rules! faults {
    ($($variant:ident($inner:ty),)*) => {
        #[derive(Debug)]
        pub enum Fault {
            $($variant($inner),)*
        }

        $(impl From<$inner> for Fault {
            fn from(inner: $inner) -> Self {
                Self::$variant(inner)
            }
        })*
    };
}

faults! {
    ExtensionOff(Feature),
    Name(NameFault),
    Import(ImportFault),
    Export(ExportFault),
    Type(TypeFault),
    Declaration(DeclarationFault),
    Family(FamilyFault), Synonym(SynonymFault), Pragma(PragmaFault),
    Expression(ExpressionFault),
    Pattern(PatternFault),
    Record(RecordFault),
    Fixity(FixityFault),
    Older(OlderFault),
}

/// Syntax that needs an extension, and that the parser can't recognise on its own.
#[derive(Clone, Copy, Debug)]
pub enum Feature {
    InstanceSignature,
    KindVariable,
    NPlusKPattern,
    PatternSignature,
    Promotion,
    TypePattern,
    TypeLiteral,
    TypeList,
    ViewPattern,
}

impl Feature {
    pub fn extension(self) -> Extension {
        match self {
            Self::InstanceSignature => Extension::InstanceSigs,
            Self::KindVariable => Extension::PolyKinds,
            Self::NPlusKPattern => Extension::NPlusKPatterns,
            Self::PatternSignature | Self::TypePattern => Extension::ScopedTypeVariables,
            Self::Promotion | Self::TypeLiteral | Self::TypeList => Extension::DataKinds,

            Self::ViewPattern => Extension::ViewPatterns,
        }
    }
}

/// The spelling in scope that is most like a wrong one, if any is near enough.
pub type Nearest = Option<String>;

#[derive(Debug)]
pub enum NameFault {
    Unbound {
        namespace: Namespace,
        path: Path,
        clue: Clue,
    },
    /// It lists the first few sources, with the module's own definition first.
    Ambiguous {
        path: Path,
        sources: Vec<NameSource>,
    },
    DefinedTwice {
        name: Name,
        first: Span,
        by_equations: bool,
    },
    /// `f x x`, or two branches of a parallel comprehension that bind one name.
    BoundTwice {
        name: Name,
        first: Span,
        in_comprehension: bool,
    },
    /// `M.f x = x`
    QualifiedBinder(Path),
}

/// An error with today's libraries, but not with the older GHC's, and so only a warning. A `home`
/// is a common module that still exports the name.
#[derive(Debug)]
pub enum OlderFault {
    /// The import of a module that is gone.
    Module(Name),
    /// An entry of an import list.
    NotExported {
        module: Name,
        name: Name,
        home: Option<&'static str>,
    },
    /// The imported `module` used to export it.
    Unbound {
        path: Path,
        module: Name,
        home: Option<&'static str>,
    },
    /// The imported `module` has gained the name.
    Ambiguous {
        path: Path,
        module: Name,
    },
    ExportConflict(Name),
}

/// What the scopes reveal about a name that is not in scope.
#[derive(Debug)]
pub enum Clue {
    /// It is a type where a value is needed, or the other way round.
    OtherNamespace,
    /// The `where` of another equation of the same function defines it, at this span.
    OtherEquation(Span),
    /// This common module exports it. Only a name in the query gets this clue, because a query has
    /// no place for the import that a fix would add.
    ExportedBy(&'static str),
    Spelling {
        nearest: Nearest,
        unknown_qualifier: Option<Name>,
    },
}

/// Where one meaning of an ambiguous name comes from.
#[derive(Clone, Copy, Debug)]
pub enum NameSource {
    Defined(Span),
    /// The implicit import of the Prelude has no span.
    Imported {
        module: Name,
        span: Option<Span>,
    },
}

#[derive(Debug)]
pub enum ImportFault {
    /// `import A (module B)`
    ModuleItem,
    /// `import A (A.x)`
    QualifiedItem(Path),
    /// `import Data.Maybe (Just)`
    ConstructorAlone {
        name: Name,
        parent: Name,
    },
    NoSuchMember {
        module: Name,
        parent: Name,
        member: Path,
    },
    /// `exported_by` is a common module that does export the name.
    NotExported {
        module: Name,
        name: Name,
        exported_by: Option<&'static str>,
        nearest: Nearest,
    },
}

#[derive(Debug)]
pub enum ExportFault {
    /// `module M (Just) where`
    ConstructorAlone {
        name: Name,
        parent: Name,
    },
    NoSuchMember {
        parent: Name,
        member: Path,
    },
    /// A pattern synonym is listed as a part of this class or type synonym.
    BundledWithNonData(Name),
    ModuleNotImported(Name),
    /// Two different entities are exported under one name.
    Conflict {
        name: Name,
        first: Span,
    },
    MainNotExported,
    MainNotDefined,
}

#[derive(Debug)]
pub enum TypeFault {
    UnboundVariable {
        name: Name,
        nearest: Nearest,
    },
    /// `(x :: a) = 1`, where `a` is not in scope.
    VariableInPatternBinding(Name),
    /// `data T (a :: k) k`
    UsedBeforeBound(Name),
    BoundTwice {
        name: Name,
        first: Span,
    },
    /// `_`, where no wildcard is allowed.
    Wildcard,
    /// `forall {a}.` in an instance, a derived class or a default signature.
    InferredVariable(Name),
    PromotedPatternSynonym(Name),
    /// `via (forall a. T a)`
    QuantifiedVia,
    /// `List Int`, where no `List` is in scope. It is lowered as `[Int]`.
    ListByName {
        element: Span,
    },
}

#[derive(Debug)]
pub enum DeclarationFault {
    LacksBinding {
        attribute: Attribute,
        name: Name,
        nearest: Nearest,
    },
    RepeatedAttribute {
        attribute: Attribute,
        name: Name,
        earlier: Span,
    },
    Misplaced {
        declaration: DeclarationId,
        container: Container,
    },
    SecondDefault {
        first: Span,
    },
    Newtype {
        name: Name,
        problem: NewtypeProblem,
    },
    /// `(f, g) = ...` in a class or an instance.
    MethodByPattern,
    /// `type role T plain`
    UnknownRole(Name),
    MethodNotInScope {
        method: Name,
        class: Name,
    },
    MethodOfOtherClass {
        method: Name,
        class: Name,
        other: Name,
    },
    NoSuchMethod {
        method: Name,
        class: Name,
        nearest: Nearest,
    },
    /// This equation has `here` parameters, and the one at `other` has `there`.
    EquationArity {
        name: Name,
        here: usize,
        there: usize,
        other: Span,
    },
    /// `Double x = x * 2`, where no such constructor is in scope. The equation is dropped.
    CapitalisedFunction {
        written: Name,
        meant: Name,
    },
    /// An equation of `fob` between two of `fib`. It is dropped.
    MisspeltEquation {
        written: Name,
        meant: Name,
    },
}

#[derive(Debug)]
pub enum FamilyFault {
    /// A class or an instance has an equation for something that is no family of the class.
    NotAssociated {
        family: Name,
        class: Name,
    },
    SecondDefault {
        family: Name,
        first: Span,
    },
    /// A variable of the class instance is on the right side of an equation, but not on its left.
    OnlyOnTheRight(Name),
    /// `type family F a = a`
    ResultShadows(Name),
    /// `= r | a -> r`
    WrongResult {
        written: Name,
        result: Name,
    },
    /// `= r | r -> r`
    ResultDetermined(Name),
}

/// A fault in a pattern synonym.
#[derive(Debug)]
pub enum SynonymFault {
    UnboundParameter(Name),
    /// The pattern after `=` has this part, which is no expression.
    NotInvertible,
    /// The pattern after `=` binds this variable, which is no parameter.
    NotAParameter(Name),
    EmptyBuilder,
    /// The `where` block of this synonym has something other than its equations.
    StrayInBuilder(Name),
}

/// A place that holds only some sorts of declaration.
#[derive(Clone, Copy, Debug)]
pub enum Container {
    LocalBlock,
    Class,
    Instance,
}

#[derive(Clone, Copy, Debug)]
pub enum NewtypeProblem {
    StrictField,
    Fields(usize),
    Constructors(usize),
}

#[derive(Debug)]
pub enum PragmaFault {
    Misplaced,
    /// The left side of a rewrite rule is not a call of a named function.
    RuleLeftSide,
    /// A variable of a rewrite rule does not appear on its left side.
    UnmatchedVariable(Name),
    /// An `ANN` pragma is about a name that the module does not define.
    UndefinedSubject(Name),
    /// A `COMPLETE` pragma names nothing that the module defines.
    OrphanCompleteSet,
    /// An `ANN` pragma has a value other than a string, which is not supported.
    AnnotationValue,
}

#[derive(Debug)]
pub enum ExpressionFault {
    /// `x@y`
    AsPattern,
    /// `~x`
    LazyPattern,
    /// `!x`
    BangPattern,
    /// `(x -> y)`
    ViewPattern,
    EmptyDo,
    /// This alternative of `\cases` has `here` patterns, and the first has `first`.
    CasesArity {
        here: usize,
        first: usize,
    },
    /// `let ?x = 1; y = 2`
    MixedImplicitBindings,
    /// A `do` block ends with a `let` or a `<-`.
    LastStatement,
}

#[derive(Debug)]
pub enum PatternFault {
    NotAPattern(NonPattern),
    /// `!x = 1` at the top level.
    StrictAtTopLevel,
    /// `f (g x)`
    AppliedVariable(Path),
    /// `f (1 x)`
    AppliedNonConstructor,

    /// `whole @(x, y)`
    SpaceBeforeAt,
    ConstructorArity {
        name: Name,
        arity: usize,
        given: usize,
    },
    /// `f (-x)`
    NegatedNonNumber,
    /// `f (xs ++ ys)`
    VariableOperator(Path),
    /// `f x:xs = ...`, whose whole left side is `left`.
    UnbracketedParameter {
        function: Name,
        operator: Name,
        left: ExpressionId,
    },
    /// `f x > 0 = ...`
    OperatorAmongParameters {
        function: Name,
        operator: Name,
    },
}

/// The forms of expression that are never patterns.
#[derive(Clone, Copy, Debug)]
pub enum NonPattern {
    RecordUpdate,
    TupleSection,
    Section,
    Range,
    Comprehension,
    ImplicitParameter,
    Lambda,
    Let,
    If,
    Case,
    Do,
}

#[derive(Debug)]
pub enum RecordFault {
    /// `fields` is empty if the constructor's fields have no names.
    MissingFields {
        constructor: Name,
        fields: SomeNames,
        strict: bool,
    },
    NoSuchField {
        constructor: Name,
        field: Path,
        nearest: Nearest,
        fields: SomeNames,
    },
    NotAField(Path),
    GivenTwice {
        field: Name,
        first: Span,
    },
    /// `C {..}`, where the fields of `C` have no names.
    WildcardWithoutFields(Name),
    WildcardInUpdate,
    EmptyUpdate,
    /// No one constructor has all the fields of an update.
    NoCommonConstructor(SomeNames),
}

/// The start of a list of names. It is cut short so that a fault stays small in a huge record.
#[derive(Debug, Default)]
pub struct SomeNames {
    pub first: Vec<Name>,
    pub has_more: bool,
}

impl FromIterator<Name> for SomeNames {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        const KEPT: usize = 8;
        let mut names = names.into_iter().fuse();
        Self { first: names.by_ref().take(KEPT).collect(), has_more: names.next().is_some() }
    }
}

#[derive(Debug)]
pub enum FixityFault {
    /// Neither of two neighbouring operators takes the operand between them. `expression` is their
    /// whole chain, unless that is a pattern or a type.
    Chain { first: Infix, second: Infix, expression: Option<ExpressionId> },
    /// `(* a + b)`
    Section { operator: Path, outer: Infix, inner: Infix },
    /// `x : xs <+> y = ...`, where `<+>` binds more tightly than `:`.
    Parameter { inner: Infix, defined: Infix },
}
