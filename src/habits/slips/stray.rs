//! A token that cannot stand where it does.

use super::signs::{stray_arrow, stray_equals};
use super::unfinished::wrong_closer;
use crate::source::{Diagnostic, Span};
use crate::syntax::fault::ParserState;
use crate::syntax::layout::{Holds, Open};
use crate::syntax::token::{Kind, Token};
use crate::wording::syntax::{error, quoted, replacing};

pub fn keyword_as_name(state: &ParserState) -> Option<Diagnostic> {
    let is_sign = |token: Token| matches!(token.kind, Kind::Equals | Kind::DoubleColon);
    let (token, next) = (state.token(), state.tokens[state.at + 1]);
    let declares = matches!(
        token.kind,
        Kind::Class | Kind::Data | Kind::Default | Kind::Type | Kind::Instance | Kind::Module
    );
    let in_left_side = state.expects("=") && !state.in_type() && !state.item_has(Kind::Bar);
    let keyword = match state.previous() {
        Some(previous) if previous.kind.is_keyword() && is_sign(token) && !token.starts_line => {
            previous
        }
        _ if state.previous_is(Kind::Import) => return None,
        _ if !token.kind.is_keyword() || !state.expects("variable") => return None,
        _ if is_sign(next) || declares && !token.starts_line && next.kind != Kind::Constructor => {
            token
        }
        _ if in_left_side && !token.starts_line && token.kind != Kind::Where => token,
        _ => return None,
    };
    let word = state.source(keyword);
    let error =
        error(keyword.span, format!("`{word}` is a keyword, so it cannot be used as a name"));
    Some(error.with_help(format!("choose another name, such as `{word}'`")))
}

/// What is usually meant by the rejected token, by its kind.
pub fn stray_token(state: &ParserState) -> Option<Diagnostic> {
    let token = state.token();
    let message = match token.kind {
        _ if token.kind.is_closer() => return wrong_closer(state),
        Kind::Equals => return stray_equals(state),
        Kind::Arrow => return stray_arrow(state),
        Kind::LeftArrow if state.in_type() => {
            return Some(replacing(state, "the arrow of a function type points right", "->"));
        }
        Kind::LeftArrow if state.holds() == Some(Holds::Let) && state.expects("=") => {
            return Some(replacing(
                state,
                "`let` defines with `=`; to run an action with `<-`, leave out the `let`",
                "=",
            ));
        }
        Kind::LeftArrow if state.needs_operand() => return None,
        Kind::LeftArrow => {
            "`<-` can only stand in a `do` block, a list comprehension or a guard: is a `do` missing?"
        }
        Kind::DoubleArrow if state.expects("->") => {
            return Some(replacing(
                state,
                "`=>` only follows a type's constraints; here it must be `->`",
                "->",
            ));
        }
        Kind::DoubleArrow if state.follows_operand() => {
            return Some(replacing(state, "`=>` is not an operator; \"at least\" is `>=`", ">="));
        }
        Kind::Then | Kind::Else | Kind::Of | Kind::In if !state.needs_operand() => {
            return unpaired(state, token);
        }
        Kind::Where if state.follows_operand() && !state.expects("=") && state.stack.is_empty() => {
            "`where` can only follow the whole right side of an equation"
        }

        Kind::Comma if state.follows_operand() && state.open() != Some(Open::Bracket) => {
            "this comma is outside any tuple or list; arguments are separated by spaces"
        }
        Kind::DotDot if state.open() != Some(Open::Bracket) || state.expects("operator") => {
            "`..` belongs in square brackets, as in `[1 .. 10]`"
        }
        Kind::Bar
            if state.item_has(Kind::Equals)
                && (state.follows_operand() || state.previous_is(Kind::Equals))
                && state.tokens[state.start].kind != Kind::Data =>
        {
            "a guard cannot follow a plain `=`: leave out the `=` before the first guard, or write `||` for \"or\""
        }
        kind if kind.is_top_level() && state.item() == state.at => {
            let message = format!(
                "{} can only stand at the top level, without indentation",
                quoted(state, token)
            );
            return Some(error(token.span, message));
        }
        Kind::Inline
        | Kind::Specialise
        | Kind::Warning
        | Kind::Minimal
        | Kind::Rules
        | Kind::Annotation
        | Kind::Overlap
        | Kind::Unpack => "this pragma cannot stand here",
        Kind::Let if state.at == state.start => {
            let span = Span { end: state.tokens[state.at + 1].span.start, ..token.span };
            let error = error(token.span, "a top-level definition is written without `let`");
            return Some(error.with_fix("remove `let`", span, ""));
        }
        Kind::As => "only a variable can stand before the `@` of a pattern",
        _ if state.expects("`") && !state.expects("operator") => {
            "only one name can stand between backquotes"
        }
        _ => return None,
    };
    Some(error(token.span, message))
}

/// A `then`, `else`, `of` or `in` without the keyword that it belongs to.
fn unpaired(state: &ParserState, token: Token) -> Option<Diagnostic> {
    let (partner, open) = match token.kind {
        Kind::Then => ("`if`", Open::If),
        Kind::Else => ("`if` and `then`", Open::Then),
        Kind::Of => ("`case`", Open::Case),
        _ => ("`let`", Open::Block(Holds::Let)),
    };
    let waits = state.stack.iter().any(|context| context.open == open);
    if waits || matches!(state.open(), Some(Open::If | Open::Then | Open::Case)) {
        return None;
    }
    let error =
        error(token.span, format!("this {} has no {partner} to belong to", quoted(state, token)));
    Some(if token.starts_line {
        error.with_help("if there is one above, indent this line further")
    } else {
        error
    })
}
