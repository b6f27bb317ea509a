//! Equality constraints, which are solved as soon as they are made.

use super::Solver;
use crate::infer::fault::{Fault, KindFault};
use crate::infer::{Event, Place, Problem, Reason};
use crate::source::deeper;
use crate::types::{Node, Store, TypeId, known};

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
    /// Makes the constraint that two types are equal, and solves it.
    pub fn equate(
        &mut self,
        Expected { ty: expected, reason }: Expected,
        actual: TypeId,
        place: Place,
    ) -> bool {
        let outcome = self.store.unify(expected, actual);
        self.log.record(|| Event::Equation {
            expected,
            actual,
            place,
            reason,
            holds: outcome.is_ok(),
        });
        if let Err(clash) = outcome {
            self.log.fail(place, Problem::Mismatch { expected, actual, clash, reason });
        }
        if !self.store.kind_checks.is_empty() {
            self.check_solved_kinds(place);
        }
        outcome.is_ok()
    }

    /// `f a` unifies with any application, so what `f` became must be checked for its kind.
    fn check_solved_kinds(&mut self, place: Place) {
        while let Some((kind, solution)) = self.store.kind_checks.pop() {
            // Tuples of types and of constraints share their constructors.
            let tuple = self
                .store
                .head_constructor(solution)
                .is_some_and(|head| head.origin == known::UNIT.origin);
            if tuple && self.store.expand(kind) == Store::CONSTRAINT {
                continue;
            }
            if let Some(actual) = self.environment.kind_of(self.store, solution)
                && !self.kinds_agree(kind, actual)
            {
                let [solution, actual, expected] =
                    [solution, actual, kind].map(|part| self.store.export(part));
                let fault = Fault::Kind(KindFault::Solution { solution, actual, expected });
                self.log.fail(place, Problem::Fault(Box::new(fault)));
            }
        }
    }

    /// Terms carry no kind arguments, so here a kind variable agrees with anything.
    fn kinds_agree(&mut self, left: TypeId, right: TypeId) -> bool {
        match (self.store.view(left), self.store.view(right)) {
            _ if left == right => true,
            (Node::Function(a, b), Node::Function(c, d)) => {
                deeper(|| self.kinds_agree(a, c) && self.kinds_agree(b, d))
            }
            (Node::Constructor(left), Node::Constructor(right)) => left == right,
            (Node::Function(..), Node::Constructor(_))
            | (Node::Constructor(_), Node::Function(..)) => false,
            _ => true,
        }
    }
}
