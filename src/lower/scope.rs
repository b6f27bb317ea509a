//! The names in scope at the top level of a module. A name is looked up in the imports only when
//! it is used.

use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{spelling, unqualified};
use crate::source::{Name, NameTable, Span};
use crate::syntax::tree::Path;
use crate::trs::VariableId;
use crate::types::{Entity, Era, Export, Exports, Namespace, Naming, known};

/// The names in scope at the top level of a module.
pub struct Scope<'w> {
    pub(super) name: Name,
    pub(super) origin: Name,
    /// What the module defines, in the order of definition.
    pub(super) own: Vec<Export>,
    pub(super) defined: NameTable<(Namespace, Name), Defined>,
    /// The indices in `own` of the members of each type or class, by its name alone. A data family
    /// may be imported, and still have members here.
    own_members: NameTable<Name, SmallVec<[u32; 4]>>,
    pub(super) imports: Vec<Import<'w>>,
    /// The imports that go by each qualifier.
    pub(super) aliases: FxHashMap<Name, Vec<usize>>,
    /// For each qualifier, the imports without a list of names. They are searched at each lookup.
    open: FxHashMap<Option<Name>, Vec<usize>>,
    /// What the imports with a list of names provide.
    listed: FxHashMap<(Namespace, Path), Meanings>,
    listed_entities: FxHashSet<(Namespace, Entity)>,
    /// The best qualifier of each entity that has been found to need one.
    qualifiers: Mutex<FxHashMap<(Namespace, Entity), Option<Name>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Defined {
    pub span: Span,
    pub parent: Option<Entity>,
    /// Set if an equation defines it.
    pub variable: Option<VariableId>,
    /// The name is defined twice. That has been reported, so its uses are not checked.
    pub clashes: bool,
}

pub(super) struct Import<'w> {
    /// `None` for the implicit import of the Prelude.
    pub span: Option<Span>,
    pub module: Name,
    pub alias: Name,
    pub qualified: bool,
    pub exports: &'w dyn Exports,
    pub selection: Selection,
}

pub(super) enum Selection {
    AllBut(FxHashSet<(Namespace, Name)>),
    Only(Vec<Export>),
}

/// One thing that a spelling can stand for.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub export: Export,
    /// An import that provides it.
    pub import: Option<usize>,
}

pub(super) type Meanings = SmallVec<[Meaning; 1]>;

impl Import<'_> {
    /// Everything that it brings into scope. This is slow, because it lists a whole interface.
    pub fn provided(&self) -> Vec<Export> {
        match &self.selection {
            Selection::Only(exports) => exports.clone(),
            Selection::AllBut(hidden) => {
                let mut all = self.exports.all();
                all.retain(|export| !hidden.contains(&(export.namespace, export.entity.name)));
                all
            }
        }
    }

    fn find(&self, namespace: Namespace, name: Name) -> Option<Export> {
        match &self.selection {
            Selection::AllBut(hidden) if !hidden.contains(&(namespace, name)) => {
                self.exports.find(namespace, name)
            }
            _ => None,
        }
    }

    fn qualifiers(&self) -> impl Iterator<Item = Option<Name>> + use<> {
        [Some(self.alias)].into_iter().chain((!self.qualified).then_some(None))
    }
}

impl<'w> Scope<'w> {
    /// The one thing that `path` stands for.
    pub fn resolve(&self, namespace: Namespace, path: Path) -> Option<Entity> {
        match self.meanings(namespace, path)[..] {
            [only] => Some(only.export.entity),
            _ => None,
        }
    }

    /// Every spelling in scope, sorted. This is slow, and meant for suggestions and completion.
    pub fn visible(&self, namespace: Namespace) -> Vec<(String, Entity)> {
        let mut visible = Vec::new();
        let is_wanted = |it: &&Export| it.namespace == namespace && it.era != Era::Older;
        let mut add = |qualifier, exports: &[Export]| {
            for &Export { entity, .. } in exports.iter().filter(is_wanted) {
                visible.push((spelling(Path { qualifier, name: entity.name }), entity));
            }
        };
        add(None, &self.own);
        add(Some(self.name), &self.own);
        for import in &self.imports {
            let provided = import.provided();
            import.qualifiers().for_each(|qualifier| add(qualifier, &provided));
        }
        visible.sort_by(|left, right| left.0.cmp(&right.0));
        visible.dedup_by(|later, earlier| later.0 == earlier.0);
        visible
    }

    pub(super) fn new(name: Name, origin: Name) -> Self {
        Self {
            name,
            origin,
            own: Vec::new(),
            defined: NameTable::default(),
            own_members: NameTable::default(),
            imports: Vec::new(),
            aliases: FxHashMap::default(),
            open: FxHashMap::default(),
            listed: FxHashMap::default(),
            listed_entities: FxHashSet::default(),
            qualifiers: Mutex::default(),
        }
    }

    pub(super) fn own_entity(&self, name: Name) -> Entity {
        Entity { origin: self.origin, name }
    }

    pub(super) fn definition(&self, namespace: Namespace, entity: Entity) -> Option<&Defined> {
        (entity.origin == self.origin).then(|| self.defined.get(&(namespace, entity.name)))?
    }

    /// Adds a definition whose name is new.
    pub(super) fn define(&mut self, namespace: Namespace, name: Name, defined: Defined) {
        let entity = self.own_entity(name);
        let export = Export { namespace, entity, parent: defined.parent, era: Era::Both };
        self.defined.insert((namespace, name), defined);
        if let Some(parent) = defined.parent {
            self.own_members.entry(parent.name).or_default().push(self.own.len() as u32);
        }
        self.own.push(export);
    }

    pub(super) fn add_import(&mut self, import: Import<'w>) {
        let index = self.imports.len();
        self.aliases.entry(import.alias).or_default().push(index);
        for qualifier in import.qualifiers() {
            let Selection::Only(exports) = &import.selection else {
                self.open.entry(qualifier).or_default().push(index);
                continue;
            };
            for &export in exports {
                let path = Path { qualifier, name: export.entity.name };
                let meanings = self.listed.entry((export.namespace, path)).or_default();
                add_meaning(meanings, Meaning { export, import: Some(index) });
                self.listed_entities.insert((export.namespace, export.entity));
            }
        }
        self.imports.push(import);
    }

    /// What `path` can stand for with today's libraries. If that is not exactly one thing, but is
    /// with the older ones, then that thing.
    pub(super) fn meanings(&self, namespace: Namespace, path: Path) -> Meanings {
        let mut meanings = self.all_meanings(namespace, path);
        if meanings.len() > 1 {
            let without = |era| meanings.iter().filter(|it| it.export.era != era).count();
            let left_out = match (without(Era::Older), without(Era::Newer)) {
                (0, _) | (2.., 1) => Era::Newer,
                _ => Era::Older,
            };
            meanings.retain(|meaning| meaning.export.era != left_out);
        }
        meanings
    }

    /// The one thing that `path` stands for, and whether that is so only with the older libraries.
    pub(super) fn resolve_in_any_era(
        &self,
        namespace: Namespace,
        path: Path,
    ) -> Option<(Entity, bool)> {
        let all = self.all_meanings(namespace, path);
        let only_without = |era| {
            let mut left = all.iter().filter(|meaning| meaning.export.era != era);
            left.next().filter(|_| left.next().is_none()).map(|only| only.export.entity)
        };
        let today = only_without(Era::Older).map(|entity| (entity, false));
        today.or_else(|| Some((only_without(Era::Newer)?, true)))
    }

    /// Whether to write `path` for `entity`. A name that today's libraries no longer provide will
    /// not do.
    fn spells(&self, namespace: Namespace, path: Path, entity: Entity) -> bool {
        matches!(self.meanings(namespace, path)[..],
            [Meaning { export, .. }] if export.entity == entity && export.era != Era::Older)
    }

    /// Whether `entity` is among the meanings of `path`.
    pub(super) fn can_mean(&self, namespace: Namespace, path: Path, entity: Entity) -> bool {
        self.all_meanings(namespace, path).iter().any(|meaning| meaning.export.entity == entity)
    }

    pub(super) fn all_meanings(&self, namespace: Namespace, path: Path) -> Meanings {
        let unimported = |entity, parent| Meaning {
            export: Export { namespace, entity, parent, era: Era::Both },
            import: None,
        };
        let mut meanings = Meanings::new();
        if let Some(entity) = built_in(namespace, path) {
            meanings.push(unimported(entity, None));
            return meanings;
        }
        if path.qualifier.is_none_or(|qualifier| qualifier == self.name)
            && let Some(defined) = self.defined.get(&(namespace, path.name))
        {
            meanings.push(unimported(self.own_entity(path.name), defined.parent));
        }
        for &index in self.open.get(&path.qualifier).into_iter().flatten() {
            if let Some(export) = self.imports[index].find(namespace, path.name) {
                add_meaning(&mut meanings, Meaning { export, import: Some(index) });
            }
        }
        for &meaning in self.listed.get(&(namespace, path)).into_iter().flatten() {
            add_meaning(&mut meanings, meaning);
        }
        // `~` is an ordinary name, but GHC still falls back on it where it is not imported.
        if meanings.is_empty()
            && (namespace, path) == (Namespace::Type, unqualified(known::EQUALITY.name))
        {
            meanings.push(unimported(known::EQUALITY, None));
        }
        meanings
    }

    /// Whether it is in scope under any spelling, even an ambiguous one.
    pub(super) fn reaches(&self, namespace: Namespace, entity: Entity) -> bool {
        let provides = |&index: &usize| {
            self.imports[index].find(namespace, entity.name).is_some_and(|it| it.entity == entity)
        };
        entity.origin == self.origin
            || self.listed_entities.contains(&(namespace, entity))
            || self.open.values().flatten().any(provides)
            || built_in(namespace, unqualified(entity.name)).is_some()
    }

    /// The constructors, fields, methods and associated types of `parent` that are in scope.
    pub(super) fn members(&self, parent: Entity) -> Vec<Export> {
        let places = self.own_members.get(&parent.name).into_iter().flatten();
        let own =
            places.map(|&place| self.own[place as usize]).filter(|it| it.parent == Some(parent));
        if parent.origin == self.origin {
            return own.collect();
        }
        let mut seen = FxHashSet::default();
        let all = self.imports.iter().flat_map(|import| import.exports.members(parent));
        let imported = all.filter(|it| {
            seen.insert((it.namespace, it.entity)) && self.reaches(it.namespace, it.entity)
        });
        imported.chain(own).collect()
    }

    /// The one of [`Self::members`] with this name.
    pub(super) fn member(
        &self,
        parent: Entity,
        namespace: Namespace,
        name: Name,
    ) -> Option<Export> {
        if self.defined.get(&(namespace, name)).is_some_and(|it| it.parent == Some(parent)) {
            let (entity, parent) = (self.own_entity(name), Some(parent));
            return Some(Export { namespace, entity, parent, era: Era::Both });
        }
        let mut all = self.imports.iter().filter_map(|import| import.exports.find(namespace, name));
        all.find(|it| it.parent == Some(parent) && self.reaches(namespace, it.entity))
    }

    fn best_qualifier(&self, namespace: Namespace, entity: Entity) -> Option<Name> {
        let qualifiers = self.imports.iter().map(|import| import.alias).chain([self.name]);
        let finds = |&qualifier: &Name| {
            let path = Path { qualifier: Some(qualifier), name: entity.name };
            self.spells(namespace, path, entity)
        };
        qualifiers.filter(finds).min_by_key(|qualifier| qualifier.as_str().len())
    }
}

impl Naming for Scope<'_> {
    fn is_in_scope(&self, namespace: Namespace, entity: Entity) -> bool {
        self.reaches(namespace, entity)
    }

    fn spell(&self, namespace: Namespace, entity: Entity) -> Option<String> {
        if self.spells(namespace, unqualified(entity.name), entity) {
            return Some(entity.name.to_string());
        }
        let mut known = self.qualifiers.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = known.entry((namespace, entity));
        let qualifier = (*entry.or_insert_with(|| self.best_qualifier(namespace, entity)))?;
        Some(format!("{qualifier}.{}", entity.name))
    }
}

fn add_meaning(meanings: &mut Meanings, new: Meaning) {
    match meanings.iter_mut().find(|old| old.export.entity == new.export.entity) {
        Some(old) => old.export.era = old.export.era.union(new.export.era),
        None => meanings.push(new),
    }
}

/// The constructors that have their own syntax, and so are always in scope.
fn built_in(namespace: Namespace, path: Path) -> Option<Entity> {
    if path.qualifier.is_some() {
        return None;
    }
    match (namespace, path.name.as_str()) {
        (Namespace::Value, ":") => Some(known::CONS),
        (Namespace::Type, "->") => Some(known::ARROW),
        (_, "[]") => Some(known::LIST),
        (_, text) if text.starts_with('(') => Some(Entity { name: path.name, ..known::UNIT }),
        _ => None,
    }
}
