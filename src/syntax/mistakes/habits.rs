//! What is right in another language, or nearly right in Haskell.

use super::{NEARBY, Scene, error, miswritten};
use crate::source::{Diagnostic, Edit, Fix, Span};
use crate::syntax::layout::Open;
use crate::syntax::token::{Kind, Token};

pub(super) fn starts_operand(kind: Kind) -> bool {
    use Kind::*;
    kind.is_literal()
        || matches!(kind, Variable | Constructor | Underscore | OpenParenthesis | OpenBracket)
}

impl Scene<'_> {
    pub(super) fn habit(&self) -> Option<Diagnostic> {
        let token = self.token();
        self.else_if().or_else(|| match token.kind {
            _ if !self.written => None,
            Kind::Else if self.previous_is(Kind::Bar) => Some(self.replacing(
                "the guard for all other cases is `otherwise`, not `else`",
                "otherwise",
            )),
            Kind::Equals => self.guard_without_bar(),
            Kind::In if self.follows_operand() => self.membership(),
            Kind::Comma => self.comma_in_signature(),
            Kind::Operator => self.tight_range(),
            _ => None,
        })
    }

    fn else_if(&self) -> Option<Diagnostic> {
        let word = (self.item_tokens().chain([self.token()]))
            .find(|&token| matches!(self.source(token), "elif" | "elsif" | "elseif"))
            .filter(|_| self.open() == Some(Open::Then))?;
        let message = format!("Haskell has no {}: it is written `else if`", self.quoted(word));
        Some(miswritten(word.span, message, "else if"))
    }

    /// A line that holds a condition and `=`, after a guard.
    fn guard_without_bar(&self) -> Option<Diagnostic> {
        let line = self.line_start().filter(|&line| line > self.item() && line < self.at)?;
        let condition = &self.tokens[line..self.at];
        let tests = |&token: &Token| {
            matches!(self.source(token), "otherwise" | "==" | "/=" | "<" | "<=" | ">" | ">=")
        };
        let is_sign = |token: &Token| matches!(token.kind, Kind::Bar | Kind::Equals);
        let is_guard = self.item_has(Kind::Bar)
            && starts_operand(condition[0].kind)
            && self.tokens[line - 1].kind.ends_operand()
            && condition.iter().any(tests)
            && !condition.iter().any(is_sign);
        let first = condition[0].span;
        is_guard.then(|| {
            let error = error(first.to(self.gap()), "a `|` is missing before this guard");
            error.with_fix("add `|`", Span { end: first.start, ..first }, "| ")
        })
    }

    /// `x in xs`.
    fn membership(&self) -> Option<Diagnostic> {
        if self.expects("in") || self.item_has(Kind::Let) {
            return None;
        }
        let in_list = self.open() == Some(Open::Bracket) && self.expects("]");
        let last_sign = self.item_tokens().find(|it| matches!(it.kind, Kind::Bar | Kind::Equals));
        let after_bar = last_sign.is_some_and(|sign| sign.kind == Kind::Bar);
        if in_list && let Some(word) = self.item_tokens().find(|&it| self.source(it) == "for") {
            let message = "a list comprehension is written as in `[x * 2 | x <- xs]`";
            return Some(error(word.span.to(self.token().span), message));
        }
        if in_list && after_bar {
            let message = "a list comprehension takes its elements with `<-`, not with `in`";
            return Some(self.replacing(message, "<-"));
        }
        (after_bar || self.open() == Some(Open::If)).then(|| {
            let span = self.token().span;
            error(span, "`in` belongs to `let`; to look for a value in a list, use `elem`")
                .with_fix("use `elem`", span, "`elem`")
        })
    }

    /// `add :: Int, Int -> Int`.
    fn comma_in_signature(&self) -> Option<Diagnostic> {
        let is_signature = (self.stack.is_empty() || self.holds().is_some())
            && self.follows_operand()
            && self.item_has(Kind::DoubleColon)
            && !self.item_has(Kind::Equals);
        if !is_signature {
            return None;
        }
        let (mut depth, mut edits) = (0, Vec::new());
        let rest = self.tokens[self.at + 1..].iter().take(NEARBY);
        for token in [&self.token()].into_iter().chain(rest.take_while(|it| !it.starts_line)) {
            depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
            if token.kind == Kind::DoubleArrow {
                let message = "several constraints go in parentheses, as in `(Eq a, Show a) =>`";
                return Some(error(self.token().span, message));
            } else if token.kind == Kind::Comma && depth == 0 {
                edits.push(Edit { span: token.span, text: " ->".to_owned() });
            }
        }
        let message = "the types of a function's arguments have `->` between them, not commas";
        let mut error = error(self.token().span, message);
        error.fixes.push(Fix { message: "write `->`".to_owned(), edits });
        Some(error)
    }

    /// `[A..Z]`, where `A..` is the operator `.` of a module `A`.
    fn tight_range(&self) -> Option<Diagnostic> {
        let span = self.token().span;
        let name = self.source(self.token()).strip_suffix("..")?;
        (name.ends_with(char::is_alphanumeric) && self.open() == Some(Open::Bracket)).then(|| {
            error(span, format!("a range needs a space between `{name}` and `..`"))
                .with_help(format!("without it, `{name}` is read as the name of a module"))
                .with_fix("add spaces", span, format!("{name} .. "))
        })
    }
}
