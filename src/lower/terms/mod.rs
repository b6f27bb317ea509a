//! Expressions, patterns and blocks of definitions.

mod bindings;
mod expressions;
mod implicit;
mod locals;
mod pattern_synonyms;
mod patterns;
mod pragmas;
mod records;
mod recovery;
mod rules;
mod statements;

use super::resolver::Resolver;
use super::types::{TypeLowerer, TypeVariables};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{self, Path};
use crate::trs::{self, Term, TermId, Variable, VariableId};
use crate::types::{Entity, Fixity, Namespace};
pub use bindings::Nesting;
pub use locals::Locals;
pub use rules::plain_rule;

/// Lowers terms and patterns. It sees all names in scope, but no declaration of a type or a class.
pub struct TermLowerer<'a, 'm, 'w> {
    pub tree: &'m tree::Nodes,
    pub names: &'a mut Resolver<'w>,
    pub type_variables: &'a mut TypeVariables,
    pub locals: &'a mut Locals,
    pub nodes: &'a mut trs::Nodes,
}

/// The heights of the stacks of local variables and of type variables.
#[derive(Clone, Copy)]
struct Mark {
    values: usize,
    types: usize,
}

impl<'w> TermLowerer<'_, '_, 'w> {
    fn types(&mut self) -> TypeLowerer<'_, 'w> {
        let Self { tree, names, type_variables: variables, nodes, .. } = self;
        TypeLowerer { tree, names, variables, nodes }
    }

    pub fn add_term(&mut self, span: Span, value: Term) -> TermId {
        self.nodes.terms.add(Spanned { value, span })
    }

    fn mark(&self) -> Mark {
        Mark { values: self.locals.in_scope.mark(), types: self.type_variables.in_scope.mark() }
    }

    fn restore(&mut self, mark: Mark) {
        self.locals.in_scope.restore(mark.values);
        self.type_variables.in_scope.restore(mark.types);
    }

    /// Runs `read` in a scope of its own.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = read(self);
        self.restore(mark);
        result
    }

    /// Makes a variable, but does not bring it into scope yet.
    fn new_variable(&mut self, name: Spanned<Name>, scope: Span) -> VariableId {
        self.locals.add_variable();
        self.nodes.variables.add(Variable { name: name.value, span: name.span, scope })
    }

    /// A mention of a variable or constructor.
    pub fn value(&mut self, path: Spanned<Path>) -> TermId {
        let term = if let Some(variable) = self.local(path.value) {
            self.locals.mention(variable)
        } else if let Some(global) = self.names.use_global(Namespace::Value, path) {
            global
                .variable
                .map_or(Term::Symbol(global.entity), |variable| self.locals.mention(variable))
        } else if self.is_hole(path.value) {
            self.hole(path.value.name)
        } else {
            self.names.unresolved(Namespace::Value, path, self.locals.nearby_names());
            Term::Error
        };
        self.add_term(path.span, term)
    }

    fn local(&self, path: Path) -> Option<VariableId> {
        path.qualifier.is_none().then(|| self.locals.in_scope.get(path.name))?
    }

    fn is_hole(&self, path: Path) -> bool {
        path.qualifier.is_none()
            && path.name.as_str().starts_with('_')
            && !self.names.recovery.suppresses(path.name)
            && self.names.scope.meanings(Namespace::Value, path).is_empty()
    }

    fn hole(&self, name: Name) -> Term {
        Term::Hole {
            name,
            locals: self.locals.in_scope.nearby().map(|(_, variable)| variable).collect(),
        }
    }

    /// Looks a constructor or a field up at the top level, and reports a failure.
    fn global(&mut self, path: Spanned<Path>) -> Option<Spanned<Entity>> {
        let global = self.names.global(Namespace::Value, path, self.locals.nearby_names())?;
        Some(Spanned { value: global.entity, span: path.span })
    }

    /// The fixity of an operator, or `None` if it does not resolve.
    fn fixity(&mut self, path: Path) -> Option<Fixity> {
        match self.local(path) {
            Some(variable) => Some(self.locals[variable].fixity),
            None => self.names.fixity(Namespace::Value, path),
        }
    }
}
