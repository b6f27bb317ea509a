//! What a phase has to say about a place.

use super::{Code, Name, Span};

/// How a diagnostic bears on the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// GHC would reject the file.
    Error,
    /// The file is accepted, but this is probably not what was meant.
    Warning,
    /// The file needs something that tyrs lacks, so it cannot be judged.
    Unsupported,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    /// One sentence with code in backticks and no final stop; further lines give detail.
    pub message: String,
    pub span: Span,
    /// A few words to show under the span.
    pub label: Option<String>,
    pub help: Option<String>,
    pub related: Vec<Related>,
    /// Other possible causes, best first.
    pub candidates: Vec<Candidate>,
    pub fixes: Vec<Fix>,
    /// What `help` proposes for an unbound name, where that bears on whether to propose an import.
    pub suggestion: Option<Suggestion>,
}

/// A replacement for an unbound name that is more than a guess at its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suggestion {
    /// The same name with a qualifier, as `Map.insert` for `insert`.
    Qualified,
    /// Haskell's word for a name from another language, as `length` for `len`.
    Translation,
    /// The name itself, from a module that is not imported yet.
    Import,
}

/// Evidence at another place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// The origin of the module that holds the span, if that is not the diagnostic's own.
    pub origin: Option<Name>,
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub message: String,
    /// In source order, without overlap.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn insert(at: u32, text: impl Into<String>) -> Self {
        Self::replace(Span { start: at, end: at }, text)
    }
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            span,
            label: None,
            help: None,
            related: Vec::new(),
            candidates: Vec::new(),
            fixes: Vec::new(),
            suggestion: None,
        }
    }

    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { origin: None, span, message: message.into() });
        self
    }

    /// Adds a fix that replaces one span.
    pub fn with_fix(
        mut self,
        message: impl Into<String>,
        span: Span,
        text: impl Into<String>,
    ) -> Self {
        let edits = vec![Edit { span, text: text.into() }];
        self.fixes.push(Fix { message: message.into(), edits });
        self
    }
}
