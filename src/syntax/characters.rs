//! The classes into which GHC sorts characters.

use unicode_general_category::{GeneralCategory, get_general_category};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Upper,
    Lower,
    /// May continue a name, but not start one.
    Inner,
    Symbol,
    Space,
    /// Allowed in literals.
    Graphic,
    /// Allowed only in comments.
    Unprintable,
}

pub fn class(character: char) -> Class {
    use GeneralCategory::*;
    match character {
        'a'..='z' | '_' => Class::Lower,
        'A'..='Z' => Class::Upper,
        '0'..='9' | '\'' => Class::Inner,
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '`' | '"' => Class::Graphic,
        ' ' => Class::Space,
        '!'..='~' => Class::Symbol,
        '\0'..='\x7f' => Class::Unprintable,
        _ => match get_general_category(character) {
            UppercaseLetter | TitlecaseLetter => Class::Upper,
            LowercaseLetter | OtherLetter => Class::Lower,
            ModifierLetter | NonspacingMark | DecimalNumber | LetterNumber | OtherNumber => {
                Class::Inner
            }
            ConnectorPunctuation | DashPunctuation | OtherPunctuation | MathSymbol
            | CurrencySymbol | ModifierSymbol | OtherSymbol => Class::Symbol,
            SpaceSeparator => Class::Space,
            SpacingMark | EnclosingMark | OpenPunctuation | ClosePunctuation
            | InitialPunctuation | FinalPunctuation => Class::Graphic,
            _ => Class::Unprintable,
        },
    }
}

/// The length in bytes of the letters, digits, underscores and primes that `text` starts with.
pub fn word_length(text: &str) -> usize {
    let ends = |next| !matches!(class(next), Class::Upper | Class::Lower | Class::Inner);
    text.find(ends).unwrap_or(text.len())
}

/// The length in bytes of the operator symbols that `text` starts with.
pub fn symbol_length(text: &str) -> usize {
    text.find(|next| class(next) != Class::Symbol).unwrap_or(text.len())
}

/// The length in bytes of the first line of `text`, without its end.
pub fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(text.len())
}

pub fn starts_upper(text: &str) -> bool {
    text.starts_with(|first| class(first) == Class::Upper)
}

/// Splits a name such as `Data.Map.!` into its qualifier and the rest.
pub fn split_qualifier(text: &str) -> (Option<&str>, &str) {
    let mut start = 0;
    while starts_upper(&text[start..]) {
        match text[start..].bytes().position(|byte| byte == b'.') {
            Some(dot) => start += dot + 1,
            None => break,
        }
    }
    (start.checked_sub(1).map(|dot| &text[..dot]), &text[start..])
}
