//! Where modules come from, and how a file is rewritten.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::source::limits;

/// Access to files. An editor's unsaved buffers can stand in front of the disk.
pub trait Files: Sync {
    /// At most one byte more than the largest file that can be checked.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The size of a file; `None` for a folder, and where there is nothing.
    fn size(&self, path: &Path) -> Option<u64>;

    /// The one absolute path of a folder; `None` if it does not exist.
    fn canonical(&self, folder: &Path) -> Option<PathBuf>;

    /// The entries of a folder whose names pass a test, sorted.
    fn entries(&self, folder: &Path, wanted: fn(&Path) -> bool) -> Vec<PathBuf>;
}

/// The file system.
pub struct Disk;

impl Disk {
    /// Reads as much of a stream as [`Files::read`] does of a file.
    pub fn read_stream(stream: impl Read, expected: u64) -> io::Result<Vec<u8>> {
        let most = limits::FILE_SIZE as u64 + 1;
        let mut bytes = Vec::with_capacity(expected.min(most) as usize);
        stream.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        Self::read_stream(file, size)
    }

    fn size(&self, path: &Path) -> Option<u64> {
        fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|metadata| metadata.len())
    }

    fn canonical(&self, folder: &Path) -> Option<PathBuf> {
        fs::canonicalize(Path::new(".").join(folder)).ok()
    }

    fn entries(&self, folder: &Path, wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        let names = fs::read_dir(folder).into_iter().flatten().flatten();
        let names = names.map(|entry| PathBuf::from(entry.file_name()));
        let mut paths: Vec<_> = names.filter(|name| wanted(name)).map(|n| folder.join(n)).collect();
        paths.sort();
        paths
    }
}

/// No files at all, for checking a text by itself.
pub struct Isolated;

impl Files for Isolated {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn size(&self, _: &Path) -> Option<u64> {
        None
    }

    fn canonical(&self, _: &Path) -> Option<PathBuf> {
        None
    }

    fn entries(&self, _: &Path, _: fn(&Path) -> bool) -> Vec<PathBuf> {
        Vec::new()
    }
}

/// An error in plain words, without the system's number for it.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let (words, _) = text.split_once(" (os error").unwrap_or((&text, ""));
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}

/// Replaces a file's contents in one step, provided that they are still `old`. A link stays a
/// link, and the file keeps its permissions. The error says why nothing was changed.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<(), String> {
    let attempt = || {
        let target = fs::canonicalize(path)?;
        let metadata = fs::metadata(&target)?;
        if !metadata.is_file() || metadata.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        match fs::read(&target)? {
            // Another link to the same file came first.
            current if current == new => return Ok(()),
            current if current != old => return Err(io::Error::other("it has just been changed")),
            _ => {}
        }
        let folder = target.parent().unwrap_or(&target);
        let mut draft = tempfile::Builder::new()
            .prefix(".tyrs")
            .tempfile_in(folder)
            .map_err(|error| io::Error::from(error.kind()))?;
        draft.write_all(new)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only a privileged user may give a file away; for others it becomes their own.
            let _ = fchown(draft.as_file(), Some(metadata.uid()), Some(metadata.gid()));
        }
        draft.as_file().set_permissions(metadata.permissions())?;
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| reason(&error))
}
