//! Type and data families, and their instances.

use super::{Block, Builder, take};
use crate::source::{Span, Spanned};
use crate::syntax::fault::{BadDeclaration, BadName, Defined, Feature};
use crate::syntax::tree::*;

impl Builder<'_> {
    pub fn family(&mut self, head: TypeId, kind: Option<TypeId>) -> Family {
        let head = self.head(None, head);
        Family { is_data: false, head, kind, result: None, injectivity: None, equations: None }
    }

    /// `head = result`, where `result` is a variable with or without a kind.
    pub fn family_with_result(
        &mut self,
        head: TypeId,
        result: TypeId,
        injectivity: Option<Injectivity>,
    ) -> Family {
        self.need(Feature::NamedResult, self.type_span(result));
        let binder = self.parameter(result);
        let family = self.family(head, binder.and_then(|binder| binder.kind));
        Family { result: binder.map(|binder| binder.name), injectivity, ..family }
    }

    pub fn injectivity(&mut self, result: Span, first: Span, rest: &[Span]) -> Injectivity {
        let words = std::iter::once(&first).chain(rest);
        let determined = words.map(|&word| self.type_variable_name(word)).collect();
        Injectivity { result: self.type_variable_name(result), determined }
    }

    /// A family that has at most a kind. `keyword` is `type` or `data`.
    pub fn open_family(
        &mut self,
        keyword: Span,
        head: TypeId,
        kind: Option<TypeId>,
    ) -> DeclarationId {
        let family = Family { is_data: self.source(keyword) == "data", ..self.family(head, kind) };
        self.type_family(keyword, family, None)
    }

    pub fn type_family(
        &mut self,
        keyword: Span,
        mut family: Family,
        block: Option<Block>,
    ) -> DeclarationId {
        self.need(Feature::Family, keyword.to(family.head.name.span));
        family.equations = block.map(|block| take(&mut self.equations, block.count).collect());
        let parameters = family.head.parameters.iter().map(|it| it.name.span);
        let determined = family.injectivity.iter().flat_map(|it| &it.determined).map(|it| it.span);
        let parts = parameters.chain(determined).chain(family.kind.map(|it| self.type_span(it)));
        let span = parts.fold(keyword.to(family.head.name.span), Span::to);
        self.declaration(span, Declaration::Family(Box::new(family)))
    }

    pub fn quantifier(&mut self, keyword: Span) {
        self.need(Feature::Forall, keyword);
    }

    pub fn family_head(
        &mut self,
        variables: Option<Vec<TypeBinder>>,
        written: TypeId,
    ) -> FamilyHead {
        let (mut id, mut arguments) = (written, Vec::new());
        let family = loop {
            let Spanned { value, span } = self.nodes.types[id];
            match value {
                Type::Apply(function, argument) | Type::KindApply(function, argument) => {
                    arguments.push((argument, matches!(value, Type::KindApply(..))));
                    id = function;
                }
                Type::Parenthesised(inner) => id = inner,
                // As in GHC, the first operator is the family, whatever the fixities.
                Type::Chain(left, links) if is_type_constructor(self.nodes[links][0].0) => {
                    let ((operator, second), rest) =
                        (self.nodes[links][0], self.nodes[links][1..].to_vec());
                    let right =
                        if rest.is_empty() { second } else { self.type_chain(second, rest) };
                    arguments.extend([(right, false), (left, false)]);
                    self.marks.chains.remove(&id);
                    break Spanned { value: operator.path, span: operator.span };
                }
                Type::Constructor(path) => break Spanned { value: path, span },
                _ => {
                    self.fail(span, BadName::Missing(Defined::Family));
                    break Spanned { value: self.path(span), span };
                }
            }
        };
        if let Some(binder) = variables.iter().flatten().find(|binder| binder.inferred) {
            self.fail(binder.name.span, BadDeclaration::InferredVariable);
        }
        arguments.reverse();
        FamilyHead { span: self.type_span(written), variables, family, arguments }
    }

    pub fn type_instance(&mut self, keyword: Span, equation: FamilyEquation) -> DeclarationId {
        self.need(Feature::FamilyInstance, keyword.to(equation.head.span));
        let span = keyword.to(self.type_span(equation.right));
        self.declaration(span, Declaration::TypeInstance(Box::new(equation)))
    }

    pub fn data_instance(
        &mut self,
        keyword: Span,
        (context, head): (Option<TypeId>, FamilyHead),
        body: DataBody,
    ) -> DeclarationId {
        self.need(Feature::FamilyInstance, keyword.to(head.span));
        let context = context.map(|context| self.context(context)).unwrap_or_default();
        let body = self.finish_data(keyword, &context, body);
        let types = body.kind.into_iter().chain(body.deriving.iter().map(|&(_, class)| class));
        let parts =
            types.map(|it| self.type_span(it)).chain(body.constructors.iter().map(|it| it.span));
        let span = parts.fold(keyword.to(head.span), Span::to);
        self.declaration(
            span,
            Declaration::DataInstance(Box::new(DataInstance { context, head, body })),
        )
    }
}

pub(super) fn is_type_constructor(operator: Operator) -> bool {
    operator.constructor && !operator.promoted
}
