//! Rules: both sides have one type.

use super::Expected;
use crate::infer::{Checker, Event, Place, Reason};
use crate::trs::Rule;
use crate::types::{TypeId, TypeIds};

impl Checker<'_> {
    /// Checks rules of `arity` patterns that define something of the type `function`.
    #[inline(never)]
    pub(super) fn check_rules(
        &mut self,
        rules: &[Rule],
        arity: usize,
        function: Expected,
        place: Place,
    ) {
        if arity > 0 && self.store.is_blank(function.to_be) {
            return self.infer_rules(rules, arity, function, place);
        }
        if !rules.is_empty() && self.has_textbook_type(function.to_be) {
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

    #[inline(never)]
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

    /// Whether the textbook rules might not be able to type these.
    pub(super) fn may_have_higher_rank(&mut self, rules: &[Rule]) -> bool {
        rules.first().is_some_and(|rule| {
            self.has_annotated_pattern(rule) || self.may_be_higher_rank(rule.bodies[0].value)
        })
    }

    /// With nothing expected, the type is built from the inside out, so that it can have any rank.
    fn infer_rules(&mut self, rules: &[Rule], arity: usize, function: Expected, place: Place) {
        let parameter = |position: usize| match rules {
            [only] if self.is_annotated(only.patterns[position]) => self.store.blank(),
            _ => self.store.unknown(),
        };
        let parameters: TypeIds = (0..arity).map(parameter).collect();
        let result = self.store.blank();
        for rule in rules {
            self.check_alternative(rule, &parameters, Expected { to_be: result, ..function });
        }
        parameters.iter().chain([&result]).for_each(|&part| self.store.close_blank(part));
        let whole = self.store.functions(&parameters, result);
        self.equate(function, whole, place);
    }
}
