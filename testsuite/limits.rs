//! Long input is ordinary, and input past a limit is `unsupported`, in every command.

use rayon::prelude::*;

use crate::program::{Folder, list};
use crate::shapes::{HOSTILE, LONG, lines};

#[test]
fn long_input_overflows_no_stack() {
    LONG.par_iter().for_each(|(name, text)| {
        // The three that make the deepest terms get the full size.
        let size =
            if ["list", "right chain", "do block"].contains(name) { 100_000 } else { 10_000 };
        let run = Folder::with(&[("a.hs", &text(size))]).check(&["a.hs"]);
        assert_eq!(run.digest(), ["a.hs ok"], "{name}");
    });
}

#[test]
fn every_command_names_the_limit() {
    HOSTILE.par_iter().for_each(|((name, text), size, words)| {
        let folder = Folder::with(&[("a.hs", &text(*size))]);
        for command in [&["check", "a.hs"][..], &["infer", "a.hs"], &["explain", "a.hs", "value"]] {
            let run = folder.run(command);
            let said = run
                .stderr
                .split_whitespace()
                .filter(|word| *word != "│")
                .collect::<Vec<_>>()
                .join(" ");
            assert!(
                run.code == 3 && said.contains("limit-exceeded") && said.contains(words),
                "{name}, {command:?}: {}",
                run.stderr
            );
        }
    });
}

#[test]
fn a_type_that_doubles_stays_small_until_it_is_printed() {
    let source = format!(
        "x0 = ()\n{}same = x40 == x40\n",
        lines(40, |i| format!("x{} = (x{i}, x{i})", i + 1))
    );
    let folder = Folder::with(&[("a.hs", &source)]);
    assert_eq!(folder.check(&["a.hs"]).digest(), ["a.hs ok"]);
    assert_eq!(folder.run(&["infer", "a.hs"]).code, 3);
}

#[test]
fn errors_past_the_limit_are_cut_off() {
    for (rest, code) in [(":: ()", "missing-binding"), ("= )", "syntax-error")] {
        let source = lines(20_100, |i| format!("x{i} {rest}"));
        let run = Folder::with(&[("a.hs", &source)]).check(&["a.hs"]);
        let report = &run.reports()[0];
        let (last, shown) = list(&report["diagnostics"]).split_last().unwrap();
        assert_eq!((run.code, shown.len()), (3, 20_000), "{code}");
        assert!(shown.iter().all(|found| found["code"] == code));
        assert_eq!(last["code"], "limit-exceeded");
    }
}

#[test]
fn missing_patterns_are_sought_in_a_deep_pattern_but_not_for_exponential_time() {
    let warnings = |source: &str| {
        list(&Folder::with(&[("a.hs", source)]).check(&["a.hs"]).reports()[0]["diagnostics"]).len()
    };
    assert_eq!(warnings(&format!("value ({}_) = ()\n", "_ : ".repeat(1_000))), 1);
    // Each equation doubles the ways to miss all of them.
    let pairs = |count: usize| {
        let blanks = |pairs: usize| "_ _ ".repeat(pairs);
        lines(count, |i| format!("value {}True True {}= ()", blanks(i), blanks(count - i - 1)))
    };
    assert_eq!([warnings(&pairs(5)), warnings(&pairs(40))], [1, 0]);
}
