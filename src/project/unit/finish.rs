//! From a file that was read to a checked module, once its imports are checked.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Unit;
use crate::blame::Keep;
use crate::project::analysis::{Analysis, Pipeline};
use crate::project::import_faults::{failed_import, mismatch};
use crate::project::load::{self, Content};
use crate::project::locate::Locator;
use crate::project::outcome::is_fault;
use crate::project::query::{self, Query};
use crate::project::workers::guarded;
use crate::project::world::{Contents, Imports, Module};
use crate::project::{Findings, Outcome, Task};
use crate::source::{Diagnostic, Name};
use crate::types::{Interface, World};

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
