//! A rough division of any text into words, to find what the cursor is on. Unlike the lexer it
//! keeps comments, objects to nothing, and takes a half-typed `M.` as a name.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::touches;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Perhaps qualified; keywords too.
    Name,
    /// Perhaps qualified; `=` and the like too.
    Operator,
    Literal,
    Comment,
    Punctuation,
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'t> {
    pub kind: Kind,
    pub span: Span,
    pub text: &'t str,
}

impl<'t> Word<'t> {
    pub fn is_name(self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Operator)
    }

    /// Its qualifier with the final dot, or nothing, and the rest.
    pub fn split(self) -> (&'t str, &'t str) {
        self.text.split_at(qualifier_length(self.text))
    }
}

fn is_symbol(character: char) -> bool {
    use GeneralCategory::*;
    if character.is_ascii() {
        return "!#$%&*+./<=>?@\\^|-~:".contains(character);
    }
    let category = get_general_category(character);
    matches!(category, MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol)
        || matches!(category, DashPunctuation | OtherPunctuation | ConnectorPunctuation)
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric()
        || "_'".contains(character)
        || get_general_category(character) == GeneralCategory::NonspacingMark
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

fn qualifier_length(text: &str) -> usize {
    let mut length = 0;
    while text[length..].starts_with(char::is_uppercase) {
        let end = length + run_length(&text[length..], is_letter);
        if !text[end..].starts_with('.') {
            break;
        }
        length = end + 1;
    }
    length
}

fn comment_length(text: &str) -> usize {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 1, 2);
    while depth > 0 && at < bytes.len() {
        match bytes[at..] {
            [b'{', b'-', ..] => (depth, at) = (depth + 1, at + 2),
            [b'-', b'}', ..] => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    at
}

/// One that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return at + 1,
            '\r' | '\n' => return at,
            '\\' if characters.next().is_some_and(|(_, next)| next.is_whitespace()) => {
                characters.find(|(_, next)| !next.is_whitespace());
            }
            _ => {}
        }
    }
    text.len()
}

fn character_length(text: &str) -> Option<usize> {
    let most = if text[1..].starts_with('\\') { 3..12 } else { 2..3 };
    let mut candidates = text.char_indices().take(most.end).skip(most.start);
    candidates.find(|&(_, character)| character == '\'').map(|(at, _)| at + 1)
}

fn first_word(text: &str, first: char) -> (Kind, usize) {
    let qualifier = qualifier_length(text);
    let symbols = run_length(&text[qualifier..], is_symbol);
    match first {
        '{' if text.starts_with("{-") => (Kind::Comment, comment_length(text)),
        '-' if symbols > 1 && text[..symbols].bytes().all(|byte| byte == b'-') => {
            (Kind::Comment, run_length(text, |character| !"\r\n".contains(character)))
        }
        '"' => (Kind::Literal, string_length(text)),
        '\'' => character_length(text).map_or((Kind::Punctuation, 1), |it| (Kind::Literal, it)),
        '0'..='9' => (Kind::Literal, run_length(text, is_letter)),
        _ if symbols > 0 => (Kind::Operator, qualifier + symbols),
        _ if is_letter(first) => {
            (Kind::Name, qualifier + run_length(&text[qualifier..], is_letter))
        }
        _ => (Kind::Punctuation, first.len_utf8()),
    }
}

pub fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + run_length(&text[at..], char::is_whitespace);
        let (kind, length) = first_word(&text[start..], text[start..].chars().next()?);
        at = start + length;
        Some(Word { kind, span: Span::new(start, at), text: &text[start..at] })
    })
}

/// The word that a cursor is on. Just after a name it is on that, unless more than a separator follows.
pub fn word_at(text: &str, offset: usize) -> Option<Word<'_>> {
    let near = words(text).take_while(|word| word.span.range().start <= offset);
    let mut near = near.filter(|word| touches(word.span, offset));
    match (near.next(), near.next()) {
        (Some(before), Some(word)) if before.is_name() && matches!(word.text, "," | ";") => {
            Some(before)
        }
        (before, word) => word.or(before),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_strings_and_qualifiers_are_whole_words() {
        let text = "f' A.B.c M.. '\"' \"a\\\"b\" {- {- -} -} --> '\\'' -- x\nM. \"open\n(";
        let expected = [
            "f'",
            "A.B.c",
            "M..",
            "'\"'",
            "\"a\\\"b\"",
            "{- {- -} -}",
            "-->",
            "'\\''",
            "-- x",
            "M.",
            "\"open",
            "(",
        ];
        assert_eq!(words(text).map(|word| word.text).collect::<Vec<_>>(), expected);
    }
}
