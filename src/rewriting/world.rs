//! A module seen from a program that imports it.

use rustc_hash::FxHashMap;

use super::Module;
use crate::source::Name;
use crate::trs::flat::System;
use crate::types::{Entity, Exports, Instance, Interface, TypeConstructor, Value, World};

/// A module's own declarations, everything that it imports, and the symbols lifted from it.
pub struct Surroundings<'a> {
    origin: Name,
    interface: &'a Interface,
    imports: &'a dyn World,
    by_class: FxHashMap<Entity, Vec<&'a Instance>>,
    lifted_origin: Name,
    /// The lifted symbols that have a type.
    pub lifted: FxHashMap<Name, Value>,
}

impl<'a> Surroundings<'a> {
    pub fn new(Module { program, world: imports, interface, .. }: Module<'a>) -> Self {
        let mut by_class: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for instance in &interface.instances {
            by_class.entry(instance.class).or_default().push(instance);
        }
        let (lifted_origin, lifted) = (System::lifted_origin(), FxHashMap::default());
        Self { origin: program.origin, interface, imports, by_class, lifted_origin, lifted }
    }
}

impl World for Surroundings<'_> {
    fn exports(&self, module: Name) -> Option<&dyn Exports> {
        self.imports.exports(module)
    }

    fn value(&self, entity: Entity) -> Option<&Value> {
        match entity.origin {
            origin if origin == self.lifted_origin => self.lifted.get(&entity.name),
            origin if origin == self.origin => self.interface.values.get(&entity.name),
            _ => self.imports.value(entity),
        }
    }

    fn type_constructor(&self, entity: Entity) -> Option<&TypeConstructor> {
        if entity.origin == self.origin {
            return self.interface.types.get(&entity.name);
        }
        self.imports.type_constructor(entity)
    }

    fn instances<'a>(&'a self, class: Entity, head: Option<Entity>, found: &mut Vec<&'a Instance>) {
        self.imports.instances(class, head, found);
        let fits = |own: &&Instance| head.is_none() || own.head.is_none() || own.head == head;
        found.extend(self.by_class.get(&class).into_iter().flatten().copied().filter(fits));
    }

    fn older_instances<'a>(
        &'a self,
        class: Entity,
        head: Option<Entity>,
        found: &mut Vec<&'a Instance>,
    ) {
        self.imports.older_instances(class, head, found);
    }

    fn is_newer_instance(&self, class: Entity, head: Option<Entity>) -> bool {
        self.imports.is_newer_instance(class, head)
    }

    fn is_newer_superclass(&self, class: Entity, position: usize) -> bool {
        self.imports.is_newer_superclass(class, position)
    }
}
