//! Rules: both sides have one type.

use super::Expected;
use crate::infer::{Checker, Event, Place, Reason};
use crate::trs::{Pattern, Rule};
use crate::types::{TypeId, TypeIds};

impl Checker<'_> {
    /// Checks rules of `arity` patterns that define something of the type `function`.
    pub(super) fn check_rules(
        &mut self,
        rules: &[Rule],
        arity: usize,
        function: Expected,
        place: Place,
    ) {
        if self.is_stepwise() && !rules.is_empty() && !self.store.is_polymorphic(function.to_be) {
            return rules.iter().for_each(|rule| self.check_rule_stepwise(rule, function));
        }
        self.scoped(|checker| {
            let (parameters, to_be) = checker.expected_parameters(arity, function, place);
            for rule in rules {
                checker.check_alternative(rule, &parameters, Expected { to_be, ..function });
            }
        });
    }

    fn expected_parameters(
        &mut self,
        arity: usize,
        function: Expected,
        place: Place,
    ) -> (TypeIds, TypeId) {
        let (mut parameters, mut rest) = (TypeIds::new(), function.to_be);
        while parameters.len() < arity {
            let Some((parameter, result)) = self.store.as_function(rest) else {
                let known = parameters.len();
                parameters.extend((known..arity).map(|_| self.store.unknown()));
                let result = self.store.unknown();
                // Whole types make the better message, where they can be compared.
                let (to_be, from) = if self.store.is_polymorphic(function.to_be) {
                    (rest, known)
                } else {
                    (function.to_be, 0)
                };
                let actual = self.store.functions(&parameters[from..], result);
                self.equate(Expected { to_be, ..function }, actual, place);
                return (parameters, result);
            };
            parameters.push(parameter);
            rest = self.skolemise(result, &[], place.span(self.program));
        }
        (parameters, rest)
    }

    /// Types the left side as the application that it is.
    fn check_rule_stepwise(&mut self, rule: &Rule, function: Expected) {
        self.record(|| Event::EnterRule(rule.span));
        let left = self.store.unknown();
        let (head, parameters) = self.unfold(left, rule.patterns.len(), Place::Other(rule.span));
        self.equate(Expected { to_be: head, ..function }, function.to_be, Place::Other(rule.head));
        self.check_sides(rule, &parameters, Expected { to_be: left, ..function });
        self.record(|| Event::Leave(left));
    }

    pub(super) fn check_alternative(
        &mut self,
        rule: &Rule,
        parameters: &[TypeId],
        result: Expected,
    ) {
        self.record(|| Event::EnterRule(rule.span));
        self.check_sides(rule, parameters, result);
        self.record(|| Event::Leave(result.to_be));
    }

    fn check_sides(&mut self, rule: &Rule, parameters: &[TypeId], result: Expected) {
        self.scoped(|checker| {
            for (&pattern, &parameter) in rule.patterns.iter().zip(parameters) {
                checker.check_pattern(pattern, Expected::new(parameter, Reason::Matched));
            }
            if let Some(locals) = rule.locals {
                checker.check_block(&checker.program[locals]);
            }
            for body in &rule.bodies {
                checker.scoped(|checker| {
                    checker.check_guards(&body.guards);
                    checker.check(body.value, result);
                });
            }
        });
    }

    /// Whether these rules' type can be found from the inside out, and may need to be.
    pub(super) fn may_have_higher_rank(&mut self, rules: &[Rule]) -> bool {
        matches!(rules, [rule] if rule.bodies.len() == 1
            && (self.has_annotated_pattern(rule) || self.may_be_higher_rank(rule.bodies[0].value)))
    }

    /// The type, of any rank, of a lone rule with one body.
    pub(super) fn infer_rule(&mut self, rule: &Rule) -> TypeId {
        self.record(|| Event::EnterRule(rule.span));
        let (level, mut parameters) = (self.store.level, TypeIds::new());
        let (result, hides_types) = self.scoped(|checker| {
            let program = checker.program;
            for &pattern in &rule.patterns {
                parameters.push(match &program[pattern].value {
                    Pattern::Annotated { pattern: inner, binds, annotation } => {
                        let to_be = checker.pattern_annotation(binds, *annotation);
                        checker.check_pattern(
                            *inner,
                            Expected::new(to_be, Reason::Signature(program[*annotation].span)),
                        );
                        to_be
                    }
                    _ => {
                        let expected = checker.open_expectation();
                        checker.check_pattern(pattern, expected);
                        expected.to_be
                    }
                });
            }
            if let Some(locals) = rule.locals {
                checker.check_block(&program[locals]);
            }
            checker.check_guards(&rule.bodies[0].guards);
            (checker.infer(rule.bodies[0].value), checker.store.level > level)
        });
        if hides_types {
            let outside = self.open_expectation();
            self.equate(outside, result, Place::Term(rule.bodies[0].value));
        }
        self.record(|| Event::Leave(result));
        self.store.functions(&parameters, result)
    }
}
