//! What slides, word processors, chat and the interpreter leave in a program.

use super::first_line::FirstLine;
use crate::source::{Code, Diagnostic, Edit, Extension, Fix, Span, Spanned};
use crate::syntax::{Lookalike, is_prompt};
use crate::wording::extensions::extension_off;
use crate::wording::syntax::error;

/// A line that was meant for the interpreter, or for a literate file.
pub fn interpreter_line(start: &FirstLine) -> Option<Diagnostic> {
    if let Some((before, _)) = start.line.split_once("> ")
        && is_prompt(before.trim_end())
    {
        let offset = start.first.range().start;
        return Some(prompt(start.text, Span::new(offset, offset + before.len() + "> ".len())));
    }
    let message = match start.words.0 {
        ">" => "only in a literate file, which ends in `.lhs`, does code start with `>`",
        ":{" | ":}" | ":t" | ":type" | ":l" | ":load" | ":set" | ":r" | ":i" => {
            "this is a command for the interpreter, which cannot stand in a file"
        }
        _ => return None,
    };
    Some(error(start.first, message))
}

/// `span` is the prompt with the blanks after it.
pub fn prompt(text: &str, span: Span) -> Diagnostic {
    let prompt = text[span.range()].trim_end();
    let message =
        format!("`{prompt}` is the interpreter's prompt, which is not part of the program");
    error(span, message).with_fix("remove the prompt", span, "")
}

pub fn fence(span: Span) -> Diagnostic {
    error(span, "this is a Markdown fence, which is not part of the program").with_fix(
        "remove it",
        span,
        "",
    )
}

/// `span` is the first of the `uses`, and `place` is where a new pragma goes.
pub fn lookalike(place: Spanned<&str>, span: Span, found: &Lookalike, uses: &[Span]) -> Diagnostic {
    let noun = match found.symbol {
        "–" => "the en dash",
        "—" => "the em dash",
        "−" => "the typeset minus",
        "‐" => "the typeset hyphen",
        _ => "the symbol",
    };
    let (what, ascii) = (format!("{noun} `{}`", found.symbol), found.ascii.trim());
    let mut error = if found.standard {
        extension_off(place, Extension::UnicodeSyntax, span, &what)
    } else {
        Diagnostic::new(Code::InvalidCharacter, span, format!("{what} is not Haskell's `{ascii}`"))
    };
    let edits = uses.iter().map(|&span| Edit::replace(span, found.ascii)).collect();
    error.fixes.insert(0, Fix { message: format!("write `{ascii}`"), edits });
    error
}

/// `open` is a run of one sort of curly quote.
pub fn curly_quotes(text: &str, open: Span, closer: Option<Span>) -> Diagnostic {
    let quotes = &text[open.range()];
    let curly = quotes.chars().next().unwrap_or_default();
    let straight = if matches!(curly, '‘' | '’') { "'" } else { "\"" };
    let mut edits = vec![Edit::replace(open, straight.repeat(quotes.chars().count()))];
    edits.extend(closer.map(|closer| Edit::replace(closer, straight)));
    let message =
        format!("`{curly}` is a curly quote, and Haskell needs the straight `{straight}`");
    let mut error = Diagnostic::new(Code::InvalidCharacter, open, message);
    error.fixes.push(Fix { message: "use straight quotes".to_owned(), edits });
    error
}
