//! The constraint generator: terms, patterns, rules and binding groups.
//!
//! An operator chain recurses through `check_term` and `application` once for each operator. What
//! they call is kept out of line, so that their frames stay small.

mod alone;
mod application;
mod bindings;
mod generalise;
mod methods;
mod patterns;
mod records;
mod rules;
mod statements;
mod terms;

use super::classes::Scope;
use super::{Checker, Event, Need, Place, Problem, Reason};
use crate::source::Span;
use crate::trs::{TypeVariableId, VariableId};
use crate::types::{Binder, Node, Quantifier, TypeId, TypeIds};

/// The type that is pushed into a term or pattern, and why.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub to_be: TypeId,
    pub reason: Reason,
}

impl Expected {
    pub fn new(to_be: TypeId, reason: Reason) -> Self {
        Self { to_be, reason }
    }
}

impl Checker<'_> {
    /// Makes the constraint that two types are equal, and solves it.
    pub(super) fn equate(
        &mut self,
        Expected { to_be: expected, reason }: Expected,
        actual: TypeId,
        place: Place,
    ) -> bool {
        let outcome = self.store.unify(expected, actual);
        self.record(|| Event::Equation { expected, actual, place, reason, holds: outcome.is_ok() });
        if let Err(clash) = outcome {
            self.fail(place, Problem::Mismatch { expected, actual, clash, reason });
        }
        if !self.store.kind_checks.is_empty() {
            self.check_solved_kinds(place);
        }
        outcome.is_ok()
    }

    fn assume(&mut self, variable: VariableId, scheme: TypeId) {
        self.variable_mut(variable).scheme = scheme;
        self.record(|| Event::Assumed { variable, scheme });
    }

    /// Fills the outer quantifiers with unknowns, and wants their contexts.
    #[inline]
    pub(super) fn instantiate(&mut self, scheme: TypeId, place: Place) -> TypeId {
        self.instantiate_call(scheme, 0, &mut TypeIds::new(), place)
    }

    /// The same, but up to `arity` parameters go to `parameters` in place of the result.
    #[inline(always)]
    fn instantiate_call(
        &mut self,
        scheme: TypeId,
        arity: usize,
        parameters: &mut TypeIds,
        place: Place,
    ) -> TypeId {
        let mut instance = scheme;
        if let Node::Forall(_) = self.store.view(scheme) {
            instance = self.open_scheme(scheme, arity, parameters, place);
        }
        self.record(|| Event::Instantiated { scheme, instance });
        instance
    }

    #[inline(never)]
    fn open_scheme(
        &mut self,
        scheme: TypeId,
        arity: usize,
        parameters: &mut TypeIds,
        place: Place,
    ) -> TypeId {
        let mut context = TypeIds::new();
        let instance = self.store.instantiate_scheme(scheme, &mut context, arity, parameters);
        if !context.is_empty() {
            self.separately(|checker| checker.want_all(&context, place, Need::Use));
        }
        instance
    }

    /// Enters a scope in which the variables are rigid and the context is given. `written` are the
    /// variables' names in the text, where it can mention them.
    pub(super) fn assume_quantifier(
        &mut self,
        quantifier: Quantifier,
        written: &[TypeVariableId],
        span: Span,
        opaque: bool,
    ) -> TypeId {
        self.store.level += 1;
        let opened = self.store.open(quantifier, |store, _, binder| {
            store.rigid(Binder { span: binder.span.or(Some(span)), opaque, ..binder })
        });
        for (written, &rigid) in written.iter().zip(&opened.variables) {
            self.type_variables[written.index()] = rigid;
        }
        self.give(&opened.context, span, true);
        opened.body
    }

    /// Enters the outer quantifiers of a type that something must have. Call it within [`Self::scoped`].
    pub(super) fn skolemise(
        &mut self,
        mut scheme: TypeId,
        mut written: &[TypeVariableId],
        span: Span,
    ) -> TypeId {
        while let Some(quantifier) = self.store.as_forall(scheme) {
            scheme = self.assume_quantifier(quantifier, std::mem::take(&mut written), span, false);
        }
        scheme
    }

    /// Runs `inside`, then leaves the signatures and existential patterns that it entered.
    #[inline]
    pub(super) fn scoped<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> R {
        let (level, givens): (u32, Scope) = (self.store.level, self.solver.scope);
        let result = inside(self);
        (self.store.level, self.solver.scope) = (level, givens);
        result
    }

    /// Checks that whatever has the type `actual` can be used at `expected`.
    pub(super) fn subsume(&mut self, expected: Expected, actual: TypeId, place: Place) {
        self.scoped(|checker| {
            let to_be = checker.skolemise(expected.to_be, &[], place.span(checker.program));
            let instance = checker.instantiate(actual, place);
            checker.equate(Expected { to_be, ..expected }, instance, place);
        });
    }
}
