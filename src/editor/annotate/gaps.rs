//! The places where a line with a new top-level declaration can go.

use crate::source::{SourceFile, Span};
use crate::syntax::tree;

/// How a module separates its declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Layout,
    Semicolon,
}

/// A line boundary between two declarations, with what must surround a new one there.
pub struct Gap {
    pub offset: usize,
    before: String,
    after: String,
}

impl Gap {
    pub fn line(&self, declaration: &str) -> String {
        format!("{}{declaration}{}", self.before, self.after)
    }
}

/// The gaps of a module, in order. `definitions` are the spans that must not be split.
pub fn gaps(
    file: &SourceFile,
    module: &tree::Module,
    definitions: &[Span],
    separator: Separator,
) -> Vec<Gap> {
    let declarations = module.top.iter().map(|&id| module.nodes.declarations[id].span);
    let mut spans: Vec<_> = declarations.chain(definitions.iter().copied()).collect();
    spans.sort();
    let Some(first) = module.imports.first().map(|import| import.span).or(spans.first().copied())
    else {
        return Vec::new();
    };
    let finder = Finder { file, separator, margin: blanked(prefix(file, first)) };
    let header = module.imports.last().map(|import| import.span).or(module.name.map(|n| n.span));
    let mut end = header.map(|span| span.range().end);
    let mut gaps = Vec::new();
    for span in spans {
        let line = file.line(file.lines().line_of(span.range().start));
        if end.is_none_or(|end| end <= line.start) {
            gaps.extend(finder.above(span));
        }
        end = end.max(Some(span.range().end));
    }
    gaps.extend(end.and_then(|end| finder.below(end)));
    gaps
}

/// The text before a span on its first line.
fn prefix(file: &SourceFile, span: Span) -> &str {
    let start = span.range().start;
    &file.text[file.line(file.lines().line_of(start)).start..start]
}

/// Blanks of the same width, which keep a Bird track and tabs.
pub fn blanked(prefix: &str) -> String {
    let keep = |(at, character)| match character {
        '>' if at == 0 => '>',
        '\t' => '\t',
        _ => ' ',
    };
    prefix.char_indices().map(keep).collect()
}

struct Finder<'f> {
    file: &'f SourceFile,
    separator: Separator,
    /// What leads up to the column of the first declaration.
    margin: String,
}

impl Finder<'_> {
    /// How this line ends; for a last line without an end, how the one before it does.
    fn line_end(&self, line: usize) -> &str {
        let text = &self.file.text;
        let of = |line| &text[self.file.line(line).end..self.file.lines().whole(text, line).end];
        [of(line), of(line.saturating_sub(1))]
            .into_iter()
            .find(|end| !end.is_empty())
            .unwrap_or("\n")
    }

    fn above(&self, span: Span) -> Option<Gap> {
        let prefix = prefix(self.file, span);
        let (before, terminator) = match (prefix.trim_start_matches('>').trim(), self.separator) {
            ("", Separator::Layout) | (";", _) => (prefix.to_owned(), ""),
            ("", Separator::Semicolon) => (prefix.to_owned(), ";"),
            (comment, Separator::Layout) if comment.starts_with("{-") => (blanked(prefix), ""),
            _ => return None,
        };
        let line_end = self.line_end(self.file.lines().line_of(span.range().start));
        let after = format!("{terminator}{line_end}");
        Some(Gap { offset: span.range().start - prefix.len(), before, after })
    }

    /// After the line on which the last declaration ends.
    fn below(&self, end: usize) -> Option<Gap> {
        let (text, line) = (&self.file.text, self.file.lines().line_of(end));
        let (content, whole) = (self.file.line(line), self.file.lines().whole(text, line));
        let rest = text.get(end..content.end)?.trim_start_matches([' ', '\t', ';']);
        if !rest.is_empty() && !rest.starts_with("--") {
            return None;
        }
        let line_end = self.line_end(line);
        let opening = if whole.end == content.end { line_end } else { "" };
        let semicolon = if self.separator == Separator::Semicolon { "; " } else { "" };
        let before = format!("{opening}{}{semicolon}", self.margin);
        let after = if opening.is_empty() { line_end } else { "" }.to_owned();
        Some(Gap { offset: whole.end, before, after })
    }
}
