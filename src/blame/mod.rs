//! Type error localisation: from failed constraints to their likely causes, and to fixes.
//!
//! For each conflict, `suspects` finds the places that take part in it, `repairs` proposes edits
//! there, `explanations` tries both on the checker, `ranking` orders them and `report` words the
//! best. `verify` lets a fix through only if the edited text no longer has the error.

mod ambiguity;
mod excerpt;
mod explanations;
mod holes;
mod imports;
mod localiser;
mod places;
mod prober;
mod ranking;
mod repairs;
mod report;
mod suspects;
mod use_graph;
mod verify;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::habits::{IllTypedHabits, advise_on_arrows};
use crate::infer::{Checker, Inferred};
use crate::lower::Scope;
use crate::source::{Code, Diagnostic, Severity, Suggestion};
use crate::trs::Program;
use crate::types::{Interface, Namespace, Type};
use crate::wording::program_text::ProgramText;
use crate::wording::types::{TypeWording, related};
use imports::Importer;
use localiser::{Localiser, WordedFailure};
use prober::Prober;
use verify::Verifier;

/// The modules that export a name, starting with the one that a person would import.
pub type Exporters = fn(Namespace, &str) -> Vec<&'static str>;

pub struct Input<'a> {
    pub program: &'a Program,
    pub scope: &'a Scope<'a>,
    pub text: &'a str,
    /// Checks an edited text of this module, without looking for causes or fixes.
    pub recheck: &'a dyn Fn(&str) -> Vec<Diagnostic>,
    pub exporters: Exporters,
    /// What the phases before typing found.
    pub earlier: Vec<Diagnostic>,
    /// Whether to look for causes and fixes, or only for the conflicts.
    pub thorough: bool,
    pub keep: Keep,
}

/// What is wanted of a module besides its diagnostics. The rest is left empty.
#[derive(Clone, Copy, Debug)]
pub struct Keep {
    pub interface: bool,
    pub signatures: bool,
}

impl Keep {
    pub const ALL: Self = Self { interface: true, signatures: true };
    pub const NOTHING: Self = Self { interface: false, signatures: false };
}

pub struct Checked {
    pub interface: Interface,
    /// The top-level variables that have a type, in source order.
    pub signatures: Vec<Inferred>,
    pub query: Option<Type>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

/// Explains the failures of a module that has been typed.
pub fn check<'a>(mut checker: Checker<'a>, mut input: Input<'a>) -> Checked {
    let source = ProgramText::new(input.program, input.text);
    // The failures are worded now, because finishing the module's types replaces the metavariables
    // that a message about ambiguity has to name.
    let mut failures = word_failures(&mut checker, &source);
    let Keep { interface: keeps_interface, signatures: keeps_signatures } = input.keep;
    let inferred =
        if keeps_interface || keeps_signatures { checker.inferred() } else { Vec::new() };
    if checker.failures().len() != failures.len() || checker.is_exhausted() {
        failures = word_failures(&mut checker, &source);
    }
    let query = checker.query_type().filter(|scheme| !scheme.has_error());
    let mut diagnostics = std::mem::take(&mut input.earlier);
    let has = |severity| all(&diagnostics, &failures).any(|it| it.severity() == severity);
    if input.thorough && has(Severity::Error) && !has(Severity::Unsupported) {
        diagnostics = find_causes(&input, &mut checker, &source, diagnostics, failures);
    } else {
        diagnostics.extend(failures.into_iter().map(|worded| worded.diagnostic));
    }
    if input.thorough {
        offer_imports(&input, &source, &mut diagnostics);
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    diagnostics.dedup_by(|later, earlier| (later.span, later.code) == (earlier.span, earlier.code));
    let is_shown = |signature: &&Inferred| keeps_signatures && !signature.scheme.has_error();
    let signatures = inferred.iter().filter(is_shown).cloned().collect();
    let interface =
        if keeps_interface { checker.take_interface(inferred) } else { Interface::default() };
    Checked { interface, signatures, query, diagnostics }
}

fn word_failures<'a>(checker: &mut Checker<'a>, source: &ProgramText<'a>) -> Vec<WordedFailure> {
    let failures = checker.failures().to_vec();
    let mut wording = TypeWording::new(checker, source, &[]);
    failures
        .into_iter()
        .map(|failure| {
            let diagnostic = advise_on_arrows(&failure, wording.conflict(&failure));
            WordedFailure { diagnostic, failure }
        })
        .collect()
}

fn all<'d>(
    earlier: &'d [Diagnostic],
    failures: &'d [WordedFailure],
) -> impl Iterator<Item = &'d Diagnostic> {
    earlier.iter().chain(failures.iter().map(|worded| &worded.diagnostic))
}

fn find_causes<'a>(
    input: &Input<'a>,
    checker: &mut Checker<'a>,
    source: &ProgramText<'a>,
    mut earlier: Vec<Diagnostic>,
    failures: Vec<WordedFailure>,
) -> Vec<Diagnostic> {
    let mut verifier = Verifier::new(source, input.recheck, all(&earlier, &failures));
    let has_conflict =
        failures.iter().any(|worded| prober::is_searchable(checker, &worded.failure, false));
    let mut units: BTreeMap<_, Vec<WordedFailure>> = BTreeMap::new();
    for worded in failures {
        if worded.failure.fault().is_some() {
            earlier.push(worded.diagnostic);
        } else {
            units.entry(worded.failure.unit).or_default().push(worded);
        }
    }
    // As in GHC, the export list is judged last, once the definitions have types.
    earlier.retain(|diagnostic| units.is_empty() || diagnostic.code != Code::InvalidExport);
    let mut habitual = Vec::new();
    if !units.is_empty() {
        let habits = IllTypedHabits::new(source);
        units.retain(|_, failures| {
            let spans: Vec<_> = failures.iter().map(|it| it.diagnostic.span).collect();
            let error = habits.explain(&spans, &mut earlier, |fix| verifier.remaining_errors(fix));
            error.map(|error| habitual.push(error)).is_none()
        });
    }
    earlier.sort_by_key(|diagnostic| diagnostic.span.start);
    confirm_fixes(&mut earlier, source, input.exporters, &mut verifier);
    earlier.extend(habitual);
    if !units.is_empty() {
        let mut localiser = Localiser {
            source,
            scope: input.scope,
            prober: Prober::new(checker),
            has_conflict,
            verifier,
        };
        let errors =
            units.into_iter().flat_map(|(unit, failures)| localiser.errors(unit, failures));
        earlier.extend(merged(errors.collect()));
    }
    earlier
}

/// Keeps the fixes that work of those that came with the errors, and adds missing imports.
fn confirm_fixes(
    diagnostics: &mut [Diagnostic],
    source: &ProgramText,
    exporters: Exporters,
    verifier: &mut Verifier,
) {
    let importer = Importer::new(source, exporters);
    for error in diagnostics.iter_mut().filter(|it| it.severity() == Severity::Error) {
        error.fixes.retain(|fix| verifier.confirms(fix, error.span));
        // `Map.insert` for `insert` needs no import.
        if error.code == Code::UnboundName
            && !verifier.is_out_of_budget()
            && error.suggestion != Some(Suggestion::Qualified)
            && let Some(fix) = importer
                .fixes(error.span)
                .into_iter()
                .find(|fix| verifier.confirms(fix, error.span))
        {
            // A name that a library has is seldom a slip of the finger, but may be another language's.
            if error.suggestion == Some(Suggestion::Translation) && !error.fixes.is_empty() {
                error.fixes.push(fix);
            } else {
                error.help = None;
                error.fixes.insert(0, fix);
            }
        }
    }
}

/// Adds the import of each name that only an older GHC has in scope.
fn offer_imports<'a>(input: &Input<'a>, source: &ProgramText<'a>, diagnostics: &mut [Diagnostic]) {
    let wants_import = |it: &Diagnostic| it.suggestion == Some(Suggestion::Import);
    if !diagnostics.iter().any(wants_import) {
        return;
    }
    let mut verifier = Verifier::new(source, input.recheck, diagnostics.iter());
    let importer = Importer::new(source, input.exporters);
    for warning in diagnostics.iter_mut().filter(|it| wants_import(it)) {
        let mut fixes = importer.fixes(warning.span).into_iter();
        if let Some(fix) = fixes.find(|fix| verifier.confirms(fix, warning.span)) {
            warning.help = None;
            warning.fixes.push(fix);
        }
    }
}

/// Merges the errors that have the same fix, such as one missing `deriving` clause.
fn merged(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    errors.sort_by_key(|error| error.span.start);
    let (mut kept, mut by_fix) = (Vec::<Diagnostic>::new(), FxHashMap::default());
    for error in errors {
        let edit = error
            .fixes
            .first()
            .and_then(|fix| fix.edits.last())
            .map(|edit| (edit.span, edit.text.clone()));
        let first = edit.map_or(kept.len(), |edit| *by_fix.entry(edit).or_insert(kept.len()));
        match kept.get_mut(first) {
            Some(first) => first.related.push(related(error.span, "the same goes for this")),
            None => kept.push(error),
        }
    }
    kept
}
