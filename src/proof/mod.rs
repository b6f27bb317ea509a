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

use crate::source::{Arena, Id, Lines, Span};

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
    Tree(Tree),
    Trace(Vec<Step>),
}

#[derive(Debug, Default)]
pub struct Row {
    pub cells: Vec<String>,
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

    /// Lines of code.
    pub fn lines(&mut self, lines: &[String]) {
        self.table(lines.iter().map(|line| vec![line.clone()]));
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
    pub fn around(source: &str, lines: &Lines, span: Span) -> Self {
        let (first, last) = (lines.line_of(span.range().start), lines.line_of(span.range().end));
        let (start, end) = (lines.content(source, first).start, lines.content(source, last).end);
        // A lone CR ends a line too. Putting an LF in its place moves no offset.
        let parts = source[start..end].split("\r\n").map(|part| part.replace('\r', "\n"));
        Self { text: parts.collect::<Vec<_>>().join("\r\n"), start, first_line: first + 1 }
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

impl Row {
    /// A row about a part of the source.
    pub fn at(span: Span, cells: impl Into<Vec<String>>) -> Self {
        Self { cells: cells.into(), span: Some(span) }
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
