use super::*;
use crate::property::{Choices, check};

fn random_type(
    store: &mut Store,
    variables: &[TypeId],
    choices: &mut Choices,
    depth: u32,
) -> TypeId {
    match choices.below(if depth == 0 { 3 } else { 7 }) {
        0 | 1 => choices.pick(variables),
        2 => store.constructor(choices.pick(&[known::INT, known::BOOL])),
        3 => {
            let (list, element) =
                (store.constructor(known::LIST), random_type(store, variables, choices, depth - 1));
            store.apply(list, element)
        }
        _ => {
            let [from, to] = [(); 2].map(|()| random_type(store, variables, choices, depth - 1));
            store.function(from, to)
        }
    }
}

#[test]
fn a_unifier_unifies_and_is_idempotent() {
    let mut solved = 0;
    check(5000, Choices::up_to(100), |mut choices| {
        let mut store = Store::new(0);
        let variables: Vec<TypeId> = (0..5).map(|_| store.meta()).collect();
        let [left, right] = [(); 2].map(|()| random_type(&mut store, &variables, &mut choices, 3));
        if store.unify(left, right).is_err() {
            return;
        }
        solved += 1;
        assert!(store.equal(left, right));
        let before = store.export_all(&variables);
        // No solved variable is left in any solution, so a second round changes nothing.
        for free in store.metas(&variables, 0) {
            assert_eq!(store.find(free), free);
        }
        assert_eq!(store.unify(left, right), Ok(()));
        assert_eq!(store.export_all(&variables), before);
    });
    assert!(solved > 1000, "only {solved} problems had a solution");
}

#[test]
fn a_variable_cannot_contain_itself() {
    let mut store = Store::new(0);
    let variable = store.meta();
    let within = store.function(variable, variable);
    assert_eq!(store.unify(variable, within), Err(Clash::Infinite { variable, within }));
}

#[test]
fn shared_parts_are_unified_once() {
    let mut store = Store::new(0);
    let leaves = [store.meta(), store.constructor(known::INT)];
    let [left, right] =
        leaves.map(|leaf| (0..100).fold(leaf, |half, _| store.function(half, half)));
    assert_eq!(store.unify(left, right), Ok(()));
    assert_eq!(store.view(leaves[0]), Node::Constructor(known::INT));
    assert!(store.steps() < 1000);
}

#[test]
fn rolling_back_forgets_solutions() {
    let mut store = Store::new(0);
    let variable = store.meta();
    let checkpoint = store.checkpoint();
    let int = store.constructor(known::INT);
    assert_eq!(store.unify(variable, int), Ok(()));
    store.roll_back(checkpoint);
    assert_eq!(store.view(variable), Node::Meta { kind: Store::TYPE });
}

#[test]
fn checkpoints_nest() {
    let mut store = Store::new(0);
    let (first, second, int) = (store.meta(), store.meta(), store.constructor(known::INT));
    let outer = store.checkpoint();
    let between = store.meta();
    store.unify(first, int).unwrap();
    let inner = store.checkpoint();
    store.unify(second, int).unwrap();
    store.unify(between, int).unwrap();
    store.roll_back(inner);
    assert_eq!([first, second, between].map(|it| store.equal(it, int)), [true, false, false]);
    store.roll_back(outer);
    assert!(!store.equal(first, int) && !store.is_tentative());
}
