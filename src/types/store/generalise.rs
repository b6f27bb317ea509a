//! Finding the variables of a type, and generalising over them.

use smallvec::SmallVec;

use super::{Binder, Cell, Node, Store, Summary, TypeId, TypeIds};
use crate::source::deeper;
use crate::types::known;

impl Store {
    /// The metavariables deeper than `level`, once each, from left to right, each after those in its kind.
    pub fn metas(&mut self, types: &[TypeId], level: u32) -> TypeIds {
        self.collect(
            types,
            |summary| summary.level() > level,
            |node| matches!(node, Node::Meta { .. }),
        )
    }

    /// Whether it mentions a skolem deeper than `level`.
    pub fn has_skolem(&mut self, id: TypeId, level: u32) -> bool {
        !self.skolems(&[id], level).is_empty()
    }

    /// The variables of all three sorts, once each, from left to right.
    pub fn variables(&mut self, types: &[TypeId]) -> TypeIds {
        let is_variable =
            |node| matches!(node, Node::Meta { .. } | Node::Skolem(_) | Node::Bound(_));
        self.collect(types, |summary| summary.0 != 0, is_variable)
    }

    pub fn has_error(&mut self, id: TypeId) -> bool {
        !self.collect(&[id], |_| true, |node| node == Node::Error).is_empty()
    }

    pub fn has_family(&mut self, id: TypeId) -> bool {
        self.has_families && !self.family_applications(id).is_empty()
    }

    /// The outermost family applications in a type, but not in the kinds of its free variables.
    pub fn family_applications(&mut self, id: TypeId) -> TypeIds {
        let (mut found, mut pending) = (TypeIds::new(), vec![id]);
        self.begin_walk();
        while let Some(part) = pending.pop() {
            let part = self.find(part);
            if !self.has_families || !self.visit(part) {
                continue;
            }
            match self.cells[part].node {
                Node::Family(_) => found.push(part),
                node => pending.extend(self.parts_below(node).into_iter().rev()),
            }
        }
        found
    }

    /// The message of a `TypeError` that stands in a type outside any other family.
    pub fn custom_error(&mut self, id: TypeId) -> Option<TypeId> {
        self.family_applications(id).into_iter().find_map(|family| {
            let application = self.children(self.node(family))[0];
            let (head, arguments) = self.as_named(application)?;
            arguments.last().copied().filter(|_| head == known::TYPE_ERROR)
        })
    }

    /// The skolems deeper than `level`, once each, each after those in its kind.
    pub fn skolems(&mut self, types: &[TypeId], level: u32) -> TypeIds {
        self.collect(
            types,
            |summary| summary.level() > level,
            |node| matches!(node, Node::Skolem(_)),
        )
    }

    /// The variables that stand outside all family applications, which unification can determine.
    pub fn injective_variables(&mut self, types: &[TypeId]) -> TypeIds {
        let is_leaf = |node| {
            matches!(node, Node::Meta { .. } | Node::Skolem(_) | Node::Bound(_) | Node::Family(_))
        };
        let mut found = self.collect(types, |summary| summary.0 != 0, is_leaf);
        found.retain(|&mut it| !matches!(self.cells[it].node, Node::Family(_)));
        found
    }

    /// The nodes to `keep`, among the parts to `enter`. The kinds of variables are parts too.
    fn collect(
        &mut self,
        types: &[TypeId],
        enter: impl Fn(Summary) -> bool,
        keep: impl Fn(Node) -> bool,
    ) -> TypeIds {
        self.begin_walk();
        let mut found = TypeIds::new();
        // With each part, whether it is a variable whose kind has been walked.
        let mut pending: SmallVec<[(TypeId, bool); 16]> =
            types.iter().rev().map(|&id| (id, false)).collect();
        while let Some((id, is_due)) = pending.pop() {
            let id = self.find(id);
            let Cell { node, summary, .. } = self.cells[id];
            if is_due {
                found.extend(keep(node).then_some(id));
            } else if enter(summary) && self.visit(id) {
                match node {
                    Node::Apply(left, right)
                    | Node::KindApply(left, right)
                    | Node::Function(left, right) => {
                        pending.extend([(right, false), (left, false)]);
                    }
                    Node::Meta { .. } | Node::Skolem(_) | Node::Bound(_) => {
                        match self.bound_binder(id).kind {
                            kind if kind == Self::TYPE || kind == Self::TYPE_TO_TYPE => {
                                found.extend(keep(node).then_some(id))
                            }
                            kind => pending.extend([(id, true), (kind, false)]),
                        }
                    }
                    _ if keep(node) => found.push(id),
                    _ => pending
                        .extend(self.parts_below(node).into_iter().rev().map(|it| (it, false))),
                }
            }
        }
        found
    }

    /// [`Self::children`], after the kinds of a quantifier's variables.
    pub(super) fn parts_below(&self, node: Node) -> TypeIds {
        let Node::Forall(quantifier) = node else { return self.children(node) };
        let variables = self.lists[self.quantifiers[quantifier].variables()].iter();
        let kinds = variables.map(|&it| self.bound_binder(it).kind).filter(|&it| it != Self::TYPE);
        kinds.chain(self.children(node)).collect()
    }

    /// Turns a metavariable into a bound variable, in place, after those in its kind. Call
    /// [`Self::refresh_levels`] on what holds it.
    pub fn quantify(&mut self, variable: TypeId) {
        if let Node::Meta { mut kind } = self.cells[variable].node {
            if kind != Self::TYPE {
                self.refresh_levels(kind);
                kind = self.simplest_kind(kind);
            }
            let binder = self.binders.add(Binder::inferred(kind));
            self.set(variable, Node::Bound(binder), Summary(Summary::BOUND));
        }
    }

    /// Gives a bound variable the name and visibility that a signature has for it.
    pub fn rename(&mut self, variable: TypeId, named: Binder) {
        if let Node::Bound(binder) = self.cells[variable].node {
            let binder = self.binders.add(Binder { kind: self.binders[binder].kind, ..named });
            self.set(variable, Node::Bound(binder), Summary(Summary::BOUND));
        }
    }

    /// Recomputes the summaries of the parts of a type that are deeper than the current level.
    pub fn refresh_levels(&mut self, id: TypeId) {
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
            Node::Family(application) => deeper(|| self.resummarise(application)),
            Node::Apply(left, right)
            | Node::KindApply(left, right)
            | Node::Function(left, right)
            | Node::Alias { written: left, expansion: right } => {
                deeper(|| self.resummarise(left).join(self.resummarise(right)))
            }
            Node::Forall(quantifier) => {
                for child in self.parts_below(cell.node) {
                    deeper(|| self.resummarise(child));
                }
                self.quantifier_summary(quantifier)
            }
            _ => cell.summary,
        };
        self.set(id, cell.node, summary);
        summary
    }
}
