//! A rejected token that shows what is wrong with the declaration around it.

use super::signs::not_double_colon;
use super::unfinished::incomplete;
use crate::habits::indentation::continuation::not_indented_line;
use crate::source::{Diagnostic, Span};
use crate::syntax::fault::ParserState;
use crate::syntax::layout::Open;
use crate::syntax::token::Kind;
use crate::wording::syntax::{error, replacing};

/// Slips that are peculiar to one kind of top-level declaration.
pub fn in_declaration(state: &ParserState) -> Option<Diagnostic> {
    let token = state.token();
    let previous = state.previous()?;
    let is_name = matches!(token.kind, Kind::Variable | Kind::Constructor);
    let after_deriving = state.stack.is_empty() && state.item_has(Kind::Deriving);
    Some(match state.tokens[state.start].kind {
        Kind::Module | Kind::Import
            if state.stack.is_empty()
                && state.expects("constructor")
                && state.at == state.start + 1 =>
        {
            error(token.span, "the name of a module starts with a capital letter")
        }
        Kind::Module if state.stack.is_empty() && token.starts_line => incomplete(state)?,
        Kind::Module | Kind::Import if token.kind.is_operator() && !state.stack.is_empty() => {
            let text = format!("({})", state.source(token));
            replacing(state, "an operator in this list needs parentheses", &text)
        }
        Kind::Module | Kind::Import | Kind::Data | Kind::Newtype
            if is_name && state.expects(",") && !state.in_type() =>
        {
            error(token.span, "a comma is missing before this name").with_fix(
                "add a comma",
                state.gap(),
                ",",
            )
        }
        Kind::Data | Kind::Newtype if after_deriving && (is_name || token.kind == Kind::Comma) => {
            error(
                token.span,
                "several classes after `deriving` go in parentheses, as in `deriving (Eq, Show)`",
            )
        }
        Kind::Data | Kind::Newtype
            if token.kind == Kind::DoubleColon && state.open() == Some(Open::Braces(None)) =>
        {
            let before = state.tokens[state.at - 2].span.end;
            error(previous.span, "a comma is missing before this field").with_fix(
                "add a comma",
                Span { start: before, end: before },
                ",",
            )
        }
        Kind::Data | Kind::Newtype if token.kind == Kind::Arrow && state.stack.is_empty() => error(
            token.span,
            "a field that is a function needs parentheses, as in `Parser (String -> a)`",
        ),
        Kind::Data | Kind::Newtype if state.source(token) == ":" && state.expects("::") => {
            not_double_colon(state, token)
        }
        Kind::Data | Kind::Newtype
            if token.kind == Kind::OpenBrace && previous.kind == Kind::Equals =>
        {
            error(
                token.span,
                "a constructor's name is missing before the fields, as in `Point { x :: Int }`",
            )
        }
        Kind::Data if token.kind == Kind::Bar && !state.item_has(Kind::Equals) => {
            error(token.span, "`=` is missing between the type and its constructors")
        }
        Kind::Deriving if state.at == state.start + 1 => not_indented_line(state, previous),
        Kind::Type if token.kind == Kind::Bar => {
            let keyword = state.tokens[state.start].span;
            error(token.span, "`type` only gives a type another name; alternatives need `data`")
                .with_fix("write `data`", keyword, "data")
        }
        Kind::Class | Kind::Instance
            if state.stack.is_empty() && matches!(token.kind, Kind::Equals | Kind::DoubleColon) =>
        {
            error(token.span, "`where` is missing between the first line and the methods")
        }
        _ => return None,
    })
}
