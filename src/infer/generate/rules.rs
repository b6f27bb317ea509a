//! Rules: both sides have one type.

use super::Generator;
use crate::infer::solve::Expected;
use crate::infer::{Event, Place, Reason};
use crate::trs::Rule;
use crate::types::{TypeId, TypeIds};

impl Generator<'_, '_> {
    /// Checks rules of `arity` patterns that define something of the type `function`.
    pub(super) fn check_rules(
        &mut self,
        rules: &[Rule],
        arity: usize,
        function: Expected,
        place: Place,
    ) {
        if arity > 0 && self.store.is_poly_meta(function.ty) {
            return self.infer_rules(rules, arity, function, place);
        }
        if !rules.is_empty() && self.has_textbook_type(function.ty) {
            return rules.iter().for_each(|rule| self.check_textbook_rule(rule, function));
        }
        self.scoped(|generator| {
            let (parameters, ty) = generator.expected_parameters(arity, function, place);
            for rule in rules {
                generator.check_alternative(rule, &parameters, Expected { ty, ..function });
            }
        });
    }

    fn expected_parameters(
        &mut self,
        arity: usize,
        function: Expected,
        place: Place,
    ) -> (TypeIds, TypeId) {
        let (mut parameters, mut rest) = (TypeIds::new(), function.ty);
        while parameters.len() < arity {
            let Some((parameter, result)) = self.store.as_function(rest) else {
                let known = parameters.len();
                parameters.extend((known..arity).map(|_| self.store.meta()));
                let result = self.store.meta();
                // Whole types make the better message, where they can be compared.
                let (ty, from) = if self.store.is_polymorphic(function.ty) {
                    (rest, known)
                } else {
                    (function.ty, 0)
                };
                let actual = self.store.functions(&parameters[from..], result);
                self.equate(Expected { ty, ..function }, actual, place);
                return (parameters, result);
            };
            parameters.push(parameter);
            rest = self.skolemise(result, &[], place.span(self.program));
        }
        (parameters, rest)
    }

    pub(super) fn check_alternative(
        &mut self,
        rule: &Rule,
        parameters: &[TypeId],
        result: Expected,
    ) {
        self.log.record(|| Event::EnterRule(rule.span));
        self.check_sides(rule, parameters, result);
        self.log.record(|| Event::Leave(result.ty));
    }

    pub(super) fn check_sides(&mut self, rule: &Rule, parameters: &[TypeId], result: Expected) {
        self.scoped(|generator| {
            for (&pattern, &parameter) in rule.patterns.iter().zip(parameters) {
                generator.check_pattern(pattern, Expected::new(parameter, Reason::Matched));
            }
            if let Some(locals) = rule.locals {
                generator.check_block(&generator.program[locals]);
            }
            for body in &rule.bodies {
                generator.scoped(|generator| {
                    generator.check_guards(&body.guards);
                    generator.check(body.value, result);
                });
            }
        });
    }

    /// With nothing expected, the type is built from the inside out, so that it can have any rank.
    fn infer_rules(&mut self, rules: &[Rule], arity: usize, function: Expected, place: Place) {
        let parameter = |position: usize| match rules {
            [only] if self.is_annotated(only.patterns[position]) => self.store.poly_meta(),
            _ => self.store.meta(),
        };
        let parameters: TypeIds = (0..arity).map(parameter).collect();
        let result = self.store.poly_meta();
        for rule in rules {
            self.check_alternative(rule, &parameters, Expected { ty: result, ..function });
        }
        parameters.iter().chain([&result]).for_each(|&part| self.store.restrict_to_monotype(part));
        let whole = self.store.functions(&parameters, result);
        self.equate(function, whole, place);
    }
}
