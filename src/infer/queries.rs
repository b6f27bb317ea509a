//! What can be asked of a checked module. No question changes a type that exists.

use super::{Checker, Failure, Givens, Need, Place, Problem, Types};
use crate::source::Span;
use crate::trs::{DeclaredType, VariableId};
use crate::types::{
    Entity, Node, Quantifier, Synonyms, Type, TypeConstructor, TypeId, TypeIds, ValueRole, print,
    print_whole,
};

/// Deeper than any scope, so that every variable around a place counts as an outer one.
const INNERMOST: u32 = 1 << 24;

/// The classes that a type stands in for, and the type.
pub type ClassDefault = (fn(Entity) -> bool, Entity);

impl<'a> Checker<'a> {
    pub fn types(&mut self) -> Types<'_> {
        Types(&mut self.store)
    }

    pub fn failures(&self) -> &[Failure] {
        &self.log.failures
    }

    /// The steps taken so far: a clock that runs the same on every machine.
    pub fn steps(&self) -> u64 {
        self.store.steps()
    }

    /// Whether a limit was reached, so that no type can be trusted.
    pub fn is_exhausted(&self) -> bool {
        self.store.exhausted().is_some()
    }

    /// The type of a variable whose definition has been checked.
    pub fn scheme(&self, variable: VariableId) -> TypeId {
        self.variables[variable].scheme
    }

    /// The signature written for a variable.
    pub fn declared(&self, variable: VariableId) -> Option<&'a DeclaredType> {
        self.variables[variable].declared
    }

    pub fn role(&self, symbol: Entity) -> Option<&ValueRole> {
        self.environment.role(symbol)
    }

    /// A symbol's name where it is defined; `None` in the bundled library.
    pub fn defining_span(&self, symbol: Entity) -> Option<Span> {
        self.environment.defining_span(symbol)
    }

    /// The type of a symbol, apart from the store.
    pub fn portable_scheme(&mut self, symbol: Entity) -> Option<Type> {
        self.environment.portable_scheme(&mut self.store, symbol)
    }

    pub fn type_constructor(&self, entity: Entity) -> Option<&TypeConstructor> {
        self.environment.type_constructor(entity)
    }

    /// A type as this file would write it in a signature.
    pub fn show(&mut self, id: TypeId) -> String {
        print(&self.store.export(id), self.naming, Synonyms::Keep)
            .unwrap_or_else(|_| "...".to_owned())
    }

    /// Like [`Self::show`], with the outermost `forall` written out.
    pub fn show_whole(&mut self, id: TypeId) -> String {
        print_whole(&self.store.export(id), self.naming).unwrap_or_else(|_| "...".to_owned())
    }

    /// Whether some givens can rewrite a type.
    pub fn refines(&mut self, givens: Givens) -> bool {
        self.solver().refines(givens)
    }

    /// A type with its families reduced and the equalities among `givens` applied; the type itself if
    /// that does not end.
    pub fn normal_form(&mut self, id: TypeId, givens: Givens) -> TypeId {
        if self.is_exhausted() {
            return id;
        }
        let (start, mut solver) = (self.store.steps(), self.solver());
        let scope = solver.scope();
        solver.enter(givens);
        let normal = solver.normalise(id);
        solver.leave(scope);
        let ends = !self.is_exhausted();
        self.store.refund(start);
        if ends { normal } else { id }
    }

    /// What is left of some constraints when every instance has been used.
    pub fn unmet_of(&mut self, constraints: &[TypeId]) -> TypeIds {
        let place = Place::Other(Span::default());
        self.solver().unmet(|solver| solver.want_all(constraints, place, Need::Use))
    }

    /// Whether a constraint is in a context, or follows from it by superclasses.
    pub fn follows_from(&mut self, context: &[TypeId], constraint: TypeId) -> bool {
        let givens = self.environment.with_superclasses(&mut self.store, context);
        givens.iter().any(|&given| self.store.equal(given, constraint))
    }

    /// The constraint that a type is in a class with one visible parameter.
    pub fn class_constraint(&mut self, class: Entity, argument: TypeId) -> TypeId {
        let count =
            self.environment.class(&mut self.store, class).map_or(1, |it| it.parameters.len());
        let kind = self.environment.kind_of(&mut self.store, argument).filter(|_| count == 2);
        let head = self.store.constructor(class);
        self.store.apply_kinded(head, kind.as_slice(), &[argument])
    }

    /// The most general type of a place that has been checked, given the types of the variables
    /// around it. The variables that it binds get new types, so ask only within a replay.
    pub fn type_alone(&mut self, place: Place) -> Option<TypeId> {
        let level = std::mem::replace(&mut self.store.level, INNERMOST);
        let failures = self.log.failures.len();
        let scheme = match place {
            Place::Term(term) => Some(self.generator().infer_scheme(term)),
            Place::Pattern(pattern) => Some(self.generator().pattern_scheme(pattern)),
            _ => None,
        };
        self.store.level = level;
        // What the signatures around it give is not at hand, so constraints may well be unsolved.
        let mut new = self.log.failures.drain(failures..);
        let clashes = new.any(|failure| matches!(failure.problem, Problem::Mismatch { .. }));
        scheme.filter(|_| !clashes)
    }

    /// A scheme with skolems for its variables.
    pub fn skolemised(&mut self, scheme: TypeId) -> Quantifier {
        let quantifier = self.store.quantifier(scheme);
        self.store.open(quantifier, |store, _, binder| store.skolem(binder))
    }

    /// An instance of a function's scheme, as its parameters and result, in which those that are
    /// `fixed` are as given; and the constraints that it still has. A variable that is left in a class
    /// takes the first of the `defaults` that suits the class.
    pub fn specialise(
        &mut self,
        scheme: TypeId,
        fixed: &[Option<TypeId>],
        defaults: &[ClassDefault],
    ) -> Option<(TypeIds, TypeIds)> {
        let quantifier = self.store.quantifier(scheme);
        let Quantifier { context, mut body, .. } = self.store.instantiate(quantifier);
        let mut parts = TypeIds::new();
        for _ in 1..fixed.len() {
            let (parameter, result) = self.store.as_function(body)?;
            parts.push(parameter);
            body = result;
        }
        parts.push(body);
        let fits = parts.iter_mut().zip(fixed).all(|(part, fixed)| {
            fixed
                .is_none_or(|fixed| self.store.unify(fixed, std::mem::replace(part, fixed)).is_ok())
        });
        self.store.kind_checks.clear();
        self.store.deferred.clear();
        let left = self.meetable(&context).filter(|_| fits)?;
        for &(suits, default) in defaults {
            for &constraint in &left {
                if self.store.head_constructor(constraint).is_some_and(suits)
                    && let [argument] = self.store.spine(constraint).1[..]
                    && matches!(self.store.view(argument), Node::Meta { .. })
                {
                    let default = self.store.constructor(default);
                    self.store.unify(argument, default).ok()?;
                }
            }
        }
        Some((parts, if defaults.is_empty() { left } else { self.meetable(&left)? }))
    }

    /// [`Self::unmet_of`], unless one is like `Integral Double`, which only puts an error off.
    fn meetable(&mut self, constraints: &[TypeId]) -> Option<TypeIds> {
        let left = self.unmet_of(constraints);
        (!left.iter().any(|&it| self.store.needs_flexible_contexts(it))).then_some(left)
    }
}
