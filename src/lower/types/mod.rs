//! Types and kinds as written.

mod variables;

use std::iter;

use super::fault::TypeFault;
use super::fixity::{Infix, Operation, Piece, Pieces, group_chain};
use super::resolver::Resolver;
use super::unqualified;
use crate::source::{Name, Span, Spanned, deeper};
use crate::syntax::tree::{self, Operator, Path, Type, TypeId};
use crate::trs::{self, Prefix, Signature, TypeTerm, TypeTermId, TypeVariableId};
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
    /// With NamedWildCards, `_a` is a wildcard here.
    named_wildcards: bool,
    allows_wildcards: bool,
    /// The type is a kind, so a variable in it needs PolyKinds.
    kind: bool,
}

impl Position {
    /// Every variable must be in scope.
    pub const CLOSED: Self =
        Self { quantifies: false, named_wildcards: false, allows_wildcards: false, kind: false };
    /// A variable that is not in scope is implicitly quantified.
    pub const OPEN: Self = Self { quantifies: true, ..Self::CLOSED };

    pub fn for_kind(self) -> Self {
        Self { kind: true, ..self }
    }
}

impl TypeLowerer<'_, '_> {
    /// The type of a method, instance or the like.
    pub fn signature(&mut self, id: TypeId) -> Signature {
        self.signature_at(id, Position::OPEN)
    }

    /// The declared type of a definition or an expression.
    pub fn value_signature(&mut self, id: TypeId) -> Signature {
        self.signature_at(id, Position { named_wildcards: true, ..Position::OPEN })
    }

    pub fn signature_at(&mut self, id: TypeId, position: Position) -> Signature {
        // A `forall` at the very start has to name every variable.
        let quantifies = !matches!(self.tree.types[id].value, Type::Forall(..));
        let body = self.type_term(id, Position { quantifies, ..position });
        Signature { implicit: self.variables.take_implicit().into(), wildcards: None, body }
    }

    pub fn pattern_signature(&mut self, id: TypeId) -> Signature {
        let body = self.type_term(id, Position { named_wildcards: true, ..Position::OPEN });
        Signature { implicit: self.variables.take_implicit().into(), wildcards: None, body }
    }

    pub fn type_argument(&mut self, id: TypeId) -> TypeTermId {
        self.type_term(
            id,
            Position { named_wildcards: true, allows_wildcards: true, ..Position::CLOSED },
        )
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
            Type::Parenthesised(inner) => return self.type_term(inner, position),
            Type::Chain(first, rest) => {
                return self.type_chain(span, first, &self.tree[rest], position);
            }
            Type::Variable(value) => self.type_variable(Spanned { value, span }, position),
            Type::Constructor(value) => self.type_constructor(Spanned { value, span }),
            Type::Star => TypeTerm::Constructor(known::TYPE),
            Type::Wildcard => {
                self.wildcard(Spanned { value: const { Name::known("_") }, span }, position)
            }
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
                (self.type_terms(&self.tree[context], position), body)
            }
            _ => (Vec::new(), id),
        };
        let prefix = Prefix { is_visible: false, variables, context: context.into() };
        TypeTerm::Forall(Box::new(prefix), self.type_term(body, position))
    }

    fn wildcard(&mut self, name: Spanned<Name>, position: Position) -> TypeTerm {
        if position.allows_wildcards {
            return TypeTerm::Wildcard;
        }
        self.names.report(name.span, TypeFault::Wildcard(name.value));
        TypeTerm::Error
    }

    fn type_constructor(&mut self, path: Spanned<Path>) -> TypeTerm {
        if path.value == unqualified(known::EQUALITY.name) {
            self.names.report(path.span, TypeFault::Equality);
            return TypeTerm::Error;
        }
        self.names
            .global(Namespace::Type, path, iter::empty())
            .map_or(TypeTerm::Error, |it| TypeTerm::Constructor(it.entity))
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
        let Operator { span, path, constructor } = operator;
        let (term, fixity) = if constructor || path.name.is_operator() {
            (
                self.type_constructor(Spanned { value: path, span }),
                self.names.fixity(Namespace::Type, path),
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
