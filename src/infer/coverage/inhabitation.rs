//! Whether a set of inputs has a member, given the types, strict fields and `COMPLETE` sets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Coverage;
use super::constructors::{constructors_of, strict_fields};
use super::facts::{Fact, Nabla, about};
use super::values::ValueId;
use crate::infer::fault::Head;
use crate::infer::solve::Givens;
use crate::source::{Span, deeper};
use crate::types::{Binder, Entity, Quantifier, Store, Substitution, TypeId, TypeIds};

/// Newtypes inside one another that are looked into. Past that a type counts as inhabited.
const STRICT_DEPTH: usize = 24;
/// A data type counts as this many newtypes, since the search can branch there.
const DATA_DEPTH: usize = 6;
/// Trying a constructor costs as much as looking at this many facts, beyond the solver's own steps.
const STEPS_PER_CONSTRUCTOR: usize = 20;

/// A constructor for each of some values that the facts leave open.
pub(super) type Choices = Vec<(ValueId, Entity)>;

/// A search for members of one set.
pub(super) struct Search<'s> {
    /// Sorted by value.
    pub facts: &'s [Fact],
    /// The values for which every choice is wanted. For any other, one is enough.
    pub shown: &'s [ValueId],
    pub limit: usize,
}

/// What is left to settle once the matched constructors are assumed.
struct Open<'s> {
    /// The facts about each value that may need a constructor. Those that are shown come first.
    values: Vec<&'s [Fact]>,
    /// The types of the values that cannot be bottom.
    strict: Vec<TypeId>,
}

impl Coverage<'_, '_> {
    pub(super) fn is_inhabited(&mut self, nabla: Nabla, givens: Givens) -> bool {
        !nabla.is_doubtful || {
            let facts = self.sorted_facts(nabla);
            !self.members(&Search { facts: &facts, shown: &[], limit: 1 }, givens).is_empty()
        }
    }

    /// Whether the givens around a match cannot hold, so that nothing in it is worth a word.
    pub(super) fn is_inaccessible(&mut self, givens: Givens) -> bool {
        self.solver.refines(givens) && self.under(givens, |it| it.solver.is_absurd())
    }

    pub(super) fn members(&mut self, search: &Search, givens: Givens) -> Vec<Choices> {
        self.under(givens, |coverage| {
            let mut found = Vec::new();
            if let Some(strict) = coverage.assume_matches(search.facts) {
                let groups = search.facts.chunk_by(|one, other| one.test.value == other.test.value);
                let hidden = groups.filter(|facts| {
                    facts.iter().any(|fact| fact.test.summary.is_doubtful)
                        && !search.shown.contains(&facts[0].test.value)
                });
                let shown = search.shown.iter().map(|&value| about(search.facts, value));
                let open = Open { values: shown.chain(hidden).collect(), strict };
                coverage.choose(search, &open, 0, &mut Choices::new(), &mut found);
            }
            found
        })
    }

    /// Asks the solver something within some givens. Its steps count against our budget alone.
    fn under<R>(&mut self, givens: Givens, ask: impl FnOnce(&mut Self) -> R) -> R {
        let (scope, constraints) = (self.solver.scope(), self.solver.constraints.checkpoint());
        let start = self.solver.store.steps();
        self.solver.enter(givens);
        let answer = ask(self);
        self.solver.leave(scope);
        self.solver.constraints.roll_back(constraints);
        self.budget.refusals += u32::from(self.solver.store.exhausted().is_some());
        self.budget.spend(self.solver.store.refund(start));
        answer
    }

    /// Gives what the matched constructors provide. If that can hold, returns the types of the values
    /// that have been evaluated.
    fn assume_matches(&mut self, facts: &[Fact]) -> Option<Vec<TypeId>> {
        let (mut provided, mut strict) = (TypeIds::new(), Vec::new());
        let mut first: FxHashMap<(ValueId, Entity), TypeIds> = FxHashMap::default();
        let matched = facts.iter().filter(|fact| fact.holds && fact.test.summary.is_doubtful);
        for test in matched.map(|fact| fact.test) {
            let Some(Head::Constructor(entity)) = test.head else {
                strict.extend(test.head.is_none().then_some(test.ty));
                continue;
            };
            let noted = test.pattern.and_then(|it| self.notes.constructor(it)).cloned();
            let Some(opened) = noted.or_else(|| self.open(entity, test.ty)) else { continue };
            let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
            let Some(entry) = environment.constructor_entry(store, entity) else { continue };
            strict.extend(strict_fields(store, environment, entity, opened.body, false));
            provided.extend_from_slice(&opened.context[entry.required..]);
            // Each pattern has skolems of its own for the types that one value hides.
            let own = &opened.variables[entry.universal..];
            let earlier = first.entry((test.value, entity)).or_insert_with(|| own.into());
            for (&own, &earlier) in own.iter().zip(earlier.iter()).filter(|(a, b)| a != b) {
                provided.push(self.solver.equality(own, earlier));
            }
        }
        self.assume(&provided).then_some(strict)
    }

    /// Gives some constraints until the scope is left, and says whether they can hold.
    fn assume(&mut self, provided: &[TypeId]) -> bool {
        self.solver.give(provided, Span::default(), false);
        provided.is_empty() || !self.solver.is_absurd()
    }

    /// Chooses constructors for the open values from `position` on, and says whether that can be done.
    fn choose(
        &mut self,
        search: &Search,
        open: &Open,
        position: usize,
        choices: &mut Choices,
        found: &mut Vec<Choices>,
    ) -> bool {
        let Some(facts) =
            open.values.get(position).filter(|_| self.budget.spend(1 + choices.len()))
        else {
            let holds = open.strict.iter().all(|&ty| self.has_value(ty, STRICT_DEPTH));
            found.extend(holds.then(|| choices.clone()));
            return holds;
        };
        let wanted = if position < search.shown.len() { search.limit } else { 1 };
        let Some((candidates, ty)) = self.candidates(facts) else {
            return deeper(|| self.choose(search, open, position + 1, choices, found));
        };
        let mut successes = 0;
        for candidate in candidates {
            if successes == wanted || found.len() >= search.limit {
                break;
            }
            let scope = self.solver.scope();
            if self.assume_constructor(candidate, ty, STRICT_DEPTH, false) {
                choices.push((facts[0].test.value, candidate));
                let succeeds = deeper(|| self.choose(search, open, position + 1, choices, found));
                successes += usize::from(succeeds);
                choices.pop();
            }
            self.solver.leave(scope);
        }
        successes > 0
    }

    /// The fewest constructors of which a value with these facts must match one, and its type.
    fn candidates(&mut self, facts: &[Fact]) -> Option<(Vec<Entity>, TypeId)> {
        if facts.iter().any(|fact| fact.holds && fact.test.summary.owner.is_some()) {
            return None;
        }
        let types = facts.iter().map(|fact| fact.test.ty);
        let ty = types.rev().find(|&ty| ty != Store::ERROR).unwrap_or(Store::ERROR);
        let (mut excluded, mut sets, mut owner) = (FxHashSet::default(), Vec::new(), None);
        for test in facts.iter().filter(|fact| !fact.holds).map(|fact| fact.test) {
            if let Some(Head::Constructor(entity)) = test.head {
                excluded.insert(entity);
                owner = owner.or(test.summary.owner.map(|(owner, _)| owner));
                if test.summary.is_doubtful {
                    sets.extend(self.solver.environment.complete_sets(entity));
                }
            }
        }
        // A bang or an empty `case` names no constructor, so the type has to.
        if facts.iter().all(|fact| fact.test.head.is_none()) {
            owner = self.data_type(ty).map(|(owner, _)| owner);
            sets.clone_from(&self.program.complete_sets);
        }
        self.budget.spend(sets.iter().map(Vec::len).sum());
        sets.sort_by_key(Vec::len);
        sets.dedup();
        sets.retain(|set| set.iter().all(|&member| self.may_match(member, ty)));
        let declared = owner.and_then(|it| constructors_of(self.solver.environment, it));
        sets.splice(..0, declared.map(|(all, _)| all));
        self.budget.spend(sets.iter().map(Vec::len).sum());
        let is_choice = sets.len() > 1;
        for set in &mut sets {
            set.retain(|&member| {
                !excluded.contains(&member)
                    && (!is_choice || self.is_possible(member, ty, STRICT_DEPTH, false))
            });
        }
        Some((sets.into_iter().min_by_key(Vec::len)?, ty))
    }

    /// Whether a pattern with this constructor may have this type. A family cannot be matched against.
    fn may_match(&mut self, entity: Entity, ty: TypeId) -> bool {
        let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
        let has_family = environment.constructor_entry(store, entity).is_some_and(|entry| {
            let result = store.fields_and_result(entry.scheme.body, entry.arity).1;
            store.has_family(result)
        });
        has_family || self.open(entity, ty).is_some()
    }

    /// The data type or data instance that a type is, and the type in normal form.
    fn data_type(&mut self, ty: TypeId) -> Option<(Entity, TypeId)> {
        let normal = self.solver.normalise(ty);
        let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
        let (head, arguments) = store.as_named(normal)?;
        match environment.reduce(store, head, &arguments) {
            Some(instance) => Some((store.head_constructor(instance)?, normal)),
            None => Some((head, normal)),
        }
    }

    /// Whether a type may have a value other than bottom.
    fn has_value(&mut self, ty: TypeId, depth: usize) -> bool {
        let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
        if depth == 0 || self.constructors.is_surely_inhabited(store, environment, ty) {
            return true;
        }
        let Some((owner, ty)) = self.data_type(ty) else { return true };
        constructors_of(self.solver.environment, owner).is_none_or(|(all, newtype)| {
            let depth = depth.saturating_sub(if newtype { 1 } else { DATA_DEPTH });
            all.into_iter().any(|entity| self.is_possible(entity, ty, depth, newtype))
        })
    }

    fn is_possible(&mut self, entity: Entity, ty: TypeId, depth: usize, newtype: bool) -> bool {
        let scope = self.solver.scope();
        let is_possible = self.assume_constructor(entity, ty, depth, newtype);
        self.solver.leave(scope);
        is_possible
    }

    /// Gives what a constructor provides at a type, and says whether a value can be built with it.
    fn assume_constructor(
        &mut self,
        entity: Entity,
        ty: TypeId,
        depth: usize,
        newtype: bool,
    ) -> bool {
        let Some(opened) = self.open(entity, ty) else { return true };
        let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
        let required = environment.constructor_entry(store, entity).map_or(0, |it| it.required);
        let strict = strict_fields(store, environment, entity, opened.body, newtype);
        self.assume(&opened.context[required..])
            && strict.into_iter().all(|field| self.has_value(field, depth))
    }

    /// A constructor's type where its result is `ty`, with new skolems for the types that it hides.
    fn open(&mut self, entity: Entity, ty: TypeId) -> Option<Quantifier> {
        if !self.budget.spend(STEPS_PER_CONSTRUCTOR) {
            return None;
        }
        let ty = self.solver.normalise(ty);
        let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
        let entry = environment.constructor_entry(store, entity)?;
        let (variables, mut found) = (&entry.scheme.variables, Substitution::default());
        let result = store.fields_and_result(entry.scheme.body, entry.arity).1;
        store.matches(variables, result, ty, &mut found).then(|| {
            store.open(entry.scheme.clone(), |store, position, binder| {
                let hidden = Binder { opaque: true, ..binder };
                found.get(variables[position]).unwrap_or_else(|| store.skolem(hidden))
            })
        })
    }
}
