//! Type checking and inference. `docs/solver.md` walks through it with an example.
//!
//! [`Checker`] owns the state of each part, and lends it out: `environment` is what is in scope,
//! `solve` the solver, `kinds` the kind checker, `declarations` and `deriving` fill the environment,
//! `generate` has the typing rules, and `coverage` looks for missing patterns.

mod coverage;
mod declarations;
mod deriving;
mod environment;
mod event;
mod failure;
pub mod fault;
mod generate;
mod groups;
mod kinds;
mod log;
mod queries;
mod replay;
mod results;
mod solve;
mod synonym_order;
mod units;
mod view;

use crate::source::Extension;
use crate::trs::Program;
use crate::types::{Naming, Store, TypeId, World};
use coverage::Notes;
use declarations::Declared;
use environment::Environment;
use generate::{Changes, Closedness, Generator, Terms, Variables};
use kinds::TypeVariables;
use log::Log;
use solve::{Constraints, Solver};

pub use event::{Discharge, Event};
pub use failure::{Failure, Need, Place, Problem, Reason, Shortfall};
pub use generate::{Change, Cut, Sketch};
pub use queries::ClassDefault;
pub use replay::{Replay, Replayed, Rules};
pub use results::Inferred;
pub use solve::Givens;
pub use units::{Unit, UnitId};
pub use view::Types;

/// One module, checked.
pub struct Checker<'a> {
    pub program: &'a Program,
    pub naming: &'a dyn Naming,
    store: Store,
    log: Log,
    environment: Environment<'a>,
    constraints: Constraints,
    type_variables: TypeVariables,
    declared: Declared,
    variables: Variables<'a>,
    closedness: Option<Closedness>,
    notes: Notes,
    units: Vec<Unit>,
    /// The scheme of the program's query.
    query: Option<TypeId>,
}

impl<'a> Checker<'a> {
    /// Checks a whole module.
    pub fn run(program: &'a Program, world: &'a dyn World, naming: &'a dyn Naming) -> Self {
        let (nodes, extensions) = (&program.nodes, program.extensions);
        let mut checker = Self {
            program,
            naming,
            store: Store::new(nodes.terms.len() + nodes.patterns.len() + nodes.type_terms.len()),
            log: Log::new(extensions),
            environment: Environment::new(world, naming, program.origin, extensions),
            constraints: Constraints::default(),
            type_variables: TypeVariables::new(program),
            declared: Declared::default(),
            variables: Variables::new(program),
            closedness: extensions.has(Extension::MonoLocalBinds).then(|| Closedness::new(program)),
            notes: Notes::new(program),
            units: Vec::new(),
            query: None,
        };
        checker.generator().declarer().declare_all();
        checker.check_units();
        if !checker.is_exhausted() {
            checker.check_coverage();
        }
        if !checker.log.has_errors() {
            checker.warn_of_unusable_definitions();
        }
        checker
    }

    fn check_coverage(&mut self) {
        let Self { program, store, environment, log, constraints, variables, notes, .. } = self;
        let solver = Solver { store, environment, log, constraints };
        coverage::check(program, solver, variables, std::mem::take(notes));
    }

    fn solver(&mut self) -> Solver<'_, 'a> {
        let Self { store, environment, log, constraints, .. } = self;
        Solver { store, environment, log, constraints }
    }

    /// A generator with the usual rules, for the program as it is written.
    fn generator(&mut self) -> Generator<'_, 'a> {
        Generator {
            program: self.program,
            naming: self.naming,
            store: &mut self.store,
            environment: &mut self.environment,
            log: &mut self.log,
            constraints: &mut self.constraints,
            type_variables: &mut self.type_variables,
            declared: &mut self.declared,
            variables: &mut self.variables,
            closedness: self.closedness.as_mut(),
            notes: &mut self.notes,
            terms: Terms { program: self.program, added: &[] },
            changes: Changes::default(),
            textbook: None,
            opened: Vec::new(),
        }
    }
}
