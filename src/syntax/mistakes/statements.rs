//! A statement in the wrong column, which the grammar has read as a part of something else.

use super::habits::starts_operand;
use super::{NEARBY, TABS, error, mixes_tabs, moving, out_of_line};
use crate::source::{Diagnostic, Span};
use crate::syntax::token::{Kind, Token};

fn index_at(tokens: &[Token], offset: u32) -> usize {
    tokens.partition_point(|token| token.span.start < offset)
}

fn noting_tabs(error: Diagnostic, text: &str, tokens: &[Token]) -> Diagnostic {
    if mixes_tabs(text, tokens) { error.with_help(TABS) } else { error }
}

/// For a `do` block that is used as a function, if its argument was meant as its next statement.
pub fn outdented_statement(text: &str, tokens: &[Token], block: Span) -> Option<Diagnostic> {
    let (keyword, next) = (index_at(tokens, block.start), index_at(tokens, block.end));
    let (first, token) = (tokens[keyword + 1], tokens[next]);
    (token.starts_line && first.kind != Kind::OpenBrace && token.column < first.column).then(|| {
        let error = out_of_line(text, token, tokens[keyword], first);
        noting_tabs(error, text, &tokens[keyword..=next])
    })
}

/// For the `value` of a `<-` that ends a block, if it has taken in the statement after it.
pub fn swallowed_statement(
    text: &str,
    tokens: &[Token],
    keyword: Span,
    value: Span,
) -> Option<Diagnostic> {
    let keyword = index_at(tokens, keyword.start);
    let first = Some(tokens[keyword + 1]).filter(|first| first.kind != Kind::OpenBrace)?;
    let mut depth = 0;
    let inside = index_at(tokens, value.start) + 1..index_at(tokens, value.end);
    let line = inside.take(NEARBY).find(|&index| {
        let (before, token) = (tokens[index - 1].kind, tokens[index]);
        // What follows a keyword may be a block with columns of its own.
        depth += i32::from(before.is_opener() || before.is_keyword());
        depth -= i32::from(before.is_closer());
        depth == 0 && token.starts_line && before.ends_operand() && starts_operand(token.kind)
    })?;
    let message = "this line is indented further, so it is read as part of the one above";
    let error = error(tokens[line].span, message)
        .with_related(first.span, format!("the statements start in column {}", first.column));
    let error = moving(error, text, tokens[line], first.column);
    Some(noting_tabs(error, text, &tokens[keyword..=line]))
}
