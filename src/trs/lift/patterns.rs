//! Patterns. A rule's left side holds constructors, literals and variables; anything else is left
//! to a test on its right side, and so is all that follows it, since Haskell matches in order.

use super::matching::{Fallback, Test};
use super::{Lifter, Meaning};
use crate::source::{Extension, Name, deeper};
use crate::syntax::tree::Literal;
use crate::trs::flat::{Node, NodeId, Tags, constructor_of, siblings_of};
use crate::trs::{FieldValue, Pattern, PatternId, VariableId};
use crate::types::{Entity, known};

impl Lifter<'_> {
    /// The part of a pattern that a left side can hold. Adds the rest to `tests`.
    pub(super) fn pattern(&mut self, id: PatternId, tests: &mut Vec<Test>) -> NodeId {
        if self.is_stopped() {
            return self.system.wildcard();
        }
        let pattern = &self.program[id].value;
        let is_plain = matches!(pattern, Pattern::Wildcard | Pattern::Variable(_));
        if !is_plain && (!tests.is_empty() || self.needs_test(pattern)) {
            let variable = self.system.variable(self.name_for(id));
            tests.push((variable, id));
            return variable;
        }
        deeper(|| self.structure(id, tests))
    }

    fn structure(&mut self, id: PatternId, tests: &mut Vec<Test>) -> NodeId {
        let mut all = |this: &mut Self, parts: &[PatternId]| -> Vec<NodeId> {
            parts.iter().map(|&part| this.pattern(part, tests)).collect()
        };
        match &self.program[id].value {
            Pattern::Variable(variable) => self.bind_variable(*variable),
            Pattern::Literal { literal, negative } => {
                self.literal(*literal, *negative, self.pattern_tag(id))
            }
            Pattern::Constructor { constructor, arguments, .. } => {
                let arguments = all(self, arguments);
                self.constructor_pattern(id, constructor.value, &arguments)
            }
            Pattern::Record { constructor, fields } => {
                let arguments = self.record_pattern(constructor.value, fields, tests);
                self.constructor_pattern(id, constructor.value, &arguments)
            }
            Pattern::Tuple(parts) => {
                let parts = all(self, parts);
                self.construct(known::tuple(parts.len()), &parts)
            }
            Pattern::List(elements) => self.list_pattern(id, elements, tests),
            Pattern::As(variable, inner) => {
                let node = self.pattern(*inner, tests);
                self.meanings[variable.index()] = Some(Meaning::Term(node));
                node
            }
            Pattern::Lazy(inner) => {
                let whole = self.system.wildcard();
                self.match_lazily(whole, *inner);
                whole
            }
            Pattern::Annotated { pattern, .. } => self.pattern(*pattern, tests),
            _ => self.system.wildcard(),
        }
    }

    pub(super) fn bind_variable(&mut self, variable: VariableId) -> NodeId {
        let node = self.system.variable(self.program[variable].name);
        self.meanings[variable.index()] = Some(Meaning::Term(node));
        node
    }

    fn constructor_pattern(&mut self, id: PatternId, entity: Entity, parts: &[NodeId]) -> NodeId {
        let tag = self.recorded.constructors.get(&id).copied().unwrap_or(Tags::UNKNOWN);
        self.system.call(self.world, entity, tag, parts)
    }

    fn list_pattern(
        &mut self,
        id: PatternId,
        parts: &[PatternId],
        tests: &mut Vec<Test>,
    ) -> NodeId {
        let elements: Vec<_> = parts.iter().map(|&part| self.pattern(part, tests)).collect();
        self.list(&elements, self.pattern_tag(id))
    }

    /// The fields are matched in the order in which they are written.
    fn record_pattern(
        &mut self,
        constructor: Entity,
        fields: &[FieldValue<PatternId>],
        tests: &mut Vec<Test>,
    ) -> Vec<NodeId> {
        let Some(found) = constructor_of(self.world, constructor) else { return Vec::new() };
        let mut arguments: Vec<_> = found.strict.iter().map(|_| self.system.wildcard()).collect();
        let mut rightmost = 0;
        for (field, position) in fields.iter().zip(super::records::positions(found, fields)) {
            let Some(position) = position else { continue };
            let is_plain = matches!(self.program[field.value].value, Pattern::Variable(_));
            if position < rightmost && !is_plain {
                tests.push((arguments[position], field.value));
            } else {
                arguments[position] = self.pattern(field.value, tests);
            }
            if !matches!(self.system.node(arguments[position]), Node::Variable(_)) {
                rightmost = rightmost.max(position);
            }
        }
        arguments
    }

    fn needs_test(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Bang(_) | Pattern::View(..) | Pattern::Successor(..) => true,
            // `1.0` and `1.00` are one value, and an overloaded string may be anything.
            Pattern::Literal { literal: Literal::Fractional(_), .. } => true,
            Pattern::Literal { literal: Literal::String(_), .. }
                if self.program.extensions.has(Extension::OverloadedStrings) =>
            {
                true
            }
            Pattern::Literal { .. } => self.tested.contains(&self.owner),
            _ => self.own_synonym(pattern).is_some(),
        }
    }

    /// The name that a pattern gives to the whole value.
    fn name_for(&self, mut id: PatternId) -> Name {
        loop {
            match self.program[id].value {
                Pattern::Variable(it) | Pattern::As(it, _) => return self.program[it].name,
                Pattern::Bang(inner) | Pattern::Annotated { pattern: inner, .. } => id = inner,
                _ => return const { Name::known("_") },
            }
        }
    }

    /// Fills `hole` with a match of `value`, and gives the hole for what follows a success.
    pub(super) fn test(
        &mut self,
        hole: NodeId,
        (value, id): Test,
        fallback: &mut Fallback,
    ) -> NodeId {
        if self.is_stopped() {
            return hole;
        }
        let (pattern, span) = (&self.program[id].value, self.program[id].span);
        let (tag, boolean) = (self.pattern_tag(id), self.system.tags.named(known::BOOL, &[]));
        // Using a term twice would duplicate its work, unless it is a variable.
        let is_variable = matches!(self.system.node(value), Node::Variable(_));
        if is_variable && let Some(synonym) = self.own_synonym(pattern) {
            return deeper(|| self.match_synonym(hole, value, synonym, pattern, fallback));
        }
        deeper(|| match *pattern {
            Pattern::Wildcard => hole,
            Pattern::Variable(variable) if is_variable => {
                self.meanings[variable.index()] = Some(Meaning::Term(value));
                hole
            }
            Pattern::Bang(inner) if is_variable => {
                let hole = self.force(hole, value);
                self.test(hole, (value, inner), fallback)
            }
            Pattern::View(function, inner) => {
                let function = self.term(function);
                let viewed = self.system.apply(function, &[value]);
                self.test(hole, (viewed, inner), fallback)
            }
            Pattern::Literal { literal, negative } if self.needs_test(pattern) => {
                let sides = [value, self.literal(literal, negative, tag)];
                let equal = self.library(["GHC.Classes", "=="], &[tag, tag, boolean], &sides);
                self.holds(hole, equal, fallback, "equals", span)
            }
            Pattern::Successor(variable, literal) if is_variable => {
                let sides = [value, self.literal(literal, false, tag)];
                let smaller = self.library(["GHC.Num", "-"], &[tag; 3], &sides);
                self.meanings[variable.index()] = Some(Meaning::Term(smaller));
                let enough = self.library(["GHC.Classes", ">="], &[tag, tag, boolean], &sides);
                self.holds(hole, enough, fallback, "atLeast", span)
            }
            _ => {
                let symbol = self.helper("match", 1, span);
                let call = self.call(symbol, &[value]);
                self.fill(hole, call);
                self.branch(symbol, id, fallback)
            }
        })
    }

    /// Whether some value of its type does not match a flat pattern.
    pub(super) fn can_fail(&self, patterns: &[NodeId]) -> bool {
        self.system.leaves(patterns).any(|leaf| match leaf {
            Node::Symbol(it) => {
                siblings_of(self.world, self.system.symbols[it.symbol].entity).len() != 1
            }
            other => matches!(other, Node::Literal(..)),
        })
    }

    /// The variables that a pattern binds, from left to right.
    pub(super) fn variables_of(&self, pattern: PatternId) -> Vec<VariableId> {
        let (mut variables, mut stack) = (Vec::new(), vec![pattern]);
        while let Some(id) = stack.pop() {
            match &self.program[id].value {
                Pattern::Wildcard | Pattern::Literal { .. } => {}
                Pattern::Variable(it) | Pattern::Successor(it, _) => variables.push(*it),
                Pattern::As(variable, inner) => {
                    variables.push(*variable);
                    stack.push(*inner);
                }
                Pattern::Lazy(inner)
                | Pattern::Bang(inner)
                | Pattern::View(_, inner)
                | Pattern::Annotated { pattern: inner, .. } => stack.push(*inner),
                Pattern::Constructor { arguments: parts, .. }
                | Pattern::Tuple(parts)
                | Pattern::List(parts)
                | Pattern::Error(parts) => stack.extend(parts.iter().rev()),
                Pattern::Record { fields, .. } => {
                    stack.extend(fields.iter().rev().map(|field| field.value))
                }
            }
        }
        variables
    }
}
