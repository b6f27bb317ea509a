//! The scope of type variables.

use super::{Position, TypeLowerer};
use crate::lower::fault::{Feature, TypeFault};
use crate::lower::scoped::Scoped;
use crate::lower::unqualified;
use crate::source::{Extension, Name, Spanned};
use crate::syntax::tree::{Type, TypeBinder, TypeId};
use crate::trs::{TypeTerm, TypeTermId, TypeVariable, TypeVariableId};
use crate::types::Namespace;

#[derive(Default)]
pub struct TypeVariables {
    pub in_scope: Scoped<TypeVariableId>,
    /// The variables that the type being read has implicitly quantified so far.
    implicit: Scoped<TypeVariableId>,
}

impl TypeVariables {
    /// Ends the implicit quantification of a type, and returns its variables in order of mention.
    pub fn take_implicit(&mut self) -> Vec<TypeVariableId> {
        self.implicit.take(0)
    }
}

impl TypeLowerer<'_, '_> {
    /// Brings the variables of a signature's outermost `forall` into scope, if they are scoped.
    pub fn bind_scoped(&mut self, written: TypeId, lowered: TypeTermId) {
        if let Type::Forall(..) = self.tree.types[written].value
            && let TypeTerm::Forall(prefix, _) = &self.nodes.type_terms[lowered].value
            && self.names.has(Extension::ScopedTypeVariables)
        {
            for &variable in &prefix.variables {
                self.variables.in_scope.bind(self.nodes.type_variables[variable].name, variable);
            }
        }
    }

    pub fn bind_type_variable(&mut self, variable: TypeVariableId) {
        self.variables.in_scope.bind(self.nodes.type_variables[variable].name, variable);
    }

    /// Brings `binders` into scope in order, so that the kind of each can mention those before it.
    pub fn type_binders(
        &mut self,
        binders: &[TypeBinder],
        position: Position,
    ) -> Vec<TypeVariableId> {
        let mark = self.variables.in_scope.mark();
        let bind = |&TypeBinder { name: Spanned { value: name, span }, kind, inferred }| {
            let kind = kind.map(|kind| self.type_term(kind, position.for_kind()));
            if let Some(earlier) = self.variables.in_scope.get_since(mark, name) {
                let first = self.nodes.type_variables[earlier].span;
                self.names.report(span, TypeFault::BoundTwice { name, first });
            }
            let variable =
                self.nodes.type_variables.add(TypeVariable { name, span, kind, inferred });
            self.variables.in_scope.bind(name, variable);
            variable
        };
        binders.iter().map(bind).collect()
    }

    pub fn type_variable(&mut self, written: Spanned<Name>, position: Position) -> TypeTerm {
        let Spanned { value: name, span } = written;
        if position.kind {
            self.names.require(Feature::KindVariable, span);
        }
        if let Some(variable) =
            self.variables.in_scope.get(name).or_else(|| self.variables.implicit.get(name))
        {
            return TypeTerm::Variable(variable);
        }
        if position.named_wildcards
            && self.names.has(Extension::NamedWildCards)
            && name.as_str().starts_with('_')
        {
            return self.wildcard(written, position);
        }
        if !position.quantifies {
            self.unbound_type_variable(written);
            return TypeTerm::Error;
        }
        let variable = TypeVariable { name, span, kind: None, inferred: false };
        let variable = self.nodes.type_variables.add(variable);
        self.variables.implicit.bind(name, variable);
        TypeTerm::Variable(variable)
    }

    pub fn unbound_type_variable(&mut self, Spanned { value: name, span }: Spanned<Name>) {
        let nearby = self.variables.in_scope.nearby().rev().map(|(name, _)| name);
        let nearest = self.names.nearest_in_scope(Namespace::Type, unqualified(name), nearby);
        self.names.report(span, TypeFault::UnboundVariable { name, nearest });
    }
}
