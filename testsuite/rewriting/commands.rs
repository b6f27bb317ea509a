//! What the two commands print, and why rewriting stops.

use std::process::Stdio;

use serde_json::json;

use super::{column, run, trace};
use crate::program::{Folder, text};

const SLIDES: &str = "\
data List a = Nil | Cons a (List a)
f (Cons x y) z = Cons x (f y z)
f Nil z = z
";

const SHAPES: &str = "\
class Shape a where
  area :: a -> Int
  twice :: a -> Int
  twice s = 2 * area s
data Square = Square {side :: Int}
instance Shape Square where
  area s = let n = side s in n * n
grade 0 _ = 'F'
grade n (m : _) | n > m = 'A'
grade _ ms = head [c | Just c <- [Nothing], null ms]
";

#[test]
fn listings() {
    insta::assert_snapshot!("slides", [SLIDES, &run("trs", SLIDES, &[]).stdout].join("\n"));
    let [plain, split] = [&[][..], &["--disjoint"]].map(|flags| run("trs", SHAPES, flags).stdout);
    insta::assert_snapshot!("shapes", [SHAPES, &plain, &split].join("\n"));
}

#[test]
fn steps_as_text() {
    let terms = ["f (Cons (1 + 2) Nil) Nil", "Cons (div 1 0) Nil"];
    let [whole, stopped] = terms.map(|term| run("rewrite", SLIDES, &[term]).stdout);
    insta::assert_snapshot!([SLIDES, &whole, &stopped].join("\n"));
}

#[test]
fn a_fresh_type_can_be_more_general() {
    let expected = json!({"result": "Nil", "steps": [
        {"term": "f Nil Nil", "type": "List Bool"},
        {"term": "Nil", "type": "List a", "rule": "f Nil z -> z", "redex": "f Nil Nil"},
    ]});
    assert_eq!(trace(SLIDES, "f Nil (Nil :: List Bool)", &[]), (0, expected));
}

#[test]
fn a_shared_argument_is_rewritten_once() {
    let (_, trace) = trace("double x = x + x", "double (1 + 2)", &[]);
    assert_eq!(column(&trace, "term"), ["double (1 + 2)", "1 + 2 + (1 + 2)", "3 + 3", "6"]);
}

#[test]
fn a_step_that_needs_a_lost_signature_has_no_type() {
    let source =
        "f :: (forall a. a -> a) -> (Bool, Char)\nf g = if True then (g True, g 'c') else f g";
    let (code, trace) = trace(source, "f id", &[]);
    assert_eq!((code, text(&trace["result"])), (0, "(True,'c')"));
    assert_eq!(column(&trace, "type")[..3], ["(Bool, Char)", "none", "(Bool, Char)"]);
    assert!(text(&trace["steps"][1]["untyped"]).contains("`f_if`"));
    assert!(run("trs", source, &[]).stdout.contains("f_if has no type"));
}

#[test]
fn each_stop_has_its_reason_and_exit_code() {
    let source = "data S = S !Int\nloop = loop\nonly [x] = x\nstrict !_ = 1\nstaged ~(Just x) = x";
    for (term, code, reason, at) in [
        ("Just (map id [])", 3, "uninterpreted", "map id []"),
        ("show 'a'", 3, "uninterpreted", "show 'a'"),
        ("1 / 2", 3, "uninterpreted", "1 / 2"),
        ("1.5 + 1", 3, "uninterpreted", "1.5 + 1"),
        ("return 'a'", 3, "uninterpreted", "return 'a'"),
        ("only \"ab\"", 1, "no-equation", "only \"ab\""),
        ("staged Nothing", 1, "no-equation", "staged_select_x Nothing"),
        ("1 + mod 1 0", 1, "division-by-zero", "mod 1 0"),
        ("div minBound (-1 :: Int)", 1, "out-of-range", "div (-9223372036854775808) (-1)"),
        ("succ True", 1, "out-of-range", "succ True"),
        ("strict undefined", 1, "error", "undefined"),
        ("case S (error \"e\") of S _ -> ()", 1, "error", "error \"e\""),
    ] {
        let (found, trace) = trace(source, term, &[]);
        let stop = &trace["stopped"];
        assert_eq!((found, text(&stop["reason"]), text(&stop["term"])), (code, reason, at));
    }
    let (code, trace) = trace(source, "loop", &["--steps", "2"]);
    assert_eq!((code, text(&trace["stopped"]["reason"])), (3, "steps"));
    assert_eq!(column(&trace, "term"), ["loop"; 3]);
}

#[test]
fn a_number_of_unknown_type_is_not_guessed() {
    let source = "import Data.Word\nbyte :: (forall a. Num a => a) -> Word8\nbyte n = n";
    let (code, trace) = trace(source, "byte 300", &[]);
    assert_eq!((code, text(&trace["stopped"]["reason"])), (3, "uninterpreted"));
}

#[test]
fn another_module_gives_constructors_but_no_rules() {
    let library =
        "module L where\ndata T = A | B\nflipped A = B\ninstance Eq T where _ == _ = True";
    let folder = Folder::with(&[
        ("L.hs", library),
        ("a.hs", "import qualified L\nf L.A = L.flipped L.A\nf t = t"),
    ]);
    let last_lines = |term| folder.run(&["rewrite", "a.hs", term]).stdout;
    assert!(last_lines("f L.B").ends_with("step: L.B\n"));
    assert!(last_lines("f L.A").contains("`L.flipped` is uninterpreted"));
    assert!(last_lines("L.A == L.B").contains("`==` is uninterpreted"));
    assert!(folder.run(&["trs", "a.hs", "--disjoint"]).stdout.contains("f L.B -> L.B"));
}

#[test]
fn errors_give_diagnostics_and_no_rules() {
    for (run, code) in [
        (run("trs", "f = not 'x'", &[]), 1),
        (run("rewrite", "f = not 'x'", &["True"]), 1),
        (run("rewrite", SLIDES, &["f True"]), 1),
        (run("trs", "import No.Such", &[]), 3),
        (Folder::with(&[]).run(&["trs", "missing.hs"]), 2),
        (Folder::with(&[]).run(&["trs", "."]), 2),
    ] {
        assert_eq!((run.code, &*run.stdout, run.stderr.is_empty()), (code, "", false));
    }
    assert_eq!(trace(SLIDES, "g", &[]).1["verdict"], "error");
}

#[test]
fn control_characters_are_escaped() {
    let (_, trace) = trace("", r#"toEnum 27 : "1\8238\n""#, &[]);
    assert_eq!(trace["result"], r#""\27\&1\8238\n""#);
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let folder = Folder::with(&[("a.hs", "")]);
    let mut command = folder.command(&["rewrite", "a.hs", "[1 .. 400]"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}
