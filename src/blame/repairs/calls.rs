//! A function with the wrong arguments: too few, too many or out of order.

use super::pieces::{Piece, Pieces};
use super::{RepairGenerator, RepairKind, TypeHeads};
use crate::infer::Sketch;
use crate::source::Span;
use crate::trs::{Term, TermId};
use crate::types::Store;
use crate::wording::program_text::Call;
use crate::wording::types::{miscounted, ordinal};

impl<'a> RepairGenerator<'_, 'a> {
    pub(super) fn repair_call(&mut self, call: Call<'a>, parent: Option<TermId>, heads: TypeHeads) {
        let Some(pieces) = self.pieces(call) else { return };
        let first = self.repairs.len();
        self.ungroup(&pieces);
        if self.takes_anything(call.function) {
            self.repairs[first..].iter_mut().for_each(|repair| repair.is_untested = true);
        }
        if self.is_suspect(call.function) {
            self.reorder(&pieces);
            self.group(&pieces);
            match self.arity(call.function).map(|arity| arity.saturating_sub(call.arguments.len()))
            {
                Some(0) => {}
                Some(1) | None => self.add_argument(&pieces),
                Some(missing) => {
                    self.add_argument(&pieces);
                    self.add_arguments(&pieces, missing);
                }
            }
            self.drop_argument(&pieces, heads);
            self.drop_function(&pieces, heads);
            self.change_tuple(&pieces);
            self.add_punctuation(&pieces, parent);
        }
    }

    /// From one argument to another, counted from 1.
    fn arguments(&self, pieces: &Pieces, first: usize, last: usize) -> Span {
        let [first, last] =
            [first, last].map(|at| self.source.outer(pieces.call.arguments[at - 1]));
        first.to(last)
    }

    fn reorder(&mut self, pieces: &Pieces) {
        let last = pieces.all.len() - 1;
        let diagnosis = format!("the arguments of {} are in the wrong order", pieces.name);
        for (first, second) in
            (1..last).flat_map(|first| (first + 1..=last).map(move |second| (first, second)))
        {
            let mut swapped = pieces.all.clone();
            swapped.swap(first, second);
            let message = match last {
                2 => "swap the arguments".to_owned(),
                _ => format!("swap the {} and the {} argument", ordinal(first), ordinal(second)),
            };
            let span = self.arguments(pieces, first, second);
            self.rebuild(pieces, &swapped, RepairKind::SwappedArguments, message)
                .because(diagnosis.clone())
                .span = span;
        }
        for (from, to) in [(1, last), (last, 1)].into_iter().filter(|_| last > 2) {
            let mut moved = pieces.all.clone();
            let piece = moved.remove(from);
            moved.insert(to, piece);
            let message =
                format!("move the {} argument to the {} place", ordinal(from), ordinal(to));
            let span = self.arguments(pieces, 1, last);
            self.rebuild(pieces, &moved, RepairKind::SwappedArguments, message)
                .because(diagnosis.clone())
                .span = span;
        }
    }

    fn add_argument(&mut self, pieces: &Pieces) {
        let program = self.source.program;
        let mut locals = self.contents.locals_at(self.source.span(pieces.call.term));
        locals.retain(|&local| {
            let is_passed =
                pieces.call.arguments.iter().chain([&pieces.call.function]).any(
                    |&it| matches!(*self.source.term(it), Term::Variable(used) if used == local),
                );
            !is_passed
                && self.checker.scheme(local) != Store::ERROR
                && !program[local].name.is_operator()
        });
        for at in (1..=pieces.all.len()).rev() {
            let diagnosis = format!("the {} argument of {} is missing", ordinal(at), pieces.name);
            let new = pieces.spliced(at..at, [Piece::placeholder()]);
            let message = "add the argument; `undefined` holds its place until you write it";
            self.rebuild(pieces, &new, RepairKind::MissingArgument, message.into())
                .because(diagnosis.clone())
                .is_placeholder = true;
            for &local in &locals {
                let (name, is_unused) = (program[local].name, self.is_unused(local));
                let new = pieces.spliced(
                    at..at,
                    [Piece { sketch: Sketch::Variable(local), text: name.to_string() }],
                );
                let message = format!("pass `{name}` as the {} argument", ordinal(at));
                self.rebuild(pieces, &new, RepairKind::MissingArgument, message)
                    .because(diagnosis.clone())
                    .names_gained = i32::from(is_unused);
            }
        }
    }

    fn add_arguments(&mut self, pieces: &Pieces, missing: usize) {
        let (end, given) = (pieces.all.len(), pieces.call.arguments.len());
        let diagnosis = miscounted(&pieces.name, given + missing, given);
        let new = pieces.spliced(end..end, vec![Piece::placeholder(); missing]);
        let message = "add the arguments; `undefined` holds their places until you write them";
        self.rebuild(pieces, &new, RepairKind::MissingArgument, message.into())
            .because(diagnosis)
            .is_placeholder = true;
    }

    fn drop_argument(&mut self, pieces: &Pieces, heads: TypeHeads) {
        let is_taken = self.arity(pieces.call.function) >= Some(pieces.call.arguments.len());
        for (&argument, at) in pieces.call.arguments.iter().zip(1..pieces.all.len()).rev() {
            let diagnosis = match pieces.all.len() {
                _ if is_taken => {
                    format!("{} is given one argument too many for this place", pieces.name)
                }
                2 => format!("{} is not a function, but it is given an argument", pieces.name),
                _ => format!("{} is given one argument too many", pieces.name),
            };
            let (message, lost) =
                (format!("remove {}", self.subject(argument)), self.is_only_use(argument));
            let new = pieces.spliced(at..at + 1, []);
            let repair =
                self.rebuild(pieces, &new, RepairKind::SurplusArgument, message).because(diagnosis);
            repair.names_gained = -i32::from(lost);
            repair.is_untested = is_taken && heads.needs_any_type();
        }
    }

    fn drop_function(&mut self, pieces: &Pieces, heads: TypeHeads) {
        let function = pieces.call.function;
        if self.convert_both_ways(pieces.call) {
            return;
        }
        if pieces.all.len() == 2 && !self.is_local(function) && self.arity(function) == Some(1) {
            let diagnosis = format!("{} does not belong here", pieces.name);
            self.rebuild(
                pieces,
                &pieces.all[1..],
                RepairKind::SurplusFunction,
                format!("remove {}", pieces.name),
            )
            .because(diagnosis)
            .is_untested = heads.needs_any_type();
        }
    }
}
