//! A line that was meant as an item of a block or of the module, but is not in line with the others.

use super::columns::{indentation, moving};
use crate::habits::slips::unfinished::unclosed;
use crate::source::{Diagnostic, Span};
use crate::syntax::fault::ParserState;
use crate::syntax::layout::{Context, Holds, Open};
use crate::syntax::token::{Kind, Token};
use crate::wording::syntax::error;

/// A line that was meant as an item of a block, but has ended it by starting too far left.
pub fn outdented_item(state: &ParserState) -> Option<Diagnostic> {
    let (token, block) = (state.token(), block_closed_before(state, state.at)?);
    let is_item =
        state.written && !token.kind.only_continues() && state.open() != Some(Open::Bracket);
    is_item.then(|| out_of_line_in(state, token, &block))
}

/// A line that was meant as an item of its own, but is indented so that it continues another.
pub fn indented_item(state: &ParserState) -> Option<Diagnostic> {
    let (token, line) = (state.token(), state.line_start().filter(|&line| line > state.item())?);
    let first = state.tokens[line];
    let starts_item = match token.kind {
        Kind::Equals | Kind::DoubleColon | Kind::LeftArrow | Kind::Arrow | Kind::Bar => {
            line < state.at
                && !first.kind.only_continues()
                && !state.tokens[line - 1].kind.is_operator()
        }
        kind => line == state.at && (kind.is_top_level() || kind == Kind::Infix),
    };
    let signs = state.tokens[line..state.at]
        .iter()
        .any(|token| matches!(token.kind, Kind::Equals | Kind::Bar | Kind::LeftArrow));
    if !starts_item || signs || state.tokens[line - 1].kind == Kind::Equals {
        return None;
    }
    let fits = |holds| match token.kind {
        Kind::LeftArrow => holds == Holds::Statements,
        Kind::Arrow => holds == Holds::Alternatives,
        _ => matches!(holds, Holds::Let | Holds::Where),
    };
    if let Some(block) = block_closed_before(state, line)
        .filter(|block| matches!(block.open, Open::Block(holds) if fits(holds)))
    {
        return Some(out_of_line_in(state, first, &block));
    }
    match state.stack.last() {
        Some(block) if matches!(block.open, Open::Block(holds) if fits(holds)) => {
            Some(out_of_line_in(state, first, block))
        }
        Some(_) => unclosed(state),
        None if !fits(Holds::Where) => None,
        None => {
            let owner = state.tokens[state.start];
            let error = error(first.span, "this line is indented, so it is read as part of the declaration above")
                .with_related(owner.span, "that declaration starts here")
                .with_help("start a new declaration in the same column as the others, and put `where` before a local one");
            Some(moving(error, state.text, first, owner.column.max(1)))
        }
    }
}

/// The block that the line that starts at token `line` has ended by starting left of it.
fn block_closed_before(state: &ParserState, line: usize) -> Option<Context> {
    state.outdented.filter(|(before, _)| *before == line).map(|(_, block)| block)
}

/// `token` starts a line that was meant as an item of `block`.
pub fn out_of_line_in(state: &ParserState, token: Token, block: &Context) -> Diagnostic {
    out_of_line(state.text, token, state.tokens[block.opener], state.tokens[block.opener + 1])
}

/// `token` starts a line that was meant as an item of the block that `first` starts after `keyword`.
pub fn out_of_line(text: &str, token: Token, keyword: Token, first: Token) -> Diagnostic {
    let side = if token.column < first.column { "left" } else { "right" };
    let keyword = &text[keyword.span.range()];
    let message = format!("this line starts further {side} than the others after `{keyword}`");
    let error = error(token.span, message)
        .with_related(first.span, format!("they start in column {}", first.column));
    moving(error, text, token, first.column)
}

/// A top-level item that starts to the left of the first.
pub fn outdented_declaration(text: &str, first: Token, token: Token) -> Diagnostic {
    let message = "this line starts further left than the first declaration";
    error(token.span, message)
        .with_related(first.span, format!("the first one starts in column {}", first.column))
        .with_help("all top-level declarations must start in the same column")
        .with_fix(
            "indent it like the first",
            indentation(text, token),
            &text[indentation(text, first).range()],
        )
}

/// `name` starts an equation that is indented further than the name in its `signature`.
pub fn indented_equation(text: &str, name: Span, signature: Span) -> Diagnostic {
    let word = &text[name.range()];
    let message =
        format!("this equation must start in the same column as the signature of `{word}`");
    let error = error(name, message).with_related(signature, "the signature starts here");
    let (start, above) = (name.range().start, &text[..signature.range().start]);
    let margin = above.chars().rev().take(200).take_while(|&last| last == ' ').count();
    let blanks = text[..start].rsplit(['\n', '\r']).next().unwrap_or_default();
    let surplus = blanks.len().saturating_sub(margin);
    if surplus > 0 && blanks.bytes().all(|byte| byte == b' ') {
        error.with_fix("line it up", Span::new(start - surplus, start), "")
    } else {
        error
    }
}
