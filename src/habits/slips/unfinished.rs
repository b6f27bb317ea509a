//! A construct that lacks its end: an operand, a closing bracket, `in`, `else` or `=`.

use super::signs::mistaken_sign;
use crate::habits::indentation::blocks::out_of_line_in;
use crate::source::{Diagnostic, Span};
use crate::syntax::fault::{NEARBY, ParserState};
use crate::syntax::layout::{Context, Holds, Open};
use crate::syntax::token::Kind;
use crate::wording::syntax::{error, quoted};

/// The last token needs something after it.
pub fn missing_operand(state: &ParserState) -> Option<Diagnostic> {
    let previous = state.previous().filter(|_| state.needs_operand() && state.item() < state.at)?;
    let what = match previous.kind {
        _ if state.tokens[state.start].kind == Kind::Data
            && matches!(previous.kind, Kind::Equals | Kind::Bar) =>
        {
            "a constructor"
        }
        _ if state.in_type() => "a type",
        Kind::Backslash => "a parameter",
        Kind::Bar => "a condition",
        _ => "an expression",
    };
    let error =
        error(previous.span, format!("{what} is missing after this {}", quoted(state, previous)));
    let next = state.token();
    Some(if next.starts_line && next.kind != Kind::End && next.column > 1 {
        error.with_related(next.span, "if it is this, indent it further")
    } else {
        error
    })
}

pub fn missing_in(state: &ParserState) -> Option<Diagnostic> {
    let block = state.closed.filter(|_| state.expects("in"))?;
    let keyword = state.tokens[block.opener];
    let token = state.token();
    if state.written
        && token.starts_line
        && block.open == Open::Block(Holds::Let)
        && line_defines(state)
    {
        return Some(out_of_line_in(state, token, &block));
    }
    let span = if state.written { token.span } else { state.previous()?.span };
    let error = error(span, "the `let` needs `in` and a result after its definitions")
        .with_related(keyword.span, "the `let` is here");
    Some(if state.written && !token.kind.only_continues() {
        error.with_fix("add `in`", Span { end: token.span.start, ..token.span }, "in ")
    } else {
        error
    })
}

/// Whether the line of the rejected token has `=` or `::` from there on.
fn line_defines(state: &ParserState) -> bool {
    let mut rest =
        state.tokens[state.at + 1..].iter().take(NEARBY).take_while(|token| !token.starts_line);
    rest.any(|token| matches!(token.kind, Kind::Equals | Kind::DoubleColon))
}

/// The innermost bracket, `if` or `case` is not finished.
pub fn unclosed(state: &ParserState) -> Option<Diagnostic> {
    let context = state.stack.last()?;
    let opener = state.tokens[context.opener];
    let span = if state.written { state.token().span } else { state.previous()?.span };
    let (keyword, help) = match context.open {
        Open::If => ("then", "it is written `if condition then a else b`"),
        Open::Then => {
            ("else", "every `if` has both branches; in a `do` block, `else return ()` does nothing")
        }
        Open::Case => ("of", "it is written `case value of`, with the alternatives after that"),
        Open::Pragma => ("#-}", "a pragma ends with `#-}`"),
        Open::Bracket | Open::Braces(_) => {
            let (open, (_, close)) = (state.source(opener), closer(opener.kind));
            let error = error(
                span,
                format!("a `{close}` is missing: the `{open}` before this is never closed"),
            );
            return Some(error.with_related(opener.span, "it is opened here").with_fix(
                format!("add `{close}`"),
                state.gap(),
                close,
            ));
        }
        Open::Block(_) => return None,
    };
    let word = state.source(opener);
    let error = error(span, format!("`{keyword}` is missing from this `{word}`"));
    Some(error.with_related(opener.span, format!("the `{word}` is here")).with_help(help))
}

/// A closing bracket that does not fit what is open.
pub fn wrong_closer(state: &ParserState) -> Option<Diagnostic> {
    let token = state.token();
    let is_bracket = |context: &&Context| matches!(context.open, Open::Bracket | Open::Braces(_));
    let Some(context) = state.stack.iter().rfind(is_bracket) else {
        let error = error(token.span, format!("this {} closes nothing", quoted(state, token)));
        return Some(error.with_fix("remove it", token.span, ""));
    };
    let opener = state.tokens[context.opener];
    let (kind, close) = closer(opener.kind);
    (kind != token.kind).then(|| {
        error(
            token.span,
            format!(
                "this {} does not match the {} that is still open",
                quoted(state, token),
                quoted(state, opener)
            ),
        )
        .with_related(opener.span, "it is opened here")
        .with_fix(format!("write `{close}`"), token.span, close)
        .with_fix(format!("add `{close}`"), state.gap(), close)
    })
}

fn closer(opener: Kind) -> (Kind, &'static str) {
    match opener {
        Kind::OpenParenthesis => (Kind::CloseParenthesis, ")"),
        Kind::OpenBracket => (Kind::CloseBracket, "]"),
        _ => (Kind::CloseBrace, "}"),
    }
}

/// An item that stops before its `=`, `->` or other necessary part.
pub fn incomplete(state: &ParserState) -> Option<Diagnostic> {
    let (first, previous) = (state.tokens[state.item()], state.previous()?);
    let span = if state.item() < state.at { first.span.to(previous.span) } else { previous.span };
    if let Some(error) = mistaken_sign(state) {
        return Some(error);
    }
    let message = match first.kind {
        Kind::Module => {
            let error = error(previous.span, "the `module` line must end with `where`");
            return Some(error.with_fix("add `where`", state.gap(), " where"));
        }
        Kind::Import => "an import needs the name of a module, which starts with a capital letter",
        Kind::Type => "a type synonym needs `=` and a type",
        Kind::Infix => "a fixity declaration needs an operator",
        Kind::Deriving if state.at == state.item() + 1 => "`deriving` needs the names of classes",
        _ if state.expects("#-}") => "this pragma must end with `#-}`",
        _ if state.expects("`") && !state.expects("operator") => "the closing backquote is missing",
        _ if state.in_parameters() => "the lambda needs `->` and a result after its parameters",
        _ if state.holds() == Some(Holds::Alternatives) && state.expects("->") => {
            "this alternative needs `->` and a result"
        }
        _ if state.expects("=") && state.item_has(Kind::Bar) => {
            "the guard needs `=` and a result after its condition"
        }
        _ if state.expects("=") && !state.in_type() => {
            let help =
                "if it goes on from the line above, indent it further; to run it, put it in `main`";
            return Some(error(span, "this is not a definition: it has no `=`").with_help(help));
        }
        _ => return None,
    };
    Some(error(span, message))
}
