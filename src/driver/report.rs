//! Reports with lines and columns: the library's results, which serialise to the JSON format.

use serde::{Serialize, Serializer};

use super::{Findings, Outcome};
use crate::source::{self, Severity, SourceFile};

/// Everything that tyrs has to say about one file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The file's name, as it was given.
    pub file: String,
    /// What GHC would say.
    pub verdict: Verdict,
    /// The top-level values that have a type, in source order. Empty unless types were asked for.
    pub signatures: Vec<Signature>,
    /// In source order, after those of any imported file that is at fault.
    pub diagnostics: Vec<Diagnostic>,
}

/// What GHC would say of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// GHC would accept it.
    Ok,
    /// GHC would reject it, or a module that it imports.
    Error,
    /// It needs something that tyrs lacks, which a diagnostic names.
    Unsupported,
}

/// The type of a top-level value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Signature {
    /// An operator comes without parentheses.
    pub name: String,
    /// The type with the user's synonyms. In JSON this field is `type`.
    #[serde(rename = "type")]
    pub written: String,
    /// The type without any synonym.
    pub expanded: String,
    /// Whether the file itself has a signature for it.
    pub declared: bool,
    /// The name where it is defined.
    pub span: Span,
}

/// An error, a warning, or something that tyrs cannot judge.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How it bears on the verdict.
    #[serde(serialize_with = "severity")]
    pub severity: Severity,
    /// The stable name of its kind, such as `type-mismatch`.
    pub code: &'static str,
    /// What is wrong. The first line stands alone, and further ones give detail.
    pub message: String,
    /// The file of `span`, the candidates and the fixes.
    pub file: String,
    /// The likeliest cause.
    pub span: Span,
    /// A few words about the text at `span`.
    pub label: Option<String>,
    /// Advice on what to do.
    pub help: Option<String>,
    /// The evidence.
    pub related: Vec<Related>,
    /// The other possible causes, best first.
    pub candidates: Vec<Candidate>,
    /// Ways to mend it, each complete in itself.
    pub fixes: Vec<Fix>,
}

/// Evidence at another place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Related {
    /// The file of `span`.
    pub file: String,
    /// The place.
    pub span: Span,
    /// What it shows.
    pub message: String,
}

/// Another possible cause of an error.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// The place.
    pub span: Span,
    /// What may be wrong there.
    pub message: String,
}

/// A change that mends a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does.
    pub message: String,
    /// In source order, without overlap.
    pub edits: Vec<Edit>,
}

/// A replacement of some text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Edit {
    /// The text to replace; empty for an insertion.
    pub span: Span,
    /// The new text.
    pub text: String,
}

/// A stretch of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Span {
    /// Its first character.
    pub start: Position,
    /// Just after its last character.
    pub end: Position,
}

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters. A tab is one character.
    pub column: usize,
}

/// The name of a severity in every format.
pub(crate) fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Unsupported => "unsupported",
    }
}

fn severity<S: Serializer>(severity: &Severity, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(severity_name(*severity))
}

impl Report {
    pub(crate) fn new<T>(outcome: &Outcome<T>, signatures: Vec<Signature>) -> Self {
        let diagnostics = outcome.diagnostics().map(|(file, found)| Diagnostic::new(file, found));
        let (file, verdict) = (outcome.name.clone(), outcome.verdict());
        Self { file, verdict, signatures, diagnostics: diagnostics.collect() }
    }
}

impl Diagnostic {
    pub(crate) fn new(findings: &Findings, diagnostic: &source::Diagnostic) -> Self {
        let locate = |span| Span::new(&findings.file, span);
        let related = diagnostic.related.iter().map(|related| {
            let file = findings.file_of(related);
            let span = Span::new(file, related.span);
            Related { file: file.name.clone(), span, message: related.message.clone() }
        });
        let candidates = diagnostic.candidates.iter().map(|candidate| Candidate {
            span: locate(candidate.span),
            message: candidate.message.clone(),
        });
        let edit = |edit: &source::Edit| Edit { span: locate(edit.span), text: edit.text.clone() };
        let fixes = diagnostic.fixes.iter().map(|fix| Fix {
            message: fix.message.clone(),
            edits: fix.edits.iter().map(edit).collect(),
        });
        Self {
            severity: diagnostic.severity(),
            code: diagnostic.code.as_str(),
            message: diagnostic.message.clone(),
            file: findings.file.name.clone(),
            span: locate(diagnostic.span),
            label: diagnostic.label.clone(),
            help: diagnostic.help.clone(),
            related: related.collect(),
            candidates: candidates.collect(),
            fixes: fixes.collect(),
        }
    }
}

impl Span {
    pub(crate) fn new(file: &SourceFile, span: source::Span) -> Self {
        let position = |offset: u32| {
            let (line, column) = file.position(offset as usize);
            Position { line: line + 1, column: column + 1 }
        };
        Self { start: position(span.start), end: position(span.end) }
    }
}
