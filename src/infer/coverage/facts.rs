//! Sets of inputs, each described by the tests that its members have passed and failed.

use smallvec::SmallVec;

use super::Coverage;
use super::guards::Test;
use super::values::ValueId;
use crate::infer::fault::Head;
use crate::source::{Arena, Id};
use crate::types::known::{DOUBLE, FLOAT, INT, INTEGER, WORD};

/// Keeping a fact costs as much as looking at this many.
const STEPS_PER_FACT: usize = 20;

pub(super) type Facts = Arena<Fact>;
pub(super) type Nablas = SmallVec<[Nabla; 4]>;

#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub test: Test,
    pub holds: bool,
    previous: Option<Id<Fact>>,
}

/// The paper's normalised refinement type: a list of facts that agree. Lists share their tails.
#[derive(Clone, Copy)]
pub(super) struct Nabla {
    pub last: Option<Id<Fact>>,
    /// Types or `COMPLETE` sets may show that it is empty.
    pub is_doubtful: bool,
    /// A rule's patterns matched, but none of its guards held.
    pub is_guarded: bool,
    /// Facts were dropped to save time, so it may have members that cannot get here.
    pub is_approximate: bool,
}

impl Nabla {
    pub const ALL: Self =
        Self { last: None, is_doubtful: false, is_guarded: false, is_approximate: false };

    /// Its facts, the latest first.
    pub fn facts(self, all: &Facts) -> impl Iterator<Item = (Id<Fact>, &Fact)> {
        std::iter::successors(self.last, |&id| all[id].previous).map(|id| (id, &all[id]))
    }
}

impl Coverage<'_, '_> {
    /// The members of a set that pass all the tests. Those that do not are added to `failing`.
    pub(super) fn split(
        &mut self,
        whole: Nabla,
        tests: &[Test],
        failing: &mut Nablas,
    ) -> Option<Nabla> {
        let (start, mut passing) = (failing.len(), whole);
        for test in tests {
            match self.outcome(passing, test) {
                // Splitting on the earlier tests would only multiply the sets.
                Some(false) => {
                    failing.truncate(start);
                    failing.push(whole);
                    return None;
                }
                Some(true) => {}
                None => failing.push(self.with_fact(passing, *test, false)),
            }
            passing = self.with_fact(passing, *test, true);
        }
        // Those that came closest make the best examples.
        failing[start..].reverse();
        Some(passing)
    }

    /// Whether every member passes a test or none does, if the facts decide that.
    fn outcome(&mut self, nabla: Nabla, test: &Test) -> Option<bool> {
        let Some(head) = test.head else { return Some(true) };
        let (value, owner) = (self.values.all[test.value], test.summary.owner);
        // A pattern synonym excludes no other head, and a literal only other literals.
        let is_literal = |head: Head| matches!(head, Head::Character(_) | Head::Literal(..));
        match value.built {
            Some(built) if built == head => return Some(true),
            Some(Head::Character(_)) if is_literal(head) => return Some(false),
            // At another type, two numbers may be one value.
            Some(Head::Literal(..)) if is_literal(head) => {
                let ty = self.solver.store.head_constructor(test.ty);
                if matches!(ty, Some(INT | INTEGER | WORD | DOUBLE | FLOAT)) {
                    return Some(false);
                }
            }
            Some(built) if !is_literal(built) && owner.is_some() => return Some(false),
            _ => {}
        }
        let (mut outcome, mut steps, mut excluded) = (None, 1, 0);
        let first = value.first_fact.unwrap_or(u32::MAX) as usize;
        for (_, fact) in nabla.facts(&self.facts).take_while(|(id, _)| id.index() >= first) {
            steps += 1;
            let Some(other) = fact.test.head.filter(|_| fact.test.value == test.value) else {
                continue;
            };
            let is_sibling = owner.is_some() && fact.test.summary.owner == owner;
            if other == head {
                outcome = Some(fact.holds);
            } else if fact.holds && (is_sibling || is_literal(head) && is_literal(other)) {
                outcome = Some(false);
            } else {
                excluded += usize::from(is_sibling);
                continue;
            }
            break;
        }
        self.budget.spend(steps);
        outcome.or(owner.is_some_and(|(_, count)| excluded + 1 == count).then_some(true))
    }

    fn with_fact(&mut self, nabla: Nabla, test: Test, holds: bool) -> Nabla {
        self.budget.spend(STEPS_PER_FACT);
        let id = self.facts.add(Fact { test, holds, previous: nabla.last });
        self.values.all[test.value].first_fact.get_or_insert(id.index() as u32);
        Nabla {
            last: Some(id),
            is_doubtful: nabla.is_doubtful || test.summary.is_doubtful,
            ..nabla
        }
    }

    /// The facts of a set in the order of their values, and for one value the earliest first.
    pub(super) fn sorted_facts(&mut self, nabla: Nabla) -> Vec<Fact> {
        let mut facts: Vec<Fact> = nabla.facts(&self.facts).map(|(_, fact)| *fact).collect();
        self.budget.spend(4 * facts.len());
        facts.reverse();
        facts.sort_by_key(|fact| fact.test.value);
        facts
    }
}

/// Those of some sorted facts that are about one value.
pub(super) fn about(facts: &[Fact], value: ValueId) -> &[Fact] {
    let facts = &facts[facts.partition_point(|fact| fact.test.value < value)..];
    &facts[..facts.partition_point(|fact| fact.test.value == value)]
}
