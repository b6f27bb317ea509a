//! The classes whose methods GHC writes out, and what each asks of a type.

use super::{Deriver, Refusal, Request};
use crate::infer::fault::{Feature, Obstacle};
use crate::infer::{Need, Place};
use crate::source::{Extension, deeper};
use crate::types::known::{BOUNDED, ENUM, EQ, FOLDABLE, FUNCTOR, IX, ORD, READ, SHOW, TRAVERSABLE};
use crate::types::{Entity, Node, Store, Substitution, TypeId, TypeIds, known};

pub(super) fn is_stock(class: Entity) -> bool {
    [EQ, ORD, ENUM, BOUNDED, IX, SHOW, READ, FUNCTOR, FOLDABLE, TRAVERSABLE].contains(&class)
}

/// One constructor, at the type that an instance is for.
pub(super) struct Case {
    pub fields: TypeIds,
    pub required: TypeIds,
    provided: TypeIds,
    existential: TypeIds,
}

fn because<T>(obstacle: Obstacle) -> Result<T, Refusal> {
    Err(Refusal::Because(obstacle))
}

impl Deriver<'_, '_> {
    pub(super) fn cases(&mut self, request: &Request) -> Vec<Case> {
        let (constructors, _) =
            self.environment.data_constructors(request.owner).unwrap_or_default();
        let case = |constructor| {
            let entry = self.environment.constructor_entry(self.store, constructor)?;
            let (_, result) = self.store.fields_and_result(entry.scheme.body, entry.arity);

            let mut found = Substitution::default();
            self.store.matches(&entry.scheme.variables, result, request.whole, &mut found);
            let choose = |_: &mut Store, position: usize, _| {
                found
                    .get(entry.scheme.variables[position])
                    .unwrap_or(entry.scheme.variables[position])
            };
            let opened = self.store.open(entry.scheme.clone(), choose);
            let existential = opened.variables[entry.universal..].into();
            let (required, provided) =
                opened.context.split_at(entry.required.min(opened.context.len()));
            Some(Case {
                fields: self.store.fields_and_result(opened.body, entry.arity).0,
                required: required.into(),
                provided: provided.into(),
                existential,
            })
        };
        constructors.into_iter().filter_map(case).collect()
    }

    pub(super) fn stock_needs(&mut self, request: &Request) -> Result<TypeIds, Refusal> {
        let (class, cases) = (request.class, self.cases(request));
        let enumeration = !cases.is_empty()
            && cases.iter().all(|case| {
                case.fields.is_empty() && case.existential.is_empty() && case.provided.is_empty()
            });
        let extension = match class {
            FUNCTOR => Extension::DeriveFunctor,
            FOLDABLE => Extension::DeriveFoldable,
            TRAVERSABLE => Extension::DeriveTraversable,
            ENUM if !enumeration => {
                return because(Obstacle::NotEnumeration);
            }
            BOUNDED | IX if !enumeration && cases.len() != 1 => {
                return because(Obstacle::NotEnumerationOrProduct);
            }
            _ if !is_stock(class) => {
                return because(Obstacle::NotStock);
            }
            _ if cases.is_empty()
                && !request.standalone
                && !self.environment.has(Extension::EmptyDataDeriving) =>
            {
                return Err(Refusal::Needs(Extension::EmptyDataDeriving, Feature::EmptyDeriving));
            }
            _ => return self.needs_of_cases(request, cases, Self::plain_needs),
        };
        if !self.environment.has(extension) {
            return Err(Refusal::Needs(extension, Feature::StockDeriving(class.name)));
        }
        self.needs_of_cases(request, cases, Self::mapping_needs)
    }

    fn needs_of_cases(
        &mut self,
        request: &Request,
        cases: Vec<Case>,
        of_case: fn(&mut Self, &Request, &Case) -> Result<TypeIds, Refusal>,
    ) -> Result<TypeIds, Refusal> {
        let mut all = TypeIds::new();
        for case in cases {
            if !request.standalone && (!case.existential.is_empty() || !case.provided.is_empty()) {
                return because(Obstacle::ExistentialConstructor);
            }
            let mut needs = of_case(self, request, &case)?;
            if !case.provided.is_empty() {
                let place = Place::Other(request.span);
                needs = self.solver().unmet(|solver| {
                    solver.give(&case.provided, request.span, false);
                    solver.want_all(&needs, place, Need::Use);
                });
            }
            all.extend(needs.into_iter().chain(case.required));
        }
        Ok(all)
    }

    /// `Eq`, `Show` and the like need the same class of every field.
    fn plain_needs(&mut self, request: &Request, case: &Case) -> Result<TypeIds, Refusal> {
        let hidden = !case.existential.is_empty()
            && self
                .store
                .variables(&case.fields)
                .iter()
                .any(|variable| case.existential.contains(variable));
        if hidden && request.class != SHOW
            || case.fields.iter().any(|&field| self.store.is_polymorphic(field))
        {
            return because(Obstacle::PolymorphicField);
        }
        Ok(case.fields.iter().map(|&field| self.store.named(request.class, &[field])).collect())
    }

    /// `Functor` and its kin need their class of every type constructor around the last parameter.
    fn mapping_needs(&mut self, request: &Request, case: &Case) -> Result<TypeIds, Refusal> {
        let mut needs = TypeIds::new();
        let Some(&parameter) = request.dropped.last() else { return Ok(needs) };
        if self.store.variables(&case.required).contains(&parameter)
            || request.class != FOLDABLE
                && self.store.variables(&case.provided).contains(&parameter)
        {
            return because(Obstacle::ConstrainedParameter);
        }
        for &field in &case.fields {
            self.map_over(request.class, parameter, field, true, &mut needs)?;
        }
        Ok(needs)
    }

    fn map_over(
        &mut self,
        class: Entity,
        parameter: TypeId,
        part: TypeId,
        result: bool,
        needs: &mut TypeIds,
    ) -> Result<(), Refusal> {
        if !self.store.variables(&[part]).contains(&parameter) {
            return Ok(());
        }
        let (head, arguments) = self.store.spine(part);
        deeper(|| match (self.store.node(head), &arguments[..]) {
            (Node::Constructor(known::ARROW), &[from, to]) if class == FUNCTOR => {
                self.map_over(class, parameter, from, !result, needs)?;
                self.map_over(class, parameter, to, result, needs)
            }
            (Node::Constructor(known::ARROW), _) => because(Obstacle::FunctionField),
            (Node::Constructor(tuple), _) if tuple.origin == known::UNIT.origin => arguments
                .iter()
                .try_for_each(|&part| self.map_over(class, parameter, part, result, needs)),
            (Node::Forall(_), _) => {
                let quantifier = self.store.quantifier(head);
                let mut inner = TypeIds::new();
                self.map_over(class, parameter, quantifier.body, result, &mut inner)?;
                let given = self.environment.with_superclasses(self.store, &quantifier.context);
                needs.extend(
                    inner
                        .into_iter()
                        .filter(|&need| !given.iter().any(|&given| self.store.equal(given, need))),
                );
                Ok(())
            }
            (_, []) if result => Ok(()),
            (_, []) => because(Obstacle::ContravariantField),
            (_, [leading @ .., last]) => {
                let container = self.store.apply_all(head, leading);
                if self.store.variables(&[container]).contains(&parameter) {
                    return because(Obstacle::ParameterNotLast);
                }
                needs.push(self.store.named(class, &[container]));
                self.map_over(class, parameter, *last, result, needs)
            }
        })
    }
}
