//! Patterns.

use super::{APPLICATION, ARGUMENT, NEGATION, Position, Renderer};
use crate::source::deeper;
use crate::trs::{FieldValue, Pattern, PatternId};
use crate::types::Namespace;

impl Renderer<'_> {
    pub(super) fn put_arguments(&mut self, patterns: &[PatternId]) {
        for &pattern in patterns {
            self.put(" ");
            self.put_pattern(pattern, ARGUMENT.level);
        }
    }

    pub(super) fn put_pattern(&mut self, pattern: PatternId, level: u8) {
        let pattern = &self.program[pattern].value;
        let needed = match pattern {
            Pattern::Literal { negative: true, .. } => level > NEGATION,
            Pattern::Constructor { constructor, infix: true, .. } => {
                level > self.levels(constructor.value).own
            }
            Pattern::Constructor { types, arguments, .. } => {
                level > APPLICATION && types.len() + arguments.len() > 0
            }
            Pattern::View(..) | Pattern::Successor(..) | Pattern::Annotated { .. } => true,
            _ => false,
        };
        deeper(|| self.parenthesised(needed, |this| this.put_bare_pattern(pattern)));
    }

    fn put_bare_pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Wildcard => self.put("_"),
            Pattern::Error(_) => self.put("..."),
            Pattern::Variable(variable) => self.put_name(self.program[*variable].name),
            Pattern::Literal { literal, negative } => {
                self.put(if *negative { "-" } else { "" });
                self.put_literal(*literal);
            }
            Pattern::Constructor { constructor, arguments, infix: true, .. } => {
                let levels = self.levels(constructor.value);
                let spelling = self.spelling(Namespace::Value, constructor.value);
                self.put_pattern(arguments[0], levels.left);
                self.enclosed(" ", " ", |it| it.put_operator(constructor.value.name, &spelling));
                self.put_pattern(arguments[1], levels.right);
            }
            Pattern::Constructor { constructor, types, arguments, .. } => {
                self.put_entity(Namespace::Value, constructor.value);
                for argument in types {
                    self.put(" @");
                    self.put_type(argument.written, ARGUMENT.level);
                }
                self.put_arguments(arguments);
            }
            Pattern::Record { constructor, fields } => {
                self.put_entity(Namespace::Value, constructor.value);
                self.put_fields(fields, |this, value| this.put_pattern(value, 0));
            }
            Pattern::Tuple(parts) => self.enclosed("(", ")", |this| this.put_patterns(parts)),
            Pattern::List(parts) => self.enclosed("[", "]", |this| this.put_patterns(parts)),
            Pattern::As(variable, inner) => {
                self.put_name(self.program[*variable].name);
                self.put_marked("@", *inner);
            }
            Pattern::Lazy(inner) => self.put_marked("~", *inner),
            Pattern::Bang(inner) => self.put_marked("!", *inner),
            Pattern::View(function, inner) => {
                self.put_term(*function, Position { level: 1, last: false });
                self.put(" -> ");
                self.put_pattern(*inner, 0);
            }
            Pattern::Successor(variable, literal) => {
                self.put_name(self.program[*variable].name);
                self.put(" + ");
                self.put_literal(*literal);
            }
            Pattern::Annotated { pattern, annotation, .. } => {
                self.put_pattern(*pattern, 0);
                self.put(" :: ");
                self.put_type(*annotation, 0);
            }
        }
    }

    /// Writes `~` or `!` before a pattern. Two such marks in a row would read as one operator, so a
    /// second one gets parentheses.
    fn put_marked(&mut self, mark: &str, inner: PatternId) {
        self.put(mark);
        let needed = matches!(self.program[inner].value, Pattern::Lazy(_) | Pattern::Bang(_));
        self.parenthesised(needed, |this| this.put_pattern(inner, ARGUMENT.level));
    }

    fn put_patterns(&mut self, parts: &[PatternId]) {
        self.put_all(parts, self.comma, |this, &part| this.put_pattern(part, 0));
    }

    pub(super) fn put_fields<T: Copy>(
        &mut self,
        fields: &[FieldValue<T>],
        put_value: impl Fn(&mut Self, T),
    ) {
        self.enclosed(" {", "}", |this| {
            this.put_all(fields, ", ", |this, field| {
                this.put_entity(Namespace::Value, field.field.value);
                this.put(" = ");
                put_value(this, field.value);
            });
        });
    }
}
