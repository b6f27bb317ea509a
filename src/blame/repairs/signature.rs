//! A wrong signature: the nearest one that the definition has.

use super::{Repair, RepairKind};
use crate::infer::{Checker, ClassDefault};
use crate::source::{Edit, Span};
use crate::trs::{DeclaredType, TypeTerm};
use crate::types::{TypeId, TypeIds, known};
use crate::wording::program_text::ProgramText;
use crate::wording::types::{TypeWording, is_fractional, is_numeric};

/// The most parameters that are compared one by one.
const PARAMETERS: usize = 12;

/// One parameter of a signature, or its result.
struct Slot {
    span: Span,
    declared: TypeId,
}

struct Revision<'r, 'a> {
    checker: &'r mut Checker<'a>,
    inferred: TypeId,
    slots: Vec<Slot>,
}

/// Call it in a probe that ignores the signature. `scheme` is the type that the signature gives.
pub fn repair<'a>(
    checker: &mut Checker<'a>,
    source: &ProgramText<'a>,
    declared: &DeclaredType,
    scheme: TypeId,
) -> Option<Repair> {
    let inferred = checker.scheme(declared.variable);
    if checker.types().has_error(inferred) || checker.types().has_error(scheme) {
        return None;
    }
    let written = checker.skolemised(scheme);
    let mut revision = Revision { checker, inferred, slots: Vec::new() };
    revision.split(source, declared, written.body);
    let mut kept = Vec::new();
    for slot in 0..revision.slots.len() {
        kept.push(slot);
        if revision.attempt(&kept, &[]).is_none() {
            kept.pop();
        }
    }
    let wrong: Vec<Span> = (0..revision.slots.len())
        .filter(|slot| !kept.contains(slot))
        .map(|slot| revision.slots[slot].span)
        .collect();
    let whole = source.program[declared.signature.body].span;
    let span = match wrong[..] {
        [] => return None,
        [only] => only,
        _ => whole,
    };
    let (body, revised) = revision.revised(&kept, &written.context)?;
    let (name, text) = (source.program[declared.variable].name, checker.show(revised));
    let mut repair = Repair::new(
        RepairKind::Signature,
        span,
        format!("change the signature to `{} :: {text}`", name.prefix_form()),
        vec![Edit::replace(whole, text)],
    );
    let table = TypeWording::new(checker, source, &[])
        .table(("the signature says", written.body), ("the definition has", body));
    repair.because(format!("the signature of `{name}` does not match its definition\n{table}"));
    Some(repair)
}

impl Revision<'_, '_> {
    /// Takes the signature apart as far as the inferred type is a function too.
    fn split(&mut self, source: &ProgramText, signature: &DeclaredType, mut declared: TypeId) {
        let (program, mut view) = (source.program, self.checker.types());
        let (mut written, mut inferred) =
            (signature.signature.body, view.quantifier(self.inferred).body);
        while let TypeTerm::Forall(_, body) = program[written].value {
            written = body;
        }
        while self.slots.len() < PARAMETERS
            && let TypeTerm::Function(parameter, result) = program[written].value
            && let (Some((from, to)), Some((_, rest))) =
                (view.as_function(declared), view.as_function(inferred))
        {
            self.slots.push(Slot { span: program[parameter].span, declared: from });
            (written, declared, inferred) = (result, to, rest);
        }
        self.slots.push(Slot { span: program[written].span, declared });
    }

    /// The type of each slot and the constraints left, if the definition allows these slots to stay.
    fn attempt(&mut self, kept: &[usize], defaults: &[ClassDefault]) -> Option<(TypeIds, TypeIds)> {
        let fixed = self
            .slots
            .iter()
            .enumerate()
            .map(|(at, slot)| kept.contains(&at).then_some(slot.declared));
        self.checker.specialise(self.inferred, &fixed.collect::<Vec<_>>(), defaults)
    }

    /// The new type, without and with its context. A number that is left open gets a plain type.
    fn revised(&mut self, kept: &[usize], given: &[TypeId]) -> Option<(TypeId, TypeId)> {
        let (types, unmet) =
            self.attempt(kept, &[(is_fractional, known::DOUBLE), (is_numeric, known::INT)])?;
        let (&result, parameters) = types.split_last()?;
        let body = self.checker.types().functions(parameters, result);
        let (variables, mut context) = (self.checker.types().variables(&[body]), TypeIds::new());

        for constraint in given.iter().copied().chain(unmet) {
            let is_relevant = self
                .checker
                .types()
                .variables(&[constraint])
                .iter()
                .all(|it| variables.contains(it));
            if is_relevant && !self.checker.follows_from(&context, constraint) {
                context.push(constraint);
            }
        }
        Some((body, self.checker.types().forall(TypeIds::new(), context, body)))
    }
}
