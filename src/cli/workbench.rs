//! The commands of the unification workbench.

use std::io;
use std::process::ExitCode;

/// A command of the workbench.
#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Solve equations between terms
    Unify,
    /// Apply, compose, compare and describe substitutions
    Subst,
    /// Normalise, compare and type terms
    Term,
}

impl Command {
    pub fn run(self) -> io::Result<ExitCode> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "the workbench is not built yet"))
    }
}
