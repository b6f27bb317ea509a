//! Instantiation: copying a type with other types for its bound variables.

use super::{
    Binder, Cell, Exhausted, Node, Quantifier, Store, Stored, Substitution, Summary, TypeId,
    TypeIds,
};
use crate::source::{Id, deeper, limits, on_new_segment, stack_is_low};

impl Store {
    /// What is known of one of a quantifier's variables.
    pub fn bound_binder(&self, variable: TypeId) -> Binder {
        match self.cells[variable].node {
            Node::Bound(binder) | Node::Skolem(binder) => self.binders[binder],
            Node::Meta { kind } => Binder::inferred(kind),
            _ => Binder::inferred(Self::TYPE),
        }
    }

    /// Replaces bound variables, copying only the parts that hold some and keeping their sharing.
    pub fn substitute(&mut self, variables: &[TypeId], images: &[TypeId], id: TypeId) -> TypeId {
        self.begin_walk();
        for (&variable, &image) in variables.iter().zip(images) {
            self.assign(variable, image);
        }
        self.copy_whole(id)
    }

    /// `forall variables. context => body`, for skolems and metavariables that are deeper than the
    /// current level. They are copied into bound variables, and each may be in the kinds of later ones.
    pub fn close_over(
        &mut self,
        variables: &[(TypeId, Binder)],
        context: &[TypeId],
        body: TypeId,
    ) -> TypeId {
        if variables.is_empty() {
            return self.forall(TypeIds::new(), context.into(), body);
        }
        self.begin_walk();
        self.copied_level = Some(self.level + 1);
        let mut bound = TypeIds::new();
        for &(variable, binder) in variables {
            let kind = self.copy_whole(binder.kind);
            let kind = self.simplest_kind(kind);
            let (variable, image) = (self.find(variable), self.bound(Binder { kind, ..binder }));
            self.assign(variable, image);
            bound.push(image);
        }
        let context = context.iter().map(|&constraint| self.copy_whole(constraint)).collect();
        let body = self.copy_whole(body);
        self.copied_level = None;
        self.forall(bound, context, body)
    }

    /// `forall a. forall b. t` as `forall a b. t`, and `forall a. (C => t)` as `forall a. C => t`.
    pub fn merge_quantifiers(&mut self, id: TypeId) -> TypeId {
        let Node::Forall(outer) = self.cells[id].node else { return id };
        let Quantifier { mut variables, context, body } = self.load(outer);
        let body = self.find(body);
        match self.cells[body].node {
            Node::Forall(inner) if context.is_empty() => {
                let inner = self.load(inner);
                variables.extend(inner.variables);
                self.forall(variables, inner.context, inner.body)
            }
            _ => id,
        }
    }

    /// Takes the first variable off a quantifier, and puts `image` in its place.
    pub fn instantiate_first(&mut self, mut quantifier: Quantifier, image: TypeId) -> TypeId {
        let variable = quantifier.variables.remove(0);
        let rest = self.forall(quantifier.variables, quantifier.context, quantifier.body);
        self.substitute(&[variable], &[image], rest)
    }

    /// Builds a type anew, with `replace`'s answer for each part for which it has one. It is asked
    /// about outer parts first. A synonym whose expansion changes is expanded.
    pub fn map(
        &mut self,
        id: TypeId,
        replace: &mut dyn FnMut(&mut Self, TypeId) -> Option<TypeId>,
    ) -> TypeId {
        let id = self.find(id);
        if !self.step() {
            return Self::ERROR;
        }
        replace(self, id)
            .unwrap_or_else(|| self.map_children(id, &mut |store, child| store.map(child, replace)))
    }

    /// A representative with `image`'s answer for each type directly below it; itself if none changes.
    pub fn map_children(
        &mut self,
        id: TypeId,
        image: &mut dyn FnMut(&mut Self, TypeId) -> TypeId,
    ) -> TypeId {
        let node = self.cells[id].node;
        let before: TypeIds =
            self.children(node).into_iter().map(|child| self.find(child)).collect();
        let after: TypeIds = before.iter().map(|&child| deeper(|| image(self, child))).collect();
        if before == after { id } else { self.with_children(node, &after) }
    }

    /// A node of the same form with other [`Self::children`]. A synonym is expanded.
    pub fn with_children(&mut self, node: Node, children: &[TypeId]) -> TypeId {
        match (node, children) {
            (Node::Family(_), &[application]) => self.family(application),
            (Node::Forall(quantifier), [context @ .., body]) => {
                let variables = self.load(quantifier).variables;
                self.forall(variables, context.into(), *body)
            }
            (_, &[left, right]) => self.rebuild(node, left, right),
            _ => children[0],
        }
    }

    /// The shared cell for one of the usual kinds, by which they are told at a glance.
    pub(super) fn simplest_kind(&mut self, kind: TypeId) -> TypeId {
        let kind = self.expand(kind);
        match self.cells[kind].node {
            Node::Function(from, to) => {
                let is_usual = [from, to].map(|it| self.expand(it)) == [Self::TYPE; 2];
                if is_usual { Self::TYPE_TO_TYPE } else { kind }
            }
            _ => kind,
        }
    }

    /// Opens a quantifier with `choose`'s type for each variable, which is given with its position.
    /// The result holds the chosen types in place of the variables.
    pub fn open(
        &mut self,
        mut quantifier: Quantifier,
        mut choose: impl FnMut(&mut Self, usize, Binder) -> TypeId,
    ) -> Quantifier {
        self.begin_walk();
        for (position, variable) in quantifier.variables.iter_mut().enumerate() {
            let mut binder = self.bound_binder(*variable);
            if binder.kind != Self::TYPE {
                binder.kind = self.copy_whole(binder.kind);
            }
            let image = choose(self, position, binder);
            self.assign(*variable, image);
            *variable = image;
        }
        for constraint in &mut quantifier.context {
            *constraint = self.copy_whole(*constraint);
        }
        quantifier.body = self.copy_whole(quantifier.body);
        quantifier
    }

    /// Opens a quantifier with fresh metavariables.
    pub fn instantiate(&mut self, quantifier: Quantifier) -> Quantifier {
        self.open(quantifier, |store, _, binder| store.meta_of_kind(binder.kind))
    }

    /// Fills all the outer quantifiers of a scheme with fresh metavariables, and adds their
    /// constraints to `context`.
    pub fn instantiate_scheme(&mut self, mut scheme: TypeId, context: &mut TypeIds) -> TypeId {
        self.begin_walk();
        while let Node::Forall(id) = self.view(scheme) {
            let quantifier = self.quantifiers[id];
            scheme = quantifier.body;
            for position in quantifier.variables() {
                let variable = self.lists[position];
                let kind = self.copy_whole(self.bound_binder(variable).kind);
                let image = self.meta_of_kind(kind);
                self.assign(variable, image);
            }
            for position in quantifier.context() {
                context.push(self.copy_whole(self.lists[position]));
            }
        }
        self.copy_whole(scheme)
    }

    /// Opens a quantifier with the types that a match found, and fresh metavariables for the rest.
    pub fn open_with(&mut self, quantifier: Quantifier, found: &Substitution) -> Quantifier {
        let variables = quantifier.variables.clone();
        self.open(quantifier, |store, position, binder| {
            found.get(variables[position]).unwrap_or_else(|| store.meta_of_kind(binder.kind))
        })
    }

    fn assign(&mut self, variable: TypeId, image: TypeId) {
        (self.cells[variable].stamp, self.cells[variable].image) = (self.stamp, image);
    }

    fn copy_whole(&mut self, id: TypeId) -> TypeId {
        let before = self.cells.len();
        let (copy, _) = self.copy(id);
        if self.cells.len() - before > limits::TYPE_SIZE {
            self.exhausted.get_or_insert(Exhausted::TypeSize);
        }
        copy
    }

    fn copy(&mut self, original: TypeId) -> (TypeId, Summary) {
        let id = self.find(original);
        let Cell { summary, stamp, image, .. } = self.cells[id];
        let is_entered = summary.has(Summary::BOUND)
            || self.copied_level.is_some_and(|level| summary.level() >= level);
        match is_entered {
            false => (original, summary),
            true if stamp == self.stamp => (image, self.summary(image)),
            true => self.copy_node(id),
        }
    }

    fn copy_node(&mut self, id: TypeId) -> (TypeId, Summary) {
        if stack_is_low() {
            return on_new_segment(|| self.copy_node(id));
        }
        if !self.step() {
            return (Self::ERROR, Summary::default());
        }
        let node = self.cells[id].node;
        let (image, summary) = match (node, node.pair()) {
            (_, Some((left, right))) => {
                let ((left, first), (right, second)) = (self.copy(left), self.copy(right));
                let summary = first.join(second);
                (self.add(node.with_pair(left, right), summary), summary)
            }
            (Node::Family(application), _) => {
                let (application, summary) = self.copy(application);
                (self.add(Node::Family(application), summary), summary)
            }
            (Node::Forall(quantifier), _) => {
                let image = self.copy_quantifier(quantifier);
                (image, self.summary(image))
            }
            _ => (id, self.cells[id].summary),
        };
        self.assign(id, image);
        (image, summary)
    }

    /// The copy gets variables of its own: a synonym's `forall` can end up inside itself.
    fn copy_quantifier(&mut self, quantifier: Id<Stored>) -> TypeId {
        let Quantifier { mut variables, mut context, body } = self.load(quantifier);
        for variable in &mut variables {
            let binder = self.bound_binder(*variable);
            let (kind, _) = self.copy(binder.kind);
            let image = self.bound(Binder { kind, ..binder });
            self.assign(*variable, image);
            *variable = image;
        }
        for constraint in &mut context {
            (*constraint, _) = self.copy(*constraint);
        }
        let (body, _) = self.copy(body);
        self.forall(variables, context, body)
    }
}
