//! The life of a connection: one message after another, and diagnostics whenever none is waiting.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, from_value, json};

use super::answers::{self, Answer, ClientCapabilities};
use super::diagnostics;
use super::documents::{Document, Documents};
use super::protocol::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    MessageType, TextDocumentItem,
};
use super::transport::{Inbox, Incoming};
use crate::driver::{self, Workspace};
use crate::project::{Buffers, Settings};
use crate::source::ColumnUnit;

/// How long a silent client waits to hear of a change on disk.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Uninitialised,
    Running,
    ShutDown,
}

pub struct Server<'s> {
    output: &'s mut dyn Write,
    documents: Documents<'s>,
    stage: Stage,
    client: ClientCapabilities,
    is_tracing: bool,
}

impl<'s> Server<'s> {
    pub fn new(buffers: &'s Buffers, settings: Settings, output: &'s mut dyn Write) -> Self {
        let workspace = Workspace::new(buffers, settings);
        Self {
            output,
            documents: Documents { workspace, open: Vec::new(), unit: ColumnUnit::Utf16 },
            stage: Stage::Uninitialised,
            client: ClientCapabilities::default(),
            is_tracing: false,
        }
    }

    /// Serves until the client leaves, and says whether it asked for a shutdown first.
    pub fn run(mut self, mut inbox: Inbox) -> io::Result<bool> {
        // Whether the client has been told all that follows from its notifications.
        let mut is_told = true;
        loop {
            // A burst of changes is checked once.
            if !is_told && inbox.is_empty() {
                is_told = self.refresh(|| !inbox.is_empty())?;
            }
            match inbox.next(PATIENCE) {
                Ok(Incoming::Notification(it)) if it.method == "exit" => break,
                Ok(Incoming::Notification(notification)) => {
                    self.notice(notification)?;
                    is_told = false;
                }
                Ok(Incoming::Request(request)) if !is_told => {
                    inbox.put_back(request);
                    is_told = self.refresh(|| false)?;
                }
                Ok(Incoming::Request(request)) => self.respond(request)?,
                Ok(Incoming::Refused(refusal)) => refusal.write(self.output)?,
                Err(RecvTimeoutError::Timeout) => is_told = false,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Ok(self.stage == Stage::ShutDown)
    }

    fn send(&mut self, method: &str, parameters: Value) -> io::Result<()> {
        Message::from(Notification::new(method.to_owned(), parameters)).write(&mut self.output)
    }

    fn complain(&mut self, message: &str) -> io::Result<()> {
        self.send(
            "window/logMessage",
            json!({ "type": MessageType::Error as u8, "message": message }),
        )
    }

    /// Lets a bug cost only one piece of work.
    fn guarded<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> Result<R, String> {
        panic::catch_unwind(AssertUnwindSafe(|| work(self))).map_err(|payload| {
            self.documents.workspace.reload();
            format!("tyrs has a bug; please report it: {}", driver::panic_message(&*payload))
        })
    }

    fn respond(&mut self, request: Request) -> io::Result<()> {
        self.respond_with(request, Self::answer)
    }

    fn respond_with(
        &mut self,
        request: Request,
        answer: impl FnOnce(&mut Self, &Request) -> Answer,
    ) -> io::Result<()> {
        let answer = self.guarded(|server| answer(server, &request));
        let response = match answer.unwrap_or_else(|bug| Err((ErrorCode::InternalError, bug))) {
            Ok(result) => Response { id: request.id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(request.id, code as i32, message),
        };
        Message::from(response).write(&mut self.output)
    }

    fn answer(&mut self, request: &Request) -> Answer {
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        match (self.stage, request.method.as_str()) {
            (Stage::Uninitialised, "initialize") => Ok(self.initialise(&request.params)),
            (Stage::Uninitialised, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (Stage::Running, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "`initialize` may be sent only once")
            }
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, method) => {
                self.documents.workspace.look_at_disk();
                answers::answer(&mut self.documents, self.client, method, &request.params)
            }
        }
    }

    fn initialise(&mut self, parameters: &Value) -> Value {
        let capabilities = &parameters["capabilities"];
        let encodings = capabilities["general"]["positionEncodings"].as_array();
        if encodings.is_some_and(|encodings| encodings.contains(&json!("utf-8"))) {
            self.documents.unit = ColumnUnit::Byte;
        }
        (self.stage, self.client) = (Stage::Running, ClientCapabilities::of(capabilities));
        self.set_trace(&parameters["trace"]);
        json!({
            "capabilities": answers::capabilities(self.documents.unit),
            "serverInfo": { "name": "tyrs", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn set_trace(&mut self, value: &Value) {
        self.is_tracing = value == "messages" || value == "verbose";
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let handled = match method.as_str() {
            _ if self.stage != Stage::Running => return Ok(()),
            "textDocument/didOpen" => from_value(params).map(|it| self.open(it)),
            "textDocument/didChange" => from_value(params).map(|it| self.change(it)),
            "textDocument/didClose" => match from_value(params) {
                Ok(parameters) => return self.close(parameters),
                Err(error) => Err(error),
            },
            "$/setTrace" => {
                self.set_trace(&params["value"]);
                Ok(())
            }
            // Any notification leads to a look at the disk, which is all that a save needs.
            _ => Ok(()),
        };
        handled.or_else(|error| self.complain(&format!("`{method}` was ignored: {error}")))
    }

    fn open(&mut self, parameters: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text } = parameters.text_document;
        self.documents.remove(&uri);
        self.documents.insert(Document { path: uri.path(), uri, version, text, published: None });
    }

    fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let Some(mut document) = self.documents.remove(&parameters.text_document.uri) else {
            return;
        };
        for change in parameters.content_changes {
            document.change(change, self.documents.unit);
        }
        self.documents.insert(Document { version: parameters.text_document.version, ..document });
    }

    fn close(&mut self, parameters: DidCloseTextDocumentParams) -> io::Result<()> {
        let Some(document) = self.documents.remove(&parameters.text_document.uri) else {
            return Ok(());
        };
        self.documents.workspace.close(&document.path);
        self.publish(json!({ "uri": document.uri, "diagnostics": [] }))
    }

    fn publish(&mut self, parameters: Value) -> io::Result<()> {
        self.send("textDocument/publishDiagnostics", parameters)
    }

    /// Publishes the diagnostics that have changed, first those of the document that is being
    /// edited. Says whether it got through them all before something more urgent came.
    fn refresh(&mut self, mut is_interrupted: impl FnMut() -> bool) -> io::Result<bool> {
        if self.stage != Stage::Running {
            return Ok(true);
        }
        self.documents.workspace.look_at_disk();
        for number in 0..self.documents.open.len() {
            if number > 0 && is_interrupted() {
                return Ok(false);
            }
            let news = self.guarded(|server| server.news(number));
            for path in self.documents.workspace.take_checked() {
                if self.is_tracing {
                    let message = format!("checked {}", path.display());
                    self.send("$/logTrace", json!({ "message": message }))?;
                }
            }
            match news {
                Ok(None) => {}
                Ok(Some(parameters)) => self.publish(parameters)?,
                Err(bug) => self.complain(&bug)?,
            }
        }
        Ok(true)
    }

    /// A document's diagnostics, unless the client has them.
    fn news(&mut self, number: usize) -> Option<Value> {
        let documents = &mut self.documents;
        let Document { path, published, .. } = &documents.open[number];
        let outcome = documents.workspace.outcome(path)?;
        if published.as_ref().is_some_and(|(old, _)| Arc::ptr_eq(old, &outcome)) {
            return None;
        }
        let positions = documents.positions(documents.workspace.origin(path))?;
        let convert = |found| diagnostics::convert(documents, &positions, &outcome, found);
        let list: Vec<_> = diagnostics::own(&outcome).map(convert).collect();
        let document = &mut documents.open[number];
        let old = document.published.replace((outcome, list.clone()));
        old.is_none_or(|(_, old)| old != list).then(
            || json!({ "uri": document.uri, "diagnostics": list, "version": document.version }),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_costs_only_its_own_request() {
        let (buffers, mut output) = (Buffers::default(), Vec::new());
        let mut server = Server::new(&buffers, Settings::default(), &mut output);
        let request = |id: i32, method: &str| Request::new(id.into(), method.to_owned(), json!({}));
        server.respond(request(1, "initialize")).unwrap();
        server.respond_with(request(2, "any"), |_, _| panic!("on purpose")).unwrap();
        server.respond(request(3, "shutdown")).unwrap();
        drop(server);
        let mut written = &output[..];
        let codes = std::iter::from_fn(|| match Message::read(&mut written).unwrap()? {
            Message::Response(response) => Some(response.response_result.err().map(|it| it.code)),
            other => panic!("{other:?}"),
        });
        assert_eq!(codes.collect::<Vec<_>>(), [None, Some(ErrorCode::InternalError as i32), None]);
    }
}
