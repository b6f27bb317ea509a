//! The interfaces of the bundled modules.
//!
//! They are lines of text in `facts`, which the build script indexes. A line is decoded when it is
//! first asked for, so a name that no file uses costs nothing.

mod cache;
mod decode;
mod index;
mod layout;
mod notation;
mod older;
mod orphans;
#[cfg(test)]
mod tests;
mod unbundled;

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

pub use older::older_instances;
pub use orphans::Orphans;
pub use unbundled::package_of;

use crate::source::Name;
use crate::types::{
    Entity, Era, Export, Exports, Instance, Namespace, TypeConstructor, Value, World,
};
use cache::{CHUNK, Cache};
use index::{DEFINITION_COUNT, Definition, Exported, FACT_COUNT, Fact, MODULE_COUNT, Module};

/// The bundled library, with the orphan instances that the Prelude brings. It answers `None` for
/// whatever is not bundled.
pub struct Bundled;

static VALUES: Cache<Value, { DEFINITION_COUNT.div_ceil(CHUNK) }> = Cache::new();
static TYPES: Cache<TypeConstructor, { DEFINITION_COUNT.div_ceil(CHUNK) }> = Cache::new();
static INSTANCES: Cache<Instance, { FACT_COUNT.div_ceil(CHUNK) }> = Cache::new();

static MODULES: [Module; MODULE_COUNT] = {
    let mut modules = [Module(0); MODULE_COUNT];
    let mut number = 0;
    while number < MODULE_COUNT {
        modules[number] = Module(number);
        number += 1;
    }
    modules
};

static OF_PRELUDE: LazyLock<Orphans> = LazyLock::new(|| {
    let mut orphans = Orphans::default();
    orphans.import(const { Name::known("Prelude") });
    orphans
});

impl World for Bundled {
    fn exports(&self, module: Name) -> Option<&dyn Exports> {
        Some(&MODULES[Module::named(module.as_str())?.0])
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
        instances(&OF_PRELUDE, class, head, found);
    }

    fn older_instances<'a>(
        &'a self,
        class: Entity,
        head: Option<Entity>,
        found: &mut Vec<&'a Instance>,
    ) {
        older_instances(&OF_PRELUDE, class, head, found);
    }

    fn is_newer_instance(&self, class: Entity, head: Option<Entity>) -> bool {
        older::is_newer_instance(class, head)
    }

    fn is_newer_superclass(&self, class: Entity, position: usize) -> bool {
        older::is_newer_superclass(class, position)
    }

    fn complete_sets(&self, member: Entity, found: &mut Vec<Vec<Entity>>) {
        let facts =
            Definition::of(Namespace::Value, member).into_iter().flat_map(Definition::facts);
        found.extend(facts.filter_map(decode::complete_set));
    }
}

/// As [`World::instances`], for a module that sees these orphans.
pub fn instances(
    orphans: &Orphans,
    class: Entity,
    head: Option<Entity>,
    found: &mut Vec<&Instance>,
) {
    let Some(class) = Definition::of(Namespace::Type, class) else { return };
    let mut add = |fact: Fact| {
        if orphans.admit(fact) {
            found.extend(decoded_instance(fact));
        }
    };
    let Some(head) = head else { return class.facts().for_each(add) };
    if let Some(head) = Definition::of(Namespace::Type, head) {
        class.facts_at(Some(head)).for_each(&mut add);
    }
    class.facts_at(None).for_each(add);
}

fn decoded_instance(fact: Fact) -> Option<&'static Instance> {
    INSTANCES.get(fact.0, || decode::instance(fact))
}

impl Exports for Module {
    fn find(&self, namespace: Namespace, name: Name) -> Option<Export> {
        self.export(namespace, name.as_str()).map(describe)
    }

    fn members(&self, parent: Entity) -> Vec<Export> {
        let members =
            Definition::of(Namespace::Type, parent).into_iter().flat_map(Definition::members);
        let exported = members.filter_map(|member| {
            self.export(member.namespace(), member.name()).filter(|it| it.definition == member)
        });
        exported.map(describe).collect()
    }

    fn all(&self) -> Vec<Export> {
        self.exports().into_iter().map(describe).collect()
    }

    fn is_older(&self) -> bool {
        self.is_gone()
    }
}

fn describe(Exported { definition, era }: Exported) -> Export {
    let parent = definition.parent().map(Definition::entity);
    Export { namespace: definition.namespace(), entity: definition.entity(), parent, era }
}

/// The modules that people usually import, the commonest first.
fn common_modules() -> impl Iterator<Item = &'static str> {
    include_str!("common.txt").lines().filter(|line| !line.starts_with('#'))
}

/// The bundled modules, the most commonly imported first.
pub fn module_names() -> impl Iterator<Item = &'static str> {
    static ORDERED: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let common: FxHashSet<_> = common_modules().collect();
        let mut others: Vec<_> =
            MODULES.iter().filter(|it| !it.is_gone()).map(|it| it.name()).collect();
        others.retain(|name| !common.contains(name));
        others.sort_by_key(|name| name.starts_with("GHC.") || name.contains(".Internal"));
        common_modules().chain(others).collect()
    });
    ORDERED.iter().copied()
}

/// The modules that export a name, starting with the one that a person would import.
pub fn exporters(namespace: Namespace, name: &str) -> Vec<&'static str> {
    let exports_it = |module: &&str| Module::named(module)?.export(namespace, name);
    module_names()
        .filter(|module| exports_it(module).is_some_and(|it| it.era != Era::Older))
        .collect()
}
