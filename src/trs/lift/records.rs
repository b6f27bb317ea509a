//! Data types and records: a field is a function by rules, and so is each update.

use rustc_hash::FxHashMap;

use super::Lifter;
use crate::source::{Name, Span};
use crate::trs::flat::{Limit, NodeId, Role, constructor_of, constructors_of};
use crate::trs::{ConstructorDeclaration, FieldValue, Term, TermId};
use crate::types::{Constructor, Entity, ValueRole};

/// Where a constructor has each of these fields.
pub fn positions<T>(constructor: &Constructor, fields: &[FieldValue<T>]) -> Vec<Option<usize>> {
    let labels: FxHashMap<Name, usize> = constructor.labels.iter().copied().zip(0..).collect();
    fields.iter().map(|field| labels.get(&field.field.value.name).copied()).collect()
}

impl Lifter<'_> {
    pub(super) fn data_types(&mut self) {
        let constructors = self.program.data_definitions().flat_map(|data| &data.constructors);
        for constructor in constructors.clone() {
            self.system.symbol(self.world, self.own(constructor.name.value));
        }
        constructors.for_each(|constructor| self.selectors(constructor));
    }

    fn selectors(&mut self, constructor: &ConstructorDeclaration) {
        for (position, field) in constructor.fields.iter().enumerate() {
            let Some(label) = field.label else { continue };
            let entity = self.own(label.value);
            let role = self.world.value(entity).map(|value| &value.role);
            if self.is_stopped() || !matches!(role, Some(ValueRole::Field { selectable: true, .. }))
            {
                continue;
            }
            let symbol = self.system.find(entity);
            let symbol = symbol
                .unwrap_or_else(|| self.system.add_symbol(entity, Role::Defined, 1, label.span));
            let mut parts: Vec<_> =
                constructor.fields.iter().map(|_| self.system.wildcard()).collect();
            parts[position] = self.named("x");
            let pattern = self.construct(self.own(constructor.name.value), &parts);
            self.complete_rule(symbol, vec![pattern], parts[position]);
        }
    }

    pub(super) fn construction(&mut self, head: TermId, fields: &[FieldValue<TermId>]) -> NodeId {
        let Term::Symbol(entity) = self.program[head].value else { return self.undefined() };
        let Some(constructor) = constructor_of(self.world, entity) else { return self.undefined() };
        let mut given = vec![None; constructor.strict.len()];
        for (field, position) in fields.iter().zip(positions(constructor, fields)) {
            if let Some(position) = position {
                given[position] = Some(self.term(field.value));
            }
        }
        let values: Vec<_> =
            given.iter().map(|it| it.unwrap_or_else(|| self.undefined())).collect();
        let head = self.term(head);
        self.system.apply(head, &values)
    }

    /// `update new... (C old...) -> C ...`, for each constructor that has all the fields.
    pub(super) fn update(
        &mut self,
        record: TermId,
        fields: &[FieldValue<TermId>],
        span: Span,
    ) -> NodeId {
        let field = fields.first().and_then(|first| self.world.value(first.field.value));
        let Some(&ValueRole::Field { owner, .. }) = field.map(|value| &value.role) else {
            return self.refuse(Limit::SynonymUpdate);
        };
        let symbol = self.helper("update", fields.len() + 1, span);
        for &name in constructors_of(self.world, owner) {
            let entity = Entity { name, ..owner };
            let Some(found) = constructor_of(self.world, entity) else { continue };
            let places: Option<Vec<_>> = positions(found, fields).into_iter().collect();
            let Some(places) = places.filter(|_| !self.is_stopped()) else { continue };
            let mut old: Vec<_> = found.labels.iter().map(|&it| self.system.variable(it)).collect();
            let (new, mut patterns) = (old.clone(), Vec::new());
            for place in places {
                patterns.push(new[place]);
                old[place] = self.system.wildcard();
            }
            patterns.push(self.construct(entity, &old));
            let updated = self.construct(entity, &new);
            self.complete_rule(symbol, patterns, updated);
        }
        let terms = fields.iter().map(|field| field.value).chain([record]);
        let arguments: Vec<_> = terms.map(|term| self.term(term)).collect();
        self.call(symbol, &arguments)
    }
}
