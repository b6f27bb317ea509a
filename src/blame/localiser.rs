//! Reports one error for each mistake. A unit's conflicts are explained one by one, and a conflict
//! that an earlier repair removes too is not reported again.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::explanations::Explanation;
use super::prober::{Affected, Conflicts, Prober, is_searchable};
use super::ranking;
use super::repairs::{Repair, declarations};
use super::suspects::{SearchArea, Suspect};
use super::verify::Verifier;
use crate::infer::{Failure, Place, Problem, Shortfall, UnitId};
use crate::lower::Scope;
use crate::source::Diagnostic;
use crate::wording::program_text::ProgramText;
use crate::wording::types::TypeWording;

/// Finds the causes of one module's type errors.
pub struct Localiser<'c, 'a> {
    pub source: &'c ProgramText<'a>,
    pub scope: &'c Scope<'a>,
    pub prober: Prober<'c, 'a>,
    pub verifier: Verifier<'c, 'a>,
    /// Whether the module has contradictory constraints somewhere, and not only ambiguous ones.
    pub has_conflict: bool,
}

/// A failure, with the message that is shown if the search finds no better cause.
pub struct WordedFailure {
    pub failure: Failure,
    pub diagnostic: Diagnostic,
}

/// The conflict whose cause is looked for: the first of its unit that is not yet explained.
pub struct TargetConflict {
    pub place: Place,
    pub diagnostic: Diagnostic,
    /// Its message stands, whichever place is the likeliest cause.
    pub speaks_for_itself: bool,
    /// The constraint or `deriving` clause that would remove it, and all the conflicts that this removes.
    declaration: Option<(Repair, Vec<Place>)>,
}

impl Localiser<'_, '_> {
    /// The errors for the failures of one unit, or of the declarations.
    pub fn errors(
        &mut self,
        unit: Option<UnitId>,
        failures: Vec<WordedFailure>,
    ) -> Vec<Diagnostic> {
        let (mut errors, mut conflicts) = (Vec::new(), Vec::new());
        for worded in failures {
            let is_ambiguous = is_ambiguous(&worded);
            match (unit, &worded.failure.problem) {
                (None, _) => errors.push(self.declaration_error(worded)),
                (Some(unit), Problem::Hole { .. }) => errors.push(self.hole(unit, worded)),
                (Some(unit), _) if is_ambiguous && self.may_be_decided_elsewhere(unit) => {}
                _ if is_searchable(self.prober.checker, &worded.failure, true) => {
                    conflicts.push(worded)
                }
                (Some(unit), _) if is_ambiguous => errors.push(self.ambiguity(unit, worded)),
                _ => errors.push(worded.diagnostic),
            }
        }
        if let Some(unit) = unit.filter(|_| !conflicts.is_empty()) {
            errors.extend(self.explain_all(unit, conflicts));
        }
        errors
    }

    /// Whether a definition's type may be ambiguous only because of another mistake, which is reported.
    fn may_be_decided_elsewhere(&self, unit: UnitId) -> bool {
        let is_shared = self.prober.use_graph.is_value(unit)
            && !self.prober.is_signed(unit)
            && !self.prober.use_graph.users(unit).is_empty();
        self.has_conflict && is_shared || self.prober.has_mistake(unit)
    }

    fn declaration_error(
        &mut self,
        WordedFailure { failure, mut diagnostic }: WordedFailure,
    ) -> Diagnostic {
        let repair = declarations::repair(self.prober.checker, self.source, &failure, &[]);
        let fix = repair.map(|(repair, _)| repair.fix);
        diagnostic.fixes.extend(fix);
        diagnostic.fixes.retain(|fix| self.verifier.confirms(fix, diagnostic.span));
        diagnostic
    }

    fn explain_all(&mut self, unit: UnitId, mut worded: Vec<WordedFailure>) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        if !self.prober.is_out_of_budget() {
            let mut affected = self.prober.affected_by(&[unit], false);
            affected.counts_ambiguity = worded.iter().any(is_ambiguous);
            let reported: FxHashSet<Place> = worded.iter().map(|it| it.failure.place).collect();
            while let Some((area, target)) = self.next_conflict(&affected) {
                let (place, mut explanations) =
                    (target.place, self.explanations(&area, target.place));
                explanations.extend(
                    target
                        .declaration
                        .clone()
                        .map(|(repair, mended)| self.declared(&area, place, repair, &mended)),
                );
                let fewest = explanations.iter().map(|it| it.after.failing).min().unwrap_or(0);
                for explanation in &mut explanations {
                    explanation.cost +=
                        ranking::of_conflicts_left(explanation.after.failing, fewest);
                }
                self.confirm_best(&mut explanations, &target);
                let mended: FxHashSet<Place> = match explanations.first() {
                    Some(best) => {
                        errors.push(self.report(&target, &explanations));
                        self.assume_repaired(best)
                    }
                    None => {
                        errors.extend(reported.contains(&place).then_some(target.diagnostic));
                        [place].into_iter().collect()
                    }
                };
                self.prober.mark_explained(mended);
            }
        }
        worded.retain(|it| !self.prober.is_explained(it.failure.place));
        errors.extend(worded.into_iter().map(|it| it.diagnostic));
        errors
    }

    fn next_conflict(&mut self, affected: &Affected) -> Option<(Rc<SearchArea>, TargetConflict)> {
        self.prober.begin_error();
        let (affected, before) =
            self.prober.reproduce(affected.clone(), |before| !before.own.is_empty())?;
        let source = self.source;
        let place = *before.own.first()?;
        self.verifier.expect(before.own.iter().map(|place| place.span(source.program)));
        let (target, is_about_class) =
            self.prober.run(&affected, &[], true, |checker, probed, _| {
                let failure =
                    probed.failures.iter().find(|it| it.place == place && it.is_conflict())?;
                let mut wording = TypeWording::new(checker, source, &probed.constraints());
                let (diagnostic, speaks_for_itself) =
                    (wording.conflict(failure), wording.speaks_for_itself(failure));
                let declaration = declarations::repair(checker, source, failure, &probed.failures);
                Some((
                    TargetConflict { place, diagnostic, speaks_for_itself, declaration },
                    matches!(failure.problem, Problem::Unsolved { .. }),
                ))
            })??;
        Some((
            Rc::new(SearchArea {
                path: vec![affected.failing],
                affected,
                before,
                is_about_class,
                is_used: false,
                mention: None,
            }),
            target,
        ))
    }

    /// The explanation that a declaration lacks something, which needs no probe.
    fn declared(
        &self,
        area: &Rc<SearchArea>,
        conflict: Place,
        repair: Repair,
        mended: &[Place],
    ) -> Explanation {
        let after = area.before.keeping(|place| !mended.contains(place));
        let suspect = Suspect {
            place: conflict,
            parent: None,
            area: area.clone(),
            left: Conflicts::default(),
        };
        let cost = ranking::of_repair(&repair)
            + ranking::of_evidence(self.source, &suspect, repair.span, conflict, &after);
        Explanation {
            suspect,
            span: repair.span,
            cost,
            repair: Some(repair),
            changes: Vec::new(),
            after,
        }
    }

    /// Sorts the explanations by cost. A leading repair that fails on the edited text is penalised,
    /// and they are sorted again.
    fn confirm_best(&mut self, explanations: &mut [Explanation], target: &TargetConflict) {
        let mut refuted = Vec::new();
        loop {
            explanations.sort_by_key(|it| {
                (it.cost, it.span.range().len(), std::cmp::Reverse(it.span.start))
            });
            let Some(Explanation { repair: Some(repair), cost, .. }) = explanations.first_mut()
            else {
                return;
            };
            if refuted.contains(&repair.fix)
                || self.verifier.confirms(&repair.fix, target.diagnostic.span)
                || self.verifier.is_out_of_budget()
            {
                return;
            }
            *cost += ranking::UNCONFIRMED;
            refuted.push(repair.fix.clone());
        }
    }

    /// Makes later probes see the program with this mistake repaired. Returns the conflicts that go away.
    fn assume_repaired(&mut self, best: &Explanation) -> FxHashSet<Place> {
        let area = &best.suspect.area;
        self.prober.assume_repaired(area.affected.changed, &best.changes);
        let left: FxHashSet<_> = best.after.own.iter().chain(&best.after.others).collect();
        area.before
            .own
            .iter()
            .chain(&area.before.others)
            .filter(|place| !left.contains(place))
            .copied()
            .collect()
    }
}

fn is_ambiguous(worded: &WordedFailure) -> bool {
    matches!(worded.failure.problem, Problem::Unsolved { shortfall: Shortfall::Ambiguous, .. })
}
