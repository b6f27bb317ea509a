//! An ambiguous type, shown at the term that needs an annotation.

use super::localiser::{Localiser, WordedFailure};
use crate::infer::{Checker, Event, Place, Problem, UnitId};
use crate::source::{Code, Diagnostic, Span};
use crate::trs::Term;
use crate::types::{Node, Store, TypeId};
use crate::wording::program_text::ProgramText;
use crate::wording::types::TypeWording;

/// A place whose type `own` has an ambiguous `variable`, on which `constraint` depends.
struct AmbiguousPlace {
    blamed: Place,
    own: TypeId,
    variable: TypeId,
    constraint: TypeId,
}

impl Localiser<'_, '_> {
    pub(super) fn ambiguity(&mut self, unit: UnitId, worded: WordedFailure) -> Diagnostic {
        self.prober.begin_error();
        let (source, affected, place) =
            (self.source, self.prober.affected_alone(unit, false), worded.failure.place);
        if self.prober.conflicts(&affected, &[]).is_none() {
            return worded.diagnostic;
        }
        let is_restricted = self.prober.use_graph.is_value(unit) && !self.prober.is_signed(unit);
        let value = self.prober.use_graph.defined(unit).first().copied().filter(|_| is_restricted);
        let better = self.prober.run(&affected, &[], true, |checker, probed, _| {
            let constraint = probed.failures.iter().find_map(|failure| match failure.problem {
                Problem::Unsolved { constraint, .. } if failure.place == place => Some(constraint),
                _ => None,
            })?;
            let variable = *checker.types().metas(&[constraint], 0).first()?;
            let value = value.filter(|&it| {
                let scheme = checker.scheme(it);
                checker.types().variables(&[scheme]).contains(&variable)
            });
            let (blamed, own) = match value {
                Some(value) => (Place::Definition(value), checker.scheme(value)),
                None => innermost_ambiguous_term(checker, source, &probed.events, variable)?,
            };
            let open = AmbiguousPlace { blamed, own, variable, constraint };
            Some(open.error(checker, source, worded.diagnostic.span))
        });
        better.flatten().unwrap_or(worded.diagnostic)
    }
}

impl AmbiguousPlace {
    /// `wanted` is where the constraint comes from.
    fn error<'a>(
        self,
        checker: &mut Checker<'a>,
        source: &ProgramText<'a>,
        wanted: Span,
    ) -> Diagnostic {
        let Self { blamed, own, variable, constraint } = self;
        let is_plain = checker.types().expand(own) == variable
            && checker.types().view(variable) == Node::Meta { kind: Store::TYPE };
        let [own, variable, constraint] =
            TypeWording::new(checker, source, &[]).show([own, variable, constraint]);
        let (subject, span) = (source.subject(blamed), blamed.span(source.program));
        let message = match is_plain {
            true => format!("nothing says which type {subject} has"),
            false => {
                format!("{subject} has type `{own}`, and nothing says which type `{variable}` is")
            }
        };
        let text = source.quote(span).map_or("...", |_| source.slice(span));
        let help = match blamed {
            Place::Definition(_) => format!(
                "give {subject} a signature: without one, a definition with no parameters has just one type"
            ),
            _ if is_plain => format!("say which type you mean, as in `({text} :: Int)`"),
            _ => format!(
                "say which type you mean: `({text} :: {own})`, with a type in place of `{variable}`"
            ),
        };
        let mut error = Diagnostic::new(Code::AmbiguousType, span, message).with_help(help);
        let need = format!("needs `{constraint}`, so the choice matters");
        if wanted != span {
            return error.with_related(wanted, format!("this {need}"));
        }
        error.message += &format!("\nIt {need}");
        error
    }
}

/// The innermost term that makes a value whose type has the variable in it.
fn innermost_ambiguous_term(
    checker: &mut Checker,
    source: &ProgramText,
    events: &[Event],
    variable: TypeId,
) -> Option<(Place, TypeId)> {
    let mut open = Vec::new();
    events.iter().find_map(|event| {
        match *event {
            Event::Enter(place) => open.push(Some(place)),
            Event::EnterRule(_) => open.push(None),
            Event::Leave(own) => {
                if let Some(Some(Place::Term(term))) = open.pop()
                    && !is_name_of_type(checker, source.term(term), variable)
                    && checker.types().as_function(own).is_none()
                    && checker.types().metas(&[own], 0).contains(&variable)
                {
                    return Some((Place::Term(term), own));
                }
            }
            _ => {}
        }
        None
    })
}

fn is_name_of_type(checker: &mut Checker, term: &Term, variable: TypeId) -> bool {
    let &Term::Variable(name) = term else { return false };
    let scheme = checker.scheme(name);
    checker.types().expand(scheme) == variable
}
