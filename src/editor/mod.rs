//! What an editor asks about one file, and the edits that add its signatures. Each answer is a
//! function of the file's text and of its imports' interfaces alone: nothing is remembered, so
//! nothing depends on an earlier good state.

mod annotate;
mod completion;
mod hover;
mod meaning;
mod mend;
mod semantics;
mod signatures;
mod symbols;
mod words;

pub use annotate::{Annotation, annotate};
pub use completion::{Completions, completions};
pub use hover::{Hover, hover};
pub use meaning::definition;
pub use signatures::{hints, signature_fixes};
pub use symbols::{Symbol, symbols};

use crate::driver::FileContext;
use crate::source::Span;

/// What sort of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Variable,
    Function,
    Constructor,
    Field,
    Method,
    Type,
    Class,
    Instance,
    Module,
}

/// Whether an offset lies in a span or just after it.
fn touches(span: Span, offset: usize) -> bool {
    span.contains(Span::new(offset, offset))
}

/// A piece of the text on one line, with its middle left out if it is long.
fn excerpt(text: &str) -> String {
    const ENDS: usize = 24;
    let line: Vec<char> = text.split_whitespace().collect::<Vec<_>>().join(" ").chars().collect();
    if line.len() <= 2 * ENDS + 3 {
        return line.into_iter().collect();
    }
    line[..ENDS].iter().chain(&[' ', '…', ' ']).chain(&line[line.len() - ENDS..]).collect()
}
