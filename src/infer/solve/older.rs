//! Constraints that today's libraries leave unmet, and that the older GHC's met or never asked for.

use super::{Solver, Wanted};
use crate::infer::environment::{Heads, InstanceEntry};
use crate::infer::fault::{Fault, Warning};
use crate::infer::{Failure, Need, Problem};
use crate::source::Span;
use crate::types::{Entity, Quantifier, Store, TypeId};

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
}
