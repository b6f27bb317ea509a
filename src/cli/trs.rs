//! `tyrs trs`.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::bad_call;
use super::options::{self, Color, InputOptions, OutputOptions};
use super::printer::Printer;
use super::status::Status;
use super::terminal::harmless_lines;
use crate::driver::report::Verdict;
use crate::driver::{Analysis, Task};
use crate::rewriting::{self, Exchange, Module};

#[derive(Debug, clap::Args)]
pub struct Trs {
    /// A file, or `-` for standard input
    file: PathBuf,
    /// How to print the rules
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Split patterns so that no two rules overlap
    #[arg(long)]
    disjoint: bool,
    /// When to use colour in diagnostics; `auto` honours NO_COLOR
    #[arg(long, value_enum, default_value_t, value_name = "WHEN")]
    color: Color,
    #[command(flatten)]
    input_options: InputOptions,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// With the types, and with the overlaps
    #[default]
    Text,
    /// For the termination and confluence competitions' tools
    Ari,
    /// Their older format
    Wst,
}

impl Trs {
    pub fn run(self) -> io::Result<ExitCode> {
        let Self { file, format, disjoint, color, input_options } = self;
        let format = match format {
            Format::Text => None,
            Format::Ari => Some(Exchange::Ari),
            Format::Wst => Some(Exchange::Wst),
        };
        let request = Request {
            file: &file,
            query: None,
            input_options,
            format: options::Format::Human,
            color,
        };
        let describe = |module: Module| rewriting::describe(module, format, disjoint);
        request.serve(describe, |printer, described| match described {
            Ok(text) => printer.result(&(harmless_lines(&text, "\n") + "\n")),
            Err(limit) => {
                printer.worsen(Status::Unsupported);
                printer.note(&format!("unsupported: {limit}"))
            }
        })
    }
}

/// One file to check, for a command that works on its rules.
pub struct Request<'a> {
    pub file: &'a Path,
    pub query: Option<&'a str>,
    pub input_options: InputOptions,
    /// For the diagnostics.
    pub format: options::Format,
    pub color: Color,
}

impl Request<'_> {
    /// Shows the file's diagnostics if it has errors, and otherwise what `make` makes of it.
    pub fn serve<T: Send>(
        self,
        make: impl Fn(Module) -> T + Sync,
        show: impl FnOnce(&mut Printer, T) -> io::Result<()>,
    ) -> io::Result<ExitCode> {
        let Self { file, query, input_options, format, color } = self;
        if file.is_dir() {
            return Err(bad_call(format!(
                "`{}` is a folder, but one file is needed",
                file.display()
            )));
        }
        let visit = |analysis: &Analysis<'_>, _: &mut Vec<_>| {
            let (typed, world) = (analysis.typed, analysis.pipeline.world);
            let (interface, query) = (&typed.checked.interface, typed.checked.query.as_ref());
            let module =
                Module { program: &typed.program, naming: &typed.scope, world, interface, query };
            (!analysis.has_errors()).then(|| make(module))
        };
        let mut outcome = input_options
            .session()?
            .with_module(options::input(file), &Task { query, visit: &visit });
        let mut printer = Printer::new(OutputOptions { format, color, deny_warnings: false }, 1);
        let printed = match outcome.product.take().flatten() {
            Some(product) if outcome.verdict() == Verdict::Ok => show(&mut printer, product),
            _ => printer.report(&outcome, Vec::new()),
        };
        printer.finish(printed, false)
    }
}
