//! Literate Haskell. The prose is blanked byte for byte, so spans hold for the original text.

use super::characters::line_length;
use crate::source::{Code, Diagnostic, Span, Spanned};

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

pub fn extract(source: &str, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let error = |span, message: &str| Diagnostic::new(Code::LiterateError, span, message);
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
            diagnostics.push(error(span, "this `\\end{code}` has no `\\begin{code}` before it"));
        } else if !line.trim_ascii().is_empty() {
            current = Line::Prose;
        }
        if matches!((previous, current), (Line::Bird, Line::Prose) | (Line::Prose, Line::Bird)) {
            let blank = if ending.is_empty() { "\n" } else { ending };
            diagnostics.push(
                error(span, "a blank line must separate text from code that starts with `>`")
                    .with_fix("add a blank line", Span::new(start, start), blank),
            );
        }
        previous = current;
        text.extend(std::iter::repeat_n(' ', line.len() - kept.len()));
        text.extend([kept, ending]);
    }
    if let Some(span) = open {
        diagnostics.push(error(span, "this `\\begin{code}` has no `\\end{code}`"));
    }
    if place.is_none() && diagnostics.is_empty() {
        let message =
            "this literate file has no code: no line starts with `>` or is `\\begin{code}`";
        diagnostics.push(error(Span::new(0, line_length(source)), message));
    }
    let (start, value) = place.unwrap_or_default();
    Program { text, pragma_place: Spanned { value, span: Span::new(start, start) } }
}
