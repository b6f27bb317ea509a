//! The syntax tree. Patterns stay expressions and operators stay flat chains, because telling
//! them apart and grouping them needs scopes and fixities.

use std::ops::Index;

use smallvec::SmallVec;

use crate::source::{Arena, Extensions, Id, Name, Run, Span, Spanned};

pub type ExpressionId = Id<Spanned<Expression>>;
pub type TypeId = Id<Spanned<Type>>;
pub type DeclarationId = Id<Spanned<Declaration>>;

/// One parsed file.
#[derive(Debug)]
pub struct Module {
    pub extensions: Extensions,
    /// Where a new `LANGUAGE` pragma goes, and what must precede it on its line (`> ` in Bird style).
    pub pragma_place: Spanned<&'static str>,
    /// `None` without a module header.
    pub name: Option<Spanned<Name>>,
    pub exports: Option<Vec<Item>>,
    pub imports: Vec<Import>,
    /// The header or an import did not parse, so any name may have been meant to come from there.
    pub broken_header: bool,
    pub top: Vec<DeclarationId>,
    /// An expression to be typed in the module's scope.
    pub query: Option<ExpressionId>,
    pub nodes: Nodes,
}

macro_rules! nodes {
    ($($arena:ident: $node:ty,)*) => {
        /// Expressions and types own nothing: their lists and rare parts have arenas too. That keeps
        /// them small, and quick to make and to free.
        #[derive(Debug, Default)]
        pub struct Nodes {
            $(pub $arena: Arena<$node>,)*
        }

        /// How many nodes of each sort there were at some time.
        #[derive(Clone, Copy, Default)]
        pub struct Sizes {
            $($arena: usize,)*
        }

        impl Nodes {
            pub fn sizes(&self) -> Sizes {
                Sizes { $($arena: self.$arena.len(),)* }
            }

            pub fn truncate(&mut self, sizes: Sizes) {
                $(self.$arena.truncate(sizes.$arena);)*
            }
        }

        $(impl Index<Run<$node>> for Nodes {
            type Output = [$node];

            fn index(&self, run: Run<$node>) -> &[$node] {
                &self.$arena[run]
            }
        })*
    };
}

nodes! {
    expressions: Spanned<Expression>,
    types: Spanned<Type>,
    declarations: Spanned<Declaration>,
    elements: ExpressionId,
    parts: Option<ExpressionId>,
    links: Link,
    operators: Operator,
    spans: Span,
    records: RecordFields,
    statements: Statement,
    branches: Run<Statement>,
    alternatives: Alternative,
    clauses: Clause,
    bodies: Body,
    locals: DeclarationId,
    type_parts: TypeId,
    type_links: (Operator, TypeId),
    binders: TypeBinder,
}

/// A name as written. The built-in ones are spelled `()`, `[]`, `(,)`, `(,,)`, `:` and `->`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    pub qualifier: Option<Name>,
    pub name: Name,
}

#[derive(Debug)]
pub struct Import {
    pub span: Span,
    pub module: Spanned<Name>,
    pub qualified: bool,
    pub alias: Option<Name>,
    pub hiding: bool,
    pub items: Option<Vec<Item>>,
}

/// An entry of an import or export list.
#[derive(Debug)]
pub enum Item {
    /// A variable, or `pattern P`.
    Value(Spanned<Path>),
    /// `T`, `T(..)`, `T(A, b)` or `type (+)`.
    Type {
        name: Spanned<Path>,
        members: Option<Members>,
    },
    Module(Spanned<Name>),
}

/// What stands in parentheses after a type or class. Only an export has both `..` and names.
#[derive(Debug, Default)]
pub struct Members {
    pub all: Option<Span>,
    pub listed: Vec<Member>,
}

#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub path: Spanned<Path>,
    /// Written after `type`. A name without it may be an associated type too.
    pub is_type: bool,
}

/// The `type` or `data` that limits a fixity declaration or a warning to one namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifier {
    Type,
    Data,
}

#[derive(Debug)]
pub enum Declaration {
    /// A function's equation or a pattern binding, or `pattern :: type = body`.
    Equation {
        left: ExpressionId,
        right: RightSide,
    },
    Signature {
        names: SmallVec<[Spanned<Name>; 1]>,
        signature: TypeId,
    },
    Fixity {
        associativity: Associativity,
        precedence: u8,
        specifier: Option<Specifier>,
        names: Vec<Spanned<Name>>,
    },
    Pragma(Box<Pragma>),
    Data(Box<Data>),
    Synonym {
        head: Box<Head>,
        body: TypeId,
    },
    /// `type T :: kind`.
    KindSignature {
        name: Spanned<Name>,
        kind: TypeId,
    },
    /// `type role T nominal _`, with the words as written.
    Roles {
        name: Spanned<Name>,
        roles: Vec<Spanned<Name>>,
    },
    Family(Box<Family>),
    /// `type instance`. In a class, it is the default of an associated family.
    TypeInstance(Box<FamilyEquation>),
    DataInstance(Box<DataInstance>),
    PatternSynonym(Box<PatternSynonym>),
    /// `pattern P, Q :: type`.
    PatternSignature {
        names: Vec<Spanned<Name>>,
        signature: TypeId,
    },
    /// `default name :: type`, in a class.
    DefaultSignature {
        name: Spanned<Name>,
        signature: TypeId,
    },
    Class(Box<Class>),
    /// `head` is the whole of `forall a. Context => Class Type`.
    Instance {
        overlap: Overlap,
        head: TypeId,
        body: Vec<DeclarationId>,
    },
    StandaloneDeriving {
        strategy: Option<Strategy>,
        overlap: Overlap,
        head: TypeId,
    },
    Default(Vec<TypeId>),
    Foreign(Box<Foreign>),
    /// A top-level declaration that did not parse, with the names that it may have meant to define.
    Broken(Vec<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Overlap {
    #[default]
    None,
    Overlappable,
    Overlapping,
    Overlaps,
    Incoherent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Stock,
    Newtype,
    Anyclass,
    Via(TypeId),
}

/// The pragmas that GHC checks. All others are comments.
#[derive(Debug)]
pub enum Pragma {
    /// `INLINE`, `NOINLINE`, `INLINABLE` and `OPAQUE`.
    Inline(Spanned<Path>),
    Specialise {
        name: Spanned<Path>,
        types: Vec<TypeId>,
    },
    SpecialiseInstance(TypeId),
    /// `SCC`, as a declaration.
    CostCentre(Spanned<Name>),
    /// `DEPRECATED` and `WARNING`.
    Warning(Vec<(Option<Specifier>, Spanned<Name>)>),
    /// `COMPLETE A, B :: T`.
    Complete {
        members: Vec<Spanned<Path>>,
        owner: Option<Spanned<Path>>,
    },
    /// `MINIMAL`: any one of these sets of methods is enough.
    Minimal(Vec<Vec<Spanned<Name>>>),
    Rules(Vec<RewriteRule>),
    /// `ANN`. Without a subject it is about the module.
    Annotation {
        subject: Option<Spanned<Name>>,
        is_type: bool,
        value: ExpressionId,
    },
}

/// `"name" forall variables. left = right` in a `RULES` pragma.
#[derive(Debug)]
pub struct RewriteRule {
    pub span: Span,
    /// The variables of a first `forall`, if it has two.
    pub types: Option<Vec<TypeBinder>>,
    pub variables: Vec<(Spanned<Name>, Option<TypeId>)>,
    pub left: ExpressionId,
    pub right: ExpressionId,
}

/// What a `data`, `newtype`, `type` or `class` declaration defines.
#[derive(Debug)]
pub struct Head {
    pub context: Vec<TypeId>,
    pub name: Spanned<Name>,
    pub parameters: Vec<TypeBinder>,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeBinder {
    pub name: Spanned<Name>,
    pub kind: Option<TypeId>,
    /// Written `{a}`, so that a type application skips it.
    pub inferred: bool,
}

#[derive(Debug)]
pub struct Data {
    pub head: Head,
    pub body: DataBody,
}

/// What a data type and a data instance have in common.
#[derive(Debug)]
pub struct DataBody {
    pub newtype: bool,
    /// `data T a :: kind`.
    pub kind: Option<TypeId>,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<(Option<Strategy>, TypeId)>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub span: Span,
    pub name: Spanned<Name>,
    /// The variables of its `forall`, if it has one.
    pub variables: Option<Vec<TypeBinder>>,
    pub context: Vec<TypeId>,
    /// `a, b :: T` gives two fields with the same type.
    pub fields: Vec<Field>,
    /// Written between its two fields.
    pub is_infix: bool,
    /// The result type, in GADT syntax. `A, B :: T` gives two constructors.
    pub result: Option<TypeId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: Option<Spanned<Name>>,
    pub strict: bool,
    /// Written with `~`.
    pub lazy: bool,
    /// True after `UNPACK`, and false after `NOUNPACK`.
    pub unpack: Option<bool>,
    pub annotation: TypeId,
}

#[derive(Debug)]
pub struct Family {
    pub is_data: bool,
    pub head: Head,
    /// The kind of its result.
    pub kind: Option<TypeId>,
    /// The `r` of `= r`.
    pub result: Option<Spanned<Name>>,
    pub injectivity: Option<Injectivity>,
    /// `None` if it is open.
    pub equations: Option<Vec<FamilyEquation>>,
}

/// `| result -> determined`.
#[derive(Debug)]
pub struct Injectivity {
    pub result: Spanned<Name>,
    pub determined: Vec<Spanned<Name>>,
}

#[derive(Debug)]
pub struct FamilyEquation {
    pub head: FamilyHead,
    pub right: TypeId,
}

/// A family applied to types.
#[derive(Debug)]
pub struct FamilyHead {
    pub span: Span,
    /// The variables of its `forall`, if it has one.
    pub variables: Option<Vec<TypeBinder>>,
    pub family: Spanned<Path>,
    /// Each with whether it is written after `@`.
    pub arguments: Vec<(TypeId, bool)>,
}

#[derive(Debug)]
pub struct DataInstance {
    pub context: Vec<TypeId>,
    pub head: FamilyHead,
    pub body: DataBody,
}

#[derive(Debug)]
pub struct PatternSynonym {
    pub head: SynonymHead,
    pub pattern: ExpressionId,
    pub direction: Direction,
}

/// `P x y`, `x :+ y` or `P {x, y}`.
#[derive(Debug)]
pub struct SynonymHead {
    pub name: Spanned<Name>,
    pub parameters: Vec<Spanned<Name>>,
    pub is_record: bool,
}

/// What a pattern synonym means in an expression.
#[derive(Debug)]
pub enum Direction {
    /// `<-`: nothing.
    Unidirectional,
    /// `=`: its pattern, read as an expression.
    Implicit,
    /// `<-` with the equations of a `where` block.
    Explicit(Vec<DeclarationId>),
}

#[derive(Debug)]
pub struct Class {
    pub head: Head,
    pub dependencies: Vec<Dependency>,
    pub body: Vec<DeclarationId>,
}

/// `a b -> c` in a class head.
#[derive(Debug)]
pub struct Dependency {
    pub from: Vec<Spanned<Name>>,
    pub to: Vec<Spanned<Name>>,
}

#[derive(Debug)]
pub struct Foreign {
    pub export: bool,
    /// The string after the calling convention, such as `"math.h sin"` or `"wrapper"`.
    pub entity: Option<Name>,
    pub name: Spanned<Name>,
    pub signature: TypeId,
}

#[derive(Clone, Copy, Debug)]
pub struct RightSide {
    /// One body without guards, or several with.
    pub bodies: Run<Body>,
    /// The `where` block.
    pub locals: Run<DeclarationId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub guards: Run<Statement>,
    pub value: ExpressionId,
}

#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    pub span: Span,
    pub pattern: ExpressionId,
    pub right: RightSide,
}

/// An alternative of `\cases`.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub span: Span,
    pub patterns: Run<ExpressionId>,
    pub right: RightSide,
}

#[derive(Clone, Copy, Debug)]
pub enum Statement {
    Bind { pattern: ExpressionId, value: ExpressionId },
    Let { span: Span, declarations: Run<DeclarationId> },
    Expression(ExpressionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    /// Its source text, such as `0x1F` or `1_000`.
    Integer(Name),
    /// Its source text.
    Fractional(Name),
    /// A code point, which may be a surrogate.
    Character(u32),
    /// Its source text with quotes and escapes; see `syntax::string_value`.
    String(Name),
}

/// An operator symbol, or a name in backquotes.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub span: Span,
    pub path: Path,
    pub constructor: bool,
    /// Written after a tick, in a type.
    pub promoted: bool,
}

/// An element of an operator chain.
#[derive(Clone, Copy, Debug)]
pub enum Link {
    Operand(ExpressionId),
    Operator(Operator),
    /// A `-` with no operand before it.
    Negation(Span),
}

#[derive(Clone, Copy, Debug)]
pub enum Expression {
    Variable(Path),
    Constructor(Path),
    Literal(Literal),
    /// `?name`, with the name alone.
    ImplicitParameter(Name),
    /// `_`: a wildcard or a hole.
    Wildcard,
    Apply(ExpressionId, ExpressionId),
    ApplyType(ExpressionId, TypeId),
    /// At least one operator or negation, in source order.
    Chain(Run<Link>),
    Parenthesised(ExpressionId),
    /// `(operand operator)`; the operand may be a chain.
    LeftSection(ExpressionId, Id<Operator>),
    RightSection(Id<Operator>, ExpressionId),
    /// Two or more parts; a missing one makes it a tuple section.
    Tuple(Run<Option<ExpressionId>>),
    /// One or more elements.
    List(Run<ExpressionId>),
    /// `[from, then .. to]`, as those three parts.
    Range(Run<Option<ExpressionId>>),
    /// More than one branch makes it a parallel comprehension.
    Comprehension {
        value: ExpressionId,
        branches: Run<Run<Statement>>,
    },
    Lambda {
        patterns: Run<ExpressionId>,
        body: ExpressionId,
    },
    LambdaCase(Run<Alternative>),
    LambdaCases(Run<Clause>),
    Let {
        declarations: Run<DeclarationId>,
        body: ExpressionId,
    },
    If {
        condition: ExpressionId,
        then: ExpressionId,
        otherwise: ExpressionId,
    },
    MultiWayIf(Run<Body>),
    Case {
        subject: ExpressionId,
        alternatives: Run<Alternative>,
    },
    Do(Run<Statement>),
    Annotated(ExpressionId, TypeId),
    /// Construction, update or a pattern.
    Record {
        subject: ExpressionId,
        fields: Id<RecordFields>,
    },
    /// `name@pattern`, with the span of the name.
    As(Name, Id<Span>, ExpressionId),
    /// `~pattern`.
    Lazy(ExpressionId),
    /// `!pattern`.
    Bang(ExpressionId),
    /// `function -> pattern`, with the span of the arrow.
    View(ExpressionId, Id<Span>, ExpressionId),
}

#[derive(Debug)]
pub struct RecordFields {
    /// A field without a value is a pun.
    pub fields: Vec<(Spanned<Path>, Option<ExpressionId>)>,
    /// A final `..`.
    pub wildcard: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub enum Type {
    Variable(Name),
    Constructor(Path),
    /// A constructor after a tick.
    Promoted(Path),
    Literal(Literal),
    /// `*`, the kind of types.
    Star,
    Wildcard,
    Apply(TypeId, TypeId),
    /// `T @k`.
    KindApply(TypeId, TypeId),
    Function(TypeId, TypeId),
    /// `a :+: b` or ``a `Either` b``: the first operand, then each operator with the next.
    Chain(TypeId, Run<(Operator, TypeId)>),
    Parenthesised(TypeId),
    List(TypeId),
    /// Two or more parts.
    Tuple(Run<TypeId>),
    /// `[a, b]`: two or more, without a tick.
    ListOfTypes(Run<TypeId>),
    /// `'[a]` or `'[]`.
    PromotedList(Run<TypeId>),
    /// `'(a, b)`.
    PromotedTuple(Run<TypeId>),
    /// `?name :: type`.
    ImplicitParameter(Name, TypeId),
    Forall(Run<TypeBinder>, TypeId),
    /// `forall k -> body`.
    VisibleForall(Run<TypeBinder>, TypeId),
    /// `context => body`, with the context's outer parentheses and commas taken apart.
    Qualified(Run<TypeId>, TypeId),
    Kinded(TypeId, TypeId),
}
