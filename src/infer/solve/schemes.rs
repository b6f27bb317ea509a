//! Using a type scheme, and having to meet one.

use rustc_hash::FxHashSet;

use super::{Expected, Solver};
use crate::infer::environment::InstanceEntry;
use crate::infer::{Event, Need, Place, Reason};
use crate::source::{Extension, Span};
use crate::types::{Binder, Node, Quantifier, Store, TypeId, TypeIds};

impl Solver<'_, '_> {
    /// Fills the outer quantifiers with metavariables, and wants their contexts.
    pub fn instantiate(&mut self, scheme: TypeId, place: Place) -> TypeId {
        let mut instance = scheme;
        if let Node::Forall(_) = self.store.view(scheme) {
            let mut context = TypeIds::new();
            instance = self.store.instantiate_scheme(scheme, &mut context);
            self.want_for_use(&context, place, Need::Use);
        }
        self.log.record(|| Event::Instantiated { scheme, instance });
        instance
    }

    /// Enters an implication in which the variables are skolems and the context is given.
    pub fn enter_quantifier(
        &mut self,
        quantifier: Quantifier,
        span: Span,
        opaque: bool,
    ) -> Quantifier {
        self.store.level += 1;
        let opened = self.store.open(quantifier, |store, _, binder| {
            store.skolem(Binder { span: binder.span.or(Some(span)), opaque, ..binder })
        });
        self.give(&opened.context, span, true);
        opened
    }

    /// Enters all the outer quantifiers of a type that something must have.
    pub fn skolemise(&mut self, mut scheme: TypeId, span: Span) -> TypeId {
        while let Some(quantifier) = self.store.as_forall(scheme) {
            scheme = self.enter_quantifier(quantifier, span, false).body;
        }
        scheme
    }

    /// Checks that whatever has the type `actual` can be used at `expected`. `span` is the place's.
    pub fn subsume(&mut self, expected: Expected, actual: TypeId, place: Place, span: Span) {
        let scope = self.scope();
        let ty = self.skolemise(expected.ty, span);
        let instance = self.instantiate(actual, place);
        self.equate(Expected { ty, ..expected }, instance, place);
        self.leave(scope);
    }

    /// A type is ambiguous if a value of that type cannot be given that very type again.
    pub fn ambiguous_constraint(&mut self, scheme: TypeId) -> Option<TypeId> {
        let (mut context, mut body) = (TypeIds::new(), scheme);
        while let Some(quantifier) = self.store.as_forall(body) {
            context.extend(quantifier.context);
            body = quantifier.body;
        }
        if context.is_empty() || self.environment.has(Extension::AllowAmbiguousTypes) {
            return None;
        }
        let visible: FxHashSet<TypeId> = self.store.variables(&[body]).into_iter().collect();
        let improves = context
            .iter()
            .any(|&constraint| self.environment.leads_to_dependencies(self.store, constraint));
        if !improves
            && self.store.variables(&context).iter().all(|variable| visible.contains(variable))
            || self.store.has_error(scheme)
        {
            return None;
        }
        let place = Place::Other(Span::default());
        self.unmet(|solver| {
            solver.subsume(Expected::new(scheme, Reason::Open), scheme, place, Span::default())
        })
        .first()
        .copied()
    }

    /// Wants constraints on an instance's variables, given its context.
    pub fn want_within(
        &mut self,
        scheme: &Quantifier,
        constraints: &[TypeId],
        span: Span,
        need: Need,
    ) {
        let (mark, scope) = (self.constraints.mark(), self.scope());
        let body = self.store.functions(constraints, Store::ERROR);
        let opened = self.enter_quantifier(Quantifier { body, ..scheme.clone() }, span, true);
        let (constraints, _) = self.store.fields_and_result(opened.body, constraints.len());
        self.want_all(&constraints, Place::Other(span), need);
        self.leave(scope);
        self.solve(mark);
    }

    /// Wants the superclasses of an instance.
    pub fn want_superclasses(&mut self, index: usize, span: Span) {
        let InstanceEntry { class, scheme, arguments, .. } =
            self.environment.instances.entries[index].clone();
        let superclasses = self.environment.superclasses(self.store, class, &arguments);
        self.want_within(&scheme, &superclasses, span, Need::Superclass(class));
    }
}
