//! Derived instances: which strategy makes each, and what its methods need.
//!
//! No method is written out. Each strategy states the constraints that its methods would want, and
//! those are solved under the instance's context, or become that context.

mod anyclass;
mod coerced;
mod contexts;
mod functors;
mod generic;
mod heads;
mod stock;

use super::declarations::DataType;
use super::environment::{Environment, InstanceEntry, Saturated};
use super::fault::{DerivingFault, Feature, Obstacle};
use super::kinds::{KindChecker, TypeVariables};
use super::log::Log;
use super::solve::{Constraints, Solver};
use crate::source::{Extension, Span};
use crate::syntax::tree::Overlap;
use crate::trs::{DataDefinition, Program, Strategy};
use crate::types::known::{BOUNDED, DATA, EQ, GENERIC, GENERIC1, IX, ORD, READ, SHOW, TRAVERSABLE};
use crate::types::{Entity, Store, TypeId, TypeIds};

pub(super) use contexts::Derived;
pub(super) use heads::infers_context;

/// Without a strategy, a newtype always takes these from its field.
const ALWAYS_COERCED: [Entity; 4] = [EQ, ORD, IX, BOUNDED];
/// Without a strategy, it never takes these, whose methods show the constructor or cannot be coerced.
const NEVER_COERCED: [Entity; 6] = [READ, SHOW, TRAVERSABLE, DATA, GENERIC, GENERIC1];

pub(super) struct Deriver<'c, 'a> {
    pub program: &'a Program,
    pub store: &'c mut Store,
    pub environment: &'c mut Environment<'a>,
    pub log: &'c mut Log,
    pub constraints: &'c mut Constraints,
    pub type_variables: &'c mut TypeVariables,
}

/// An instance that is registered, and is to be derived.
pub(super) struct Request<'r> {
    pub instance: usize,
    pub strategy: Option<&'r Strategy>,
    /// The type after `via`, with the instance's variables.
    pub via: Option<TypeId>,
    pub infers_context: bool,
    /// Among them is the declaration of its type, if that is this module's.
    pub data_types: &'r [DataType<'r>],
    pub span: Span,
}

/// What a strategy works from.
struct Goal<'r> {
    request: &'r Request<'r>,
    class: Entity,
    head: TypeId,
    /// Those of the class, invisible ones too.
    arguments: TypeIds,
}

impl Goal<'_> {
    fn definition(&self, owner: Entity) -> Option<&DataDefinition> {
        self.request.data_types.iter().find(|it| it.owner == owner).map(|it| it.definition)
    }
}

/// What the methods of an instance need, in terms of its variables.
#[derive(Default)]
struct Needs {
    constraints: TypeIds,
    /// A value of the second type of each pair must be usable at the first.
    subsumptions: Vec<[TypeId; 2]>,
}

/// Why a class cannot be derived.
enum Refusal {
    Because(Obstacle),
    Needs(Extension, Feature),
}

type Outcome<T = Needs> = Result<T, Refusal>;

fn because<T>(obstacle: Obstacle) -> Outcome<T> {
    Err(Refusal::Because(obstacle))
}

impl<'a> Deriver<'_, 'a> {
    fn solver(&mut self) -> Solver<'_, 'a> {
        let Self { store, environment, log, constraints, .. } = self;
        Solver { store, environment, log, constraints }
    }

    fn kinds(&mut self) -> KindChecker<'_, 'a> {
        let Self { program, store, environment, log, constraints, type_variables, .. } = self;
        KindChecker { program, store, environment, log, constraints, type_variables }
    }

    pub fn derive_clauses(&mut self, data_type: &DataType, derived: &mut Vec<Derived>) {
        for clause in &data_type.definition.deriving {
            let span = self.program[clause.class.body].span;
            let Some((class, scheme, via)) = self.clause_head(data_type, clause, span) else {
                continue;
            };
            let Self { store, environment, log, .. } = self;
            let registered =
                environment.register_instance(store, log, class, scheme, Overlap::None, span);
            let Some(instance) = registered else { continue };
            let (strategy, data_types) =
                (clause.strategy.as_ref(), std::slice::from_ref(data_type));
            let request =
                Request { instance, strategy, via, infers_context: true, data_types, span };
            derived.extend(self.derive(&request));
        }
    }

    /// Adds the instance's family equations, and finds what it needs. `None` after an error.
    pub fn derive(&mut self, request: &Request) -> Option<Derived> {
        let &Request { instance, infers_context, span, .. } = request;
        let InstanceEntry { class, ref arguments, ref scheme, .. } =
            self.environment.instances.entries[instance];
        let goal = Goal { request, class, head: scheme.body, arguments: arguments.clone() };
        match self.by_strategy(&goal) {
            Ok(mut needs) => {
                if infers_context {
                    needs.constraints.extend(self.environment.superclasses(self.store, goal.head));
                }
                return Some(Derived { instance, needs, infers_context, span });
            }
            Err(Refusal::Because(obstacle)) => {
                let head = self.store.export(goal.head);
                self.log.fault(span, DerivingFault::Underivable { head, obstacle });
            }
            Err(Refusal::Needs(extension, feature)) => {
                _ = self.log.require(extension, span, feature)
            }
        }
        None
    }

    fn require(&self, extension: Extension, feature: Feature) -> Outcome<()> {
        if self.environment.has(extension) {
            Ok(())
        } else {
            Err(Refusal::Needs(extension, feature))
        }
    }

    fn by_strategy(&mut self, goal: &Goal) -> Outcome {
        let subject = self.store.spine(goal.head).1.last().copied();
        let data = subject.and_then(|it| self.environment.saturate(self.store, it));
        let class = goal.class.name;
        match (goal.request.strategy, data) {
            (Some(Strategy::Anyclass), _) => {
                self.require(Extension::DeriveAnyClass, Feature::AnyClassDeriving(class))?;
                Ok(self.anyclass_needs(goal))
            }
            (Some(Strategy::Via(_)), _) => match goal.request.via.filter(|_| subject.is_some()) {
                Some(via) => self.coerced_needs(goal, via),
                None => because(Obstacle::NotData),
            },
            (Some(Strategy::Stock), Some(data)) => self.stock_needs(goal, &data),
            (Some(Strategy::Newtype), Some(data)) if data.is_newtype => {
                self.require(
                    Extension::GeneralisedNewtypeDeriving,
                    Feature::NewtypeDeriving(class),
                )?;
                self.newtype_needs(goal, &data)
            }
            (Some(Strategy::Newtype), _) => because(Obstacle::NotNewtype),
            (None, Some(data)) if data.is_newtype => self.for_newtype(goal, &data),
            (None, _) if self.falls_to_anyclass(goal) => Ok(self.anyclass_needs(goal)),
            (None, Some(data)) => self.stock_needs(goal, &data),
            (_, None) => because(Obstacle::NotData),
        }
    }

    fn falls_to_anyclass(&self, goal: &Goal) -> bool {
        self.environment.has(Extension::DeriveAnyClass) && !stock::is_stock(goal.class)
    }

    /// GHC's choice for a newtype, where no strategy is written.
    fn for_newtype(&mut self, goal: &Goal, data: &Saturated) -> Outcome {
        if self.falls_to_anyclass(goal) {
            return Ok(self.anyclass_needs(goal));
        }
        let (class, extension) = (goal.class, Extension::GeneralisedNewtypeDeriving);
        let is_on = self.environment.has(extension);
        let is_coercible = !NEVER_COERCED.contains(&class)
            && self.environment.newtype_field(self.store, data).is_some();
        let is_preferred = is_on && !self.environment.has(Extension::DeriveAnyClass);
        if is_coercible && (is_preferred || ALWAYS_COERCED.contains(&class)) {
            return self.newtype_needs(goal, data);
        }
        match self.stock_needs(goal, data) {
            Err(_) if is_on && (is_coercible || !stock::is_stock(class)) => {
                self.newtype_needs(goal, data)
            }
            Err(Refusal::Because(Obstacle::NotStock | Obstacle::NotEnumeration))
                if is_coercible =>
            {
                Err(Refusal::Needs(extension, Feature::NewtypeDeriving(class.name)))
            }
            outcome => outcome,
        }
    }

    /// The constructors of a type, which must all be in scope.
    fn constructors(&self, owner: Entity) -> Outcome<impl Iterator<Item = Entity> + use<>> {
        let (constructors, _) = self.environment.data_constructors(owner).unwrap_or_default();
        let is_bundled =
            self.environment.type_constructor(owner).is_some_and(|it| it.span.is_none());
        if constructors.is_empty() && is_bundled
            || !constructors.iter().all(|&it| self.environment.is_in_scope(it))
        {
            return because(Obstacle::Abstract);
        }
        Ok(constructors.into_iter())
    }
}
