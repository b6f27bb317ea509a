//! Kinds, classes, binding groups and constraint typing.
//!
//! There is one constraint generator. [`Checker::run`] solves each constraint as it is made and
//! keeps only the failures; [`Checker::replay`] runs a part again, recorded or with places relaxed.

mod classes;
mod closedness;
mod constraints;
mod declarations;
mod environment;
mod failure;
mod groups;
mod probe;
mod replay;
mod units;
mod warnings;

use crate::source::{Code, Diagnostic, Extension, Span};
use crate::syntax::tree::extension_off;
use crate::trs::{DeclaredType, Program, VariableId};
use crate::types::{Interface, Naming, Store, Synonyms, TypeId, World, print};

pub use failure::{Failure, Need, Place, Problem, Reason, Shortfall};
pub use probe::{Change, Cut, Probe, Probed, Sketch};
pub use replay::{Discharge, Event, Recording, Replay};
pub use units::{Inferred, Unit, UnitId};

/// The state of checking one module.
pub struct Checker<'a> {
    pub program: &'a Program,
    pub naming: &'a dyn Naming,
    world: &'a dyn World,
    pub store: Store,
    pub failures: Vec<Failure>,
    /// What this module declares.
    own: Interface,
    environment: environment::Environment,
    solver: classes::Solver,
    kinds: declarations::KindState,
    /// Only with MonoLocalBinds.
    closedness: Option<Box<closedness::Closedness>>,
    /// What is known of each variable, by its number.
    variables: Vec<VariableState<'a>>,
    /// What each written type variable stands for just now, by its number.
    type_variables: Vec<TypeId>,
    units: Vec<Unit>,
    /// The unit being checked; none among the declarations.
    unit: Option<UnitId>,
    query: Option<TypeId>,
    replay: Option<Box<replay::State<'a>>>,
}

#[derive(Clone, Copy)]
struct VariableState<'a> {
    scheme: TypeId,
    declared: Option<&'a DeclaredType>,
    /// The position of its definition in its block.
    definition: u32,
}

impl<'a> Checker<'a> {
    /// Checks a whole module.
    pub fn run(program: &'a Program, world: &'a dyn World, naming: &'a dyn Naming) -> Self {
        let nodes = &program.nodes;
        let unchecked = VariableState { scheme: Store::ERROR, declared: None, definition: 0 };
        let mut checker = Self {
            program,
            naming,
            world,
            store: Store::new(nodes.terms.len() + nodes.patterns.len() + nodes.type_terms.len()),
            failures: Vec::new(),
            own: Interface::default(),
            environment: Default::default(),
            solver: Default::default(),
            kinds: Default::default(),
            closedness: (program.extensions.has(Extension::MonoLocalBinds))
                .then(|| Box::new(closedness::Closedness::new(program))),
            variables: vec![unchecked; nodes.variables.len()],
            type_variables: vec![Store::ERROR; nodes.type_variables.len()],
            units: Vec::new(),
            unit: None,
            query: None,
            replay: None,
        };
        checker.declarations();
        checker.check_units();
        if !checker.has_errors() {
            checker.warn();
        }
        checker
    }

    /// The type of a variable whose definition has been checked.
    pub fn scheme(&self, variable: VariableId) -> TypeId {
        self.variables[variable.index()].scheme
    }

    /// The signature written for a variable.
    pub fn declared(&self, variable: VariableId) -> Option<&'a DeclaredType> {
        self.variables[variable.index()].declared
    }

    /// A type as this file would write it, for a message.
    pub fn show(&mut self, id: TypeId) -> String {
        print(&self.store.export(id), self.naming, Synonyms::Keep)
            .unwrap_or_else(|_| "...".to_owned())
    }

    fn has(&self, extension: Extension) -> bool {
        self.program.extensions.has(extension)
    }

    fn fail(&mut self, place: Place, problem: Problem) {
        self.failures.push(Failure { unit: self.unit, place, problem });
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.fail(Place::Other(diagnostic.span), Problem::Stated(Box::new(diagnostic)));
    }

    fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(code, span, message));
    }

    /// Reports `what` unless its extension is on.
    fn require(&mut self, extension: Extension, span: Span, what: &str) -> bool {
        if !self.has(extension) {
            self.report(extension_off(self.program.pragma_place, extension, span, what));
        }
        self.has(extension)
    }
}
