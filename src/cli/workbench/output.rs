//! Writes the workbench's replies and errors, and chooses the exit code.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource, Report,
};
use serde_json::json;

use super::{Common, Format};
use crate::calculus::{Error, Input, Reply, Verdict};
use crate::proof::{self, Document, visible};
use crate::source::Span;

const BAD_CALL: u8 = 2;
/// The characters of a long line that are shown before a fault, of the fault, and after it.
const WINDOW: usize = 50;

fn exit_code(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Yes => 0,
        Verdict::No => 1,
        Verdict::Undecided => 3,
    }
}

/// A reader that has gone away changes nothing about the answer.
fn finish(mut stream: impl Write, text: &str, code: u8) -> io::Result<ExitCode> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(ExitCode::from(code)),
    }
}

pub fn reply(reply: Reply, format: Format) -> io::Result<ExitCode> {
    let Reply { verdict, lines, mut json, document } = reply;
    let page = |document: Option<Document>, format| {
        let document = document.unwrap_or_else(|| {
            let mut plain = Document::new("Answer");
            plain.table(lines.iter().map(|line| vec![line.clone()]));
            plain
        });
        document.render(format)
    };
    let text = match format {
        Format::Json => {
            if let Some(document) = document {
                json["trace"] = document.render(proof::Format::Text).into();
            }
            format!("{json}\n")
        }
        Format::Text if document.is_none() => {
            lines.iter().map(|line| visible(line) + "\n").collect()
        }
        Format::Text => page(document, proof::Format::Text),
        Format::Latex => page(document, proof::Format::Latex),
        Format::Html => page(document, proof::Format::Html),
    };
    finish(io::stdout().lock(), &text, exit_code(verdict))
}

pub fn unreadable(path: &Path, error: &io::Error) -> io::Result<ExitCode> {
    let message = visible(&format!("can't read `{}`: {error}", path.display()));
    complain(&Report::msg(message), BAD_CALL)
}

pub fn error(error: Error, input: &Input, common: &Common, solving: bool) -> io::Result<ExitCode> {
    let as_json =
        |verdict, json| finish(io::stdout().lock(), &format!("{json}\n"), exit_code(verdict));
    let wants_json = common.format == Format::Json;
    match error {
        Error::Limit(limit) if wants_json => {
            let mut json = json!({"limit": limit.to_string()});
            if solving {
                json["result"] = "stuck".into();
                (json["solution"], json["residual"]) = (json!({}), json!([]));
            }
            as_json(Verdict::Undecided, json)
        }
        Error::IllTyped { message, .. } if wants_json => {
            as_json(Verdict::No, json!({"type": null, "reason": message}))
        }
        Error::Limit(limit) => complain(&Report::msg(limit), exit_code(Verdict::Undecided)),
        Error::IllTyped { span, message } => {
            complain(&located(input, common, span, &message), exit_code(Verdict::No))
        }
        Error::Input { span, message } => {
            complain(&located(input, common, span, &message), BAD_CALL)
        }
    }
}

fn complain(report: &Report, code: u8) -> io::Result<ExitCode> {
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let theme =
        if coloured { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler =
        GraphicalReportHandler::new_themed(theme).with_context_lines(0).with_wrap_lines(false);
    let mut text = String::new();
    handler.render_report(&mut text, report.as_ref()).map_err(io::Error::other)?;
    finish(io::stderr().lock(), &text, code)
}

/// A report that shows the place in the file or argument, with no more of a long line than helps.
fn located(input: &Input, common: &Common, span: Span, message: &str) -> Report {
    let argument = input.arguments.iter().position(|argument| argument.contains(span));
    let (name, part) = match (argument, &common.file) {
        (Some(index), _) => (format!("argument {}", index + 1), input.arguments[index]),
        (None, Some(path)) => (path.display().to_string(), input.file.unwrap_or_default()),
        (None, None) => ("input".into(), Span::new(0, input.text.len())),
    };
    let Span { start, end } = span;
    let text = |from: u32, to: u32| input.text.get(from as usize..to as usize).unwrap_or_default();
    let (before, fault, after) = (text(part.start, start), text(start, end), text(end, part.end));
    let in_line = |character: &char| !matches!(character, '\n' | '\r');
    let shown = |characters: Vec<char>| visible(&String::from_iter(characters).replace('\t', " "));
    let rest = |text: &str| text.chars().take_while(in_line).take(WINDOW).collect::<Vec<_>>();

    let mut lead: Vec<char> = before.chars().rev().take_while(in_line).take(2 * WINDOW).collect();
    lead.reverse();
    let whole = rest(fault).len() == fault.chars().count();
    let lead = "\n".repeat(before.matches('\n').count()) + &shown(lead);
    let (fault, after) = (shown(rest(fault)), if whole { shown(rest(after)) } else { " …".into() });
    let label = LabeledSpan::underline(lead.len()..lead.len() + fault.len().max(1));
    let source = NamedSource::new(visible(&name), format!("{lead}{fault}{after} "));
    Report::new(MietteDiagnostic::new(visible(message)).with_label(label)).with_source_code(source)
}
