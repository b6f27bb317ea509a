//! The structures of the protocol that the server reads or keeps. What it only writes is built
//! with `json!` where it is needed. A crate with the whole protocol takes longer to compile than
//! any other dependency, and we would use a dozen of its types.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::uri::Uri;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Deserialize)]
pub struct TextDocumentIdentifier {
    pub uri: Uri,
}

#[derive(Deserialize)]
pub struct VersionedTextDocumentIdentifier {
    pub uri: Uri,
    pub version: i32,
}

#[derive(Deserialize)]
pub struct TextDocumentItem {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
}

#[derive(Deserialize)]
pub struct TextDocumentContentChangeEvent {
    /// `None` for the whole text.
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidOpenTextDocumentParams {
    pub text_document: TextDocumentItem,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidChangeTextDocumentParams {
    pub text_document: VersionedTextDocumentIdentifier,
    pub content_changes: Vec<TextDocumentContentChangeEvent>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidCloseTextDocumentParams {
    pub text_document: TextDocumentIdentifier,
}

pub enum MessageType {
    Error = 1,
}

pub enum DiagnosticSeverity {
    Error = 1,
    Warning = 2,
    Information = 3,
}

pub enum InlayHintKind {
    Type = 1,
}

pub enum SymbolKind {
    Module = 2,
    Method = 6,
    Field = 8,
    Constructor = 9,
    Interface = 11,
    Function = 12,
    Variable = 13,
    Object = 19,
    Struct = 23,
}

pub enum CompletionItemKind {
    Method = 2,
    Function = 3,
    Constructor = 4,
    Field = 5,
    Variable = 6,
    Interface = 8,
    Module = 9,
    Struct = 22,
}

/// To the protocol, a field that is left out is not one that is null.
pub fn without_nulls(mut object: Value) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    object
}
