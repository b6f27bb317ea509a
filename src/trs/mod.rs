//! The rule core: programs as applicative rewrite rules, with every name resolved.

mod declaration;
mod term;

pub use declaration::*;
pub use term::*;
