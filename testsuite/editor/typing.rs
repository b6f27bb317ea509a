//! A whole program, typed one character at a time.

use serde_json::json;

use super::client::{Client, end_of};

const PROGRAM: &str = include_str!("Ledger.hs");

/// Whether a text ends in a comment or a string.
fn is_prose(typed: &str) -> bool {
    let line = typed.lines().last().unwrap();
    line.starts_with("--") || line.starts_with("{-") || line.split('"').count().is_multiple_of(2)
}

#[test]
fn every_keystroke_gets_its_answers() {
    assert_eq!(PROGRAM.lines().count(), 100);
    let mut client = Client::with(&[]);
    client.open("Ledger.hs", "");
    let (mut names, mut missed) = (0, Vec::new());
    for (offset, character) in PROGRAM.char_indices() {
        let (before, (typed, rest)) =
            (end_of(&PROGRAM[..offset]), PROGRAM.split_at(offset + character.len_utf8()));
        let range = json!({ "start": before, "end": before });
        client.change("Ledger.hs", json!([{ "range": range, "text": character }]));
        let hover = client.ask("hover", "Ledger.hs", json!({ "position": before }));
        assert!(!client.codes("Ledger.hs").contains(&"internal-error".to_owned()), "{typed}");
        let is_letter = |it: char| it.is_ascii_alphabetic();
        if !is_letter(character) || rest.starts_with(is_letter) {
            continue;
        }
        let word = typed.rsplit(|it| !is_letter(it)).next().unwrap();
        if ["account", "amount", "bank", "line", "name"].contains(&word) && !is_prose(typed) {
            names += 1;
            let shown = hover["contents"]["value"].as_str().unwrap_or_default();
            missed
                .extend((!shown.starts_with(&format!("{word} :: "))).then(|| typed.lines().last()));
        }
        let range = json!({ "start": end_of(""), "end": before });
        let parameters = json!({ "position": end_of(typed), "range": range });
        let method = ["completion", "definition", "inlayHint", "documentSymbol"][offset % 4];
        client.ask(method, "Ledger.hs", parameters);
    }
    // Two patterns that lack an argument so far, and one that still reads as an expression.
    let untyped = ["  Deposit name", "    go bank", "      faulty = [n | (n, line"];
    assert_eq!((names, missed), (47, untyped.map(Some).to_vec()));
    assert!(client.codes("Ledger.hs").is_empty());
}
