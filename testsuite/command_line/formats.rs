//! The four formats.

use serde_json::json;

use super::{BAD, GOOD};
use crate::program::{Folder, Run};

#[test]
fn json_has_the_promised_shape() {
    let source = "(<+>) :: String -> String\n(<+>) é = é\n";
    let run = Folder::with(&[("a.hs", source)]).run(&["infer", "--format", "json", "a.hs"]);
    let mut report = run.reports().remove(0);
    let span = report["signatures"][0]["span"].take();
    let signature = json!({
        "name": "<+>", "type": "String -> String", "expanded": "[Char] -> [Char]",
        "declared": true, "span": null,
    });
    let expected =
        json!({"file": "a.hs", "verdict": "ok", "signatures": [signature], "diagnostics": []});
    assert_eq!((report, &span["start"]["line"]), (expected, &json!(2)));
}

#[test]
fn json_spans_count_characters_and_end_exclusively() {
    let run = Folder::with(&[("a.hs", "𝑎 =\t(\"→\", lenght [])\n")]).check(&[]);
    let report = &run.reports()[0];
    let span = json!({"start": {"line": 1, "column": 11}, "end": {"line": 1, "column": 17}});
    let diagnostic = &report["diagnostics"][0];
    assert_eq!((&diagnostic["span"], &diagnostic["severity"]), (&span, &json!("error")));
    assert_eq!(diagnostic["fixes"][0]["edits"], json!([{"span": span, "text": "length"}]));
    assert_eq!((&report["signatures"], run.stderr.as_str()), (&json!([]), ""));
}

#[test]
fn short_is_ghcs_form() {
    let run = Folder::with(&[("a.hs", "n = lenght []\n")]).run(&["check", "--format", "short"]);
    let mut lines = run.stdout.lines();
    assert!(lines.next().unwrap().starts_with("a.hs:1:5: error: [unbound-name] "), "{run:?}");
    assert!(lines.all(|line| line.starts_with("    ")), "{run:?}");
}

#[cfg(unix)]
#[test]
fn github_escapes_its_text() {
    let run =
        Folder::with(&[("5%,a:b.hs", "n = 1 %% lenght\n")]).run(&["check", "--format=github"]);
    let start =
        "::error file=5%25%2Ca%3Ab.hs,line=1,endLine=1,col=7,endColumn=8,title=unbound-name::";
    assert!(run.stdout.starts_with(start) && run.stdout.contains("`%25%25`"), "{run:?}");
    assert!(run.stdout.lines().all(|line| line.starts_with("::error ")), "{run:?}");
}

#[test]
fn human_output_shows_the_line_on_standard_error() {
    let run = Folder::with(&[("a.hs", &format!("{GOOD}\r\n{BAD}"))]).run(&["infer"]);
    assert_eq!(run.stdout, "yes :: Bool\n");
    assert!(run.stderr.starts_with("error[unbound-name]\n"), "{}", run.stderr);
    assert!(run.stderr.contains("[a.hs:3:6]") && run.stderr.contains(" 3 │ no = nowhere\n"));
}

#[test]
fn a_huge_line_is_shown_in_part() {
    let filler = "'é', ".repeat(5000);
    let run =
        Folder::with(&[("a.hs", &format!("x = [{filler}nowhere, {filler}'a']"))]).run(&["check"]);
    assert!(run.stderr.contains("[a.hs:1:25006]") && run.stderr.contains("'é', nowhere, 'é'"));
    assert!(run.stderr.len() < 1500, "{}", run.stderr);
}

#[test]
fn colour_comes_only_on_request_in_a_pipe() {
    let folder = Folder::with(&[("a.hs", BAD)]);
    assert!(!folder.run(&["check"]).stderr.contains('\x1b'));
    let forced = Run::of(folder.command(&["check", "--color=always"]).env("NO_COLOR", "1"), "");
    assert!(forced.stderr.contains("\x1b["));
}

#[cfg(unix)]
#[test]
fn control_characters_never_come_out_raw() {
    let source = "{- \x1b[2J \u{9b} \u{202e} -} x = nowhere\ny = \x07\n";
    let folder = Folder::with(&[("a\x1b[31m\u{9b}.hs", source), ("b\x1b.hs", GOOD)]);
    for format in ["human", "short", "json", "github"] {
        let run = folder.run(&["infer", "--format", format]);
        let output = run.stdout + &run.stderr;
        assert!(output.contains("[31m"), "{output:?}");
        assert!(!output.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{output:?}");
    }
}
