//! A small client of the language server.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

use crate::program::{Folder, list, text};

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(60);
/// Marks the cursor in a test's text.
pub const CURSOR: char = '‸';

/// A program that is stopped when the test ends, however that happens.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Client {
    server: Running,
    pub folder: Folder,
    messages: Receiver<Value>,
    counter: u32,
    /// The last ones for each URI.
    published: BTreeMap<String, Value>,
    /// The files that the server says it has checked.
    checked: Vec<String>,
}

pub fn frame(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

/// The position after a text, in UTF-16.
pub fn end_of(text: &str) -> Value {
    let last = text.rsplit('\n').next().unwrap();
    json!({ "line": text.matches('\n').count(), "character": last.encode_utf16().count() })
}

/// `line:column-line:column`, as the protocol counts.
pub fn place(range: &Value) -> String {
    let at = |end: &str| format!("{}:{}", range[end]["line"], range[end]["character"]);
    format!("{}-{}", at("start"), at("end"))
}

pub fn file_name(uri: &Value) -> &str {
    text(uri).rsplit('/').next().unwrap()
}

/// Fails on any output that is not the protocol's.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    output.read_line(&mut header).unwrap();
    let length = header.strip_prefix("Content-Length: ").and_then(|it| it.strip_suffix("\r\n\r\n"));
    let mut body = vec![0; length.unwrap().parse().unwrap()];
    output.read_exact(&mut body).unwrap();
    Some(serde_json::from_slice(&body).unwrap())
}

impl Client {
    pub fn uninitialised(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let mut server = folder.command(&["lsp"]).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        let (published, checked) = Default::default();
        Self { server: Running(server), folder, messages, counter: 0, published, checked }
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let mut client = Self::uninitialised(files);
        client.initialise(json!({}));
        client
    }

    /// Gives the server's capabilities.
    pub fn initialise(&mut self, capabilities: Value) -> Value {
        let parameters = json!({ "capabilities": capabilities, "trace": "messages" });
        let mut result = self.request("initialize", parameters);
        self.notify("initialized", json!({}));
        result["capabilities"].take()
    }

    pub fn uri(&self, name: &str) -> String {
        const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'#').add(b'%').add(b'?');
        let path = self.folder.path(name).to_str().unwrap().replace('\\', "/");
        format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.0.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.write(frame(json!({ "jsonrpc": "2.0", "method": method, "params": parameters })));
    }

    /// The next message, which is kept if it is news.
    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("the server says no more");
        let parameters = &message["params"];
        match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => {
                let uri = text(&parameters["uri"]).to_owned();
                self.published.insert(uri, parameters["diagnostics"].clone());
            }
            Some("$/logTrace") => {
                let path = text(&parameters["message"]);
                self.checked.push(path.rsplit(['/', '\\', ' ']).next().unwrap().to_owned());
            }
            Some(_) => panic!("the server complains: {message}"),
            None => {}
        }
        message
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|it| it.get("id").is_some()).unwrap()
    }

    /// The whole response to a request.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.write(frame(
            json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters }),
        ));
        let response = self.response();
        assert_eq!(response["id"], id);
        response
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        let response = self.call(method, parameters);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    /// Makes a request about a file.
    pub fn ask(&mut self, method: &str, name: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{method}"), parameters)
    }

    /// Opens a text as `Main.hs`, and makes a request at its [`CURSOR`].
    pub fn ask_at(&mut self, method: &str, marked: &str) -> Value {
        self.ask_in("Main.hs", method, marked)
    }

    pub fn ask_in(&mut self, name: &str, method: &str, marked: &str) -> Value {
        let position = end_of(marked.split_once(CURSOR).unwrap().0);
        let range = json!({ "start": position, "end": position });
        self.open(name, &marked.replace(CURSOR, ""));
        let context = json!({ "diagnostics": [] });
        self.ask(method, name, json!({ "position": position, "range": range, "context": context }))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_uri(&self.uri(name), text);
    }

    pub fn open_uri(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "haskell", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        self.counter += 1;
        let document = json!({ "uri": self.uri(name), "version": self.counter });
        let parameters = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", parameters);
    }

    pub fn replace(&mut self, name: &str, text: &str) {
        self.change(name, json!([{ "text": text }]));
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Waits for all that follows from the notifications so far, which comes before any response.
    fn settle(&mut self) {
        self.call("$/nothing", json!({}));
    }

    pub fn diagnostics_of(&mut self, uri: &str) -> Vec<Value> {
        self.settle();
        list(&self.published[uri]).to_vec()
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics_of(&self.uri(name))
    }

    /// Each diagnostic as `code@range`.
    pub fn digest(&mut self, name: &str) -> Vec<String> {
        let digest = |found: &Value| format!("{}@{}", text(&found["code"]), place(&found["range"]));
        self.diagnostics(name).iter().map(digest).collect()
    }

    pub fn codes(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name).iter().map(|found| text(&found["code"]).to_owned()).collect()
    }

    /// Sends nothing, and waits until a file has these codes.
    pub fn await_codes(&mut self, name: &str, codes: &[&str]) {
        let uri = self.uri(name);
        while !list(&self.published[&uri]).iter().map(|it| text(&it["code"])).eq(codes.to_vec()) {
            self.receive();
        }
    }

    /// The files that were checked since the last call, sorted.
    pub fn take_checked(&mut self) -> Vec<String> {
        self.settle();
        self.checked.sort();
        std::mem::take(&mut self.checked)
    }

    /// Closes the server's input, and gives its exit code.
    pub fn leave(mut self) -> i32 {
        let mut complaints = String::new();
        drop(self.server.0.stdin.take());
        self.server.0.stderr.take().unwrap().read_to_string(&mut complaints).unwrap();
        assert_eq!(complaints, "");
        self.server.0.wait().unwrap().code().unwrap()
    }
}
