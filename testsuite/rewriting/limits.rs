//! Long programs are ordinary, and explosive ones end with the name of a limit.

use super::{run, trace};
use crate::program::text;

fn repeated(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn limit_of_rewriting(source: &str, term: &str) -> String {
    let (code, trace) = trace(source, term, &[]);
    assert_eq!((code, text(&trace["stopped"]["reason"])), (3, "limit"));
    text(&trace["stopped"]["message"]).to_owned()
}

fn limit_of_export(source: &str, flags: &[&str]) -> String {
    let run = run("trs", source, flags);
    assert_eq!((run.code, &*run.stdout), (3, ""));
    run.stderr
}

#[test]
fn long_lists_and_blocks_are_exported_but_too_large_to_show_stepwise() {
    let list = format!("it = [{}]", repeated(100_000, ",", |_| "()".into()));
    let block = format!("it = do {{{}}}", repeated(100_000, ";", |_| "[]".into()));
    for source in [list, block] {
        assert_eq!(run("trs", &source, &[]).code, 0);
        assert!(run("trs", &source, &["--format", "ari"]).stdout.matches("(app").count() > 199_000);
        assert!(limit_of_rewriting(&source, "it").starts_with("the term is over the limit"));
    }
}

#[test]
fn terms_and_integers_that_double() {
    let source = "data T = L | N T T\ngrow t = grow (N t t)\nsquare !n = square (n * n)";
    assert!(limit_of_rewriting(source, "grow L").starts_with("the term is over the limit"));
    assert!(limit_of_rewriting(source, "square 3").starts_with("an integer is over the limit"));
}

#[test]
fn captured_variables_that_pile_up() {
    let binds = repeated(3000, ";", |n| format!("x{n} <- []"));
    let source = format!("it = do {{{binds}; [{}]}}", repeated(3000, ",", |n| format!("x{n}")));
    assert!(limit_of_export(&source, &[]).contains("the rules are over the limit"));
}

#[test]
fn patterns_that_explode_when_split() {
    let pair = |rule| repeated(60, " ", |n| if n / 2 == rule { "True" } else { "_" }.into());
    let source = repeated(30, "\n", |rule| format!("f {} = ()", pair(rule)));
    assert_eq!(run("trs", &source, &[]).code, 0);
    assert!(
        limit_of_export(&source, &["--disjoint"]).contains("the split patterns are over the limit")
    );
}
