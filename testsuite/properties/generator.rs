//! Random programs that parse and are well scoped, and can be written out in several ways.

use fastrand::Rng;

const DECLARATIONS: [&str; 2] =
    ["data Tree a = Leaf | Node (Tree a) a deriving (Eq, Show)", "type Pair a = (a, a)"];
const LEAVES: [&str; 12] =
    ["id", "1", "'c'", "[]", "Leaf", "Nothing", "undefined", "fst", "show", "(==)", "pure", "Node"];
const FUNCTIONS: [&str; 8] = ["Just", "const", "Node Leaf", "(:)", "seq", "(+)", "(<)", "return"];

#[derive(Clone)]
pub struct Program {
    declarations: Vec<Declaration>,
    pub may_recurse: bool,
}

#[derive(Clone)]
enum Declaration {
    Fixed(&'static str),
    Function(Definition),
}

#[derive(Clone)]
struct Definition {
    name: Name,
    parameter: usize,
    body: Term,
}

#[derive(Clone, Copy)]
enum Name {
    Top(usize),
    Local(usize),
}

#[derive(Clone)]
enum Term {
    Fixed(&'static str),
    Name(Name),
    Apply(Box<[Term; 2]>),
    Tuple(Box<[Term; 2]>),
    Lambda(usize, Box<Term>),
    Let(Vec<Definition>, Box<Term>),
    /// The subject, the value for `Just` with its variable, and a value for the rest.
    Case(usize, Box<[Term; 3]>),
    Do(usize, Box<[Term; 2]>),
}

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub braces: bool,
    pub renamed: bool,
}

struct Generator<'a> {
    random: &'a mut Rng,
    scope: Vec<Name>,
    locals: usize,
}

impl Generator<'_> {
    fn binding<R>(&mut self, inside: impl FnOnce(&mut Self) -> R) -> (usize, R) {
        self.locals += 1;
        let (local, outer) = (self.locals, self.scope.len());
        self.scope.push(Name::Local(local));
        let result = inside(self);
        self.scope.truncate(outer);
        (local, result)
    }

    fn definition(&mut self, name: Name, depth: u32) -> Definition {
        let (parameter, body) = self.binding(|this| this.term(depth));
        Definition { name, parameter, body }
    }

    fn term(&mut self, depth: u32) -> Term {
        let below = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 3 } else { 10 }) {
            0 => Term::Fixed(LEAVES[self.random.usize(..LEAVES.len())]),
            1 | 2 => Term::Name(self.scope[self.random.usize(..self.scope.len())]),
            3 => Term::Apply(Box::new([
                Term::Fixed(FUNCTIONS[self.random.usize(..FUNCTIONS.len())]),
                self.term(below),
            ])),
            4 => Term::Apply(Box::new([self.term(0), self.term(below)])),
            5 => Term::Tuple(Box::new([self.term(below), self.term(below)])),
            6 => {
                let (parameter, body) = self.binding(|this| this.term(below));
                Term::Lambda(parameter, Box::new(body))
            }
            7 => {
                let outer = self.scope.len();
                let mut definitions = Vec::new();
                for _ in 0..self.random.usize(1..3) {
                    self.locals += 1;
                    let name = Name::Local(self.locals);
                    definitions.push(self.definition(name, below));
                    self.scope.push(name);
                }
                let body = self.term(below);
                self.scope.truncate(outer);
                Term::Let(definitions, Box::new(body))
            }
            8 => {
                let subject = Term::Apply(Box::new([Term::Fixed("pure"), self.term(0)]));
                let (variable, value) = self.binding(|this| this.term(below));
                Term::Case(variable, Box::new([subject, value, Term::Fixed("undefined")]))
            }
            _ => {
                let action = self.term(0);
                let (variable, value) = self.binding(|this| this.term(below));
                Term::Do(
                    variable,
                    Box::new([action, Term::Apply(Box::new([Term::Fixed("return"), value]))]),
                )
            }
        }
    }
}

impl Program {
    pub fn random(random: &mut Rng) -> Self {
        let mut declarations: Vec<_> = DECLARATIONS.map(Declaration::Fixed).into();
        let mut generator = Generator { random, scope: Vec::new(), locals: 0 };
        let mut may_recurse = false;
        for number in 0..3 {
            // Now and then a function sees itself and the next, which makes recursive groups.
            let ahead = if generator.random.u8(..5) == 0 { (number + 2).min(3) } else { number };
            may_recurse |= ahead > number;
            generator.scope = (0..ahead).map(Name::Top).collect();
            declarations.push(Declaration::Function(generator.definition(Name::Top(number), 3)));
        }
        Self { declarations, may_recurse }
    }

    pub fn shuffled(&self, random: &mut Rng) -> Self {
        let mut declarations = self.declarations.clone();
        random.shuffle(&mut declarations);
        Self { declarations, ..*self }
    }

    pub fn text(&self, style: Style) -> String {
        let written = |declaration: &Declaration| match declaration {
            Declaration::Fixed(text) => (*text).to_owned(),
            Declaration::Function(definition) => style.definition(definition, 0),
        };
        format!(
            "module Random where{}\n",
            style.block(self.declarations.iter().map(written).collect(), 0)
        )
    }
}

impl Style {
    fn name(self, name: Name) -> String {
        match name {
            Name::Top(number) => format!("top{number}"),
            Name::Local(number) if self.renamed => format!("ñ{}'", 1000 - number),
            Name::Local(number) => format!("x{number}"),
        }
    }

    fn block(self, items: Vec<String>, indent: usize) -> String {
        if self.braces {
            return format!(" {{ {} }}", items.join(" ; "));
        }
        items.iter().map(|item| format!("\n{:indent$}{item}", "")).collect()
    }

    fn definition(
        self,
        Definition { name, parameter, body }: &Definition,
        indent: usize,
    ) -> String {
        format!(
            "{} {} = {}",
            self.name(*name),
            self.name(Name::Local(*parameter)),
            self.term(body, indent)
        )
    }

    fn term(self, term: &Term, indent: usize) -> String {
        let (local, inner) = (|number: &usize| self.name(Name::Local(*number)), indent + 2);
        match term {
            Term::Fixed(text) => (*text).to_owned(),
            Term::Name(name) => self.name(*name),
            Term::Apply(parts) => {
                format!("({} {})", self.term(&parts[0], indent), self.term(&parts[1], indent))
            }
            Term::Tuple(parts) => {
                format!("({}, {})", self.term(&parts[0], indent), self.term(&parts[1], indent))
            }
            Term::Lambda(parameter, body) => {
                format!("(\\{} -> {})", local(parameter), self.term(body, indent))
            }
            Term::Let(definitions, body) => {
                let definitions =
                    definitions.iter().map(|definition| self.definition(definition, inner));
                format!(
                    "(let{} in {})",
                    self.block(definitions.collect(), inner),
                    self.term(body, indent)
                )
            }
            Term::Case(variable, parts) => {
                let [subject, value, rest] = parts.each_ref().map(|part| self.term(part, inner));
                let alternatives =
                    vec![format!("Just {} -> {value}", local(variable)), format!("_ -> {rest}")];
                format!("(case {subject} of{})", self.block(alternatives, inner))
            }
            Term::Do(variable, parts) => {
                let [action, last] = parts.each_ref().map(|part| self.term(part, inner));
                format!(
                    "(do{})",
                    self.block(vec![format!("{} <- {action}", local(variable)), last], inner)
                )
            }
        }
    }
}

/// A well-kinded type with parentheses around every part.
pub fn parenthesised_type(random: &mut Rng, depth: u32) -> String {
    if depth == 0 || random.u8(..5) == 0 {
        return ["a", "b", "Int", "Char", "String", "()"][random.usize(..6)].to_owned();
    }
    let [left, right] = [(); 2].map(|()| parenthesised_type(random, depth - 1));
    match random.u8(..7) {
        0 => format!("([] {left})"),
        1 => format!("((,) {left} {right})"),
        2 => format!("(Either {left} {right})"),
        3 => format!("(f {left})"),
        4 => format!("({left} :+: {right})"),
        _ => format!("({left} -> {right})"),
    }
}
