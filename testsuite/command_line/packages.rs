//! Folders with a `.cabal` file or a `package.yaml`.

use super::BAD;
use crate::program::Folder;

const CABAL: &str = "\
cabal-version: 2.4
name: shop
description: A field
  over two lines {with braces}

flag old
  default: False

common shared
  default-language: Haskell2010
  default-extensions:
    -- a comment
    , LambdaCase

Library
  import: shared
  hs-source-dirs: src
  exposed-modules: Shop.Cart
  if flag(old) || impl(ghc < 8)
    default-extensions: CPP
  else
    default-extensions: MultiWayIf

executable shop
  import: shared
  main-is: Main.hs
  hs-source-dirs: app
  build-depends: base >=4 && <5, shop
";

const YAML: &str = "\
name: shop
default-extensions: [LambdaCase]
flags:
  old: {default: false, manual: true}
library:
  source-dirs: src
  when:
    condition: flag(old)
    then: {default-extensions: CPP}
    else: {default-extensions: MultiWayIf}
executables:
  shop:
    main: Main.hs
    source-dirs: app
    dependencies: [base >= 4, shop]
";

fn shop(description: (&str, &str)) -> Folder {
    Folder::with(&[
        description,
        ("src/Shop/Cart.hs", "module Shop.Cart where\nf = \\case x -> if | x -> () | True -> ()\n"),
        ("app/Main.hs", "module Main where\nimport Shop.Cart\nmain = print (f True)\n"),
        ("Setup.hs", "import Distribution.Simple\n"),
        ("scripts/bad.hs", BAD),
        ("dist/build/Bad.hs", BAD),
        (".stack-work/Bad.hs", BAD),
    ])
}

#[test]
fn each_component_has_its_own_folders_language_and_extensions() {
    for description in [("shop.cabal", CABAL), ("package.yaml", YAML)] {
        let folder = shop(description);
        assert_eq!(folder.check(&[]).digest(), ["app/Main.hs ok", "src/Shop/Cart.hs ok"]);
        assert_eq!(folder.check(&[description.0]).digest(), folder.check(&[]).digest());
        assert_eq!(folder.check(&["scripts"]).code, 1);
        folder.write("src/Pair.hs", "module Pair where\npair = (,True)\n");
        assert_eq!(folder.check(&["src/Pair.hs"]).code, 1);
        assert_eq!(folder.check(&["src/Pair.hs", "--language=GHC2021"]).code, 0);
        folder.write("app/Ways.hs", "module Ways where\nx = if | True -> ()\n");
        assert_eq!(folder.check(&["app/Ways.hs"]).code, 1);
    }
}

#[test]
fn what_we_cannot_follow_is_unsupported() {
    let aliases = (0..40).map(|level| format!("k{}: &k{0} [*k{level}, *k{level}]\n", level + 1));
    let (long, copies) = ("a".repeat(100_000), "*long, ".repeat(200));
    let descriptions = [
        (
            "package.yaml",
            format!("{YAML}long: &long {long}\ncopies: [{copies}]\n"),
            "unsupported-construct",
        ),
        ("shop.cabal", CABAL.replace("ghc < 8", "ghc < 9.6"), "unsupported-construct"),
        ("shop.cabal", CABAL.replace("False", "True"), "unsupported-extension"),
        ("shop.cabal", CABAL.replace("import: shared", "import: other"), "unsupported-construct"),
        ("package.yaml", format!("{YAML}]"), "unsupported-construct"),
        (
            "package.yaml",
            format!("{YAML}k0: &k0 []\n{}", aliases.collect::<String>()),
            "unsupported-construct",
        ),
    ];
    for (name, text, code) in descriptions {
        let run = shop((name, &text)).check(&["src"]);
        assert_eq!(run.digest(), [format!("src/Shop/Cart.hs unsupported {code}@1:1")], "{text}");
    }
}

#[test]
fn missing_packages_are_summed_up_and_the_rest_is_checked() {
    let folder = Folder::with(&[
        ("p.cabal", "name: p\nlibrary\n  build-depends: base, aeson, left-pad\n"),
        ("A.hs", "module A where\nimport Data.Aeson\nimport Text.Left.Pad\n"),
        ("B.hs", "module B where\nimport A\n"),
        ("C.hs", "module C where\nimport Data.Aeson.Types\n"),
        ("D.hs", "module D where\nd = ()\n"),
    ]);
    let run = folder.run(&["infer"]);
    let summary = "unsupported: 3 files need the package `aeson`, which tyrs lacks\n\
        unsupported: 2 files need the package `left-pad`, which tyrs lacks\n";
    assert_eq!((run.code, &*run.stdout, &*run.stderr), (3, "-- D.hs\nd :: ()\n", summary));
}

#[test]
fn one_dependency_can_name_several_libraries() {
    let cabal = "name: p\nlibrary a\n  hs-source-dirs: a\nlibrary b\n  hs-source-dirs: b\n\
        library\n  hs-source-dirs: c\n  build-depends: base, p:{ a, b } >= 1\n";
    let folder = Folder::with(&[
        ("p.cabal", cabal),
        ("a/A.hs", "module A where\n"),
        ("b/B.hs", "module B where\n"),
        ("c/C.hs", "module C where\nimport A\nimport B\n"),
    ]);
    assert_eq!(folder.check(&["c"]).digest(), ["c/C.hs ok"]);
}
