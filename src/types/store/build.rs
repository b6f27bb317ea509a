//! The types that the language itself speaks of.

use super::{Store, TypeId};
use crate::source::Name;
use crate::types::{Entity, TypeLiteral, known};

impl Store {
    /// A type constructor or class applied to types.
    pub fn named(&mut self, entity: Entity, arguments: &[TypeId]) -> TypeId {
        let head = self.constructor(entity);
        self.apply_all(head, arguments)
    }

    pub fn list_of(&mut self, element: TypeId) -> TypeId {
        self.named(known::LIST, &[element])
    }

    pub fn tuple_of(&mut self, parts: &[TypeId]) -> TypeId {
        self.tuples.resize(self.tuples.len().max(parts.len() + 1), None);
        let tuple = *self.tuples[parts.len()].get_or_insert_with(|| known::tuple(parts.len()));
        self.named(tuple, parts)
    }

    /// A conjunction of constraints.
    pub fn constraint_tuple_of(&mut self, parts: &[TypeId]) -> TypeId {
        self.named(known::constraint_tuple(parts.len()), parts)
    }

    /// A constructor applied to invisible arguments and then to visible ones.
    pub fn apply_kinded(&mut self, head: TypeId, kinds: &[TypeId], arguments: &[TypeId]) -> TypeId {
        let head = kinds.iter().fold(head, |function, &kind| self.kind_apply(function, kind));
        self.apply_all(head, arguments)
    }

    /// The constraint that two types of the kind `kind` are equal.
    pub fn equality(&mut self, kind: TypeId, left: TypeId, right: TypeId) -> TypeId {
        let head = self.constructor(known::EQUALITY);
        self.apply_kinded(head, &[kind], &[left, right])
    }

    /// The constraint that a type of the kind `kind` has the same representation as another.
    pub fn coercible(&mut self, kind: TypeId, from: TypeId, to: TypeId) -> TypeId {
        let head = self.constructor(known::COERCIBLE);
        self.apply_kinded(head, &[kind], &[from, to])
    }

    /// The constraint `?name :: of`.
    pub fn implicit_parameter(&mut self, name: Name, of: TypeId) -> TypeId {
        let name = self.literal(TypeLiteral::Symbol(name));
        self.named(known::IMPLICIT_PARAMETER, &[name, of])
    }

    /// `'[a, b]`, whose elements have the kind `kind`.
    pub fn promoted_list(&mut self, kind: TypeId, elements: &[TypeId]) -> TypeId {
        let (nil, cons) = (self.promoted(known::NIL), self.promoted(known::CONS));
        let nil = self.kind_apply(nil, kind);
        elements
            .iter()
            .rev()
            .fold(nil, |rest, &element| self.apply_kinded(cons, &[kind], &[element, rest]))
    }

    /// What stands for a type of this kind that nothing decides.
    pub fn any(&mut self, kind: TypeId) -> TypeId {
        let head = self.constructor(known::ANY);
        self.kind_apply(head, kind)
    }

    /// `String`, as a synonym of `[Char]`.
    pub fn string(&mut self) -> TypeId {
        let (written, character) = (self.named(known::STRING, &[]), self.named(known::CHAR, &[]));
        let expansion = self.list_of(character);
        self.alias(written, expansion)
    }
}
