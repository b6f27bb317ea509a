//! The commands of the unification workbench.

mod output;

use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Subcommand, ValueEnum};

use super::bad_call;
use super::options::{Color, is_standard_input};
use crate::calculus::limits::{self, Limit};
use crate::calculus::{self, Error, Input, Reading, Reply, UnifyOptions, Workbench};
use crate::{project, source};

/// A command of the workbench.
#[derive(Debug, Subcommand)]
pub enum Command {
    /// Solve equations between terms
    ///
    /// Exits with 0 if they are solved, 1 if they have no solution, and 3 if they are stuck.
    #[command(after_help = "Examples:\n  \
        tyrs unify --vars x,y,z 'x + (0 + s(y)) = s(z) + (0 + x)' --trace rules\n  \
        tyrs unify 'x, y |- ?a.ap(x).ap(y) = x'\n  \
        tyrs unify --search 5 '?a.ap(5) = 5'")]
    Unify(Unify),
    /// Apply, compose, compare and describe substitutions
    #[command(after_help = "A substitution is written '{x |-> s(y), z |-> 0}' or '[s(y)/x, 0/z]'.")]
    Subst {
        #[command(subcommand)]
        command: Subst,
        #[command(flatten)]
        common: Common,
    },
    /// Normalise, compare and type terms
    Term {
        #[command(subcommand)]
        command: Term,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(Debug, Args)]
pub struct Common {
    /// Bare names that are variables, such as x,y,z
    #[arg(long, global = true, value_delimiter = ',', value_name = "NAMES")]
    vars: Vec<String>,
    /// A file of declarations, definitions and equations, or - for standard input
    #[arg(long, global = true)]
    file: Option<PathBuf>,
    /// How to write the answer
    #[arg(long, global = true, value_enum, default_value_t)]
    format: Format,
    /// When to use colour in errors; `auto` honours NO_COLOR
    #[arg(long, global = true, value_enum, default_value_t, value_name = "WHEN")]
    color: Color,
    /// Give up after this many small steps [default: a million, and more for a large input]
    #[arg(long, global = true, value_name = "N")]
    steps: Option<u64>,
}

#[derive(Debug, Args)]
pub struct Unify {
    /// Equations such as 'f(?a, 1) = f(2, ?b)'
    #[arg(value_name = "EQUATION", required_unless_present = "file")]
    equations: Vec<String>,
    /// Show the steps
    #[arg(long, value_enum)]
    trace: Option<Trace>,
    /// If the problem is stuck, look for up to N solutions, smallest first
    #[arg(long, value_name = "N")]
    search: Option<NonZeroUsize>,
    /// Write repeated parts of the solution once, however short it is
    #[arg(long)]
    shared: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Debug, Subcommand)]
pub enum Subst {
    /// Apply a substitution to a term, without capturing variables
    Apply { substitution: String, term: String },
    /// Compose substitutions, the left one first
    Compose {
        #[arg(value_name = "SUBSTITUTION", required = true, num_args = 2..)]
        substitutions: Vec<String>,
    },
    /// Say which is more general, with the witness; exits with 0 if the first is at least as general
    Compare { first: String, second: String },
    /// Show the domain and the range, and whether it is idempotent
    Info { substitution: String },
}

#[derive(Debug, Subcommand)]
pub enum Term {
    /// The beta-normal, eta-short form
    #[command(alias = "normalise")]
    Normalize { term: String },
    /// Whether two terms are equal up to beta and eta; exits with 1 if they are not
    Equal {
        first: String,
        second: String,
        /// Allow only the renaming of bound variables
        #[arg(long)]
        alpha: bool,
    },
    /// The free variables
    Free { term: String },
    /// The principal type; exits with 1 if there is none
    Type {
        term: String,
        /// Show the typing derivation
        #[arg(long)]
        derivation: bool,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    #[value(alias = "human")]
    Text,
    Json,
    Latex,
    Html,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Trace {
    /// Rules that each give a substitution, composed at the end
    Rules,
    /// Martelli and Montanari's rules
    SolvedForm,
    /// A proof tree, for a failure too
    Tree,
    /// Dynamic pattern unification, which is used for every higher-order problem
    Pattern,
}

impl Command {
    pub fn run(self) -> io::Result<ExitCode> {
        match self {
            Self::Unify(unify) => unify.run(),
            Self::Subst { command, common } => command.run(&common),
            Self::Term { command, common } => command.run(&common),
        }
    }
}

impl Unify {
    fn run(self) -> io::Result<ExitCode> {
        let trace = self.trace.or(self.common.shows_work().then_some(Trace::Rules));
        let options = UnifyOptions {
            trace: trace.map(|trace| match trace {
                Trace::Rules => calculus::Trace::Rules,
                Trace::SolvedForm => calculus::Trace::SolvedForm,
                Trace::Tree => calculus::Trace::Tree,
                Trace::Pattern => calculus::Trace::Pattern,
            }),
            search: self.search.map(NonZeroUsize::get),
            room: match self.common.format {
                _ if self.shared => 0,
                Format::Json => limits::EXPANDED_SOLUTION,
                _ => limits::READABLE_SOLUTION,
            },
        };
        self.common.run(&self.equations, Reading::Equations, |workbench| workbench.unify(&options))
    }
}

impl Subst {
    fn run(self, common: &Common) -> io::Result<ExitCode> {
        let open = Reading::OpenTerms;
        match self {
            Self::Apply { substitution, term } => {
                common.run(&[substitution, term], open, |it| it.apply())
            }
            Self::Compose { substitutions } => common.run(&substitutions, open, |it| it.compose()),
            Self::Compare { first, second } => {
                common.run(&[first, second], open, |it| it.compare())
            }
            Self::Info { substitution } => common.run(&[substitution], open, |it| it.info()),
        }
    }
}

impl Term {
    fn run(self, common: &Common) -> io::Result<ExitCode> {
        match self {
            Self::Normalize { term } => common.run(&[term], Reading::Terms, |it| it.normalize()),
            Self::Equal { first, second, alpha } => {
                common.run(&[first, second], Reading::Terms, |it| it.equal(alpha))
            }
            Self::Free { term } => common.run(&[term], Reading::OpenTerms, |it| it.free()),
            Self::Type { term, derivation } => {
                let derive = derivation || common.shows_work();
                common.run(&[term], Reading::Terms, |it| it.principal_type(derive))
            }
        }
    }
}

impl Common {
    fn shows_work(&self) -> bool {
        matches!(self.format, Format::Latex | Format::Html)
    }

    fn run(
        &self,
        arguments: &[String],
        reading: Reading,
        command: impl FnOnce(Workbench) -> Result<Reply, Error>,
    ) -> io::Result<ExitCode> {
        let mut input =
            Input { variables: self.vars.clone(), steps: self.steps, ..Input::default() };
        let solving = reading == Reading::Equations;
        if let Some(path) = &self.file {
            let unreadable = |error| {
                bad_call(format!("can't read `{}`: {}", path.display(), project::reason(&error)))
            };
            match read(path).map_err(unreadable)? {
                Some(text) => input.set_file(&text),
                None => return output::error(Limit::InputSize.into(), &input, self, solving),
            }
        }
        arguments.iter().for_each(|argument| input.add_argument(argument));
        match Workbench::new(&input, reading).and_then(command) {
            Ok(reply) => output::reply(reply, self.format),
            Err(error) => output::error(error, &input, self, solving),
        }
    }
}

/// The text of a file, or `None` if it is past the limit.
fn read(path: &Path) -> io::Result<Option<String>> {
    let source: Box<dyn Read> =
        if is_standard_input(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    if source.take(limits::INPUT_SIZE as u64 + 1).read_to_end(&mut bytes)? > limits::INPUT_SIZE {
        return Ok(None);
    }
    let decoded =
        source::decode(bytes).map_err(|_| io::Error::other("it is not text in UTF-8 or UTF-16"))?;
    Ok(Some(decoded.0))
}
