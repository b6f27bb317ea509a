//! Instantiation and generalisation.

use super::{
    Binder, Cell, Exhausted, Node, Quantifier, Store, Stored, Substitution, Summary, TypeId,
    TypeIds,
};
use crate::source::{Id, deeper, limits, on_new_segment, stack_is_low};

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

    /// Fills all the outer quantifiers of a scheme with fresh unknowns, and adds their constraints
    /// to `context`. The result lacks as many as `arity` parameters, which are added to `parameters`
    /// without the arrows between them ever being made.
    pub fn instantiate_scheme(
        &mut self,
        mut scheme: TypeId,
        context: &mut TypeIds,
        arity: usize,
        parameters: &mut TypeIds,
    ) -> TypeId {
        self.begin_walk();
        let before = self.cells.len();
        while let Node::Forall(id) = self.view(scheme) {
            let quantifier = self.quantifiers[id];
            scheme = quantifier.body;
            for position in quantifier.variables() {
                let variable = self.lists[position];
                let kind = self.bound_binder(variable).kind;
                let kind = if kind == Self::TYPE { kind } else { self.copy(kind).0 };
                let image = self.unknown_of_kind(kind);
                self.assign(variable, image);
            }
            for position in quantifier.context() {
                context.push(self.copy(self.lists[position]).0);
            }
        }
        if arity > 0 && !self.is_polymorphic(scheme) {
            for _ in 0..arity {
                let Node::Function(from, to) = self.view(scheme) else { break };
                self.step();
                parameters.push(self.copy(from).0);
                scheme = to;
            }
        }
        let rest = self.copy(scheme).0;
        self.limit_size(before);
        rest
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
        let (copy, _) = self.copy(id);
        self.limit_size(before);
        copy
    }

    fn limit_size(&mut self, cells_before: usize) {
        if self.cells.len() - cells_before > limits::TYPE_SIZE {
            self.exhausted.get_or_insert(Exhausted::TypeSize);
        }
    }

    #[inline(always)]
    fn copy(&mut self, original: TypeId) -> (TypeId, Summary) {
        let id = self.find(original);
        let Cell { summary, stamp, image, .. } = self.cells[id];
        match summary.has(Summary::BOUND) {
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
        let (image, summary) = match node {
            Node::Apply(left, right)
            | Node::Function(left, right)
            | Node::Alias { written: left, expansion: right } => {
                let ((left, first), (right, second)) = (self.copy(left), self.copy(right));
                let node = match node {
                    Node::Apply(..) => Node::Apply(left, right),
                    Node::Function(..) => Node::Function(left, right),
                    _ => Node::Alias { written: left, expansion: right },
                };
                let summary = first.join(second);
                (self.add(node, summary), summary)
            }
            Node::Forall(quantifier) => {
                let image = self.copy_quantifier(quantifier);
                (image, self.summary(image))
            }
            _ => (id, self.cells[id].summary),
        };
        self.assign(id, image);
        (image, summary)
    }

    /// The copy gets variables of its own: a synonym's `forall` can end up inside itself.
    #[inline(never)]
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
        let mut pending = smallvec::SmallVec::<[TypeId; 16]>::new();
        let mut roots = types.iter().copied();
        while let Some(mut id) = pending.pop().or_else(|| roots.next()) {
            loop {
                id = self.find(id);
                let cell = self.cells[id];
                if !enter(cell.summary) || !self.visit(id) {
                    break;
                }
                match cell.node {
                    Node::Apply(left, right) | Node::Function(left, right) => {
                        pending.push(right);
                        id = left;
                        continue;
                    }
                    Node::Alias { .. } | Node::Forall(_) => {
                        pending.extend(self.children(cell.node).into_iter().rev())
                    }
                    node if keep(node) => found.push(id),
                    _ => {}
                }
                break;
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
