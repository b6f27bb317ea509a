//! The contexts of the instances that `deriving` clauses ask for.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Deriver;
use crate::infer::{Need, Place};
use crate::source::Span;
use crate::types::TypeIds;

/// An instance whose context is still to be found.
pub(in crate::infer) struct DerivedInstance {
    pub instance: usize,
    pub needs: TypeIds,
    pub span: Span,
}

impl Deriver<'_, '_> {
    pub fn infer_derived_contexts(&mut self, derived_instances: &[DerivedInstance]) {
        let met = self.grow_contexts(derived_instances);
        for (DerivedInstance { instance, needs, span }, met) in derived_instances.iter().zip(met) {
            if !met {
                let entry = &self.environment.instances.entries[*instance];
                let (class, scheme) = (entry.class, entry.scheme.clone());
                self.solver().want_within(&scheme, needs, *span, Need::Deriving(class));
            }
        }
    }

    /// Finds the least contexts, and says of each whether it meets all needs. Types may need one
    /// another's instances, so one is looked at again when an instance that it used has grown.
    fn grow_contexts(&mut self, derived_instances: &[DerivedInstance]) -> Vec<bool> {
        let mut met = vec![false; derived_instances.len()];
        let mut users = FxHashMap::<usize, SmallVec<[u32; 4]>>::default();
        let entries = &self.environment.instances.entries;
        // Each is a round and a position, so that constraints are found in the order of declaration.
        let mut pending: BTreeSet<(u32, u32)> = (derived_instances.iter().zip(0..))
            .filter(|(derived, _)| !entries[derived.instance].scheme.variables.is_empty())
            .map(|(_, position)| (0, position))
            .collect();
        while let Some((round, position)) = pending.pop_first().filter(|_| self.store.step()) {
            let derived = &derived_instances[position as usize];
            self.constraints.chosen_instances = Some(Vec::new());
            let grew = self.extend_context(derived, &mut met[position as usize]);
            for used in self.constraints.chosen_instances.take().unwrap_or_default() {
                users.entry(used).or_default().push(position);
            }
            if grew {
                let affected = users.remove(&derived.instance).unwrap_or_default();
                let affected = affected.into_iter().chain([position]);
                pending.extend(affected.map(|user| (round + u32::from(user <= position), user)));
            }
        }
        met
    }

    /// Adds the unmet needs that are simple enough to be inferred, and says whether there were any.
    fn extend_context(&mut self, derived: &DerivedInstance, met: &mut bool) -> bool {
        let scheme = self.environment.instances.entries[derived.instance].scheme.clone();
        let unmet = self.solver().unmet(|solver| {
            solver.give(&scheme.context, derived.span, false);
            solver.want_all(&derived.needs, Place::Other(derived.span), Need::Use);
        });
        *met = unmet.is_empty();
        let mut context = scheme.context.clone();
        for constraint in unmet {
            // Simple: a class applied to nothing but the instance's variables, each at most once.
            // That is always smaller than the head, so solving ends.
            let (size, occurrences) = self.store.measure(constraint);
            let simple = size == occurrences.len() + 1
                && !occurrences.is_empty()
                && occurrences.keys().all(|variable| scheme.variables.contains(variable));
            if simple
                && self.store.head_constructor(constraint).is_some()
                && !context.iter().any(|&known| self.store.equal(known, constraint))
            {
                context.push(constraint);
            }
        }
        let grew = context.len() > scheme.context.len();
        self.environment.instances.entries[derived.instance].scheme.context = context;
        grew
    }
}
