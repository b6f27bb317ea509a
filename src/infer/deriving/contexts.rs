//! The contexts of derived instances: inferring them, and holding the methods to them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Deriver, Needs};
use crate::infer::environment::InstanceEntry;
use crate::infer::solve::{Expected, Solver};
use crate::infer::{Need, Place, Reason};
use crate::source::Span;
use crate::types::{Node, Quantifier, Store, TypeId, TypeIds, known};

/// A derived instance whose needs are still to be met.
pub(in crate::infer) struct Derived {
    pub(super) instance: usize,
    pub(super) needs: Needs,
    pub(super) infers_context: bool,
    pub(super) span: Span,
}

impl Needs {
    fn want(&self, solver: &mut Solver, span: Span, need: Need) {
        let place = Place::Other(span);
        solver.want_all(&self.constraints, place, need);
        for &[expected, actual] in &self.subsumptions {
            let (scope, mut context) = (solver.scope(), TypeIds::new());
            let expected = Expected::new(solver.skolemise(expected, span), Reason::Open);
            let actual = solver.store.instantiate_scheme(actual, &mut context);
            solver.fit(expected, actual, place, span);
            solver.want_all(&context, place, need);
            solver.leave(scope);
        }
    }

    fn substitute(&self, store: &mut Store, variables: &[TypeId], images: &[TypeId]) -> Self {
        let mut image = |id| store.substitute(variables, images, id);
        Self {
            constraints: self.constraints.iter().map(|&it| image(it)).collect(),
            subsumptions: self.subsumptions.iter().map(|pair| pair.map(&mut image)).collect(),
        }
    }
}

impl Deriver<'_, '_> {
    /// Infers the contexts that are not written, and reports the needs that a context leaves unmet.
    pub fn meet_needs(&mut self, derived_instances: &[Derived]) {
        let met = self.grow_contexts(derived_instances);
        for (derived, _) in derived_instances.iter().zip(met).filter(|(_, met)| !met) {
            let InstanceEntry { class, ref scheme, .. } =
                self.environment.instances.entries[derived.instance];
            let (scheme, mark) = (scheme.clone(), self.constraints.mark());
            let mut solver = self.solver();
            let scope = solver.scope();
            let skolems = solver.enter_quantifier(scheme.clone(), derived.span, true).variables;
            let needs = derived.needs.substitute(solver.store, &scheme.variables, &skolems);
            needs.want(&mut solver, derived.span, Need::Deriving(class));
            solver.leave(scope);
            solver.solve(mark);
            if !derived.infers_context {
                solver.want_superclasses(derived.instance, derived.span);
            }
        }
    }

    /// Finds the least contexts, and says of each whether it meets all needs. Types may need one
    /// another's instances, so one is looked at again when an instance that it used has grown.
    fn grow_contexts(&mut self, derived_instances: &[Derived]) -> Vec<bool> {
        let mut met = vec![false; derived_instances.len()];
        let mut users = FxHashMap::<usize, SmallVec<[u32; 4]>>::default();
        let entries = &self.environment.instances.entries;
        // Each is a round and a position, so that constraints are found in the order of declaration.
        let mut pending: BTreeSet<(u32, u32)> = (derived_instances.iter().zip(0..))
            .filter(|(it, _)| {
                it.infers_context && !entries[it.instance].scheme.variables.is_empty()
            })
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
    fn extend_context(&mut self, derived: &Derived, met: &mut bool) -> bool {
        let Quantifier { variables, mut context, .. } =
            self.environment.instances.entries[derived.instance].scheme.clone();
        let unmet = self.solver().unmet(|solver| {
            solver.give(&context, derived.span, false);
            derived.needs.want(solver, derived.span, Need::Use);
        });
        *met = unmet.is_empty();
        let before = context.len();
        for constraint in unmet {
            if self.is_inferrable(constraint, &variables)
                && !context.iter().any(|&known| self.store.equal(known, constraint))
            {
                context.push(constraint);
            }
        }
        let grew = context.len() > before;
        if grew && context.len() > 1 {
            self.drop_implied(&mut context);
        }
        self.environment.instances.entries[derived.instance].scheme.context = context;
        grew
    }

    /// Drops each constraint that follows from another by superclasses.
    fn drop_implied(&mut self, context: &mut TypeIds) {
        for constraint in context.clone() {
            if context.contains(&constraint) {
                let implied = self.environment.with_superclasses(self.store, &[constraint]);
                context.retain(|&mut own| {
                    own == constraint
                        || !implied.iter().skip(1).any(|&it| self.store.equal(it, own))
                });
            }
        }
    }

    /// GHC infers a class only of types made of distinct variables. That is smaller than the
    /// instance's head, so solving ends.
    fn is_inferrable(&mut self, constraint: TypeId, variables: &[TypeId]) -> bool {
        let has_form = match self.store.head(constraint) {
            Node::Constructor(
                known::EQUALITY | known::HETEROGENEOUS_EQUALITY | known::COERCIBLE,
            ) => false,
            Node::Constructor(known::TYPEABLE) | Node::Bound(_) | Node::Family(_) => true,
            Node::Constructor(_) => {
                // The class counts one. A constructor or a repeated variable would add to the size.
                let (size, occurrences) = self.store.measure(constraint);
                size == occurrences.len() + 1
            }
            _ => false,
        };
        let kind = self.environment.kind_of(self.store, constraint);
        has_form
            && kind.is_some_and(|it| self.store.equal(it, Store::CONSTRAINT))
            && self.store.custom_error(constraint).is_none()
            && self.store.variables(&[constraint]).iter().all(|it| variables.contains(it))
    }
}
