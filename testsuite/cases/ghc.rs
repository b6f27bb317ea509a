//! GHC agrees with each case's folder.

use rayon::prelude::*;

use super::{Case, assert_all_pass, cases};
use crate::ghc::Ghc;

/// What GHC2021 changes in Haskell2010, for a GHC from before 9.2, which lacks the switch.
const GHC2021: &str = "NoCUSKs NoDatatypeContexts BangPatterns BinaryLiterals \
    ConstrainedClassMethods ConstraintKinds DeriveDataTypeable DeriveFoldable DeriveFunctor \
    DeriveGeneric DeriveLift DeriveTraversable EmptyCase EmptyDataDeriving \
    ExistentialQuantification ExplicitForAll FlexibleContexts FlexibleInstances GADTSyntax \
    GeneralisedNewtypeDeriving HexFloatLiterals ImportQualifiedPost InstanceSigs KindSignatures \
    MultiParamTypeClasses NamedFieldPuns NamedWildCards NumericUnderscores PolyKinds \
    PostfixOperators RankNTypes ScopedTypeVariables StandaloneDeriving StandaloneKindSignatures \
    TupleSections TypeApplications TypeOperators TypeSynonymInstances";

#[test]
fn agrees_with_each_folder() {
    let cases: Vec<_> = ["accept", "warn", "reject"].into_iter().flat_map(cases).collect();
    let Some(ghc) = Ghc::find("confirming the cases") else { return };
    let listing = ghc.command().arg("--supported-languages").output().unwrap();
    let has_switch = String::from_utf8_lossy(&listing.stdout).lines().any(|name| name == "GHC2021");
    let edition = if has_switch { "GHC2021".to_owned() } else { format!("Haskell2010 {GHC2021}") };
    let answers: Vec<_> = cases.par_iter().map(|case| agrees(&ghc, case, &edition)).collect();
    assert_all_pass(cases.iter().zip(answers));
}

#[test]
#[cfg(unix)]
fn the_command_may_have_several_words_and_must_be_of_our_version() {
    let followed = include_str!("../../src/library/ghc-version.txt").trim();
    let folder = crate::program::Folder::with(&[
        ("ours", &format!("echo {followed}.2")),
        ("other", &format!("echo {followed}1.2")),
    ]);
    let named = |name| Ghc::named(&format!("sh {}", folder.path(name).display()));
    assert_eq!(named("ours").unwrap().words.len(), 2);
    assert!(named("other").err().unwrap().ends_with(&format!("and tyrs follows {followed}")));
    assert!(named("absent").err().unwrap().contains("cannot be run"));
}

fn agrees(ghc: &Ghc, case: &Case, edition: &str) -> Result<(), String> {
    let lines = || case.source.lines().map(|line| line.trim_start_matches(['>', ' ']));
    let begins_a_line = |word| lines().any(|line| line.split_whitespace().next() == Some(word));
    let names_edition = |line: &str| line.contains("Haskell98") || line.contains("Haskell2010");
    let mut ghc = ghc.command();
    ghc.current_dir(case.folder())
        .args(["-v0", "-w", "-fno-code", "-package-env=-"])
        .arg(&case.path);
    if !lines().any(|line| line.starts_with("{-#") && names_edition(line)) {
        ghc.args(edition.split(' ').map(|extension| format!("-X{extension}")));
    }
    // As in GHCi, a file without a header needs no `main`.
    if !begins_a_line("module") && !begins_a_line("main") {
        ghc.args(["-main-is", "Elsewhere"]);
    }
    let answer = ghc.env("LC_ALL", "C.UTF-8").output().unwrap();
    let is_refused = ["reject/", "warn/older/"].iter().any(|folder| case.name.starts_with(folder));
    match (answer.status.code(), is_refused) {
        (Some(0), false) | (Some(1), true) => Ok(()),
        (Some(0), true) => Err("GHC accepts it".to_owned()),
        _ => Err(format!("GHC says:\n{}", String::from_utf8_lossy(&answer.stderr))),
    }
}
