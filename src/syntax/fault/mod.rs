//! What is wrong with a text, as values. `wording::syntax` words them, and `habits` looks for the
//! mistake behind them.

mod feature;
mod problem;
mod rejection;

use std::borrow::Cow;

use super::lexer::Lookalike;
use super::token::Token;
use crate::source::{Span, Spanned};

pub use feature::{BlockForm, Feature, Lacking, Unsupported};
pub use problem::*;
pub use rejection::{NEARBY, ParserState, Rejection};

/// The faults of one text, with the tokens that they refer to.
pub struct Faults<'a> {
    /// In the order in which they were found.
    pub list: Vec<Fault>,
    /// The text as the lexer read it: the prose of a literate file is blanked.
    pub text: Cow<'a, str>,
    pub tokens: Vec<Token>,
    /// As in [`super::tree::Module`].
    pub pragma_place: Spanned<&'static str>,
}

#[derive(Debug)]
pub struct Fault {
    pub span: Span,
    pub cause: Cause,
    /// The index of the first token of the top-level item that has no tree because of this fault.
    pub broken_item: Option<usize>,
}

impl Fault {
    pub fn new(span: Span, cause: impl Into<Cause>) -> Self {
        Self { span, cause: cause.into(), broken_item: None }
    }
}

#[derive(Debug)]
pub enum Cause {
    /// The text breaks a known rule.
    Problem(Problem),
    Habit(Habit),
    /// The grammar could not go on, and does not know why.
    Rejection(Box<Rejection>),
}

/// A habit that the parser has to recognise itself, because that changes how it reads on.
#[derive(Debug)]
pub enum Habit {
    /// `ghci> ` before a line.
    Prompt,
    MarkdownFence,
    /// A symbol such as `≤` that the file does not define, with all its uses.
    Lookalike {
        symbol: &'static Lookalike,
        uses: Vec<Span>,
    },
    /// One or more curly quotes, with the quote that closes them if that is near.
    CurlyQuotes {
        closer: Option<Span>,
    },
    /// A top-level item that starts at `line`, to the left of the `first` one.
    OutdentedDeclaration {
        first: Token,
        line: Token,
    },
    /// An equation that is indented under the name of its `signature`, and so continues the type.
    IndentedEquation {
        signature: Span,
    },
    /// A statement that ends its block by starting too far left.
    OutdentedStatement(MisplacedStatement),
    /// A statement that continues the one above by starting too far right.
    IndentedStatement(MisplacedStatement),
}

/// The indices of a `do` token and of the first token of a line that was meant as its statement.
#[derive(Clone, Copy, Debug)]
pub struct MisplacedStatement {
    pub keyword: usize,
    pub line: usize,
}

impl From<Habit> for Cause {
    fn from(habit: Habit) -> Self {
        Self::Habit(habit)
    }
}

impl<P: Into<Problem>> From<P> for Cause {
    fn from(problem: P) -> Self {
        Self::Problem(problem.into())
    }
}
