//! The parser's state at a token that the grammar rejects.

use super::Faults;
use crate::source::{Name, Span};
use crate::syntax::layout::{Context, Holds, Layout, Open};
use crate::syntax::token::{Kind, Token};

/// How far to look for evidence, in tokens or bytes, so that many errors stay cheap.
pub const NEARBY: usize = 400;

/// The owned parts of a [`ParserState`], which says what they mean.
#[derive(Debug)]
pub struct Rejection {
    start: usize,
    at: usize,
    written: bool,
    stack: Vec<Context>,
    closed: Option<Context>,
    outdented: Option<(usize, Context)>,
    expected: Vec<Name>,
}

pub struct ParserState<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    /// The index of the first token of the top-level item.
    pub start: usize,
    /// The index of the token that was rejected, or before which the item or a block ended.
    pub at: usize,
    /// The token itself was rejected, not a semicolon, brace or end that layout put before it.
    pub written: bool,
    /// The blocks and brackets that are open, innermost last.
    pub stack: &'a [Context],
    /// The block that has just ended.
    pub closed: Option<Context>,
    /// The last block that indentation closed, and the index of the token that did it.
    pub outdented: Option<(usize, Context)>,
    expected: &'a [Name],
}

impl Rejection {
    /// `layout` stands just before the rejected terminal, and `expected` is as LALRPOP gives it.
    pub fn new(start: usize, layout: Layout, written: bool, expected: &[String]) -> Self {
        let expected: Vec<Name> =
            expected.iter().map(|name| Name::new(name.trim_matches('"'))).collect();
        // The semicolon that may stand before `then` or `else` was the real end of the `if`.
        let ended_before =
            matches!(expected[..], [only] if matches!(only.as_str(), "then" | "else"));
        let Layout { next: at, stack, closed, outdented, .. } = layout;
        Self { start, at, written: written && !ended_before, stack, closed, outdented, expected }
    }

    pub fn state<'a>(&'a self, faults: &'a Faults) -> ParserState<'a> {
        let Self { start, at, written, ref stack, closed, outdented, ref expected } = *self;
        let (text, tokens) = (&*faults.text, &faults.tokens[..]);
        ParserState { text, tokens, start, at, written, stack, closed, outdented, expected }
    }
}

impl<'a> ParserState<'a> {
    /// Whether something ended too early, as opposed to a token standing in the wrong place.
    pub fn is_unfinished(&self) -> bool {
        let token = self.token();
        let starts_later_line = token.starts_line && self.at > self.start;
        token.kind == Kind::End
            || !self.written && (starts_later_line || token.kind == Kind::Semicolon)
    }

    pub fn token(&self) -> Token {
        self.tokens[self.at]
    }

    /// The last token that was taken, if the item has one.
    pub fn previous(&self) -> Option<Token> {
        (self.at > self.start).then(|| self.tokens[self.at - 1])
    }

    pub fn previous_is(&self, kind: Kind) -> bool {
        self.previous().is_some_and(|previous| previous.kind == kind)
    }

    pub fn source(&self, token: Token) -> &'a str {
        &self.text[token.span.range()]
    }

    /// Whether the grammar would have taken a terminal, which is named as in `haskell.lalrpop`.
    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|name| name.as_str() == terminal)
    }

    /// Whether the grammar is in the middle of a type.
    pub fn in_type(&self) -> bool {
        self.expects("UNPACK")
    }

    /// Whether an expression or a type must start here.
    pub fn needs_operand(&self) -> bool {
        self.expects("_") && !self.follows_operand()
    }

    pub fn follows_operand(&self) -> bool {
        self.previous().is_some_and(|previous| previous.kind.ends_operand())
    }

    /// Whether the grammar is among the parameters of a lambda.
    pub fn in_parameters(&self) -> bool {
        self.expects("->") && self.expects("_") && !self.expects("operator")
    }

    pub fn open(&self) -> Option<Open> {
        self.stack.last().map(|context| context.open)
    }

    /// What the innermost context holds, if it is a block.
    pub fn holds(&self) -> Option<Holds> {
        match self.open()? {
            Open::Block(holds) => Some(holds),
            Open::Braces(holds) => holds,
            _ => None,
        }
    }

    /// The index of the first token of the innermost item or bracket.
    pub fn item(&self) -> usize {
        self.stack.last().map_or(self.start, |context| context.item).min(self.at)
    }

    /// The tokens of the innermost item so far, nearest first.
    pub fn item_tokens(&self) -> impl Iterator<Item = Token> {
        self.tokens[self.item()..self.at].iter().rev().take(NEARBY).copied()
    }

    pub fn item_has(&self, kind: Kind) -> bool {
        self.item_tokens().any(|token| token.kind == kind)
    }

    /// The index of the first token on the line of the rejected one.
    pub fn line_start(&self) -> Option<usize> {
        (self.start..=self.at).rev().take(NEARBY).find(|&index| self.tokens[index].starts_line)
    }

    /// The empty span just after the last token that was taken.
    pub fn gap(&self) -> Span {
        let end = self.previous().map_or(self.token().span.start, |previous| previous.span.end);
        Span { start: end, end }
    }
}
