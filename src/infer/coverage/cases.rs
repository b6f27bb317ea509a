//! Patterns reduced to what decides a match: a head with arguments, or anything.

use crate::infer::environment::Environment;
use crate::infer::fault::Head;
use crate::source::{Arena, Extension, Id, Name, deeper};
use crate::syntax::string_value;
use crate::syntax::tree::Literal;
use crate::trs::{Pattern, PatternId, Program};
use crate::types::known;

/// A sequence of patterns, as a linked list, so that rows share their tails.
pub(super) type Columns = Option<Id<Column>>;

#[derive(Clone, Copy)]
pub(super) struct Column {
    /// With its arity. `None` matches anything.
    pub head: Option<(Head, usize)>,
    pub arguments: Columns,
    pub rest: Columns,
}

pub(super) struct Cases<'c, 'a> {
    pub program: &'c Program,
    pub environment: &'c Environment<'a>,
    pub columns: Arena<Column>,
    /// A pattern was met that may fail in ways that its form does not show.
    pub opaque: bool,
}

impl Cases<'_, '_> {
    pub fn all(&mut self, patterns: &[PatternId]) -> Columns {
        patterns.iter().rev().fold(None, |rest, &pattern| deeper(|| self.one(pattern, rest)))
    }

    pub fn anything(&mut self, rest: Columns) -> Columns {
        Some(self.columns.add(Column { head: None, arguments: None, rest }))
    }

    fn headed(&mut self, head: Head, arity: usize, arguments: Columns, rest: Columns) -> Columns {
        Some(self.columns.add(Column { head: Some((head, arity)), arguments, rest }))
    }

    fn one(&mut self, pattern: PatternId, rest: Columns) -> Columns {
        let (program, environment) = (self.program, self.environment);
        match &program[pattern].value {
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Lazy(_) => self.anything(rest),
            Pattern::As(_, inner)
            | Pattern::Bang(inner)
            | Pattern::Annotated { pattern: inner, .. } => deeper(|| self.one(*inner, rest)),
            Pattern::Tuple(parts) => {
                let arguments = self.all(parts);
                self.headed(Head::Tuple, parts.len(), arguments, rest)
            }
            Pattern::List(elements) => self
                .list(elements, rest, |cases, element, rest| deeper(|| cases.one(element, rest))),
            Pattern::Literal { literal, negative } => match *literal {
                Literal::Character(code) => self.headed(Head::Character(code), 0, None, rest),
                Literal::String(text) if !environment.has(Extension::OverloadedStrings) => self
                    .list(&string_value(text), rest, |cases, code, rest| {
                        cases.headed(Head::Character(code), 0, None, rest)
                    }),
                Literal::String(text) | Literal::Integer(text) | Literal::Fractional(text) => {
                    self.headed(Head::Literal(text, *negative), 0, None, rest)
                }
            },
            Pattern::Constructor { constructor, arguments, .. }
                if environment
                    .constructor(constructor.value)
                    .is_some_and(|found| !found.synonym) =>
            {
                let columns = self.all(arguments);
                self.headed(Head::Constructor(constructor.value), arguments.len(), columns, rest)
            }
            Pattern::Record { constructor, fields }
                if environment
                    .constructor(constructor.value)
                    .is_some_and(|found| !found.synonym) =>
            {
                let found = environment.constructor(constructor.value)?;
                let given: rustc_hash::FxHashMap<Name, PatternId> =
                    fields.iter().map(|field| (field.field.value.name, field.value)).collect();
                let columns = (0..found.strict.len()).rev().fold(None, |rest, at| {
                    match found.labels.get(at).and_then(|label| given.get(label)) {
                        Some(&field) => deeper(|| self.one(field, rest)),
                        None => self.anything(rest),
                    }
                });
                self.headed(Head::Constructor(constructor.value), found.strict.len(), columns, rest)
            }
            _ => {
                self.opaque = true;
                self.anything(rest)
            }
        }
    }

    fn list<T: Copy>(
        &mut self,
        elements: &[T],
        rest: Columns,
        element: impl Fn(&mut Self, T, Columns) -> Columns,
    ) -> Columns {
        let rest_at = |position: usize| if position == 0 { rest } else { None };
        let mut list = self.headed(Head::Constructor(known::NIL), 0, None, rest_at(elements.len()));
        for (position, &item) in elements.iter().enumerate().rev() {
            let arguments = element(self, item, list);
            list = self.headed(Head::Constructor(known::CONS), 2, arguments, rest_at(position));
        }
        list
    }
}
