//! Types and kinds as written, and the scope of their variables.

use super::fixity::{Infix, Operation, Piece, Pieces};
use super::{Lowerer, unqualified};
use crate::source::{Code, Diagnostic, Extension, Name, Span, Spanned, deeper};
use crate::syntax::tree::{Operator, Path, Type, TypeBinder, TypeId};
use crate::trs::{Prefix, Signature, TypeTerm, TypeTermId, TypeVariable, TypeVariableId};
use crate::types::{Namespace, known};

/// How the place of a type treats variables and wildcards.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// A variable that is not in scope joins `Lowerer::implicit`.
    quantifies: bool,
    /// With NamedWildCards, `_a` is a wildcard here.
    named_wildcards: bool,
    allows_wildcards: bool,
    kind: bool,
}

impl Place {
    /// Every variable must be in scope.
    pub const CLOSED: Self =
        Self { quantifies: false, named_wildcards: false, allows_wildcards: false, kind: false };
    pub const OPEN: Self = Self { quantifies: true, ..Self::CLOSED };

    pub fn for_kind(self) -> Self {
        Self { kind: true, ..self }
    }
}

impl Lowerer<'_, '_> {
    /// The type of a method, instance or the like.
    pub(super) fn signature(&mut self, id: TypeId) -> Signature {
        self.signature_at(id, Place::OPEN)
    }

    /// The declared type of a definition or an expression.
    pub(super) fn value_signature(&mut self, id: TypeId) -> Signature {
        self.signature_at(id, Place { named_wildcards: true, ..Place::OPEN })
    }

    pub(super) fn signature_at(&mut self, id: TypeId, place: Place) -> Signature {
        // A `forall` at the very start has to name every variable.
        let quantifies = !matches!(self.tree.types[id].value, Type::Forall(..));
        let body = self.type_term(id, Place { quantifies, ..place });
        Signature { implicit: self.implicit.take(0).into(), body }
    }

    pub(super) fn pattern_signature(&mut self, id: TypeId) -> Signature {
        let body = self.type_term(id, Place { named_wildcards: true, ..Place::OPEN });
        Signature { implicit: self.implicit.take(0).into(), body }
    }

    pub(super) fn type_argument(&mut self, id: TypeId) -> TypeTermId {
        self.type_term(id, Place { named_wildcards: true, allows_wildcards: true, ..Place::CLOSED })
    }

    /// Brings the variables of a signature's outermost `forall` into scope, if they are scoped.
    pub(super) fn bind_scoped(&mut self, written: TypeId, lowered: TypeTermId) {
        if let Type::Forall(..) = self.tree.types[written].value
            && let TypeTerm::Forall(prefix, _) = &self.nodes.type_terms[lowered].value
            && self.has(Extension::ScopedTypeVariables)
        {
            for &variable in &prefix.variables {
                self.type_variables.bind(self.nodes.type_variables[variable].name, variable);
            }
        }
    }

    pub(super) fn bind_type_variable(&mut self, variable: TypeVariableId) {
        self.type_variables.bind(self.nodes.type_variables[variable].name, variable);
    }

    /// Brings `binders` into scope one by one.
    pub(super) fn type_binders(
        &mut self,
        binders: &[TypeBinder],
        place: Place,
    ) -> Vec<TypeVariableId> {
        let mark = self.type_variables.mark();
        let bind = |&TypeBinder { name: Spanned { value: name, span }, kind, inferred }| {
            let kind = kind.map(|kind| self.type_term(kind, place.for_kind()));
            if let Some(earlier) = self.type_variables.get_since(mark, name) {
                let message = format!("the type variable `{name}` is bound more than once");
                let first = self.nodes.type_variables[earlier].span;
                let diagnostic = Diagnostic::new(Code::DuplicateName, span, message);
                self.report(diagnostic.with_related(first, "it is first bound here"));
            }
            let variable =
                self.nodes.type_variables.add(TypeVariable { name, span, kind, inferred });
            self.type_variables.bind(name, variable);
            variable
        };
        binders.iter().map(bind).collect()
    }

    pub(super) fn type_terms(&mut self, ids: &[TypeId], place: Place) -> Vec<TypeTermId> {
        ids.iter().map(|&id| self.type_term(id, place)).collect()
    }

    pub(super) fn type_term(&mut self, id: TypeId, place: Place) -> TypeTermId {
        match self.tree.types[id].value {
            Type::Variable(_) | Type::Constructor(_) => self.convert_type(id, place),
            _ => deeper(|| self.convert_type(id, place)),
        }
    }

    pub(super) fn add_type(&mut self, span: Span, value: TypeTerm) -> TypeTermId {
        self.nodes.type_terms.add(Spanned { value, span })
    }

    fn convert_type(&mut self, id: TypeId, place: Place) -> TypeTermId {
        let Spanned { value: ref written, span } = self.tree.types[id];
        let term = match *written {
            Type::Parenthesised(inner) => return self.type_term(inner, place),
            Type::Chain(first, rest) => {
                return self.type_chain(span, first, &self.tree[rest], place);
            }
            Type::Variable(value) => self.type_variable(Spanned { value, span }, place),
            Type::Constructor(value) => self.type_constructor(Spanned { value, span }),
            Type::Star => TypeTerm::Constructor(known::TYPE),
            Type::Wildcard => {
                self.wildcard(Spanned { value: const { Name::known("_") }, span }, place)
            }
            Type::Apply(function, argument) if self.is_foreign_list(function, argument) => {
                TypeTerm::List(self.type_term(argument, place))
            }
            Type::Apply(function, argument) => {
                TypeTerm::Apply(self.type_term(function, place), self.type_term(argument, place))
            }
            Type::Function(from, to) => {
                TypeTerm::Function(self.type_term(from, place), self.type_term(to, place))
            }
            Type::List(element) => TypeTerm::List(self.type_term(element, place)),
            Type::Tuple(parts) => TypeTerm::Tuple(self.type_terms(&self.tree[parts], place).into()),
            Type::Forall(binders, body) => self.nested(|this| {
                let variables = this.type_binders(&this.tree[binders], place);
                this.quantified(variables.into(), body, place)
            }),
            Type::Qualified(..) => self.quantified(Box::new([]), id, place),
            Type::Kinded(inner, kind) => TypeTerm::Kinded(
                self.type_term(inner, place),
                self.type_term(kind, place.for_kind()),
            ),
        };
        self.add_type(span, term)
    }

    fn quantified(
        &mut self,
        variables: Box<[TypeVariableId]>,
        id: TypeId,
        place: Place,
    ) -> TypeTerm {
        let (context, body) = match self.tree.types[id].value {
            Type::Qualified(context, body) => (self.type_terms(&self.tree[context], place), body),
            _ => (Vec::new(), id),
        };
        let prefix = Prefix { variables, context: context.into() };
        TypeTerm::Forall(Box::new(prefix), self.type_term(body, place))
    }

    fn type_variable(&mut self, written: Spanned<Name>, place: Place) -> TypeTerm {
        let Spanned { value: name, span } = written;
        if place.kind {
            self.require(Extension::PolyKinds, span, "a variable in a kind");
        }
        if let Some(variable) = self.type_variables.get(name).or_else(|| self.implicit.get(name)) {
            return TypeTerm::Variable(variable);
        }
        if place.named_wildcards
            && self.has(Extension::NamedWildCards)
            && name.as_str().starts_with('_')
        {
            return self.wildcard(written, place);
        }
        if !place.quantifies {
            self.unbound_type_variable(written);
            return TypeTerm::Error;
        }
        let variable = TypeVariable { name, span, kind: None, inferred: false };
        let variable = self.nodes.type_variables.add(variable);
        self.implicit.bind(name, variable);
        TypeTerm::Variable(variable)
    }

    pub(super) fn unbound_type_variable(&mut self, Spanned { value: name, span }: Spanned<Name>) {
        let message = format!("the type variable `{name}` is not in scope");
        let diagnostic = Diagnostic::new(Code::UnboundName, span, message).with_help(
            "here a type variable must first be named, as a parameter or after `forall`",
        );
        let nearby = self.type_variables.nearby().rev().map(|(name, _)| name);
        let path = unqualified(name);
        let diagnostic =
            self.suggester.in_scope(diagnostic, &self.scope, Namespace::Type, path, nearby);
        self.report(diagnostic);
    }

    fn wildcard(&mut self, name: Spanned<Name>, place: Place) -> TypeTerm {
        if place.allows_wildcards {
            return TypeTerm::Wildcard;
        }
        let message = format!("`{}` leaves a gap in this type", name.value);
        let diagnostic = Diagnostic::new(Code::InvalidType, name.span, message);
        self.report(diagnostic.with_help("write a type or a type variable in its place"));
        TypeTerm::Error
    }

    fn type_constructor(&mut self, path: Spanned<Path>) -> TypeTerm {
        if path.value == unqualified(known::EQUALITY.name) {
            let message = "an equality constraint with `~` is not supported";
            self.error(Code::UnsupportedConstruct, path.span, message);
            return TypeTerm::Error;
        }
        self.global(Namespace::Type, path)
            .map_or(TypeTerm::Error, |it| TypeTerm::Constructor(it.entity))
    }

    fn type_chain(
        &mut self,
        span: Span,
        first: TypeId,
        rest: &[(Operator, TypeId)],
        place: Place,
    ) -> TypeTermId {
        let operand = |this: &mut Self, id: TypeId| {
            Piece::Operand(Spanned {
                value: this.type_term(id, place),
                span: this.tree.types[id].span,
            })
        };
        let mut pieces = Pieces::new();
        pieces.push(operand(self, first));
        for &(operator, next) in rest {
            pieces.push(self.type_operator(operator, place));
            pieces.push(operand(self, next));
        }
        let grouped = self.group_chain(&pieces, |this, operation| {
            let Operation { span, left, operator, right } = operation;
            let partial = left.map_or(operator, |left| {
                let span = Span { end: this.nodes.type_terms[operator].span.end, ..span };
                this.add_type(span, TypeTerm::Apply(operator, left))
            });
            this.add_type(span, TypeTerm::Apply(partial, right))
        });
        grouped.map_or_else(|| self.add_type(span, TypeTerm::Error), |(term, _)| term)
    }

    fn type_operator(&mut self, operator: Operator, place: Place) -> Piece<TypeTermId, TypeTermId> {
        let Operator { span, path, constructor } = operator;
        let (term, fixity) = if constructor || path.name.is_operator() {
            (
                self.type_constructor(Spanned { value: path, span }),
                self.fixity(Namespace::Type, path),
            )
        } else {
            (
                self.type_variable(Spanned { value: path.name, span }, place),
                Some(Default::default()),
            )
        };
        Piece::Operator(Infix::new(operator, fixity), self.add_type(span, term))
    }
}
