//! The kind of a type in the store.

use super::Environment;
use crate::types::{Node, Store, Substitution, TypeId, TypeIds, TypeLiteral, known};

impl Environment<'_> {
    /// `None` where an error or a family in a kind hides it.
    pub fn kind_of(&mut self, store: &mut Store, mut id: TypeId) -> Option<TypeId> {
        let mut reversed = TypeIds::new();
        let head = loop {
            match store.view(id) {
                Node::Apply(function, argument) | Node::KindApply(function, argument) => {
                    reversed.push(argument);
                    id = function;
                }
                Node::Family(application) => id = application,
                Node::Forall(_) => id = store.quantified_body(id)?,
                Node::Function(..) => return Some(Store::TYPE),
                Node::Constructor(entity) => break self.type_entry(store, entity)?.kind,
                Node::Promoted(entity) => break self.symbol(store, entity),
                Node::Literal(literal) => break literal_kind(store, literal),
                _ => break store.variable_kind(id)?,
            }
        };
        let (mut kind, mut variables, mut images) = (head, TypeIds::new(), TypeIds::new());
        while !reversed.is_empty() {
            if let Some(mut quantifier) = store.as_forall(kind) {
                let taken = quantifier.variables.len().min(reversed.len());
                variables.extend(quantifier.variables.drain(..taken));
                images.extend(reversed.drain(reversed.len() - taken..).rev());
                kind = store.forall(quantifier.variables, TypeIds::new(), quantifier.body);
            } else if let Some((_, result)) = store.as_function(kind) {
                reversed.pop();
                kind = result;
            } else if variables.is_empty() {
                return None;
            } else {
                kind = store.substitute(
                    &std::mem::take(&mut variables),
                    &std::mem::take(&mut images),
                    kind,
                );
            }
        }
        let kind =
            if variables.is_empty() { kind } else { store.substitute(&variables, &images, kind) };
        match store.view(kind) {
            Node::Error => None,
            Node::Constructor(known::TYPE) => Some(Store::TYPE),
            _ => Some(kind),
        }
    }

    /// Extends a match to the kinds of its variables, which `f a` against `g b` leaves uncompared.
    pub fn match_kinds(
        &mut self,
        store: &mut Store,
        variables: &[TypeId],
        found: &mut Substitution,
    ) -> bool {
        variables.iter().rev().all(|&variable| {
            let kind = store.bound_binder(variable).kind;
            let image = found.get(variable).filter(|_| kind != Store::TYPE);
            let actual = image.and_then(|image| self.kind_of(store, image));
            actual.is_none_or(|actual| {
                store.matches(variables, kind, actual, found)
                    || store.has_family(kind)
                    || store.has_family(actual)
            })
        })
    }
}

fn literal_kind(store: &mut Store, literal: TypeLiteral) -> TypeId {
    store.constructor(match literal {
        TypeLiteral::Natural(_) => known::NATURAL,
        TypeLiteral::Symbol(_) => known::SYMBOL,
        TypeLiteral::Character(_) => known::CHAR,
    })
}
