//! Finding what a name stands for, and saying why when that fails.

use super::habits::translated;
use super::scope::{Defined, Meaning};
use super::suggest::{bare, home};
use super::{Lowerer, is_constructor, spelling};
use crate::source::{Code, Diagnostic, Name, Span, Spanned};
use crate::syntax::tree::Path;
use crate::trs::{Term, TermId, VariableId};
use crate::types::{Entity, Fixity, Namespace};

/// What a top-level spelling stands for.
#[derive(Clone, Copy)]
pub(super) struct Global {
    pub entity: Entity,
    /// Set if an equation of this module defines it.
    variable: Option<VariableId>,
    /// Filled in when it is first used as an operator.
    fixity: Option<Fixity>,
}

impl Lowerer<'_, '_> {
    /// A mention of a variable or constructor.
    pub(super) fn value(&mut self, path: Spanned<Path>) -> TermId {
        let term = if let Some(variable) = self.local(path.value) {
            self.mention(variable)
        } else if let Some(global) = self.find_global(Namespace::Value, path.value) {
            global.variable.map_or(Term::Symbol(global.entity), |variable| self.mention(variable))
        } else if self.is_hole(path.value) {
            self.hole(path.value.name)
        } else {
            self.unresolved(Namespace::Value, path);
            Term::Error
        };
        self.add_term(path.span, term)
    }

    pub(super) fn local(&self, path: Path) -> Option<VariableId> {
        path.qualifier.is_none().then(|| self.locals.get(path.name))?
    }

    fn is_hole(&self, path: Path) -> bool {
        path.qualifier.is_none()
            && path.name.as_str().starts_with('_')
            && !self.is_excused(path.name)
            && self.scope.meanings(Namespace::Value, path).is_empty()
    }

    pub(super) fn hole(&self, name: Name) -> Term {
        Term::Hole { name, locals: self.locals.nearby().map(|(_, variable)| variable).collect() }
    }

    /// Looks `path` up at the top level, and reports a failure.
    pub(super) fn global(&mut self, namespace: Namespace, path: Spanned<Path>) -> Option<Global> {
        let found = self.find_global(namespace, path.value);
        if found.is_none() {
            self.unresolved(namespace, path);
        }
        found
    }

    fn find_global(&mut self, namespace: Namespace, path: Path) -> Option<Global> {
        if let Some(&global) = self.globals.get(&(namespace, path)) {
            return Some(global);
        }
        let entity = self.scope.resolve(namespace, path)?;
        let defined = self.scope.definition(namespace, entity);
        if defined.is_some_and(|defined| defined.clashes) {
            return None;
        }
        let global = Global { entity, variable: defined.and_then(|it| it.variable), fixity: None };
        self.globals.insert((namespace, path), global);
        Some(global)
    }

    /// The fixity of an operator, unless it does not resolve.
    pub(super) fn fixity(&mut self, namespace: Namespace, path: Path) -> Option<Fixity> {
        if namespace == Namespace::Value
            && let Some(variable) = self.local(path)
        {
            return Some(self.facts[variable.index()].fixity);
        }
        let global = self.find_global(namespace, path)?;
        if global.fixity.is_some() {
            return global.fixity;
        }
        let entity = global.entity;
        let declared = match namespace {
            _ if entity.origin == self.scope.origin => {
                self.fixities.get(&(namespace, entity.name)).copied()
            }
            Namespace::Value => self.world.value(entity).map(|value| value.fixity),
            Namespace::Type => self.world.type_constructor(entity).map(|it| it.fixity),
        };
        let fixity = Some(declared.unwrap_or_default());
        self.globals.insert((namespace, path), Global { fixity, ..global });
        fixity
    }

    /// Whether a mistake that is already reported may be why `name` is missing.
    pub(super) fn is_excused(&self, name: Name) -> bool {
        self.names_unknown || self.broken.contains(&name)
    }

    /// Says why `path` does not have exactly one usable meaning.
    pub(super) fn unresolved(&mut self, namespace: Namespace, path: Spanned<Path>) {
        match &self.scope.meanings(namespace, path.value)[..] {
            [] if self.is_excused(path.value.name) => {}
            [] => self.unbound(namespace, path),
            // Its definition clashes with another, which is reported.
            [_] => {}
            several => self.ambiguous(path, several),
        }
    }

    fn unbound(&mut self, namespace: Namespace, Spanned { value: path, span }: Spanned<Path>) {
        let written = spelling(path);
        let span = bare(span, &written);
        let (what, other, confusion) = match namespace {
            Namespace::Type => ("the type or class ", Namespace::Value, "a value, not a type"),
            Namespace::Value if is_constructor(path.name) => {
                ("the constructor ", Namespace::Type, "a type or class, not a value")
            }
            Namespace::Value => ("", Namespace::Type, "a type, not a value"),
        };
        let message = format!("{what}`{written}` is not in scope");
        let mut diagnostic = Diagnostic::new(Code::UnboundName, span, message);
        if self.scope.resolve(other, path).is_some() {
            return self.report(diagnostic.with_help(format!("`{written}` is {confusion}")));
        }
        if namespace == Namespace::Value && path.qualifier.is_none() {
            self.unbound_values.push((path.name, self.diagnostics.len()));
        }
        if let Some(translated) = translated(&diagnostic, namespace, &written) {
            return self.report(translated);
        }
        if written == "Prelude" {
            let help = "`Prelude>` is the interpreter's prompt, which is not part of the program";
            return self.report(diagnostic.with_help(help));
        }
        // An expression has no place for the import that a fix would add.
        if self.module.query.is_some_and(|query| self.tree.expressions[query].span.contains(span))
            && path.qualifier.is_none()
            && let Some(home) = home(self.world, namespace, path.name)
        {
            let help = format!("it is in `{home}`: give a file that has `import {home}`");
            return self.report(diagnostic.with_help(help));
        }
        let locals = (namespace == Namespace::Value).then(|| self.locals.nearby().rev());
        let locals = locals.into_iter().flatten().map(|(name, _)| name);
        diagnostic = self.suggester.in_scope(diagnostic, &self.scope, namespace, path, locals);
        if let Some(qualifier) = path.qualifier
            && qualifier != self.scope.name
            && !self.scope.aliases.contains_key(&qualifier)
        {
            let nearest =
                diagnostic.help.take().map(|help| format!("; {help}")).unwrap_or_default();
            diagnostic.help = Some(format!("no module is imported as `{qualifier}`{nearest}"));
        }
        self.report(diagnostic);
    }

    fn ambiguous(&mut self, path: Spanned<Path>, meanings: &[Meaning]) {
        let name = path.value.name;
        let mut diagnostic = Diagnostic::new(Code::AmbiguousName, path.span, "");
        let mut sources = Vec::new();
        for meaning in meanings.iter().take(4) {
            let Some(import) = meaning.import.map(|index| &self.scope.imports[index]) else {
                sources.push("the one defined in this file".to_owned());
                let defined = self.scope.defined[&(meaning.export.namespace, name)];
                diagnostic = diagnostic.with_related(defined.span, "one is defined here");
                continue;
            };
            let module = import.module;
            sources.push(format!("the one from `{module}`"));
            if let Some(span) = import.span {
                diagnostic = diagnostic.with_related(span, "one is imported here");
            }
            let hiding = format!("import {module} hiding ({})", name.prefix_form());
            diagnostic.help = Some(match meanings[0].import {
                None => format!("rename yours, or hide the other with `{hiding}`"),
                Some(_) => format!("qualify the name, or hide one with `{hiding}`"),
            });
        }
        let (written, sources) = (spelling(path.value), sources.join(" or "));
        diagnostic.message = format!("`{written}` is ambiguous: it could be {sources}");
        self.report(diagnostic);
    }

    /// Brings a top-level definition into scope, unless its name is taken, which it reports.
    pub(super) fn define(
        &mut self,
        namespace: Namespace,
        name: Spanned<Name>,
        parent: Option<Entity>,
        variable: Option<VariableId>,
    ) -> bool {
        let Some(earlier) = self.scope.defined.get_mut(&(namespace, name.value)) else {
            let defined = Defined { span: name.span, parent, variable, clashes: false };
            self.scope.define(namespace, name.value, defined);
            return true;
        };
        earlier.clashes = true;
        let (other, both_equations) = (earlier.span, earlier.variable.and(variable).is_some());
        self.defined_twice(name, other, both_equations);
        false
    }

    pub(super) fn defined_twice(&mut self, name: Spanned<Name>, other: Span, by_equations: bool) {
        let message = format!("`{}` is defined more than once", name.value);
        let mut diagnostic = Diagnostic::new(Code::DuplicateName, name.span.max(other), message)
            .with_related(name.span.min(other), "it is first defined here");
        if by_equations {
            let help = "a name has one value, and a function's equations must stand together";
            diagnostic = diagnostic.with_help(help);
        }
        self.report(diagnostic);
    }

    /// The name that a binding occurrence binds; reports a qualifier.
    pub(super) fn binding_name(&mut self, path: Spanned<Path>) -> Spanned<Name> {
        let name = path.value.name;
        if path.value.qualifier.is_some() {
            let message = format!("the qualified name `{}` can't be defined", spelling(path.value));
            let diagnostic = Diagnostic::new(Code::InvalidDeclaration, path.span, message);
            self.report(diagnostic.with_help(format!("write `{name}`")));
        }
        Spanned { value: name, span: path.span }
    }
}
