//! A value with the wrong brackets or quotes.

use super::{RepairGenerator, RepairKind, TypeHeads, rebracket, surround};
use crate::infer::Sketch;
use crate::source::{Edit, Name};
use crate::syntax::tree::Literal;
use crate::trs::{Form, Term, TermId};
use crate::types::known;

/// The same value as another kind of literal, with what that kind is called.
pub(super) fn other_literals(literal: Literal, text: &str) -> Vec<(Literal, String, &'static str)> {
    let inside = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let string = |text: &str| {
        (Literal::String(const { Name::known("_") }), format!("\"{text}\""), "a string")
    };
    let character = |text: &str| (Literal::Character(0), format!("'{text}'"), "a character");
    let number = |text: &str| {
        (Literal::Integer(const { Name::known("_") }), text.to_owned(), "a whole number")
    };
    let is_single = |text: &str| text.strip_prefix('\\').unwrap_or(text).chars().count() == 1;
    let others = match literal {
        Literal::Character(_) => [Some(string(inside)), is_digits(inside).then(|| number(inside))],
        Literal::String(_) => [
            is_single(inside).then(|| character(inside)),
            is_digits(inside).then(|| number(inside)),
        ],
        Literal::Integer(_) => [Some(string(text)), is_single(text).then(|| character(text))],
        Literal::Fractional(_) => [text.trim_end_matches('0').strip_suffix('.').map(number), None],
    };
    others.into_iter().flatten().collect()
}

impl RepairGenerator<'_, '_> {
    pub(super) fn repair_notation(&mut self, term: TermId, heads: TypeHeads) {
        let span = self.source.span(term);
        let terms = |terms: &[TermId]| terms.iter().copied().map(Sketch::Term).collect::<Vec<_>>();
        match self.source.term(term) {
            &Term::Literal(literal) => {
                for (other, text, kind) in other_literals(literal, self.source.slice(span)) {
                    let message = format!("write it as {kind}");
                    self.offer(RepairKind::Literal, span, message, vec![Edit::replace(span, text)])
                        .replacing(term, Sketch::Literal(other));
                }
                self.unquote(term);
            }
            Term::List(elements) if elements.len() == 1 => {
                self.remove_brackets(term, elements[0], term)
            }
            Term::List(elements)
                if heads.needed.and_then(known::tuple_size) == Some(elements.len()) =>
            {
                self.offer(
                    RepairKind::Punctuation,
                    span,
                    "make it a tuple, with round brackets",
                    rebracket(span, "(", ")"),
                )
                .replacing(term, Sketch::Tuple(terms(elements)));
            }
            Term::Tuple(parts) => {
                if let Some(parts) = parts.iter().copied().collect::<Option<Vec<_>>>() {
                    self.offer(
                        RepairKind::Punctuation,
                        span,
                        "make it a list, with square brackets",
                        rebracket(span, "[", "]"),
                    )
                    .replacing(term, Sketch::List(terms(&parts)));
                }
            }
            _ => {}
        }
        if heads.needed.map_or(heads.needs_container, |needed| needed == known::LIST)
            && heads.found != Some(known::ARROW)
            && !matches!(self.source.term(term), Term::Literal(Literal::Character(_)))
        {
            let edits = self.bracketed(term);
            let message = format!("put {} in a list", self.subject(term));
            let is_list_of_list = heads.found == Some(known::LIST)
                && self.source.call(term).is_some_and(|call| call.form == Form::Infix);
            let kind =
                if is_list_of_list { RepairKind::ListFunction } else { RepairKind::Brackets };
            self.offer(kind, span, message, edits)
                .replacing(term, Sketch::List(vec![Sketch::Term(term)]));
        }
    }

    /// The edits that make a term the one element of a list.
    pub(super) fn bracketed(&self, term: TermId) -> Vec<Edit> {
        let outer = self.source.outer(term);
        if self.source.is_enclosed(term) {
            rebracket(outer, "[", "]")
        } else {
            surround(outer, "[", "]")
        }
    }

    /// `[x]` for `x`. Either the list or its element may be seen as what does not fit.
    pub(super) fn remove_brackets(&mut self, list: TermId, element: TermId, blamed: TermId) {
        let (source, span) = (self.source, self.source.span(list));

        let is_bare =
            source.is_atomic(element) || source.is_enclosed(list) || source.is_enclosed(element);
        let edits = if is_bare { rebracket(span, "", "") } else { rebracket(span, "(", ")") };
        self.offer(RepairKind::Brackets, source.span(blamed), "remove the square brackets", edits)
            .replacing(list, Sketch::Term(element));
    }

    /// `"True"` for `True`, and `'x'` for a local `x`.
    fn unquote(&mut self, literal: TermId) {
        let span = self.source.span(literal);
        let text = self.source.slice(span);
        let name = text.trim_matches(['"', '\'']);
        if name == text {
            return;
        }
        let mut locals = self.contents.locals_at(span).into_iter();
        let local = locals.find(|&it| self.source.program[it].name.as_str() == name);
        // `name = "name"` would become a loop, which has every type.
        let local = local.filter(|&it| !self.source.is_in_definition_of(it, span));
        let constructor = || {
            let is_word =
                name.starts_with(char::is_uppercase) && name.chars().all(char::is_alphanumeric);
            is_word.then(|| self.resolved(name)).flatten().map(Sketch::Symbol)
        };
        if let Some(sketch) = local.map(Sketch::Variable).or_else(constructor) {
            self.offer(
                RepairKind::Literal,
                span,
                "remove the quotes",
                vec![Edit::replace(span, name)],
            )
            .replacing(literal, sketch);
        }
    }
}
