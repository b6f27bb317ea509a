//! What each `import` brings into scope.

use rustc_hash::FxHashSet;

use super::Resolver;
use super::suggest::common_exporter;
use crate::lower::fault::{ImportFault, OlderFault};
use crate::lower::member_namespaces;
use crate::lower::scope::{Import, Selection};
use crate::source::{Extension, Name, Spanned};
use crate::syntax::tree::{self, Item, Member, Members, Path};
use crate::types::{Era, Export, Exports, Namespace};

const PRELUDE: Name = Name::known("Prelude");

/// A name is usually looked up in each import in turn. If the number of imports times the number of
/// names may exceed this, everything that is imported is put into one table instead.
const MOST_LOOKUPS: usize = 1 << 20;
/// Up to this many imports are always searched in turn.
const FEW_IMPORTS: usize = 16;

impl<'w> Resolver<'w> {
    pub fn add_imports(&mut self, module: &tree::Module) {
        let imports = &module.imports;
        if self.has(Extension::ImplicitPrelude)
            && self.scope.name != PRELUDE
            && imports.iter().all(|import| import.module.value != PRELUDE)
            && let Some(exports) = self.exports_of(PRELUDE)
        {
            self.scope.add_import(Import {
                span: None,
                module: PRELUDE,
                alias: PRELUDE,
                qualified: false,
                exports,
                selection: Selection::AllBut(FxHashSet::default()),
            });
        }
        let mentions = module.nodes.expressions.len() + module.nodes.types.len();
        let list_all = imports.len() > FEW_IMPORTS && imports.len() * mentions > MOST_LOOKUPS;
        for written in imports {
            let Some(mut import) = self.import(written) else { continue };
            if list_all {
                import.selection = Selection::Only(import.provided());
            }
            self.scope.add_import(import);
        }
    }

    fn exports_of(&mut self, module: Name) -> Option<&'w dyn Exports> {
        let exports = self.world.exports(module);
        self.recovery.suppresses_all |= exports.is_none();
        exports
    }

    fn import(&mut self, import: &tree::Import) -> Option<Import<'w>> {
        let module = import.module.value;
        let exports = self.exports_of(module)?;
        if exports.is_older() {
            self.report(import.module.span, OlderFault::Module(module));
        }
        let items = import.items.iter().flatten().filter(|item| self.is_importable(item));
        let items: Vec<_> = items.collect();
        let selection = if import.hiding || import.items.is_none() {
            Selection::AllBut(items.into_iter().flat_map(|item| hidden(exports, item)).collect())
        } else {
            let mut selected = Vec::new();
            for item in items {
                self.select(module, exports, item, &mut selected);
            }
            Selection::Only(selected)
        };
        let (span, alias) = (Some(import.span), import.alias.unwrap_or(module));
        Some(Import { span, module, alias, qualified: import.qualified, exports, selection })
    }

    fn is_importable(&mut self, item: &Item) -> bool {
        match item {
            Item::Module(name) => {
                self.report(name.span, ImportFault::ModuleItem);
                return false;
            }
            Item::Value(name) | Item::Type { name, .. } if name.value.qualifier.is_some() => {
                self.report(name.span, ImportFault::QualifiedItem(name.value));
            }
            _ => {}
        }
        true
    }

    fn select(&mut self, module: Name, from: &dyn Exports, item: &Item, into: &mut Vec<Export>) {
        let (namespace, name, members) = match item {
            Item::Value(name) => (Namespace::Value, *name, None),
            Item::Type { name, members } => (Namespace::Type, *name, members.as_ref()),
            Item::Module(_) => return,
        };
        let Some(export) = from.find(namespace, name.value.name) else {
            self.not_exported(module, from, namespace, name);
            if let Some(members) = members {
                self.recovery.suppresses_all |= members.all.is_some();
                self.recovery.suppressed.extend(members.listed.iter().map(|it| it.path.value.name));
            }
            return;
        };
        into.push(self.listed(module, export, name));
        let Some(members) = members else { return };
        if members.all.is_some() {
            let era = |member: Export| if export.era == Era::Both { member.era } else { Era::Both };
            into.extend(
                from.members(export.entity).into_iter().map(|it| Export { era: era(it), ..it }),
            );
        }
        for written in &members.listed {
            let found = member(from, export, written);
            if found.is_empty() {
                let (parent, Spanned { value: member, span }) = (export.entity.name, written.path);
                self.report(span, ImportFault::NoSuchMember { module, parent, member });
                self.recovery.suppressed.insert(member.name);
            }
            into.extend(found.into_iter().map(|it| self.listed(module, it, written.path)));
        }
    }

    fn not_exported(
        &mut self,
        module: Name,
        from: &dyn Exports,
        namespace: Namespace,
        written: Spanned<Path>,
    ) {
        let (name, span) = (written.value.name, written.span);
        self.recovery.suppressed.insert(name);
        if let Some(Export { parent: Some(parent), .. }) = from.find(Namespace::Value, name) {
            return self.report(span, ImportFault::ConstructorAlone { name, parent: parent.name });
        }
        let exported_by = common_exporter(self.world, namespace, name);
        let all = std::iter::once_with(|| from.all()).flatten();
        let names = all
            .filter(|it| it.namespace == namespace && it.era != Era::Older)
            .map(|it| it.entity.name);
        let nearest = if exported_by.is_none() { self.nearest_among(name, names) } else { None };
        self.report(span, ImportFault::NotExported { module, name, exported_by, nearest });
    }
}

/// A name may be both a constructor and an associated type.
fn member(from: &dyn Exports, parent: Export, written: &Member) -> Vec<Export> {
    let found = member_namespaces(written).filter_map(|it| from.find(it, written.path.value.name));
    found.filter(|member| member.parent == Some(parent.entity)).collect()
}

/// The names that an entry of a `hiding` list hides. One that does not exist hides nothing.
fn hidden(from: &dyn Exports, item: &Item) -> Vec<(Namespace, Name)> {
    let (name, members) = match item {
        Item::Value(name) => return vec![(Namespace::Value, name.value.name)],
        Item::Type { name, members } => (name.value.name, members),
        Item::Module(_) => return Vec::new(),
    };
    let parent = from.find(Namespace::Type, name);
    let members = match members {
        // `hiding (Just)` hides a constructor too.
        None => return vec![(Namespace::Type, name), (Namespace::Value, name)],
        Some(Members { all: Some(_), .. }) => parent.map(|parent| from.members(parent.entity)),
        Some(Members { listed, .. }) => {
            let found = |it| Some(member(from, parent?, it)).filter(|found| !found.is_empty());
            listed.iter().map(found).collect::<Option<Vec<_>>>().map(|all| all.concat())
        }
    };
    let all = members.into_iter().flat_map(|members| members.into_iter().chain(parent));
    all.map(|export| (export.namespace, export.entity.name)).collect()
}
