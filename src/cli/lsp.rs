//! `tyrs lsp`.

use std::io;
use std::process::ExitCode;

use super::options::InputOptions;

#[derive(Debug, clap::Args)]
pub struct Lsp {
    /// Has no effect; some editors always pass it
    #[arg(long = "stdio")]
    _stdio: bool,
    #[command(flatten)]
    input_options: InputOptions,
}

impl Lsp {
    pub fn run(self) -> io::Result<ExitCode> {
        let was_shut_down = crate::lsp::serve(self.input_options.session()?.settings())?;
        Ok(if was_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}
