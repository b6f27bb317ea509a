//! Where modules come from.

use std::fs::{self, File};
use std::io::{self, Read};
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

/// An error in plain words, without the system's number for it.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    let (words, _) = text.split_once(" (os error").unwrap_or((&text, ""));
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}
