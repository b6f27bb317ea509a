//! The end of a module: defaulting, and the constraints that nothing decides.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Mark, Solver, Wanted};
use crate::infer::{Discharge, Event, Need, Shortfall};
use crate::source::Extension;
use crate::types::known::*;
use crate::types::{Entity, Node, Store, TypeId, TypeIds};

const NUMERIC: [Entity; 7] = [NUM, REAL, INTEGRAL, FRACTIONAL, FLOATING, REAL_FRAC, REAL_FLOAT];

/// The other classes that do not stand in the way of defaulting.
const STANDARD: [Entity; 17] = [
    EQ,
    ORD,
    ENUM,
    IX,
    BOUNDED,
    SHOW,
    READ,
    FUNCTOR,
    APPLICATIVE,
    ALTERNATIVE,
    MONAD,
    MONAD_PLUS,
    SEMIGROUP,
    MONOID,
    FOLDABLE,
    TRAVERSABLE,
    IS_STRING,
];

/// With ExtendedDefaultRules, one of these is reason enough to default.
const INTERACTIVE: [Entity; 5] = [SHOW, EQ, ORD, FOLDABLE, TRAVERSABLE];

/// A metavariable with the constraints of the form `Class metavariable`.
struct Undecided {
    variable: TypeId,
    constraints: SmallVec<[(Entity, Wanted); 2]>,
}

impl Solver<'_, '_> {
    /// Solves, defaults or reports everything that is still wanted.
    pub fn finish(&mut self) {
        self.solve(Mark(0));
        while self.apply_defaults() {
            self.solve(Mark(0));
        }
        let left = std::mem::take(&mut self.constraints.wanted);
        let (ambiguous, hopeless): (Vec<_>, Vec<_>) = left
            .into_iter()
            .partition(|wanted| self.shortfall(wanted.constraint) == Shortfall::Ambiguous);
        for wanted in hopeless {
            let shortfall = self.shortfall(wanted.constraint);
            self.give_up(wanted, shortfall);
        }
        // Next to another failure, an ambiguity is most likely its consequence.
        let failed: FxHashSet<_> = self.log.failures.iter().map(|failure| failure.unit).collect();
        let mut reported = FxHashSet::default();
        let (excused, mut ambiguous): (Vec<_>, Vec<_>) =
            ambiguous.into_iter().partition(|wanted| failed.contains(&wanted.unit));
        for wanted in excused {
            reported.extend(self.store.metas(&[wanted.constraint], 0));
        }
        ambiguous.sort_by_key(|wanted| wanted.need == Need::Literal);
        for wanted in ambiguous {
            let metas = self.store.metas(&[wanted.constraint], 0);
            if !metas.iter().any(|meta| reported.contains(meta)) {
                self.give_up(wanted, Shortfall::Ambiguous);
            }
            reported.extend(metas);
        }
    }

    /// Says whether any metavariable got a default.
    fn apply_defaults(&mut self) -> bool {
        if self.constraints.wanted.is_empty() {
            return false;
        }
        let [standard, extended] = [false, true].map(|is_extended| self.default_types(is_extended));
        let mut holds = FxHashMap::default();
        let mut progress = false;
        for Undecided { variable, constraints } in self.undecided() {
            let is_extended = constraints.iter().all(|(_, wanted)| self.is_extended(wanted));
            let types = if is_extended { &extended } else { &standard };
            let mut suits = |&candidate: &TypeId| {
                let kinds = [variable, candidate]
                    .map(|it| self.environment.kind_of(self.store, it).unwrap_or(Store::TYPE));
                self.store.might_become_equal(kinds[0], kinds[1])
                    && constraints.iter().all(|&(class, wanted)| {
                        *holds.entry((class, candidate)).or_insert_with(|| {
                            let head = self.store.constructor(class);
                            let is_poly_kinded =
                                self.store.full_spine(wanted.constraint).1.len() > 1;
                            let constraint = self.store.apply_kinded(
                                head,
                                &kinds[1..1 + usize::from(is_poly_kinded)],
                                &[candidate],
                            );
                            self.unmet(|solver| {
                                solver.want_all(&[constraint], wanted.place, wanted.need)
                            })
                            .is_empty()
                        })
                    })
            };
            if let Some(&chosen) = types.iter().find(|candidate| suits(candidate)) {
                progress |= self.unify(variable, chosen).is_ok();
                for (_, Wanted { constraint, .. }) in constraints {
                    self.log.record(|| Event::Discharged {
                        constraint,
                        how: Discharge::Defaulted(chosen),
                    });
                }
            }
        }
        self.store.deferred.clear();
        progress
    }

    fn is_extended(&self, wanted: &Wanted) -> bool {
        self.environment.has(Extension::ExtendedDefaultRules)
            || wanted.unit.is_some() && wanted.unit == self.constraints.interactive
    }

    fn default_types(&mut self, is_extended: bool) -> TypeIds {
        self.environment.default_types.clone().unwrap_or_else(|| {
            let mut types: TypeIds = [UNIT, LIST, INTEGER, DOUBLE]
                [if is_extended { 0 } else { 2 }..]
                .iter()
                .map(|&name| self.store.named(name, &[]))
                .collect();
            if self.environment.has(Extension::OverloadedStrings) {
                types.push(self.store.string());
            }
            types
        })
    }

    /// The metavariables that the Report lets us default, or the extended rules.
    fn undecided(&mut self) -> Vec<Undecided> {
        let mut found: Vec<Undecided> = Vec::new();
        let (mut position, mut excluded) = (FxHashMap::default(), FxHashSet::default());
        for index in 0..self.constraints.wanted.len() {
            let wanted = self.constraints.wanted[index];
            let is_extended = self.is_extended(&wanted);
            let (head, arguments) = self.store.spine(wanted.constraint);
            match (self.store.node(head), &arguments[..]) {
                (Node::Constructor(class), &[argument])
                    if matches!(self.store.view(argument), Node::Meta { .. })
                        && (is_extended
                            || NUMERIC.contains(&class)
                            || STANDARD.contains(&class)) =>
                {
                    let variable = self.store.expand(argument);
                    let at = *position.entry(variable).or_insert_with(|| {
                        found.push(Undecided { variable, constraints: SmallVec::new() });
                        found.len() - 1
                    });
                    found[at].constraints.push((class, wanted));
                }
                _ if is_extended => {}
                _ => excluded.extend(self.store.metas(&[wanted.constraint], 0)),
            }
        }
        let strings = self.environment.has(Extension::OverloadedStrings);
        found.retain(|Undecided { variable, constraints }| {
            !excluded.contains(variable)
                && constraints.iter().any(|(class, wanted)| {
                    NUMERIC.contains(class)
                        || self.is_extended(wanted) && INTERACTIVE.contains(class)
                        || strings && *class == IS_STRING
                })
        });
        found
    }
}
