//! Goes on from a stuck problem by guessing, breadth first: Huet's imitation and projection, and
//! each constructor for a variable that is matched on.

use super::flexible::{open, split};
use super::{Outcome, Waiting};
use crate::calculus::limits::{self, Limit};
use crate::calculus::substitution::Substitution;
use crate::calculus::term::{Children, Equation, Head, Solutions, Term, Terms, Unknown};

#[derive(Default)]
pub struct Found {
    /// Distinct solutions, the smallest first.
    pub solutions: Vec<Substitution>,
    /// What ended the search before it had as many as were wanted.
    pub limit: Option<Limit>,
}

struct Branch {
    solutions: Solutions,
    equations: Vec<Equation>,
}

struct Search<'a> {
    terms: &'a mut Terms,
    unknowns: &'a [Unknown],
    guesses: usize,
    /// The variables that made-up ones are renamed to, so that solutions can be compared.
    standard: rustc_hash::FxHashMap<(usize, usize), Term>,
    seen: rustc_hash::FxHashSet<Vec<(Unknown, Term)>>,
    found: Found,
}

/// Looks for `wanted` solutions for `unknowns`, from the partial solution in `terms`.
pub fn search(
    terms: &mut Terms,
    unknowns: &[Unknown],
    residue: &[Waiting],
    wanted: usize,
) -> Found {
    let mut level = vec![Branch::new(terms, residue)];
    let (guesses, standard, seen, found) = Default::default();
    let mut search = Search { terms, unknowns, guesses, standard, seen, found };
    while !level.is_empty() && search.found.solutions.len() < wanted {
        let mut next = Vec::new();
        if let Err(limit) = level.iter().try_for_each(|branch| search.expand(branch, &mut next)) {
            search.found.limit = Some(limit).filter(|_| search.found.solutions.len() < wanted);
            break;
        }
        level = next;
    }
    let mut found = search.found;
    let size = |&(_, value): &(Unknown, Term)| u64::from(terms[value].size);
    found.solutions.sort_by_key(|solution| solution.0.iter().map(size).sum::<u64>());
    found.solutions.truncate(wanted);
    found
}

impl Branch {
    fn new(terms: &Terms, residue: &[Waiting]) -> Self {
        let equations = residue.iter().map(|waiting| waiting.equation).collect();
        Self { solutions: terms.solutions().clone(), equations }
    }
}

impl Search<'_> {
    fn expand(&mut self, branch: &Branch, next: &mut Vec<Branch>) -> Result<(), Limit> {
        self.terms.restore(branch.solutions.clone());
        let Some((unknown, side, other)) = choose(self.terms, &branch.equations)? else {
            return Ok(());
        };
        for guess in guesses(self.terms, unknown, side, other)? {
            self.guesses += 1;
            if self.guesses > limits::GUESSES {
                return Err(Limit::Guesses);
            }
            self.terms.spend(branch.solutions.len() + branch.equations.len())?;
            self.terms.restore(branch.solutions.clone());
            self.terms.solve(&[(unknown, guess)]);
            match super::solve(self.terms, &branch.equations, None)? {
                Outcome::Failed(..) => {}
                Outcome::Solved => self.keep()?,
                Outcome::Stuck(residue) => match residue.iter().find_map(Waiting::limit) {
                    Some(limit) => return Err(limit),
                    None => next.push(Branch::new(self.terms, &residue)),
                },
            }
        }
        Ok(())
    }

    /// Records the current solution, unless it is a renaming of an earlier one.
    fn keep(&mut self) -> Result<(), Limit> {
        let mut solution = Substitution::solved(self.terms, self.unknowns)?;
        let mut made_up = solution.range(self.terms);
        made_up.retain(|&unknown| !self.terms.variables[unknown].written);
        let standard = |(position, unknown): (usize, Unknown)| {
            let arity = self.terms.variables[unknown].arity;
            (
                unknown,
                *self.standard.entry((position, arity)).or_insert_with(|| open(self.terms, arity)),
            )
        };
        let renaming = made_up.into_iter().enumerate().map(standard).collect();
        for (_, value) in &mut solution.0 {
            *value = self.terms.substitute(*value, &renaming)?;
        }
        let canonical =
            |&(unknown, value): &(Unknown, Term)| (unknown, self.terms[value].canonical);
        if self.seen.insert(solution.0.iter().map(canonical).collect()) {
            self.found.solutions.push(solution);
        }
        Ok(())
    }
}

/// The variable to guess next, with its side and the other side of its equation.
fn choose(
    terms: &mut Terms,
    equations: &[Equation],
) -> Result<Option<(Unknown, Term, Term)>, Limit> {
    let mut candidates = Vec::new();
    for equation in equations {
        let (left, right) =
            (terms.head_form(equation.left)?.value, terms.head_form(equation.right)?.value);
        for (side, other) in [(left, right), (right, left)] {
            candidates.extend(terms.flexible(side).map(|unknown| (unknown, side, other)));
        }
    }
    // Prefer an equation whose other side is rigid, since that narrows the guesses most. A variable
    // with no elimination around it narrows them least.
    Ok(candidates.into_iter().min_by_key(|&(_, side, other)| {
        (terms.flexible(other).is_some(), !terms[side].matched, terms[side].children.is_empty())
    }))
}

fn guesses(
    terms: &mut Terms,
    unknown: Unknown,
    side: Term,
    other: Term,
) -> Result<Vec<Term>, Limit> {
    let (spine, scope) = (terms.spine(side), terms.variables[unknown].arity);
    let mut guesses = Vec::new();
    match spine.first().map(|&step| terms.parts(step)) {
        Some((Head::Match, children)) => {
            for &clause in &children[1..] {
                let Head::Clause { label, binders, .. } = terms[clause].head else { continue };
                let fields: Children = (0..binders).map(|_| open(terms, scope)).collect();
                guesses.push(terms.make(Head::Construct(label), &fields));
            }
        }
        Some(_) => return Ok(vec![split(terms, unknown, side)?]),
        // Two flexible sides always agree once both ignore their arguments.
        None if terms.flexible(other).is_some() => return Ok(vec![terms.fresh(&[])]),
        None => {}
    }
    // The variable must supply what the other side has below the eliminations that both share.
    let mut target = terms.spine(other);
    let reachable = target.len() >= spine.len();
    target.truncate(target.len().saturating_sub(spine.len()));
    let arguments = terms[terms[side].root].children.clone();
    for (local, argument) in terms.locals(scope).into_iter().zip(arguments) {
        let projection = Projection { scope, root: terms.root(other), target: &target };
        projection.add(terms, local, argument, &mut guesses)?;
    }
    let root = terms[other].root;
    if reachable && matches!(terms[root].head, Head::Construct(_) | Head::Comatch) {
        let base = imitate(terms, root, None, scope);
        guesses
            .push(target.iter().fold(base, |base, &step| imitate(terms, step, Some(base), scope)));
    }
    Ok(guesses)
}

/// The outermost node of `model` over new unification variables, and over `subject` if it has one.
fn imitate(terms: &mut Terms, model: Term, subject: Option<Term>, scope: usize) -> Term {
    let (head, mut children) = terms.parts(model);
    for (position, child) in children.iter_mut().enumerate() {
        *child = match (terms[*child].head, subject) {
            (_, Some(subject)) if position == 0 => subject,
            (Head::Clause { .. }, _) => imitate(terms, *child, None, scope),
            _ => open(terms, scope + head.binders() as usize),
        };
    }
    terms.make(head, &children)
}

/// Without types, the shape of an argument says how it can be used.
struct Projection<'a> {
    scope: usize,
    /// The root of the other side, and the eliminations to reach on it.
    root: Head,
    target: &'a [Term],
}

impl Projection<'_> {
    /// Adds the guesses that start with `base`, which stands for `argument`.
    fn add(
        &self,
        terms: &mut Terms,
        base: Term,
        argument: Term,
        guesses: &mut Vec<Term>,
    ) -> Result<(), Limit> {
        guesses.push(base);
        let form = terms.head_form(argument)?;
        let (head, clauses) = terms.parts(form.value);
        if head == Head::Comatch {
            for clause in clauses {
                let Head::Clause { label, binders, .. } = terms[clause].head else { continue };
                let mut children: Children =
                    (0..binders).map(|_| open(terms, self.scope)).collect();
                children.insert(0, base);
                let (observed, body) =
                    (terms.make(Head::Destruct(label), &children), terms[clause].children[0]);
                match terms.is_call(form.folded) {
                    true => guesses.push(observed),
                    false => terms.descend(|terms| self.add(terms, observed, body, guesses))?,
                }
            }
        } else if matches!(
            (terms.root(form.value), self.root),
            (Head::Local(_), Head::Local(_)) | (Head::Construct(_), Head::Construct(_))
        ) && let Some(rest @ [_, ..]) = self.target.get(terms.spine(form.value).len()..)
        {
            guesses.push(
                rest.iter().fold(base, |base, &step| imitate(terms, step, Some(base), self.scope)),
            );
        }
        Ok(())
    }
}
