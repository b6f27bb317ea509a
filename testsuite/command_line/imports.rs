//! Programs of several modules.

use crate::program::{Folder, Run, list, text};
use crate::shapes::lines;

#[test]
fn imports_are_found_beside_the_file_in_its_root_and_in_given_folders() {
    let cart = "module Shop.Cart where\nimport Near\nimport Shop.Item\nimport Far\n\
        everything = (near, item, far)\n";
    let folder = Folder::with(&[
        ("src/Shop/Cart.hs", cart),
        ("src/Shop/Near.hs", "module Near where\nnear = ()\n"),
        ("src/Shop/Item.lhs", "> module Shop.Item where\n> item = 'i'\n"),
        ("vendor/Far.hs", "module Far where\nfar = True\n"),
    ]);
    let expected = "everything :: ((), Char, Bool)\n";
    assert_eq!(folder.run(&["infer", "-ivendor", "src/Shop/Cart.hs"]).stdout, expected);
    let mut within = folder.command(&["infer", "-i", "../../vendor", "Cart.hs"]);
    assert_eq!(Run::of(within.current_dir(folder.path("src/Shop")), "").stdout, expected);
    assert_eq!(folder.check(&["src/Shop/Cart.hs"]).code, 3);
}

#[test]
fn a_neighbour_with_a_longer_name_is_not_mistaken_for_an_import() {
    let folder = Folder::with(&[
        ("Shop/Cart.hs", "module Shop.Cart where\nimport Types\nx = not general\n"),
        ("Shop/Types.hs", "module Shop.Types where\n"),
        ("Shop/Prelude.hs", "module Shop.Prelude where\n"),
        ("Types.hs", "module Types where\ngeneral = True\n"),
    ]);
    assert_eq!(folder.check(&["Shop/Cart.hs"]).digest(), ["Shop/Cart.hs ok"]);
}

#[test]
fn a_users_module_shadows_a_bundled_one() {
    let folder = Folder::with(&[
        ("Data/List.hs", "module Data.List where\nsort = 'c'\n"),
        ("a.hs", "import Data.List\nx = sort\n"),
    ]);
    assert_eq!(folder.run(&["infer", "a.hs"]).stdout, "x :: Char\n");
}

#[test]
fn instances_travel_through_every_import_and_no_further() {
    let folder = Folder::with(&[
        (
            "Base.hs",
            "module Base where\ndata T = T deriving Eq\nclass C a where c :: a\ninstance C Int where c = 0\n",
        ),
        ("Orphan.hs", "module Orphan () where\nimport Base\ninstance Show T where show _ = \"\"\n"),
        ("Middle.hs", "module Middle (t, c) where\nimport Base\nimport Orphan\nt = T\n"),
        ("far.hs", "import Middle\nx = (show t, t == t, c :: Int)\n"),
        ("near.hs", "import Base\nx = show T\n"),
    ]);
    let run = folder.check(&["far.hs", "near.hs"]);
    assert_eq!(run.digest()[0], "far.hs ok");
    assert!(run.digest()[1].starts_with("near.hs error missing-instance@2:"), "{run:?}");
}

#[test]
fn files_named_together_are_independent() {
    let folder = Folder::with(&[
        ("a/Main.hs", "module Main where\nimport Lib\nmain = putChar value\n"),
        ("a/Lib.hs", "module Lib where\nvalue = 'a'\n"),
        ("b/Main.hs", "module Main where\nimport Lib\nmain = putStr value\n"),
        ("b/Lib.hs", "module Lib where\nvalue = \"b\"\n"),
    ]);
    assert_eq!(folder.check(&[]).code, 0);
}

#[test]
fn an_imports_errors_are_in_each_report_but_are_printed_once() {
    let folder = Folder::with(&[
        ("A.hs", "module A where\nimport B\nimport C\n"),
        ("B.hs", "module B where\nimport C\n"),
        ("C.hs", "module C where\nc = nowhere\n"),
    ]);
    let expected = [
        "A.hs error unbound-name@C.hs:2:5 failed-import@2:8 failed-import@3:8",
        "B.hs error unbound-name@C.hs:2:5 failed-import@2:8",
        "C.hs error unbound-name@2:5",
    ];
    assert_eq!(folder.check(&[]).digest(), expected);
    for format in ["--format=human", "--format=short"] {
        let run = folder.run(&["check", format]);
        assert_eq!((run.stdout + &run.stderr).matches("[unbound-name]").count(), 1);
    }
}

#[test]
fn an_unsupported_import_makes_its_importer_unsupported() {
    let folder =
        Folder::with(&[("a.hs", "import B\nx = y\n"), ("B.hs", "module B where\nimport C\n")]);
    let expected = "a.hs unsupported unknown-module@B.hs:2:8 unknown-module@1:8";
    assert_eq!(folder.check(&["a.hs"]).digest(), [expected]);
}

#[test]
fn an_imported_file_must_hold_the_module_of_its_name() {
    let folder = Folder::with(&[("a.hs", "import B\n"), ("B.hs", "\nmodule Other where\n")]);
    let run = folder.check(&[]);
    assert_eq!(run.digest(), ["B.hs ok", "a.hs error module-name-mismatch@1:8"]);
    let related = &run.reports()[1]["diagnostics"][0]["related"][0];
    assert!(related["file"] == "B.hs" && related["span"]["start"]["line"] == 2, "{related}");
}

#[test]
fn a_cycle_is_shown() {
    let folder = Folder::with(&[
        ("A.hs", "module A where\nimport B\n"),
        ("B.hs", "module B where\nimport Data.List\nimport C\n"),
        ("C.hs", "module C where\nimport A\n"),
        ("self.hs", "module Self where\nimport Self\n"),
        ("user.hs", "import B\n"),
    ]);
    let run = folder.check(&["B.hs", "self.hs"]);
    assert_eq!(run.digest(), ["B.hs error import-cycle@3:8", "self.hs error import-cycle@2:8"]);
    let shown = "`B` imports `C`, which imports `A`, which imports `B`";
    assert!(text(&run.reports()[0]["diagnostics"][0]["message"]).ends_with(shown), "{run:?}");
    let expected = "user.hs error import-cycle@B.hs:3:8 failed-import@1:8";
    assert_eq!(folder.check(&["user.hs"]).digest(), [expected]);
}

#[test]
fn an_unknown_module_gets_the_nearest_name() {
    let folder = Folder::with(&[("Shapes.hs", "module Shapes where\n")]);
    for (written, meant) in [("Data.Lsit", "Data.List"), ("Char", "Data.Char"), ("Shape", "Shapes")]
    {
        folder.write("a.hs", format!("import {written}\n"));
        let run = folder.check(&["a.hs"]);
        assert_eq!(run.digest(), ["a.hs unsupported unknown-module@1:8"]);
        assert_eq!(run.reports()[0]["diagnostics"][0]["fixes"][0]["edits"][0]["text"], meant);
    }
}

#[test]
fn a_long_chain_of_modules_carries_its_types() {
    let folder = Folder::with(&[("M0.hs", "module M0 where\ndata T = T deriving Show\nv0 = T\n")]);
    for (before, number) in (0..600).zip(1..) {
        let module = format!("module M{number} where\nimport M{before}\nv{number} = v{before}\n");
        folder.write(&format!("M{number}.hs"), module);
    }
    assert_eq!(
        folder.run(&["infer", "-e", "show v600", "M600.hs"]).stdout,
        "show v600 :: String\n"
    );
}

#[test]
fn what_follows_the_imports_of_a_long_file_still_counts() {
    let body = lines(50, |number| format!("x{number} = ()"));
    let folder = Folder::with(&[
        ("Bad.hs", "module Bad where\nbad = not ()\n"),
        ("Good.hs", "module Good where\ngood = ()\n"),
        ("refused.hs", &format!("import Bad\n{body}foreign import prim \"p\" p :: Int\n")),
        ("late.hs", &format!("import Data.List\n{body}import Good\nx = good\n")),
        ("broken.hs", &format!("import Good\n{body}x = )\n")),
    ]);
    let codes = |file| {
        let report = &folder.check(&[file]).reports()[0];
        list(&report["diagnostics"])
            .iter()
            .map(|it| text(&it["code"]).to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(codes("refused.hs"), ["unsupported-construct"]);
    assert_eq!(codes("late.hs"), ["syntax-error"]);
    assert_eq!(codes("broken.hs"), ["syntax-error"]);
}
