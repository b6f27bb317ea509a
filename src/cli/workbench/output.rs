//! Writes the workbench's replies and errors, and chooses the exit code.

use std::io::{self, Write};
use std::process::ExitCode;

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, Report};
use serde_json::json;

use super::{Common, Format};
use crate::calculus::{Error, Input, Reply, Verdict};
use crate::cli::excerpt::Excerpt;
use crate::cli::status::Status;
use crate::proof::{self, Document, visible};
use crate::source::{Encoding, SourceFile, Span};

/// A reader that has gone away changes nothing about the answer.
fn finish(mut stream: impl Write, text: &str, status: Status) -> io::Result<ExitCode> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(status.into()),
    }
}

pub fn reply(reply: Reply, format: Format) -> io::Result<ExitCode> {
    let Reply { verdict, lines, mut json, document } = reply;
    let page = |document: Option<Document>, format| {
        let document = document.unwrap_or_else(|| {
            let mut plain = Document::new("Answer");
            plain.lines(&lines);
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
    let status = match verdict {
        Verdict::Yes => Status::Ok,
        Verdict::No => Status::Error,
        Verdict::Undecided => Status::Unsupported,
    };
    finish(io::stdout().lock(), &text, status)
}

/// `solving` says whether JSON must have the fields of `unify`.
pub fn error(error: Error, input: &Input, common: &Common, solving: bool) -> io::Result<ExitCode> {
    let (status, json, report) = match error {
        Error::Input { span, message } => {
            (Status::BadCall, None, located(input, common, span, &message))
        }
        Error::IllTyped { span, message } => {
            let json = json!({"type": null, "reason": message});
            (Status::Error, Some(json), located(input, common, span, &message))
        }
        Error::Limit(limit) => {
            let mut json = match solving {
                true => json!({"result": "stuck", "solution": {}, "residual": []}),
                false => json!({}),
            };
            json["limit"] = limit.to_string().into();
            (Status::Unsupported, Some(json), Report::msg(limit))
        }
    };
    if let Some(json) = json.filter(|_| common.format == Format::Json) {
        return finish(io::stdout().lock(), &format!("{json}\n"), status);
    }
    let colored = common.color.is_on(&io::stderr());
    let theme = if colored { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let mut text = String::new();
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    handler.render_report(&mut text, report.as_ref()).map_err(io::Error::other)?;
    finish(io::stderr().lock(), &text, status)
}

/// A report that shows the place in the file or argument that holds `span`.
fn located(input: &Input, common: &Common, span: Span, message: &str) -> Report {
    let diagnostic = MietteDiagnostic::new(visible(message));
    let file =
        common.file.iter().zip(input.file).map(|(path, part)| (path.display().to_string(), part));
    let arguments =
        input.arguments.iter().zip(1..).map(|(&part, number)| (format!("argument {number}"), part));
    let Some((name, part)) = file.chain(arguments).find(|(_, part)| part.contains(span)) else {
        return Report::new(diagnostic);
    };
    let file = SourceFile::new(name, input.text[part.range()].to_owned(), Encoding::default());
    let excerpt =
        Excerpt::new(&file, &[Span { start: span.start - part.start, end: span.end - part.start }]);
    let labels: Vec<_> = excerpt.marks().map(LabeledSpan::underline).collect();
    Report::new(diagnostic.with_labels(labels)).with_source_code(excerpt)
}
