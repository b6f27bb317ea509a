//! Finding the variables of a type, and generalising over them.

use super::{Binder, Node, Store, Summary, TypeId, TypeIds};
use crate::source::deeper;

impl Store {
    /// The metavariables deeper than `level`, once each, from left to right.
    pub fn metas(&mut self, types: &[TypeId], level: u32) -> TypeIds {
        self.collect(
            types,
            |summary| summary.level() > level,
            |node| matches!(node, Node::Meta { .. }),
        )
    }

    /// Whether it mentions a skolem deeper than `level`.
    pub fn has_skolem(&mut self, id: TypeId, level: u32) -> bool {
        !self
            .collect(
                &[id],
                |summary| summary.level() > level,
                |node| matches!(node, Node::Skolem(_)),
            )
            .is_empty()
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

    /// Turns a metavariable into a bound variable, in place. Call [`Self::refresh_levels`] on what holds it.
    pub fn quantify(&mut self, variable: TypeId) {
        if let Node::Meta { kind } = self.cells[variable].node {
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
    pub fn zonk_kind(&mut self, variable: TypeId) {
        if let Node::Bound(binder) = self.cells[variable].node {
            let kind = self.expand(self.binders[binder].kind);
            self.refresh_levels(kind);
            let simple = kind != Self::TYPE && self.equal(kind, Self::TYPE_TO_TYPE);
            self.binders[binder].kind = if simple { Self::TYPE_TO_TYPE } else { kind };
        }
    }
}
