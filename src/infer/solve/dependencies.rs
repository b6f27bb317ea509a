//! Functional dependencies: where some arguments of a class agree, others must too.

use super::{Expected, Mark, Solver, Wanted};
use crate::infer::Reason;
use crate::infer::environment::Heads;
use crate::types::{Entity, Substitution, TypeId, TypeIds};

/// A constraint of a class with dependencies, taken apart.
struct Dependent {
    class: Entity,
    arguments: TypeIds,
}

impl Solver<'_, '_> {
    /// Equates two types on behalf of a constraint, and says whether that changed anything.
    pub(super) fn equate_for(
        &mut self,
        wanted: Wanted,
        class: Entity,
        expected: TypeId,
        actual: TypeId,
    ) -> bool {
        if self.store.equal(expected, actual)
            || self.store.has_error(expected)
            || self.store.has_error(actual)
        {
            return false;
        }
        // A constraint that clashed stays wanted, and comes here again in the next round.
        let reported = self
            .log
            .failures
            .iter()
            .rev()
            .take(8)
            .any(|failure| failure.place == wanted.place && failure.is_conflict());
        if reported {
            return false;
        }
        let unit = std::mem::replace(&mut self.log.unit, wanted.unit);
        let holds =
            self.equate(Expected::new(expected, Reason::Dependency(class)), actual, wanted.place);
        self.log.unit = unit;
        holds
    }

    /// Improves a wanted constraint from the instances, and says whether that changed it.
    pub(super) fn improve(&mut self, wanted: Wanted, class: Entity, arguments: &[TypeId]) -> bool {
        if arguments.len() < 2 {
            return false;
        }
        let Some(entry) = self.environment.class(self.store, class) else { return false };
        let mut changed = false;
        for (from, to) in &entry.dependencies {
            let heads = Heads::of(self.store, arguments, |at| from.contains(&at));
            let candidates = if from.contains(&(arguments.len() - 1)) {
                self.environment.matching_candidates(self.store, class, heads)
            } else {
                self.environment.candidates(self.store, class, heads)
            };
            for index in candidates {
                let instance = &self.environment.instances.entries[index];
                let mut found = Substitution::default();
                let mut agree = |positions: &[usize], found: &mut Substitution| {
                    positions.iter().all(|&at| {
                        self.store.matches(
                            &instance.scheme.variables,
                            instance.arguments[at],
                            arguments[at],
                            found,
                        )
                    })
                };
                if !agree(from, &mut found) || agree(to, &mut found.clone()) {
                    continue;
                }
                let head = self.store.open_with(instance.scheme.clone(), &found).body;
                let determined = self.store.spine(head).1;
                for &at in to {
                    changed |= self.equate_for(wanted, class, determined[at], arguments[at]);
                }
            }
        }
        changed
    }

    /// The constraints with dependencies among these and their superclasses.
    fn dependents(&mut self, constraints: &[TypeId], with_superclasses: bool) -> Vec<Dependent> {
        let all = if with_superclasses {
            self.environment.with_superclasses(self.store, constraints)
        } else {
            constraints.into()
        };
        let dependent = |constraint| {
            let (head, arguments) = self.store.spine(constraint);
            let class = self.store.head_constructor(head)?;
            (arguments.len() > 1
                && !self.environment.class(self.store, class)?.dependencies.is_empty())
            .then_some(Dependent { class, arguments })
        };
        all.into_iter().filter_map(dependent).collect()
    }

    /// Improves the wanted constraints from their givens and from one another.
    pub(super) fn improve_wanted(&mut self, mark: Mark) -> bool {
        let mut changed = false;
        let mut earlier: Vec<Dependent> = Vec::new();
        for index in mark.0..self.constraints.wanted.len() {
            let wanted = self.constraints.wanted[index];
            if self.store.exhausted().is_some()
                || !self.environment.leads_to_dependencies(self.store, wanted.constraint)
            {
                continue;
            }
            let given: Vec<TypeId> = self
                .constraints
                .chain(wanted.implication)
                .flat_map(|implication| &implication.givens)
                .copied()
                .collect();
            let given = self.dependents(&given, false);
            for dependent in self.dependents(&[wanted.constraint], true) {
                let mut repeated = false;
                for other in
                    given.iter().chain(&earlier).filter(|other| other.class == dependent.class)
                {
                    changed |= self.improve_from(wanted, &dependent, other);
                    repeated |= dependent
                        .arguments
                        .iter()
                        .zip(&other.arguments)
                        .all(|(&left, &right)| self.store.equal(left, right));
                }
                if !repeated {
                    earlier.push(dependent);
                }
            }
        }
        changed
    }

    fn improve_from(&mut self, wanted: Wanted, own: &Dependent, other: &Dependent) -> bool {
        let Some(entry) =
            self.environment.class(self.store, own.class).filter(|_| self.store.step())
        else {
            return false;
        };
        let mut changed = false;
        for (from, to) in &entry.dependencies {
            if from.iter().all(|&at| self.store.equal(own.arguments[at], other.arguments[at])) {
                for &at in to {
                    changed |=
                        self.equate_for(wanted, own.class, other.arguments[at], own.arguments[at]);
                }
            }
        }
        changed
    }

    /// Adds to `variables` those that they determine through the dependencies of `context`.
    pub fn close_over_dependencies(&mut self, variables: &mut TypeIds, context: &[TypeId]) {
        let dependents = self.dependents(context, true);
        loop {
            let before = variables.len();
            for Dependent { class, arguments } in &dependents {
                let Some(entry) = self.environment.class(self.store, *class) else { continue };
                for (from, to) in &entry.dependencies {
                    let [from, mut to] = [from, to].map(|positions| {
                        self.store.variables(
                            &positions.iter().map(|&at| arguments[at]).collect::<TypeIds>(),
                        )
                    });
                    if from.iter().all(|variable| variables.contains(variable)) {
                        to.retain(|variable| !variables.contains(variable));
                        variables.extend(to);
                    }
                }
            }
            if variables.len() == before {
                return;
            }
        }
    }
}
