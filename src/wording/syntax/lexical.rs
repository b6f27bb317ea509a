//! What is wrong before the grammar: literate text, tokens, literals and pragmas.

use super::error;
use crate::source::{Code, Diagnostic, Extension, Span, spelling_distance};
use crate::syntax::fault::{BadLiteral, BadLiterate, BadPragma, BadToken};

pub(super) fn literate(text: &str, span: Span, problem: &BadLiterate) -> Diagnostic {
    let error = |message| Diagnostic::new(Code::LiterateError, span, message);
    match problem {
        BadLiterate::EndWithoutBegin => {
            error("this `\\end{code}` has no `\\begin{code}` before it")
        }
        BadLiterate::BeginWithoutEnd => error("this `\\begin{code}` has no `\\end{code}`"),
        BadLiterate::NoBlankLine { line_end } => {
            let blank = Some(&text[line_end.range()]).filter(|end| !end.is_empty()).unwrap_or("\n");
            error("a blank line must separate text from code that starts with `>`").with_fix(
                "add a blank line",
                Span { end: span.start, ..span },
                blank,
            )
        }
        BadLiterate::NoCode => {
            error("this literate file has no code: no line starts with `>` or is `\\begin{code}`")
        }
    }
}

pub(super) fn token(span: Span, problem: &BadToken) -> Diagnostic {
    let invalid = |message| Diagnostic::new(Code::InvalidCharacter, span, message);
    match *problem {
        BadToken::SpaceAfterAs { blanks } => {
            error(span, "the `@` of a pattern such as `all@(x:xs)` takes no space after it")
                .with_fix("remove the space", blanks, "")
        }
        BadToken::UnclosedComment => error(span, "this comment has no closing `-}`"),
        BadToken::InvisibleCharacter(character) => {
            let name = match character {
                '\u{200B}' => "zero-width space",
                '\u{200C}' | '\u{200D}' | '\u{2060}' => "zero-width character",
                '\u{FEFF}' => "byte-order mark",
                '\u{AD}' => "soft hyphen",
                _ => "character",
            };
            invalid(format!("there is an invisible {name} (U+{:04X}) here", character as u32))
                .with_fix("remove it", span, "")
        }
        BadToken::StrayCharacter(character) => {
            let number = character as u32;
            invalid(format!("the character `{character}` (U+{number:04X}) cannot stand here"))
        }
    }
}

pub(super) fn literal(text: &str, span: Span, problem: &BadLiteral) -> Diagnostic {
    const UNCLOSED_STRING: &str = "this string has no closing `\"` on its line";
    let invalid = |message: &str| Diagnostic::new(Code::InvalidLiteral, span, message);
    match *problem {
        BadLiteral::UnclosedString { curly_quote: Some(curly) } => invalid(UNCLOSED_STRING)
            .with_related(curly, "a curly quote does not end a string")
            .with_fix("write a straight quote", curly, "\""),
        BadLiteral::UnclosedString { curly_quote: None } => invalid(UNCLOSED_STRING)
            .with_help("to go on in the next line, close it and join the parts with `++`"),
        BadLiteral::UnclosedCharacter => invalid("this character has no closing `'`").with_help(
            "outside a type, a quote before a name needs TemplateHaskell, which is not supported",
        ),
        BadLiteral::NoCharacter => invalid("there is no character between these quotes")
            .with_help("the empty string is `\"\"`, and a space is `' '`"),
        BadLiteral::SeveralCharacters => {
            let inside = text[span.range()].trim_matches('\'');
            invalid("single quotes hold exactly one character")
                .with_help("a string goes in double quotes, and an infix function in backquotes")
                .with_fix("use double quotes", span, format!("\"{inside}\""))
        }
        BadLiteral::UnescapedQuote => invalid("a quote as a character is written `'\\''`")
            .with_fix("escape it", span, "'\\''"),
        BadLiteral::UnescapedBackslash => invalid("a backslash as a character is written `'\\\\'`")
            .with_fix("double the backslash", span, "'\\\\'"),
        BadLiteral::Unprintable('\t') => {
            invalid("a tab cannot stand between quotes").with_fix("write `\\t`", span, "\\t")
        }
        BadLiteral::Unprintable(character) => {
            let number = character as u32;
            let digit_follows =
                text[span.range().end..].starts_with(|next: char| next.is_ascii_digit());
            let separator = if digit_follows { "\\&" } else { "" };
            invalid(&format!("the invisible character U+{number:04X} cannot stand between quotes"))
                .with_fix(format!("write `\\{number}`"), span, format!("\\{number}{separator}"))
        }
        BadLiteral::UnknownEscape => invalid(
            "this backslash does not start an escape such as `\\n`",
        )
        .with_fix("for a backslash itself, write `\\\\`", span, "\\\\"),
        BadLiteral::EscapeTooLarge => {
            invalid("no character has this number: the last is `\\1114111`")
        }
    }
}

pub(super) fn pragma(written: &str, span: Span, problem: &BadPragma) -> Diagnostic {
    let invalid = |message: &str| Diagnostic::new(Code::InvalidPragma, span, message);
    match problem {
        BadPragma::Unclosed => invalid("this pragma must end with `#-}`"),
        BadPragma::NotAList => {
            invalid("a `LANGUAGE` pragma lists capitalised names with commas between them")
        }
        BadPragma::NotAFlag(flag) => {
            invalid(&format!("`{flag}` is not a flag: flags start with `-`"))
        }
        BadPragma::UnknownFlag(flag) => invalid(&format!("there is no flag called `{flag}`")),
        BadPragma::UnknownExtension(word) => {
            let error = invalid(&format!("there is no extension called `{word}`"));
            match similar_extension(word) {
                Some(name) => {
                    error.with_fix(format!("write `{name}`"), span, written.replace(word, name))
                }
                None => error,
            }
        }
        BadPragma::CostCentreName => invalid("an `SCC` pragma takes one name, without spaces"),
    }
}

fn similar_extension(word: &str) -> Option<&'static str> {
    let (lowered, allowed) = (word.to_lowercase(), (word.len() / 4).min(3));
    let (distance, name) = (Extension::ALL.iter().map(|known| known.name()))
        .filter(|name| name.len().abs_diff(word.len()) <= allowed)
        .map(|name| (spelling_distance(&name.to_lowercase(), &lowered), name))
        .min()?;
    (distance <= allowed).then_some(name)
}
