//! `->` written for `=>`, and the reverse. Such a type says nothing about how many arguments were
//! meant, so nothing is checked against it.

use crate::infer::{Checker, Problem};
use crate::source::{Code, Diagnostic, Span};
use crate::trs::{TypeTerm, TypeTermId};
use crate::types::{Entity, Shape};

impl Checker<'_> {
    /// Whether the error just reported is that of `Eq a -> a`, which then gets its fix.
    pub(super) fn is_constraint_before_arrow(
        &mut self,
        whole: Span,
        from: TypeTermId,
        to: TypeTermId,
    ) -> bool {
        let (left, right) = (self.program[from].span, self.program[to].span);
        let is_applied = matches!(self.program[from].value, TypeTerm::Apply(..));
        let text = if whole.start < left.start { ") => " } else { " => " };
        let gap = Span { start: left.end, end: right.start };
        is_applied
            && self.names_class(from)
            && self.amend_kind_error(left, |error| error.with_fix("write `=>`", gap, text))
    }

    /// The same for `Int => Int`.
    pub(super) fn is_type_before_context_arrow(
        &mut self,
        context: &[TypeTermId],
        body: TypeTermId,
    ) -> bool {
        let &[only] = context else { return false };
        let left = self.program[only].span;
        let gap = Span { start: left.end, end: self.program[body].span.start };
        // In `Int a => a` it is the class that is wrong.
        let is_applied = matches!(self.program[only].value, TypeTerm::Apply(..));
        !self.names_class(only)
            && self.amend_kind_error(left, |error| {
                if is_applied {
                    return error;
                }
                error
                    .with_help("`=>` follows a constraint; an argument's type is followed by `->`")
                    .with_fix("write `->`", gap, " -> ")
            })
    }

    /// The type constructor or class that a written type applies.
    pub(super) fn written_head(&self, mut written: TypeTermId) -> Option<Entity> {
        loop {
            match self.program[written].value {
                TypeTerm::Apply(function, _) => written = function,
                TypeTerm::Constructor(entity) => return Some(entity),
                _ => return None,
            }
        }
    }

    fn names_class(&self, written: TypeTermId) -> bool {
        let found = self.written_head(written).and_then(|head| self.type_constructor(head));
        found.is_some_and(|found| matches!(found.shape, Shape::Class(_)))
    }

    /// Changes the last failure, if it is about the kind of what stands at `span`.
    fn amend_kind_error(&mut self, span: Span, amend: impl Fn(Diagnostic) -> Diagnostic) -> bool {
        match self.failures.last_mut().map(|failure| &mut failure.problem) {
            Some(Problem::Stated(error))
                if (error.code, error.span) == (Code::KindMismatch, span) =>
            {
                *error = amend(Diagnostic::clone(error)).into();
                true
            }
            _ => false,
        }
    }
}
