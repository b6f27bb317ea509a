//! Choosing the instance for a constraint.

use smallvec::SmallVec;

use super::{Solver, is_built_in};
use crate::infer::environment::{Candidates, Heads};
use crate::syntax::tree::Overlap;
use crate::types::{Entity, Quantifier, Store, Substitution, TypeId, TypeIds, known};

pub(super) enum Choice {
    One { instance: usize, premises: TypeIds },
    Several,
    None,
}

type Matching = SmallVec<[(usize, Substitution); 1]>;

impl Solver<'_, '_> {
    pub(super) fn choose_instance(&mut self, class: Entity, arguments: &[TypeId]) -> Choice {
        let heads = Heads::of(self.store, arguments, |_| true);
        let candidates = self.environment.matching_candidates(self.store, class, heads);
        let mut matching = Matching::new();
        for &index in &candidates {
            if let Some(found) = self.environment.match_instance(self.store, index, arguments) {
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
        if let Some(chosen) = &mut self.constraints.chosen_instances {
            chosen.push(*index);
        }
        let entry = &self.environment.instances.entries[*index].scheme;

        if entry.context.is_empty() {
            return Choice::One { instance: *index, premises: TypeIds::new() };
        }
        let premises = Quantifier { body: Store::ERROR, ..entry.clone() };
        Choice::One { instance: *index, premises: self.store.open_with(premises, found).context }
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

    fn is_incoherent(&self, index: usize) -> bool {
        self.environment.instances.entries[index].overlap == Overlap::Incoherent
    }

    /// Whether one instance is strictly more specific than another, and a pragma lets it win.
    fn overrides(&mut self, specific: usize, general: usize) -> bool {
        let [first, second] =
            [specific, general].map(|index| self.environment.instances.entries[index].clone());
        let allowed = !matches!(first.overlap, Overlap::None | Overlap::Overlappable)
            || !matches!(second.overlap, Overlap::None | Overlap::Overlapping);
        allowed
            && self.environment.match_instance(self.store, general, &first.arguments).is_some()
            && self.environment.match_instance(self.store, specific, &second.arguments).is_none()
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
            all = self.environment.candidates(self.store, class, heads);
            &all
        };
        others.iter().any(|&other| {
            if matched.contains(&other)
                || self.is_incoherent(other)
                || self.environment.match_instance(self.store, other, arguments).is_some()
            {
                return false;
            }
            let mut found = Substitution::default();
            let mut pairs =
                self.environment.instances.entries[other].arguments.iter().zip(arguments);
            pairs.all(|(&pattern, &target)| self.store.overlaps(pattern, target, &mut found))
        })
    }

    /// Whether it is a constraint like `Num [a]`, which no choice of its variables lets an instance meet.
    pub fn no_instance_could_meet(&mut self, constraint: TypeId) -> bool {
        let Some(class) = self.store.head_constructor(constraint).filter(|&class| {
            !is_built_in(class)
                && ![known::HAS_FIELD, known::IMPLICIT_PARAMETER].contains(&class)
                && self.store.needs_flexible_contexts(constraint)
        }) else {
            return false;
        };
        let arguments = self.store.full_spine(constraint).1;
        // A variable may yet become any type that a user gives an instance.
        let heads = Heads::of(self.store, &arguments, |at| at + 1 == arguments.len());
        if heads.last.is_none() {
            return false;
        }
        !self.environment.candidates(self.store, class, heads).into_iter().any(|index| {
            self.store.overlaps(
                self.environment.instances.entries[index].scheme.body,
                constraint,
                &mut Substitution::default(),
            )
        })
    }
}
