//! The file system, with a record of what was asked of it, so that a change is noticed.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};
use std::{fs, io};

use super::files::{Disk, Files};

/// File systems keep time coarsely, so something this recent can change and keep its time.
const GRAIN: Duration = Duration::from_millis(50);

#[derive(Default)]
pub struct Tracked(Mutex<Record>);

#[derive(Default)]
struct Record {
    files: BTreeMap<PathBuf, File>,
    folders: BTreeMap<PathBuf, Folder>,
}

struct File {
    stamp: Stamp,
    /// Of its contents; `None` if they could not be read.
    digest: Option<u64>,
}

/// However many questions were asked about a folder, its stamp tells that the answers still hold.
struct Folder {
    stamp: Stamp,
    /// What each entry that was asked about is.
    kinds: BTreeMap<PathBuf, Kind>,
    listings: Vec<Listing>,
}

struct Listing {
    wanted: fn(&Path) -> bool,
    entries: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Missing,
    File,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stamp {
    Missing,
    Recent,
    Stable { size: u64, time: SystemTime, status: (u64, i64, i64) },
}

/// The answers that would now be different.
#[derive(Debug, Default)]
pub struct Changes {
    /// The files whose contents changed.
    pub files: Vec<PathBuf>,
    /// Whether a file or folder came or went.
    pub layout: bool,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && !self.layout
    }
}

impl Kind {
    fn of(path: &Path) -> Self {
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_file() => Self::File,
            Ok(_) => Self::Other,
            Err(_) => Self::Missing,
        }
    }
}

impl Stamp {
    fn of(path: &Path) -> Self {
        let Ok(metadata) = fs::metadata(path) else { return Self::Missing };
        let is_old = |time: &SystemTime| time.elapsed().ok().is_none_or(|age| age > GRAIN);
        let Some(time) = metadata.modified().ok().filter(is_old) else { return Self::Recent };
        #[cfg(unix)]
        let status = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let status = (0, 0, 0);
        Self::Stable { size: metadata.len(), time, status }
    }

    /// Brings it up to date, and says whether the path may have changed.
    fn renew(&mut self, path: &Path) -> bool {
        let old = std::mem::replace(self, Self::of(path));
        old != *self || old == Self::Recent
    }
}

fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Record {
    fn folder(&mut self, path: &Path) -> &mut Folder {
        self.folders.entry(path.to_owned()).or_insert_with(|| Folder {
            stamp: Stamp::of(path),
            kinds: BTreeMap::new(),
            listings: Vec::new(),
        })
    }

    fn note(&mut self, path: &Path) {
        let kinds = &mut self.folder(folder_of(path)).kinds;
        if !kinds.contains_key(path) {
            kinds.insert(path.to_owned(), Kind::of(path));
        }
    }
}

impl Folder {
    fn has_changed(&mut self, path: &Path) -> bool {
        self.stamp.renew(path)
            && (self.kinds.iter().any(|(entry, &kind)| Kind::of(entry) != kind)
                || self.listings.iter().any(|old| Disk.entries(path, old.wanted) != old.entries))
    }
}

impl Tracked {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What has changed since the last call. After a change of layout, call [`Self::forget`].
    pub fn changes(&self) -> Changes {
        let (mut record, mut changes) = (self.record(), Changes::default());
        for (path, file) in &mut record.files {
            if file.stamp.renew(path) && Kind::of(path) != Kind::Other {
                let now = Disk.read(path).ok().map(|bytes| digest(&bytes));
                if std::mem::replace(&mut file.digest, now) != now {
                    changes.files.push(path.clone());
                }
            }
        }
        changes.layout = record.folders.iter_mut().any(|(path, folder)| folder.has_changed(path));
        changes
    }

    pub fn forget(&self) {
        *self.record() = Record::default();
    }

    /// The existing folders in which a change can matter, each by its one absolute path.
    pub fn folders(&self) -> BTreeSet<PathBuf> {
        let record = self.record();
        let links = record.files.keys().filter(|path| path.is_symlink());
        let targets = links.filter_map(|link| Some(link.canonicalize().ok()?.parent()?.to_owned()));
        record.folders.keys().filter_map(|folder| Disk.canonical(folder)).chain(targets).collect()
    }
}

/// Each question is recorded before it is answered, so that no change falls between the two.
impl Files for Tracked {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.record().note(path);
        let (stamp, bytes) = (Stamp::of(path), Disk.read(path));
        let digest = bytes.as_deref().ok().map(digest);
        self.record().files.entry(path.to_owned()).or_insert(File { stamp, digest });
        bytes
    }

    fn size(&self, path: &Path) -> Option<u64> {
        self.record().note(path);
        Disk.size(path)
    }

    fn canonical(&self, folder: &Path) -> Option<PathBuf> {
        self.record().note(folder);
        Disk.canonical(folder)
    }

    fn entries(&self, folder: &Path, wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        let mut record = self.record();
        let listings = &mut record.folder(folder).listings;
        let entries = Disk.entries(folder, wanted);
        if !listings.iter().any(|listing| std::ptr::fn_addr_eq(listing.wanted, wanted)) {
            listings.push(Listing { wanted, entries: entries.clone() });
        }
        entries
    }
}
