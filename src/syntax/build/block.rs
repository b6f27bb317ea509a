//! `do`, `case`, guards and right sides.

use super::{Block, Builder, Count, Right, take};
use crate::source::{Run, Span};
use crate::syntax::fault::{BadExpression, Feature};
use crate::syntax::misreading::indented_statement;
use crate::syntax::token::Kind;
use crate::syntax::tree::*;

impl Builder<'_> {
    pub fn do_block(&mut self, keyword: Span, block: Block) -> ExpressionId {
        if block.count == 0 {
            self.fail(keyword, BadExpression::EmptyDo);
        }
        let statements = self.take_statements(block.count);
        if let Some(&Statement::Bind { value, .. }) = self.nodes[statements].last()
            && let Some(fault) = indented_statement(self.tokens, keyword, self.span(value))
        {
            self.fail_with(fault);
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
        self.need(Feature::LambdaCase, backslash.to(keyword));
        let alternatives = self.take_alternatives(backslash, block);
        self.expression(block.since(backslash), Expression::LambdaCase(alternatives))
    }

    pub fn lambda_cases(&mut self, backslash: Span, block: Block) -> ExpressionId {
        if block.count == 0 {
            self.fail(block.since(backslash), BadExpression::EmptyCases);
        }
        let clauses = self.nodes.clauses.add_all(take(&mut self.clauses, block.count));
        self.expression(block.since(backslash), Expression::LambdaCases(clauses))
    }

    pub fn clause(&mut self, patterns: Option<Count>, right: Right) {
        let patterns = self.take_parts(patterns.unwrap_or(0));
        let first_body = self.bodies[self.bodies.len() - right.bodies as usize].value;
        let first = self.nodes[patterns].first().copied().unwrap_or(first_body);
        let (right, span) = self.right_side(first, right);
        self.clauses.push(Clause { span, patterns, right });
    }

    fn take_alternatives(&mut self, start: Span, block: Block) -> Run<Alternative> {
        if block.count == 0 {
            self.need(Feature::EmptyCase, block.since(start));
            let end = self.tokens.partition_point(|token| token.span.start < block.end);
            let last = self.tokens[..end].iter().rfind(|token| token.kind != Kind::CloseBrace);
            if let Some(last) = last.filter(|last| last.kind == Kind::Semicolon) {
                self.fail(last.span, BadExpression::SemicolonInEmptyCase);
            }
        }
        self.nodes.alternatives.add_all(take(&mut self.alternatives, block.count))
    }

    pub fn multi_way_if(&mut self, keyword: Span, count: Count, close: Span) -> ExpressionId {
        self.need(Feature::MultiWayIf, keyword);
        let bodies = self.nodes.bodies.add_all(take(&mut self.bodies, count));
        self.expression(keyword.to(close), Expression::MultiWayIf(bodies))
    }

    pub fn body(&mut self, guards: Count, value: ExpressionId) {
        let guards = self.take_statements(guards);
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
