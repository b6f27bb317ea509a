//! From a well-typed program to flat rules.
//!
//! Whatever matches or binds locally becomes a symbol with rules of its own. Terms are built from
//! the outside in, by filling holes, so that long chains cost no recursion. The rules are open at
//! first; [`close`] then passes each symbol the variables that it needs.

mod blocks;
mod capture;
mod matching;
mod patterns;
mod records;
mod statements;
mod synonyms;
mod terms;

use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::{
    self, Home, Limit, Node, NodeId, Role, SymbolId, System, TagId, Tags, stem, type_stem,
};
use super::{
    InstanceBody, MethodDefinition, PatternId, PatternSynonym, Program, TermId, TypeDefinition,
    TypeTerm, TypeTermId, VariableId,
};
use crate::source::{Extension, Name, Span};
use crate::types::{Entity, World, known};

pub use capture::close;

/// The types that the checker found for a program's nodes. Only rewriting needs them.
#[derive(Default)]
pub struct Recorded {
    pub terms: FxHashMap<TermId, TagId>,
    pub patterns: FxHashMap<PatternId, TagId>,
    /// The type of each constructor pattern's constructor.
    pub constructors: FxHashMap<PatternId, TagId>,
}

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub program: &'a Program,
    /// A world that also has the program's own declarations.
    pub world: &'a dyn World,
    pub recorded: &'a Recorded,
    /// The top-level definitions whose literal patterns become tests with `==`.
    pub tested: &'a FxHashSet<SymbolId>,
}

struct Lifter<'a> {
    program: &'a Program,
    world: &'a dyn World,
    recorded: &'a Recorded,
    tested: &'a FxHashSet<SymbolId>,
    system: &'a mut System,
    /// The program's own pattern synonyms.
    synonyms: FxHashMap<Name, &'a PatternSynonym>,
    /// What each variable of the program stands for, by the variable's index.
    meanings: Vec<Option<Meaning>>,
    /// The top-level definition being lifted.
    owner: SymbolId,
    /// The variable that the selector being lifted gives.
    selected: Option<VariableId>,
    /// The limit that was reached. After that nothing more is built, and the result is thrown away.
    limit: Option<Limit>,
}

#[derive(Clone, Copy)]
enum Meaning {
    /// A variable of a rule, or a term over such variables.
    Term(NodeId),
    Symbol(SymbolId),
}

/// Adds a program's rules to a system. If there is a query, gives a symbol whose one rule has it as
/// its right side. The top-level symbols get the same numbers whatever is `tested`.
pub fn lift(system: &mut System, source: Source<'_>) -> Result<Option<SymbolId>, Limit> {
    let Source { program, world, recorded, tested } = source;
    let (meanings, owner) = (vec![None; program.nodes.variables.len()], SymbolId::new(0));
    let mut lifter = Lifter {
        program,
        world,
        recorded,
        tested,
        system,
        synonyms: program.pattern_synonyms.iter().map(|it| (it.name.value, it)).collect(),
        meanings,
        owner,
        selected: None,
        limit: program.extensions.has(Extension::Strict).then_some(Limit::Strict),
    };
    let query = lifter.module();
    lifter.is_stopped();
    lifter.limit.map_or(Ok(query), Err)
}

impl<'a> Lifter<'a> {
    fn module(&mut self) -> Option<SymbolId> {
        let program = self.program;
        self.data_types();
        let definitions = &program[program.top].definitions;
        for &variable in definitions.iter().flat_map(|definition| definition.variables()) {
            let entity = self.own(program[variable].name);
            let symbol = self.system.add_symbol(entity, Role::Defined, 0, program[variable].span);
            self.meanings[variable.index()] = Some(Meaning::Symbol(symbol));
        }
        self.declare_synonyms();
        let methods = self.declare_methods();
        program.pattern_synonyms.iter().for_each(|synonym| self.synonym_rules(synonym));
        for definition in definitions {
            // Nothing can use a pattern binding that has no variable.
            if let Some(&first) = definition.variables().first() {
                self.owner = self.symbol_of(first);
                self.definition(definition);
            }
        }
        for (symbol, method) in methods {
            self.owner = symbol;
            self.function(symbol, &method.rules);
        }
        let query = program.query?;
        self.owner = self.made_up("it", Role::Lifted, 0, program[query].span);
        let hole = self.rule(self.owner, Vec::new());
        self.put(hole, query);
        Some(self.owner)
    }

    fn declare_methods(&mut self) -> Vec<(SymbolId, &'a MethodDefinition)> {
        let program = self.program;
        let mut homes = Vec::new();
        for (position, declaration) in program.type_declarations.iter().enumerate() {
            if let TypeDefinition::Class(class) = &declaration.definition {
                for (name, _) in &class.methods {
                    self.system.symbol(self.world, self.own(name.value));
                }
                homes.push((Home::Class(position), "default".to_owned(), &class.defaults));
            }
        }
        for (position, instance) in program.instances.iter().enumerate() {
            if let InstanceBody::Methods(methods) = &instance.body {
                homes.push((Home::Instance(position), self.carrier(instance.head), methods));
            }
        }
        let mut declared = Vec::new();
        for (home, suffix, methods) in homes {
            for definition in methods {
                let Some(entity) = definition.method else { continue };
                let method = self.system.symbol(self.world, entity);
                let (name, role) = (
                    format!("{}_{suffix}", stem(entity.name)),
                    Role::Implementation { method, home },
                );
                declared.push((self.made_up(&name, role, 0, definition.span), definition));
            }
        }
        declared
    }

    /// A word for the type that an instance is for.
    fn carrier(&self, head: TypeTermId) -> String {
        let TypeTerm::Apply(_, mut written) = self.program[head].value else {
            return "instance".to_owned();
        };
        loop {
            match &self.program[written].value {
                TypeTerm::Apply(inner, _) | TypeTerm::Kinded(inner, _) => written = *inner,
                TypeTerm::Constructor(entity) => return type_stem(*entity),
                TypeTerm::List(_) => return type_stem(known::LIST),
                TypeTerm::Tuple(parts) => return type_stem(known::tuple(parts.len())),
                TypeTerm::Function(..) => return type_stem(known::ARROW),
                _ => return "instance".to_owned(),
            }
        }
    }

    fn own(&self, name: Name) -> Entity {
        Entity { origin: self.program.origin, name }
    }

    fn is_stopped(&mut self) -> bool {
        // The limit counts leaves. A term has fewer applications than leaves, and the last third
        // leaves room for holes.
        if self.system.nodes.len() > 3 * Limit::SYSTEM_SIZE {
            self.limit.get_or_insert(Limit::SystemSize);
        }
        self.limit.is_some()
    }

    /// Gives up, and gives a node that stands in for what was not built.
    fn refuse(&mut self, limit: Limit) -> NodeId {
        self.limit.get_or_insert(limit);
        self.system.wildcard()
    }

    fn made_up(&mut self, name: &str, role: Role, arity: usize, span: Span) -> SymbolId {
        let entity = Entity { origin: System::lifted_origin(), name: Name::new(name) };
        self.system.add_symbol(entity, role, arity, span)
    }

    /// A new symbol, to be named after the top-level definition and `word`.
    fn helper(&mut self, word: &str, arity: usize, span: Span) -> SymbolId {
        let symbol = self.made_up(word, Role::Lifted, arity, span);
        self.system.symbols[symbol].owner = self.owner;
        symbol
    }

    /// A node that is yet to be filled.
    fn hole(&mut self) -> NodeId {
        self.system.nodes.add(Node::Variable(flat::Slot::new(0)))
    }

    fn fill(&mut self, hole: NodeId, value: NodeId) {
        self.system.nodes[hole] = Node::Forward(value);
    }

    fn put(&mut self, hole: NodeId, term: TermId) {
        let value = self.term(term);
        self.fill(hole, value);
    }

    /// Adds a rule, and gives the hole that is its right side.
    fn rule(&mut self, symbol: SymbolId, patterns: Vec<NodeId>) -> NodeId {
        let right = self.hole();
        self.complete_rule(symbol, patterns, right);
        right
    }

    fn complete_rule(&mut self, symbol: SymbolId, patterns: Vec<NodeId>, right: NodeId) {
        self.system.symbols[symbol].rules.push(flat::Rule { patterns, right });
    }

    fn call(&mut self, symbol: SymbolId, arguments: &[NodeId]) -> NodeId {
        let head = self.system.mention(symbol, Tags::UNKNOWN);
        self.system.apply(head, arguments)
    }

    fn construct(&mut self, entity: Entity, arguments: &[NodeId]) -> NodeId {
        self.system.call(self.world, entity, Tags::UNKNOWN, arguments)
    }

    /// A library function, used at a type with these parameters and this result.
    fn library(&mut self, name: [&str; 2], tags: &[TagId], arguments: &[NodeId]) -> NodeId {
        let tag = match tags.split_last() {
            Some((&result, parameters)) => self.system.tags.function(parameters, result),
            None => Tags::UNKNOWN,
        };
        self.system.call(self.world, flat::library_entity(name[0], name[1]), tag, arguments)
    }

    fn undefined(&mut self) -> NodeId {
        self.library(["GHC.Err", "undefined"], &[], &[])
    }

    fn seq(&mut self, first: NodeId, then: NodeId) -> NodeId {
        self.library(["GHC.Prim", "seq"], &[], &[first, then])
    }

    fn term_tag(&self, term: TermId) -> TagId {
        self.recorded.terms.get(&term).copied().unwrap_or(Tags::UNKNOWN)
    }

    fn pattern_tag(&self, pattern: PatternId) -> TagId {
        self.recorded.patterns.get(&pattern).copied().unwrap_or(Tags::UNKNOWN)
    }
}
