//! From the places that take part in a conflict to the ways in which it may have come about.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::localiser::Localiser;
use super::prober::Conflicts;
use super::ranking::{self, Cost};
use super::repairs::{self, Repair, RepairGenerator, TypeHeads};
use super::suspects::{self, SearchArea, Suspect};
use crate::infer::{Change, Place, Reason, Sketch};
use crate::source::Span;
use crate::trs::{Form, Term, TypeTerm};
use crate::wording::types::TypeWording;

/// What making one repair costs, in steps.
const STEPS_PER_REPAIR: u64 = 30;
/// Some repairs can be tried only by checking the edited text. This many are, for one conflict.
const UNPROBED: usize = 3;

/// One way in which a conflict may have come about.
pub struct Explanation {
    pub suspect: Suspect,
    pub span: Span,
    pub cost: Cost,
    pub repair: Option<Repair>,
    /// What stands for the repair in later probes.
    pub changes: Vec<Change>,
    /// The conflicts that it leaves.
    pub after: Conflicts,
}

/// The change that cuts a place off from its surroundings, but still checks its inside.
pub fn detach(place: Place) -> Change {
    match place {
        Place::Term(term) => Change::Replace(term, Sketch::Detached(term)),
        _ => Change::Relax(place),
    }
}

impl Localiser<'_, '_> {
    /// All the explanations of a conflict, in no particular order.
    pub(super) fn explanations(
        &mut self,
        area: &Rc<SearchArea>,
        conflict: Place,
    ) -> Vec<Explanation> {
        let mut suspects = suspects::find(&mut self.prober, area, conflict);
        let places: FxHashSet<Place> = suspects.iter().map(|suspect| suspect.place).collect();
        // If relaxing a whole place removes no conflict, no repair inside it can.
        suspects.retain(|suspect| suspect.left.own.len() < suspect.area.before.own.len());
        let (mut found, mut repairs) = (Vec::new(), Vec::new());
        for suspect in &suspects {
            let Some((heads, explanation)) = self.try_detached(suspect, conflict) else { break };
            found.extend(explanation.map(|it| Explanation {
                span: self.slot(suspect, &suspects, conflict).unwrap_or(it.span),
                ..it
            }));
            repairs.extend(
                self.repairs(suspect, &places, heads).into_iter().map(|repair| (suspect, repair)),
            );
        }
        repairs.sort_by_key(|(_, repair)| ranking::of_repair(repair));
        let mut unprobed = 0..UNPROBED;
        for (suspect, repair) in repairs {
            let is_repeated = found.iter().any(|it| {
                it.repair
                    .as_ref()
                    .is_some_and(|it| it.span == repair.span && it.fix.edits == repair.fix.edits)
            });
            if !is_repeated && (!repair.changes.is_empty() || unprobed.next().is_some()) {
                found.extend(self.try_repair(suspect, repair, conflict));
            }
        }
        found
    }

    /// Types a suspect apart from its surroundings. If that removes the conflict, it also returns
    /// the explanation that the suspect is well typed but does not fit there. Returns `None` once
    /// the budget is spent.
    fn try_detached(
        &mut self,
        suspect: &Suspect,
        conflict: Place,
    ) -> Option<(TypeHeads, Option<Explanation>)> {
        let (source, changes) = (self.source, vec![detach(suspect.place)]);
        let (mut heads, reason, after) = self.probe_heads(suspect, &changes)?;
        // The type that a definition's uses need shows only if it is kept monomorphic.
        if let (Place::Term(term), Some(Reason::Definition(_)), true) =
            (suspect.place, reason, heads.needs_any_type())
        {
            heads = self.probe_heads(suspect, &[Change::Replace(term, Sketch::Pinned(term))])?.0;
        }
        heads.is_well_typed_alone = removes_conflict(suspect, conflict, &after);
        let span = match suspect.place {
            Place::Definition(variable) => {
                self.source.program[self.prober.checker.declared(variable)?.signature.body].span
            }
            // Where a function suits neither its arguments nor its place, the call as a whole is wrong.
            _ if suspect.call(source).is_some_and(|call| {
                call.form == Form::Prefix && Place::Term(call.term) == conflict
            }) =>
            {
                conflict.span(source.program)
            }
            place => place.span(self.source.program),
        };
        let cost = ranking::of_place(self.source, suspect)
            + ranking::of_evidence(self.source, suspect, span, conflict, &after);
        Some((
            heads,
            heads.is_well_typed_alone.then(|| Explanation {
                suspect: suspect.clone(),
                span,
                cost,
                repair: None,
                changes,
                after,
            }),
        ))
    }

    /// The parameter or the result that matters, if the suspect is the signature of a function
    /// that is called where the conflict is.
    fn slot(&self, suspect: &Suspect, all: &[Suspect], conflict: Place) -> Option<Span> {
        let (Place::Definition(variable), true) = (suspect.place, suspect.area.is_used) else {
            return None;
        };
        let mut calls = all.iter().filter_map(|other| other.call(self.source));
        let call = calls.find(
            |call| matches!(*self.source.term(call.function), Term::Variable(it) if it == variable),
        )?;
        let met = conflict.span(self.source.program);
        let argument = call.arguments.iter().position(|&it| self.source.span(it).contains(met));
        let (program, mut rest) =
            (self.source.program, self.prober.checker.declared(variable)?.signature.body);
        while let TypeTerm::Forall(_, body) = program[rest].value {
            rest = body;
        }
        for position in 0..call.arguments.len() {
            let TypeTerm::Function(parameter, result) = program[rest].value else { return None };
            if argument == Some(position) {
                return Some(program[parameter].span);
            }
            rest = result;
        }
        Some(program[rest].span)
    }

    /// Probes a change that detaches a suspect, for the heads of its own type and of the needed one.
    fn probe_heads(
        &mut self,
        suspect: &Suspect,
        changes: &[Change],
    ) -> Option<(TypeHeads, Option<Reason>, Conflicts)> {
        let source = self.source;
        self.prober.run(&suspect.area.affected, changes, false, |checker, probed, after| {
            let cut = probed.cuts.iter().rfind(|cut| cut.place == suspect.place);
            let heads = cut.map(|cut| TypeHeads {
                is_well_typed_alone: false,
                found: checker.types().head_constructor(cut.found),
                needed: checker.types().head_constructor(cut.needed),
                needs_string: TypeWording::new(checker, source, &[]).is_string(cut.needed),
                needs_container: checker.types().as_apply(cut.needed).is_some(),
            });
            (heads.unwrap_or_default(), cut.map(|cut| cut.reason), after)
        })
    }

    fn repairs(
        &mut self,
        suspect: &Suspect,
        places: &FxHashSet<Place>,
        heads: TypeHeads,
    ) -> Vec<Repair> {
        let (source, affected) = (self.source, &suspect.area.affected);
        if let Place::Definition(variable) = suspect.place {
            let checker = &self.prober.checker;
            let (scheme, declared) = (checker.scheme(variable), checker.declared(variable));
            let (Some(declared), changes) = (declared, vec![detach(suspect.place)]) else {
                return Vec::new();
            };
            let repair = self.prober.run(affected, &changes, false, |checker, _, _| {
                repairs::signature::repair(checker, source, declared, scheme)
            });
            return repair
                .flatten()
                .map(|repair| Repair { changes, ..repair })
                .into_iter()
                .collect();
        }
        let contents = &self.prober.use_graph.contents(self.prober.checker, affected.changed);
        let generator = RepairGenerator {
            source,
            scope: self.scope,
            is_signed: self.prober.is_signed(affected.changed),
            checker: self.prober.checker,
            contents,
            suspects: places,
            repairs: Vec::new(),
        };
        let repairs = generator.generate(suspect.place, suspect.parent, heads);
        self.prober.spend(STEPS_PER_REPAIR * repairs.len() as u64 + contents.size() as u64);
        repairs
    }

    fn try_repair(
        &mut self,
        suspect: &Suspect,
        repair: Repair,
        conflict: Place,
    ) -> Option<Explanation> {
        let before = &suspect.area.before;
        let after = if repair.changes.is_empty() {
            let remaining_errors = self.verifier.remaining_errors(&repair.fix)?;
            before.keeping(|place| remaining_errors.contains(&place.span(self.source.program)))
        } else {
            self.prober.conflicts(&suspect.area.affected, &repair.changes)?
        };
        let works = removes_conflict(suspect, conflict, &after)
            && after.unsatisfiable <= before.unsatisfiable
            && !after.own.iter().any(|&place| touches(&repair, place));
        let cost = ranking::of_repair(&repair)
            + ranking::of_evidence(self.source, suspect, repair.span, conflict, &after);
        works.then(|| Explanation {
            suspect: suspect.clone(),
            span: repair.span,
            cost,
            changes: repair.changes.clone(),
            repair: Some(repair),
            after,
        })
    }
}

/// Whether the conflict is gone and none has come in its place.
fn removes_conflict(suspect: &Suspect, conflict: Place, after: &Conflicts) -> bool {
    let before: FxHashSet<_> = suspect.area.before.own.iter().collect();
    after.own.iter().all(|place| *place != conflict && before.contains(place))
}

/// Whether a place is one of those that a repair rearranges, so that a conflict there is its own.
fn touches(repair: &Repair, place: Place) -> bool {
    repair.changes.iter().any(|change| match (change, place) {
        (Change::Replace(replaced, sketch), Place::Term(term)) => {
            *replaced == term || sketch.mentions(term)
        }
        _ => false,
    })
}
