//! Properties of unification. Worked examples are in `testsuite/workbench/`.

mod elpi;
mod first_order;
mod planted;

use proptest::collection::vec;
use proptest::sample::select;
use serde_json::Value;

use super::substitution::{Generality, Substitution, braced};
use super::term::{Terms, Unknown};
use super::{Input, Reading, Trace, UnifyOptions, Workbench};
use crate::property::check;

/// An equation as text.
#[derive(Clone, Debug)]
struct Written {
    context: Vec<String>,
    sides: [String; 2],
}

fn input(arguments: impl IntoIterator<Item = String>) -> Input {
    let mut input = Input::default();
    arguments.into_iter().for_each(|argument| input.add_argument(&argument));
    input
}

fn problem(equations: &[Written]) -> Input {
    input(equations.iter().map(|Written { context, sides: [left, right] }| {
        format!("{} |- {left} = {right}", context.join(", "))
    }))
}

/// The JSON answer.
fn unify(equations: &[Written], trace: Option<Trace>, search: Option<usize>) -> Value {
    let input = problem(equations);
    let options = UnifyOptions { trace, search, room: u64::MAX };
    Workbench::new(&input, Reading::Equations).unwrap().unify(&options).unwrap().json
}

fn substitution(solution: &Value) -> String {
    let entry = |(key, value): (&String, &Value)| (key.clone(), value.as_str().unwrap().to_owned());
    braced(&solution.as_object().unwrap().iter().map(entry).collect::<Vec<_>>())
}

/// Reads the printed solution back, and compares normal forms without the solver's help.
fn assert_solves(solution: &Value, equations: &[Written]) {
    for Written { context, sides } in equations {
        let closed = sides.iter().map(|side| format!("\\_ {} -> {side}", context.join(" ")));
        let input = input([substitution(solution)].into_iter().chain(closed));
        let mut workbench = Workbench::new(&input, Reading::Terms).unwrap();
        let substitution = workbench.substitutions(1).unwrap().remove(0);
        workbench.begin();
        let [left, right] = [1, 2].map(|argument| {
            let side = workbench.term(argument).unwrap();
            let side = substitution.apply(&mut workbench.terms, side).unwrap();
            workbench.terms.normalize(side).unwrap()
        });
        assert!(workbench.terms.same(left, right), "{}", input.text);
    }
}

/// Checks that the witness leads from `general` to `special` on the variables of `equations`.
fn assert_instance(general: &str, special: &str, equations: &[Written]) {
    let input = input([general.to_owned(), special.to_owned()]);
    let mut workbench = Workbench::new(&input, Reading::Terms).unwrap();
    let both = workbench.substitutions(2).unwrap();
    workbench.begin();
    let (terms, text) = (&mut workbench.terms, problem(equations).text);
    let all: Vec<Unknown> = terms.variables.iter().map(|variable| variable.0).collect();
    let own: Vec<_> =
        all.into_iter().filter(|&unknown| text.contains(terms.name(unknown).as_str())).collect();
    let Generality::Witnessed(witness) = both[0].generalises_on(terms, &both[1], &own).unwrap()
    else {
        panic!("{text}{}", input.text)
    };
    let composed = both[0].then(terms, &witness).unwrap();
    for unknown in own {
        let image = |terms: &mut Terms, substitution: &Substitution| {
            let generic = terms.generic(unknown);
            let value = substitution.apply(terms, generic).unwrap();
            terms.normalize(value).unwrap()
        };
        let (left, right) = (image(terms, &composed), image(terms, &both[1]));
        assert!(terms.same(left, right), "{text}{}", input.text);
    }
}

#[test]
fn no_sequence_of_tokens_panics() {
    const PIECES: &str = "x y K ?a ?b[x] 1 ( ) ( ) , . .ap(x) .fst .case{K(x)=>x} cocase{ } fst=> \
        \\x-> = = |- + -> [ ] / { |-> ; def data codata : λ é \u{1b}";
    let side = vec(select(Vec::from_iter(PIECES.split(' '))), 1..4);
    let mut accepted = 0;
    check(3_000, [side.clone(), side], |[left, right]| {
        let input = input([format!("{} = {} ", left.join(" "), right.join(" "))]);
        let options = UnifyOptions { trace: Some(Trace::Tree), search: Some(2), room: 0 };
        let solved = Workbench::new(&input, Reading::Equations).and_then(|it| it.unify(&options));
        let typed = Workbench::new(&input, Reading::Terms).and_then(|it| it.principal_type(true));
        accepted += usize::from(solved.is_ok()) + usize::from(typed.is_ok());
    });
    assert!(accepted > 10);
}
