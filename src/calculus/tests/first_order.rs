//! First-order problems, on which every algorithm must give the same answer.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Written, assert_instance, assert_solves, substitution, unify};
use crate::calculus::Trace;
use crate::property::check;

/// Two terms of mostly one shape.
fn pairs(depth: u32) -> BoxedStrategy<[String; 2]> {
    let variable = prop::char::range('a', 'h').prop_map(|letter| format!("?{letter}"));
    let constant = prop::char::range('A', 'B').prop_map(String::from);
    let atom = prop_oneof![3 => variable.clone(), 1 => constant].boxed();
    let call = vec(atom.clone(), 1..=3).prop_map(|atoms| format!("f({})", atoms.join(", ")));
    let leaf = [variable.boxed(), prop_oneof![3 => atom, 1 => call].boxed()].prop_shuffle();
    let Some(depth) = depth.checked_sub(1) else { return leaf.boxed() };
    let head = prop_oneof![39 => Just('f'), 1 => Just('g')];
    let calls = ([head.clone(), head], vec(pairs(depth), 1..=3)).prop_map(|(heads, parts)| {
        [0, 1].map(|side| {
            let arguments: Vec<&str> = parts.iter().map(|part| part[side].as_str()).collect();
            format!("{}({})", heads[side], arguments.join(", "))
        })
    });
    prop_oneof![1 => leaf, 4 => calls].boxed()
}

#[test]
fn all_algorithms_agree() {
    let equation = pairs(2).prop_map(|sides| Written { context: Vec::new(), sides });
    let mut solved = 0;
    check(300, vec(equation, 1..=3), |equations| {
        let fast = unify(&equations, None, None);
        solved += usize::from(fast["result"] == "solved");
        for trace in [Trace::Rules, Trace::SolvedForm, Trace::Tree, Trace::Pattern] {
            let slow = unify(&equations, Some(trace), None);
            assert_eq!(fast["result"], slow["result"], "{trace:?} {equations:?}");
            if slow["result"] == "solved" {
                let [first, second] =
                    [&fast, &slow].map(|answer| substitution(&answer["solution"]));
                assert_solves(&slow["solution"], &equations);
                assert_instance(&first, &second, &equations);
                assert_instance(&second, &first, &equations);
            }
        }
    });
    assert!((50..250).contains(&solved), "{solved}");
}
