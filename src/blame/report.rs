//! The error for a conflict whose explanations are ranked.

use rustc_hash::FxHashSet;

use super::explanations::{Explanation, detach};
use super::localiser::{Localiser, TargetConflict};
use super::ranking;
use super::repairs::RepairKind;
use super::suspects::Suspect;
use crate::infer::{Change, Cut, Place, Sketch};
use crate::source::{Candidate, Code, Diagnostic, Fix, Related, Span};
use crate::wording::types::{TypeWording, headline, related};

const CANDIDATES: usize = 2;
const FIXES: usize = 2;
/// How many conflicts in other definitions are shown with their common cause.
const MENDED: usize = 3;
/// How many explanations are looked at for fixes.
const TRIED: usize = 4;

impl Localiser<'_, '_> {
    /// `ranked` has the best first, and is not empty.
    pub(super) fn report(&mut self, target: &TargetConflict, ranked: &[Explanation]) -> Diagnostic {
        let (best, original) = (&ranked[0], &target.diagnostic);
        let is_declaration =
            best.repair.as_ref().is_some_and(|it| it.kind == RepairKind::Declaration);
        if target.speaks_for_itself && !is_declaration {
            // A repair of a call is no answer to a constraint that the call's function states.
            let mends = !best.suspect.area.is_about_class && best.span == original.span;
            return Diagnostic {
                fixes: if mends { self.fixes(ranked, original.span) } else { Vec::new() },
                ..original.clone()
            };
        }
        let mut error = self.describe(best, target);
        error.span = best.span;
        error.candidates = self.candidates(ranked);
        error.fixes = self.fixes(ranked, original.span);
        let is_far = !self.source.on_one_line(Span {
            start: best.span.start.min(original.span.start),
            end: best.span.start.max(original.span.start),
        });
        if is_far
            && !best.span.contains(original.span)
            && error.related.iter().all(|it| it.span != original.span)
        {
            error = error.with_related(
                original.span,
                format!("the conflict shows here: {}", headline(original)),
            );
        }
        error.related.extend(self.linking_use(best, &error, original.span));
        let left = &best.after.others;
        let mended = best.suspect.area.before.others.iter().filter(|place| !left.contains(place));
        for place in mended.take(MENDED) {
            error = error
                .with_related(place.span(self.source.program), "this conflict has the same cause");
        }
        if best.repair.as_ref().is_some_and(|repair| repair.kind == RepairKind::Sibling) {
            let own =
                error.related.iter().filter(|it| it.span == best.span && it.span != original.span);
            error.message.extend(own.flat_map(|it| ["\n", &it.message]));
        }
        error.related.retain(|it| it.span != best.span);
        for candidate in error.candidates.iter_mut().filter(|it| it.span == original.span) {
            if error.related.iter().any(|it| it.span == original.span) {
                let code = self.source.quote(candidate.span).unwrap_or("this code".into());
                candidate.message = format!("the mistake is in {code}");
            }
        }
        error
    }

    /// The use that ties a cause in another definition to the conflict, unless its line is shown.
    fn linking_use(
        &self,
        best: &Explanation,
        error: &Diagnostic,
        conflict: Span,
    ) -> Option<Related> {
        let mention = best.suspect.area.mention?;
        let span = self.source.span(mention);
        let is_near = |other: Span| other.contains(span) || self.source.on_one_line(other.to(span));
        let mut shown = error.related.iter().map(|it| it.span).chain([conflict, best.span]);
        (!shown.any(is_near)).then(|| {
            related(span, format!("{} is used here", self.source.subject(Place::Term(mention))))
        })
    }

    fn describe(&mut self, best: &Explanation, target: &TargetConflict) -> Diagnostic {
        let (original, suspect) = (&target.diagnostic, &best.suspect);
        let kind = best.repair.as_ref().map(|repair| repair.kind);
        let Some(diagnosis) = best.repair.as_ref().and_then(|repair| repair.diagnosis.as_ref())
        else {
            let own = (kind != Some(RepairKind::Declaration))
                .then(|| self.mismatch_error(suspect))
                .flatten();
            return own.unwrap_or_else(|| self.without_types(best, target));
        };
        let mut error = Diagnostic::new(original.code, best.span, diagnosis.to_string());
        if kind == Some(RepairKind::Signature) {
            error.code = if original.code == Code::SignatureTooGeneral {
                original.code
            } else {
                Code::TypeMismatch
            };
        } else if kind != Some(RepairKind::Declaration) {
            error.code = Code::TypeMismatch;
            error
                .related
                .extend(self.function_type(suspect).filter(|_| kind != Some(RepairKind::Binding)));
        }
        if best.span.contains(original.span)
            && original.span.range().len() * 2 > best.span.range().len()
        {
            error.message += &format!("\nAs it stands, {}", headline(original));
            return error;
        }
        error.with_related(original.span, headline(original))
    }

    /// The type of the function that a suspect calls.
    fn function_type(&mut self, suspect: &Suspect) -> Option<Related> {
        let (Place::Term(term), source) = (suspect.place, self.source) else { return None };
        let function = source.call(term).map_or(term, |call| call.function);
        if source.is_infix(function) {
            return None;
        }
        self.prober.run(
            &suspect.area.affected,
            &[detach(suspect.place)],
            true,
            |checker, _, _| TypeWording::new(checker, source, &[]).type_of(function),
        )?
    }

    /// Detaches a suspect, and lets `say` word its own type and the type that is needed there.
    fn word_sides<R>(
        &mut self,
        suspect: &Suspect,
        say: impl Fn(&mut TypeWording, Cut) -> Option<R>,
    ) -> Option<R> {
        let source = self.source;
        let pinned = match suspect.place {
            Place::Term(term) => Some(Change::Replace(term, Sketch::Pinned(term))),
            _ => None,
        };
        [detach(suspect.place)].into_iter().chain(pinned).find_map(|change| {
            self.prober.run(&suspect.area.affected, &[change], true, |checker, probed, _| {
                let cut = probed.cuts.iter().rfind(|cut| cut.place == suspect.place)?;
                say(&mut TypeWording::new(checker, source, &probed.constraints()), *cut)
            })?
        })
    }

    fn mismatch_error(&mut self, suspect: &Suspect) -> Option<Diagnostic> {
        let arguments = suspect.call(self.source).map(|call| call.arguments.len());
        self.word_sides(suspect, |wording, cut| match arguments {
            Some(arguments) => wording.misused_function(cut, arguments),
            None => wording.mismatch_at(cut),
        })
    }

    /// The error for a cause whose own type and needed type do not visibly differ.
    fn without_types(&self, best: &Explanation, target: &TargetConflict) -> Diagnostic {
        let original = &target.diagnostic;
        let message = match best.suspect.place {
            Place::Definition(variable) => {
                format!(
                    "the signature of `{}` does not fit the code",
                    self.source.program[variable].name
                )
            }
            _ if best.span.contains(original.span) => return original.clone(),
            place => format!(
                "{} has a type that does not fit the code around it",
                self.source.subject(place)
            ),
        };
        Diagnostic::new(original.code, best.span, message)
            .with_related(original.span, headline(original))
    }

    /// The other possible causes. A place around a likelier one adds nothing, so it is left out.
    fn candidates(&mut self, ranked: &[Explanation]) -> Vec<Candidate> {
        let (mut spans, mut candidates) = (vec![ranked[0].span], Vec::new());
        for other in ranked.iter().take_while(|it| it.cost <= ranked[0].cost + ranking::PLAUSIBLE) {
            // The message about a function is on its name, even where the whole call is at fault.
            let span = match (&other.repair, other.suspect.call(self.source)) {
                (None, Some(call)) => self.source.span(call.function),
                _ => other.span,
            };
            if candidates.len() < CANDIDATES && !spans.iter().any(|&it| span.contains(it)) {
                spans.push(span);
                candidates.push(Candidate { span, message: self.alternative(other) });
            }
        }
        candidates
    }

    fn alternative(&mut self, other: &Explanation) -> String {
        let suspect = &other.suspect;
        let diagnosis = other.repair.as_ref().and_then(|repair| repair.diagnosis.as_ref());
        match (suspect.place, diagnosis) {
            (Place::Definition(variable), _) => {
                format!("the signature of `{}` is wrong", self.source.program[variable].name)
            }
            (_, Some(diagnosis)) => diagnosis.summary.clone(),
            (place, None) if suspect.call(self.source).is_some() => {
                format!("{} is the wrong function", self.source.subject(place))
            }
            (place, None) => self
                .word_sides(suspect, |wording, cut| wording.alternative(cut))
                .unwrap_or_else(|| format!("{} is wrong", self.source.subject(place))),
        }
    }

    fn fixes(&mut self, ranked: &[Explanation], conflict: Span) -> Vec<Fix> {
        let left: FxHashSet<_> = ranked[0].after.own.iter().collect();
        let mends_as_much =
            |it: &&Explanation| it.after.own.iter().all(|place| left.contains(place));
        // Only the author knows which type of number was meant, so more conversions are offered.
        let is_close = |it: &&Explanation| {
            let is_number =
                it.repair.as_ref().is_some_and(|repair| repair.kind == RepairKind::Number);
            it.cost <= ranked[0].cost + ranking::CLOSE * if is_number { 3 } else { 1 }
        };
        let repairs = ranked
            .iter()
            .filter(is_close)
            .filter(mends_as_much)
            .filter_map(|it| it.repair.as_ref())
            .take(TRIED);
        let mut fixes: Vec<Fix> = Vec::new();
        for repair in repairs {
            let is_placeholder = !fixes.is_empty() && repair.is_placeholder;
            if fixes.len() < FIXES
                && !is_placeholder
                && !fixes.contains(&repair.fix)
                && self.verifier.confirms(&repair.fix, conflict)
            {
                fixes.push(repair.fix.clone());
            }
        }
        fixes
    }
}
