//! The options that the commands for Haskell share.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::bad_call;
use crate::driver::{QUERY_NAME, Session};
use crate::project::{self, Content, Disk, Input, Settings};
use crate::source::{Code, Language};
use crate::wording::Unreadable;

/// How Haskell is read.
#[derive(Debug, clap::Args)]
pub struct InputOptions {
    /// The edition of Haskell [default: the enclosing package's, else GHC2021]
    #[arg(long, ignore_case = true, value_parser = languages())]
    language: Option<Language>,
    /// Switch an extension on, or off with its `No` form
    #[arg(short = 'X', value_name = "EXTENSION", value_parser = extension)]
    extensions: Vec<String>,
    /// Look for imports in this folder too
    #[arg(short = 'i', value_name = "DIR", value_hint = ValueHint::DirPath)]
    search: Vec<PathBuf>,
}

fn languages() -> impl TypedValueParser<Value = Language> {
    const NAMES: [&str; 4] = ["GHC2024", "GHC2021", "Haskell2010", "Haskell98"];
    PossibleValuesParser::new(NAMES).map(|given| {
        let name = NAMES.into_iter().find(|name| name.eq_ignore_ascii_case(&given));
        name.and_then(Language::named).unwrap_or_default()
    })
}

/// A name that GHC does not know is a bad call. One that only we lack makes files unsupported.
fn extension(word: &str) -> Result<String, String> {
    let Some(fault) = project::extension_fault(word).filter(|f| f.code == Code::InvalidPragma)
    else {
        return Ok(word.to_owned());
    };
    let fixes = fault.fixes.into_iter().map(|fix| fix.message);
    Err(std::iter::once(fault.message).chain(fixes).collect::<Vec<_>>().join("; "))
}

impl InputOptions {
    pub fn session(self) -> io::Result<Session<'static>> {
        let Self { language, extensions, search } = self;
        // As for GHC, one `-i` may list several folders.
        let search: Vec<_> = search.iter().flat_map(std::env::split_paths).collect();
        if let Some(missing) = search.iter().find(|folder| !folder.is_dir()) {
            return Err(bad_call(format!("`-i {}` is not a folder", missing.display())));
        }
        Ok(Session::new(&Disk, Settings { language, extensions, search }))
    }
}

/// How reports are shown.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct OutputOptions {
    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// When to use colour; `auto` honours NO_COLOR
    #[arg(long, value_enum, default_value_t, value_name = "WHEN")]
    pub color: Color,
    /// Exit with 1 if there are warnings
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With source excerpts, on standard error
    #[default]
    Human,
    /// FILE:LINE:COL: error: ..., as editors expect from GHC
    Short,
    /// One object for each file, each on one line
    Json,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Color {
    #[default]
    Auto,
    Always,
    Never,
}

impl Color {
    pub fn is_on(self, stream: &impl IsTerminal) -> bool {
        let is_refused = || std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self {
            Self::Auto => super::terminal::is_capable(stream) && !is_refused(),
            Self::Always => true,
            Self::Never => false,
        }
    }
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// One file, or standard input.
pub fn input(path: &Path) -> Input {
    if !is_standard_input(path) {
        return Input::file(path);
    }
    let content = match Disk::read_stream(io::stdin(), 0) {
        Ok(bytes) => Content::Given(bytes),
        Err(error) => Content::Unreadable(Unreadable::System(project::reason(&error))),
    };
    Input { path: path.to_owned(), content }
}

/// The files that some paths stand for; without any, those of the current folder.
pub fn inputs(session: &Session<'_>, paths: &[PathBuf]) -> io::Result<Vec<Input>> {
    if paths.iter().filter(|path| is_standard_input(path)).count() > 1 {
        return Err(bad_call("`-` is given twice, but standard input can be read only once"));
    }
    let current = [PathBuf::from(".")];
    let found = if paths.is_empty() { &current } else { paths }.iter().flat_map(|path| {
        if is_standard_input(path) {
            vec![input(path)]
        } else {
            project::find(&session.locator, package_folder(path).unwrap_or(path))
        }
    });
    Ok(found.collect())
}

/// A package's description stands for the package.
fn package_folder(path: &Path) -> Option<&Path> {
    let folder = path.parent().filter(|_| project::is_description(path) && path.is_file())?;
    Some(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })
}

/// The file in whose scope an expression is typed; without one, an empty module.
pub fn scope_of_expression(paths: &[PathBuf]) -> io::Result<Input> {
    match paths {
        [] => Ok(Input { path: QUERY_NAME.into(), content: Content::Given(Vec::new()) }),
        [path] if !path.is_dir() => Ok(input(path)),
        _ => Err(super::bad_call("this takes one file, and no folder")),
    }
}
