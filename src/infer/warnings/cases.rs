//! Patterns reduced to what decides a match: a head with arguments, or anything.

use crate::infer::Checker;
use crate::source::{Arena, Extension, Id, Name, deeper};
use crate::syntax::string_value;
use crate::syntax::tree::Literal;
use crate::trs::{Pattern, PatternId};
use crate::types::{Entity, Namespace, known};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Constructor(Entity),
    Tuple,
    Character(u32),
    /// A number or an overloaded string by its text, and whether it is negated.
    Literal(Name, bool),
}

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
    pub checker: &'c Checker<'a>,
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
        let checker = self.checker;
        match &checker.program[pattern].value {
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
                Literal::String(text) if !checker.has(Extension::OverloadedStrings) => {
                    self.list(&string_value(text), rest, |cases, code, rest| {
                        cases.headed(Head::Character(code), 0, None, rest)
                    })
                }
                Literal::String(text) | Literal::Integer(text) | Literal::Fractional(text) => {
                    self.headed(Head::Literal(text, *negative), 0, None, rest)
                }
            },
            Pattern::Constructor { constructor, arguments, .. }
                if checker.constructor(constructor.value).is_some_and(|found| !found.synonym) =>
            {
                let columns = self.all(arguments);
                self.headed(Head::Constructor(constructor.value), arguments.len(), columns, rest)
            }
            Pattern::Record { constructor, fields }
                if checker.constructor(constructor.value).is_some_and(|found| !found.synonym) =>
            {
                let found = checker.constructor(constructor.value)?;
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

    /// Writes the first pattern of `choices`, which lists heads in prefix order.
    pub fn write(
        &self,
        choices: &mut std::slice::Iter<Option<(Head, usize)>>,
        is_argument: bool,
    ) -> String {
        let Some(&Some((head, arity))) = choices.next() else { return "_".to_owned() };
        let mut arguments = |is_argument| {
            (0..arity).map(|_| deeper(|| self.write(choices, is_argument))).collect::<Vec<_>>()
        };
        let (text, compound) = match head {
            Head::Tuple => (format!("({})", arguments(false).join(", ")), false),
            Head::Character(code) => (
                char::from_u32(code).map_or("_".to_owned(), |character| format!("{character:?}")),
                false,
            ),
            Head::Literal(text, negative) => {
                (format!("{}{text}", if negative { "-" } else { "" }), negative)
            }
            Head::Constructor(known::CONS) => {
                let [first, rest] =
                    [true, false].map(|is_argument| deeper(|| self.write(choices, is_argument)));
                match rest.strip_prefix('[') {
                    Some("]") => (format!("[{first}]"), false),
                    Some(rest) if !rest.contains(" : ") => (format!("[{first}, {rest}"), false),
                    _ => (format!("{first} : {rest}"), true),
                }
            }
            Head::Constructor(entity) => {
                let name = self
                    .checker
                    .naming
                    .spell(Namespace::Value, entity)
                    .unwrap_or_else(|| entity.name.to_string());
                (applied(&name, entity.name.is_operator(), &arguments(true)), arity > 0)
            }
        };
        if compound && is_argument { format!("({text})") } else { text }
    }
}

/// A name with its arguments, as a pattern or left side has it.
pub(super) fn applied(name: &str, is_operator: bool, arguments: &[String]) -> String {
    match arguments {
        [left, right] if is_operator => format!("{left} {name} {right}"),
        _ => arguments.iter().fold(
            if is_operator { format!("({name})") } else { name.to_owned() },
            |text, argument| text + " " + argument,
        ),
    }
}
