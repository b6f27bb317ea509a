//! Checking a module only if an earlier check no longer holds.
//!
//! A module gets an interface even if it or an import has errors. So an error that comes and goes
//! costs its importers nothing, and an editor has types to show all the while.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::blame::Keep;
use crate::driver::dialect::Dialect;
use crate::driver::pipeline::{Inference, Pipeline};
use crate::driver::summary::{Done, PipelineOutput, Summary};
use crate::driver::world::Module;
use crate::project::Locator;
use crate::source::{Diagnostic, Name, SourceFile};
use crate::types::{Instance, Interface, Namespace, TypeConstructor, Value, ValueRole, World};

/// What came of typing a module, and what that depended on.
pub struct Check {
    file: Arc<SourceFile>,
    dialect: Option<Dialect>,
    /// A digest of its imports' exported interfaces.
    against: u64,
    interface: Arc<Interface>,
    /// `None` if it had obstacles, so that only its interface was wanted.
    diagnostics: Option<Vec<Diagnostic>>,
    /// Of the module alone.
    version: Version,
}

/// Numbers that change whenever a part of an interface does.
#[derive(Clone, Copy, Default)]
struct Version {
    /// Types, classes and instances, which concern every module that reaches them.
    declarations: u64,
    /// Also the exports, which concern only the modules that import them.
    exports: u64,
}

/// Decides which modules of a workspace must be typed again, as GHC's recompilation check does.
#[derive(Default)]
pub struct Recompilation {
    clock: AtomicU64,
    /// Of each module together with what it imports.
    versions: Mutex<FxHashMap<Name, Version>>,
    checked: Mutex<Vec<PathBuf>>,
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Recompilation {
    /// The files that were typed since the last call, sorted.
    pub fn take_checked(&mut self) -> Vec<PathBuf> {
        let mut checked =
            std::mem::take(self.checked.get_mut().unwrap_or_else(PoisonError::into_inner));
        checked.sort();
        checked
    }

    /// Finishes a summary, with its `earlier` check if that still holds.
    pub fn finish(
        &self,
        locator: &Locator<'_>,
        summary: Summary,
        imports: Vec<Option<Arc<Module>>>,
        earlier: Option<&Arc<Check>>,
    ) -> Done<Arc<Check>> {
        let below = self.version_of(&imports);
        let done = summary.finish_by(locator, imports, None, |summary, world| {
            let check = match earlier {
                Some(earlier) if earlier.holds(summary, below.exports) => earlier.clone(),
                _ => Arc::new(self.check(summary, world, below.exports, earlier)),
            };
            let own = check.diagnostics.as_ref().filter(|_| summary.obstacles.is_empty());
            let diagnostics = own.cloned().unwrap_or_else(|| summary.refusal());
            let interface = check.interface.clone();
            PipelineOutput { interface, diagnostics, notes: Vec::new(), product: Some(check) }
        });
        let origin = done.module.origin;
        let check = done.outcome.as_ref().and_then(|(_, outcome)| outcome.product.as_ref());
        let own = check.map(|check| check.version).unwrap_or_default();
        let exported = check.iter().flat_map(|check| &check.interface.exports);
        let passes_on = exported.into_iter().any(|export| export.entity.origin != origin);
        let orphans = done.module.contents.bundled_orphans();
        let declarations = digest((own.declarations, below.declarations, orphans));
        let exports = digest((declarations, own.exports, passes_on.then_some(below.exports)));
        let mut versions = self.versions.lock().unwrap_or_else(PoisonError::into_inner);
        versions.insert(origin, Version { declarations, exports });
        done
    }

    fn version_of(&self, imports: &[Option<Arc<Module>>]) -> Version {
        let versions = self.versions.lock().unwrap_or_else(PoisonError::into_inner);
        imports.iter().flatten().fold(Version::default(), |sum, import| {
            let version = versions.get(&import.origin).copied().unwrap_or_default();
            let name = import.name.map(|name| name.value);
            Version {
                declarations: digest((sum.declarations, version.declarations)),
                exports: digest((sum.exports, version.exports, name)),
            }
        })
    }

    fn check(
        &self,
        summary: &mut Summary,
        world: &dyn World,
        against: u64,
        earlier: Option<&Arc<Check>>,
    ) -> Check {
        self.checked.lock().unwrap_or_else(PoisonError::into_inner).push(summary.path.clone());
        let (interface, diagnostics) =
            summary.dialect.map(|dialect| run(summary, dialect, world)).unwrap_or_default();
        let now = 1 + self.clock.fetch_add(1, Ordering::Relaxed);
        let kept = |is_same: fn(&Interface, &Interface) -> bool| {
            earlier.filter(|old| is_same(&old.interface, &interface)).map(|old| old.version)
        };
        let version = Version {
            declarations: kept(has_same_declarations).map_or(now, |old| old.declarations),
            exports: kept(has_same_exports).map_or(now, |old| old.exports),
        };
        let (file, interface) = (summary.file.clone(), Arc::new(interface));
        Check { file, dialect: summary.dialect, against, interface, diagnostics, version }
    }
}

impl Check {
    fn holds(&self, summary: &Summary, against: u64) -> bool {
        // A place in another file may have moved although that file's interface is the same.
        let is_self_contained = |diagnostics: &Vec<Diagnostic>| {
            let mut related = diagnostics.iter().flat_map(|found| &found.related);
            related.all(|place| place.origin.is_none_or(|origin| origin == summary.origin))
        };
        let (old, new) = (&self.file, &summary.file);
        (self.against, self.dialect) == (against, summary.dialect)
            && (Arc::ptr_eq(old, new) || (&old.text, &old.encoding) == (&new.text, &new.encoding))
            && (!summary.obstacles.is_empty()
                || self.diagnostics.as_ref().is_some_and(is_self_contained))
    }
}

fn run(
    summary: &mut Summary,
    dialect: Dialect,
    world: &dyn World,
) -> (Interface, Option<Vec<Diagnostic>>) {
    let pipeline =
        Pipeline { origin: summary.origin, dialect, world, query: None, keep: Keep::ALL };
    let mut refusal = None;
    if summary.obstacles.is_empty() {
        let parsed = summary.take_parsed(dialect);
        match pipeline.check(&summary.file.text, parsed) {
            Ok(typed) => return (typed.checked.interface, Some(typed.checked.diagnostics)),
            Err(diagnostics) => refusal = Some(diagnostics),
        }
    }
    let interface =
        pipeline.inspect(&summary.take_parsed(dialect), |Inference { mut checker, .. }| {
            let inferred = checker.inferred();
            checker.take_interface(inferred)
        });
    (interface, refusal)
}

fn is_same_value(old: &Interface, new: &Interface, name: Name) -> bool {
    let unplaced = |value: &Value| Value { span: None, ..value.clone() };
    old.values.get(&name).map(unplaced) == new.values.get(&name).map(unplaced)
}

fn has_same_declarations(old: &Interface, new: &Interface) -> bool {
    let unplaced = |declared: &TypeConstructor| TypeConstructor { span: None, ..declared.clone() };
    let instance = |instance: &Instance| Instance { place: None, ..instance.clone() };
    let mut members = old.values.iter().filter(|(_, value)| value.role != ValueRole::Function);
    old.types.len() == new.types.len()
        && old
            .types
            .iter()
            .all(|(name, it)| Some(unplaced(it)) == new.types.get(name).map(unplaced))
        && members.all(|(&name, _)| is_same_value(old, new, name))
        && old.complete_sets == new.complete_sets
        && old.instances.iter().map(instance).eq(new.instances.iter().map(instance))
}

fn has_same_exports(old: &Interface, new: &Interface) -> bool {
    let mut values = old.exports.iter().filter(|export| export.namespace == Namespace::Value);
    old.exports == new.exports && values.all(|export| is_same_value(old, new, export.entity.name))
}
