//! Files that stay checked while they change.
//!
//! A change unlinks its module and all that import it. They are linked again when one of them is
//! asked about, and [`cache`] decides which of them must be typed again for that.

mod cache;

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use self::cache::{Check, Recompilation};
use super::imports::{self, Dependency};
use super::pipeline::Pipeline;
use super::summary::{Done, Summary, Target};
use super::world::{Imports, Module};
use super::{Outcome, graph, workers};
use crate::blame::Keep;
use crate::project::{Buffers, Disk, Files, Input, Locator, Settings};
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
    recompilation: Recompilation,
    next_look: Instant,
    /// A module has changed its name, which bears on where imports are found.
    was_renamed: bool,
}

/// A file whose imports are checked, perhaps with errors: all that an editor's query needs.
pub struct FileContext<'a> {
    pub file: &'a SourceFile,
    pub pipeline: Pipeline<'a>,
    pub imports: &'a [Dependency],
}

struct Entry {
    summary: Summary,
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
            recompilation: Recompilation::default(),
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
    pub fn ask<R>(
        &mut self,
        path: &Path,
        question: impl FnOnce(&FileContext<'_>) -> R,
    ) -> Option<R> {
        let origin = self.link(path);
        let summary = &self.entries.get(&origin)?.summary;
        let contents = &self.linked.get(&origin)?.contents;
        let world = Imports::new(origin, contents.imports(), contents.bundled_orphans());
        let pipeline = Pipeline {
            origin,
            dialect: summary.dialect?,
            world: &world,
            query: None,
            keep: Keep::ALL,
        };
        Some(question(&FileContext {
            file: &summary.file,
            pipeline,
            imports: &summary.dependencies,
        }))
    }

    pub fn origin(&self, path: &Path) -> Name {
        self.locator.origin(path)
    }

    /// The absolute path and the text of a module that has been checked.
    pub fn file(&self, origin: Name) -> Option<(PathBuf, &Arc<SourceFile>)> {
        let Summary { path, file, .. } = &self.entries.get(&origin)?.summary;
        let absolute = if path.components().any(|part| part == Component::ParentDir) {
            Disk.canonical(path.parent()?)?.join(path.file_name()?)
        } else {
            std::path::absolute(path).ok()?
        };
        Some((absolute, file))
    }

    /// The files that were typed since the last call.
    pub fn take_checked(&mut self) -> Vec<PathBuf> {
        self.recompilation.take_checked()
    }

    fn imports_of(&self, origin: Name) -> impl Iterator<Item = Name> {
        let imports = self.entries.get(&origin).map(|entry| &entry.summary.dependencies);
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
        let root = Target { origin, input: Input::file(path), number: None };
        let summaries = imports::downsweep(vec![root], |level| self.load(level));
        let finish = |summary: Summary, imports| {
            let earlier = self.entries.get(&summary.origin).and_then(|entry| entry.check.as_ref());
            self.recompilation.finish(&self.locator, summary, imports, earlier)
        };
        for Done { module, outcome } in graph::upsweep(summaries, &self.linked, &finish) {
            if let Some((entry, (_, outcome))) = self.entries.get_mut(&module.origin).zip(outcome) {
                let Outcome { name, inherited, own, missing_packages, product } = outcome;
                entry.check = product;
                entry.outcome = Some(Arc::new(Outcome {
                    name,
                    inherited,
                    own,
                    missing_packages,
                    product: None,
                }));
            }
            self.linked.insert(module.origin, module);
        }
        origin
    }

    /// The summaries of those files that are not linked. Only a stale one is read again.
    fn load(&mut self, level: Vec<Target>) -> Vec<Summary> {
        let (mut summaries, mut stale) = (Vec::new(), Vec::new());
        for target in level.into_iter().filter(|it| !self.linked.contains_key(&it.origin)) {
            match self.entries.get(&target.origin).filter(|entry| !entry.is_stale) {
                Some(entry) => summaries.push(entry.summary.without_tree()),
                // Any file may be asked about later, so each counts as an input.
                None => stale.push(Target { number: Some(0), ..target }),
            }
        }
        for summary in workers::map(stale, |target| Summary::load(&self.locator, target)) {
            self.enter(&summary);
            summaries.push(summary);
        }
        summaries
    }

    fn enter(&mut self, summary: &Summary) {
        let earlier = self.entries.remove(&summary.origin);
        let name = |summary: &Summary| summary.name.map(|name| name.value);
        self.was_renamed |= earlier.as_ref().is_some_and(|old| name(&old.summary) != name(summary));
        let check = earlier.and_then(|entry| entry.check);
        let entry =
            Entry { summary: summary.without_tree(), is_stale: false, check, outcome: None };
        self.entries.insert(summary.origin, entry);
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
