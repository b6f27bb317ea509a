//! What the values of a type are made of: its constructors, a newtype's field, and roles.

use super::Environment;
use crate::types::{
    Binder, Entity, Namespace, Quantifier, Role, Shape, Store, Substitution, TypeId, TypeIds,
    Visibility,
};

/// A data type or data instance with all its arguments.
#[derive(Clone)]
pub(in crate::infer) struct Saturated {
    /// The type that owns the constructors.
    pub owner: Entity,
    pub is_newtype: bool,
    pub whole: TypeId,
    /// New variables, for the last arguments that were missing.
    pub added: TypeIds,
}

/// One constructor, at one type.
pub(in crate::infer) struct Case {
    pub constructor: Entity,
    pub fields: TypeIds,
    pub required: TypeIds,
    pub provided: TypeIds,
    /// New bound variables.
    pub existential: TypeIds,
}

impl Case {
    /// Whether a match brings no type and no constraint into scope.
    pub fn is_plain(&self) -> bool {
        self.existential.is_empty() && self.provided.is_empty()
    }
}

impl Environment<'_> {
    /// The role of a type constructor's argument, where invisible ones count too.
    pub fn role_of_argument(&self, entity: Entity, position: usize) -> Role {
        let roles = self.type_constructor(entity).map(|found| &found.roles);
        roles.and_then(|roles| roles.get(position).copied()).unwrap_or(Role::Nominal)
    }

    pub fn is_in_scope(&self, constructor: Entity) -> bool {
        self.naming.is_in_scope(Namespace::Value, constructor)
    }

    /// Whether two of its applications can be coercible although their arguments' roles forbid it.
    pub fn may_be_newtype(&self, entity: Entity) -> bool {
        let shape = self.type_constructor(entity).map(|found| &found.shape);
        matches!(shape, Some(Shape::Data { newtype: true, .. } | Shape::Family(_)))
    }

    /// `None` unless the type applies a data type, or a data family at one of its instances.
    pub fn saturate(&mut self, store: &mut Store, partial: TypeId) -> Option<Saturated> {
        let mut owner = store.head_constructor(partial)?;
        let mut kind = self.kind_of(store, partial).unwrap_or(Store::TYPE);
        let (mut whole, mut added) = (partial, TypeIds::new());
        loop {
            let (is_visible, variable);
            if let Some((binder, quantifier)) = store.first_binder(kind) {
                (is_visible, variable) =
                    (binder.visibility == Visibility::Required, store.bound(binder));
                kind = store.instantiate_first(quantifier, variable);
            } else if let Some((parameter, rest)) = store.as_function(kind) {
                (is_visible, variable, kind) =
                    (true, store.bound(Binder::inferred(parameter)), rest);
            } else {
                break;
            }
            let apply = if is_visible { Store::apply } else { Store::kind_apply };
            whole = apply(store, whole, variable);
            added.push(variable);
        }
        if let Shape::Family(_) = self.type_constructor(owner)?.shape {
            let arguments = store.full_spine(whole).1;
            let representation = self.reduce(store, owner, &arguments)?;
            owner = store.head_constructor(representation)?;
        }
        let Shape::Data { newtype, .. } = self.type_constructor(owner)?.shape else { return None };
        Some(Saturated { owner, is_newtype: newtype, whole, added })
    }

    /// A constructor of the type `whole`.
    pub fn case(&mut self, store: &mut Store, constructor: Entity, whole: TypeId) -> Option<Case> {
        let entry = self.constructor_entry(store, constructor)?;
        let (variables, mut found) = (&entry.scheme.variables, Substitution::default());
        if !variables.is_empty() {
            let (_, result) = store.fields_and_result(entry.scheme.body, entry.arity);
            store.matches(variables, result, whole, &mut found);
            self.match_kinds(store, variables, &mut found);
        }
        let Quantifier { variables, context, body } =
            store.open(entry.scheme.clone(), |store, position, binder| {
                found.get(variables[position]).unwrap_or_else(|| store.bound(binder))
            });
        let (required, provided) = context.split_at(entry.required);
        Some(Case {
            constructor,
            fields: store.fields_and_result(body, entry.arity).0,
            required: required.into(),
            provided: provided.into(),
            existential: variables[entry.universal..].into(),
        })
    }

    /// The type of a newtype's field, eta-reduced by the added arguments if it can be.
    pub fn newtype_field(&mut self, store: &mut Store, newtype: &Saturated) -> Option<TypeId> {
        let constructor = *self.data_constructors(newtype.owner)?.0.first()?;
        let mut field = *self.case(store, constructor, newtype.whole)?.fields.first()?;
        if newtype.added.is_empty() || store.has_error(field) {
            return Some(field);
        }
        for &parameter in newtype.added.iter().rev() {
            let parts = store.as_apply(field).or_else(|| store.view(field).pair());
            field = parts.filter(|&(_, last)| store.equal(last, parameter))?.0;
        }
        let is_free = store.variables(&[field]).iter().any(|it| newtype.added.contains(it));
        (!is_free).then_some(field)
    }

    /// What a newtype stands for, if its constructor is in scope.
    pub fn unwrap_newtype(&mut self, store: &mut Store, id: TypeId) -> Option<TypeId> {
        store.head_constructor(id).filter(|&head| self.may_be_newtype(head))?;
        let newtype = self.saturate(store, id).filter(|it| it.is_newtype)?;
        let constructor = *self.data_constructors(newtype.owner)?.0.first()?;
        let field = self.newtype_field(store, &newtype)?;
        // The field of `IO` or `ST` cannot be stated, so only their roles count.
        let is_stated = self.defining_span(constructor).is_some() || !store.has_error(field);
        (is_stated && self.is_in_scope(constructor)).then_some(field)
    }
}
