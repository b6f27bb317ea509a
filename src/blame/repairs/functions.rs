//! What is known of the function of a call.

use super::RepairGenerator;
use crate::trs::{Term, TermId};
use crate::types::{Store, TypeIds};

/// The most parameters that are looked at.
const PARAMETERS: usize = 8;

impl RepairGenerator<'_, '_> {
    /// How many arguments a name takes, if its type is known.
    pub(super) fn arity(&mut self, name: TermId) -> Option<usize> {
        self.parameters(name).map(|parameters| parameters.len())
    }

    /// Whether it starts with a parameter like `t a`, which a pair would suit only by accident.
    pub(super) fn takes_any_container(&mut self, name: TermId) -> bool {
        let first = self.parameters(name).and_then(|parameters| parameters.first().copied());
        let mut view = self.checker.types();
        first.is_some_and(|it| view.as_apply(it).is_some() && view.head_constructor(it).is_none())
    }

    /// Whether it is a parameter of which nothing is known but this call.
    pub(super) fn takes_anything(&self, name: TermId) -> bool {
        !self.is_signed
            && self.is_only_use(name)
            && matches!(*self.source.term(name), Term::Variable(it) if !self.contents.defines(it))
    }

    fn parameters(&mut self, name: TermId) -> Option<TypeIds> {
        let mut id = match *self.source.term(name) {
            Term::Variable(variable) => self.checker.scheme(variable),
            Term::Symbol(entity) => {
                let scheme = self.checker.portable_scheme(entity)?;
                self.checker.types().import(&scheme)
            }
            _ => return None,
        };
        let (mut view, mut parameters) = (self.checker.types(), TypeIds::new());
        while parameters.len() < PARAMETERS {
            match (view.quantified_body(id), view.as_function(id)) {
                (Some(body), _) => id = body,
                (_, Some((parameter, result))) => {
                    parameters.push(parameter);
                    id = result;
                }
                _ => break,
            }
        }
        (id != Store::ERROR).then_some(parameters)
    }
}
