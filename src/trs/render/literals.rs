//! Literals, with every character that a terminal could misread escaped.

use super::Renderer;
use crate::syntax::string_value;
use crate::syntax::tree::Literal;

pub fn quoted_character(point: u32) -> String {
    quoted(&[point], '\'')
}

pub fn quoted_string(points: &[u32]) -> String {
    quoted(points, '"')
}

fn quoted(points: &[u32], quote: char) -> String {
    let mut text = String::from(quote);
    let mut after_number = false;
    for &point in points {
        let was_after_number = std::mem::take(&mut after_number);
        match char::from_u32(point) {
            Some('\n') => text.push_str("\\n"),
            Some('\t') => text.push_str("\\t"),
            Some('\r') => text.push_str("\\r"),
            Some(special) if special == quote || special == '\\' => text.extend(['\\', special]),
            Some(digit @ '0'..='9') if was_after_number => text.extend(['\\', '&', digit]),
            Some(plain) if matches!(plain, ' '..='~') || plain.is_alphabetic() => text.push(plain),
            _ => {
                text.push_str(&format!("\\{point}"));
                after_number = true;
            }
        }
    }
    text.push(quote);
    text
}

impl Renderer<'_> {
    pub(super) fn put_literal(&mut self, literal: Literal) {
        match literal {
            Literal::Integer(text) | Literal::Fractional(text) => self.put(text.as_str()),
            Literal::Character(point) => self.put(&quoted_character(point)),
            Literal::String(text) => self.put(&quoted_string(&string_value(text))),
        }
    }
}
