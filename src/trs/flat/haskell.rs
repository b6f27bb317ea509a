//! Flat terms and rules back as core ones, for the checker to type and the renderer to print.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constant, ConstantId, Node, NodeId, Occurrence, Rule, Slot, SymbolId, System};
use crate::source::{Extensions, Language, Name, Span, Spanned, deeper};
use crate::syntax::tree::Literal;
use crate::trs::render::quoted_string;
use crate::trs::{
    self, Binding, Block, Body, Definition, Form, Nodes, Pattern, PatternId, Program, Renderer,
    Term, TermId, Variable, VariableId,
};
use crate::types::{World, known};

pub struct Builder<'a> {
    system: &'a System,
    nodes: Nodes,
    slots: FxHashMap<Slot, VariableId>,
    /// The symbols that the program defines itself; it imports all others.
    defined: FxHashMap<SymbolId, VariableId>,
    uses: trs::Uses,
}

/// A program that defines `symbols`, in this order, by their rules and without signatures.
pub fn program_of(system: &System, symbols: &[SymbolId]) -> Program {
    let mut builder = Builder::new(system);
    for &symbol in symbols {
        let variable = builder.variable(system.symbols[symbol].entity.name);
        builder.defined.insert(symbol, variable);
    }
    let definitions = symbols.iter().map(|&symbol| builder.definition(symbol)).collect();
    builder.finish(definitions, None)
}

impl<'a> Builder<'a> {
    pub fn new(system: &'a System) -> Self {
        let (slots, defined) = Default::default();
        Self { system, nodes: Nodes::default(), slots, defined, uses: trs::Uses::new() }
    }

    /// A program with nothing but a closed term as its query.
    pub fn query(mut self, node: NodeId) -> Program {
        let term = self.term(node);
        self.finish(Vec::new(), Some(term))
    }

    /// A closed term as text.
    pub fn show(self, world: &dyn World, node: NodeId) -> String {
        let system = self.system;
        Self::show_query(system, world, &self.query(node))
    }

    pub fn show_query(system: &System, world: &dyn World, program: &Program) -> String {
        let mut renderer = Renderer::new(program, world, system).compact();
        program.query.map(|term| renderer.term(term)).unwrap_or_default()
    }

    /// A rule as text, with `head` as the symbol that it defines.
    pub fn show_rule(mut self, world: &dyn World, head: SymbolId, rule: &Rule) -> String {
        let system = self.system;
        let symbols = system.leaves(&rule.sides()).filter_map(|leaf| match leaf {
            Node::Symbol(occurrence) => Some(occurrence.symbol),
            _ => None,
        });
        let reserved: FxHashSet<&str> = symbols.chain([head]).map(|it| system.name(it)).collect();
        for (slot, name) in system.variable_names(rule, true, |name| reserved.contains(name)) {
            let variable = self.variable(Name::new(&name));
            self.slots.insert(slot, variable);
        }
        let (left, right) = (self.symbol_applied(head, &rule.patterns), self.term(rule.right));
        let program = self.finish(Vec::new(), None);
        let mut renderer = Renderer::new(&program, world, system).compact();
        format!("{} -> {}", renderer.term(left), renderer.term(right))
    }

    fn finish(mut self, definitions: Vec<Definition>, query: Option<TermId>) -> Program {
        let mut extensions = Extensions::new(Language::default());
        // A lifted constant is as polymorphic as the term that it stands for, and what an omitted
        // annotation had decided may be left open.
        for word in ["NoMonomorphismRestriction", "AllowAmbiguousTypes"] {
            let _ = extensions.switch(word);
        }
        let top = self.nodes.blocks.add(Block { definitions, ..Block::default() });
        let name = Name::new("<flat>");
        Program {
            pragmas: Vec::new(),
            name,
            origin: name,
            extensions,
            pragma_place: placed(""),
            exports: Vec::new(),
            fixities: FxHashMap::default(),
            type_declarations: Vec::new(),
            instances: Vec::new(),
            family_instances: Vec::new(),
            pattern_synonyms: Vec::new(),
            complete_sets: Vec::new(),
            foreign: Vec::new(),
            default_types: None,
            top,
            main: None,
            query,
            nodes: self.nodes,
        }
    }

    fn variable(&mut self, name: Name) -> VariableId {
        self.nodes.variables.add(Variable { name, span: Span::default(), scope: Span::default() })
    }

    fn add(&mut self, term: Term) -> TermId {
        self.nodes.terms.add(placed(term))
    }

    fn definition(&mut self, id: SymbolId) -> Definition {
        let symbol = &self.system.symbols[id];
        let mut rules = Vec::new();
        for rule in &symbol.rules {
            let patterns = rule.patterns.iter().map(|&pattern| self.pattern(pattern)).collect();
            rules.push(equation(patterns, self.term(rule.right)));
        }
        if rules.is_empty() {
            // An empty `case` has every type.
            let value = self.add(Term::Symbol(super::library_entity("GHC.Err", "undefined")));
            rules.push(equation(trs::Patterns::new(), value));
        }
        let binding = Binding::Function { variable: self.defined[&id], rules: rules.into() };
        Definition { span: Span::default(), binding, uses: std::mem::take(&mut self.uses) }
    }

    fn pattern(&mut self, node: NodeId) -> PatternId {
        let pattern = match self.system.spine(node) {
            (Node::Variable(slot), _) => {
                let variable = self.variable(self.system.slots[slot]);
                self.slots.insert(slot, variable);
                Pattern::Variable(variable)
            }
            (Node::Literal(constant, _), _) => {
                let (literal, negative) = self.literal(constant);
                Pattern::Literal { literal, negative }
            }
            (Node::Symbol(occurrence), arguments) => Pattern::Constructor {
                types: Box::default(),
                constructor: placed(self.system.symbols[occurrence.symbol].entity),
                arguments: deeper(|| arguments.into_iter().map(|it| self.pattern(it)).collect()),
                infix: false,
            },
            _ => Pattern::Wildcard,
        };
        self.nodes.patterns.add(placed(pattern))
    }

    /// A literal, and whether a minus sign goes before it.
    fn literal(&self, constant: ConstantId) -> (Literal, bool) {
        match &self.system.constants[constant] {
            Constant::Integer(value) => {
                let digits = Name::new(&value.magnitude().to_string());
                (Literal::Integer(digits), value.sign() == num_bigint::Sign::Minus)
            }
            Constant::Fractional(text) => (Literal::Fractional(*text), false),
            Constant::Character(point) => (Literal::Character(*point), false),
        }
    }

    fn term(&mut self, node: NodeId) -> TermId {
        let (head, arguments) = self.system.spine(node);
        deeper(|| {
            let function = match head {
                Node::Symbol(occurrence) if self.is_empty_string(occurrence) => self.string(&[]),
                Node::Symbol(it) => return self.symbol_applied(it.symbol, &arguments),
                Node::Literal(constant, _) => {
                    let (literal, negative) = self.literal(constant);
                    let literal = self.add(Term::Literal(literal));
                    if negative {
                        let negate = self.add(Term::Symbol(known::NEGATE));
                        self.application(Form::Negation, negate, &[literal])
                    } else {
                        literal
                    }
                }
                Node::Variable(slot) => self.add(Term::Variable(self.slots[&slot])),
                Node::Apply(..) | Node::Forward(_) => unreachable!("a spine ends in a leaf"),
            };
            let arguments = self.terms(&arguments);
            self.application(Form::Prefix, function, &arguments)
        })
    }

    fn terms(&mut self, nodes: &[NodeId]) -> Vec<TermId> {
        nodes.iter().map(|&node| self.term(node)).collect()
    }

    fn application(&mut self, form: Form, function: TermId, arguments: &[TermId]) -> TermId {
        if arguments.is_empty() {
            return function;
        }
        self.add(Term::Apply { form, function, arguments: arguments.into() })
    }

    fn symbol_applied(&mut self, symbol: SymbolId, arguments: &[NodeId]) -> TermId {
        let entity = self.system.symbols[symbol].entity;
        if let (known::CONS, &[first, rest]) = (entity, arguments) {
            return self.list(first, rest);
        }
        let arguments = self.terms(arguments);
        if arguments.len() > 1 && known::tuple_size(entity) == Some(arguments.len()) {
            return self.add(Term::Tuple(arguments.into_iter().map(Some).collect()));
        }
        let own = self.defined.get(&symbol).copied();
        self.uses.extend(own);
        let function = self.add(own.map_or(Term::Symbol(entity), Term::Variable));
        match arguments.split_at_checked(2).filter(|_| entity.name.is_operator()) {
            Some((operands, rest)) => {
                let infix = self.application(Form::Infix, function, operands);
                self.application(Form::Prefix, infix, rest)
            }
            None => self.application(Form::Prefix, function, &arguments),
        }
    }

    /// `first : rest`, in brackets or quotes if it ends in `[]`.
    fn list(&mut self, first: NodeId, mut rest: NodeId) -> TermId {
        let system = self.system;
        let mut elements = vec![first];
        let is_closed = loop {
            let (Node::Symbol(head), arguments) = system.spine(rest) else { break false };
            match (system.symbols[head.symbol].entity, &arguments[..]) {
                (known::CONS, &[element, tail]) => {
                    elements.push(element);
                    rest = tail;
                }
                (entity, _) => break entity == known::NIL,
            }
        };
        if !is_closed {
            let (elements, rest) = (self.terms(&elements), self.term(rest));
            return elements.into_iter().rfold(rest, |tail, element| {
                let cons = self.add(Term::Symbol(known::CONS));
                self.application(Form::Infix, cons, &[element, tail])
            });
        }
        match elements.iter().map(|&it| self.character(it)).collect::<Option<Vec<_>>>() {
            Some(points) => self.string(&points),
            None => {
                let elements = self.terms(&elements);
                self.add(Term::List(elements.into()))
            }
        }
    }

    fn character(&self, node: NodeId) -> Option<u32> {
        let Node::Literal(constant, _) = self.system.node(node) else { return None };
        let Constant::Character(point) = self.system.constants[constant] else { return None };
        Some(point)
    }

    fn is_empty_string(&self, Occurrence { symbol, tag, .. }: Occurrence) -> bool {
        let tags = &self.system.tags;
        self.system.symbols[symbol].entity == known::NIL
            && tags.head(tags.last_argument(tag)) == Some(known::CHAR)
    }

    fn string(&mut self, points: &[u32]) -> TermId {
        self.add(Term::Literal(Literal::String(Name::new(&quoted_string(points)))))
    }
}

fn placed<T>(value: T) -> Spanned<T> {
    Spanned { value, span: Span::default() }
}

fn equation(patterns: trs::Patterns, value: TermId) -> trs::Rule {
    let (span, body) = (Span::default(), Body { guards: Box::default(), value });
    trs::Rule { span, head: span, patterns, bodies: smallvec::smallvec![body], locals: None }
}
