//! Choosing the instance for a constraint.

use smallvec::SmallVec;

use super::instances::{Candidates, Heads};
use crate::infer::Checker;
use crate::syntax::tree::Overlap;
use crate::types::{Entity, Node, Quantifier, Store, Substitution, TypeId, TypeIds, known};

pub(super) enum Choice {
    One { scheme: TypeId, premises: TypeIds },
    Several,
    None,
}

/// What the instances say of a constraint whose class has one parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// Like `Show Int`.
    Holds,
    /// Like `Show a` for an unknown.
    Waits,
    /// It takes a closer look.
    Depends,
}

type Matching = SmallVec<[(usize, Substitution); 1]>;

impl Checker<'_> {
    pub(in crate::infer) fn match_instance(
        &mut self,
        index: usize,
        arguments: &[TypeId],
    ) -> Option<Substitution> {
        let entry = &self.solver.instances.entries[index];
        let mut found = Substitution::default();
        let mut pairs = entry.arguments.iter().zip(arguments);
        pairs
            .all(|(&pattern, &target)| {
                self.store.matches(&entry.scheme.variables, pattern, target, &mut found)
            })
            .then_some(found)
    }

    /// Answers the commonest constraints from memory.
    pub(super) fn outcome(&mut self, class: Entity, argument: TypeId) -> Outcome {
        let head = match self.store.view(argument) {
            Node::Constructor(head) if head != known::ANY => Some(head),
            Node::Unknown { .. } => None,
            _ => return Outcome::Depends,
        };
        let key = (class, head.unwrap_or(known::ANY));
        if let Some(&outcome) = self.solver.instances.outcomes.get(&key) {
            return outcome;
        }
        let outcome = match head {
            _ if class == known::TYPEABLE || class.origin == known::UNIT.origin => Outcome::Depends,
            None if self.matching_candidates(class, Heads::default()).is_empty() => Outcome::Waits,
            None => Outcome::Depends,
            Some(_) => match self.choose_instance(class, &[argument]) {
                Choice::One { premises, .. } if premises.is_empty() => Outcome::Holds,
                _ => Outcome::Depends,
            },
        };
        self.solver.instances.outcomes.insert(key, outcome);
        outcome
    }

    pub(super) fn choose_instance(&mut self, class: Entity, arguments: &[TypeId]) -> Choice {
        let heads = self.heads(arguments, |_| true);
        let candidates = self.matching_candidates(class, heads);
        let mut matching = Matching::new();
        for &index in &candidates {
            if let Some(found) = self.match_instance(index, arguments)
                && !self.needs_narrower_kind(index, arguments)
            {
                matching.push((index, found));
            }
        }
        if matching.is_empty() {
            return Choice::None;
        }
        let is_only = candidates.len() == 1 && heads.last.is_some();
        if !is_only && !self.single_out(class, arguments, heads, &candidates, &mut matching) {
            return if matching.is_empty() { Choice::None } else { Choice::Several };
        }
        let (index, found) = &matching[0];
        if let Some(chosen) = &mut self.solver.instances.chosen {
            chosen.push(*index);
        }
        let entry = &self.solver.instances.entries[*index].scheme;
        let mut scheme = Store::ERROR;
        if self.is_recording() {
            scheme = self.store.forall(entry.variables.clone(), entry.context.clone(), entry.body);
        }
        if entry.context.is_empty() {
            return Choice::One { scheme, premises: TypeIds::new() };
        }
        let premises = Quantifier { body: Store::ERROR, ..entry.clone() };
        Choice::One { scheme, premises: self.store.open_with(premises, found).context }
    }

    /// Leaves the most specific of the matching instances, and says whether one is sure to be right.
    fn single_out(
        &mut self,
        class: Entity,
        arguments: &[TypeId],
        heads: Heads,
        candidates: &Candidates,
        matching: &mut Matching,
    ) -> bool {
        let matched: Candidates = matching.iter().map(|(index, _)| *index).collect();
        if matching.len() > 1 {
            matching
                .retain(|(index, _)| !matched.iter().any(|&other| self.overrides(other, *index)));
            if let Some(&(first, _)) = matching.first() {
                let coherent = matching.iter().any(|(index, _)| !self.is_incoherent(*index));
                matching.retain(|(index, _)| {
                    if coherent { !self.is_incoherent(*index) } else { *index == first }
                });
            }
        }
        let [(index, _)] = matching[..] else { return false };
        self.is_incoherent(index)
            || !self.another_might_fit(class, arguments, heads, candidates, &matched)
    }

    /// Whether the instance is for every type of one kind, where the constraint has a variable that
    /// may be of any kind.
    fn needs_narrower_kind(&mut self, index: usize, arguments: &[TypeId]) -> bool {
        (0..arguments.len()).any(|at| {
            let instance = &self.solver.instances.entries[index];
            let (class, pattern) = (instance.class, instance.arguments[at]);
            self.store
                .variable_kind(pattern)
                .is_some_and(|kind| self.store.variables(&[kind]).is_empty())
                && self
                    .store
                    .variable_kind(arguments[at])
                    .is_some_and(|kind| self.store.is_variable(kind))
                && self.takes_any_kind(class, at)
        })
    }

    /// Whether a parameter of a class can have any kind, whatever the other parameters are.
    fn takes_any_kind(&mut self, class: Entity, at: usize) -> bool {
        let Some(entry) = self.class(class) else { return false };
        if entry.dependencies.iter().any(|(_, to)| to.contains(&at)) {
            return false;
        }
        let kind =
            |&parameter: &TypeId| self.store.variable_kind(parameter).unwrap_or(Store::ERROR);
        let mut kinds: TypeIds = entry.parameters.iter().map(kind).collect();
        let own = self.store.expand(kinds.remove(at));
        self.store.is_variable(own) && !self.store.variables(&kinds).contains(&own)
    }

    fn is_incoherent(&self, index: usize) -> bool {
        self.solver.instances.entries[index].overlap == Overlap::Incoherent
    }

    /// Whether one instance is strictly more specific than another, and a pragma lets it win.
    fn overrides(&mut self, specific: usize, general: usize) -> bool {
        let [first, second] =
            [specific, general].map(|index| self.solver.instances.entries[index].clone());
        let allowed = !matches!(first.overlap, Overlap::None | Overlap::Overlappable)
            || !matches!(second.overlap, Overlap::None | Overlap::Overlapping);
        allowed
            && self.match_instance(general, &first.arguments).is_some()
            && self.match_instance(specific, &second.arguments).is_none()
    }

    /// Whether an instance that does not match now would at some use, so that choosing is too early.
    fn another_might_fit(
        &mut self,
        class: Entity,
        arguments: &[TypeId],
        heads: Heads,
        candidates: &Candidates,
        matched: &[usize],
    ) -> bool {
        let all;
        let others = if heads.last.is_some() {
            candidates
        } else {
            all = self.candidates(class, heads);
            &all
        };
        others.iter().any(|&other| {
            if matched.contains(&other)
                || self.is_incoherent(other)
                || self.match_instance(other, arguments).is_some()
            {
                return false;
            }
            let mut found = Substitution::default();
            let mut pairs = self.solver.instances.entries[other].arguments.iter().zip(arguments);
            pairs.all(|(&pattern, &target)| self.store.overlaps(pattern, target, &mut found))
        })
    }
}
