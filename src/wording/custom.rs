//! The text of a `TypeError`.

use crate::source::deeper;
use crate::types::{Naming, Part, PartId, Printer, Synonyms, Type, TypeLiteral, known};

/// The most parts of a message that are read.
const PARTS: usize = 2_000;

pub fn custom_message(message: &Type, naming: &dyn Naming) -> String {
    let (mut text, mut printer) = (String::new(), Printer::new(message, naming, Synonyms::Keep));
    write(message, message.root, &mut printer, &mut text, &mut { PARTS });
    text
}

fn write(message: &Type, part: PartId, printer: &mut Printer, text: &mut String, room: &mut usize) {
    let Some(left) = room.checked_sub(1) else { return };
    *room = left;
    let (head, arguments) = message.spine(part);
    match (&message[head], &arguments[..]) {
        (Part::Literal(TypeLiteral::Symbol(literal)), []) => text.push_str(literal.as_str()),
        (Part::Promoted(known::ERROR_TEXT), &[inner]) => {
            deeper(|| write(message, inner, printer, text, room))
        }
        (Part::Promoted(joint @ (known::ERROR_BESIDE | known::ERROR_ABOVE)), &[first, second]) => {
            deeper(|| write(message, first, printer, text, room));
            text.extend((*joint == known::ERROR_ABOVE).then_some('\n'));
            deeper(|| write(message, second, printer, text, room));
        }
        (Part::Promoted(known::ERROR_SHOW_TYPE), &[shown]) => {
            text.push_str(&printer.print(shown).unwrap_or_default())
        }
        _ => text.push_str(&printer.print(part).unwrap_or_default()),
    }
}
