//! A flat applicative TRS: constants, application, and rules whose left sides are a symbol applied
//! to linear constructor patterns. The first rule that matches is the one that Haskell takes.

mod disjoint;
mod export;
mod haskell;
mod limit;
mod names;
mod overlap;
mod tags;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::source::{Arena, Id, Name, Span};
use crate::types::{Constructor, Entity, Shape, ValueRole, World};

pub use export::{Exchange, export};
pub use haskell::{Builder, program_of};
pub use limit::Limit;
pub use names::{stem, type_stem};
pub use overlap::Overlaps;
pub use tags::{Bindings, Tag, TagId, Tags};

pub type NodeId = Id<Node>;
pub type SymbolId = Id<Symbol>;
pub type ConstantId = Id<Constant>;
/// A variable of a rule. The arena holds its preferred name, which is `_` for a wildcard.
pub type Slot = Id<Name>;

/// Terms share their nodes, so a term can be much larger than its graph.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    Variable(Slot),
    Symbol(Occurrence),
    Literal(ConstantId, TagId),
    Apply(NodeId, NodeId),
    /// It stands for another node. [`System::node`] looks through it.
    Forward(NodeId),
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub symbol: SymbolId,
    /// The type at which it is used.
    pub tag: TagId,
    /// While rewriting, what the type variables around a lifted symbol stand for.
    pub bindings: Option<Id<Bindings>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Integer(BigInt),
    /// Its source text.
    Fractional(Name),
    Character(u32),
}

#[derive(Debug)]
pub struct Symbol {
    pub entity: Entity,
    pub role: Role,
    pub arity: usize,
    pub rules: Vec<Rule>,
    /// The type of its definition, if that may bind type variables.
    pub tag: TagId,
    /// The top-level definition that it was lifted from, or else itself.
    pub owner: SymbolId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Constructor,
    /// A top-level value or a field.
    Defined,
    /// A local definition, or a construct that became rules.
    Lifted,
    /// The equations of a method.
    Implementation {
        method: SymbolId,
        home: Home,
    },
    Method,
    Imported,
}

/// A position among a program's instances or type declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Instance(usize),
    Class(usize),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub patterns: Vec<NodeId>,
    pub right: NodeId,
}

#[derive(Default)]
pub struct System {
    pub nodes: Arena<Node>,
    pub symbols: Arena<Symbol>,
    pub slots: Arena<Name>,
    pub constants: Arena<Constant>,
    pub tags: Tags,
    /// The symbols that have rules, each top-level one before those lifted from it.
    pub order: Vec<SymbolId>,
    /// The name of each symbol, by its index. The names are distinct.
    names: Vec<String>,
    by_entity: FxHashMap<Entity, SymbolId>,
    by_value: FxHashMap<Constant, ConstantId>,
}

impl System {
    /// The origin of the symbols that lifting makes up.
    pub fn lifted_origin() -> Name {
        Name::new("<lifted>")
    }

    pub fn node(&self, mut id: NodeId) -> Node {
        while let Node::Forward(next) = self.nodes[id] {
            id = next;
        }
        self.nodes[id]
    }

    /// The head and the arguments of a term.
    pub fn spine(&self, mut id: NodeId) -> (Node, Vec<NodeId>) {
        let mut arguments = Vec::new();
        while let Node::Apply(function, argument) = self.node(id) {
            arguments.push(argument);
            id = function;
        }
        arguments.reverse();
        (self.node(id), arguments)
    }

    /// The variables, symbols and literals of some terms as they are written out, left to right.
    pub fn leaves(&self, roots: &[NodeId]) -> impl Iterator<Item = Node> + use<'_> {
        let mut stack: Vec<NodeId> = roots.iter().rev().copied().collect();
        std::iter::from_fn(move || {
            let mut node = self.node(stack.pop()?);
            while let Node::Apply(function, argument) = node {
                stack.push(argument);
                node = self.node(function);
            }
            Some(node)
        })
    }

    /// The size of some terms written out, if it is at most `limit`. A long leaf counts for several.
    pub fn size(&self, roots: &[NodeId], limit: usize) -> Option<usize> {
        const BYTES: usize = 32;
        self.leaves(roots).try_fold(0, |size, leaf| {
            let length = match leaf {
                Node::Variable(slot) => self.slots[slot].as_str().len(),
                Node::Symbol(it) => self.symbols[it.symbol].entity.name.as_str().len(),
                Node::Literal(constant, _) => match &self.constants[constant] {
                    Constant::Integer(value) => value.bits() as usize,
                    Constant::Fractional(text) => text.as_str().len(),
                    Constant::Character(_) => 0,
                },
                _ => 0,
            };
            Some(size + 1 + length / BYTES).filter(|&size| size <= limit)
        })
    }

    /// Sets [`System::order`].
    pub(super) fn arrange(&mut self) {
        let has_rules = |role| !matches!(role, Role::Constructor | Role::Method | Role::Imported);
        self.order = self.symbols.iter().filter(|it| has_rules(it.1.role)).map(|it| it.0).collect();
        self.order.sort_by_key(|&id| {
            let symbol = &self.symbols[id];
            (symbol.owner, symbol.owner != id, symbol.span.start, id)
        });
    }

    /// Every rule, in the order of listing.
    pub fn rules(&self) -> impl Iterator<Item = (SymbolId, &Rule)> {
        self.order.iter().flat_map(|&id| self.symbols[id].rules.iter().map(move |rule| (id, rule)))
    }

    /// Refuses a system that is too large to write out.
    pub(super) fn check_size(&self) -> Result<(), Limit> {
        let left = self.rules().try_fold(Limit::SYSTEM_SIZE, |left, (_, rule)| {
            Some(left - self.size(&rule.sides(), left)?)
        });
        left.map(drop).ok_or(Limit::SystemSize)
    }

    pub fn find(&self, entity: Entity) -> Option<SymbolId> {
        self.by_entity.get(&entity).copied()
    }

    pub fn add_symbol(&mut self, entity: Entity, role: Role, arity: usize, span: Span) -> SymbolId {
        let (owner, rules, tag) = (Id::new(self.symbols.len()), Vec::new(), Tags::UNKNOWN);
        if entity.origin != Self::lifted_origin() {
            self.by_entity.insert(entity, owner);
        }
        self.symbols.add(Symbol { entity, role, arity, rules, tag, owner, span })
    }

    /// The symbol of an entity. It has no rules unless they were lifted before.
    pub fn symbol(&mut self, world: &dyn World, entity: Entity) -> SymbolId {
        self.find(entity).unwrap_or_else(|| {
            let (role, arity) = match world.value(entity).map(|value| &value.role) {
                Some(ValueRole::Constructor(it)) if !it.synonym => {
                    (Role::Constructor, it.strict.len())
                }
                Some(ValueRole::Method { .. }) => (Role::Method, 0),
                _ => (Role::Imported, 0),
            };
            self.add_symbol(entity, role, arity, Span::default())
        })
    }

    pub fn mention(&mut self, symbol: SymbolId, tag: TagId) -> NodeId {
        self.nodes.add(Node::Symbol(Occurrence { symbol, tag, bindings: None }))
    }

    pub fn apply(&mut self, function: NodeId, arguments: &[NodeId]) -> NodeId {
        arguments.iter().fold(function, |left, &right| self.nodes.add(Node::Apply(left, right)))
    }

    /// An entity, used at the type `tag`, applied to terms.
    pub fn call(&mut self, world: &dyn World, entity: Entity, tag: TagId, to: &[NodeId]) -> NodeId {
        let symbol = self.symbol(world, entity);
        let head = self.mention(symbol, tag);
        self.apply(head, to)
    }

    pub fn variable(&mut self, name: Name) -> NodeId {
        let slot = self.slots.add(name);
        self.nodes.add(Node::Variable(slot))
    }

    pub fn wildcard(&mut self) -> NodeId {
        self.variable(const { Name::known("_") })
    }

    pub fn constant(&mut self, value: Constant) -> ConstantId {
        *self.by_value.entry(value).or_insert_with_key(|value| self.constants.add(value.clone()))
    }

    pub fn literal(&mut self, value: Constant, tag: TagId) -> NodeId {
        let constant = self.constant(value);
        self.nodes.add(Node::Literal(constant, tag))
    }
}

impl Rule {
    /// Its patterns and its right side.
    pub fn sides(&self) -> Vec<NodeId> {
        [&self.patterns[..], &[self.right]].concat()
    }
}

/// A library entity that `types::known` does not list.
pub fn library_entity(origin: &str, name: &str) -> Entity {
    Entity { origin: Name::new(origin), name: Name::new(name) }
}

pub fn constructor_of(world: &dyn World, entity: Entity) -> Option<&Constructor> {
    match &world.value(entity)?.role {
        ValueRole::Constructor(constructor) => Some(constructor),
        _ => None,
    }
}

/// The constructors of a data type, which share its origin.
pub fn constructors_of(world: &dyn World, owner: Entity) -> &[Name] {
    match world.type_constructor(owner).map(|found| &found.shape) {
        Some(Shape::Data { constructors, .. }) => constructors,
        _ => &[],
    }
}

/// The constructors of the type that this one builds; none for a pattern synonym.
pub fn siblings_of(world: &dyn World, constructor: Entity) -> &[Name] {
    let found = constructor_of(world, constructor).filter(|found| !found.synonym);
    found.map_or(&[], |found| constructors_of(world, found.owner))
}
