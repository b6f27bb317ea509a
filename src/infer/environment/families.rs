//! Type families: their equations, and the one that applies.

use std::rc::Rc;

use super::{Environment, Heads, InstanceEntry};
use crate::types::{Entity, Family, Quantifier, Shape, Store, Substitution, Type, TypeId, TypeIds};

/// A [`Family`] in the store's terms. An equation's scheme has `left -> right` as its body.
#[derive(Clone)]
pub(in crate::infer) struct FamilyEntry {
    pub is_data: bool,
    pub arity: usize,
    /// `None` if it is open.
    pub equations: Option<Vec<InstanceEntry>>,
    pub injective: Vec<usize>,
    pub class: Option<(Entity, Vec<Option<usize>>)>,
    pub default: Option<InstanceEntry>,
}

impl FamilyEntry {
    pub fn export(&self, store: &mut Store) -> Family {
        let mut export = |equation: &InstanceEntry| equation.export(store);
        Family {
            is_data: self.is_data,
            arity: self.arity,
            equations: self.equations.as_ref().map(|all| all.iter().map(&mut export).collect()),
            injective: self.injective.clone(),
            class: self.class.clone(),
            default: self.default.as_ref().map(export),
        }
    }
}

impl InstanceEntry {
    /// The two sides of a family's equation.
    pub fn sides(&self, store: &mut Store) -> (TypeId, TypeId) {
        store.as_function(self.scheme.body).unwrap_or((Store::ERROR, Store::ERROR))
    }

    /// Whether some choice of variables gives it and another the same arguments; then that choice.
    pub fn overlap_with(&self, store: &mut Store, arguments: &[TypeId]) -> Option<Substitution> {
        let mut found = Substitution::default();
        let mut pairs = self.arguments.iter().zip(arguments);
        (!pairs.any(|(&own, &other)| store.are_apart(own, other, &mut found))).then_some(found)
    }

    /// Whether two equations give the same result wherever both apply.
    pub fn is_compatible_with(&self, store: &mut Store, other: &Self) -> bool {
        self.overlap_with(store, &other.arguments).is_none_or(|found| {
            let (own, other) = (self.sides(store).1, other.sides(store).1);
            store.equal_under(own, other, &found)
        })
    }
}

impl Environment<'_> {
    pub fn family(&mut self, store: &mut Store, entity: Entity) -> Option<Rc<FamilyEntry>> {
        if let Some(entry) = self.families.get(&entity) {
            return Some(entry.clone());
        }
        let Shape::Family(family) = &self.world.type_constructor(entity)?.shape else {
            return None;
        };
        let mut import = |equation: &Type| {
            let scheme = store.import(equation);
            let scheme = store.quantifier(scheme);
            InstanceEntry::new(store, entity, scheme)
        };
        let entry = Rc::new(FamilyEntry {
            is_data: family.is_data,
            arity: family.arity,
            equations: family.equations.as_ref().map(|all| all.iter().map(&mut import).collect()),
            injective: family.injective.clone(),
            class: family.class.clone(),
            default: family.default.as_ref().map(import),
        });
        if !store.is_tentative() {
            self.families.insert(entity, entry.clone());
        }
        Some(entry)
    }

    /// The equations of a family that could apply to these arguments; all of them, in order, if it is closed.
    pub fn equations(
        &mut self,
        store: &mut Store,
        family: Entity,
        arguments: &[TypeId],
    ) -> Vec<InstanceEntry> {
        self.family(store, family).and_then(|entry| entry.equations.clone()).unwrap_or_else(|| {
            let heads = Heads::of(store, arguments, |_| true);
            let candidates = self.candidates(store, family, heads);
            candidates.into_iter().map(|index| self.instances.entries[index].clone()).collect()
        })
    }

    /// The right side of the equation that applies to a family with these arguments. For a data
    /// family that is the type that represents the instance.
    pub fn reduce(
        &mut self,
        store: &mut Store,
        family: Entity,
        arguments: &[TypeId],
    ) -> Option<TypeId> {
        let entry = self.family(store, family)?;
        let Some(equations) = &entry.equations else {
            let heads = Heads::of(store, arguments, |_| true);
            return self.matching_candidates(store, family, heads).into_iter().find_map(|index| {
                let found = self.match_instance(store, index, arguments)?;
                Some(right_side(store, &self.instances.entries[index], &found))
            });
        };
        equations.iter().enumerate().find_map(|(position, equation)| {
            let mut found = equation.matches(store, arguments)?;
            let is_sure = self.match_kinds(store, &equation.scheme.variables, &mut found)
                && equations[..position].iter().all(|earlier| {
                    earlier.overlap_with(store, arguments).is_none()
                        || earlier.is_compatible_with(store, equation)
                });
            is_sure.then(|| right_side(store, equation, &found))
        })
    }

    /// The default equations that a class instance gets, but for the families that it has `written` some for.
    pub fn default_equations(
        &mut self,
        store: &mut Store,
        instance: &Quantifier,
        written: &[Entity],
    ) -> Vec<InstanceEntry> {
        let Some((class, arguments)) = store.as_named(instance.body) else { return Vec::new() };
        let Some(Shape::Class(found)) = self.type_constructor(class).map(|it| &it.shape) else {
            return Vec::new();
        };
        let families: Vec<Entity> =
            found.families.iter().map(|&name| Entity { name, ..class }).collect();
        let default = |family: Entity| {
            let entry = self.family(store, family).filter(|_| !written.contains(&family))?;
            let (default, (_, positions)) = (entry.default.as_ref()?, entry.class.as_ref()?);
            let mut found = Substitution::default();
            for (&variable, position) in default.arguments.iter().zip(positions) {
                if let Some(&argument) = position.and_then(|at| arguments.get(at)) {
                    found.insert(store.expand(variable), argument);
                }
            }
            let own = default.scheme.variables.clone();
            let opened = store.open(default.scheme.clone(), |store, at, binder| {
                found.get(own[at]).unwrap_or_else(|| store.bound(binder))
            });
            let left = store.as_function(opened.body)?.0;
            let variables = store.variables(&[left]);
            Some(InstanceEntry::new(store, family, Quantifier { variables, ..opened }))
        };
        families.into_iter().filter_map(default).collect()
    }
}

fn right_side(store: &mut Store, equation: &InstanceEntry, found: &Substitution) -> TypeId {
    let (variables, body) = (equation.scheme.variables.clone(), equation.sides(store).1);
    store.open_with(Quantifier { variables, context: TypeIds::new(), body }, found).body
}
