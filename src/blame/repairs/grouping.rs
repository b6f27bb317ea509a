//! A call with the right parts, but the wrong parentheses, commas or backquotes.

use super::pieces::{Piece, Pieces};
use super::{Diagnosis, RepairGenerator, RepairKind};
use crate::infer::Sketch;
use crate::source::Edit;
use crate::trs::{Form, Term, TermId};
use crate::wording::count;
use crate::wording::program_text::quote;

/// The most elements of a list in which a missing comma is looked for.
const ELEMENTS: usize = 100;

impl RepairGenerator<'_, '_> {
    /// `f g x` for `f (g x)`.
    pub(super) fn group(&mut self, pieces: &Pieces) {
        let length = pieces.all.len();
        for range in (1..length).flat_map(|start| (start + 2..=length).map(move |end| start..end)) {
            let inner = Piece::call(&pieces.all[range.clone()]);
            let quoted = quote(&inner.text).unwrap_or_else(|| {
                format!("the call of {}", self.subject(pieces.call.arguments[range.start - 1]))
            });
            let arguments = count(range.len(), "separate argument").in_words();
            let effect = format!("it is {arguments} of {}", pieces.name);
            let diagnosis = Diagnosis::needs_parentheses(&quoted, &effect);
            let new = pieces.spliced(range, [inner.parenthesised()]);
            self.rebuild(
                pieces,
                &new,
                RepairKind::Parentheses,
                format!("put {quoted} in parentheses"),
            )
            .because(diagnosis);
        }
    }

    /// `map (f xs)` for `map f xs`, and `f (g x) y` for `f (g x y)`.
    pub(super) fn ungroup(&mut self, pieces: &Pieces) {
        for (&argument, at) in pieces.call.arguments.iter().zip(1..) {
            let inner = self.source.call(argument).filter(|inner| inner.form == Form::Prefix);
            let inner = inner.filter(|inner| {
                self.is_suspect(inner.function) || self.is_suspect(pieces.call.function)
            });
            let Some(inner) = inner.and_then(|inner| self.pieces(inner)) else { continue };
            let misplaced = |piece: &Piece, given: &str, meant: &str| {
                let piece = quote(&piece.text).unwrap_or_else(|| "an argument".into());
                let detail = format!("{piece} is given to {given}, but it belongs to {meant}");
                Diagnosis::detailed("a parenthesis is misplaced", detail)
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
                self.rebuild(pieces, &new, RepairKind::Parentheses, message.into())
                    .because(misplaced(&moved[0], &inner.name, &pieces.name))
                    .span = span;
            }
            if let Some(next) = pieces.all.get(at + 1) {
                let longer = Piece::call(&[&inner.all[..], std::slice::from_ref(next)].concat());
                let new = pieces.spliced(at..at + 2, [longer.parenthesised()]);
                self.rebuild(
                    pieces,
                    &new,
                    RepairKind::Parentheses,
                    "move the closing parenthesis".into(),
                )
                .because(misplaced(next, &pieces.name, &inner.name));
            }
        }
    }

    /// `f (x, y)` for `f x y`, and the reverse.
    pub(super) fn change_tuple(&mut self, pieces: &Pieces) {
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
                    RepairKind::Punctuation,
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
                count(arguments.len(), "separate argument").in_words()
            );
            self.rebuild(
                pieces,
                &[pieces.all[0].clone(), tuple],
                RepairKind::Punctuation,
                "put the arguments in a tuple".into(),
            )
            .because(diagnosis);
        }
    }

    /// `x mod 2` without its backquotes, and `[x y]` without its comma.
    pub(super) fn add_punctuation(&mut self, pieces: &Pieces, parent: Option<TermId>) {
        let (call, span) = (pieces.call, self.source.span(pieces.call.term));
        let call_of = |range: std::ops::Range<usize>| Piece::call(&pieces.all[range]).sketch;
        for (&argument, at) in call.arguments.iter().zip(1..pieces.all.len()) {
            let (own, rest) = (self.source.span(argument), at + 1..pieces.all.len());
            if let Some(name) =
                self.source.name(argument).filter(|name| !name.is_operator() && !rest.is_empty())
            {
                let edits = vec![Edit::replace(
                    self.source.outer(argument),
                    format!("`{}`", self.source.slice(own)),
                )];
                self.offer(
                    RepairKind::Parentheses,
                    span,
                    format!("put `{name}` in backquotes"),
                    edits,
                )
                .replacing(call.term, Sketch::Term(argument).apply([call_of(0..at), call_of(rest)]))
                .because(format!("`{name}` stands between its arguments, so it needs backquotes"));
            }
            if let Some(list) = parent.filter(|_| !self.source.is_enclosed(call.term))
                && let Term::List(elements) = self.source.term(list)
                && elements.len() <= ELEMENTS
            {
                let halves = [call_of(0..at), call_of(at..pieces.all.len())];
                let split = |&element: &TermId| {
                    if element == call.term { halves.to_vec() } else { vec![Sketch::Term(element)] }
                };
                let before = if at == 1 { call.function } else { call.arguments[at - 2] };
                let diagnosis = format!("a comma is missing before {}", self.subject(argument));
                self.offer(
                    RepairKind::Punctuation,
                    span,
                    "add the comma",
                    vec![Edit::insert(self.source.outer(before).end, ",")],
                )
                .replacing(list, Sketch::List(elements.iter().flat_map(split).collect()))
                .because(diagnosis);
            }
        }
    }
}
