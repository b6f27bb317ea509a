//! Literate Haskell. The prose is blanked byte for byte, so spans hold for the original text.

use super::characters::line_length;
use super::fault::{BadLiterate, Fault};
use crate::source::{Span, Spanned};

const BEGIN: &str = "\\begin{code}";
const END: &str = "\\end{code}";

pub struct Program {
    pub text: String,
    pub pragma_place: Spanned<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Bird,
    Prose,
    Neutral,
}

/// Each line's start, its content and its line end.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let start = next;
        let end = start + line_length(&text[start..]);
        next = text.len().min(end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
        (start < text.len()).then(|| (start, &text[start..end], &text[end..next]))
    })
}

pub fn extract(source: &str, faults: &mut Vec<Fault>) -> Program {
    let mut text = String::with_capacity(source.len());
    let (mut place, mut open, mut previous) = (None, None, Line::Neutral);
    for (start, line, ending) in lines(source) {
        let span = Span::new(start, start + line.len());
        let (mut kept, mut current) = ("", Line::Neutral);
        if open.is_some() {
            if line.starts_with(END) { open = None } else { kept = line }
        } else if let Some(code) = line.strip_prefix('>') {
            (kept, current) = (code, Line::Bird);
            place.get_or_insert((start, "> "));
        } else if line.starts_with('#') {
            kept = line;
        } else if line.trim_ascii() == BEGIN {
            open = Some(span);
            place.get_or_insert((start + line.len() + ending.len(), ""));
        } else if line.trim_ascii() == END {
            faults.push(Fault::new(span, BadLiterate::EndWithoutBegin));
        } else if !line.trim_ascii().is_empty() {
            current = Line::Prose;
        }
        if matches!((previous, current), (Line::Bird, Line::Prose) | (Line::Prose, Line::Bird)) {
            let line_end = Span { start: span.end, end: span.end + ending.len() as u32 };
            faults.push(Fault::new(span, BadLiterate::NoBlankLine { line_end }));
        }
        previous = current;
        text.extend(std::iter::repeat_n(' ', line.len() - kept.len()));
        text.extend([kept, ending]);
    }
    if let Some(span) = open {
        faults.push(Fault::new(span, BadLiterate::BeginWithoutEnd));
    }
    if place.is_none() && faults.is_empty() {
        faults.push(Fault::new(Span::new(0, line_length(source)), BadLiterate::NoCode));
    }
    let (start, value) = place.unwrap_or_default();
    Program { text, pragma_place: Spanned { value, span: Span::new(start, start) } }
}
