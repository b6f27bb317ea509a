//! The textbook's rules, which `explain` shows: each subterm gets a variable of its own and each
//! application an equation. They make more constraints than the usual rules, with the same
//! solutions. A higher-rank term, which they cannot type, keeps the usual rules.

use rustc_hash::FxHashSet;

use super::Generator;
use crate::infer::solve::Expected;
use crate::infer::{Event, Place, Reason};
use crate::trs::{Rule, TermId};
use crate::types::{TypeId, TypeIds};

#[derive(Default)]
pub(in crate::infer) struct Textbook {
    /// Variables made for a subterm that has not been reached yet.
    reserved: FxHashSet<TypeId>,
}

impl Generator<'_, '_> {
    /// Whether the textbook rules are wanted and can speak of this type.
    pub(super) fn has_textbook_type(&mut self, expected: TypeId) -> bool {
        self.textbook.is_some()
            && !self.store.is_poly_meta(expected)
            && !self.store.is_polymorphic(expected)
    }

    /// A metavariable that the subterm checked against it takes as its own.
    pub(super) fn reserve(&mut self) -> TypeId {
        let variable = self.store.meta();
        if let Some(textbook) = &mut self.textbook {
            textbook.reserved.insert(variable);
        }
        variable
    }

    /// Runs the rule for a term or pattern, between the events that mark it. By the textbook it gets
    /// a variable of its own, which is then equated with what is expected.
    pub(super) fn visit(
        &mut self,
        place: Place,
        expected: Expected,
        rule: impl FnOnce(&mut Self, Expected),
    ) {
        let needs_own = self.textbook.as_mut().is_some_and(|it| !it.reserved.remove(&expected.ty))
            && self.has_textbook_type(expected.ty);
        let ty = if needs_own { self.store.meta() } else { expected.ty };
        self.log.record(|| Event::Enter(place));
        self.log.record(|| Event::Within(self.constraints.givens()));
        rule(self, Expected { ty, ..expected });
        self.log.record(|| Event::Leave(ty));
        if needs_own {
            self.equate(expected, ty, place);
        }
    }

    pub(super) fn has_textbook_rule(
        &mut self,
        function: TermId,
        arguments: &[TermId],
        expected: Expected,
    ) -> bool {
        self.has_textbook_type(expected.ty)
            && !arguments.iter().any(|&argument| self.is_type_argument(argument))
            && !self.may_be_higher_rank(function)
    }

    /// The textbook rule for `t u : a`, used `count` times from the outside in: `t : b`, `u : c` and
    /// `b = c -> a`. Gives the variables of the head and of the arguments.
    pub(super) fn unfold(
        &mut self,
        mut result: TypeId,
        count: usize,
        place: Place,
    ) -> (TypeId, TypeIds) {
        let mut parameters = TypeIds::new();
        for count in (0..count as u32).rev() {
            let (function, argument) = (self.reserve(), self.reserve());
            let arrow = self.store.function(argument, result);
            self.equate(Expected::new(function, Reason::Applied { count }), arrow, place);
            parameters.push(argument);
            result = function;
        }
        parameters.reverse();
        (result, parameters)
    }

    /// Types the left side as the application that it is.
    pub(super) fn check_textbook_rule(&mut self, rule: &Rule, function: Expected) {
        self.log.record(|| Event::EnterRule(rule.span));
        let left = self.store.meta();
        let (head, parameters) = self.unfold(left, rule.patterns.len(), Place::Other(rule.span));
        self.equate(Expected { ty: head, ..function }, function.ty, Place::Other(rule.head));
        self.check_sides(rule, &parameters, Expected { ty: left, ..function });
        self.log.record(|| Event::Leave(left));
    }

    /// Whether the textbook rules might not be able to type these.
    pub(super) fn may_have_higher_rank(&mut self, rules: &[Rule]) -> bool {
        rules.first().is_some_and(|rule| {
            self.has_annotated_pattern(rule) || self.may_be_higher_rank(rule.bodies[0].value)
        })
    }
}
