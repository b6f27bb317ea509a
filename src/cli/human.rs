//! Diagnostics for people, drawn by miette.

use std::fmt::{self, Display};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan};

use super::excerpt::Excerpt;
use super::terminal::{harmless, harmless_lines};
use crate::driver::Findings;
use crate::driver::report::severity_name;
use crate::source::{Diagnostic, Fix, Severity, SourceFile, Span};

/// The most related places, and the most candidates, that are drawn for one diagnostic.
const PLACES: usize = 6;
/// Bytes in the longest line that is shown as a fix would leave it.
const PREVIEW: usize = 120;

pub struct Renderer(GraphicalReportHandler);

impl Renderer {
    pub fn new(colored: bool) -> Self {
        let theme =
            if colored { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        let handler = GraphicalReportHandler::new_themed(theme).with_links(false);
        Self(handler.with_wrap_lines(false).with_context_lines(1).tab_width(8))
    }

    pub fn render(
        &self,
        findings: &Findings,
        diagnostic: &Diagnostic,
    ) -> Result<String, fmt::Error> {
        let file = &*findings.file;
        let title =
            format!("{}[{}]", severity_name(diagnostic.severity()), diagnostic.code.as_str());
        let is_placeless = diagnostic.span == Span::default() && diagnostic.related.is_empty();
        if file.text.is_empty() || (is_placeless && diagnostic.fixes.is_empty()) {
            let help = diagnostic.help.iter().map(|help| format!("; {help}")).collect::<String>();
            let message = harmless_lines(&format!("{}{help}", diagnostic.message), "; ");
            return Ok(format!("{}: {title}: {message}\n", harmless(&file.name)));
        }
        let (near, far): (Vec<_>, Vec<_>) =
            diagnostic.related.iter().take(PLACES).partition(|related| related.origin.is_none());
        let candidates = diagnostic.candidates.iter().take(PLACES);
        let mut places = vec![(diagnostic.span, diagnostic.label.clone())];
        places.extend(near.iter().map(|related| (related.span, Some(related.message.clone()))));
        places.extend(candidates.map(|other| (other.span, Some(format!("or: {}", other.message)))));
        let fixes = diagnostic.fixes.iter().map(|fix| describe(file, fix));
        let advice: Vec<_> = diagnostic.help.iter().cloned().chain(fixes).collect();

        let mut text = String::new();
        let main = Drawing {
            title: Some(title),
            severity: match diagnostic.severity() {
                Severity::Error => miette::Severity::Error,
                Severity::Warning | Severity::Unsupported => miette::Severity::Warning,
            },
            help: (!advice.is_empty()).then(|| harmless_lines(&advice.join("\n"), "\n")),
            ..Drawing::new(file, &diagnostic.message, places)
        };
        self.0.render_report(&mut text, &main)?;
        for related in far {
            let places = vec![(related.span, None)];
            let note = Drawing::new(findings.file_of(related), &related.message, places);
            self.0.render_report(&mut text, &note)?;
        }
        Ok(text.replacen("\n\n", "\n", 1) + "\n")
    }
}

/// What a fix does and, if it changes a part of one short line, what that line becomes.
fn describe(file: &SourceFile, fix: &Fix) -> String {
    let preview = || {
        let line = file.line(file.lines().line_of(fix.edits.first()?.span.range().start));
        let (mut edited, mut done) =
            (String::new(), Some(line.start).filter(|_| line.len() <= PREVIEW)?);
        for edit in &fix.edits {
            edited.extend([file.text.get(done..edit.span.range().start)?, &edit.text]);
            done = edit.span.range().end;
        }
        edited += file.text.get(done..line.end)?;
        (!edited.contains(['\n', '\r']) && !edited.trim().is_empty()).then_some(edited)
    };
    match preview() {
        Some(line) => format!("{}:\n  {}", fix.message, line.trim()),
        None => fix.message.clone(),
    }
}

/// A message about places in one file, in the form that miette draws.
struct Drawing {
    title: Option<String>,
    severity: miette::Severity,
    message: String,
    help: Option<String>,
    excerpt: Excerpt,
    labels: Vec<LabeledSpan>,
}

impl Drawing {
    /// A note. The first place is the primary one.
    fn new(file: &SourceFile, message: &str, places: Vec<(Span, Option<String>)>) -> Self {
        let (spans, texts): (Vec<_>, Vec<_>) = places.into_iter().unzip();
        let excerpt = Excerpt::new(file, &spans);
        let labels = excerpt.marks().zip(texts).enumerate().map(|(number, (span, text))| {
            let text = text.map(|text| harmless_lines(&text, "\n"));
            match number {
                0 => LabeledSpan::new_primary_with_span(text, span),
                _ => LabeledSpan::new_with_span(text, span),
            }
        });
        let (labels, message) = (labels.collect(), harmless_lines(message, "\n"));
        Self {
            title: None,
            severity: miette::Severity::Advice,
            message,
            help: None,
            excerpt,
            labels,
        }
    }
}

impl Display for Drawing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl fmt::Debug for Drawing {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}

impl std::error::Error for Drawing {}

fn boxed(text: Option<&String>) -> Option<Box<dyn Display + '_>> {
    Some(Box::new(text?))
}

impl miette::Diagnostic for Drawing {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        boxed(self.title.as_ref())
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(self.severity)
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        boxed(self.help.as_ref())
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}
