//! Kind checking: from types as written to types in the store. It knows nothing of terms.
//!
//! Kinds are types in the same store, solved by the same unifier.

mod arrows;
mod validity;
mod written;

use super::environment::Environment;
use super::fault::{KindFault, Unsupported};
use super::log::Log;
use super::solve::{Constraints, Solver};
use crate::source::{Extension, Span};
use crate::trs::{Program, Signature, TypeTermId, TypeVariableId};
use crate::types::{Binder, Store, TypeId, TypeIds};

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
    /// The variables whose kinds are still being inferred.
    open: Vec<TypeId>,
    /// A kind is being read, not a type.
    in_kind: bool,
}

/// The start of one kind inference.
pub(super) struct Inference(usize);

impl TypeVariables {
    pub fn new(program: &Program) -> Self {
        let meanings = vec![Store::ERROR; program.nodes.type_variables.len()];
        Self { meanings, open: Vec::new(), in_kind: false }
    }

    pub fn meaning(&self, written: TypeVariableId) -> TypeId {
        self.meanings[written.index()]
    }

    pub fn bind(&mut self, written: TypeVariableId, meaning: TypeId) {
        self.meanings[written.index()] = meaning;
    }
}

impl<'a> KindChecker<'_, 'a> {
    fn solver(&mut self) -> Solver<'_, 'a> {
        let Self { store, environment, log, constraints, .. } = self;
        Solver { store, environment, log, constraints }
    }

    /// Runs `inside` as one kind inference.
    pub fn inferring_kinds<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> R {
        let inference = self.begin_inference();
        let result = inside(self);
        self.end_inference(inference);
        result
    }

    pub fn begin_inference(&mut self) -> Inference {
        self.store.level += 1;
        Inference(self.type_variables.open.len())
    }

    /// Fixes the kinds of the variables that were bound since the inference began.
    pub fn end_inference(&mut self, Inference(mark): Inference) {
        self.store.level -= 1;
        while self.type_variables.open.len() > mark
            && let Some(variable) = self.type_variables.open.pop()
        {
            if let Some(kind) = self.store.variable_kind(variable) {
                self.close_kind(kind);
                self.store.zonk_kind(variable);
            }
        }
    }

    /// What nothing decides is `Type`, or with PolyKinds any kind.
    fn close_kind(&mut self, kind: TypeId) {
        for meta in self.store.metas(&[kind], self.store.level) {
            if self.environment.has(Extension::PolyKinds) {
                self.store.quantify(meta);
            } else {
                // A metavariable always takes a closed type.
                let _ = self.store.unify(meta, Store::TYPE);
            }
        }
        self.store.refresh_levels(kind);
    }

    pub fn generalise_kind(&mut self, kind: TypeId) -> TypeId {
        self.close_kind(kind);
        let body = self.store.quantifier(kind).body;
        let variables = self.store.variables(&[body]);
        self.store.forall(variables, TypeIds::new(), body)
    }

    pub fn bind_type_variables(&mut self, written: &[TypeVariableId]) -> TypeIds {
        let bind = |&id: &TypeVariableId| {
            let variable = &self.program[id];
            let kind = match variable.kind {
                Some(kind) => self.kind(kind),
                None => self.store.meta(),
            };
            let binder = Binder {
                name: Some(variable.name),
                kind,
                visibility: if variable.inferred {
                    crate::types::Visibility::Inferred
                } else {
                    crate::types::Visibility::Specified
                },
                opaque: false,
                span: Some(variable.span),
            };
            let bound = self.store.bound(binder);
            self.open_variable(id, bound)
        };
        written.iter().map(bind).collect()
    }

    pub fn open_variable(&mut self, written: TypeVariableId, variable: TypeId) -> TypeId {
        self.type_variables.open.push(variable);
        self.type_variables.bind(written, variable);
        variable
    }

    pub fn kind(&mut self, written: TypeTermId) -> TypeId {
        let outer = std::mem::replace(&mut self.type_variables.in_kind, true);
        let kind = self.convert(written, Store::TYPE);
        self.type_variables.in_kind = outer;
        let body = self.store.quantifier(kind).body;
        if self.store.is_polymorphic(body) {
            self.log.fault(self.program[written].span, Unsupported::QuantifierInKind);
        }
        kind
    }

    pub fn kind_signature(&mut self, signature: &Signature) -> TypeId {
        let variables = self.bind_type_variables(&signature.implicit);
        let kind = self.kind(signature.body);
        self.quantify_over(variables, kind)
    }

    pub fn instantiate_kind(&mut self, kind: TypeId) -> TypeId {
        match self.store.as_forall(kind) {
            Some(quantifier) => self.store.instantiate(quantifier).body,
            None => kind,
        }
    }

    /// Requires the written type at `span`, of the kind `actual`, to have the kind `expected`.
    pub(super) fn expect_kind(
        &mut self,
        subject: TypeId,
        actual: TypeId,
        expected: TypeId,
        span: Span,
    ) -> TypeId {
        if actual == expected || self.store.unify(expected, actual).is_ok() {
            self.store.kind_checks.clear();
            return subject;
        }
        let [subject, actual, expected] =
            [subject, actual, expected].map(|part| self.store.export(part));
        self.log.fault(span, KindFault::Mismatch { subject, actual, expected, slip: None });
        Store::ERROR
    }
}
