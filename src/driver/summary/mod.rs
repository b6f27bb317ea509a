//! A module's summary: its file, its name and the files that it imports.

mod finish;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::dialect::Dialect;
use super::dialect::Parsed;
use super::imports::{self, Dependency};
use super::pipeline::stop_if_unsupported;
use super::workers::guarded;
use crate::library::Orphans;
use crate::project::{self, Content, Input, Locator};
use crate::source::{Diagnostic, Encoding, Name, SourceFile, Span, Spanned};
use crate::syntax::tree;
pub use finish::{Done, PipelineOutput};

pub const MAIN: Name = Name::known("Main");

/// A file to load.
pub struct Target {
    pub origin: Name,
    pub input: Input,
    /// Its place among the inputs; `None` if it is only imported.
    pub number: Option<usize>,
}

/// A file that was read and parsed, as far as that was possible.
pub struct Summary {
    pub origin: Name,
    pub name: Option<Spanned<Name>>,
    pub dependencies: Vec<Dependency>,
    /// Those that its imports of bundled modules bring.
    pub orphans: Orphans,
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
    is_header_only: bool,
    /// What the parser found.
    diagnostics: Vec<Diagnostic>,
    missing_packages: BTreeSet<String>,
}

impl Summary {
    pub fn load(locator: &Locator<'_>, target: Target) -> Self {
        let mut summary = Self::load_header(locator, target);
        summary.read_rest();
        summary
    }

    /// Reads enough to know its dependencies.
    pub fn load_header(locator: &Locator<'_>, Target { origin, input, number }: Target) -> Self {
        // Until the file is read, its diagnostics point into an empty text.
        let name = input.path.display().to_string();
        let mut summary = Self {
            origin,
            name: None,
            dependencies: Vec::new(),
            orphans: Orphans::default(),
            obstacles: Vec::new(),
            file: Arc::new(SourceFile::new(name, String::new(), Encoding::default())),
            path: input.path,
            number,
            dialect: None,
            tree: None,
            is_header_only: false,
            diagnostics: Vec::new(),
            missing_packages: BTreeSet::new(),
        };
        if let Ok(Err(obstacle)) | Err(obstacle) = guarded(|| summary.open(locator, input.content))
        {
            summary.obstacles.push(*obstacle);
        }
        summary
    }

    fn open(&mut self, locator: &Locator<'_>, content: Content) -> Result<(), Box<Diagnostic>> {
        self.file = Arc::new(project::read(locator.files, &self.path, content)?);
        let dialect = Dialect::of(locator, &self.path).map_err(|fault| fault.diagnostic())?;
        if let Some(header) = dialect.parse_header(&self.file.text) {
            (self.name, self.dialect, self.is_header_only) =
                (name_of(&header), Some(dialect), true);
            self.resolve_imports(locator, &header);
        } else if let Some(module) = self.parse(dialect) {
            self.resolve_imports(locator, &module);
            self.tree = Some(module);
        }
        Ok(())
    }

    fn read_rest(&mut self) {
        if let Some(dialect) = self.dialect.filter(|_| std::mem::take(&mut self.is_header_only)) {
            match guarded(|| self.parse(dialect)) {
                Ok(tree) => self.tree = tree,
                Err(bug) => self.obstacles.push(*bug),
            }
        }
    }

    /// `None` if the file cannot be judged, whatever it imports.
    fn parse(&mut self, dialect: Dialect) -> Option<Box<tree::Module>> {
        let Parsed { module, diagnostics } = dialect.parse_file(&self.file);
        match stop_if_unsupported(diagnostics) {
            Ok(diagnostics) => {
                (self.name, self.dialect) = (name_of(&module), Some(dialect));
                self.diagnostics = diagnostics;
                Some(Box::new(module))
            }
            Err(obstacles) => {
                (self.name, self.dialect, self.obstacles) = (None, None, obstacles);
                self.dependencies.clear();
                self.missing_packages.clear();
                None
            }
        }
    }

    fn resolve_imports(&mut self, locator: &Locator<'_>, module: &tree::Module) {
        let resolved = imports::resolve(locator, &self.path, module);
        self.dependencies = resolved.dependencies;
        self.orphans = resolved.orphans;
        self.obstacles.extend(resolved.unknown);
        self.missing_packages = resolved.missing_packages;
    }

    pub fn text_size(&self) -> usize {
        self.file.text.len()
    }

    /// Frees its tree, at the price of parsing it again when its imports are ready.
    pub fn drop_tree(&mut self) {
        self.tree = None;
    }

    /// A copy without the tree.
    pub fn without_tree(&self) -> Self {
        Self {
            dependencies: self.dependencies.clone(),
            orphans: self.orphans.clone(),
            obstacles: self.obstacles.clone(),
            path: self.path.clone(),
            file: self.file.clone(),
            tree: None,
            diagnostics: self.diagnostics.clone(),
            missing_packages: self.missing_packages.clone(),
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
