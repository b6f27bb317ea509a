//! The scope of type variables.

use super::{Position, TypeLowerer, Underscored};
use crate::lower::fault::{Feature, TypeFault};
use crate::lower::scoped::Scoped;
use crate::lower::unqualified;
use crate::source::{Extension, Id, Name, Spanned};
use crate::syntax::tree::{Type, TypeBinder, TypeId};
use crate::trs::{Signature, TypeTerm, TypeVariable, TypeVariableId};
use crate::types::Namespace;

#[derive(Default)]
pub struct TypeVariables {
    pub in_scope: Scoped<TypeVariableId>,
    /// The variables that the type being read has implicitly quantified so far.
    implicit: Scoped<TypeVariableId>,
    /// The named wildcards of the signature being read.
    wildcards: Scoped<TypeVariableId>,
    /// Whether it has a `_`.
    pub(super) has_wildcard: bool,
}

impl TypeVariables {
    /// Ends the implicit quantification of a type, and returns its variables in order of mention.
    pub fn take_implicit(&mut self) -> Vec<TypeVariableId> {
        self.implicit.take(0)
    }

    /// The named wildcards of the signature that has been read, if it is partial.
    pub(super) fn take_wildcards(&mut self) -> Option<Box<[TypeVariableId]>> {
        let named = self.wildcards.take(0);
        (self.has_wildcard || !named.is_empty()).then(|| named.into())
    }
}

impl TypeLowerer<'_, '_> {
    /// Brings the named wildcards of a signature and the variables of its outermost `forall` into
    /// scope, if they are scoped.
    pub fn bind_scoped(&mut self, written: TypeId, lowered: &Signature) {
        if !self.names.has(Extension::ScopedTypeVariables) {
            return;
        }
        lowered.wildcards.iter().flatten().for_each(|&wildcard| self.bind_type_variable(wildcard));
        if let Type::Forall(..) = self.tree.types[written].value
            && let TypeTerm::Forall(prefix, _) = &self.nodes.type_terms[lowered.body].value
        {
            for &variable in &prefix.variables {
                self.variables.in_scope.bind(self.nodes.type_variables[variable].name, variable);
            }
        }
    }

    /// Reports `forall {a}.` at the start of a type that no type argument could be applied to.
    pub fn forbid_inferred(&mut self, written: TypeId) {
        if let Type::Forall(binders, _) = self.tree.types[written].value
            && let Some(binder) = self.tree[binders].iter().find(|binder| binder.inferred)
        {
            self.names.report(binder.name.span, TypeFault::InferredVariable(binder.name.value));
        }
    }

    /// Each mention of a variable in the types that have been lowered since the arena had `start`.
    pub fn mentions_since(&self, start: usize) -> Vec<Spanned<TypeVariableId>> {
        let mention = |index| match self.nodes.type_terms[Id::new(index)] {
            Spanned { value: TypeTerm::Variable(value), span } => Some(Spanned { value, span }),
            _ => None,
        };
        (start..self.nodes.type_terms.len()).filter_map(mention).collect()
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
        let TypeVariables { in_scope, implicit, wildcards, .. } = &*self.variables;
        let visible = in_scope.get_since(position.binds_above.unwrap_or(0), name);
        if let Some(variable) =
            visible.or_else(|| implicit.get(name)).or_else(|| wildcards.get(name))
        {
            if position.binds_above.is_some() {
                let first = self.nodes.type_variables[variable].span;
                self.names.report(span, TypeFault::BoundTwice { name, first });
            }
            return TypeTerm::Variable(variable);
        }
        let variable = TypeVariable { name, span, kind: None, inferred: false };
        if position.underscored != Underscored::Variable
            && self.names.has(Extension::NamedWildCards)
            && name.as_str().starts_with('_')
        {
            if position.underscored == Underscored::Wildcard {
                return TypeTerm::Wildcard;
            }
            let variable = self.nodes.type_variables.add(variable);
            self.variables.wildcards.bind(name, variable);
            return TypeTerm::Variable(variable);
        }
        if !position.quantifies {
            self.unbound_type_variable(written);
            return TypeTerm::Error;
        }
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
