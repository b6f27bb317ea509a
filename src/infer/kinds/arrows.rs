//! `->` written for `=>`, and the reverse. Such a type says nothing about how many arguments were
//! meant, so nothing is checked against it.

use super::KindChecker;
use crate::infer::fault::{ArrowSlip, Fault, KindFault};
use crate::infer::{Failure, Place, Problem};
use crate::source::Span;
use crate::trs::{TypeTerm, TypeTermId};
use crate::types::Shape;

impl KindChecker<'_, '_> {
    /// Whether the error just reported is that of `Eq a -> a`.
    pub(super) fn is_constraint_before_arrow(
        &mut self,
        whole: Span,
        from: TypeTermId,
        to: TypeTermId,
    ) -> bool {
        let (left, right) = (self.program[from].span, self.program[to].span);
        let is_applied = matches!(self.program[from].value, TypeTerm::Apply(..));
        let parenthesised = whole.start < left.start;
        let gap = Span { start: left.end, end: right.start };
        is_applied
            && self.names_class(from)
            && self.note_slip(left, Some(ArrowSlip::ConstraintBeforeArrow { gap, parenthesised }))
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
        let slip = (!is_applied).then_some(ArrowSlip::TypeBeforeContextArrow { gap });
        !self.names_class(only) && self.note_slip(left, slip)
    }

    fn names_class(&self, written: TypeTermId) -> bool {
        let found = self
            .program
            .written_head(written)
            .and_then(|head| self.environment.type_constructor(head));
        found.is_some_and(|found| matches!(found.shape, Shape::Class(_)))
    }

    /// Notes the slip in the last failure, and says whether that is about the kind of what stands at `span`.
    fn note_slip(&mut self, span: Span, found: Option<ArrowSlip>) -> bool {
        let Some(Failure { place, problem: Problem::Fault(fault), .. }) =
            self.log.failures.last_mut()
        else {
            return false;
        };
        match &mut **fault {
            _ if *place != Place::Other(span) => false,
            Fault::Kind(KindFault::Mismatch { slip, .. }) => {
                *slip = found;
                true
            }
            Fault::Kind(fault) => !matches!(fault, KindFault::Unsaturated { .. }),
            _ => false,
        }
    }
}
