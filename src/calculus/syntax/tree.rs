//! The input as it was written.

use crate::source::{Arena, Id, Name, Spanned};

pub type Tree = Arena<Spanned<Form>>;
pub type Expression = Id<Spanned<Form>>;
pub type Word = Spanned<Name>;

/// A term or a type.
#[derive(Clone, Debug)]
pub enum Form {
    Name(Name),
    /// `K(t, u)`, or an infix constructor.
    Apply(Name, Vec<Expression>),
    /// `?a`, or any name with square brackets.
    Unknown(Name, Vec<Expression>),
    Destruct(Expression, Word, Vec<Expression>),
    Match(Expression, Vec<Clause>),
    Comatch(Vec<Clause>),
    Lambda(Vec<Word>, Expression),
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub name: Word,
    pub binders: Vec<Word>,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub pattern: Pattern,
    pub body: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    Data,
    Codata,
}

/// A constructor, or a destructor with its result type.
#[derive(Clone, Debug)]
pub struct Member {
    pub name: Word,
    pub arguments: Vec<Expression>,
    pub result: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub polarity: Polarity,
    pub head: Pattern,
    pub members: Vec<Member>,
}

#[derive(Debug)]
pub enum Item {
    Term(Expression),
    Equation {
        context: Vec<Expression>,
        left: Expression,
        right: Expression,
    },
    /// `{x |-> t}`. A binding without a value is one term, such as `x -> t`.
    Substitution(Vec<(Expression, Option<Expression>)>),
    /// `[t/x, u/y]` or `[t, u/x, y]`: the lists between the slashes.
    Replacements(Vec<Vec<Expression>>),
    Definition {
        name: Word,
        body: Expression,
    },
    Declaration(Declaration),
}

impl Item {
    pub fn declaration(polarity: Polarity, head: Pattern, members: Vec<Member>) -> Self {
        Self::Declaration(Declaration { polarity, head, members })
    }
}

impl Polarity {
    pub fn member(self) -> &'static str {
        match self {
            Self::Data => "constructor",
            Self::Codata => "destructor",
        }
    }
}
