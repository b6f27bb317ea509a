//! `tyrs rewrite`.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::options::{self, Color, InputOptions};
use super::status::Status;
use super::terminal::harmless_lines;
use super::trs::Request;
use crate::rewriting::{self, Module, Trace};
use crate::wording::count;

#[derive(Debug, clap::Args)]
pub struct Rewrite {
    /// A file, or `-` for standard input
    file: PathBuf,
    /// An expression in the scope of the file
    #[arg(allow_hyphen_values = true)]
    term: String,
    /// Stop after this many steps
    #[arg(long, default_value_t = 1000, value_name = "N")]
    steps: usize,
    /// How to print the steps
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// When to use colour in diagnostics; `auto` honours NO_COLOR
    #[arg(long, value_enum, default_value_t, value_name = "WHEN")]
    color: Color,
    #[command(flatten)]
    input_options: InputOptions,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The rule, the redex, the term and its type at each step
    #[default]
    Text,
    /// One object on one line
    Json,
}

impl Rewrite {
    pub fn run(self) -> io::Result<ExitCode> {
        let Self { file, term, steps, format, color, input_options } = self;
        let is_json = format == Format::Json;
        let format = if is_json { options::Format::Json } else { options::Format::Human };
        let request = Request { file: &file, query: Some(&term), input_options, format, color };
        let rewrite = |module: Module| rewriting::rewrite(module, steps);
        request.serve(rewrite, |printer, trace| {
            if let Some(stop) = &trace.stopped {
                printer.worsen(if stop.is_failure { Status::Error } else { Status::Unsupported });
            }
            let output = if is_json { serde_json::to_string(&trace)? } else { text(&trace) };
            printer.result(&(harmless_lines(&output, "\n") + "\n"))
        })
    }
}

fn text(trace: &Trace) -> String {
    let taken = trace.steps.len().saturating_sub(1);
    let width = taken.to_string().len();
    let (indent, mut lines) = (" ".repeat(width), Vec::new());
    for (number, step) in trace.steps.iter().enumerate() {
        let mut arrow = "  ";
        if let Some(cause) = &step.cause {
            lines.push(format!("\n{number:width$}    rule   {}", cause.rule));
            lines.push(format!("{indent}    redex  {}", cause.redex));
            arrow = "->";
        }
        lines.push(match (&step.written_type, &step.untyped) {
            (Some(written), _) => format!("{indent} {arrow} {} :: {written}", step.term),
            (_, why) => format!(
                "{indent} {arrow} {} -- no type: {}",
                step.term,
                why.as_deref().unwrap_or_default()
            ),
        });
    }
    let (gap, taken) = (if lines.is_empty() { "" } else { "\n" }, count(taken, "step"));
    match &trace.stopped {
        None => lines.push(format!("{gap}Normal form after {taken}: {}", trace.result)),
        Some(stop) => {
            lines.push(format!("{gap}Stopped after {taken}: {}", stop.message));
            lines.extend(stop.term.iter().map(|term| format!("  at {term}")));
        }
    }
    lines.join("\n")
}
