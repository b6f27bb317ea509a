//! Checking part of a module again: to watch it, or to see what a change would do.

use super::generate::{Changes, Generator, Terms, Textbook};
use super::units::check_in_order;
use super::{Change, Checker, Cut, Event, Failure, Unit, UnitId};
use crate::trs::Definition;
use crate::types::{TypeId, TypeIds};

/// What to check again, and how. By default that is exactly as the first time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Replay<'r> {
    /// In the order of checking. All other units keep the types that they have.
    pub units: &'r [UnitId],
    /// Of two replacements of one term, the later wraps the earlier.
    pub changes: &'r [Change],
    pub rules: Rules,
    /// Whether equal class constraints fail one by one, in place of the first only.
    pub keeps_uses_apart: bool,
    /// Whether to leave ambiguous variables without defaults.
    pub skips_defaulting: bool,
    /// Whether to keep the events. It changes no type and no failure.
    pub records: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rules {
    #[default]
    Bidirectional,
    /// A variable for each subterm and an equation for each application.
    Textbook,
}

/// What came of a replay.
pub struct Replayed {
    pub failures: Vec<Failure>,
    pub cuts: Vec<Cut>,
    /// Empty unless they were recorded.
    pub events: Vec<Event>,
    /// Every type from this one on was made by the replay.
    pub first_new: TypeId,
}

impl Replayed {
    /// Every class constraint that was recorded as wanted.
    pub fn constraints(&self) -> Vec<TypeId> {
        let wanted = |event: &Event| match *event {
            Event::Wanted { constraint, .. } => Some(constraint),
            _ => None,
        };
        self.events.iter().filter_map(wanted).collect()
    }
}

impl Checker<'_> {
    /// Checks some units again, shows the outcome to `inspect`, and then forgets it: no type that
    /// was made on the way may be kept. Replays nest.
    pub fn replay<R>(
        &mut self,
        replay: Replay,
        inspect: impl FnOnce(&mut Self, &Replayed) -> R,
    ) -> R {
        let (store, constraints) = (self.store.checkpoint(), self.constraints.checkpoint());
        let (variables, instances) =
            (self.variables.checkpoint(), self.environment.instances.entries.len());
        let query = self.query;
        let replayed = self.run_again(replay);
        let result = inspect(self, &replayed);
        self.query = query;
        self.environment.instances.entries.truncate(instances);
        self.variables.roll_back(variables);
        self.constraints.roll_back(constraints);
        self.store.roll_back(store);
        result
    }

    fn run_again(&mut self, replay: Replay) -> Replayed {
        let first_new = self.store.meta();
        let (failures, defaults) =
            (std::mem::take(&mut self.log.failures), self.environment.default_types.clone());
        if replay.skips_defaulting {
            self.environment.default_types = Some(TypeIds::new());
        }
        self.constraints.keeps_uses_apart = replay.keeps_uses_apart;
        self.log.replace_events(replay.records.then(Vec::new));

        let (program, units) = (self.program, std::mem::take(&mut self.units));
        let (changes, added) = Changes::new(program, replay.changes);
        let mut generator = Generator {
            terms: Terms { program, added: &added },
            changes,
            textbook: (replay.rules == Rules::Textbook).then(Textbook::default),
            ..self.generator()
        };
        redeclare(&mut generator, &units, replay.units);
        let query = check_in_order(&mut generator, &units, replay.units.iter().copied());
        let cuts = generator.changes.cuts;

        (self.units, self.query) = (units, query.or(self.query));
        (self.environment.default_types, self.constraints.keeps_uses_apart) = (defaults, false);
        let events = self.log.replace_events(None).unwrap_or_default();
        Replayed {
            failures: std::mem::replace(&mut self.log.failures, failures),
            cuts,
            events,
            first_new,
        }
    }
}

/// Reads the signatures of the `chosen` units again, since a change may relax one.
fn redeclare(generator: &mut Generator, units: &[Unit], chosen: &[UnitId]) {
    let top = &generator.program[generator.program.top];
    for &id in chosen {
        let Unit::Group(group) = &units[id.index()] else { continue };
        generator.log.unit = Some(id);
        let definitions = group.members.iter().map(|&member| &top.definitions[member as usize]);
        for &variable in definitions.flat_map(Definition::variables) {
            if let Some(declared) = generator.variables[variable].declared {
                generator.declare(declared);
            }
        }
    }
}
