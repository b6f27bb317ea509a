//! What each `import` brings into scope.

use rustc_hash::FxHashSet;

use super::scope::{Import, Selection};
use super::suggest::home;
use super::{Lowerer, spelling};
use crate::source::{Code, Diagnostic, Extension, Name, Spanned};
use crate::syntax::tree::{self, Item, Members, Path};
use crate::types::{Export, Exports, Namespace};

const PRELUDE: Name = Name::known("Prelude");

/// Past this many questions, were every import asked about every expression, it is cheaper to list
/// the imports once.
const MOST_QUESTIONS: usize = 1 << 20;
/// So few imports are always asked.
const FEW_IMPORTS: usize = 16;

impl<'w> Lowerer<'_, 'w> {
    pub(super) fn imports(&mut self) {
        let imports = &self.module.imports;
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
        let mentions = self.tree.expressions.len() + self.tree.types.len();
        let list_all = imports.len() > FEW_IMPORTS && imports.len() * mentions > MOST_QUESTIONS;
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
        self.names_unknown |= exports.is_none();
        exports
    }

    fn import(&mut self, import: &tree::Import) -> Option<Import<'w>> {
        let module = import.module.value;
        let exports = self.exports_of(module)?;
        let items = import.items.iter().flatten().filter(|item| self.is_importable(item));
        let items: Vec<_> = items.collect();
        let selection = if import.hiding || import.items.is_none() {
            Selection::AllBut(items.into_iter().flat_map(|item| hidden(exports, item)).collect())
        } else {
            let mut selected = Vec::new();
            for item in items {
                self.select(module, exports, item, &mut selected);
            }
            // Whoever asks for a name means it.
            Selection::Only(selected.into_iter().map(|it| Export { weak: false, ..it }).collect())
        };
        let (span, alias) = (Some(import.span), import.alias.unwrap_or(module));
        Some(Import { span, module, alias, qualified: import.qualified, exports, selection })
    }

    fn is_importable(&mut self, item: &Item) -> bool {
        match item {
            Item::Module(name) => {
                self.error(Code::InvalidImport, name.span, "only an export list can name a module");
                return false;
            }
            Item::Value(name) | Item::Type { name, .. } if name.value.qualifier.is_some() => {
                let written = spelling(name.value);
                let message = format!("an import list can't have the qualified name `{written}`");
                let diagnostic = Diagnostic::new(Code::InvalidImport, name.span, message);
                self.report(diagnostic.with_help(format!("write `{}`", name.value.name)));
            }
            _ => {}
        }
        true
    }

    fn select(&mut self, module: Name, from: &dyn Exports, item: &Item, into: &mut Vec<Export>) {
        let (namespace, name, members) = match item {
            Item::Value(name) => (Namespace::Value, *name, &Members::None),
            Item::Type { name, members } => (Namespace::Type, *name, members),
            Item::Module(_) => return,
        };
        let Some(export) = from.find(namespace, name.value.name) else {
            self.not_exported(module, from, namespace, name);
            match members {
                Members::None => {}
                Members::All => self.names_unknown = true,
                Members::Listed(listed) => {
                    self.broken.extend(listed.iter().map(|it| it.value.name))
                }
            }
            return;
        };
        into.push(export);
        match members {
            Members::None => {}
            Members::All => into.extend(from.members(export.entity)),
            Members::Listed(listed) => {
                for written in listed {
                    let found = member(from, export, written.value);
                    if found.is_none() {
                        let (parent, name) = (export.entity.name, spelling(written.value));
                        let message =
                            format!("`{module}` does not export `{name}` as a part of `{parent}`");
                        self.error(Code::InvalidImport, written.span, message);
                        self.broken.insert(written.value.name);
                    }
                    into.extend(found);
                }
            }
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
        self.broken.insert(name);
        if let Some(Export { parent: Some(parent), .. }) = from.find(Namespace::Value, name) {
            let message =
                format!("the constructor `{name}` can only be imported together with its type");
            let text = format!("{}({})", parent.name.prefix_form(), name.prefix_form());
            let diagnostic = Diagnostic::new(Code::InvalidImport, span, message);
            return self.report(diagnostic.with_help(format!("write `{text}`")));
        }
        let message = format!("`{module}` does not export `{name}`");
        let diagnostic = Diagnostic::new(Code::InvalidImport, span, message);
        if let Some(home) = home(self.world, namespace, name) {
            return self.report(diagnostic.with_help(format!("`{name}` is in `{home}`")));
        }
        let all = std::iter::once_with(|| from.all()).flatten();
        let names = all.filter(|it| it.namespace == namespace).map(|it| it.entity.name);
        let diagnostic = self.suggester.among(diagnostic, name, names);
        self.report(diagnostic);
    }
}

fn member(from: &dyn Exports, parent: Export, path: Path) -> Option<Export> {
    from.find(Namespace::Value, path.name).filter(|member| member.parent == Some(parent.entity))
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
        Members::None => return vec![(Namespace::Type, name), (Namespace::Value, name)],
        Members::All => parent.map(|parent| from.members(parent.entity)),
        Members::Listed(listed) => {
            listed.iter().map(|it| member(from, parent?, it.value)).collect()
        }
    };
    let all = members.into_iter().flat_map(|members| members.into_iter().chain(parent));
    all.map(|export| (export.namespace, export.entity.name)).collect()
}
