//! `tyrs trs` and `tyrs rewrite`.

mod commands;
mod exports;
mod generate;
mod limits;
mod preservation;
mod values;

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::ghc::Ghc;
use crate::program::{Folder, Run, list, text};

/// Runs a command, with these further arguments, on a file with this text.
fn run(command: &str, source: &str, arguments: &[&str]) -> Run {
    Folder::with(&[("a.hs", source)]).run(&[&[command, "a.hs"], arguments].concat())
}

/// The exit code and the JSON of `tyrs rewrite`.
fn trace(source: &str, term: &str, arguments: &[&str]) -> (i32, Value) {
    let run = run("rewrite", source, &[&[term, "--format", "json"], arguments].concat());
    (run.code, run.reports().remove(0))
}

/// One field of each step.
fn column<'a>(trace: &'a Value, field: &str) -> Vec<&'a str> {
    list(&trace["steps"]).iter().map(|step| step[field].as_str().unwrap_or("none")).collect()
}

/// The normal form of a term. On the way, its type must be an instance of each step's.
fn normal_form(source: &str, term: &str) -> String {
    let (code, trace) = trace(source, term, &["--steps", "5000"]);
    assert_eq!(code, 0, "{source}\n{term}: {} {}", trace["stopped"], trace["diagnostics"]);
    let mut types = column(&trace, "type");
    assert!(!types.contains(&"none"), "{source}\n{term} has a step without a type");
    let original = types[0];
    types.sort_unstable();
    types.dedup();
    let mut claims = source.to_owned();
    for (number, fresh) in types.iter().enumerate() {
        claims += &format!("\nfresh{number} :: {fresh}\nfresh{number} = undefined");
        claims += &format!("\nclaim{number} :: {original}\nclaim{number} = fresh{number}\n");
    }
    let mut options = tyrs::Options::default();
    options.extensions.push("AllowAmbiguousTypes".into());
    let report = tyrs::check(&claims, &options);
    // A step may leave open a type that an annotation had decided.
    let is_fault = |found: &&tyrs::Diagnostic| {
        found.severity != tyrs::Severity::Warning && found.code != "ambiguous-type"
    };
    let faults: Vec<_> = report.diagnostics.iter().filter(is_fault).collect();
    assert!(faults.is_empty(), "{claims}\n{faults:?}");
    text(&trace["result"]).to_owned()
}

#[test]
fn a_construct_that_has_no_rules_is_refused_by_name() {
    for (extension, source, words) in [
        ("ImplicitParams", "one = let ?x = 1 in ?x", "an implicit parameter"),
        ("PatternSynonyms", "pattern P {x} = [x]\nreset p = p {x = ()}", "a pattern synonym"),
        ("Strict", "first x _ = x", "Strict"),
    ] {
        let refused = run("trs", source, &["-X", extension]);
        assert!(refused.code == 3 && refused.stderr.contains(words), "{refused:?}");
    }
}

/// The files of `rewriting/programs`, with their texts.
fn programs() -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite/rewriting/programs");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// What GHC prints for each term in the scope of a file.
fn ghc_values(ghc: &Ghc, file: &Path, terms: &[&str]) -> Vec<String> {
    let mut ghc = ghc.command();
    ghc.args(["-v0", "-w", "-package-env=-"]).arg(file);
    let answer = ghc.args(terms.iter().flat_map(|term| ["-e", term])).output().unwrap();
    assert!(answer.status.success(), "{}", String::from_utf8_lossy(&answer.stderr));
    String::from_utf8(answer.stdout).unwrap().lines().map(str::to_owned).collect()
}
