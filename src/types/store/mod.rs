//! Types under inference: a graph in an arena, with union-find and levels.
//!
//! Each cell carries an upper bound on the levels of the variables below it, so the occurs check,
//! generalisation and instantiation skip every part that cannot concern them.

mod build;
mod generalise;
mod instantiate;
mod matching;
#[cfg(test)]
mod tests;
mod transfer;
mod unify;
mod view;

use std::ops::Range;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Entity, TypeLiteral, Visibility, known};
use crate::source::{Arena, Id, Name, Span, limits};

pub use matching::Substitution;
pub use unify::{Clash, Refinement};

pub type TypeId = Id<Cell>;
pub type TypeIds = SmallVec<[TypeId; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// A metavariable: a type that unification has yet to find.
    Meta {
        kind: TypeId,
    },
    /// A metavariable that has been solved.
    Link(TypeId),
    /// A signature's or an existential variable while its scope is checked. It equals only itself.
    Skolem(Id<Binder>),
    /// A variable of a `Forall`.
    Bound(Id<Binder>),
    Constructor(Entity),
    /// A data constructor used as a type.
    Promoted(Entity),
    Literal(TypeLiteral),
    Apply(TypeId, TypeId),
    /// An invisible argument.
    KindApply(TypeId, TypeId),
    Function(TypeId, TypeId),
    /// A type family's constructor applied to exactly as many arguments as its arity.
    Family(TypeId),
    /// Both mention the same variables.
    Alias {
        written: TypeId,
        expansion: TypeId,
    },
    Forall(Id<Stored>),
    Error,
}

impl Node {
    /// The two types directly below it, if it has two.
    pub fn pair(self) -> Option<(TypeId, TypeId)> {
        match self {
            Self::Apply(left, right)
            | Self::KindApply(left, right)
            | Self::Function(left, right)
            | Self::Alias { written: left, expansion: right } => Some((left, right)),
            _ => None,
        }
    }

    /// A node of the same form as one that has a [`Self::pair`].
    fn with_pair(self, left: TypeId, right: TypeId) -> Self {
        match self {
            Self::Apply(..) => Self::Apply(left, right),
            Self::KindApply(..) => Self::KindApply(left, right),
            Self::Function(..) => Self::Function(left, right),
            _ => Self::Alias { written: left, expansion: right },
        }
    }
}

/// What is known of a skolem or a bound variable.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub name: Option<Name>,
    pub kind: TypeId,
    pub visibility: Visibility,
    /// It is existential, or an instance's own, so no caller's choice for it can select another instance.
    pub opaque: bool,
    /// Where this module introduces it.
    pub span: Option<Span>,
}

impl Binder {
    /// For a variable that inference makes up.
    pub fn inferred(kind: TypeId) -> Self {
        Self { name: None, kind, visibility: Visibility::Inferred, opaque: false, span: None }
    }
}

#[derive(Clone, Debug)]
pub struct Quantifier {
    pub variables: TypeIds,
    pub context: TypeIds,
    pub body: TypeId,
}

/// A [`Quantifier`] within the store. Its variables and then its context are a run of `lists`.
#[derive(Clone, Copy, Debug)]
pub struct Stored {
    start: u32,
    middle: u32,
    end: u32,
    body: TypeId,
}

impl Stored {
    fn variables(self) -> Range<usize> {
        self.start as usize..self.middle as usize
    }

    fn context(self) -> Range<usize> {
        self.middle as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    node: Node,
    summary: Summary,
    /// The last walk that came here, and for a copying walk what it made of this cell.
    stamp: u32,
    image: TypeId,
}

/// What lies below a cell: two flags, and the deepest level of a metavariable or skolem.
#[derive(Clone, Copy, Debug, Default)]
struct Summary(u32);

impl Summary {
    const BOUND: u32 = 1 << 31;
    const FORALL: u32 = 1 << 30;
    const DEEPEST: u32 = Self::FORALL - 1;

    fn level(self) -> u32 {
        self.0 & Self::DEEPEST
    }

    fn has(self, flag: u32) -> bool {
        self.0 & flag != 0
    }

    fn join(self, other: Self) -> Self {
        Self(self.level().max(other.level()) | (self.0 | other.0) & !Self::DEEPEST)
    }
}

/// The limit that stopped the store. From then on it does no more work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    TypeSize,
    Steps,
    /// Reductions of type families inside one another.
    Reductions,
}

/// A state to go back to.
pub struct Checkpoint {
    cells: usize,
    binders: usize,
    quantifiers: usize,
    lists: usize,
    trail: usize,
    frozen: usize,
    exhausted: Option<Exhausted>,
}

pub struct Store {
    cells: Arena<Cell>,
    binders: Arena<Binder>,
    quantifiers: Arena<Stored>,
    lists: Vec<TypeId>,
    /// The level of new variables: how many `let`s, signatures and existential patterns are open.
    pub level: u32,
    /// What the given equalities around the current place mean for unification.
    pub refinement: Refinement,
    /// Variables of a kind other than `Type` that were just solved, as their kind and their solution.
    /// The store knows no constructor's kind, so equating the kinds is left to its user.
    pub kind_checks: Vec<(TypeId, TypeId)>,
    /// The equalities that unification could neither solve nor refute, left to its user.
    pub deferred: Vec<(TypeId, TypeId)>,
    /// Whether any type has a family application in it.
    has_families: bool,
    /// How many metavariables have been solved.
    solutions: u64,
    /// The parts that the current copying walk enters: those with a bound variable, or from this level on.
    copied_level: Option<u32>,
    stamp: u32,
    steps: u64,
    step_limit: u64,
    exhausted: Option<Exhausted>,
    /// Pairs already compared, kept only once a comparison has grown long.
    compared: FxHashSet<(TypeId, TypeId)>,
    comparison_start: u64,
    /// Changes to cells below `frozen` go on the trail, to be undone.
    frozen: usize,
    trail: Vec<(TypeId, Cell)>,
    /// Scratch space for exporting.
    exported: Arena<super::Part>,
    /// The constructors of tuples, by size.
    tuples: Vec<Option<Entity>>,
}

impl Store {
    pub const ERROR: TypeId = Id::new(0);
    /// The kind of types.
    pub const TYPE: TypeId = Id::new(1);
    pub const CONSTRAINT: TypeId = Id::new(2);
    /// The kind `Type -> Type`.
    pub const TYPE_TO_TYPE: TypeId = Id::new(3);
    pub const ARROW: TypeId = Id::new(4);
    /// The kind of types, as the mark of a [`Self::poly_meta`].
    const POLY_META: TypeId = Id::new(5);
    /// The level of a module's own monomorphic variables. Closed types have level 0.
    pub const TOP_LEVEL: u32 = 1;

    /// A store for a problem of about `size` nodes, which sets its allowance of steps.
    pub fn new(size: usize) -> Self {
        let mut store = Self {
            cells: Arena::with_capacity(2 * size + 512),
            binders: Arena::with_capacity(size / 8 + 64),
            quantifiers: Arena::default(),
            lists: Vec::new(),
            level: Self::TOP_LEVEL,
            refinement: Refinement::default(),
            kind_checks: Vec::new(),
            deferred: Vec::new(),
            has_families: false,
            solutions: 0,
            copied_level: None,
            stamp: 0,
            steps: 0,
            step_limit: limits::STEPS + limits::STEPS_PER_NODE * size as u64,
            exhausted: None,
            compared: FxHashSet::default(),
            comparison_start: 0,
            frozen: 0,
            trail: Vec::new(),
            exported: Arena::default(),
            tuples: Vec::new(),
        };
        store.add(Node::Error, Summary::default());
        store.add(Node::Constructor(known::TYPE), Summary::default());
        store.add(Node::Constructor(known::CONSTRAINT), Summary::default());
        store.add(Node::Function(Self::TYPE, Self::TYPE), Summary::default());
        store.add(Node::Constructor(known::ARROW), Summary::default());
        store.add(Node::Constructor(known::TYPE), Summary::default());
        store
    }

    fn add(&mut self, node: Node, summary: Summary) -> TypeId {
        self.cells.add(Cell { node, summary, stamp: 0, image: Self::ERROR })
    }

    fn set(&mut self, id: TypeId, node: Node, summary: Summary) {
        let cell = &mut self.cells[id];
        if id.index() < self.frozen {
            self.trail.push((id, *cell));
        }
        (cell.node, cell.summary) = (node, summary);
    }

    fn summary(&mut self, id: TypeId) -> Summary {
        let id = self.find(id);
        self.cells[id].summary
    }

    fn joined(&mut self, left: TypeId, right: TypeId) -> Summary {
        self.summary(left).join(self.summary(right))
    }

    /// Starts a walk that visits each cell once.
    fn begin_walk(&mut self) {
        self.stamp += 1;
    }

    /// Whether this is the current walk's first visit.
    fn visit(&mut self, id: TypeId) -> bool {
        std::mem::replace(&mut self.cells[id].stamp, self.stamp) != self.stamp && self.step()
    }

    /// Counts one step of work, and says whether work may go on.
    pub fn step(&mut self) -> bool {
        self.steps += 1;
        if self.steps > self.step_limit {
            self.exhausted.get_or_insert(Exhausted::Steps);
        }
        self.exhausted.is_none()
    }

    /// Counts several steps at once.
    pub fn spend(&mut self, steps: usize) {
        self.steps += steps as u64;
        self.step();
    }

    /// The steps taken so far: a clock that runs the same on every machine.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Takes back the steps since the clock showed `start`, and any limit that they reached, for work
    /// that has a budget of its own. Gives their number.
    pub fn refund(&mut self, start: u64) -> usize {
        self.exhausted = None;
        (std::mem::replace(&mut self.steps, start) - start) as usize
    }

    pub fn exhausted(&self) -> Option<Exhausted> {
        self.exhausted
    }

    /// Stops all work, because of a limit that the store's user has met.
    pub fn exhaust(&mut self, limit: Exhausted) {
        self.exhausted.get_or_insert(limit);
    }

    /// Whether any type has a family application in it. Without one, nothing needs reducing.
    pub fn has_families(&self) -> bool {
        self.has_families
    }

    /// A count that grows whenever a metavariable is solved.
    pub fn solutions(&self) -> u64 {
        self.solutions
    }

    /// Checkpoints nest, and are rolled back innermost first.
    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            cells: self.cells.len(),
            binders: self.binders.len(),
            quantifiers: self.quantifiers.len(),
            lists: self.lists.len(),
            trail: self.trail.len(),
            frozen: std::mem::replace(&mut self.frozen, self.cells.len()),
            exhausted: self.exhausted,
        }
    }

    /// Whether what is made now will be rolled back, and so must not be remembered.
    pub fn is_tentative(&self) -> bool {
        self.frozen > 0
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        for (id, cell) in self.trail.drain(checkpoint.trail..).rev() {
            self.cells[id] = cell;
        }
        self.cells.truncate(checkpoint.cells);
        self.binders.truncate(checkpoint.binders);
        self.quantifiers.truncate(checkpoint.quantifiers);
        self.lists.truncate(checkpoint.lists);
        self.exhausted = checkpoint.exhausted;
        self.frozen = checkpoint.frozen;
    }

    pub fn meta(&mut self) -> TypeId {
        self.meta_of_kind(Self::TYPE)
    }

    pub fn meta_of_kind(&mut self, kind: TypeId) -> TypeId {
        self.add(Node::Meta { kind }, Summary(self.level))
    }

    /// A metavariable that may also stand for a type with a `forall` inside. It must not become part of
    /// another type before [`Self::restrict_to_monotype`].
    pub fn poly_meta(&mut self) -> TypeId {
        self.meta_of_kind(Self::POLY_META)
    }

    pub fn is_poly_meta(&self, id: TypeId) -> bool {
        self.cells[id].node == Node::Meta { kind: Self::POLY_META }
    }

    /// Makes a [`Self::poly_meta`] that is still unsolved an ordinary metavariable.
    pub fn restrict_to_monotype(&mut self, id: TypeId) {
        if self.is_poly_meta(id) {
            self.set(id, Node::Meta { kind: Self::TYPE }, self.cells[id].summary);
        }
    }

    pub fn skolem(&mut self, binder: Binder) -> TypeId {
        let binder = self.binders.add(binder);
        self.add(Node::Skolem(binder), Summary(self.level))
    }

    pub fn bound(&mut self, binder: Binder) -> TypeId {
        let binder = self.binders.add(binder);
        self.add(Node::Bound(binder), Summary(Summary::BOUND))
    }

    pub fn constructor(&mut self, entity: Entity) -> TypeId {
        match entity {
            known::TYPE => Self::TYPE,
            known::CONSTRAINT => Self::CONSTRAINT,
            _ => self.add(Node::Constructor(entity), Summary::default()),
        }
    }

    pub fn apply(&mut self, function: TypeId, argument: TypeId) -> TypeId {
        let summary = self.joined(function, argument);
        self.add(Node::Apply(function, argument), summary)
    }

    pub fn kind_apply(&mut self, function: TypeId, argument: TypeId) -> TypeId {
        let summary = self.joined(function, argument);
        self.add(Node::KindApply(function, argument), summary)
    }

    pub fn promoted(&mut self, entity: Entity) -> TypeId {
        self.add(Node::Promoted(entity), Summary::default())
    }

    pub fn literal(&mut self, literal: TypeLiteral) -> TypeId {
        self.add(Node::Literal(literal), Summary::default())
    }

    /// Marks a type family's constructor with all its arguments as something to reduce.
    pub fn family(&mut self, application: TypeId) -> TypeId {
        self.has_families = true;
        let summary = self.summary(application);
        self.add(Node::Family(application), summary)
    }

    /// A node of the same form as one that has a [`Node::pair`], with other parts.
    pub fn rebuild(&mut self, node: Node, left: TypeId, right: TypeId) -> TypeId {
        let summary = self.joined(left, right);
        self.add(node.with_pair(left, right), summary)
    }

    pub fn apply_all(&mut self, head: TypeId, arguments: &[TypeId]) -> TypeId {
        arguments.iter().fold(head, |function, &argument| self.apply(function, argument))
    }

    pub fn function(&mut self, from: TypeId, to: TypeId) -> TypeId {
        if (from, to) == (Self::TYPE, Self::TYPE) {
            return Self::TYPE_TO_TYPE;
        }
        let summary = self.joined(from, to);
        self.add(Node::Function(from, to), summary)
    }

    pub fn functions(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        parameters.iter().rev().fold(result, |to, &from| self.function(from, to))
    }

    pub fn alias(&mut self, written: TypeId, expansion: TypeId) -> TypeId {
        let summary = self.joined(written, expansion);
        self.add(Node::Alias { written, expansion }, summary)
    }

    /// Just `body` if there is nothing to quantify.
    pub fn forall(&mut self, variables: TypeIds, context: TypeIds, body: TypeId) -> TypeId {
        if variables.is_empty() && context.is_empty() {
            return body;
        }
        let start = self.lists.len() as u32;
        self.lists.extend(variables.iter().chain(&context));
        let (middle, end) = (start + variables.len() as u32, self.lists.len() as u32);
        let quantifier = self.quantifiers.add(Stored { start, middle, end, body });
        let summary = self.quantifier_summary(quantifier);
        self.add(Node::Forall(quantifier), summary)
    }

    fn load(&self, quantifier: Id<Stored>) -> Quantifier {
        let stored = self.quantifiers[quantifier];
        let [variables, context] = [stored.variables(), stored.context()];
        Quantifier {
            variables: self.lists[variables].into(),
            context: self.lists[context].into(),
            body: stored.body,
        }
    }

    fn quantifier_summary(&mut self, quantifier: Id<Stored>) -> Summary {
        let stored = self.quantifiers[quantifier];
        let body = self.summary(stored.body).join(Summary(Summary::FORALL));
        let context =
            stored.context().fold(body, |summary, at| summary.join(self.summary(self.lists[at])));
        stored.variables().fold(context, |summary, at| {
            match self.bound_binder(self.lists[at]).kind {
                kind if kind == Self::TYPE => summary,
                kind => summary.join(self.summary(kind)),
            }
        })
    }
}
