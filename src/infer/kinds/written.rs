//! The kinding rules: one arm for each form of a written type.

use super::{Context, KindChecker};
use crate::infer::Place;
use crate::infer::fault::{KindFault, TypeFault};
use crate::source::{Span, deeper};
use crate::trs::{Prefix, TypeTerm, TypeTermId};
use crate::types::{Binder, Node, Store, TypeId, TypeIds, Visibility, known};

impl KindChecker<'_, '_> {
    /// A written type of the given kind; the error type if it has another.
    pub fn check(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        deeper(|| self.check_form(written, kind))
    }

    fn check_form(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let node = &self.program[written];
        let span = node.span;
        match node.value {
            TypeTerm::Constructor(known::UNIT) if self.is_constraint(kind) => {
                self.store.constraint_tuple_of(&[])
            }
            TypeTerm::Variable(_)
            | TypeTerm::Constructor(_)
            | TypeTerm::Promoted(_)
            | TypeTerm::Apply(..)
            | TypeTerm::KindApply(..)
            | TypeTerm::Kinded(..) => self.check_application(written, kind),
            TypeTerm::Function(from, to) => {
                let (mark, parameter) = (self.log.failures.len(), self.check(from, Store::TYPE));
                if self.log.failures.len() > mark && self.is_constraint_before_arrow(span, from, to)
                {
                    return Store::ERROR;
                }
                let result = self.check(to, Store::TYPE);
                let function = self.store.function(parameter, result);
                self.expect_kind(function, Store::TYPE, kind, span)
            }
            TypeTerm::List(element) => {
                self.check_usable_here(span);
                let element = self.check_argument(element, Store::TYPE);
                let list = self.store.list_of(element);
                self.expect_kind(list, Store::TYPE, kind, span)
            }
            TypeTerm::Tuple(ref parts) => self.check_tuple(parts, kind, span),
            TypeTerm::Literal(literal) => {
                let literal = self.store.literal(literal);
                let actual = self.environment.kind_of(self.store, literal).unwrap_or(Store::ERROR);
                self.expect_kind(literal, actual, kind, span)
            }
            TypeTerm::PromotedList(ref elements) if elements.is_empty() => {
                self.check_application(written, kind)
            }
            TypeTerm::PromotedList(ref elements) => {
                let element_kind = self.store.meta();
                let actual = self.store.list_of(element_kind);
                // What is expected comes first, since it may tell `()` from an empty constraint.
                if self.store.head_constructor(kind) == Some(known::LIST) {
                    self.solver().equate_kinds(kind, actual, Place::Other(span));
                }
                let elements: TypeIds =
                    elements.iter().map(|&it| self.check_argument(it, element_kind)).collect();
                let list = self.store.promoted_list(element_kind, &elements);
                self.expect_kind(list, actual, kind, span)
            }
            TypeTerm::PromotedTuple(ref parts) => {
                let kinds: TypeIds = parts.iter().map(|_| self.store.meta()).collect();
                let parts: TypeIds = parts
                    .iter()
                    .zip(&kinds)
                    .map(|(&it, &kind)| self.check_argument(it, kind))
                    .collect();
                let (head, actual) =
                    (self.store.promoted(known::tuple(parts.len())), self.store.tuple_of(&kinds));
                let tuple = self.store.apply_kinded(head, &kinds, &parts);
                self.expect_kind(tuple, actual, kind, span)
            }
            TypeTerm::ImplicitParameter(name, of) => {
                let of = self.check_argument(of, Store::TYPE);
                let constraint = self.store.implicit_parameter(name, of);
                self.expect_kind(constraint, Store::CONSTRAINT, kind, span)
            }
            TypeTerm::Forall(ref prefix, body) => self.check_forall(prefix, body, kind, span),
            TypeTerm::Wildcard => self.store.meta_of_kind(kind),
            TypeTerm::Error => {
                self.store.poison(&[kind]);
                Store::ERROR
            }
        }
    }

    fn is_constraint(&mut self, kind: TypeId) -> bool {
        let kind = self.solver().normalise(kind);
        self.store.expand(kind) == Store::CONSTRAINT
    }

    fn check_forall(
        &mut self,
        prefix: &Prefix,
        body: TypeTermId,
        kind: TypeId,
        span: Span,
    ) -> TypeId {
        if prefix.is_visible && !self.type_variables.in_kind && !self.type_variables.in_definition {
            self.log.fault(span, TypeFault::VisibleQuantifier);
        }
        let mark = self.enter();
        let skolems = self.bind_skolems(&prefix.variables);
        let failures = self.log.failures.len();
        let context = self.check_context(&prefix.context, Context::Signature);
        if self.log.failures.len() > failures
            && self.is_type_before_context_arrow(&prefix.context, body)
        {
            self.leave(mark);
            return Store::ERROR;
        }
        let body = self.check(body, kind);
        self.leave(mark);
        let sort = self.solver().normalise(kind);
        match self.store.view(sort) {
            Node::Constructor(known::TYPE | known::CONSTRAINT) | Node::Error => {}
            Node::Meta { .. } => _ = self.expect_kind(body, kind, Store::TYPE, span),
            _ => self.log.fault(span, KindFault::AppliedQuantifier),
        }
        let bind = |&skolem: &TypeId| {
            let binder = self.store.bound_binder(skolem);
            (
                skolem,
                if prefix.is_visible {
                    Binder { visibility: Visibility::Required, ..binder }
                } else {
                    binder
                },
            )
        };
        let variables: Vec<_> = skolems.iter().map(bind).collect();
        self.close_over(&variables, &context, body, span)
    }

    pub fn check_context(&mut self, written: &[TypeTermId], context: Context) -> TypeIds {
        let check = |&written: &TypeTermId| {
            let constraint = self.check(written, Store::CONSTRAINT);
            self.check_constraint(constraint, context, self.program[written].span)
        };
        written.iter().map(check).collect()
    }

    /// A type that a variable could stand for.
    pub fn check_argument(&mut self, written: TypeTermId, kind: TypeId) -> TypeId {
        let argument = self.check(written, kind);
        if !self.store.is_polymorphic(argument) || self.type_variables.in_synonym {
            return argument;
        }
        let fault = TypeFault::PolymorphicArgument(self.store.export(argument));
        self.log.fault(self.program[written].span, fault);
        Store::ERROR
    }

    /// A tuple holds types or constraints, as its place or else its parts say.
    fn check_tuple(&mut self, parts: &[TypeTermId], kind: TypeId, span: Span) -> TypeId {
        self.check_usable_here(span);
        let part_kind = match self.store.expand(kind) {
            sort if sort == Store::TYPE => sort,
            _ if self.is_constraint(kind) => Store::CONSTRAINT,
            _ => self.store.meta(),
        };
        let parts: TypeIds =
            parts.iter().map(|&part| self.check_argument(part, part_kind)).collect();
        if self.is_constraint(part_kind) {
            let tuple = self.store.constraint_tuple_of(&parts);
            return self.expect_kind(tuple, Store::CONSTRAINT, kind, span);
        }
        self.expect_kind(parts[0], part_kind, Store::TYPE, span);
        let tuple = self.store.tuple_of(&parts);
        self.expect_kind(tuple, Store::TYPE, kind, span)
    }
}
