//! Constraints that today's GHC leaves unmet, and that the older one met or never asked for.

use super::choice::Choice;
use super::{Solver, Wanted, is_built_in};
use crate::infer::environment::{Heads, InstanceEntry};
use crate::infer::fault::{Fault, Warning};
use crate::infer::{Failure, Need, Problem};
use crate::source::{Extension, Span};
use crate::types::{Entity, Quantifier, Store, TypeId, TypeIds};

impl Solver<'_, '_> {
    /// Warns if an instance that has been dropped meets a constraint, and says whether one does.
    pub(super) fn met_by_older_instance(&mut self, wanted: Wanted) -> bool {
        let Some((class, arguments)) = self.store.as_named(wanted.constraint) else { return false };
        let head = Heads::of(self.store, &arguments, |_| true).last;
        let mut instances = Vec::new();
        self.environment.world.older_instances(class, head, &mut instances);
        let is_met = instances.into_iter().any(|instance| {
            let scheme = self.store.import(&instance.scheme);
            let scheme = self.store.quantifier(scheme);
            let entry = InstanceEntry::new(self.store, class, scheme);
            let Some(found) = entry.matches(self.store, &arguments) else { return false };
            let premises = Quantifier { body: Store::ERROR, ..entry.scheme };
            let premises = self.store.open_with(premises, &found).context;
            let unmet = self.unmet(|solver| {
                solver.resume(wanted);
                solver.want_all(&premises, wanted.place, wanted.need);
            });
            unmet.is_empty()
        });
        if is_met {
            let warning = Warning::OlderInstance(self.store.export(wanted.constraint));
            let problem = Problem::Fault(Box::new(Fault::Warning(warning)));
            self.log.failures.push(Failure { unit: wanted.unit, place: wanted.place, problem });
        }
        is_met
    }

    /// Warns if an instance does not meet a superclass that its class has gained.
    pub(super) fn check_newer_superclass(
        &mut self,
        instance: &Quantifier,
        class: Entity,
        superclass: TypeId,
        span: Span,
    ) {
        let need = Need::Superclass(class);
        if !self.unmet(|solver| solver.want_within(instance, &[superclass], span, need)).is_empty()
        {
            let superclass = self.store.export(superclass);
            self.log.fault(span, Warning::NewerSuperclass { class: class.name, superclass });
        }
    }

    /// Warns if an instance has a superclass only as that of a constraint in its context which is no
    /// smaller than its head. That constraint might be proved from this very instance.
    pub(super) fn check_circular_superclass(
        &mut self,
        instance: &Quantifier,
        superclass: TypeId,
        span: Span,
    ) {
        if instance.context.is_empty() || !self.environment.has(Extension::UndecidableInstances) {
            return;
        }
        let (mut safe, mut pending) = (TypeIds::new(), instance.context.clone());
        while let Some(given) = pending.pop().filter(|_| self.store.step()) {
            let is_smaller = self.store.is_smaller_constraint(given, instance.body, &[]);
            match self.store.as_constraint_tuple(given) {
                Some(parts) => pending.extend(parts),
                None if is_smaller || self.store.head_constructor(given).is_none() => {
                    safe.extend(self.environment.with_superclasses(self.store, &[given]));
                }
                None => safe.push(given),
            }
        }
        let all = self.environment.with_superclasses(self.store, &instance.context);
        let mut is_among =
            |givens: &[TypeId]| givens.iter().any(|&it| self.store.equal(it, superclass));
        let Some((class, arguments)) =
            (is_among(&all) && !is_among(&safe)).then(|| self.store.as_named(superclass)).flatten()
        else {
            return;
        };
        if !is_built_in(class) && matches!(self.choose_instance(class, &arguments), Choice::None) {
            self.log.fault(span, Warning::CircularSuperclass(self.store.export(superclass)));
        }
    }
}
