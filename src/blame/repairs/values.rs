//! A value of nearly the right type: it lacks a conversion or an argument.

use super::{Diagnosis, RepairGenerator, RepairKind, TypeHeads, surround};
use crate::infer::Sketch;
use crate::source::{Edit, Name};
use crate::trs::{Form, Term, TermId};
use crate::types::{Entity, known};
use crate::wording::program_text::Call;

impl RepairGenerator<'_, '_> {
    pub(super) fn repair_value(&mut self, term: TermId, parent: Option<TermId>, heads: TypeHeads) {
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
        self.repair_notation(term, heads);
        let is_argument = parent.is_some_and(|call| call.form == Form::Prefix);
        if heads.found == Some(known::ARROW)
            && heads.needed != heads.found
            && !heads.needs_any_type()
        {
            self.pass_unused(term, is_argument);
        }
        let TypeHeads { found, needed, needs_string, needs_container, .. } = heads;
        let numbers = [known::INT, known::INTEGER, known::WORD, known::DOUBLE, known::FLOAT];
        let is_whole = found.is_none_or(|found| numbers[..3].contains(&found));
        let is_fractional = found.is_some_and(|found| numbers[3..].contains(&found));
        let needs_whole = needed.is_some_and(|needed| numbers[..3].contains(&needed));
        // To round an operand loses more than to round the result.
        let is_operand = parent.is_some_and(|call| call.form == Form::Infix);
        let rounding = if is_operand { RepairKind::ListFunction } else { RepairKind::Number };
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
            ("fromIntegral", RepairKind::Number, is_whole && needs_number && !is_literal),
            ("realToFrac", RepairKind::Conversion, is_fractional && needs_number && !is_literal),
            ("round", rounding, is_fractional && needs_whole && !is_literal),
            (
                "show",
                RepairKind::Conversion,
                needs_string && found.is_some() && !is_list && !is_literal,
            ),
            ("Just", RepairKind::Conversion, needs(known::MAYBE)),
            (
                "return",
                RepairKind::Conversion,
                needs_action && found != Some(known::ARROW) && (found.is_none() || found != needed),
            ),
            ("putStrLn", RepairKind::ListFunction, has_elements && needs(known::IO)),
            ("concat", RepairKind::ListFunction, has_elements && needs(known::LIST)),
            ("and", RepairKind::ListFunction, has_elements && needs(known::BOOL)),
            ("or", RepairKind::ListFunction, has_elements && needs(known::BOOL)),
            ("sequence_", RepairKind::ListFunction, has_elements && needs(known::IO)),
        ];
        for (name, kind, _) in conversions.into_iter().filter(|&(.., may_help)| may_help) {
            self.convert(term, name, kind, is_argument);
        }
    }

    fn convert(&mut self, term: TermId, name: &str, kind: RepairKind, is_argument: bool) {
        let Some(function) = self.imported(name) else { return };
        let (span, outer) = (self.source.span(term), self.source.outer(term));
        let edits = match (self.source.is_atomic(term), outer != span, is_argument) {
            (true, false, true) | (false, true, true) => surround(outer, format!("({name} "), ")"),
            (true, ..) => surround(span, format!("{name} "), ""),
            (false, true, false) => surround(outer, format!("{name} "), ""),
            (false, false, _) => surround(span, format!("{name} ("), ")"),
        };
        let message = format!("apply `{name}` to {}", self.subject(term));
        self.offer(kind, span, message, edits)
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
            Edit::insert(span.start, "round ("),
            Edit::insert(outer.start, "(fromIntegral "),
            Edit::insert(outer.end, "))"),
        ];
        let widened = Sketch::Symbol(widen).apply([Sketch::Term(argument)]);
        let sketch = Sketch::Symbol(round).apply([Sketch::Term(call.function).apply([widened])]);
        let name = self.subject(call.function);
        let message = "convert with `fromIntegral`, and back with `round`";
        self.offer(RepairKind::SurplusFunction, span, message, edits)
            .replacing(call.term, sketch)
            .because(Diagnosis::detailed(
                format!("{name} takes and gives a fractional number"),
                "a conversion is missing",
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
                self.offer(
                    RepairKind::MissingArgument,
                    span,
                    format!("pass `{name}` to it"),
                    edits,
                )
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
        self.offer(RepairKind::ListFunction, self.source.span(function), message, edits)
            .replacing(function, Sketch::Symbol(map).apply([Sketch::Term(function)]));
    }
}
