//! From a file that was read to a checked module, once its imports are checked.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Summary;
use crate::blame::Keep;
use crate::driver::outcome::{is_fault, is_unsupported};
use crate::driver::pipeline::{Analysis, Pipeline};
use crate::driver::query::{self, Query};
use crate::driver::workers::guarded;
use crate::driver::world::{Contents, Imports, Module};
use crate::driver::{Findings, Outcome, Task};
use crate::project::{self, Content, Locator};
use crate::source::{Diagnostic, Name};
use crate::types::{Interface, World};
use crate::wording::ImportFault;

/// A checked file, with its number and outcome if it is an input.
pub struct Done<T> {
    pub module: Arc<Module>,
    pub outcome: Option<(usize, Outcome<T>)>,
}

/// What is kept from the pipeline.
pub struct PipelineOutput<T> {
    pub interface: Arc<Interface>,
    pub diagnostics: Vec<Diagnostic>,
    /// The task's own diagnostics, which do not concern importers.
    pub notes: Vec<Diagnostic>,
    pub product: Option<T>,
}

impl<T> PipelineOutput<T> {
    fn stopped(diagnostics: Vec<Diagnostic>) -> Self {
        Self { interface: Arc::default(), diagnostics, notes: Vec::new(), product: None }
    }
}

impl Summary {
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
        self.finish_by(locator, imports, query, |summary, world| {
            summary.check(task, world, query, keep)
        })
    }

    /// Like [`Self::finish`], with `check` for the later phases.
    pub fn finish_by<T>(
        mut self,
        locator: &Locator<'_>,
        imports: Vec<Option<Arc<Module>>>,
        query: Option<&Query>,
        check: impl FnOnce(&mut Self, &dyn World) -> PipelineOutput<T>,
    ) -> Done<T> {
        let (inherited, passed_on) = self.inherit(&imports);
        let imports: Vec<_> = imports.into_iter().flatten().collect();
        let mut orphans = self.orphans.clone();
        imports.iter().for_each(|import| orphans.include(import.contents.bundled_orphans()));
        let world = Imports::new(self.origin, &imports, &orphans);
        let PipelineOutput { interface, mut diagnostics, notes, product } =
            guarded(|| check(&mut self, &world))
                .unwrap_or_else(|bug| PipelineOutput::stopped(vec![*bug]));

        let is_at_fault = diagnostics.iter().filter(|found| is_fault(found)).count() > passed_on;
        diagnostics.extend(notes);
        let own = self.findings(locator, &world, diagnostics, query);
        let faults = inherited.iter().chain(own.first().filter(|_| is_at_fault)).cloned().collect();
        drop(world);
        self.missing_packages
            .extend(imports.iter().flat_map(|import| &import.missing_packages).cloned());
        let module = Module {
            origin: self.origin,
            text_size: self.text_size(),
            path: self.path,
            name: self.name,
            faults,
            missing_packages: self.missing_packages,
            contents: Contents::new(self.origin, interface, imports, orphans),
        };
        let missing_packages = module.missing_packages.clone();
        let outcome =
            Outcome { name: self.file.name.clone(), inherited, own, missing_packages, product };
        Done { module: Arc::new(module), outcome: self.number.map(|number| (number, outcome)) }
    }

    /// Adds an obstacle for each import that cannot be used. Gives the findings behind those that
    /// only pass on another file's fault, and how many those are.
    fn inherit(&mut self, imports: &[Option<Arc<Module>>]) -> (Vec<Arc<Findings>>, usize) {
        let (mut inherited, mut passed_on, mut seen) = (Vec::new(), 0, FxHashSet::default());
        for (dependency, module) in self.dependencies.iter().zip(imports) {
            let Some(module) = module else { continue };
            let import = dependency.module;
            if let Some(declared) = module.name.filter(|name| name.value != import.value) {
                let (path, origin) = (module.path.as_path(), module.origin);
                let fault = ImportFault::WrongModule { path, origin, declared };
                self.obstacles.push(fault.diagnostic(import));
            } else if !module.faults.is_empty() {
                let mut causes = module.faults.iter().flat_map(|fault| &fault.diagnostics);
                let fault = match causes.find(|cause| is_unsupported(cause)) {
                    Some(cause) => ImportFault::Unsupported(cause.code),
                    None => ImportFault::HasErrors,
                };
                self.obstacles.push(fault.diagnostic(import));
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
    ) -> PipelineOutput<T> {
        let Some(dialect) = self.dialect.filter(|_| self.obstacles.is_empty()) else {
            return PipelineOutput::stopped(self.refusal());
        };
        let parsed = self.take_parsed(dialect);
        let pipeline = Pipeline { origin: self.origin, dialect, world, query, keep };
        let typed = match pipeline.check(&self.file.text, parsed) {
            Ok(typed) => typed,
            Err(refusal) => return PipelineOutput::stopped(refusal),
        };
        let (analysis, mut notes) =
            (Analysis { file: &self.file, typed: &typed, pipeline }, Vec::new());
        let product = self.number.map(|_| (task.visit)(&analysis, &mut notes));
        let (interface, diagnostics) = (typed.checked.interface, typed.checked.diagnostics);
        PipelineOutput { interface: Arc::new(interface), diagnostics, notes, product }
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
                project::read(locator.files, &module.path, Content::Stored).ok().map(Arc::new)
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
