//! Files that are held in memory, for the library's callers.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, MAIN_SEPARATOR_STR, Path, PathBuf};

use super::files::Files;

/// A file system of its own, whose root is also its current folder.
#[derive(Default)]
pub struct InMemory<'t>(BTreeMap<PathBuf, &'t [u8]>);

fn absolute(path: &Path) -> PathBuf {
    let mut absolute = PathBuf::from(MAIN_SEPARATOR_STR);
    for component in path.components() {
        match component {
            Component::Normal(name) => absolute.push(name),
            Component::ParentDir => drop(absolute.pop()),
            Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
        }
    }
    absolute
}

impl<'t> InMemory<'t> {
    /// Of two files with one path, the first counts.
    pub fn add(&mut self, path: &Path, bytes: &'t [u8]) {
        self.0.entry(absolute(path)).or_insert(bytes);
    }

    /// The files at any depth within an absolute folder, by their paths from there.
    fn within<'s>(&'s self, folder: &'s Path) -> impl Iterator<Item = &'s Path> {
        let from_there = self.0.range(folder.to_owned()..);
        from_there.map_while(move |(path, _)| path.strip_prefix(folder).ok())
    }
}

impl Files for InMemory<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.get(&absolute(path)).ok_or(io::ErrorKind::NotFound)?.to_vec())
    }

    fn size(&self, path: &Path) -> Option<u64> {
        self.0.get(&absolute(path)).map(|bytes| bytes.len() as u64)
    }

    fn canonical(&self, folder: &Path) -> Option<PathBuf> {
        Some(absolute(folder)).filter(|folder| self.within(folder).next().is_some())
    }

    fn entries(&self, folder: &Path, wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        let absolute = absolute(folder);
        let names = self.within(&absolute).filter_map(|path| path.iter().next()).map(Path::new);
        let mut paths: Vec<_> = names.filter(|name| wanted(name)).map(|n| folder.join(n)).collect();
        paths.dedup();
        paths
    }
}
