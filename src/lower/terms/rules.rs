//! Rules, from a function's equations and from the alternatives of a `case`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::TermLowerer;
use super::patterns::PatternScope;
use crate::lower::equations::{Equation, Form, Function};
use crate::lower::fault::{DeclarationFault, ExpressionFault, FixityFault, PatternFault};
use crate::lower::fixity::{Infix, winner};
use crate::source::Span;
use crate::syntax::tree::{self, Associativity, Expression, Link, Operator};
use crate::trs::{Body, Construct, Definition, Pattern, PatternId, Patterns, Rule, Term, TermId};
use crate::types::Fixity;

impl<'m> TermLowerer<'_, 'm, '_> {
    /// The rules of a function whose own fixity is `fixity`; `None` if they don't fit together.
    pub fn rules(&mut self, function: &Function, fixity: Fixity) -> Option<Box<[Rule]>> {
        let (mut readable, unbound) = (true, self.names.unbound_mark());
        let mut rules = Vec::with_capacity(function.declarations.len());
        for equation in function.equations(self.tree) {
            let (mark, within) = (self.mark(), self.pattern_scope(equation.span));
            let patterns = self.parameters(&equation, fixity, within);
            readable &= patterns.is_some();
            let (span, head) = (equation.span, equation.head.name.span);
            rules.push(self.rule(span, head, patterns.unwrap_or_default(), equation.right));
            self.restore(mark);
        }
        if self.names.unbound_mark() > unbound && rules.len() > 1 {
            self.search_other_equations(&rules, unbound);
        }
        let agree = rules.windows(2).all(|pair| pair[0].patterns.len() == pair[1].patterns.len());
        if readable && !agree {
            self.lengths_differ(function);
        }
        (readable && agree).then(|| rules.into())
    }

    /// The patterns of an equation, or `None` if a mistake leaves their number in doubt.
    fn parameters(
        &mut self,
        equation: &Equation,
        fixity: Fixity,
        within: PatternScope,
    ) -> Option<Patterns> {
        let head = &equation.head;
        let mut patterns = Patterns::new();
        match head.form {
            Form::Prefix => {}
            Form::Infix { before, operator, after } => {
                let defined = Infix::new(operator, Some(fixity));
                patterns.push(self.infix_parameter(before, defined, Associativity::Left, within));
                patterns.push(self.infix_parameter(after, defined, Associativity::Right, within));
            }
            Form::Unbracketed(operator) => {
                self.unbracketed(equation, operator);
                self.recover_pattern(vec![equation.left], within);
                return None;
            }
        }
        let mut countable = true;
        for &argument in &head.arguments {
            let pattern = self.pattern(argument, within);
            // In `f Just x`, there is no telling whether one parameter or two were meant.
            countable &= !(matches!(self.nodes.patterns[pattern].value, Pattern::Error(_))
                && matches!(self.tree.expressions[argument].value, Expression::Constructor(_)));
            patterns.push(pattern);
        }
        countable.then_some(patterns)
    }

    /// Reports `f x:xs = ...` or `f x > 0 = ...`.
    fn unbracketed(&mut self, equation: &Equation, written: Operator) {
        let (function, operator, left) =
            (equation.head.name.value.name, written.path.name, equation.left);
        let fault = if written.constructor {
            PatternFault::UnbracketedParameter { function, operator, left }
        } else {
            PatternFault::OperatorAmongParameters { function, operator }
        };
        self.names.report(self.tree.expressions[left].span, fault);
    }

    /// The pattern on one `side` of the operator that an infix equation defines.
    fn infix_parameter(
        &mut self,
        links: &[Link],
        defined: Infix,
        side: Associativity,
        within: PatternScope,
    ) -> PatternId {
        let (pattern, inner) = self.pattern_chain(links, within);
        if let Some(inner) = inner
            && let (Some(inside), Some(outside)) = (inner.fixity, defined.fixity)
            && side
                != match side {
                    Associativity::Left => winner(inside, outside),
                    _ => winner(outside, inside),
                }
        {
            self.names.report(
                self.nodes.patterns[pattern].span,
                FixityFault::Parameter { inner, defined },
            );
        }
        pattern
    }

    /// Reports an equation whose number of parameters differs from the most common one.
    fn lengths_differ(&mut self, function: &Function) {
        let equations: Vec<_> = function.equations(self.tree).collect();
        let mut votes = FxHashMap::<usize, usize>::default();
        for equation in &equations {
            *votes.entry(equation.head.arity()).or_default() += 1;
        }
        let usual = equations.iter().rev().max_by_key(|equation| votes[&equation.head.arity()]);
        if let Some(usual) = usual
            && let Some(odd) = equations.iter().find(|it| it.head.arity() != usual.head.arity())
        {
            let [here, there] = [odd, usual].map(|it| it.head.arity());
            let [span, other] = [odd, usual].map(|it| self.tree.expressions[it.left].span);
            let name = function.name.value;
            self.names.report(span, DeclarationFault::EquationArity { name, here, there, other });
        }
    }

    /// Looks for the variables that were found unbound since `mark` in the `where` blocks of `rules`.
    fn search_other_equations(&mut self, rules: &[Rule], mark: usize) {
        let blocks = rules.iter().filter_map(|rule| rule.locals);
        let definitions = blocks.flat_map(|block| &self.nodes.blocks[block].definitions);
        let variables = definitions.flat_map(Definition::variables);
        let locals: FxHashMap<_, _> = (variables.map(|it| &self.nodes.variables[*it]))
            .map(|variable| (variable.name, variable))
            .collect();
        self.names.explain_unbound(mark, |name, span| {
            locals.get(&name).filter(|local| !local.scope.contains(span)).map(|local| local.span)
        });
    }

    pub fn alternatives(&mut self, alternatives: &'m [tree::Alternative]) -> Box<[Rule]> {
        let rule = |&tree::Alternative { span, pattern, ref right }: &'m tree::Alternative| {
            self.nested(|this| {
                let within = this.pattern_scope(span);
                let patterns = this.patterns(&[pattern], within);
                this.rule(span, span, patterns, right)
            })
        };
        alternatives.iter().map(rule).collect()
    }

    pub fn lambda_cases(&mut self, clauses: &'m [tree::Clause]) -> Term {
        let rule = |&tree::Clause { span, patterns, ref right }: &'m tree::Clause| {
            self.nested(|this| {
                let within = this.pattern_scope(span);
                let patterns = this.patterns(&this.tree[patterns], within);
                this.rule(span, span, patterns, right)
            })
        };
        let rules: Box<[Rule]> = clauses.iter().map(rule).collect();
        let first = rules.first().map_or(0, |rule| rule.patterns.len());
        if let Some(odd) = rules.iter().find(|rule| rule.patterns.len() != first) {
            self.names
                .report(odd.span, ExpressionFault::CasesArity { here: odd.patterns.len(), first });
            return Term::Error;
        }
        Term::Rules { construct: Construct::LambdaCases, subject: None, rules }
    }

    /// Leaves the `where` block in scope.
    pub fn rule(
        &mut self,
        span: Span,
        head: Span,
        patterns: Patterns,
        right: &'m tree::RightSide,
    ) -> Rule {
        let locals =
            (!right.locals.is_empty()).then(|| self.local_block(&self.tree[right.locals], span));
        Rule { span, head, patterns, bodies: self.bodies(&self.tree[right.bodies]), locals }
    }

    pub fn bodies(&mut self, bodies: &'m [tree::Body]) -> SmallVec<[Body; 1]> {
        let body = |body: &'m tree::Body| {
            self.nested(|this| {
                let guards = this
                    .statements(&this.tree[body.guards], this.tree.expressions[body.value].span);
                Body { guards, value: this.term(body.value) }
            })
        };
        bodies.iter().map(body).collect()
    }
}

/// A rule without patterns, guards or local definitions.
pub fn plain_rule(span: Span, value: TermId) -> Rule {
    let bodies = [Body { guards: Box::new([]), value }].into();
    Rule { span, head: span, patterns: Patterns::new(), bodies, locals: None }
}
