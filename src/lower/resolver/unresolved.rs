//! Why a name does not resolve, and what may have been meant.

use super::Resolver;
use super::suggest::common_exporter;
use crate::lower::fault::{Clue, Fault, NameFault, NameSource, Nearest};
use crate::lower::scope::Meaning;
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::Path;
use crate::types::{Entity, Namespace};

/// How many meanings of an ambiguous name are reported.
const SOURCES: usize = 4;

impl Resolver<'_> {
    /// Reports why `path` does not have exactly one usable meaning. `locals` are the local names
    /// that may have been meant, innermost first.
    pub fn unresolved(
        &mut self,
        namespace: Namespace,
        Spanned { value: path, span }: Spanned<Path>,
        locals: impl Iterator<Item = Name>,
    ) {
        match &self.scope.meanings(namespace, path)[..] {
            [] if self.recovery.suppresses(path.name) => {}
            [] => {
                let clue = self.clue(namespace, path, span, locals);
                if namespace == Namespace::Value
                    && path.qualifier.is_none()
                    && !matches!(clue, Clue::OtherNamespace)
                {
                    self.unbound_variables.push(self.faults.len());
                }
                self.report(span, NameFault::Unbound { namespace, path, clue });
            }
            // Its definition clashes with another, and that has been reported.
            [_] => {}
            several => {
                let sources = several.iter().take(SOURCES).map(|it| self.source(it)).collect();
                self.report(span, NameFault::Ambiguous { path, sources });
            }
        }
    }

    fn clue(
        &mut self,
        namespace: Namespace,
        path: Path,
        span: Span,
        locals: impl Iterator<Item = Name>,
    ) -> Clue {
        let other = match namespace {
            Namespace::Type => Namespace::Value,
            Namespace::Value => Namespace::Type,
        };
        if self.scope.resolve(other, path).is_some() {
            return Clue::OtherNamespace;
        }
        if self.query.is_some_and(|query| query.contains(span))
            && path.qualifier.is_none()
            && let Some(module) = common_exporter(self.world, namespace, path.name)
        {
            return Clue::ExportedBy(module);
        }
        let is_unknown = |it: &Name| *it != self.scope.name && !self.scope.aliases.contains_key(it);
        let unknown_qualifier = path.qualifier.filter(is_unknown);
        Clue::Spelling {
            nearest: self.nearest_in_scope(namespace, path, locals),
            unknown_qualifier,
        }
    }

    fn source(&self, &Meaning { export, import }: &Meaning) -> NameSource {
        match import.map(|index| &self.scope.imports[index]) {
            Some(import) => NameSource::Imported { module: import.module, span: import.span },
            None => NameSource::Defined(
                self.scope.defined[&(export.namespace, export.entity.name)].span,
            ),
        }
    }

    /// The spelling most like `wrong`, among `locals` and then everything at the top level.
    pub fn nearest_in_scope(
        &mut self,
        namespace: Namespace,
        wrong: Path,
        locals: impl Iterator<Item = Name>,
    ) -> Nearest {
        self.suggester.in_scope(&self.scope, namespace, wrong, locals)
    }

    /// The one of `names` that is most like `wrong`.
    pub fn nearest_among(&mut self, wrong: Name, names: impl Iterator<Item = Name>) -> Nearest {
        self.suggester.among(wrong, names)
    }

    /// The member of `parent` in scope that is most like `wrong`.
    pub fn nearest_member(&mut self, parent: Entity, wrong: Name) -> Nearest {
        // The members are listed only if the suggester has work left to look at them.
        let members = std::iter::once_with(|| self.scope.members(parent)).flatten();
        self.suggester.among(wrong, members.map(|member| member.entity.name))
    }

    /// A mark for [`Self::explain_unbound`]. It grows with each unbound variable.
    pub fn unbound_mark(&self) -> usize {
        self.unbound_variables.len()
    }

    /// Offers each variable that was found unbound since `mark` to `find`, once. That returns the
    /// span of its definition in the `where` of another equation, if there is one.
    pub fn explain_unbound(&mut self, mark: usize, find: impl Fn(Name, Span) -> Option<Span>) {
        for index in self.unbound_variables.drain(mark..) {
            let Spanned { value: fault, span } = &mut self.faults[index];
            if let Fault::Name(NameFault::Unbound { path, clue, .. }) = fault
                && let Some(definition) = find(path.name, *span)
            {
                *clue = Clue::OtherEquation(definition);
            }
        }
    }
}
