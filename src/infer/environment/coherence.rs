//! Adding an instance, which must neither repeat nor contradict one that is in scope.

use super::{Environment, Heads, InstanceEntry};
use crate::infer::fault::{FamilyFault, InstanceFault, OtherInstance, Warning};
use crate::infer::log::Log;
use crate::source::{Extension, Span};
use crate::syntax::tree::Overlap;
use crate::types::{Entity, Quantifier, Store, Substitution, TypeId};

impl Environment<'_> {
    /// Adds an instance, unless it repeats or contradicts one that is known.
    pub fn register_instance(
        &mut self,
        store: &mut Store,
        log: &mut Log,
        class: Entity,
        scheme: Quantifier,
        overlap: Overlap,
        span: Span,
    ) -> Option<usize> {
        let overlap = match overlap {
            Overlap::None if self.has(Extension::IncoherentInstances) => Overlap::Incoherent,
            Overlap::None if self.has(Extension::OverlappingInstances) => Overlap::Overlaps,
            written => written,
        };
        let entry = InstanceEntry {
            overlap,
            place: Some((self.origin, span)),
            ..InstanceEntry::new(store, class, scheme)
        };
        let dependencies = self.class(store, class)?.dependencies.clone();
        let determines = |at| dependencies.iter().all(|(from, _)| from.contains(&at));
        let heads = Heads::of(store, &entry.arguments, determines);
        for index in self.candidates(store, class, heads) {
            let other = self.instances.entries[index].clone();
            let is_duplicate = self.match_instance(store, index, &entry.arguments).is_some()
                && generalises(store, &entry, &other);
            if !is_duplicate
                && !dependencies.iter().any(|(from, to)| disagree(store, &entry, &other, from, to))
            {
                continue;
            }
            let head = store.export(entry.scheme.body);
            let last = Heads::of(store, &other.arguments, |_| true).last;
            if other.place.is_none() && self.world.is_newer_instance(class, last) {
                // The library's instance serves in its place.
                log.fault(span, Warning::NewerInstance(head));
                return None;
            }
            let other = self.describe_instance(store, &other, other.scheme.body);
            log.fault(span, InstanceFault::Conflict { head, is_duplicate, other });
            return None;
        }
        Some(self.add_instance(store, entry))
    }

    /// Adds an equation of an open family, unless it disagrees with one that is known.
    pub fn register_equation(
        &mut self,
        store: &mut Store,
        log: &mut Log,
        equation: InstanceEntry,
        span: Span,
    ) -> bool {
        let is_data = self.family(store, equation.class).is_some_and(|family| family.is_data);
        for other in self.equations(store, equation.class, &equation.arguments) {
            let agrees = match is_data {
                true => equation.overlap_with(store, &other.arguments).is_none(),
                false => equation.is_compatible_with(store, &other),
            };
            if !agrees {
                let [left, other_left] = [&equation, &other].map(|it| it.sides(store).0);
                let (left, other) =
                    (store.export(left), self.describe_instance(store, &other, other_left));
                log.fault(span, FamilyFault::Conflict { left, other });
                return false;
            }
        }
        self.add_instance(store, InstanceEntry { place: Some((self.origin, span)), ..equation });
        true
    }

    fn describe_instance(
        &self,
        store: &mut Store,
        instance: &InstanceEntry,
        head: TypeId,
    ) -> OtherInstance {
        match instance.place {
            Some((origin, span)) => OtherInstance::Written {
                origin: Some(origin).filter(|&it| it != self.origin),
                span,
            },
            None => OtherInstance::Bundled(store.export(head)),
        }
    }
}

fn generalises(store: &mut Store, general: &InstanceEntry, specific: &InstanceEntry) -> bool {
    store.matches(
        &general.scheme.variables,
        general.scheme.body,
        specific.scheme.body,
        &mut Substitution::default(),
    )
}

fn disagree(
    store: &mut Store,
    first: &InstanceEntry,
    second: &InstanceEntry,
    from: &[usize],
    to: &[usize],
) -> bool {
    let mut found = Substitution::default();
    let mut overlap = |positions: &[usize]| {
        positions
            .iter()
            .all(|&at| store.overlaps(first.arguments[at], second.arguments[at], &mut found))
    };
    overlap(from) && !overlap(to)
}
