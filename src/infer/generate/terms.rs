//! Terms.

use super::{Generator, partial};
use crate::infer::solve::{Expected, Member};
use crate::infer::{Need, Place, Problem, Reason};
use crate::source::{Extension, deeper};
use crate::syntax::tree::Literal;
use crate::trs::{Construct, Signature, Term, TermId};
use crate::types::{Store, TypeId, TypeIds, known};

impl Generator<'_, '_> {
    /// Checks a term against a type with no quantifier on the outside.
    pub fn check(&mut self, term: TermId, expected: Expected) {
        if self.changes.is_changed(term) {
            return self.check_changed(term, expected);
        }
        let place = self.terms.place(term);
        deeper(|| {
            self.visit(place, expected, |generator, own| generator.check_term(term, own, place))
        });
    }

    /// Checks a term against any type.
    pub fn check_polymorphic(&mut self, term: TermId, expected: Expected) {
        if !self.store.is_polymorphic(expected.ty) {
            return self.check(term, expected);
        }
        self.scoped(|generator| {
            let ty = generator.skolemise(expected.ty, &[], generator.terms[term].span);
            generator.check(term, Expected { ty, ..expected });
        });
    }

    /// The type of a term of which nothing is expected, with no quantifier on the outside.
    pub(super) fn infer(&mut self, term: TermId) -> TypeId {
        let textbook = self.textbook.is_some() && !self.may_be_higher_rank(term);
        let found = if textbook { self.reserve() } else { self.store.poly_meta() };
        self.check(term, Expected::new(found, Reason::Open));
        self.store.restrict_to_monotype(found);
        found
    }

    /// The most general type of a term.
    pub fn infer_scheme(&mut self, term: TermId) -> TypeId {
        let mark = self.constraints.mark();
        self.store.level += 1;
        let mut members =
            [Member { variable: None, scheme: self.infer(term), span: self.program[term].span }];
        self.solver().generalise(mark, &mut members, false);
        members[0].scheme
    }

    fn check_term(&mut self, term: TermId, expected: Expected, place: Place) {
        let program = self.program;
        match &self.terms.get(term).value {
            Term::Variable(_)
            | Term::Symbol(_)
            | Term::ImplicitParameter(_)
            | Term::Annotated(..) => {
                let scheme = self.head_scheme(term);
                let instance = self.solver().instantiate(scheme, place);
                self.fit(expected, instance, place);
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
            Term::Let(block, body) => self.scoped(|generator| {
                generator.check_block(&program[*block]);
                generator.check(*body, expected);
            }),
            Term::Rules { subject: Some(subject), rules, .. } => {
                let matched = [self.infer(*subject)];
                if rules.is_empty() {
                    self.notes.note_empty_case(term, matched[0], self.constraints.givens());
                }
                rules.iter().for_each(|rule| self.check_alternative(rule, &matched, expected));
            }
            Term::Rules { construct, rules, .. } => {
                let arity = rules
                    .first()
                    .map_or(usize::from(*construct == Construct::LambdaCase), |rule| {
                        rule.patterns.len()
                    });
                self.check_rules(rules, arity, expected, place);
                if rules.is_empty()
                    && let Some((matched, _)) = self.store.as_function(expected.ty)
                {
                    self.notes.note_empty_case(term, matched, self.constraints.givens());
                }
            }
            Term::If { condition, then, otherwise } => {
                let boolean = self.store.named(known::BOOL, &[]);
                self.check(*condition, Expected::new(boolean, Reason::Condition));
                self.check(*then, expected);
                self.check(*otherwise, expected);
            }
            Term::Tuple(parts) => self.check_tuple(parts, expected, place),
            Term::List(elements) => {
                let element = self.store.meta();
                let list = self.store.list_of(element);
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
                self.log.fail(place, Problem::Hole { name: *name, expected: expected.ty })
            }
            Term::TypeArgument(_) | Term::Error => {
                self.equate(expected, Store::ERROR, place);
            }
        }
    }

    fn check_tuple(&mut self, parts: &[Option<TermId>], expected: Expected, place: Place) {
        let types: TypeIds = parts.iter().map(|_| self.reserve()).collect();
        let missing: TypeIds = parts
            .iter()
            .zip(&types)
            .filter(|(part, _)| part.is_none())
            .map(|(_, &id)| id)
            .collect();
        let tuple = self.store.tuple_of(&types);
        let whole = self.store.functions(&missing, tuple);
        self.equate(expected, whole, place);
        for (part, ty) in parts.iter().zip(types) {
            if let Some(part) = part {
                self.check(*part, Expected::new(ty, Reason::Component));
            }
        }
    }

    /// Says whether the literal is overloaded.
    pub fn check_literal(&mut self, literal: Literal, expected: Expected, place: Place) -> bool {
        let class = match literal {
            Literal::Integer(_) => known::NUM,
            Literal::Fractional(_) => known::FRACTIONAL,
            Literal::String(_) if self.environment.has(Extension::OverloadedStrings) => {
                known::IS_STRING
            }
            Literal::String(_) | Literal::Character(_) => {
                let actual = if matches!(literal, Literal::String(_)) {
                    self.store.string()
                } else {
                    self.store.named(known::CHAR, &[])
                };
                self.equate(expected, actual, place);
                return false;
            }
        };

        let constraint = self.store.named(class, &[expected.ty]);
        self.solver().want_for_use(&[constraint], place, Need::Literal);
        true
    }

    /// `term :: signature` has the signature's type.
    pub(super) fn check_annotated(&mut self, term: TermId, signature: &Signature) -> TypeId {
        if signature.wildcards.is_some() {
            return partial::check_annotated(self, term, signature);
        }
        let (scheme, span) = (self.kinds().signature(signature), self.program[signature.body].span);
        self.scoped(|generator| {
            let ty =
                generator.skolemise(scheme, generator.program.scoped_variables(signature), span);
            generator.check(term, Expected::new(ty, Reason::Signature(span)));
        });
        scheme
    }

    /// A `SPECIALISE` pragma's type must be one that the value has.
    pub fn check_specialisation(&mut self, term: TermId) {
        if let Term::Annotated(value, signature) = &self.program[term].value {
            self.check_annotated(*value, signature);
        }
    }
}
