//! Random well-typed programs that end and never fail. Few names are used, so many shadow others.

use std::fmt;

use proptest::prelude::*;

use crate::property::Choices;

/// What the generated definitions rely on.
pub const PREAMBLE: &str = "\
{-# LANGUAGE BangPatterns, MultiWayIf, NoMonomorphismRestriction, TupleSections, ViewPatterns #-}
data Box = Box {count :: Int, flag :: Bool} | Bag {count :: Int}
";

/// Recursion comes from these alone.
pub const FOLDS: &str = "\
each _ [] = []
each f (x : xs) = f x : each f xs
fold _ z [] = z
fold f z (x : xs) = f x (fold f z xs)
";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Int,
    Bool,
    List,
    Maybe,
    Pair,
    Box,
    Function,
}

/// The first five can be printed.
const TYPES: [(Type, &str); 7] = [
    (Type::Int, "Int"),
    (Type::Bool, "Bool"),
    (Type::List, "[Int]"),
    (Type::Maybe, "Maybe Int"),
    (Type::Pair, "(Int, Bool)"),
    (Type::Box, "Box"),
    (Type::Function, "(Int -> Int)"),
];

type Scope = Vec<(&'static str, Type)>;

/// A function by guarded equations, and a constant that calls it.
pub struct Definitions(Choices);

impl Definitions {
    pub fn any() -> impl Strategy<Value = Self> {
        Choices::up_to(2000).prop_map(Self)
    }

    /// The text, in which the constant is called `name`.
    pub fn named(&self, name: &str) -> String {
        Generator(self.0.clone()).definitions(name)
    }
}

impl fmt::Debug for Definitions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.named("it"))
    }
}

struct Generator(Choices);

impl Generator {
    fn definitions(&mut self, name: &str) -> String {
        let ((from, parameter), (to, result)) = (TYPES[self.0.below(7)], TYPES[self.0.below(5)]);
        let equations = self.alternatives(from, to, &Vec::new(), 3, "=");
        let equations: String = equations.iter().map(|it| format!("{name}f {it}\n")).collect();
        let argument = self.term(from, &Vec::new(), 2);
        format!("{name}f :: {parameter} -> {result}\n{equations}{name} = {name}f {argument}\n")
    }

    fn any_type(&mut self) -> Type {
        TYPES[self.0.below(TYPES.len())].0
    }

    /// Binds one of two names, hiding any other meaning of it.
    fn bind(&mut self, names: [&'static str; 2], of: Type, scope: &mut Scope) -> &'static str {
        let name = self.0.pick(&names);
        scope.retain(|&(other, _)| other != name);
        scope.push((name, of));
        name
    }

    fn pattern(&mut self, of: Type, scope: &mut Scope) -> String {
        let mut bind = |this: &mut Self, names, of| this.bind(names, of, scope);
        let (first, second) = (["a", "b"], ["c", "d"]);
        match (of, self.0.below(5)) {
            (Type::Int, 0 | 1) => self.0.pick(&["0", "1", "(-1)"]).to_owned(),
            (Type::Int, 2) => format!("{}@(even -> True)", bind(self, first, of)),
            (Type::Bool, 0..3) => self.0.pick(&["True", "False"]).to_owned(),
            (Type::List, 0) => self.0.pick(&["[]", "[_]", "(1 : _)"]).to_owned(),
            (Type::List, 1) => {
                format!("({} : {})", bind(self, first, Type::Int), bind(self, second, of))
            }
            (Type::List, 2) => {
                format!("{}@(_ : {} : _)", bind(self, first, of), bind(self, second, Type::Int))
            }
            (Type::Maybe, 0) => self.0.pick(&["Nothing", "(Just 2)"]).to_owned(),
            (Type::Maybe, 1 | 2) => format!("(Just {})", bind(self, first, Type::Int)),
            (Type::Pair, 0) => format!("(!{}, True)", bind(self, first, Type::Int)),
            (Type::Pair, 1 | 2) => {
                format!("(~({}, {}))", bind(self, first, Type::Int), bind(self, second, Type::Bool))
            }
            (Type::Box, 0..3) => {
                format!("Box {{flag = True, count = {}}}", bind(self, first, Type::Int))
            }
            (_, 3) => format!("(!{})", bind(self, first, of)),
            _ => bind(self, first, of).to_owned(),
        }
    }

    fn guard(&mut self, scope: &mut Scope, depth: u32) -> String {
        if self.0.one_in(2) {
            return self.term(Type::Bool, scope, depth);
        }
        let of = self.any_type();
        let value = self.term(of, scope, depth);
        format!("{} <- {value}", self.pattern(of, scope))
    }

    /// Patterns with their right sides; the last matches anything.
    fn alternatives(
        &mut self,
        from: Type,
        to: Type,
        outer: &Scope,
        depth: u32,
        arrow: &str,
    ) -> Vec<String> {
        let mut all = Vec::new();
        for _ in 0..1 + self.0.below(2) {
            let mut scope = outer.clone();
            let mut line = self.pattern(from, &mut scope);
            let locals = self.0.one_in(2).then(|| self.locals(&mut scope, depth / 2));
            let bodies = self.0.below(3);
            for _ in 0..bodies.max(1) {
                let mut scope = scope.clone();
                for position in 0..bodies {
                    line += if position == 0 { " | " } else { ", " };
                    line += &self.guard(&mut scope, depth / 2);
                }
                line += &format!(" {arrow} {}", self.term(to, &scope, depth));
            }
            all.push(line + &locals.map(|it| format!(" where {it}")).unwrap_or_default());
        }
        all.push(format!("_ {arrow} {}", self.term(to, outer, depth)));
        all
    }

    /// A block that does not mention what it defines.
    fn locals(&mut self, scope: &mut Scope, depth: u32) -> String {
        scope.retain(|(name, _)| !["e", "g", "p", "q"].contains(name));
        let (outer, of) = (scope.clone(), self.any_type());
        let value = self.term(of, &outer, depth);
        let name = self.bind(["e", "g"], of, scope);
        if self.0.one_in(2) {
            return format!(
                "{{{name} = same {value}; same x = if same' True then x else x; same' x = x}}"
            );
        }
        scope.extend([("p", Type::Int), ("q", Type::Bool)]);
        format!("{{{name} = {value}; (p, q) = {}}}", self.term(Type::Pair, &outer, depth))
    }

    /// Always an atom.
    fn term(&mut self, of: Type, scope: &Scope, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(of, scope) };
        let (other, mut inner) = (self.any_type(), scope.clone());
        let form = match self.0.below(13) {
            0 => return self.leaf(of, scope),
            1 => "if B then T else T".to_owned(),
            2 => {
                let subject = self.term(other, scope, depth);
                let alternatives = self.alternatives(other, of, scope, depth, "->").join("; ");
                return format!("(case {subject} of {{{alternatives}}})");
            }
            3 => {
                let locals = self.locals(&mut inner, depth);
                return format!("(let {locals} in {})", self.term(of, &inner, depth));
            }
            4 => {
                let (name, argument) =
                    (self.bind(["a", "c"], other, &mut inner), self.term(other, scope, depth));
                return format!("((\\{name} -> {}) {argument})", self.term(of, &inner, depth));
            }
            5..8 if matches!(of, Type::List | Type::Maybe) => {
                return self.statements(of, scope, depth);
            }
            8 => "if {| B -> T | B, B -> T | otherwise -> T}".to_owned(),
            _ => self.0.pick(forms(of)).to_owned(),
        };
        let words = form.split_inclusive([' ', ',', ')', ']', '}']).map(|word| {
            let letters = word.trim_matches(|it: char| !it.is_alphabetic());
            let position = ["I", "B", "L", "M", "P", "R", "F"].iter().position(|&it| it == letters);
            match position.map(|it| TYPES[it].0).or((letters == "T").then_some(of)) {
                Some(part) => word.replace(letters, &self.term(part, scope, depth)),
                None => word.to_owned(),
            }
        });
        format!("({})", words.collect::<String>())
    }

    fn statements(&mut self, of: Type, scope: &Scope, depth: u32) -> String {
        let (source, mut scope) = (self.term(of, scope, depth), scope.clone());
        let first = format!("{} <- {source}", self.pattern(Type::Int, &mut scope));
        let locals = self.locals(&mut scope, 0);
        let (second, value) = (self.term(of, &scope, 0), self.term(Type::Int, &scope, depth));
        if of == Type::List && self.0.one_in(2) {
            let condition = self.term(Type::Bool, &scope, depth);
            return format!("[{value} | {first}, let {locals}, {condition}, _ <- {second}]");
        }
        format!("(do {{{first}; let {locals}; {second}; return {value}}})")
    }

    fn leaf(&mut self, of: Type, scope: &Scope) -> String {
        let mut choices: Vec<_> = scope.iter().filter(|it| it.1 == of).map(|it| it.0).collect();
        if choices.is_empty() || self.0.one_in(4) {
            choices = match of {
                Type::Int => vec!["(0 :: Int)", "(1 :: Int)", "(2 :: Int)", "(-1 :: Int)"],
                Type::Bool => vec!["True", "False"],
                Type::List => vec!["([] :: [Int])", "[1 :: Int]", "[2, 0 :: Int]"],
                Type::Maybe => vec!["(Nothing :: Maybe Int)", "(Just (2 :: Int))"],
                Type::Pair => vec!["(1 :: Int, True)", "(0 :: Int, False)"],
                Type::Box => vec!["(Bag 1)", "(Box 2 True)"],
                Type::Function => vec!["(+ (1 :: Int))", "(negate :: Int -> Int)"],
            };
        }
        self.0.pick(&choices).to_owned()
    }
}

/// Ways to make a type. A lone capital stands for a term of the type at its place in `IBLMPRF`.
fn forms(of: Type) -> &'static [&'static str] {
    match of {
        Type::Int => {
            &["I + I", "I - I", "I * I `mod` 7", "F I", "fst P", "count R", "fold (+) I L"]
        }
        Type::Bool => &["I < I", "B && B", "B || B", "not B", "snd P", "L /= L", "M <= M"],
        Type::List => &["I : L", "[I, I]", "L ++ L", "each F L", "[I `mod` 3 .. 2]"],
        Type::Maybe => &["Just I", "fmap F M"],
        Type::Pair => &["(I, B)", "(, B) I"],
        Type::Box => &["Box {flag = B, count = I}", "R {count = I}", "Bag I"],
        Type::Function => &["(I -)", "(+ I)", "F . F", "const I"],
    }
}
