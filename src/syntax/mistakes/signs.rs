//! One sign written for another: `=`, `==`, `->`, `<-`, `:` and `::`.

use super::{NEARBY, Scene, error, miswritten, moving};
use crate::source::{Diagnostic, Span};
use crate::syntax::layout::{Holds, Open, Stage};
use crate::syntax::token::{Kind, Token};

impl Scene<'_> {
    pub(super) fn stray_equals(&self) -> Option<Diagnostic> {
        let span = self.token().span;
        if self.needs_operand() {
            return None;
        }
        let in_guard = self.stack.last().is_some_and(|context| context.stage == Stage::Guard);
        Some(match (self.open(), self.holds()) {
            _ if self.in_type() => error(
                span,
                "`=` cannot stand in a type: is the definition meant to start a new line?",
            ),
            _ if self.in_parameters() => {
                self.replacing("a lambda has `->` before its result, not `=`", "->")
            }
            (_, Some(Holds::Alternatives | Holds::Guards)) if self.expects("->") => {
                let error =
                    self.replacing("an alternative has `->` before its result, not `=`", "->");
                if in_guard { error.with_fix("compare with `==`", span, "==") } else { error }
            }
            (Some(Open::Bracket), _) if self.outer_left_side() => return self.unclosed(),
            (_, Some(Holds::Statements)) if !self.item_has(Kind::LeftArrow) => {
                let start = self.tokens[self.item()].span.start;
                error(span, "a definition in a `do` block needs `let`")
                    .with_fix("add `let`", Span { start, end: start }, "let ")
                    .with_fix("run an action with `<-`", span, "<-")
            }
            (Some(Open::Braces(_)), _)
                if self.line_start().is_some_and(|line| self.tokens[line].column == 1) =>
            {
                return self.unclosed();
            }
            (Some(Open::Braces(None)), _) => error(span, "a comma is missing between the fields"),
            _ => {
                // In `| x = 0 = 1` it is the first `=` that compares.
                let mut guard = self.item_tokens().take_while(|token| token.kind != Kind::Bar);
                let first = guard
                    .find(|token| token.kind == Kind::Equals)
                    .filter(|_| self.item_has(Kind::Bar));
                let span = first.map_or(span, |first| first.span);
                miswritten(span, "`=` defines a name; to compare two values, write `==`", "==")
            }
        })
    }

    /// Whether the open brackets are in a left side that has not had its `=` yet.
    fn outer_left_side(&self) -> bool {
        let outer = self.stack.iter().rfind(|context| context.open != Open::Bracket);
        let start = outer.map_or(self.start, |context| context.item);
        let defines = outer
            .is_none_or(|context| matches!(context.open, Open::Block(Holds::Let | Holds::Where)));
        let mut before = self.tokens[start..self.at].iter().take(NEARBY);
        defines && !before.any(|token| matches!(token.kind, Kind::Equals | Kind::Bar))
    }

    pub(super) fn stray_arrow(&self) -> Option<Diagnostic> {
        if self.needs_operand() {
            return None;
        }
        if let Some(lambda) = self.item_tokens().find(|&token| self.source(token).starts_with('λ'))
        {
            let span = Span { end: lambda.span.start + 'λ'.len_utf8() as u32, ..lambda.span };
            return Some(miswritten(span, "a lambda starts with `\\`, not with `λ`", "\\"));
        }
        let second = self.tokens[self.item() + 1];
        Some(match self.open() {
            _ if self.start > 0
                && self.stack.is_empty()
                && self.tokens[self.start - 1].kind == Kind::Of =>
            {
                let first = self.tokens[self.start];
                let error = error(first.span, "the alternatives of a `case` must be indented");
                moving(error, self.text, first, first.column + 2)
            }
            _ if self.source(second) == ":" && self.expects("=") => self.not_double_colon(second),
            _ if self.expects("=") => {
                self.replacing("a definition has `=` before its result, not `->`", "=")
            }
            Some(Open::Case) => return self.unclosed(),
            Some(Open::Block(Holds::Statements)) => self
                .replacing("in a `do` block the arrow points left, as in `line <- getLine`", "<-"),
            _ if second.kind == Kind::Equals
                && self.tokens[self.item() + 2].kind == Kind::Constructor =>
            {
                self.not_double_colon(second)
            }
            _ => error(
                self.token().span,
                "this `->` belongs to no lambda or `case`: a lambda starts with `\\`",
            ),
        })
    }

    /// An operator in an item that has no `=`, where `=` or `::` may have been meant.
    pub(super) fn mistaken_sign(&self) -> Option<Diagnostic> {
        if !self.expects("=") || self.in_type() {
            return None;
        }
        let second = self.tokens.get(self.item() + 1).filter(|_| self.item() + 1 < self.at);
        if let Some(&colon) = second.filter(|&&token| self.source(token) == ":") {
            return Some(self.not_double_colon(colon));
        }
        let mut guard = self.item_tokens().take_while(|token| token.kind != Kind::Bar);
        let sign = guard.find(|&token| matches!(self.source(token), "==" | ":="))?;
        let message = format!("a definition is written with `=`, not with {}", self.quoted(sign));
        (!self.item_has(Kind::Bar)).then(|| miswritten(sign.span, message, "="))
    }

    /// `sign` stands where a signature has `::`.
    pub(super) fn not_double_colon(&self, sign: Token) -> Diagnostic {
        let message =
            format!("a type signature is written with `::`, not with {}", self.quoted(sign));
        miswritten(sign.span, message, "::")
    }
}
