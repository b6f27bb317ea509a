//! How unlikely each explanation of a conflict is. `docs/blame.md` gives the reasons.
//!
//! Costs add up, and the lowest sum wins.

use super::repairs::{Repair, Slip};
use super::source::{Call, Source};
use super::suspects::Suspect;
use super::trial::Conflicts;
use crate::infer::Place;
use crate::source::Span;
use crate::trs::{Construct, Form, Term};

pub type Cost = i32;

/// A repair that the edited text does not bear out.
pub const UNCONFIRMED: Cost = 20;
/// How far behind the best explanation another may be for its fix to be offered too.
pub const CLOSE: Cost = 8;

/// How far behind the best explanation another may be to be named as a candidate.
pub const PLAUSIBLE: Cost = 60;

/// A second mistake in the failing definition, and each conflict that is left for it to explain.
const SECOND_MISTAKE: Cost = 30;
const CONFLICT_LEFT: Cost = 2;
/// Another definition whose conflict goes away too, and one that gets a conflict.
const MENDS_ANOTHER: Cost = -36;
const BREAKS_ANOTHER: Cost = 12;
/// Next to where the conflict was met, elsewhere in that definition, and in one that it uses.
const NEXT_TO_IT: Cost = 4;
const ELSEWHERE: Cost = 10;
const IN_ANOTHER: Cost = 14;
/// A local name that a repair puts to its first use.
const NAME_GAINED: Cost = -8;
/// A repair in a place where any type would do.
const UNTESTED: Cost = 30;

/// The cost of a place being wrong in some way that no repair names.
pub fn of_place(source: &Source, suspect: &Suspect) -> Cost {
    let term = match suspect.place {
        Place::Term(term) => term,
        Place::Definition(_) => return 65,
        _ => return 57,
    };
    match source.term(term) {
        _ if suspect.call(source).is_some() || source.is_infix(term) => 62,
        Term::If { .. }
        | Term::Let(..)
        | Term::Rules { construct: Construct::Case | Construct::MultiWayIf, .. } => 70,
        Term::Do { .. } | Term::Apply { form: Form::Infix, .. } => 56,
        _ => 50,
    }
}

pub fn of_repair(repair: &Repair) -> Cost {
    let slip = match repair.slip {
        Slip::Punctuation => 18,
        Slip::Declaration | Slip::Binding => 20,
        Slip::Parentheses => 22,
        Slip::SiblingOperator => 24,
        Slip::SwappedArguments | Slip::Literal => 28,
        Slip::Brackets | Slip::Sibling => 30,
        Slip::Number | Slip::Conversion => 32,
        Slip::MissingArgument => 34,
        Slip::SimilarName => 36,
        Slip::Precedence | Slip::ListFunction | Slip::SurplusFunction => 38,
        Slip::SwappedOperands => 40,
        Slip::Signature => 46,
        Slip::OtherName => 50,
        Slip::SurplusArgument => 58,
    };
    slip + NAME_GAINED * repair.names_gained
        + UNTESTED * Cost::from(repair.is_untested)
        + Cost::from(repair.is_placeholder)
}

/// The cost of leaving more conflicts in the failing definition than another explanation does.
pub fn of_conflicts_left(left: usize, fewest: usize) -> Cost {
    match left - fewest {
        0 => 0,
        more => SECOND_MISTAKE + CONFLICT_LEFT * more.min(5) as Cost,
    }
}

/// What the rest of the program has to say: `span` is the mistake, and `after` what is left without it.
pub fn of_evidence(
    source: &Source,
    suspect: &Suspect,
    span: Span,
    conflict: Place,
    after: &Conflicts,
) -> Cost {
    let (scene, met) = (&suspect.scene, conflict.span(source.program));
    let more = |after: usize, before: usize| match (after as Cost - before as Cost).clamp(-2, 2) {
        fewer @ ..0 => MENDS_ANOTHER * -fewer,
        more => BREAKS_ANOTHER * more,
    };
    let is_argument =
        |call: Call| matches!(conflict, Place::Term(term) if call.arguments.contains(&term));
    let is_near = span.contains(met)
        || suspect.parent.map(Place::Term) == Some(conflict)
        || suspect.call(source).is_some_and(is_argument);
    let distance = match suspect.place {
        _ if scene.is_used => IN_ANOTHER,
        Place::Definition(_) => 0,
        place if place == conflict => 0,
        _ if is_near || scene.is_about_class => NEXT_TO_IT,
        _ => ELSEWHERE,
    };
    distance
        + more(after.elsewhere, scene.before.elsewhere)
        + more(after.postponed, scene.before.postponed)
}
