//! A function with the wrong arguments: too few, too many, out of order or badly bracketed.

use super::{Misfit, Repair, Slip, Workshop, insert, replace};
use crate::blame::source::{Call, quote};
use crate::blame::wording::{count, ordinal};
use crate::infer::Sketch;
use crate::source::Span;
use crate::trs::{Form, Term, TermId};
use crate::types::Store;

/// The most arguments of a call that is rearranged.
const ARGUMENTS: usize = 7;

/// A function or an argument, with the text that can stand for it in a call.
#[derive(Clone)]
struct Piece {
    sketch: Sketch,
    text: String,
}

impl Piece {
    fn call(pieces: &[Self]) -> Self {
        let sketch = pieces[0].sketch.clone().apply(pieces[1..].iter().map(|it| it.sketch.clone()));
        let texts: Vec<&str> = pieces.iter().map(|piece| piece.text.as_str()).collect();
        Self { sketch, text: texts.join(" ") }
    }

    fn placeholder() -> Self {
        Self { sketch: Sketch::Hole, text: "undefined".into() }
    }

    fn parenthesised(self) -> Self {
        Self { text: format!("({})", self.text), ..self }
    }
}

/// A call taken apart: the function and then its arguments.
struct Pieces<'a> {
    call: Call<'a>,
    all: Vec<Piece>,
    /// The blanks before each argument.
    gaps: Vec<&'a str>,
    /// What a sentence calls the function.
    name: String,
}

impl Pieces<'_> {
    fn spliced(
        &self,
        range: std::ops::Range<usize>,
        new: impl IntoIterator<Item = Piece>,
    ) -> Vec<Piece> {
        let mut all = self.all.clone();
        all.splice(range, new);
        all
    }
}

impl<'a> Workshop<'_, 'a> {
    pub(super) fn mend_call(&mut self, call: Call<'a>, parent: Option<TermId>, misfit: Misfit) {
        let Some(pieces) = self.pieces(call) else { return };
        let first = self.made.len();
        self.ungroup(&pieces);
        if self.takes_anything(call.function) {
            self.made[first..].iter_mut().for_each(|repair| repair.is_untested = true);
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
            self.drop_argument(&pieces, misfit);
            self.drop_function(&pieces, misfit);
            self.change_tuple(&pieces);
            self.add_punctuation(&pieces, parent);
        }
    }

    fn piece(&self, term: TermId) -> Piece {
        let outer = self.source.outer(term);
        let piece = Piece { sketch: Sketch::Term(term), text: self.source.slice(outer).to_owned() };
        if outer != self.source.span(term) || self.source.is_atomic(term) {
            piece
        } else {
            piece.parenthesised()
        }
    }

    /// Nothing, where a comment between the pieces would be lost.
    fn pieces(&self, call: Call<'a>) -> Option<Pieces<'a>> {
        let terms: Vec<TermId> = [&call.function]
            .into_iter()
            .chain(call.arguments)
            .copied()
            .take(ARGUMENTS + 2)
            .collect();
        let between = |pair: &[TermId]| Span {
            start: self.source.outer(pair[0]).end,
            end: self.source.outer(pair[1]).start,
        };
        let gaps: Vec<&str> =
            terms.windows(2).map(|pair| self.source.slice(between(pair))).collect();
        let is_plain = gaps.len() <= ARGUMENTS
            && gaps.iter().all(|gap| gap.trim().is_empty())
            && !terms.iter().any(|&term| matches!(self.source.term(term), Term::TypeArgument(_)));
        let all = terms.iter().map(|&term| self.piece(term)).collect();
        is_plain.then(|| Pieces { call, all, gaps, name: self.subject(call.function) })
    }

    /// Offers the call with other pieces, keeping its line breaks.
    fn rebuild(&mut self, old: &Pieces, new: &[Piece], slip: Slip, message: String) -> &mut Repair {
        let mut text = new[0].text.clone();
        for (position, piece) in new[1..].iter().enumerate() {
            text.extend([
                old.gaps.get(position).filter(|gap| !gap.is_empty()).unwrap_or(&" "),
                piece.text.as_str(),
            ]);
        }
        let span = self.source.span(old.call.term);
        self.offer(slip, span, message, vec![replace(span, text)])
            .replacing(old.call.term, Piece::call(new).sketch)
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
            self.rebuild(pieces, &swapped, Slip::SwappedArguments, message)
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
            self.rebuild(pieces, &moved, Slip::SwappedArguments, message)
                .because(diagnosis.clone())
                .span = span;
        }
    }

    /// `f g x` for `f (g x)`.
    fn group(&mut self, pieces: &Pieces) {
        let length = pieces.all.len();
        for range in (1..length).flat_map(|start| (start + 2..=length).map(move |end| start..end)) {
            let inner = Piece::call(&pieces.all[range.clone()]);
            let quoted = quote(&inner.text).unwrap_or_else(|| {
                format!("the call of {}", self.subject(pieces.call.arguments[range.start - 1]))
            });
            let diagnosis = format!(
                "{quoted} needs parentheses: without them it is {} of {}",
                count(range.len(), "separate argument"),
                pieces.name
            );
            let new = pieces.spliced(range, [inner.parenthesised()]);
            self.rebuild(pieces, &new, Slip::Parentheses, format!("put {quoted} in parentheses"))
                .because(diagnosis);
        }
    }

    /// `map (f xs)` for `map f xs`, and `f (g x) y` for `f (g x y)`.
    fn ungroup(&mut self, pieces: &Pieces) {
        for (&argument, at) in pieces.call.arguments.iter().zip(1..) {
            let inner = self.source.call(argument).filter(|inner| inner.form == Form::Prefix);
            let inner = inner.filter(|inner| {
                self.is_suspect(inner.function) || self.is_suspect(pieces.call.function)
            });
            let Some(inner) = inner.and_then(|inner| self.pieces(inner)) else { continue };
            let misplaced = |piece: &Piece, given: &str, meant: &str| {
                let piece = quote(&piece.text).unwrap_or_else(|| "an argument".into());
                format!(
                    "a parenthesis is misplaced: {piece} is given to {given}, but it belongs to {meant}"
                )
            };
            for kept in 1..inner.all.len() {
                let (head, moved) = inner.all.split_at(kept);
                let (head, message) = match head {
                    [only] => (only.clone(), "remove the parentheses"),
                    _ => (Piece::call(head).parenthesised(), "move the closing parenthesis"),
                };
                let new =
                    pieces.spliced(at..at + 1, [head].into_iter().chain(moved.iter().cloned()));
                let span = self.source.span(argument);
                self.rebuild(pieces, &new, Slip::Parentheses, message.into())
                    .because(misplaced(&moved[0], &inner.name, &pieces.name))
                    .span = span;
            }
            if let Some(next) = pieces.all.get(at + 1) {
                let longer = Piece::call(&[&inner.all[..], std::slice::from_ref(next)].concat());
                let new = pieces.spliced(at..at + 2, [longer.parenthesised()]);
                self.rebuild(
                    pieces,
                    &new,
                    Slip::Parentheses,
                    "move the closing parenthesis".into(),
                )
                .because(misplaced(next, &pieces.name, &inner.name));
            }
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
            self.rebuild(pieces, &new, Slip::MissingArgument, message.into())
                .because(diagnosis.clone())
                .is_placeholder = true;
            for &local in &locals {
                let (name, is_unused) = (program[local].name, self.is_unused(local));
                let new = pieces.spliced(
                    at..at,
                    [Piece { sketch: Sketch::Variable(local), text: name.to_string() }],
                );
                let message = format!("pass `{name}` as the {} argument", ordinal(at));
                self.rebuild(pieces, &new, Slip::MissingArgument, message)
                    .because(diagnosis.clone())
                    .names_gained = i32::from(is_unused);
            }
        }
    }

    fn add_arguments(&mut self, pieces: &Pieces, missing: usize) {
        let (end, given) = (pieces.all.len(), pieces.call.arguments.len());
        let diagnosis = format!(
            "{} takes {}, but here it is given {}",
            pieces.name,
            count(given + missing, "argument"),
            count(given, "argument")
        );
        let new = pieces.spliced(end..end, vec![Piece::placeholder(); missing]);
        let message = "add the arguments; `undefined` holds their places until you write them";
        self.rebuild(pieces, &new, Slip::MissingArgument, message.into())
            .because(diagnosis)
            .is_placeholder = true;
    }

    fn drop_argument(&mut self, pieces: &Pieces, misfit: Misfit) {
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
                self.rebuild(pieces, &new, Slip::SurplusArgument, message).because(diagnosis);
            repair.names_gained = -i32::from(lost);
            repair.is_untested = is_taken && misfit.is_open();
        }
    }

    fn drop_function(&mut self, pieces: &Pieces, misfit: Misfit) {
        let function = pieces.call.function;
        if self.convert_both_ways(pieces.call) {
            return;
        }
        if pieces.all.len() == 2 && !self.is_local(function) && self.arity(function) == Some(1) {
            let diagnosis = format!("{} does not belong here", pieces.name);
            self.rebuild(
                pieces,
                &pieces.all[1..],
                Slip::SurplusFunction,
                format!("remove {}", pieces.name),
            )
            .because(diagnosis)
            .is_untested = misfit.is_open();
        }
    }

    /// `f (x, y)` for `f x y`, and the reverse.
    fn change_tuple(&mut self, pieces: &Pieces) {
        for (&argument, at) in pieces.call.arguments.iter().zip(1..) {
            if let Term::Tuple(parts) = self.source.term(argument)
                && let Some(parts) =
                    parts.iter().map(|&part| Some(self.piece(part?))).collect::<Option<Vec<_>>>()
            {
                let diagnosis = format!(
                    "{} takes its arguments one after another, not as a tuple",
                    pieces.name
                );
                let message =
                    "separate the arguments with spaces, without the parentheses and commas";
                self.rebuild(
                    pieces,
                    &pieces.spliced(at..at + 1, parts),
                    Slip::Punctuation,
                    message.into(),
                )
                .because(diagnosis);
            }
        }
        if let arguments @ [_, _, ..] = pieces.call.arguments
            && !self.takes_any_container(pieces.call.function)
        {
            let texts: Vec<&str> =
                arguments.iter().map(|&it| self.source.slice(self.source.span(it))).collect();
            let sketch = Sketch::Tuple(arguments.iter().copied().map(Sketch::Term).collect());
            let tuple = Piece { sketch, text: texts.join(", ") }.parenthesised();
            let diagnosis = format!(
                "{} takes one tuple, not {}",
                pieces.name,
                count(arguments.len(), "separate argument")
            );
            self.rebuild(
                pieces,
                &[pieces.all[0].clone(), tuple],
                Slip::Punctuation,
                "put the arguments in a tuple".into(),
            )
            .because(diagnosis);
        }
    }

    /// `x mod 2` without its backquotes, and `[x y]` without its comma.
    fn add_punctuation(&mut self, pieces: &Pieces, parent: Option<TermId>) {
        let (call, span) = (pieces.call, self.source.span(pieces.call.term));
        let call_of = |range: std::ops::Range<usize>| Piece::call(&pieces.all[range]).sketch;
        for (&argument, at) in call.arguments.iter().zip(1..pieces.all.len()) {
            let (own, rest) = (self.source.span(argument), at + 1..pieces.all.len());
            if let Some(name) =
                self.source.name(argument).filter(|name| !name.is_operator() && !rest.is_empty())
            {
                let edits = vec![replace(
                    self.source.outer(argument),
                    format!("`{}`", self.source.slice(own)),
                )];
                self.offer(Slip::Parentheses, span, format!("put `{name}` in backquotes"), edits)
                    .replacing(
                        call.term,
                        Sketch::Term(argument).apply([call_of(0..at), call_of(rest)]),
                    )
                    .because(format!(
                        "`{name}` stands between its arguments, so it needs backquotes"
                    ));
            }
            if let Some(list) = parent.filter(|_| self.source.outer(call.term) == span)
                && let Term::List(elements) = self.source.term(list)
                && elements.len() <= 100
            {
                let halves = [call_of(0..at), call_of(at..pieces.all.len())];
                let split = |&element: &TermId| {
                    if element == call.term { halves.to_vec() } else { vec![Sketch::Term(element)] }
                };
                let before = if at == 1 { call.function } else { call.arguments[at - 2] };
                let diagnosis = format!("a comma is missing before {}", self.subject(argument));
                self.offer(
                    Slip::Punctuation,
                    span,
                    "add the comma",
                    vec![insert(self.source.outer(before).end, ",")],
                )
                .replacing(list, Sketch::List(elements.iter().flat_map(split).collect()))
                .because(diagnosis);
            }
        }
    }
}
