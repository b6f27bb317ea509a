//! Type errors in words that a first-year student can follow.

mod arity;
mod classes;
mod coercion;
mod difference;
mod mismatch;
mod phrases;
mod printing;
mod reasons;
mod refinement;

use rustc_hash::FxHashMap;

use crate::infer::{Checker, Cut, Failure, Problem};
use crate::source::{Code, Diagnostic, Name, Related, Span};
use crate::types::{Entity, TypeId};
use crate::wording::declarations;
use crate::wording::program_text::ProgramText;

pub use difference::has_no_instance;
pub use phrases::{is_fractional, is_numeric, miscounted, ordinal};
pub use printing::add_to_context;

/// Words failures and types. It reads the checker's store, so a probe's failures must be worded
/// before the probe is rolled back.
pub struct TypeWording<'c, 'a> {
    checker: &'c mut Checker<'a>,
    source: &'c ProgramText<'a>,
    /// The classes that each metavariable has to be in.
    classes: FxHashMap<TypeId, Vec<Entity>>,
}

impl<'c, 'a> TypeWording<'c, 'a> {
    pub fn new(
        checker: &'c mut Checker<'a>,
        source: &'c ProgramText<'a>,
        constraints: &[TypeId],
    ) -> Self {
        let mut wording = Self { checker, source, classes: FxHashMap::default() };
        for &constraint in constraints {
            let mut view = wording.checker.types();
            if let (Some(class), &[argument]) =
                (view.head_constructor(constraint), &view.spine(constraint).1[..])
                && wording.is_metavariable(argument)
            {
                let classes =
                    wording.classes.entry(wording.checker.types().expand(argument)).or_default();
                classes.extend(Some(class).filter(|class| !classes.contains(class)));
            }
        }
        wording
    }

    /// The classes wanted of a metavariable. Numeric ones come first, because they say the most.
    fn classes_of(&mut self, variable: TypeId) -> Vec<Entity> {
        let mut classes =
            self.classes.get(&self.checker.types().expand(variable)).cloned().unwrap_or_default();
        classes.sort_by_key(|&class| !is_numeric(class));
        classes
    }

    /// The message for a failure at the place where it was met, without a search for its cause.
    pub fn conflict(&mut self, failure: &Failure) -> Diagnostic {
        let place = failure.place;
        match failure.problem {
            Problem::Fault(ref fault) => {
                let program = self.source.program;
                declarations::word(fault, place.span(program), program, self.checker.naming)
            }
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
