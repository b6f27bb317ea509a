//! The classes whose methods GHC writes out, and what each asks of a type.

use super::{Deriver, Goal, Needs, Outcome, because};
use crate::infer::environment::{Case, Saturated};
use crate::infer::fault::{Feature, Obstacle};
use crate::source::Extension;
use crate::types::known::{
    self, BOUNDED, DATA, ENUM, EQ, FOLDABLE, FUNCTOR, GENERIC, GENERIC1, IX, ORD, READ, SHOW,
    TRAVERSABLE,
};
use crate::types::{Entity, Store, Substitution, TypeId, TypeIds};

/// The classes of the Report, which need no extension.
const STANDARD: [Entity; 7] = [EQ, ORD, ENUM, BOUNDED, IX, SHOW, READ];

fn extension_for(class: Entity) -> Option<Extension> {
    Some(match class {
        FUNCTOR => Extension::DeriveFunctor,
        FOLDABLE => Extension::DeriveFoldable,
        TRAVERSABLE => Extension::DeriveTraversable,
        DATA => Extension::DeriveDataTypeable,
        GENERIC | GENERIC1 => Extension::DeriveGeneric,
        _ => return None,
    })
}

pub(super) fn is_stock(class: Entity) -> bool {
    STANDARD.contains(&class) || extension_for(class).is_some()
}

impl Deriver<'_, '_> {
    pub(super) fn stock_needs(&mut self, goal: &Goal, data: &Saturated) -> Outcome {
        let class = goal.class;
        if !is_stock(class) {
            return because(Obstacle::NotStock);
        }
        if let Some(extension) = extension_for(class) {
            self.require(extension, Feature::StockDeriving(class.name))?;
        }
        let cases: Vec<Case> = (self.constructors(data.owner)?)
            .filter_map(|it| self.environment.case(self.store, it, data.whole))
            .collect();
        self.check_shape(goal, &cases)?;
        let mut needs = Needs::default();
        if class == GENERIC || class == GENERIC1 {
            needs.constraints = self.derive_generic(goal, data, &cases)?;
            return Ok(needs);
        }
        for case in &cases {
            match (class, data.added.last()) {
                (FUNCTOR | FOLDABLE | TRAVERSABLE, Some(&parameter)) => {
                    let constraints = self.mapping_needs(class, case, parameter)?;
                    self.add_within_match(case, &constraints, &mut needs);
                }
                _ => self.add_fields(class, case, data.whole, &mut needs)?,
            }
            needs.constraints.extend_from_slice(&case.required);
        }
        if class == DATA {
            self.add_data_arguments(goal, data, &mut needs);
        }
        Ok(needs)
    }

    fn check_shape(&mut self, goal: &Goal, cases: &[Case]) -> Outcome<()> {
        let is_enumeration =
            !cases.is_empty() && cases.iter().all(|case| case.fields.is_empty() && case.is_plain());
        match goal.class {
            ENUM if !is_enumeration => because(Obstacle::NotEnumeration),
            BOUNDED | IX if !is_enumeration && cases.len() != 1 => {
                because(Obstacle::NotEnumerationOrProduct)
            }
            GENERIC | GENERIC1 => Ok(()),
            _ if !goal.request.infers_context => Ok(()),
            _ if !cases.iter().all(Case::is_plain) => because(Obstacle::ExistentialConstructor),
            class if cases.is_empty() && STANDARD.contains(&class) => {
                self.require(Extension::EmptyDataDeriving, Feature::EmptyDeriving)
            }
            _ => Ok(()),
        }
    }

    /// Whether a GADT constructor cannot have the instance's type, so that no method mentions it.
    fn is_impossible(&mut self, case: &Case) -> bool {
        let mut found = Substitution::default();
        case.provided.iter().any(|&provided| match self.store.as_named(provided) {
            Some((known::EQUALITY | known::HETEROGENEOUS_EQUALITY, arguments)) => {
                matches!(arguments[..], [.., a, b] if self.store.are_apart(a, b, &mut found))
            }
            _ => false,
        })
    }

    /// Adds constraints that may rely on what a match on the constructor provides.
    fn add_within_match(&mut self, case: &Case, constraints: &[TypeId], needs: &mut Needs) {
        if !self.is_impossible(case) {
            let within =
                |&it| self.store.forall(case.existential.clone(), case.provided.clone(), it);
            needs.constraints.extend(constraints.iter().map(within));
        }
    }

    /// `Eq`, `Show` and the like need the same class of every field.
    fn add_fields(
        &mut self,
        class: Entity,
        case: &Case,
        whole: TypeId,
        needs: &mut Needs,
    ) -> Outcome<()> {
        if case.fields.iter().any(|&field| self.store.is_polymorphic(field)) {
            return because(Obstacle::PolymorphicField);
        }
        let mut constraints: TypeIds =
            case.fields.iter().map(|&field| self.store.named(class, &[field])).collect();
        if case.is_plain() {
            needs.constraints.extend(constraints);
            return Ok(());
        }
        // These build a value, and so must meet the constructor's context.
        if matches!(class, READ | BOUNDED | DATA) && !self.is_impossible(case) {
            let context = case.provided.iter().chain(&constraints).copied().collect();
            let built = self.store.forall(case.existential.clone(), context, whole);
            needs.subsumptions.push([whole, built]);
        }
        // These match two values, whose hidden types are not known to be the same.
        if matches!(class, EQ | ORD | IX)
            && !case.existential.is_empty()
            && let Some(other) = self.environment.case(self.store, case.constructor, whole)
        {
            for (&left, &right) in case.fields.iter().zip(&other.fields) {
                constraints.push(self.store.equality(Store::TYPE, left, right));
            }
            for constraint in &mut constraints {
                let (variables, context) = (other.existential.clone(), other.provided.clone());
                *constraint = self.store.forall(variables, context, *constraint);
            }
        }
        self.add_within_match(case, &constraints, needs);
        Ok(())
    }

    /// If all the arguments of a type are of the kind `Type`, `Data` asks for their instances too.
    fn add_data_arguments(&mut self, goal: &Goal, data: &Saturated, needs: &mut Needs) {
        let Some((head, mut arguments)) = self.store.as_named(data.whole) else { return };
        if let Some(representation) = self.environment.reduce(self.store, head, &arguments) {
            arguments = self.store.full_spine(representation).1;
        } else if arguments.len() != self.store.spine(data.whole).1.len() {
            return;
        }
        // Only `dataCast1` and `dataCast2` really use them.
        let is_used = head == data.owner && arguments.len() <= 2;
        let is_type = |&it: &TypeId| self.environment.kind_of(self.store, it) == Some(Store::TYPE);
        if (goal.request.infers_context || is_used) && arguments.iter().all(is_type) {
            needs.constraints.extend(arguments.iter().map(|&it| self.store.named(DATA, &[it])));
        }
    }
}
