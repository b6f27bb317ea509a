//! A number with its noun.

use std::fmt;

/// Displays as "0 files", "1 file", "2 files". The noun must have its plural in `s`.
pub fn count(number: usize, noun: &str) -> Count<'_> {
    Count { number, noun, words_below: 0 }
}

#[derive(Clone, Copy)]
pub struct Count<'a> {
    number: usize,
    noun: &'a str,
    /// Numbers below this one are written as words.
    words_below: usize,
}

const WORDS: [&str; 9] = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight"];

impl Count<'_> {
    /// "no parts", "one part", "eight parts", "9 parts".
    pub fn in_words(self) -> Self {
        self.in_words_below(WORDS.len())
    }

    /// Writes only the numbers below `limit` as words. With 1, that gives "no parts" and "1 part".
    pub fn in_words_below(self, limit: usize) -> Self {
        Self { words_below: limit, ..self }
    }
}

impl fmt::Display for Count<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { number, noun, words_below } = *self;
        let ending = if number == 1 { "" } else { "s" };
        match WORDS.get(number).filter(|_| number < words_below) {
            Some(word) => write!(formatter, "{word} {noun}{ending}"),
            None => write!(formatter, "{number} {noun}{ending}"),
        }
    }
}

#[test]
fn small_numbers_are_words_only_on_request() {
    let parts = [0, 1, 2, 12].map(|number| count(number, "part"));
    assert_eq!(parts.map(|it| it.to_string()), ["0 parts", "1 part", "2 parts", "12 parts"]);
    assert_eq!(
        parts.map(|it| it.in_words().to_string()),
        ["no parts", "one part", "two parts", "12 parts"]
    );
    assert_eq!(
        parts.map(|it| it.in_words_below(1).to_string()),
        ["no parts", "1 part", "2 parts", "12 parts"]
    );
}
