//! Expressions, and with them patterns.

use super::{Builder, Count, plain, take};
use crate::source::limits::LARGEST_TUPLE;
use crate::source::{Extension, Name, Run, Span, Spanned};
use crate::syntax::fault::{BadExpression, BadPragma, BlockForm, Fault, Feature};
use crate::syntax::literal::character_value;
use crate::syntax::misreading::outdented_statement;
use crate::syntax::tree::*;

/// A construct that ends in an expression, without that expression.
#[derive(Clone, Copy)]
pub enum Opening {
    Lambda(Count),
    Let(Count),
    If(ExpressionId, ExpressionId),
    CostCentre,
}

/// An opening with the chain and the function that stand before it.
pub struct Pending {
    links: Count,
    function: Option<ExpressionId>,
    opening: Spanned<Opening>,
}

impl<'text> Builder<'text> {
    pub fn expression(&mut self, span: Span, value: Expression) -> ExpressionId {
        self.nodes.expressions.add(Spanned { value, span })
    }

    pub(super) fn span(&self, id: ExpressionId) -> Span {
        self.nodes.expressions[id].span
    }

    pub fn variable(&mut self, span: Span) -> ExpressionId {
        self.expression(span, Expression::Variable(self.path(span)))
    }

    pub fn constructor_use(&mut self, span: Span) -> ExpressionId {
        self.expression(span, Expression::Constructor(self.path(span)))
    }

    pub fn implicit_parameter(&mut self, span: Span) -> ExpressionId {
        self.expression(span, Expression::ImplicitParameter(Name::new(&self.source(span)[1..])))
    }

    pub fn built_in(&mut self, span: Span, name: &str) -> ExpressionId {
        self.expression(span, Expression::Constructor(plain(Name::new(name))))
    }

    pub fn operator_use(&mut self, span: Span, operator: Operator) -> ExpressionId {
        let node =
            if operator.constructor { Expression::Constructor } else { Expression::Variable };
        self.expression(span, node(operator.path))
    }

    pub fn literal(&mut self, span: Span, literal: fn(Name) -> Literal) -> ExpressionId {
        self.expression(span, Expression::Literal(literal(self.name(span).value)))
    }

    /// With NegativeLiterals, `-1` has the type and the meaning of `(-1)`.
    pub fn negative_literal(
        &mut self,
        sign: Span,
        number: Span,
        literal: fn(Name) -> Literal,
    ) -> ExpressionId {
        let (count, operand) = (self.negation(0, sign), self.literal(number, literal));
        let negated = self.chain(count, operand);
        self.expression(sign.to(number), Expression::Parenthesised(negated))
    }

    pub fn character(&mut self, span: Span) -> ExpressionId {
        let point = character_value(self.source(span));
        self.expression(span, Expression::Literal(Literal::Character(point)))
    }

    pub fn apply(&mut self, function: ExpressionId, argument: ExpressionId) -> ExpressionId {
        self.check_block(function, true);
        self.check_block(argument, false);
        let span = self.span(function).to(self.span(argument));
        self.expression(span, Expression::Apply(function, argument))
    }

    /// Reports a block that stands in an application without parentheses.
    fn check_block(&mut self, id: ExpressionId, is_function: bool) {
        let form = match self.nodes.expressions[id].value {
            Expression::Do(_) => BlockForm::Do,
            Expression::Case { .. } => BlockForm::Case,
            Expression::Lambda { .. } | Expression::LambdaCase(_) | Expression::LambdaCases(_) => {
                BlockForm::Lambda
            }
            Expression::Let { .. } => BlockForm::Let,
            Expression::If { .. } => BlockForm::If,
            _ => return,
        };
        if self.extensions.has(Extension::BlockArguments) {
            return;
        }
        let span = self.span(id);
        if is_function
            && form == BlockForm::Do
            && let Some(fault) = outdented_statement(self.tokens, span)
        {
            return self.fail_with(fault);
        }
        self.faults
            .push(Fault::new(span, BadExpression::UnparenthesisedBlock { form, is_function }));
    }

    pub fn apply_type(
        &mut self,
        function: ExpressionId,
        at: Span,
        argument: TypeId,
    ) -> ExpressionId {
        let written = at.to(self.type_span(argument));
        self.need(Feature::TypeArgument, written);
        self.expression(self.span(function).to(written), Expression::ApplyType(function, argument))
    }

    pub fn annotated(&mut self, value: ExpressionId, annotation: TypeId) -> ExpressionId {
        let span = self.span(value).to(self.type_span(annotation));
        self.expression(span, Expression::Annotated(value, annotation))
    }

    pub fn link(&mut self, count: Count, operand: ExpressionId, operator: Operator) -> Count {
        self.links.push(Link::Operand(operand));
        self.links.push(Link::Operator(operator));
        count + 2
    }

    pub fn negation(&mut self, count: Count, span: Span) -> Count {
        if count > 0 && matches!(self.links.last(), Some(Link::Negation(_))) {
            self.fail(span, BadExpression::DoubleNegation);
        }
        self.links.push(Link::Negation(span));
        count + 1
    }

    pub fn chain(&mut self, count: Count, last: ExpressionId) -> ExpressionId {
        if count == 0 {
            return last;
        }
        self.links.push(Link::Operand(last));
        let links = self.nodes.links.add_all(take(&mut self.links, count + 1));
        let first = match self.nodes[links][0] {
            Link::Operand(operand) => self.span(operand),
            Link::Operator(Operator { span, .. }) | Link::Negation(span) => span,
        };
        self.expression(first.to(self.span(last)), Expression::Chain(links))
    }

    /// `(a + b *)`, or `(-)`.
    pub fn left_section(&mut self, open: Span, count: Count, close: Span) -> ExpressionId {
        let span = open.to(close);
        let last = self.links.pop();
        if let Some(Link::Operator(operator)) = last
            && let Some(Link::Operand(operand)) = self.links.pop()
        {
            let operand = self.chain(count - 2, operand);
            let operator = self.nodes.operators.add(operator);
            return self.expression(span, Expression::LeftSection(operand, operator));
        }
        if count > 1 {
            take(&mut self.links, count - 1);
            self.fail(close, BadExpression::NothingNegated);
        }
        self.operator_use(span, self.minus(span))
    }

    pub fn right_section(
        &mut self,
        open: Span,
        operator: Operator,
        operand: ExpressionId,
        close: Span,
    ) -> ExpressionId {
        if let Expression::Annotated(..) = self.nodes.expressions[operand].value {
            self.fail(self.span(operand), BadExpression::AnnotationInSection);
        }
        let operator = self.nodes.operators.add(operator);
        self.expression(open.to(close), Expression::RightSection(operator, operand))
    }

    pub fn open(
        &mut self,
        links: Option<Count>,
        function: Option<ExpressionId>,
        opening: Spanned<Opening>,
    ) {
        self.openings.push(Pending { links: links.unwrap_or(0), function, opening });
    }

    pub fn close_opening(&mut self, body: ExpressionId) -> ExpressionId {
        let Some(Pending { links, function, opening }) = self.openings.pop() else { return body };
        let span = opening.span.to(self.span(body));
        let whole = match opening.value {
            Opening::Lambda(count) => {
                let patterns = self.take_parts(count);
                self.expression(span, Expression::Lambda { patterns, body })
            }
            Opening::Let(count) => {
                let declarations = self.take_locals(count);
                self.expression(span, Expression::Let { declarations, body })
            }
            Opening::If(condition, then) => {
                self.expression(span, Expression::If { condition, then, otherwise: body })
            }
            Opening::CostCentre => {
                let splits =
                    links > 0 && matches!(self.nodes.expressions[body].value, Expression::Chain(_));
                if function.is_some() || splits {
                    self.fail(opening.span, BadExpression::UnparenthesisedCostCentre);
                }
                body
            }
        };
        let last = function.map_or(whole, |function| self.apply(function, whole));
        self.chain(links, last)
    }

    pub fn cost_centre(&mut self, span: Span) -> Spanned<Opening> {
        let label = self.cost_centre_text(span);
        if label.is_empty() || label.contains(' ') {
            self.fail(span, BadPragma::CostCentreName);
        }
        Spanned { span, value: Opening::CostCentre }
    }

    /// What stands after `SCC` in that pragma.
    pub(super) fn cost_centre_text(&self, span: Span) -> &'text str {
        let inside = self.source(span).trim_start_matches("{-#").trim_end_matches("#-}").trim();
        inside.get("SCC".len()..).unwrap_or_default().trim_start()
    }

    pub fn semicolon_in_if(&mut self, keyword: Span) {
        self.need(Feature::UnindentedBranch, keyword);
    }

    pub fn as_pattern(&mut self, name: Span, pattern: ExpressionId) -> ExpressionId {
        let whole = Expression::As(
            self.unqualified(self.path(name), name).value,
            self.nodes.spans.add(name),
            pattern,
        );
        self.expression(name.to(self.span(pattern)), whole)
    }

    pub fn lazy(&mut self, tilde: Span, pattern: ExpressionId) -> ExpressionId {
        self.expression(tilde.to(self.span(pattern)), Expression::Lazy(pattern))
    }

    pub fn bang(&mut self, bang: Span, pattern: ExpressionId) -> ExpressionId {
        let span = bang.to(self.span(pattern));
        self.need(Feature::BangPattern, span);
        self.expression(span, Expression::Bang(pattern))
    }

    pub fn view(
        &mut self,
        function: ExpressionId,
        arrow: Span,
        pattern: ExpressionId,
    ) -> ExpressionId {
        let span = self.span(function).to(self.span(pattern));
        let arrow = self.nodes.spans.add(arrow);
        self.expression(span, Expression::View(function, arrow, pattern))
    }

    pub(super) fn take_parts(&mut self, count: Count) -> Run<ExpressionId> {
        self.nodes.elements.add_all(take(&mut self.parts, count).flatten())
    }

    /// The name of the constructor of tuples with this many parts.
    pub(super) fn tuple_name(&mut self, span: Span, size: usize) -> String {
        self.check_tuple_size(span, size);
        format!("({})", ",".repeat(size - 1))
    }

    pub(super) fn check_tuple_size(&mut self, span: Span, size: usize) {
        if size > LARGEST_TUPLE {
            self.fail(span, BadExpression::TupleTooLarge { size });
        }
    }

    pub fn tuple(
        &mut self,
        open: Span,
        count: Count,
        last: Option<ExpressionId>,
        close: Span,
    ) -> ExpressionId {
        let span = open.to(close);
        self.parts.push(last);
        let (size, parts) =
            (count as usize + 1, self.nodes.parts.add_all(take(&mut self.parts, count + 1)));
        if self.nodes[parts].iter().all(Option::is_none) {
            let name = self.tuple_name(span, size);
            return self.built_in(span, &name);
        }
        self.check_tuple_size(span, size);
        if self.nodes[parts].contains(&None) {
            self.need(Feature::TupleSection, span);
        }
        self.expression(span, Expression::Tuple(parts))
    }

    pub fn list(&mut self, open: Span, count: Count, close: Span) -> ExpressionId {
        let elements = self.take_parts(count);
        self.expression(open.to(close), Expression::List(elements))
    }

    pub fn range(
        &mut self,
        open: Span,
        count: Count,
        dots: Span,
        to: Option<ExpressionId>,
        close: Span,
    ) -> ExpressionId {
        let mut first = take(&mut self.parts, count).flatten();
        let parts = [first.next(), first.next(), to];
        drop(first);
        if count > 2 {
            self.fail(dots, BadExpression::LongRangeStart);
        }
        let range = Expression::Range(self.nodes.parts.add_all(parts));
        self.expression(open.to(close), range)
    }

    /// `bar` is the `|` before any branch but the first.
    pub fn branch(&mut self, bar: Option<Span>, count: Count) -> Run<Statement> {
        if let Some(bar) = bar {
            self.need(Feature::ParallelComprehension, bar);
        }
        self.take_statements(count)
    }

    pub fn comprehension(
        &mut self,
        open: Span,
        value: ExpressionId,
        branches: Vec<Run<Statement>>,
        close: Span,
    ) -> ExpressionId {
        let branches = self.nodes.branches.add_all(branches);
        self.expression(open.to(close), Expression::Comprehension { value, branches })
    }

    pub fn field_value(
        &mut self,
        name: Operator,
        value: Option<ExpressionId>,
    ) -> (Spanned<Path>, Option<ExpressionId>) {
        if value.is_none() {
            self.need(Feature::FieldPun, name.span);
        }
        (self.variable_path(name), value)
    }

    pub fn record(
        &mut self,
        subject: ExpressionId,
        fields: Vec<(Spanned<Path>, Option<ExpressionId>)>,
        wildcard: Option<Span>,
        close: Span,
    ) -> ExpressionId {
        let span = self.span(subject).to(close);
        self.need(Feature::Record, span);
        if let Some(dots) = wildcard {
            self.need(Feature::RecordWildcard, dots);
        }
        let fields = self.nodes.records.add(RecordFields { fields, wildcard });
        self.expression(span, Expression::Record { subject, fields })
    }
}
