//! First-order unification: one algorithm that is fast, and three that show their work.

pub mod fast;
pub mod steps;
pub mod tree;

use super::pattern::Conflict;
use super::substitution::Substitution;
use super::term::{Equation, Head, Term, Terms, Unknown};
use crate::proof::Block;

/// A run of a textbook algorithm.
pub struct Worked {
    pub blocks: Vec<Block>,
    pub unifier: Result<Substitution, (Equation, Conflict)>,
}

pub fn applies(terms: &Terms, equation: &Equation) -> bool {
    terms[equation.left].first_order && terms[equation.right].first_order
}

fn variable(terms: &Terms, term: Term) -> Option<Unknown> {
    if let Head::Unknown(unknown) = terms[term].head { Some(unknown) } else { None }
}

fn occurs(terms: &mut Terms, unknown: Unknown, term: Term) -> bool {
    terms.unknowns(&[term]).contains(&unknown)
}

/// The equations between the arguments, if both sides have the same constructor and as many.
fn decompose(terms: &Terms, equation: Equation) -> Option<Vec<Equation>> {
    let (left, right) = (&terms[equation.left], &terms[equation.right]);
    let pair = |(&left, &right)| Equation { left, right, ..equation };
    (left.head == right.head && left.children.len() == right.children.len())
        .then(|| left.children.iter().zip(&right.children).map(pair).collect())
}
