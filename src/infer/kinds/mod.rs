//! Kind checking: from types as written to types in the store. It knows nothing of terms.
//!
//! Kinds are types in the same store, solved by the same solver. A written variable is a skolem
//! while its scope is checked, and is then copied into a bound variable.

mod application;
mod arrows;
mod quantify;
mod signatures;
mod validity;
mod written;

use rustc_hash::FxHashMap;

use super::Place;
use super::environment::Environment;
use super::fault::KindFault;
use super::log::Log;
use super::solve::{Constraints, Mark, Solver};
use crate::source::Span;
use crate::trs::{Program, TypeTermId, TypeVariableId};
use crate::types::{Binder, Store, TypeId, TypeIds, Visibility};

pub(super) use signatures::{Partial, PatternType};
pub(super) use validity::Context;

pub(super) struct KindChecker<'c, 'a> {
    pub program: &'a Program,
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    pub log: &'c mut Log,
    pub constraints: &'c mut Constraints,
    pub type_variables: &'c mut TypeVariables,
}

/// The kind checker's own state.
pub(super) struct TypeVariables {
    /// What each written type variable stands for just now, by its number.
    meanings: Vec<TypeId>,

    /// A kind is being read, not a type.
    in_kind: bool,
    /// With LiberalTypeSynonyms: the arguments of a synonym are being read, which are judged once it is expanded.
    in_synonym: bool,
    /// The right side of a synonym or of a family's equation is being read, which may be meant as a kind.
    pub in_definition: bool,
}

impl TypeVariables {
    pub fn new(program: &Program) -> Self {
        let meanings = vec![Store::ERROR; program.nodes.type_variables.len()];
        Self { meanings, in_kind: false, in_synonym: false, in_definition: false }
    }

    pub fn meaning(&self, written: TypeVariableId) -> TypeId {
        self.meanings[written.index()]
    }

    pub fn bind(&mut self, written: TypeVariableId, meaning: TypeId) {
        self.meanings[written.index()] = meaning;
    }
}

impl<'a> KindChecker<'_, 'a> {
    pub fn solver(&mut self) -> Solver<'_, 'a> {
        let Self { store, environment, log, constraints, .. } = self;
        Solver { store, environment, log, constraints }
    }

    /// Opens a level for variables that will be quantified.
    pub fn enter(&mut self) -> Mark {
        self.store.level += 1;
        self.constraints.mark()
    }

    /// Solves the equalities of kinds since `mark`, and leaves that level.
    pub fn leave(&mut self, mark: Mark) {
        self.solver().solve(mark);
        self.store.level -= 1;
    }

    /// Brings written variables into scope as skolems.
    pub fn bind_skolems(&mut self, written: &[TypeVariableId]) -> TypeIds {
        self.bind(written, |store, binder| store.skolem(binder))
    }

    /// Brings written variables into scope as names for types that are yet to be found.
    pub fn bind_metas(&mut self, written: &[TypeVariableId]) -> TypeIds {
        self.bind(written, |store, binder| store.meta_of_kind(binder.kind))
    }

    fn bind(
        &mut self,
        written: &[TypeVariableId],
        make: fn(&mut Store, Binder) -> TypeId,
    ) -> TypeIds {
        let bind = |&id: &TypeVariableId| {
            let kind = self.kind_or_meta(self.program[id].kind);
            let variable = make(self.store, binder_of(self.program, id, kind));
            self.type_variables.bind(id, variable);
            variable
        };
        written.iter().map(bind).collect()
    }

    /// Gives those of the `written` variables that a quantifier has the skolems that it was opened with.
    pub fn rebind(&mut self, written: &[TypeVariableId], skolems: &[TypeId]) {
        let mut by_span: FxHashMap<_, TypeId> = FxHashMap::default();
        for &skolem in skolems.iter().filter(|_| !written.is_empty()) {
            let binder = self.store.bound_binder(skolem);
            by_span.entry((binder.name, binder.span)).or_insert(skolem);
        }
        for &id in written {
            let variable = &self.program[id];
            if let Some(&skolem) = by_span.get(&(Some(variable.name), Some(variable.span))) {
                self.type_variables.bind(id, skolem);
            }
        }
    }

    pub fn kind_or_meta(&mut self, written: Option<TypeTermId>) -> TypeId {
        match written {
            Some(kind) => self.kind(kind),
            None => self.store.meta(),
        }
    }

    pub fn kind(&mut self, written: TypeTermId) -> TypeId {
        let outer = std::mem::replace(&mut self.type_variables.in_kind, true);
        let kind = self.check(written, Store::TYPE);
        self.type_variables.in_kind = outer;
        self.check_kind_form(kind, self.program[written].span)
    }

    /// Requires the written type at `span`, of the kind `actual`, to have the kind `expected`.
    pub fn expect_kind(
        &mut self,
        subject: TypeId,
        actual: TypeId,
        expected: TypeId,
        span: Span,
    ) -> TypeId {
        if self.solver().equate_kinds(expected, actual, Place::Other(span)) {
            return subject;
        }
        let [subject, actual, expected] =
            [subject, actual, expected].map(|part| self.store.export(part));
        self.log.fault(span, KindFault::Mismatch { subject, actual, expected, slip: None });
        Store::ERROR
    }
}

/// What is known of a written variable of the given kind.
pub(super) fn binder_of(program: &Program, id: TypeVariableId, kind: TypeId) -> Binder {
    let written = &program[id];
    let visibility = if written.inferred { Visibility::Inferred } else { Visibility::Specified };
    Binder { name: Some(written.name), kind, visibility, opaque: false, span: Some(written.span) }
}
