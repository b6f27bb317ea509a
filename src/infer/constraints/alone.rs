//! The type that a term or pattern has by itself, whatever is expected of it.

use super::Expected;
use super::generalise::Member;
use crate::infer::{Checker, Place, Problem, Reason};
use crate::trs::PatternId;
use crate::types::TypeId;

/// Deeper than any scope, so that every variable around the place counts as an outer one.
const INNERMOST: u32 = 1 << 24;

impl Checker<'_> {
    /// The most general type of a place that has been checked, given the types of the variables
    /// around it. The variables that it binds get new types.
    pub fn type_alone(&mut self, place: Place) -> Option<TypeId> {
        let level = std::mem::replace(&mut self.store.level, INNERMOST);
        let failures = self.failures.len();
        let scheme = match place {
            Place::Term(term) => Some(self.infer_scheme(term)),
            Place::Pattern(pattern) => Some(self.pattern_scheme(pattern)),
            _ => None,
        };
        self.store.level = level;
        // What the signatures around it give is not at hand, so constraints may well be unsolved.
        let mut new = self.failures.drain(failures..);
        let clashes = new.any(|failure| matches!(failure.problem, Problem::Mismatch { .. }));
        scheme.filter(|_| !clashes)
    }

    fn pattern_scheme(&mut self, pattern: PatternId) -> TypeId {
        let mark = self.solver.mark();
        self.store.level += 1;
        let scheme = self.store.unknown();
        self.scoped(|checker| checker.check_pattern(pattern, Expected::new(scheme, Reason::Open)));
        let mut members = [Member { variable: None, scheme, span: self.program[pattern].span }];
        self.generalise(mark, &mut members, false);
        members[0].scheme
    }
}
