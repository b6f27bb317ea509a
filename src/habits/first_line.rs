//! The start of a top-level item that did not parse.

use crate::source::Span;
use crate::syntax::characters::line_length;
use crate::syntax::fault::NEARBY;
use crate::syntax::token::Token;

pub struct FirstLine<'a> {
    /// The whole text of the file.
    pub text: &'a str,
    /// The tokens from the item's first to the end of the file.
    pub tokens: &'a [Token],
    /// The span of the first token.
    pub first: Span,
    /// The line from the first token on, cut short if it is long.
    pub line: &'a str,
    /// The line's first two words. The second may be empty.
    pub words: (&'a str, &'a str),
}

impl<'a> FirstLine<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token]) -> Option<Self> {
        let first = tokens[0].span;
        let rest = &text[first.range().start..];
        let near = (0..=NEARBY.min(rest.len())).rev().find_map(|length| rest.get(..length))?;
        let line = &near[..line_length(near)];
        let mut words = line.split_whitespace();
        let words = (words.next()?, words.next().unwrap_or_default());
        Some(Self { text, tokens, first, line, words })
    }
}
