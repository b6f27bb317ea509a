//! Diagnostics in the protocol's form.

use serde_json::{Value, json};

use super::documents::{Documents, PositionMap};
use super::protocol::{DiagnosticSeverity, without_nulls};
use crate::driver::Outcome;
use crate::source::{Code, Diagnostic, Name, Severity, Span};

/// How many errors of imported files a failed import points at.
const CAUSES: usize = 5;

/// The file's own diagnostics.
pub fn own(outcome: &Outcome<()>) -> impl Iterator<Item = &Diagnostic> {
    outcome.own.iter().flat_map(|findings| &findings.diagnostics)
}

pub fn convert(
    documents: &Documents<'_>,
    positions: &PositionMap,
    outcome: &Outcome<()>,
    diagnostic: &Diagnostic,
) -> Value {
    let place = |origin: Option<Name>, span: Span, message: String| {
        let location = match origin {
            Some(other) => documents.positions(other)?.location(span),
            None => positions.location(span),
        };
        Some(json!({ "location": location, "message": message }))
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
    let severity = match diagnostic.severity() {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Unsupported => DiagnosticSeverity::Information,
    };
    without_nulls(json!({
        "range": positions.range(diagnostic.span),
        "severity": severity as u8,
        "code": diagnostic.code.as_str(),
        "source": "tyrs",
        "message": std::iter::once(diagnostic.message.clone()).chain(help).collect::<String>(),
        "relatedInformation": (!related.is_empty()).then_some(related),
    }))
}
