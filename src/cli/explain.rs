//! `tyrs explain`.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::options::{self, Color, Format, InputOptions, OutputOptions};
use super::printer::Printer;
use super::status::Status;
use crate::driver::{Analysis, Task};
use crate::explain::{self, Refusal, Request};
use crate::proof;

#[derive(Debug, clap::Args)]
pub struct Explain {
    /// A Haskell file, or `-` for standard input; with -e it may be left out
    #[arg(value_name = "FILE", required_unless_present = "expression")]
    path: Option<PathBuf>,
    /// A top-level value or a method
    #[arg(
        required_unless_present = "expression",
        conflicts_with = "expression",
        allow_hyphen_values = true
    )]
    name: Option<String>,
    /// Explain this expression, in the scope of the file or of the Prelude
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Show the finished typing derivation instead of the constraints
    #[arg(long)]
    judgement: bool,
    /// How to print the explanation
    #[arg(long, value_enum, default_value_t)]
    format: Style,
    /// When to use colour in diagnostics; `auto` honours NO_COLOR
    #[arg(long, value_enum, default_value_t, value_name = "WHEN")]
    color: Color,
    #[command(flatten)]
    input_options: InputOptions,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Style {
    /// For a terminal
    #[default]
    Text,
    /// A document for pdflatex
    Latex,
    /// One page with no outside resources
    Html,
}

impl Explain {
    pub fn run(self) -> io::Result<ExitCode> {
        let Self { path, name, expression, judgement, format, color, input_options } = self;
        let format = match format {
            Style::Text => proof::Format::Text,
            Style::Latex => proof::Format::Latex,
            Style::Html => proof::Format::Html,
        };
        let visit = |analysis: &Analysis<'_>, _: &mut Vec<_>| {
            let (typed, world) = (analysis.typed, analysis.pipeline.world);
            let request = Request { text: analysis.text(), name: name.as_deref(), judgement };
            let document = explain::explain(&typed.program, world, &typed.scope, &request);
            document.map(|document| document.render(format))
        };
        let input = options::scope_of_expression(path.as_slice())?;
        let mut outcome = input_options
            .session()?
            .with_module(input, &Task { query: expression.as_deref(), visit: &visit });
        let mut printer =
            Printer::new(OutputOptions { format: Format::Human, color, deny_warnings: false }, 1);
        let printed = match outcome.product.take() {
            Some(Ok(text)) => printer.result(&text),
            Some(Err(refusal)) => {
                let (status, severity, message) = match refusal {
                    Refusal::Unknown(message) => (Status::BadCall, "error", message),
                    Refusal::Unreadable => (
                        Status::of(&outcome),
                        "error",
                        "it cannot be explained until its errors are mended".to_owned(),
                    ),
                    Refusal::Limit(message) => (Status::Unsupported, "unsupported", message),
                };
                printer.worsen(status);
                printer.note(&format!("{severity}: {message}"))
            }
            None => Ok(()),
        };
        let printed = printed.and_then(|()| printer.report(&outcome, Vec::new()));
        printer.finish(printed, false)
    }
}
