//! Mistakes that show in how the code is written, and that the types only confirm: `xs[0]`, `int`,
//! a statement in the wrong column. A habit is reported only if its fix removes every type error
//! of the definition.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::indentation::statements;
use super::other_languages::notation;
use crate::source::{Code, Diagnostic, Edit, Fix, Span};
use crate::wording::program_text::ProgramText;

/// How many places of one definition are looked at.
const OCCURRENCES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Habit {
    LowercaseType,
    Indented,
    MissingDo,
    Index,
    Dot,
    Product,
    Connective,
}

impl Habit {
    /// In the order in which they are tried.
    const ALL: [Self; 7] = [
        Self::LowercaseType,
        Self::Indented,
        Self::MissingDo,
        Self::Index,
        Self::Dot,
        Self::Product,
        Self::Connective,
    ];
}

/// A place that looks like a habit.
pub struct Occurrence {
    pub habit: Habit,
    /// The code in which the habit would cause a type error.
    pub reach: Span,
    /// The error to report, which has exactly one fix.
    pub error: Diagnostic,
}

impl Occurrence {
    pub fn new(habit: Habit, reach: Span, span: Span, message: impl Into<String>) -> Self {
        Self { habit, reach, error: Diagnostic::new(Code::TypeMismatch, span, message) }
    }

    pub fn fixed_by(mut self, message: impl Into<String>, edits: Vec<Edit>) -> Self {
        self.error.fixes.push(Fix { message: message.into(), edits });
        self
    }
}

pub struct IllTypedHabits<'s, 'a> {
    source: &'s ProgramText<'a>,
    /// Sorted by the start of `reach`.
    occurrences: Vec<Occurrence>,
}

impl<'s, 'a> IllTypedHabits<'s, 'a> {
    pub fn new(source: &'s ProgramText<'a>) -> Self {
        let mut occurrences = notation::lowercase_types(source);
        for call in source.program.nodes.terms.iter().filter_map(|(term, _)| source.call(term)) {
            occurrences.extend(statements::read_as_arguments(source, call));
            occurrences.extend(notation::in_call(source, call));
        }
        occurrences.sort_by_key(|occurrence| occurrence.reach.start);
        Self { source, occurrences }
    }

    /// One error that stands for all the `failures` of a definition, if a habit explains them.
    /// `remaining_errors` checks the text with a fix applied. Unbound names that the fix binds are
    /// removed from `earlier`.
    pub fn explain(
        &self,
        failures: &[Span],
        earlier: &mut Vec<Diagnostic>,
        mut remaining_errors: impl FnMut(&Fix) -> Option<Rc<FxHashSet<Span>>>,
    ) -> Option<Diagnostic> {
        let spans = || failures.iter().copied();
        let region = region(self.source, spans().next()?);
        let first =
            self.occurrences.partition_point(|occurrence| occurrence.reach.start < region.start);
        let inside = self.occurrences[first..]
            .iter()
            .take_while(|occurrence| region.contains(occurrence.reach));
        let inside: Vec<_> = inside.take(OCCURRENCES).collect();
        let is_near = |occurrence: &&Occurrence| {
            spans()
                .any(|span| span.start < occurrence.reach.end && occurrence.reach.start < span.end)
        };
        for habit in Habit::ALL {
            let all: Vec<_> =
                inside.iter().copied().filter(|occurrence| occurrence.habit == habit).collect();
            let near: Vec<_> = all.iter().copied().filter(is_near).collect();
            let Some(only) = near.get(..1) else { continue };
            for mut error in [only, &near, &all].into_iter().map(joined) {
                let left = remaining_errors(&error.fixes[0]);
                if let Some(left) = left.filter(|left| !spans().any(|span| left.contains(&span))) {
                    if habit == Habit::Indented {
                        earlier
                            .retain(|it| it.code != Code::UnboundName || left.contains(&it.span));
                    }
                    if habit == Habit::LowercaseType {
                        error.related.clear();
                    }
                    return Some(error);
                }
            }
        }
        None
    }
}

/// The first occurrence's error, with the edits of all of them.
fn joined(occurrences: &[&Occurrence]) -> Diagnostic {
    let mut error = occurrences[0].error.clone();
    for Occurrence { error: other, .. } in &occurrences[1..] {
        error.fixes[0].edits.extend_from_slice(&other.fixes[0].edits);
        error = error.with_related(other.span, "the same goes for this");
    }
    error.fixes[0].edits.sort_by_key(|edit| edit.span);
    error
}

/// The top-level definition or instance around a span, or else the query.
pub fn region(source: &ProgramText, span: Span) -> Span {
    let program = source.program;
    let (definitions, instances) = (&program[program.top].definitions, &program.instances);
    let definition = &definitions[..definitions.partition_point(|it| it.span.start <= span.start)];
    let instance = instances[..instances.partition_point(|it| it.span.start <= span.start)].last();
    let query = program.query.map(|query| source.span(query));
    let around = [definition.last().map(|it| it.span), instance.map(|it| it.span), query];
    around.into_iter().flatten().find(|it| it.contains(span)).unwrap_or(span)
}
