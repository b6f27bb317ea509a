//! Types and kinds as written.

mod promotion;
mod variables;

use std::iter;

use super::fault::{Feature, TypeFault};
use super::fixity::{Infix, Operation, Piece, Pieces, group_chain};
use super::is_constructor;
use super::resolver::Resolver;
use crate::source::{Extension, Span, Spanned, deeper};
use crate::syntax::tree::{self, Operator, Path, Type, TypeId};
use crate::trs::{self, Prefix, Signature, TypePattern, TypeTerm, TypeTermId, TypeVariableId};
use crate::types::{Namespace, known};
pub use variables::TypeVariables;

/// Lowers written types. It sees the top-level names and the type variables, but no term.
pub struct TypeLowerer<'a, 'w> {
    pub tree: &'a tree::Nodes,
    pub names: &'a mut Resolver<'w>,
    pub variables: &'a mut TypeVariables,
    pub nodes: &'a mut trs::Nodes,
}

/// What the position of a type allows in it.
#[derive(Clone, Copy)]
pub struct Position {
    /// A variable that is not in scope is implicitly quantified.
    quantifies: bool,
    /// What `_a` is here, with NamedWildCards.
    underscored: Underscored,
    /// `_` may stand here.
    allows_wildcards: bool,
    /// The one `_` that may stand for further constraints.
    extra_constraints: Option<TypeId>,
    /// The type is a kind, so a variable in it needs PolyKinds.
    kind: bool,
    /// In a constructor pattern's type argument, every variable is bound anew. This is the height of
    /// the stack of type variables before the patterns, above which no name may be repeated.
    binds_above: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Underscored {
    Variable,
    /// The same as `_`.
    Wildcard,
    /// One of the signature's named wildcards.
    Named,
}

impl Position {
    /// Every variable must be in scope.
    pub const CLOSED: Self = Self {
        quantifies: false,
        underscored: Underscored::Variable,
        allows_wildcards: false,
        extra_constraints: None,
        kind: false,
        binds_above: None,
    };
    /// A variable that is not in scope is implicitly quantified.
    pub const OPEN: Self = Self { quantifies: true, ..Self::CLOSED };

    pub fn for_kind(self) -> Self {
        Self { kind: true, binds_above: None, ..self }
    }

    pub fn with_wildcards(self) -> Self {
        Self { allows_wildcards: true, ..self }
    }
}

impl TypeLowerer<'_, '_> {
    /// The type of a method, instance or the like.
    pub fn signature(&mut self, id: TypeId) -> Signature {
        self.signature_at(id, Position::OPEN)
    }

    /// The declared type of a definition or an expression, which may be partial.
    pub fn value_signature(&mut self, id: TypeId) -> Signature {
        let (underscored, extra_constraints) =
            (Underscored::Named, self.context_of(id).last().copied());
        self.signature_at(
            id,
            Position { underscored, extra_constraints, ..Position::OPEN.with_wildcards() },
        )
    }

    /// The head of a `deriving instance`, whose whole context may be `_`.
    pub fn derived_signature(&mut self, id: TypeId) -> Signature {
        let context = self.context_of(id);
        let extra_constraints = context.first().copied().filter(|_| context.len() == 1);
        self.signature_at(id, Position { extra_constraints, ..Position::OPEN })
    }

    /// The constraints at the start of a signature.
    fn context_of(&self, mut id: TypeId) -> &[TypeId] {
        if let Type::Forall(_, body) = self.tree.types[id].value {
            id = body;
        }
        match self.tree.types[id].value {
            Type::Qualified(context, _) => &self.tree[context],
            _ => &[],
        }
    }

    pub fn signature_at(&mut self, id: TypeId, position: Position) -> Signature {
        // A `forall` at the very start has to name every variable.
        let quantifies = !matches!(self.tree.types[id].value, Type::Forall(..));
        self.variables.has_wildcard = false;
        let body = self.type_term(id, Position { quantifies, ..position });
        let (implicit, wildcards) =
            (self.variables.take_implicit().into(), self.variables.take_wildcards());
        Signature { implicit, wildcards, body }
    }

    pub fn pattern_signature(&mut self, id: TypeId) -> Signature {
        // A pattern's variable can stand for any type, so it serves as a named wildcard too.
        let is_partial = self.names.has(Extension::PartialTypeSignatures);
        let underscored = if is_partial { Underscored::Variable } else { Underscored::Wildcard };
        let body = self.type_term(id, Position { underscored, ..Position::OPEN.with_wildcards() });
        Signature { implicit: self.variables.take_implicit().into(), wildcards: None, body }
    }

    pub fn type_argument(&mut self, id: TypeId) -> TypeTermId {
        self.type_term(
            id,
            Position { underscored: Underscored::Wildcard, ..Position::CLOSED.with_wildcards() },
        )
    }

    /// `@type` in a constructor pattern. `mark` is the height of the stack of type variables before
    /// the patterns. It leaves its variables in scope.
    pub fn type_pattern(&mut self, id: TypeId, mark: usize) -> TypePattern {
        let written = self
            .type_term(id, Position { binds_above: Some(mark), ..Position::OPEN.with_wildcards() });
        let binds = self.variables.take_implicit();
        binds.iter().for_each(|&variable| self.bind_type_variable(variable));
        TypePattern { binds: binds.into(), written }
    }

    pub fn type_terms(&mut self, ids: &[TypeId], position: Position) -> Vec<TypeTermId> {
        ids.iter().map(|&id| self.type_term(id, position)).collect()
    }

    pub fn type_term(&mut self, id: TypeId, position: Position) -> TypeTermId {
        deeper(|| self.convert_type(id, position))
    }

    pub fn add_type(&mut self, span: Span, value: TypeTerm) -> TypeTermId {
        self.nodes.type_terms.add(Spanned { value, span })
    }

    fn convert_type(&mut self, id: TypeId, position: Position) -> TypeTermId {
        let Spanned { value: ref written, span } = self.tree.types[id];
        let term = match *written {
            Type::Parenthesised(inner) => {
                let extra_constraints =
                    position.extra_constraints.map(|it| if it == id { inner } else { it });
                return self.type_term(inner, Position { extra_constraints, ..position });
            }
            Type::Chain(first, rest) => {
                return self.type_chain(span, first, &self.tree[rest], position);
            }
            Type::Variable(value) => self.type_variable(Spanned { value, span }, position),
            Type::Constructor(value) => self.type_constructor(Spanned { value, span }),
            Type::Promoted(value) => self.ticked(Spanned { value, span }),
            Type::Literal(literal) => self.literal(span, literal),
            Type::PromotedList(elements) | Type::ListOfTypes(elements) => {
                let is_ticked = matches!(written, Type::PromotedList(_));
                let feature = if is_ticked { Feature::Promotion } else { Feature::TypeList };
                let elements = self.type_terms(&self.tree[elements], position);
                self.promoting(feature, span, TypeTerm::PromotedList(elements.into()))
            }
            Type::PromotedTuple(parts) => {
                let parts = self.type_terms(&self.tree[parts], position);
                self.promoting(Feature::Promotion, span, TypeTerm::PromotedTuple(parts.into()))
            }
            Type::ImplicitParameter(name, value) => {
                TypeTerm::ImplicitParameter(name, self.type_term(value, position))
            }
            Type::KindApply(function, kind) => TypeTerm::KindApply(
                self.type_term(function, position),
                self.kind_argument(kind, position),
            ),
            Type::Star => TypeTerm::Constructor(known::TYPE),
            Type::Wildcard => self.wildcard(id, position),
            Type::Apply(function, argument) if self.is_list_by_name(function, argument) => {
                TypeTerm::List(self.type_term(argument, position))
            }
            Type::Apply(function, argument) => TypeTerm::Apply(
                self.type_term(function, position),
                self.type_term(argument, position),
            ),
            Type::Function(from, to) => {
                TypeTerm::Function(self.type_term(from, position), self.type_term(to, position))
            }
            Type::List(element) => TypeTerm::List(self.type_term(element, position)),
            Type::Tuple(parts) => {
                TypeTerm::Tuple(self.type_terms(&self.tree[parts], position).into())
            }
            Type::Forall(binders, body) => {
                let mark = self.variables.in_scope.mark();
                let variables = self.type_binders(&self.tree[binders], position);
                let term = self.quantified(variables.into(), body, position);
                self.variables.in_scope.restore(mark);
                term
            }
            Type::VisibleForall(binders, body) => {
                let mark = self.variables.in_scope.mark();
                let variables = self.type_binders(&self.tree[binders], position).into();
                let body = self.type_term(body, position);
                self.variables.in_scope.restore(mark);
                let prefix = Prefix { is_visible: true, variables, context: Box::default() };
                TypeTerm::Forall(Box::new(prefix), body)
            }
            Type::Qualified(..) => self.quantified(Box::new([]), id, position),
            Type::Kinded(inner, kind) => TypeTerm::Kinded(
                self.type_term(inner, position),
                self.type_term(kind, position.for_kind()),
            ),
        };
        self.add_type(span, term)
    }

    fn quantified(
        &mut self,
        variables: Box<[TypeVariableId]>,
        id: TypeId,
        position: Position,
    ) -> TypeTerm {
        let (context, body) = match self.tree.types[id].value {
            Type::Qualified(context, body) => {
                let position = Position { allows_wildcards: false, ..position };
                (self.type_terms(&self.tree[context], position), body)
            }
            _ => (Vec::new(), id),
        };
        let prefix = Prefix { is_visible: false, variables, context: context.into() };
        TypeTerm::Forall(Box::new(prefix), self.type_term(body, position))
    }

    pub fn kind_argument(&mut self, id: TypeId, position: Position) -> TypeTermId {
        // `@_` needs no extension, so without that it does not make a signature partial.
        if matches!(self.tree.types[id].value, Type::Wildcard)
            && position.allows_wildcards
            && !self.names.has(Extension::PartialTypeSignatures)
        {
            return self.add_type(self.tree.types[id].span, TypeTerm::Wildcard);
        }
        self.type_term(id, Position { kind: true, ..position })
    }

    fn wildcard(&mut self, id: TypeId, position: Position) -> TypeTerm {
        if position.allows_wildcards || position.extra_constraints == Some(id) {
            self.variables.has_wildcard = true;
            return TypeTerm::Wildcard;
        }
        self.names.report(self.tree.types[id].span, TypeFault::Wildcard);
        TypeTerm::Error
    }

    /// A name without a tick is a data constructor only if no type has it.
    fn type_constructor(&mut self, path: Spanned<Path>) -> TypeTerm {
        if let Some(global) = self.names.use_global(Namespace::Type, path) {
            return TypeTerm::Constructor(global.entity);
        }
        let is_free = |namespace| self.names.scope.meanings(namespace, path.value).is_empty();
        if self.names.has(Extension::DataKinds)
            && is_constructor(path.value.name)
            && !self.names.recovery.suppresses(path.value.name)
            && is_free(Namespace::Type)
            && !is_free(Namespace::Value)
        {
            return self.promoted(path);
        }
        self.names.unresolved(Namespace::Type, path, iter::empty());
        TypeTerm::Error
    }

    fn type_chain(
        &mut self,
        span: Span,
        first: TypeId,
        rest: &[(Operator, TypeId)],
        position: Position,
    ) -> TypeTermId {
        let operand = |this: &mut Self, id: TypeId| {
            Piece::Operand(Spanned {
                value: this.type_term(id, position),
                span: this.tree.types[id].span,
            })
        };
        let mut pieces = Pieces::new();
        pieces.push(operand(self, first));
        for &(operator, next) in rest {
            pieces.push(self.type_operator(operator, position));
            pieces.push(operand(self, next));
        }
        let grouped = group_chain(&pieces, |Operation { span, left, operator, right }| {
            let partial = left.map_or(operator, |left| {
                let span = Span { end: self.nodes.type_terms[operator].span.end, ..span };
                self.add_type(span, TypeTerm::Apply(operator, left))
            });
            self.add_type(span, TypeTerm::Apply(partial, right))
        });
        grouped.map(|(term, _)| term).unwrap_or_else(|why| {
            self.names.ungrouped(why, None);
            self.add_type(span, TypeTerm::Error)
        })
    }

    fn type_operator(
        &mut self,
        operator: Operator,
        position: Position,
    ) -> Piece<TypeTermId, TypeTermId> {
        let Operator { span, path, constructor, promoted } = operator;
        let (term, fixity) = if constructor || path.name.is_operator() {
            let name = Spanned { value: path, span };
            let term = if promoted { self.ticked(name) } else { self.type_constructor(name) };
            let is_value = promoted || matches!(term, TypeTerm::Promoted(_));
            (
                term,
                self.names.fixity(if is_value { Namespace::Value } else { Namespace::Type }, path),
            )
        } else {
            (
                self.type_variable(Spanned { value: path.name, span }, position),
                Some(Default::default()),
            )
        };
        Piece::Operator(Infix::new(operator, fixity), self.add_type(span, term))
    }

    /// Reports `List Int` if no `List` is in scope, so that it can be read as `[Int]`.
    fn is_list_by_name(&mut self, function: TypeId, argument: TypeId) -> bool {
        let Spanned { value: Type::Constructor(path), span } = self.tree.types[function] else {
            return false;
        };
        if path.name.as_str() != "List"
            || path.qualifier.is_some()
            || self.names.recovery.suppresses(path.name)
            || !self.names.scope.meanings(Namespace::Type, path).is_empty()
        {
            return false;
        }
        let element = self.tree.types[argument].span;
        self.names.report(span.to(element), TypeFault::ListByName { element });
        true
    }
}
