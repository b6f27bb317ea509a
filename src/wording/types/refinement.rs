//! Equations that fail because of a family, a kind, or a match that refines types.

use super::TypeWording;
use crate::infer::{Cut, Failure, Place, Problem};
use crate::source::{Code, Diagnostic, Span};
use crate::types::{Clash, TypeId, known};
use crate::wording::custom::custom_message;

impl TypeWording<'_, '_> {
    pub(super) fn untouchable(&mut self, cut: Cut) -> Diagnostic {
        let (subject, span) = (self.source.subject(cut.place), cut.place.span(self.source.program));
        let message = format!(
            "the type of {subject} cannot be inferred here, because a pattern around it refines types\nInside such a match a type may equal several others, so the types that come from outside have to be known"
        );
        Diagnostic::new(Code::TypeMismatch, span, message)
            .with_help("give the definition a signature")
    }

    /// `normal` are the normal forms of the type that was found and of the one that is needed.
    pub(super) fn reduced(
        &mut self,
        cut: Cut,
        normal: [TypeId; 2],
        taught: Option<Span>,
    ) -> Diagnostic {
        let (subject, span) = (self.source.subject(cut.place), cut.place.span(self.source.program));
        let [found, needed, normal_found, normal_needed] =
            self.show([cut.found, cut.needed, normal[0], normal[1]]);
        let changes = [(&found, &normal_found), (&needed, &normal_needed)]
            .into_iter()
            .filter(|(written, normal)| written != normal);
        let changes: Vec<_> =
            changes.map(|(written, normal)| format!("`{written}` is `{normal}`")).collect();
        let changes = changes.join(" and ");
        let message = format!(
            "{subject} has type `{found}`, but {}",
            self.demand(cut.reason, cut.place, &format!("`{needed}`"))
        );
        let message =
            if changes.is_empty() { message } else { format!("{message}\nHere {changes}") };
        let error = Diagnostic::new(Code::TypeMismatch, span, message);
        taught
            .into_iter()
            .fold(error, |error, taught| error.with_related(taught, "this makes types equal"))
    }

    /// Whether a failure's own message says what a search for its cause could not: the two types at
    /// another place would be compared without their families and given equalities.
    pub fn speaks_for_itself(&mut self, failure: &Failure) -> bool {
        match failure.problem {
            Problem::Mismatch { clash, .. } => matches!(
                clash,
                Clash::Reduced { .. }
                    | Clash::Stuck(_)
                    | Clash::Untouchable(_)
                    | Clash::Kinds { .. }
            ),
            Problem::Unsolved { constraint, .. } => {
                let is_special = |class| {
                    known::is_equality(class)
                        || [known::IMPLICIT_PARAMETER, known::COERCIBLE].contains(&class)
                };
                self.checker.types().head_constructor(constraint).is_some_and(is_special)
                    || self.custom_error(failure.place, constraint).is_some()
            }
            _ => false,
        }
    }

    pub(super) fn stuck(&mut self, cut: Cut, application: TypeId) -> Diagnostic {
        let (subject, span) = (self.source.subject(cut.place), cut.place.span(self.source.program));
        if let Some(error) = self.custom_error(cut.place, application) {
            return error;
        }
        let [found, needed, stuck] = self.show([cut.found, cut.needed, application]);
        let variables = self.checker.types().variables(&[application]);
        let why = match variables.iter().copied().find(|&it| self.is_metavariable(it)) {
            Some(_) => {
                "nothing says what its arguments are, and they cannot be found from its result"
            }
            None if variables.is_empty() => "its family has no equation for these arguments",
            None => "no equation of its family is sure to apply for every choice of its variables",
        };
        let message = format!(
            "{subject} has type `{found}`, but `{needed}` is needed here\n`{stuck}` does not reduce: {why}"
        );
        Diagnostic::new(Code::TypeMismatch, span, message)
    }

    /// The error that a `TypeError` in this type asks for.
    pub(super) fn custom_error(&mut self, place: Place, within: TypeId) -> Option<Diagnostic> {
        let mut types = self.checker.types();
        let unsatisfiable = (types.head_constructor(within) == Some(known::UNSATISFIABLE))
            .then(|| types.spine(within).1.pop())
            .flatten();
        let message = unsatisfiable.or_else(|| types.custom_error(within))?;
        let message = custom_message(&types.export(message), self.checker.naming);
        Some(Diagnostic::new(Code::CustomTypeError, place.span(self.source.program), message))
    }

    pub(super) fn other_kind(&mut self, cut: Cut, types: [TypeId; 3]) -> Diagnostic {
        let [solution, actual, expected] = self.show(types);
        let message = format!(
            "`{solution}` has the kind `{actual}`, but a type of the kind `{expected}` is needed here"
        );
        Diagnostic::new(Code::KindMismatch, cut.place.span(self.source.program), message)
    }
}
