//! Names that resolve with the older GHC's libraries, and not with today's.

use super::suggest::common_modules;
use super::{Global, Resolver};
use crate::lower::fault::OlderFault;
use crate::lower::scope::Meaning;
use crate::source::{Name, Spanned};
use crate::syntax::tree::Path;
use crate::types::{Era, Export, Namespace};

impl Resolver<'_> {
    /// Like [`Self::find_global`], for a use. It warns if only the older GHC would find it.
    pub fn use_global(&mut self, namespace: Namespace, path: Spanned<Path>) -> Option<Global> {
        let global = self.find_global(namespace, path.value)?;
        if global.is_older {
            self.warn_if_older(namespace, path);
        }
        Some(global)
    }

    /// For a spelling that has one meaning. It is reported once, at its first use.
    pub(super) fn warn_if_older(&mut self, namespace: Namespace, path: Spanned<Path>) {
        if let Some(&index) = self.older_uses.get(&(namespace, path.value)) {
            let first = &mut self.faults[index].span;
            *first = path.span.min(*first);
        } else if let Some(fault) = self.older_fault(namespace, path.value) {
            self.older_uses.insert((namespace, path.value), self.faults.len());
            self.report(path.span, fault);
        }
    }

    fn older_fault(&self, namespace: Namespace, path: Path) -> Option<OlderFault> {
        let all = self.scope.all_meanings(namespace, path);
        let of_era = |era| all.iter().find(|meaning| meaning.export.era == era);
        let module = |meaning: &Meaning| Some(self.scope.imports[meaning.import?].module);
        match all.iter().filter(|meaning| meaning.export.era != Era::Older).count() {
            0 => {
                let dropped = of_era(Era::Older)?;
                let (module, home) = (module(dropped)?, self.home(dropped.export));
                Some(OlderFault::Unbound { path, module, home })
            }
            1 => None,
            _ => Some(OlderFault::Ambiguous { path, module: module(of_era(Era::Newer)?)? }),
        }
    }

    /// An entry of an import list. It is judged here, so the uses of its name need no warning.
    pub(super) fn listed(&mut self, module: Name, export: Export, path: Spanned<Path>) -> Export {
        if export.era == Era::Older {
            let (name, home) = (path.value.name, self.home(export));
            self.report(path.span, OlderFault::NotExported { module, name, home });
        }
        Export { era: Era::Both, ..export }
    }

    /// A common module that still exports it.
    fn home(&self, Export { namespace, entity, .. }: Export) -> Option<&'static str> {
        common_modules().find(|module| {
            let exports = self.world.exports(Name::new(module));
            let found = exports.and_then(|it| it.find(namespace, entity.name));
            found.is_some_and(|it| it.entity == entity && it.era != Era::Older)
        })
    }
}
