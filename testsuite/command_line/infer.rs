//! What `infer` prints.

use super::{BAD, GOOD};
use crate::program::Folder;

#[test]
fn types_come_in_source_order_under_their_files_name() {
    let folder = Folder::with(&[("a.hs", "b = a\na = 'a'\nx <+> y = x && y\n"), ("b.hs", GOOD)]);
    let types = "b :: Char\na :: Char\n(<+>) :: Bool -> Bool -> Bool\n";
    assert_eq!(folder.run(&["infer", "a.hs"]).stdout, types);
    assert_eq!(folder.run(&["infer"]).stdout, format!("-- a.hs\n{types}-- b.hs\nyes :: Bool\n"));
}

#[test]
fn an_expression_is_typed_in_the_prelude_or_in_a_file() {
    let folder = Folder::with(&[("a.lhs", "> import Data.Char\n> yes = True"), ("bad.hs", BAD)]);
    assert_eq!(folder.run(&["infer", "-e", "map not"]).stdout, "map not :: [Bool] -> [Bool]\n");
    let run = folder.run(&["infer", "-e", "(yes, ord)", "a.lhs"]);
    assert_eq!((run.code, run.stdout.as_str()), (0, "(yes, ord) :: (Bool, Char -> Int)\n"));
}

#[test]
fn an_expression_is_told_the_module_of_a_name() {
    let run = Folder::with(&[]).run(&["infer", "-e", "sort"]);
    assert!(run.stderr.contains("`Data.List`") && !run.stderr.contains("sqrt"), "{}", run.stderr);
}

#[test]
fn an_error_in_an_expression_points_into_it() {
    let folder = Folder::with(&[("a.hs", GOOD)]);
    let run = folder.run(&["infer", "--format=json", "-e", "yes && nowhere", "a.hs"]);
    assert_eq!(run.digest(), ["a.hs error unbound-name@<expression>:1:8"]);
    let run = folder.run(&["infer", "-e", "not 'a'"]);
    assert_eq!((run.code, run.stdout.as_str()), (1, ""));
    assert!(run.stderr.contains(" 1 │ not 'a'\n"), "{}", run.stderr);
}

#[test]
fn a_type_too_large_to_print_concerns_only_infer() {
    let doubling = (0..30).map(|level| format!("x{} = (x{level}, x{level})\n", level + 1));
    let program = format!("big = x30 where\n x0 = ()\n {}", doubling.collect::<Vec<_>>().join(" "));
    let folder = Folder::with(&[("a.hs", &program)]);
    assert_eq!(folder.check(&[]).digest(), ["a.hs ok"]);
    let run = folder.run(&["infer", "--format=json"]);
    assert_eq!(run.digest(), ["a.hs unsupported limit-exceeded@1:1"]);
}

#[test]
fn only_the_expression_is_defaulted_by_the_extended_rules() {
    let folder = Folder::with(&[("a.hs", "shown = show []\n")]);
    assert_eq!(folder.run(&["infer", "-e", "show []"]).stdout, "show [] :: String\n");
    assert_eq!(folder.run(&["infer", "-e", "()", "a.hs"]).code, 1);
}
