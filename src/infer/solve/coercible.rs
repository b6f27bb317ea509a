//! Solving a wanted `Coercible`.

use rustc_hash::FxHashSet;

use super::representational::{Coercions, Decomposer, Pair, Step};
use super::{Round, Solver, Wanted};
use crate::infer::Shortfall;
use crate::source::{deeper, limits};
use crate::types::{Binder, Exhausted, Role, Store, TypeId, TypeIds};

pub(super) struct Coercer<'s, 'c, 'a> {
    solver: &'s mut Solver<'c, 'a>,
    round: &'s mut Round,
    /// The given nominal equalities.
    equalities: Vec<Pair>,
    coercions: Coercions,
    /// The pairs in which a side is being replaced, outermost first.
    ancestors: Vec<Pair>,
    /// Those that are done. Without this, newtypes that share parts would take exponential time.
    done: FxHashSet<Pair>,
}

impl<'s, 'c, 'a> Coercer<'s, 'c, 'a> {
    /// Call it where the constraint arose.
    pub fn new(solver: &'s mut Solver<'c, 'a>, round: &'s mut Round) -> Self {
        let inert = solver.inert(solver.constraints.innermost);
        let equalities = inert.map(|inert| inert.equalities.clone()).unwrap_or_default();
        let facts = solver.facts();
        let Solver { store, environment, .. } = solver;
        let coercions = Decomposer { store, environment, equalities: &equalities }
            .coercions(facts.into_iter().map(|(fact, _)| fact));
        Self {
            solver,
            round,
            equalities,
            coercions,
            ancestors: Vec::new(),
            done: FxHashSet::default(),
        }
    }

    /// Solves a part of `wanted` as far as it goes, and says whether it may hold.
    pub fn coerce(&mut self, wanted: Wanted, pair: Pair) -> bool {
        let Solver { store, environment, .. } = self.solver;
        if !store.step() {
            return false;
        }
        let mut decomposer = Decomposer { store, environment, equalities: &self.equalities };
        match decomposer.step(&self.coercions, pair) {
            Step::Holds => true,
            step => deeper(|| self.take(step, wanted, pair)),
        }
    }

    fn take(&mut self, step: Step, whole: Wanted, pair: Pair) -> bool {
        let wanted = Wanted { constraint: self.constraint(pair), ..whole };
        match step {
            Step::Holds => true,
            Step::Replaced(next) => self.replace(wanted, pair, next),
            Step::Arguments { injective: false, .. } | Step::Stuck | Step::Apart
                if self.is_given(wanted, pair) =>
            {
                true
            }
            Step::Arguments { pairs, .. } => pairs.into_iter().all(|(role, (left, right))| {
                if role != Role::Nominal {
                    return self.coerce(wanted, (left, right));
                }
                // A message names the type whose argument has that role.
                let wanted = Wanted { original: wanted.constraint, ..wanted };
                self.solver.reduce_equality(wanted, left, right, self.round)
            }),
            Step::Quantified => self.under_quantifiers(wanted, pair),
            Step::Apart => self.fail(wanted),
            Step::Stuck => {
                let failures = self.solver.log.failures.len();
                self.solver.postpone(wanted, Shortfall::Missing);
                self.solver.log.failures.len() == failures
            }
        }
    }

    fn constraint(&mut self, (left, right): Pair) -> TypeId {
        let Solver { store, environment, .. } = self.solver;
        let kind = environment.kind_of(store, left).unwrap_or(Store::TYPE);
        store.coercible(kind, left, right)
    }

    fn fail(&mut self, wanted: Wanted) -> bool {
        self.solver.report_unsolved(wanted, Shortfall::Missing);
        false
    }

    fn replace(&mut self, wanted: Wanted, (left, right): Pair, next: Pair) -> bool {
        let store = &mut *self.solver.store;
        let key = (store.expand(left), store.expand(right));
        if self.done.contains(&key) {
            return true;
        }
        // As in GHC, recursive newtypes that lead back to the same question are not coercible.
        if self.ancestors.iter().any(|&(a, b)| store.equal(a, left) && store.equal(b, right)) {
            return self.fail(wanted);
        }
        if self.ancestors.len() >= limits::REDUCTION_DEPTH as usize {
            store.exhaust(Exhausted::Reductions);
            return false;
        }
        self.ancestors.push((left, right));
        let holds = self.coerce(wanted, next);
        self.ancestors.pop();
        self.done.insert(key);
        holds
    }

    /// Uses a quantified given, in either direction, and says whether there was one.
    fn is_given(&mut self, wanted: Wanted, (left, right): Pair) -> bool {
        let both = [wanted.constraint, self.constraint((right, left))];
        let found = both.into_iter().find_map(|it| self.solver.find_given(it).ok());
        found
            .map(|(_, premises)| self.solver.reduce_premises(wanted, &premises, false, self.round))
            .is_some()
    }

    /// Takes the first variable, or else the first constraint, off both sides.
    fn under_quantifiers(&mut self, wanted: Wanted, (left, right): Pair) -> bool {
        let store = &mut *self.solver.store;
        match (store.first_binder(left), store.first_binder(right)) {
            (Some((binder, left)), Some((other, right))) => {
                if !self.solver.reduce_equality(wanted, binder.kind, other.kind, self.round) {
                    return false;
                }
                let store = &mut *self.solver.store;
                store.level += 1;
                let (skolem, level) =
                    (store.skolem(Binder { opaque: true, ..binder }), store.level);
                let [left, right] = [left, right].map(|it| store.instantiate_first(it, skolem));
                let holds = self.coerce(Wanted { level, ..wanted }, (left, right));
                self.solver.store.level -= 1;
                holds
            }
            (None, None) => {
                let [left, right] = [left, right].map(|side| store.quantifier(side));
                let constraints = (left.context[0], right.context[0]);
                let [left, right] = [left, right]
                    .map(|side| store.forall(TypeIds::new(), side.context[1..].into(), side.body));
                self.coerce(wanted, constraints) && self.coerce(wanted, (left, right))
            }
            _ => self.fail(wanted),
        }
    }
}
