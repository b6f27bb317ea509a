//! Equality constraints. Unification solves most as soon as they are made; the rest are wanted.

use super::{Implication, Rewriter, Round, Solver, Wanted};
use crate::infer::fault::{Fault, KindFault};
use crate::infer::{Event, Failure, Need, Place, Problem, Reason, Shortfall};
use crate::source::{deeper, limits};
use crate::types::{Clash, Exhausted, Node, Store, TypeId, known};

/// The type that something must have, and why.
#[derive(Clone, Copy)]
pub(in crate::infer) struct Expected {
    pub ty: TypeId,
    pub reason: Reason,
}

impl Expected {
    pub fn new(ty: TypeId, reason: Reason) -> Self {
        Self { ty, reason }
    }
}

impl Solver<'_, '_> {
    /// Makes the constraint that two types are equal, and solves it as far as that goes. Says whether
    /// it may hold.
    pub fn equate(
        &mut self,
        Expected { ty: expected, reason }: Expected,
        actual: TypeId,
        place: Place,
    ) -> bool {
        let outcome = self
            .unify(expected, actual)
            .or_else(|clash| self.is_assumed(clash).then_some(()).ok_or(clash));
        let holds =
            outcome.is_ok() && self.want_deferred(expected, actual, place, Need::Equation(reason));
        let givens = self.constraints.givens();
        self.log.record(|| Event::Equation { expected, actual, place, reason, holds, givens });
        if let Err(clash) = outcome {
            self.log.fail(place, Problem::Mismatch { expected, actual, clash, reason });
        }
        holds
    }

    /// The same for two kinds, but a clash that shows at once is left to the caller to report.
    pub fn equate_kinds(&mut self, expected: TypeId, actual: TypeId, place: Place) -> bool {
        let holds = expected == actual || self.unify(expected, actual).is_ok();
        if holds {
            self.want_deferred(expected, actual, place, Need::Kind);
        }
        holds
    }

    /// Unifies two types, and the kinds of the variables that this solves. On success, what could
    /// not be decided is in the store's `deferred`.
    pub(super) fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        let mut outcome = self.store.unify(left, right);
        while let Some((kind, solution)) = self.store.kind_checks.pop() {
            if let Some(actual) =
                self.environment.kind_of(self.store, solution).filter(|&it| it != kind)
            {
                let kinds = self.store.unify(kind, actual);
                outcome = outcome.and(kinds.map_err(|_| Clash::Kinds {
                    solution,
                    expected: kind,
                    actual,
                }));
            }
        }
        if outcome.is_err() {
            self.store.deferred.clear();
        }
        outcome
    }

    fn want_deferred(
        &mut self,
        expected: TypeId,
        actual: TypeId,
        place: Place,
        need: Need,
    ) -> bool {
        if self.store.deferred.is_empty() {
            return true;
        }
        let (deferred, failures) =
            (std::mem::take(&mut self.store.deferred), self.log.failures.len());
        let whole = self.equality(expected, actual);
        let wanted = self.wanted(whole, place, need);
        deferred
            .into_iter()
            .all(|(left, right)| self.reduce_equality(wanted, left, right, &mut Round::default()));
        self.log.failures.len() == failures
    }

    /// The constraint `left ~ right`.
    pub fn equality(&mut self, left: TypeId, right: TypeId) -> TypeId {
        let kind = self.environment.kind_of(self.store, left).unwrap_or(Store::TYPE);
        self.store.equality(kind, left, right)
    }

    /// Solves a part of `wanted` with the help of families and givens, and says whether it may hold.
    pub(super) fn reduce_equality(
        &mut self,
        wanted: Wanted,
        left: TypeId,
        right: TypeId,
        round: &mut Round,
    ) -> bool {
        if wanted.depth > limits::REDUCTION_DEPTH {
            self.store.exhaust(Exhausted::Reductions);
            return true;
        }
        let solutions = self.store.solutions();
        if let Err(clash) = self.unify_normal_forms(left, right) {
            if self.is_assumed(clash) || self.by_quantified_given(wanted, clash, round) {
                return true;
            }
            let constraint = self.equality(left, right);
            self.fail_equality(Wanted { constraint, ..wanted }, clash);
            return false;
        }
        let has_progress = self.store.solutions() != solutions;
        round.improved |= has_progress;
        std::mem::take(&mut self.store.deferred).into_iter().all(|(left, right)| {
            let inner = Wanted { depth: wanted.depth + 1, ..wanted };
            if self.store.equal(left, right) {
                true
            } else if has_progress {
                deeper(|| self.reduce_equality(inner, left, right, round))
            } else if let Some(parts) =
                self.flatten(left, right).or_else(|| self.flatten(right, left))
            {
                round.improved = true;
                parts
                    .into_iter()
                    .all(|(left, right)| deeper(|| self.reduce_equality(inner, left, right, round)))
            } else {
                let constraint = self.equality(left, right);
                self.constraints.wanted.push(Wanted { constraint, ..wanted });
                true
            }
        })
    }

    /// Whether the givens have the very equality that cannot hold.
    fn is_assumed(&mut self, clash: Clash) -> bool {
        let (Clash::Different(left, right) | Clash::Infinite { variable: left, within: right }) =
            clash
        else {
            return false;
        };
        let Some(inert) = self.inert(self.constraints.innermost) else { return false };
        let mut both_ways = inert.contradictions.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        both_ways.any(|(a, b)| self.store.equal(a, left) && self.store.equal(b, right))
    }

    /// Proves two types equal by a given like `forall a. C a => F a ~ a`, whose premises are then wanted.
    fn by_quantified_given(&mut self, wanted: Wanted, clash: Clash, round: &mut Round) -> bool {
        let Clash::Different(left, right) = clash else { return false };
        let constraints = [self.equality(left, right), self.equality(right, left)];
        let mut quantified = self.facts();
        quantified.retain(|(given, _)| self.store.as_forall(*given).is_some());
        let premises = quantified.into_iter().find_map(|(given, _)| {
            constraints.iter().find_map(|&it| self.match_quantified(given, it))
        });
        premises.map(|premises| self.reduce_premises(wanted, &premises, false, round)).is_some()
    }

    pub(super) fn unify_normal_forms(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        let (left, right) = (self.normalise(left), self.normalise(right));
        // In normal forms a skolem differs for good, unless the givens may yet say more.
        let outer = self.store.refinement;
        let inert = self.inert(self.constraints.innermost);
        self.store.refinement.has_equalities = inert.is_some_and(|inert| inert.is_provisional);
        let mut outcome = self.unify(left, right);
        // Kinds that are equal only under the givens.
        if let (Err(Clash::Kinds { expected, actual, .. }), true) = (outcome, outer.has_equalities)
        {
            self.store.deferred.extend([(left, right), (expected, actual)]);
            outcome = Ok(());
        }
        self.store.refinement = outer;
        outcome
    }

    /// Solves `a ~ [F a]` with `a := [b]`, and gives what is then wanted: `F a ~ b`.
    fn flatten(&mut self, variable: TypeId, solution: TypeId) -> Option<Vec<(TypeId, TypeId)>> {
        let variable = self.store.expand(variable);
        if !matches!(self.store.node(variable), Node::Meta { .. })
            || self.store.is_untouchable(variable)
            || matches!(self.store.view(solution), Node::Family(_))
        {
            return None;
        }
        let mut parts = Vec::new();
        for application in self.store.family_applications(solution) {
            let kind = self.environment.kind_of(self.store, application).unwrap_or(Store::TYPE);
            parts.push((application, self.store.meta_beside(variable, kind)));
        }
        let fresh =
            |id| parts.iter().find(|(application, _)| *application == id).map(|&(_, it)| it);
        let flat = self.store.map(solution, &mut |_, id| fresh(id));
        parts.insert(0, (variable, flat));
        (parts.len() > 1).then_some(parts)
    }

    /// Why an equality that waited to the end is still unsolved.
    pub(super) fn stuck_clash(&mut self, left: TypeId, right: TypeId) -> Clash {
        let sides = [left, right].map(|side| self.store.expand(side));
        let with =
            |is_it: fn(Node) -> bool| sides.into_iter().find(|&side| is_it(self.store.node(side)));
        let family = with(|node| matches!(node, Node::Family(_))).map(Clash::Stuck);
        let variable =
            with(|node| matches!(node, Node::Meta { .. } | Node::Bound(_))).map(Clash::Untouchable);
        family.or(variable).unwrap_or(Clash::Different(left, right))
    }

    /// A clash of normal forms, with what made them differ from the `sides` as they were written.
    fn with_refinement(&mut self, wanted: Wanted, sides: [TypeId; 2], clash: Clash) -> Clash {
        let (Clash::Different(first, second), inert) = (clash, self.inert(wanted.implication))
        else {
            return clash;
        };
        // Generalising the definition has made a variable of what the match could not solve.
        let is_generalised = |&it: &TypeId| matches!(self.store.view(it), Node::Bound(own) if self.store.binder(own).name.is_none());
        if let Some(variable) =
            [first, second].into_iter().find(is_generalised).filter(|_| inert.is_some())
        {
            return Clash::Untouchable(variable);
        }
        let equalities = inert.as_ref().map_or(&[][..], |inert| &inert.equalities);
        let [reduced, normal] = [&[][..], equalities].map(|given| {
            sides.map(|side| Rewriter::new(self.store, self.environment, given).normalise(side))
        });
        if normal == sides.map(|side| self.store.find(side)) {
            return clash;
        }
        let is_taught = (0..2).any(|side| !self.store.equal(reduced[side], normal[side]));
        let adds_equalities = |it: &&Implication| {
            it.givens
                .iter()
                .any(|&given| self.store.head_constructor(given).is_some_and(known::is_equality))
        };
        let taught = self
            .constraints
            .chain(wanted.implication)
            .find(adds_equalities)
            .map(|it| it.span)
            .filter(|_| is_taught);
        Clash::Reduced { left: normal[0], right: normal[1], taught }
    }

    pub(super) fn fail_equality(&mut self, wanted: Wanted, clash: Clash) {
        if self.store.has_error(wanted.original) || self.store.has_error(wanted.constraint) {
            return;
        }
        let problem = match (wanted.need, &self.store.spine(wanted.original).1[..]) {
            (Need::Equation(reason), &[expected, actual]) => {
                let clash = self.with_refinement(wanted, [expected, actual], clash);
                Problem::Mismatch { expected, actual, clash, reason }
            }
            (Need::Kind, &[expected, actual]) => {
                let [expected, actual] = [expected, actual].map(|kind| self.store.export(kind));
                Problem::Fault(Box::new(Fault::Kind(KindFault::Unequal { actual, expected })))
            }
            _ => return self.report_unsolved(wanted, Shortfall::Missing),
        };
        self.log.failures.push(Failure { unit: wanted.unit, place: wanted.place, problem });
    }
}
