//! Expressions, and with them patterns.

use super::{Builder, Count, plain, take};
use crate::source::limits::LARGEST_TUPLE;
use crate::source::{Code, Diagnostic, Edit, Extension, Fix, Name, Run, Span, Spanned};
use crate::syntax::literal::character_value;
use crate::syntax::mistakes::outdented_statement;
use crate::syntax::tree::*;

const AS_FUNCTION: &str = "used as a function";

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

impl Builder<'_> {
    #[inline]
    pub fn expression(&mut self, span: Span, value: Expression) -> ExpressionId {
        self.nodes.expressions.add(Spanned { value, span })
    }

    #[inline]
    pub(super) fn span(&self, id: ExpressionId) -> Span {
        self.nodes.expressions[id].span
    }

    #[inline]
    pub fn variable(&mut self, span: Span) -> ExpressionId {
        self.expression(span, Expression::Variable(self.path(span)))
    }

    pub fn constructor_use(&mut self, span: Span) -> ExpressionId {
        self.expression(span, Expression::Constructor(self.path(span)))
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

    pub fn character(&mut self, span: Span) -> ExpressionId {
        let point = character_value(self.source(span));
        self.expression(span, Expression::Literal(Literal::Character(point)))
    }

    #[inline]
    pub fn apply(&mut self, function: ExpressionId, argument: ExpressionId) -> ExpressionId {
        self.check_block(function, AS_FUNCTION);
        self.check_block(argument, "as an argument");
        let span = self.span(function).to(self.span(argument));
        self.expression(span, Expression::Apply(function, argument))
    }

    #[inline(always)]
    fn check_block(&mut self, id: ExpressionId, role: &str) {
        let what = match self.nodes.expressions[id].value {
            Expression::Do(_) => "a `do` block",
            Expression::Case { .. } => "a `case`",
            Expression::Lambda { .. } | Expression::LambdaCase(_) => "a lambda",
            Expression::Let { .. } => "a `let`",
            Expression::If { .. } => "an `if`",
            _ => return,
        };
        self.unparenthesised_block(self.span(id), what, role);
    }

    #[cold]
    fn unparenthesised_block(&mut self, span: Span, what: &str, role: &str) {
        if self.extensions.has(Extension::BlockArguments) {
            return;
        }
        if role == AS_FUNCTION
            && self.source(span).starts_with("do")
            && let Some(error) = outdented_statement(self.text, self.tokens, span)
        {
            return self.fail_with(error);
        }
        let mut error = extension_off(self.place, Extension::BlockArguments, span, what);
        error.message = format!("{what} {role} needs parentheses, or the extension BlockArguments");
        let edit =
            |at, text: &str| Edit { span: Span { start: at, end: at }, text: text.to_owned() };
        let edits = vec![edit(span.start, "("), edit(span.end, ")")];
        error.fixes.insert(0, Fix { message: "add parentheses".to_owned(), edits });
        self.diagnostics.push(error);
    }

    pub fn apply_type(
        &mut self,
        function: ExpressionId,
        at: Span,
        argument: TypeId,
    ) -> ExpressionId {
        let written = at.to(self.type_span(argument));
        self.need(Extension::TypeApplications, written, "a type argument");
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
            self.fail(span, "a `-` directly after another needs parentheses, as in `-(-x)`");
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
            self.fail(close, "a value is missing between the `-` and this `)`");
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
            self.fail(
                self.span(operand),
                "inside a section, a value with its type needs parentheses of its own",
            );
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
                    self.fail(
                        opening.span,
                        "an `SCC` pragma in this place needs parentheses around what it measures",
                    );
                }
                body
            }
        };
        let last = function.map_or(whole, |function| self.apply(function, whole));
        self.chain(links, last)
    }

    pub fn cost_centre(&mut self, span: Span) -> Spanned<Opening> {
        let inside = self.source(span).trim_start_matches("{-#").trim_end_matches("#-}").trim();
        let label = inside.get("SCC".len()..).unwrap_or_default().trim_start();
        if label.is_empty() || label.contains(' ') {
            let message = "an `SCC` pragma takes one name, without spaces";
            self.fail_with(Diagnostic::new(Code::InvalidPragma, span, message));
        }
        Spanned { span, value: Opening::CostCentre }
    }

    pub fn semicolon_in_if(&mut self, keyword: Span) {
        let what = "a `then` or `else` that is not indented past its `if`";
        self.need(Extension::DoAndIfThenElse, keyword, what);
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
        self.need(Extension::BangPatterns, span, "a pattern with `!`");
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

    fn take_parts(&mut self, count: Count) -> Run<ExpressionId> {
        self.nodes.elements.add_all(take(&mut self.parts, count).flatten())
    }

    /// The name of the constructor of tuples with this many parts.
    pub(super) fn tuple_name(&mut self, span: Span, size: usize) -> String {
        self.check_tuple_size(span, size);
        format!("({})", ",".repeat(size - 1))
    }

    pub(super) fn check_tuple_size(&mut self, span: Span, size: usize) {
        if size > LARGEST_TUPLE {
            self.fail(
                span,
                format!("this tuple has {size} parts, and the most is {LARGEST_TUPLE}"),
            );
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
            self.need(Extension::TupleSections, span, "a tuple with a part left out");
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
            self.fail(dots, "a range gives at most two elements before `..`, as in `[1, 3 .. 9]`");
        }
        let range = Expression::Range(self.nodes.parts.add_all(parts));
        self.expression(open.to(close), range)
    }

    /// `bar` is the `|` before any branch but the first.
    pub fn branch(&mut self, bar: Option<Span>, count: Count) -> Run<Statement> {
        if let Some(bar) = bar {
            self.need(Extension::ParallelListComp, bar, "a second `|` in a list comprehension");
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
            self.need(Extension::NamedFieldPuns, name.span, "a field without `=` and a value");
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
        self.need(Extension::TraditionalRecordSyntax, span, "a record");
        if let Some(dots) = wildcard {
            self.need(Extension::RecordWildCards, dots, "`..` in a record");
        }
        let fields = self.nodes.records.add(RecordFields { fields, wildcard });
        self.expression(span, Expression::Record { subject, fields })
    }
}
