//! One run of the driver: inputs in, outcomes out, in order.
//!
//! Inputs are taken in batches, whose size does not depend on the number of threads. A batch bounds
//! both the memory in use and the wait for the next line of output.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::summary::{Done, Summary, Target};
use super::world::Module;
use super::{Analysis, Outcome, graph, imports, workers};
use crate::blame::Keep;
use crate::project::{Files, Input, Locator, Settings};
use crate::source::{Diagnostic, Name};

const BATCH_FILES: usize = 256;
const BATCH_BYTES: u64 = 4 << 20;
/// Bytes of text whose trees are kept while they wait for their imports.
const WAITING_BYTES: usize = 2 << 20;
/// Bytes of text whose interfaces are kept although nothing imports them yet.
const SPARE_BYTES: usize = 4 << 20;

/// Looks at an input's analysis, and may add diagnostics to its report.
pub type Visit<'a, T> = dyn Fn(&Analysis<'_>, &mut Vec<Diagnostic>) -> T + Sync + 'a;

/// What to do with each input beyond checking it.
pub struct Task<'a, T> {
    /// An expression to type in its scope.
    pub query: Option<&'a str>,
    pub visit: &'a Visit<'a, T>,
}

/// Checks files, and remembers the modules that they import for as long as it lives.
pub struct Session<'f> {
    pub locator: Locator<'f>,
    modules: FxHashMap<Name, Arc<Module>>,
    /// The modules that another has imported.
    imported: FxHashSet<Name>,
    /// Inputs that a later one may yet import, with the sum of their sizes.
    spare: (Vec<Name>, usize),
    /// What is kept of each input.
    keep: Keep,
}

/// The inputs of one run.
struct WorkList<T> {
    /// Each is taken when it is loaded: in its turn, or earlier if another imports it.
    targets: Vec<Option<Target>>,
    /// The first input with each origin.
    by_origin: FxHashMap<Name, usize>,
    outcomes: FxHashMap<usize, Outcome<T>>,
}

enum Progress<T> {
    Done(Vec<Name>, Done<T>),
    Waiting(Summary),
}

impl<'f> Session<'f> {
    pub fn new(files: &'f dyn Files, settings: Settings) -> Self {
        Self {
            locator: Locator::new(files, settings),
            modules: FxHashMap::default(),
            imported: FxHashSet::default(),
            spare: (Vec::new(), 0),
            keep: Keep::ALL,
        }
    }

    pub fn settings(&self) -> Settings {
        self.locator.settings.clone()
    }

    /// Checks one input afresh, against the imports that the session already knows.
    pub fn with_module<T: Send>(&mut self, input: Input, task: &Task<'_, T>) -> Outcome<T> {
        let mut work_list = self.work_list(vec![input]);
        self.check_batch(&mut work_list, 0..1, task);
        work_list.take(0)
    }

    /// Hands each input's outcome to `emit`, in order, and stops if that fails.
    pub fn run<T: Send, E>(
        &mut self,
        inputs: Vec<Input>,
        task: &Task<'_, T>,
        mut emit: impl FnMut(Outcome<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut work_list = self.work_list(inputs);
        let mut start = 0;
        while start < work_list.targets.len() {
            let batch = start..start + self.batch_length(&work_list.targets[start..]);
            self.check_batch(&mut work_list, batch.clone(), task);
            start = batch.end;
            batch.into_iter().try_for_each(|number| emit(work_list.take(number)))?;
            self.evict();
        }
        Ok(())
    }

    /// Like [`Self::run`] for a caller that wants only the diagnostics, and nothing afterwards.
    pub fn check_only<E>(
        mut self,
        inputs: Vec<Input>,
        emit: impl FnMut(Outcome<()>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.keep = Keep { interface: inputs.len() > 1, signatures: false };
        self.run(inputs, &Task { query: None, visit: &|_, _| () }, emit)
    }

    fn work_list<T>(&mut self, inputs: Vec<Input>) -> WorkList<T> {
        let mut by_origin = FxHashMap::default();
        let targets = inputs.into_iter().enumerate().map(|(number, input)| {
            let origin = self.locator.origin(&input.path);
            self.modules.remove(&origin);
            by_origin.entry(origin).or_insert(number);
            Some(Target { origin, input, number: Some(number) })
        });
        WorkList { targets: targets.collect(), by_origin, outcomes: FxHashMap::default() }
    }

    fn batch_length(&self, targets: &[Option<Target>]) -> usize {
        let mut bytes = 0;
        let further =
            targets[1..].iter().zip(targets).take(BATCH_FILES - 1).take_while(|(_, before)| {
                let size =
                    before.as_ref().and_then(|target| self.locator.files.size(&target.input.path));
                bytes += size.unwrap_or(0);
                bytes < BATCH_BYTES
            });
        1 + further.count()
    }

    fn check_batch<T: Send>(
        &mut self,
        work_list: &mut WorkList<T>,
        batch: Range<usize>,
        task: &Task<'_, T>,
    ) {
        let roots = work_list.targets[batch].iter_mut().filter_map(Option::take).collect();
        let waiting_bytes = AtomicUsize::new(0);
        let waiting = imports::downsweep(roots, |level| {
            let targets = level.into_iter().filter_map(|target| match target.number {
                Some(_) => Some(target),
                None if self.modules.contains_key(&target.origin) => None,
                None => Some(work_list.take_early(target.origin).unwrap_or(target)),
            });
            let mut waiting = Vec::new();
            for progress in
                workers::map(targets.collect(), |it| self.start(it, task, &waiting_bytes))
            {
                match progress {
                    Progress::Waiting(summary) => {
                        self.imported.extend(summary.dependencies.iter().map(|it| it.origin));
                        waiting.push(summary);
                    }
                    Progress::Done(imported, done) => {
                        self.imported.extend(imported);
                        self.record(work_list, done);
                    }
                }
            }
            waiting
        });
        let finish =
            |summary: Summary, imports| summary.finish(&self.locator, task, self.keep, imports);
        for done in graph::upsweep(waiting, &self.modules, &finish) {
            self.record(work_list, done);
        }
    }

    /// Loads a file, and checks it at once unless it has to wait for an import.
    fn start<T>(
        &self,
        target: Target,
        task: &Task<'_, T>,
        waiting_bytes: &AtomicUsize,
    ) -> Progress<T> {
        let mut summary = Summary::load_header(&self.locator, target);
        let origins: Vec<_> = summary.dependencies.iter().map(|import| import.origin).collect();
        if origins.iter().all(|origin| self.modules.contains_key(origin)) {
            let imports = origins.iter().map(|origin| self.modules.get(origin).cloned()).collect();
            return Progress::Done(
                origins,
                summary.finish(&self.locator, task, self.keep, imports),
            );
        }
        if waiting_bytes.fetch_add(summary.text_size(), Ordering::Relaxed) > WAITING_BYTES {
            summary.drop_tree();
        }
        Progress::Waiting(summary)
    }

    fn record<T>(&mut self, work_list: &mut WorkList<T>, Done { module, outcome }: Done<T>) {
        if outcome.is_some() {
            self.spare.0.push(module.origin);
            self.spare.1 += module.text_size;
        }
        work_list.outcomes.extend(outcome);
        self.modules.entry(module.origin).or_insert(module);
    }

    /// Forgets the inputs that nothing has imported, once there are many. In the rare case that a
    /// much later input imports one of them after all, it is checked again.
    fn evict(&mut self) {
        if self.spare.1 > SPARE_BYTES {
            let (origins, _) = std::mem::take(&mut self.spare);
            for origin in origins.iter().filter(|origin| !self.imported.contains(origin)) {
                self.modules.remove(origin);
            }
        }
    }
}

impl<T> WorkList<T> {
    /// The input with this origin, if there is one whose turn has not come.
    fn take_early(&mut self, origin: Name) -> Option<Target> {
        self.targets[*self.by_origin.get(&origin)?].take()
    }

    fn take(&mut self, number: usize) -> Outcome<T> {
        self.outcomes.remove(&number).expect("every input of a finished batch has an outcome")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::{Content, InMemory};
    use crate::source::Code;

    #[test]
    fn a_panic_costs_only_its_own_file() {
        let input = |name: &str| Input { path: name.into(), content: Content::Given(Vec::new()) };
        let visit = |analysis: &Analysis<'_>, _: &mut Vec<Diagnostic>| {
            assert_ne!(analysis.file.name, "B.hs", "on purpose");
        };
        let (task, mut codes) = (Task { query: None, visit: &visit }, Vec::new());
        let inputs = ["A.hs", "B.hs", "C.hs"].map(input).into();
        let Ok(()) =
            Session::new(&InMemory::default(), Settings::default()).run(inputs, &task, |outcome| {
                codes.push(outcome.diagnostics().map(|(_, found)| found.code).collect::<Vec<_>>());
                Ok::<_, std::convert::Infallible>(())
            });
        assert_eq!(codes, [vec![], vec![Code::InternalError], vec![]]);
    }
}
