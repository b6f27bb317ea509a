//! `check` and `infer`, driven as a user drives them. Messages about types are not pinned here.

mod encodings;
mod folders;
mod formats;
mod imports;
mod infer;
mod packages;
mod write;

use crate::program::{Folder, Run};

const GOOD: &str = "yes = not False\n";
/// Its one error is `unbound-name` at 1:6.
const BAD: &str = "no = nowhere\n";
const UNSUPPORTED: &str = "{-# LANGUAGE TemplateHaskell #-}\nx = ()\n";

#[test]
fn the_worst_file_decides_the_exit_code() {
    let folder = Folder::with(&[("good.hs", GOOD), ("bad.hs", BAD), ("beyond.hs", UNSUPPORTED)]);
    let code = |paths: &[&str]| folder.run(&[&["check"], paths].concat()).code;
    assert_eq!(code(&["good.hs"]), 0);
    assert_eq!(code(&["good.hs", "beyond.hs"]), 3);
    assert_eq!(code(&["bad.hs", "beyond.hs"]), 1);
    assert_eq!(code(&["missing.hs", "bad.hs", "beyond.hs"]), 2);
}

#[test]
fn a_clean_check_is_silent() {
    let run = Folder::with(&[("good.hs", GOOD)]).run(&["check"]);
    assert_eq!(run, Run { code: 0, stdout: String::new(), stderr: String::new() });
}

#[test]
fn bad_calls_exit_with_2_and_print_no_result() {
    let folder = Folder::with(&[("good.hs", GOOD)]);
    let calls: [&[&str]; 10] = [
        &[],
        &["check", "--language", "Miranda"],
        &["check", "-XLamdaCase"],
        &["check", "-i", "nowhere"],
        &["check", "-", "-"],
        &["infer", "--write"],
        &["infer", "--write", "-"],
        &["infer", "--diff", "--format", "json"],
        &["infer", "-e", "id", "--write", "good.hs"],
        &["infer", "-e", "id", "good.hs", "good.hs"],
    ];
    for call in calls {
        let run = folder.run(call);
        assert_eq!((run.code, run.stdout.as_str()), (2, ""), "{call:?}");
        assert!(!run.stderr.is_empty(), "{call:?}");
    }
}

#[test]
fn standard_input_imports_from_the_current_folder() {
    let folder = Folder::with(&[("Lib.hs", "module Lib where\nletter = 'a'\n")]);
    let run =
        Run::of(&mut folder.command(&["infer", "-"]), "import Lib\nword = [letter] == \"\"\n");
    assert_eq!(run.stdout, "word :: Bool\n");
    let run = Run::of(&mut folder.command(&["check", "--format=json", "-"]), BAD);
    assert_eq!(run.digest(), ["- error unbound-name@1:6"]);
}

#[test]
fn options_choose_the_language() {
    let folder = Folder::with(&[("a.hs", "pair = (,True)\n")]);
    assert_eq!(folder.check(&[]).code, 0);
    assert_eq!(folder.check(&["--language", "haskell2010"]).code, 1);
    assert_eq!(folder.check(&["--language", "Haskell2010", "-XTupleSections"]).code, 0);
    assert_eq!(folder.check(&["--language", "GHC2024"]).code, 0);
    assert_eq!(folder.check(&["-XTrustworthy", "-XNoCPP"]).code, 0);
    assert_eq!(folder.check(&["-X", "NoTupleSections"]).code, 1);
    assert_eq!(folder.check(&["-XCPP"]).digest(), ["a.hs unsupported unsupported-extension@1:1"]);
}

#[test]
fn only_a_near_extension_is_suggested() {
    let advice = |flag| Folder::with(&[]).run(&["check", flag]).stderr;
    assert!(advice("-XLamdaCase").contains("write `LambdaCase`"));
    assert!(!advice("-XFoo").contains("write"));
}

#[test]
fn warnings_fail_a_run_only_on_request() {
    let folder = Folder::with(&[]);
    folder.write("a.hs", b"accent = '\xE9'\n");
    assert_eq!(folder.check(&[]).code, 0);
    let run = folder.check(&["--deny-warnings"]);
    assert_eq!((run.code, run.digest()), (1, vec!["a.hs ok nonstandard-encoding@1:11".into()]));
}

#[test]
fn what_is_unsupported_hides_the_errors_it_could_cause() {
    let folder = Folder::with(&[("a.hs", "import Somewhere\nx = fromSomewhere (not 'a')\n")]);
    assert_eq!(folder.check(&[]).digest(), ["a.hs unsupported unknown-module@1:8"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[]);
    let mut child = folder.command(&["infer", "-"]).spawn().unwrap();
    // It cannot write before its input ends, and by then nobody reads.
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), GOOD.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let run = Folder::with(&[]).run(&["completions", shell]);
        assert!(run.code == 0 && run.stdout.contains("deny-warnings"), "{shell}");
    }
}

#[test]
fn a_file_over_the_size_limit_is_unsupported() {
    let folder = Folder::with(&[("a.hs", &" ".repeat((32 << 20) + 1))]);
    assert_eq!(folder.check(&[]).digest(), ["a.hs unsupported limit-exceeded@1:1"]);
}
