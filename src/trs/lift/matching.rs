//! Equations and guards, with their fall-through.
//!
//! When an equation can fail after its left side has matched, the later ones move to a symbol of
//! their own, which both kinds of failure call:
//!
//! ```text
//! f (x : xs) | p x = a        f (x : xs) -> f_guard x xs (p x)     f_guard x xs True  -> a
//! f ys             = b        f v        -> f_next v               f_guard x xs False -> f_next (x : xs)
//!                             f_next ys  -> b
//! ```

use super::Lifter;
use crate::source::Span;
use crate::trs::flat::{NodeId, SymbolId};
use crate::trs::{PatternId, Rule, Statement, Term};
use crate::types::known;

/// A value, and a pattern that it has yet to match.
pub type Test = (NodeId, PatternId);

/// The term to continue with when a match fails. Without one, the failure gets no rule, and
/// rewriting stops there.
pub struct Fallback {
    target: Option<NodeId>,
    is_used: bool,
}

impl Fallback {
    pub fn none() -> Self {
        Self { target: None, is_used: false }
    }

    pub fn to(target: NodeId) -> Self {
        Self { target: Some(target), is_used: false }
    }

    pub fn take(&mut self) -> Option<NodeId> {
        self.is_used = true;
        self.target
    }

    /// The target, if some failed match leads to it.
    pub fn reached(&self) -> Option<NodeId> {
        self.target.filter(|_| self.is_used)
    }
}

impl Lifter<'_> {
    /// Gives a named function its rules.
    pub(super) fn function(&mut self, symbol: SymbolId, rules: &[Rule]) {
        let Some(first) = rules.first() else { return };
        let parameters: Vec<_> = first.patterns.iter().map(|&it| self.pattern_tag(it)).collect();
        let result = self.term_tag(first.bodies[0].value);
        self.system.symbols[symbol].tag = self.system.tags.function(&parameters, result);
        self.system.symbols[symbol].arity = parameters.len();
        self.equations(symbol, rules);
    }

    pub(super) fn equations(&mut self, mut symbol: SymbolId, rules: &[Rule]) {
        for (position, rule) in rules.iter().enumerate() {
            let mut tests = Vec::new();
            let patterns: Vec<_> =
                rule.patterns.iter().map(|&pattern| self.pattern(pattern, &mut tests)).collect();
            let later = rules.get(position + 1);
            let mut fallback = later.map_or(Fallback::none(), |_| Fallback::to(self.hole()));
            let hole = self.rule(symbol, patterns.clone());
            let hole = self.tests(hole, tests, &mut fallback);
            self.right_side(hole, rule, &mut fallback);
            let (Some(target), Some(later)) = (fallback.reached(), later) else { continue };
            let next = self.helper("next", patterns.len(), later.span);
            let again = self.call(next, &patterns);
            self.fill(target, again);
            if self.can_fail(&patterns) {
                let anything: Vec<_> = patterns.iter().map(|_| self.system.wildcard()).collect();
                let call = self.call(next, &anything);
                self.complete_rule(symbol, anything, call);
            }
            symbol = next;
        }
    }

    pub(super) fn right_side(&mut self, mut hole: NodeId, rule: &Rule, fallback: &mut Fallback) {
        if let Some(locals) = rule.locals {
            hole = self.block(hole, locals);
        }
        for (position, body) in rule.bodies.iter().enumerate() {
            let is_last = position + 1 == rule.bodies.len();
            let mut next = if is_last { Fallback::none() } else { Fallback::to(self.hole()) };
            for guard in &body.guards {
                hole = self.guard(hole, guard, if is_last { fallback } else { &mut next });
            }
            self.put(hole, body.value);
            let Some(target) = next.reached() else { return };
            hole = target;
        }
    }

    /// Fills `hole` with a test of the guard, and returns the hole for what follows if it succeeds.
    /// The functions below follow the same convention.
    pub(super) fn guard(&mut self, hole: NodeId, guard: &Statement, to: &mut Fallback) -> NodeId {
        match *guard {
            Statement::Let(block) => self.block(hole, block),
            Statement::Bind { pattern, value } => {
                let value = self.term(value);
                self.test(hole, (value, pattern), to)
            }
            Statement::Term(term) => match self.program[term].value {
                Term::Symbol(known::OTHERWISE | known::TRUE) => hole,
                _ => {
                    let condition = self.term(term);
                    self.holds(hole, condition, to, "guard", self.program[term].span)
                }
            },
        }
    }

    pub(super) fn tests(&mut self, hole: NodeId, tests: Vec<Test>, to: &mut Fallback) -> NodeId {
        tests.into_iter().fold(hole, |hole, test| self.test(hole, test, to))
    }

    pub(super) fn holds(
        &mut self,
        hole: NodeId,
        condition: NodeId,
        fallback: &mut Fallback,
        word: &str,
        span: Span,
    ) -> NodeId {
        let symbol = self.helper(word, 1, span);
        let call = self.call(symbol, &[condition]);
        self.fill(hole, call);
        let [yes, no] = [known::TRUE, known::FALSE].map(|entity| self.construct(entity, &[]));
        let success = self.rule(symbol, vec![yes]);
        if let Some(target) = fallback.take() {
            self.complete_rule(symbol, vec![no], target);
        }
        success
    }

    pub(super) fn force(&mut self, hole: NodeId, value: NodeId) -> NodeId {
        let rest = self.hole();
        let call = self.seq(value, rest);
        self.fill(hole, call);
        rest
    }

    /// Gives a symbol the rules that match its one argument, and gives the hole for a success.
    pub(super) fn branch(&mut self, symbol: SymbolId, id: PatternId, to: &mut Fallback) -> NodeId {
        let mut tests = Vec::new();
        let pattern = self.pattern(id, &mut tests);
        let hole = self.rule(symbol, vec![pattern]);
        if self.can_fail(&[pattern])
            && let Some(target) = to.take()
        {
            let anything = self.system.wildcard();
            self.complete_rule(symbol, vec![anything], target);
        }
        self.tests(hole, tests, to)
    }
}
