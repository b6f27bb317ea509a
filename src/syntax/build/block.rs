//! `do`, `case`, guards and right sides.

use super::{Block, Builder, Count, Right, take};
use crate::source::{Code, Diagnostic, Extension, Run, Span};
use crate::syntax::mistakes::swallowed_statement;
use crate::syntax::tree::*;

impl Builder<'_> {
    pub fn do_block(&mut self, keyword: Span, block: Block) -> ExpressionId {
        if block.count == 0 {
            let error = Diagnostic::new(Code::SyntaxError, keyword, "this `do` has no statements");
            self.fail_with(
                error.with_help("indent them further than the line that holds the `do`"),
            );
        }
        let statements = self.take_statements(block.count);
        if let Some(&Statement::Bind { value, .. }) = self.nodes[statements].last()
            && let Some(error) =
                swallowed_statement(self.text, self.tokens, keyword, self.span(value))
        {
            self.fail_with(error);
        }
        self.expression(block.since(keyword), Expression::Do(statements))
    }

    pub(super) fn take_statements(&mut self, count: Count) -> Run<Statement> {
        self.nodes.statements.add_all(take(&mut self.statements, count))
    }

    pub(super) fn take_locals(&mut self, count: Count) -> Run<DeclarationId> {
        self.nodes.locals.add_all(take(&mut self.locals, count))
    }

    pub fn let_statement(&mut self, keyword: Span, block: Block) {
        let declarations = self.take_locals(block.count);
        self.statements.push(Statement::Let { span: block.since(keyword), declarations });
    }

    pub fn case(&mut self, keyword: Span, subject: ExpressionId, block: Block) -> ExpressionId {
        let alternatives = self.take_alternatives(keyword, block);
        self.expression(block.since(keyword), Expression::Case { subject, alternatives })
    }

    pub fn lambda_case(&mut self, backslash: Span, keyword: Span, block: Block) -> ExpressionId {
        self.need(Extension::LambdaCase, backslash.to(keyword), "`\\case`");
        let alternatives = self.take_alternatives(backslash, block);
        self.expression(block.since(backslash), Expression::LambdaCase(alternatives))
    }

    fn take_alternatives(&mut self, start: Span, block: Block) -> Run<Alternative> {
        if block.count == 0 {
            self.need(Extension::EmptyCase, block.since(start), "a `case` without alternatives");
        }
        self.nodes.alternatives.add_all(take(&mut self.alternatives, block.count))
    }

    pub fn multi_way_if(&mut self, keyword: Span, count: Count, close: Span) -> ExpressionId {
        self.need(Extension::MultiWayIf, keyword, "an `if` with guards");
        let bodies = self.nodes.bodies.add_all(take(&mut self.bodies, count));
        self.expression(keyword.to(close), Expression::MultiWayIf(bodies))
    }

    #[inline]
    pub fn body(&mut self, guards: Count, value: ExpressionId) {
        let guards = if guards == 0 { Run::default() } else { self.take_statements(guards) };
        self.bodies.push(Body { guards, value });
    }

    /// The right side, and the span from `left` to its end.
    pub(super) fn right_side(&mut self, left: ExpressionId, right: Right) -> (RightSide, Span) {
        let last = self.bodies.last().map_or(left, |body| body.value);
        let end = right.locals.map_or(self.span(last).end, |block| block.end);
        let bodies = self.nodes.bodies.add_all(take(&mut self.bodies, right.bodies));
        let locals = right.locals.map(|block| self.take_locals(block.count));
        let side = RightSide { bodies, locals: locals.unwrap_or_default() };
        (side, Span { start: self.span(left).start, end })
    }

    pub fn alternative(&mut self, pattern: ExpressionId, right: Right) {
        let (right, span) = self.right_side(pattern, right);
        self.alternatives.push(Alternative { span, pattern, right });
    }
}
