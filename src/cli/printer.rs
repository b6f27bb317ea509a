//! Writing outcomes as they come, and keeping the score.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::formats;
use super::human::Renderer;
use super::options::{Format, OutputOptions};
use super::status::Status;
use super::terminal::{self, harmless};
use crate::driver::report::{self, Report, Signature, Verdict};
use crate::driver::{Findings, Outcome};
use crate::source::{Code, Diagnostic, Name, Severity};
use crate::wording::count;

/// How long a run goes on before it shows progress, and between two updates.
const PATIENCE: Duration = Duration::from_millis(150);

pub struct Printer {
    pub output_options: OutputOptions,
    status: Status,
    /// The files whose diagnostics are out, so that those of an import appear only once.
    printed: FxHashSet<Name>,
    /// For each missing package, the number of files that need it.
    missing_packages: BTreeMap<String, usize>,
    score: Score,
    /// When progress was last shown; `None` where it never is.
    progress: Option<Instant>,
    progress_is_visible: bool,
}

#[derive(Default)]
struct Score {
    total: usize,
    ok: usize,
    errors: usize,
    unsupported: usize,
    warnings: usize,
}

impl Printer {
    /// `total` is the number of outcomes to come.
    pub fn new(output_options: OutputOptions, total: usize) -> Self {
        Self {
            output_options,
            status: Status::Ok,
            printed: FxHashSet::default(),
            missing_packages: BTreeMap::new(),
            score: Score { total, ..Score::default() },
            progress: (total > 1 && terminal::is_capable(&io::stderr())).then(Instant::now),
            progress_is_visible: false,
        }
    }

    pub fn worsen(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Writes to standard output.
    pub fn result(&mut self, text: &str) -> io::Result<()> {
        self.write(io::stdout(), text)
    }

    /// Writes one line to standard error.
    pub fn note(&mut self, line: &str) -> io::Result<()> {
        self.write(io::stderr(), &format!("{}\n", harmless(line)))
    }

    fn write(&mut self, mut stream: impl Write, text: &str) -> io::Result<()> {
        if !text.is_empty() && std::mem::take(&mut self.progress_is_visible) {
            io::stderr().write_all(b"\r\x1b[K")?;
        }
        stream.write_all(text.as_bytes())
    }

    /// Writes one input's diagnostics, or in JSON its whole report.
    pub fn report<T>(
        &mut self,
        outcome: &Outcome<T>,
        signatures: Vec<Signature>,
    ) -> io::Result<()> {
        self.tally(outcome);
        if self.output_options.format == Format::Json {
            self.result(&formats::json(&Report::new(outcome, signatures))?)?;
        } else {
            for findings in outcome.inherited.iter().chain(&outcome.own) {
                if self.printed.insert(findings.origin) {
                    self.diagnostics(findings, outcome)?;
                }
            }
        }
        self.show_progress()
    }

    fn tally<T>(&mut self, outcome: &Outcome<T>) {
        let is_warning = |(_, found): &(_, &Diagnostic)| found.severity() == Severity::Warning;
        self.score.warnings += outcome.diagnostics().filter(is_warning).count();
        *match outcome.verdict() {
            Verdict::Ok => &mut self.score.ok,
            Verdict::Error => &mut self.score.errors,
            Verdict::Unsupported => &mut self.score.unsupported,
        } += 1;
        self.worsen(Status::of(outcome));
        if self.output_options.deny_warnings && self.score.warnings > 0 {
            self.worsen(Status::Error);
        }
        if self.sums_up(outcome) {
            for package in &outcome.missing_packages {
                *self.missing_packages.entry(package.clone()).or_default() += 1;
            }
        }
    }

    /// Whether the missing packages of this file are left to the lines at the end of the run.
    fn sums_up<T>(&self, outcome: &Outcome<T>) -> bool {
        self.output_options.format == Format::Human
            && self.score.total > 1
            && !outcome.missing_packages.is_empty()
    }

    fn diagnostics<T>(&mut self, findings: &Findings, outcome: &Outcome<T>) -> io::Result<()> {
        let format = match self.output_options.format {
            Format::Short => formats::short,
            Format::Github => formats::github,
            Format::Human | Format::Json => return self.draw(findings, self.sums_up(outcome)),
        };
        let located = findings.diagnostics.iter().map(|one| report::Diagnostic::new(findings, one));
        self.result(&located.map(|one| format(&one)).collect::<String>())
    }

    fn draw(&mut self, findings: &Findings, sums_up: bool) -> io::Result<()> {
        let renderer = Renderer::new(self.output_options.color.is_on(&io::stderr()));
        // One with advice is about a module that may be the user's, and not about a package.
        let is_summed_up = |found: &Diagnostic| {
            sums_up
                && found.code == Code::UnknownModule
                && found.help.is_none()
                && found.fixes.is_empty()
        };
        for diagnostic in findings.diagnostics.iter().filter(|found| !is_summed_up(found)) {
            let text = renderer.render(findings, diagnostic).map_err(io::Error::other)?;
            self.write(io::stderr(), &text)?;
        }
        Ok(())
    }

    fn show_progress(&mut self) -> io::Result<()> {
        if self.progress.is_none_or(|shown| shown.elapsed() < PATIENCE) {
            return Ok(());
        }
        let Score { total, ok, errors, unsupported, .. } = self.score;
        self.write(
            io::stderr(),
            &format!("checked {} of {total} files", ok + errors + unsupported),
        )?;
        (self.progress, self.progress_is_visible) = (Some(Instant::now()), true);
        Ok(())
    }

    /// Ends a run, with a summary if one is wanted and a person is watching. If the reader of our
    /// output has left, the exit code is that of the files so far.
    pub fn finish(mut self, printed: io::Result<()>, wants_summary: bool) -> io::Result<ExitCode> {
        match printed.and_then(|()| self.check_only(wants_summary)) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ => Ok(self.status.into()),
        }
    }

    fn check_only(&mut self, wants_summary: bool) -> io::Result<()> {
        for (package, files) in std::mem::take(&mut self.missing_packages) {
            let (verb, files) = (if files == 1 { "needs" } else { "need" }, count(files, "file"));
            self.note(&format!(
                "unsupported: {files} {verb} the package `{package}`, which tyrs lacks"
            ))?;
        }
        if self.score.total == 0 {
            self.note("warning: no Haskell files (`.hs` or `.lhs`) were found")?;
        } else if wants_summary && io::stderr().is_terminal() {
            self.note(&self.score.summary())?;
        }
        Ok(())
    }
}

impl Score {
    fn summary(&self) -> String {
        let kinds =
            [(self.ok, "ok"), (self.errors, "with errors"), (self.unsupported, "unsupported")];
        let present = kinds.into_iter().filter(|&(number, _)| number > 0);
        let mut parts: Vec<_> = present.map(|(number, kind)| format!("{number} {kind}")).collect();
        parts.extend((self.warnings > 0).then(|| count(self.warnings, "warning").to_string()));
        format!("Checked {}: {}", count(self.total, "file"), parts.join(", "))
    }
}
