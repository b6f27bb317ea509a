//! From paths to reports: finding files and packages, the import graph and the parallel driver.
//!
//! A [`Session`] checks [`Input`]s, and whatever they import, as a [`Task`] says. A command that
//! needs more than diagnostics gives its task a function that looks at each input's [`Analysis`].
//! A [`Workspace`] keeps files checked while they change, and [`editor`] answers questions on them.

mod analysis;
mod annotate;
pub mod editor;
mod files;
mod graph;
mod import_faults;
mod load;
mod locate;
mod outcome;
mod package;
mod query;
pub mod report;
mod session;
mod signatures;
mod tracked;
mod unit;
mod walk;
mod workers;
mod workspace;
mod world;

pub use analysis::Analysis;
pub use annotate::{Annotation, annotate};
pub use files::{Disk, Isolated, reason, replace};
pub use load::{Content, Input, extension_fault};
pub use locate::Settings;
pub use outcome::{Findings, Outcome};
pub use package::is_description;
pub use query::NAME as QUERY_NAME;
pub use session::{Session, Task};
pub use signatures::signatures;
pub use tracked::Tracked;
pub use walk::find;
pub use workers::panic_message;
pub use workspace::{Buffers, Workspace};
