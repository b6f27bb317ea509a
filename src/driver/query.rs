//! An expression to be typed in a file's scope. The phases see it appended to the file's text; the
//! user sees it as a little file of its own.

use std::sync::Arc;

use crate::source::{Diagnostic, Encoding, Name, Related, SourceFile, Span};

/// What diagnostics call the expression.
pub const NAME: &str = "<expression>";

pub struct Query {
    pub file: Arc<SourceFile>,
    /// The module's text, a line end and the expression.
    pub joined: String,
    /// Where the expression starts in `joined`.
    pub start: usize,
}

impl Query {
    pub fn new(module_text: &str, expression: &str) -> Self {
        let file = SourceFile::new(NAME.into(), expression.into(), Encoding::default());
        let joined = format!("{module_text}\n{expression}");
        Self { file: Arc::new(file), joined, start: module_text.len() + 1 }
    }

    /// Where the expression starts after an edit to either part of `joined`.
    pub fn start_in(&self, edited: &str) -> Option<usize> {
        if edited.starts_with(&self.joined[..self.start]) {
            return Some(self.start);
        }
        edited.strip_suffix(&self.file.text).map(str::len)
    }

    fn within(&self, span: Span) -> Option<Span> {
        let start = span.range().start.checked_sub(self.start)?;
        Some(Span::new(start, span.range().end - self.start))
    }

    /// Takes out the diagnostics about the expression, with spans counted from its start.
    /// `origin` is the module's.
    pub fn extract(&self, diagnostics: &mut Vec<Diagnostic>, origin: Name) -> Vec<Diagnostic> {
        let about_query = diagnostics.extract_if(.., |found| self.within(found.span).is_some());
        about_query.map(|diagnostic| self.shifted(diagnostic, origin)).collect()
    }

    fn shifted(&self, mut diagnostic: Diagnostic, origin: Name) -> Diagnostic {
        let shift = |span: &mut Span| self.within(*span).map(|within| *span = within).is_some();
        shift(&mut diagnostic.span);
        for related in &mut diagnostic.related {
            if related.origin.is_none() && !shift(&mut related.span) {
                related.origin = Some(origin);
            }
        }
        // Candidates and fixes cannot name another file.
        for outside in diagnostic.candidates.extract_if(.., |cause| !shift(&mut cause.span)) {
            let (span, message) = (outside.span, outside.message);
            diagnostic.related.push(Related { origin: Some(origin), span, message });
        }
        diagnostic.fixes.retain_mut(|fix| fix.edits.iter_mut().all(|edit| shift(&mut edit.span)));
        diagnostic
    }
}
