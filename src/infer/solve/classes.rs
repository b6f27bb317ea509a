//! Reducing one class constraint: by a given, by the language itself, or by an instance.

use super::choice::Choice;
use super::{Round, Solver, Wanted};
use crate::infer::fault::{Fault, Limit};
use crate::infer::{Discharge, Event, Failure, Problem, Shortfall};
use crate::source::{Extension, Span, deeper, limits};
use crate::types::{Entity, Node, TypeId, TypeIds, known};

impl Solver<'_, '_> {
    pub(super) fn reduce(&mut self, wanted: Wanted, round: &mut Round) {
        if !self.store.step() {
            return;
        }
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
            && !round.seen.insert((class, self.store.expand(argument), wanted.implication))
        {
            return self.log.record(|| Event::Discharged { constraint, how: Discharge::Repeated });
        }
        let blocked = match self.find_given(wanted) {
            Ok(span) => {
                return self
                    .log
                    .record(|| Event::Discharged { constraint, how: Discharge::Given(span) });
            }
            Err(might_be_given) => {
                might_be_given && !self.environment.has(Extension::IncoherentInstances)
            }
        };
        let Some(class) = class else { return self.postpone(wanted, Shortfall::Missing) };
        if let Some(premises) = self.built_in(class, &arguments, wanted, round) {
            self.log.record(|| Event::Discharged {
                constraint,
                how: Discharge::BuiltIn(premises.clone()),
            });
            return self.reduce_premises(wanted, &premises, round);
        }

        match self.choose_instance(class, &arguments) {
            Choice::One { instance, premises } if !blocked => {
                let (store, entries) = (&mut *self.store, &self.environment.instances.entries);
                self.log.record(|| {
                    let scheme = entries[instance].scheme.clone();
                    let scheme = store.forall(scheme.variables, scheme.context, scheme.body);
                    let how = Discharge::Instance { scheme, premises: premises.clone() };
                    Event::Discharged { constraint, how }
                });
                self.reduce_premises(wanted, &premises, round);
            }
            _ if self.improve(wanted, class, &arguments) => {
                round.improved = true;
                self.constraints.wanted.push(wanted);
            }
            Choice::Several => self.postpone(wanted, Shortfall::Overlapping),
            _ => self.postpone(wanted, Shortfall::Missing),
        }
    }

    /// The place of the given that meets a constraint, or else whether one might once more is known.
    fn find_given(&mut self, wanted: Wanted) -> Result<Span, bool> {
        let mut might = false;
        for implication in self.constraints.chain(wanted.implication) {
            for &given in &implication.givens {
                if self.store.might_become_equal(given, wanted.constraint) {
                    if self.store.equal(given, wanted.constraint) {
                        return Ok(implication.span);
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
                    [parts.0, parts.1]
                        .iter()
                        .map(|&part| self.store.named(class, &[part]))
                        .collect(),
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
            if !self.log.failures.last().is_some_and(Failure::is_limit) {
                let class = self.store.head_constructor(wanted.original).map(|class| class.name);
                let fault = Fault::Limit(Limit::InstanceDepth(class));
                self.log.fail(wanted.place, Problem::Fault(Box::new(fault)));
            }
            return;
        }
        round.ancestors.push(wanted.constraint);
        for &constraint in premises {
            let failures = self.log.failures.len();
            deeper(|| self.reduce(Wanted { constraint, depth: wanted.depth + 1, ..wanted }, round));
            if self.log.failures[failures..].last().is_some_and(Failure::is_limit) {
                break;
            }
        }
        round.ancestors.pop();
    }

    /// Keeps a constraint for later if anything about it can still change.
    fn postpone(&mut self, wanted: Wanted, shortfall: Shortfall) {
        if self.store.metas(&[wanted.constraint], 0).is_empty() {
            self.give_up(wanted, shortfall);
        } else {
            self.constraints.wanted.push(wanted);
        }
    }

    pub(super) fn give_up(&mut self, wanted: Wanted, shortfall: Shortfall) {
        let Wanted { constraint, original, place, need, implication, unit, .. } = wanted;
        if !self.store.has_error(constraint) {
            let enclosing = self
                .constraints
                .chain(implication)
                .find(|implication| implication.declared)
                .map(|implication| implication.span);
            self.log.failures.push(Failure {
                unit,
                place,
                problem: Problem::Unsolved { constraint, original, need, shortfall, enclosing },
            });
        }
    }

    /// Why a constraint that waited to the end is still unmet.
    pub(super) fn shortfall(&mut self, constraint: TypeId) -> Shortfall {
        let (head, arguments) = self.store.spine(constraint);
        let open = |node| matches!(node, Node::Meta { .. } | Node::Bound(_));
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
