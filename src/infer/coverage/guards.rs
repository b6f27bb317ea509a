//! Patterns and guards, lowered to a flat list of tests on values.

use smallvec::SmallVec;

use super::Coverage;
use super::constructors::Summary;
use super::facts::Nabla;
use super::values::{ValueId, ValueIds, literal_head};
use crate::infer::fault::Head;
use crate::infer::solve::Givens;
use crate::source::{Extension, deeper};
use crate::syntax::string_value;
use crate::syntax::tree::Literal;
use crate::trs::{Pattern, PatternId, Statement, Term, TermId};
use crate::types::{Entity, Store, TypeId, known};

#[derive(Clone, Copy)]
pub(super) struct Test {
    pub value: ValueId,
    /// `None` only evaluates it.
    pub head: Option<Head>,
    pub summary: Summary,
    /// The pattern that asks, where that can matter.
    pub pattern: Option<PatternId>,
    pub ty: TypeId,
}

/// The tests of one rule's patterns, or of one body's guards.
#[derive(Default)]
pub(super) struct Tests {
    pub all: SmallVec<[Test; 4]>,
    /// Those around its first pattern.
    pub givens: Option<Givens>,
    /// A string is one test, not one for each character, which keeps a table of keywords cheap.
    pub keeps_strings_whole: bool,
    /// How many matched terms could be written twice without our seeing that they are the same.
    pub opaque: usize,
}

const LITERAL: Summary =
    Summary { arity: 0, owner: None, is_doubtful: false, is_overloaded: false };

impl Test {
    pub fn evaluation(value: ValueId, ty: TypeId) -> Self {
        let summary = Summary { is_doubtful: true, ..LITERAL };
        Self { value, head: None, summary, pattern: None, ty }
    }

    fn plain(value: ValueId, head: Head, summary: Summary) -> Self {
        Self { value, head: Some(head), summary, pattern: None, ty: Store::ERROR }
    }
}

impl Coverage<'_, '_> {
    /// Adds the tests of a guard, and walks the terms in it, which see `context`.
    pub(super) fn lower_guard(&mut self, guard: Statement, tests: &mut Tests, context: &[Nabla]) {
        self.budget.earn();
        match guard {
            Statement::Let(block) => {
                self.define_locals(block);
                self.block(block, context);
            }
            Statement::Term(condition) => {
                self.term(condition, context);
                let value = match self.program[condition].value {
                    Term::Symbol(known::CONSIDER_ACCESSIBLE) => return,
                    _ => self.value(condition),
                };
                let value = self.at_boolean(value);
                self.lower_constructor(value, known::TRUE, None, tests);
            }
            Statement::Bind { pattern, value } => {
                self.term(value, context);
                let value = self.matched_value(value);
                tests.opaque += usize::from(self.values.all[value].is_opaque);
                self.lower_pattern(pattern, value, tests, context);
            }
        }
    }

    fn at_boolean(&mut self, value: ValueId) -> ValueId {
        let boolean = self.solver.store.constructor(known::BOOL);
        self.at_type(value, boolean)
    }

    /// Adds the tests of a pattern, and gives its variables their values.
    pub(super) fn lower_pattern(
        &mut self,
        pattern: PatternId,
        value: ValueId,
        tests: &mut Tests,
        context: &[Nabla],
    ) {
        self.budget.earn();
        let (program, matched) = (self.program, self.notes.pattern(pattern));
        tests.givens.get_or_insert(matched.givens);
        let value = self.at_type(value, matched.ty);
        let inner = |coverage: &mut Self, tests: &mut Tests, pattern: PatternId, value: ValueId| {
            deeper(|| coverage.lower_pattern(pattern, value, tests, context))
        };
        match &program[pattern].value {
            Pattern::Wildcard => {}
            // One of a higher rank is numbered when it is used, as an overloaded value.
            Pattern::Variable(_) if self.solver.store.is_polymorphic(matched.ty) => {}
            Pattern::Variable(variable) => self.values.bind(*variable, value),
            Pattern::As(variable, pattern) => {
                self.values.bind(*variable, value);
                inner(self, tests, *pattern, value);
            }
            Pattern::Annotated { pattern, .. } => inner(self, tests, *pattern, value),
            Pattern::Lazy(pattern) => {
                let unrelated = self.values.fresh();
                inner(self, &mut Tests::default(), *pattern, unrelated);
            }
            Pattern::Bang(pattern) => {
                let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
                if !self.constructors.is_surely_inhabited(store, environment, matched.ty) {
                    tests.all.push(Test::evaluation(value, matched.ty));
                }
                inner(self, tests, *pattern, value);
            }
            Pattern::View(view, pattern) => {
                let viewed = self.view(*view, value, context);
                tests.opaque += usize::from(self.values.all[viewed].is_opaque);
                inner(self, tests, *pattern, viewed);
            }
            Pattern::Successor(_, bound) => {
                let holds = self.values.at_least(value, *bound);
                self.lower_constructor(holds, known::TRUE, None, tests);
            }
            Pattern::Tuple(parts) => {
                let summary =
                    Summary { arity: parts.len(), owner: Some((known::UNIT, 1)), ..LITERAL };
                tests.all.push(Test::plain(value, Head::Tuple, summary));
                let fields = self.values.fields(value, Head::Tuple, parts.len());
                parts.iter().zip(fields).for_each(|(&part, it)| inner(self, tests, part, it));
            }
            Pattern::List(elements) => self.lower_list(value, elements, tests, inner),
            Pattern::Literal { literal: literal @ Literal::String(text), .. }
                if !self.has(Extension::OverloadedStrings)
                    || self.solver.store.head_constructor(matched.ty) == Some(known::LIST) =>
            {
                let codes = string_value(*text);
                if tests.keeps_strings_whole && !codes.is_empty() {
                    self.lower_constructor(value, known::CONS, None, tests);
                    return tests.all.push(Test::plain(
                        value,
                        literal_head(*literal, false),
                        LITERAL,
                    ));
                }
                self.lower_list(value, &codes, tests, |coverage, tests, code, value| {
                    coverage.budget.earn();
                    tests.all.push(Test::plain(value, Head::Character(code), LITERAL));
                });
            }
            Pattern::Literal { literal, negative } => {
                let test = Test::plain(value, literal_head(*literal, *negative), LITERAL);
                tests.all.push(Test { ty: matched.ty, ..test });
            }
            Pattern::Constructor { constructor, arguments, .. } => {
                let fields = self.lower_constructor(value, constructor.value, Some(pattern), tests);
                arguments.iter().zip(fields).for_each(|(&part, it)| inner(self, tests, part, it));
            }
            Pattern::Record { constructor, fields } => {
                let values = self.lower_constructor(value, constructor.value, Some(pattern), tests);
                let found = self.solver.environment.constructor(constructor.value);
                let labels = found.iter().flat_map(|it| &it.labels).copied();
                let labelled: rustc_hash::FxHashMap<_, _> = labels.zip(values).collect();
                for field in fields {
                    match labelled.get(&field.field.value.name) {
                        Some(&value) => inner(self, tests, field.value, value),
                        None => self.is_broken = true,
                    }
                }
            }
            Pattern::Error(_) => self.is_broken = true,
        }
    }

    fn view(&mut self, view: TermId, value: ValueId, context: &[Nabla]) -> ValueId {
        self.term(view, context);
        let function = self.value(view);
        self.values.apply(function, value)
    }

    fn lower_list<T: Copy>(
        &mut self,
        mut list: ValueId,
        elements: &[T],
        tests: &mut Tests,
        lower: impl Fn(&mut Self, &mut Tests, T, ValueId),
    ) {
        for &element in elements {
            let [first, rest] = self.lower_constructor(list, known::CONS, None, tests)[..] else {
                return;
            };
            lower(self, tests, element, first);
            list = rest;
        }
        self.lower_constructor(list, known::NIL, None, tests);
    }

    /// Gives the constructor's fields.
    fn lower_constructor(
        &mut self,
        value: ValueId,
        entity: Entity,
        pattern: Option<PatternId>,
        tests: &mut Tests,
    ) -> ValueIds {
        let (store, environment) = (&mut *self.solver.store, &mut *self.solver.environment);
        let Some(summary) = self.constructors.summary(store, environment, entity) else {
            self.is_broken = true;
            return ValueIds::new();
        };
        // What such a match finds depends on more than the value.
        let value = if summary.is_overloaded { self.values.fresh() } else { value };
        tests.opaque += 2 * usize::from(summary.is_overloaded);
        let (head, ty) = (
            Head::Constructor(entity),
            pattern.map_or(Store::ERROR, |it| self.notes.pattern(it).ty),
        );
        tests.all.push(Test { value, head: Some(head), summary, pattern, ty });
        self.values.fields(value, head, summary.arity)
    }
}
