//! Types part of the program again with some changes (a probe), within a budget of steps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::use_graph::UseGraph;
use crate::infer::{Change, Checker, Failure, Place, Problem, Replay, Replayed, Shortfall, UnitId};
use crate::trs::VariableId;
use crate::types::Node;
use crate::wording::types::is_numeric;

/// Work is counted in the store's steps, and this many for each place that a probe goes over.
const STEPS_PER_PLACE: u64 = 2;
/// What a probe costs however little it checks.
const STEPS_PER_PROBE: u64 = 30;
const STEPS_PER_ERROR: u64 = 600_000;
const STEPS_PER_FILE: u64 = 2_000_000;
/// Allowed beyond [`STEPS_PER_FILE`], for each term of the file.
const STEPS_PER_TERM: u64 = 10;
/// How many users of a changed definition are typed again with it, and how many places they may have in all.
const USERS: usize = 5;
const USER_PLACES: usize = 400;

/// Runs probes in which the mistakes that were found so far count as repaired.
pub struct Prober<'c, 'a> {
    pub checker: &'c mut Checker<'a>,
    pub use_graph: UseGraph<'a>,
    /// Changes that stand for the repair of a mistake that is reported.
    assumed_repairs: FxHashMap<UnitId, Vec<Change>>,
    /// The places of conflicts that a reported error already explains. Probes ignore them.
    explained: FxHashSet<Place>,
    left_for_file: u64,
    left_for_error: u64,
}

/// The units that a change could affect, which a probe therefore types again.
#[derive(Clone)]
pub struct Affected {
    /// The unit that has the conflict.
    pub failing: UnitId,
    /// The unit in which changes are made.
    pub changed: UnitId,
    units: Vec<UnitId>,
    /// How many places the units have in all.
    places: u64,
    /// Whether the change is to ignore a top-level signature.
    loses_signature: bool,
    /// Whether an ambiguous numeric constraint counts as a conflict.
    pub counts_ambiguity: bool,
}

/// The conflicts that a probe meets.
#[derive(Clone, Default)]
pub struct Conflicts {
    /// In the failing unit and the changed one, each once, in the order of checking.
    pub own: Vec<Place>,
    /// In the other units.
    pub others: Vec<Place>,
    /// How many are in the failing unit.
    pub failing: usize,
    /// How many other units have a conflict.
    pub elsewhere: usize,
    /// How many inferred constraints are like `Num [a]`, which move the conflict to the callers.
    pub unsatisfiable: usize,
}

impl<'c, 'a> Prober<'c, 'a> {
    pub fn new(checker: &'c mut Checker<'a>) -> Self {
        let left_for_file =
            STEPS_PER_FILE + STEPS_PER_TERM * checker.program.nodes.terms.len() as u64;
        let use_graph = UseGraph::new(checker);
        let (assumed_repairs, explained) = Default::default();
        Self { checker, use_graph, assumed_repairs, explained, left_for_file, left_for_error: 0 }
    }

    pub fn begin_error(&mut self) {
        self.left_for_error = STEPS_PER_ERROR;
    }

    pub fn is_out_of_budget(&self) -> bool {
        self.left_for_file == 0
    }

    /// Takes steps from the budget, and says whether the search may go on.
    pub fn spend(&mut self, steps: u64) -> bool {
        self.left_for_file = self.left_for_file.saturating_sub(steps);
        self.left_for_error = self.left_for_error.saturating_sub(steps);
        self.left_for_error > 0 && self.left_for_file > 0
    }

    pub fn assume_repaired(&mut self, unit: UnitId, changes: &[Change]) {
        self.assumed_repairs.entry(unit).or_default().extend_from_slice(changes);
    }

    pub fn has_mistake(&self, unit: UnitId) -> bool {
        self.assumed_repairs.contains_key(&unit)
    }

    pub fn mark_explained(&mut self, places: impl IntoIterator<Item = Place>) {
        self.explained.extend(places);
    }

    pub fn is_explained(&self, place: Place) -> bool {
        self.explained.contains(&place)
    }

    pub fn is_signed(&self, unit: UnitId) -> bool {
        self.use_graph
            .defined(unit)
            .iter()
            .all(|&variable| self.checker.declared(variable).is_some())
    }

    /// The units of `path`, which leads from the changed unit to the failing one, and the changed
    /// unit's users. A signature shields the users, unless the change is to ignore it.
    pub fn affected_by(&mut self, path: &[UnitId], loses_signature: bool) -> Affected {
        let (changed, failing) = (path[0], path[path.len() - 1]);
        let (mut units, mut room) = (path.to_vec(), USER_PLACES);
        if loses_signature || !self.is_signed(changed) {
            let users: Vec<_> = self.use_graph.users(changed).iter().copied().take(USERS).collect();
            for user in users.into_iter().filter(|user| !path.contains(user)) {
                if let Some(left) = room.checked_sub(self.size(user)) {
                    units.push(user);
                    room = left;
                }
            }
        }
        let mut affected = Affected {
            failing,
            changed,
            units,
            places: 0,
            loses_signature,
            counts_ambiguity: false,
        };
        self.arrange(&mut affected);
        affected
    }

    /// Adds the mentioned definitions that fall under the monomorphism restriction. Their uses
    /// decide their types, so a change to a use affects them.
    fn with_values(&mut self, affected: &Affected) -> Affected {
        let (mut wider, mut room) = (affected.clone(), USER_PLACES);
        for &unit in &affected.units {
            for &variable in self.use_graph.contents(self.checker, unit).mentioned() {
                let definer = self.use_graph.definer(variable).filter(|&definer| {
                    self.use_graph.is_value(definer) && !self.is_signed(definer)
                });
                if let Some(definer) = definer.filter(|definer| !wider.units.contains(definer))
                    && let Some(left) = room.checked_sub(self.size(definer) + USER_PLACES / 20)
                {
                    wider.units.push(definer);
                    room = left;
                }
            }
        }
        self.arrange(&mut wider);
        wider
    }

    fn size(&mut self, unit: UnitId) -> usize {
        self.use_graph.contents(self.checker, unit).size()
    }

    /// Puts the units in checking order. One whose signature is ignored goes first, so that its
    /// users see its inferred type.
    fn arrange(&mut self, affected: &mut Affected) {
        affected
            .units
            .sort_by_key(|&unit| (!(affected.loses_signature && unit == affected.changed), unit));
        affected.units.dedup();
        affected.places = affected.units.iter().map(|&unit| self.size(unit) as u64).sum();
    }

    /// One unit, without its users.
    pub fn affected_alone(&mut self, unit: UnitId, counts_ambiguity: bool) -> Affected {
        let places = self.size(unit) as u64;
        Affected {
            failing: unit,
            changed: unit,
            units: vec![unit],
            places,
            loses_signature: false,
            counts_ambiguity,
        }
    }

    /// Finds units whose unchanged probe meets the conflict: first with the monomorphic values that
    /// `affected` mentions, and then without them.
    pub fn reproduce(
        &mut self,
        affected: Affected,
        is_met: impl Fn(&Conflicts) -> bool,
    ) -> Option<(Affected, Conflicts)> {
        let wider = Some(self.with_values(&affected))
            .filter(|wider| wider.units.len() > affected.units.len());
        wider.into_iter().chain([affected]).find_map(|affected| {
            let conflicts = self.conflicts(&affected, &[]).filter(&is_met)?;
            Some((affected, conflicts))
        })
    }

    /// Runs a probe, if the budget allows. A detailed one, made for a message, is always allowed.
    pub fn run<R>(
        &mut self,
        affected: &Affected,
        changes: &[Change],
        detailed: bool,
        inspect: impl FnOnce(&mut Checker<'a>, &Replayed, Conflicts) -> R,
    ) -> Option<R> {
        let assumed_repairs =
            affected.units.iter().filter_map(|unit| self.assumed_repairs.get(unit)).flatten();
        let changes: Vec<Change> = assumed_repairs.chain(changes).cloned().collect();
        if !self
            .spend(STEPS_PER_PROBE + (STEPS_PER_PLACE + changes.len() as u64 / 8) * affected.places)
            && !detailed
        {
            return None;
        }
        let (before, use_graph, explained) =
            (self.checker.steps(), &self.use_graph, &self.explained);
        let replay = Replay {
            units: &affected.units,
            changes: &changes,
            keeps_uses_apart: true,
            skips_defaulting: detailed,
            records: detailed,
            ..Replay::default()
        };
        let result = self.checker.replay(replay, |checker, probed| {
            (!checker.is_exhausted()).then(|| {
                let mut conflicts = affected.conflicts(checker, &probed.failures, explained);
                let variables = affected.units.iter().flat_map(|&unit| use_graph.defined(unit));
                conflicts.unsatisfiable =
                    variables.filter(|&&it| has_unsatisfiable_context(checker, it)).count();
                inspect(checker, probed, conflicts)
            })
        });
        self.spend(self.checker.steps() - before);
        result
    }

    pub fn conflicts(&mut self, affected: &Affected, changes: &[Change]) -> Option<Conflicts> {
        self.run(affected, changes, false, |_, _, conflicts| conflicts)
    }
}

impl Conflicts {
    /// A copy in which `own` has only the places that pass `keep`.
    pub fn keeping(&self, keep: impl Fn(&Place) -> bool) -> Self {
        let own: Vec<Place> = self.own.iter().copied().filter(keep).collect();
        Self {
            failing: self.failing.saturating_sub(self.own.len() - own.len()),
            own,
            ..self.clone()
        }
    }
}

impl Affected {
    fn conflicts(
        &self,
        checker: &mut Checker,
        failures: &[Failure],
        explained: &FxHashSet<Place>,
    ) -> Conflicts {
        let (mut found, mut seen, mut units) =
            (Conflicts::default(), FxHashSet::default(), FxHashSet::default());
        for failure in failures {
            if explained.contains(&failure.place)
                || !is_searchable(checker, failure, self.counts_ambiguity)
            {
                continue;
            }
            if failure.unit != Some(self.failing) && failure.unit != Some(self.changed) {
                found.others.push(failure.place);
            } else if seen.insert(failure.place) {
                found.own.push(failure.place);
                found.failing += usize::from(failure.unit == Some(self.failing));
            }
            units.extend(failure.unit.filter(|&unit| unit != self.failing));
        }
        Conflicts { elsewhere: units.len(), ..found }
    }
}

/// Whether a failure is a contradiction, which relaxing a place may remove. An ambiguity is not one,
/// except that of a number which no default type suits, such as a whole and fractional one.
pub fn is_searchable(checker: &mut Checker, failure: &Failure, counts_ambiguity: bool) -> bool {
    match failure.problem {
        Problem::Mismatch { .. } | Problem::Unsolved { shortfall: Shortfall::Missing, .. } => true,
        Problem::Unsolved { shortfall: Shortfall::Ambiguous, constraint, .. } => {
            counts_ambiguity && checker.types().head_constructor(constraint).is_some_and(is_numeric)
        }
        _ => false,
    }
}

fn has_unsatisfiable_context(checker: &mut Checker, variable: VariableId) -> bool {
    let scheme = checker.scheme(variable);
    let context = checker.types().quantifier(scheme).context;
    checker.declared(variable).is_none()
        && context.iter().any(|&constraint| match checker.types().spine(constraint).1[..] {
            [only] => matches!(checker.types().head(only), Node::Constructor(_)),
            _ => false,
        })
}
