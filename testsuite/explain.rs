//! `tyrs explain`.

use std::io::{self, Write};
use std::process::Command;

use crate::program::{Folder, Run};

const EXAMPLES: &str = include_str!("explain/examples.hs");
const HOSTILE: &str =
    "x_1' a' = a' <|> \"<script>alert(1)</script> \\\\ % $ _ | ' & # ~ ^ {\" where (<|>) = (++)\n";

fn explain(source: &str, arguments: &[&str]) -> Run {
    Folder::with(&[("a.hs", source)]).run(&[&["explain", "a.hs"], arguments].concat())
}

/// The lines of one section of a text explanation, with blanks squeezed.
fn section(run: &Run, heading: &str) -> Vec<String> {
    let lines: Vec<&str> = run.stdout.lines().collect();
    let is_heading = |at: usize| lines.get(at + 1).is_some_and(|next| next.starts_with("---"));
    let start = (0..lines.len())
        .find(|&at| is_heading(at) && lines[at] == heading)
        .unwrap_or_else(|| panic!("no {heading} in {run:?}"));
    let body = (start + 2..lines.len()).take_while(|&at| !is_heading(at)).map(|at| lines[at]);
    body.filter(|line| line.starts_with("  "))
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

fn assert_snapshot(name: &str, run: &Run) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("explain");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, run.stdout));
}

#[test]
fn append_has_the_twenty_six_constraints_of_the_textbook() {
    let run = explain(EXAMPLES, &["f"]);
    assert_eq!((run.code, section(&run, "Constraints").len()), (0, 26));
    assert_snapshot("append", &run);
}

#[test]
fn the_judgement_is_the_finished_derivation() {
    let run = explain(EXAMPLES, &["len", "--judgement"]);
    assert!(
        run.stdout.contains("Γ ⊢ len (Cons x xs) : Nat")
            && run.stdout.contains("Γ ⊢ Succ (len xs) : Nat"),
        "{run:?}"
    );
    assert_snapshot("judgement", &explain(EXAMPLES, &["-e", "Cons Zero Nil", "--judgement"]));
}

#[test]
fn each_class_constraint_says_how_it_was_discharged() {
    let run = explain(EXAMPLES, &["tagged"]);
    let rows = section(&run, "Class constraints").join("\n");
    for how in [
        "by the inferred context",
        "by instance (Show a, Show b) => Show (a, b)",
        "by defaulting to Integer",
    ] {
        assert!(rows.contains(how), "{rows}");
    }
    let types = section(&run, "Generalised type");
    assert!(
        types[0].starts_with("twice :: Num a => a -> a")
            && types[1].starts_with("tagged :: Show a => a -> String"),
        "{types:?}"
    );
}

#[test]
fn a_later_use_decides_a_restricted_binding() {
    assert!(
        section(&explain(EXAMPLES, &["count"]), "Generalised type")[0].starts_with("count :: Int ")
    );
}

#[test]
fn a_method_is_explained_at_its_instance() {
    let run = explain(EXAMPLES, &["show"]);
    assert!(
        section(&run, "Constraints").iter().any(|line| line.contains("≈ Nat -> String")),
        "{run:?}"
    );
}

#[test]
fn an_ill_typed_binding_ends_with_a_least_conflict() {
    let run = explain("bad x y = (not x, y, x : \"\")\n", &["bad"]);
    assert_eq!(run.code, 1);
    let conflict = section(&run, "Conflict").join("\n");
    assert!(
        conflict.contains("≈ Bool -> Bool not")
            && conflict.contains("String")
            && !conflict.contains("d_y"),
        "{conflict}"
    );
    assert_snapshot("conflict", &explain("twice f = f f\n", &["twice"]));
}

#[test]
fn a_missing_instance_is_traced_to_its_constraints() {
    let run = explain("bad x = not x + 1\n", &["bad"]);
    assert!(run.stdout.contains("No instance or signature gives `Num Bool`"), "{run:?}");
    assert_eq!(section(&run, "Conflict").len(), 4);
}

#[test]
fn higher_rank_types_are_explained_too() {
    let source =
        "import Control.Monad.ST\nrun = let go = runST in go\nvalue = runST (return 'a')\n";
    assert!(
        section(&explain(source, &["value"]), "Generalised type")[0].starts_with("value :: Char")
    );
    assert!(
        section(&explain(source, &["run"]), "Generalised type")[1]
            .starts_with("run :: (forall s. ST s a) -> a")
    );
}

#[test]
fn a_name_without_equations_is_a_bad_call() {
    for (name, hint) in
        [("twice", "local to `tagged`"), ("prefx", "did you mean `prefix`"), ("map", "`-e`")]
    {
        let run = explain(EXAMPLES, &[name]);
        assert!(run.code == 2 && run.stderr.contains(hint), "{run:?}");
    }
}

#[test]
fn a_binding_with_an_unknown_name_gets_no_made_up_type() {
    let source = "f x = nowhere x\ng (Nowhere x) = x\nh x = x\n";
    for arguments in [&["f"][..], &["g"], &["-e", "nowhere"]] {
        let run = explain(source, arguments);
        assert_eq!((run.code, run.stdout.as_str()), (1, ""), "{arguments:?}");
        assert!(run.stderr.contains("cannot be explained"), "{run:?}");
    }
    assert!(explain(source, &["h"]).stdout.contains("h :: a -> a"));
}

#[test]
fn line_ends_change_nothing() {
    let source = "f x = x\ng True = 'a'\ng False = 'b'\n";
    let expected = explain(source, &["g"]).stdout;
    assert!(expected.contains("  3  g False = 'b'\n"), "{expected}");
    for line_end in ["\r\n", "\r"] {
        assert_eq!(explain(&source.replace('\n', line_end), &["g"]).stdout, expected);
    }
}

#[test]
fn too_much_to_explain_names_the_limit() {
    let long = format!("xs = [{}0]\n", "1, ".repeat(5000));
    let doubling = format!("d x = (x, x)\nxs = {}(){}\n", "d (".repeat(40), ")".repeat(40));
    for source in [long, doubling] {
        for mode in [&["xs"][..], &["xs", "--judgement"]] {
            let run = explain(&source, mode);
            assert!(
                run.code == 3 && run.stderr.contains("limit for an explanation"),
                "{}",
                run.stderr
            );
        }
    }
}

#[test]
fn names_and_strings_stay_text_in_html() {
    let page = explain(HOSTILE, &["x_1'", "--format", "html"]).stdout;
    assert!(page.contains("&lt;script&gt;alert(1)") && !page.contains("<script>alert"), "{page}");
    assert!(!page.contains("src=") && !page.contains("href=\"http"));
}

#[test]
fn pdflatex_compiles_awkward_names_and_strings() {
    let folder =
        Folder::with(&[("a.tex", &explain(HOSTILE, &["x_1'", "--format", "latex"]).stdout)]);
    let mut pdflatex = Command::new("pdflatex");
    match pdflatex.current_dir(folder.path("")).args(["-interaction=nonstopmode", "a.tex"]).output()
    {
        Ok(output) => {
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout))
        }
        Err(_) => writeln!(io::stderr(), "skipped: `pdflatex` is not on the PATH").unwrap(),
    }
}

#[test]
fn a_patterns_variable_with_a_signature_is_listed_once() {
    let run = explain("a :: Int\n(a, b) = (1, True)\n", &["a"]);
    assert_eq!(section(&run, "Generalised type"), ["b :: Bool from Bool", "a :: Int as declared"]);
}

const REFINED: &str = "{-# LANGUAGE GADTs, TypeFamilies #-}
data Tag a where { Number :: Tag Int }
zero :: Tag a -> a
zero Number = length []
wrong :: Tag a -> a
wrong Number = True
class Box c where { type Item c; open :: c -> Item c }
instance Box [a] where { type Item [a] = a; open = head }
flipped x = not (open [x])
stuck :: Box c => c -> Int
stuck x = open x
";

#[test]
fn a_match_teaches_a_given_that_later_steps_use() {
    let run = explain(REFINED, &["zero"]);
    assert!(section(&run, "Givens").contains(&"Number a ~ Int".to_owned()), "{run:?}");
    let steps = section(&run, "Unification").join("\n");
    assert!(
        steps.contains("rewrite a to Int, by the givens") && !steps.contains("fail"),
        "{steps}"
    );
    let run = explain(REFINED, &["zero", "--judgement"]);
    assert!(section(&run, "Givens").contains(&"Number a ~ Int".to_owned()), "{run:?}");
    let steps = section(&explain(REFINED, &["wrong"]), "Unification").join("\n");
    assert!(steps.ends_with("fail: Int and Bool are different"), "{steps}");
}

#[test]
fn a_family_is_reduced_or_said_to_be_stuck() {
    let run = explain(REFINED, &["flipped"]);
    assert!(section(&run, "Reductions").contains(&"Item [Bool] Bool open".to_owned()), "{run:?}");
    assert!(run.stdout.contains("from Bool -> Bool"), "{run:?}");
    let run = explain(REFINED, &["stuck"]);
    assert!(run.stdout.contains("because `Item c` does not reduce"), "{run:?}");
}
