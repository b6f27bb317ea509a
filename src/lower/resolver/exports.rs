//! What a module exports, and its `main`.

use std::collections::hash_map::Entry;
use std::iter;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Resolver, Sort};
use crate::lower::fault::{ExportFault, OlderFault};
use crate::lower::{member_namespaces, unqualified};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{Item, Member, Members, Module, Path};
use crate::trs::Term;
use crate::types::{Entity, Era, Export, Namespace, Shape};

const MAIN: Name = Name::known("main");

#[derive(Default)]
struct ExportList {
    exports: Vec<Export>,
    /// Each name's place in `exports`, and the entry that put it there.
    places: FxHashMap<(Namespace, Name), (usize, Span)>,
}

impl Resolver<'_> {
    pub fn exports(&mut self, module: &Module) -> Vec<Export> {
        let Some(items) = &module.exports else { return self.own_exports() };
        let mut list = ExportList::default();
        for item in items {
            let (span, exports) = match item {
                Item::Value(name) => {
                    (name.span, Vec::from_iter(self.exported(Namespace::Value, *name)))
                }
                Item::Type { name, members } => {
                    (name.span, self.exported_type(*name, members.as_ref()))
                }
                Item::Module(name) => (name.span, self.exported_module(*name)),
            };
            for export in exports {
                self.add_export(&mut list, export, span);
            }
        }
        list.exports
    }

    /// What a module without an export list exports: all that it defines, and each imported data
    /// family for which it defines constructors.
    fn own_exports(&self) -> Vec<Export> {
        let (mut exports, mut seen) = (self.scope.own.clone(), FxHashSet::default());
        for entity in self.scope.own.iter().filter_map(|export| export.parent) {
            if entity.origin != self.scope.origin
                && !self.scope.defined.contains_key(&(Namespace::Type, entity.name))
                && seen.insert(entity.name)
            {
                let parent = match self.imported_shape(entity) {
                    Some(Shape::Family(family)) => family.class.as_ref().map(|class| class.0),
                    _ => None,
                };
                exports.push(Export { namespace: Namespace::Type, entity, parent, era: Era::Both });
            }
        }
        exports
    }

    fn exported(&mut self, namespace: Namespace, path: Spanned<Path>) -> Option<Export> {
        if let [only] = self.scope.meanings(namespace, path.value)[..] {
            self.warn_if_older(namespace, path);
            return Some(Export { era: Era::Both, ..only.export });
        }
        if namespace == Namespace::Type
            && self.scope.meanings(namespace, path.value).is_empty()
            && let [constructor] = self.scope.meanings(Namespace::Value, path.value)[..]
            && let Some(parent) = constructor.export.parent
        {
            let (name, parent) = (path.value.name, parent.name);
            self.report(path.span, ExportFault::ConstructorAlone { name, parent });
            return None;
        }
        self.unresolved(namespace, path, iter::empty());
        None
    }

    fn exported_type(&mut self, name: Spanned<Path>, members: Option<&Members>) -> Vec<Export> {
        let Some(parent) = self.exported(Namespace::Type, name) else { return Vec::new() };
        let mut exports = vec![parent];
        let Some(members) = members else { return exports };
        if members.all.is_some() {
            exports.extend(self.scope.members(parent.entity));
        }
        for member in &members.listed {
            let Spanned { value: path, span } = member.path;
            let found = member_namespaces(member)
                .filter_map(|namespace| self.scope.member(parent.entity, namespace, path.name))
                .find(|it| {
                    path.qualifier.is_none() || self.scope.can_mean(it.namespace, path, it.entity)
                })
                .or_else(|| self.bundled(parent.entity, member));
            if found.is_none() && !self.recovery.suppresses(path.name) {
                let parent = parent.entity.name;
                self.report(span, ExportFault::NoSuchMember { parent, member: path });
            }
            exports.extend(found);
        }
        exports
    }

    /// A pattern synonym or a field of one, which an export can make a member of a type. Whether it
    /// matches values of that type is for the checker to say.
    fn bundled(&mut self, parent: Entity, member: &Member) -> Option<Export> {
        let namespace = Namespace::Value;
        let entity = self.scope.resolve(namespace, member.path.value)?;
        if member.is_type || !self.constructors.is_of_synonym(entity) {
            return None;
        }
        if let Some(Sort::Class | Sort::Synonym) = self.sort(parent) {
            self.report(member.path.span, ExportFault::BundledWithNonData(parent.name));
        }
        Some(Export { namespace, entity, parent: Some(parent), era: Era::Both })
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
        if !is_own && imports.is_none() && !self.recovery.suppresses_all {
            self.report(name.span, ExportFault::ModuleNotImported(name.value));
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
        if earlier.entity == export.entity {
            earlier.parent = earlier.parent.or(export.parent);
            earlier.era = earlier.era.union(export.era);
            return;
        }
        let name = export.entity.name;
        match (earlier.era, export.era) {
            (_, Era::Older) => {}
            (Era::Older, _) => *earlier = export,
            (Era::Both, Era::Newer) => self.report(span, OlderFault::ExportConflict(name)),
            (Era::Newer, Era::Both) => {
                *earlier = export;
                self.report(span, OlderFault::ExportConflict(name));
            }
            _ => self.report(span, ExportFault::Conflict { name, first }),
        }
    }

    /// A mention of the program's `main`. As in GHCi, a file without a header needs none.
    pub fn main(&mut self, module: &Module, exports: &[Export]) -> Option<Spanned<Term>> {
        if self.scope.name != const { Name::known("Main") } {
            return None;
        }
        let span = module.name.map_or(Span::default(), |name| name.span);
        let is_main =
            |export: &&Export| export.namespace == Namespace::Value && export.entity.name == MAIN;
        let exported = exports.iter().find(is_main).map(|export| export.entity);
        let entity = match exported {
            Some(entity) if module.name.is_some() => entity,
            _ => self.main_in_scope(module, span)?,
        };
        if module.name.is_some() && exported.is_none() && !module.broken_header {
            self.report(span, ExportFault::MainNotExported);
        }
        let defined = self.scope.definition(Namespace::Value, entity).copied();
        let variable = defined.and_then(|defined| defined.variable);
        let term = variable.map_or(Term::Symbol(entity), Term::Variable);
        Some(Spanned { value: term, span: defined.map_or(span, |defined| defined.span) })
    }

    fn main_in_scope(&mut self, module: &Module, span: Span) -> Option<Entity> {
        let path = Spanned { value: unqualified(MAIN), span };
        if !self.scope.meanings(Namespace::Value, path.value).is_empty() {
            return self.global(Namespace::Value, path, iter::empty()).map(|global| global.entity);
        }
        let is_main = |item: &Item| matches!(item, Item::Value(path) if path.value.name == MAIN);
        let reported = module.exports.iter().flatten().any(is_main);
        if module.name.is_some() && !reported && !self.recovery.suppresses(MAIN) {
            self.report(span, ExportFault::MainNotDefined);
        }
        None
    }
}
