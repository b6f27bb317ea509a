//! The open documents, and the protocol's ways of naming files and places.

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};

use super::protocol::{Position, Range, TextDocumentContentChangeEvent};
use super::uri::Uri;
use crate::driver::{Outcome, Workspace};
use crate::source::{ColumnUnit, Edit, Lines, Name, SourceFile, Span};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

pub struct Document {
    /// As the client spells it.
    pub uri: Uri,
    pub path: PathBuf,
    pub version: i32,
    pub text: String,
    /// What the client was last told about this version.
    pub published: Option<(Arc<Outcome<()>>, Vec<Value>)>,
}

impl Document {
    pub fn change(&mut self, change: TextDocumentContentChangeEvent, unit: ColumnUnit) {
        let Some(Range { start, end }) = change.range else {
            self.text = change.text;
            return;
        };
        let lines = Lines::new(&self.text);
        let [start, end] = [start, end]
            .map(|at| lines.offset(&self.text, at.line as usize, at.character as usize, unit));
        self.text.replace_range(start.min(end)..start.max(end), &change.text);
    }
}

/// The files that the server knows, with what the client needs to find a place in them.
pub struct Documents<'f> {
    pub workspace: Workspace<'f>,
    /// The one that changed last comes first.
    pub open: Vec<Document>,
    /// What a column counts.
    pub unit: ColumnUnit,
}

impl Documents<'_> {
    pub fn remove(&mut self, uri: &Uri) -> Option<Document> {
        let path = uri.path();
        let place = self.open.iter().position(|document| document.path == path)?;
        Some(self.open.remove(place))
    }

    /// Adds a document that is new or has changed.
    pub fn insert(&mut self, document: Document) {
        self.workspace.edit(&document.path, document.text.clone());
        self.open.insert(0, Document { published: None, ..document });
    }

    /// For a module that has been checked.
    pub fn positions(&self, origin: Name) -> Option<PositionMap> {
        let (path, file) = self.workspace.file(origin)?;
        let open = self.open.iter().find(|it| self.workspace.origin(&it.path) == origin);
        let uri = open.map(|it| it.uri.clone()).or_else(|| Uri::of_file(&path))?;
        let mark = match self.unit {
            _ if !open.is_some_and(|it| it.text.starts_with(BYTE_ORDER_MARK)) => 0,
            ColumnUnit::Byte => BYTE_ORDER_MARK.len(),
            ColumnUnit::Character | ColumnUnit::Utf16 => 1,
        };
        Some(PositionMap { uri, file: file.clone(), unit: self.unit, mark })
    }
}

/// Converts between offsets and the protocol's positions in one file.
pub struct PositionMap {
    pub uri: Uri,
    file: Arc<SourceFile>,
    unit: ColumnUnit,
    /// The columns of a byte-order mark, which the client counts and `file` lacks.
    mark: usize,
}

impl PositionMap {
    fn margin(&self, line: usize) -> usize {
        if line == 0 { self.mark } else { 0 }
    }

    pub fn offset(&self, position: Position) -> usize {
        let line = position.line as usize;
        let column = (position.character as usize).saturating_sub(self.margin(line));
        self.file.lines().offset(&self.file.text, line, column, self.unit)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn range(&self, span: Span) -> Range {
        let position = |offset: u32| {
            let (line, column) =
                self.file.lines().position(&self.file.text, offset as usize, self.unit);
            Position { line: line as u32, character: (column + self.margin(line)) as u32 }
        };
        Range { start: position(span.start), end: position(span.end) }
    }

    pub fn location(&self, span: Span) -> Value {
        json!({ "uri": self.uri, "range": self.range(span) })
    }

    pub fn edit(&self, edit: &Edit) -> Value {
        json!({ "range": self.range(edit.span), "newText": edit.text })
    }
}
