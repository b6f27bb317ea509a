//! Plain words for numbers and classes.

use crate::types::Entity;
use crate::types::known::*;
use crate::wording::count;

pub fn is_fractional(class: Entity) -> bool {
    [FRACTIONAL, FLOATING, REAL_FRAC, REAL_FLOAT].contains(&class)
}

pub(super) fn is_whole(class: Entity) -> bool {
    class == INTEGRAL
}

pub fn is_numeric(class: Entity) -> bool {
    is_fractional(class) || is_whole(class) || class == NUM || class == REAL
}

/// Describes a value whose type is in these classes, one of which is numeric.
pub(super) fn number_phrase(classes: &[Entity]) -> &'static str {
    match (classes.iter().copied().any(is_whole), classes.iter().copied().any(is_fractional)) {
        (true, false) => "a whole number",
        (false, true) => "a fractional number",
        _ => "a number",
    }
}

/// Describes a value whose type is in a standard class.
pub(super) fn class_phrase(class: Entity) -> Option<&'static str> {
    Some(match class {
        _ if is_numeric(class) => number_phrase(&[class]),
        EQ => "a value that can be tested for equality",
        ORD => "a value that can be put in order",
        SHOW => "a value that can be shown",
        READ => "a value that can be read from a string",
        ENUM => "a value that can be counted through",
        FOLDABLE | TRAVERSABLE => "a list or other container",
        FUNCTOR => "a container or an action",
        APPLICATIVE | MONAD => "an action",
        _ => return None,
    })
}

/// `position` is counted from 1.
pub fn ordinal(position: usize) -> String {
    const WORDS: [&str; 8] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
    let ending = match (position % 10, position % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    WORDS
        .get(position.wrapping_sub(1))
        .map_or(format!("{position}{ending}"), |word| (*word).to_owned())
}

pub fn miscounted(function: &str, takes: usize, given: usize) -> String {
    let [takes, given] = [takes, given].map(|number| count(number, "argument").in_words());
    format!("{function} takes {takes}, but here it is given {given}")
}

#[test]
fn numbers_in_words() {
    assert_eq!([2, 9, 11, 22].map(ordinal), ["second", "9th", "11th", "22nd"]);
}
