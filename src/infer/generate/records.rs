//! Record construction and update.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Generator;
use crate::infer::fault::TermFault;
use crate::infer::solve::Expected;
use crate::infer::{Need, Place, Reason};
use crate::source::Name;
use crate::trs::{FieldValue, Term, TermId};
use crate::types::{Entity, Store, TypeId, ValueRole};

impl Generator<'_, '_> {
    /// The types of a constructor's fields by their labels.
    pub(super) fn labelled(
        &self,
        constructor: Entity,
        fields: &[TypeId],
    ) -> FxHashMap<Name, TypeId> {
        let labels =
            self.environment.constructor(constructor).map_or(&[][..], |found| &found.labels);
        labels.iter().copied().zip(fields.iter().copied()).collect()
    }

    fn check_fields(&mut self, fields: &[FieldValue<TermId>], types: &FxHashMap<Name, TypeId>) {
        for FieldValue { field, value } in fields {
            let ty = types.get(&field.value.name).copied().unwrap_or(Store::ERROR);
            self.check_polymorphic(*value, Expected::new(ty, Reason::Field(field.value)));
        }
    }

    pub(super) fn check_construction(
        &mut self,
        constructor: TermId,
        fields: &[FieldValue<TermId>],
        expected: Expected,
        place: Place,
    ) {
        let function = self.infer(constructor);
        let (types, result) = match self.program[constructor].value {
            Term::Symbol(entity) => {
                let arity =
                    self.environment.constructor(entity).map_or(0, |found| found.strict.len());
                let (types, result) = self.store.fields_and_result(function, arity);
                (self.labelled(entity, &types), result)
            }
            _ => (FxHashMap::default(), Store::ERROR),
        };
        self.equate(expected, result, place);
        self.check_fields(fields, &types);
    }

    /// An update takes the record apart and builds it again, so it may change every type variable
    /// that no untouched field mentions.
    pub(super) fn check_update(
        &mut self,
        record: TermId,
        fields: &[FieldValue<TermId>],
        expected: Expected,
        place: Place,
    ) {
        let updated: FxHashSet<Name> = fields.iter().map(|field| field.field.value.name).collect();
        let (before, after) = (self.reserve(), self.store.meta());
        let mut types = FxHashMap::default();
        let constructors = self.updatable_constructors(fields, &updated);
        if constructors.is_empty() {
            self.store.poison(&[before, after]);
        }
        for constructor in constructors {
            let Some(entry) = self.environment.constructor_entry(self.store, constructor) else {
                continue;
            };
            let [old, new] = [(); 2].map(|()| self.store.instantiate(entry.scheme.clone()));
            let (old_fields, old_result) = self.store.fields_and_result(old.body, entry.arity);
            let (new_fields, new_result) = self.store.fields_and_result(new.body, entry.arity);
            let labels = self
                .environment
                .constructor(constructor)
                .map_or_else(Vec::new, |found| found.labels.clone());
            let kept = labels.iter().zip(old_fields.into_iter().zip(new_fields.iter().copied()));
            let kept = kept.filter(|(label, _)| !updated.contains(label)).map(|(_, pair)| pair);
            let provided =
                old.context.iter().copied().zip(new.context.iter().copied()).skip(entry.required);
            for (left, right) in
                [(before, old_result), (after, new_result)].into_iter().chain(kept).chain(provided)
            {
                self.equate(Expected::new(left, Reason::Open), right, place);
            }
            // GHC asks only for the datatype context of the first constructor, before the update.
            if types.is_empty() {
                self.solver().want_all(&old.context[..entry.required], place, Need::Use);
            }
            types = self.labelled(constructor, &new_fields);
        }
        self.equate(expected, after, place);
        self.check(
            record,
            Expected::new(
                before,
                fields.first().map_or(Reason::Open, |first| Reason::Field(first.field.value)),
            ),
        );
        self.check_fields(fields, &types);
    }

    /// The constructors that have all the fields.
    fn updatable_constructors(
        &mut self,
        fields: &[FieldValue<TermId>],
        updated: &FxHashSet<Name>,
    ) -> Vec<Entity> {
        let mut found = None;
        for FieldValue { field, .. } in fields {
            let Some(&ValueRole::Field { owner, selectable }) = self.environment.role(field.value)
            else {
                continue;
            };
            if !selectable {
                self.log.fault(field.span, TermFault::ExistentialUpdate(field.value.name));
                return Vec::new();
            }
            found = Some(owner);
        }
        let (mut constructors, _) =
            found.and_then(|owner| self.environment.data_constructors(owner)).unwrap_or_default();
        constructors.retain(|&mut constructor| {
            self.environment.constructor(constructor).is_some_and(|found| {
                found.labels.iter().filter(|label| updated.contains(label)).count() == updated.len()
            })
        });
        constructors.into_vec()
    }
}
