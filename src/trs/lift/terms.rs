//! Terms.

use super::matching::Fallback;
use super::{Lifter, Meaning};
use crate::source::{Extension, Name, Span, deeper};
use crate::syntax::tree::Literal;
use crate::syntax::{integer_value, string_value};
use crate::trs::flat::{Constant, Limit, NodeId, TagId, Tags};
use crate::trs::{Construct, Form, Rule, Term, TermId, VariableId};
use crate::types::known;

impl Lifter<'_> {
    pub(super) fn term(&mut self, term: TermId) -> NodeId {
        if self.is_stopped() { self.system.wildcard() } else { deeper(|| self.flatten(term)) }
    }

    fn flatten(&mut self, term: TermId) -> NodeId {
        let (span, tag) = (self.program[term].span, self.term_tag(term));
        match &self.program[term].value {
            Term::Variable(variable) => self.meaning(*variable, tag),
            Term::Symbol(entity) => self.system.call(self.world, *entity, tag, &[]),
            Term::Literal(literal) => self.literal(*literal, false, tag),
            Term::Apply { form, function, arguments } => {
                self.application(*form, *function, arguments, tag)
            }
            Term::RightSection { operator, operand } => {
                let (symbol, left) = (self.helper("section", 1, span), self.named("x"));
                let (operator, right) = (self.term(*operator), self.term(*operand));
                let value = self.system.apply(operator, &[left, right]);
                self.complete_rule(symbol, vec![left], value);
                self.call(symbol, &[])
            }
            Term::Annotated(inner, _) => self.term(*inner),
            Term::Let(block, body) => {
                let whole = self.hole();
                let hole = self.block(whole, *block);
                self.put(hole, *body);
                whole
            }
            Term::Rules { construct, subject, rules } => {
                self.nameless(*construct, *subject, rules, span)
            }
            Term::If { condition, then, otherwise } => {
                let (whole, alternative) = (self.hole(), self.hole());
                let condition = self.term(*condition);
                let hole = self.holds(whole, condition, &mut Fallback::to(alternative), "if", span);
                self.put(hole, *then);
                self.put(alternative, *otherwise);
                whole
            }
            Term::Tuple(parts) => self.tuple(parts, span),
            Term::List(elements) => {
                let elements: Vec<_> = elements.iter().map(|&element| self.term(element)).collect();
                self.list(&elements, tag)
            }
            Term::Do { statements, last } => self.do_block(statements, *last, tag),
            Term::Comprehension { value, branches } => {
                self.comprehension(*value, branches, span, tag)
            }
            Term::Construct { constructor, fields } => self.construction(*constructor, fields),
            Term::Update { record, fields } => self.update(*record, fields, span),
            Term::ImplicitParameter(_) => self.refuse(Limit::ImplicitParameter),
            Term::TypeArgument(_) | Term::Hole { .. } | Term::Error => self.undefined(),
        }
    }

    pub(super) fn meaning(&mut self, variable: VariableId, tag: TagId) -> NodeId {
        match self.meanings[variable.index()] {
            Some(Meaning::Term(node)) => node,
            Some(Meaning::Symbol(symbol)) => self.system.mention(symbol, tag),
            None => self.undefined(),
        }
    }

    pub(super) fn named(&mut self, name: &str) -> NodeId {
        self.system.variable(Name::new(name))
    }

    fn application(&mut self, form: Form, function: TermId, to: &[TermId], tag: TagId) -> NodeId {
        let program = self.program;
        if form == Form::Negation
            && let Term::Literal(literal) = program[to[0]].value
        {
            return self.literal(literal, true, tag);
        }
        let function = self.term(function);
        let values = to.iter().filter(|&&it| !matches!(program[it].value, Term::TypeArgument(_)));
        let arguments: Vec<_> = values.map(|&argument| self.term(argument)).collect();
        self.system.apply(function, &arguments)
    }

    fn nameless(
        &mut self,
        construct: Construct,
        subject: Option<TermId>,
        rules: &[Rule],
        span: Span,
    ) -> NodeId {
        if construct == Construct::MultiWayIf {
            let whole = self.hole();
            self.right_side(whole, &rules[0], &mut Fallback::none());
            return whole;
        }
        let word = if construct == Construct::Lambda { "lambda" } else { "case" };
        let symbol = self.helper(word, rules.first().map_or(1, |rule| rule.patterns.len()), span);
        let subject = subject.map(|subject| self.term(subject));
        self.equations(symbol, rules);
        self.call(symbol, subject.as_slice())
    }

    fn tuple(&mut self, parts: &[Option<TermId>], span: Span) -> NodeId {
        let (mut values, mut missing) = (Vec::new(), Vec::new());
        for part in parts {
            let value = match part {
                Some(part) => self.term(*part),
                None => self.named("x"),
            };
            values.push(value);
            missing.extend(part.is_none().then_some(value));
        }
        let tuple = self.construct(known::tuple(parts.len()), &values);
        if missing.is_empty() {
            return tuple;
        }
        let symbol = self.helper("tuple", missing.len(), span);
        self.complete_rule(symbol, missing, tuple);
        self.call(symbol, &[])
    }

    pub(super) fn list(&mut self, elements: &[NodeId], tag: TagId) -> NodeId {
        let end = self.system.call(self.world, known::NIL, tag, &[]);
        let cons = self.construct(known::CONS, &[]);
        elements.iter().rfold(end, |rest, &first| self.system.apply(cons, &[first, rest]))
    }

    pub(super) fn string(&mut self, points: impl IntoIterator<Item = u32>) -> (NodeId, TagId) {
        let character = self.system.tags.named(known::CHAR, &[]);
        let tag = self.system.tags.named(known::LIST, &[character]);
        let literal = |point| self.system.literal(Constant::Character(point), character);
        let elements: Vec<_> = points.into_iter().map(literal).collect();
        (self.list(&elements, tag), tag)
    }

    pub(super) fn literal(&mut self, literal: Literal, negative: bool, tag: TagId) -> NodeId {
        match literal {
            Literal::Integer(text) if text.as_str().len() > Limit::INTEGER_DIGITS => {
                self.refuse(Limit::IntegerSize)
            }
            Literal::Integer(text) => {
                let value = integer_value(text);
                self.system.literal(Constant::Integer(if negative { -value } else { value }), tag)
            }
            Literal::Fractional(text) => {
                let value = self.system.literal(Constant::Fractional(text), tag);
                if !negative {
                    return value;
                }
                self.library(["GHC.Num", "negate"], &[tag, tag], &[value])
            }
            Literal::Character(point) => {
                self.system.literal(Constant::Character(point), Tags::UNKNOWN)
            }
            Literal::String(text) if text.as_str().len() > Limit::SYSTEM_SIZE => {
                self.refuse(Limit::SystemSize)
            }
            Literal::String(text) => {
                let (string, plain) = self.string(string_value(text));
                if tag == plain || !self.program.extensions.has(Extension::OverloadedStrings) {
                    return string;
                }
                self.library(["Data.String", "fromString"], &[plain, tag], &[string])
            }
        }
    }
}
