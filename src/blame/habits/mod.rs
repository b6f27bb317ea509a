//! Mistakes that show in how the code is written, and that the types only confirm: `xs[0]`, `int`,
//! a statement in the wrong column. One counts if its fix rids a unit of all its failures.

mod lines;
mod notation;

use super::inquiry::Plain;
use super::source::Source;
use super::verify::Verifier;
use crate::source::{Code, Diagnostic, Edit, Fix, Span};

/// How many places of one definition are looked at.
const SITES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    SmallType,
    Indented,
    MissingDo,
    Index,
    Dot,
    Product,
    Connective,
}

impl Habit {
    const ALL: [Self; 7] = [
        Self::SmallType,
        Self::Indented,
        Self::MissingDo,
        Self::Index,
        Self::Dot,
        Self::Product,
        Self::Connective,
    ];
}

/// A place that looks like a habit.
struct Site {
    habit: Habit,
    /// Where a failure that it causes would show.
    reach: Span,
    /// With one fix.
    error: Diagnostic,
}

impl Site {
    fn new(habit: Habit, reach: Span, span: Span, message: impl Into<String>) -> Self {
        Self { habit, reach, error: Diagnostic::new(Code::TypeMismatch, span, message) }
    }

    fn fixed_by(mut self, message: impl Into<String>, edits: Vec<Edit>) -> Self {
        self.error.fixes.push(Fix { message: message.into(), edits });
        self
    }
}

pub struct Habits<'s, 'a> {
    source: &'s Source<'a>,
    /// In the order in which their reaches start.
    sites: Vec<Site>,
}

impl<'s, 'a> Habits<'s, 'a> {
    pub fn new(source: &'s Source<'a>) -> Self {
        let mut sites = notation::small_types(source);
        for call in source.program.nodes.terms.iter().filter_map(|(term, _)| source.call(term)) {
            sites.extend(lines::sites(source, call));
            sites.extend(notation::sites(source, call));
        }
        sites.sort_by_key(|site| site.reach.start);
        Self { source, sites }
    }

    /// The one error for a unit's failures. Drops the names of `earlier` that it leaves unbound.
    pub fn explain(
        &self,
        failures: &[Plain],
        earlier: &mut Vec<Diagnostic>,
        verifier: &mut Verifier,
    ) -> Option<Diagnostic> {
        let spans = || failures.iter().map(|plain| plain.diagnostic.span);
        let region = region(self.source, spans().next()?);
        let first = self.sites.partition_point(|site| site.reach.start < region.start);
        let inside = self.sites[first..].iter().take_while(|site| region.contains(site.reach));
        let inside: Vec<_> = inside.take(SITES).collect();
        let is_near = |site: &&Site| {
            spans().any(|span| span.start < site.reach.end && site.reach.start < span.end)
        };
        for habit in Habit::ALL {
            let all: Vec<_> = inside.iter().copied().filter(|site| site.habit == habit).collect();
            let near: Vec<_> = all.iter().copied().filter(is_near).collect();
            let Some(only) = near.get(..1) else { continue };
            for mut error in [only, &near, &all].into_iter().map(joined) {
                let left = verifier.survivors(&error.fixes[0]);
                if let Some(left) = left.filter(|left| !spans().any(|span| left.contains(&span))) {
                    if habit == Habit::Indented {
                        earlier
                            .retain(|it| it.code != Code::UnboundName || left.contains(&it.span));
                    }
                    if habit == Habit::SmallType {
                        error.related.clear();
                    }
                    return Some(error);
                }
            }
        }
        None
    }
}

/// The first site's error, with the edits of all.
fn joined(sites: &[&Site]) -> Diagnostic {
    let mut error = sites[0].error.clone();
    for Site { error: other, .. } in &sites[1..] {
        error.fixes[0].edits.extend_from_slice(&other.fixes[0].edits);
        error = error.with_related(other.span, "the same goes for this");
    }
    error.fixes[0].edits.sort_by_key(|edit| edit.span);
    error
}

/// The top-level definition or instance around a span, or else the query.
fn region(source: &Source, span: Span) -> Span {
    let program = source.program;
    let (definitions, instances) = (&program[program.top].definitions, &program.instances);
    let definition = &definitions[..definitions.partition_point(|it| it.span.start <= span.start)];
    let instance = instances[..instances.partition_point(|it| it.span.start <= span.start)].last();
    let query = program.query.map(|query| source.span(query));
    let around = [definition.last().map(|it| it.span), instance.map(|it| it.span), query];
    around.into_iter().flatten().find(|it| it.contains(span)).unwrap_or(span)
}
