//! `tyrs check --watch`.
//!
//! Folders are watched, not files, because many editors save by renaming a new file over the old.
//! An event only prompts a look: there is a new run if something that the last one read has changed.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::options::{self, Format, OutputOptions};
use super::printer::Printer;
use super::{bad_call, terminal};
use crate::driver::{Session, Task};
use crate::project::{Input, Settings, Tracked};

/// A save is several events, and is over when none has come for so long.
const QUIET: Duration = Duration::from_millis(30);
/// The longest wait for quiet, and between two looks. Some file systems send no events.
const PATIENCE: Duration = Duration::from_secs(1);

/// Runs until it is interrupted, or the reader of its output leaves.
pub fn run(
    paths: &[PathBuf],
    settings: &Settings,
    output_options: OutputOptions,
) -> io::Result<ExitCode> {
    if paths.iter().any(|path| options::is_standard_input(path)) {
        return Err(bad_call("`--watch` cannot watch standard input"));
    }
    let mut notifier = Notifier::new();
    loop {
        let disk = Tracked::default();
        let mut session = Session::new(&disk, settings.clone());
        let inputs = options::inputs(&session, paths)?;
        let listed = names(&inputs);
        report(&mut session, inputs, output_options)?;
        notifier.watch(paths, &disk);
        writeln!(io::stderr(), "Watching for changes. Press Ctrl-C to stop.")?;
        while disk.changes().is_empty() && names(&options::inputs(&session, paths)?) == listed {
            notifier.wait();
        }
    }
}

fn names(inputs: &[Input]) -> Vec<PathBuf> {
    inputs.iter().map(|input| input.path.clone()).collect()
}

fn report(
    session: &mut Session<'_>,
    inputs: Vec<Input>,
    output_options: OutputOptions,
) -> io::Result<()> {
    if output_options.format == Format::Human && terminal::is_capable(&io::stderr()) {
        io::stderr().write_all(b"\x1b[2J\x1b[H")?;
    }
    let mut printer = Printer::new(output_options, inputs.len());
    let task = Task { query: None, visit: &|_, _| () };
    session.run(inputs, &task, |outcome| printer.report(&outcome, Vec::new()))?;
    printer.finish(Ok(()), true).map(drop)
}

/// Tells when it is worth looking at the disk.
struct Notifier {
    /// `None` where the system has no watcher to give.
    watcher: Option<RecommendedWatcher>,
    events: Receiver<()>,
    watched: BTreeMap<PathBuf, RecursiveMode>,
}

impl Notifier {
    fn new() -> Self {
        let (sender, events) = mpsc::channel();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Our own reading makes events too.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.send(());
            }
        });
        Self { watcher: watcher.ok(), events, watched: BTreeMap::new() }
    }

    /// Watches the folders that were named, and all others that the run looked into.
    fn watch(&mut self, paths: &[PathBuf], disk: &Tracked) {
        let current = [PathBuf::from(".")];
        let named = if paths.is_empty() { &current } else { paths }.iter().filter(|it| it.is_dir());
        let named: Vec<_> = named.filter_map(|folder| folder.canonicalize().ok()).collect();
        let mut others = disk.folders();
        others.retain(|folder| !named.iter().any(|root| folder.starts_with(root)));
        let wanted: BTreeMap<_, _> =
            (others.into_iter().map(|it| (it, RecursiveMode::NonRecursive)))
                .chain(named.into_iter().map(|folder| (folder, RecursiveMode::Recursive)))
                .collect();
        let Some(watcher) = &mut self.watcher else { return };
        // A folder that cannot be watched is still looked at from time to time.
        for folder in self.watched.keys().filter(|folder| !wanted.contains_key(*folder)) {
            let _ = watcher.unwatch(folder);
        }
        for (folder, &mode) in wanted.iter().filter(|(it, _)| !self.watched.contains_key(*it)) {
            let _ = watcher.watch(folder, mode);
        }
        self.watched = wanted;
    }

    fn wait(&self) {
        if self.watcher.is_none() {
            std::thread::sleep(PATIENCE);
        } else if self.events.recv_timeout(PATIENCE).is_ok() {
            let start = Instant::now();
            while start.elapsed() < PATIENCE && self.events.recv_timeout(QUIET).is_ok() {}
        }
    }
}
