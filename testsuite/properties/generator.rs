//! Random programs that parse and are well scoped, and can be written out in several ways.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const DECLARATIONS: [&str; 2] =
    ["data Tree a = Leaf | Node (Tree a) a deriving (Eq, Show)", "type Pair a = (a, a)"];
const LEAVES: [&str; 12] =
    ["id", "1", "'c'", "[]", "Leaf", "Nothing", "undefined", "fst", "show", "(==)", "pure", "Node"];
const FUNCTIONS: [&str; 8] = ["Just", "const", "Node Leaf", "(:)", "seq", "(+)", "(<)", "return"];

const MOST_FUNCTIONS: usize = 3;

#[derive(Clone)]
pub struct Program {
    functions: Vec<Function>,
    /// A permutation of the declarations, for [`Style::shuffled`].
    order: Vec<usize>,
}

/// A top-level function of one parameter. It can call those before it.
#[derive(Clone, Debug)]
struct Function {
    /// It can call itself and the next one too, which makes recursive groups.
    looks_ahead: bool,
    body: Term,
}

/// Binders have no names, and a variable picks from whatever is in scope. So a term stays well
/// scoped however it is shrunk.
#[derive(Clone, Debug)]
enum Term {
    Fixed(&'static str),
    Variable(Index),
    Apply(Box<[Term; 2]>),
    Tuple(Box<[Term; 2]>),
    Lambda(Box<Term>),
    /// The bodies of some functions of one parameter, and the term that can call them.
    Let(Vec<Term>, Box<Term>),
    /// The argument of `pure` in the subject, and the value for `Just`.
    Case(Box<[Term; 2]>),
    /// An action, and the argument of `return` after it.
    Do(Box<[Term; 2]>),
}

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub braces: bool,
    pub renamed: bool,
    pub shuffled: bool,
}

pub fn programs() -> impl Strategy<Value = Program> {
    let function = (prop::bool::weighted(0.2), terms(3))
        .prop_map(|(looks_ahead, body)| Function { looks_ahead, body });
    let order = Just(Vec::from_iter(0..DECLARATIONS.len() + MOST_FUNCTIONS)).prop_shuffle();
    (vec(function, 1..=MOST_FUNCTIONS), order)
        .prop_map(|(functions, order)| Program { functions, order })
}

fn terms(depth: u32) -> BoxedStrategy<Term> {
    let leaf = prop_oneof![
        1 => select(&LEAVES).prop_map(Term::Fixed),
        2 => any::<Index>().prop_map(Term::Variable),
    ]
    .boxed();
    let Some(depth) = depth.checked_sub(1) else { return leaf };
    let part = terms(depth);
    let then_part = |first: &BoxedStrategy<Term>| [first.clone(), part.clone()].prop_map(Box::new);
    prop_oneof![
        3 => leaf.clone(),
        1 => then_part(&select(&FUNCTIONS).prop_map(Term::Fixed).boxed()).prop_map(Term::Apply),
        1 => then_part(&leaf).prop_map(Term::Apply),
        1 => then_part(&part).prop_map(Term::Tuple),
        1 => part.clone().prop_map(|body| Term::Lambda(Box::new(body))),
        1 => (vec(part.clone(), 1..3), part.clone())
            .prop_map(|(functions, body)| Term::Let(functions, Box::new(body))),
        1 => then_part(&leaf).prop_map(Term::Case),
        1 => then_part(&leaf).prop_map(Term::Do),
    ]
    .boxed()
}

impl Program {
    pub fn may_recurse(&self) -> bool {
        self.functions.iter().any(|function| function.looks_ahead)
    }

    pub fn text(&self, style: Style) -> String {
        let mut writer = Writer { style, scope: Vec::new(), locals: 0 };
        let mut declarations: Vec<_> = DECLARATIONS.map(str::to_owned).into();
        for (number, Function { looks_ahead, body }) in self.functions.iter().enumerate() {
            let visible = if *looks_ahead { self.functions.len().min(number + 2) } else { number };
            writer.scope = (0..visible).map(|number| format!("top{number}")).collect();
            declarations.push(writer.function(&format!("top{number}"), body, 0));
        }
        if style.shuffled {
            declarations =
                self.order.iter().filter_map(|&it| declarations.get(it).cloned()).collect();
        }
        format!("module Random where{}\n", writer.block(&declarations, 0))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text(Style::default()))
    }
}

struct Writer {
    style: Style,
    scope: Vec<String>,
    /// How many local names have been made up.
    locals: usize,
}

impl Writer {
    fn fresh_name(&mut self) -> String {
        self.locals += 1;
        if self.style.renamed {
            format!("ñ{}'", 1000 - self.locals)
        } else {
            format!("x{}", self.locals)
        }
    }

    /// A new variable, and `body` written in its scope.
    fn binding(&mut self, body: &Term, indent: usize) -> (String, String) {
        let name = self.fresh_name();
        self.scope.push(name.clone());
        let body = self.term(body, indent);
        self.scope.pop();
        (name, body)
    }

    fn block(&self, items: &[String], indent: usize) -> String {
        if self.style.braces {
            return format!(" {{ {} }}", items.join(" ; "));
        }
        items.iter().map(|item| format!("\n{:indent$}{item}", "")).collect()
    }

    fn function(&mut self, name: &str, body: &Term, indent: usize) -> String {
        let (parameter, body) = self.binding(body, indent);
        format!("{name} {parameter} = {body}")
    }

    fn term(&mut self, term: &Term, indent: usize) -> String {
        let inner = indent + 2;
        match term {
            Term::Fixed(text) => (*text).to_owned(),
            Term::Variable(index) => index.get(&self.scope).clone(),
            Term::Apply(parts) => {
                format!("({} {})", self.term(&parts[0], indent), self.term(&parts[1], indent))
            }
            Term::Tuple(parts) => {
                format!("({}, {})", self.term(&parts[0], indent), self.term(&parts[1], indent))
            }
            Term::Lambda(body) => {
                let (parameter, body) = self.binding(body, indent);
                format!("(\\{parameter} -> {body})")
            }
            Term::Let(functions, body) => {
                let (outer, mut definitions) = (self.scope.len(), Vec::new());
                for function in functions {
                    let name = self.fresh_name();
                    definitions.push(self.function(&name, function, inner));
                    self.scope.push(name);
                }
                let body = self.term(body, indent);
                self.scope.truncate(outer);
                format!("(let{} in {body})", self.block(&definitions, inner))
            }
            Term::Case(parts) => {
                let subject = self.term(&parts[0], inner);
                let (variable, value) = self.binding(&parts[1], inner);
                let alternatives = [format!("Just {variable} -> {value}"), "_ -> undefined".into()];
                format!("(case pure {subject} of{})", self.block(&alternatives, inner))
            }
            Term::Do(parts) => {
                let action = self.term(&parts[0], inner);
                let (variable, value) = self.binding(&parts[1], inner);
                let statements = [format!("{variable} <- {action}"), format!("return {value}")];
                format!("(do{})", self.block(&statements, inner))
            }
        }
    }
}

/// Well-kinded types with parentheses around every part.
pub fn parenthesised_types() -> impl Strategy<Value = String> {
    const FORMS: &[&str] =
        &["([] L)", "(f L)", "((,) L R)", "(Either L R)", "(L :+: R)", "(L -> R)", "(L -> R)"];
    let leaf = select(&["a", "b", "Int", "Char", "String", "()"]).prop_map(str::to_owned);
    leaf.prop_recursive(4, 32, 2, |part| {
        (select(FORMS), part.clone(), part)
            .prop_map(|(form, left, right)| form.replace('L', &left).replace('R', &right))
    })
}
