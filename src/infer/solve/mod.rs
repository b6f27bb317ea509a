//! The constraint solver. It knows nothing of terms or of wording.
//!
//! It follows OutsideIn(X). An equality is solved at once, by unification, unless a family or a given
//! equality is in the way. That, and every class constraint, is *wanted*: it waits on a stack, together
//! with the implication whose *givens* may meet it, until its binding group is generalised.

mod arithmetic;
mod built_in;
mod choice;
mod classes;
mod coercible;
mod defaulting;
mod equality;
mod generalise;
mod givens;
mod improvement;
mod older;
mod representational;
mod rewrite;
mod schemes;

use std::rc::Rc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::environment::Environment;
use super::log::Log;
use super::{Event, Need, Place, Problem, UnitId};
use crate::source::{Arena, Id, Span, deeper};
use crate::types::{Entity, Node, Refinement, Store, TypeId, TypeIds, known};

use givens::{Canonicaliser, Inert};
use rewrite::Rewriter;

pub(super) use built_in::is_built_in;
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
    /// The query's unit, which is defaulted by the extended rules, as in GHCi.
    pub interactive: Option<UnitId>,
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
    /// The level of its skolems.
    level: u32,
    /// `None` if its givens and those around it are plain class constraints. Otherwise also the
    /// count of the store's solutions when the set was made.
    inert: Option<(Rc<Inert>, u64)>,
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

/// The givens around some point, which can be entered again once the module is checked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Givens(Option<ImplicationId>);

/// The level and the implication that are open at some point.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    level: u32,
    implication: Option<ImplicationId>,
    refinement: Refinement,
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

    pub fn givens(&self) -> Givens {
        Givens(self.innermost)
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

    fn plain_givens(
        &self,
        innermost: Option<ImplicationId>,
    ) -> impl Iterator<Item = (TypeId, Span)> {
        self.chain(innermost).flat_map(|it| it.givens.iter().map(|&given| (given, it.span)))
    }

    /// Whether the givens of one implication hold in another.
    fn encloses(&self, outer: Option<ImplicationId>, inner: Option<ImplicationId>) -> bool {
        let refines =
            |id: Option<ImplicationId>| id.is_some_and(|it| self.implications[it].inert.is_some());
        !refines(outer)
            || std::iter::successors(inner, |&id| self.implications[id].outer)
                .any(|id| Some(id) == outer)
    }
}

impl Solver<'_, '_> {
    pub fn want_all(&mut self, constraints: &[TypeId], place: Place, need: Need) {
        for &constraint in constraints {
            self.log.record(|| Event::Wanted { constraint, place, need });
            let wanted = self.wanted(constraint, place, need);
            self.constraints.wanted.push(wanted);
        }
    }

    /// A constraint that arises here.
    fn wanted(&self, constraint: TypeId, place: Place, need: Need) -> Wanted {
        let (implication, unit, level) =
            (self.constraints.innermost, self.log.unit, self.store.level);
        Wanted { constraint, original: constraint, place, need, implication, unit, level, depth: 0 }
    }

    pub fn want_class(&mut self, class: Entity, argument: TypeId, place: Place, need: Need) {
        let constraint = self.store.named(class, &[argument]);
        self.want_all(&[constraint], place, need);
    }

    /// Assumes a context until the current scope is left.
    pub fn give(&mut self, context: &[TypeId], span: Span, declared: bool) {
        if declared || !context.is_empty() {
            for &constraint in context {
                self.log.record(|| Event::Given { constraint, span, declared });
            }
            let givens = self.environment.with_superclasses(self.store, context);
            self.open_implication(givens, span, declared);
        }
    }

    /// Reduces what was wanted since `mark` as far as it goes. What still has metavariables stays wanted.
    pub fn solve(&mut self, mark: Mark) {
        while self.constraints.wanted.len() > mark.0 {
            let mut round = Round::default();
            let end = self.constraints.wanted.len();
            let scope = self.scope();
            for index in mark.0..end {
                let wanted = self.constraints.wanted[index];
                self.resume(wanted);
                self.reduce(wanted, &mut round);
            }
            self.leave(scope);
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
        let (outer, level) = (self.constraints.innermost, self.store.level);
        let needs_inert_set = outer
            .is_some_and(|it| self.constraints.implications[it].inert.is_some())
            || givens.iter().any(|&given| givens::needs_inert_set(self.store, given));
        let id = self.constraints.implications.add(Implication {
            givens,
            span,
            declared,
            outer,
            level,
            inert: None,
        });
        self.constraints.innermost = Some(id);
        if needs_inert_set {
            self.store.refinement = self.canonicalise(id).refinement;
        }
    }

    /// The inert set of an implication, if it has one, as far as its givens are known by now.
    fn inert(&mut self, implication: Option<ImplicationId>) -> Option<Rc<Inert>> {
        let (inert, solutions) = self.constraints.implications[implication?].inert.clone()?;
        let is_stale = inert.is_provisional && solutions != self.store.solutions();
        Some(if is_stale { self.canonicalise(implication?) } else { inert })
    }

    fn canonicalise(&mut self, id: ImplicationId) -> Rc<Inert> {
        let outer = self.constraints.implications[id].outer;
        let around = deeper(|| self.inert(outer)).map(Rc::unwrap_or_clone).unwrap_or_else(|| {
            let facts: Vec<_> = self.constraints.plain_givens(outer).collect();
            Inert { facts, ..Inert::default() }
        });
        let implication = &mut self.constraints.implications[id];
        let canonicaliser =
            Canonicaliser::new(self.store, self.environment, around, implication.level);
        let inert = Rc::new(canonicaliser.add(&implication.givens, implication.span));
        implication.inert = Some((inert.clone(), self.store.solutions()));
        inert
    }

    /// The givens that are no equalities, innermost first, each with the span of its implication.
    fn facts(&mut self) -> SmallVec<[(TypeId, Span); 8]> {
        match self.inert(self.constraints.innermost) {
            Some(inert) => inert.facts[..].into(),
            None => self.constraints.plain_givens(self.constraints.innermost).collect(),
        }
    }

    /// A type with its families reduced and the given equalities applied.
    pub fn normalise(&mut self, id: TypeId) -> TypeId {
        let inert = self.inert(self.constraints.innermost);
        let equalities = inert.as_ref().map_or(&[][..], |inert| &inert.equalities);
        Rewriter::new(self.store, self.environment, equalities).normalise(id)
    }

    /// Whether the givens can never be met: they contradict one another, or one is a `TypeError`.
    pub fn is_absurd(&mut self) -> bool {
        self.inert(self.constraints.innermost).is_some_and(|inert| {
            !inert.contradictions.is_empty()
                || inert.facts.iter().any(|&(fact, _)| {
                    matches!(self.store.view(fact), Node::Family(application)
                        if self.store.head_constructor(application) == Some(known::TYPE_ERROR))
                })
        })
    }

    /// Whether some givens are more than plain class constraints.
    pub fn refines(&self, Givens(implication): Givens) -> bool {
        implication.is_some_and(|it| self.constraints.implications[it].inert.is_some())
    }

    /// Goes back into some givens. Call it between [`Self::scope`] and [`Self::leave`].
    pub fn enter(&mut self, Givens(implication): Givens) {
        let level =
            implication.map_or(self.store.level, |it| self.constraints.implications[it].level);
        let refinement = self.inert(implication).map(|inert| inert.refinement).unwrap_or_default();
        self.leave(Scope { level, implication, refinement });
    }

    /// Goes back to where a constraint arose. Call it between [`Self::scope`] and [`Self::leave`].
    fn resume(&mut self, wanted: Wanted) {
        let refinement =
            self.inert(wanted.implication).map(|inert| inert.refinement).unwrap_or_default();
        self.leave(Scope { level: wanted.level, implication: wanted.implication, refinement });
    }

    pub fn scope(&self) -> Scope {
        Scope {
            level: self.store.level,
            implication: self.constraints.innermost,
            refinement: self.store.refinement,
        }
    }

    /// Leaves the signatures and existential patterns that were entered since `scope` was taken.
    pub fn leave(&mut self, scope: Scope) {
        (self.store.level, self.constraints.innermost) = (scope.level, scope.implication);
        self.store.refinement = scope.refinement;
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
