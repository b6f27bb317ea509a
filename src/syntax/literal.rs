//! Character, string and integer literals: where they end and what they mean.

use num_bigint::BigInt;

use super::characters::{Class, class, line_length, word_length};
use super::fault::{BadLiteral, Fault};
use crate::source::{Name, Span};

/// The control characters in order, and then the space.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// The code points of a string literal.
pub fn string_value(literal: Name) -> Vec<u32> {
    let text = literal.as_str();
    let mut rest = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
    let mut points = Vec::new();
    while let Ok((point, length)) = piece(rest) {
        points.extend(point);
        rest = &rest[length..];
    }
    points
}

/// The value of an integer literal.
pub fn integer_value(literal: Name) -> BigInt {
    let text = literal.as_str().replace('_', "");
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        digits => (10, digits),
    };
    BigInt::parse_bytes(digits, radix).unwrap_or_default()
}

/// The code point of a character literal that the lexer has accepted.
pub fn character_value(literal: &str) -> u32 {
    piece(&literal[1..]).ok().and_then(|(point, _)| point).unwrap_or_default()
}

/// Why a literal cannot go on with the next character or escape.
enum BadPiece {
    LineEnd,
    Unprintable(char),
    UnknownEscape,
    TooLarge(usize),
}

/// The first character or escape of `text`, and its length. A gap and `\&` stand for nothing.
fn piece(text: &str) -> Result<(Option<u32>, usize), BadPiece> {
    match text.chars().next() {
        None | Some('\n' | '\r') => Err(BadPiece::LineEnd),
        Some('\\') => escape(&text[1..]).map(|(point, length)| (point, length + 1)),
        Some(other) if class(other) == Class::Unprintable => Err(BadPiece::Unprintable(other)),
        Some(other) => Ok((Some(other as u32), other.len_utf8())),
    }
}

fn escape(text: &str) -> Result<(Option<u32>, usize), BadPiece> {
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
    let single = |point: u8| Ok((Some(point.into()), 1));
    match text.as_bytes() {
        [b'a', ..] => single(7),
        [b'b', ..] => single(8),
        [b't', ..] => single(9),
        [b'n', ..] => single(10),
        [b'v', ..] => single(11),
        [b'f', ..] => single(12),
        [b'r', ..] => single(13),
        [same @ (b'\\' | b'"' | b'\''), ..] => single(*same),
        [b'&', ..] => Ok((None, 1)),
        [b'^', control @ b'@'..=b'_', ..] => Ok((Some((control - b'@').into()), 2)),
        [b'x', ..] => numeric_escape(text, 1, 16),
        [b'o', ..] => numeric_escape(text, 1, 8),
        [b'0'..=b'9', ..] => numeric_escape(text, 0, 10),
        [b'D', b'E', b'L', ..] => Ok((Some(127), 3)),
        bytes @ [first, ..] if is_blank(first) => {
            let blanks = bytes.iter().take_while(|byte| is_blank(byte)).count();
            let closed = bytes.get(blanks) == Some(&b'\\');
            if closed { Ok((None, blanks + 1)) } else { Err(BadPiece::UnknownEscape) }
        }
        // `SOH` comes before `SO`, so the longer name wins.
        _ => (0..)
            .zip(CONTROL_NAMES)
            .find(|(_, name)| text.starts_with(name))
            .map(|(point, name)| (Some(point), name.len()))
            .ok_or(BadPiece::UnknownEscape),
    }
}

fn numeric_escape(text: &str, start: usize, radix: u32) -> Result<(Option<u32>, usize), BadPiece> {
    let end = start + text[start..].chars().take_while(|digit| digit.is_digit(radix)).count();
    match u32::from_str_radix(&text[start..end], radix) {
        Ok(point) if point <= char::MAX as u32 => Ok((Some(point), end)),
        _ if start == end => Err(BadPiece::UnknownEscape),
        _ => Err(BadPiece::TooLarge(end + 1)),
    }
}

/// Where a literal ends, and what is wrong with it.
pub struct Scanned {
    pub end: usize,
    pub fault: Option<Fault>,
}

/// Reads the string whose opening quote is at `start`.
pub fn scan_string(text: &str, start: usize) -> Scanned {
    let (mut at, mut fault) = (start + 1, None);
    loop {
        let plain = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\');
        at += text.as_bytes()[at..].iter().take_while(|byte| plain(byte)).count();
        if text[at..].starts_with('"') {
            return Scanned { end: at + 1, fault };
        }
        match piece(&text[at..]) {
            Ok((_, length)) => at += length,
            Err(BadPiece::LineEnd) => {
                let fault = fault.or_else(|| Some(unclosed_string(text, start, at)));
                return Scanned { end: spilled_end(text, at), fault };
            }
            Err(bad) => {
                fault.get_or_insert_with(|| bad.at(at));
                at += text[at..].chars().next().map_or(1, char::len_utf8);
            }
        }
    }
}

/// Where a string that is open at a line's end was meant to end: at a spare quote in the next line, if any.
fn spilled_end(text: &str, line_end: usize) -> usize {
    let rest = &text[line_end..];
    let next = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
    let line = &next[..line_length(next)];
    match line.split_once('"') {
        Some((before, after))
            if !before.contains('=') && after.matches('"').count().is_multiple_of(2) =>
        {
            text.len() - next.len() + before.len() + 1
        }
        _ => line_end,
    }
}

fn unclosed_string(text: &str, start: usize, end: usize) -> Fault {
    let curly_quote = (text[start..end].find(['”', '“']))
        .map(|offset| Span::new(start + offset, start + offset + '”'.len_utf8()));
    Fault::new(Span::new(start, end), BadLiteral::UnclosedString { curly_quote })
}

/// Reads the character literal whose opening quote is at `start`.
pub fn scan_character(text: &str, start: usize) -> Scanned {
    let rest = &text[start + 1..];
    let failed = |end, fault| Scanned { end, fault: Some(fault) };
    let first = piece(rest);
    if let Ok((Some(_), length)) = first
        && !rest.starts_with('\'')
        && rest[length..].starts_with('\'')
    {
        return Scanned { end: start + length + 2, fault: None };
    }
    if rest.starts_with("''") {
        let end = start + 3;
        return failed(end, Fault::new(Span::new(start, end), BadLiteral::UnescapedQuote));
    }
    // The search is bounded, so that a line full of stray quotes stays cheap.
    let near = rest.char_indices().nth(200).map_or(rest, |(end, _)| &rest[..end]);
    let inside = near[..line_length(near)].split_once('\'').map(|(inside, _)| inside);
    let end = start + inside.map_or(1 + word_length(rest), |inside| inside.len() + 2);
    let problem = match (first, inside) {
        (Err(bad), _) if !matches!(bad, BadPiece::LineEnd) => {
            return failed(end, bad.at(start + 1));
        }
        (_, Some("")) => BadLiteral::NoCharacter,
        (_, Some("\\")) => BadLiteral::UnescapedBackslash,
        (_, Some(_)) => BadLiteral::SeveralCharacters,
        (_, None) => BadLiteral::UnclosedCharacter,
    };
    failed(end, Fault::new(Span::new(start, end), problem))
}

impl BadPiece {
    fn at(self, start: usize) -> Fault {
        let (length, problem) = match self {
            Self::Unprintable(character) => {
                (character.len_utf8(), BadLiteral::Unprintable(character))
            }
            Self::TooLarge(length) => (length, BadLiteral::EscapeTooLarge),
            Self::UnknownEscape | Self::LineEnd => (1, BadLiteral::UnknownEscape),
        };
        Fault::new(Span::new(start, start + length), problem)
    }
}
