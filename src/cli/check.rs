//! `tyrs check`.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::options::{self, InputOptions, OutputOptions};
use super::printer::Printer;

#[derive(Debug, clap::Args)]
pub struct Check {
    /// Files, folders, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Keep running, and check again whenever a file changes
    #[cfg(feature = "watch")]
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    input_options: InputOptions,
    #[command(flatten)]
    output_options: OutputOptions,
}

impl Check {
    pub fn run(self) -> io::Result<ExitCode> {
        let session = self.input_options.session()?;
        #[cfg(feature = "watch")]
        if self.watch {
            return super::watch::run(&self.paths, &session.settings(), self.output_options);
        }
        let inputs = options::inputs(&session, &self.paths)?;
        let mut printer = Printer::new(self.output_options, inputs.len());
        let printed = session.check_only(inputs, |outcome| printer.report(&outcome, Vec::new()));
        printer.finish(printed, true)
    }
}
