//! What is said about a file as a whole, about the way that it is saved, and about its package.

use std::fmt::{self, Display};
use std::path::PathBuf;

use crate::source::{Code, Diagnostic, Span, Undecodable, limits};

/// Why a file cannot be checked, or not to its end.
#[derive(Clone, Debug)]
pub enum FileFault {
    Unreadable(Unreadable),
    Undecodable(Undecodable),
    TooLarge,
    /// The errors from this one on are left out.
    TooManyErrors(Span),
    /// The description of its package, which has this file name, is beyond us.
    Description {
        name: String,
        fault: DescriptionFault,
    },
    /// The way that it is read depends on a condition in its package's description.
    UndecidedCondition {
        description: String,
        condition: String,
    },
    UnknownExtension(String),
    UnsupportedExtension {
        extension: String,
        asked_by: AskedBy,
    },
    /// A fix touches both the file and the expression that is typed in its scope.
    EditedWithQuery,
    /// tyrs panicked, with this message.
    Panic(String),
}

#[derive(Clone, Debug)]
pub enum Unreadable {
    /// For the reason that the system gives.
    System(String),
    Link {
        target: PathBuf,
        reason: String,
    },
    LinkToAncestor,
    NotRegular,
}

/// What switches an extension on from outside the file.
#[derive(Clone, Copy, Debug)]
pub enum AskedBy {
    Package,
    Option,
}

/// What we cannot follow in a `.cabal` file or a `package.yaml`.
#[derive(Clone, Debug)]
pub enum DescriptionFault {
    /// For the reason that the system or the YAML parser gives.
    Unreadable(String),
    Undecodable(Undecodable),
    NoComponent,
    NestedSections {
        limit: usize,
    },
    Braces {
        line: String,
    },
    UnknownCommonStanza {
        line: String,
    },
    YamlTooLarge {
        values: usize,
        levels: usize,
    },
    Include,
    Defaults,
    MissingCondition,
}

/// What GHC would have against the way that a file is saved.
#[derive(Clone, Copy, Debug)]
pub enum EncodingFault<'t> {
    Utf16,
    MarkBeforeLiterateCode,
    CarriageReturns,
    Windows1252 { span: Span, character: &'t str },
    DamagedCharacter(Span),
}

impl FileFault {
    pub fn diagnostic(&self) -> Diagnostic {
        let (code, message) = match self {
            Self::Unreadable(why) => (Code::UnreadableFile, format!("cannot be read: {why}")),
            Self::Undecodable(Undecodable::Utf32) => {
                (Code::InvalidEncoding, "this file is saved as UTF-32; save it as UTF-8".into())
            }
            Self::Undecodable(Undecodable::DamagedUtf16) => {
                (Code::InvalidEncoding, "this UTF-16 file is damaged".into())
            }
            Self::Undecodable(Undecodable::Binary) => {
                (Code::BinaryFile, "this is a binary file, not Haskell source text".into())
            }
            Self::TooLarge => (
                Code::LimitExceeded,
                format!("this file is over the size limit of {} MiB", limits::FILE_SIZE >> 20),
            ),
            Self::TooManyErrors(span) => {
                let message = format!(
                    "this file is over the limit of {} errors; from here on none is shown",
                    limits::ERRORS
                );
                return Diagnostic::new(Code::LimitExceeded, *span, message);
            }
            Self::Description { name, fault } => (
                Code::UnsupportedConstruct,
                format!("tyrs cannot follow this package's `{name}`: {fault}"),
            ),
            Self::UndecidedCondition { description, condition } => (
                Code::UnsupportedConstruct,
                format!(
                    "`{description}` makes this file depend on `{condition}`, which tyrs cannot \
                     decide"
                ),
            ),
            Self::UnknownExtension(word) => {
                (Code::InvalidPragma, format!("there is no extension called `{word}`"))
            }
            Self::UnsupportedExtension { extension, asked_by } => {
                let asker = match asked_by {
                    AskedBy::Package => "this file's package",
                    AskedBy::Option => "an option",
                };
                let message = format!("{asker} asks for {extension}, which tyrs does not support");
                (Code::UnsupportedExtension, message)
            }
            Self::EditedWithQuery => {
                (Code::SyntaxError, "one fix cannot change both a file and an expression".into())
            }
            Self::Panic(cause) => {
                let message = format!("tyrs failed on this file: {cause}");
                return Diagnostic::new(Code::InternalError, Span::default(), message).with_help(
                    "this is a bug in tyrs and says nothing about the file; please report it",
                );
            }
        };
        Diagnostic::new(code, Span::default(), message)
    }
}

impl Display for Unreadable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::System(reason) => out.write_str(reason),
            Self::Link { target, reason } => {
                write!(out, "it links to `{}`: {reason}", target.display())
            }
            Self::LinkToAncestor => out.write_str("it links to a folder around it"),
            Self::NotRegular => out.write_str("it is not a regular file"),
        }
    }
}

impl Display for DescriptionFault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(reason) => out.write_str(reason),
            Self::Undecodable(why) => {
                out.write_str(&FileFault::Undecodable(*why).diagnostic().message)
            }
            Self::NoComponent => out.write_str("it names no library or program"),
            Self::NestedSections { limit } => {
                write!(out, "it is over the limit of {limit} nested sections")
            }
            Self::Braces { line } => {
                write!(out, "it uses braces instead of indentation, in `{line}`")
            }
            Self::UnknownCommonStanza { line } => {
                write!(out, "`{line}` names no earlier `common` stanza")
            }
            Self::YamlTooLarge { values, levels } => {
                write!(out, "it is over the limit of {values} values or {levels} levels")
            }
            Self::Include => out.write_str("it takes in another file with `!include`"),
            Self::Defaults => out.write_str("it takes `defaults` from elsewhere"),
            Self::MissingCondition => out.write_str("a `when` has no `condition`"),
        }
    }
}

impl EncodingFault<'_> {
    pub fn diagnostic(self) -> Diagnostic {
        let whole_file = |fault: &str, cure: &str| {
            let message = format!("this file {fault}, which GHC cannot read");
            Diagnostic::new(Code::NonstandardEncoding, Span::default(), message)
                .with_help(format!("save it {cure}"))
        };
        match self {
            Self::Utf16 => whole_file("is saved as UTF-16", "as UTF-8"),
            Self::MarkBeforeLiterateCode => whole_file(
                "is literate and has a byte-order mark before its code",
                "as UTF-8 without the mark",
            ),
            Self::CarriageReturns => whole_file(
                "ends its lines with a carriage return alone",
                "with LF or CRLF line ends",
            ),
            Self::Windows1252 { span, character } => {
                let message = format!(
                    "GHC cannot read this `{character}`, because the file is not saved as UTF-8\n\
                     it was read as Windows-1252"
                );
                Diagnostic::new(Code::NonstandardEncoding, span, message)
                    .with_help("save it as UTF-8")
            }
            Self::DamagedCharacter(span) => {
                let message = "this character is damaged: the file is UTF-8, but this byte is not";
                Diagnostic::new(Code::InvalidEncoding, span, message).with_help("type it again")
            }
        }
    }
}
