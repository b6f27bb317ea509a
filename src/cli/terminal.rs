//! What may be written to a terminal.

use std::borrow::Cow;
use std::io::IsTerminal;

/// Whether a stream is a terminal that understands colours and cursor movements.
pub fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Whether a terminal would obey a character, or reorder text for it, instead of showing it.
pub fn is_harmful(character: char) -> bool {
    (character.is_control() && character != '\t')
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// One line, with a visible stand-in for each harmful character.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if !text.contains(is_harmful) {
        return text.into();
    }
    let picture = |character: char| match character {
        _ if !is_harmful(character) => Some(character),
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(character)),
        _ => None,
    };
    text.chars()
        .map(|character| picture(character).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// Like [`harmless`], for several lines, which `separator` then joins.
pub fn harmless_lines(text: &str, separator: &str) -> String {
    text.lines().map(harmless).collect::<Vec<_>>().join(separator)
}
