//! Beginners' habits and typical slips, with their repairs, whichever phase stumbled over them.
//!
//! A habit is a function that looks at what a phase has reported and returns a better diagnostic,
//! or `None`. It lives with its topic:
//!
//! - `indentation`: lines that start in the wrong column.
//! - `other_languages`: `elif`, `len`, `xs[0]`, `a and b`.
//! - `pasted`: prompts, Markdown fences, curly quotes and typeset symbols.
//! - `slips`: a part that is missing, misplaced or mistaken for another.
//!
//! To add one, write it under its topic, and call it from the file of the phase that fails on it:
//! `syntax_errors`, `scope_errors` or `type_errors`. Those files hold the order of trying.

mod arrows;
mod first_line;
mod indentation;
mod other_languages;
mod pasted;
mod scope_errors;
mod slips;
mod syntax_errors;
#[cfg(test)]
mod tests;
mod type_errors;

pub use arrows::advise_on_arrows;
pub use scope_errors::scope_errors;
pub use syntax_errors::syntax_errors;
pub use type_errors::IllTypedHabits;
