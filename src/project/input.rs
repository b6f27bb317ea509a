//! From a path to a text.

use std::path::{Path, PathBuf};

use super::files::{Files, reason};
use crate::source::{self, Diagnostic, SourceFile, limits};
use crate::wording::{FileFault, Unreadable};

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
    /// It is known that the path cannot be read.
    Unreadable(Unreadable),
}

impl Input {
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), content: Content::Stored }
    }
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

pub fn is_literate(path: &Path) -> bool {
    has_ending(path, "lhs")
}

pub fn is_haskell(path: &Path) -> bool {
    has_ending(path, "hs") || is_literate(path)
}

/// A file's text, or the reason why it has none.
pub fn read(
    files: &dyn Files,
    path: &Path,
    content: Content,
) -> Result<SourceFile, Box<Diagnostic>> {
    let bytes = match content {
        Content::Given(bytes) => Ok(bytes),
        Content::Unreadable(why) => Err(why),
        Content::Stored => files.read(path).map_err(|error| match path.read_link() {
            Ok(target) => Unreadable::Link { target, reason: reason(&error) },
            Err(_) => Unreadable::System(reason(&error)),
        }),
    };
    let bytes = bytes.map_err(|why| FileFault::Unreadable(why).diagnostic())?;
    if bytes.len() > limits::FILE_SIZE {
        return Err(FileFault::TooLarge.diagnostic().into());
    }
    let (text, encoding) =
        source::decode(bytes).map_err(|why| FileFault::Undecodable(why).diagnostic())?;
    Ok(SourceFile::new(path.display().to_string(), text, encoding))
}
