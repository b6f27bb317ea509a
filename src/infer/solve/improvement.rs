//! Improvement: the equalities that functional dependencies and injective families force.

use super::{ImplicationId, Mark, Solver, Wanted, arithmetic};
use crate::infer::environment::Heads;
use crate::infer::{Failure, Problem, Reason};
use crate::types::{Binder, Entity, Node, Quantifier, Store, Substitution, TypeId, TypeIds, known};

/// How often one wanted constraint is rewritten with others, which may mention one another in a circle.
const WANTED_REWRITES: u32 = 16;

/// A constraint of a class with dependencies, taken apart.
struct Dependent {
    class: Entity,
    arguments: TypeIds,
    implication: Option<ImplicationId>,
}

/// A wanted equality with a family application on its left.
struct Stuck {
    sides: (TypeId, TypeId),
    /// On the stack of wanted constraints.
    position: usize,
    implication: Option<ImplicationId>,
}

impl Solver<'_, '_> {
    /// Equates two types on behalf of a constraint, and says whether that changed anything.
    fn equate_for(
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
        let solutions = self.store.solutions();
        if let Err(clash) = self.unify_normal_forms(expected, actual) {
            let problem =
                Problem::Mismatch { expected, actual, clash, reason: Reason::Dependency(class) };
            self.log.failures.push(Failure { unit: wanted.unit, place: wanted.place, problem });
            return false;
        }
        self.store.deferred.clear();
        self.store.solutions() != solutions
    }

    /// Solves what metavariables an equality decides. The constraint that it comes from stays wanted,
    /// and fails by itself if the equality cannot hold.
    fn suggest(&mut self, left: TypeId, right: TypeId) {
        let _ = self.unify_normal_forms(left, right);
        self.store.deferred.clear();
    }

    /// Suggests equalities, and says whether that told more of a constraint than new names for its variables.
    fn suggest_all(&mut self, constraint: TypeId, equalities: Vec<(TypeId, TypeId)>) -> bool {
        if equalities.is_empty() {
            return false;
        }
        let before = self.store.metas(&[constraint], 0);
        equalities.into_iter().for_each(|(left, right)| self.suggest(left, right));
        !self.store.are_distinct_metas(&before)
    }

    /// Improves a wanted constraint from the givens of its class, and says whether that changed it.
    pub(super) fn improve_from_givens(&mut self, wanted: Wanted) -> bool {
        if !self.environment.leads_to_dependencies(self.store, wanted.constraint) {
            return false;
        }
        let given: TypeIds = self.facts().into_iter().map(|(given, _)| given).collect();
        let (given, mut changed) = (self.dependents(&given, false), false);
        for dependent in self.dependents(&[wanted.constraint], true) {
            for other in given.iter().filter(|other| other.class == dependent.class) {
                changed |= self.improve_from(wanted, &dependent, other);
            }
        }
        changed
    }

    /// Rewrites the constraints since `mark` with one stuck `F a ~ t` among them, and says whether one changed any.
    fn rewrite_with_wanted(&mut self, mark: Mark, stuck: &[Stuck]) -> bool {
        // Between two families only the first direction counts, or each would undo the other.
        let mut oriented =
            stuck.chunk_by(|first, second| first.position == second.position).map(|both| &both[0]);
        oriented.any(|&Stuck { sides: (application, result), implication, position }| {
            let mut applications = self.store.family_applications(result).into_iter();
            if applications.any(|it| {
                self.store.equal(it, application)
                    || self.store.has_family(self.store.children(self.store.node(it))[0])
            }) {
                return false;
            }
            let mut changed = false;
            for index in (mark.0..self.constraints.wanted.len()).filter(|&index| index != position)
            {
                let other = self.constraints.wanted[index];
                if other.depth < WANTED_REWRITES
                    && self.constraints.encloses(implication, other.implication)
                    && self.store.has_family(other.constraint)
                {
                    let mut replace = |store: &mut Store, id| {
                        (matches!(store.node(id), Node::Family(_)) && store.equal(id, application))
                            .then_some(result)
                    };
                    let rewritten = self.store.map(other.constraint, &mut replace);
                    if rewritten != self.store.find(other.constraint) {
                        self.constraints.wanted[index] =
                            Wanted { constraint: rewritten, depth: other.depth + 1, ..other };
                        changed = true;
                    }
                }
            }
            changed
        })
    }

    /// Improves a wanted constraint from the instances, and says whether that changed it.
    pub(super) fn improve_from_instances(
        &mut self,
        wanted: Wanted,
        class: Entity,
        arguments: &[TypeId],
    ) -> bool {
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
                if !agree(from, &mut found) {
                    continue;
                }
                // An argument that already matches can still learn its kind.
                let is_matched = agree(to, &mut found.clone());
                let lacks_kind = |&at: &usize| {
                    let kind = self.store.variable_kind(arguments[at]);
                    kind.is_some_and(|kind| matches!(self.store.view(kind), Node::Meta { .. }))
                };
                if is_matched && !to.iter().any(lacks_kind) {
                    continue;
                }
                let scheme = instance.scheme.clone();
                self.environment.match_kinds(self.store, &scheme.variables, &mut found);
                let head = self.store.open_with(scheme, &found).body;
                let determined = self.store.full_spine(head).1;
                if is_matched {
                    let equalities = to.iter().map(|&at| (determined[at], arguments[at]));
                    changed |= self.suggest_all(wanted.constraint, equalities.collect());
                    continue;
                }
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
            let (head, arguments) = self.store.full_spine(constraint);
            let class = self.store.head_constructor(head)?;
            (arguments.len() > 1
                && !self.environment.class(self.store, class)?.dependencies.is_empty())
            .then_some(Dependent { class, arguments, implication: None })
        };
        all.into_iter().filter_map(dependent).collect()
    }

    /// Improves the wanted constraints from their givens and from one another.
    pub(super) fn improve_wanted(&mut self, mark: Mark) -> bool {
        let mut changed = false;
        let (mut earlier, mut stuck, scope) = (Vec::<Dependent>::new(), Vec::new(), self.scope());
        for index in mark.0..self.constraints.wanted.len() {
            let wanted = self.constraints.wanted[index];
            if self.store.exhausted().is_some() {
                break;
            }
            if let Some((left, right)) = self.as_equality(wanted.constraint) {
                self.resume(wanted);
                if self.improve_equality(index, left, right, &mut stuck)
                    | self.improve_equality(index, right, left, &mut stuck)
                {
                    // An injective family can suggest ever deeper arguments.
                    self.constraints.wanted[index].depth += 1;
                    changed = true;
                }
                continue;
            }
            if !self.environment.leads_to_dependencies(self.store, wanted.constraint) {
                continue;
            }
            self.resume(wanted);
            let implied = self.environment.with_superclasses(self.store, &[wanted.constraint]);
            let equalities = implied.into_iter().filter_map(|it| self.as_equality(it)).collect();
            changed |=
                self.suggest_all(wanted.constraint, equalities) | self.improve_from_givens(wanted);
            // Another binding of an implicit parameter may give it another type.
            if self.store.head_constructor(wanted.constraint) == Some(known::IMPLICIT_PARAMETER) {
                earlier.retain(|it| {
                    it.class != known::IMPLICIT_PARAMETER || it.implication == wanted.implication
                });
            }
            for dependent in self.dependents(&[wanted.constraint], true) {
                let mut repeated = false;
                for other in earlier.iter().filter(|other| other.class == dependent.class) {
                    changed |= self.improve_from(wanted, &dependent, other);
                    repeated |= dependent
                        .arguments
                        .iter()
                        .zip(&other.arguments)
                        .all(|(&left, &right)| self.store.equal(left, right));
                }
                if !repeated {
                    earlier.push(Dependent { implication: wanted.implication, ..dependent });
                }
            }
        }
        self.leave(scope);
        changed || self.rewrite_with_wanted(mark, &stuck)
    }

    /// Improves a stuck `F arguments ~ result` from the family's injectivity, and from the like
    /// equalities that are given or are `stuck` before it.
    fn improve_equality(
        &mut self,
        position: usize,
        application: TypeId,
        result: TypeId,
        stuck: &mut Vec<Stuck>,
    ) -> bool {
        let Some((family, arguments)) = self.as_family(application) else { return false };
        let wanted = self.constraints.wanted[position];
        let injective = self
            .environment
            .family(self.store, family)
            .map(|it| it.injective.clone())
            .unwrap_or_default();
        let mut forced = arithmetic::invert(self.store, family, &arguments, result);
        let given = self
            .inert(wanted.implication)
            .map(|inert| inert.equalities.clone())
            .unwrap_or_default();
        let related = |it: &&Stuck| self.constraints.encloses(it.implication, wanted.implication);
        let earlier: Vec<_> = stuck.iter().filter(related).map(|it| it.sides).collect();
        for (other, other_result) in earlier.into_iter().chain(given).chain([(result, result)]) {
            let Some((_, others)) =
                self.as_family(other).filter(|it| it.0 == family && self.store.step())
            else {
                continue;
            };
            if self.store.equal(other, application) {
                forced.push((other_result, result));
            } else if self.store.equal(other_result, result) {
                forced.extend(injective.iter().map(|&at| (others[at], arguments[at])));
                forced.extend(arithmetic::cancel(self.store, family, &others, &arguments));
            }
        }
        if !injective.is_empty() && !matches!(self.store.view(result), Node::Meta { .. }) {
            forced.extend(self.inverse_arguments(family, &injective, &arguments, result));
        }
        stuck.push(Stuck {
            sides: (application, result),
            implication: wanted.implication,
            position,
        });
        self.suggest_all(wanted.constraint, forced)
    }

    /// What the injective arguments must be, by the equation whose right side is `result`.
    fn inverse_arguments(
        &mut self,
        family: Entity,
        injective: &[usize],
        arguments: &[TypeId],
        result: TypeId,
    ) -> Vec<(TypeId, TypeId)> {
        let is_closed =
            self.environment.family(self.store, family).is_some_and(|it| it.equations.is_some());
        let equations = self.environment.equations(self.store, family, arguments);
        for (position, equation) in equations.iter().enumerate() {
            let (left, right) = equation.sides(self.store);
            // A family on the right side could give anything.
            let mut variables = equation.scheme.variables.clone();
            let pattern = self.store.map(right, &mut |store, id| {
                let wildcard = matches!(store.node(id), Node::Family(_))
                    .then(|| store.bound(Binder::inferred(Store::TYPE)));
                variables.extend(wildcard);
                wildcard
            });
            let mut found = Substitution::default();
            if !self.store.matches(&variables, pattern, result, &mut found) {
                continue;
            }
            self.environment.match_kinds(self.store, &equation.scheme.variables, &mut found);
            let opened =
                self.store.open_with(Quantifier { body: left, ..equation.scheme.clone() }, &found);
            let own = self.store.full_spine(opened.body).1;
            let is_hidden = is_closed
                && equations[..position].iter().any(|it| it.matches(self.store, &own).is_some());
            if !is_hidden {
                return injective.iter().map(|&at| (own[at], arguments[at])).collect();
            }
        }
        Vec::new()
    }

    fn as_family(&mut self, id: TypeId) -> Option<(Entity, TypeIds)> {
        let Node::Family(application) = self.store.view(id) else { return None };
        self.store.as_named(application)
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
        let all = self.environment.with_superclasses(self.store, context);
        let equalities: Vec<_> = all.into_iter().filter_map(|it| self.as_equality(it)).collect();
        loop {
            let before = variables.len();
            for (from, to) in
                equalities.iter().flat_map(|&(left, right)| [(left, right), (right, left)])
            {
                if self.store.variables(&[from]).iter().all(|variable| variables.contains(variable))
                {
                    let mut to = self.store.injective_variables(&[to]);
                    to.retain(|variable| !variables.contains(variable));
                    variables.extend(to);
                }
            }
            for Dependent { class, arguments, .. } in &dependents {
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
