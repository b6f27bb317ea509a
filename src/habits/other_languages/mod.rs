//! What is right in another language or in mathematics, but not in Haskell.

pub mod keywords;
pub mod notation;
