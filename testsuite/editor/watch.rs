//! `tyrs check --watch`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::sync::mpsc::{self, Receiver};

use serde_json::Value;

use super::client::{PATIENCE, Running};
use crate::program::Folder;

struct Watch {
    _program: Running,
    reports: Receiver<Value>,
}

impl Watch {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let arguments = [&["check", "--watch", "--format", "json"], arguments].concat();
        let mut program = folder.command(&arguments).spawn().unwrap();
        let mut lines =
            BufReader::new(program.stdout.take().unwrap()).lines().map_while(Result::ok);
        let (sender, reports) = mpsc::channel();
        std::thread::spawn(move || {
            lines.try_for_each(|line| sender.send(serde_json::from_str(&line).unwrap()).ok())
        });
        Self { _program: Running(program), reports }
    }

    fn await_verdict(&self, file: &str, verdict: &str) {
        let reports = std::iter::from_fn(|| self.reports.recv_timeout(PATIENCE).ok());
        let mut reports = reports.filter(|report| report["file"].as_str().unwrap().ends_with(file));
        assert!(reports.any(|report| report["verdict"] == verdict), "{file} is never {verdict}");
    }
}

#[test]
fn a_file_is_checked_again_however_it_is_saved() {
    let folder = Folder::with(&[("Main.hs", "x = 1\n")]);
    let watch = Watch::start(&folder, &["Main.hs"]);
    watch.await_verdict("Main.hs", "ok");
    folder.write("Main.hs", "x = y\n");
    watch.await_verdict("Main.hs", "error");
    for (text, verdict) in [("x = 2\n", "ok"), ("x = z\n", "error")] {
        folder.write("draft", text);
        fs::rename(folder.path("draft"), folder.path("Main.hs")).unwrap();
        watch.await_verdict("Main.hs", verdict);
    }
    fs::rename(folder.path("Main.hs"), folder.path("Main.hs~")).unwrap();
    folder.write("Main.hs", "x = 3\n");
    watch.await_verdict("Main.hs", "ok");
}

#[test]
fn new_files_and_imports_from_elsewhere_count() {
    let library = "module A where\na = 1\n";
    let folder = Folder::with(&[("app/Main.hs", "import A\nx = a\n"), ("lib/A.hs", library)]);
    let watch = Watch::start(&folder, &["app", "-i", "lib"]);
    watch.await_verdict("Main.hs", "ok");
    folder.write("lib/A.hs", library.replace("a = 1", "b = 1"));
    watch.await_verdict("Main.hs", "error");
    folder.write("app/deep/er/New.hs", "n = 1\n");
    watch.await_verdict("New.hs", "ok");
}

#[test]
fn standard_input_cannot_be_watched() {
    let run = Folder::with(&[]).run(&["check", "--watch", "-"]);
    assert_eq!((run.code, &*run.stderr), (2, "error: `--watch` cannot watch standard input\n"));
}
