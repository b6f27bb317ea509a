//! Files that stay checked while they change.
//!
//! A change unlinks its module and all that import it. They are linked again when one of them is
//! asked about, and [`check`] decides which of them must be typed again for that.

mod buffers;
mod check;

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::buffers::Buffers;
use self::check::{Check, Ledger};
use super::analysis::Pipeline;
use super::editor::Subject;
use super::files::{Disk, Files};
use super::locate::Locator;
use super::unit::{Done, Job, Unit};
use super::world::{Imports, Module};
use super::{Input, Outcome, Settings, graph, workers};
use crate::blame::Keep;
use crate::source::{Name, SourceFile};

/// With no more modules than this, a look at the disk is so quick that it is never put off.
const FEW_MODULES: usize = 500;
/// With more, such looks get one part in so many of the time.
const LOOK_SHARE: u32 = 20;

pub struct Workspace<'f> {
    buffers: &'f Buffers,
    locator: Locator<'f>,
    entries: FxHashMap<Name, Entry>,
    /// The entries that are up to date, as is all that they import.
    linked: FxHashMap<Name, Arc<Module>>,
    ledger: Ledger,
    next_look: Instant,
    /// A module has changed its name, which bears on where imports are found.
    was_renamed: bool,
}

struct Entry {
    outline: Unit,
    /// It must be loaded again.
    is_stale: bool,
    check: Option<Arc<Check>>,
    outcome: Option<Arc<Outcome<()>>>,
}

impl<'f> Workspace<'f> {
    pub fn new(buffers: &'f Buffers, settings: Settings) -> Self {
        Self {
            buffers,
            locator: Locator::new(buffers, settings),
            entries: FxHashMap::default(),
            linked: FxHashMap::default(),
            ledger: Ledger::default(),
            next_look: Instant::now(),
            was_renamed: false,
        }
    }

    /// Lets a text stand in for a file, which need not exist.
    pub fn edit(&mut self, path: &Path, text: String) {
        let was_open = self.buffers.replace(path, Some(text));
        if was_open || Disk.size(path).is_some() {
            self.touch(self.origin(path));
        } else {
            self.reload();
        }
    }

    /// Goes back to the file on disk, and forgets what no open file needs.
    pub fn close(&mut self, path: &Path) {
        self.buffers.replace(path, None);
        if Disk.size(path).is_some() {
            self.touch(self.origin(path))
        } else {
            self.reload()
        }
        let open = self.buffers.paths().into_iter().map(|path| self.origin(&path));
        let needed = reached(open.collect(), |origin| self.imports_of(origin).collect());
        self.entries.retain(|origin, _| needed.contains(origin));
        self.linked.retain(|origin, _| needed.contains(origin));
    }

    /// Takes in what has changed on disk.
    pub fn look_at_disk(&mut self) {
        let start = Instant::now();
        if start < self.next_look {
            return;
        }
        let changes = self.buffers.disk.changes();
        if self.entries.len() > FEW_MODULES {
            self.next_look = start + start.elapsed() * LOOK_SHARE;
        }
        let origins: Vec<_> = changes.files.iter().map(|path| self.origin(path)).collect();
        // A file that is not a module may describe a package.
        let are_modules = origins.iter().all(|origin| self.entries.contains_key(origin));
        if changes.layout || self.was_renamed || !are_modules {
            self.reload();
        } else {
            origins.into_iter().for_each(|origin| self.touch(origin));
        }
    }

    /// Trusts nothing that it knows about files and folders. Checks that still hold are kept.
    pub fn reload(&mut self) {
        self.buffers.disk.forget();
        self.locator = Locator::new(self.buffers, self.locator.settings.clone());
        self.entries.values_mut().for_each(|entry| entry.is_stale = true);
        self.linked.clear();
        self.was_renamed = false;
    }

    /// What `tyrs check` would say of a file. It is the same `Arc` until something changes.
    pub fn outcome(&mut self, path: &Path) -> Option<Arc<Outcome<()>>> {
        let origin = self.link(path);
        self.entries.get(&origin)?.outcome.clone()
    }

    /// Puts a question about a file, unless that cannot even be parsed in part.
    pub fn ask<R>(&mut self, path: &Path, question: impl FnOnce(&Subject<'_>) -> R) -> Option<R> {
        let origin = self.link(path);
        let unit = &self.entries.get(&origin)?.outline;
        let world = Imports::new(origin, self.linked.get(&origin)?.contents.imports());
        let pipeline = Pipeline {
            origin,
            dialect: unit.dialect?,
            world: &world,
            query: None,
            keep: Keep::ALL,
        };
        Some(question(&Subject { file: &unit.file, pipeline, imports: &unit.dependencies }))
    }

    pub fn origin(&self, path: &Path) -> Name {
        self.locator.origin(path)
    }

    /// The absolute path and the text of a module that has been checked.
    pub fn file(&self, origin: Name) -> Option<(PathBuf, &Arc<SourceFile>)> {
        let Unit { path, file, .. } = &self.entries.get(&origin)?.outline;
        let absolute = if path.components().any(|part| part == Component::ParentDir) {
            Disk.canonical(path.parent()?)?.join(path.file_name()?)
        } else {
            std::path::absolute(path).ok()?
        };
        Some((absolute, file))
    }

    /// The files that were typed since the last call.
    pub fn take_checked(&mut self) -> Vec<PathBuf> {
        self.ledger.take_checked()
    }

    fn imports_of(&self, origin: Name) -> impl Iterator<Item = Name> {
        let imports = self.entries.get(&origin).map(|entry| &entry.outline.dependencies);
        imports.into_iter().flatten().map(|import| import.origin)
    }

    fn touch(&mut self, origin: Name) {
        let Some(entry) = self.entries.get_mut(&origin) else { return };
        entry.is_stale = true;
        let mut importers: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        for &importer in self.linked.keys() {
            for import in self.imports_of(importer) {
                importers.entry(import).or_default().push(importer);
            }
        }
        for unlinked in reached(vec![origin], |it| importers.remove(&it).unwrap_or_default()) {
            self.linked.remove(&unlinked);
        }
    }

    /// Brings a file and all that it imports up to date.
    fn link(&mut self, path: &Path) -> Name {
        let origin = self.origin(path);
        if self.linked.contains_key(&origin) {
            return origin;
        }
        let units = self.gather(origin, path);
        let finish = |unit: Unit, imports| {
            let earlier = self.entries.get(&unit.origin).and_then(|entry| entry.check.as_ref());
            self.ledger.finish(&self.locator, unit, imports, earlier)
        };
        for Done { module, outcome } in graph::finish_all(units, &self.linked, &finish) {
            if let Some((entry, (_, outcome))) = self.entries.get_mut(&module.origin).zip(outcome) {
                let Outcome { name, inherited, own, lacks, product } = outcome;
                entry.check = product;
                entry.outcome =
                    Some(Arc::new(Outcome { name, inherited, own, lacks, product: None }));
            }
            self.linked.insert(module.origin, module);
        }
        origin
    }

    /// The units of a file and of what it reaches, as far as they are not linked.
    fn gather(&mut self, origin: Name, path: &Path) -> Vec<Unit> {
        let (mut units, mut seen) = (Vec::<Unit>::new(), FxHashSet::from_iter([origin]));
        let mut wanted = vec![(origin, path.to_owned())];
        while !wanted.is_empty() {
            let (explored, mut jobs) = (units.len(), Vec::new());
            for (origin, path) in wanted {
                match self.entries.get(&origin).filter(|entry| !entry.is_stale) {
                    Some(entry) => units.push(entry.outline.outline()),
                    None => jobs.push(Job { origin, input: Input::file(path), number: Some(0) }),
                }
            }
            for unit in workers::map(jobs, |job| Unit::load(&self.locator, job)) {
                self.enter(&unit);
                units.push(unit);
            }
            let imports = units[explored..].iter().flat_map(|unit| &unit.dependencies);
            let new = imports
                .filter(|it| !self.linked.contains_key(&it.origin) && seen.insert(it.origin));
            wanted = new.map(|import| (import.origin, import.path.clone())).collect();
        }
        units
    }

    fn enter(&mut self, unit: &Unit) {
        let earlier = self.entries.remove(&unit.origin);
        let name = |unit: &Unit| unit.name.map(|name| name.value);
        self.was_renamed |= earlier.as_ref().is_some_and(|old| name(&old.outline) != name(unit));
        let check = earlier.and_then(|entry| entry.check);
        let entry = Entry { outline: unit.outline(), is_stale: false, check, outcome: None };
        self.entries.insert(unit.origin, entry);
    }
}

/// `open`, and all that steps lead to from there.
fn reached(mut open: Vec<Name>, mut step: impl FnMut(Name) -> Vec<Name>) -> FxHashSet<Name> {
    let mut seen = FxHashSet::default();
    while let Some(origin) = open.pop() {
        if seen.insert(origin) {
            open.extend(step(origin));
        }
    }
    seen
}
