//! An editor's unsaved texts, in front of the disk.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::files::{Disk, Files};
use super::tracked::Tracked;

#[derive(Default)]
pub struct Buffers {
    pub disk: Tracked,
    open: Mutex<Vec<Buffer>>,
}

struct Buffer {
    path: PathBuf,
    text: String,
}

impl Buffer {
    /// As for origins, a link to a folder is followed and one to a file is not.
    fn is_at(&self, path: &Path) -> bool {
        let folder = |path: &Path| Disk.canonical(path.parent()?);
        self.path.file_name() == path.file_name()
            && (self.path == path || folder(path).is_some_and(|it| folder(&self.path) == Some(it)))
    }
}

impl Buffers {
    fn open(&self) -> MutexGuard<'_, Vec<Buffer>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets or removes the text for a path, and says whether it had one.
    pub fn replace(&self, path: &Path, text: Option<String>) -> bool {
        let mut open = self.open();
        let was_open = open.extract_if(.., |buffer| buffer.path == path).count() > 0;
        // Of two buffers for one file, the one that changed last counts.
        open.splice(..0, text.map(|text| Buffer { path: path.to_owned(), text }));
        was_open
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.open().iter().map(|buffer| buffer.path.clone()).collect()
    }

    fn with_text<R>(&self, path: &Path, read: impl FnOnce(&str) -> R) -> Option<R> {
        self.open().iter().find(|buffer| buffer.is_at(path)).map(|buffer| read(&buffer.text))
    }
}

impl Files for Buffers {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.with_text(path, |text| Ok(text.into())).unwrap_or_else(|| self.disk.read(path))
    }

    fn size(&self, path: &Path) -> Option<u64> {
        self.with_text(path, |text| text.len() as u64).or_else(|| self.disk.size(path))
    }

    fn canonical(&self, folder: &Path) -> Option<PathBuf> {
        self.disk.canonical(folder)
    }

    fn entries(&self, folder: &Path, wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        self.disk.entries(folder, wanted)
    }
}
