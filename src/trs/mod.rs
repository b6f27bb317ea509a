//! The rule core: programs as applicative rewrite rules, with every name resolved.
//!
//! [`lift`] turns the nested core into a [`flat`] system, for export and rewriting.

mod declaration;
pub mod flat;
pub mod lift;
mod render;
mod term;

pub use declaration::*;
pub use render::Renderer;
pub use term::*;
