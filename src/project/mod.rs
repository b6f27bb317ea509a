//! Finding files and packages: where a module's text comes from, which extensions it starts with,
//! and in which files its imports are. Nothing here checks a module.

mod buffers;
mod files;
mod input;
mod locate;
mod memory;
mod package;
#[cfg(feature = "cli")]
mod replace;
mod tracked;
#[cfg(feature = "cli")]
mod walk;

pub use buffers::Buffers;
pub use files::{Disk, Files, reason};
pub use input::{Content, Input, is_literate, read};
pub use locate::{Locator, Settings, extension_fault};
pub use memory::InMemory;
pub use package::{Component, is_description};
pub use tracked::Tracked;
#[cfg(feature = "cli")]
pub use {replace::replace, walk::find};
