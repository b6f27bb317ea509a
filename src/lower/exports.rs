//! What a module exports, and its `main`.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Lowerer, spelling, unqualified};
use crate::source::{Code, Diagnostic, Name, Span, Spanned};
use crate::syntax::tree::{Item, Members, Path};
use crate::trs::{Term, TermId};
use crate::types::{Entity, Export, Namespace};

const MAIN: Name = Name::known("main");

#[derive(Default)]
struct ExportList {
    exports: Vec<Export>,
    /// Each name's place in `exports`, and the entry that put it there.
    places: FxHashMap<(Namespace, Name), (usize, Span)>,
}

impl Lowerer<'_, '_> {
    pub(super) fn exports(&mut self) -> Vec<Export> {
        let Some(items) = &self.module.exports else { return self.scope.own.clone() };
        let mut list = ExportList::default();
        for item in items {
            let (span, exports) = match item {
                Item::Value(name) => {
                    (name.span, Vec::from_iter(self.exported(Namespace::Value, *name)))
                }
                Item::Type { name, members } => (name.span, self.exported_type(*name, members)),
                Item::Module(name) => (name.span, self.exported_module(*name)),
            };
            for export in exports {
                self.add_export(&mut list, export, span);
            }
        }
        list.exports
    }

    fn exported(&mut self, namespace: Namespace, path: Spanned<Path>) -> Option<Export> {
        if let [only] = self.scope.meanings(namespace, path.value)[..] {
            return Some(Export { weak: false, ..only.export });
        }
        if namespace == Namespace::Type
            && self.scope.meanings(namespace, path.value).is_empty()
            && let [constructor] = self.scope.meanings(Namespace::Value, path.value)[..]
            && let Some(parent) = constructor.export.parent
        {
            let name = path.value.name;
            let message =
                format!("the constructor `{name}` can only be exported together with its type");
            let diagnostic = Diagnostic::new(Code::InvalidExport, path.span, message);
            self.report(diagnostic.with_help(format!("write `{}({name})`", parent.name)));
            return None;
        }
        self.unresolved(namespace, path);
        None
    }

    fn exported_type(&mut self, name: Spanned<Path>, members: &Members) -> Vec<Export> {
        let Some(parent) = self.exported(Namespace::Type, name) else { return Vec::new() };
        let mut exports = vec![parent];
        match members {
            Members::None => {}
            Members::All => exports.extend(self.scope.members(parent.entity)),
            Members::Listed(listed) => {
                for written in listed {
                    let found = self.scope.member(parent.entity, written.value.name).filter(|it| {
                        written.value.qualifier.is_none()
                            || self.scope.can_mean(it.namespace, written.value, it.entity)
                    });
                    if found.is_none() && !self.is_excused(written.value.name) {
                        let (member, parent) = (spelling(written.value), parent.entity.name);
                        let message = format!(
                            "`{parent}` has no constructor, field or method `{member}` in scope"
                        );
                        self.error(Code::InvalidExport, written.span, message);
                    }
                    exports.extend(found);
                }
            }
        }
        exports
    }

    /// `module M` stands for what is in scope both as `M.x` and as `x`.
    fn exported_module(&mut self, name: Spanned<Name>) -> Vec<Export> {
        let scope = &self.scope;
        let is_own = name.value == scope.name;
        let mut exports = if is_own { scope.own.clone() } else { Vec::new() };
        let imports = scope.aliases.get(&name.value);
        for import in imports.into_iter().flatten().map(|&index| &scope.imports[index]) {
            let is_unqualified = |export: &Export| {
                self.scope.can_mean(
                    export.namespace,
                    unqualified(export.entity.name),
                    export.entity,
                )
            };
            let provided = import.provided().into_iter();
            exports.extend(provided.filter(|export| !import.qualified || is_unqualified(export)));
        }
        if !is_own && imports.is_none() && !self.names_unknown {
            let module = name.value;
            let message =
                format!("`module {module}` is exported, but nothing is imported by that name");
            self.error(Code::InvalidExport, name.span, message);
        }
        exports
    }

    fn add_export(&mut self, list: &mut ExportList, export: Export, span: Span) {
        let (index, first) = match list.places.entry((export.namespace, export.entity.name)) {
            Entry::Occupied(place) => *place.get(),
            Entry::Vacant(place) => {
                place.insert((list.exports.len(), span));
                return list.exports.push(export);
            }
        };
        let earlier = &mut list.exports[index];
        if earlier.weak {
            *earlier = export;
        } else if !export.weak && earlier.entity != export.entity {
            let message =
                format!("two different things called `{}` are exported", export.entity.name);
            let diagnostic = Diagnostic::new(Code::InvalidExport, span, message);
            self.report(diagnostic.with_related(first, "the other one is exported here"));
        }
    }

    /// A mention of the program's `main`. As in GHCi, a file without a header needs none.
    pub(super) fn main(&mut self, exports: &[Export]) -> Option<TermId> {
        if self.scope.name != const { Name::known("Main") } {
            return None;
        }
        let span = self.module.name.map_or(Span::default(), |name| name.span);
        let is_main =
            |export: &&Export| export.namespace == Namespace::Value && export.entity.name == MAIN;
        let exported = exports.iter().find(is_main).map(|export| export.entity);
        let entity = match exported {
            Some(entity) if self.module.name.is_some() => entity,
            _ => self.main_in_scope(span)?,
        };
        if self.module.name.is_some() && exported.is_none() && !self.module.broken_header {
            let diagnostic =
                Diagnostic::new(Code::MissingMain, span, "the module `Main` must export `main`");
            self.report(diagnostic.with_help("add `main` to its export list"));
        }
        let defined = self.scope.definition(Namespace::Value, entity).copied();
        let variable = defined.and_then(|defined| defined.variable);
        let term = variable.map_or(Term::Symbol(entity), Term::Variable);
        Some(self.add_term(defined.map_or(span, |defined| defined.span), term))
    }

    fn main_in_scope(&mut self, span: Span) -> Option<Entity> {
        let path = Spanned { value: unqualified(MAIN), span };
        if !self.scope.meanings(Namespace::Value, path.value).is_empty() {
            return self.global(Namespace::Value, path).map(|global| global.entity);
        }
        let is_main = |item: &Item| matches!(item, Item::Value(path) if path.value.name == MAIN);
        let reported = self.module.exports.iter().flatten().any(is_main);
        if self.module.name.is_some() && !reported && !self.is_excused(MAIN) {
            let diagnostic =
                Diagnostic::new(Code::MissingMain, span, "the module `Main` must define `main`");
            let help = "define `main :: IO ()`, or give the module another name";
            self.report(diagnostic.with_help(help));
        }
        None
    }
}
