//! Runs property tests with proptest, for the unit tests and for `testsuite/` alike.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner, basic_result_cache};

/// Every run tries the same cases, unless `PROPTEST_RNG_SEED` names another seed.
fn runner(cases: u32) -> TestRunner {
    let mut config = Config { cases, failure_persistence: None, ..Config::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config.max_shrink_iters = 20_000;
    TestRunner::new(config)
}

/// Tries `property` on random values. If it panics, this panics with a shrunk counterexample.
pub fn check<S: Strategy>(cases: u32, values: S, property: impl FnMut(S::Value)) {
    let property = RefCell::new(property);
    let result = runner(cases).run(&values, |value| {
        property.borrow_mut()(value);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Like [`check`], for a property that asks a slow outside program about many values at once. Only
/// after a failure are the values tried one at a time, to find one and shrink it.
pub fn check_together<S: Strategy>(cases: u32, values: S, property: impl Fn(&[S::Value])) {
    let mut runner = runner(cases);
    let trees: Vec<_> = (0..cases).map(|_| values.new_tree(&mut runner).unwrap()).collect();
    let all: Vec<_> = trees.iter().map(ValueTree::current).collect();
    let Err(panic) = catch_unwind(AssertUnwindSafe(|| property(&all))) else { return };
    let config = Config { result_cache: basic_result_cache, ..runner.config().clone() };
    for tree in trees {
        let result = TestRunner::new(config.clone()).run_one(tree, |value| {
            property(&[value]);
            Ok(())
        });
        result.unwrap_or_else(|failure| panic!("{failure}"));
    }
    resume_unwind(panic);
}

/// The decisions of a generator whose next step depends on its earlier ones, which makes it awkward
/// to write as a strategy. proptest shrinks the list by dropping and lowering numbers, and every
/// decision past its end is 0, so a generator should make 0 its simplest choice.
#[derive(Clone, Debug)]
pub struct Choices(Vec<u8>);

impl Choices {
    /// Lists of fewer than `most` decisions.
    pub fn up_to(most: usize) -> impl Strategy<Value = Self> {
        vec(any::<u8>(), 0..most).prop_map(Self)
    }

    /// A number below `bound`, which is at most 256.
    pub fn below(&mut self, bound: usize) -> usize {
        // proptest drops numbers from the front first, so those must be the last decisions.
        usize::from(self.0.pop().unwrap_or(0)) * bound / 256
    }

    /// True once in so many `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
