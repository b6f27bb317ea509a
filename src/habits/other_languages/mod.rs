//! What is right in another language or in mathematics, but not in Haskell.

pub mod connectives;
pub mod keywords;
pub mod names;
pub mod notation;
