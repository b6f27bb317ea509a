//! The data and codata calculus: substitution, conversion, simple types and unification.
//!
//! Text goes into a [`Workbench`], and each of its commands gives a [`Reply`].

mod commands;
mod first_order;
pub mod limits;
mod lower;
mod pattern;
mod signature;
mod substitution;
mod syntax;
mod term;
#[cfg(test)]
mod tests;
mod typing;
mod workbench;

use crate::proof::Document;
use crate::source::Span;
pub use commands::{Trace, UnifyOptions};
use limits::Limit;
pub use workbench::{Input, Reading, Workbench};

#[derive(Debug)]
pub enum Error {
    /// The input can't be read.
    Input {
        span: Span,
        message: String,
    },
    IllTyped {
        span: Span,
        message: String,
    },
    Limit(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Yes,
    No,
    Undecided,
}

/// The answer to a command, in each form that it can take.
pub struct Reply {
    pub verdict: Verdict,
    pub lines: Vec<String>,
    pub json: serde_json::Value,
    /// The answer with the work that led to it, if that was asked for.
    pub document: Option<Document>,
}

impl Error {
    fn input(span: Span, message: impl Into<String>) -> Self {
        Self::Input { span, message: message.into() }
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Reply {
    fn new(verdict: Verdict, lines: Vec<String>, json: serde_json::Value) -> Self {
        Self { verdict, lines, json, document: None }
    }
}
