//! Instantiation and generalisation.

use super::{Binder, Exhausted, Node, Quantifier, Store, Substitution, Summary, TypeId, TypeIds};
use crate::source::{deeper, limits};

impl Store {
    /// What is known of one of a quantifier's variables.
    pub fn bound_binder(&self, variable: TypeId) -> Binder {
        match self.cells[variable].node {
            Node::Bound(binder) | Node::Rigid(binder) => self.binders[binder],
            _ => Binder { name: None, kind: Self::TYPE, inferred: true, opaque: false, span: None },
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

    /// Opens a quantifier with fresh unknowns.
    pub fn instantiate(&mut self, quantifier: Quantifier) -> Quantifier {
        self.open(quantifier, |store, _, binder| store.unknown_of_kind(binder.kind))
    }

    /// Opens a quantifier with the types that a match found, and fresh unknowns for the rest.
    pub fn open_with(&mut self, quantifier: Quantifier, found: &Substitution) -> Quantifier {
        let variables = quantifier.variables.clone();
        self.open(quantifier, |store, position, binder| {
            found.get(variables[position]).unwrap_or_else(|| store.unknown_of_kind(binder.kind))
        })
    }

    fn assign(&mut self, variable: TypeId, image: TypeId) {
        (self.cells[variable].stamp, self.cells[variable].image) = (self.stamp, image);
    }

    fn copy_whole(&mut self, id: TypeId) -> TypeId {
        let before = self.cells.len();
        let copy = self.copy(id);
        if self.cells.len() - before > limits::TYPE_SIZE {
            self.exhausted.get_or_insert(Exhausted::TypeSize);
        }
        copy
    }

    #[inline(always)]
    fn copy(&mut self, original: TypeId) -> TypeId {
        let id = self.find(original);
        let cell = &self.cells[id];
        match cell.summary.has(Summary::BOUND) {
            false => original,
            true if cell.stamp == self.stamp => cell.image,
            true => self.copy_node(id),
        }
    }

    fn copy_node(&mut self, id: TypeId) -> TypeId {
        let cell = self.cells[id];
        if !self.step() {
            return Self::ERROR;
        }
        let mut both = |left, right| deeper(|| (self.copy(left), self.copy(right)));
        let image = match cell.node {
            Node::Apply(function, argument) => {
                let (function, argument) = both(function, argument);
                self.apply(function, argument)
            }
            Node::Function(from, to) => {
                let (from, to) = both(from, to);
                self.function(from, to)
            }
            Node::Alias { written, expansion } => {
                let (written, expansion) = both(written, expansion);
                self.alias(written, expansion)
            }
            Node::Forall(quantifier) => {
                deeper(|| self.copy_quantifier(self.quantifiers[quantifier].clone()))
            }
            _ => id,
        };
        self.assign(id, image);
        image
    }

    /// The copy gets variables of its own: a synonym's `forall` can end up inside itself.
    fn copy_quantifier(
        &mut self,
        Quantifier { mut variables, mut context, body }: Quantifier,
    ) -> TypeId {
        for variable in &mut variables {
            let binder = self.bound_binder(*variable);
            let kind = self.copy(binder.kind);
            let image = self.bound(Binder { kind, ..binder });
            self.assign(*variable, image);
            *variable = image;
        }
        for constraint in &mut context {
            *constraint = self.copy(*constraint);
        }
        let body = self.copy(body);
        self.forall(variables, context, body)
    }

    /// The unknowns deeper than `level`, once each, from left to right.
    pub fn unknowns(&mut self, types: &[TypeId], level: u32) -> TypeIds {
        self.collect(
            types,
            |summary| summary.level() > level,
            |node| matches!(node, Node::Unknown { .. }),
        )
    }

    /// Whether it mentions a rigid variable deeper than `level`.
    pub fn has_rigid(&mut self, id: TypeId, level: u32) -> bool {
        !self
            .collect(
                &[id],
                |summary| summary.level() > level,
                |node| matches!(node, Node::Rigid(_)),
            )
            .is_empty()
    }

    /// The variables of all three sorts, once each, from left to right.
    pub fn variables(&mut self, types: &[TypeId]) -> TypeIds {
        let is_variable =
            |node| matches!(node, Node::Unknown { .. } | Node::Rigid(_) | Node::Bound(_));
        self.collect(types, |summary| summary.0 != 0, is_variable)
    }

    pub fn has_error(&mut self, id: TypeId) -> bool {
        !self.collect(&[id], |_| true, |node| node == Node::Error).is_empty()
    }

    fn collect(
        &mut self,
        types: &[TypeId],
        enter: impl Fn(Summary) -> bool,
        keep: impl Fn(Node) -> bool,
    ) -> TypeIds {
        self.begin_walk();
        let mut found = TypeIds::new();
        let mut pending: smallvec::SmallVec<[TypeId; 16]> = smallvec::SmallVec::new();
        for &id in types.iter().rev() {
            pending.push(id);
        }
        while let Some(id) = pending.pop() {
            let id = self.find(id);
            let cell = self.cells[id];
            if !enter(cell.summary) || !self.visit(id) {
                continue;
            }
            match cell.node {
                Node::Apply(left, right) | Node::Function(left, right) => {
                    pending.push(right);
                    pending.push(left);
                }
                Node::Alias { .. } | Node::Forall(_) => {
                    pending.extend(self.children(cell.node).into_iter().rev())
                }
                node if keep(node) => found.push(id),
                _ => {}
            }
        }
        found
    }

    /// Turns an unknown into a bound variable, in place. Call [`Self::settle`] on what holds it.
    pub fn quantify(&mut self, variable: TypeId) {
        if let Node::Unknown { kind } = self.cells[variable].node {
            let binder = self.binders.add(Binder {
                name: None,
                kind,
                inferred: true,
                opaque: false,
                span: None,
            });
            self.set(variable, Node::Bound(binder), Summary(Summary::BOUND));
        }
    }

    /// Brings up to date the parts of a type that are deeper than the current level.
    pub fn settle(&mut self, id: TypeId) {
        self.begin_walk();
        self.resummarise(id);
    }

    fn resummarise(&mut self, id: TypeId) -> Summary {
        let id = self.find(id);
        let cell = self.cells[id];
        if cell.summary.level() <= self.level || !self.visit(id) {
            return cell.summary;
        }
        let summary = match cell.node {
            Node::Apply(left, right)
            | Node::Function(left, right)
            | Node::Alias { written: left, expansion: right } => {
                deeper(|| self.resummarise(left).join(self.resummarise(right)))
            }
            Node::Forall(quantifier) => {
                for child in self.children(cell.node) {
                    deeper(|| self.resummarise(child));
                }
                self.quantifier_summary(quantifier)
            }
            _ => cell.summary,
        };
        self.set(id, cell.node, summary);
        summary
    }

    /// Gives a bound variable's kind its final form, once kind inference is over.
    pub fn settle_kind(&mut self, variable: TypeId) {
        if let Node::Bound(binder) = self.cells[variable].node {
            let kind = self.expand(self.binders[binder].kind);
            self.settle(kind);
            let simple = kind != Self::TYPE && self.equal(kind, Self::TYPE_TO_TYPE);
            self.binders[binder].kind = if simple { Self::TYPE_TO_TYPE } else { kind };
        }
    }
}
