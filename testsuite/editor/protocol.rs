//! The protocol itself: the life cycle, malformed messages, cancellation, URIs and positions.

use serde_json::{Value, json};

use super::client::{Client, frame, place};

fn error(response: &Value) -> (Value, i64) {
    (response["id"].clone(), response["error"]["code"].as_i64().unwrap())
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::uninitialised(&[]);
    assert_eq!(error(&client.call("textDocument/hover", json!({}))).1, -32002);
    assert_eq!(client.initialise(json!({}))["positionEncoding"], "utf-16");
    assert_eq!(error(&client.call("initialize", json!({}))).1, -32600);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(error(&client.call("textDocument/hover", json!({}))).1, -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.leave(), 0);
}

#[test]
fn leaving_without_shutdown_exits_with_1() {
    let mut client = Client::with(&[]);
    client.notify("exit", Value::Null);
    assert_eq!(client.leave(), 1);
    let mut client = Client::with(&[]);
    client.write("Content-Length: 100\r\n\r\n{");
    assert_eq!(client.leave(), 1);
}

#[test]
fn unknown_methods_and_wrong_parameters_get_their_codes() {
    let mut client = Client::with(&[]);
    client.notify("no/such", json!({}));
    client.notify("$/cancelRequest", json!([]));
    client.write(frame(json!({ "jsonrpc": "2.0", "id": 7, "result": null })));
    assert_eq!(error(&client.call("no/such", json!({}))).1, -32601);
    assert_eq!(error(&client.call("textDocument/hover", json!(3))).1, -32602);
    let position = json!({ "position": { "line": 9, "character": 9 } });
    assert_eq!(client.ask("hover", "Nowhere.hs", position), Value::Null);
}

#[test]
fn malformed_messages_get_an_error_and_the_next_is_served() {
    let cases = [
        (frame("{ not json"), Value::Null, -32700),
        (frame(""), Value::Null, -32700),
        (frame("[".repeat(100_000)), Value::Null, -32700),
        (frame("[1]"), Value::Null, -32600),
        (frame(r#"{"jsonrpc": "2.0", "id": 5}"#), json!(5), -32600),
        (frame(r#"{"id": "a", "method": "shutdown"}"#), json!("a"), -32600),
        (frame(r#"{"jsonrpc": "2.0", "id": [], "method": "shutdown"}"#), Value::Null, -32600),
        ("Content-Type: text\r\n\r\n{}".into(), Value::Null, -32700),
        ("Content-Length: many\r\n\r\n{}".into(), Value::Null, -32700),
        ("Content-Length: 99999999999999\r\n\r\n".into(), Value::Null, -32700),
        ("nonsense\n\n".into(), Value::Null, -32700),
    ];
    let mut client = Client::with(&[]);
    for (bytes, id, code) in cases {
        client.write(&bytes);
        assert_eq!(error(&client.response()), (id, code), "{bytes:.60}");
        assert_eq!(client.ask_at("hover", "x = ‸'a'")["contents"]["value"], "'a' :: Char");
    }
}

#[test]
fn a_waiting_request_can_be_cancelled() {
    let mut client = Client::with(&[]);
    // Checking this keeps the server busy while the rest comes in.
    client.open("Big.hs", &(0..10_000).map(|n| format!("f{n} x = x + {n}\n")).collect::<String>());
    let hover = |id: &str| {
        let position = json!({ "line": 0, "character": 0 });
        let parameters =
            json!({ "textDocument": { "uri": client.uri("Big.hs") }, "position": position });
        frame(
            json!({ "jsonrpc": "2.0", "id": id, "method": "textDocument/hover", "params": parameters }),
        )
    };
    let cancel =
        frame(json!({ "jsonrpc": "2.0", "method": "$/cancelRequest", "params": { "id": "b" } }));
    client.write(hover("a") + &hover("b") + &cancel);
    assert_eq!(client.response()["result"]["contents"]["value"], "f0 :: Num a => a -> a");
    assert_eq!(error(&client.response()), (json!("b"), -32800));
    // Too late, so nothing more comes of it.
    client.write(cancel);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
}

#[test]
fn uris_are_decoded_and_given_back_as_they_came() {
    let mut client = Client::with(&[("é 100%#/A.hs", "module A where\na = 'a'\n")]);
    let uri = client.uri("é 100%#/Main.hs").replace("%C3%A9", "%c3%a9").replace("Main", "%4Dain");
    client.open_uri(&uri, "import A\nb = a\n");
    assert!(client.diagnostics_of(&uri).is_empty());
    let found = client.ask(
        "definition",
        "é 100%#/Main.hs",
        json!({ "position": { "line": 1, "character": 4 } }),
    );
    assert!(found["uri"].as_str().unwrap().ends_with("/%C3%A9%20100%25%23/A.hs"), "{found}");
    client.open_uri("untitled:Untitled-1", "x = y");
    assert_eq!(client.diagnostics_of("untitled:Untitled-1")[0]["code"], "unbound-name");
}

#[test]
fn columns_count_utf_16_unless_utf_8_is_offered() {
    for (offered, mark, before) in [("utf-16", 1, 12), ("utf-8", 3, 15)] {
        let mut client = Client::uninitialised(&[]);
        let capabilities = json!({ "general": { "positionEncodings": ["utf-32", offered] } });
        assert_eq!(client.initialise(capabilities)["positionEncoding"], offered);
        for (start, column) in [("", before), ("\u{FEFF}", before + mark)] {
            let at = |column| json!({ "line": 0, "character": column });
            let span = format!("0:{column}-0:{}", column + 2);
            client.open("Main.hs", &format!("{start}x = (\"é𝑎\", no)\r\n"));
            assert_eq!(client.digest("Main.hs"), [format!("unbound-name@{span}")]);
            let range = json!({ "start": at(column), "end": at(column + 2) });
            client.change("Main.hs", json!([{ "range": range, "text": "id" }]));
            assert!(client.digest("Main.hs").is_empty());
            let hover = client.ask("hover", "Main.hs", json!({ "position": at(column) }));
            assert_eq!(place(&hover["range"]), span);
        }
    }
}
