//! The constraint solver. It knows nothing of terms or of wording.
//!
//! An equality is solved at once, by unification. A class constraint is *wanted*: it waits on a
//! stack, together with the implication whose *givens* may meet it, until its binding group is
//! generalised.

mod choice;
mod classes;
mod defaulting;
mod dependencies;
mod equality;
mod generalise;
mod schemes;

use rustc_hash::FxHashSet;

use super::environment::Environment;
use super::log::Log;
use super::{Event, Need, Place, Problem, UnitId};
use crate::source::{Arena, Id, Span};
use crate::types::{Entity, Store, TypeId, TypeIds};

pub(super) use equality::Expected;
pub(super) use generalise::Member;

pub(super) struct Solver<'c, 'a> {
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    pub log: &'c mut Log,
    pub constraints: &'c mut Constraints,
}

/// The solver's own state.
#[derive(Default)]
pub(super) struct Constraints {
    /// A stack: what a group wants lies above what was wanted before it.
    wanted: Vec<Wanted>,
    implications: Arena<Implication>,
    /// The implication that new constraints arise in.
    innermost: Option<ImplicationId>,
    /// Equal constraints from different places each fail by themselves, in place of the first only.
    pub keeps_uses_apart: bool,
    /// While derived contexts are inferred: the instances that were just chosen.
    pub chosen_instances: Option<Vec<usize>>,
}

type ImplicationId = Id<Implication>;

/// The part of a program in which some constraints may be assumed.
struct Implication {
    /// With all their superclasses.
    givens: TypeIds,
    span: Span,
    /// It is a signature or an instance head, to which a constraint could be added.
    declared: bool,
    outer: Option<ImplicationId>,
}

/// It carries its implication with it, so it can wait outside that until more is known.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub constraint: TypeId,
    original: TypeId,
    place: Place,
    need: Need,
    implication: Option<ImplicationId>,
    unit: Option<UnitId>,
    /// The level at which it arose, which is that of any metavariable made on its behalf.
    level: u32,
    depth: u32,
}

/// A height of the stack of wanted constraints.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

/// The level and the implication that are open at some point.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    level: u32,
    implication: Option<ImplicationId>,
}

pub(super) struct Checkpoint {
    wanted: Vec<Wanted>,
    implications: usize,
}

/// One pass over some wanted constraints.
#[derive(Default)]
struct Round {
    seen: FxHashSet<(Entity, TypeId, Option<ImplicationId>)>,
    /// The constraints being reduced, outermost first.
    ancestors: TypeIds,
    /// A metavariable was solved, so what was stuck may now move.
    improved: bool,
}

impl Constraints {
    pub fn mark(&self) -> Mark {
        Mark(self.wanted.len())
    }

    pub fn since(&self, mark: Mark) -> &[Wanted] {
        &self.wanted[mark.0..]
    }

    /// Removes those since `mark` that are `chosen`.
    pub fn remove(&mut self, mark: Mark, chosen: &[bool]) {
        let mut chosen = chosen.iter();
        self.wanted.extract_if(mark.0.., |_| chosen.next() == Some(&true)).for_each(drop);
    }

    /// Sets aside what is wanted, until [`Self::roll_back`].
    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            wanted: std::mem::take(&mut self.wanted),
            implications: self.implications.len(),
        }
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.wanted = checkpoint.wanted;
        self.implications.truncate(checkpoint.implications);
    }

    /// An implication and those around it, innermost first.
    fn chain(&self, innermost: Option<ImplicationId>) -> impl Iterator<Item = &Implication> {
        let outer = |&id: &ImplicationId| self.implications[id].outer;
        std::iter::successors(innermost, outer).map(|id| &self.implications[id])
    }
}

impl Solver<'_, '_> {
    pub fn want_all(&mut self, constraints: &[TypeId], place: Place, need: Need) {
        for &constraint in constraints {
            self.log.record(|| Event::Wanted { constraint, place, need });
            let (implication, unit) = (self.constraints.innermost, self.log.unit);
            self.constraints.wanted.push(Wanted {
                constraint,
                original: constraint,
                place,
                need,
                implication,
                unit,
                level: self.store.level,
                depth: 0,
            });
        }
    }

    pub fn want_class(&mut self, class: Entity, argument: TypeId, place: Place, need: Need) {
        let constraint = self.store.named(class, &[argument]);
        self.want_all(&[constraint], place, need);
    }

    /// Assumes a context until the current scope is left.
    pub fn give(&mut self, context: &[TypeId], span: Span, declared: bool) {
        if declared || !context.is_empty() {
            let givens = self.environment.with_superclasses(self.store, context);
            self.open_implication(givens, span, declared);
        }
    }

    /// Reduces what was wanted since `mark` as far as it goes. What still has metavariables stays wanted.
    pub fn solve(&mut self, mark: Mark) {
        while self.constraints.wanted.len() > mark.0 {
            let mut round = Round::default();
            let end = self.constraints.wanted.len();
            let level = self.store.level;
            for index in mark.0..end {
                let wanted = self.constraints.wanted[index];
                self.store.level = wanted.level;
                self.reduce(wanted, &mut round);
            }
            self.store.level = level;
            self.constraints.wanted.drain(mark.0..end);

            if !(self.improve_wanted(mark) | round.improved) || !self.store.step() {
                break;
            }
        }
    }

    /// Wants the constraints that one use of a name or literal brings.
    pub fn want_for_use(&mut self, constraints: &[TypeId], place: Place, need: Need) {
        let scope = self.scope();
        if self.constraints.keeps_uses_apart && !constraints.is_empty() {
            // Only constraints in the same implication are merged.
            self.open_implication(TypeIds::new(), Span::default(), false);
        }
        self.want_all(constraints, place, need);
        self.leave(scope);
    }

    fn open_implication(&mut self, givens: TypeIds, span: Span, declared: bool) {
        let implication = Implication { givens, span, declared, outer: self.constraints.innermost };
        self.constraints.innermost = Some(self.constraints.implications.add(implication));
    }

    pub fn scope(&self) -> Scope {
        Scope { level: self.store.level, implication: self.constraints.innermost }
    }

    /// Leaves the signatures and existential patterns that were entered since `scope` was taken.
    pub fn leave(&mut self, scope: Scope) {
        (self.store.level, self.constraints.innermost) = (scope.level, scope.implication);
    }

    /// The constraints that stay unmet of those that `want` asks for. Nothing is reported or kept.
    pub fn unmet(&mut self, want: impl FnOnce(&mut Self)) -> TypeIds {
        let (mark, scope, failures) =
            (self.constraints.mark(), self.scope(), self.log.failures.len());
        let (implications, events) =
            (self.constraints.implications.len(), self.log.replace_events(None));
        want(self);
        self.leave(scope);
        self.solve(mark);
        self.constraints.implications.truncate(implications);
        self.log.replace_events(events);
        let mut unmet: TypeIds =
            self.constraints.wanted.drain(mark.0..).map(|wanted| wanted.constraint).collect();
        for failure in self.log.failures.extract_if(failures.., |failure| failure.is_conflict()) {
            if let Problem::Unsolved { constraint, .. }
            | Problem::Mismatch { actual: constraint, .. } = failure.problem
            {
                unmet.push(constraint);
            }
        }
        unmet
    }
}
