//! `data`, `newtype` and `type` declarations, and the head that classes share with them.

use rustc_hash::FxHashMap;

use super::types::Place;
use super::{Lowerer, count};
use crate::source::{Code, Diagnostic, Span, Spanned};
use crate::syntax::tree::{self, Head, Type, TypeId};
use crate::trs::{
    ConstructorDeclaration, DataDefinition, Deriving, FieldDeclaration, TypeDeclaration,
    TypeDefinition, TypeTerm, TypeTermId, TypeVariableId,
};
use crate::types::{Constructor, Namespace};

/// A declaration's head, whose variables have been brought into scope.
pub(super) struct OpenHead {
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
            definition,
        }
    }
}

impl Lowerer<'_, '_> {
    /// Brings the constructors and fields of a type into scope.
    pub(super) fn define_constructors(&mut self, data: &tree::Data) {
        let owner = self.scope.own_entity(data.head.name.value);
        // The last constructor that had each field: several may share one.
        let mut holders = FxHashMap::default();
        for (index, constructor) in data.constructors.iter().enumerate() {
            self.define(Namespace::Value, constructor.name, Some(owner), None);
            let labels = constructor.fields.iter().filter_map(|field| field.name);
            for label in labels.clone() {
                if holders.insert(label.value, index).is_none_or(|holder| holder == index) {
                    self.define(Namespace::Value, label, Some(owner), None);
                }
            }
            let shape = Constructor {
                owner,
                strict: constructor.fields.iter().map(|field| field.strict).collect(),
                labels: labels.map(|label| label.value).collect(),
                required: 0,
                synonym: false,
            };
            self.records.define(self.scope.own_entity(constructor.name.value), shape);
        }
    }

    /// The kinds in a head, and the result's `kind`, may mention variables of their own.
    pub(super) fn open_head(&mut self, head: &Head, kind: Option<TypeId>) -> OpenHead {
        let parameters = self.type_binders(&head.parameters, Place::OPEN);
        let kind = kind.map(|kind| self.type_term(kind, Place::OPEN.for_kind()));
        let implicit = self.implicit.take(0);
        for &variable in &implicit {
            let written = &self.nodes.type_variables[variable];
            // `data T (a :: k) k`
            if self.type_variables.get(written.name).is_some() {
                let message =
                    format!("the type variable `{}` is used before it is bound", written.name);
                self.error(Code::UnboundName, written.span, message);
            }
            self.bind_type_variable(variable);
        }
        OpenHead {
            implicit,
            parameters,
            context: self.type_terms(&head.context, Place::CLOSED),
            kind,
        }
    }

    pub(super) fn synonym(&mut self, span: Span, head: &Head, body: TypeId) -> TypeDeclaration {
        let mut outermost = body;
        while let Type::Parenthesised(inner) = self.tree.types[outermost].value {
            outermost = inner;
        }
        let (inner, kind) = match self.tree.types[outermost].value {
            Type::Kinded(inner, kind) => (inner, Some(kind)),
            _ => (body, None),
        };
        self.nested(|this| {
            let open = this.open_head(head, kind);
            let mut body = this.type_term(inner, Place::CLOSED);
            if let Some(kind) = open.kind {
                body = this.add_type(this.tree.types[outermost].span, TypeTerm::Kinded(body, kind));
            }
            open.declare(span, head, TypeDefinition::Synonym(body))
        })
    }

    pub(super) fn data(&mut self, span: Span, data: &tree::Data) -> TypeDeclaration {
        let mark = self.mark();
        let open = self.open_head(&data.head, data.kind);
        let derive = |&(strategy, class)| Deriving { strategy, class: self.signature(class) };
        let deriving = data.deriving.iter().map(derive).collect();
        if data.constructors.iter().any(|constructor| constructor.result.is_some()) {
            self.restore(mark);
        }
        let constructors = data.constructors.iter();
        let constructors =
            constructors.map(|it| self.nested(|this| this.constructor_declaration(it)));
        let constructors = constructors.collect();
        self.restore(mark);
        let newtype = data.newtype && self.is_newtype(data);
        let definition = DataDefinition { newtype, kind: open.kind, constructors, deriving };
        open.declare(span, &data.head, TypeDefinition::Data(definition))
    }

    fn constructor_declaration(
        &mut self,
        constructor: &tree::Constructor,
    ) -> ConstructorDeclaration {
        let quantifies = constructor.result.is_some() && constructor.variables.is_none();
        let place = if quantifies { Place::OPEN } else { Place::CLOSED };
        let binders = constructor.variables.as_deref().unwrap_or_default();
        let mut variables = self.type_binders(binders, place);
        let context = self.type_terms(&constructor.context, place).into();
        let field = |field: &tree::Field| FieldDeclaration {
            label: field.name,
            strict: field.strict,
            annotation: self.type_term(field.annotation, place),
        };
        let fields = constructor.fields.iter().map(field).collect();
        let result = constructor.result.map(|result| self.type_term(result, place));
        variables.extend(self.implicit.take(0));
        let tree::Constructor { span, name, .. } = *constructor;
        ConstructorDeclaration { span, name, variables: variables.into(), context, fields, result }
    }

    /// Whether it has the shape of a `newtype`; reports it if not.
    fn is_newtype(&mut self, data: &tree::Data) -> bool {
        let Spanned { value: name, span } = data.head.name;
        let (span, problem) = match &data.constructors[..] {
            [only] => match only.fields[..] {
                [field] if field.strict => (only.span, "can't have a strict field".to_owned()),
                [_] => return true,
                ref fields => {
                    let has = count(fields.len(), "field");
                    (only.span, format!("must have exactly one field, but it has {has}"))
                }
            },
            all => {
                let has = count(all.len(), "constructor");
                (span, format!("must have exactly one constructor, but it has {has}"))
            }
        };
        let message = format!("the newtype `{name}` {problem}");
        let diagnostic = Diagnostic::new(Code::InvalidDeclaration, span, message);
        self.report(diagnostic.with_help("use `data` in place of `newtype`"));
        false
    }
}
