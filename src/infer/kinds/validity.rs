//! What a well-kinded type must also satisfy: its rank, the form of its constraints, no ambiguity.

use super::KindChecker;
use crate::infer::fault::{Feature, KindFault, TypeFault};
use crate::infer::solve::is_built_in;
use crate::source::{Extension, Span, deeper};
use crate::types::{Node, Quantifier, Store, TypeId, known};

/// Where a context stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::infer) enum Context {
    Signature,
    Instance,
    Superclass,
}

impl KindChecker<'_, '_> {
    /// Without RankNTypes this part of a type can have no quantifier.
    pub fn check_monomorphic(&mut self, part: TypeId, span: Span) {
        if self.store.is_polymorphic(part) && !self.type_variables.in_synonym {
            self.log.require(Extension::RankNTypes, span, Feature::NestedQuantifier);
        }
    }

    /// Without RankNTypes this type can have quantifiers only on its outside.
    pub fn check_rank_one(&mut self, mut whole: TypeId, span: Span) {
        while let Some(inner) = self.store.quantified_body(whole) {
            whole = inner;
        }
        self.check_monomorphic(whole, span);
    }

    /// Reports a constraint that needs an extension or cannot stand here, and gives it back.
    pub(super) fn check_constraint(
        &mut self,
        constraint: TypeId,
        context: Context,
        span: Span,
    ) -> TypeId {
        self.check_constraint_form(constraint, context, false, span);
        constraint
    }

    fn check_constraint_form(
        &mut self,
        constraint: TypeId,
        context: Context,
        in_synonym: bool,
        span: Span,
    ) {
        let in_synonym = in_synonym || self.store.find(constraint) != self.store.expand(constraint);
        let (head, arguments) = self.store.spine(constraint);
        match self.store.node(head) {
            _ if !self.store.step() => {}
            Node::Forall(_) => self.check_quantified_constraint(constraint, context, span),
            Node::Constructor(known::IMPLICIT_PARAMETER) if context != Context::Signature => {
                self.log.fault(span, TypeFault::MisplacedImplicitParameter);
            }
            Node::Constructor(
                known::EQUALITY | known::HETEROGENEOUS_EQUALITY | known::IMPLICIT_PARAMETER,
            ) => {}
            Node::Constructor(tuple) if known::is_constraint_tuple(tuple) => {
                let allowed = in_synonym
                    || arguments.is_empty()
                    || self.log.require(
                        Extension::ConstraintKinds,
                        span,
                        Feature::NestedConstraintTuple,
                    );
                if allowed {
                    arguments.iter().for_each(|&part| {
                        deeper(|| self.check_constraint_form(part, context, in_synonym, span))
                    });
                }
            }
            Node::Constructor(_) => {
                let allowed = self.environment.has(Extension::FlexibleContexts)
                    || context == Context::Instance
                        && self.environment.has(Extension::UndecidableInstances);
                if !allowed && !in_synonym && self.store.needs_flexible_contexts(constraint) {
                    let feature = Feature::FlexibleConstraint(self.store.export(constraint));
                    self.log.require(Extension::FlexibleContexts, span, feature);
                }
            }
            _ => {}
        }
    }

    fn check_quantified_constraint(&mut self, constraint: TypeId, context: Context, span: Span) {
        if !self.log.require(Extension::QuantifiedConstraints, span, Feature::QuantifiedConstraint)
        {
            return;
        }
        let Quantifier { context: premises, body, .. } = self.store.flat_quantifier(constraint);
        match self.store.head(body) {
            Node::Family(_) | Node::Constructor(known::IMPLICIT_PARAMETER) => {
                self.log.fault(span, TypeFault::QuantifiedHead(self.store.export(body)));
            }
            Node::Constructor(
                known::EQUALITY | known::HETEROGENEOUS_EQUALITY | known::COERCIBLE,
            ) => {}
            Node::Constructor(class)
                if known::is_constraint_tuple(class) || self.store.has_family(body) =>
            {
                self.log.fault(span, TypeFault::QuantifiedHead(self.store.export(body)));
            }
            _ => {
                deeper(|| self.check_constraint_form(body, context, false, span));
                self.check_termination(&premises, body, span);
            }
        }
    }

    /// Each constraint must be smaller than the head that it is a premise of, so that solving ends.
    pub fn check_termination(&mut self, constraints: &[TypeId], head: TypeId, span: Span) -> bool {
        if self.environment.has(Extension::UndecidableInstances) {
            return true;
        }
        constraints.iter().all(|&whole| {
            let Quantifier { variables: bound, body: constraint, .. } =
                self.store.flat_quantifier(whole);
            if let Some(parts) = self.store.as_constraint_tuple(constraint) {
                return deeper(|| self.check_termination(&parts, head, span));
            }
            let class = self.store.head_constructor(constraint);
            let always_ends = class
                .is_some_and(|class| is_built_in(class) || class == known::IMPLICIT_PARAMETER)
                || class.is_some() && self.store.spine(constraint).1.is_empty();
            if always_ends
                || self.store.has_error(constraint)
                || self.store.is_smaller_constraint(constraint, head, &bound)
            {
                return true;
            }
            let feature = Feature::LargeConstraint(self.store.export(whole));
            self.log.require(Extension::UndecidableInstances, span, feature)
        })
    }

    /// A kind has no constraints. Gives the kind, or the error type.
    pub(super) fn check_kind_form(&mut self, kind: TypeId, span: Span) -> TypeId {
        let mut pending = vec![kind];
        while let Some(part) = pending.pop() {
            if !self.store.is_polymorphic(part) || !self.store.step() {
                continue;
            }
            if self.store.as_forall(part).is_some_and(|it| !it.context.is_empty()) {
                self.log.fault(span, TypeFault::ConstraintInKind);
                return Store::ERROR;
            }
            let node = self.store.view(part);
            pending.extend(self.store.children(node));
        }
        self.check_rank_one_kind(kind, span);
        kind
    }

    fn check_rank_one_kind(&mut self, mut kind: TypeId, span: Span) {
        while self.store.is_polymorphic(kind) {
            kind = self.store.flat_quantifier(kind).body;
            let Some((parameter, result)) = self.store.as_function(kind) else { break };
            self.check_monomorphic(parameter, span);
            kind = result;
        }
    }

    /// The syntax of lists and tuples needs DataKinds in a kind.
    pub(super) fn check_usable_here(&mut self, span: Span) {
        if self.type_variables.in_kind && !self.environment.has(Extension::DataKinds) {
            self.log.fault(span, KindFault::TypeAsKind);
        }
    }

    /// Reports a type that reduces to one with a `TypeError` in it, and says whether it is fine.
    pub(super) fn check_custom_errors(&mut self, scheme: TypeId, span: Span) -> bool {
        if !self.store.has_family(scheme) {
            return true;
        }
        let normal = self.solver().normalise(scheme);
        let Some(message) = self.store.custom_error(normal) else { return true };
        self.log.fault(span, TypeFault::Custom(self.store.export(message)));
        false
    }

    /// Reports a type whose constraints no use of it could decide, and says whether it is fine.
    pub fn check_ambiguity(&mut self, scheme: TypeId, span: Span) -> bool {
        let Some(constraint) = self.solver().ambiguous_constraint(scheme) else { return true };
        let class = self
            .store
            .head_constructor(constraint)
            .filter(|&class| class != known::EQUALITY)
            .map(|class| class.name);
        let scheme = self.store.export(scheme);
        self.log.fault(span, TypeFault::Ambiguous { scheme, class });
        false
    }
}
