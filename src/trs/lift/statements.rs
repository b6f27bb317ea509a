//! `do` blocks, which become `>>=` and `>>`, and comprehensions, which need no library at all.

use super::Lifter;
use super::matching::Fallback;
use crate::source::Span;
use crate::trs::flat::{NodeId, TagId, Tags};
use crate::trs::{Definition, PatternId, Statement, TermId, VariableId};
use crate::types::known;

impl Lifter<'_> {
    pub(super) fn do_block(
        &mut self,
        statements: &[Statement],
        last: TermId,
        tag: TagId,
    ) -> NodeId {
        let whole = self.hole();
        let hole = statements.iter().fold(whole, |hole, statement| match *statement {
            Statement::Let(block) => self.block(hole, block),
            Statement::Bind { pattern, value } => self.bind(hole, pattern, value, tag),
            Statement::Term(term) => {
                let (tags, operands) =
                    ([self.term_tag(term), tag, tag], [self.term(term), self.hole()]);
                let then = self.library(["GHC.Base", ">>"], &tags, &operands);
                self.fill(hole, then);
                operands[1]
            }
        });
        self.put(hole, last);
        whole
    }

    fn bind(&mut self, hole: NodeId, pattern: PatternId, value: TermId, tag: TagId) -> NodeId {
        let symbol = self.helper("do", 1, self.program[pattern].span);
        let continuation = self.system.tags.function(&[self.pattern_tag(pattern)], tag);
        let tags = [self.term_tag(value), continuation, tag];
        let operands = [self.term(value), self.call(symbol, &[])];
        let bind = self.library(["GHC.Base", ">>="], &tags, &operands);
        self.fill(hole, bind);
        let mut fallback = Fallback::to(self.hole());
        let rest = self.branch(symbol, pattern, &mut fallback);
        if let Some(target) = fallback.reached() {
            let (message, string) = self.string("no match".bytes().map(u32::from));
            let fail = self.library(["Control.Monad.Fail", "fail"], &[string, tag], &[message]);
            self.fill(target, fail);
        }
        rest
    }

    pub(super) fn comprehension(
        &mut self,
        value: TermId,
        branches: &[Box<[Statement]>],
        span: Span,
        tag: TagId,
    ) -> NodeId {
        if let [statements] = branches {
            return self.collect(statements, tag, |this| this.term(value));
        }
        // Each parallel branch is a list of its variables' values, and these lists are zipped.
        let symbol = self.helper("zip", branches.len(), span);
        let (mut lists, mut patterns, mut tails) = (Vec::new(), Vec::new(), Vec::new());
        for statements in branches {
            let variables: Vec<_> = statements.iter().flat_map(|it| self.bound_by(it)).collect();
            lists.push(self.collect(statements, Tags::UNKNOWN, |this| {
                this.packed(&variables, |this, variable| this.meaning(variable, Tags::UNKNOWN))
            }));
            let (first, tail) = (self.packed(&variables, Self::bind_variable), self.named("rest"));
            patterns.push(self.construct(known::CONS, &[first, tail]));
            tails.push(tail);
        }
        let parts = [self.term(value), self.call(symbol, &tails)];
        let more = self.construct(known::CONS, &parts);
        self.complete_rule(symbol, patterns, more);
        let (anything, end) =
            (tails.iter().map(|_| self.system.wildcard()).collect(), self.list(&[], tag));
        self.complete_rule(symbol, anything, end);
        self.call(symbol, &lists)
    }

    /// The list of `element` for each way of passing the statements.
    fn collect(
        &mut self,
        statements: &[Statement],
        tag: TagId,
        element: impl FnOnce(&mut Self) -> NodeId,
    ) -> NodeId {
        let whole = self.hole();
        let (mut hole, mut rest) = (whole, self.list(&[], tag));
        for statement in statements {
            match *statement {
                Statement::Bind { pattern, value } => {
                    (hole, rest) = self.generator(hole, pattern, value, rest)
                }
                _ => hole = self.guard(hole, statement, &mut Fallback::to(rest)),
            }
        }
        let parts = [element(self), rest];
        let list = self.construct(known::CONS, &parts);
        self.fill(hole, list);
        whole
    }

    /// Walks a list, and goes on with `rest` at its end. Gives the hole for one element's results,
    /// and the term for those of the later elements.
    fn generator(
        &mut self,
        hole: NodeId,
        pattern: PatternId,
        list: TermId,
        rest: NodeId,
    ) -> (NodeId, NodeId) {
        let symbol = self.helper("each", 1, self.program[pattern].span);
        let list = self.term(list);
        let call = self.call(symbol, &[list]);
        self.fill(hole, call);
        let end = self.list(&[], Tags::UNKNOWN);
        self.complete_rule(symbol, vec![end], rest);
        let mut tests = Vec::new();
        let (first, tail) = (self.pattern(pattern, &mut tests), self.named("rest"));
        let (matched, again) =
            (self.construct(known::CONS, &[first, tail]), self.call(symbol, &[tail]));
        let hole = self.rule(symbol, vec![matched]);
        if self.can_fail(&[first]) {
            let anything = self.system.wildcard();
            let skipped = self.construct(known::CONS, &[anything, tail]);
            self.complete_rule(symbol, vec![skipped], again);
        }
        (self.tests(hole, tests, &mut Fallback::to(again)), again)
    }

    fn bound_by(&self, statement: &Statement) -> Vec<VariableId> {
        match *statement {
            Statement::Bind { pattern, .. } => self.variables_of(pattern),
            Statement::Let(block) => self.program[block]
                .definitions
                .iter()
                .flat_map(Definition::variables)
                .copied()
                .collect(),
            Statement::Term(_) => Vec::new(),
        }
    }

    /// Any number of variables as one value: nested pairs.
    fn packed(
        &mut self,
        variables: &[VariableId],
        node: impl Fn(&mut Self, VariableId) -> NodeId,
    ) -> NodeId {
        let nodes: Vec<_> = variables.iter().map(|&variable| node(self, variable)).collect();
        let pair = |rest, first| self.construct(known::tuple(2), &[first, rest]);
        nodes.into_iter().rev().reduce(pair).unwrap_or_else(|| self.construct(known::UNIT, &[]))
    }
}
