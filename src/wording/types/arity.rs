//! More arguments or parameters than a type allows.

use super::{TypeWording, miscounted};
use crate::infer::{Cut, Place, Reason};
use crate::source::{Code, Diagnostic};
use crate::trs::{Form, Term};
use crate::types::TypeId;
use crate::wording::count;

impl TypeWording<'_, '_> {
    /// A call or an equation with more arguments than the type allows.
    pub(super) fn wrong_arity(&mut self, cut: Cut) -> Option<Diagnostic> {
        let (program, mut related) = (self.source.program, self.origin(cut.reason));
        let message = match (cut.place, cut.reason) {
            (Place::Term(term), Reason::Applied { count: takes }) => {
                let call = self.source.call(term).filter(|call| call.form != Form::LeftSection)?;
                let (subject, given) =
                    (self.source.subject(Place::Term(call.function)), call.arguments.len());
                if takes == 0 {
                    self.too_many(&subject, cut.found, 0, given)
                } else {
                    related = self.type_of(call.function);
                    miscounted(&subject, takes as usize, given)
                }
            }
            (Place::Other(_), Reason::Signature(_) | Reason::Method(_)) => {
                self.too_many_parameters("this equation", cut)?
            }
            (Place::Term(term), _)
                if matches!(program[term].value, Term::Rules { subject: None, .. }) =>
            {
                self.too_many_parameters("this lambda", cut)?
            }
            _ => return None,
        };
        let mut diagnostic = Diagnostic::new(Code::TypeMismatch, cut.place.span(program), message);
        diagnostic.related.extend(related);
        Some(diagnostic)
    }

    /// How many arguments a type takes, and its result after that.
    pub(super) fn arity(&mut self, mut id: TypeId) -> (usize, TypeId) {
        let mut takes = 0;
        while let Some((_, result)) = self.checker.types().as_function(id) {
            (takes, id) = (takes + 1, result);
        }
        (takes, id)
    }

    pub(super) fn too_many(
        &mut self,
        subject: &str,
        own: TypeId,
        takes: usize,
        arguments: usize,
    ) -> String {
        let constrained = self.with_context(own);
        let ([shown], given) = (self.show([constrained]), count(arguments, "argument").in_words());
        match (takes, self.noun(own)) {
            (0, Some(noun)) => {
                format!("{subject} is {noun}, not a function, but it is given {given}")
            }
            (0, None) => format!(
                "{subject} has type `{shown}`, so it is not a function, but it is given {given}"
            ),
            _ => format!("{}\nIts type is `{shown}`", miscounted(subject, takes, arguments)),
        }
    }

    fn too_many_parameters(&mut self, subject: &str, cut: Cut) -> Option<String> {
        let ((has, _), (takes, _), [needed]) =
            (self.arity(cut.found), self.arity(cut.needed), self.show([cut.needed]));
        let demand = self.demand(cut.reason, cut.place, &format!("`{needed}`"));
        (has > takes).then(|| {
            format!(
                "{subject} has {}, but {demand}, which takes {}",
                count(has, "parameter").in_words(),
                count(takes, "argument").in_words()
            )
        })
    }
}
