//! The one folder that words diagnostics. The phases above it report what went wrong as values.

mod count;
mod custom;
mod declarations;
pub mod extensions;
mod files;
mod imports;
pub mod program_text;
pub mod scope;
mod signatures;
pub mod syntax;
pub mod types;

pub use count::count;
pub use files::{AskedBy, DescriptionFault, EncodingFault, FileFault, Unreadable};
pub use imports::ImportFault;
pub use signatures::{Skipped, too_large_to_print};
