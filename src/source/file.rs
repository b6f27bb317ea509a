//! A decoded file.

use std::ops::Range;
use std::sync::OnceLock;

use super::{ColumnUnit, Encoding, Lines};

/// A text that spans point into, with the name under which it is reported.
#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
    /// Built on first use: a clean `check` never needs it.
    lines: OnceLock<Lines>,
}

impl SourceFile {
    pub fn new(name: String, text: String, encoding: Encoding) -> Self {
        Self { name, text, encoding, lines: OnceLock::new() }
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    /// The line, counted from 0, without its line end.
    pub fn line(&self, line: usize) -> Range<usize> {
        self.lines().content(&self.text, line)
    }

    /// The line and the column in characters, both counted from 0.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        self.lines().position(&self.text, offset, ColumnUnit::Character)
    }

    /// The nearest offset at or before this one at which the text can be cut.
    pub fn boundary(&self, offset: usize) -> usize {
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }
}
