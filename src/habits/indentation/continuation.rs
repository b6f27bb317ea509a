//! A line that goes on from the one above, but is not indented further.

use super::columns::moving;
use crate::source::Diagnostic;
use crate::syntax::fault::{NEARBY, ParserState};
use crate::syntax::layout::Open;
use crate::syntax::token::{Kind, Token};
use crate::wording::syntax::{error, quoted};

/// A token at the left margin that belongs to the declaration above.
pub fn left_margin(state: &ParserState) -> Option<Diagnostic> {
    let token = state.token();
    if state.at > state.start
        || state.start == 0
        || !token.kind.only_continues()
        || !token.starts_line
        || token.kind.is_closer()
    {
        return None;
    }
    Some(not_indented_line(state, token))
}

pub fn not_indented_line(state: &ParserState, first: Token) -> Diagnostic {
    let message = format!(
        "a line that starts with {} must be indented, to go on from the line above",
        quoted(state, first)
    );
    moving(error(first.span, message), state.text, first, first.column + 2)
}

/// The next line belongs to this item, but starts too far left.
pub fn not_indented(state: &ParserState) -> Option<Diagnostic> {
    let token = state.token();
    let continues = token.kind.only_continues() || token.kind == Kind::OpenBrace;
    if !token.starts_line || !(continues && !state.needs_operand() || bracket_closes_later(state)) {
        return None;
    }
    let block = state.stack.iter().rfind(|context| matches!(context.open, Open::Block(_)));
    let owner = state.tokens[block.map_or(state.start, |block| block.item)];
    let column = block.map_or(owner.column, |block| block.indent);
    let message =
        format!("this line must be indented past column {column}, to go on from the line above");
    let error =
        error(token.span, message).with_related(owner.span, "it belongs to what starts here");
    Some(moving(error, state.text, token, column + 2))
}

fn bracket_closes_later(state: &ParserState) -> bool {
    let mut depth = 0;
    let later = state.tokens[state.at..].iter().take(NEARBY);
    state.open() == Some(Open::Bracket)
        && later.take_while(|token| !matches!(token.kind, Kind::Equals | Kind::DoubleColon)).any(
            |token| {
                depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
                depth < 0
            },
        )
}
