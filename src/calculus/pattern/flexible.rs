//! Terms with a unification variable at the root: when they are patterns, and how they are refined.

use rustc_hash::FxHashSet;

use super::Obstacle;
use crate::calculus::limits::Limit;
use crate::calculus::term::{self, Head, Term, Terms, Unknown};
use crate::source::Name;

/// A unification variable that is given only local variables, in its brackets and its destructors.
pub struct Pattern {
    pub term: Term,
    pub unknown: Unknown,
    pub variables: Vec<u32>,
    /// Whether it has no destructors.
    pub bare: bool,
}

/// `term` as a pattern, whose variables must be distinct.
pub fn pattern(
    terms: &mut Terms,
    unknown: Unknown,
    term: Term,
) -> Result<Result<Pattern, Obstacle>, Limit> {
    Ok(over_variables(terms, unknown, term)?.and_then(|pattern| {
        let mut seen = FxHashSet::default();
        match pattern.variables.iter().find(|&&index| !seen.insert(index)) {
            Some(&index) => Err(Obstacle::Repeated(unknown, index)),
            None => Ok(pattern),
        }
    }))
}

/// `term` as a pattern whose variables may repeat.
pub fn over_variables(
    terms: &mut Terms,
    unknown: Unknown,
    term: Term,
) -> Result<Result<Pattern, Obstacle>, Limit> {
    if terms[term].matched {
        return Ok(Err(Obstacle::Matched(unknown)));
    }
    let spine = terms.spine(term);
    let mut arguments = terms[terms[term].root].children.clone();
    for &step in &spine {
        let (head, own) = (terms[step].head, &terms[step].children[1..]);
        if let Head::Destruct(name) = head
            && terms.signature.codata(name, own.len()).is_none()
        {
            return Ok(Err(Obstacle::Undeclared(name, own.len())));
        }
        arguments.extend_from_slice(own);
    }
    terms.spend(arguments.len())?;
    let mut variables = Vec::new();
    for argument in arguments {
        let argument = terms.normalize(argument)?;
        match terms[argument].head {
            Head::Local(index) => variables.push(index),
            _ => return Ok(Err(Obstacle::NotVariable(unknown, argument))),
        }
    }
    Ok(Ok(Pattern { term, unknown, variables, bare: spine.is_empty() }))
}

/// A value for `unknown` that uses only some positions of its brackets.
pub fn restrict(terms: &mut Terms, unknown: Unknown, keep: impl Fn(usize) -> bool) -> Term {
    let locals = terms.locals(terms.variables[unknown].arity).into_iter().enumerate();
    let kept: Vec<Term> =
        locals.filter(|(position, _)| keep(*position)).map(|kept| kept.1).collect();
    terms.fresh(&kept)
}

/// A new unification variable that may use all of `scope` local variables.
pub fn open(terms: &mut Terms, scope: usize) -> Term {
    let locals = terms.locals(scope);
    terms.fresh(&locals)
}

/// The most general value for `unknown` that has the destructors which `term` applies to it.
pub fn split(terms: &mut Terms, unknown: Unknown, term: Term) -> Result<Term, Limit> {
    let spine = terms.spine(term);
    let destructor = |&step: &Term| match terms[step].head {
        Head::Destruct(name) => Some((name, terms[step].children.len() - 1)),
        _ => None,
    };
    let path: Vec<(Name, usize)> = spine.iter().map_while(destructor).collect();
    let mut scope = terms.variables[unknown].arity + path.iter().map(|step| step.1).sum::<usize>();
    let mut value = open(terms, scope);
    for &(taken, count) in path.iter().rev() {
        scope -= count;
        let members = terms.signature.codata(taken, count).map(|codata| &codata.members);
        let siblings =
            members.map(|all| all.iter().map(|member| (member.name.value, member.arguments.len())));
        let mut clauses = Vec::new();
        for (label, count) in siblings.map_or(vec![(taken, count)], Iterator::collect) {
            terms.spend(1)?;
            let body = if label == taken { value } else { open(terms, scope + count) };
            let head = Head::Clause { label, binders: count as u32, hints: term::unnamed(count) };
            clauses.push(terms.make(head, &[body]));
        }
        value = terms.make(Head::Comatch, &clauses);
    }
    Ok(value)
}
