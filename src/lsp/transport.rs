//! Messages as they come in. lsp-server's own reader ends the connection at the first malformed
//! one, where the protocol wants an error in reply, so the frames are read here.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde_json::{Value, json};

use crate::source::limits;

/// The longest message: room for the largest file with every byte escaped.
const LONGEST: u64 = 8 * limits::FILE_SIZE as u64;
const LENGTH: &[u8] = b"content-length:";

pub enum Incoming {
    Request(Request),
    Notification(Notification),
    Refused(Refusal),
}

/// The error in reply to something that is not handled. Its `id` may be null.
pub struct Refusal {
    id: Value,
    code: ErrorCode,
    message: String,
}

impl Refusal {
    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.message });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

fn refused(id: Value, code: ErrorCode, message: impl Into<String>) -> Incoming {
    Incoming::Refused(Refusal { id, code, message: message.into() })
}

/// The messages that wait their turn. A thread reads ahead, so that a cancellation can overtake.
pub struct Inbox {
    receiver: Receiver<Incoming>,
    waiting: VecDeque<Incoming>,
}

impl Inbox {
    pub fn open(mut input: impl BufRead + Send + 'static) -> io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            while let Some(frame) = read_frame(&mut input) {
                let unframed = |why| Some(refused(Value::Null, ErrorCode::ParseError, why));
                let incoming = frame.map_or_else(unframed, |body| decode(&body));
                if incoming.is_some_and(|incoming| sender.send(incoming).is_err()) {
                    return;
                }
            }
        })?;
        Ok(Self { receiver, waiting: VecDeque::new() })
    }

    pub fn is_empty(&mut self) -> bool {
        while let Ok(incoming) = self.receiver.try_recv() {
            self.add(incoming);
        }
        self.waiting.is_empty()
    }

    pub fn next(&mut self, patience: Duration) -> Result<Incoming, RecvTimeoutError> {
        loop {
            if !self.is_empty()
                && let Some(incoming) = self.waiting.pop_front()
            {
                return Ok(incoming);
            }
            let incoming = self.receiver.recv_timeout(patience)?;
            self.add(incoming);
        }
    }

    /// Puts a request back in front, and so lets the cancellations that have come since reach it.
    pub fn put_back(&mut self, request: Request) {
        self.waiting.push_front(Incoming::Request(request));
    }

    fn add(&mut self, incoming: Incoming) {
        match incoming {
            Incoming::Notification(it) if it.method == "$/cancelRequest" => self.cancel(it.params),
            other => self.waiting.push_back(other),
        }
    }

    fn cancel(&mut self, parameters: Value) {
        let id = &parameters["id"];
        let Ok(wanted) = serde_json::from_value::<RequestId>(id.clone()) else { return };
        let is_it = |it: &&mut Incoming| matches!(it, Incoming::Request(it) if it.id == wanted);
        if let Some(request) = self.waiting.iter_mut().rfind(is_it) {
            *request = refused(id.clone(), ErrorCode::RequestCanceled, "the request was cancelled");
        }
    }
}

/// The body of the next message, or what is wrong with its header; `None` at the end of the input.
fn read_frame(input: &mut impl BufRead) -> Option<Result<Vec<u8>, &'static str>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.by_ref().take(LONGEST).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = line.trim_ascii();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // The body of a message without a length runs into the first line of the next one.
        if let Some(at) = line.windows(LENGTH.len()).rposition(|it| it.eq_ignore_ascii_case(LENGTH))
        {
            length = String::from_utf8_lossy(&line[at + LENGTH.len()..]).trim().parse().ok();
        }
    }
    let Some(length) = length.filter(|&length: &u64| length <= LONGEST) else {
        return Some(Err("the header has no usable Content-Length"));
    };
    let mut body = Vec::new();
    let read = input.by_ref().take(length).read_to_end(&mut body).ok()?;
    (read as u64 == length).then_some(Ok(body))
}

/// `None` for a response: we ask nothing, so none is of use.
fn decode(body: &[u8]) -> Option<Incoming> {
    // An editor may pass on a file's stray bytes. To refuse them would lose track of the file.
    let value: Value = match serde_json::from_str(&String::from_utf8_lossy(body)) {
        Ok(value) => value,
        Err(error) => return Some(refused(Value::Null, ErrorCode::ParseError, error.to_string())),
    };
    let has = |field| value.get(field).is_some();
    if !has("method") && (has("result") || has("error")) {
        return None;
    }
    let id = value.get("id").cloned();
    let is_current = value["jsonrpc"] == "2.0";
    Some(match (serde_json::from_value(value).ok().filter(|_| is_current), id) {
        (Some(Message::Request(request)), _) => Incoming::Request(request),
        (Some(Message::Notification(notification)), None) => Incoming::Notification(notification),
        (_, id) => {
            let id = id.filter(|id| id.is_string() || id.is_number()).unwrap_or_default();
            refused(
                id,
                ErrorCode::InvalidRequest,
                "this is no JSON-RPC 2.0 request or notification",
            )
        }
    })
}
