//! `tyrs check`.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::options::{self, Reading, Showing};
use super::printer::Printer;
use super::watch;

#[derive(Debug, clap::Args)]
pub struct Check {
    /// Files, folders, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Keep running, and check again whenever a file changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    showing: Showing,
}

impl Check {
    pub fn run(self) -> io::Result<ExitCode> {
        let session = self.reading.session()?;
        if self.watch {
            return watch::run(&self.paths, &session.settings(), self.showing);
        }
        let inputs = options::inputs(&session, &self.paths)?;
        let mut printer = Printer::new(self.showing, inputs.len());
        let printed = session.conclude(inputs, |outcome| printer.report(&outcome, Vec::new()));
        printer.finish(printed, true)
    }
}
