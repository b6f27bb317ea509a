//! `Functor`, `Foldable` and `Traversable`, which need their class of each type around the last parameter.

use super::{Deriver, Outcome, because};
use crate::infer::Place;
use crate::infer::environment::Case;
use crate::infer::fault::Obstacle;
use crate::source::{Span, deeper};
use crate::types::known::{self, FOLDABLE, FUNCTOR, GENERIC1, TRAVERSABLE};
use crate::types::{Entity, Node, Quantifier, Store, TypeId, TypeIds};

impl Deriver<'_, '_> {
    pub(super) fn mentions(&mut self, whole: TypeId, variable: TypeId) -> bool {
        self.store.variables(&[whole]).contains(&variable)
    }

    /// In `data C f g a = C (f (g a))` the kinds are open, but `Functor f` needs `f :: Type -> Type`.
    pub(super) fn unify_container_kinds(&mut self, class: Entity, whole: TypeId, last: TypeId) {
        if !matches!(class, FUNCTOR | FOLDABLE | TRAVERSABLE | GENERIC1) {
            return;
        }
        let Some(data) = self.environment.saturate(self.store, whole) else { return };
        let (parameter, mut needs) = (self.store.expand(last), TypeIds::new());
        for constructor in self.constructors(data.owner).into_iter().flatten() {
            let Some(case) = self.environment.case(self.store, constructor, whole) else {
                continue;
            };
            // What cannot be derived is reported later, by the same two functions.
            if class == GENERIC1 {
                for field in case.fields {
                    let _ = self.generic_field(field, parameter, &mut needs);
                }
            } else {
                needs.extend(self.mapping_needs(class, &case, parameter).unwrap_or_default());
            }
        }
        for need in needs {
            let container = self.store.as_apply(need).map(|(_, container)| container);
            if let Some(kind) = container.and_then(|it| self.environment.kind_of(self.store, it)) {
                self.solver().equate_kinds(
                    Store::TYPE_TO_TYPE,
                    kind,
                    Place::Other(Span::default()),
                );
            }
        }
    }

    pub(super) fn mapping_needs(
        &mut self,
        class: Entity,
        case: &Case,
        parameter: TypeId,
    ) -> Outcome<TypeIds> {
        if self.store.variables(&case.required).contains(&parameter)
            || class != FOLDABLE && self.store.variables(&case.provided).contains(&parameter)
        {
            return because(Obstacle::ConstrainedParameter);
        }
        let mut needs = TypeIds::new();
        for &field in &case.fields {
            self.map_over(class, parameter, field, true, &mut needs)?;
        }
        Ok(needs)
    }

    fn map_over(
        &mut self,
        class: Entity,
        parameter: TypeId,
        part: TypeId,
        is_covariant: bool,
        needs: &mut TypeIds,
    ) -> Outcome<()> {
        if !self.mentions(part, parameter) {
            return Ok(());
        }
        let (head, arguments) = self.store.spine(part);
        deeper(|| match (self.store.node(head), &arguments[..]) {
            (Node::Constructor(known::ARROW), &[from, to]) if class == FUNCTOR => {
                self.map_over(class, parameter, from, !is_covariant, needs)?;
                self.map_over(class, parameter, to, is_covariant, needs)
            }
            (Node::Constructor(known::ARROW), _) => because(Obstacle::FunctionField),
            (Node::Constructor(tuple), _) if known::tuple_size(tuple).is_some() => arguments
                .iter()
                .try_for_each(|&part| self.map_over(class, parameter, part, is_covariant, needs)),
            // An action cannot give back a polymorphic value.
            (Node::Forall(_), _) if class == TRAVERSABLE => because(Obstacle::PolymorphicField),
            (Node::Forall(_), _) => {
                let Quantifier { variables, context, body } = self.store.quantifier(head);
                if self.store.variables(&context).contains(&parameter) {
                    return because(Obstacle::ConstrainedParameter);
                }
                let mut inner = TypeIds::new();
                self.map_over(class, parameter, body, is_covariant, &mut inner)?;
                let within = |need| self.store.forall(variables.clone(), context.clone(), need);
                needs.extend(inner.into_iter().map(within));
                Ok(())
            }
            _ if head == parameter && is_covariant => Ok(()),
            _ if head == parameter => because(Obstacle::ContravariantField),
            _ => {
                let (container, last) = self.container(part, parameter)?;
                needs.push(self.store.named(class, &[container]));
                self.map_over(class, parameter, last, is_covariant, needs)
            }
        })
    }

    /// Takes apart `f t`, where only `t` may mention the parameter.
    pub(super) fn container(
        &mut self,
        part: TypeId,
        parameter: TypeId,
    ) -> Outcome<(TypeId, TypeId)> {
        match self.store.as_apply(part) {
            Some((container, last)) if !self.mentions(container, parameter) => {
                Ok((container, last))
            }
            _ => because(Obstacle::ParameterNotLast),
        }
    }
}
