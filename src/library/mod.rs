//! The interfaces of the bundled modules.
//!
//! They are lines of text in `facts`, which the build script indexes. A line is decoded when it is
//! first asked for, so a name that no file uses costs nothing.

mod cache;
mod decode;
mod index;
mod layout;
mod notation;
mod packages;
#[cfg(test)]
mod tests;

pub use packages::package_of;

use crate::source::Name;
use crate::types::{Entity, Export, Exports, Instance, Namespace, TypeConstructor, Value, World};
use cache::{CHUNK, Cache};
use index::{DEFINITION_COUNT, Definition, Exported, INSTANCE_COUNT, MODULE_COUNT, Module};

/// The bundled library. It answers `None` for whatever is not bundled.
pub struct Bundled;

static VALUES: Cache<Value, { DEFINITION_COUNT.div_ceil(CHUNK) }> = Cache::new();
static TYPES: Cache<TypeConstructor, { DEFINITION_COUNT.div_ceil(CHUNK) }> = Cache::new();
static INSTANCES: Cache<Instance, { INSTANCE_COUNT.div_ceil(CHUNK) }> = Cache::new();

static MODULES: [Module; MODULE_COUNT] = {
    let mut modules = [Module(0); MODULE_COUNT];
    let mut number = 0;
    while number < MODULE_COUNT {
        modules[number] = Module(number as u16);
        number += 1;
    }
    modules
};

impl World for Bundled {
    fn exports(&self, module: Name) -> Option<&dyn Exports> {
        Some(&MODULES[usize::from(Module::named(module.as_str())?.0)])
    }

    fn value(&self, entity: Entity) -> Option<&Value> {
        let definition = Definition::of(Namespace::Value, entity)?;
        VALUES.get(definition.0, || decode::value(definition))
    }

    fn type_constructor(&self, entity: Entity) -> Option<&TypeConstructor> {
        let definition = Definition::of(Namespace::Type, entity)?;
        TYPES.get(definition.0, || decode::type_constructor(definition))
    }

    fn instances<'a>(&'a self, class: Entity, head: Option<Entity>, found: &mut Vec<&'a Instance>) {
        let Some(class) = Definition::of(Namespace::Type, class) else { return };
        let instance = |number| INSTANCES.get(number, || decode::instance(number));
        let Some(head) = head else {
            return found.extend(index::instances_of(class).filter_map(instance));
        };
        if let Some(head) = Definition::of(Namespace::Type, head) {
            found.extend(index::instances_at(class, Some(head)).filter_map(instance));
        }
        found.extend(index::instances_at(class, None).filter_map(instance));
    }
}

impl Exports for Module {
    fn find(&self, namespace: Namespace, name: Name) -> Option<Export> {
        self.export(namespace, name.as_str()).map(describe)
    }

    fn members(&self, parent: Entity) -> Vec<Export> {
        let members =
            Definition::of(Namespace::Type, parent).into_iter().flat_map(Definition::members);
        let exported = members.filter_map(|member| {
            self.export(Namespace::Value, member.name()).filter(|it| it.definition == member)
        });
        exported.map(describe).collect()
    }

    fn all(&self) -> Vec<Export> {
        self.exports().into_iter().map(describe).collect()
    }
}

fn describe(Exported { definition, weak }: Exported) -> Export {
    let parent = definition.parent().map(Definition::entity);
    Export { namespace: definition.namespace(), entity: definition.entity(), parent, weak }
}

/// The bundled modules, the most commonly imported first.
pub fn module_names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|module| module.name())
}

/// The modules that export a name, starting with the one that a person would import.
pub fn exporters(namespace: Namespace, name: &str) -> Vec<&'static str> {
    let with_weakness =
        |module: &Module| Some((module.export(namespace, name)?.weak, module.name()));
    let mut found: Vec<_> = MODULES.iter().filter_map(with_weakness).collect();
    found.sort_by_key(|&(weak, _)| weak);
    found.into_iter().map(|(_, module)| module).collect()
}
