//! Scopes, imports, exports and fixity: from the syntax tree to rules. Knows nothing of types
//! beyond their names.

mod bindings;
mod classes;
mod data;
mod equations;
mod exports;
mod expressions;
mod fixity;
mod habits;
mod imports;
mod locals;
mod names;
mod patterns;
mod pragmas;
mod records;
mod remarks;
mod salvage;
mod scope;
mod slips;
mod suggest;
#[cfg(test)]
mod tests;
mod top;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::{Arena, Code, Diagnostic, Extension, Name, NameTable, Span, Spanned};
use crate::syntax::tree::{self, Path};
use crate::trs::{self, Term, TermId, TypeVariableId, VariableId};
use crate::types::{Entity, Fixity, Namespace, World};
pub use habits::TRANSLATION;
use locals::{Scoped, VariableFacts};
pub use scope::Scope;

/// A module as rules, with what was wrong in it.
pub struct Lowered<'w> {
    pub program: trs::Program,
    pub scope: Scope<'w>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Resolves every name of `module`, whose own entities get `origin`.
pub fn lower<'w>(module: &tree::Module, origin: Name, world: &'w dyn World) -> Lowered<'w> {
    let name = module.name.map_or(const { Name::known("Main") }, |name| name.value);
    Lowerer {
        module,
        tree: &module.nodes,
        world,
        scope: Scope::new(name, origin),
        nodes: nodes_for(&module.nodes),
        diagnostics: Vec::new(),
        globals: NameTable::default(),
        fixities: FxHashMap::default(),
        classes: FxHashSet::default(),
        broken: FxHashSet::default(),
        unparsed: FxHashSet::default(),
        unbound_values: Vec::new(),
        names_unknown: module.broken_header,
        locals: Scoped::default(),
        type_variables: Scoped::default(),
        implicit: Scoped::default(),
        facts: Vec::with_capacity(module.nodes.expressions.len() / 5),
        uses: Vec::new(),
        records: records::Records::default(),
        pragmas: Vec::new(),
        in_rewrite_rule: false,
        suggester: suggest::Suggester::default(),
    }
    .module()
}

/// Arenas that will seldom have to grow.
fn nodes_for(tree: &tree::Nodes) -> trs::Nodes {
    let expressions = tree.expressions.len();
    trs::Nodes {
        terms: Arena::with_capacity(expressions * 3 / 4),
        patterns: Arena::with_capacity(expressions / 5),
        variables: Arena::with_capacity(expressions / 5),
        type_terms: Arena::with_capacity(tree.types.len()),
        ..trs::Nodes::default()
    }
}

struct Lowerer<'m, 'w> {
    module: &'m tree::Module,
    tree: &'m tree::Nodes,
    world: &'w dyn World,
    scope: Scope<'w>,
    nodes: trs::Nodes,
    diagnostics: Vec<Diagnostic>,
    /// The top-level spellings that have been found to have one meaning.
    globals: NameTable<(Namespace, Path), names::Global>,
    fixities: FxHashMap<(Namespace, Name), Fixity>,
    /// The classes that this module declares.
    classes: FxHashSet<Entity>,
    /// Names that something already reported may have meant to define.
    broken: FxHashSet<Name>,
    /// Those among them that a declaration with a syntax error may define.
    unparsed: FxHashSet<Name>,
    /// Unbound variables of the current function, each with the place of its diagnostic.
    unbound_values: Vec<(Name, usize)>,
    /// An import or a `..` could not be read, so any name may come from there.
    names_unknown: bool,
    locals: Scoped<VariableId>,
    type_variables: Scoped<TypeVariableId>,
    /// The variables that the type being read has quantified so far by mentioning them.
    implicit: Scoped<TypeVariableId>,
    /// One for each variable.
    facts: Vec<VariableFacts>,
    /// For each block that is being read, outermost first, what its current definition mentions.
    uses: Vec<trs::Uses>,
    records: records::Records,
    pragmas: Vec<Spanned<trs::TypedPragma>>,
    /// Type variables are scoped in a `RULES` pragma, whatever the extensions.
    in_rewrite_rule: bool,
    suggester: suggest::Suggester,
}

impl Lowerer<'_, '_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(code, span, message));
    }

    fn has(&self, extension: Extension) -> bool {
        self.module.extensions.has(extension)
            || self.in_rewrite_rule && extension == Extension::ScopedTypeVariables
    }

    fn require(&mut self, extension: Extension, span: Span, what: &str) {
        if !self.has(extension) {
            self.report(self.module.extension_off(extension, span, what));
        }
    }

    fn add_term(&mut self, span: Span, value: Term) -> TermId {
        self.nodes.terms.add(Spanned { value, span })
    }
}

fn unqualified(name: Name) -> Path {
    Path { qualifier: None, name }
}

fn bare_name(path: Spanned<Path>) -> Spanned<Name> {
    Spanned { value: path.value.name, span: path.span }
}

/// A path as it is written.
fn spelling(path: Path) -> String {
    match path.qualifier {
        Some(qualifier) => format!("{qualifier}.{}", path.name),
        None => path.name.to_string(),
    }
}

fn is_constructor(name: Name) -> bool {
    name.as_str().starts_with(|first: char| first.is_uppercase() || ":([".contains(first))
}

/// "no arguments", "1 argument", "2 arguments".
fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// "`a`, `b` and `c`", cut short if there are many.
fn listing(names: impl IntoIterator<Item = Name>) -> String {
    const SHOWN: usize = 8;
    let mut words: Vec<_> =
        names.into_iter().take(SHOWN + 1).map(|name| format!("`{name}`")).collect();
    if let Some(extra) = words.get_mut(SHOWN) {
        *extra = "more".into();
    }
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}
