//! The types that the language itself speaks of.

use super::{Store, TypeId};
use crate::types::{Entity, known};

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

    /// `String`, as a synonym of `[Char]`.
    pub fn string(&mut self) -> TypeId {
        let (written, character) = (self.named(known::STRING, &[]), self.named(known::CHAR, &[]));
        let expansion = self.list_of(character);
        self.alias(written, expansion)
    }
}
