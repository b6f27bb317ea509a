//! What the declarations say of a constructor, whatever type it is used at.

use rustc_hash::FxHashMap;

use crate::infer::environment::Environment;
use crate::source::deeper;
use crate::types::{Entity, Node, Shape, Store, TypeId, known};

#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub arity: usize,
    /// Its data type, with the number of constructors. `None` for a pattern synonym.
    pub owner: Option<(Entity, usize)>,
    /// Types or `COMPLETE` sets may rule out this constructor, or what is left without it.
    pub is_doubtful: bool,
    /// It requires a constraint on a type that the matched value's type does not decide.
    pub is_overloaded: bool,
}

#[derive(Default)]
pub(super) struct Constructors {
    summaries: FxHashMap<Entity, Summary>,
    /// For a data type, whether some and whether all of its constructors can be used at any arguments.
    usable: FxHashMap<Entity, (bool, bool)>,
}

impl Constructors {
    pub fn summary(
        &mut self,
        store: &mut Store,
        environment: &mut Environment,
        entity: Entity,
    ) -> Option<Summary> {
        if let Some(&summary) = self.summaries.get(&entity) {
            return Some(summary);
        }
        let found = environment.constructor(entity)?;
        let arity = found.strict.len();
        let owner = match environment.type_constructor(found.owner).map(|it| &it.shape) {
            Some(Shape::Data { constructors, .. }) if !found.synonym => {
                Some((found.owner, constructors.len()))
            }
            _ => None,
        };
        let is_doubtful = owner.is_none_or(|(owner, _)| !self.usable(store, environment, owner).1)
            || !environment.complete_sets(entity).is_empty();
        let is_overloaded = owner.is_none() && is_overloaded(store, environment, entity);
        let summary = Summary { arity, owner, is_doubtful, is_overloaded };
        self.summaries.insert(entity, summary);
        Some(summary)
    }

    /// Whether a type has a value other than bottom, whatever is given and whatever its variables are.
    pub fn is_surely_inhabited(
        &mut self,
        store: &mut Store,
        environment: &mut Environment,
        ty: TypeId,
    ) -> bool {
        match store.head(ty) {
            Node::Constructor(owner) => deeper(|| self.usable(store, environment, owner).0),
            Node::Function(..) | Node::Forall(_) | Node::Error => true,
            _ => false,
        }
    }

    fn usable(
        &mut self,
        store: &mut Store,
        environment: &mut Environment,
        owner: Entity,
    ) -> (bool, bool) {
        if let Some(&known) = self.usable.get(&owner) {
            return known;
        }
        // As in GHC, a type that is strict in itself counts as inhabited.
        self.usable.insert(owner, (true, true));
        let usable = match constructors_of(environment, owner) {
            Some((all, newtype)) => all.into_iter().fold((false, true), |(some, all), entity| {
                let is_usable = self.is_always_usable(store, environment, entity, newtype);
                (some || is_usable, all && (is_usable || newtype))
            }),
            None => (environment.family(store, owner).is_none(), true),
        };
        self.usable.insert(owner, usable);
        usable
    }

    fn is_always_usable(
        &mut self,
        store: &mut Store,
        environment: &mut Environment,
        entity: Entity,
        newtype: bool,
    ) -> bool {
        let Some(entry) = environment.constructor_entry(store, entity) else { return true };
        entry.is_plain()
            && strict_fields(store, environment, entity, entry.scheme.body, newtype)
                .into_iter()
                .all(|field| self.is_surely_inhabited(store, environment, field))
    }
}

fn is_overloaded(store: &mut Store, environment: &mut Environment, entity: Entity) -> bool {
    environment.constructor_entry(store, entity).is_some_and(|entry| {
        let result = store.fields_and_result(entry.scheme.body, entry.arity).1;
        let decided = store.variables(&[result]);
        let constrained = store.variables(&entry.scheme.context[..entry.required]);
        constrained.iter().any(|variable| !decided.contains(variable))
    })
}

/// The constructors of a data type, and whether it is a newtype. `None` if they are not known.
pub(super) fn constructors_of(
    environment: &Environment,
    owner: Entity,
) -> Option<(Vec<Entity>, bool)> {
    let (all, newtype) = environment.data_constructors(owner)?;
    // The library lists no constructors for a primitive type either.
    let is_abstract = all.is_empty()
        && environment.type_constructor(owner)?.span.is_none()
        && !matches!(owner, known::VOID | known::GENERIC_VOID);
    (!is_abstract).then(|| (all.into_vec(), newtype))
}

/// The fields that cannot be bottom in an evaluated value, out of the constructor's type `body`.
pub(super) fn strict_fields(
    store: &mut Store,
    environment: &Environment,
    entity: Entity,
    body: TypeId,
    newtype: bool,
) -> Vec<TypeId> {
    let Some(found) = environment.constructor(entity) else { return Vec::new() };
    let fields = store.fields_and_result(body, found.strict.len()).0.into_iter();
    fields.zip(&found.strict).filter(|(_, strict)| **strict || newtype).map(|it| it.0).collect()
}
