//! The formats that programs read.

use std::fmt::Write;

use super::terminal::{harmless, harmless_lines, is_harmful};
use crate::driver::report::{Diagnostic, Report, Span, severity_name};
use crate::source::Severity;

/// One line. JSON allows some harmful characters in a string, and those are escaped too.
pub fn json(report: &Report) -> serde_json::Result<String> {
    let mut line = serde_json::to_string(report)?;
    if line.contains(is_harmful) {
        line = line.chars().fold(String::new(), |mut escaped, character| {
            match is_harmful(character) {
                true => drop(write!(escaped, "\\u{:04x}", u32::from(character))),
                false => escaped.push(character),
            }
            escaped
        });
    }
    Ok(line + "\n")
}

fn place(file: &str, span: Span) -> String {
    format!("{}:{}:{}", harmless(file), span.start.line, span.start.column)
}

/// The message and all that comes with it, as plain lines.
fn body(diagnostic: &Diagnostic, separator: &str) -> String {
    let Diagnostic { message, file, label, help, related, candidates, fixes, .. } = diagnostic;
    let mut parts = vec![message.clone()];
    parts.extend(label.iter().map(|label| format!("here: {label}")));
    parts.extend(related.iter().map(|r| format!("at {}: {}", place(&r.file, r.span), r.message)));
    parts
        .extend(candidates.iter().map(|c| format!("or at {}: {}", place(file, c.span), c.message)));
    parts.extend(help.iter().map(|help| format!("help: {help}")));
    parts.extend(fixes.iter().map(|fix| format!("fix: {}", fix.message)));
    harmless_lines(&parts.join("\n"), separator)
}

/// GHC's form: a first line that names the place, and an indented body.
pub fn short(diagnostic: &Diagnostic) -> String {
    let (place, severity) = (place(&diagnostic.file, diagnostic.span), diagnostic.severity);
    let (code, body) = (diagnostic.code, body(diagnostic, "\n    "));
    format!("{place}: {}: [{code}] {body}\n", severity_name(severity))
}

/// A workflow command of GitHub Actions.
pub fn github(diagnostic: &Diagnostic) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\n', "%0A");
    let file = data(&harmless(&diagnostic.file)).replace(':', "%3A").replace(',', "%2C");
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Unsupported => "notice",
    };
    let Span { start, end } = diagnostic.span;
    let mut place = format!("file={file},line={},endLine={}", start.line, end.line);
    // GitHub takes columns only within one line, and its end is inclusive.
    if start.line == end.line {
        place += &format!(",col={},endColumn={}", start.column, start.column.max(end.column - 1));
    }
    format!("::{level} {place},title={}::{}\n", diagnostic.code, data(&body(diagnostic, "\n")))
}
