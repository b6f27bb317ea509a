//! What gives a method or an imported value its meaning at the type where it is used.

use rustc_hash::FxHashMap;

use super::ordinal::Ordinal;
use super::prelude;
use super::primitives::Primitive;
use super::stop::Reason;
use crate::source::Span;
use crate::trs::flat::{Bindings, Home, Occurrence, Role, SymbolId, System, TagId, Tags};
use crate::trs::{InstanceBody, Program};
use crate::types::{Entity, Instance, Type, ValueRole, World, known};

#[derive(Clone, Copy)]
pub enum Target {
    Rules(SymbolId),
    /// With the type that the instance is for.
    Primitive(Primitive, TagId),
    Stuck(Reason),
}

pub struct Dispatcher<'a> {
    world: &'a dyn World,
    program: &'a Program,
    /// The instances that the file writes out, by the span of their heads.
    written: FxHashMap<Span, usize>,
    /// By method, and by instance; a class's default has none.
    implementations: FxHashMap<(SymbolId, Option<usize>), SymbolId>,
    targets: FxHashMap<(SymbolId, TagId), Target>,
}

impl<'a> Dispatcher<'a> {
    pub fn new(system: &System, world: &'a dyn World, program: &'a Program) -> Self {
        let instances = program.instances.iter().zip(0..);
        let written = instances.filter(|(it, _)| matches!(it.body, InstanceBody::Methods(_)));
        let written = written.map(|(it, position)| (program[it.head].span, position)).collect();
        let implementations = system.symbols.iter().filter_map(|(id, symbol)| match symbol.role {
            Role::Implementation { method, home: Home::Instance(at) } => {
                Some(((method, Some(at)), id))
            }
            Role::Implementation { method, home: Home::Class(_) } => Some(((method, None), id)),
            _ => None,
        });
        let (implementations, targets) = (implementations.collect(), FxHashMap::default());
        Self { world, program, written, implementations, targets }
    }

    pub fn target(&mut self, system: &mut System, used: Occurrence) -> Target {
        if let Some(&target) = self.targets.get(&(used.symbol, used.tag)) {
            return target;
        }
        let entity = system.symbols[used.symbol].entity;
        let target = match self.world.value(entity).map(|value| (&value.role, &value.scheme)) {
            Some((ValueRole::Method { class, .. }, scheme)) => {
                self.method(system, used, *class, scheme)
            }
            _ => Primitive::function(entity)
                .map(|primitive| Target::Primitive(primitive, Tags::UNKNOWN))
                .or_else(|| prelude::rules(system, entity, None).map(Target::Rules))
                .unwrap_or(Target::Stuck(Reason::Imported(used.symbol))),
        };
        self.targets.insert((used.symbol, used.tag), target);
        target
    }

    fn method(
        &self,
        system: &mut System,
        used: Occurrence,
        class: Entity,
        scheme: &Type,
    ) -> Target {
        let (parts, mut bindings) = (system.tags.import(scheme), Bindings::default());
        system.tags.bind(parts[scheme.root.index()], used.tag, &mut bindings);
        let constraint =
            scheme.quantified().1.first().map_or(Tags::UNKNOWN, |it| parts[it.index()]);
        let constraint = system.tags.substitute(constraint, &mut bindings);
        let Some(instance) = self.instance(&mut system.tags, class, constraint) else {
            return Target::Stuck(Reason::Undecided(used.symbol));
        };
        let (method, carrier) = (used.symbol, system.tags.last_argument(constraint));
        let found = match instance.place {
            None => self.library(system, method, class, carrier),
            Some((origin, _)) if origin != self.program.origin => None,
            Some((_, span)) => match self.written.get(&span) {
                Some(&position) => self.written(system, method, position).map(Target::Rules),
                None => self.derived(system, method, class, carrier),
            },
        };
        found.unwrap_or(Target::Stuck(Reason::Method(method, system.tags.head(carrier))))
    }

    /// The one instance that a constraint could belong to.
    fn instance(&self, tags: &mut Tags, class: Entity, constraint: TagId) -> Option<&'a Instance> {
        let mut found = Vec::new();
        self.world.instances(class, tags.head(tags.last_argument(constraint)), &mut found);
        found.retain(|instance| {
            let head = tags.import(&instance.scheme)[instance.scheme.root.index()];
            tags.bind(head, constraint, &mut Bindings::default())
        });
        found.first().copied().filter(|_| found.len() == 1)
    }

    fn written(&self, system: &System, method: SymbolId, instance: usize) -> Option<SymbolId> {
        let own = |at| self.implementations.get(&(method, at)).copied();
        let default = || prelude::rules(system, system.symbols[method].entity, None);
        own(Some(instance)).or_else(|| own(None)).or_else(default)
    }

    fn derived(
        &self,
        system: &System,
        method: SymbolId,
        class: Entity,
        at: TagId,
    ) -> Option<Target> {
        let entity = system.symbols[method].entity;
        let is_ordinal = Ordinal::of(self.world, system.tags.head(at)?).is_some();
        let is_comparison = class == known::EQ || class == known::ORD;
        let primitive = Primitive::method(class, entity.name);
        match primitive.filter(|primitive| is_ordinal || primitive.is_structural()) {
            Some(primitive) => Some(Target::Primitive(primitive, at)),
            None => {
                prelude::rules(system, entity, None).filter(|_| is_comparison).map(Target::Rules)
            }
        }
    }

    fn library(
        &self,
        system: &System,
        method: SymbolId,
        class: Entity,
        at: TagId,
    ) -> Option<Target> {
        let (entity, head) = (system.symbols[method].entity, system.tags.head(at)?);
        if class == known::IS_STRING && head == known::LIST {
            return Some(Target::Primitive(Primitive::FromString, at));
        }
        // The library's instances for these types are the ones that `deriving` would give.
        let is_plain = Ordinal::of(self.world, head).is_some()
            || known::tuple_size(head).is_some()
            || [known::LIST, known::MAYBE].contains(&head)
            || (head.origin.as_str(), head.name.as_str()) == ("Data.Either", "Either");
        if !is_plain {
            return None;
        }
        let rules = |at| prelude::rules(system, entity, at).map(Target::Rules);
        self.derived(system, method, class, at)
            .or_else(|| rules(Some(head)))
            .or_else(|| rules(None))
    }
}
