//! `data` and `newtype` declarations.

use super::{Block, Builder, take};
use crate::source::{Extension, Span, Spanned};
use crate::syntax::fault::{BadDeclaration, BadName, Defined, Feature, FieldMark};
use crate::syntax::tree::*;

/// The signature of a constructor in GADT syntax.
pub struct Signed {
    variables: Option<Vec<TypeBinder>>,
    context: Option<Vec<TypeId>>,
    fields: Vec<Field>,
    result: TypeId,
}

/// The classes to derive, and whether there was a clause, which may have been empty.
#[derive(Default)]
pub struct Clauses {
    classes: Vec<(Option<Strategy>, TypeId)>,
    any: bool,
}

impl Builder<'_> {
    pub fn data(&mut self, keyword: Span, head: Head, body: DataBody) -> DeclarationId {
        let body = self.finish_data(keyword, &head.context, body);
        self.top(Declaration::Data(Box::new(Data { head, body })))
    }

    /// Adds to a body what its keyword says, and checks the context before it.
    pub(super) fn finish_data(
        &mut self,
        keyword: Span,
        context: &[TypeId],
        mut body: DataBody,
    ) -> DataBody {
        if let Some(&first) = context.first() {
            self.need(Feature::DatatypeContext, self.type_span(first));
        }
        body.newtype = self.source(keyword) == "newtype";
        let strict_data = !body.newtype && self.extensions.has(Extension::StrictData);
        for field in body.constructors.iter_mut().flat_map(|it| &mut it.fields) {
            field.strict |= strict_data && !field.lazy;
        }
        body
    }

    pub fn data_body(
        &mut self,
        kind: Option<TypeId>,
        constructors: Vec<Constructor>,
        clauses: Clauses,
    ) -> DataBody {
        if let Some(kind) = kind {
            self.need(Feature::KindOfData, self.type_span(kind));
        }
        DataBody { newtype: false, kind, constructors, deriving: clauses.classes }
    }

    pub fn roles(&mut self, keyword: Span, name: Operator, words: &[Span]) -> DeclarationId {
        self.need(Feature::RoleAnnotation, keyword.to(name.span));
        let name = self.unqualified(name.path, name.span);
        let roles = words.iter().map(|&word| self.name(word)).collect();
        self.top(Declaration::Roles { name, roles })
    }

    /// The constructors of a `where` block.
    pub fn gadt_block(&mut self, keyword: Span, block: Block) -> Vec<Constructor> {
        self.need(Feature::GadtSyntax, keyword);
        take(&mut self.constructors, block.count).flatten().collect()
    }

    fn field(&mut self, annotation: TypeId) -> Field {
        let mark = self.marks.fields.remove(&annotation).map(|(_, mark)| mark);
        let (strict, lazy) = (mark == Some(FieldMark::Strict), mark == Some(FieldMark::Lazy));
        let unpack = self.marks.unpacked.remove(&annotation);
        Field { name: None, strict, lazy, unpack, annotation }
    }

    /// `a, b :: T` in a record.
    pub fn field_group(&mut self, names: Vec<Operator>, annotation: TypeId) -> Vec<Field> {
        let field = self.field(annotation);
        names
            .into_iter()
            .map(|name| Field { name: Some(self.variable_name(name)), ..field })
            .collect()
    }

    pub fn fields(&mut self, span: Span, value: Vec<Field>) -> Spanned<Vec<Field>> {
        self.need(Feature::Record, span);
        Spanned { value, span }
    }

    pub fn constructor(
        &mut self,
        context: Option<TypeId>,
        written: TypeId,
        record: Option<Spanned<Vec<Field>>>,
    ) -> Constructor {
        let (applied, arguments) = self.spine(written, false);
        let name = self.defined_name(applied, Defined::Constructor);
        if name.value.is_operator() && !name.value.as_str().starts_with(':') {
            self.fail(name.span, BadName::OperatorAsConstructor(name.value));
        }
        let mut span = self.type_span(context.unwrap_or(written)).to(self.type_span(written));
        let mut fields: Vec<Field> =
            arguments.iter().map(|&argument| self.field(argument)).collect();
        if let Some(record) = record {
            if !fields.is_empty() {
                self.fail(record.span, BadDeclaration::MixedFields);
            }
            (fields, span) = (record.value, span.to(record.span));
        }
        let context = context.map(|context| self.context(context)).unwrap_or_default();
        let is_infix = matches!(self.nodes.types[written].value, Type::Chain(..));
        Constructor { span, name, variables: None, context, fields, is_infix, result: None }
    }

    pub fn gadt_constructors(&mut self, names: Vec<Operator>, signed: &Signed) {
        let constructors = names.into_iter().map(|written| {
            if !written.constructor {
                self.fail(written.span, BadName::LowercaseGadtConstructor(written.path.name));
            }
            Constructor {
                span: written.span.to(self.type_span(signed.result)),
                name: self.defined_name(
                    Ok(Spanned { value: written.path, span: written.span }),
                    Defined::Constructor,
                ),
                variables: signed.variables.clone(),
                context: signed.context.clone().unwrap_or_default(),
                fields: signed.fields.clone(),
                is_infix: false,
                result: Some(signed.result),
            }
        });
        let constructors = constructors.collect();
        self.constructors.push(constructors);
    }

    pub fn quantify_signed(
        &mut self,
        keyword: Span,
        binders: Vec<TypeBinder>,
        signed: &mut Signed,
    ) {
        self.need(Feature::Forall, keyword);
        if signed.variables.replace(binders).is_some() {
            self.fail(keyword, BadDeclaration::SecondForallInConstructor);
        }
    }

    pub fn constrain_signed(&mut self, context: TypeId, signed: &mut Signed) {
        if signed.context.replace(self.context(context)).is_some() || signed.variables.is_some() {
            self.fail(self.type_span(context), BadDeclaration::SecondContextInConstructor);
        }
    }

    pub fn record_signed(&mut self, fields: Spanned<Vec<Field>>, result: TypeId) -> Signed {
        Signed { variables: None, context: None, fields: fields.value, result }
    }

    pub fn plain_signed(&mut self, first: TypeId, rest: Option<TypeId>) -> Signed {
        let mut result = rest.map_or(first, |rest| self.function(first, rest));
        let mut fields = Vec::new();
        while let Type::Function(from, to) =
            self.nodes.types[self.without_parentheses(result)].value
        {
            fields.push(self.field(from));
            result = to;
        }
        if let Type::Forall(..) | Type::VisibleForall(..) | Type::Qualified(..) =
            self.nodes.types[self.without_parentheses(result)].value
        {
            self.fail(self.type_span(result), BadDeclaration::NestedQuantifierInConstructor);
        }
        Signed { variables: None, context: None, fields, result }
    }

    pub fn deriving(
        &mut self,
        clauses: &mut Clauses,
        keyword: Span,
        strategy: Option<Strategy>,
        classes: Vec<TypeId>,
    ) {
        if std::mem::replace(&mut clauses.any, true) {
            self.need(Feature::SecondDerivingClause, keyword);
        }
        clauses.classes.extend(classes.into_iter().map(|class| (strategy, class)));
    }

    pub fn strategy(&mut self, word: Span) -> Option<Strategy> {
        let strategy = match self.source(word) {
            "stock" => Strategy::Stock,
            "newtype" => Strategy::Newtype,
            "anyclass" => Strategy::Anyclass,
            _ => {
                self.fail(word, BadName::LowercaseClass(self.name(word).value));
                return None;
            }
        };
        self.need(Feature::DerivingStrategy, word);
        Some(strategy)
    }

    pub fn via(&mut self, keyword: Span, representation: TypeId) -> Option<Strategy> {
        self.need(Feature::DerivingVia, keyword);
        Some(Strategy::Via(representation))
    }
}
