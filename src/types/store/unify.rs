//! Unification in place.

use rustc_hash::FxHashSet;

use super::{Binder, Cell, Node, Store, Stored, Summary, TypeId, TypeIds};
use crate::source::{Id, Span, deeper, on_new_segment, stack_is_low};
use crate::types::Visibility;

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
    /// This metavariable comes from outside a match that refines types, so the match cannot solve it.
    Untouchable(TypeId),
    /// This family application does not reduce.
    Stuck(TypeId),
    /// The normal forms of the left and the right type, which differ. `taught` is the pattern or
    /// signature whose equalities changed one of them, if any did.
    Reduced { left: TypeId, right: TypeId, taught: Option<Span> },
    /// A variable of one kind would have to stand for a type of another.
    Kinds { solution: TypeId, expected: TypeId, actual: TypeId },
}

/// What the given equalities around a place mean for unification.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Refinement {
    /// A skolem may equal another type, so a clash with one is deferred.
    pub has_equalities: bool,
    /// The metavariables of lower levels than this are untouchable.
    pub touchable_from: u32,
}

/// Comparisons shorter than this many steps are not worth remembering pairs for.
const SHORT_COMPARISON: u64 = 64;

impl Store {
    /// Makes two types equal, but for the equalities that it adds to [`Self::deferred`]. What was solved before a clash stays solved.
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
                    _ if self.is_untouchable(left) != self.is_untouchable(right) => {
                        self.is_untouchable(left)
                    }
                    _ if left_kind == right_kind => left < right,
                    _ if left_kind == Self::POLY_META => false,
                    _ => right_kind == Self::POLY_META || self.is_variable(right_kind),
                };
                if keep_left {
                    self.solve(right, left, true)
                } else {
                    self.solve(left, right, false)
                }
            }
            (Node::Meta { .. }, _) => self.solve(left, written_right, false),
            (_, Node::Meta { .. }) => self.solve(right, written_left, true),
            (Node::Error, _) | (_, Node::Error) => {
                self.poison(&[left, right]);
                Ok(())
            }
            (Node::Constructor(first), Node::Constructor(second)) if first == second => Ok(()),
            (Node::Family(_), _) | (_, Node::Family(_)) => self.defer(written_left, written_right),
            (Node::Skolem(_), _) | (_, Node::Skolem(_)) if self.refinement.has_equalities => {
                self.defer(written_left, written_right)
            }
            (first @ (Node::Promoted(_) | Node::Literal(_)), second) if first == second => Ok(()),
            (Node::KindApply(a, b), Node::KindApply(c, d)) => {
                let outcome = self.unify_pairs((left, right), (a, c), (b, d));
                outcome.map_err(
                    |clash| if self.head(left) == self.head(right) { clash } else { different },
                )
            }
            (Node::Function(a, b), Node::Function(c, d)) => {
                self.unify_pairs((left, right), (a, c), (b, d))
            }
            (Node::Apply(..) | Node::Function(..), Node::Apply(..) | Node::Function(..)) => {
                // Name the whole types as differing, not two bare constructors.
                if let (
                    first @ (Node::Constructor(_) | Node::Promoted(_)),
                    second @ (Node::Constructor(_) | Node::Promoted(_)),
                ) = (self.head(left), self.head(right))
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
        let mut skolems = TypeIds::new();
        for at in 0..shared {
            let binders = [&left, &right].map(|side| {
                let binder = self.bound_binder(side.variables[at]);
                Binder {
                    kind: self.substitute(&side.variables[..at], &skolems, binder.kind),
                    ..binder
                }
            });
            if binders.iter().filter(|it| it.visibility == Visibility::Required).count() == 1 {
                return Err(different);
            }
            self.unify_parts(binders[0].kind, binders[1].kind).map_err(|_| different)?;
            let outer = std::mem::replace(&mut self.level, Summary::DEEPEST);
            skolems.push(self.skolem(binders[0]));
            self.level = outer;
        }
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

    fn defer(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        self.deferred.push((left, right));
        Ok(())
    }

    pub fn is_untouchable(&self, variable: TypeId) -> bool {
        self.cells[variable].summary.level() < self.refinement.touchable_from
    }

    /// Binds a metavariable, or defers that if the solver may know better. `is_right` says which side it is.
    fn solve(&mut self, variable: TypeId, solution: TypeId, is_right: bool) -> Result<(), Clash> {
        match self.bind(variable, solution) {
            Err(Clash::Untouchable(_) | Clash::Stuck(_)) => {}
            Err(Clash::Escape(_)) if self.refinement.has_equalities => {}
            outcome => return outcome,
        }
        if is_right { self.defer(solution, variable) } else { self.defer(variable, solution) }
    }

    /// Solves a metavariable, or says why not. Nothing is deferred.
    pub fn bind(&mut self, variable: TypeId, solution: TypeId) -> Result<(), Clash> {
        let solution = self.find(solution);
        let Node::Meta { kind } = self.cells[variable].node else { return Ok(()) };
        let (level, summary) = (self.cells[variable].summary.level(), self.cells[solution].summary);
        if summary.has(Summary::FORALL) && kind != Self::POLY_META {
            return Err(Clash::Polymorphic(solution));
        }
        if self.is_untouchable(variable) && self.cells[solution].node != Node::Error {
            return Err(Clash::Untouchable(variable));
        }
        if summary.level() >= level {
            self.begin_walk();
            self.adjust_levels(solution, level, Some((variable, solution)))?;
        }
        self.set(variable, Node::Link(solution), Summary::default());
        self.solutions += 1;
        if kind != Self::TYPE && kind != Self::POLY_META {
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
            (Node::Meta { kind }, _) => {
                if kind != Self::TYPE {
                    deeper(|| self.adjust_levels(kind, level, solving))?;
                }
                Summary(level)
            }
            // The family may drop the argument that is in the way, so nothing in it is lowered.
            (Node::Family(_), Some((variable, _))) if self.reaches(id, level, variable) => {
                return Err(Clash::Stuck(id));
            }
            (Node::Family(application), _) => {
                deeper(|| self.adjust_levels(application, level, solving))?
            }
            (Node::Skolem(_), Some(_)) if cell.summary.level() > level => {
                return Err(Clash::Escape(id));
            }
            (
                Node::Apply(left, right)
                | Node::KindApply(left, right)
                | Node::Function(left, right)
                | Node::Alias { written: left, expansion: right },
                _,
            ) => deeper(|| {
                Ok(self
                    .adjust_levels(left, level, solving)?
                    .join(self.adjust_levels(right, level, solving)?))
            })?,
            (Node::Forall(quantifier), _) => {
                for child in self.parts_below(cell.node) {
                    deeper(|| self.adjust_levels(child, level, solving))?;
                }
                self.quantifier_summary(quantifier)
            }
            _ => cell.summary,
        };
        self.set(id, cell.node, summary);
        Ok(summary)
    }

    /// Whether a type has `variable` in it, or one deeper than `level`. It keeps the current walk's marks.
    fn reaches(&mut self, id: TypeId, level: u32, variable: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![id], FxHashSet::default());
        while let Some(part) = pending.pop() {
            let part = self.find(part);
            let Cell { node, summary, .. } = self.cells[part];
            if summary.level() < level || !seen.insert(part) || !self.step() {
                continue;
            }
            if part == variable
                || matches!(node, Node::Meta { .. } | Node::Skolem(_)) && summary.level() > level
            {
                return true;
            }
            pending.extend(self.parts_below(node));
        }
        false
    }

    /// A fresh metavariable at the level of another.
    pub fn meta_beside(&mut self, other: TypeId, kind: TypeId) -> TypeId {
        let summary = self.summary(other);
        self.add(Node::Meta { kind }, summary)
    }

    /// The level of a variable.
    pub fn level_of(&mut self, variable: TypeId) -> u32 {
        self.summary(variable).level()
    }

    /// Takes back the solutions of these variables, which must be all that the store has, at one level.
    pub fn unsolve(&mut self, variables: &[TypeId]) {
        for &variable in variables {
            self.set(variable, Node::Meta { kind: Self::TYPE }, Summary(self.level));
        }
        for index in 0..self.cells.len() {
            let cell = &mut self.cells[Id::new(index)];
            if cell.node.pair().is_some() {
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
