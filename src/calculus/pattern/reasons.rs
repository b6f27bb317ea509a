//! Why an equation has no solution or is left over, as data and in words.

use crate::calculus::limits::Limit;
use crate::calculus::term::{Equation, Head, Term, Terms, Unknown};
use crate::source::Name;
use crate::wording::count;

#[derive(Clone, Copy, Debug)]
pub enum Conflict {
    Different,
    Occurs(Unknown),
    /// The variable would have to use this local variable.
    Escapes(Unknown, u32),
}

#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    Matched(Unknown),
    NotVariable(Unknown, Term),
    Repeated(Unknown, u32),
    /// A destructor, with its number of arguments, that no codata type has.
    Undeclared(Name, usize),
    /// The variable is on the other side too, where it may yet vanish.
    Occurs(Unknown),
    /// A local variable is out of reach, but may yet vanish.
    Escapes(Unknown, u32),
    /// The only solution would be an infinite term.
    Endless(Unknown),
    TwoTypes,
    Limit(Limit),
}

#[derive(Clone)]
pub struct Waiting {
    pub equation: Equation,
    pub obstacles: Vec<Obstacle>,
}

fn local(terms: &mut Terms, equation: Equation, index: u32) -> String {
    let variable = terms.make(Head::Local(index), &[]);
    terms.quote(equation, variable)
}

impl Conflict {
    pub fn explain(self, terms: &mut Terms, equation: Equation) -> String {
        let [left, right] = [equation.left, equation.right].map(|side| terms.quote(equation, side));
        let (unknown, need) = match self {
            Self::Different => return format!("{left} and {right} can never be equal"),
            Self::Occurs(unknown) => (unknown, "contain itself".to_owned()),
            Self::Escapes(unknown, index) => {
                let local = local(terms, equation, index);
                (unknown, format!("use the local variable {local}, which it is not given"))
            }
        };
        let name = terms.name(unknown);
        let origin = terms.variables[unknown].origin;
        let part =
            origin.map(|origin| format!(" (`{name}` is a part of `{}`)", terms.name(origin)));
        format!(
            "for {left} to equal {right}, `{name}` would have to {need}{}",
            part.unwrap_or_default()
        )
    }
}

impl Waiting {
    pub fn limit(&self) -> Option<Limit> {
        self.obstacles.iter().find_map(|obstacle| match obstacle {
            Obstacle::Limit(limit) => Some(*limit),
            _ => None,
        })
    }

    pub fn explain(&self, terms: &mut Terms) -> String {
        let reasons = self.obstacles.iter().map(|obstacle| obstacle.explain(terms, self.equation));
        let mut reasons: Vec<String> = reasons.collect();
        reasons.dedup();
        reasons.join("; ")
    }
}

impl Obstacle {
    fn explain(self, terms: &mut Terms, equation: Equation) -> String {
        match self {
            Self::Matched(unknown) => {
                format!("the match can't choose a clause until `{}` is known", terms.name(unknown))
            }
            Self::NotVariable(unknown, argument) => {
                let (name, argument) = (terms.name(unknown), terms.quote(equation, argument));
                format!("`{name}` is given {argument}, which is not a local variable")
            }
            Self::Repeated(unknown, index) => {
                format!(
                    "`{}` is given {} twice",
                    terms.name(unknown),
                    local(terms, equation, index)
                )
            }
            Self::Undeclared(name, arity) => {
                let arguments = count(arity, "argument");
                format!("no `codata` declaration has a destructor `{name}` with {arguments}")
            }
            Self::Occurs(unknown) => {
                format!(
                    "`{}` is on both sides, in a place where it may yet vanish",
                    terms.name(unknown)
                )
            }
            Self::Escapes(unknown, index) => {
                let (name, local) = (terms.name(unknown), local(terms, equation, index));
                format!("`{name}` may not use {local}, which may yet vanish from the other side")
            }
            Self::Endless(unknown) => {
                format!(
                    "`{}` contains itself, so only a recursive definition could solve it",
                    terms.name(unknown)
                )
            }
            Self::TwoTypes => "a unification variable is used at two different types".into(),
            Self::Limit(limit) => limit.to_string(),
        }
    }
}
