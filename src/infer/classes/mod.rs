//! Class constraints: what is wanted, what is given, and reducing the one to the other.

mod choice;
mod defaulting;
mod dependencies;
mod instances;

use rustc_hash::FxHashSet;

use super::{Checker, Discharge, Event, Failure, Need, Place, Problem, Shortfall, UnitId};
use crate::source::{Arena, Code, Extension, Id, Span, limits};
use crate::types::{Entity, Node, TypeId, TypeIds, known};

use choice::{Choice, Outcome};
pub(super) use instances::InstanceEntry;
use instances::Instances;

#[derive(Default)]
pub(super) struct Solver {
    /// A stack: what a group wants lies above what was wanted before it.
    wanted: Vec<Wanted>,
    givens: Arena<Givens>,
    /// An empty table for the next round.
    seen: FxHashSet<(Entity, TypeId, Scope)>,
    pub scope: Scope,
    pub instances: Instances,
    /// From a `default` declaration.
    pub default_types: Option<TypeIds>,
}

/// The innermost of a chain of givens.
pub(super) type Scope = Option<Id<Givens>>;

pub(super) struct Givens {
    /// With all their superclasses.
    constraints: TypeIds,
    span: Span,
    /// It is a signature or an instance head, to which a constraint could be added.
    declared: bool,
    outer: Scope,
}

/// It carries its givens with it, so it can wait outside their scope until more is known.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub constraint: TypeId,
    original: TypeId,
    place: Place,
    need: Need,
    scope: Scope,
    unit: Option<UnitId>,
    /// The level at which it arose, which is that of any unknown made on its behalf.
    level: u32,
    depth: u32,
}

/// A height of the stack of wanted constraints.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

pub(super) struct Checkpoint {
    givens: usize,
    instances: usize,
}

/// One pass over some wanted constraints.
#[derive(Default)]
struct Round {
    seen: FxHashSet<(Entity, TypeId, Scope)>,
    /// The constraints being reduced, outermost first.
    ancestors: TypeIds,
    /// An unknown was solved, so what was stuck may now move.
    improved: bool,
}

impl Solver {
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

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { givens: self.givens.len(), instances: self.instances.entries.len() }
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.wanted.clear();
        self.givens.truncate(checkpoint.givens);
        self.instances.entries.truncate(checkpoint.instances);
    }

    fn chain(&self, scope: Scope) -> impl Iterator<Item = &Givens> {
        std::iter::successors(scope, |&id| self.givens[id].outer).map(|id| &self.givens[id])
    }
}

impl Checker<'_> {
    pub(super) fn want_all(&mut self, constraints: &[TypeId], place: Place, need: Need) {
        for &constraint in constraints {
            self.record(|| Event::Wanted { constraint, place, need });
            let (scope, unit) = (self.solver.scope, self.unit);
            self.solver.wanted.push(Wanted {
                constraint,
                original: constraint,
                place,
                need,
                scope,
                unit,
                level: self.store.level,
                depth: 0,
            });
        }
    }

    pub(super) fn want_class(&mut self, class: Entity, argument: TypeId, place: Place, need: Need) {
        let constraint = self.named(class, &[argument]);
        self.want_all(&[constraint], place, need);
    }

    /// Assumes a context until the current scope is left.
    pub(super) fn give(&mut self, context: &[TypeId], span: Span, declared: bool) {
        if declared || !context.is_empty() {
            let constraints = self.with_superclasses(context);
            self.solver.scope = Some(self.solver.givens.add(Givens {
                constraints,
                span,
                declared,
                outer: self.solver.scope,
            }));
        }
    }

    /// The constraints, with tuples taken apart, followed by all that their superclasses add.
    pub(super) fn with_superclasses(&mut self, context: &[TypeId]) -> TypeIds {
        let (mut pending, mut all) = (TypeIds::from_slice(context), TypeIds::new());
        let mut next = 0;
        while next < pending.len() && self.store.step() {
            let constraint = pending[next];
            next += 1;
            let (head, arguments) = self.store.spine(constraint);
            match self.store.node(head) {
                Node::Constructor(tuple) if tuple.origin == known::UNIT.origin => {
                    pending.extend(arguments)
                }
                _ if next > context.len()
                    && all.iter().any(|&earlier| self.store.equal(earlier, constraint)) => {}
                Node::Constructor(class) => {
                    all.push(constraint);
                    pending.extend(self.superclasses(class, &arguments));
                }
                _ => all.push(constraint),
            }
        }
        all
    }

    pub(super) fn superclasses(&mut self, class: Entity, arguments: &[TypeId]) -> TypeIds {
        let Some(class) = self.class(class) else { return TypeIds::new() };
        class
            .superclasses
            .iter()
            .map(|&superclass| self.store.substitute(&class.parameters, arguments, superclass))
            .collect()
    }

    /// Reduces what was wanted since `mark` as far as it goes. What still has unknowns stays wanted.
    pub(super) fn solve(&mut self, mark: Mark) {
        while self.solver.wanted.len() > mark.0 {
            let mut round =
                Round { seen: std::mem::take(&mut self.solver.seen), ..Round::default() };
            let end = self.solver.wanted.len();
            let level = self.store.level;
            for index in mark.0..end {
                let wanted = self.solver.wanted[index];
                self.store.level = wanted.level;
                self.reduce(wanted, &mut round);
            }
            self.store.level = level;
            self.solver.wanted.drain(mark.0..end);
            // Clearing takes time for all of a table's room, so only a small one is used again.
            if round.seen.capacity() <= 128 {
                round.seen.clear();
                self.solver.seen = std::mem::take(&mut round.seen);
            }
            if !(self.improve_wanted(mark) | round.improved) || !self.store.step() {
                break;
            }
        }
    }

    /// The constraints that stay unmet of those that `want` asks for. Nothing is reported or kept.
    pub(super) fn unmet(&mut self, want: impl FnOnce(&mut Self)) -> TypeIds {
        let (mark, failures, replay) =
            (self.solver.mark(), self.failures.len(), self.replay.take());
        let givens = self.solver.givens.len();
        self.scoped(want);
        self.solve(mark);
        self.solver.givens.truncate(givens);
        self.replay = replay;
        let mut unmet: TypeIds =
            self.solver.wanted.drain(mark.0..).map(|wanted| wanted.constraint).collect();
        for failure in self.failures.extract_if(failures.., |failure| failure.is_conflict()) {
            if let Problem::Unsolved { constraint, .. }
            | Problem::Mismatch { actual: constraint, .. } = failure.problem
            {
                unmet.push(constraint);
            }
        }
        unmet
    }

    fn reduce(&mut self, wanted: Wanted, round: &mut Round) {
        if !self.store.step() {
            return;
        }
        if self.replay.is_none()
            && let Node::Apply(head, argument) = self.store.view(wanted.constraint)
            && let Node::Constructor(class) = self.store.view(head)
            && self.solver.chain(wanted.scope).all(|givens| givens.constraints.is_empty())
        {
            match self.outcome(class, argument) {
                Outcome::Holds => return,
                Outcome::Waits
                    if round.seen.insert((class, self.store.expand(argument), wanted.scope)) =>
                {
                    return self.solver.wanted.push(wanted);
                }
                Outcome::Waits => return,
                Outcome::Depends => {}
            }
        }
        self.reduce_any(wanted, round);
    }

    fn reduce_any(&mut self, wanted: Wanted, round: &mut Round) {
        let constraint = wanted.constraint;
        let (head, arguments) = self.store.spine(constraint);
        let class = match self.store.node(head) {
            Node::Error => return,
            Node::Constructor(class) => Some(class),
            _ => None,
        };
        if arguments.iter().any(|&part| matches!(self.store.head(part), Node::Error)) {
            return;
        }
        if let (Some(class), &[argument]) = (class, &arguments[..])
            && !round.seen.insert((class, self.store.expand(argument), wanted.scope))
        {
            return self.record(|| Event::Discharged { constraint, how: Discharge::Repeated });
        }
        let blocked = match self.find_given(wanted) {
            Ok(span) => {
                return self
                    .record(|| Event::Discharged { constraint, how: Discharge::Given(span) });
            }
            Err(might_be_given) => might_be_given && !self.has(Extension::IncoherentInstances),
        };
        let Some(class) = class else { return self.postpone(wanted, Shortfall::Missing) };
        if let Some(premises) = self.built_in(class, &arguments, wanted, round) {
            self.record(|| Event::Discharged {
                constraint,
                how: Discharge::BuiltIn(premises.clone()),
            });
            return self.reduce_premises(wanted, &premises, round);
        }

        match self.choose_instance(class, &arguments) {
            Choice::One { scheme, premises } if !blocked => {
                self.record(|| Event::Discharged {
                    constraint,
                    how: Discharge::Instance { scheme, premises: premises.clone() },
                });
                self.reduce_premises(wanted, &premises, round);
            }
            _ if self.improve(wanted, class, &arguments) => {
                round.improved = true;
                self.solver.wanted.push(wanted);
            }
            Choice::Several => self.postpone(wanted, Shortfall::Overlapping),
            _ => self.postpone(wanted, Shortfall::Missing),
        }
    }

    /// The place of the given that meets a constraint, or else whether one might once more is known.
    fn find_given(&mut self, wanted: Wanted) -> Result<Span, bool> {
        let mut might = false;
        for givens in self.solver.chain(wanted.scope) {
            for &given in &givens.constraints {
                if self.store.might_become_equal(given, wanted.constraint) {
                    if self.store.equal(given, wanted.constraint) {
                        return Ok(givens.span);
                    }
                    might = true;
                }
            }
        }
        Err(might)
    }

    /// The premises of a constraint that the language itself solves.
    fn built_in(
        &mut self,
        class: Entity,
        arguments: &[TypeId],
        wanted: Wanted,
        round: &mut Round,
    ) -> Option<TypeIds> {
        match (class, arguments) {
            (known::EQUALITY, &[left, right]) => {
                round.improved |= self.equate_for(wanted, class, left, right);
                Some(TypeIds::new())
            }
            (known::TYPEABLE, &[argument]) => match self.store.as_apply(argument) {
                Some(parts) => Some(
                    [parts.0, parts.1].iter().map(|&part| self.named(class, &[part])).collect(),
                ),
                None => self.store.head_constructor(argument).map(|_| TypeIds::new()),
            },
            _ => (class.origin == known::UNIT.origin).then(|| arguments.into()),
        }
    }

    fn reduce_premises(&mut self, wanted: Wanted, premises: &[TypeId], round: &mut Round) {
        if premises.is_empty() {
            return;
        }
        // As in GHC, a constraint may be assumed while it is being proved.
        if wanted.depth > 1
            && round.ancestors.iter().any(|&ancestor| self.store.equal(ancestor, wanted.constraint))
        {
            return;
        }
        if wanted.depth >= limits::INSTANCE_DEPTH {
            if !self.failures.last().is_some_and(Failure::is_limit) {
                let class = self
                    .store
                    .head_constructor(wanted.original)
                    .map_or("", |class| class.name.as_str());
                let message = format!(
                    "a `{class}` constraint here needs more than {} instances inside one another, the limit on instance depth",
                    limits::INSTANCE_DEPTH
                );
                self.error(Code::LimitExceeded, wanted.place.span(self.program), message);
            }
            return;
        }
        round.ancestors.push(wanted.constraint);
        for &constraint in premises {
            let failures = self.failures.len();
            crate::source::deeper(|| {
                self.reduce(Wanted { constraint, depth: wanted.depth + 1, ..wanted }, round)
            });
            if self.failures[failures..].last().is_some_and(Failure::is_limit) {
                break;
            }
        }
        round.ancestors.pop();
    }

    /// Keeps a constraint for later if anything about it can still change.
    fn postpone(&mut self, wanted: Wanted, shortfall: Shortfall) {
        if self.store.unknowns(&[wanted.constraint], 0).is_empty() {
            self.give_up(wanted, shortfall);
        } else {
            self.solver.wanted.push(wanted);
        }
    }

    pub(super) fn give_up(&mut self, wanted: Wanted, shortfall: Shortfall) {
        let Wanted { constraint, original, place, need, scope, unit, .. } = wanted;
        if !self.store.has_error(constraint) {
            let enclosing =
                self.solver.chain(scope).find(|givens| givens.declared).map(|givens| givens.span);
            self.failures.push(Failure {
                unit,
                place,
                problem: Problem::Unsolved { constraint, original, need, shortfall, enclosing },
            });
        }
    }

    /// Why a constraint that waited to the end is still unmet.
    pub(super) fn shortfall(&mut self, constraint: TypeId) -> Shortfall {
        let (head, arguments) = self.store.spine(constraint);
        let open = |node| matches!(node, Node::Unknown { .. } | Node::Bound(_));
        match self.store.head_constructor(head).map(|class| self.choose_instance(class, &arguments))
        {
            Some(Choice::Several) => Shortfall::Overlapping,
            Some(Choice::None)
                if !arguments.iter().any(|&argument| open(self.store.head(argument))) =>
            {
                Shortfall::Missing
            }
            _ => Shortfall::Ambiguous,
        }
    }
}
