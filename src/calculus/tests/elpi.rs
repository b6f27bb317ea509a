//! Compares which pattern problems are solvable with ELPI, a λProlog.
//!
//! ELPI 1.16 can miss an occurrence under a binder: it "solves" `pi x\ pi y\ F x y = lam z\ F y x`.
//! It can also miss that a local variable leaves its scope through a metavariable that it has solved.
//! So it is also asked whether its own answer makes the sides the same.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Written, assert_solves, problem, unify};
use crate::property::{check, check_together};

const PROBLEMS: u32 = 1_000;

/// A term in our syntax and in ELPI's.
type Both = [String; 2];

fn apply(head: &str, arguments: &[Both]) -> Both {
    let ours = arguments
        .iter()
        .fold(head.to_owned(), |text, argument| format!("{text}.ap({})", argument[0]));
    let theirs: Vec<&str> = arguments.iter().map(|argument| argument[1].as_str()).collect();
    [ours, format!("({} {})", head.trim_start_matches('?'), theirs.join(" "))]
}

fn local(level: usize) -> Both {
    [format!("x{level}"), format!("x{level}")]
}

/// One of eight metavariables, on as many distinct local variables as it always takes.
fn flexible(scope: usize) -> BoxedStrategy<Both> {
    let locals = Just(Vec::from_iter((0..scope).map(local))).prop_shuffle();
    let call = |(index, locals): (usize, Vec<Both>)| {
        apply(&format!("?F{index}"), &locals[..[0, 1, 1, 2, 2, 2, 3, 3][index]])
    };
    (0..8_usize, locals).prop_map(call).boxed()
}

/// Two terms of mostly one shape.
fn pairs(scope: usize, depth: usize) -> BoxedStrategy<[Both; 2]> {
    let other = prop_oneof![
        1 => Just(apply("k", &[])),
        1 => (0..scope).prop_map(local),
        3 => flexible(scope),
    ];
    let leaf = [flexible(scope), other.boxed()];
    let Some(depth) = depth.checked_sub(1) else { return leaf.prop_shuffle().boxed() };
    let part = pairs(scope, depth);
    let binary = |[first, second]: [[Both; 2]; 2]| {
        [0, 1].map(|side| apply("f", &[first[side].clone(), second[side].clone()]))
    };
    let lambda = move |[ours, theirs]: Both| {
        apply("lam", &[[format!("\\x{scope} -> {ours}"), format!("(x{scope}\\ {theirs})")]])
    };
    let rigid = prop_oneof![
        1 => part.clone().prop_map(|pair| pair.map(|side| apply("g", &[side]))),
        3 => [part.clone(), part].prop_map(binary),
        2 => pairs(scope + 1, depth).prop_map(move |pair| pair.map(lambda)),
    ]
    .boxed();
    let mixed = [rigid.clone().prop_map(|[side, _]| side).boxed(), flexible(scope)];
    prop_oneof![6 => leaf, 2 => mixed, 6 => rigid].prop_shuffle().boxed()
}

/// Some equations, in a context of three local variables.
fn problems() -> impl Strategy<Value = Vec<[Both; 2]>> {
    vec(pairs(3, 2), 1..=5)
}

fn in_our_syntax(pairs: &[[Both; 2]]) -> Vec<Written> {
    let written = |sides: &[Both; 2]| Written {
        context: (0..3).map(|level| format!("x{level}")).collect(),
        sides: sides.clone().map(|[ours, _]| ours),
    };
    pairs.iter().map(written).collect()
}

#[test]
fn a_pattern_problem_is_solved_or_refuted() {
    let mut solved = 0;
    check(PROBLEMS, problems(), |pairs| {
        let equations = in_our_syntax(&pairs);
        let answer = unify(&equations, None, None);
        assert_ne!(answer["result"], "stuck");
        if answer["result"] == "solved" {
            assert_solves(&answer["solution"], &equations);
            solved += 1;
        }
    });
    assert!((PROBLEMS / 4..PROBLEMS * 3 / 4).contains(&solved), "{solved}");
}

#[test]
fn elpi_agrees_on_what_is_solvable() {
    check_together(PROBLEMS, problems(), assert_elpi_agrees);
}

fn elpi_program(problems: &[Vec<[Both; 2]>]) -> String {
    let mut program = String::new();
    for (number, pairs) in problems.iter().enumerate() {
        let [unifies, same] = ["=", "=="].map(|test| {
            let goal = |[left, right]: &[Both; 2]| {
                format!("(pi x0\\ pi x1\\ pi x2\\ {} {test} {})", left[1], right[1])
            };
            pairs.iter().map(goal).collect::<Vec<_>>().join(", ")
        });
        program += &format!(
            "problem {number} V :- {unifies}, if ({same}) (V = solved) (V = unconfirmed).\n"
        );
    }
    format!(
        "{program}run {} :- !.\n\
         run N :- if (problem N V) (print V) (print failed), M is N + 1, run M.\n\
         main :- run 0.\n",
        problems.len()
    )
}

fn assert_elpi_agrees(problems: &[Vec<[Both; 2]>]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("problems.elpi"), elpi_program(problems)).unwrap();
    let mut elpi = Command::new("elpi");
    elpi.args(["-no-tc", "-test", "problems.elpi"]).current_dir(&folder).stdin(Stdio::null());
    let Ok(output) = elpi.output() else {
        // Written past the test runner's capture, so that it is seen.
        return writeln!(io::stderr(), "skipped: `elpi` is not on the PATH").unwrap();
    };
    let printed = String::from_utf8_lossy(&output.stdout);
    let is_verdict = |line: &&str| ["solved", "failed", "unconfirmed"].contains(line);
    let verdicts: Vec<&str> = printed.lines().filter(is_verdict).collect();
    assert_eq!(verdicts.len(), problems.len(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut tally = std::collections::BTreeMap::new();
    for (pairs, theirs) in problems.iter().zip(verdicts) {
        let equations = &in_our_syntax(pairs);
        let answer = unify(equations, None, None);
        let ours = answer["result"].as_str().unwrap();
        let reason = answer["reason"].as_str().unwrap_or_default();
        let may_miss = reason.contains("contain itself") || reason.contains("is not given");
        let agrees = ours == theirs || theirs == "unconfirmed" && (ours == "solved" || may_miss);
        assert!(agrees, "{}{answer}\nELPI: {theirs}", problem(equations).text);
        *tally.entry((ours.to_owned(), theirs)).or_insert(0) += 1;
    }
    eprintln!("our verdicts and ELPI's: {tally:?}");
}
