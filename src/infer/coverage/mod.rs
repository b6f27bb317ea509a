//! Missing and unreachable patterns, after Lower Your Guards (Graf, Peyton Jones and Scott, 2020).
//!
//! `guards` lowers patterns and guards to tests on the `values` that a program names. `facts` splits
//! sets of inputs by those tests, and `inhabitation` asks the types whether a set has a member.
//! `matches` judges one list of rules, and `walk` carries what it establishes into the terms inside.

mod budget;
mod constructors;
mod examples;
mod facts;
mod guards;
mod inhabitation;
mod matches;
mod notes;
mod values;
mod walk;

use super::fault::Warning;
use super::generate::Variables;
use super::solve::Solver;
use crate::source::Span;
use crate::trs::{InstanceBody, Program, TypeDefinition};
use budget::Budget;
use constructors::Constructors;
use facts::{Facts, Nabla};
use values::Values;

pub(super) use notes::Notes;

struct Coverage<'c, 'a> {
    program: &'a Program,
    solver: Solver<'c, 'a>,
    variables: &'c Variables<'a>,
    notes: Notes,
    constructors: Constructors,
    values: Values,
    facts: Facts,
    budget: Budget,
    /// Those of the current top-level definition.
    warnings: Vec<(Span, Warning)>,
    /// The current top-level definition has a part that could not be lowered.
    is_broken: bool,
}

/// Warns of every list of rules that leaves a value out or has a rule too many, but for those in a
/// top-level definition with an error.
pub(super) fn check<'a>(
    program: &'a Program,
    solver: Solver<'_, 'a>,
    variables: &Variables<'a>,
    notes: Notes,
) {
    let errors = solver.log.failures.iter().filter(|failure| !failure.is_warning());
    let mut errors: Vec<u32> = errors.map(|failure| failure.place.span(program).start).collect();
    errors.sort_unstable();
    let Solver { store, environment, log, constraints } = solver;
    let mut coverage = Coverage {
        program,
        solver: Solver { store, environment, log, constraints },
        variables,
        notes,
        constructors: Constructors::default(),
        values: Values::new(program),
        facts: Facts::default(),
        budget: Budget::new(),
        warnings: Vec::new(),
        is_broken: false,
    };
    for definition in &program[program.top].definitions {
        coverage.top_level(definition.span, &errors, |it| it.definition(definition, &[Nabla::ALL]));
    }
    let defaults =
        program.type_declarations.iter().filter_map(|declaration| match &declaration.definition {
            TypeDefinition::Class(class) => Some(&class.defaults),
            _ => None,
        });
    let methods = program.instances.iter().filter_map(|instance| match &instance.body {
        InstanceBody::Methods(methods) => Some(methods),
        InstanceBody::Derived { .. } => None,
    });
    let methods = defaults.chain(methods).flatten().filter_map(|it| Some((it.method?.name, it)));
    for (name, definition) in methods {
        coverage.top_level(definition.span, &errors, |it| {
            it.function(name, &definition.rules, &[Nabla::ALL])
        });
    }
    if let Some(query) = program.query {
        coverage.top_level(program[query].span, &errors, |it| it.term(query, &[Nabla::ALL]));
    }
}

impl Coverage<'_, '_> {
    /// Runs `walk` on the definition at `span`, unless one of the sorted `errors` starts there.
    fn top_level(&mut self, span: Span, errors: &[u32], walk: impl FnOnce(&mut Self)) {
        let next_error = errors.get(errors.partition_point(|&start| start < span.start));
        if next_error.is_some_and(|&start| start < span.end) {
            return;
        }
        self.is_broken = false;
        walk(self);
        for (span, warning) in self.warnings.drain(..).filter(|_| !self.is_broken) {
            self.solver.log.fault(span, warning);
        }
    }
}
