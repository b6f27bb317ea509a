//! Says what was probably wrong, given the token that the grammar rejected and what was open there.

mod declarations;
mod habits;
mod indentation;
mod signs;
mod statements;
mod stray;
mod telltale;
mod unfinished;

use super::layout::{Context, Holds, Layout, Open};
use super::token::{Kind, Token};
use crate::source::{Code, Diagnostic, Span};

pub use statements::{outdented_statement, swallowed_statement};
pub use telltale::{pasted_prompt, telltale_line};

/// How far to look for evidence, in tokens or bytes, so that many errors stay cheap.
const NEARBY: usize = 400;

const TABS: &str = "the lines here are indented with both tabs and spaces; a tab reaches the next multiple of 8 columns, so use only spaces";

pub struct Scene<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The index of the first token of the top-level item.
    start: usize,
    /// The index of the token that was rejected, or before which the item or a block ended.
    at: usize,
    /// The token itself was rejected, not a semicolon, brace or end that layout put before it.
    written: bool,
    stack: &'a [Context],
    /// The block that has just ended.
    closed: Option<Context>,
    outdented: Option<(usize, Context)>,
    /// The grammar's names, in quotes, for the terminals that it would have taken.
    expected: &'a [String],
}

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}

/// An error whose fix puts `text` in place of its span.
fn miswritten(span: Span, message: impl Into<String>, text: &str) -> Diagnostic {
    error(span, message).with_fix(format!("write `{text}`"), span, text)
}

/// The error for syntax of an extension that we lack, and that the file has not asked for either.
pub fn lacking(span: Span, what: &str, extension: &str) -> Diagnostic {
    error(span, format!("{what} needs the extension {extension}, which is off"))
        .with_help(format!("GHC can switch {extension} on, but tyrs does not support it"))
}

/// The blanks before a token that starts its line.
fn indentation(text: &str, token: Token) -> Span {
    let start = token.span.start as usize;
    Span::new(text[..start].trim_end_matches([' ', '\t']).len(), start)
}

/// Adds a fix that moves a token that starts its line to `column`.
fn moving(error: Diagnostic, text: &str, token: Token, column: u32) -> Diagnostic {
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

/// `token` starts a line that was meant as an item of the block that `first` starts after `keyword`.
fn out_of_line(text: &str, token: Token, keyword: Token, first: Token) -> Diagnostic {
    let side = if token.column < first.column { "left" } else { "right" };
    let keyword = &text[keyword.span.range()];
    let message = format!("this line starts further {side} than the others after `{keyword}`");
    let error = error(token.span, message)
        .with_related(first.span, format!("they start in column {}", first.column));
    moving(error, text, token, first.column)
}

/// A top-level item that starts to the left of the first.
pub fn outdented(text: &str, first: Token, token: Token) -> Diagnostic {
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

impl<'a> Scene<'a> {
    pub fn new(
        text: &'a str,
        tokens: &'a [Token],
        start: usize,
        layout: &'a Layout,
        written: bool,
        expected: &'a [String],
    ) -> Self {
        // The semicolon that may stand before `then` or `else` was the real end of the `if`.
        let written =
            written && !matches!(expected, [only] if only == "\"then\"" || only == "\"else\"");
        Self {
            text,
            tokens,
            start,
            at: layout.next,
            written,
            stack: &layout.stack,
            closed: layout.closed,
            outdented: layout.outdented,
            expected,
        }
    }

    pub fn explain(&self) -> Diagnostic {
        let token = self.token();
        let ends_line = token.starts_line && self.at > self.start && !self.written;
        let mut error = if let Some(error) = self.habit() {
            error
        } else if token.kind == Kind::End
            || ends_line
            || !self.written && token.kind == Kind::Semicolon
        {
            self.unfinished()
        } else {
            self.stray()
        };
        if error.help.is_none() && mixes_tabs(self.text, &self.tokens[self.start..=self.at]) {
            error.help = Some(TABS.to_owned());
        }
        error
    }

    fn token(&self) -> Token {
        self.tokens[self.at]
    }

    /// The token before, if the item has one.
    fn previous(&self) -> Option<Token> {
        (self.at > self.start).then(|| self.tokens[self.at - 1])
    }

    fn previous_is(&self, kind: Kind) -> bool {
        self.previous().is_some_and(|previous| previous.kind == kind)
    }

    fn source(&self, token: Token) -> &'a str {
        &self.text[token.span.range()]
    }

    /// The token as a message names it.
    fn quoted(&self, token: Token) -> String {
        match token.kind {
            Kind::String => "string".to_owned(),
            Kind::Backquote => "backquote".to_owned(),
            Kind::CostCentre => "pragma".to_owned(),
            _ => format!("`{}`", self.source(token)),
        }
    }

    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|name| name.trim_matches('"') == terminal)
    }

    /// Whether the grammar is in the middle of a type.
    fn in_type(&self) -> bool {
        self.expects("UNPACK")
    }

    /// Whether an expression or a type must start here.
    fn needs_operand(&self) -> bool {
        self.expects("_") && !self.follows_operand()
    }

    fn follows_operand(&self) -> bool {
        self.previous().is_some_and(|previous| previous.kind.ends_operand())
    }

    /// Whether the grammar is among the parameters of a lambda.
    fn in_parameters(&self) -> bool {
        self.expects("->") && self.expects("_") && !self.expects("operator")
    }

    fn open(&self) -> Option<Open> {
        self.stack.last().map(|context| context.open)
    }

    /// What the innermost context holds, if it is a block.
    fn holds(&self) -> Option<Holds> {
        match self.open()? {
            Open::Block(holds) => Some(holds),
            Open::Braces(holds) => holds,
            _ => None,
        }
    }

    /// The index of the first token of the innermost item or bracket.
    fn item(&self) -> usize {
        self.stack.last().map_or(self.start, |context| context.item).min(self.at)
    }

    /// The tokens of the innermost item so far, nearest first.
    fn item_tokens(&self) -> impl Iterator<Item = Token> {
        self.tokens[self.item()..self.at].iter().rev().take(NEARBY).copied()
    }

    fn item_has(&self, kind: Kind) -> bool {
        self.item_tokens().any(|token| token.kind == kind)
    }

    /// The index of the first token on the line of the rejected one.
    fn line_start(&self) -> Option<usize> {
        (self.start..=self.at).rev().take(NEARBY).find(|&index| self.tokens[index].starts_line)
    }

    /// The empty span just after the last token that was taken.
    fn gap(&self) -> Span {
        let end = self.previous().map_or(self.token().span.start, |previous| previous.span.end);
        Span { start: end, end }
    }

    fn replacing(&self, message: &str, text: &str) -> Diagnostic {
        miswritten(self.token().span, message, text)
    }
}
