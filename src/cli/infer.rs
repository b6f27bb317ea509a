//! `tyrs infer`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::options::{self, Format, InputOptions, OutputOptions};
use super::printer::Printer;
use super::status::Status;
use super::terminal::{harmless, harmless_lines};
use super::{bad_call, diff};
use crate::driver::report::{Signature, Verdict};
use crate::driver::{self, Analysis, Outcome, Session, Task};
use crate::editor::{self, Annotation};
use crate::project::{self, Input};
use crate::source::Name;
use crate::wording::count;

#[derive(Debug, clap::Args)]
pub struct Infer {
    /// Files, folders, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the type of this expression, in the scope of one file or of the Prelude
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["write", "diff"])]
    expression: Option<String>,
    /// Insert the missing top-level signatures into the files
    #[arg(long, requires = "paths")]
    write: bool,
    /// Show what --write would insert, and change nothing
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    input_options: InputOptions,
    #[command(flatten)]
    output_options: OutputOptions,
}

impl Infer {
    pub fn run(self) -> io::Result<ExitCode> {
        let Self { paths, expression, write, diff, input_options, output_options } = self;
        if diff && output_options.format == Format::Json {
            return Err(bad_call("`--diff` and `--format json` both need standard output"));
        }
        if write && !diff && paths.iter().any(|path| options::is_standard_input(path)) {
            return Err(bad_call("`--write` cannot change standard input; `--diff` can show how"));
        }
        let mut session = input_options.session()?;
        let inputs = match &expression {
            Some(_) => vec![options::scope_of_expression(&paths)?],
            None => options::inputs(&session, &paths)?,
        };
        let (total, mut printer) = (inputs.len(), Printer::new(output_options, inputs.len()));
        let printed = if write || diff {
            annotate(&mut session, inputs, &mut printer, diff)
        } else {
            let task = Task { query: expression.as_deref(), visit: &driver::signatures };
            session.run(inputs, &task, |mut outcome| {
                let signatures = outcome.product.take().unwrap_or_default();
                if output_options.format != Format::Json {
                    let heading = (total > 1).then_some(outcome.name.as_str());
                    printer.result(&listing(heading, &signatures, expression.is_some()))?;
                }
                printer.report(&outcome, signatures)
            })
        };
        printer.finish(printed, total > 1)
    }
}

fn listing(heading: Option<&str>, signatures: &[Signature], is_expression: bool) -> String {
    let heading = heading.filter(|_| !signatures.is_empty());
    let heading = heading.map(|path| format!("-- {}\n", harmless(path)));
    let lines = signatures.iter().map(|Signature { name, written, .. }| {
        let name = if is_expression { name } else { &Name::new(name).prefix_form() };
        format!("{} :: {}\n", harmless_lines(name, "\n"), harmless(written))
    });
    heading.into_iter().chain(lines).collect()
}

fn annotate(
    session: &mut Session<'_>,
    inputs: Vec<Input>,
    printer: &mut Printer,
    only_show: bool,
) -> io::Result<()> {
    let mut paths = inputs.iter().map(|input| input.path.clone()).collect::<Vec<_>>().into_iter();
    let visit = |analysis: &Analysis<'_>, notes: &mut Vec<_>| {
        (driver::signatures(analysis, notes), editor::annotate(analysis, notes))
    };
    session.run(inputs, &Task { query: None, visit: &visit }, |mut outcome: Outcome<_>| {
        let path = paths.next().unwrap_or_default();
        let (signatures, annotation) = outcome.product.take().unzip();
        printer.report(&outcome, signatures.unwrap_or_default())?;
        match annotation.filter(|_| outcome.verdict() == Verdict::Ok) {
            None if only_show => Ok(()),
            None => printer.note(&format!("{}: left as it is", outcome.name)),
            Some(annotation) if annotation.insertions.is_empty() => Ok(()),
            Some(annotation) if only_show => {
                let stdout = io::stdout();
                let colored = printer.output_options.color.is_on(&stdout);
                printer.result(&diff::unified(&annotation, stdout.is_terminal(), colored))
            }
            Some(annotation) => write(&path, &annotation, printer),
        }
    })
}

fn write(path: &Path, annotation: &Annotation, printer: &mut Printer) -> io::Result<()> {
    let Annotation { file, insertions } = annotation;
    let encode = |insertions| file.encoding.encode(&file.text, insertions);
    let written = match (encode(&[]), encode(insertions)) {
        (Some(old), Some(new)) => project::replace(path, &old, &new),
        _ => Err("its encoding cannot hold the signatures".to_owned()),
    };
    let note = match written {
        Ok(()) => format!("wrote {}", count(insertions.len(), "signature")),
        Err(why) => {
            printer.worsen(Status::BadCall);
            format!("error: cannot be written: {why}")
        }
    };
    printer.note(&format!("{}: {note}", file.name))
}
