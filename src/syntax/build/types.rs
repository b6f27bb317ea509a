//! Types, and the contexts and declaration heads that are read as types.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::family::is_type_constructor;
use super::{Builder, plain};
use crate::source::{Name, Span, Spanned};
use crate::syntax::fault::{BadDeclaration, BadName, Defined, Feature, FieldMark, Lacking};
use crate::syntax::literal::character_value;
use crate::syntax::tree::*;

/// What is fine in a constructor or a head, which is only known once the whole item has been read.
#[derive(Default)]
pub struct Marks {
    /// The types with `!`, `~` or `UNPACK` before them that no constructor has claimed.
    pub fields: FxHashMap<TypeId, (Span, FieldMark)>,
    /// Those with a pragma, and whether it is `UNPACK` rather than `NOUNPACK`.
    pub unpacked: FxHashMap<TypeId, bool>,
    /// The operator chains that no constructor or head has claimed.
    pub chains: FxHashSet<TypeId>,
    /// The same for `(a :: kind)`.
    pub kinds: FxHashSet<TypeId>,
}

impl Builder<'_> {
    /// Reports the marks that are left.
    pub fn end_item(&mut self) {
        let marks = std::mem::take(&mut self.marks);
        if let Some(&(span, mark)) = marks.fields.values().min() {
            self.fail(span, BadDeclaration::MisplacedFieldMark(mark));
        }
        let operators =
            marks.chains.iter().flat_map(|&chain| match self.nodes.types[chain].value {
                Type::Chain(_, links) => &self.nodes[links],
                _ => &[],
            });
        let equality = const { Name::known("~") };
        let spans = operators.filter(|link| link.0.path.name != equality).map(|link| link.0.span);
        if let Some(span) = spans.min() {
            self.need(Feature::OperatorInType, span);
        }
        if let Some(span) = marks.kinds.iter().map(|&kinded| self.type_span(kinded)).min() {
            self.need(Feature::KindInType, span);
        }
    }

    pub fn add_type(&mut self, span: Span, value: Type) -> TypeId {
        self.nodes.types.add(Spanned { value, span })
    }

    pub(super) fn type_span(&self, id: TypeId) -> Span {
        self.nodes.types[id].span
    }

    fn join(&mut self, first: TypeId, last: TypeId, value: Type) -> TypeId {
        self.add_type(self.type_span(first).to(self.type_span(last)), value)
    }

    pub(super) fn type_variable_name(&mut self, span: Span) -> Spanned<Name> {
        if matches!(self.source(span), "family" | "role") {
            self.fail(span, BadName::ReservedInTypes);
        }
        self.unqualified(self.path(span), span)
    }

    pub fn type_variable(&mut self, span: Span) -> TypeId {
        let name = self.type_variable_name(span).value;
        self.add_type(span, Type::Variable(name))
    }

    pub fn type_constructor(&mut self, span: Span) -> TypeId {
        self.add_type(span, Type::Constructor(self.path(span)))
    }

    pub fn built_in_type(&mut self, span: Span, name: &str) -> TypeId {
        self.add_type(span, Type::Constructor(plain(Name::new(name))))
    }

    pub fn tuple_constructor(&mut self, span: Span, size: usize) -> TypeId {
        let name = self.tuple_name(span, size);
        self.built_in_type(span, &name)
    }

    /// In a type every symbol is a constructor.
    pub fn type_symbol(&self, span: Span) -> Operator {
        Operator { constructor: true, ..self.operator(span) }
    }

    pub fn tuple_type(&mut self, span: Span, first: TypeId, mut parts: Vec<TypeId>) -> TypeId {
        parts.insert(0, first);
        self.check_tuple_size(span, parts.len());
        let parts = self.nodes.type_parts.add_all(parts);
        self.add_type(span, Type::Tuple(parts))
    }

    pub fn type_application(&mut self, function: TypeId, argument: TypeId) -> TypeId {
        self.join(function, argument, Type::Apply(function, argument))
    }

    pub fn kind_application(&mut self, function: TypeId, at: Span, kind: TypeId) -> TypeId {
        self.need(Feature::KindArgument, at.to(self.type_span(kind)));
        self.join(function, kind, Type::KindApply(function, kind))
    }

    pub fn type_literal(&mut self, span: Span, literal: fn(Name) -> Literal) -> TypeId {
        self.add_type(span, Type::Literal(literal(self.name(span).value)))
    }

    pub fn type_character(&mut self, span: Span) -> TypeId {
        self.add_type(span, Type::Literal(Literal::Character(character_value(self.source(span)))))
    }

    pub fn list_of_types(&mut self, span: Span, first: TypeId, rest: Vec<TypeId>) -> TypeId {
        let elements = self.nodes.type_parts.add_all(std::iter::once(first).chain(rest));
        self.add_type(span, Type::ListOfTypes(elements))
    }

    /// What follows a tick has been read as an ordinary type.
    pub fn promoted(&mut self, tick: Span, written: TypeId) -> TypeId {
        let Spanned { value, span } = self.nodes.types[written];
        let promoted = match value {
            Type::Constructor(path) if path.name == const { Name::known("[]") } => {
                Type::PromotedList(Default::default())
            }
            Type::Constructor(path) => Type::Promoted(path),
            Type::List(only) => Type::PromotedList(self.nodes.type_parts.add_all([only])),
            Type::ListOfTypes(elements) => Type::PromotedList(elements),
            Type::Tuple(parts) => Type::PromotedTuple(parts),
            _ => {
                self.fail(tick, BadDeclaration::MisplacedTick);
                value
            }
        };
        self.add_type(tick.to(span), promoted)
    }

    pub fn promoted_operator(&mut self, tick: Span, operator: Operator) -> Operator {
        if !operator.constructor {
            self.fail(tick, BadDeclaration::MisplacedTick);
        }
        Operator { span: tick.to(operator.span), promoted: true, ..operator }
    }

    pub fn implicit_parameter_type(&mut self, name: Span, value: TypeId) -> TypeId {
        let parameter = Type::ImplicitParameter(Name::new(&self.source(name)[1..]), value);
        self.add_type(name.to(self.type_span(value)), parameter)
    }

    pub fn type_chain(&mut self, first: TypeId, links: Vec<(Operator, TypeId)>) -> TypeId {
        let last = links.last().map_or(first, |link| link.1);
        let links = self.nodes.type_links.add_all(links);
        let chain = self.join(first, last, Type::Chain(first, links));
        self.marks.chains.insert(chain);
        chain
    }

    pub fn function(&mut self, from: TypeId, to: TypeId) -> TypeId {
        self.join(from, to, Type::Function(from, to))
    }

    pub fn qualified(&mut self, context: TypeId, body: TypeId) -> TypeId {
        let constraints = self.context(context);
        let constraints = self.nodes.type_parts.add_all(constraints);
        self.join(context, body, Type::Qualified(constraints, body))
    }

    pub fn kinded(&mut self, inner: TypeId, kind: TypeId) -> TypeId {
        let kinded = self.join(inner, kind, Type::Kinded(inner, kind));
        self.marks.kinds.insert(kinded);
        kinded
    }

    pub fn forall(&mut self, keyword: Span, binders: Vec<TypeBinder>, body: TypeId) -> TypeId {
        if !self.in_rules {
            self.need(Feature::Forall, keyword);
        }
        let binders = self.nodes.binders.add_all(binders);
        self.add_type(keyword.to(self.type_span(body)), Type::Forall(binders, body))
    }

    pub fn visible_forall(
        &mut self,
        keyword: Span,
        binders: Vec<TypeBinder>,
        body: TypeId,
    ) -> TypeId {
        self.need(Feature::Forall, keyword);
        if let Some(binder) = binders.iter().find(|binder| binder.inferred) {
            self.fail(binder.name.span, BadDeclaration::InferredVariable);
        }
        let binders = self.nodes.binders.add_all(binders);
        self.add_type(keyword.to(self.type_span(body)), Type::VisibleForall(binders, body))
    }

    pub fn binder(&mut self, name: Span, kind: Option<TypeId>, inferred: bool) -> TypeBinder {
        if let Some(kind) = kind {
            self.need(Feature::KindOfVariable, name.to(self.type_span(kind)));
        }
        TypeBinder { name: self.type_variable_name(name), kind, inferred }
    }

    pub fn strict(&mut self, bang: Span, field: TypeId) -> TypeId {
        self.marks.fields.insert(field, (bang, FieldMark::Strict));
        field
    }

    pub fn lazy_field(&mut self, tilde: Span, field: TypeId) -> TypeId {
        self.need(Feature::LazyField, tilde);
        self.marks.fields.insert(field, (tilde, FieldMark::Lazy));
        field
    }

    pub fn unpacked(&mut self, pragma: Span, field: TypeId) -> TypeId {
        let is_unpacked = !self.source(pragma).to_ascii_uppercase().contains("NOUNPACK");
        self.marks.unpacked.insert(field, is_unpacked);
        self.marks.fields.entry(field).or_insert((pragma, FieldMark::Unpack));
        field
    }

    pub(super) fn without_parentheses(&self, mut id: TypeId) -> TypeId {
        while let Type::Parenthesised(inner) = self.nodes.types[id].value {
            id = inner;
        }
        id
    }

    /// The constraints of what stands before `=>`.
    pub(super) fn context(&self, written: TypeId) -> Vec<TypeId> {
        let inner = self.without_parentheses(written);
        match &self.nodes.types[inner].value {
            &Type::Tuple(parts) => self.nodes[parts].to_vec(),
            Type::Constructor(path) if path.name == const { Name::known("()") } => Vec::new(),
            _ => vec![inner],
        }
    }

    /// What is applied, and its arguments. A single operator counts as applied to its operands.
    pub(super) fn spine(
        &mut self,
        mut id: TypeId,
        through_parentheses: bool,
    ) -> (Result<Spanned<Path>, TypeId>, SmallVec<[TypeId; 4]>) {
        let mut arguments = SmallVec::new();
        let applied = loop {
            let Spanned { value, span } = self.nodes.types[id];
            match value {
                Type::Apply(function, argument) => {
                    arguments.push(argument);
                    id = function;
                }
                Type::Parenthesised(inner) if through_parentheses => id = inner,
                Type::Chain(left, links) if matches!(self.nodes[links], [(only, _)] if is_type_constructor(only)) =>
                {
                    let (operator, right) = self.nodes[links][0];
                    arguments.extend([right, left]);
                    self.marks.chains.remove(&id);
                    break Ok(Spanned { value: operator.path, span: operator.span });
                }
                Type::Constructor(path) => break Ok(Spanned { value: path, span }),
                _ => break Err(id),
            }
        };
        arguments.reverse();
        (applied, arguments)
    }

    /// The name that a head or a constructor defines.
    pub(super) fn defined_name(
        &mut self,
        applied: Result<Spanned<Path>, TypeId>,
        defined: Defined,
    ) -> Spanned<Name> {
        let id = match applied {
            Ok(Spanned { value, span }) => {
                if value.name.as_str().starts_with(['(', '['])
                    || matches!(value.name.as_str(), ":" | "->")
                {
                    self.fail(span, BadName::BuiltIn(value.name));
                }
                return self.unqualified(value, span);
            }
            Err(id) => id,
        };
        let Spanned { ref value, span } = self.nodes.types[id];
        let problem = match *value {
            Type::Variable(name) => BadName::Lowercase(name, defined),
            _ => BadName::Missing(defined),
        };
        self.fail(span, problem);
        Spanned { value: const { Name::known("_") }, span }
    }

    pub fn head(&mut self, context: Option<TypeId>, written: TypeId) -> Head {
        let (applied, arguments) = self.spine(written, true);
        if let Err(id) = applied
            && let Type::KindApply(_, binder) = self.nodes.types[id].value
        {
            self.fail(self.type_span(binder), Lacking::InvisibleBinder);
        }
        let name = self.defined_name(applied, Defined::TypeOrClass);
        if name.value.is_operator() {
            self.need(Feature::OperatorAsTypeName, name.span);
        }
        let parameters =
            arguments.into_iter().filter_map(|argument| self.parameter(argument)).collect();
        let context = context.map(|context| self.context(context)).unwrap_or_default();
        Head { context, name, parameters }
    }

    pub(super) fn parameter(&mut self, written: TypeId) -> Option<TypeBinder> {
        let mut inner = self.without_parentheses(written);
        let mut kind = None;
        if let Type::Kinded(variable, written_kind) = self.nodes.types[inner].value {
            (inner, kind) = (variable, Some(written_kind));
        }
        let Spanned { value: Type::Variable(value), span } = self.nodes.types[inner] else {
            self.fail(self.type_span(written), BadDeclaration::ParameterNotAVariable);
            return None;
        };
        Some(TypeBinder { name: Spanned { value, span }, kind, inferred: false })
    }
}
