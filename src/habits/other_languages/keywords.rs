//! Other languages' keywords and comments, at which the parser stops.

use crate::habits::first_line::FirstLine;
use crate::source::{Diagnostic, Span};
use crate::syntax::fault::ParserState;
use crate::syntax::layout::Open;
use crate::syntax::token::Kind;
use crate::wording::syntax::{error, miswritten, quoted, replacing};

/// `elif`, `elsif` and `elseif`.
pub fn else_if(state: &ParserState) -> Option<Diagnostic> {
    let word = (state.item_tokens().chain([state.token()]))
        .find(|&token| matches!(state.source(token), "elif" | "elsif" | "elseif"))
        .filter(|_| state.open() == Some(Open::Then))?;
    let message = format!("Haskell has no {}: it is written `else if`", quoted(state, word));
    Some(miswritten(word.span, message, "else if"))
}

/// `| else = 0`.
pub fn else_as_guard(state: &ParserState) -> Option<Diagnostic> {
    let message = "the guard for all other cases is `otherwise`, not `else`";
    state.previous_is(Kind::Bar).then(|| replacing(state, message, "otherwise"))
}

/// `x in xs`.
pub fn membership(state: &ParserState) -> Option<Diagnostic> {
    if !state.follows_operand() || state.expects("in") || state.item_has(Kind::Let) {
        return None;
    }
    let in_list = state.open() == Some(Open::Bracket) && state.expects("]");
    let last_sign = state.item_tokens().find(|it| matches!(it.kind, Kind::Bar | Kind::Equals));
    let after_bar = last_sign.is_some_and(|sign| sign.kind == Kind::Bar);
    if in_list && let Some(word) = state.item_tokens().find(|&it| state.source(it) == "for") {
        let message = "a list comprehension is written as in `[x * 2 | x <- xs]`";
        return Some(error(word.span.to(state.token().span), message));
    }
    if in_list && after_bar {
        let message = "a list comprehension takes its elements with `<-`, not with `in`";
        return Some(replacing(state, message, "<-"));
    }
    (after_bar || state.open() == Some(Open::If)).then(|| {
        let span = state.token().span;
        error(span, "`in` belongs to `let`; to look for a value in a list, use `elem`").with_fix(
            "use `elem`",
            span,
            "`elem`",
        )
    })
}

/// A line that starts with a comment or a keyword as other languages write it.
pub fn foreign_line(start: &FirstLine) -> Option<Diagnostic> {
    let (word, first) = (start.words.0, start.first);
    Some(match word {
        _ if word.starts_with("//") || word.starts_with("/*") || word == "#" => {
            error(first, "a comment starts with `--`, or stands between `{-` and `-}`")
        }
        _ if word.starts_with("--") => {
            let after = first.range().start + word.len() - word.trim_start_matches('-').len();
            error(first, "`--` with a symbol directly after it is an operator, not a comment")
                .with_fix("add a space", Span::new(after, after), " ")
        }
        "Import" | "Module" | "Data" | "Type" | "Class" | "Instance"
            if start.tokens[1].kind == Kind::Constructor =>
        {
            let keyword = word.to_lowercase();
            let message = format!("the keyword `{keyword}` is written in small letters");
            miswritten(first, message, &keyword)
        }
        _ => return None,
    })
}
