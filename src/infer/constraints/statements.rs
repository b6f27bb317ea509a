//! The statements of `do` blocks, comprehensions and guards.

use super::Expected;
use crate::infer::{Checker, Need, Place, Reason};
use crate::trs::{Statement, TermId};
use crate::types::{Store, known};

impl Checker<'_> {
    #[inline(never)]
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
            monad = self.store.unknown_of_kind(Store::TYPE_TO_TYPE);
            let result = self.store.unknown();
            let action = self.store.apply(monad, result);
            if !self.equate(expected, action, place) {
                return self.check_do(
                    statements,
                    last,
                    Expected::new(action, Reason::Statement),
                    place,
                );
            }
            self.want_class(known::MONAD, monad, place, Need::Do);
        }
        self.scoped(|checker| {
            for statement in statements {
                let (pattern, value) = match *statement {
                    Statement::Let(block) => {
                        checker.check_block(&checker.program[block]);
                        continue;
                    }
                    Statement::Bind { pattern, value } => (Some(pattern), value),
                    Statement::Term(value) => (None, value),
                };
                let result = checker.store.unknown();
                let action = checker.store.apply(monad, result);
                checker.check(value, Expected::new(action, Reason::Statement));
                if let Some(pattern) = pattern {
                    checker.check_pattern(pattern, Expected::new(result, Reason::Matched));
                    if checker.can_fail(pattern) {
                        checker.want_class(
                            known::MONAD_FAIL,
                            monad,
                            Place::Pattern(pattern),
                            Need::FailablePattern,
                        );
                    }
                }
            }
            checker.check(last, expected);
        });
    }

    #[inline(never)]
    pub(super) fn check_comprehension(
        &mut self,
        value: TermId,
        branches: &[Box<[Statement]>],
        expected: Expected,
        place: Place,
    ) {
        let element = self.reserve();
        let list = self.list_of(element);
        self.equate(expected, list, place);
        self.scoped(|checker| {
            for statement in branches.iter().flatten() {
                if let Statement::Bind { pattern, value } = *statement {
                    let item = checker.reserve();
                    let source = checker.list_of(item);
                    checker.check(value, Expected::new(source, Reason::Generator));
                    checker.check_pattern(pattern, Expected::new(item, Reason::Matched));
                } else {
                    checker.check_guards(std::slice::from_ref(statement));
                }
            }
            checker.check(value, Expected::new(element, Reason::Element));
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
                    let boolean = self.named(known::BOOL, &[]);
                    self.check(condition, Expected::new(boolean, Reason::Guard));
                }
            }
        }
    }
}
