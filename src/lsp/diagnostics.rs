//! Diagnostics in the protocol's form.

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString};

use super::documents::{Chart, Documents};
use crate::project::Outcome;
use crate::source::{Code, Diagnostic, Name, Severity, Span};

/// How many errors of imported files a failed import points at.
const CAUSES: usize = 5;

/// The file's own diagnostics.
pub fn own(outcome: &Outcome<()>) -> impl Iterator<Item = &Diagnostic> {
    outcome.own.iter().flat_map(|findings| &findings.diagnostics)
}

pub fn convert(
    documents: &Documents<'_>,
    chart: &Chart,
    outcome: &Outcome<()>,
    diagnostic: &Diagnostic,
) -> lsp_types::Diagnostic {
    let place = |origin: Option<Name>, span: Span, message: String| {
        let location = match origin {
            Some(other) => documents.chart(other)?.location(span),
            None => chart.location(span),
        };
        Some(DiagnosticRelatedInformation { location, message })
    };
    let evidence =
        diagnostic.related.iter().map(|it| place(it.origin, it.span, it.message.clone()));
    let candidates =
        diagnostic.candidates.iter().map(|it| place(None, it.span, format!("or: {}", it.message)));
    let imported = outcome.inherited.iter().filter(|_| diagnostic.code == Code::FailedImport);
    let causes = imported
        .flat_map(|findings| findings.diagnostics.iter().map(|cause| (findings.origin, cause)))
        .filter(|(_, cause)| cause.severity() == Severity::Error)
        .take(CAUSES)
        .map(|(origin, cause)| place(Some(origin), cause.span, cause.message.clone()));
    let related: Vec<_> = evidence.chain(candidates).chain(causes).flatten().collect();
    let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
    lsp_types::Diagnostic {
        range: chart.range(diagnostic.span),
        severity: Some(match diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Unsupported => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.as_str().to_owned())),
        source: Some("tyrs".to_owned()),
        message: std::iter::once(diagnostic.message.clone()).chain(help).collect(),
        related_information: (!related.is_empty()).then_some(related),
        ..Default::default()
    }
}
