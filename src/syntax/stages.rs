//! The stages before the grammar, each on its own.

use std::ops::Range;

use super::layout::{Layout, Reading};
use super::lexer;
use super::token::{Terminal, Token};
use crate::source::{Extensions, Language};

pub fn tokens(text: &str) -> Vec<Token> {
    lexer::lex(text, 0, Extensions::new(Language::Ghc2021)).tokens
}

/// The byte range of each token.
pub fn token_spans(text: &str) -> Vec<Range<usize>> {
    tokens(text).iter().map(|token| token.span.range()).collect()
}

/// The same after layout, for the first top-level item. What layout adds has an empty range.
pub fn laid_out_spans(text: &str, nondecreasing: bool) -> Vec<Range<usize>> {
    let tokens = tokens(text);
    Layout::new(&tokens, 0, Reading::Item(1), nondecreasing)
        .map(|Terminal(_, span)| span.range())
        .collect()
}
