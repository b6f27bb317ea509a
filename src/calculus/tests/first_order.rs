use fastrand::Rng;

use super::{Written, assert_instance, assert_solves, substitution, unify};
use crate::calculus::Trace;

/// Two terms of mostly one shape.
fn pair(random: &mut Rng, depth: u32) -> [String; 2] {
    if depth == 0 || random.u8(..5) == 0 {
        let variable = |random: &mut Rng| format!("?{}", random.char('a'..='h'));
        let other = match random.u8(..6) {
            0 => random.char('A'..='B').to_string(),
            1 | 2 => pair(random, 1)[0].clone(),
            _ => variable(random),
        };
        let mut pair = [variable(random), other];
        random.shuffle(&mut pair);
        return pair;
    }
    let parts: Vec<_> = (0..random.usize(1..=3)).map(|_| pair(random, depth - 1)).collect();
    [0, 1].map(|side| {
        let arguments: Vec<&str> = parts.iter().map(|part| part[side].as_str()).collect();
        format!("{}({})", if random.u8(..40) == 0 { 'g' } else { 'f' }, arguments.join(", "))
    })
}

#[test]
fn all_algorithms_agree() {
    let (mut random, mut solved) = (Rng::with_seed(1), 0);
    for _ in 0..300 {
        let equation = |_| Written { context: Vec::new(), sides: pair(&mut random, 2) };
        let equations: Vec<_> = (0..2).map(equation).collect();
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
    }
    assert!((50..250).contains(&solved), "{solved}");
}
