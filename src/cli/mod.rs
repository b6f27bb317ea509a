//! The command line. Each command has a file, with its arguments and a `run`.

mod check;
mod diff;
mod excerpt;
mod explain;
mod formats;
mod human;
mod infer;
#[cfg(feature = "lsp")]
mod lsp;
mod options;
mod printer;
mod rewrite;
mod status;
mod terminal;
mod trs;
#[cfg(feature = "watch")]
mod watch;
mod workbench;

use std::io::{self, Write};
use std::panic;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::status::Status;
use crate::{driver, project};

/// A fast type checker for a large subset of Haskell
#[derive(Debug, Parser)]
#[command(name = "tyrs", bin_name = "tyrs", version, after_help = status::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Report errors and warnings
    Check(check::Check),
    /// Check, and print the type of each top-level value or of an expression
    Infer(infer::Infer),
    /// Show how a definition or an expression gets its type
    Explain(explain::Explain),
    /// Print the type environment and the applicative term rewriting system of a file
    Trs(trs::Trs),
    /// Rewrite a term step by step, with its type at each step
    Rewrite(rewrite::Rewrite),
    #[command(flatten)]
    Workbench(workbench::Command),
    /// Run the language server, on standard input and output
    #[cfg(feature = "lsp")]
    Lsp(lsp::Lsp),
    /// Print a script that makes a shell complete tyrs's commands and options
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn run(self) -> io::Result<ExitCode> {
        match self {
            Self::Check(command) => command.run(),
            Self::Infer(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Trs(command) => command.run(),
            Self::Rewrite(command) => command.run(),
            Self::Workbench(command) => command.run(),
            #[cfg(feature = "lsp")]
            Self::Lsp(command) => command.run(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "tyrs", &mut script);
                io::stdout().write_all(&script).map(|()| ExitCode::SUCCESS)
            }
        }
    }
}

/// The error for arguments that make no sense together.
fn bad_call(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message.into())
}

pub fn main() -> ExitCode {
    let run = || Arguments::parse().command.run();
    // Every panic is caught and reported in our own words. Whoever asks for a backtrace gets it too.
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        panic::set_hook(Box::new(|_| {}));
    }
    let (status, message) = match panic::catch_unwind(run) {
        Ok(Ok(code)) => return code,
        Ok(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Ok(Err(error)) => (Status::BadCall, project::reason(&error)),
        Err(payload) => {
            let cause = driver::panic_message(&*payload);
            (Status::Bug, format!("tyrs has a bug; please report it: {cause}"))
        }
    };
    // Nothing is left to do if even this cannot be written.
    let _ = writeln!(io::stderr(), "error: {}", terminal::harmless(&message));
    status.into()
}
