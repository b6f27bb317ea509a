//! The classes that the language itself solves.

use super::coercible::Coercer;
use super::{Round, Solver, Wanted};
use crate::infer::{Discharge, Event};
use crate::types::known::*;
use crate::types::{Entity, Node, Shape, Store, TypeId, TypeIds, TypeLiteral, ValueRole};

/// The classes that no program may give instances.
pub(in crate::infer) fn is_built_in(class: Entity) -> bool {
    [
        EQUALITY,
        HETEROGENEOUS_EQUALITY,
        COERCIBLE,
        TYPEABLE,
        KNOWN_NAT,
        KNOWN_SYMBOL,
        KNOWN_CHAR,
        WITH_DICT,
        UNSATISFIABLE,
    ]
    .contains(&class)
        || is_constraint_tuple(class)
}

impl Solver<'_, '_> {
    /// Solves an equality, a `Coercible` or an implicit parameter, which never go through instances. Says whether it is one.
    pub(super) fn reduce_special(
        &mut self,
        wanted: Wanted,
        class: Entity,
        arguments: &[TypeId],
        round: &mut Round,
    ) -> bool {
        match (class, arguments) {
            (EQUALITY, &[_, left, right]) => _ = self.reduce_equality(wanted, left, right, round),
            (HETEROGENEOUS_EQUALITY, &[left_kind, right_kind, left, right]) => {
                _ = self.reduce_equality(wanted, left_kind, right_kind, round)
                    && self.reduce_equality(wanted, left, right, round);
            }
            (COERCIBLE, &[_, from, to]) => _ = Coercer::new(self, round).coerce(wanted, (from, to)),
            (IMPLICIT_PARAMETER, &[name, of]) => {
                // The innermost binding hides the others.
                let binding = self.facts().into_iter().find_map(|(given, span)| {
                    match self.store.as_named(given)? {
                        (IMPLICIT_PARAMETER, parts) if self.store.equal(parts[0], name) => {
                            Some((parts[1], span))
                        }
                        _ => None,
                    }
                });
                let Some((bound, span)) = binding else { return false };
                self.log.record(|| Event::Discharged {
                    constraint: wanted.constraint,
                    how: Discharge::Given(span),
                });
                self.reduce_equality(wanted, bound, of, round);
                return true;
            }
            _ => return false,
        }
        self.log.record(|| Event::Discharged {
            constraint: wanted.constraint,
            how: Discharge::BuiltIn(TypeIds::new()),
        });
        true
    }

    /// The premises of a constraint in normal form that the language itself solves.
    pub(super) fn built_in(&mut self, class: Entity, arguments: &[TypeId]) -> Option<TypeIds> {
        match (class, arguments) {
            (TYPEABLE, &[kind, argument]) => self.typeable(kind, argument),
            (KNOWN_NAT | KNOWN_SYMBOL | KNOWN_CHAR, &[argument]) => {
                matches!(self.store.view(argument), Node::Literal(_)).then(TypeIds::new)
            }
            (IMPLICIT_PARAMETER, &[_, of]) => {
                (matches!(self.store.head_constructor(of), Some(CALL_STACK | EXCEPTION_CONTEXT)))
                    .then(TypeIds::new)
            }

            (WITH_DICT, &[class, method]) => {
                self.only_method(class).map(|own| [self.equality(method, own)][..].into())
            }
            (HAS_FIELD, &[.., label, record, field]) => self.has_field(label, record, field),
            _ => is_constraint_tuple(class).then(|| arguments.into()),
        }
    }

    fn typeable(&mut self, kind: TypeId, argument: TypeId) -> Option<TypeIds> {
        if self.store.is_polymorphic(argument) || self.store.is_polymorphic(kind) {
            return None;
        }
        let parts: TypeIds = match self.store.view(argument) {
            Node::Function(left, right) => [left, right][..].into(),
            Node::Apply(left, right) => match self.environment.kind_of(self.store, left) {
                // A constructor is typeable only with its dependent arguments.
                Some(kind) if self.store.as_forall(kind).is_some() => {
                    self.store.full_spine(argument).1
                }
                _ => [left, right][..].into(),
            },
            Node::KindApply(..)
                if self.store.head_constructor(argument).is_some()
                    || matches!(self.store.head(argument), Node::Promoted(_)) =>
            {
                self.store.full_spine(argument).1
            }
            Node::Constructor(_) | Node::Promoted(_) | Node::Literal(_) => TypeIds::new(),
            Node::Meta { .. } => return None,
            _ => {
                let class = match self.store.head_constructor(kind)? {
                    NATURAL => KNOWN_NAT,
                    SYMBOL => KNOWN_SYMBOL,
                    CHAR => KNOWN_CHAR,
                    _ => return None,
                };
                return Some([self.store.named(class, &[argument])][..].into());
            }
        };
        let head = self.store.constructor(TYPEABLE);
        let premise = |part| {
            let kind = self.environment.kind_of(self.store, part).unwrap_or(Store::TYPE);
            self.store.apply_kinded(head, &[kind], &[part])
        };
        Some(parts.into_iter().map(premise).collect())
    }

    /// The type of the method of a class that has one method and no superclass.
    fn only_method(&mut self, constraint: TypeId) -> Option<TypeId> {
        let class = self.store.head_constructor(constraint)?;
        let Shape::Class(found) = &self.environment.type_constructor(class)?.shape else {
            return None;
        };
        let [name] = found.methods[..] else { return None };
        let scheme = self.environment.symbol(self.store, Entity { name, ..class });
        let own = self.environment.method_at(self.store, scheme, constraint);
        self.environment.superclasses(self.store, constraint).is_empty().then_some(own)
    }

    /// A record has each of its fields whose selector has a monotype.
    fn has_field(&mut self, label: TypeId, record: TypeId, field: TypeId) -> Option<TypeIds> {
        let Node::Literal(TypeLiteral::Symbol(name)) = self.store.view(label) else { return None };
        let (head, arguments) = self.store.as_named(record)?;
        let representation = self.environment.reduce(self.store, head, &arguments);
        let holder = representation.and_then(|it| self.store.head_constructor(it)).unwrap_or(head);
        let selector = Entity { name, ..holder };
        if self.environment.role(selector)
            != Some(&ValueRole::Field { owner: holder, selectable: true })
        {
            return None;
        }
        let (scheme, mut premises) =
            (self.environment.symbol(self.store, selector), TypeIds::new());
        let instance = self.store.instantiate_scheme(scheme, &mut premises);
        let (from, to) =
            self.store.as_function(instance).filter(|_| !self.store.is_polymorphic(instance))?;
        premises.extend([self.equality(from, record), self.equality(to, field)]);
        Some(premises)
    }
}
