//! The few lines of a file that one diagnostic points at, as miette's source.
//!
//! miette scans its source from the start for every label and prints lines whole and raw. So it
//! gets only these lines, cut to a width that can be read and made harmless.

use std::ops::Range;

use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::terminal::harmless;
use crate::source::{SourceFile, Span};

/// Bytes in the longest line that is shown whole.
const WIDTH: usize = 240;
/// Bytes shown on either side of a label in a longer line.
const MARGIN: usize = 40;
/// Lines in the tallest span that is shown whole; of a taller one, only the first is.
const HEIGHT: usize = 8;

pub struct Excerpt {
    name: String,
    text: String,
    blocks: Vec<Block>,
    /// For each span, where it is in `text`, and its line and column in the file.
    marks: Vec<(SourceSpan, (usize, usize))>,
}

/// Consecutive lines, or a part of one.
struct Block {
    range: Range<usize>,
    first_line: usize,
}

/// The part of a span that is underlined, and the text that is shown for it.
fn frame(file: &SourceFile, span: Span) -> (Range<usize>, Range<usize>) {
    let start = file.boundary(span.range().start);
    let end = file.boundary(span.range().end).max(start);
    let first = file.lines().line_of(start);
    let mut last = file.lines().line_of(end.saturating_sub(1).max(start));
    let is_long = |line| file.line(line).len() > WIDTH;
    if last - first >= HEIGHT || (first..=last).any(is_long) {
        last = first;
    }
    let (top, bottom) = (file.line(first), file.line(last));
    let (start, end) = (start.min(top.end), end.min(bottom.end));
    if is_long(first) {
        let end = file.boundary(end.min(start + 2 * MARGIN));
        let left = file.boundary(start.saturating_sub(MARGIN)).max(top.start);
        return (start..end, left..file.boundary(end + MARGIN).min(top.end));
    }
    let above = first.checked_sub(1).filter(|&line| !is_long(line)).map(|line| file.line(line));
    let above = above.filter(|line| !file.text[line.clone()].trim().is_empty());
    (start..end, above.unwrap_or(top).start..bottom.end)
}

fn shown(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    text.split(['\n', '\r']).map(harmless).collect::<Vec<_>>().join("\n")
}

impl Excerpt {
    pub fn new(file: &SourceFile, spans: &[Span]) -> Self {
        let frames: Vec<_> = spans.iter().map(|&span| frame(file, span)).collect();
        let mut windows: Vec<_> = frames.iter().map(|(_, window)| window.clone()).collect();
        windows.sort_by_key(|window| window.start);
        windows.dedup_by(|next, window| {
            // Two bytes reach across any line end.
            let touches = next.start <= window.end + 2;
            window.end = if touches { window.end.max(next.end) } else { window.end };
            touches
        });
        let name = harmless(&file.name).into_owned();
        let marks = vec![((0, 0).into(), (0, 0)); spans.len()];
        let mut excerpt = Self { name, text: String::new(), blocks: Vec::new(), marks };
        for window in windows {
            excerpt.add(file, window, &frames);
        }
        excerpt
    }

    fn add(
        &mut self,
        file: &SourceFile,
        window: Range<usize>,
        frames: &[(Range<usize>, Range<usize>)],
    ) {
        let (block_start, lines) = (self.text.len(), file.lines());
        let first_line = lines.line_of(window.start);
        if window.start > file.line(first_line).start {
            self.text.push('…');
        }
        let base = self.text.len();
        let locate = |offset| base + shown(&file.text[window.start..offset]).len();
        for (mark, (span, _)) in self.marks.iter_mut().zip(frames) {
            if window.start <= span.start && span.end <= window.end {
                *mark = ((locate(span.start)..locate(span.end)).into(), file.position(span.start));
            }
        }
        self.text += &shown(&file.text[window.clone()]);
        if window.end < file.line(lines.line_of(window.end)).end {
            self.text.push('…');
        }
        self.text.push('\n');
        self.blocks.push(Block { range: block_start..self.text.len(), first_line });
        // Keeps a label at the edge of one block from seeming to touch the next.
        self.text.push('\n');
    }

    /// Where each of the spans is in the excerpt.
    pub fn marks(&self) -> impl Iterator<Item = SourceSpan> {
        self.marks.iter().map(|&(span, _)| span)
    }
}

impl SourceCode for Excerpt {
    /// With context, the whole block around a span. Without, miette wants only its position.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        context: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let holds = |block: &&Block| {
            block.range.start <= span.offset() && span.offset() + span.len() <= block.range.end
        };
        let block = self.blocks.iter().find(holds).ok_or(MietteError::OutOfBounds)?;
        let mark = self.marks.iter().find(|(mark, _)| context == 0 && mark == span);
        let (line, column) = mark.map_or((block.first_line, 0), |&(_, position)| position);
        let (name, text) = (self.name.clone(), &self.text[block.range.clone()]);
        let (range, lines) = (block.range.clone().into(), text.lines().count());
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            text.as_bytes(),
            range,
            line,
            column,
            lines,
        )))
    }
}
