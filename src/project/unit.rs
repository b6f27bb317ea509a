//! One file on its way from a path to a checked module.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::analysis::{Analysis, Pipeline, judged};
use super::import_faults::{failed_import, mismatch, unknown_module};
use super::load::{self, Content, Dialect};
use super::locate::Locator;
use super::outcome::is_fault;
use super::query::{self, Query};
use super::workers::guarded;
use super::world::{Contents, Imports, Module};
use super::{Findings, Input, Outcome, Task};
use crate::blame::Keep;
use crate::library::Bundled;
use crate::source::{Diagnostic, Extension, Name, SourceFile, Span, Spanned};
use crate::syntax::{Parsed, tree};
use crate::types::{Interface, World};

const MAIN: Name = Name::known("Main");
const PRELUDE: Name = Name::known("Prelude");
/// Each suggestion reads a folder, so a file with countless unknown imports gets only so many.
const SUGGESTIONS: usize = 20;

/// A file to load.
pub struct Job {
    pub origin: Name,
    pub input: Input,
    /// Its place among the inputs; `None` if it is only imported.
    pub number: Option<usize>,
}

/// An import of one of the user's files.
#[derive(Clone)]
pub struct Dependency {
    pub module: Spanned<Name>,
    pub origin: Name,
    pub path: PathBuf,
}

/// A file that was read and parsed, as far as that was possible.
pub struct Unit {
    pub origin: Name,
    pub name: Option<Spanned<Name>>,
    pub dependencies: Vec<Dependency>,
    /// What keeps it from going through the later phases.
    pub obstacles: Vec<Diagnostic>,
    pub path: PathBuf,
    pub file: Arc<SourceFile>,
    /// `None` if it has no tree at all.
    pub dialect: Option<Dialect>,
    number: Option<usize>,
    tree: Option<Box<tree::Module>>,
    /// Only its imports have been read. A tree that is made just before it is checked is still in
    /// the processor's cache, and takes no room in the meantime.
    is_skimmed: bool,
    /// The parser's.
    diagnostics: Vec<Diagnostic>,
    lacks: BTreeSet<String>,
}

/// A checked file, with its number and outcome if it is an input.
pub struct Done<T> {
    pub module: Arc<Module>,
    pub outcome: Option<(usize, Outcome<T>)>,
}

/// What the later phases leave behind.
pub struct Remains<T> {
    pub interface: Arc<Interface>,
    pub diagnostics: Vec<Diagnostic>,
    /// The task's own diagnostics, which do not concern importers.
    pub notes: Vec<Diagnostic>,
    pub product: Option<T>,
}

impl<T> Remains<T> {
    fn stopped(diagnostics: Vec<Diagnostic>) -> Self {
        Self { interface: Arc::default(), diagnostics, notes: Vec::new(), product: None }
    }
}

impl Unit {
    pub fn load(locator: &Locator<'_>, job: Job) -> Self {
        let mut unit = Self::skim(locator, job);
        unit.read_rest();
        unit
    }

    /// Reads enough to know its dependencies.
    pub fn skim(locator: &Locator<'_>, Job { origin, input, number }: Job) -> Self {
        let mut unit = Self {
            origin,
            name: None,
            dependencies: Vec::new(),
            obstacles: Vec::new(),
            file: load::blank(&input.path),
            path: input.path,
            number,
            dialect: None,
            tree: None,
            is_skimmed: false,
            diagnostics: Vec::new(),
            lacks: BTreeSet::new(),
        };
        if let Ok(Err(obstacle)) | Err(obstacle) = guarded(|| unit.open(locator, input.content)) {
            unit.obstacles.push(*obstacle);
        }
        unit
    }

    fn open(&mut self, locator: &Locator<'_>, content: Content) -> Result<(), Box<Diagnostic>> {
        self.file = Arc::new(load::read(locator.files, &self.path, content)?);
        let dialect = locator.dialect(&self.path)?;
        if let Some(head) = dialect.parse_head(&self.file.text) {
            (self.name, self.dialect, self.is_skimmed) = (name_of(&head), Some(dialect), true);
            self.resolve_imports(locator, &head);
        } else if let Some(module) = self.parse(dialect) {
            self.resolve_imports(locator, &module);
            self.tree = Some(module);
        }
        Ok(())
    }

    fn read_rest(&mut self) {
        if let Some(dialect) = self.dialect.filter(|_| std::mem::take(&mut self.is_skimmed)) {
            match guarded(|| self.parse(dialect)) {
                Ok(tree) => self.tree = tree,
                Err(bug) => self.obstacles.push(*bug),
            }
        }
    }

    /// `None` if the file cannot be judged, whatever it imports.
    fn parse(&mut self, dialect: Dialect) -> Option<Box<tree::Module>> {
        let Parsed { module, diagnostics } = dialect.parse_file(&self.file);
        match judged(diagnostics) {
            Ok(diagnostics) => {
                (self.name, self.dialect) = (name_of(&module), Some(dialect));
                self.diagnostics = diagnostics;
                Some(Box::new(module))
            }
            Err(obstacles) => {
                (self.name, self.dialect, self.obstacles) = (None, None, obstacles);
                self.dependencies.clear();
                self.lacks.clear();
                None
            }
        }
    }

    fn resolve_imports(&mut self, locator: &Locator<'_>, module: &tree::Module) {
        let own = module.name.map_or(MAIN, |name| name.value);
        let search = locator.search_path(&self.path, own);
        let implicit =
            (module.extensions.has(Extension::ImplicitPrelude) && own != PRELUDE).then(|| {
                Spanned { value: PRELUDE, span: self.name.map(|n| n.span).unwrap_or_default() }
            });
        let mut seen = FxHashSet::default();
        let imports = module.imports.iter().map(|import| import.module).chain(implicit);
        for import in imports.filter(|import| seen.insert(import.value)) {
            let itself = (import.value == own).then(|| self.path.clone());
            if let Some(path) = itself.or_else(|| locator.find(&search, import.value)) {
                let origin = locator.origin(&path);
                self.dependencies.push(Dependency { module: import, origin, path });
            } else if Bundled.exports(import.value).is_none() {
                let component = locator.component(&self.path);
                let wanted = self.obstacles.len() < SUGGESTIONS;
                let neighbours = wanted.then(|| locator.neighbours(&search, import.value));
                let (obstacle, package) = unknown_module(import, component.as_deref(), neighbours);
                self.lacks.extend(package.filter(|_| component.is_some()));
                self.obstacles.push(obstacle);
            }
        }
    }

    pub fn weight(&self) -> usize {
        self.file.text.len()
    }

    /// Frees its tree, at the price of parsing it again when its imports are ready.
    pub fn lighten(&mut self) {
        self.tree = None;
    }

    /// A copy without the tree.
    pub fn outline(&self) -> Self {
        Self {
            dependencies: self.dependencies.clone(),
            obstacles: self.obstacles.clone(),
            path: self.path.clone(),
            file: self.file.clone(),
            tree: None,
            diagnostics: self.diagnostics.clone(),
            lacks: self.lacks.clone(),
            ..*self
        }
    }

    /// Gives up its tree, or parses it again.
    pub fn take_parsed(&mut self, dialect: Dialect) -> Parsed {
        let module = self.tree.take().map_or_else(|| dialect.parse(&self.file.text).module, |t| *t);
        Parsed { module, diagnostics: self.diagnostics.clone() }
    }

    /// All that is said about it if it has obstacles.
    pub fn refusal(&self) -> Vec<Diagnostic> {
        [&self.diagnostics[..], &self.obstacles].concat()
    }

    /// Checks it. `imports` has the module of each dependency, or `None` where that closes a cycle.
    pub fn finish<T>(
        mut self,
        locator: &Locator<'_>,
        task: &Task<'_, T>,
        inputs_keep: Keep,
        mut imports: Vec<Option<Arc<Module>>>,
    ) -> Done<T> {
        self.read_rest();
        imports.truncate(self.dependencies.len());
        let keep = if self.number.is_some() {
            inputs_keep
        } else {
            Keep { signatures: false, ..Keep::ALL }
        };
        let query = task.query.filter(|_| self.number.is_some());
        let query = query.map(|expression| Query::new(&self.file.text, expression));
        let query = query.as_ref();
        self.finish_by(locator, imports, query, |unit, world| unit.check(task, world, query, keep))
    }

    /// Like [`Self::finish`], with `check` for the later phases.
    pub fn finish_by<T>(
        mut self,
        locator: &Locator<'_>,
        imports: Vec<Option<Arc<Module>>>,
        query: Option<&Query>,
        check: impl FnOnce(&mut Self, &dyn World) -> Remains<T>,
    ) -> Done<T> {
        let (inherited, passed_on) = self.inherit(&imports);
        let imports: Vec<_> = imports.into_iter().flatten().collect();
        let world = Imports::new(self.origin, &imports);
        let Remains { interface, mut diagnostics, notes, product } =
            guarded(|| check(&mut self, &world)).unwrap_or_else(|bug| Remains::stopped(vec![*bug]));

        let is_at_fault = diagnostics.iter().filter(|found| is_fault(found)).count() > passed_on;
        diagnostics.extend(notes);
        let own = self.findings(locator, &world, diagnostics, query);
        let faults = inherited.iter().chain(own.first().filter(|_| is_at_fault)).cloned().collect();
        drop(world);
        self.lacks.extend(imports.iter().flat_map(|import| &import.lacks).cloned());
        let module = Module {
            origin: self.origin,
            weight: self.weight(),
            path: self.path,
            name: self.name,
            faults,
            lacks: self.lacks,
            contents: Contents::new(self.origin, interface, imports),
        };
        let lacks = module.lacks.clone();
        let outcome = Outcome { name: self.file.name.clone(), inherited, own, lacks, product };
        Done { module: Arc::new(module), outcome: self.number.map(|number| (number, outcome)) }
    }

    /// Adds an obstacle for each import that cannot be used. Gives the findings behind those that
    /// only pass on another file's fault, and how many those are.
    fn inherit(&mut self, imports: &[Option<Arc<Module>>]) -> (Vec<Arc<Findings>>, usize) {
        let (mut inherited, mut passed_on, mut seen) = (Vec::new(), 0, FxHashSet::default());
        for (dependency, module) in self.dependencies.iter().zip(imports) {
            let Some(module) = module else { continue };
            if let Some(other) = module.name.filter(|name| name.value != dependency.module.value) {
                self.obstacles.push(mismatch(dependency.module, module, other));
            } else if !module.faults.is_empty() {
                self.obstacles.push(failed_import(dependency.module, module));
                passed_on += 1;
                let new = module.faults.iter().filter(|fault| seen.insert(fault.origin));
                inherited.extend(new.cloned());
            }
        }
        (inherited, passed_on)
    }

    fn check<T>(
        &mut self,
        task: &Task<'_, T>,
        world: &dyn World,
        query: Option<&Query>,
        keep: Keep,
    ) -> Remains<T> {
        let Some(dialect) = self.dialect.filter(|_| self.obstacles.is_empty()) else {
            return Remains::stopped(self.refusal());
        };
        let parsed = self.take_parsed(dialect);
        let pipeline = Pipeline { origin: self.origin, dialect, world, query, keep };
        let typed = match pipeline.run(&self.file.text, parsed) {
            Ok(typed) => typed,
            Err(refusal) => return Remains::stopped(refusal),
        };
        let (analysis, mut notes) =
            (Analysis { file: &self.file, typed: &typed, pipeline }, Vec::new());
        let product = self.number.map(|_| (task.visit)(&analysis, &mut notes));
        let (interface, diagnostics) = (typed.checked.interface, typed.checked.diagnostics);
        keep.release((typed.program, typed.scope));
        Remains { interface: Arc::new(interface), diagnostics, notes, product }
    }

    /// The findings for the file and for the query, where there are any.
    fn findings(
        &self,
        locator: &Locator<'_>,
        world: &Imports<'_>,
        mut diagnostics: Vec<Diagnostic>,
        query: Option<&Query>,
    ) -> Vec<Arc<Findings>> {
        // An import's text is long gone, and is seldom needed.
        let fetch = |origin| match world.module(origin) {
            Some(module) => {
                load::read(locator.files, &module.path, Content::Stored).ok().map(Arc::new)
            }
            None => (origin == self.origin).then(|| self.file.clone()),
        };
        let about_query = query.map(|query| {
            let extracted = query.extract(&mut diagnostics, self.origin);
            diagnostics.retain(is_fault);
            (Name::new(query::NAME), &query.file, extracted)
        });
        std::iter::once((self.origin, &self.file, diagnostics))
            .chain(about_query)
            .filter(|(_, _, diagnostics)| !diagnostics.is_empty())
            .map(|(origin, file, found)| {
                Arc::new(Findings::new(origin, file.clone(), found, fetch))
            })
            .collect()
    }
}

fn name_of(module: &tree::Module) -> Option<Spanned<Name>> {
    let unnamed = Spanned { value: MAIN, span: Span::default() };
    module.name.or((!module.broken_header).then_some(unnamed))
}
