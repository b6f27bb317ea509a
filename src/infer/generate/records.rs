//! Record construction and update.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Generator;
use crate::infer::environment::ConstructorEntry;
use crate::infer::fault::TermFault;
use crate::infer::solve::Expected;
use crate::infer::{Need, Place, Reason};
use crate::source::Name;
use crate::trs::{FieldValue, Term, TermId};
use crate::types::{Entity, Store, TypeId, TypeIds, ValueRole};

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
        let entries: Vec<_> = constructors
            .iter()
            .filter_map(|&it| Some((it, self.environment.constructor_entry(self.store, it)?)))
            .collect();
        let is_synonym =
            |&it: &Entity| self.environment.constructor(it).is_some_and(|it| it.synonym);
        if constructors.iter().any(is_synonym) || entries.iter().any(|(_, entry)| !entry.is_plain())
        {
            return self.check_update_by_cases(record, fields, &entries, expected, place);
        }
        for (constructor, entry) in entries {
            let [old, new] = [(); 2].map(|()| self.store.instantiate(entry.scheme.clone()));
            let (old_fields, old_result) = self.store.fields_and_result(old.body, entry.arity);
            let (new_fields, new_result) = self.store.fields_and_result(new.body, entry.arity);
            let labels = self
                .environment
                .constructor(constructor)
                .map_or_else(Vec::new, |found| found.labels.clone());
            let kept = labels.iter().zip(old_fields.into_iter().zip(new_fields.iter().copied()));
            let kept = kept.filter(|(label, _)| !updated.contains(label)).map(|(_, pair)| pair);

            for (left, right) in [(before, old_result), (after, new_result)].into_iter().chain(kept)
            {
                self.equate(Expected::new(left, Reason::Open), right, place);
            }
            // An update matches and builds, and each asks for the datatype context.
            for context in [&old.context, &new.context] {
                self.solver().want_all(&context[..entry.required], place, Need::Use);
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

    /// The same where a constructor brings types or constraints into scope: each is matched, and
    /// then used to build the result.
    fn check_update_by_cases(
        &mut self,
        record: TermId,
        fields: &[FieldValue<TermId>],
        entries: &[(Entity, Rc<ConstructorEntry>)],
        expected: Expected,
        place: Place,
    ) {
        let ((first, entry), span) = (&entries[0], self.terms.span(place));
        if self.environment.constructor(*first).is_some_and(|it| !it.buildable) {
            return self.log.fault(span, TermFault::UnidirectionalSynonym(first.name));
        }
        let [old, new] = [(); 2].map(|()| self.store.instantiate(entry.scheme.clone()));
        let (before, (new_fields, after)) = (
            self.store.fields_and_result(old.body, entry.arity).1,
            self.store.fields_and_result(new.body, entry.arity),
        );
        let mut types = self.labelled(*first, &new_fields);
        types.retain(|label, _| fields.iter().any(|it| it.field.value.name == *label));
        // The universal variables that a kept field or a provided constraint mentions cannot change.
        let generic = self.store.fields_and_result(entry.scheme.body, entry.arity).0;
        let mut fixed: TypeIds = self
            .labelled(*first, &generic)
            .into_iter()
            .filter(|(label, _)| !types.contains_key(label))
            .map(|(_, it)| it)
            .collect();
        fixed.extend_from_slice(&entry.scheme.context[entry.required..]);
        let fixed = self.store.variables(&fixed);
        for at in (0..entry.universal).filter(|&at| fixed.contains(&entry.scheme.variables[at])) {
            self.equate(Expected::new(old.variables[at], Reason::Open), new.variables[at], place);
        }
        self.equate(expected, after, place);
        self.check(record, Expected::new(before, Reason::Field(fields[0].field.value)));
        self.check_fields(fields, &types);
        for (constructor, entry) in entries {
            self.scoped(|generator| {
                let opened = generator.open_constructor(entry, span);
                let (old_fields, matched) =
                    generator.store.fields_and_result(opened.body, entry.arity);
                generator.equate(Expected::new(matched, Reason::Open), before, place);
                generator.enter_constructor(entry, &opened, place);
                let scheme = generator.symbol(*constructor, span);
                let builder = generator.solver().instantiate(scheme, place);
                let (parameters, built) = generator.store.fields_and_result(builder, entry.arity);
                generator.equate(Expected::new(after, Reason::Open), built, place);
                let labels = generator
                    .environment
                    .constructor(*constructor)
                    .map(|it| it.labels.clone())
                    .unwrap_or_default();
                for ((name, old), parameter) in labels.into_iter().zip(old_fields).zip(parameters) {
                    let reason = Reason::Field(Entity { name, ..*constructor });
                    generator.subsume(
                        Expected::new(parameter, reason),
                        types.get(&name).copied().unwrap_or(old),
                        place,
                    );
                }
            });
        }
    }

    /// The constructors that have all the fields.
    fn updatable_constructors(
        &mut self,
        fields: &[FieldValue<TermId>],
        updated: &FxHashSet<Name>,
    ) -> Vec<Entity> {
        let (mut constructors, _) =
            match fields.first().and_then(|first| self.environment.role(first.field.value)) {
                Some(&ValueRole::Field { owner, .. }) => {
                    self.environment.data_constructors(owner).unwrap_or_default()
                }
                Some(&ValueRole::PatternField { pattern }) => return vec![pattern],
                _ => return Vec::new(),
            };
        constructors.retain(|&mut constructor| {
            self.environment.constructor(constructor).is_some_and(|found| {
                found.labels.iter().filter(|label| updated.contains(label)).count() == updated.len()
            })
        });
        constructors.into_vec()
    }
}
