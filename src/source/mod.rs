//! What every phase shares: decoded files, spans, interned names, arenas, limits and diagnostics.

mod arena;
mod code;
mod diagnostic;
mod encoding;
mod file;
mod interner;
mod language;
pub mod limits;
mod lines;
mod name;
mod span;
mod spelling;
mod stack;

pub use arena::{Arena, Id, Run};
pub use code::Code;
pub use diagnostic::{Candidate, Diagnostic, Edit, Fix, Related, Severity, Suggestion};
pub use encoding::{Encoding, Undecodable, decode};
pub use file::SourceFile;
pub use language::{Extension, Extensions, Language};
pub use lines::{ColumnUnit, Lines};
pub use name::{Name, NameTable, Spanned};
pub use span::Span;
pub use spelling::spelling_distance;
pub use stack::{deeper, on_new_segment, stack_is_low};
