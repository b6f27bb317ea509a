//! The messages for what the lexer and the parser report. `habits` has better ones for the
//! mistakes that it recognises.

mod extensions;
mod grammar;
mod lexical;
mod rejection;

use super::extensions::extension_off;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::fault::{Faults, Limit, Problem};

pub use extensions::lacking;
pub use rejection::{quoted, rejection, replacing};

/// Words a problem that is one of `faults`.
pub fn problem(faults: &Faults, span: Span, problem: &Problem) -> Diagnostic {
    let (text, place) = (&*faults.text, faults.pragma_place);
    let written = &text[span.range()];
    match problem {
        Problem::Literate(problem) => lexical::literate(text, span, problem),
        Problem::Token(problem) => lexical::token(span, problem),
        Problem::Literal(problem) => lexical::literal(text, span, problem),
        Problem::Pragma(problem) => lexical::pragma(written, span, problem),
        Problem::Module(problem) => grammar::module(written, span, problem),
        Problem::Name(problem) => grammar::name(written, span, problem),
        Problem::Declaration(problem) => grammar::declaration(span, problem),
        Problem::Expression(problem) => grammar::expression(place, span, problem),
        &Problem::ExtensionOff(feature) => {
            extension_off(place, feature.extension(), span, &extensions::feature(feature, written))
        }
        &Problem::Lacking(syntax) => lacking(span, syntax),
        Problem::Unsupported(syntax) => extensions::unsupported(span, syntax),
        Problem::Limit(limit) => past_limit(span, limit),
    }
}

/// An error with the code `syntax-error`.
pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::SyntaxError, span, message)
}

/// A syntax error whose fix puts `text` in place of its span.
pub fn miswritten(span: Span, message: impl Into<String>, text: &str) -> Diagnostic {
    error(span, message).with_fix(format!("write `{text}`"), span, text)
}

fn past_limit(span: Span, limit: &Limit) -> Diagnostic {
    let (subject, size, things) = match limit {
        Limit::Nesting(size) => ("this", size, "brackets and blocks inside one another"),
        Limit::RereadTokens(size) => ("this", size, "tokens read again to find where blocks end"),
        Limit::MinimalSets(size) => ("this pragma", size, "alternatives"),
    };
    Diagnostic::new(
        Code::LimitExceeded,
        span,
        format!("{subject} is past the limit of {size} {things}"),
    )
}
