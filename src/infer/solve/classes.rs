//! Reducing one class constraint: by a given, by the language itself, or by an instance.

use super::choice::Choice;
use super::{Round, Solver, Wanted};
use crate::infer::fault::{Fault, Limit};
use crate::infer::log::Log;
use crate::infer::{Discharge, Event, Failure, Problem, Shortfall};
use crate::source::{Extension, Span, deeper, limits};
use crate::types::{Node, Store, Substitution, TypeId, TypeIds, known};

impl Solver<'_, '_> {
    /// Call it where the constraint arose.
    pub(super) fn reduce(&mut self, mut wanted: Wanted, round: &mut Round) {
        if !self.store.step() {
            return;
        }
        // Events name the constraint as it was wanted.
        let constraint = wanted.constraint;
        if !self.store.head_constructor(constraint).is_some_and(known::is_equality) {
            wanted.constraint = self.normalise(constraint);
        }
        let (head, arguments) = self.store.full_spine(wanted.constraint);
        let class = match self.store.node(head) {
            Node::Error => return,
            Node::Forall(_) => return self.reduce_quantified(wanted, round),
            Node::Constructor(class) => Some(class),
            _ => None,
        };
        if arguments.iter().any(|&part| matches!(self.store.head(part), Node::Error))
            || class.is_some_and(|class| self.reduce_special(wanted, class, &arguments, round))
        {
            return;
        }
        let discharge = |log: &mut Log, how| log.record(|| Event::Discharged { constraint, how });
        if let (Some(class), &[argument]) = (class, &arguments[..])
            && !round.seen.insert((class, self.store.expand(argument), wanted.implication))
        {
            return discharge(self.log, Discharge::Repeated);
        }
        let blocked = match self.find_given(wanted.constraint) {
            Ok((span, premises)) => {
                discharge(self.log, Discharge::Given(span));
                return self.reduce_premises(wanted, &premises, false, round);
            }
            Err(might_be_given) => {
                might_be_given && !self.environment.has(Extension::IncoherentInstances)
            }
        };
        let Some(class) = class else { return self.postpone(wanted, Shortfall::Missing) };
        let may_wait = blocked && class != known::COERCIBLE && !known::is_constraint_tuple(class);
        if let Some(premises) = (!may_wait).then(|| self.built_in(class, &arguments)).flatten() {
            discharge(self.log, Discharge::BuiltIn(premises.clone()));
            return self.reduce_premises(wanted, &premises, true, round);
        }
        match self.choose_instance(class, &arguments) {
            Choice::One { instance, premises } if !blocked => {
                let (store, entries) = (&mut *self.store, &self.environment.instances.entries);
                self.log.record(|| {
                    let how = Discharge::Instance {
                        scheme: entries[instance].whole(store),
                        premises: premises.clone(),
                    };
                    Event::Discharged { constraint, how }
                });
                self.reduce_premises(wanted, &premises, true, round);
            }
            _ if self.improve_from_givens(wanted)
                || self.improve_from_instances(wanted, class, &arguments) =>
            {
                round.improved = true;
                self.constraints.wanted.push(wanted);
            }
            Choice::Several => self.postpone(wanted, Shortfall::Overlapping),
            _ if blocked => self.constraints.wanted.push(wanted),
            _ => self.postpone(wanted, Shortfall::Missing),
        }
    }

    /// `forall a. C a => D a` holds if `D a` does for a new skolem, given `C a`.
    fn reduce_quantified(&mut self, wanted: Wanted, round: &mut Round) {
        let scope = self.scope();
        let span = self
            .constraints
            .chain(wanted.implication)
            .next()
            .map_or_else(Span::default, |it| it.span);
        let constraint = self.skolemise_shallowly(wanted.constraint, span);
        let (implication, level) = (self.constraints.innermost, self.store.level);
        self.reduce_premises(Wanted { implication, level, ..wanted }, &[constraint], false, round);
        self.leave(scope);
    }

    /// The place of the given that meets a constraint, with the premises of a quantified one; or else
    /// whether one might meet it once more is known.
    pub(super) fn find_given(&mut self, constraint: TypeId) -> Result<(Span, TypeIds), bool> {
        let (mut might, mut quantified) = (false, None::<(Span, TypeIds)>);
        for (given, span) in self.facts() {
            if self.store.as_forall(given).is_some() {
                // Of several that fit, the one that asks least is taken.
                let premises = self.match_quantified(given, constraint);
                if let Some(premises) = premises
                    .filter(|it| quantified.as_ref().is_none_or(|(_, best)| it.len() < best.len()))
                {
                    quantified = Some((span, premises));
                }
            } else if self.store.head_constructor(given) == Some(known::UNSATISFIABLE) {
                return Ok((span, TypeIds::new()));
            } else if self.store.might_become_equal(given, constraint) {
                if self.store.equal(given, constraint) {
                    return Ok((span, TypeIds::new()));
                }
                might = true;
            }
        }
        quantified.ok_or(might)
    }

    pub(super) fn match_quantified(
        &mut self,
        given: TypeId,
        constraint: TypeId,
    ) -> Option<TypeIds> {
        let (scheme, mut found) = (self.store.flat_quantifier(given), Substitution::default());
        let fits = self.store.matches(&scheme.variables, scheme.body, constraint, &mut found)
            && self.environment.match_kinds(self.store, &scheme.variables, &mut found);
        fits.then(|| self.store.open_with(scheme, &found).context)
    }

    /// As in GHC, a constraint that an instance reduces may be assumed while its premises are proved.
    pub(super) fn reduce_premises(
        &mut self,
        wanted: Wanted,
        premises: &[TypeId],
        may_assume: bool,
        round: &mut Round,
    ) {
        if premises.is_empty() {
            return;
        }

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
        round.ancestors.push(if may_assume { wanted.constraint } else { Store::ERROR });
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
    pub(super) fn postpone(&mut self, wanted: Wanted, shortfall: Shortfall) {
        let is_provisional =
            self.inert(wanted.implication).is_some_and(|inert| inert.is_provisional);
        // An implicit parameter can go into any inferred context.
        let is_implicit =
            self.store.head_constructor(wanted.constraint) == Some(known::IMPLICIT_PARAMETER);
        if !is_provisional && !is_implicit && self.store.metas(&[wanted.constraint], 0).is_empty() {
            self.give_up(wanted, shortfall);
        } else {
            self.constraints.wanted.push(wanted);
        }
    }

    pub(super) fn give_up(&mut self, wanted: Wanted, shortfall: Shortfall) {
        match self.as_equality(wanted.constraint) {
            Some((left, right)) => {
                let clash = self.stuck_clash(left, right);
                self.fail_equality(wanted, clash);
            }
            None => self.report_unsolved(wanted, shortfall),
        }
    }

    pub(super) fn as_equality(&mut self, constraint: TypeId) -> Option<(TypeId, TypeId)> {
        let (class, arguments) = self.store.as_named(constraint)?;
        let [.., left, right] = arguments[..] else { return None };
        known::is_equality(class).then_some((left, right))
    }

    pub(super) fn report_unsolved(&mut self, wanted: Wanted, shortfall: Shortfall) {
        let Wanted { constraint, original, place, need, implication, unit, .. } = wanted;
        if !self.store.has_error(constraint) && !self.met_by_older_instance(wanted) {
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
        if self.as_equality(constraint).is_some()
            || self.store.metas(&[constraint], 0).is_empty() && self.store.has_family(constraint)
        {
            return Shortfall::Missing;
        }
        let (head, arguments) = self.store.full_spine(constraint);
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
