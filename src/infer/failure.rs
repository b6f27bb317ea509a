//! What went wrong, as data. Finding the cause is left to `blame`, and the words to `wording`.

use super::UnitId;
use super::fault::Fault;
use crate::source::{Name, Span};
use crate::trs::{Pattern, PatternId, Program, TermId, TypeTermId, VariableId};
use crate::types::{Clash, Entity, TypeId};

#[derive(Clone, Debug)]
pub struct Failure {
    /// `None` in a declaration or a top-level signature.
    pub unit: Option<UnitId>,
    pub place: Place,
    pub problem: Problem,
}

/// What a constraint is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Term(TermId),
    Pattern(PatternId),
    /// The constructor of a pattern, without its arguments.
    Constructor(PatternId),
    /// A defined variable; to relax it is to ignore its signature.
    Definition(VariableId),
    /// A part of a written type.
    Type(TypeTermId),
    Other(Span),
}

impl Place {
    pub fn span(self, program: &Program) -> Span {
        match self {
            Self::Term(term) => program[term].span,
            Self::Pattern(pattern) => program[pattern].span,
            Self::Constructor(pattern) => match &program[pattern].value {
                Pattern::Constructor { constructor, .. } | Pattern::Record { constructor, .. } => {
                    constructor.span
                }
                _ => program[pattern].span,
            },
            Self::Definition(variable) => program[variable].span,
            Self::Type(written) => program[written].span,
            Self::Other(span) => span,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Problem {
    /// In the clash, the expected side comes first.
    Mismatch {
        expected: TypeId,
        actual: TypeId,
        clash: Clash,
        reason: Reason,
    },
    /// `constraint` came, through instances, from `original`. `enclosing` is the innermost signature
    /// or instance head whose context could have given it.
    Unsolved {
        constraint: TypeId,
        original: TypeId,
        need: Need,
        shortfall: Shortfall,
        enclosing: Option<Span>,
    },
    Hole {
        name: Name,
        expected: TypeId,
    },
    /// Something that has only one possible cause.
    Fault(Box<Fault>),
}

/// Why a class constraint could not be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    Missing,
    Overlapping,
    Ambiguous,
}

/// Why a class constraint is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// It is in the context of a type that is used here.
    Use,
    Literal,
    Do,
    FailablePattern,
    /// By an instance of this class, which has it as a superclass.
    Superclass(Entity),
    /// To derive this class.
    Deriving(Entity),
    /// It is what is left of an equation between an expected and an actual type.
    Equation(Reason),
    /// It is what is left of an equation between kinds.
    Kind,
}

/// Why a type was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// As this argument, counted from 0.
    Argument {
        function: TermId,
        index: u32,
    },
    /// What has been applied to this many arguments takes one more.
    Applied {
        count: u32,
    },
    /// By the signature or annotation here.
    Signature(Span),
    /// By the other equations and the uses of this definition.
    Definition(VariableId),
    /// By this method's class.
    Method(Entity),
    /// As this field of a constructor pattern, counted from 0.
    Subpattern {
        constructor: Entity,
        index: u32,
    },
    /// By the value that the pattern is matched against.
    Matched,
    Field(Entity),
    Condition,
    Guard,
    Element,
    Component,
    /// As a statement of a `do` block.
    Statement,
    /// As the source of a comprehension's generator.
    Generator,
    /// By a functional dependency of this class.
    Dependency(Entity),
    Main,
    /// Nothing in particular is expected yet.
    Open,
}

impl Failure {
    pub fn fault(&self) -> Option<&Fault> {
        match &self.problem {
            Problem::Fault(fault) => Some(fault),
            _ => None,
        }
    }

    pub fn is_warning(&self) -> bool {
        matches!(self.fault(), Some(Fault::Warning(_)))
    }

    pub fn is_limit(&self) -> bool {
        matches!(self.fault(), Some(Fault::Limit(_)))
    }

    /// Whether two constraints conflict or one cannot be met, which leaves the types around it in doubt.
    pub fn is_conflict(&self) -> bool {
        matches!(self.problem, Problem::Mismatch { .. } | Problem::Unsolved { .. })
    }
}
