//! Unification in almost linear time: merge classes of equal terms, then look once for a cycle.

use super::{decompose, variable};
use crate::calculus::pattern::Conflict;
use crate::calculus::term::{Equation, Term, Terms};
use crate::source::Id;

/// Union-find over all terms. A class with a constructor in it has one as its representative.
struct Classes(Vec<Term>);

impl Classes {
    fn find(&mut self, mut term: Term) -> Term {
        while self.0[term.index()] != term {
            let grandparent = self.0[self.0[term.index()].index()];
            self.0[term.index()] = grandparent;
            term = grandparent;
        }
        term
    }
}

/// Records the most general unifier in `terms`. Its values still mention one another.
pub fn solve(terms: &mut Terms, equations: &[Equation]) -> Result<(), (Equation, Conflict)> {
    let mut classes = Classes((0..terms.count()).map(Id::new).collect());
    let mut pending: Vec<Equation> = equations.iter().rev().copied().collect();
    let mut bound = Vec::new();
    while let Some(equation) = pending.pop() {
        let (left, right) = (classes.find(equation.left), classes.find(equation.right));
        if left == right {
            continue;
        }
        let equation = Equation { left, right, ..equation };
        let (from, to) = match (variable(terms, left), variable(terms, right)) {
            (Some(first), Some(second)) if terms.rank(second) < terms.rank(first) => (right, left),
            (Some(_), _) => (left, right),
            (None, Some(_)) => (right, left),
            (None, None) => {
                let parts = decompose(terms, equation).ok_or((equation, Conflict::Different))?;
                pending.extend(parts.into_iter().rev());
                (left, right)
            }
        };
        classes.0[from.index()] = to;
        bound.extend(
            variable(terms, from).map(|unknown| (unknown, Equation { left: from, ..equation })),
        );
    }
    bound.iter_mut().for_each(|(_, equation)| equation.right = classes.find(equation.left));
    if let Some(cycle) =
        cycle(terms, &mut classes, bound.iter().map(|(_, equation)| equation.right))
        && let Some(&(unknown, equation)) =
            bound.iter().find(|(_, equation)| cycle[equation.right.index()])
    {
        return Err((equation, Conflict::Occurs(unknown)));
    }
    terms.solve(
        &bound.iter().map(|(unknown, equation)| (*unknown, equation.right)).collect::<Vec<_>>(),
    );
    Ok(())
}

/// Marks the classes on some cycle. Terms are finite, so one of them holds a variable.
fn cycle(
    terms: &Terms,
    classes: &mut Classes,
    starts: impl Iterator<Item = Term>,
) -> Option<Vec<bool>> {
    let (mut on_path, mut done) = (vec![false; terms.count()], vec![false; terms.count()]);
    for start in starts {
        let mut path = vec![(start, 0)];
        while let Some((class, next)) = path.pop() {
            let child = terms[class].children.get(next).filter(|_| !done[class.index()]);
            on_path[class.index()] = child.is_some();
            let Some(&child) = child else {
                done[class.index()] = true;
                continue;
            };
            let child = classes.find(child);
            path.push((class, next + 1));
            if on_path[child.index()] {
                let before = path.iter().take_while(|step| step.0 != child);
                before.for_each(|step| on_path[step.0.index()] = false);
                return Some(on_path);
            }
            path.push((child, 0));
        }
    }
    None
}
