use super::{expect, expect_words, run};

#[test]
fn action_is_simultaneous_and_captures_nothing() {
    expect(run(&["subst", "apply", "{x ↦ y, y ↦ x}", "f(x, y)"]), 0, "f(y, x)");
    expect(run(&["subst", "apply", "[y/x]", r"\y -> x + y"]), 0, r"\y1 -> y + y1");
    expect(
        run(&["subst", "apply", "[1, 2/x, y]", "x.case{K(x) => x + y}"]),
        0,
        "1.case{K(x) => x + 2}",
    );
    expect(run(&["subst", "apply", "{?a[x] |-> K(x)}", r"\y -> ?a[y]"]), 0, r"\y -> K(y)");
}

#[test]
fn composition_takes_the_left_first() {
    let (sigma, tau) = ("{x -> s(y), y -> x + s(0)}", "[s(0)/x, s(s(y))/z]");
    expect(run(&["subst", "compose", sigma, tau]), 0, "{x ↦ s(y), y ↦ s(0) + s(0), z ↦ s(s(y))}");
    expect(
        run(&["subst", "compose", tau, sigma]),
        0,
        "{x ↦ s(0), z ↦ s(s(x + s(0))), y ↦ x + s(0)}",
    );
    expect(
        run(&["subst", "compose", "{b ↦ 2 × c}", "{a ↦ c, c ↦ b}"]),
        0,
        "{b ↦ 2 * b, a ↦ c, c ↦ b}",
    );
    expect(run(&["subst", "compose", "{x ↦ y}", "{y ↦ x}", "{}"]), 0, "{y ↦ x}");
}

#[test]
fn generality_is_over_all_variables() {
    let compare = |first, second| run(&["subst", "compare", first, second]);
    expect_words(
        compare("{x ↦ y}", "{y ↦ x}"),
        0,
        "second is at least as general as the first: follow it by {x ↦ y}",
    );
    expect_words(compare("{x ↦ y}", "{x ↦ A}"), 1, "first is not");
    expect_words(compare("{x ↦ y}", "{x ↦ A, y ↦ A}"), 0, "follow it by {y ↦ A}");
    expect_words(compare(r"{f ↦ \x -> x}", r"{f ↦ \x -> 5}"), 1, "second is not");
}

#[test]
fn idempotence() {
    expect(
        run(&["subst", "info", "[cocase{ap(x) ⇒ x}/y]"]),
        0,
        "domain: {y}; range: {}; idempotent: yes",
    );
    expect(
        run(&["subst", "info", "[cocase{ap(y) ⇒ x}/x]"]),
        0,
        "domain: {x}; range: {x}; idempotent: no",
    );
}
