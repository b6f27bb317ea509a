//! The limits past which the workbench gives up, and says so.

use std::fmt;

/// Bytes of input, the file and the arguments together.
pub const INPUT_SIZE: usize = 16 << 20;
/// Names, brackets and operators in a file or an argument.
pub const TOKENS: usize = 4_000_000;
/// Terms or brackets inside one another, as written or as computed.
pub const NESTING: usize = 250_000;
/// Distinct terms held at once.
pub const TERMS: usize = 3_000_000;
/// Small steps of evaluation and solving, beyond [`STEPS_PER_TERM`] for each term of the input.
pub const STEPS: u64 = 1_000_000;
pub const STEPS_PER_TERM: u64 = 30;
/// Bytes in the terms of an answer.
pub const ANSWER_SIZE: usize = 32 << 20;
/// Bytes in the terms of a trace or a derivation.
pub const TRACE_SIZE: usize = 2 << 20;
/// Guesses in one search.
pub const GUESSES: usize = 10_000;
/// Nodes in a solution written out, past which text shows its repeated parts once.
pub const READABLE_SOLUTION: u64 = 2_000;
/// Nodes in a solution written out, past which JSON shows its repeated parts once.
pub const EXPANDED_SOLUTION: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    InputSize,
    Tokens,
    Nesting,
    Terms,
    Steps(u64),
    AnswerSize,
    TraceSize,
    Guesses,
    TypeSize,
    TypingSteps,
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let megabytes = |bytes: usize| format!("{} MB", bytes >> 20);
        let (name, detail) = match self {
            Self::InputSize => ("input size", megabytes(INPUT_SIZE)),
            Self::Tokens => ("token", TOKENS.to_string()),
            Self::Nesting => ("nesting", format!("{NESTING} levels")),
            Self::Terms => ("term count", TERMS.to_string()),
            Self::Steps(steps) => ("step", steps.to_string()),
            Self::AnswerSize => ("answer size", megabytes(ANSWER_SIZE)),
            Self::TraceSize => ("trace size", megabytes(TRACE_SIZE)),
            Self::Guesses => ("search", format!("{GUESSES} guesses")),
            Self::TypeSize => ("type size", crate::source::limits::TYPE_SIZE.to_string()),
            Self::TypingSteps => ("typing step", crate::source::limits::STEPS.to_string()),
        };
        write!(formatter, "the {name} limit of {detail} was reached")?;
        match self {
            Self::Steps(_) => formatter
                .write_str("; a term may have no normal form, or `--steps` may need raising"),
            _ => Ok(()),
        }
    }
}
