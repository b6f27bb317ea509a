//! From the types of a group, and the class constraints left over, to type schemes.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Mark, Rewriter, Solver, Wanted};
use crate::infer::fault::{Feature, TypeFault};
use crate::infer::{Discharge, Event, Need, Place, Shortfall};
use crate::source::{Extension, Span};
use crate::trs::VariableId;
use crate::types::{Node, Store, TypeId, TypeIds, known};

/// One of the things that are generalised together.
pub(in crate::infer) struct Member {
    pub variable: Option<VariableId>,
    /// Its type before, and its scheme after.
    pub scheme: TypeId,
    pub span: Span,
}

/// A constraint that may go into a context, with the metavariables in it that can be generalised.
struct Candidate {
    wanted: Wanted,
    variables: TypeIds,
    /// An implicit parameter goes into the context whatever its variables are.
    is_implicit: bool,
}

impl Solver<'_, '_> {
    /// Leaves the group's level. What was wanted since `mark` goes into contexts or stays wanted.
    pub fn generalise(&mut self, mark: Mark, members: &mut [Member], restricted: bool) {
        self.solve(mark);
        self.store.level -= 1;
        let level = self.store.level;
        for member in members.iter_mut() {
            member.scheme =
                Rewriter::new(self.store, self.environment, &[]).normalise(member.scheme);
        }
        if !self.environment.has(Extension::PolyKinds) {
            members.iter().for_each(|member| self.default_kinds(member.scheme));
        }
        let context = if self.constraints.since(mark).is_empty() {
            Vec::new()
        } else {
            self.infer_context(mark, members, restricted)
        };
        let own: SmallVec<[TypeIds; 2]> =
            members.iter().map(|member| self.store.metas(&[member.scheme], level)).collect();
        for &variable in
            own.iter().flatten().chain(context.iter().flat_map(|candidate| &candidate.variables))
        {
            self.store.quantify(variable);
        }
        for candidate in &context {
            self.store.refresh_levels(candidate.wanted.constraint);
        }
        for (member, variables) in members.iter_mut().zip(own) {
            self.store.refresh_levels(member.scheme);
            member.scheme = if context.is_empty() {
                self.store.forall(variables, TypeIds::new(), member.scheme)
            } else {
                self.constrained_scheme(member, variables, &context)
            };
            if context.is_empty()
                && member.variable.is_some()
                && self.store.has_family(member.scheme)
            {
                self.check_unambiguous(member);
            }
        }
        if !context.is_empty() {
            self.give_to_residuals(mark, &context);
        }
        // An equality that waited for one of these variables fails now, while its group can still be told.
        let residuals: TypeIds =
            self.constraints.since(mark).iter().map(|it| it.constraint).collect();
        if residuals.into_iter().any(|it| self.as_equality(it).is_some()) {
            self.solve(mark);
        }
    }

    /// Without PolyKinds, a kind that nothing decides is `Type`.
    fn default_kinds(&mut self, monotype: TypeId) {
        let level = self.store.level;
        for variable in self.store.metas(&[monotype], level) {
            let kind = self.store.bound_binder(variable).kind;
            if kind != Store::TYPE {
                self.store
                    .metas(&[kind], level)
                    .into_iter()
                    .for_each(|it| _ = self.store.bind(it, Store::TYPE));
            }
        }
    }

    /// What stays wanted inside a match may follow from the context that was just inferred.
    fn give_to_residuals(&mut self, mark: Mark, context: &[Candidate]) {
        if self.constraints.since(mark).is_empty() {
            return;
        }
        let context: TypeIds =
            context.iter().map(|candidate| candidate.wanted.constraint).collect();
        let givens = self.environment.with_superclasses(self.store, &context);
        let is_given =
            |it: &Wanted| givens.iter().any(|&given| self.store.equal(given, it.constraint));
        let met: Vec<bool> = self.constraints.since(mark).iter().map(is_given).collect();
        self.constraints.remove(mark, &met);
    }

    fn check_unambiguous(&mut self, member: &Member) {
        if let Some(constraint) = self.ambiguous_constraint(member.scheme) {
            let class = self
                .store
                .head_constructor(constraint)
                .filter(|&it| !known::is_equality(it))
                .map(|it| it.name);
            let scheme = self.store.export(member.scheme);
            self.log.fault(member.span, TypeFault::Ambiguous { scheme, class });
        }
    }

    /// An equality as GHC would write it in a context: a family on the left, and of two the actual type's.
    fn oriented(&mut self, wanted: Wanted) -> TypeId {
        let Some((left, right)) = self.as_equality(wanted.constraint) else {
            return wanted.constraint;
        };
        let [first, second] =
            [left, right].map(|side| matches!(self.store.view(side), Node::Family(_)));
        let is_reversed = second && (!first || matches!(wanted.need, Need::Equation(_)));
        if is_reversed { self.equality(right, left) } else { wanted.constraint }
    }

    /// Whether a constraint that is stuck could stand in an inferred context at `level`.
    fn is_quantifiable(&mut self, wanted: Wanted, level: u32) -> bool {
        // Nothing floats out of a match that refines types.
        let is_refined = self
            .inert(wanted.implication)
            .is_some_and(|it| it.refinement.touchable_from > level + 1);
        !is_refined
            && !self.store.has_skolem(wanted.constraint, level)
            && self.store.custom_error(wanted.constraint).is_none()
            && (self.store.has_family(wanted.constraint)
                || self.as_equality(wanted.constraint).is_none())
    }

    fn infer_context(
        &mut self,
        mark: Mark,
        members: &[Member],
        restricted: bool,
    ) -> Vec<Candidate> {
        let level = self.store.level;
        let left = SmallVec::<[Wanted; 4]>::from_slice(self.constraints.since(mark));
        if restricted {
            left.iter().for_each(|wanted| self.store.keep_monomorphic(wanted.constraint));
            return Vec::new();
        }

        let candidate = |&wanted: &Wanted| {
            let wanted = Wanted { constraint: self.oriented(wanted), ..wanted };
            let constraint = wanted.constraint;
            let local = !self.is_quantifiable(wanted, level);
            let is_implicit =
                self.store.head_constructor(constraint) == Some(known::IMPLICIT_PARAMETER);
            Candidate {
                wanted,
                is_implicit: is_implicit && !local,
                variables: if local {
                    TypeIds::new()
                } else {
                    self.store.metas(&[constraint], level)
                },
            }
        };
        let candidates: Vec<Candidate> = left.iter().map(candidate).collect();
        let types: TypeIds = members.iter().map(|member| member.scheme).collect();
        let mut variables = self.store.metas(&types, level);
        let reached = self.reach(&mut variables, &candidates);
        self.constraints.remove(mark, &reached);
        let context: Vec<Candidate> = candidates
            .into_iter()
            .zip(reached)
            .filter_map(|(candidate, reached)| reached.then_some(candidate))
            .collect();
        for candidate in &context {
            let constraint = candidate.wanted.constraint;
            self.log.record(|| Event::Discharged { constraint, how: Discharge::Quantified });
        }
        self.minimal(context)
    }

    /// Which constraints touch `variables`, directly or through one another. Adds theirs to them.
    fn reach(&mut self, variables: &mut TypeIds, candidates: &[Candidate]) -> Vec<bool> {
        let mut known: FxHashSet<TypeId> = variables.iter().copied().collect();
        let mut reached = vec![false; candidates.len()];
        loop {
            let before = variables.len();
            for (candidate, reached) in candidates.iter().zip(&mut reached) {
                if self.store.step()
                    && !*reached
                    && (candidate.is_implicit
                        || candidate.variables.iter().any(|variable| known.contains(variable)))
                {
                    *reached = true;
                    variables.extend(
                        candidate
                            .variables
                            .iter()
                            .copied()
                            .filter(|&variable| known.insert(variable)),
                    );
                }
            }
            if variables.len() == before {
                return reached;
            }
        }
    }

    /// Drops each constraint that repeats another or follows from it by superclasses.
    fn minimal(&mut self, mut context: Vec<Candidate>) -> Vec<Candidate> {
        if context.len() < 2 {
            return context;
        }
        let level = self.store.level;
        let mut implied: FxHashMap<TypeId, TypeIds> = FxHashMap::default();
        for candidate in &context {
            for superclass in self
                .environment
                .with_superclasses(self.store, &[candidate.wanted.constraint])
                .into_iter()
                .skip(1)
            {
                if let Some(&first) = self.store.metas(&[superclass], level).first() {
                    implied.entry(first).or_default().push(superclass);
                }
            }
        }
        context.retain(|candidate| {
            let others = implied
                .entry(candidate.variables.first().copied().unwrap_or(Store::ERROR))
                .or_default();
            let needed =
                !others.iter().any(|&other| self.store.equal(other, candidate.wanted.constraint));
            others.push(candidate.wanted.constraint);
            needed
        });
        context
    }

    /// A member takes the constraints that its own type reaches. It chooses freely for the others.
    fn constrained_scheme(
        &mut self,
        member: &Member,
        mut variables: TypeIds,
        context: &[Candidate],
    ) -> TypeId {
        let visible = variables.len();
        let reached = self.reach(&mut variables, context);
        let (mut own, mut others) = (Vec::new(), TypeIds::new());
        for (candidate, reached) in context.iter().zip(reached) {
            if reached { own.push(candidate) } else { others.push(candidate.wanted.constraint) }
        }
        let place = member.variable.map_or(Place::Other(member.span), Place::Definition);
        if !others.is_empty() {
            let unreached: TypeIds =
                context.iter().flat_map(|candidate| &candidate.variables).copied().collect();
            let unreached = self.store.variables(&unreached);
            let rest = self.store.forall(unreached, others, member.scheme);
            let rest = self.store.quantifier(rest);
            let chosen = self.store.instantiate(rest).context;
            self.want_all(&chosen, place, Need::Use);
        }
        if own.len() > 1 {
            let position: FxHashMap<TypeId, usize> = variables.iter().copied().zip(0..).collect();
            own.sort_by_cached_key(|candidate| {
                (
                    candidate.variables.first().map(|it| position[it]),
                    self.store
                        .head_constructor(candidate.wanted.constraint)
                        .map(|class| class.name.as_str()),
                )
            });
        }
        let writable = member.variable.is_none()
            || own.iter().all(|candidate| self.check_inferred(candidate.wanted, member));
        let hidden = variables.len() > visible;
        let context = own.iter().map(|candidate| candidate.wanted.constraint).collect();
        let scheme = self.store.forall(variables, context, member.scheme);
        if writable && self.store.has_family(scheme) {
            if member.variable.is_some() {
                self.check_unambiguous(&Member { scheme, ..*member });
            }
        } else if writable
            && hidden
            && let Some(constraint) = self.ambiguous_constraint(scheme)
        {
            let class = self.store.head_constructor(constraint);
            let culprit = own.iter().find(|candidate| {
                self.store.head_constructor(candidate.wanted.constraint) == class
            });
            let wanted = culprit.unwrap_or(&own[0]).wanted;
            let shortfall = self.shortfall(wanted.constraint);
            self.give_up(wanted, shortfall);
        }
        scheme
    }

    /// An inferred constraint must be one that could be written.
    fn check_inferred(&mut self, wanted: Wanted, member: &Member) -> bool {
        if self.environment.has(Extension::FlexibleContexts)
            || self
                .store
                .head_constructor(wanted.constraint)
                .is_some_and(|it| known::is_equality(it) || it == known::IMPLICIT_PARAMETER)
            || !self.store.needs_flexible_contexts(wanted.constraint)
        {
            return true;
        }
        // For something like `Num [a]` the real news is that no instance fits.
        if self.store.spine(wanted.constraint).1.len() == 1 {
            self.give_up(wanted, Shortfall::Missing);
        } else {
            let feature = Feature::InferredFlexibleConstraint(self.store.export(wanted.constraint));
            self.log.require(Extension::FlexibleContexts, member.span, feature);
        }
        false
    }
}
