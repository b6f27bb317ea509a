//! `unify`, `subst` and `term`, driven as a user drives them.

mod errors;
mod limits;
mod manual;
mod substitutions;
mod terms;
mod unification;

use std::path::Path;

use crate::program::{Run, command};

const DEFINITIONS: &str = r"
data Nat = Zero | Succ(Nat)
data Tree(a) { Leaf, Fork(Tree(a), a, Tree(a)) }
codata Store(k, v) { get(k): v, put(k, v): Store(k, v) }
def id = \x -> x
def Trues = cocase{hd => True, tl => Trues}
def Twice = cocase{hd => True, tl => cocase{hd => True, tl => Twice}}
def from = \n -> cocase{hd => n, tl => from.ap(Succ(n))}
def add = \m n ->
  m.case{Zero => n, Succ(k) => Succ(add.ap(k).ap(n))}  -- on the first argument
def even = \n -> n.case{Zero => True, Succ(k) => odd.ap(k)}
def odd = \n -> n.case{Zero => False, Succ(k) => even.ap(k)}
def loop = loop
";

fn run(arguments: &[&str]) -> Run {
    Run::of(&mut command(Path::new("."), arguments), "")
}

fn run_with(file: &str, arguments: &[&str]) -> Run {
    Run::of(command(Path::new("."), arguments).args(["--file", "-"]), file)
}

/// Checks the exit code and the output, whose lines are trimmed and joined by `; `.
#[track_caller]
fn expect(run: Run, code: i32, output: &str) {
    let lines: Vec<_> = run.stdout.lines().map(str::trim).collect();
    assert_eq!((run.code, lines.join("; ").as_str()), (code, output), "{}", run.stderr);
}

/// Checks the exit code, and that one of the two streams has `words`.
#[track_caller]
fn expect_words(run: Run, code: i32, words: &str) {
    let all = run.stdout + &run.stderr;
    assert!(run.code == code && all.contains(words), "exit {}: {all:.2000}", run.code);
}
