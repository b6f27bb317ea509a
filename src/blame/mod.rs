//! From failed constraints to causes, wording and fixes.
//!
//! For each conflict, `suspects` finds the places that take part in it, `repairs` proposes edits
//! there, `explanations` tries both on the checker, `ranking` orders them and `report` words the
//! best. `verify` lets a fix through only if the edited text is rid of the error.

mod ambiguity;
mod excerpt;
mod explanations;
mod habits;
mod holes;
mod imports;
mod inquiry;
mod outline;
mod places;
mod ranking;
mod repairs;
mod report;
mod source;
mod suspects;
mod trial;
mod verify;
mod wording;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::infer::{Checker, Inferred, Problem};
use crate::lower::{Scope, TRANSLATION};
use crate::source::{Code, Diagnostic, Severity};
use crate::trs::Program;
use crate::types::{Interface, Namespace, Type};
use habits::Habits;
use imports::Importer;
use inquiry::{Inquiry, Plain};
use source::Source;
use trial::Prober;
use verify::Verifier;
use wording::Words;

/// The modules that export a name, starting with the one that a person would import.
pub type Exporters = fn(Namespace, &str) -> Vec<&'static str>;

pub struct Input<'a> {
    pub program: &'a Program,
    pub scope: &'a Scope<'a>,
    pub text: &'a str,
    /// Checks an edited text of this module, not thoroughly.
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
    let source = Source::new(input.program, input.text);
    // Closing the module's types wipes out the variables that a message about ambiguity speaks of.
    let mut failures = in_words(&mut checker, &source);
    let Keep { interface: keeps_interface, signatures: keeps_signatures } = input.keep;
    let inferred =
        if keeps_interface || keeps_signatures { checker.inferred() } else { Vec::new() };
    if checker.failures.len() != failures.len() || checker.store.exhausted().is_some() {
        failures = in_words(&mut checker, &source);
    }
    let query = checker.query_type().filter(|scheme| !scheme.has_error());
    let mut diagnostics = std::mem::take(&mut input.earlier);
    let has = |severity| all(&diagnostics, &failures).any(|it| it.severity() == severity);
    if input.thorough && has(Severity::Error) && !has(Severity::Unsupported) {
        diagnostics = investigate(&input, &mut checker, &source, diagnostics, failures);
    } else {
        diagnostics.extend(failures.into_iter().map(|plain| plain.diagnostic));
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    diagnostics.dedup_by(|later, earlier| (later.span, later.code) == (earlier.span, earlier.code));
    let is_shown = |signature: &&Inferred| keeps_signatures && !signature.scheme.has_error();
    let signatures = inferred.iter().filter(is_shown).cloned().collect();
    let interface =
        if keeps_interface { checker.take_interface(inferred) } else { Interface::default() };
    Checked { interface, signatures, query, diagnostics }
}

fn in_words<'a>(checker: &mut Checker<'a>, source: &Source<'a>) -> Vec<Plain> {
    let failures = checker.failures.clone();
    let mut words = Words::new(checker, source, &[]);
    failures
        .into_iter()
        .map(|failure| Plain { diagnostic: words.conflict(&failure), failure })
        .collect()
}

fn all<'d>(
    earlier: &'d [Diagnostic],
    failures: &'d [Plain],
) -> impl Iterator<Item = &'d Diagnostic> {
    earlier.iter().chain(failures.iter().map(|plain| &plain.diagnostic))
}

fn investigate<'a>(
    input: &Input<'a>,
    checker: &mut Checker<'a>,
    source: &Source<'a>,
    mut earlier: Vec<Diagnostic>,
    failures: Vec<Plain>,
) -> Vec<Diagnostic> {
    let mut verifier = Verifier::new(source, input.recheck, all(&earlier, &failures));
    let has_conflict =
        failures.iter().any(|plain| trial::is_searchable(checker, &plain.failure, false));
    let mut units: BTreeMap<_, Vec<Plain>> = BTreeMap::new();
    for plain in failures {
        if matches!(plain.failure.problem, Problem::Stated(_)) {
            earlier.push(plain.diagnostic);
        } else {
            units.entry(plain.failure.unit).or_default().push(plain);
        }
    }
    // As in GHC, the export list is judged last, once the definitions have types.
    earlier.retain(|diagnostic| units.is_empty() || diagnostic.code != Code::InvalidExport);
    let mut habitual = Vec::new();
    if !units.is_empty() {
        let habits = Habits::new(source);
        units.retain(|_, failures| {
            let error = habits.explain(failures, &mut earlier, &mut verifier);
            error.map(|error| habitual.push(error)).is_none()
        });
    }
    earlier.sort_by_key(|diagnostic| diagnostic.span.start);
    confirm_fixes(&mut earlier, source, input.exporters, &mut verifier);
    earlier.extend(habitual);
    if !units.is_empty() {
        let mut inquiry = Inquiry {
            source,
            scope: input.scope,
            prober: Prober::new(checker),
            has_conflict,
            verifier,
        };
        let errors = units.into_iter().flat_map(|(unit, failures)| inquiry.errors(unit, failures));
        earlier.extend(merged(errors.collect()));
    }
    earlier
}

/// Keeps the fixes that work of those that came with the errors, and adds missing imports.
fn confirm_fixes(
    diagnostics: &mut [Diagnostic],
    source: &Source,
    exporters: Exporters,
    verifier: &mut Verifier,
) {
    let importer = Importer::new(source, exporters);
    for error in diagnostics.iter_mut().filter(|it| it.severity() == Severity::Error) {
        error.fixes.retain(|fix| verifier.confirms(fix, error.span));
        // `Map.insert` for `insert` needs no import.
        let qualified = format!(".{}`", source.slice(error.span));
        if error.code == Code::UnboundName
            && !verifier.is_spent()
            && !error.help.as_ref().is_some_and(|help| help.contains(&qualified))
            && let Some(fix) = importer
                .fixes(error.span)
                .into_iter()
                .find(|fix| verifier.confirms(fix, error.span))
        {
            // A name that a library has is seldom a slip of the finger, but may be another language's.
            let is_foreign = error.help.as_ref().is_some_and(|help| help.starts_with(TRANSLATION));
            if is_foreign && !error.fixes.is_empty() {
                error.fixes.push(fix);
            } else {
                error.help = None;
                error.fixes.insert(0, fix);
            }
        }
    }
}

/// Errors that one edit mends, such as a `deriving` clause, are one error.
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
            Some(first) => {
                first.related.push(wording::related(error.span, "the same goes for this"))
            }
            None => kept.push(error),
        }
    }
    kept
}
