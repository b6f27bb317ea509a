//! Measuring a line's indentation, and the fix that changes it.

use crate::source::{Diagnostic, Span};
use crate::syntax::fault::NEARBY;
use crate::syntax::token::{Kind, Token};

const TABS: &str = "the lines here are indented with both tabs and spaces; a tab reaches the next multiple of 8 columns, so use only spaces";

/// The blanks before a token that starts its line.
pub fn indentation(text: &str, token: Token) -> Span {
    let start = token.span.start as usize;
    Span::new(text[..start].trim_end_matches([' ', '\t']).len(), start)
}

/// Adds a fix that moves a token that starts its line to `column`.
pub fn moving(error: Diagnostic, text: &str, token: Token, column: u32) -> Diagnostic {
    let blanks = indentation(text, token);
    let before = &text[..blanks.start as usize];
    let begins_line = before.is_empty() || before.ends_with(['\n', '\r']);
    // In a literate file the first blank may stand for a `>`, so it is left alone.
    let kept = u32::from(text[blanks.range()].starts_with(' ') && column > 1);
    if !begins_line || column as usize > NEARBY {
        return error;
    }
    let span = Span { start: blanks.start + kept, end: blanks.end };
    let message = format!("start the line in column {column}");
    error.with_fix(message, span, " ".repeat((column - 1 - kept) as usize))
}

/// Adds a help about tabs to an error that has none, if the last lines of `tokens` mix them with spaces.
pub fn noting_tabs(error: Diagnostic, text: &str, tokens: &[Token]) -> Diagnostic {
    if error.help.is_none() && mixes_tabs(text, tokens) { error.with_help(TABS) } else { error }
}

/// Whether the last few lines that `tokens` start are indented with both tabs and spaces.
fn mixes_tabs(text: &str, tokens: &[Token]) -> bool {
    let lines = tokens.iter().rev().take(NEARBY);
    let (mut tabs, mut spaces) = (false, false);
    for &token in lines.filter(|token| token.starts_line && token.kind != Kind::End).take(4) {
        let blanks = &text[indentation(text, token).range()];
        (tabs, spaces) = (tabs || blanks.contains('\t'), spaces || blanks.contains(' '));
    }
    tabs && spaces
}
