//! Beginners' habits and their repairs.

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
