//! A sign that is missing or written for another: `=`, `==`, `->`, `<-`, `:`, `::`, `|` and `..`.

use super::unfinished::unclosed;
use crate::habits::indentation::columns::moving;
use crate::source::{Diagnostic, Edit, Fix, Span};
use crate::syntax::fault::{NEARBY, ParserState};
use crate::syntax::layout::{Holds, Open, Stage};
use crate::syntax::token::{Kind, Token};
use crate::wording::syntax::{error, miswritten, quoted, replacing};

pub fn stray_equals(state: &ParserState) -> Option<Diagnostic> {
    let span = state.token().span;
    if state.needs_operand() {
        return None;
    }
    let in_guard = state.stack.last().is_some_and(|context| context.stage == Stage::Guard);
    Some(match (state.open(), state.holds()) {
        _ if state.in_type() => {
            error(span, "`=` cannot stand in a type: is the definition meant to start a new line?")
        }
        _ if state.in_parameters() => {
            replacing(state, "a lambda has `->` before its result, not `=`", "->")
        }
        (_, Some(Holds::Alternatives | Holds::Guards)) if state.expects("->") => {
            let error =
                replacing(state, "an alternative has `->` before its result, not `=`", "->");
            if in_guard { error.with_fix("compare with `==`", span, "==") } else { error }
        }
        (Some(Open::Bracket), _) if outer_left_side(state) => return unclosed(state),
        (_, Some(Holds::Statements)) if !state.item_has(Kind::LeftArrow) => {
            let start = state.tokens[state.item()].span.start;
            error(span, "a definition in a `do` block needs `let`")
                .with_fix("add `let`", Span { start, end: start }, "let ")
                .with_fix("run an action with `<-`", span, "<-")
        }
        (Some(Open::Braces(_)), _)
            if state.line_start().is_some_and(|line| state.tokens[line].column == 1) =>
        {
            return unclosed(state);
        }
        (Some(Open::Braces(None)), _) => error(span, "a comma is missing between the fields"),
        _ => {
            // In `| x = 0 = 1` it is the first `=` that compares.
            let mut guard = state.item_tokens().take_while(|token| token.kind != Kind::Bar);
            let first = guard
                .find(|token| token.kind == Kind::Equals)
                .filter(|_| state.item_has(Kind::Bar));
            let span = first.map_or(span, |first| first.span);
            miswritten(span, "`=` defines a name; to compare two values, write `==`", "==")
        }
    })
}

/// Whether the open brackets are in a left side that has not had its `=` yet.
fn outer_left_side(state: &ParserState) -> bool {
    let outer = state.stack.iter().rfind(|context| context.open != Open::Bracket);
    let start = outer.map_or(state.start, |context| context.item);
    let defines =
        outer.is_none_or(|context| matches!(context.open, Open::Block(Holds::Let | Holds::Where)));
    let mut before = state.tokens[start..state.at].iter().take(NEARBY);
    defines && !before.any(|token| matches!(token.kind, Kind::Equals | Kind::Bar))
}

pub fn stray_arrow(state: &ParserState) -> Option<Diagnostic> {
    if state.needs_operand() {
        return None;
    }
    if let Some(lambda) = state.item_tokens().find(|&token| state.source(token).starts_with('λ')) {
        let span = Span { end: lambda.span.start + 'λ'.len_utf8() as u32, ..lambda.span };
        return Some(miswritten(span, "a lambda starts with `\\`, not with `λ`", "\\"));
    }
    let second = state.tokens[state.item() + 1];
    Some(match state.open() {
        _ if state.start > 0
            && state.stack.is_empty()
            && state.tokens[state.start - 1].kind == Kind::Of =>
        {
            let first = state.tokens[state.start];
            let error = error(first.span, "the alternatives of a `case` must be indented");
            moving(error, state.text, first, first.column + 2)
        }
        _ if state.source(second) == ":" && state.expects("=") => not_double_colon(state, second),
        _ if state.expects("=") => {
            replacing(state, "a definition has `=` before its result, not `->`", "=")
        }
        Some(Open::Case) => return unclosed(state),
        Some(Open::Block(Holds::Statements)) => {
            replacing(state, "in a `do` block the arrow points left, as in `line <- getLine`", "<-")
        }
        _ if second.kind == Kind::Equals
            && state.tokens[state.item() + 2].kind == Kind::Constructor =>
        {
            not_double_colon(state, second)
        }
        _ => error(
            state.token().span,
            "this `->` belongs to no lambda or `case`: a lambda starts with `\\`",
        ),
    })
}

/// An operator in an item that has no `=`, where `=` or `::` may have been meant.
pub fn mistaken_sign(state: &ParserState) -> Option<Diagnostic> {
    if !state.expects("=") || state.in_type() {
        return None;
    }
    let second = state.tokens.get(state.item() + 1).filter(|_| state.item() + 1 < state.at);
    if let Some(&colon) = second.filter(|&&token| state.source(token) == ":") {
        return Some(not_double_colon(state, colon));
    }
    let mut guard = state.item_tokens().take_while(|token| token.kind != Kind::Bar);
    let sign = guard.find(|&token| matches!(state.source(token), "==" | ":="))?;
    let message = format!("a definition is written with `=`, not with {}", quoted(state, sign));
    (!state.item_has(Kind::Bar)).then(|| miswritten(sign.span, message, "="))
}

/// `sign` stands where a signature has `::`.
pub fn not_double_colon(state: &ParserState, sign: Token) -> Diagnostic {
    let message =
        format!("a type signature is written with `::`, not with {}", quoted(state, sign));
    miswritten(sign.span, message, "::")
}

/// A line that holds a condition and `=`, after a guard.
pub fn guard_without_bar(state: &ParserState) -> Option<Diagnostic> {
    let line = state.line_start().filter(|&line| line > state.item() && line < state.at)?;
    let condition = &state.tokens[line..state.at];
    let tests = |&token: &Token| {
        matches!(state.source(token), "otherwise" | "==" | "/=" | "<" | "<=" | ">" | ">=")
    };
    let is_sign = |token: &Token| matches!(token.kind, Kind::Bar | Kind::Equals);
    let is_guard = state.item_has(Kind::Bar)
        && condition[0].kind.starts_operand()
        && state.tokens[line - 1].kind.ends_operand()
        && condition.iter().any(tests)
        && !condition.iter().any(is_sign);
    let first = condition[0].span;
    is_guard.then(|| {
        let error = error(first.to(state.gap()), "a `|` is missing before this guard");
        error.with_fix("add `|`", Span { end: first.start, ..first }, "| ")
    })
}

/// `add :: Int, Int -> Int`.
pub fn comma_in_signature(state: &ParserState) -> Option<Diagnostic> {
    let is_signature = (state.stack.is_empty() || state.holds().is_some())
        && state.follows_operand()
        && state.item_has(Kind::DoubleColon)
        && !state.item_has(Kind::Equals);
    if !is_signature {
        return None;
    }
    let (mut depth, mut edits) = (0, Vec::new());
    let rest = state.tokens[state.at + 1..].iter().take(NEARBY);
    for token in [&state.token()].into_iter().chain(rest.take_while(|it| !it.starts_line)) {
        depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
        if token.kind == Kind::DoubleArrow {
            let message = "several constraints go in parentheses, as in `(Eq a, Show a) =>`";
            return Some(error(state.token().span, message));
        } else if token.kind == Kind::Comma && depth == 0 {
            edits.push(Edit { span: token.span, text: " ->".to_owned() });
        }
    }
    let message = "the types of a function's arguments have `->` between them, not commas";
    let mut error = error(state.token().span, message);
    error.fixes.push(Fix { message: "write `->`".to_owned(), edits });
    Some(error)
}

/// `[A..Z]`, where `A..` is the operator `.` of a module `A`.
pub fn tight_range(state: &ParserState) -> Option<Diagnostic> {
    let span = state.token().span;
    let name = state.source(state.token()).strip_suffix("..")?;
    (name.ends_with(char::is_alphanumeric) && state.open() == Some(Open::Bracket)).then(|| {
        error(span, format!("a range needs a space between `{name}` and `..`"))
            .with_help(format!("without it, `{name}` is read as the name of a module"))
            .with_fix("add spaces", span, format!("{name} .. "))
    })
}
