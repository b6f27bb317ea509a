//! How unlikely each explanation of a conflict is. `docs/blame.md` gives the reasons.
//!
//! Costs add up, and the lowest sum wins.

use super::prober::Conflicts;
use super::repairs::{Repair, RepairKind};
use super::suspects::Suspect;
use crate::infer::Place;
use crate::source::Span;
use crate::trs::{Construct, Form, Term};
use crate::wording::program_text::{Call, ProgramText};

pub type Cost = i32;

/// The penalty for a repair that fails when the edited text is checked.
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
pub fn of_place(source: &ProgramText, suspect: &Suspect) -> Cost {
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
    let kind = match repair.kind {
        RepairKind::Punctuation => 18,
        RepairKind::Declaration | RepairKind::Binding => 20,
        RepairKind::Parentheses => 22,
        RepairKind::SiblingOperator => 24,
        RepairKind::SwappedArguments | RepairKind::Literal => 28,
        RepairKind::Brackets | RepairKind::Sibling => 30,
        RepairKind::Number | RepairKind::Conversion => 32,
        RepairKind::MissingArgument => 34,
        RepairKind::SimilarName => 36,
        RepairKind::Precedence | RepairKind::ListFunction | RepairKind::SurplusFunction => 38,
        RepairKind::SwappedOperands => 40,
        RepairKind::Signature => 46,
        RepairKind::OtherName => 50,
        RepairKind::SurplusArgument => 58,
    };
    kind + NAME_GAINED * repair.names_gained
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

/// The cost that follows from a mistake's distance to the conflict and its effect on other
/// definitions. `span` is the mistake, and `after` the conflicts that remain once it is repaired.
pub fn of_evidence(
    source: &ProgramText,
    suspect: &Suspect,
    span: Span,
    conflict: Place,
    after: &Conflicts,
) -> Cost {
    let (area, met) = (&suspect.area, conflict.span(source.program));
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
        _ if area.is_used => IN_ANOTHER,
        Place::Definition(_) => 0,
        place if place == conflict => 0,
        _ if is_near || area.is_about_class => NEXT_TO_IT,
        _ => ELSEWHERE,
    };
    distance
        + more(after.elsewhere, area.before.elsewhere)
        + more(after.unsatisfiable, area.before.unsatisfiable)
}
