//! Instantiation: copying a type with other types for its bound variables.

use super::{
    Binder, Cell, Exhausted, Node, Quantifier, Store, Stored, Substitution, Summary, TypeId,
    TypeIds,
};
use crate::source::{Id, limits, on_new_segment, stack_is_low};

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
