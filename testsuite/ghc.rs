//! The GHC that tests and benchmarks ask: the command in `$GHC`, or else `ghc`.

use std::io::{self, Write};
use std::path::Path;
use std::process::Command;

/// The version that tyrs follows, without its patch level.
const FOLLOWED: &str = include_str!("../src/library/ghc-version.txt").trim_ascii();

/// A command that runs the version of GHC that tyrs follows.
pub struct Ghc {
    pub words: Vec<String>,
}

impl Ghc {
    /// `None`, with a note that says what is skipped and why, if there is no such GHC.
    pub fn find(purpose: &str) -> Option<Self> {
        let named = std::env::var("GHC").ok().filter(|words| !words.trim().is_empty());
        // The note is written past the test runner's capture, so that it is seen.
        let note = |why| drop(writeln!(io::stderr(), "skipped: {purpose}, because {why}"));
        Self::named(named.as_deref().unwrap_or("ghc")).map_err(note).ok()
    }

    /// A relative path counts from the project's root, in whichever folder GHC is then run.
    pub fn named(line: &str) -> Result<Self, String> {
        let anchored = |word: &str| match Path::new(env!("CARGO_MANIFEST_DIR")).join(word) {
            path if word.contains('/') && path.exists() => path.display().to_string(),
            _ => word.to_owned(),
        };
        let ghc = Self { words: line.split_whitespace().map(anchored).collect() };
        let answer = ghc.command().arg("--numeric-version").output().ok();
        let Some(answer) = answer.filter(|answer| answer.status.success()) else {
            return Err(format!("`{line}` cannot be run; $GHC can name GHC {FOLLOWED}"));
        };
        match String::from_utf8_lossy(&answer.stdout).trim() {
            version if version.starts_with(&format!("{FOLLOWED}.")) => Ok(ghc),
            version => Err(format!("`{line}` is GHC {version}, and tyrs follows {FOLLOWED}")),
        }
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        command
    }
}
