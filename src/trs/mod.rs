//! The rule core: programs as applicative rewrite rules, with every name resolved.

mod declaration;
mod render;
mod term;

pub use declaration::*;
pub use render::Renderer;
pub use term::*;
