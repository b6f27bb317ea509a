//! Type errors in words that a first-year student can follow.

mod arity;
mod classes;
mod difference;
mod mismatch;
mod phrases;
mod printing;
mod reasons;

use rustc_hash::FxHashMap;

use super::source::Source;
use crate::infer::{Checker, Cut, Failure, Problem};
use crate::source::{Code, Diagnostic, Name, Related, Span};
use crate::types::{Entity, TypeId};

pub use difference::lacks;
pub use phrases::{is_fractional, is_numeric, miscounted, ordinal};
pub use printing::add_to_context;

/// What it takes to speak of the types that the checker holds just now.
pub struct Words<'c, 'a> {
    checker: &'c mut Checker<'a>,
    source: &'c Source<'a>,
    /// The classes that each open variable has to be in.
    classes: FxHashMap<TypeId, Vec<Entity>>,
}

impl<'c, 'a> Words<'c, 'a> {
    pub fn new(
        checker: &'c mut Checker<'a>,
        source: &'c Source<'a>,
        constraints: &[TypeId],
    ) -> Self {
        let mut words = Self { checker, source, classes: FxHashMap::default() };
        for &constraint in constraints {
            let store = &mut words.checker.store;
            if let (Some(class), &[argument]) =
                (store.head_constructor(constraint), &store.spine(constraint).1[..])
                && words.is_open(argument)
            {
                let classes =
                    words.classes.entry(words.checker.store.expand(argument)).or_default();
                classes.extend(Some(class).filter(|class| !classes.contains(class)));
            }
        }
        words
    }

    /// Numeric ones first, because they say the most.
    fn classes_of(&mut self, variable: TypeId) -> Vec<Entity> {
        let mut classes =
            self.classes.get(&self.checker.store.expand(variable)).cloned().unwrap_or_default();
        classes.sort_by_key(|&class| !is_numeric(class));
        classes
    }

    /// The plain conflict, at the place where it was met.
    pub fn conflict(&mut self, failure: &Failure) -> Diagnostic {
        let place = failure.place;
        match failure.problem {
            Problem::Stated(ref diagnostic) => (**diagnostic).clone(),
            Problem::Hole { name, expected } => {
                let expected = self.with_context(expected);
                let [expected] = self.show([expected]);
                hole_error(place.span(self.source.program), name, &expected)
            }
            Problem::Mismatch { expected, actual, clash, reason } => {
                self.clash(Cut { place, found: actual, needed: expected, reason }, clash)
            }
            Problem::Unsolved { constraint, original, need, shortfall, enclosing } => self
                .unsolved(
                    place,
                    classes::Unsolved { constraint, original, need, shortfall, enclosing },
                ),
        }
    }
}

/// The first line of a message.
pub fn headline(diagnostic: &Diagnostic) -> &str {
    diagnostic.message.lines().next().unwrap_or_default()
}

pub fn hole_error(span: Span, name: Name, expected: &str) -> Diagnostic {
    let message = format!("the hole `{name}` needs a value of type `{expected}`");
    Diagnostic::new(Code::TypedHole, span, message)
}

/// Evidence at another place of the same file.
pub fn related(span: Span, message: impl Into<String>) -> Related {
    Related { origin: None, span, message: message.into() }
}
