//! One file, read and parsed, with the files that it imports.

mod finish;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Input;
use super::analysis::judged;
use super::import_faults::unknown_module;
use super::load::{self, Content, Dialect};
use super::locate::Locator;
use super::workers::guarded;
use crate::library::Bundled;
use crate::source::{Diagnostic, Extension, Name, SourceFile, Span, Spanned};
use crate::syntax::{Parsed, tree};
use crate::types::World;
pub use finish::{Done, Remains};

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
}

fn name_of(module: &tree::Module) -> Option<Spanned<Name>> {
    let unnamed = Spanned { value: MAIN, span: Span::default() };
    module.name.or((!module.broken_header).then_some(unnamed))
}
