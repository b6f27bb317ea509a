//! Which of the bundled orphan instances a module can see.

use smallvec::SmallVec;

use super::index::{Fact, Module, OrphanModule};
use crate::source::Name;

/// The bundled modules with orphan instances that a module imports, directly or not.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Orphans {
    /// Sorted.
    modules: SmallVec<[OrphanModule; 8]>,
}

impl Orphans {
    /// Adds those that come with a module. Says whether that module is bundled.
    pub fn import(&mut self, module: Name) -> bool {
        let found = Module::named(module.as_str());
        found.into_iter().flat_map(Module::orphans).for_each(|orphan| self.add(orphan));
        found.is_some()
    }

    pub fn include(&mut self, other: &Self) {
        other.modules.iter().for_each(|&orphan| self.add(orphan));
    }

    fn add(&mut self, module: OrphanModule) {
        if let Err(position) = self.modules.binary_search(&module) {
            self.modules.insert(position, module);
        }
    }

    pub(super) fn admit(&self, instance: Fact) -> bool {
        instance.orphan().is_none_or(|module| self.modules.binary_search(&module).is_ok())
    }
}
