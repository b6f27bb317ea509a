//! Using a type scheme, and having to meet one.

use rustc_hash::FxHashSet;

use super::{Expected, Solver};
use crate::infer::environment::InstanceEntry;
use crate::infer::{Event, Need, Place, Reason};
use crate::source::{Extension, Name, Span, deeper};
use crate::types::{Binder, Entity, Node, Quantifier, Store, TypeId, TypeIds};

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

    /// Enters the quantifiers of a type that something must have: the outer ones, and with
    /// DeepSubsumption those to the right of its arrows too.
    pub fn skolemise(&mut self, scheme: TypeId, span: Span) -> TypeId {
        let body = self.skolemise_shallowly(scheme, span);
        self.under_arrows(body, |solver, result| solver.skolemise(result, span))
    }

    /// With DeepSubsumption, changes the result of a function type that has a quantifier in it.
    fn under_arrows(
        &mut self,
        id: TypeId,
        change: impl FnOnce(&mut Self, TypeId) -> TypeId,
    ) -> TypeId {
        let is_deep =
            self.store.is_polymorphic(id) && self.environment.has(Extension::DeepSubsumption);
        match is_deep.then(|| self.store.as_function(id)).flatten() {
            Some((from, to)) if self.store.is_polymorphic(to) => {
                let changed = deeper(|| change(self, to));
                if changed == to { id } else { self.store.function(from, changed) }
            }
            _ => id,
        }
    }

    fn instantiate_deeply(&mut self, id: TypeId, place: Place) -> TypeId {
        self.under_arrows(id, |solver, result| {
            let instance = solver.instantiate(result, place);
            solver.instantiate_deeply(instance, place)
        })
    }

    /// Checks that a term of the type `actual`, with no quantifier on the outside, can stand where
    /// `expected` is. Without DeepSubsumption the two are equal. `span` is the place's.
    pub fn fit(&mut self, expected: Expected, actual: TypeId, place: Place, span: Span) -> bool {
        let is_deep = self.environment.has(Extension::DeepSubsumption)
            && (self.store.is_polymorphic(actual) || self.store.is_polymorphic(expected.ty));
        if !is_deep {
            return self.equate(expected, actual, place);
        }
        if self.store.is_poly_meta(expected.ty) {
            let instance = self.instantiate_deeply(actual, place);
            return self.equate(expected, instance, place);
        }
        let mut sides = [expected.ty, actual].map(|side| self.store.as_function(side));
        if sides == [None, None] {
            return self.equate(expected, actual, place);
        }
        for (side, whole) in
            sides.iter_mut().zip([expected.ty, actual]).filter(|(side, _)| side.is_none())
        {
            let (from, to) = (self.store.meta(), self.store.meta());
            let arrow = self.store.function(from, to);
            let (ty, other) = if whole == actual { (arrow, actual) } else { (whole, arrow) };
            *side = self.equate(Expected { ty, ..expected }, other, place).then_some((from, to));
        }
        let [Some((given, needed)), Some((taken, result))] = sides else { return false };
        let failures = self.log.failures.len();
        deeper(|| self.subsume(Expected { ty: taken, ..expected }, given, place, span));
        deeper(|| self.subsume(Expected { ty: needed, ..expected }, result, place, span));
        self.log.failures.len() == failures
    }

    pub(super) fn skolemise_shallowly(&mut self, mut scheme: TypeId, span: Span) -> TypeId {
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
        self.fit(Expected { ty, ..expected }, instance, place, span);
        self.leave(scope);
    }

    /// A type is ambiguous if a value of that type cannot be given that very type again.
    pub fn ambiguous_constraint(&mut self, scheme: TypeId) -> Option<TypeId> {
        if !self.store.is_polymorphic(scheme)
            || self.environment.has(Extension::AllowAmbiguousTypes)
        {
            return None;
        }
        let Quantifier { context, body, .. } = self.store.flat_quantifier(scheme);
        let has_family = self.store.has_family(scheme);
        let is_doubtful = has_family
            || !context.is_empty() && {
                let visible: FxHashSet<TypeId> =
                    self.store.variables(&[body]).into_iter().collect();
                context.iter().any(|&it| self.environment.leads_to_dependencies(self.store, it))
                    || self.store.variables(&context).iter().any(|it| !visible.contains(it))
            };
        if self.store.has_error(scheme) {
            return None;
        }
        let (place, span) = (Place::Other(Span::default()), Span::default());
        let check = |solver: &mut Self| {
            solver.subsume(Expected::new(scheme, Reason::Open), scheme, place, span)
        };
        let own = is_doubtful.then(|| self.unmet(check).first().copied()).flatten();
        own.or_else(|| self.ambiguous_inside(scheme))
    }

    /// The same for the quantifiers among a function's arguments and results, which hold under its own.
    fn ambiguous_inside(&mut self, scheme: TypeId) -> Option<TypeId> {
        let body = self.store.flat_quantifier(scheme).body;
        if !self.store.is_polymorphic(body) {
            return None;
        }
        let scope = self.scope();
        let (mut rest, mut found) = (self.skolemise_shallowly(scheme, Span::default()), None);
        while let Some((parameter, result)) =
            self.store.as_function(rest).filter(|_| found.is_none())
        {
            found = deeper(|| self.ambiguous_constraint(parameter));
            rest = result;
        }
        if found.is_none() && self.store.as_forall(rest).is_some() {
            found = deeper(|| self.ambiguous_constraint(rest));
        }
        self.leave(scope);
        found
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

    /// Wants what the default signatures of the methods that an instance leaves out ask for.
    pub fn want_default_methods(&mut self, instance: &Quantifier, omitted: &[Name], span: Span) {
        let Some(class) = self.store.head_constructor(instance.body) else { return };
        for method in omitted.iter().map(|&name| Entity { name, ..class }) {
            let Some(default) = self.environment.default_signature(self.store, method) else {
                continue;
            };
            let (mark, scope) = (self.constraints.mark(), self.scope());
            let head = self.enter_quantifier(instance.clone(), span, true).body;
            let own = self.environment.symbol(self.store, method);
            let [own, default] =
                [own, default].map(|scheme| self.environment.method_at(self.store, scheme, head));
            self.subsume(
                Expected::new(own, Reason::Method(method)),
                default,
                Place::Other(span),
                span,
            );
            self.leave(scope);
            self.solve(mark);
        }
    }

    /// Wants the superclasses of an instance.
    pub fn want_superclasses(&mut self, index: usize, span: Span) {
        let InstanceEntry { class, scheme, .. } = self.environment.instances.entries[index].clone();
        let mut superclasses = TypeIds::new();
        for (position, superclass) in
            self.environment.superclasses(self.store, scheme.body).into_iter().enumerate()
        {
            if self.environment.world.is_newer_superclass(class, position) {
                self.check_newer_superclass(&scheme, class, superclass, span);
            } else {
                self.check_circular_superclass(&scheme, superclass, span);
                superclasses.push(superclass);
            }
        }
        self.want_within(&scheme, &superclasses, span, Need::Superclass(class));
    }
}
