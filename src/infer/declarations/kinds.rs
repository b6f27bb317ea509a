//! Kind inference. Kinds are types in the same store, solved by the same unifier.

use crate::infer::{Checker, Place};
use crate::source::{Code, Extension, Span, deeper};
use crate::trs::{Signature, TypeTermId, TypeVariableId};
use crate::types::{Binder, Node, Store, TypeId, TypeIds, known};

impl Checker<'_> {
    /// Runs `inside`, then fixes the kinds of the variables that it bound.
    pub(super) fn inferring_kinds<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.kinds.open.len();
        self.store.level += 1;
        let result = inside(self);
        self.store.level -= 1;
        while self.kinds.open.len() > mark
            && let Some(variable) = self.kinds.open.pop()
        {
            if let Some(kind) = self.store.variable_kind(variable) {
                self.close_kind(kind);
                self.store.settle_kind(variable);
            }
        }
        result
    }

    /// What nothing decides is `Type`, or with PolyKinds any kind.
    fn close_kind(&mut self, kind: TypeId) {
        for unknown in self.store.unknowns(&[kind], self.store.level) {
            if self.has(Extension::PolyKinds) {
                self.store.quantify(unknown);
            } else {
                // An unknown always takes a closed type.
                let _ = self.store.unify(unknown, Store::TYPE);
            }
        }
        self.store.settle(kind);
    }

    pub(super) fn generalise_kind(&mut self, kind: TypeId) -> TypeId {
        self.close_kind(kind);
        let body = self.store.quantifier(kind).body;
        let variables = self.store.variables(&[body]);
        self.store.forall(variables, TypeIds::new(), body)
    }

    pub(super) fn bind_type_variables(&mut self, written: &[TypeVariableId]) -> TypeIds {
        let bind = |&id: &TypeVariableId| {
            let variable = &self.program[id];
            let kind = match variable.kind {
                Some(kind) => self.kind(kind),
                None => self.store.unknown(),
            };
            let binder = Binder {
                name: Some(variable.name),
                kind,
                inferred: variable.inferred,
                opaque: false,
                span: Some(variable.span),
            };
            let bound = self.store.bound(binder);
            self.open_variable(id, bound)
        };
        written.iter().map(bind).collect()
    }

    pub(super) fn open_variable(&mut self, written: TypeVariableId, variable: TypeId) -> TypeId {
        self.kinds.open.push(variable);
        self.type_variables[written.index()] = variable;
        variable
    }

    pub(super) fn kind(&mut self, written: TypeTermId) -> TypeId {
        let outer = std::mem::replace(&mut self.kinds.in_kind, true);
        let kind = self.convert(written, Store::TYPE);
        self.kinds.in_kind = outer;
        let body = self.store.quantifier(kind).body;
        if self.store.is_polymorphic(body) {
            self.error(
                Code::UnsupportedConstruct,
                self.program[written].span,
                "a `forall` inside a kind is not supported",
            );
        }
        kind
    }

    pub(super) fn kind_signature(&mut self, signature: &Signature) -> TypeId {
        let variables = self.bind_type_variables(&signature.implicit);
        let kind = self.kind(signature.body);
        self.quantify_over(variables, kind)
    }

    pub(super) fn instantiate_kind(&mut self, kind: TypeId) -> TypeId {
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
        let shown = self.show(subject);
        let ((given, result), (wanted, goal)) =
            (self.kind_arity(actual), self.kind_arity(expected));
        let message = match (result == Store::CONSTRAINT, goal == Store::CONSTRAINT) {
            (true, false) if goal == Store::TYPE => format!(
                "`{shown}` is a class or constraint, but a type is needed here\nA class belongs before `=>`, as in `Eq a => a -> Bool`"
            ),
            (false, true) if result == Store::TYPE => {
                format!("`{shown}` is a type, but a class is needed here")
            }
            _ if given > wanted && !self.store.is_variable(goal) => match given - wanted {
                1 => format!("`{shown}` needs one more type argument here"),
                missing => format!("`{shown}` needs {missing} more type arguments here"),
            },
            _ => format!(
                "`{shown}` has the kind `{}`, but `{}` is needed here",
                self.show(actual),
                self.show(expected)
            ),
        };
        self.error(Code::KindMismatch, span, message);
        Store::ERROR
    }

    /// How many arguments a kind takes, and what it then gives.
    pub(super) fn kind_arity(&mut self, mut kind: TypeId) -> (usize, TypeId) {
        let mut count = 0;
        while let Some((_, rest)) = self.store.as_function(kind) {
            (count, kind) = (count + 1, rest);
        }
        (count, self.store.expand(kind))
    }

    /// `f a` unifies with any application, so what `f` became must be checked for its kind.
    pub(in crate::infer) fn check_solved_kinds(&mut self, place: Place) {
        while let Some((kind, solution)) = self.store.kind_checks.pop() {
            // Tuples of types and of constraints share their constructors.
            let tuple = self
                .store
                .head_constructor(solution)
                .is_some_and(|head| head.origin == known::UNIT.origin);
            if tuple && self.store.expand(kind) == Store::CONSTRAINT {
                continue;
            }
            if let Some(actual) = self.kind_of(solution)
                && !self.kinds_agree(kind, actual)
            {
                let [solution, actual, kind] = [solution, actual, kind].map(|part| self.show(part));
                let message = format!(
                    "`{solution}` has the kind `{actual}`, but a type of the kind `{kind}` is needed here"
                );
                self.error(Code::KindMismatch, place.span(self.program), message);
            }
        }
    }

    /// A solved type's kind, if its head's kind tells.
    pub(super) fn kind_of(&mut self, solved: TypeId) -> Option<TypeId> {
        let (head, arguments) = self.store.spine(solved);
        let mut kind = match self.store.node(head) {
            Node::Constructor(entity) => self.type_entry(entity)?.kind,
            _ => self.store.variable_kind(head)?,
        };
        kind = self.store.quantified_body(kind).unwrap_or(kind);
        arguments.iter().try_fold(kind, |kind, _| Some(self.store.as_function(kind)?.1))
    }

    /// Terms carry no kind arguments, so here a kind variable agrees with anything.
    fn kinds_agree(&mut self, left: TypeId, right: TypeId) -> bool {
        match (self.store.view(left), self.store.view(right)) {
            _ if left == right => true,
            (Node::Function(a, b), Node::Function(c, d)) => {
                deeper(|| self.kinds_agree(a, c) && self.kinds_agree(b, d))
            }
            (Node::Constructor(left), Node::Constructor(right)) => left == right,
            (Node::Function(..), Node::Constructor(_))
            | (Node::Constructor(_), Node::Function(..)) => false,
            _ => true,
        }
    }
}
