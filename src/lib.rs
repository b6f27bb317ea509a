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
//! These functions touch no file and no terminal, so the text can import only the bundled modules.
//! A report serialises, with serde, to what `tyrs infer --format json` prints.

mod blame;
mod calculus;
mod cli;
mod explain;
mod infer;
#[doc(hidden)]
pub mod internal;
mod library;
mod lower;
mod lsp;
mod project;
mod proof;
mod rewriting;
mod source;
mod syntax;
mod trs;
mod types;
mod wording;

pub use project::report::{
    Candidate, Diagnostic, Edit, Fix, Position, Related, Report, Signature, Span, Verdict,
};
pub use source::{Language, Severity};

use project::{Content, Input, Isolated, Session, Settings, Task};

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

/// Reports the errors and warnings of one module. Bytes are decoded as those of a file would be.
pub fn check(source: impl AsRef<[u8]>, options: &Options) -> Report {
    report(source.as_ref(), options, &Task { query: None, visit: &|_, _| Vec::new() })
}

/// Like [`check`], and gives the type of each top-level value.
pub fn infer(source: impl AsRef<[u8]>, options: &Options) -> Report {
    report(source.as_ref(), options, &Task { query: None, visit: &project::signatures })
}

fn report(source: &[u8], options: &Options, task: &Task<'_, Vec<Signature>>) -> Report {
    let Options { file, language, extensions } = options.clone();
    let settings = Settings { language: Some(language), extensions, search: Vec::new() };
    let input = Input { path: file.into(), content: Content::Given(source.to_vec()) };
    let mut outcome = Session::new(&Isolated, settings).with_module(input, task);
    let signatures = outcome.product.take().unwrap_or_default();
    Report::new(&outcome, signatures)
}

/// The `tyrs` program. It is no part of the library's interface.
#[doc(hidden)]
pub fn run_command_line() -> std::process::ExitCode {
    cli::main()
}
