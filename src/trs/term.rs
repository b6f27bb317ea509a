//! Terms, patterns and rules. Local definitions stay nested, because lifting them would change
//! `let` polymorphism. Lists, tuples, `if` and `do` are built-in symbols of any arity, so that a long
//! one stays flat. A span includes no parentheses around its node.

use smallvec::SmallVec;

use super::{Signature, TypeTermId, TypeVariableId};
use crate::source::{Id, Name, Span, Spanned};
use crate::syntax::tree::Literal;
use crate::types::Entity;

pub type TermId = Id<Spanned<Term>>;
pub type PatternId = Id<Spanned<Pattern>>;
pub type VariableId = Id<Variable>;
pub type BlockId = Id<Block>;
pub type Uses = SmallVec<[VariableId; 4]>;
pub type Patterns = SmallVec<[PatternId; 4]>;

/// One binding occurrence: of a pattern's variable, or of a local or top-level definition.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub span: Span,
    /// The text in which it is in scope.
    pub scope: Span,
}

#[derive(Clone, Debug)]
pub enum Term {
    /// Anything that an equation or pattern of this module binds, at the top level too.
    Variable(VariableId),
    /// A constructor, field, method, foreign import or imported value.
    Symbol(Entity),
    Literal(Literal),
    /// `?name`, with the name alone.
    ImplicitParameter(Name),
    /// The whole spine: in prefix form, `function` is an application only if it has parentheses.
    Apply {
        form: Form,
        function: TermId,
        arguments: SmallVec<[TermId; 4]>,
    },
    /// `@type`; only ever an argument.
    TypeArgument(TypeTermId),
    /// `(operator operand)`.
    RightSection {
        operator: TermId,
        operand: TermId,
    },
    Annotated(TermId, Box<Signature>),
    Let(BlockId, TermId),
    /// A nameless local definition by rules, applied to `subject` if it is a `case`.
    Rules {
        construct: Construct,
        subject: Option<TermId>,
        rules: Box<[Rule]>,
    },
    If {
        condition: TermId,
        then: TermId,
        otherwise: TermId,
    },
    /// A missing part makes it a function of that part.
    Tuple(Box<[Option<TermId>]>),
    List(Box<[TermId]>),
    Do {
        statements: Box<[Statement]>,
        last: TermId,
    },
    Comprehension {
        value: TermId,
        branches: Box<[Box<[Statement]>]>,
    },
    /// `constructor` is a `Symbol`. Puns and wildcards are spelled out.
    Construct {
        constructor: TermId,
        fields: Box<[FieldValue<TermId>]>,
    },
    /// At least one constructor has all these fields.
    Update {
        record: TermId,
        fields: Box<[FieldValue<TermId>]>,
    },
    /// `_`, or an unbound `_name`, with the local variables in scope there.
    Hole {
        name: Name,
        locals: Box<[VariableId]>,
    },
    /// A part with an error that has already been reported.
    Error,
}

/// How an application was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Prefix,
    Infix,
    /// `(operand operator)`.
    LeftSection,
    /// `known::NEGATE`, whose span is the minus sign.
    Negation,
    /// `known::ENUM_FROM` or a sibling, whose span is the whole range.
    Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Lambda,
    /// Each rule has one pattern. There may be no rules.
    Case,
    /// Each rule has one pattern. There may be no rules.
    LambdaCase,
    /// `\cases`: at least one rule, all of one length.
    LambdaCases,
    /// One rule without patterns.
    MultiWayIf,
}

#[derive(Clone, Copy, Debug)]
pub struct FieldValue<T> {
    pub field: Spanned<Entity>,
    pub value: T,
}

/// `patterns -> bodies where locals`. If no guard holds, the next rule is tried.
#[derive(Clone, Debug)]
pub struct Rule {
    pub span: Span,
    /// The defined name in this equation; the rule's own span where there is none.
    pub head: Span,
    pub patterns: Patterns,
    pub bodies: SmallVec<[Body; 1]>,
    pub locals: Option<BlockId>,
}

#[derive(Clone, Debug)]
pub struct Body {
    pub guards: Box<[Statement]>,
    pub value: TermId,
}

/// A step of a `do` block, a comprehension or a guard.
#[derive(Clone, Copy, Debug)]
pub enum Statement {
    Bind { pattern: PatternId, value: TermId },
    Let(BlockId),
    Term(TermId),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Variable(VariableId),
    Literal {
        literal: Literal,
        negative: bool,
    },
    /// With as many arguments as the constructor has fields.
    Constructor {
        constructor: Spanned<Entity>,
        types: Box<[TypePattern]>,
        arguments: Box<[PatternId]>,
        infix: bool,
    },
    /// The constructor has these fields. Puns and wildcards are spelled out.
    Record {
        constructor: Spanned<Entity>,
        fields: Box<[FieldValue<PatternId>]>,
    },
    Tuple(Box<[PatternId]>),
    List(Box<[PatternId]>),
    As(VariableId, PatternId),
    Lazy(PatternId),
    Bang(PatternId),
    View(TermId, PatternId),
    /// `n + k`.
    Successor(VariableId, Literal),
    /// `pattern :: annotation`, which brings the type variables `binds` into scope.
    Annotated {
        pattern: PatternId,
        binds: Box<[TypeVariableId]>,
        annotation: TypeTermId,
    },
    /// Something already reported, with the patterns inside it, which still bind their variables.
    Error(Box<[PatternId]>),
}

/// `@type` after a pattern's constructor, which brings the type variables `binds` into scope.
#[derive(Clone, Debug)]
pub struct TypePattern {
    pub binds: Box<[TypeVariableId]>,
    pub written: TypeTermId,
}

/// Definitions that can all see one another: the top level, or a `let` or `where`.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// In source order.
    pub definitions: Vec<Definition>,
    pub signatures: Vec<DeclaredType>,
    /// `SPECIALISE` pragmas, each as a term annotated with the special type.
    pub specialisations: Vec<TermId>,
    /// `?name = term`. A block with these has nothing else, and they do not see one another.
    pub implicit_parameters: Vec<(Spanned<Name>, TermId)>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub span: Span,
    pub binding: Binding,
    /// The variables defined by its own block that it mentions, at any depth; may repeat.
    pub uses: Uses,
}

#[derive(Clone, Debug)]
pub enum Binding {
    /// Rules of one length. `x = ...` is one rule without patterns.
    Function { variable: VariableId, rules: Box<[Rule]> },
    /// `variables` are the pattern's, in source order. `right` has no patterns.
    Pattern { pattern: PatternId, variables: Box<[VariableId]>, right: Box<Rule> },
    /// Its equations could not be read. It has its declared type, or else the error type.
    Broken(VariableId),
}

/// `name :: signature`. `f, g :: T` gives two, each with its own type variables.
#[derive(Clone, Debug)]
pub struct DeclaredType {
    pub variable: VariableId,
    /// The name in the signature.
    pub name: Span,
    pub signature: Signature,
}

impl Definition {
    /// The variables that it defines.
    pub fn variables(&self) -> &[VariableId] {
        match &self.binding {
            Binding::Function { variable, .. } | Binding::Broken(variable) => {
                std::slice::from_ref(variable)
            }
            Binding::Pattern { variables, .. } => variables,
        }
    }
}
