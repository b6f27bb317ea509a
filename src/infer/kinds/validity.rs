//! What a well-kinded type must also satisfy: its rank, the form of its constraints, no ambiguity.

use super::KindChecker;
use crate::infer::fault::{Feature, TypeFault};
use crate::source::{Extension, Span, deeper};
use crate::types::{Node, Store, TypeId, known};

/// Where a context stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::infer) enum Context {
    Signature,
    Instance,
}

impl KindChecker<'_, '_> {
    /// Without RankNTypes this part of a type can have no quantifier.
    pub fn check_monomorphic(&mut self, part: TypeId, span: Span) {
        if self.store.is_polymorphic(part) {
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

    /// The constraint, or the error type if it is one that no extension of ours allows.
    pub(super) fn check_constraint(
        &mut self,
        constraint: TypeId,
        context: Context,
        span: Span,
    ) -> TypeId {
        if self.store.is_polymorphic(constraint) {
            self.log.fault(span, TypeFault::PolymorphicConstraint);
            return Store::ERROR;
        }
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
            Node::Constructor(tuple) if tuple.origin == known::UNIT.origin => {
                let allowed = in_synonym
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
                if !allowed && self.store.needs_flexible_contexts(constraint) {
                    let feature = Feature::FlexibleConstraint(self.store.export(constraint));
                    self.log.require(Extension::FlexibleContexts, span, feature);
                }
            }
            Node::Bound(_) | Node::Skolem(_) if !in_synonym => {
                let feature = Feature::VariableConstraint(self.store.export(constraint));
                self.log.require(Extension::ConstraintKinds, span, feature);
            }
            _ => {}
        }
    }

    /// Reports a type whose constraints no use of it could decide, and says whether it is fine.
    pub fn check_ambiguity(&mut self, scheme: TypeId, span: Span) -> bool {
        let Some(constraint) = self.solver().ambiguous_constraint(scheme) else { return true };
        let class = self.store.head_constructor(constraint).map(|class| class.name);
        let scheme = self.store.export(scheme);
        self.log.fault(span, TypeFault::Ambiguous { scheme, class });
        false
    }
}
