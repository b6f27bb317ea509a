//! Lazy graph rewriting, one step at a time.
//!
//! Each step searches from the root for the redex that Haskell would need next. The search has no
//! state of its own: it unwinds, as an `Err`, with the first redex or obstacle that it meets.

use rustc_hash::FxHashMap;

use super::dispatch::{Dispatcher, Target};
use super::ordinal::Ordinal;
use super::stop::Reason;
use crate::source::{Arena, Id, deeper};
use crate::trs::Program;
use crate::trs::flat::{
    Bindings, Constant, ConstantId, Limit, Node, NodeId, Occurrence, Role, Slot, SymbolId, System,
    TagId, Tags, constructor_of,
};
use crate::types::{Shape, World};

pub struct Machine<'a> {
    pub system: System,
    pub world: &'a dyn World,
    dispatcher: Dispatcher<'a>,
    bindings: Arena<Bindings>,
    /// How many more nodes the search may look at.
    patience: usize,
}

/// What ends the search.
pub enum Halt {
    Redex { at: NodeId, contractum: NodeId, by: Justification },
    Stop { at: NodeId, reason: Reason },
}

#[derive(Clone, Copy)]
pub enum Justification {
    /// A rule of `symbol`, which gives `head` its meaning here.
    Rule {
        head: SymbolId,
        symbol: SymbolId,
        position: usize,
    },
    Primitive(SymbolId),
    /// A number at one of the user's types means a call of `fromInteger`.
    Literal,
}

/// A term taken apart.
pub struct Call {
    pub head: Node,
    pub arguments: Vec<NodeId>,
    /// The head applied to none, one, ... and all of the arguments.
    pub applications: Vec<NodeId>,
}

/// What a left side has matched so far.
#[derive(Default)]
struct Match {
    values: FxHashMap<Slot, NodeId>,
    types: Bindings,
}

/// A right side on its way to a term. Equal subterms become one node, so that a local value that is
/// mentioned twice is computed once.
struct Instance {
    found: Match,
    bindings: Option<Id<Bindings>>,
    symbols: FxHashMap<(SymbolId, TagId), NodeId>,
    literals: FxHashMap<(ConstantId, TagId), NodeId>,
    applications: FxHashMap<[NodeId; 2], NodeId>,
}

impl<'a> Machine<'a> {
    pub fn new(system: System, world: &'a dyn World, program: &'a Program) -> Self {
        let dispatcher = Dispatcher::new(&system, world, program);
        Self { system, world, dispatcher, bindings: Arena::default(), patience: Limit::COMPARISONS }
    }

    /// The right side of the query's rule, with `types` for its type variables.
    pub fn start(&mut self, query: SymbolId, types: Bindings) -> Result<NodeId, Limit> {
        let right = self.system.symbols[query].rules[0].right;
        self.instantiate(right, Match { types, ..Match::default() })
    }

    /// Succeeds if the term is in normal form.
    pub fn search(&mut self, term: NodeId) -> Result<(), Halt> {
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            pending.extend(self.force(next)?.arguments.into_iter().rev());
        }
        Ok(())
    }

    pub fn contract(&mut self, at: NodeId, contractum: NodeId) {
        self.system.nodes[at] = Node::Forward(contractum);
    }

    /// The node that another stands for. The way there is shortened for next time.
    fn follow(&mut self, start: NodeId) -> NodeId {
        let mut id = start;
        while let Node::Forward(next) = self.system.nodes[id] {
            id = next;
        }
        if id != start {
            self.system.nodes[start] = Node::Forward(id);
        }
        id
    }

    fn take_apart(&mut self, term: NodeId) -> Call {
        let (mut arguments, mut applications) = (Vec::new(), Vec::new());
        let mut id = self.follow(term);
        while let Node::Apply(function, argument) = self.system.nodes[id] {
            applications.push(id);
            arguments.push(argument);
            id = self.follow(function);
        }
        applications.push(id);
        arguments.reverse();
        applications.reverse();
        Call { head: self.system.nodes[id], arguments, applications }
    }

    /// Takes apart a term that is in weak head normal form.
    pub fn force(&mut self, term: NodeId) -> Result<Call, Halt> {
        let call = self.take_apart(term);
        let exhausted = Halt::Stop { at: term, reason: Reason::Limit(Limit::Search) };
        self.patience = self.patience.checked_sub(call.applications.len()).ok_or(exhausted)?;
        deeper(|| match call.head {
            Node::Symbol(head) => self.reduce(&call, head),
            Node::Literal(constant, tag) => {
                self.convert_literal(call.applications[0], constant, tag)
            }
            _ => Ok(()),
        })?;
        Ok(call)
    }

    fn reduce(&mut self, call: &Call, head: Occurrence) -> Result<(), Halt> {
        let target = match self.system.symbols[head.symbol].role {
            Role::Constructor => return self.force_strict_fields(call, head.symbol),
            Role::Method | Role::Imported => self.dispatcher.target(&mut self.system, head),
            _ => Target::Rules(head.symbol),
        };
        match target {
            Target::Rules(symbol) => self.first_match(call, head, symbol),
            Target::Primitive(primitive, carrier) => self.compute(call, head, primitive, carrier),
            Target::Stuck(reason) => {
                Err(Halt::Stop { at: call.applications[call.arguments.len()], reason })
            }
        }
    }

    fn force_strict_fields(&mut self, call: &Call, symbol: SymbolId) -> Result<(), Halt> {
        let found = constructor_of(self.world, self.system.symbols[symbol].entity);
        let strict = found.map_or(&[][..], |found| &found.strict);
        if strict.len() == call.arguments.len() {
            for (&field, _) in call.arguments.iter().zip(strict).filter(|(_, strict)| **strict) {
                self.evaluate(field)?;
            }
        }
        Ok(())
    }

    /// Evaluates a term as `seq` does, for which a newtype's constructor is not there.
    pub fn evaluate(&mut self, mut term: NodeId) -> Result<(), Halt> {
        loop {
            let call = self.force(term)?;
            match (call.head, &call.arguments[..]) {
                (Node::Symbol(head), &[inner]) if self.is_newtype(head.symbol) => term = inner,
                _ => return Ok(()),
            }
        }
    }

    fn is_newtype(&self, constructor: SymbolId) -> bool {
        let found = constructor_of(self.world, self.system.symbols[constructor].entity);
        let owner = found.and_then(|found| self.world.type_constructor(found.owner));
        owner.is_some_and(|owner| matches!(owner.shape, Shape::Data { newtype: true, .. }))
    }

    fn first_match(&mut self, call: &Call, head: Occurrence, symbol: SymbolId) -> Result<(), Halt> {
        let arity = self.system.symbols[symbol].arity;
        let Some(&at) = call.applications.get(arity) else { return Ok(()) };
        for position in 0..self.system.symbols[symbol].rules.len() {
            let rule = self.system.symbols[symbol].rules[position].clone();
            let mut found = Match::default();
            if !self.match_all(&rule.patterns, &call.arguments, &mut found)? {
                continue;
            }
            let mut types = head.bindings.map(|id| self.bindings[id].clone()).unwrap_or_default();
            let mut own = Bindings::default();
            self.system.tags.bind(self.system.symbols[symbol].tag, head.tag, &mut own);
            types.extend(std::mem::take(&mut found.types).into_iter().chain(own));
            let by = Justification::Rule { head: head.symbol, symbol, position };
            return Err(match self.instantiate(rule.right, Match { types, ..found }) {
                Ok(contractum) => Halt::Redex { at, contractum, by },
                Err(limit) => Halt::Stop { at, reason: Reason::Limit(limit) },
            });
        }
        if self.system.symbols[symbol].rules.is_empty() {
            // An empty `case` still evaluates what it is given.
            call.arguments[..arity].iter().try_for_each(|&subject| self.evaluate(subject))?;
        }
        Err(Halt::Stop { at, reason: Reason::NoEquation(head.symbol) })
    }

    fn match_all(
        &mut self,
        patterns: &[NodeId],
        terms: &[NodeId],
        found: &mut Match,
    ) -> Result<bool, Halt> {
        for (&pattern, &term) in patterns.iter().zip(terms) {
            if !deeper(|| self.match_one(pattern, term, found))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn match_one(
        &mut self,
        pattern: NodeId,
        term: NodeId,
        found: &mut Match,
    ) -> Result<bool, Halt> {
        let (wanted, parts) = self.system.spine(pattern);
        if let Node::Variable(slot) = wanted {
            found.values.insert(slot, self.follow(term));
            return Ok(true);
        }
        let value = self.force(term)?;
        match (wanted, value.head) {
            (Node::Symbol(wanted), Node::Symbol(actual)) if wanted.symbol == actual.symbol => {
                // This is how an existential type becomes known.
                self.system.tags.bind(wanted.tag, actual.tag, &mut found.types);
                self.match_all(&parts, &value.arguments, found)
            }
            (Node::Symbol(_), Node::Symbol(_)) => Ok(false),
            (Node::Literal(wanted, _), Node::Literal(actual, tag))
                if !matches!(self.system.constants[actual], Constant::Fractional(_)) =>
            {
                Ok(self.at_type(wanted, tag) == actual)
            }
            _ => Err(Halt::Stop { at: term, reason: Reason::Literal }),
        }
    }

    /// An integer literal wraps around at a bounded type.
    fn at_type(&mut self, constant: ConstantId, tag: TagId) -> ConstantId {
        let ordinal = self.system.tags.head(tag).and_then(Ordinal::of_numbers);
        match (&self.system.constants[constant], ordinal) {
            (Constant::Integer(value), Some(ordinal)) if !ordinal.holds(value) => {
                self.system.constant(Constant::Integer(ordinal.wrap(value.clone())))
            }
            _ => constant,
        }
    }

    fn instantiate(&mut self, right: NodeId, found: Match) -> Result<NodeId, Limit> {
        self.system.size(&[right], Limit::TERM_SIZE).ok_or(Limit::TermSize)?;
        self.patience = self.patience.saturating_sub(found.types.len());
        let bindings = (!found.types.is_empty()).then(|| self.bindings.add(found.types.clone()));
        let (symbols, literals, applications) = Default::default();
        Ok(self.copy(right, &mut Instance { found, bindings, symbols, literals, applications }))
    }

    fn copy(&mut self, node: NodeId, instance: &mut Instance) -> NodeId {
        let mut resolve = |tags: &mut Tags, tag| tags.substitute(tag, &mut instance.found.types);
        match self.system.node(node) {
            Node::Variable(slot) => instance.found.values[&slot],
            Node::Symbol(Occurrence { symbol, tag, .. }) => {
                let tag = resolve(&mut self.system.tags, tag);
                let is_lifted = self.system.symbols[symbol].role == Role::Lifted;
                let bindings = instance.bindings.filter(|_| is_lifted);
                let add =
                    || self.system.nodes.add(Node::Symbol(Occurrence { symbol, tag, bindings }));
                *instance.symbols.entry((symbol, tag)).or_insert_with(add)
            }
            Node::Literal(constant, tag) => {
                let tag = resolve(&mut self.system.tags, tag);
                let constant = self.at_type(constant, tag);
                let add = || self.system.nodes.add(Node::Literal(constant, tag));
                *instance.literals.entry((constant, tag)).or_insert_with(add)
            }
            Node::Apply(function, argument) => {
                let both =
                    deeper(|| [self.copy(function, instance), self.copy(argument, instance)]);
                let add = || self.system.nodes.add(Node::Apply(both[0], both[1]));
                *instance.applications.entry(both).or_insert_with(add)
            }
            Node::Forward(_) => unreachable!("`node` looks through it"),
        }
    }
}
