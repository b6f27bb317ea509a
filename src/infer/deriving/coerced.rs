//! Newtype deriving and DerivingVia: the methods of another type's instance, coerced.

use super::{Deriver, Goal, Needs, Outcome, because};
use crate::infer::environment::{InstanceEntry, Saturated};
use crate::infer::fault::{Feature, Obstacle};
use crate::source::Extension;
use crate::types::{Binder, Entity, Quantifier, Store, TypeId, TypeIds, Visibility};

impl Deriver<'_, '_> {
    pub(super) fn newtype_needs(&mut self, goal: &Goal, data: &Saturated) -> Outcome {
        _ = self.constructors(data.owner)?;
        match self.environment.newtype_field(self.store, data) {
            Some(field) => self.coerced_needs(goal, field),
            None => because(Obstacle::EtaReduction),
        }
    }

    /// `source` is the type whose instance is taken.
    pub(super) fn coerced_needs(&mut self, goal: &Goal, source: TypeId) -> Outcome {
        let mut needs = Needs::default();
        let Some(((partial, _), class)) =
            self.store.as_apply(goal.head).zip(self.class(goal.class))
        else {
            return Ok(needs);
        };
        let (methods, families) = (class.methods.clone(), class.families.clone());
        if self.store.has_error(source) {
            return Ok(needs);
        }
        for name in families {
            self.add_coerced_equation(goal, Entity { name, ..goal.class }, source)?;
        }
        if methods.is_empty() {
            return Ok(needs);
        }
        if self.store.is_polymorphic(source) {
            return because(Obstacle::PolymorphicField);
        }
        let original = self.store.apply(partial, source);
        needs.constraints.push(original);
        // The roles in the methods of these are representational, and they are derived very often.
        if goal.request.via.is_none() && super::ALWAYS_COERCED.contains(&goal.class) {
            return Ok(needs);
        }
        for name in methods {
            let scheme = self.environment.symbol(self.store, Entity { name, ..goal.class });
            let [from, to] =
                [original, goal.head].map(|it| self.environment.method_at(self.store, scheme, it));
            self.add_method(goal, from, to, &mut needs);
        }
        Ok(needs)
    }

    /// A method is coerced under its own variables and context. Where GHC infers the instance's
    /// context, it also asks that the two methods' contexts are coercible.
    fn add_method(&mut self, goal: &Goal, from: TypeId, to: TypeId, needs: &mut Needs) {
        let [from, to] = [from, to].map(|it| self.store.flat_quantifier(it));
        if (from.variables.len(), from.context.len()) != (to.variables.len(), to.context.len()) {
            return;
        }
        let from = self.store.open(from, |_, position, _| to.variables[position]);
        let mut parts = vec![self.store.coercible(Store::TYPE, from.body, to.body)];
        for (&taken, &given) in from.context.iter().zip(&to.context) {
            parts.push(match goal.request.infers_context {
                true => self.store.coercible(Store::CONSTRAINT, taken, given),
                false => taken,
            });
        }
        let within = |part| self.store.forall(to.variables.clone(), to.context.clone(), part);
        needs.constraints.extend(parts.into_iter().map(within));
    }

    /// Adds `F (N a) x = F source x`, for an associated family.
    fn add_coerced_equation(&mut self, goal: &Goal, family: Entity, source: TypeId) -> Outcome<()> {
        let Some(entry) = self.environment.family(self.store, family) else { return Ok(()) };
        let last = goal.arguments.len().checked_sub(1);
        if entry.is_data {
            return because(Obstacle::DataFamily(family.name));
        }
        let Some([left, right]) = self.family_at(goal, family, source).filter(|_| {
            entry.class.as_ref().is_some_and(|(_, positions)| positions.contains(&last))
        }) else {
            return because(Obstacle::FamilyParameter(family.name));
        };
        let reducible = self.store.family(right);
        let bound = self.store.variables(&[left]);
        if self.store.is_polymorphic(source)
            || self.store.variables(&[right]).iter().any(|it| !bound.contains(it))
        {
            return because(Obstacle::FamilyEquation(family.name));
        }
        if self.store.has_family(right) || !self.store.is_smaller(right, left, &[]) {
            let feature = Feature::LargeApplication(self.store.export(reducible));
            self.log.require(Extension::UndecidableInstances, goal.request.span, feature);
        }
        self.add_equation(goal, family, left, reducible);
        Ok(())
    }

    /// An associated family applied for the instance, and for `source` in place of the instance's
    /// last argument. `None` if a kind depends on that argument.
    pub(super) fn family_at(
        &mut self,
        goal: &Goal,
        family: Entity,
        source: TypeId,
    ) -> Option<[TypeId; 2]> {
        let (entry, declared) = (
            self.environment.family(self.store, family)?,
            self.environment.type_entry(self.store, family)?,
        );
        let (mut kind, mut sides) = (declared.kind, [declared.constructor; 2]);
        for &position in &entry.class.as_ref()?.1 {
            let is_last = position.is_some_and(|at| at + 1 == goal.arguments.len());
            let dependent = self.store.first_binder(kind);
            let (binder, rest) = match &dependent {
                Some(_) if is_last => return None,
                Some((binder, _)) => (*binder, kind),
                None => {
                    let (own, rest) = self.store.as_function(kind)?;
                    (Binder { visibility: Visibility::Required, ..Binder::inferred(own) }, rest)
                }
            };
            let argument = match position {
                Some(at) => *goal.arguments.get(at)?,
                None => self.store.bound(Binder::inferred(binder.kind)),
            };
            kind = dependent.map_or(rest, |(_, it)| self.store.instantiate_first(it, argument));
            let is_visible = binder.visibility == Visibility::Required;
            let apply = if is_visible { Store::apply } else { Store::kind_apply };
            let other = if is_last { source } else { argument };
            sides = [apply(self.store, sides[0], argument), apply(self.store, sides[1], other)];
        }
        Some(sides)
    }

    pub(super) fn add_equation(
        &mut self,
        goal: &Goal,
        family: Entity,
        left: TypeId,
        right: TypeId,
    ) {
        let (variables, body) = (self.store.variables(&[left]), self.store.function(left, right));
        let scheme = Quantifier { variables, context: TypeIds::new(), body };
        let equation = InstanceEntry::new(self.store, family, scheme);
        self.environment.register_equation(self.store, self.log, equation, goal.request.span);
    }
}
