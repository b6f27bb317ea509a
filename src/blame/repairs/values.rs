//! A value of nearly the right type: it lacks a conversion or an argument.

use super::{Misfit, Slip, Workshop, insert, surround};
use crate::blame::source::Call;
use crate::infer::Sketch;
use crate::source::Name;
use crate::trs::{Form, Term, TermId};
use crate::types::{Entity, known};

impl Workshop<'_, '_> {
    pub(super) fn mend_value(&mut self, term: TermId, parent: Option<TermId>, misfit: Misfit) {
        if let Some(list) = parent.filter(
            |&it| matches!(self.source.term(it), Term::List(elements) if elements.len() == 1),
        ) {
            self.remove_brackets(list, term, term);
        }
        let parent = parent.and_then(|parent| self.source.call(parent));
        if self.source.is_infix(term) {
            return;
        }
        if let Some(call) = parent.filter(|call| call.function == term) {
            return self.map_over(term, call.arguments.len());
        }
        self.mend_notation(term, misfit);
        let is_argument = parent.is_some_and(|call| call.form == Form::Prefix);
        if misfit.found == Some(known::ARROW) && misfit.needed != misfit.found && !misfit.is_open()
        {
            self.pass_unused(term, is_argument);
        }
        let Misfit { found, needed, needs_string, needs_container, .. } = misfit;
        let numbers = [known::INT, known::INTEGER, known::WORD, known::DOUBLE, known::FLOAT];
        let is_whole = found.is_none_or(|found| numbers[..3].contains(&found));
        let is_fractional = found.is_some_and(|found| numbers[3..].contains(&found));
        let needs_whole = needed.is_some_and(|needed| numbers[..3].contains(&needed));
        // To round an operand loses more than to round the result.
        let is_operand = parent.is_some_and(|call| call.form == Form::Infix);
        let rounding = if is_operand { Slip::ListFunction } else { Slip::Number };
        let needs = |entity: Entity| needed == Some(entity);
        let needs_number =
            !needs_container && needed.is_none_or(|needed| numbers.contains(&needed));
        let is_literal = matches!(self.source.term(term), Term::Literal(_));
        let is_list = found == Some(known::LIST);
        let has_elements = is_list && self.source.slice(self.source.span(term)) != "[]";
        let needs_action = needs_container
            && needed.map_or(!is_argument, |it| {
                ![known::LIST, known::MAYBE, known::ARROW].contains(&it)
                    && known::tuple_size(it).is_none()
            });
        let conversions = [
            ("fromIntegral", Slip::Number, is_whole && needs_number && !is_literal),
            ("realToFrac", Slip::Conversion, is_fractional && needs_number && !is_literal),
            ("round", rounding, is_fractional && needs_whole && !is_literal),
            ("show", Slip::Conversion, needs_string && found.is_some() && !is_list && !is_literal),
            ("Just", Slip::Conversion, needs(known::MAYBE)),
            (
                "return",
                Slip::Conversion,
                needs_action && found != Some(known::ARROW) && (found.is_none() || found != needed),
            ),
            ("putStrLn", Slip::ListFunction, has_elements && needs(known::IO)),
            ("concat", Slip::ListFunction, has_elements && needs(known::LIST)),
            ("and", Slip::ListFunction, has_elements && needs(known::BOOL)),
            ("or", Slip::ListFunction, has_elements && needs(known::BOOL)),
            ("sequence_", Slip::ListFunction, has_elements && needs(known::IO)),
        ];
        for (name, slip, _) in conversions.into_iter().filter(|&(.., may_help)| may_help) {
            self.convert(term, name, slip, is_argument);
        }
    }

    fn convert(&mut self, term: TermId, name: &str, slip: Slip, is_argument: bool) {
        let Some(function) = self.imported(name) else { return };
        let (span, outer) = (self.source.span(term), self.source.outer(term));
        let edits = match (self.source.is_atomic(term), outer != span, is_argument) {
            (true, false, true) | (false, true, true) => surround(outer, format!("({name} "), ")"),
            (true, ..) => surround(span, format!("{name} "), ""),
            (false, true, false) => surround(outer, format!("{name} "), ""),
            (false, false, _) => surround(span, format!("{name} ("), ")"),
        };
        let message = format!("apply `{name}` to {}", self.subject(term));
        self.offer(slip, span, message, edits)
            .replacing(term, Sketch::Symbol(function).apply([Sketch::Term(term)]));
    }

    /// `sqrt n` among whole numbers. Says whether the call is of that kind.
    pub(super) fn convert_both_ways(&mut self, call: Call) -> bool {
        let is_fractional =
            |name: Name| matches!(name.as_str(), "sqrt" | "exp" | "log" | "sin" | "cos" | "tan");
        let (Some(round), Some(widen), &[argument], true) = (
            self.imported("round"),
            self.imported("fromIntegral"),
            call.arguments,
            self.source.name(call.function).is_some_and(is_fractional),
        ) else {
            return false;
        };
        let (span, outer) = (self.source.span(call.term), self.source.outer(argument));
        let edits = vec![
            insert(span.start, "round ("),
            insert(outer.start, "(fromIntegral "),
            insert(outer.end, "))"),
        ];
        let widened = Sketch::Symbol(widen).apply([Sketch::Term(argument)]);
        let sketch = Sketch::Symbol(round).apply([Sketch::Term(call.function).apply([widened])]);
        let name = self.subject(call.function);
        let message = "convert with `fromIntegral`, and back with `round`";
        self.offer(Slip::SurplusFunction, span, message, edits)
            .replacing(call.term, sketch)
            .because(format!(
                "{name} takes and gives a fractional number: a conversion is missing"
            ));
        true
    }

    /// `f` for `f x`, where nothing else uses `x`.
    fn pass_unused(&mut self, function: TermId, is_argument: bool) {
        let (program, span) = (self.source.program, self.source.span(function));
        if self.source.name(function).is_none() {
            return;
        }
        let is_enclosed = self.source.is_enclosed(function);
        let (open, close) = if is_argument && !is_enclosed { ("(", ")") } else { ("", "") };
        for local in self.contents.locals_at(span) {
            let name = program[local].name;
            if self.is_unused(local) && !name.is_operator() {
                let diagnosis = format!("the argument of {} is missing", self.subject(function));
                let edits = surround(span, open, &format!(" {name}{close}"));
                self.offer(Slip::MissingArgument, span, format!("pass `{name}` to it"), edits)
                    .replacing(function, Sketch::Term(function).apply([Sketch::Variable(local)]))
                    .because(diagnosis)
                    .names_gained = 1;
            }
        }
    }

    /// `f xs` for `map f xs`.
    fn map_over(&mut self, function: TermId, arguments: usize) {
        let Some(map) = self.imported("map").filter(|_| arguments == 1) else { return };
        let message = format!("apply {} to each element with `map`", self.subject(function));
        let edits = surround(self.source.outer(function), "map ", "");
        self.offer(Slip::ListFunction, self.source.span(function), message, edits)
            .replacing(function, Sketch::Symbol(map).apply([Sketch::Term(function)]));
    }
}
