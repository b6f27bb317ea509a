//! `data`, `newtype` and `type` declarations, and the head that classes share with them.

use super::DeclarationLowerer;
use crate::lower::fault::{DeclarationFault, NewtypeProblem, TypeFault};
use crate::lower::types::Position;
use crate::source::{Span, Spanned};
use crate::syntax::tree::{self, Head, Type, TypeId};
use crate::trs::{
    ConstructorDeclaration, DataDefinition, Deriving, FieldDeclaration, TypeDeclaration,
    TypeDefinition, TypeTerm, TypeTermId, TypeVariableId,
};

/// A declaration's head, whose variables have been brought into scope.
pub struct OpenHead {
    implicit: Vec<TypeVariableId>,
    pub parameters: Vec<TypeVariableId>,
    context: Vec<TypeTermId>,
    /// The kind of its result.
    kind: Option<TypeTermId>,
}

impl OpenHead {
    pub fn declare(self, span: Span, head: &Head, definition: TypeDefinition) -> TypeDeclaration {
        let Self { implicit, parameters, context, .. } = self;
        let name = head.name;
        TypeDeclaration {
            span,
            name,
            implicit: implicit.into(),
            parameters: parameters.into(),
            context: context.into(),
            kind_signature: None,
            roles: None,
            definition,
        }
    }
}

impl DeclarationLowerer<'_, '_> {
    /// Brings the variables of a head into scope. The kinds of its parameters, and the `kind` of its
    /// result, implicitly quantify the variables that they mention.
    pub fn open_head(&mut self, head: &Head, kind: Option<TypeId>) -> OpenHead {
        let parameters = self.types().type_binders(&head.parameters, Position::OPEN);
        let kind = kind.map(|kind| self.types().type_term(kind, Position::OPEN.for_kind()));
        let implicit = self.type_variables.take_implicit();
        for &variable in &implicit {
            let written = &self.nodes.type_variables[variable];
            // `data T (a :: k) k`
            if self.type_variables.in_scope.get(written.name).is_some() {
                self.names.report(written.span, TypeFault::UsedBeforeBound(written.name));
            }
            self.types().bind_type_variable(variable);
        }
        OpenHead {
            implicit,
            parameters,
            context: self.types().type_terms(&head.context, Position::CLOSED),
            kind,
        }
    }

    pub fn synonym(&mut self, span: Span, head: &Head, body: TypeId) -> TypeDeclaration {
        let mut outermost = body;
        while let Type::Parenthesised(inner) = self.tree.types[outermost].value {
            outermost = inner;
        }
        let (inner, kind) = match self.tree.types[outermost].value {
            Type::Kinded(inner, kind) => (inner, Some(kind)),
            _ => (body, None),
        };
        let mark = self.type_variables.in_scope.mark();
        let open = self.open_head(head, kind);
        let mut body = self.types().type_term(inner, Position::CLOSED);
        if let Some(kind) = open.kind {
            let span = self.tree.types[outermost].span;
            body = self.types().add_type(span, TypeTerm::Kinded(body, kind));
        }
        self.type_variables.in_scope.restore(mark);
        open.declare(span, head, TypeDefinition::Synonym(body))
    }

    pub fn data(&mut self, span: Span, data: &tree::Data) -> TypeDeclaration {
        let mark = self.type_variables.in_scope.mark();
        let open = self.open_head(&data.head, data.kind);
        let derive = |&(strategy, class): &(Option<_>, _)| Deriving {
            strategy: strategy.map(super::lowered_strategy),
            class: self.types().signature(class),
        };
        let deriving = data.deriving.iter().map(derive).collect();
        // In GADT syntax, the variables of the head do not scope over the constructors.
        if data.constructors.iter().any(|constructor| constructor.result.is_some()) {
            self.type_variables.in_scope.restore(mark);
        }
        let constructors =
            data.constructors.iter().map(|it| self.constructor_declaration(it)).collect();
        self.type_variables.in_scope.restore(mark);
        let newtype = data.newtype && self.is_newtype(data);
        let definition = DataDefinition { newtype, kind: open.kind, constructors, deriving };
        open.declare(span, &data.head, TypeDefinition::Data(definition))
    }

    fn constructor_declaration(
        &mut self,
        constructor: &tree::Constructor,
    ) -> ConstructorDeclaration {
        let mark = self.type_variables.in_scope.mark();
        let quantifies = constructor.result.is_some() && constructor.variables.is_none();
        let position = if quantifies { Position::OPEN } else { Position::CLOSED };
        let binders = constructor.variables.as_deref().unwrap_or_default();
        let mut variables = self.types().type_binders(binders, position);
        let context = self.types().type_terms(&constructor.context, position).into();
        let field = |field: &tree::Field| FieldDeclaration {
            label: field.name,
            strict: field.strict,
            annotation: self.types().type_term(field.annotation, position),
        };
        let fields = constructor.fields.iter().map(field).collect();
        let result = constructor.result.map(|result| self.types().type_term(result, position));
        variables.extend(self.type_variables.take_implicit());
        self.type_variables.in_scope.restore(mark);
        let tree::Constructor { span, name, .. } = *constructor;
        ConstructorDeclaration { span, name, variables: variables.into(), context, fields, result }
    }

    /// Whether it has the shape of a `newtype`; reports it if not.
    fn is_newtype(&mut self, data: &tree::Data) -> bool {
        let Spanned { value: name, span } = data.head.name;
        let (span, problem) = match &data.constructors[..] {
            [only] => match only.fields[..] {
                [field] if field.strict => (only.span, NewtypeProblem::StrictField),
                [_] => return true,
                ref fields => (only.span, NewtypeProblem::Fields(fields.len())),
            },
            all => (span, NewtypeProblem::Constructors(all.len())),
        };
        self.names.report(span, DeclarationFault::Newtype { name, problem });
        false
    }
}
