//! One Haskell file for each case, in a folder that says what must happen to it, with a snapshot
//! beside it. `TYRS_CASE=text` runs only the cases whose path contains that text.

mod ghc;

use std::fs;
use std::panic;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::program::{self, Run, list, text};

/// The codes that a case in each folder of `reject/` may fail with. Some come from several phases.
const PHASES: [(&str, &str); 5] = [
    (
        "syntax",
        "syntax-error invalid-character invalid-literal invalid-pragma literate-error \
         extension-off fixity-conflict invalid-pattern invalid-encoding",
    ),
    (
        "scope",
        "unbound-name ambiguous-name duplicate-name duplicate-signature missing-binding \
         constructor-arity equation-arity invalid-declaration invalid-record unknown-method \
         invalid-import invalid-export import-cycle missing-main fixity-conflict invalid-pattern \
         invalid-pragma invalid-default invalid-type extension-off",
    ),
    ("kinds", "kind-mismatch cyclic-synonym synonym-arity invalid-type"),
    (
        "declarations",
        "cyclic-synonym cyclic-class synonym-arity invalid-type invalid-declaration \
         invalid-record invalid-instance duplicate-instance cannot-derive invalid-default \
         invalid-foreign extension-off",
    ),
    (
        "types",
        "type-mismatch infinite-type signature-too-general escaping-type missing-instance \
         missing-constraint overlapping-instances ambiguous-type typed-hole \
         custom-type-error invalid-pattern",
    ),
];

const FOLDERS: [&str; 4] = ["accept", "reject", "warn", "unsupported"];

struct Case {
    path: PathBuf,
    /// Its path from `testsuite/`, with forward slashes.
    name: String,
    source: String,
}

fn wanted_cases(folder: &str) -> Vec<Case> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("testsuite");
    let wanted = std::env::var("TYRS_CASE").unwrap_or_default();
    let mut walk = ignore::WalkBuilder::new(root.join(folder));
    let entries = walk.standard_filters(false).sort_by_file_name(Ord::cmp).build();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let paths =
        paths.filter(|path| path.extension().is_some_and(|end| end == "hs" || end == "lhs"));
    let cases = paths.map(|path| Case {
        name: path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/"),
        source: String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned(),
        path,
    });
    cases.filter(|case| case.name.contains(&wanted)).collect()
}

/// The cases of one folder. It may have none that are wanted, but then another must.
fn cases(folder: &str) -> Vec<Case> {
    let found = wanted_cases(folder);
    assert!(
        !found.is_empty() || FOLDERS.iter().any(|other| !wanted_cases(other).is_empty()),
        "TYRS_CASE is `{}`, but no case has that in its path",
        std::env::var("TYRS_CASE").unwrap_or_default()
    );
    found
}

impl Case {
    fn folder(&self) -> &Path {
        self.path.parent().unwrap()
    }

    fn infer(&self, format: &str) -> Run {
        let file = self.path.file_name().unwrap().to_str().unwrap();
        Run::of(&mut program::command(self.folder(), &["infer", "--format", format, file]), "")
    }

    /// Whether its diagnostics are those that its folder calls for.
    fn belongs_in_its_folder(&self) -> Result<(), String> {
        let run = self.infer("json");
        let [report] = &run.reports()[..] else { return Err(format!("{run:?}")) };
        let with = |severity: &'static str| {
            let diagnostics = list(&report["diagnostics"]).iter();
            diagnostics.filter(move |found| found["severity"] == severity)
        };
        let belongs = match self.name.split('/').collect::<Vec<_>>()[..] {
            ["accept", ..] => run.code == 0,
            ["warn", ..] => run.code == 0 && with("warning").count() > 0,
            ["unsupported", ..] => run.code == 3 && with("error").count() == 0,
            ["reject", phase, ..] => {
                let (_, codes) =
                    PHASES.iter().find(|(name, _)| *name == phase).ok_or("no phase")?;
                let is_of_phase = |code| codes.split(' ').any(|known| known == code);
                run.code == 1 && with("error").all(|error| is_of_phase(text(&error["code"])))
            }
            _ => false,
        };
        if belongs { Ok(()) } else { Err(format!("it is in the wrong folder: {:?}", run.digest())) }
    }

    /// The program and its output; for a long program, only the output.
    fn transcript(&self) -> String {
        let Run { stdout, stderr, .. } = self.infer("human");
        let is_short = !self.name.starts_with("accept/programs/");
        let source = if is_short { self.source.as_str() } else { "" };
        let parts = [("program", source), ("types", &stdout), ("diagnostics", &stderr)];
        let parts = parts.into_iter().filter(|(_, part)| !part.is_empty());
        parts.map(|(title, part)| format!("----- {title}\n{}\n\n", part.trim_end())).collect()
    }

    fn matches_its_snapshot(&self, transcript: &str) -> Result<(), String> {
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(self.folder());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        let name = self.path.file_stem().unwrap().to_str().unwrap();
        // insta prints the difference and panics; the other cases are still to be compared.
        let compare = || settings.bind(|| insta::assert_snapshot!(name, transcript));
        panic::catch_unwind(panic::AssertUnwindSafe(compare))
            .map_err(|_| "its output differs from its snapshot".to_owned())
    }
}

fn assert_all_pass<'c>(results: impl Iterator<Item = (&'c Case, Result<(), String>)>) {
    let failures =
        results.filter_map(|(case, result)| Some(format!("{}: {}", case.name, result.err()?)));
    let failures: Vec<_> = failures.collect();
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

fn run_folder(folder: &str) {
    let cases = cases(folder);
    let runs =
        cases.par_iter().map(|case| case.belongs_in_its_folder().map(|()| case.transcript()));
    let runs = cases.iter().zip(runs.collect::<Vec<_>>());
    assert_all_pass(
        runs.map(|(case, run)| (case, run.and_then(|t| case.matches_its_snapshot(&t)))),
    );
}

#[test]
fn accept() {
    run_folder("accept");
}

#[test]
fn reject() {
    run_folder("reject");
}

#[test]
fn warn() {
    run_folder("warn");
}

#[test]
fn unsupported() {
    run_folder("unsupported");
}

#[test]
fn a_mistyped_filter_fails() {
    let mut tests = std::process::Command::new(std::env::current_exe().unwrap());
    let run = tests.args(["--exact", "cases::warn"]).env("TYRS_CASE", "no such case").output();
    let run = run.unwrap();
    assert!(!run.status.success());
    let said = [run.stdout, run.stderr].concat();
    assert!(String::from_utf8_lossy(&said).contains("TYRS_CASE is `no such case`"));
}
