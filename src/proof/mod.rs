//! Derivation trees and traces as text, LaTeX and HTML.
//!
//! A [`Document`] holds plain strings and knows nothing of the language they are written in. No
//! string is ever markup: each renderer escapes all of them.

mod html;
mod latex;
mod layout;
mod pieces;
#[cfg(test)]
mod tests;
mod text;

use crate::source::{Arena, Id, Span};

pub use layout::visible;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    /// A whole document for pdflatex. It needs only the packages that LaTeX itself requires.
    Latex,
    /// One file with no outside resources.
    Html,
}

#[derive(Debug, Default)]
pub struct Document {
    pub title: String,
    /// Shown first. In HTML it stays in view, and the spans of the blocks light up in it.
    pub source: Vec<Excerpt>,
    pub blocks: Vec<Block>,
}

/// Whole lines of a source text.
#[derive(Debug)]
pub struct Excerpt {
    pub text: String,
    /// The byte of the source at which `text` starts. Spans count from the start of the source.
    pub start: usize,
    pub first_line: usize,
}

#[derive(Debug)]
pub enum Block {
    /// Starts a section.
    Heading(String),
    /// Prose. What stands between a pair of backticks is set as code.
    Paragraph(String),
    /// Code in aligned columns. The header may be empty.
    Table {
        header: Vec<String>,
        rows: Vec<Row>,
    },
    Equations(Vec<Equation>),
    Tree(Tree),
    Trace(Vec<Step>),
}

#[derive(Debug, Default)]
pub struct Row {
    pub cells: Vec<String>,
    pub span: Option<Span>,
}

/// Shown as `(number) left ≈ right  note`.
#[derive(Debug, Default)]
pub struct Equation {
    pub number: usize,
    pub left: String,
    pub right: String,
    pub note: String,
    pub span: Option<Span>,
}

/// A proof tree, built from the leaves down: the last inference added is the root.
#[derive(Debug, Default)]
pub struct Tree(Arena<Inference>);

#[derive(Debug, Default)]
pub struct Inference {
    /// Each inference is a premise of at most one other.
    pub premises: Vec<Id<Inference>>,
    /// Without a rule and premises, it is a side condition and gets no bar.
    pub rule: String,
    pub conclusion: String,
    pub span: Option<Span>,
}

/// One step of a trace. The steps are numbered from 0, so the first is usually the start.
#[derive(Debug, Default)]
pub struct Step {
    pub rule: String,
    /// What the rule did, such as the substitution that it made.
    pub detail: String,
    /// What holds after the step, one item a line.
    pub state: Vec<String>,
    pub span: Option<Span>,
}

impl Document {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    /// A table without a header or spans.
    pub fn table(&mut self, rows: impl IntoIterator<Item = Vec<String>>) {
        let rows = rows.into_iter().map(|cells| Row { cells, span: None }).collect();
        self.blocks.push(Block::Table { header: Vec::new(), rows });
    }

    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Text => text::render(self),
            Format::Latex => latex::render(self),
            Format::Html => html::render(self),
        }
    }
}

impl Excerpt {
    /// The lines of `source` that `span` touches.
    pub fn around(source: &str, span: Span) -> Self {
        let range = span.range();
        let start = source[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
        let end = source[range.end..].find('\n').map_or(source.len(), |rest| range.end + rest);
        let first_line = source[..start].matches('\n').count() + 1;
        Self { text: source[start..end].to_owned(), start, first_line }
    }

    /// Each line beside its number.
    fn rows(&self) -> Vec<Row> {
        let row = |(line, number): (&str, usize)| Row {
            cells: vec![format!("{number:>3}"), layout::expand_tabs(line)],
            span: None,
        };
        self.text.lines().zip(self.first_line..).map(row).collect()
    }
}

impl Equation {
    fn row(&self) -> Row {
        let equation = format!("{} ≈ {}", self.left, self.right);
        Row {
            cells: vec![format!("({})", self.number), equation, self.note.clone()],
            span: self.span,
        }
    }
}

impl Tree {
    pub fn add(&mut self, inference: Inference) -> Id<Inference> {
        self.0.add(inference)
    }

    /// Adds a premise that needs no proof, such as `x ∉ free(t)`.
    pub fn condition(&mut self, text: impl Into<String>) -> Id<Inference> {
        self.add(Inference { conclusion: text.into(), ..Inference::default() })
    }

    fn root(&self) -> Option<Id<Inference>> {
        self.0.len().checked_sub(1).map(Id::new)
    }
}

impl Inference {
    fn has_bar(&self) -> bool {
        !(self.rule.is_empty() && self.premises.is_empty())
    }
}
