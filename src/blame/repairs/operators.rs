//! An operator that takes other operands than were meant.

use super::{Diagnosis, Repair, RepairGenerator, RepairKind, surround};
use crate::infer::Sketch;
use crate::source::{Edit, Span};
use crate::trs::{Form, TermId};
use crate::types::known;
use crate::wording::program_text::{Call, quote};

const LEFT: usize = 0;
const RIGHT: usize = 1;
/// The most functions and arguments around an operator that are regrouped.
const PIECES: usize = 12;

fn call_of(terms: &[TermId]) -> Sketch {
    Sketch::Term(terms[0]).apply(terms[1..].iter().copied().map(Sketch::Term))
}

/// An operator with the operands that are written next to it, whatever the precedences.
struct Neighbours<'a> {
    call: Call<'a>,
    left: TermId,
    right: TermId,
    /// Each operand as a function followed by its arguments.
    before: Vec<TermId>,
    after: Vec<TermId>,
}

impl<'a> RepairGenerator<'_, 'a> {
    pub(super) fn repair_operation(&mut self, call: Call<'a>) {
        let (left, right) =
            (self.edge(call.arguments[LEFT], RIGHT), self.edge(call.arguments[RIGHT], LEFT));
        let near =
            Neighbours { call, left, right, before: self.spine(left), after: self.spine(right) };
        if near.before.len() + near.after.len() <= PIECES {
            self.enclose_argument(&near);
            self.enclose_operator(&near);
        }
        self.enclose_chain(call);
        self.reassociate(call);
        if self.is_suspect(call.function) {
            self.swap_operands(call);
            self.append_element(call);
        }
    }

    /// The first or last operand of a chain of operators.
    fn edge(&self, mut term: TermId, side: usize) -> TermId {
        while let Some(call) = self.source.bare_call(term, Form::Infix) {
            term = call.arguments[side];
        }
        term
    }

    fn spine(&self, term: TermId) -> Vec<TermId> {
        self.source
            .bare_call(term, Form::Prefix)
            .map_or(vec![term], |call| [&[call.function], call.arguments].concat())
    }

    fn between(&self, first: TermId, last: TermId) -> Span {
        self.source.outer(first).to(self.source.outer(last))
    }

    fn parenthesise(
        &mut self,
        kind: RepairKind,
        inside: Span,
        diagnosis: impl FnOnce(&str) -> Diagnosis,
    ) -> &mut Repair {
        let quoted = quote(self.source.slice(inside)).unwrap_or_else(|| "this".into());
        self.offer(kind, inside, format!("put {quoted} in parentheses"), surround(inside, "(", ")"))
            .because(diagnosis(&quoted))
    }

    /// Offers parentheses that make one call of the operator and its neighbours.
    fn merge(
        &mut self,
        near: &Neighbours,
        inside: Span,
        merged: Sketch,
        diagnosis: impl FnOnce(&str) -> Diagnosis,
    ) {
        self.parenthesise(RepairKind::Parentheses, inside, diagnosis)
            .replacing(near.call.term, Sketch::Term(near.call.arguments[RIGHT]))
            .replacing(near.right, Sketch::Term(near.call.arguments[LEFT]))
            .replacing(near.left, merged);
    }

    /// The diagnosis, given the code that needs parentheses.
    fn binds_tighter(
        &self,
        function: TermId,
        argument: TermId,
        operator: TermId,
    ) -> impl Fn(&str) -> Diagnosis + use<> {
        let [function, argument, operator] =
            [function, argument, operator].map(|it| self.subject(it));
        move |quoted| {
            let effect =
                format!("{function} takes only {argument}, and {operator} gets the result");
            Diagnosis::needs_parentheses(quoted, &effect)
        }
    }

    /// `f x:xs` for `f (x:xs)`.
    fn enclose_argument(&mut self, near: &Neighbours) {
        let [function @ .., last] = &near.before[..] else { return };
        let operator = near.call.function;
        if function.is_empty()
            || ![function[0], operator, near.after[0]].iter().any(|&it| self.is_suspect(it))
        {
            return;
        }
        for taken in (1..=near.after.len()).rev() {
            let (operand, rest) = near.after.split_at(taken);
            let argument = Sketch::Term(operator).apply([Sketch::Term(*last), call_of(operand)]);
            let merged = call_of(function)
                .apply([argument].into_iter().chain(rest.iter().copied().map(Sketch::Term)));
            let diagnosis = self.binds_tighter(function[0], *last, operator);
            self.merge(near, self.between(*last, operand[taken - 1]), merged, diagnosis);
        }
    }

    /// `f -1` for `f (-1)`, `foldr + 0` for `foldr (+) 0`, and `map +1 xs` for `map (+1) xs`.
    fn enclose_operator(&mut self, near: &Neighbours) {
        let (operator, first) = (near.call.function, near.after[0]);
        if ![near.left, operator, first].iter().any(|&it| self.is_suspect(it)) {
            return;
        }
        let (span, function) = (self.source.span(operator), self.subject(near.before[0]));
        let passing = |argument, rest: &[TermId]| {
            Sketch::Term(near.left)
                .apply([argument].into_iter().chain(rest.iter().copied().map(Sketch::Term)))
        };
        let with_operand = span.to(self.source.outer(first));
        if self.source.slice(span) == "-" {
            let negative = Sketch::Symbol(known::NEGATE).apply([Sketch::Term(first)]);
            self.merge(near, with_operand, passing(negative, &near.after[1..]), |quoted| {
                let effect = format!("it is subtracted from {function}");
                Diagnosis::needs_parentheses(quoted, &effect)
            });
        } else if !self.source.slice(span).starts_with('`')
            && self.source.name(near.before[0]).is_some()
            && !self.is_local(near.before[0])
        {
            let diagnosis = |quoted: &str| {
                format!("{quoted} needs parentheses to be an argument of {function}").into()
            };
            self.merge(near, span, passing(Sketch::Term(operator), &near.after), diagnosis);
            if near.after.len() > 1 {
                self.merge(
                    near,
                    with_operand,
                    passing(call_of(&[operator, first]), &near.after[1..]),
                    diagnosis,
                );
            }
        }
    }

    /// `print a + b + c` for `print (a + b + c)`, and `f . g x` for `(f . g) x`.
    fn enclose_chain(&mut self, call: Call) {
        let (first, last) =
            (self.edge(call.arguments[LEFT], LEFT), self.edge(call.arguments[RIGHT], RIGHT));
        let whole = Sketch::Term(call.term);
        if let [function @ .., argument] = &self.spine(first)[..]
            && !function.is_empty()
            && (self.is_suspect(function[0]) || self.is_suspect(call.function))
        {
            let diagnosis = self.binds_tighter(function[0], *argument, call.function);
            self.parenthesise(RepairKind::Parentheses, self.between(*argument, last), diagnosis)
                .replacing(call.term, call_of(function).apply([whole.clone()]))
                .replacing(first, Sketch::Term(*argument));
        }
        if let [function @ .., argument] = &self.spine(last)[..]
            && let Some(&end) = function.last()
            && self.source.slice(self.source.span(call.function)) == "."
        {
            let only = self
                .source
                .quote(self.between(function[0], end))
                .unwrap_or_else(|| self.subject(function[0]));
            let argument_name = self.subject(*argument);
            let diagnosis = |quoted: &str| {
                let effect =
                    format!("{argument_name} is given to {only} alone, and `.` gets the result");
                Diagnosis::needs_parentheses(quoted, &effect)
            };
            self.parenthesise(RepairKind::Parentheses, self.between(first, end), diagnosis)
                .replacing(call.term, whole.apply([Sketch::Term(*argument)]))
                .replacing(last, call_of(function));
        }
    }

    fn reassociate(&mut self, call: Call) {
        for (side, other) in [(LEFT, RIGHT), (RIGHT, LEFT)] {
            let Some(inner) = self.source.bare_call(call.arguments[side], Form::Infix) else {
                continue;
            };
            if !self.is_suspect(call.function) && !self.is_suspect(inner.function) {
                continue;
            }
            let operation = |operator, mut operands: [Sketch; 2]| {
                operands.swap(LEFT, side);
                Sketch::Term(operator).apply(operands)
            };
            let (middle, outside) = (inner.arguments[other], call.arguments[other]);
            let enclosed = operation(call.function, [middle, outside].map(Sketch::Term));
            let [outer_name, inner_name] =
                [call.function, inner.function].map(|it| self.subject(it));
            let diagnosis = |quoted: &str| {
                let effect = format!("{inner_name} is applied before {outer_name}");
                Diagnosis::needs_parentheses(quoted, &effect)
            };
            self.parenthesise(RepairKind::Precedence, self.between(middle, outside), diagnosis)
                .replacing(
                    call.term,
                    operation(inner.function, [Sketch::Term(inner.arguments[side]), enclosed]),
                );
        }
    }

    fn swap_operands(&mut self, call: Call) {
        let &[left, right] = call.arguments else { return };
        let [first, second] = [left, right].map(|operand| self.source.outer(operand));
        let edits = vec![
            Edit::replace(first, self.source.slice(second)),
            Edit::replace(second, self.source.slice(first)),
        ];
        let diagnosis =
            format!("the two sides of {} are the wrong way round", self.subject(call.function));
        self.offer(
            RepairKind::SwappedOperands,
            self.source.span(call.term),
            "swap the two sides",
            edits,
        )
        .replacing(call.term, call_of(&[call.function, right, left]))
        .because(diagnosis);
    }

    /// `xs : x` for `xs ++ [x]`.
    fn append_element(&mut self, call: Call) {
        let (&[list, element], operator) = (call.arguments, self.source.span(call.function)) else {
            return;
        };
        let Some(append) = self.imported("++").filter(|_| self.source.slice(operator) == ":")
        else {
            return;
        };
        let edits = [vec![Edit::replace(operator, "++")], self.bracketed(element)].concat();
        let sketch = Sketch::Symbol(append)
            .apply([Sketch::Term(list), Sketch::List(vec![Sketch::Term(element)])]);
        self.offer(RepairKind::SiblingOperator, operator, "add it at the end with `++`", edits)
            .replacing(call.term, sketch)
            .because(
                "`:` puts an element in front of a list, but here the list comes first".to_owned(),
            );
    }
}
