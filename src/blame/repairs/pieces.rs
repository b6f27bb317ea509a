//! A call taken apart, so that it can be put together in another way.

use super::{Repair, RepairGenerator, RepairKind};
use crate::infer::Sketch;
use crate::source::{Edit, Span};
use crate::trs::{Term, TermId};
use crate::wording::program_text::Call;

/// The most arguments of a call that is rearranged.
const ARGUMENTS: usize = 7;

/// A function or an argument, with the text that can stand for it in a call.
#[derive(Clone)]
pub(super) struct Piece {
    pub sketch: Sketch,
    pub text: String,
}

impl Piece {
    pub fn call(pieces: &[Self]) -> Self {
        let sketch = pieces[0].sketch.clone().apply(pieces[1..].iter().map(|it| it.sketch.clone()));
        let texts: Vec<&str> = pieces.iter().map(|piece| piece.text.as_str()).collect();
        Self { sketch, text: texts.join(" ") }
    }

    pub fn placeholder() -> Self {
        Self { sketch: Sketch::Hole, text: "undefined".into() }
    }

    pub fn parenthesised(self) -> Self {
        Self { text: format!("({})", self.text), ..self }
    }
}

/// A call taken apart: the function and then its arguments.
pub(super) struct Pieces<'a> {
    pub call: Call<'a>,
    pub all: Vec<Piece>,
    /// The blanks before each argument.
    gaps: Vec<&'a str>,
    /// What a sentence calls the function.
    pub name: String,
}

impl Pieces<'_> {
    pub fn spliced(
        &self,
        range: std::ops::Range<usize>,
        new: impl IntoIterator<Item = Piece>,
    ) -> Vec<Piece> {
        let mut all = self.all.clone();
        all.splice(range, new);
        all
    }
}

impl<'a> RepairGenerator<'_, 'a> {
    pub(super) fn piece(&self, term: TermId) -> Piece {
        let text = self.source.slice(self.source.outer(term)).to_owned();
        let piece = Piece { sketch: Sketch::Term(term), text };
        if self.source.is_enclosed(term) || self.source.is_atomic(term) {
            piece
        } else {
            piece.parenthesised()
        }
    }

    /// Takes a call apart, unless a comment between its pieces would be lost.
    pub(super) fn pieces(&self, call: Call<'a>) -> Option<Pieces<'a>> {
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
    pub(super) fn rebuild(
        &mut self,
        old: &Pieces,
        new: &[Piece],
        kind: RepairKind,
        message: String,
    ) -> &mut Repair {
        let mut text = new[0].text.clone();
        for (position, piece) in new[1..].iter().enumerate() {
            text.extend([
                old.gaps.get(position).filter(|gap| !gap.is_empty()).unwrap_or(&" "),
                piece.text.as_str(),
            ]);
        }
        let span = self.source.span(old.call.term);
        self.offer(kind, span, message, vec![Edit::replace(span, text)])
            .replacing(old.call.term, Piece::call(new).sketch)
    }
}
