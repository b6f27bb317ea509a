//! `tyrs check`.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::options::{self, Reading, Showing};
use super::printer::Printer;
use super::watch;

#[derive(Debug, Default, clap::Args)]
pub struct Check {
    /// Files, folders, or `-` for standard input [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Keep running, and check again whenever a file changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    showing: Showing,
}

impl Check {
    /// `check` with nothing but paths. For a small file, building the parser of all commands and
    /// options would be a tenth of the run.
    pub fn without_options(mut arguments: impl Iterator<Item = OsString>) -> Option<Self> {
        arguments.next().filter(|command| command == "check")?;
        let is_path =
            |word: &OsString| word.as_encoded_bytes().first().is_some_and(|&it| it != b'-');
        let paths = arguments.map(|word| is_path(&word).then(|| word.into()));
        Some(Self { paths: paths.collect::<Option<_>>()?, ..Self::default() })
    }

    pub fn run(self) -> io::Result<ExitCode> {
        let session = self.reading.session()?;
        if self.watch {
            return watch::run(&self.paths, &session.settings(), self.showing);
        }
        let inputs = options::inputs(&session, &self.paths)?;
        let mut printer = Printer::new(self.showing, inputs.len());
        let printed = session.conclude(inputs, |outcome| printer.report(&outcome, Vec::new()));
        printer.finish(printed, true)
    }
}

#[test]
fn the_shortcut_agrees_with_the_full_parser() {
    use clap::Parser;
    let shortcut = |words: &[&str]| Check::without_options(words.iter().map(OsString::from));
    for words in [&["check"][..], &["check", "A.hs", "help"]] {
        let full = super::Arguments::parse_from([&["tyrs"], words].concat()).command;
        assert_eq!(
            format!("{:?}", shortcut(words).map(super::Command::Check)),
            format!("{:?}", Some(full))
        );
    }
    for words in [&["infer", "A.hs"][..], &["check", "A.hs", "--watch"], &["check", ""], &[]] {
        assert!(shortcut(words).is_none());
    }
}
