//! Terms.

use super::Expected;
use crate::infer::{Checker, Need, Place, Problem, Reason};
use crate::source::{Extension, deeper};
use crate::syntax::tree::Literal;
use crate::trs::{Construct, Signature, Term, TermId};
use crate::types::{Node, Store, TypeId, TypeIds, known};

impl Checker<'_> {
    /// Checks a term against a type with no quantifier on the outside.
    #[inline]
    pub(in crate::infer) fn check(&mut self, term: TermId, expected: Expected) {
        if self.replay.is_some() {
            self.check_again(term, expected)
        } else {
            deeper(|| self.check_term(term, expected))
        }
    }

    #[inline(never)]
    fn check_again(&mut self, term: TermId, expected: Expected) {
        if !self.is_relaxed(Place::Term(term)) && !self.check_replacement(term, expected) {
            deeper(|| {
                self.observe(Place::Term(term), expected, &mut |checker, own| {
                    checker.check_term(term, own)
                })
            });
        }
    }

    /// Checks a term against any type.
    #[inline]
    pub(in crate::infer) fn check_polymorphic(&mut self, term: TermId, expected: Expected) {
        if !self.store.is_polymorphic(expected.to_be) {
            return self.check(term, expected);
        }
        self.scoped(|checker| {
            let to_be = checker.skolemise(expected.to_be, &[], checker.program[term].span);
            checker.check(term, Expected { to_be, ..expected });
        });
    }

    /// The type of a term of which nothing is expected, with no quantifier on the outside.
    pub(super) fn infer(&mut self, term: TermId) -> TypeId {
        let textbook = self.is_stepwise() && !self.may_be_higher_rank(term);
        let found = if textbook { self.reserve() } else { self.store.blank() };
        self.check(term, Expected::new(found, Reason::Open));
        self.store.close_blank(found);
        found
    }

    fn check_term(&mut self, term: TermId, expected: Expected) {
        let (program, place) = (self.program, Place::Term(term));
        match &program[term].value {
            Term::Variable(_) | Term::Symbol(_) | Term::Annotated(..) => {
                let scheme = self.head_scheme(term);
                let instance = self.instantiate(scheme, place);
                self.equate(expected, instance, place);
            }
            Term::Literal(literal) => {
                self.check_literal(*literal, expected, place);
            }
            Term::Apply { form, function, arguments } => {
                self.application(term, *form, *function, arguments, expected);
            }
            Term::RightSection { operator, operand } => {
                self.right_section(term, *operator, *operand, expected)
            }
            Term::Let(block, body) => {
                self.check_block(&program[*block]);
                self.check(*body, expected);
            }
            Term::Rules { subject: Some(subject), rules, .. } => {
                let matched = [self.infer(*subject)];
                rules.iter().for_each(|rule| self.check_alternative(rule, &matched, expected));
            }
            Term::Rules { construct, rules, .. } => {
                let arity = rules
                    .first()
                    .map_or(usize::from(*construct == Construct::LambdaCase), |rule| {
                        rule.patterns.len()
                    });
                self.check_rules(rules, arity, expected, place);
            }
            Term::If { condition, then, otherwise } => {
                let boolean = self.named(known::BOOL, &[]);
                self.check(*condition, Expected::new(boolean, Reason::Condition));
                self.check(*then, expected);
                self.check(*otherwise, expected);
            }
            Term::Tuple(parts) => self.check_tuple(parts, expected, place),
            Term::List(elements) => {
                let element = self.store.unknown();
                let list = self.list_of(element);
                self.equate(expected, list, place);
                elements
                    .iter()
                    .for_each(|&term| self.check(term, Expected::new(element, Reason::Element)));
            }
            Term::Do { statements, last } => self.check_do(statements, *last, expected, place),
            Term::Comprehension { value, branches } => {
                self.check_comprehension(*value, branches, expected, place)
            }
            // These take time in the size of the record, however few fields they name.
            Term::Construct { .. } | Term::Update { .. } if !self.store.step() => {}
            Term::Construct { constructor, fields } => {
                self.check_construction(*constructor, fields, expected, place)
            }
            Term::Update { record, fields } => self.check_update(*record, fields, expected, place),
            Term::Hole { name, .. } => {
                self.fail(place, Problem::Hole { name: *name, expected: expected.to_be })
            }
            Term::TypeArgument(_) | Term::Error => {
                self.equate(expected, Store::ERROR, place);
            }
        }
    }

    #[inline(never)]
    fn check_tuple(&mut self, parts: &[Option<TermId>], expected: Expected, place: Place) {
        let types: TypeIds = parts.iter().map(|_| self.reserve()).collect();
        let missing: TypeIds = parts
            .iter()
            .zip(&types)
            .filter(|(part, _)| part.is_none())
            .map(|(_, &id)| id)
            .collect();
        let tuple = self.tuple_of(&types);
        let whole = self.store.functions(&missing, tuple);
        self.equate(expected, whole, place);
        for (part, to_be) in parts.iter().zip(types) {
            if let Some(part) = part {
                self.check(*part, Expected::new(to_be, Reason::Component));
            }
        }
    }

    /// Says whether the literal is overloaded and its type is not yet known to suit it.
    #[inline(never)]
    pub(in crate::infer) fn check_literal(
        &mut self,
        literal: Literal,
        expected: Expected,
        place: Place,
    ) -> bool {
        let (class, certain): (_, &[_]) = match literal {
            Literal::Integer(_) => (known::NUM, &[known::INT, known::INTEGER, known::DOUBLE]),
            Literal::Fractional(_) => (known::FRACTIONAL, &[known::DOUBLE, known::FLOAT]),
            Literal::String(_) if self.has(Extension::OverloadedStrings) => (known::IS_STRING, &[]),
            Literal::String(_) | Literal::Character(_) => {
                let actual = if matches!(literal, Literal::String(_)) {
                    self.string()
                } else {
                    self.named(known::CHAR, &[])
                };
                self.equate(expected, actual, place);
                return false;
            }
        };
        if !self.is_recording()
            && matches!(self.store.view(expected.to_be), Node::Constructor(found) if certain.contains(&found))
        {
            return false;
        }
        self.separately(|checker| checker.want_class(class, expected.to_be, place, Need::Literal));
        true
    }

    /// `term :: signature` has the signature's type.
    #[inline(never)]
    pub(super) fn check_annotated(&mut self, term: TermId, signature: &Signature) -> TypeId {
        let (scheme, span) = (self.signature(signature), self.program[signature.body].span);
        self.scoped(|checker| {
            let to_be = checker.skolemise(scheme, checker.scoped_variables(signature), span);
            checker.check(term, Expected::new(to_be, Reason::Signature(span)));
        });
        scheme
    }

    /// A `SPECIALISE` pragma's type must be one that the value has.
    pub(in crate::infer) fn check_specialisation(&mut self, term: TermId) {
        if let Term::Annotated(value, signature) = &self.program[term].value {
            self.check_annotated(*value, signature);
        }
    }
}
