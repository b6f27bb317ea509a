//! Compares which pattern problems are solvable with ELPI, a λProlog.
//!
//! ELPI 1.16 can miss an occurrence under a binder: it "solves" `pi x\ pi y\ F x y = lam z\ F y x`.
//! So it is also asked whether its own answer makes the sides the same.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use fastrand::Rng;

use super::{Written, assert_solves, problem, unify};

const PROBLEMS: usize = 1_000;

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

/// One of eight unification variables, on as many distinct local variables as it always takes.
fn flexible(random: &mut Rng, scope: usize) -> Both {
    let index = random.usize(..8);
    let mut locals: Vec<Both> = (0..scope).map(local).collect();
    random.shuffle(&mut locals);
    apply(&format!("?F{index}"), &locals[..[0, 1, 1, 2, 2, 2, 3, 3][index]])
}

/// Two terms of mostly one shape.
fn pair(random: &mut Rng, scope: usize, depth: usize) -> [Both; 2] {
    let choice = random.u8(if depth == 0 { 0..5 } else { 0..14 });
    let mut part = |scope| pair(random, scope, depth.saturating_sub(1));
    let mut pair = match choice {
        0..3 => [flexible(random, scope), flexible(random, scope)],
        3 => [flexible(random, scope), local(random.usize(..scope))],
        4 => [flexible(random, scope), apply("k", &[])],
        5..8 => {
            let [other, _] = pair(random, scope, depth);
            [other, flexible(random, scope)]
        }
        8..11 => {
            let (first, second) = (part(scope), part(scope));
            [0, 1].map(|side| apply("f", &[first[side].clone(), second[side].clone()]))
        }
        11 => part(scope).map(|side| apply("g", &[side])),
        _ => part(scope + 1).map(|[ours, theirs]| {
            apply("lam", &[[format!("\\x{scope} -> {ours}"), format!("(x{scope}\\ {theirs})")]])
        }),
    };
    random.shuffle(&mut pair);
    pair
}

#[test]
fn elpi_agrees_on_what_is_solvable() {
    let mut random = Rng::with_seed(7);
    let (mut program, mut problems) = (String::new(), Vec::new());
    for number in 0..PROBLEMS {
        let pairs: Vec<_> = (0..random.usize(2..=4)).map(|_| pair(&mut random, 3, 2)).collect();
        let [unifies, same] = ["=", "=="].map(|test| {
            let goal = |[left, right]: &[Both; 2]| {
                format!("(pi x0\\ pi x1\\ pi x2\\ {} {test} {})", left[1], right[1])
            };
            pairs.iter().map(goal).collect::<Vec<_>>().join(", ")
        });
        program += &format!(
            "problem {number} V :- {unifies}, if ({same}) (V = solved) (V = unconfirmed).\n"
        );
        let context: Vec<String> = (0..3).map(|level| format!("x{level}")).collect();
        let written = |sides: [Both; 2]| Written {
            context: context.clone(),
            sides: sides.map(|[ours, _]| ours),
        };
        let equations: Vec<Written> = pairs.into_iter().map(written).collect();
        let answer = unify(&equations, None, None);
        assert_ne!(answer["result"], "stuck", "{equations:?}");
        if answer["result"] == "solved" {
            assert_solves(&answer["solution"], &equations);
        }
        problems.push((equations, answer));
    }
    let solved = problems.iter().filter(|(_, answer)| answer["result"] == "solved").count();
    assert!((PROBLEMS / 4..PROBLEMS * 3 / 4).contains(&solved), "{solved}");

    program += &format!(
        "run {PROBLEMS} :- !.\n\
         run N :- if (problem N V) (print V) (print failed), M is N + 1, run M.\n\
         main :- run 0.\n"
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("problems.elpi"), &program).unwrap();
    let mut elpi = Command::new("elpi");
    elpi.args(["-no-tc", "-test", "problems.elpi"]).current_dir(&folder).stdin(Stdio::null());
    let Ok(output) = elpi.output() else {
        // Written past the test runner's capture, so that it is seen.
        return writeln!(io::stderr(), "skipped: `elpi` is not on the PATH").unwrap();
    };
    let printed = String::from_utf8_lossy(&output.stdout);
    let is_verdict = |line: &&str| ["solved", "failed", "unconfirmed"].contains(line);
    let verdicts: Vec<&str> = printed.lines().filter(is_verdict).collect();
    assert_eq!(verdicts.len(), PROBLEMS, "{}", String::from_utf8_lossy(&output.stderr));
    let mut tally = std::collections::BTreeMap::new();
    for ((equations, answer), theirs) in problems.iter().zip(verdicts) {
        let ours = answer["result"].as_str().unwrap();
        let cyclic =
            answer["reason"].as_str().is_some_and(|reason| reason.contains("contain itself"));
        let agrees = ours == theirs || theirs == "unconfirmed" && (ours == "solved" || cyclic);
        assert!(agrees, "{}{answer}\nELPI: {theirs}", problem(equations).text);
        *tally.entry((ours, theirs)).or_insert(0) += 1;
    }
    eprintln!("our verdicts and ELPI's: {tally:?}");
}
