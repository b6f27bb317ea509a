//! The contexts of the instances that `deriving` clauses ask for.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::infer::{Checker, Need, Place};
use crate::source::Span;
use crate::types::TypeIds;

/// An instance whose context is still to be found.
pub(super) struct Derivation {
    pub instance: usize,
    pub needs: TypeIds,
    pub span: Span,
}

impl Checker<'_> {
    pub(super) fn infer_derived_contexts(&mut self, derivations: &[Derivation]) {
        let met = self.grow_contexts(derivations);
        for (Derivation { instance, needs, span }, met) in derivations.iter().zip(met) {
            if !met {
                let entry = &self.solver.instances.entries[*instance];
                let (class, scheme) = (entry.class, entry.scheme.clone());
                self.want_within(&scheme, needs, *span, Need::Deriving(class));
            }
        }
    }

    /// Finds the least contexts, and says of each whether it meets all needs. Types may need one
    /// another's instances, so one is looked at again when an instance that it used has grown.
    fn grow_contexts(&mut self, derivations: &[Derivation]) -> Vec<bool> {
        let mut met = vec![false; derivations.len()];
        let mut users = FxHashMap::<usize, SmallVec<[u32; 4]>>::default();
        let entries = &self.solver.instances.entries;
        // Each is a round and a position, so that constraints are found in the order of declaration.
        let mut pending: BTreeSet<(u32, u32)> = (derivations.iter().zip(0..))
            .filter(|(derivation, _)| !entries[derivation.instance].scheme.variables.is_empty())
            .map(|(_, position)| (0, position))
            .collect();
        while let Some((round, position)) = pending.pop_first().filter(|_| self.store.step()) {
            let derivation = &derivations[position as usize];
            self.solver.instances.chosen = Some(Vec::new());
            let grew = self.extend_context(derivation, &mut met[position as usize]);
            for used in self.solver.instances.chosen.take().unwrap_or_default() {
                users.entry(used).or_default().push(position);
            }
            if grew {
                let affected = users.remove(&derivation.instance).unwrap_or_default();
                let affected = affected.into_iter().chain([position]);
                pending.extend(affected.map(|user| (round + u32::from(user <= position), user)));
            }
        }
        met
    }

    /// Adds the unmet needs that are simple enough to be inferred, and says whether there were any.
    fn extend_context(&mut self, derivation: &Derivation, met: &mut bool) -> bool {
        let scheme = self.solver.instances.entries[derivation.instance].scheme.clone();
        let unmet = self.unmet(|checker| {
            checker.give(&scheme.context, derivation.span, false);
            checker.want_all(&derivation.needs, Place::Other(derivation.span), Need::Use);
        });
        *met = unmet.is_empty();
        let mut context = scheme.context.clone();
        for constraint in unmet {
            // Simple: a class applied to nothing but the instance's variables, each at most once.
            // That is always smaller than the head, so solving ends.
            let (size, occurrences) = self.measure(constraint);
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
        self.solver.instances.entries[derivation.instance].scheme.context = context;
        grew
    }
}
