//! Statements, in `do` blocks, comprehensions and guards.

use super::TermLowerer;
use crate::lower::fault::ExpressionFault;
use crate::source::{Run, Span};
use crate::syntax::tree::{self, ExpressionId};
use crate::trs::{Statement, Term};

impl<'m> TermLowerer<'_, 'm, '_> {
    /// Leaves the variables of the statements in scope. The scope of each covers the later statements
    /// and `result`.
    pub fn statements(
        &mut self,
        statements: &'m [tree::Statement],
        result: Span,
    ) -> Box<[Statement]> {
        let Some(last) = statements.last() else { return Box::new([]) };
        let rest = result.to(self.statement_span(last));
        let lower = |statement: &'m tree::Statement| match *statement {
            tree::Statement::Expression(value) => Statement::Term(self.term(value)),
            tree::Statement::Let { span, declarations } => {
                Statement::Let(self.local_block(&self.tree[declarations], span.to(rest)))
            }
            tree::Statement::Bind { pattern, value } => {
                let end = self.tree.expressions[value].span.end;
                let value = self.term(value);
                let within = self.pattern_scope(Span { start: end, end }.to(rest));
                Statement::Bind { pattern: self.pattern(pattern, within), value }
            }
        };
        statements.iter().map(lower).collect()
    }

    fn statement_span(&self, statement: &tree::Statement) -> Span {
        let span_of = |id: ExpressionId| self.tree.expressions[id].span;
        match *statement {
            tree::Statement::Expression(value) => span_of(value),
            tree::Statement::Let { span, .. } => span,
            tree::Statement::Bind { pattern, value } => span_of(pattern).to(span_of(value)),
        }
    }

    pub fn do_block(&mut self, span: Span, statements: &'m [tree::Statement]) -> Term {
        let Some((last, before)) = statements.split_last() else {
            self.names.report(span, ExpressionFault::EmptyDo);
            return Term::Error;
        };
        let span = self.statement_span(last);
        if let tree::Statement::Expression(last) = *last {
            return Term::Do { statements: self.statements(before, span), last: self.term(last) };
        }
        self.names.report(span, ExpressionFault::LastStatement);
        let statements = self.statements(statements, span);
        Term::Do { statements, last: self.add_term(span, Term::Error) }
    }

    pub fn comprehension(
        &mut self,
        span: Span,
        value: ExpressionId,
        branches: &[Run<tree::Statement>],
    ) -> Term {
        if let [only] = branches {
            let branches = Box::new([self.statements(&self.tree[*only], span)]);
            return Term::Comprehension { value: self.term(value), branches };
        }
        // Parallel branches don't see one another; the value sees them all.
        let (mark, mut variables) = (self.mark(), Vec::new());
        let branch = |&statements: &Run<tree::Statement>| {
            let statements = self.statements(&self.tree[statements], span);
            variables.extend(self.locals.in_scope.take(mark.values));
            self.restore(mark);
            statements
        };
        let branches = branches.iter().map(branch).collect();
        for variable in variables {
            self.bind_once(variable, mark.values, true);
        }
        Term::Comprehension { value: self.term(value), branches }
    }
}
