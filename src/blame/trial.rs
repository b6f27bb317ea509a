//! Probes, and the budget that pays for them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::Outline;
use super::wording::is_numeric;
use crate::infer::{Change, Checker, Failure, Place, Probe, Probed, Problem, Shortfall, UnitId};
use crate::trs::VariableId;
use crate::types::Node;

/// Work is counted in the store's steps, and this many for each place that a probe goes over.
const STEPS_PER_PLACE: u64 = 2;
/// What a probe costs however little it checks.
const STEPS_PER_PROBE: u64 = 30;
const STEPS_PER_ERROR: u64 = 600_000;
const STEPS_PER_FILE: u64 = 2_000_000;
/// Allowed beyond [`STEPS_PER_FILE`], for each term of the file.
const STEPS_PER_TERM: u64 = 10;
/// How many users of a definition are asked whether a change suits them, and their places in all.
const WITNESSES: usize = 5;
const WITNESS_PLACES: usize = 400;

/// The checker, with all that has been settled about the mistakes found so far.
pub struct Prober<'c, 'a> {
    pub checker: &'c mut Checker<'a>,
    pub outline: Outline<'a>,
    /// Changes that stand for the repair of a mistake that is reported.
    settled: FxHashMap<UnitId, Vec<Change>>,
    /// Where conflicts are accounted for in another way.
    excused: FxHashSet<Place>,
    left_for_file: u64,
    left_for_error: u64,
}

/// The units that a change could affect.
#[derive(Clone)]
pub struct Trial {
    /// The one with the conflict.
    pub failing: UnitId,
    /// The one in which changes are made.
    pub changed: UnitId,
    units: Vec<UnitId>,
    places: u64,
    /// Whether the change is to ignore a top-level signature.
    loses_signature: bool,
    /// Whether a constraint on numbers that nothing decides counts as a conflict.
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
    /// How many units but the failing one have one.
    pub elsewhere: usize,
    /// How many inferred constraints are like `Num [a]`, which only put a conflict off.
    pub postponed: usize,
}

impl<'c, 'a> Prober<'c, 'a> {
    pub fn new(checker: &'c mut Checker<'a>) -> Self {
        let left_for_file =
            STEPS_PER_FILE + STEPS_PER_TERM * checker.program.nodes.terms.len() as u64;
        let outline = Outline::new(checker);
        let (settled, excused) = Default::default();
        Self { checker, outline, settled, excused, left_for_file, left_for_error: 0 }
    }

    pub fn begin_error(&mut self) {
        self.left_for_error = STEPS_PER_ERROR;
    }

    pub fn is_spent(&self) -> bool {
        self.left_for_file == 0
    }

    /// Says whether the search may go on.
    pub fn spend(&mut self, steps: u64) -> bool {
        self.left_for_file = self.left_for_file.saturating_sub(steps);
        self.left_for_error = self.left_for_error.saturating_sub(steps);
        self.left_for_error > 0 && self.left_for_file > 0
    }

    pub fn settle(&mut self, unit: UnitId, changes: &[Change]) {
        self.settled.entry(unit).or_default().extend_from_slice(changes);
    }

    pub fn has_mistake(&self, unit: UnitId) -> bool {
        self.settled.contains_key(&unit)
    }

    pub fn excuse(&mut self, places: impl IntoIterator<Item = Place>) {
        self.excused.extend(places);
    }

    pub fn is_excused(&self, place: Place) -> bool {
        self.excused.contains(&place)
    }

    pub fn is_signed(&self, unit: UnitId) -> bool {
        self.outline.defined(unit).iter().all(|&variable| self.checker.declared(variable).is_some())
    }

    /// A trial of `path`, which leads from the unit to change to the failing one, and of the users
    /// of the first. Those notice a change only if it has no signature, or is about to lose it.
    pub fn trial(&mut self, path: &[UnitId], loses_signature: bool) -> Trial {
        let (changed, failing) = (path[0], path[path.len() - 1]);
        let (mut units, mut room) = (path.to_vec(), WITNESS_PLACES);
        if loses_signature || !self.is_signed(changed) {
            let users: Vec<_> =
                self.outline.users(changed).iter().copied().take(WITNESSES).collect();
            for user in users.into_iter().filter(|user| !path.contains(user)) {
                if let Some(left) = room.checked_sub(self.size(user)) {
                    units.push(user);
                    room = left;
                }
            }
        }
        let mut trial =
            Trial { failing, changed, units, places: 0, loses_signature, counts_ambiguity: false };
        self.arrange(&mut trial);
        trial
    }

    /// The trial with the plain values that it mentions. One without a signature has a single
    /// type, which its uses decide, so a change to a use can change it.
    fn with_values(&mut self, trial: &Trial) -> Trial {
        let (mut wider, mut room) = (trial.clone(), WITNESS_PLACES);
        for &unit in &trial.units {
            for &variable in self.outline.contents(self.checker, unit).mentioned() {
                let home = self
                    .outline
                    .home(variable)
                    .filter(|&home| self.outline.is_value(home) && !self.is_signed(home));
                if let Some(home) = home.filter(|home| !wider.units.contains(home))
                    && let Some(left) = room.checked_sub(self.size(home) + WITNESS_PLACES / 20)
                {
                    wider.units.push(home);
                    room = left;
                }
            }
        }
        self.arrange(&mut wider);
        wider
    }

    fn size(&mut self, unit: UnitId) -> usize {
        self.outline.contents(self.checker, unit).size()
    }

    /// What loses its signature goes first, so that its users see the type that it gets.
    fn arrange(&mut self, trial: &mut Trial) {
        trial.units.sort_by_key(|&unit| (!(trial.loses_signature && unit == trial.changed), unit));
        trial.units.dedup();
        trial.places = trial.units.iter().map(|&unit| self.size(unit) as u64).sum();
    }

    /// A trial of one unit without its users.
    pub fn trial_alone(&mut self, unit: UnitId, counts_ambiguity: bool) -> Trial {
        let places = self.size(unit) as u64;
        Trial {
            failing: unit,
            changed: unit,
            units: vec![unit],
            places,
            loses_signature: false,
            counts_ambiguity,
        }
    }

    /// The wider form of a trial if that meets the conflict, or else the trial itself if that does.
    pub fn reproduce(
        &mut self,
        trial: Trial,
        is_met: impl Fn(&Conflicts) -> bool,
    ) -> Option<(Trial, Conflicts)> {
        let wider =
            Some(self.with_values(&trial)).filter(|wider| wider.units.len() > trial.units.len());
        wider.into_iter().chain([trial]).find_map(|trial| {
            let conflicts = self.conflicts(&trial, &[]).filter(&is_met)?;
            Some((trial, conflicts))
        })
    }

    /// Runs a probe, if the budget allows. A detailed one, made for a message, is always allowed.
    pub fn run<R>(
        &mut self,
        trial: &Trial,
        changes: &[Change],
        detailed: bool,
        inspect: impl FnOnce(&mut Checker<'a>, &Probed, Conflicts) -> R,
    ) -> Option<R> {
        let settled = trial.units.iter().filter_map(|unit| self.settled.get(unit)).flatten();
        let changes: Vec<Change> = settled.chain(changes).cloned().collect();
        if !self
            .spend(STEPS_PER_PROBE + (STEPS_PER_PLACE + changes.len() as u64 / 8) * trial.places)
            && !detailed
        {
            return None;
        }
        let (before, outline, excused) = (self.checker.store.steps(), &self.outline, &self.excused);
        let result = self.checker.probe(
            Probe { units: &trial.units, changes: &changes, detailed },
            |checker, probed| {
                checker.store.exhausted().is_none().then(|| {
                    let mut conflicts = trial.conflicts(checker, probed.failures, excused);
                    let variables = trial.units.iter().flat_map(|&unit| outline.defined(unit));
                    conflicts.postponed = variables.filter(|&&it| postpones(checker, it)).count();
                    inspect(checker, &probed, conflicts)
                })
            },
        );
        self.spend(self.checker.store.steps() - before);
        result
    }

    pub fn conflicts(&mut self, trial: &Trial, changes: &[Change]) -> Option<Conflicts> {
        self.run(trial, changes, false, |_, _, conflicts| conflicts)
    }
}

impl Conflicts {
    /// These, with only some of the own ones.
    pub fn keeping(&self, keep: impl Fn(&Place) -> bool) -> Self {
        let own: Vec<Place> = self.own.iter().copied().filter(keep).collect();
        Self {
            failing: self.failing.saturating_sub(self.own.len() - own.len()),
            own,
            ..self.clone()
        }
    }
}

impl Trial {
    fn conflicts(
        &self,
        checker: &mut Checker,
        failures: &[Failure],
        excused: &FxHashSet<Place>,
    ) -> Conflicts {
        let (mut found, mut seen, mut units) =
            (Conflicts::default(), FxHashSet::default(), FxHashSet::default());
        for failure in failures {
            if excused.contains(&failure.place)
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

/// Whether a failure comes of too many constraints, so that dropping some may mend it. An ambiguity
/// comes of too few, unless it is about a number that no type of number suits.
pub fn is_searchable(checker: &mut Checker, failure: &Failure, counts_ambiguity: bool) -> bool {
    match failure.problem {
        Problem::Mismatch { .. } | Problem::Unsolved { shortfall: Shortfall::Missing, .. } => true,
        Problem::Unsolved { shortfall: Shortfall::Ambiguous, constraint, .. } => {
            counts_ambiguity && checker.store.head_constructor(constraint).is_some_and(is_numeric)
        }
        _ => false,
    }
}

fn postpones(checker: &mut Checker, variable: VariableId) -> bool {
    let context = checker.store.quantifier(checker.scheme(variable)).context;
    checker.declared(variable).is_none()
        && context.iter().any(|&constraint| match checker.store.spine(constraint).1[..] {
            [only] => matches!(checker.store.head(only), Node::Constructor(_)),
            _ => false,
        })
}
