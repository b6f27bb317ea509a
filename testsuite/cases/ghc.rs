//! GHC agrees with each case's folder.

use rayon::prelude::*;

use super::{Case, assert_all_pass, cases};
use crate::ghc::Ghc;

#[test]
fn agrees_with_each_folder() {
    let cases: Vec<_> = ["accept", "warn", "reject"].into_iter().flat_map(cases).collect();
    let Some(ghc) = Ghc::find("confirming the cases") else { return };
    let answers: Vec<_> = cases.par_iter().map(|case| agrees(&ghc, case)).collect();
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

fn agrees(ghc: &Ghc, case: &Case) -> Result<(), String> {
    let lines = || case.source.lines().map(|line| line.trim_start_matches(['>', ' ']));
    let begins_a_line = |word| lines().any(|line| line.split_whitespace().next() == Some(word));
    let mut ghc = ghc.command();
    ghc.current_dir(case.folder())
        .args(["-v0", "-w", "-fno-code", "-package-env=-"])
        .arg(&case.path);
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
