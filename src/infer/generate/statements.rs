//! The statements of `do` blocks, comprehensions and guards.

use super::Generator;
use crate::infer::solve::Expected;
use crate::infer::{Need, Place, Reason};
use crate::trs::{Statement, TermId};
use crate::types::{Store, known};

impl Generator<'_, '_> {
    pub(super) fn check_do(
        &mut self,
        statements: &[Statement],
        last: TermId,
        expected: Expected,
        place: Place,
    ) {
        let mut monad = Store::ERROR;
        // Without a step to sequence, `do` is only a pair of brackets.
        if statements.iter().any(|statement| !matches!(statement, Statement::Let(_))) {
            monad = self.store.meta_of_kind(Store::TYPE_TO_TYPE);
            let result = self.store.meta();
            let action = self.store.apply(monad, result);
            if !self.equate(expected, action, place) {
                return self.check_do(
                    statements,
                    last,
                    Expected::new(action, Reason::Statement),
                    place,
                );
            }
            self.solver().want_class(known::MONAD, monad, place, Need::Do);
        }
        self.scoped(|generator| {
            for statement in statements {
                let (pattern, value) = match *statement {
                    Statement::Let(block) => {
                        generator.check_block(&generator.program[block]);
                        continue;
                    }
                    Statement::Bind { pattern, value } => (Some(pattern), value),
                    Statement::Term(value) => (None, value),
                };
                let result = generator.store.meta();
                let action = generator.store.apply(monad, result);
                generator.check(value, Expected::new(action, Reason::Statement));
                if let Some(pattern) = pattern {
                    generator.check_pattern(pattern, Expected::new(result, Reason::Matched));
                    if generator.can_fail(pattern) {
                        generator.solver().want_class(
                            known::MONAD_FAIL,
                            monad,
                            Place::Pattern(pattern),
                            Need::FailablePattern,
                        );
                    }
                }
            }
            generator.check(last, expected);
        });
    }

    pub(super) fn check_comprehension(
        &mut self,
        value: TermId,
        branches: &[Box<[Statement]>],
        expected: Expected,
        place: Place,
    ) {
        let element = self.reserve();
        let list = self.store.list_of(element);
        self.equate(expected, list, place);
        self.scoped(|generator| {
            for statement in branches.iter().flatten() {
                if let Statement::Bind { pattern, value } = *statement {
                    let item = generator.reserve();
                    let source = generator.store.list_of(item);
                    generator.check(value, Expected::new(source, Reason::Generator));
                    generator.check_pattern(pattern, Expected::new(item, Reason::Matched));
                } else {
                    generator.check_guards(std::slice::from_ref(statement));
                }
            }
            generator.check(value, Expected::new(element, Reason::Element));
        });
    }

    pub(super) fn check_guards(&mut self, guards: &[Statement]) {
        for guard in guards {
            match *guard {
                Statement::Bind { pattern, value } => {
                    let matched = self.infer(value);
                    self.check_pattern(pattern, Expected::new(matched, Reason::Matched));
                }
                Statement::Let(block) => self.check_block(&self.program[block]),
                Statement::Term(condition) => {
                    let boolean = self.store.named(known::BOOL, &[]);
                    self.check(condition, Expected::new(boolean, Reason::Guard));
                }
            }
        }
    }
}
