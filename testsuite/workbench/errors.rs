use super::{expect_words, run, run_with};

#[test]
fn bad_input_is_a_bad_call_with_a_reason() {
    let cases = [
        ("f(x = 1", "expected `)`"),
        ("f x = 1", "`f.ap(x)`"),
        ("f(x) =", "ends too early"),
        ("a = b, c = d", "two sides"),
        ("f(x)", "an equation"),
        ("", "no equation"),
        ("a = \u{1b}[31m", "`<U+001B>` can't be used"),
        ("e.case{Cons(True, x) => 1} = 1", "patterns don't nest"),
        ("e.case{Nil => 1, Nil => 2} = 1", "`Nil` has two clauses"),
        ("x, x |- x = x", "`x` is bound twice"),
        ("x |- x(1) = 1", "`x.ap(...)`"),
        ("x |- ?a[x] = ?a", "square brackets"),
        ("data T = K(U); 1 = 1", "no type or parameter `U`"),
        ("data T = K | K; 1 = 1", "`K` is declared twice"),
        ("def f = ?a; 1 = 1", "can't hold a unification variable"),
    ];
    for (equation, reason) in cases {
        let run = run(&["unify", "--format", "json", equation]);
        assert!(run.stdout.is_empty() && !run.stderr.contains('\u{1b}'));
        expect_words(run, 2, reason);
    }
    expect_words(run(&["subst", "info", "{x ↦ 1, x ↦ 2}"]), 2, "already has a value");
    expect_words(run(&["subst", "info", "[1, 2/x]"]), 2, "one substitution");
    expect_words(run(&["unify", "--file", "no-such-file"]), 2, "can't read `no-such-file`");
}

#[test]
fn errors_point_into_the_right_input() {
    expect_words(run(&["unify", "a = a", "é = )"]), 2, "[argument 2:1:5]");
    expect_words(run_with("\u{feff}a = a\r\n\r\nb = )\r\n", &["unify", "c = c"]), 2, "[-:3:5]");
}
