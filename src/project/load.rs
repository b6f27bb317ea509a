//! From a path to a parsed file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::{Files, reason};
use crate::source::{
    self, Code, Diagnostic, Encoding, Extensions, Language, SourceFile, Span, limits,
};
use crate::syntax::{self, Parsed, tree};

/// A file to report on.
#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    /// To be read from the path.
    Stored,
    Given(Vec<u8>),
    /// It is known that the path cannot be read, for this reason.
    Unreadable(String),
}

impl Input {
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), content: Content::Stored }
    }
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

pub fn is_haskell(path: &Path) -> bool {
    has_ending(path, "hs") || has_ending(path, "lhs")
}

/// A file's text, or the reason why it has none.
pub fn read(
    files: &dyn Files,
    path: &Path,
    content: Content,
) -> Result<SourceFile, Box<Diagnostic>> {
    let refusal = |code, message| Box::new(Diagnostic::new(code, Span::default(), message));
    let bytes = match content {
        Content::Given(bytes) => Ok(bytes),
        Content::Unreadable(why) => Err(why),
        Content::Stored => files.read(path).map_err(|error| match path.read_link() {
            Ok(target) => format!("it links to `{}`: {}", target.display(), reason(&error)),
            Err(_) => reason(&error),
        }),
    };
    let bytes =
        bytes.map_err(|why| refusal(Code::UnreadableFile, format!("cannot be read: {why}")))?;
    if bytes.len() > limits::FILE_SIZE {
        let message =
            format!("this file is over the size limit of {} MiB", limits::FILE_SIZE >> 20);
        return Err(refusal(Code::LimitExceeded, message));
    }
    let (text, encoding) = source::decode(bytes)?;
    Ok(SourceFile::new(path.display().to_string(), text, encoding))
}

/// A file without text, for a diagnostic about the file as a whole.
pub fn blank(path: &Path) -> Arc<SourceFile> {
    Arc::new(SourceFile::new(path.display().to_string(), String::new(), Encoding::default()))
}

/// What the parser would have against a word in a `LANGUAGE` pragma.
pub fn extension_fault(word: &str) -> Option<Diagnostic> {
    if word.is_empty() || !word.chars().all(char::is_alphanumeric) {
        let message = format!("there is no extension called `{word}`");
        return Some(Diagnostic::new(Code::InvalidPragma, Span::default(), message));
    }
    let pragma = format!("{{-# LANGUAGE {word} #-}}");
    syntax::parse(&pragma, false, Extensions::new(Language::default())).diagnostics.pop()
}

/// How one file's text is to be parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    literate: bool,
    extensions: Extensions,
}

impl Dialect {
    pub fn new(path: &Path, extensions: Extensions) -> Self {
        Self { literate: has_ending(path, "lhs"), extensions }
    }

    pub fn parse(self, text: &str) -> Parsed {
        syntax::parse(text, self.literate, self.extensions)
    }

    /// The tree of just a file's header and imports, if they are a small and faultless part of it.
    pub fn parse_head(self, text: &str) -> Option<tree::Module> {
        let last = memchr::memmem::find_iter(text.as_bytes(), "import").last()?;
        let starts_item = |pair: &[u8]| pair[0] == b'\n' && pair[1].is_ascii_lowercase();
        let end = last + text.as_bytes()[last..].windows(2).position(starts_item)?;
        let Parsed { module, diagnostics } =
            (end < text.len() / 4).then(|| self.parse(&text[..=end]))?;
        (diagnostics.is_empty() && !module.imports.is_empty()).then_some(module)
    }

    /// Parses a file, and adds what GHC would have against the way that it is saved.
    pub fn parse_file(self, file: &SourceFile) -> Parsed {
        let mut parsed = self.parse(&file.text);
        let objection = self.objection(file).or_else(|| self.stray_byte(file, &parsed));
        parsed.diagnostics.extend(objection);
        parsed
    }

    fn objection(self, file: &SourceFile) -> Option<Diagnostic> {
        let text = file.text.as_str();
        let begins_with_code = text.starts_with('>') || text.starts_with("\\begin{code}");
        let (fault, cure) = if file.encoding.is_utf16() {
            ("is saved as UTF-16", "as UTF-8")
        } else if self.literate && file.encoding.marked && begins_with_code {
            ("is literate and has a byte-order mark before its code", "as UTF-8 without the mark")
        } else if !text.contains('\n') && text.trim().contains('\r') {
            ("ends its lines with a carriage return alone", "with LF or CRLF line ends")
        } else {
            return None;
        };
        let message = format!("this file {fault}, which GHC cannot read");
        let warning = Diagnostic::new(Code::NonstandardEncoding, Span::default(), message);
        Some(warning.with_help(format!("save it {cure}")))
    }

    /// GHC reads a byte that is not UTF-8 as NUL, which only a comment may hold. Doing the same
    /// finds the first one that it would refuse.
    fn stray_byte(self, file: &SourceFile, parsed: &Parsed) -> Option<Diagnostic> {
        let strays = || file.encoding.strays(&file.text);
        strays().next()?;
        let mut masked = file.text.clone().into_bytes();
        strays().for_each(|stray| masked[stray].fill(0));
        let known: rustc_hash::FxHashSet<_> =
            parsed.diagnostics.iter().map(|known| (known.span, &known.message)).collect();
        let found = self.parse(&String::from_utf8_lossy(&masked)).diagnostics;
        let new = found.iter().filter(|new| !known.contains(&(new.span, &new.message)));
        let place = new.map(|new| new.span.range().start).min()?;
        let stray = strays().find(|stray| stray.end > place)?;
        let (span, character) = (Span::new(stray.start, stray.end), &file.text[stray]);
        Some(if file.encoding.is_windows_1252() {
            let message = format!(
                "GHC cannot read this `{character}`, because the file is not saved as UTF-8\n\
                 it was read as Windows-1252"
            );
            Diagnostic::new(Code::NonstandardEncoding, span, message).with_help("save it as UTF-8")
        } else {
            let message = "this character is damaged: the file is UTF-8, but this byte is not";
            Diagnostic::new(Code::InvalidEncoding, span, message).with_help("type it again")
        })
    }
}
