//! The classes whose methods GHC writes out, and what each asks of a type.

use super::deriving::{Refusal, Request};
use crate::infer::Checker;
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

fn because<T>(reason: &str) -> Result<T, Refusal> {
    Err(Refusal::Because(reason.to_owned()))
}

impl Checker<'_> {
    pub(super) fn cases(&mut self, request: &Request) -> Vec<Case> {
        let (constructors, _) = self.data_constructors(request.owner).unwrap_or_default();
        let case = |constructor| {
            let entry = self.constructor_entry(constructor, request.span)?;
            let (fields, result) = self.fields_and_result(entry.scheme.body, entry.arity);
            if entry.is_ordinary && entry.scheme.variables.is_empty() {
                let (required, provided, existential) = Default::default();
                return Some(Case { fields, required, provided, existential });
            }
            let mut found = Substitution::default();
            self.store.matches(&entry.scheme.variables, result, request.whole, &mut found);
            let choose = |_: &mut Store, position: usize, _| {
                found
                    .get(entry.scheme.variables[position])
                    .unwrap_or(entry.scheme.variables[position])
            };
            let opened = self.store.open(entry.scheme.clone(), choose);
            let existential = opened
                .variables
                .iter()
                .zip(&entry.existential)
                .filter_map(|(&variable, &hidden)| hidden.then_some(variable))
                .collect();
            let (required, provided) =
                opened.context.split_at(entry.required.min(opened.context.len()));
            Some(Case {
                fields: self.fields_and_result(opened.body, entry.arity).0,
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
                return because("the type must have constructors, none of them with fields");
            }
            BOUNDED | IX if !enumeration && cases.len() != 1 => {
                return because(
                    "the type must have just one constructor, or only constructors without fields",
                );
            }
            _ if !is_stock(class) => {
                return because(
                    "only the standard classes, such as `Eq`, `Ord` and `Show`, can be",
                );
            }
            _ if cases.is_empty()
                && !request.standalone
                && !self.has(Extension::EmptyDataDeriving) =>
            {
                return Err(Refusal::Needs(
                    Extension::EmptyDataDeriving,
                    "deriving for a type without constructors".to_owned(),
                ));
            }
            _ => return self.needs_of_cases(request, cases, Self::plain_needs),
        };
        if !self.has(extension) {
            return Err(Refusal::Needs(extension, format!("deriving `{}`", class.name)));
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
                return because(
                    "a constructor has a hidden type or a context; a standalone `deriving instance` may work",
                );
            }
            let mut needs = of_case(self, request, &case)?;
            if !case.provided.is_empty() {
                let place = crate::infer::Place::Other(request.span);
                needs = self.unmet(|checker| {
                    checker.give(&case.provided, request.span, false);
                    checker.want_all(&needs, place, crate::infer::Need::Use);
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
            return because("a field has a hidden or a polymorphic type");
        }
        Ok(case.fields.iter().map(|&field| self.named(request.class, &[field])).collect())
    }

    /// `Functor` and its kin need their class of every type constructor around the last parameter.
    fn mapping_needs(&mut self, request: &Request, case: &Case) -> Result<TypeIds, Refusal> {
        let mut needs = TypeIds::new();
        let Some(&parameter) = request.dropped.last() else { return Ok(needs) };
        if self.store.variables(&case.required).contains(&parameter)
            || request.class != FOLDABLE
                && self.store.variables(&case.provided).contains(&parameter)
        {
            return because("a constraint mentions the last parameter");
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
            (Node::Constructor(known::ARROW), _) => {
                because("a field is a function of the last parameter")
            }
            (Node::Constructor(tuple), _) if tuple.origin == known::UNIT.origin => arguments
                .iter()
                .try_for_each(|&part| self.map_over(class, parameter, part, result, needs)),
            (Node::Forall(_), _) => {
                let quantifier = self.store.quantifier(head);
                let mut inner = TypeIds::new();
                self.map_over(class, parameter, quantifier.body, result, &mut inner)?;
                let given = self.with_superclasses(&quantifier.context);
                needs.extend(
                    inner
                        .into_iter()
                        .filter(|&need| !given.iter().any(|&given| self.store.equal(given, need))),
                );
                Ok(())
            }
            (_, []) if result => Ok(()),
            (_, []) => because("a field takes the last parameter as a function's argument"),
            (_, [leading @ .., last]) => {
                let container = self.store.apply_all(head, leading);
                if self.store.variables(&[container]).contains(&parameter) {
                    return because(
                        "a field uses the last parameter other than as a type's last argument",
                    );
                }
                needs.push(self.named(class, &[container]));
                self.map_over(class, parameter, *last, result, needs)
            }
        })
    }
}
