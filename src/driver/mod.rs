//! Driving the check: from inputs to reports.
//!
//! As in GHC, a downsweep ([`imports`]) reads a [`summary`] of each file that the inputs reach, and
//! an upsweep ([`graph`]) takes each through the [`pipeline`] once its imports are checked.
//!
//! A [`Session`] does that once for each input, as a [`Task`] says. A command that needs more than
//! diagnostics gives its task a function that looks at each input's [`Analysis`]. A [`Workspace`]
//! keeps files checked while they change.

mod dialect;
mod graph;
mod imports;
mod outcome;
mod pipeline;
mod query;
pub mod report;
mod session;
mod signatures;
mod summary;
mod workers;
mod workspace;
mod world;

pub use dialect::Parsed;
pub use outcome::{Findings, Outcome, is_fault};
pub use pipeline::{Analysis, Inference, Pipeline, Typed};
pub use query::NAME as QUERY_NAME;
pub use session::{Session, Task};
pub use signatures::{printed, signatures};
pub use workers::panic_message;
pub use workspace::{FileContext, Workspace};
