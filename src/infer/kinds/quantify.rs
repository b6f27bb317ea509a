//! From skolems and metavariables to `forall`s. All of it is called after their level has been left.

use rustc_hash::FxHashSet;

use super::KindChecker;
use crate::infer::fault::KindFault;
use crate::source::{Extension, Span};
use crate::types::{Binder, Node, Store, TypeId, TypeIds};

impl KindChecker<'_, '_> {
    /// `forall skolems. context => body`. The metavariables in it are left to the level around it.
    pub fn close(
        &mut self,
        skolems: &[TypeId],
        context: &[TypeId],
        body: TypeId,
        span: Span,
    ) -> TypeId {
        let variables: Vec<_> =
            skolems.iter().map(|&it| (it, self.store.bound_binder(it))).collect();
        self.close_over(&variables, context, body, span)
    }

    pub fn close_over(
        &mut self,
        variables: &[(TypeId, Binder)],
        context: &[TypeId],
        body: TypeId,
        span: Span,
    ) -> TypeId {
        let level = self.store.level;
        let parts: TypeIds = variables
            .iter()
            .map(|(_, it)| it.kind)
            .chain(context.iter().copied())
            .chain([body])
            .collect();
        for meta in self.store.metas(&parts, level) {
            let kind = self.store.bound_binder(meta).kind;
            if self.store.has_skolem(kind, level) {
                self.uninferrable(meta, body, span);
            }
            self.store.keep_monomorphic(meta);
        }
        for (position, (variable, binder)) in variables.iter().enumerate() {
            if binder.kind == Store::TYPE || self.store.expand(binder.kind) == Store::TYPE {
                continue;
            }
            let mentioned = self.store.skolems(&[binder.kind], level);
            if variables[position..].iter().any(|(later, _)| mentioned.contains(later)) {
                let (name, kind) = (self.store.export(*variable), self.store.export(binder.kind));
                self.log.fault(binder.span.unwrap_or(span), KindFault::Telescope { name, kind });
                return Store::ERROR;
            }
        }
        let closed = self.store.close_over(variables, context, body);
        if variables.is_empty() { closed } else { self.merged(closed) }
    }

    /// `forall a. C => t` is one quantifier, though it is written as two.
    fn merged(&mut self, closed: TypeId) -> TypeId {
        let body = self.store.quantifier(closed).body;
        let is_context = self.store.as_forall(body).is_some_and(|inner| inner.variables.is_empty());
        if is_context { self.store.merge_quantifiers(closed) } else { closed }
    }

    /// Puts implicit variables in an order in which each comes after those in its kind.
    pub fn in_dependency_order(&mut self, skolems: &[TypeId]) -> TypeIds {
        if skolems
            .iter()
            .all(|&it| self.store.expand(self.store.bound_binder(it).kind) == Store::TYPE)
        {
            return skolems.into();
        }
        let own: FxHashSet<TypeId> = skolems.iter().copied().collect();
        let mut ordered = self.store.variables(skolems);
        ordered.retain(|variable| own.contains(variable));
        ordered
    }

    /// The metavariables of some types that are to be quantified. Without PolyKinds a kind that
    /// nothing decides is `Type`, and is not among them.
    pub fn kind_variables(&mut self, types: &[TypeId]) -> Vec<(TypeId, Binder)> {
        let level = self.store.level;
        let mut metas = self.store.metas(types, level);
        if !metas.is_empty() && !self.environment.has(Extension::PolyKinds) {
            for &meta in &metas {
                let kind = self.store.bound_binder(meta).kind;
                if self.store.might_become_equal(kind, Store::TYPE) {
                    self.default_to(meta, Store::TYPE);
                }
            }
            metas = self.store.metas(types, level);
        }
        metas.into_iter().map(|meta| (meta, self.store.bound_binder(meta))).collect()
    }

    /// Quantifies a type over the kinds that nothing in it decides.
    pub fn generalise(&mut self, id: TypeId) -> TypeId {
        let variables = self.kind_variables(&[id]);
        if variables.is_empty() {
            return id;
        }
        let closed = self.store.close_over(&variables, &[], id);
        self.store.merge_quantifiers(closed)
    }

    /// Requires that nothing in a type is left undecided, where no variable could stand for it.
    pub fn forbid_metas(&mut self, id: TypeId, span: Span) {
        for (meta, _) in self.kind_variables(&[id]) {
            if matches!(self.store.view(meta), Node::Meta { .. }) {
                self.uninferrable(meta, id, span);
            }
        }
    }

    fn uninferrable(&mut self, meta: TypeId, within: TypeId, span: Span) {
        if !self.store.has_error(within) {
            let fault = KindFault::Uninferrable(self.store.export(within));
            self.log.fault(span, fault);
        }
        self.default_to(meta, Store::ERROR);
    }

    fn default_to(&mut self, meta: TypeId, default: TypeId) {
        let refinement = std::mem::take(&mut self.store.refinement);
        let (meta, kind) = (self.store.find(meta), self.store.bound_binder(meta).kind);
        // A closed type suits any metavariable, and `default` is of the kind `Type`.
        let _ = self.store.bind(meta, default);
        if default == Store::TYPE {
            let _ = self.store.unify(kind, Store::TYPE);
        }
        self.store.kind_checks.clear();
        self.store.deferred.clear();
        self.store.refinement = refinement;
    }
}
