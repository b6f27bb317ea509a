//! The one folder that words diagnostics. The phases above it report what went wrong as values.

mod count;

pub use count::count;
