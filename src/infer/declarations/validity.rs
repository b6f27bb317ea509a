//! What a well-kinded type must also satisfy: its rank, the form of its constraints, no ambiguity.

use crate::infer::constraints::Expected;
use crate::infer::{Checker, Place, Reason};
use crate::source::{Code, Diagnostic, Extension, Span, deeper};
use crate::types::{Node, Store, TypeId, TypeIds, known};

/// Where a context stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Signature,
    Instance,
}

impl Checker<'_> {
    /// Without RankNTypes this part of a type can have no quantifier.
    pub(super) fn check_monomorphic(&mut self, part: TypeId, span: Span) {
        if self.store.is_polymorphic(part) {
            self.require(Extension::RankNTypes, span, "a `forall` or `=>` inside a type");
        }
    }

    /// Without RankNTypes this type can have quantifiers only on its outside.
    pub(super) fn check_rank_one(&mut self, mut whole: TypeId, span: Span) {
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
            self.error(
                Code::InvalidType,
                span,
                "a constraint cannot have a `forall` or `=>` inside it",
            );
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
                    || self.require(Extension::ConstraintKinds, span, "a tuple inside a context");
                if allowed {
                    arguments.iter().for_each(|&part| {
                        deeper(|| self.check_constraint_form(part, context, in_synonym, span))
                    });
                }
            }
            Node::Constructor(_) => {
                let allowed = self.has(Extension::FlexibleContexts)
                    || context == Context::Instance && self.has(Extension::UndecidableInstances);
                if !allowed && self.needs_flexible_contexts(constraint) {
                    let what = format!(
                        "the constraint `{}`, which is not on a type variable,",
                        self.show(constraint)
                    );
                    self.require(Extension::FlexibleContexts, span, &what);
                }
            }
            Node::Bound(_) | Node::Rigid(_) if !in_synonym => {
                let what = format!(
                    "the constraint `{}`, which starts with a variable,",
                    self.show(constraint)
                );
                self.require(Extension::ConstraintKinds, span, &what);
            }
            _ => {}
        }
    }

    pub fn needs_flexible_contexts(&mut self, constraint: TypeId) -> bool {
        let (head, arguments) = self.store.spine(constraint);
        self.store.head_constructor(head).is_some()
            && arguments.iter().any(|&argument| self.store.head_constructor(argument).is_some())
    }

    /// Reports a type whose constraints no use of it could decide, and says whether it is fine.
    pub(super) fn check_ambiguity(&mut self, scheme: TypeId, span: Span) -> bool {
        let Some(constraint) = self.ambiguous_constraint(scheme) else { return true };
        let class =
            self.store.head_constructor(constraint).map_or("its constraint".to_owned(), |class| {
                format!("its `{}` constraint", class.name)
            });
        let message = format!("no use of the type `{}` could decide {class}", self.show(scheme));
        self.report(
            Diagnostic::new(Code::AmbiguousType, span, message)
                .with_help("every constrained type variable must also appear after the `=>`"),
        );
        false
    }

    /// A type is ambiguous if a value of that type cannot be given that very type again.
    pub(in crate::infer) fn ambiguous_constraint(&mut self, scheme: TypeId) -> Option<TypeId> {
        let (mut context, mut body) = (TypeIds::new(), scheme);
        while let Some(quantifier) = self.store.as_forall(body) {
            context.extend(quantifier.context);
            body = quantifier.body;
        }
        if context.is_empty() || self.has(Extension::AllowAmbiguousTypes) {
            return None;
        }
        let visible: rustc_hash::FxHashSet<TypeId> =
            self.store.variables(&[body]).into_iter().collect();
        let improves = context.iter().any(|&constraint| self.leads_to_dependencies(constraint));
        if !improves
            && self.store.variables(&context).iter().all(|variable| visible.contains(variable))
            || self.store.has_error(scheme)
        {
            return None;
        }
        let place = Place::Other(Span::default());
        self.unmet(|checker| checker.subsume(Expected::new(scheme, Reason::Open), scheme, place))
            .first()
            .copied()
    }
}
