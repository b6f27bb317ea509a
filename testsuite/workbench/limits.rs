use std::path::Path;

use super::{expect, expect_words, run, run_with};
use crate::program::command;

const OMEGA: &str = r"(\x -> x.ap(x)).ap(\x -> x.ap(x))";

/// `?x1 = f(?x0, ?x0)` and so on, with `brackets` after each variable.
fn doubling(count: usize, brackets: &str) -> String {
    let line = |n| format!("y |- ?x{}{brackets} = f(?x{n}{brackets}, ?x{n}{brackets})\n", n + 1);
    (0..count).map(line).collect()
}

#[test]
fn an_exponential_solution_is_written_with_sharing() {
    let answer = run_with(&doubling(200, ""), &["unify", "--format", "json"]).reports().remove(0);
    assert_eq!(answer["solution"]["?x200"], "f(?x199, ?x199)");
    assert!(answer["shared"].is_object());
    expect_words(
        run_with(&doubling(200, "[y]"), &["unify"]),
        0,
        "?x200[y] = f(?x199[y], ?x199[y])",
    );
    expect_words(run_with(&doubling(3_000, ".ap(y)"), &["unify"]), 0, "written once");
    let doubled = format!(r"def d = \x -> f(x, x); ?a = {}c{}", "d.ap(".repeat(60), ")".repeat(60));
    expect_words(run(&["unify", &doubled]), 0, "?a = f(?_1, ?_1)");
}

#[test]
fn long_chains_are_ordinary() {
    let list = |last: &str| format!("{}{last}{}", "Cons(1, ".repeat(100_000), ")".repeat(100_000));
    expect(
        run_with(&format!("{} = {}", list("?a"), list("Nil")), &["unify"]),
        0,
        "solved; ?a = Nil",
    );
}

#[test]
fn each_limit_is_named() {
    let nested = format!("{}x{} = x", "(".repeat(1_000_000), ")".repeat(1_000_000));
    expect_words(run_with(&nested, &["unify"]), 3, "nesting limit");
    expect_words(run(&["term", "normalize", "--steps", "999", OMEGA]), 3, "step limit of 999");
    expect_words(
        run_with(&doubling(40, ""), &["unify", "--trace", "rules"]),
        3,
        "trace size limit",
    );
    let doubled = format!(r"def d = \x -> Tup(x, x); {}1{}", "d.ap(".repeat(60), ")".repeat(60));
    expect_words(run(&["term", "normalize", &doubled]), 3, "answer size limit");
    expect_words(run(&["term", "type", &doubled]), 3, "answer size limit");
}

#[test]
fn an_endless_equation_hides_no_conflict() {
    let (endless, long) = (format!("{OMEGA} = 1"), format!("x |- K({}x) = L", "x, ".repeat(20)));
    expect_words(run(&["unify", "--steps", "999", &endless]), 3, "stuck");
    expect_words(run(&["unify", "--steps", "999", &endless, &long]), 1, "no solution");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = command(Path::new("."), &["unify", "--file", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b"?a = 1").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}
