//! Examples of the values that no rule takes.

use super::Coverage;
use super::facts::{Fact, Nabla, about};
use super::inhabitation::Search;
use super::values::ValueId;
use crate::infer::fault::{EXAMPLES, Head, Uncovered};
use crate::infer::solve::Givens;
use crate::source::Name;
use crate::types::Entity;

/// An example with more heads than this is not worth showing.
const LONGEST_EXAMPLE: usize = 60;

/// Sets can differ only in what no example shows. After this many such, the search ends.
const MOST_REPEATS: usize = 32;

/// One place in an example.
#[derive(Clone, Copy)]
enum Part {
    Known(Head, usize),
    /// Only what it is not is known.
    Open(ValueId),
    Anything,
}

impl Coverage<'_, '_> {
    /// One more than [`EXAMPLES`] at most. With `expands`, an evaluated value is shown by its constructors.
    pub(super) fn examples(
        &mut self,
        uncovered: &[Nabla],
        arguments: &[ValueId],
        givens: Givens,
        expands: bool,
    ) -> Vec<Uncovered> {
        let (mut examples, refusals) = (Vec::new(), self.budget.refusals);
        let mut repeats = 0;
        for nabla in uncovered.iter().filter(|nabla| !nabla.is_approximate) {
            if examples.len() > EXAMPLES || repeats > MOST_REPEATS || !self.budget.spend(1) {
                break;
            }
            let facts = self.sorted_facts(*nabla);
            let parts = self.parts(&facts, arguments, expands);
            let open = |part: &Part| if let Part::Open(value) = part { Some(*value) } else { None };
            let shown: Vec<_> = parts.iter().filter_map(open).collect();
            let search = Search { facts: &facts, shown: &shown, limit: EXAMPLES + 1 };
            let members = self.members(&search, givens);
            if self.budget.refusals != refusals {
                break;
            }
            for choices in members {
                let heads = parts.iter().flat_map(|&part| self.heads(part, &choices)).collect();
                let example = Uncovered { heads, guarded: nabla.is_guarded };
                if examples.contains(&example) {
                    repeats += 1;
                } else if examples.len() <= EXAMPLES {
                    examples.push(example);
                }
            }
        }
        examples
    }

    /// What the facts say of the arguments, in prefix order.
    fn parts(&mut self, facts: &[Fact], arguments: &[ValueId], expands: bool) -> Vec<Part> {
        let (mut parts, mut pending) =
            (Vec::new(), Vec::from_iter(arguments.iter().rev().copied()));
        while let Some(value) = pending.pop().filter(|_| parts.len() < LONGEST_EXAMPLE) {
            let part = match self.values.all[value].built {
                Some(head) => Part::Known(head, self.values.arity(value, head)),
                None => part(value, about(facts, value), expands),
            };
            if let Part::Known(head, arity) = part {
                pending.extend(self.values.fields(value, head, arity).into_iter().rev());
            }
            parts.push(part);
        }
        parts
    }

    fn heads(&self, part: Part, choices: &[(ValueId, Entity)]) -> Vec<Option<(Head, usize)>> {
        let chosen = match part {
            Part::Known(head, arity) => return vec![Some((head, arity))],
            Part::Open(value) => choices.iter().find(|(open, _)| *open == value),
            Part::Anything => None,
        };
        let Some(&(_, entity)) = chosen else { return vec![None] };
        let arity = self.solver.environment.constructor(entity).map_or(0, |it| it.strict.len());
        let mut heads = vec![None; arity + 1];
        heads[0] = Some((Head::Constructor(entity), arity));
        heads
    }
}

fn part(value: ValueId, facts: &[Fact], expands: bool) -> Part {
    let heads = |holds| {
        let chosen = facts.iter().filter(move |fact| fact.holds == holds);
        chosen.filter_map(|fact| Some((fact.test.head?, fact.test.summary.arity)))
    };
    let is_literal =
        |head: &(Head, usize)| matches!(head.0, Head::Character(_) | Head::Literal(..));
    if let Some((head, _)) = heads(true).find(is_literal) {
        return Part::Known(head, 0);
    }
    if let Some((like, _)) = heads(false).find(is_literal) {
        let named: rustc_hash::FxHashSet<Head> = heads(false).map(|(head, _)| head).collect();
        let other = (0..).map(|number| literal_like(like, number)).find(|it| !named.contains(it));
        return other.map_or(Part::Anything, |head| Part::Known(head, 0));
    }
    match heads(true).next() {
        Some((head, arity)) => Part::Known(head, arity),
        None if heads(false).next().is_some() || expands && !facts.is_empty() => Part::Open(value),
        None => Part::Anything,
    }
}

fn literal_like(like: Head, number: u32) -> Head {
    match like {
        Head::Character(_) => Head::Character(u32::from(b'a') + number),
        Head::Literal(text, _) if text.as_str().starts_with('"') => {
            Head::Literal(Name::new(&format!("\"{}\"", "x".repeat(number as usize + 1))), false)
        }
        _ => Head::Literal(Name::new(&number.to_string()), false),
    }
}
