//! A type checker for a large subset of Haskell: source text in, a [`Report`] out.
//!
//! ```
//! use tyrs::{Options, Verdict};
//!
//! let report = tyrs::infer("twice f x = f (f x)", &Options::default());
//! assert_eq!(report.verdict, Verdict::Ok);
//! assert_eq!(report.signatures[0].name, "twice");
//! assert_eq!(report.signatures[0].written, "(a -> a) -> a -> a");
//!
//! let report = tyrs::check("yes = not 'y'", &Options::default());
//! assert_eq!(report.verdict, Verdict::Error);
//! assert_eq!(report.diagnostics[0].code, "type-mismatch");
//! assert_eq!(report.diagnostics[0].span.start.line, 1);
//! ```
//!
//! These functions touch no file and no terminal. One text can import only the bundled modules;
//! [`check_modules`] and [`infer_modules`] take several that import one another. A report
//! serialises, with serde, to what `tyrs infer --format json` prints.
//!
//! The Cargo features `cli`, `lsp` and `watch` are the `tyrs` program, its language server and
//! `check --watch`. All are on by default, and nothing on this page needs any of them.

#![cfg_attr(
    not(all(feature = "lsp", feature = "watch")),
    allow(dead_code, unused_imports, reason = "only a build with every feature uses everything")
)]

mod blame;
#[cfg(feature = "cli")]
mod calculus;
#[cfg(feature = "cli")]
mod cli;
mod driver;
#[cfg(feature = "cli")]
mod editor;
#[cfg(feature = "cli")]
mod explain;
mod habits;
mod infer;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod internal;
mod library;
mod lower;
#[cfg(feature = "lsp")]
mod lsp;
mod project;
#[cfg(feature = "cli")]
mod proof;
#[cfg(test)]
mod property;
#[cfg(feature = "cli")]
mod rewriting;
mod source;
mod syntax;
mod trs;
mod types;
mod wording;

pub use driver::report::{
    Candidate, Diagnostic, Edit, Fix, Position, Related, Report, Signature, Span, Verdict,
};
pub use source::{Language, Severity};

use std::convert::Infallible;
use std::path::Path;

use driver::{Outcome, Session, Task};
use project::{Content, InMemory, Input, Settings};

/// How a text is to be read.
///
/// ```
/// let mut options = tyrs::Options::default();
/// options.extensions.push("LambdaCase".into());
/// assert_eq!(tyrs::check(r"f = \case () -> ()", &options).verdict, tyrs::Verdict::Ok);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What the report calls the text, by default `Main.hs`. The ending `.lhs` makes it literate.
    pub file: String,
    /// The edition, unless a pragma in the text names another.
    pub language: Language,
    /// Extensions to switch on or off, spelled as in a `LANGUAGE` pragma.
    pub extensions: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self { file: "Main.hs".to_owned(), language: Language::default(), extensions: Vec::new() }
    }
}

impl Options {
    fn settings(&self) -> Settings {
        let extensions = self.extensions.clone();
        Settings { language: Some(self.language), extensions, search: Vec::new() }
    }
}

/// Reports the errors and warnings of one module. Bytes are decoded as those of a file would be.
pub fn check(source: impl AsRef<[u8]>, options: &Options) -> Report {
    report_one(source.as_ref(), options, &CHECK)
}

/// Like [`check`], and gives the type of each top-level value.
pub fn infer(source: impl AsRef<[u8]>, options: &Options) -> Report {
    report_one(source.as_ref(), options, &INFER)
}

/// Like [`check`], for modules that may import one another. Each comes as a path and a text, and
/// gets one report, in the order given. [`Options::file`] is not used.
///
/// An import is found as it would be among files with those paths: `Shop.Cart` is `Shop/Cart.hs`
/// in the importer's source folder. The modules are checked on all cores.
///
/// ```
/// let modules = [
///     ("Main.hs", "import Shop.Cart\nmain = print (total True)"),
///     ("Shop/Cart.hs", "module Shop.Cart where\ntotal :: [Int] -> Int\ntotal = sum"),
/// ];
/// let reports = tyrs::check_modules(&modules, &tyrs::Options::default());
/// assert_eq!(reports[0].diagnostics[0].code, "type-mismatch");
/// assert_eq!(reports[1].verdict, tyrs::Verdict::Ok);
/// ```
pub fn check_modules(
    modules: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
    options: &Options,
) -> Vec<Report> {
    report_all(borrowed(modules), options, &CHECK)
}

/// Like [`check_modules`], and gives the type of each top-level value.
pub fn infer_modules(
    modules: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
    options: &Options,
) -> Vec<Report> {
    report_all(borrowed(modules), options, &INFER)
}

type Reporting = Task<'static, Vec<Signature>>;
const CHECK: Reporting = Task { query: None, visit: &|_, _| Vec::new() };
const INFER: Reporting = Task { query: None, visit: &driver::signatures };

fn borrowed(modules: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Vec<(&Path, &[u8])> {
    modules.iter().map(|(path, source)| (path.as_ref(), source.as_ref())).collect()
}

fn input(path: &Path, source: &[u8]) -> Input {
    Input { path: path.to_owned(), content: Content::Given(source.to_vec()) }
}

fn report(mut outcome: Outcome<Vec<Signature>>) -> Report {
    let signatures = outcome.product.take().unwrap_or_default();
    Report::new(&outcome, signatures)
}

fn report_one(source: &[u8], options: &Options, task: &Reporting) -> Report {
    let (no_files, input) = (InMemory::default(), input(options.file.as_ref(), source));
    report(Session::new(&no_files, options.settings()).with_module(input, task))
}

fn report_all(modules: Vec<(&Path, &[u8])>, options: &Options, task: &Reporting) -> Vec<Report> {
    let (mut files, mut inputs, mut reports) = (InMemory::default(), Vec::new(), Vec::new());
    for (path, source) in modules {
        files.add(path, source);
        inputs.push(input(path, source));
    }
    let Ok(()) = Session::new(&files, options.settings()).run(inputs, task, |outcome| {
        reports.push(report(outcome));
        Ok::<_, Infallible>(())
    });
    reports
}

/// The `tyrs` program. It is no part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::main()
}
