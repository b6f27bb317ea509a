//! Core terms, patterns and rules as Haskell on one line, with no needless parentheses.

mod literals;
mod patterns;
mod terms;
mod written;

use rustc_hash::FxHashSet;

use super::{Binding, BlockId, Definition, PatternId, Program, Rule, TermId, VariableId};
use crate::source::Name;
use crate::syntax::tree::Associativity;
use crate::types::{Entity, Fixity, Namespace, Naming, World};

pub(super) use literals::{quoted_character, quoted_string};

/// Prints the nodes of one program.
pub struct Renderer<'a> {
    program: &'a Program,
    world: &'a dyn World,
    naming: &'a dyn Naming,
    /// The top-level variables. The core keeps no fixities for local ones.
    top: FxHashSet<VariableId>,
    comma: &'static str,
    output: String,
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct Position {
    /// The weakest precedence that needs no parentheses; 0 admits an annotation, and an operator's
    /// is one more than its declared one.
    level: u8,
    /// Nothing follows that would be read as part of a lambda, `let` or `if`.
    last: bool,
}

const WHOLE: Position = Position { level: 0, last: true };
const APPLICATION: u8 = 11;
const FUNCTION: Position = Position { level: APPLICATION, last: false };
const ARGUMENT: Position = Position { level: APPLICATION + 1, last: false };
const NEGATION: u8 = 7;

/// The level of an operator's application, and the levels that its operands must have.
#[derive(Clone, Copy)]
struct Levels {
    own: u8,
    left: u8,
    right: u8,
}

impl Levels {
    /// Safe whatever the fixity.
    const UNKNOWN: Self = Self { own: 1, left: APPLICATION, right: APPLICATION };

    fn of(fixity: Fixity) -> Self {
        let own = fixity.precedence + 1;
        let side = |side| own + u8::from(fixity.associativity != side);
        Self { own, left: side(Associativity::Left), right: side(Associativity::Right) }
    }
}

impl<'a> Renderer<'a> {
    pub fn new(program: &'a Program, world: &'a dyn World, naming: &'a dyn Naming) -> Self {
        let definitions = program[program.top].definitions.iter();
        let top = definitions.flat_map(Definition::variables).copied().collect();
        Self { program, world, naming, top, comma: ", ", output: String::new() }
    }

    /// Leaves out the blanks in lists and tuples, as `show` does.
    pub fn compact(self) -> Self {
        Self { comma: ",", ..self }
    }

    pub fn term(&mut self, term: TermId) -> String {
        self.printed(|this| this.put_term(term, WHOLE))
    }

    pub fn pattern(&mut self, pattern: PatternId) -> String {
        self.printed(|this| this.put_pattern(pattern, 0))
    }

    /// One equation of `name`, with `arrow` (such as `=` or `->`) before each of its values.
    pub fn rule(&mut self, name: Name, rule: &Rule, arrow: &str) -> String {
        self.printed(|this| this.put_rule(name, rule, arrow))
    }

    /// One line for each equation.
    pub fn definition(&mut self, definition: &Definition, arrow: &str) -> Vec<String> {
        match &definition.binding {
            Binding::Function { variable, rules } => {
                let name = self.program[*variable].name;
                rules.iter().map(|rule| self.rule(name, rule, arrow)).collect()
            }
            _ => vec![self.printed(|this| this.put_definition(definition, arrow))],
        }
    }

    fn printed(&mut self, put: impl FnOnce(&mut Self)) -> String {
        put(self);
        std::mem::take(&mut self.output)
    }

    fn put(&mut self, text: &str) {
        self.output.push_str(text);
    }

    fn put_all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut put: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            self.put(if index == 0 { "" } else { separator });
            put(self, item);
        }
    }

    fn enclosed(&mut self, open: &str, close: &str, inside: impl FnOnce(&mut Self)) {
        self.put(open);
        inside(self);
        self.put(close);
    }

    fn parenthesised(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        if needed { self.enclosed("(", ")", inside) } else { inside(self) }
    }

    fn put_name(&mut self, name: Name) {
        self.parenthesised(name.is_operator(), |this| this.put(name.as_str()));
    }

    fn spelling(&self, namespace: Namespace, entity: Entity) -> String {
        self.naming.spell(namespace, entity).unwrap_or_else(|| entity.name.to_string())
    }

    fn put_entity(&mut self, namespace: Namespace, entity: Entity) {
        let spelling = self.spelling(namespace, entity);
        self.parenthesised(entity.name.is_operator(), |this| this.put(&spelling));
    }

    fn put_operator(&mut self, name: Name, spelling: &str) {
        let quote = if name.is_operator() { "" } else { "`" };
        self.enclosed(quote, quote, |this| this.put(spelling));
    }

    fn levels(&self, entity: Entity) -> Levels {
        let fixity = if entity.origin == self.program.origin {
            self.program.fixities.get(&(Namespace::Value, entity.name)).copied()
        } else {
            self.world.value(entity).map(|value| value.fixity)
        };
        Levels::of(fixity.unwrap_or_default())
    }

    fn put_rule(&mut self, name: Name, rule: &Rule, arrow: &str) {
        if let ([left, right], true) = (&*rule.patterns, name.is_operator()) {
            self.put_pattern(*left, APPLICATION);
            self.enclosed(" ", " ", |this| this.put(name.as_str()));
            self.put_pattern(*right, APPLICATION);
        } else {
            self.put_name(name);
            self.put_arguments(&rule.patterns);
        }
        self.put_right_side(rule, arrow);
    }

    fn put_right_side(&mut self, rule: &Rule, arrow: &str) {
        for (index, body) in rule.bodies.iter().enumerate() {
            if !body.guards.is_empty() {
                self.put(" | ");
                // Without parentheses, the arrow would be read as part of a type annotation.
                self.put_statements(&body.guards, ", ", Position { level: 1, last: false });
            }
            self.enclosed(" ", " ", |this| this.put(arrow));
            self.put_term(body.value, Position { level: 0, last: index + 1 == rule.bodies.len() });
        }
        if let Some(locals) = rule.locals {
            self.put(" where ");
            self.put_block(locals, true);
        }
    }

    fn put_definition(&mut self, definition: &Definition, arrow: &str) {
        match &definition.binding {
            Binding::Function { variable, rules } => self.put_all(rules, "; ", |this, rule| {
                this.put_rule(this.program[*variable].name, rule, arrow)
            }),
            Binding::Pattern { pattern, right, .. } => {
                self.put_pattern(*pattern, 0);
                self.put_right_side(right, arrow);
            }
            Binding::Broken(variable) => {
                self.put_name(self.program[*variable].name);
                self.put(&format!(" {arrow} ..."));
            }
        }
    }

    /// A block has braces if it is `closed` or holds more than one plain equation.
    fn put_block(&mut self, block: BlockId, closed: bool) {
        let block = &self.program[block];
        let is_plain = |rule: &Rule| rule.locals.is_none() && rule.bodies[0].guards.is_empty();
        let is_single = block.signatures.is_empty()
            && matches!(&block.definitions[..], [only] if match &only.binding {
                Binding::Function { rules, .. } => matches!(&**rules, [rule] if is_plain(rule)),
                Binding::Pattern { right, .. } => is_plain(right),
                Binding::Broken(_) => true,
            });
        let (open, close) = if is_single && !closed { ("", "") } else { ("{ ", " }") };
        self.enclosed(open, close, |this| {
            for declared in &block.signatures {
                this.put_name(this.program[declared.variable].name);
                this.enclosed(" :: ", "; ", |this| this.put_type(declared.signature.body, 0));
            }
            this.put_all(&block.definitions, "; ", |this, it| this.put_definition(it, "="));
            this.put_all(&block.implicit_parameters, "; ", |this, &(name, value)| {
                this.put(&format!("?{} = ", name.value));
                this.put_term(value, WHOLE);
            });
        });
    }
}
