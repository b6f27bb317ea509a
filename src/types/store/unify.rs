//! Unification in place.

use super::{Binder, Node, Store, Stored, Summary, TypeId, TypeIds};
use crate::source::{Id, deeper, on_new_segment, stack_is_low};

/// The innermost reason why two types do not unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    /// These parts of the left and the right type differ.
    Different(TypeId, TypeId),
    /// The variable would have to contain itself.
    Infinite { variable: TypeId, within: TypeId },
    /// This skolem would leave its scope.
    Escape(TypeId),
    /// A variable would have to stand for this type, which has a `forall` in it.
    Polymorphic(TypeId),
}

/// Comparisons shorter than this many steps are not worth remembering pairs for.
const SHORT_COMPARISON: u64 = 64;

impl Store {
    /// Makes two types equal. What was solved before a clash stays solved.
    pub fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        self.begin_comparison();
        self.unify_parts(left, right)
    }

    pub(super) fn begin_comparison(&mut self) {
        self.comparison_start = self.steps;
        if !self.compared.is_empty() {
            self.compared = Default::default();
        }
    }

    /// Whether a pair still needs comparing. Without this, shared parts would take exponential time.
    pub(super) fn is_new_pair(&mut self, left: TypeId, right: TypeId) -> bool {
        self.step()
            && (self.steps - self.comparison_start < SHORT_COMPARISON
                || self.compared.insert((left, right)))
    }

    fn unify_parts(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        if stack_is_low() {
            return on_new_segment(|| self.unify_parts(left, right));
        }
        let (written_left, written_right) = (self.find(left), self.find(right));
        let (left, right) = (self.expand(written_left), self.expand(written_right));
        if left == right {
            return Ok(());
        }
        let different = Clash::Different(written_left, written_right);
        match (self.cells[left].node, self.cells[right].node) {
            (Node::Meta { kind: left_kind }, Node::Meta { kind: right_kind }) => {
                // Keep the one that knows its kind, else the older, so that chains stay short.
                let keep_left = match (left_kind, right_kind) {
                    _ if left_kind == right_kind => left < right,
                    _ if left_kind == Self::POLY_META => false,
                    _ => right_kind == Self::POLY_META || self.is_variable(right_kind),
                };
                if keep_left {
                    self.bind(right, right_kind, left)
                } else {
                    self.bind(left, left_kind, right)
                }
            }
            (Node::Meta { kind }, _) => self.bind(left, kind, written_right),
            (_, Node::Meta { kind }) => self.bind(right, kind, written_left),
            (Node::Error, _) | (_, Node::Error) => {
                self.poison(&[left, right]);
                Ok(())
            }
            (Node::Constructor(first), Node::Constructor(second)) if first == second => Ok(()),
            (Node::Function(a, b), Node::Function(c, d)) => {
                self.unify_pairs((left, right), (a, c), (b, d))
            }
            (Node::Apply(..) | Node::Function(..), Node::Apply(..) | Node::Function(..)) => {
                // Name the whole types as differing, not two bare constructors.
                if let (Node::Constructor(first), Node::Constructor(second)) =
                    (self.head(left), self.head(right))
                    && first != second
                {
                    return Err(different);
                }
                let ((a, b), (c, d)) =
                    self.as_apply(left).zip(self.as_apply(right)).ok_or(different)?;
                self.unify_pairs((left, right), (a, c), (b, d))
            }
            (Node::Forall(first), Node::Forall(second)) => {
                self.unify_quantified(first, second, different)
            }
            _ => Err(different),
        }
    }

    fn unify_pairs(
        &mut self,
        whole: (TypeId, TypeId),
        first: (TypeId, TypeId),
        second: (TypeId, TypeId),
    ) -> Result<(), Clash> {
        if !self.is_new_pair(whole.0, whole.1) {
            return Ok(());
        }
        self.unify_parts(first.0, first.1)?;
        self.unify_parts(second.0, second.1)
    }

    fn unify_quantified(
        &mut self,
        left: Id<Stored>,
        right: Id<Stored>,
        different: Clash,
    ) -> Result<(), Clash> {
        let (left, right) = (self.load(left), self.load(right));
        let shared = left.variables.len().min(right.variables.len());
        let outer = std::mem::replace(&mut self.level, Summary::DEEPEST);
        let skolems: TypeIds = left.variables[..shared]
            .iter()
            .map(|&variable| self.bound_binder(variable))
            .collect::<Vec<Binder>>()
            .into_iter()
            .map(|binder| self.skolem(binder))
            .collect();
        self.level = outer;
        // `forall a b. t` is `forall a. forall b. t`, and likewise for constraints.
        if shared > 0 {
            let [left, right] = [left, right].map(|side| {
                let rest = self.forall(side.variables[shared..].into(), side.context, side.body);
                self.substitute(&side.variables[..shared], &skolems, rest)
            });
            return deeper(|| self.unify_parts(left, right));
        }
        if !left.variables.is_empty() || !right.variables.is_empty() {
            return Err(different);
        }
        self.unify_parts(left.context[0], right.context[0])?;
        let [left, right] = [left, right]
            .map(|side| self.forall(TypeIds::new(), side.context[1..].into(), side.body));
        deeper(|| self.unify_parts(left, right))
    }

    fn bind(&mut self, variable: TypeId, kind: TypeId, solution: TypeId) -> Result<(), Clash> {
        let (level, summary) = (self.cells[variable].summary.level(), self.cells[solution].summary);
        if summary.has(Summary::FORALL) && kind != Self::POLY_META {
            return Err(Clash::Polymorphic(solution));
        }
        if let Node::Meta { .. } = self.cells[solution].node {
            if summary.level() > level {
                self.set(solution, self.cells[solution].node, Summary(level));
            }
        } else if summary.level() >= level {
            self.begin_walk();
            self.adjust_levels(solution, level, Some((variable, solution)))?;
        }
        self.set(variable, Node::Link(solution), Summary::default());
        if self.check_all_kinds || kind != Self::TYPE && kind != Self::POLY_META {
            self.kind_checks.push((kind, solution));
        }
        Ok(())
    }

    /// Brings the metavariables of a type out to the current level, so that they are not generalised.
    pub fn keep_monomorphic(&mut self, id: TypeId) {
        self.begin_walk();
        // Without a variable to solve there is nothing to clash with.
        let _ = self.adjust_levels(id, self.level, None);
    }

    /// The one walk that lowers levels and, when `solving` a variable, makes the occurs check and the
    /// skolem escape check.
    fn adjust_levels(
        &mut self,
        id: TypeId,
        level: u32,
        solving: Option<(TypeId, TypeId)>,
    ) -> Result<Summary, Clash> {
        let id = self.find(id);
        let cell = self.cells[id];
        if cell.summary.level() < level || !self.visit(id) {
            return Ok(cell.summary);
        }
        let summary = match (cell.node, solving) {
            (Node::Meta { .. }, Some((variable, within))) if id == variable => {
                return Err(Clash::Infinite { variable, within });
            }
            (Node::Meta { .. }, _) => Summary(level),
            (Node::Skolem(_), Some(_)) if cell.summary.level() > level => {
                return Err(Clash::Escape(id));
            }
            (
                Node::Apply(left, right)
                | Node::Function(left, right)
                | Node::Alias { written: left, expansion: right },
                _,
            ) => deeper(|| {
                Ok(self
                    .adjust_levels(left, level, solving)?
                    .join(self.adjust_levels(right, level, solving)?))
            })?,
            (Node::Forall(quantifier), _) => {
                for child in self.children(cell.node) {
                    deeper(|| self.adjust_levels(child, level, solving))?;
                }
                self.quantifier_summary(quantifier)
            }
            _ => cell.summary,
        };
        self.set(id, cell.node, summary);
        Ok(summary)
    }

    /// Takes back the solutions of these variables, which must be all that the store has, at one level.
    pub fn unsolve(&mut self, variables: &[TypeId]) {
        for &variable in variables {
            self.set(variable, Node::Meta { kind: Self::TYPE }, Summary(self.level));
        }
        for index in 0..self.cells.len() {
            let cell = &mut self.cells[Id::new(index)];
            if matches!(cell.node, Node::Apply(..) | Node::Function(..) | Node::Alias { .. }) {
                cell.summary = Summary(self.level);
            }
        }
        self.steps = 0;
    }

    /// Solves every metavariable in these types with the error type, so that they raise nothing more.
    pub fn poison(&mut self, types: &[TypeId]) {
        for variable in self.metas(types, 0) {
            self.set(variable, Node::Link(Self::ERROR), Summary::default());
        }
    }
}
