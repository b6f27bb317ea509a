//! What the parts of the checker report: failures always, and events when someone watches.

use super::fault::{Fault, Feature, Limit};
use super::{Event, Failure, Place, Problem, UnitId};
use crate::source::{Extension, Extensions, Span};
use crate::types::{Exhausted, Store};

pub(super) struct Log {
    pub failures: Vec<Failure>,
    /// The unit being checked; none among the declarations.
    pub unit: Option<UnitId>,
    /// `None` unless they are recorded. Nothing but [`Self::record`] may ask which it is.
    events: Option<Vec<Event>>,
    extensions: Extensions,
}

impl Log {
    pub fn new(extensions: Extensions) -> Self {
        Self { failures: Vec::new(), unit: None, events: None, extensions }
    }

    pub fn fail(&mut self, place: Place, problem: Problem) {
        self.failures.push(Failure { unit: self.unit, place, problem });
    }

    pub fn fault(&mut self, span: Span, fault: impl Into<Fault>) {
        self.fail(Place::Other(span), Problem::Fault(Box::new(fault.into())));
    }

    /// Reports a feature unless its extension is on, and says whether it is.
    pub fn require(&mut self, extension: Extension, span: Span, feature: Feature) -> bool {
        let is_on = self.extensions.has(extension);
        if !is_on {
            self.fault(span, Fault::ExtensionOff { extension, feature });
        }
        is_on
    }

    pub fn has_errors(&self) -> bool {
        !self.failures.iter().all(Failure::is_warning)
    }

    /// Once a limit is reached nothing that was found can be trusted, so only the limit is reported.
    pub fn within_limits(&mut self, store: &Store, span: Span) -> bool {
        let limit = match store.exhausted() {
            None => return true,
            Some(Exhausted::TypeSize) => Limit::TypeSize,
            Some(Exhausted::Steps) => Limit::Steps,
            Some(Exhausted::Reductions) => Limit::Reductions,
        };
        if !self.failures.iter().any(Failure::is_limit) {
            self.failures.clear();
            self.fault(span, limit);
        }
        false
    }

    pub fn record(&mut self, event: impl FnOnce() -> Event) {
        if let Some(events) = &mut self.events {
            events.push(event());
        }
    }

    /// Records into `events` from now on, or not at all. Gives what was recorded so far.
    pub fn replace_events(&mut self, events: Option<Vec<Event>>) -> Option<Vec<Event>> {
        std::mem::replace(&mut self.events, events)
    }
}
