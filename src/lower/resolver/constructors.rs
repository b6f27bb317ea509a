//! Which constructors have which fields.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Name, NameTable};
use crate::types::{Constructor, Entity, Shape, ValueRole, World};

pub struct Constructors<'w> {
    world: &'w dyn World,
    origin: Name,
    /// This module's constructors.
    own: NameTable<Name, Constructor>,
    /// The imported types and pattern synonyms whose constructors have been entered in the tables below.
    indexed: FxHashSet<(Entity, bool)>,
    /// The constructors that have each field.
    by_field: FxHashMap<Entity, Vec<Name>>,
    /// Each constructor with each of its fields.
    pairs: FxHashSet<(Entity, Name)>,
    /// The strict fields of each constructor that has some.
    strict: FxHashMap<Entity, Vec<Name>>,
}

impl<'w> Constructors<'w> {
    pub fn new(world: &'w dyn World, origin: Name) -> Self {
        let (own, indexed, by_field, pairs, strict) = Default::default();
        Self { world, origin, own, indexed, by_field, pairs, strict }
    }

    pub fn define(&mut self, entity: Entity, constructor: Constructor) {
        self.index(entity, &constructor);
        self.own.insert(entity.name, constructor);
    }

    pub fn get(&self, constructor: Entity) -> Option<&Constructor> {
        if constructor.origin == self.origin {
            return self.own.get(&constructor.name);
        }
        match &self.world.value(constructor)?.role {
            ValueRole::Constructor(shape) => Some(shape),
            _ => None,
        }
    }

    /// Indexes the type or pattern synonym of an imported constructor or field. The questions below
    /// know of an imported one only after this call.
    pub fn index_owner(&mut self, member: Entity) {
        let world = self.world;
        let role = |entity: Entity| world.value(entity).map(|value| &value.role);
        if member.origin == self.origin {
            return;
        }
        let (owner, is_synonym) = match role(member) {
            Some(ValueRole::Constructor(constructor)) if constructor.synonym => (member, true),
            Some(&ValueRole::PatternField { pattern }) => (pattern, true),
            Some(
                &(ValueRole::Constructor(Constructor { owner, .. })
                | ValueRole::Field { owner, .. }),
            ) => (owner, false),
            _ => return,
        };
        if !self.indexed.insert((owner, is_synonym)) {
            return;
        }
        let names = match world.type_constructor(owner).map(|it| &it.shape) {
            _ if is_synonym => std::slice::from_ref(&owner.name),
            Some(Shape::Data { constructors, .. }) => constructors,
            _ => return,
        };
        for entity in names.iter().map(|&name| Entity { name, ..owner }) {
            if let Some(ValueRole::Constructor(constructor)) = role(entity) {
                self.index(entity, constructor);
            }
        }
    }

    /// Whether it is a pattern synonym, or a field of one.
    pub fn is_of_synonym(&mut self, member: Entity) -> bool {
        self.index_owner(member);
        let name = self.with_field(member).first().copied().unwrap_or(member.name);
        self.get(Entity { name, ..member }).is_some_and(|constructor| constructor.synonym)
    }

    fn index(&mut self, entity: Entity, constructor: &Constructor) {
        for (&name, &strict) in constructor.labels.iter().zip(&constructor.strict) {
            if strict {
                self.strict.entry(entity).or_default().push(name);
            }
            self.by_field.entry(Entity { name, ..entity }).or_default().push(entity.name);
            self.pairs.insert((entity, name));
        }
    }

    pub fn has(&self, constructor: Entity, field: Entity) -> bool {
        constructor.origin == field.origin && self.pairs.contains(&(constructor, field.name))
    }

    /// The constructors that have `field`, all of which come from the field's own module.
    pub fn with_field(&self, field: Entity) -> &[Name] {
        self.by_field.get(&field).map_or(&[], Vec::as_slice)
    }

    pub fn strict_fields(&self, constructor: Entity) -> &[Name] {
        self.strict.get(&constructor).map_or(&[], Vec::as_slice)
    }
}
