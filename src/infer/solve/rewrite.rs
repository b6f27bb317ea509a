//! Normal forms: families reduced, and given equalities applied from left to right.

use rustc_hash::FxHashMap;

use super::arithmetic;
use crate::infer::environment::Environment;
use crate::source::{deeper, limits};
use crate::types::{Exhausted, Node, Store, TypeId, TypeIds};

pub(in crate::infer) struct Rewriter<'c, 'a> {
    store: &'c mut Store,
    environment: &'c mut Environment<'a>,
    /// Each left side is a variable or a family application.
    equalities: &'c [(TypeId, TypeId)],
    done: FxHashMap<TypeId, TypeId>,
    depth: u32,
}

impl<'c, 'a> Rewriter<'c, 'a> {
    pub fn new(
        store: &'c mut Store,
        environment: &'c mut Environment<'a>,
        equalities: &'c [(TypeId, TypeId)],
    ) -> Self {
        Self { store, environment, equalities, done: FxHashMap::default(), depth: 0 }
    }

    /// The type itself if nothing in it changes.
    pub fn normalise(&mut self, id: TypeId) -> TypeId {
        let id = self.store.find(id);
        if self.equalities.is_empty() && !self.store.has_families() {
            return id;
        }
        if let Some(&normal) = self.done.get(&id) {
            return normal;
        }
        if !self.store.step() {
            return Store::ERROR;
        }
        let normal = deeper(|| match self.store.node(id) {
            Node::Meta { .. } | Node::Skolem(_) | Node::Bound(_) => match self.given(id) {
                Some(right) => self.continue_with(right),
                None => id,
            },
            Node::Family(application) => self.family(id, application),
            _ => self.parts(id),
        });
        self.done.insert(id, normal);
        normal
    }

    fn parts(&mut self, id: TypeId) -> TypeId {
        let node = self.store.node(id);
        let before: TypeIds =
            self.store.children(node).into_iter().map(|it| self.store.find(it)).collect();
        let after: TypeIds = before.iter().map(|&child| self.normalise(child)).collect();
        if before == after { id } else { self.store.with_children(node, &after) }
    }

    /// As in GHC the arguments are first tried as they stand, so that `If c a b` reduces only one branch.
    fn family(&mut self, id: TypeId, application: TypeId) -> TypeId {
        if let Some(right) = self.by_equation(application) {
            return self.continue_with(right);
        }
        let normal = self.parts(id);
        let right = self.given(normal).or_else(|| match self.store.node(normal) {
            Node::Family(application) if normal != id => self.by_equation(application),
            _ => None,
        });
        right.map_or(normal, |right| self.continue_with(right))
    }

    fn by_equation(&mut self, application: TypeId) -> Option<TypeId> {
        let (family, arguments) = self.store.as_named(application)?;
        if arguments.iter().any(|&argument| self.store.view(argument) == Node::Error) {
            return Some(Store::ERROR);
        }
        arithmetic::reduce(self.store, family, &arguments)
            .or_else(|| self.environment.reduce(self.store, family, &arguments))
    }

    fn given(&mut self, id: TypeId) -> Option<TypeId> {
        let is_family = matches!(self.store.node(id), Node::Family(_));
        let found = self
            .equalities
            .iter()
            .find(|&&(left, _)| left == id || is_family && self.store.equal(left, id));
        found.map(|&(_, right)| right)
    }

    fn continue_with(&mut self, right: TypeId) -> TypeId {
        if self.depth == limits::REDUCTION_DEPTH {
            self.store.exhaust(Exhausted::Reductions);
            return Store::ERROR;
        }
        self.depth += 1;
        let normal = self.normalise(right);
        self.depth -= 1;
        normal
    }
}
