//! The driver: inputs in, outcomes out, in order.
//!
//! Inputs are taken in batches, whose size does not depend on the number of threads. A batch bounds
//! both the memory in use and the wait for the next line of output.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::Files;
use super::locate::Locator;
use super::unit::{Done, Job, Unit};
use super::world::Module;
use super::{Analysis, Input, Outcome, Settings, graph, workers};
use crate::blame::Keep;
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
    pub(super) locator: Locator<'f>,
    modules: FxHashMap<Name, Arc<Module>>,
    /// The modules that another has imported.
    imported: FxHashSet<Name>,
    /// Inputs that a later one may yet import, with the sum of their weights.
    spare: (Vec<Name>, usize),
    /// What is kept of each input.
    keep: Keep,
}

/// The inputs of one run.
struct Agenda<T> {
    /// Each is taken when it is loaded: in its turn, or earlier if another imports it.
    jobs: Vec<Option<Job>>,
    /// The first input with each origin.
    by_origin: FxHashMap<Name, usize>,
    outcomes: FxHashMap<usize, Outcome<T>>,
}

enum Progress<T> {
    Done(Vec<Name>, Done<T>),
    Waiting(Unit),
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
        let mut agenda = self.agenda(vec![input]);
        self.check_batch(&mut agenda, 0..1, task);
        agenda.take(0)
    }

    /// Hands each input's outcome to `emit`, in order, and stops if that fails.
    pub fn run<T: Send, E>(
        &mut self,
        inputs: Vec<Input>,
        task: &Task<'_, T>,
        mut emit: impl FnMut(Outcome<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut agenda = self.agenda(inputs);
        let mut start = 0;
        while start < agenda.jobs.len() {
            let batch = start..start + self.batch_length(&agenda.jobs[start..]);
            self.check_batch(&mut agenda, batch.clone(), task);
            start = batch.end;
            batch.into_iter().try_for_each(|number| emit(agenda.take(number)))?;
            self.shed();
        }
        Ok(())
    }

    /// Like [`Self::run`] for a program that wants only the diagnostics, and then ends.
    pub fn conclude<E>(
        mut self,
        inputs: Vec<Input>,
        emit: impl FnMut(Outcome<()>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.keep = Keep { interface: inputs.len() > 1, signatures: false };
        self.run(inputs, &Task { query: None, visit: &|_, _| () }, emit)
    }

    fn agenda<T>(&mut self, inputs: Vec<Input>) -> Agenda<T> {
        let mut by_origin = FxHashMap::default();
        let jobs = inputs.into_iter().enumerate().map(|(number, input)| {
            let origin = self.locator.origin(&input.path);
            self.modules.remove(&origin);
            by_origin.entry(origin).or_insert(number);
            Some(Job { origin, input, number: Some(number) })
        });
        Agenda { jobs: jobs.collect(), by_origin, outcomes: FxHashMap::default() }
    }

    fn batch_length(&self, jobs: &[Option<Job>]) -> usize {
        let mut bytes = 0;
        let further = jobs[1..].iter().zip(jobs).take(BATCH_FILES - 1).take_while(|(_, before)| {
            let size = before.as_ref().and_then(|job| self.locator.files.size(&job.input.path));
            bytes += size.unwrap_or(0);
            bytes < BATCH_BYTES
        });
        1 + further.count()
    }

    fn check_batch<T: Send>(
        &mut self,
        agenda: &mut Agenda<T>,
        batch: Range<usize>,
        task: &Task<'_, T>,
    ) {
        let mut jobs: Vec<_> = agenda.jobs[batch].iter_mut().filter_map(Option::take).collect();
        let mut started: FxHashSet<_> = jobs.iter().map(|job| job.origin).collect();
        let (mut waiting, waiting_bytes) = (Vec::new(), AtomicUsize::new(0));
        while !jobs.is_empty() {
            let explored = waiting.len();
            for progress in workers::map(jobs, |job| self.start(job, task, &waiting_bytes)) {
                match progress {
                    Progress::Waiting(unit) => waiting.push(unit),
                    Progress::Done(imported, done) => {
                        self.imported.extend(imported);
                        self.record(agenda, done);
                    }
                }
            }
            jobs = Vec::new();
            for import in waiting[explored..].iter().flat_map(|unit: &Unit| &unit.dependencies) {
                let origin = import.origin;
                self.imported.insert(origin);
                if !self.modules.contains_key(&origin) && started.insert(origin) {
                    let listed = agenda.by_origin.get(&origin).and_then(|&n| agenda.jobs[n].take());
                    let unlisted =
                        || Job { origin, input: Input::file(&import.path), number: None };
                    jobs.push(listed.unwrap_or_else(unlisted));
                }
            }
        }
        let finish = |unit: Unit, imports| unit.finish(&self.locator, task, self.keep, imports);
        for done in graph::finish_all(waiting, &self.modules, &finish) {
            self.record(agenda, done);
        }
    }

    /// Loads a file, and checks it at once unless it has to wait for an import.
    fn start<T>(&self, job: Job, task: &Task<'_, T>, waiting_bytes: &AtomicUsize) -> Progress<T> {
        let mut unit = Unit::skim(&self.locator, job);
        let origins: Vec<_> = unit.dependencies.iter().map(|import| import.origin).collect();
        if origins.iter().all(|origin| self.modules.contains_key(origin)) {
            let imports = origins.iter().map(|origin| self.modules.get(origin).cloned()).collect();
            return Progress::Done(origins, unit.finish(&self.locator, task, self.keep, imports));
        }
        if waiting_bytes.fetch_add(unit.weight(), Ordering::Relaxed) > WAITING_BYTES {
            unit.lighten();
        }
        Progress::Waiting(unit)
    }

    fn record<T>(&mut self, agenda: &mut Agenda<T>, Done { module, outcome }: Done<T>) {
        if outcome.is_some() {
            self.spare.0.push(module.origin);
            self.spare.1 += module.weight;
        }
        agenda.outcomes.extend(outcome);
        self.modules.entry(module.origin).or_insert(module);
    }

    /// Forgets the inputs that nothing has imported, once there are many. In the rare case that a
    /// much later input imports one of them after all, it is checked again.
    fn shed(&mut self) {
        if self.spare.1 > SPARE_BYTES {
            let (origins, _) = std::mem::take(&mut self.spare);
            for origin in origins.iter().filter(|origin| !self.imported.contains(origin)) {
                self.modules.remove(origin);
            }
        }
    }
}

impl<T> Agenda<T> {
    fn take(&mut self, number: usize) -> Outcome<T> {
        self.outcomes.remove(&number).expect("every input of a finished batch has an outcome")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::{Content, Isolated};
    use crate::source::Code;

    #[test]
    fn a_panic_costs_only_its_own_file() {
        let input = |name: &str| Input { path: name.into(), content: Content::Given(Vec::new()) };
        let visit = |analysis: &Analysis<'_>, _: &mut Vec<Diagnostic>| {
            assert_ne!(analysis.file.name, "B.hs", "on purpose");
        };
        let (task, mut codes) = (Task { query: None, visit: &visit }, Vec::new());
        let inputs = ["A.hs", "B.hs", "C.hs"].map(input).into();
        let Ok(()) = Session::new(&Isolated, Settings::default()).run(inputs, &task, |outcome| {
            codes.push(outcome.diagnostics().map(|(_, found)| found.code).collect::<Vec<_>>());
            Ok::<_, std::convert::Infallible>(())
        });
        assert_eq!(codes, [vec![], vec![Code::InternalError], vec![]]);
    }
}
