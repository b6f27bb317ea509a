//! Running part of a module again, to watch the generator or to try it with places relaxed.

use rustc_hash::FxHashSet;

use super::constraints::Expected;
use super::probe;
use super::{Checker, Failure, Need, Place, Reason, UnitId, VariableState};
use crate::source::Span;
use crate::trs::VariableId;
use crate::types::{TypeId, TypeIds};

#[derive(Clone, Copy, Debug, Default)]
pub struct Replay<'r> {
    /// In ascending order. All other units keep the types that they have.
    pub units: &'r [UnitId],
    /// Places to treat as if anything could stand there.
    pub relaxed: &'r [Place],
    pub recording: Recording,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Recording {
    #[default]
    Off,
    /// The constraints as checking makes them.
    Plain,
    /// With no shortcut: each subterm gets a variable of its own and each application an equation,
    /// as in the textbook rules. Higher-rank terms, which these rules cannot type, stay plain.
    Stepwise,
}

/// One thing that the generator did. Followed through its links, a type is as finally solved; with
/// each `Link` read as a variable, it is as it was written down.
#[derive(Clone, Debug)]
pub enum Event {
    /// A term, a pattern, a pattern's constructor or a definition begins.
    Enter(Place),
    /// A rule begins.
    EnterRule(Span),
    /// What began last ends, with this type; for a rule, that of its left side.
    Leave(TypeId),
    Instantiated {
        scheme: TypeId,
        instance: TypeId,
    },
    /// A variable is bound to this type.
    Assumed {
        variable: VariableId,
        scheme: TypeId,
    },
    Equation {
        expected: TypeId,
        actual: TypeId,
        place: Place,
        reason: Reason,
        holds: bool,
    },
    Wanted {
        constraint: TypeId,
        place: Place,
        need: Need,
    },
    Discharged {
        constraint: TypeId,
        how: Discharge,
    },
    Generalised {
        variable: VariableId,
        monotype: TypeId,
        scheme: TypeId,
    },
}

#[derive(Clone, Debug)]
pub enum Discharge {
    /// By a signature, instance context or pattern, at this span.
    Given(Span),
    /// By the instance with this scheme, which wants `premises` in turn.
    Instance { scheme: TypeId, premises: TypeIds },
    /// By the language itself, which wants these in turn.
    BuiltIn(TypeIds),
    /// It is the same as another.
    Repeated,
    /// It went into an inferred context, or follows from one there by superclasses.
    Quantified,
    /// Its variable was defaulted to this type.
    Defaulted(TypeId),
}

pub(super) struct State<'a> {
    relaxed: Vec<Place>,
    recording: Recording,
    events: Vec<Event>,
    /// Variables made for a subterm that has not been reached yet.
    reserved: FxHashSet<TypeId>,
    overwritten: Vec<(VariableId, VariableState<'a>)>,
    probe: Option<probe::State>,
}

impl<'a> Checker<'a> {
    /// Checks some units again, shows the outcome to `inspect`, and then forgets it: no type that
    /// was made on the way may be kept.
    pub fn replay<R>(
        &mut self,
        replay: Replay,
        inspect: impl FnOnce(&mut Self, &[Failure], &[Event]) -> R,
    ) -> R {
        self.run_again(replay, None, |checker, failures, events, _| {
            inspect(checker, failures, events)
        })
    }

    pub(super) fn run_again<R>(
        &mut self,
        replay: Replay,
        probe: Option<probe::State>,
        inspect: impl FnOnce(&mut Self, &[Failure], &[Event], Option<probe::State>) -> R,
    ) -> R {
        let checkpoint = self.store.checkpoint();
        let solver = self.solver.checkpoint();
        let (failures, query) = (std::mem::take(&mut self.failures), self.query);
        self.replay = Some(Box::new(State {
            relaxed: replay.relaxed.to_vec(),
            recording: replay.recording,
            events: Vec::new(),
            reserved: FxHashSet::default(),
            overwritten: Vec::new(),
            probe,
        }));
        self.check_units_again(replay.units);
        let found = std::mem::replace(&mut self.failures, failures);
        let state = self.replay.take().expect("the state that was just set");
        let result = inspect(self, &found, &state.events, state.probe);
        for (variable, before) in state.overwritten.into_iter().rev() {
            self.variables[variable.index()] = before;
        }
        self.query = query;
        self.solver.roll_back(solver);
        self.store.roll_back(checkpoint);
        result
    }

    /// The only way to change what is known of a variable.
    pub(super) fn variable_mut(&mut self, variable: VariableId) -> &mut VariableState<'a> {
        let state = &mut self.variables[variable.index()];
        if let Some(replay) = &mut self.replay {
            replay.overwritten.push((variable, *state));
        }
        state
    }

    #[inline]
    pub(super) fn probe_state(&mut self) -> Option<&mut probe::State> {
        self.replay.as_mut()?.probe.as_mut()
    }

    #[inline]
    pub(super) fn is_relaxed(&self, place: Place) -> bool {
        self.replay.as_ref().is_some_and(|replay| replay.relaxed.contains(&place))
    }

    #[inline]
    pub(super) fn is_recording(&self) -> bool {
        self.replay.as_ref().is_some_and(|replay| replay.recording != Recording::Off)
    }

    #[inline]
    pub(super) fn is_stepwise(&self) -> bool {
        self.replay.as_ref().is_some_and(|replay| replay.recording == Recording::Stepwise)
    }

    #[inline]
    pub(super) fn record(&mut self, event: impl FnOnce() -> Event) {
        if let Some(replay) = &mut self.replay
            && replay.recording != Recording::Off
        {
            replay.events.push(event());
        }
    }

    /// Whether the textbook rules are wanted and can speak of this type.
    pub(super) fn has_textbook_type(&mut self, expected: TypeId) -> bool {
        self.is_stepwise() && !self.store.is_blank(expected) && !self.store.is_polymorphic(expected)
    }

    /// A variable that the subterm checked against it takes as its own.
    pub(super) fn reserve(&mut self) -> TypeId {
        let variable = self.store.unknown();
        if let Some(replay) = &mut self.replay {
            replay.reserved.insert(variable);
        }
        variable
    }

    /// Runs `check` for a place during a replay, with the events around it.
    pub(super) fn observe(
        &mut self,
        place: Place,
        expected: Expected,
        check: &mut dyn FnMut(&mut Self, Expected),
    ) {
        let reserved =
            self.replay.as_mut().is_some_and(|replay| replay.reserved.remove(&expected.to_be));
        let needs_own = !reserved && self.has_textbook_type(expected.to_be);
        let to_be = if needs_own { self.store.unknown() } else { expected.to_be };
        self.record(|| Event::Enter(place));
        check(self, Expected { to_be, ..expected });
        self.record(|| Event::Leave(to_be));
        if needs_own {
            self.equate(expected, to_be, place);
        }
    }
}
