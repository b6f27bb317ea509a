//! Checked modules, and the world that they make for a module that imports them.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Findings;
use crate::library::{self, Bundled, Orphans};
use crate::source::{Name, Spanned, deeper};
use crate::types::{
    Entity, Export, Exports, Instance, Interface, Namespace, TypeConstructor, Value, World,
};

/// What is kept of a file once it is checked.
pub struct Module {
    pub origin: Name,
    pub path: PathBuf,
    /// `None` if its header could not be read.
    pub name: Option<Spanned<Name>>,
    /// Why it cannot be imported: the findings of each file that is at fault. Empty if it can.
    pub faults: Vec<Arc<Findings>>,
    /// As in an outcome.
    pub missing_packages: BTreeSet<String>,
    /// The length of its text, as a measure of the memory that it holds.
    pub text_size: usize,
    pub contents: Contents,
}

/// An interface with its indexes.
#[derive(Default)]
pub struct Contents {
    interface: Arc<Interface>,
    imports: Vec<Arc<Module>>,
    /// Whether it has an instance whose class and head both come from elsewhere.
    has_orphans: bool,
    reaches_orphans: bool,
    bundled_orphans: Orphans,
    reaches_complete_sets: bool,
    /// Built on first use: most files are never imported.
    index: OnceLock<Index>,
}

#[derive(Default)]
struct Index {
    exports: FxHashMap<(Namespace, Name), Export>,
    members: FxHashMap<Entity, Vec<Export>>,
    by_class: FxHashMap<Entity, Vec<usize>>,
    /// Without orphans.
    by_head: FxHashMap<(Entity, Option<Entity>), Vec<usize>>,
}

fn is_orphan(instance: &Instance, origin: Name) -> bool {
    instance.class.origin != origin && instance.head.is_none_or(|head| head.origin != origin)
}

impl Contents {
    pub fn new(
        origin: Name,
        interface: Arc<Interface>,
        imports: Vec<Arc<Module>>,
        bundled_orphans: Orphans,
    ) -> Self {
        let has_orphans = interface.instances.iter().any(|instance| is_orphan(instance, origin));
        let reaches_orphans =
            has_orphans || imports.iter().any(|import| import.contents.reaches_orphans);
        let reaches_complete_sets = !interface.complete_sets.is_empty()
            || imports.iter().any(|import| import.contents.reaches_complete_sets);
        let index = OnceLock::new();
        Self {
            interface,
            imports,
            has_orphans,
            reaches_orphans,
            bundled_orphans,
            reaches_complete_sets,
            index,
        }
    }

    /// Those that it reaches, directly or not.
    pub fn bundled_orphans(&self) -> &Orphans {
        &self.bundled_orphans
    }

    pub fn imports(&self) -> &[Arc<Module>] {
        &self.imports
    }
}

impl Drop for Contents {
    /// A chain of imports is dropped link within link.
    fn drop(&mut self) {
        while let Some(import) = self.imports.pop() {
            deeper(|| drop(import));
        }
    }
}

impl Module {
    fn index(&self) -> &Index {
        self.contents.index.get_or_init(|| {
            let mut index = Index::default();
            for &export in &self.contents.interface.exports {
                index.exports.entry((export.namespace, export.entity.name)).or_insert(export);
                if let Some(parent) = export.parent {
                    index.members.entry(parent).or_default().push(export);
                }
            }
            for (number, instance) in self.contents.interface.instances.iter().enumerate() {
                index.by_class.entry(instance.class).or_default().push(number);
                if !is_orphan(instance, self.origin) {
                    index.by_head.entry((instance.class, instance.head)).or_default().push(number);
                }
            }
            index
        })
    }

    fn numbered<'a>(
        &'a self,
        numbers: Option<&'a Vec<usize>>,
    ) -> impl Iterator<Item = &'a Instance> {
        numbers.into_iter().flatten().map(|&number| &self.contents.interface.instances[number])
    }
}

impl Exports for Module {
    fn find(&self, namespace: Namespace, name: Name) -> Option<Export> {
        self.index().exports.get(&(namespace, name)).copied()
    }

    fn members(&self, parent: Entity) -> Vec<Export> {
        self.index().members.get(&parent).cloned().unwrap_or_default()
    }

    fn all(&self) -> Vec<Export> {
        self.contents.interface.exports.clone()
    }
}

/// The user's modules that one module reaches, in front of the bundled library.
///
/// An instance is looked for where its class or its head is defined, so a search costs the same
/// however many modules there are. Only orphans are gathered for each importer.
pub struct Imports<'m> {
    /// The origin of the module that imports them.
    importer: Name,
    direct: &'m [Arc<Module>],
    by_name: FxHashMap<Name, &'m Module>,
    by_origin: FxHashMap<Name, &'m Module>,
    reach: OnceLock<Reach<'m>>,
    orphans: FxHashMap<(Entity, Option<Entity>), Vec<&'m Instance>>,
    bundled_orphans: &'m Orphans,
    complete_sets: OnceLock<FxHashMap<Entity, Vec<&'m [Entity]>>>,
}

struct Reach<'m> {
    modules: Vec<&'m Module>,
    by_origin: FxHashMap<Name, &'m Module>,
}

/// The modules that pass a test and are reached through such modules, nearest first.
fn reached(direct: &[Arc<Module>], wanted: fn(&Module) -> bool) -> Vec<&Module> {
    let (mut modules, mut seen) = (Vec::<&Module>::new(), FxHashSet::default());
    let (mut imports, mut next) = (direct, 0);
    loop {
        let found = imports.iter().map(Arc::as_ref);
        modules.extend(found.filter(|module| wanted(module) && seen.insert(module.origin)));
        let Some(module) = modules.get(next) else { return modules };
        (imports, next) = (&module.contents.imports, next + 1);
    }
}

fn by_origin<'m>(modules: impl Iterator<Item = &'m Module>) -> FxHashMap<Name, &'m Module> {
    modules.map(|module| (module.origin, module)).collect()
}

impl<'m> Imports<'m> {
    pub fn new(importer: Name, direct: &'m [Arc<Module>], bundled_orphans: &'m Orphans) -> Self {
        let mut orphans: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let holders = reached(direct, |module| module.contents.reaches_orphans);
        for module in holders.into_iter().filter(|module| module.contents.has_orphans) {
            let instances = module.contents.interface.instances.iter();
            for instance in instances.filter(|instance| is_orphan(instance, module.origin)) {
                orphans.entry((instance.class, instance.head)).or_default().push(instance);
            }
        }
        let modules = || direct.iter().map(Arc::as_ref);
        let by_name = modules().filter_map(|module| Some((module.name?.value, module))).collect();
        Self {
            importer,
            direct,
            by_name,
            by_origin: by_origin(modules()),
            reach: OnceLock::new(),
            orphans,
            bundled_orphans,
            complete_sets: OnceLock::new(),
        }
    }

    fn reach(&self) -> &Reach<'m> {
        self.reach.get_or_init(|| {
            let modules = reached(self.direct, |_| true);
            Reach { by_origin: by_origin(modules.iter().copied()), modules }
        })
    }

    /// The imported module with this origin. The usual misses are answered without a walk.
    pub fn module(&self, origin: Name) -> Option<&'m Module> {
        let is_bundled = || origin.as_str().starts_with(char::is_alphabetic);
        if self.direct.is_empty() || origin == self.importer || is_bundled() {
            return None;
        }
        self.by_origin.get(&origin).or_else(|| self.reach().by_origin.get(&origin)).copied()
    }
}

impl World for Imports<'_> {
    fn exports(&self, module: Name) -> Option<&dyn Exports> {
        match self.by_name.get(&module) {
            Some(&module) => Some(module),
            None => Bundled.exports(module),
        }
    }

    fn value(&self, entity: Entity) -> Option<&Value> {
        match self.module(entity.origin) {
            Some(module) => module.contents.interface.values.get(&entity.name),
            None => Bundled.value(entity),
        }
    }

    fn type_constructor(&self, entity: Entity) -> Option<&TypeConstructor> {
        match self.module(entity.origin) {
            Some(module) => module.contents.interface.types.get(&entity.name),
            None => Bundled.type_constructor(entity),
        }
    }

    fn instances<'a>(&'a self, class: Entity, head: Option<Entity>, found: &mut Vec<&'a Instance>) {
        library::instances(self.bundled_orphans, class, head, found);
        if self.direct.is_empty() {
            return;
        }
        let Some(constructor) = head else {
            for module in &self.reach().modules {
                found.extend(module.numbered(module.index().by_class.get(&class)));
            }
            return;
        };
        let homes = [Some(class.origin), Some(constructor.origin).filter(|&o| o != class.origin)];
        let homes = homes.map(|origin| self.module(origin?));
        for key in [(class, head), (class, None)] {
            for module in homes.into_iter().flatten() {
                found.extend(module.numbered(module.index().by_head.get(&key)));
            }
            found.extend(self.orphans.get(&key).into_iter().flatten());
        }
    }

    fn older_instances<'a>(
        &'a self,
        class: Entity,
        head: Option<Entity>,
        found: &mut Vec<&'a Instance>,
    ) {
        library::older_instances(self.bundled_orphans, class, head, found);
    }

    fn is_newer_instance(&self, class: Entity, head: Option<Entity>) -> bool {
        Bundled.is_newer_instance(class, head)
    }

    fn is_newer_superclass(&self, class: Entity, position: usize) -> bool {
        Bundled.is_newer_superclass(class, position)
    }

    fn complete_sets(&self, member: Entity, found: &mut Vec<Vec<Entity>>) {
        Bundled.complete_sets(member, found);
        let by_member = self.complete_sets.get_or_init(|| {
            let mut by_member: FxHashMap<_, Vec<_>> = FxHashMap::default();
            let holders = reached(self.direct, |module| module.contents.reaches_complete_sets);
            for set in holders.iter().flat_map(|module| &module.contents.interface.complete_sets) {
                set.iter().for_each(|&member| by_member.entry(member).or_default().push(&set[..]));
            }
            by_member
        });
        found.extend(by_member.get(&member).into_iter().flatten().map(|set| set.to_vec()));
    }
}
