use super::{DEFINITIONS, expect, expect_words, run, run_with};
use crate::program::Run;

fn term(arguments: &[&str]) -> Run {
    run_with(DEFINITIONS, &[&["term"], arguments].concat())
}

#[test]
fn normal_forms() {
    let cases = [
        ("Tup(1, 2).case{Tup(x, y) => x}", "1"),
        ("cocase{Green => Yellow, Yellow => Red}.Green", "Yellow"),
        ("λy. id.ap(y)", r"\y -> y"),
        ("cocase{snd => p.snd, fst => p.fst}", "p"),
        ("cocase{fst => p.fst, snd => q.snd}", "cocase{fst => p.fst, snd => q.snd}"),
        (r"\x -> x.ap(x)", r"\x -> x.ap(x)"),
        (r"(\x -> ?a[x]).ap(y)", "?a[y]"),
        ("K(1).case{K(x, y) => x}", "K(1).case{K(x, y) => x}"),
        (r"(\x -> 1).ap(loop)", "1"),
        ("from.ap(Zero).tl.tl", "from.ap(Succ(Succ(Zero)))"),
        ("add.ap(Succ(x)).ap(y)", "Succ(add.ap(x).ap(y))"),
        ("even.ap(Succ(Succ(Zero)))", "True"),
    ];
    for (written, normal) in cases {
        expect(term(&["normalize", written]), 0, normal);
    }
}

#[test]
fn equality() {
    expect(term(&["equal", r"\x -> x", "cocase{ap(y) => y}"]), 0, "equal, and alpha-equivalent");
    expect(term(&["equal", r"\x -> f.ap(x)", "f"]), 0, "equal");
    expect(term(&["equal", "Trues", "Twice"]), 0, "equal");
    expect_words(term(&["equal", "--alpha", r"\x -> f.ap(x)", "f"]), 1, "different");
    expect_words(term(&["equal", "?a", "?b"]), 1, "different");
    expect_words(term(&["equal", "from.ap(Zero)", "from.ap(Zero).tl"]), 1, "different");
    expect_words(term(&["equal", "cocase{fst => p.fst}", "p"]), 1, "different");
}

#[test]
fn free_variables() {
    expect(
        term(&["free", r"\x -> Cons(x, y).case{Cons(a, b) => f(a, ?c, z, id, 1)}"]),
        0,
        "{y, ?c, z}",
    );
    expect(term(&["free", "--vars", "X", "f(X, y)"]), 0, "{X}");
}

#[test]
fn the_thesis_examples_get_their_types() {
    let cases = [
        ("5", "Int"),
        ("False", "Bool"),
        ("Tup(1, True)", "Pair(Int, Bool)"),
        ("cocase{fst => 1, snd => True}", "LPair(Int, Bool)"),
        ("Cons(1, Cons(2, Nil))", "List(Int)"),
        ("cocase{ap(x) => x.case{True => False, False => True}}", "Bool -> Bool"),
        ("Trues = cocase{hd => True, tl => Trues}", "Stream(Bool)"),
    ];
    for (written, principal) in cases {
        expect(run(&["term", "type", written]), 0, principal);
    }
}

#[test]
fn types_are_principal_for_any_declaration() {
    let cases = [
        (r"\f g x -> f.ap(g.ap(x))", "(a -> b) -> (c -> a) -> c -> b"),
        ("Tup(id.ap(1), id.ap(True))", "Pair(Int, Bool)"),
        (r"\t -> t.case{Fork(l, x, r) => Cons(x, Nil), Leaf => Nil}", "Tree(a) -> List(a)"),
        (r"\s -> s.put(1, True).get(2)", "Store(Int, Bool) -> Bool"),
        ("odd", "Nat -> Bool"),
        ("loop", "a"),
        ("f.ap(x.hd)", "a; if f : b -> a; if x : Stream(b)"),
    ];
    for (written, principal) in cases {
        expect(term(&["type", written]), 0, principal);
    }
    expect(run(&["term", "type", "data List = Nil | Cons(Int, List); Cons(1, Nil)"]), 0, "List");
}

#[test]
fn ill_typed_terms_say_why() {
    let cases = [
        (r"\x -> x.ap(x)", "can't contain itself"),
        (r"\f -> Tup(f.ap(1), f.ap(True))", "has type `Bool`, but `Int` is needed"),
        ("cocase{hd => 1}", "no clause for `tl`"),
        ("x.case{True => 1, Nil => 2}", "`Nil` is not a constructor of `Bool`"),
        ("Cons(1)", "`Cons` takes 2 arguments"),
        ("x.size", "no `codata` declaration has a destructor `size`"),
    ];
    for (written, reason) in cases {
        expect_words(term(&["type", written]), 1, reason);
    }
}
