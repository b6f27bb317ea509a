//! Inlay hints and code actions.

use serde_json::{Value, json};

use super::client::{CURSOR, Client, end_of};
use crate::program::{list, text};

#[test]
fn bindings_without_signatures_get_hints() {
    let source = "\
signed :: Int
signed = 1
pair x = (x, flag)
  where flag = not False
        (a, b) = ('a', [x])
wrong = not 'a'
broken = (
";
    let mut client = Client::with(&[]);
    client.open("Main.hs", source);
    let mut hints = |end| {
        let range = json!({ "start": end_of(""), "end": end_of(&source[..end]) });
        let describe = |hint: &Value| {
            let at = &hint["position"];
            format!("{}:{} {}", at["line"], at["character"], text(&hint["label"]))
        };
        let hints = client.ask("inlayHint", "Main.hs", json!({ "range": range }));
        list(&hints).iter().map(describe).collect::<Vec<_>>()
    };
    let expected = ["2:4 :: a -> (a, Bool)", "3:12 :: Bool", "4:10 :: Char", "4:13 :: [a]"];
    assert_eq!(hints(source.len()), expected);
    assert_eq!(hints(source.find("where").unwrap()), expected[..1]);
}

/// What each action of a kind at the cursor makes of an ASCII text.
fn results(client: &mut Client, name: &str, kind: &str, marked: &str) -> Vec<String> {
    let (actions, uri) = (client.ask_in(name, "codeAction", marked), client.uri(name));
    let apply = |action: &Value| {
        let mut edited = marked.replace(CURSOR, "");
        for edit in list(&action["edit"]["changes"][&uri]).iter().rev() {
            let offset =
                |end| (0..=edited.len()).find(|&at| end_of(&edited[..at]) == edit["range"][end]);
            edited.replace_range(
                offset("start").unwrap()..offset("end").unwrap(),
                text(&edit["newText"]),
            );
        }
        edited
    };
    list(&actions).iter().filter(|action| action["kind"] == kind).map(apply).collect()
}

#[test]
fn a_signature_is_inserted_where_it_does_no_harm() {
    let cases: [(_, &[&str]); 7] = [
        ("‸a <+> b = a && b\r\n", &["(<+>) :: Bool -> Bool -> Bool\r\na <+> b = a && b\r\n"]),
        ("bad = (\nx = ‸'a'", &["bad = (\nx :: Char\nx = 'a'"]),
        ("f = y\n  where ‸y = 'a'", &["f = y\n  where y :: Char\n        y = 'a'"]),
        ("module M where {\n‸x = 'a' }", &["module M where {\nx :: Char;\nx = 'a' }"]),
        ("f x = y\n  where ‸y = [x]", &[]),
        ("import Data.Map (singleton)\n‸m = singleton 'a' 'b'", &[]),
        ("x :: Char\n‸x = 'a'", &[]),
    ];
    let mut client = Client::with(&[]);
    for (marked, expected) in cases {
        assert_eq!(results(&mut client, "Main.hs", "refactor.rewrite", marked), expected);
    }
    let literate = results(&mut client, "Main.lhs", "refactor.rewrite", "> ‸x = 'a'\n");
    assert_eq!(literate, ["> x :: Char\n> x = 'a'\n"]);
}

#[test]
fn a_fix_mends_its_diagnostic() {
    let mut client = Client::with(&[]);
    let fixed = results(&mut client, "Main.hs", "quickfix", "x = 1\nn = ‸lenght \"a\"\n");
    assert_eq!(fixed[0], "x = 1\nn = length \"a\"\n");
    client.replace("Main.hs", &fixed[0]);
    assert!(client.codes("Main.hs").is_empty());
    assert!(results(&mut client, "Main.hs", "quickfix", "‸x = 1\nn = lenght \"a\"\n").is_empty());
}
