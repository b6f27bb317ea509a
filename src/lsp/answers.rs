//! The requests about a document.

use std::path::PathBuf;
use std::sync::Arc;

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::diagnostics;
use super::documents::{Documents, PositionMap};
use super::protocol::{
    CompletionItemKind, InlayHintKind, Position, Range, SymbolKind, TextDocumentIdentifier,
    without_nulls,
};
use crate::driver::{FileContext, Outcome};
use crate::editor::{self, Completions, Hover, NameKind, Symbol};
use crate::source::{ColumnUnit, Fix};

pub type Answer = Result<Value, (ErrorCode, String)>;

/// What the client said that it understands.
#[derive(Clone, Copy, Default)]
pub struct ClientCapabilities {
    markdown: bool,
    nested_symbols: bool,
}

impl ClientCapabilities {
    pub fn of(capabilities: &Value) -> Self {
        let document = &capabilities["textDocument"];
        let formats = document["hover"]["contentFormat"].as_array();
        Self {
            markdown: formats.is_some_and(|formats| formats.contains(&json!("markdown"))),
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }
}

/// What the server can do.
pub fn capabilities(unit: ColumnUnit) -> Value {
    json!({
        "positionEncoding": if unit == ColumnUnit::Byte { "utf-8" } else { "utf-16" },
        "textDocumentSync": { "openClose": true, "change": 2, "save": { "includeText": false } },
        "hoverProvider": true,
        "definitionProvider": true,
        "documentSymbolProvider": true,
        "inlayHintProvider": true,
        "completionProvider": { "triggerCharacters": ["."] },
        "codeActionProvider": { "codeActionKinds": [FIX, SIGNATURE] },
    })
}

const FIX: &str = "quickfix";
const SIGNATURE: &str = "refactor.rewrite";

pub fn answer(
    documents: &mut Documents<'_>,
    client: ClientCapabilities,
    method: &str,
    parameters: &Value,
) -> Answer {
    let handle = match method {
        "textDocument/hover" => Question::hover,
        "textDocument/definition" => Question::definition,
        "textDocument/documentSymbol" => Question::symbols,
        "textDocument/inlayHint" => Question::hints,
        "textDocument/completion" => Question::completion,
        "textDocument/codeAction" => Question::actions,
        _ => return Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    };
    let TextDocumentIdentifier { uri } = field(parameters, "textDocument")?;
    let path = uri.path();
    let is_known = documents.open.iter().any(|document| document.path == path) || path.is_file();
    let outcome = is_known.then(|| documents.workspace.outcome(&path)).flatten();
    let positions = documents.positions(documents.workspace.origin(&path));
    let Some((outcome, positions)) = outcome.zip(positions) else { return Ok(Value::Null) };
    handle(&mut Question { documents, client, parameters, path, outcome, positions })
}

fn field<T: DeserializeOwned>(parameters: &Value, name: &str) -> Result<T, (ErrorCode, String)> {
    T::deserialize(&parameters[name])
        .map_err(|error| (ErrorCode::InvalidParams, format!("`{name}` is wrong: {error}")))
}

struct Question<'q, 'f> {
    documents: &'q mut Documents<'f>,
    client: ClientCapabilities,
    parameters: &'q Value,
    path: PathBuf,
    outcome: Arc<Outcome<()>>,
    positions: PositionMap,
}

impl Question<'_, '_> {
    fn ask<R: Default>(&mut self, question: impl FnOnce(&FileContext<'_>) -> R) -> R {
        self.documents.workspace.ask(&self.path, question).unwrap_or_default()
    }

    fn offset(&self) -> Result<usize, (ErrorCode, String)> {
        Ok(self.positions.offset(field::<Position>(self.parameters, "position")?))
    }

    fn hover(&mut self) -> Answer {
        let offset = self.offset()?;
        let hover = self.ask(|context| editor::hover(context, offset));
        Ok(json!(hover.map(|hover| {
            let kind = if self.client.markdown { "markdown" } else { "plaintext" };
            let contents = json!({ "kind": kind, "value": hover_text(&hover, self.client) });
            json!({ "contents": contents, "range": self.positions.range(hover.span) })
        })))
    }

    fn definition(&mut self) -> Answer {
        let offset = self.offset()?;
        let found = self.ask(|context| editor::definition(context, offset));
        Ok(json!(
            found.and_then(|(origin, span)| Some(self.documents.positions(origin)?.location(span)))
        ))
    }

    fn symbols(&mut self) -> Answer {
        let symbols = self.ask(editor::symbols);
        let mut described = Vec::new();
        for symbol in &symbols {
            if self.client.nested_symbols {
                described.push(self.nested_symbol(symbol));
            } else {
                self.flat_symbols(symbol, None, &mut described);
            }
        }
        Ok(described.into())
    }

    fn nested_symbol(&self, symbol: &Symbol) -> Value {
        without_nulls(json!({
            "name": symbol.name,
            "kind": kinds(symbol.sort).0 as u8,
            "detail": symbol.detail,
            "range": self.positions.range(symbol.span),
            "selectionRange": self.positions.range(symbol.name_span),
            "children": symbol.children.iter().map(|it| self.nested_symbol(it)).collect::<Value>(),
        }))
    }

    fn flat_symbols(&self, symbol: &Symbol, container: Option<&str>, into: &mut Vec<Value>) {
        into.push(without_nulls(json!({
            "name": symbol.name,
            "kind": kinds(symbol.sort).0 as u8,
            "location": self.positions.location(symbol.span),
            "containerName": container,
        })));
        symbol.children.iter().for_each(|child| self.flat_symbols(child, Some(&symbol.name), into));
    }

    fn hints(&mut self) -> Answer {
        let span = self.positions.span(field(self.parameters, "range")?);
        let hints = self.ask(|context| editor::hints(context, span));
        let described = hints.iter().map(|hint| {
            json!({
                "position": self.positions.range(hint.span).end,
                "label": format!(":: {}", hint.inferred),
                "kind": InlayHintKind::Type as u8,
                "paddingLeft": true,
            })
        });
        Ok(described.collect())
    }

    fn completion(&mut self) -> Answer {
        let offset = self.offset()?;
        let Completions { span, items, is_cut_short } =
            self.ask(|context| editor::completions(context, offset));
        let range = self.positions.range(span);
        let items = items.into_iter().enumerate().map(|(rank, item)| {
            without_nulls(json!({
                "label": item.name,
                "kind": kinds(item.sort).1 as u8,
                "detail": item.detail,
                "sortText": format!("{rank:04}"),
                "textEdit": { "range": range, "newText": item.name },
            }))
        });
        Ok(json!({ "isIncomplete": is_cut_short, "items": items.collect::<Value>() }))
    }

    /// The fixes of the diagnostics on the lines asked about, then the signatures.
    fn actions(&mut self) -> Answer {
        let asked: Range = field(self.parameters, "range")?;
        let only: Option<Vec<String>> = field(&self.parameters["context"], "only")?;
        let is_wanted = |kind: &str| {
            let covers = |outer: &String| format!("{kind}.").starts_with(&format!("{outer}."));
            only.as_ref().is_none_or(|only| only.iter().any(covers))
        };
        let mut actions = Vec::new();
        for found in diagnostics::own(&self.outcome).filter(|_| is_wanted(FIX)) {
            let Range { start, end } = self.positions.range(found.span);
            if start.line <= asked.end.line && asked.start.line <= end.line {
                let converted =
                    diagnostics::convert(self.documents, &self.positions, &self.outcome, found);
                for (rank, fix) in found.fixes.iter().enumerate() {
                    let mut action = self.action(fix, FIX);
                    action["diagnostics"] = json!([converted]);
                    action["isPreferred"] = json!(rank == 0);
                    actions.push(action);
                }
            }
        }
        if is_wanted(SIGNATURE) {
            let span = self.positions.span(asked);
            let fixes = self.ask(|context| editor::signature_fixes(context, span));
            actions.extend(fixes.iter().map(|fix| self.action(fix, SIGNATURE)));
        }
        Ok(actions.into())
    }

    fn action(&self, fix: &Fix, kind: &str) -> Value {
        let edits: Vec<_> = fix.edits.iter().map(|edit| self.positions.edit(edit)).collect();
        let mut letters = fix.message.chars();
        let title: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let changes = json!({ self.positions.uri.as_str(): edits });
        json!({ "title": title, "kind": kind, "edit": { "changes": changes } })
    }
}

fn hover_text(hover: &Hover, client: ClientCapabilities) -> String {
    let code =
        |text: String| if client.markdown { format!("```haskell\n{text}\n```") } else { text };
    let typed = |printed: &str| code(format!("{} :: {printed}", hover.label));
    let mut parts = vec![typed(&hover.here)];
    parts.extend(hover.expected.clone().map(|it| format!("Expected here:\n{}", code(it))));
    parts.extend(hover.general.as_deref().map(|it| format!("In general:\n{}", typed(it))));
    if hover.is_partial {
        parts.push("This may change once the error nearby is mended.".to_owned());
    }
    parts.join("\n\n")
}

fn kinds(sort: NameKind) -> (SymbolKind, CompletionItemKind) {
    match sort {
        NameKind::Variable => (SymbolKind::Variable, CompletionItemKind::Variable),
        NameKind::Function => (SymbolKind::Function, CompletionItemKind::Function),
        NameKind::Constructor => (SymbolKind::Constructor, CompletionItemKind::Constructor),
        NameKind::Field => (SymbolKind::Field, CompletionItemKind::Field),
        NameKind::Method => (SymbolKind::Method, CompletionItemKind::Method),
        NameKind::Type => (SymbolKind::Struct, CompletionItemKind::Struct),
        NameKind::Class => (SymbolKind::Interface, CompletionItemKind::Interface),
        NameKind::Instance => (SymbolKind::Object, CompletionItemKind::Interface),
        NameKind::Module => (SymbolKind::Module, CompletionItemKind::Module),
    }
}
