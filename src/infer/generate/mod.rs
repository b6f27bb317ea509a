//! The constraint generator: one typing rule for each construct. It does not know how a constraint
//! is solved.
//!
//! The rules are bidirectional: the type that is expected of a term is pushed into it.

mod application;
mod bindings;
mod changes;
mod closedness;
mod methods;
mod partial;
mod patterns;
mod pragmas;
mod records;
mod rules;
mod statements;
mod synonyms;
mod terms;
mod textbook;
mod variables;

use super::coverage::Notes;
use super::declarations::{Declared, Declarer};
use super::environment::Environment;
use super::fault::Unsupported;
use super::kinds::{KindChecker, TypeVariables};
use super::log::Log;
use super::solve::{Constraints, Expected, Solver};
use super::{Event, Place};
use crate::source::Span;
use crate::trs::{Program, TypeVariableId, VariableId};
use crate::types::{Entity, Naming, Quantifier, Store, TypeId, TypeIds};

pub use changes::{Change, Cut, Sketch};
pub(super) use changes::{Changes, Terms};
pub(super) use closedness::Closedness;
pub(super) use synonyms::SynonymChecker;
pub(super) use textbook::Textbook;
pub(super) use variables::Variables;

pub(super) struct Generator<'c, 'a> {
    pub program: &'a Program,
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    pub log: &'c mut Log,
    pub constraints: &'c mut Constraints,
    pub type_variables: &'c mut TypeVariables,
    pub naming: &'a dyn Naming,
    pub declared: &'c mut Declared,
    pub variables: &'c mut Variables<'a>,
    /// Only with MonoLocalBinds.
    pub closedness: Option<&'c mut Closedness>,
    pub notes: &'c mut Notes,
    pub terms: Terms<'c>,
    pub changes: Changes,
    /// Only where the textbook's rules are asked for.
    pub textbook: Option<Textbook>,
    /// What the patterns that are open have brought into scope, outermost first.
    pub opened: Vec<Opened>,
}

/// The existential variables and the provided constraints of one constructor in a pattern.
pub(super) struct Opened {
    skolems: TypeIds,
    provided: TypeIds,
    /// One of the skolems is in the type of a field.
    hides_a_type: bool,
}

impl<'a> Generator<'_, 'a> {
    pub fn solver(&mut self) -> Solver<'_, 'a> {
        let Self { store, environment, log, constraints, .. } = self;
        Solver { store, environment, log, constraints }
    }

    pub fn kinds(&mut self) -> KindChecker<'_, 'a> {
        let Self { program, store, environment, log, constraints, type_variables, .. } = self;
        KindChecker { program, store, environment, log, constraints, type_variables }
    }

    pub fn declarer(&mut self) -> Declarer<'_, 'a> {
        let Self {
            program,
            naming,
            store,
            environment,
            log,
            constraints,
            type_variables,
            declared,
            ..
        } = self;
        Declarer {
            program,
            naming: *naming,
            store,
            environment,
            log,
            constraints,
            type_variables,
            declared,
        }
    }

    fn equate(&mut self, expected: Expected, actual: TypeId, place: Place) -> bool {
        self.solver().equate(expected, actual, place)
    }

    /// Checks that whatever has the type `actual` can be used at `expected`.
    fn subsume(&mut self, expected: Expected, actual: TypeId, place: Place) {
        let span = self.terms.span(place);
        self.solver().subsume(expected, actual, place, span);
    }

    /// The same for a type with no quantifier on the outside.
    fn fit(&mut self, expected: Expected, actual: TypeId, place: Place) {
        let span = self.terms.span(place);
        self.solver().fit(expected, actual, place, span);
    }

    fn assume(&mut self, variable: VariableId, scheme: TypeId) {
        self.variables.get_mut(variable).scheme = scheme;
        self.log.record(|| Event::Assumed { variable, scheme });
    }

    /// The scheme of a symbol that is used at `span`.
    fn symbol(&mut self, entity: Entity, span: Span) -> TypeId {
        if self.environment.is_newly_untyped(entity) {
            self.log.fault(span, Unsupported::LibraryType(entity.name));
        }
        self.environment.symbol(self.store, entity)
    }

    /// Enters a quantifier. `written` are its variables' names in the text, where that can mention them.
    fn enter_quantifier(
        &mut self,
        quantifier: Quantifier,
        written: &[TypeVariableId],
        span: Span,
        opaque: bool,
    ) -> TypeId {
        let opened = self.solver().enter_quantifier(quantifier, span, opaque);
        self.kinds().rebind(written, &opened.variables);
        opened.body
    }

    /// Enters the outer quantifiers of a type that something must have. Call it within [`Self::scoped`].
    fn skolemise(&mut self, scheme: TypeId, written: &[TypeVariableId], span: Span) -> TypeId {
        let body = self
            .store
            .as_forall(scheme)
            .map_or(scheme, |it| self.enter_quantifier(it, written, span, false));
        self.solver().skolemise(body, span)
    }

    /// Runs `inside`, then leaves the signatures and existential patterns that it entered.
    fn scoped<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> R {
        let (scope, opened) = (self.solver().scope(), self.opened.len());
        let result = inside(self);
        self.solver().leave(scope);
        self.opened.truncate(opened);
        result
    }
}
