//! What checking one input yields.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::report::Verdict;
use crate::source::{Diagnostic, Name, Related, Severity, SourceFile, limits};
use crate::wording::FileFault;

/// One file's diagnostics, with the texts that they point into.
#[derive(Debug)]
pub struct Findings {
    pub origin: Name,
    pub file: Arc<SourceFile>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// The other files that related places lie in.
    pub others: FxHashMap<Name, Arc<SourceFile>>,
}

impl Findings {
    /// Sorts the diagnostics and limits their number. `fetch` gives the file with some origin.
    pub fn new(
        origin: Name,
        file: Arc<SourceFile>,
        mut diagnostics: Vec<Diagnostic>,
        fetch: impl Fn(Name) -> Option<Arc<SourceFile>>,
    ) -> Self {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        limit(&mut diagnostics);
        let mut fetched = FxHashMap::default();
        for diagnostic in &mut diagnostics {
            diagnostic.related.retain_mut(|related| {
                related.origin = related.origin.filter(|&other| other != origin);
                let Some(other) = related.origin else { return true };
                fetched.entry(other).or_insert_with(|| fetch(other)).is_some()
            });
        }
        let others = fetched.into_iter().filter_map(|(key, file)| Some((key, file?))).collect();
        Self { origin, file, diagnostics, others }
    }

    /// The file that a related place lies in.
    pub fn file_of(&self, related: &Related) -> &SourceFile {
        related.origin.and_then(|origin| self.others.get(&origin)).unwrap_or(&self.file)
    }
}

fn limit(diagnostics: &mut Vec<Diagnostic>) {
    let mut faults = diagnostics.iter().enumerate().filter(|(_, found)| is_fault(found));
    if let Some((index, &Diagnostic { span, .. })) = faults.nth(limits::ERRORS) {
        diagnostics.truncate(index);
        diagnostics.push(FileFault::TooManyErrors(span).diagnostic());
    }
}

/// Whether it keeps the verdict from being `ok`.
pub fn is_fault(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() != Severity::Warning
}

pub fn is_unsupported(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Unsupported
}

/// The result for one input.
#[derive(Debug)]
pub struct Outcome<T> {
    /// The path as it was given.
    pub name: String,
    /// The findings of the imported files that are at fault.
    pub inherited: Vec<Arc<Findings>>,
    /// Those of the file, then those of the query. None of them is empty.
    pub own: Vec<Arc<Findings>>,
    /// If it is part of a package, the packages that it or its imports need and we lack.
    pub missing_packages: BTreeSet<String>,
    /// What the task made of its analysis, if the check got that far.
    pub product: Option<T>,
}

impl<T> Outcome<T> {
    /// Causes come before what follows from them. Warnings about imported files are left out.
    pub fn diagnostics(&self) -> impl Iterator<Item = (&Findings, &Diagnostic)> {
        fn all(files: &[Arc<Findings>]) -> impl Iterator<Item = (&Findings, &Diagnostic)> {
            files.iter().flat_map(|file| file.diagnostics.iter().map(|found| (&**file, found)))
        }
        all(&self.inherited).filter(|(_, found)| is_fault(found)).chain(all(&self.own))
    }

    pub fn verdict(&self) -> Verdict {
        let any = |test: fn(&Diagnostic) -> bool| self.diagnostics().any(|(_, found)| test(found));
        match (any(is_unsupported), any(is_fault)) {
            (true, _) => Verdict::Unsupported,
            (false, true) => Verdict::Error,
            (false, false) => Verdict::Ok,
        }
    }
}
