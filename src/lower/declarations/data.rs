//! `data`, `newtype` and `type` declarations, and the head that classes share with them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::DeclarationLowerer;
use crate::lower::fault::{DeclarationFault, NewtypeProblem, TypeFault};
use crate::lower::types::Position;
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{self, Head, Type, TypeId};
use crate::trs::{
    ConstructorDeclaration, DataDefinition, Deriving, FieldDeclaration, Strategy, TypeDeclaration,
    TypeDefinition, TypeTerm, TypeTermId, TypeVariableId,
};
use crate::types::Role;

/// A declaration's head, whose variables have been brought into scope.
pub struct OpenHead {
    implicit: Vec<TypeVariableId>,
    pub parameters: Vec<TypeVariableId>,
    context: Vec<TypeTermId>,
    /// The kind of its result.
    pub kind: Option<TypeTermId>,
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
        self.finish_head(head, parameters, kind)
    }

    /// The same for an associated family, which shares the variables of its class that it names.
    /// It also returns the kinds that it writes for them.
    pub fn open_associated_head(
        &mut self,
        head: &Head,
        kind: Option<TypeId>,
    ) -> (OpenHead, Vec<(TypeVariableId, TypeTermId)>) {
        let (first_own, start) = (self.nodes.type_variables.len(), self.nodes.type_terms.len());
        let (mut parameters, mut shared_kinds) = (Vec::new(), Vec::new());
        let mut seen = FxHashMap::default();
        for &binder in &head.parameters {
            let Spanned { value: name, span } = binder.name;
            let repeated = seen.insert(name, span);
            if let Some(first) = repeated {
                self.names.report(span, TypeFault::BoundTwice { name, first });
            }
            match self.type_variables.in_scope.get(name).filter(|_| repeated.is_none()) {
                Some(shared) => {
                    let kind =
                        binder.kind.map(|it| self.types().type_term(it, Position::OPEN.for_kind()));
                    shared_kinds.extend(kind.map(|kind| (shared, kind)));
                    parameters.push(shared);
                }
                None => parameters.extend(self.types().type_binders(&[binder], Position::OPEN)),
            }
        }
        let mut open = self.finish_head(head, parameters, kind);
        let mut missing: FxHashSet<_> = open.implicit.drain(..).collect();
        let mentions = self.types().mentions_since(start);
        missing.extend(mentions.iter().map(|it| it.value).filter(|it| it.index() < first_own));
        open.parameters.iter().for_each(|parameter| _ = missing.remove(parameter));
        open.implicit.extend(mentions.iter().map(|it| it.value).filter(|it| missing.remove(it)));
        (open, shared_kinds)
    }

    fn finish_head(
        &mut self,
        head: &Head,
        parameters: Vec<TypeVariableId>,
        kind: Option<TypeId>,
    ) -> OpenHead {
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
        let open = self.open_head(&data.head, data.body.kind);
        let definition =
            self.data_body(data.head.name.value, data.head.name.span, &data.body, open.kind);
        self.type_variables.in_scope.restore(mark);
        open.declare(span, &data.head, TypeDefinition::Data(definition))
    }

    /// What follows the head of the type or family `name`, whose variables are in scope.
    pub fn data_body(
        &mut self,
        name: Name,
        head: Span,
        data: &tree::DataBody,
        kind: Option<TypeTermId>,
    ) -> DataDefinition {
        let derive = |&(strategy, class): &(Option<_>, _)| {
            let mark = self.type_variables.in_scope.mark();
            let strategy = strategy.map(|strategy| self.strategy(strategy));
            self.types().forbid_inferred(class);
            let class = self.types().signature(class);
            self.type_variables.in_scope.restore(mark);
            Deriving { strategy, class }
        };
        let deriving = data.deriving.iter().map(derive).collect();
        // In GADT syntax, the variables of the head do not scope over the constructors.
        let is_gadt = data.constructors.iter().any(|constructor| constructor.result.is_some());
        let hidden = is_gadt.then(|| std::mem::take(&mut self.type_variables.in_scope));
        let constructors =
            data.constructors.iter().map(|it| self.constructor_declaration(it)).collect();
        if let Some(hidden) = hidden {
            self.type_variables.in_scope = hidden;
        }
        let newtype = data.newtype && self.is_newtype(name, head, data);
        DataDefinition { newtype, kind, constructors, deriving }
    }

    /// Leaves the variables of a `via` type in scope.
    pub fn strategy(&mut self, written: tree::Strategy) -> Strategy {
        let via = match written {
            tree::Strategy::Stock => return Strategy::Stock,
            tree::Strategy::Newtype => return Strategy::Newtype,
            tree::Strategy::Anyclass => return Strategy::Anyclass,
            tree::Strategy::Via(via) => via,
        };
        self.types().forbid_inferred(via);
        let mut inner = match self.tree.types[via].value {
            Type::Forall(_, body) => body,
            _ => via,
        };
        while let Type::Parenthesised(within) = self.tree.types[inner].value {
            inner = within;
        }
        if let Spanned { value: Type::Forall(..) | Type::Qualified(..), span } =
            self.tree.types[inner]
        {
            self.names.report(span, TypeFault::QuantifiedVia);
        }
        let signature = self.types().signature(via);
        let mut variables = signature.implicit.to_vec();
        if let Type::Forall(..) = self.tree.types[via].value
            && let TypeTerm::Forall(prefix, _) = &self.nodes.type_terms[signature.body].value
        {
            variables.extend(&prefix.variables);
        }
        variables.into_iter().for_each(|variable| self.types().bind_type_variable(variable));
        Strategy::Via(signature)
    }

    /// The words of a role annotation. `_` leaves a role to be inferred.
    pub fn roles(&mut self, words: &[Spanned<Name>]) -> Box<[Option<Role>]> {
        let role = |word: &Spanned<Name>| match word.value.as_str() {
            "nominal" => Some(Role::Nominal),
            "representational" => Some(Role::Representational),
            "phantom" => Some(Role::Phantom),
            "_" => None,
            _ => {
                self.names.report(word.span, DeclarationFault::UnknownRole(word.value));
                None
            }
        };
        words.iter().map(role).collect()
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
            lazy: field.lazy,
            unpack: field.unpack,
            annotation: self.types().type_term(field.annotation, position),
        };
        let fields = constructor.fields.iter().map(field).collect();
        let result = constructor.result.map(|result| self.types().type_term(result, position));
        variables.extend(self.type_variables.take_implicit());
        self.type_variables.in_scope.restore(mark);
        let tree::Constructor { span, name, is_infix, .. } = *constructor;
        ConstructorDeclaration {
            span,
            name,
            variables: variables.into(),
            context,
            fields,
            is_infix,
            result,
        }
    }

    /// Whether it has the shape of a `newtype`; reports it if not.
    fn is_newtype(&mut self, name: Name, span: Span, data: &tree::DataBody) -> bool {
        let (span, problem) = match &data.constructors[..] {
            [only] => match only.fields[..] {
                [field] if field.strict || field.lazy => (only.span, NewtypeProblem::StrictField),
                [_] => return true,
                ref fields => (only.span, NewtypeProblem::Fields(fields.len())),
            },
            all => (span, NewtypeProblem::Constructors(all.len())),
        };
        self.names.report(span, DeclarationFault::Newtype { name, problem });
        false
    }
}
