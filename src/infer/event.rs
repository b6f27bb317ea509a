//! What the generator and the solver did, for whoever watches a replay.

use super::{Givens, Need, Place, Reason};
use crate::source::Span;
use crate::trs::VariableId;
use crate::types::{TypeId, TypeIds};

/// One thing that the generator did. Followed through its links, a type is as finally solved; with
/// each `Link` read as a variable, it is as it was written down.
#[derive(Clone, Debug)]
pub enum Event {
    /// A term, a pattern, a pattern's constructor or a definition begins.
    Enter(Place),
    /// The term or pattern that has just begun stands within these.
    Within(Givens),
    /// A rule begins.
    EnterRule(Span),
    /// What began last ends, with this type; for a rule, that of its left side.
    Leave(TypeId),
    Instantiated {
        scheme: TypeId,
        instance: TypeId,
    },
    /// A variable is bound to this type.
    Assumed {
        variable: VariableId,
        scheme: TypeId,
    },
    Equation {
        expected: TypeId,
        actual: TypeId,
        place: Place,
        reason: Reason,
        holds: bool,
        givens: Givens,
    },
    /// The signature or instance head at `span` (which are `declared`), or the pattern there, gives this.
    Given {
        constraint: TypeId,
        span: Span,
        declared: bool,
    },
    Wanted {
        constraint: TypeId,
        place: Place,
        need: Need,
    },
    Discharged {
        constraint: TypeId,
        how: Discharge,
    },
    Generalised {
        variable: VariableId,
        monotype: TypeId,
        scheme: TypeId,
    },
}

#[derive(Clone, Debug)]
pub enum Discharge {
    /// By a signature, instance context or pattern, at this span.
    Given(Span),
    /// By the instance with this scheme, which wants `premises` in turn.
    Instance { scheme: TypeId, premises: TypeIds },
    /// By the language itself, which wants these in turn.
    BuiltIn(TypeIds),
    /// It is the same as another.
    Repeated,
    /// It went into an inferred context, or follows from one there by superclasses.
    Quantified,
    /// Its variable was defaulted to this type.
    Defaulted(TypeId),
}
