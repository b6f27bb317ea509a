use serde_json::json;

use super::{DEFINITIONS, expect, expect_words, run, run_with};
use crate::program::Run;

fn unify(arguments: &[&str]) -> Run {
    run(&[&["unify"], arguments].concat())
}

#[test]
fn first_order_problems() {
    expect(unify(&["--vars", "x,y,z", "x + s(y) ≈ s(y) + s(z)"]), 0, "solved; x = s(z); y = z");
    expect(
        unify(&["?a → ?b ≡ (A -> B) -> 2 × (3 + 4)"]),
        0,
        "solved; ?a = A -> B; ?b = 2 * (3 + 4)",
    );
    expect(unify(&["?x = ?x"]), 0, "solved");
    expect(unify(&["f(?x, ?x) = f(a, b)"]), 1, "no solution: `a` and `b` can never be equal");
    expect_words(unify(&["f(?x) = f(?x, ?y)"]), 1, "can never be equal");
    expect_words(unify(&["?a = f(?b)", "?b = g(?a)"]), 1, "would have to contain itself");
}

#[test]
fn patterns() {
    expect(unify(&["x, y ⊢ ?a[y, x] = K(x)"]), 0, "solved; ?a[y, x] = K(x)");
    expect(unify(&[r"(\x y -> x).ap(y) = ?a"]), 0, r"solved; ?a = \y1 -> y");
    expect(
        unify(&["?s.hd = 1", "?s.tl.hd = 2"]),
        0,
        "solved; ?s = cocase{hd => 1, tl => cocase{hd => 2, tl => ?_1}}",
    );
    expect(unify(&["x, y, z |- ?a[x, y] = ?a[x, z]"]), 0, "solved; ?a[x, y] = ?_1[x]");
    expect(unify(&[r"f |- ?a[\x -> f.ap(x)] = f"]), 0, "solved; ?a[x] = x");
    expect(
        unify(&["x |- x.case{T => ?a, F => 2} = x.case{F => ?b, T => 1}"]),
        0,
        "solved; ?a = 1; ?b = 2",
    );
    expect_words(unify(&["x |- ?a = x"]), 1, "the local variable `x`");
    expect_words(unify(&["x |- ?a.ap(x) = K(?a.ap(x))"]), 1, "is a part of `?a`");
    expect_words(unify(&["x |- x.fst = x.snd"]), 1, "can never be equal");
}

#[test]
fn a_bracket_never_captures_a_constant() {
    expect(unify(&["x |- ?a[x] = ?b", "?b = x"]), 0, "solved; ?a[x1] = x; ?b = x");
}

#[test]
fn pruning_touches_only_the_observed_part() {
    let answer = "solved; ?a = K(?_1); ?b[x] = cocase{fst => ?_1, snd => ?_2[x]}";
    expect(unify(&["x |- ?a = K(?b[x].fst)"]), 0, answer);
}

#[test]
fn an_occurrence_that_can_vanish_is_no_failure() {
    expect(
        unify(&["?a = cocase{fst => 1, snd => ?a.fst}"]),
        0,
        "solved; ?a = cocase{fst => 1, snd => 1}",
    );
    expect(unify(&[r"?a = \x -> ?a.ap(x)"]), 0, "solved");
    expect(unify(&[r"?a = \x y -> ?a.ap(y).ap(x)"]), 0, r"solved; ?a = \x y -> ?_1");
    for equation in [
        "?a = ?b.ap(?a)",
        "?a = Cons(1, ?a.case{Cons(x, y) => Nil})",
        r"f |- ?a[f] = f.ap(?a[\y -> c])",
        r"f |- ?a[f] = \y -> ?a[f.ap(y)]",
    ] {
        expect_words(unify(&[equation]), 3, "on both sides");
    }
    expect_words(unify(&["x |- ?a = K(?b[x, True])"]), 3, "may not use `x`");
    expect_words(unify(&["x |- ?a = ?b[x].case{Tup(u, v) => u}"]), 3, "may not use `x`");
    expect_words(unify(&["?a.fst = 1", "?a.hd = 2"]), 3, "two different types");
}

#[test]
fn declarations_and_definitions_take_part() {
    let unify = |arguments: &[&str]| run_with(DEFINITIONS, &[&["unify"], arguments].concat());
    expect(
        unify(&["k |- ?s.get(k) = k"]),
        0,
        "solved; ?s = cocase{get(x) => x, put(x, y) => ?_1[x, y]}",
    );
    expect(unify(&["?s = Trues.tl.tl", "?h = ?s.hd"]), 0, "solved; ?h = True; ?s = Trues");
    expect_words(unify(&["?s = cocase{hd => True, tl => ?s}"]), 3, "only a recursive definition");
    expect_words(unify(&["?a = List(?a)"]), 1, "contain itself");
    let sums = "solution 1; ?m = Zero; ?n = Succ(Zero); solution 2; ?m = Succ(Zero); ?n = Zero";
    expect(unify(&["--search", "9", "add.ap(?m).ap(?n) = Succ(Zero)"]), 0, sums);
}

#[test]
fn the_search_goes_from_small_to_large() {
    let powers =
        r"solution 1; ?f = \x -> x; solution 2; ?f = \x -> g(x); solution 3; ?f = \x -> g(g(x))";
    expect(unify(&["--search", "3", "x |- ?f.ap(g(x)) = g(?f.ap(x))"]), 0, powers);
    expect_words(
        unify(&["--search", "9", r"?f.ap(\x -> g(x)) = g(g(a))"]),
        0,
        r"\x -> x.ap(x.ap(a))",
    );
    expect(
        unify(&["--search", "9", "?a.case{True => 1, False => 2} = 2"]),
        0,
        "solution 1; ?a = False",
    );
    expect_words(unify(&["--search", "9", "?f.ap(1) = 1", "?f.ap(2) = 3"]), 3, "found no solution");
}

#[test]
fn json_has_the_promised_fields() {
    let json = |arguments: &[&str]| {
        unify(&[&["--format", "json"], arguments].concat()).reports().remove(0)
    };
    assert_eq!(
        json(&["?a = f(?b)", "?b = 1"]),
        json!({"result": "solved", "solution": {"?a": "f(1)", "?b": "1"}})
    );
    assert_eq!(
        json(&["1 = 2"]),
        json!({"result": "failed", "solution": {}, "reason": "`1` and `2` can never be equal"})
    );
    let stuck = json!({"result": "stuck", "solution": {"?b": "1"}, "residual": ["x |- ?a[x, x] = 1"], "reasons": ["`?a` is given `x` twice"]});
    assert_eq!(json(&["x |- ?a[x, x] = ?b", "?b = 1"]), stuck);
    assert_eq!(json(&["--search", "2", "?a = 1"])["solutions"], json!([{"?a": "1"}]));
}

#[test]
fn every_trace_comes_in_every_format() {
    let cases = [
        ("rules", "f(?x, ?y) = f(?y, g(?x))", "No rule applies"),
        ("solved-form", "f(a, ?y) = f(?x, g(?y))", "Occurs check"),
        ("solved-form", "f(a, ?x) = f(?x, b)", "Swap"),
        ("tree", "f(?x, ?x) = f(a, b)", "FailProp"),
        ("tree", "g(?x) = ?x", "FailCircularR"),
        ("tree", "f(a) = f(a, b)", "FailDiffArgs"),
        ("pattern", "?a.ap(5) = 6; x |- ?a.ap(x) = x", "Wake"),
        ("rules", "x, y |- ?a = K(?b[x, y]); x, y, z, w |- ?b[x, y] = y", "Prune"),
    ];
    for (trace, problem, rule) in cases {
        expect_words(unify(&["--trace", trace, problem]), 1, rule);
        expect_words(unify(&["--trace", trace, problem, "--format", "html"]), 1, rule);
        expect_words(
            unify(&["--trace", trace, problem, "--format", "latex"]),
            1,
            &rule.replace(' ', "~"),
        );
    }
}
