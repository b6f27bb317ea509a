//! From a file's text to its tree. The driver and the editor parse a file through nothing else, so
//! whatever must happen to a text before it is lexed belongs here.

use std::path::Path;

use crate::habits;
use crate::project::{self, Locator};
use crate::source::{Diagnostic, Extensions, SourceFile, Span};
use crate::syntax::{self, tree};
use crate::wording::{EncodingFault, FileFault};

/// A file's tree, which is partial if there are errors.
pub struct Parsed {
    pub module: tree::Module,
    pub diagnostics: Vec<Diagnostic>,
}

/// How one file's text is to be parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    literate: bool,
    extensions: Extensions,
}

impl Dialect {
    pub fn of(locator: &Locator<'_>, path: &Path) -> Result<Self, FileFault> {
        Ok(Self { literate: project::is_literate(path), extensions: locator.extensions(path)? })
    }

    pub fn parse(self, text: &str) -> Parsed {
        let syntax::Parsed { module, faults } = syntax::parse(text, self.literate, self.extensions);
        Parsed { module, diagnostics: habits::syntax_errors(&faults) }
    }

    /// The tree of just a file's header and imports, if they are a small and faultless part of it.
    pub fn parse_header(self, text: &str) -> Option<tree::Module> {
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
        let fault = self.encoding_fault(file).or_else(|| self.stray_byte(file, &parsed));
        parsed.diagnostics.extend(fault.map(EncodingFault::diagnostic));
        parsed
    }

    fn encoding_fault(self, file: &SourceFile) -> Option<EncodingFault<'_>> {
        let text = file.text.as_str();
        let begins_with_code = text.starts_with('>') || text.starts_with("\\begin{code}");
        if file.encoding.is_utf16() {
            Some(EncodingFault::Utf16)
        } else if self.literate && file.encoding.marked && begins_with_code {
            Some(EncodingFault::MarkBeforeLiterateCode)
        } else {
            let has_only_returns = !text.contains('\n') && text.trim().contains('\r');
            has_only_returns.then_some(EncodingFault::CarriageReturns)
        }
    }

    /// GHC reads a byte that is not UTF-8 as NUL, which only a comment may hold. Doing the same
    /// finds the first one that it would refuse.
    fn stray_byte<'f>(self, file: &'f SourceFile, parsed: &Parsed) -> Option<EncodingFault<'f>> {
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
            EncodingFault::Windows1252 { span, character }
        } else {
            EncodingFault::DamagedCharacter(span)
        })
    }
}
