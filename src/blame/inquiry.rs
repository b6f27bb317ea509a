//! One error for each mistake: a unit's conflicts are explained one by one, and whatever the
//! repair of one would mend too is not reported again.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::explanations::Explanation;
use super::ranking;
use super::repairs::{Repair, declarations};
use super::source::Source;
use super::suspects::{Scene, Suspect};
use super::trial::{Conflicts, Prober, Trial, is_searchable};
use super::verify::Verifier;
use super::wording::Words;
use crate::infer::{Failure, Place, Problem, Shortfall, UnitId};
use crate::lower::Scope;
use crate::source::Diagnostic;

pub struct Inquiry<'c, 'a> {
    pub source: &'c Source<'a>,
    pub scope: &'c Scope<'a>,
    pub prober: Prober<'c, 'a>,
    pub verifier: Verifier<'c, 'a>,
    /// Whether the module has a failure that comes of too many constraints.
    pub has_conflict: bool,
}

/// A failure with its words, before any search.
pub struct Plain {
    pub failure: Failure,
    pub diagnostic: Diagnostic,
}

/// The first conflict of a unit that is not yet accounted for.
pub struct Target {
    pub place: Place,
    pub diagnostic: Diagnostic,
    /// The constraint or `deriving` clause that would mend it, and the places that it mends.
    declaration: Option<(Repair, Vec<Place>)>,
}

impl Inquiry<'_, '_> {
    /// The errors for the failures of one unit, or of the declarations.
    pub fn errors(&mut self, unit: Option<UnitId>, failures: Vec<Plain>) -> Vec<Diagnostic> {
        let (mut errors, mut conflicts) = (Vec::new(), Vec::new());
        for plain in failures {
            let is_ambiguous = is_ambiguous(&plain);
            match (unit, &plain.failure.problem) {
                (None, _) => errors.push(self.declaration_error(plain)),
                (Some(unit), Problem::Hole { .. }) => errors.push(self.hole(unit, plain)),
                (Some(unit), _) if is_ambiguous && self.may_be_decided_elsewhere(unit) => {}
                _ if is_searchable(self.prober.checker, &plain.failure, true) => {
                    conflicts.push(plain)
                }
                (Some(unit), _) if is_ambiguous => errors.push(self.ambiguity(unit, plain)),
                _ => errors.push(plain.diagnostic),
            }
        }
        if let Some(unit) = unit.filter(|_| !conflicts.is_empty()) {
            errors.extend(self.explain_all(unit, conflicts));
        }
        errors
    }

    /// Whether the type of a definition may be open only because of a mistake that is reported.
    fn may_be_decided_elsewhere(&self, unit: UnitId) -> bool {
        let is_shared = self.prober.outline.is_value(unit)
            && !self.prober.is_signed(unit)
            && !self.prober.outline.users(unit).is_empty();
        self.has_conflict && is_shared || self.prober.has_mistake(unit)
    }

    fn declaration_error(&mut self, Plain { failure, mut diagnostic }: Plain) -> Diagnostic {
        let repair = declarations::repair(self.prober.checker, self.source, &failure, &[]);
        let fix = repair.map(|(repair, _)| repair.fix);
        diagnostic.fixes.extend(fix);
        diagnostic.fixes.retain(|fix| self.verifier.confirms(fix, diagnostic.span));
        diagnostic
    }

    fn explain_all(&mut self, unit: UnitId, mut plain: Vec<Plain>) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        if !self.prober.is_spent() {
            let mut trial = self.prober.trial(&[unit], false);
            trial.counts_ambiguity = plain.iter().any(is_ambiguous);
            let reported: FxHashSet<Place> = plain.iter().map(|it| it.failure.place).collect();
            while let Some((scene, target)) = self.next_conflict(&trial) {
                let (place, mut explanations) =
                    (target.place, self.explanations(&scene, target.place));
                explanations.extend(
                    target
                        .declaration
                        .clone()
                        .map(|(repair, mended)| self.declared(&scene, place, repair, &mended)),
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
                        self.settle(best)
                    }
                    None => {
                        errors.extend(reported.contains(&place).then_some(target.diagnostic));
                        [place].into_iter().collect()
                    }
                };
                self.prober.excuse(mended);
            }
        }
        plain.retain(|it| !self.prober.is_excused(it.failure.place));
        errors.extend(plain.into_iter().map(|it| it.diagnostic));
        errors
    }

    fn next_conflict(&mut self, trial: &Trial) -> Option<(Rc<Scene>, Target)> {
        self.prober.begin_error();
        let (trial, before) =
            self.prober.reproduce(trial.clone(), |before| !before.own.is_empty())?;
        let source = self.source;
        let place = *before.own.first()?;
        self.verifier.expect(before.own.iter().map(|place| place.span(source.program)));
        let (target, is_about_class) =
            self.prober.run(&trial, &[], true, |checker, probed, _| {
                let failure =
                    probed.failures.iter().find(|it| it.place == place && it.is_conflict())?;
                let diagnostic = Words::new(checker, source, probed.constraints).conflict(failure);
                let declaration = declarations::repair(checker, source, failure, probed.failures);
                Some((
                    Target { place, diagnostic, declaration },
                    matches!(failure.problem, Problem::Unsolved { .. }),
                ))
            })??;
        Some((
            Rc::new(Scene {
                path: vec![trial.failing],
                trial,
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
        scene: &Rc<Scene>,
        conflict: Place,
        repair: Repair,
        mended: &[Place],
    ) -> Explanation {
        let after = scene.before.keeping(|place| !mended.contains(place));
        let suspect = Suspect {
            place: conflict,
            parent: None,
            scene: scene.clone(),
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

    /// Sorts the explanations so that the first has no repair that the edited text refutes.
    fn confirm_best(&mut self, explanations: &mut [Explanation], target: &Target) {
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
                || self.verifier.is_spent()
            {
                return;
            }
            *cost += ranking::UNCONFIRMED;
            refuted.push(repair.fix.clone());
        }
    }

    /// Makes later probes see the program as if this mistake were mended. Gives what that mends.
    fn settle(&mut self, best: &Explanation) -> FxHashSet<Place> {
        let scene = &best.suspect.scene;
        self.prober.settle(scene.trial.changed, &best.changes);
        let left: FxHashSet<_> = best.after.own.iter().chain(&best.after.others).collect();
        scene
            .before
            .own
            .iter()
            .chain(&scene.before.others)
            .filter(|place| !left.contains(place))
            .copied()
            .collect()
    }
}

fn is_ambiguous(plain: &Plain) -> bool {
    matches!(plain.failure.problem, Problem::Unsolved { shortfall: Shortfall::Ambiguous, .. })
}
