//! A token that the grammar rejects, where no known mistake explains it.

use super::{error, miswritten};
use crate::source::Diagnostic;
use crate::syntax::fault::ParserState;
use crate::syntax::token::{Kind, Token};

pub fn rejection(state: &ParserState) -> Diagnostic {
    let (span, what) = (state.token().span, quoted(state, state.token()));
    match state.previous() {
        None if state.is_unfinished() => error(span, "an expression is missing here"),
        Some(previous) if state.is_unfinished() || !state.written => error(
            previous.span,
            format!("something is missing after this {}", quoted(state, previous)),
        ),
        Some(_) if state.in_type() => error(span, format!("this {what} cannot stand in a type")),
        Some(previous) if state.item() < state.at => error(
            span,
            format!("this {what} cannot follow the {} before it", quoted(state, previous)),
        ),
        _ => error(span, format!("nothing can start with this {what} here")),
    }
}

/// What a message calls a token.
pub fn quoted(state: &ParserState, token: Token) -> String {
    match token.kind {
        Kind::String => "string".to_owned(),
        Kind::Backquote => "backquote".to_owned(),
        Kind::CostCentre => "pragma".to_owned(),
        _ => format!("`{}`", state.source(token)),
    }
}

/// An error whose fix puts `text` in place of the rejected token.
pub fn replacing(state: &ParserState, message: &str, text: &str) -> Diagnostic {
    miswritten(state.token().span, message, text)
}
