//! Asking what would happen if the program were a little different, without editing its text.

use super::constraints::Expected;
use super::{Checker, Event, Failure, Need, Place, Reason, Recording, Replay, UnitId};
use crate::source::{Span, deeper};
use crate::syntax::tree::Literal;
use crate::trs::{TermId, VariableId};
use crate::types::{Entity, Store, TypeId, TypeIds};

/// A term that is not in the program, made of terms that are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sketch {
    /// Within its own replacement, a term means what was written.
    Term(TermId),
    /// The term is checked, but its type is cut off from its surroundings.
    Detached(TermId),
    /// Likewise, and what is needed there is one type for all the uses of the definition around it.
    Pinned(TermId),
    Hole,
    Variable(VariableId),
    Symbol(Entity),
    Literal(Literal),
    Apply(Box<Sketch>, Vec<Sketch>),
    List(Vec<Sketch>),
    Tuple(Vec<Sketch>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Relax(Place),
    Replace(TermId, Sketch),
}

/// The two sides of a cut: at a detached term, a hole of a sketch, or a relaxed pattern.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub place: Place,
    pub found: TypeId,
    pub needed: TypeId,
    pub reason: Reason,
}

#[derive(Clone, Copy)]
pub struct Probe<'p> {
    /// In the order of checking.
    pub units: &'p [UnitId],
    /// Of two replacements of one term, the later wraps the earlier.
    pub changes: &'p [Change],
    /// Whether to keep the class constraints, and leave their variables without defaults.
    pub detailed: bool,
}

/// What came of a probe.
pub struct Probed<'p> {
    pub failures: &'p [Failure],
    pub cuts: &'p [Cut],
    /// Every class constraint that was wanted, if the probe is detailed.
    pub constraints: &'p [TypeId],
    pub events: &'p [Event],
}

#[derive(Default)]
pub(super) struct State {
    /// A sketch is taken out while it is being checked.
    sketches: Vec<(TermId, Option<Sketch>)>,
    cuts: Vec<Cut>,
}

impl Sketch {
    pub fn apply(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply(Box::new(self), arguments.into_iter().collect())
    }

    pub fn mentions(&self, term: TermId) -> bool {
        match self {
            Self::Term(own) | Self::Detached(own) | Self::Pinned(own) => *own == term,
            Self::Apply(function, arguments) => {
                function.mentions(term) || arguments.iter().any(|part| part.mentions(term))
            }
            Self::List(parts) | Self::Tuple(parts) => parts.iter().any(|part| part.mentions(term)),
            _ => false,
        }
    }
}

impl Checker<'_> {
    /// Like [`Self::replay`], with changes. Equal class constraints fail one by one.
    pub fn probe<R>(&mut self, probe: Probe, inspect: impl FnOnce(&mut Self, Probed) -> R) -> R {
        let (mut relaxed, mut state) = (Vec::new(), State::default());
        for change in probe.changes {
            match change {
                Change::Relax(place) => relaxed.push(*place),
                Change::Replace(term, sketch) => state.sketches.push((*term, Some(sketch.clone()))),
            }
        }
        let defaults = self.solver.default_types.clone();
        if probe.detailed {
            self.solver.default_types = Some(TypeIds::new());
        }
        let recording = if probe.detailed { Recording::Plain } else { Recording::Off };
        let replay = Replay { units: probe.units, relaxed: &relaxed, recording };
        let result = self.run_again(replay, Some(state), |checker, failures, events, state| {
            let wanted = events.iter().filter_map(|event| match event {
                Event::Wanted { constraint, .. } => Some(*constraint),
                _ => None,
            });
            let constraints = &wanted.collect::<Vec<_>>();
            let cuts = &state.unwrap_or_default().cuts;
            inspect(checker, Probed { failures, cuts, constraints, events })
        });
        self.solver.default_types = defaults;
        result
    }

    /// What is left of some constraints when every instance has been used.
    pub fn unmet_of(&mut self, constraints: &[TypeId]) -> TypeIds {
        let place = Place::Other(Span::default());
        self.unmet(|checker| checker.want_all(constraints, place, Need::Use))
    }

    /// Whether a constraint is in a context, or follows from it by superclasses.
    pub fn follows_from(&mut self, context: &[TypeId], constraint: TypeId) -> bool {
        self.with_superclasses(context).iter().any(|&given| self.store.equal(given, constraint))
    }

    /// Runs `want` so that, in a probe, the solver cannot merge what it wants with an equal constraint.
    #[inline]
    pub(super) fn separately(&mut self, want: impl FnOnce(&mut Self)) {
        if self.probe_state().is_none() {
            return want(self);
        }
        self.scoped(|checker| {
            let nothing = checker.tuple_of(&[]);
            checker.give(&[nothing], Span::default(), false);
            want(checker);
        });
    }

    /// Whether a term is checked as something other than what was written.
    #[inline]
    pub(super) fn is_changed(&mut self, term: TermId) -> bool {
        self.is_relaxed(Place::Term(term)) || self.sketch_position(term).is_some()
    }

    #[inline]
    fn sketch_position(&mut self, term: TermId) -> Option<usize> {
        let sketches = &self.probe_state()?.sketches;
        sketches.iter().rposition(|(own, sketch)| *own == term && sketch.is_some())
    }

    /// Checks the term's replacement, and says whether it has one.
    pub(super) fn check_replacement(&mut self, term: TermId, expected: Expected) -> bool {
        let Some(position) = self.sketch_position(term) else { return false };
        self.store.close_blank(expected.to_be);
        let sketch = self.probe_state().and_then(|state| state.sketches[position].1.take());
        if let Some(sketch) = &sketch {
            deeper(|| self.check_sketch(sketch, expected, Place::Term(term)));
        }
        if let Some(state) = self.probe_state() {
            state.sketches[position].1 = sketch;
        }
        true
    }

    /// What a place is checked against when nothing around it counts.
    pub(super) fn cut_off(&mut self, place: Place, expected: Expected) -> Expected {
        let found = self.reserve();
        if let Some(state) = self.probe_state() {
            state.cuts.push(Cut { place, found, needed: expected.to_be, reason: expected.reason });
        }
        Expected::new(found, Reason::Open)
    }

    fn check_sketch(&mut self, sketch: &Sketch, expected: Expected, place: Place) {
        let open = |to_be| Expected::new(to_be, Reason::Open);
        match sketch {
            Sketch::Term(term) => self.check_polymorphic(*term, expected),
            Sketch::Detached(term) => {
                let own = self.cut_off(place, expected);
                self.check(*term, own);
            }
            Sketch::Pinned(term) => {
                let level = std::mem::replace(&mut self.store.level, Store::TOP_LEVEL);
                self.store.keep_monomorphic(expected.to_be);
                self.store.level = level;
                self.check_sketch(&Sketch::Detached(*term), open(expected.to_be), place);
            }
            Sketch::Hole => drop(self.cut_off(place, expected)),
            Sketch::Variable(variable) => self.subsume(expected, self.scheme(*variable), place),
            Sketch::Symbol(entity) => {
                let scheme = self.symbol(*entity, place.span(self.program));
                self.subsume(expected, scheme, place);
            }
            Sketch::Literal(literal) => drop(self.check_literal(*literal, expected, place)),
            Sketch::Apply(function, arguments) => {
                let parameters: TypeIds = arguments.iter().map(|_| self.store.unknown()).collect();
                let whole = self.store.functions(&parameters, expected.to_be);
                self.check_sketch(function, open(whole), place);
                for (argument, parameter) in arguments.iter().zip(parameters) {
                    self.check_sketch(argument, open(parameter), place);
                }
            }
            Sketch::List(elements) => {
                let element = self.store.unknown();
                let list = self.list_of(element);
                self.equate(expected, list, place);
                elements.iter().for_each(|inner| self.check_sketch(inner, open(element), place));
            }
            Sketch::Tuple(parts) => {
                let types: TypeIds = parts.iter().map(|_| self.store.unknown()).collect();
                let tuple = self.tuple_of(&types);
                self.equate(expected, tuple, place);
                for (part, to_be) in parts.iter().zip(types) {
                    self.check_sketch(part, open(to_be), place);
                }
            }
        }
    }
}
