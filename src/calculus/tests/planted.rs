//! Higher-order problems that are built around a known solution.

use proptest::prelude::*;

use super::{Written, assert_instance, assert_solves, problem, substitution, unify};
use crate::calculus::pattern::{self, Outcome};
use crate::calculus::{Reading, Workbench};
use crate::property::{Choices, check};

/// A term in which some calls of secret functions may be hidden behind unification variables.
enum Shape {
    /// By its position in the scope.
    Local(usize),
    /// Text with a `$` for each part, and a `#` for the variable that the parts may use besides.
    Form(&'static str, Vec<Shape>),
    Call(usize, Vec<Shape>),
}

const FORMS: [&str; 11] = [
    "True",
    "False",
    "c",
    "K($)",
    "Tup($, $)",
    "f.ap($)",
    "g.ap(\\# -> $)",
    "h.ap(cocase{snd => $, fst => $})",
    "cocase{fst => $, snd => $}.snd",
    "c.case{Just(#) => $}",
    "$.case{True => $, False => $}",
];

/// A unification variable that holds a secret function, with some parameters that it ignores.
struct Holder {
    secret: usize,
    /// For each parameter, the secret's parameter that it is.
    parameters: Vec<Option<usize>>,
    /// How many of them are in its brackets.
    bracketed: usize,
    /// Whether the function is the head of a stream's tail.
    in_stream: bool,
}

/// A problem that is solvable by construction.
#[derive(Debug)]
struct Planted {
    equations: Vec<Written>,
    solution: String,
    /// Whether every equation is in the pattern fragment.
    only_patterns: bool,
}

fn problems(only_patterns: impl Strategy<Value = bool>) -> impl Strategy<Value = Planted> {
    (only_patterns, Choices::up_to(1500)).prop_map(|(only_patterns, choices)| {
        let mut generator = Generator::new(choices, only_patterns);
        Planted { equations: generator.equations(), solution: generator.planted(), only_patterns }
    })
}

fn shuffle<T>(choices: &mut Choices, items: &mut [T]) {
    for first in 0..items.len() {
        items.swap(first, first + choices.below(items.len() - first));
    }
}

struct Generator {
    choices: Choices,
    /// Each with its number of parameters. It calls only earlier ones.
    secrets: Vec<(usize, std::rc::Rc<Shape>)>,
    holders: Vec<Holder>,
    binders: usize,
    only_patterns: bool,
}

impl Generator {
    fn new(choices: Choices, only_patterns: bool) -> Self {
        let (secrets, holders) = (Vec::new(), Vec::new());
        let mut generator = Self { choices, secrets, holders, binders: 0, only_patterns };
        for secret in 0..3 {
            let arity = generator.choices.below(3);
            let body = generator.shape(arity, 2);
            generator.secrets.push((arity, body.into()));
            for _ in 0..2 {
                let choices = &mut generator.choices;
                let mut parameters: Vec<_> = (0..arity).map(Some).collect();
                parameters.resize(arity + choices.below(2), None);
                shuffle(choices, &mut parameters);
                let (bracketed, in_stream) =
                    (choices.below(parameters.len() + 1), choices.one_in(4));
                generator.holders.push(Holder { secret, parameters, bracketed, in_stream });
            }
        }
        generator
    }

    fn shape(&mut self, scope: usize, depth: usize) -> Shape {
        // The first choices are past the end of `secrets`, so that shrinking removes calls.
        let secret = 2 * self.secrets.len() - self.choices.below(2 * self.secrets.len() + 1);
        if let Some(&(arity, _)) = self.secrets.get(secret).filter(|secret| secret.0 <= scope) {
            let mut locals: Vec<usize> = (0..scope).collect();
            shuffle(&mut self.choices, &mut locals);
            let argument = |&local| match !self.only_patterns && depth > 0 && self.choices.one_in(4)
            {
                true => self.shape(scope, depth - 1),
                false => Shape::Local(local),
            };
            return Shape::Call(secret, locals[..arity].iter().map(argument).collect());
        }
        if scope > 0 && self.choices.below(depth + 2) == 0 {
            return Shape::Local(self.choices.below(scope));
        }
        let forms = if depth == 0 { 3 } else { FORMS.len() - usize::from(self.only_patterns) };
        let form = FORMS[self.choices.below(forms)];
        let scope = scope + usize::from(form.contains('#'));
        Shape::Form(form, form.matches('$').map(|_| self.shape(scope, depth - 1)).collect())
    }

    fn binder(&mut self) -> String {
        self.binders += 1;
        format!("v{}", self.binders)
    }

    /// `scope` is what the shape's variables stand for, and `locals` all that are in reach.
    fn write(&mut self, shape: &Shape, scope: &[String], locals: &[String], hide: bool) -> String {
        match shape {
            Shape::Local(position) => scope[*position].clone(),
            Shape::Form(form, parts) => {
                let own: Vec<String> = form.matches('#').map(|_| self.binder()).collect();
                let (scope, locals) = ([scope, &own].concat(), [locals, &own].concat());
                let fill = |text: String, part| {
                    text.replacen('$', &self.write(part, &scope, &locals, hide), 1)
                };
                parts.iter().fold(form.replace('#', &own.concat()), fill)
            }
            Shape::Call(secret, arguments) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|part| self.write(part, scope, locals, hide)).collect();
                let hidden = (hide && self.choices.below(3) > 0)
                    .then(|| self.hidden(*secret, &arguments, locals));
                let body = self.secrets[*secret].1.clone();
                hidden.flatten().unwrap_or_else(|| self.write(&body, &arguments, locals, hide))
            }
        }
    }

    /// A use of a unification variable that gives what the secret gives.
    fn hidden(&mut self, secret: usize, arguments: &[String], locals: &[String]) -> Option<String> {
        let index = 2 * secret + self.choices.below(2);
        let holder = &self.holders[index];
        let spare: Vec<_> = locals.iter().filter(|local| !arguments.contains(local)).collect();
        let spare = (!spare.is_empty())
            .then(|| self.choices.pick(&spare).as_str())
            .or((!self.only_patterns).then_some("True"));
        let given =
            |parameter: &Option<usize>| parameter.map(|own| arguments[own].as_str()).or(spare);
        let given: Vec<&str> = holder.parameters.iter().map(given).collect::<Option<_>>()?;
        let (bracketed, applied) = given.split_at(holder.bracketed);
        let path = if holder.in_stream { ".tl.hd" } else { "" };
        let head = format!("?u{index}[{}]{path}", bracketed.join(", "));
        Some(applied.iter().fold(head, |text, argument| format!("{text}.ap({argument})")))
    }

    fn planted(&mut self) -> String {
        let mut bindings = Vec::new();
        for index in 0..self.holders.len() {
            let Holder { secret, ref parameters, bracketed, in_stream } = self.holders[index];
            let name = |parameter: &Option<usize>| {
                parameter.map_or("unused".into(), |own| format!("p{own}"))
            };
            let names: Vec<String> = parameters.iter().map(name).collect();
            let (arity, body) = self.secrets[secret].clone();
            let scope: Vec<_> = (0..arity).map(|own| name(&Some(own))).collect();
            let lambdas: String =
                names[bracketed..].iter().map(|name| format!("\\{name} -> ")).collect();
            let mut value = lambdas + &self.write(&body, &scope, &[], false);
            if in_stream {
                value = format!("cocase{{hd => c, tl => cocase{{hd => {value}, tl => s}}}}");
            }
            bindings.push(format!("?u{index}[{}] |-> {value}", names[..bracketed].join(", ")));
        }
        format!("{{{}}}", bindings.join(", "))
    }

    fn equations(&mut self) -> Vec<Written> {
        let equation = |_| {
            let context: Vec<String> = (0..=self.choices.below(3)).map(|_| self.binder()).collect();
            let shape = self.shape(context.len(), 3);
            Written {
                sides: [(); 2].map(|()| self.write(&shape, &context, &context, true)),
                context,
            }
        };
        (0..3).map(equation).collect()
    }
}

#[test]
fn a_planted_solution_is_an_instance_of_ours() {
    let mut results = [0, 0];
    check(
        600,
        problems(any::<bool>()),
        |Planted { equations, solution: planted, only_patterns }| {
            let answer = unify(&equations, None, None);
            let solved = answer["result"] == "solved";
            let may_be_stuck = !only_patterns && answer["result"] == "stuck";
            assert!(solved || may_be_stuck, "{}{answer}", problem(&equations).text);
            if solved {
                assert_solves(&answer["solution"], &equations);
            }
            if only_patterns {
                assert_instance(&substitution(&answer["solution"]), &planted, &equations);
            }
            results[usize::from(solved)] += 1;
        },
    );
    assert!(results[0] > 30, "{results:?}");
}

#[test]
fn what_the_search_finds_are_solutions() {
    let mut found = 0;
    check(150, problems(Just(false)), |planted| {
        let equations = &planted.equations[..1];
        if unify(equations, None, None)["result"] == "stuck" {
            for solution in unify(equations, None, Some(2))["solutions"].as_array().unwrap() {
                assert_solves(solution, equations);
                found += 1;
            }
        }
    });
    assert!(found > 20, "{found}");
}

#[test]
fn the_order_of_the_equations_does_not_matter() {
    let order = Just([0, 1, 2]).prop_shuffle();
    check(
        200,
        (problems(any::<bool>()), order),
        |(Planted { equations, only_patterns, .. }, order)| {
            let before = unify(&equations, None, None);
            let equations = order.map(|index: usize| equations[index].clone());
            let after = unify(&equations, None, None);
            assert_eq!(before["result"], after["result"]);
            if only_patterns {
                let [before, after] =
                    [&before, &after].map(|answer| substitution(&answer["solution"]));
                assert_instance(&before, &after, &equations);
                assert_instance(&after, &before, &equations);
            }
            // The rules themselves, without the sorting that `unify` does first.
            let input = problem(&equations);
            let mut workbench = Workbench::new(&input, Reading::Equations).unwrap();
            let unsorted = workbench.equations().unwrap();
            workbench.begin();
            match pattern::solve(&mut workbench.terms, &unsorted, None).unwrap() {
                Outcome::Solved => {}
                Outcome::Stuck(_) if !only_patterns => {}
                _ => panic!("{}", input.text),
            }
        },
    );
}
