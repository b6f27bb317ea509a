//! Chooses the rule for one equation.

use std::cmp::Reverse;

use super::flexible::{self, Pattern};
use super::invert::{Inversion, invert};
use super::{Action, Conflict, Obstacle, Solver};
use crate::calculus::limits::Limit;
use crate::calculus::term::{Equation, Head, Term};

/// A side of an equation as it stands, and with its outermost definitions unfolded.
type Side = crate::calculus::term::HeadForm;

impl Solver<'_> {
    /// Also leaves `equation` as far reduced as the rule needed it.
    pub(super) fn step(
        &mut self,
        equation: &mut Equation,
        may_split: bool,
    ) -> Result<Action, Limit> {
        let action = self.choose(equation, may_split)?;
        if !matches!(action, Action::Wait(_)) {
            return Ok(action);
        }
        // It waits in normal form, where eta may show a rule and every variable is unsolved.
        let (left, right) =
            (self.terms.normalize(equation.left)?, self.terms.normalize(equation.right)?);
        if (left, right) == (equation.left, equation.right) {
            return Ok(action);
        }
        self.reduce_to(equation, left, right)?;
        self.choose(equation, may_split)
    }

    fn choose(&mut self, equation: &mut Equation, may_split: bool) -> Result<Action, Limit> {
        if self.terms.same(equation.left, equation.right) {
            return Ok(Action::Replace("Delete", Vec::new()));
        }
        self.terms.spend(1)?;
        let (left, right) =
            (self.terms.head_form(equation.left)?, self.terms.head_form(equation.right)?);
        self.reduce_to(equation, left.folded, right.folded)?;
        if self.terms.same(left.value, right.value) {
            return Ok(Action::Replace("Delete", Vec::new()));
        }
        if self.terms.flexible(left.value).is_none() && self.terms.flexible(right.value).is_none() {
            return self.rigid(*equation, left, right);
        }
        self.flexible(*equation, left, right, may_split)
    }

    fn reduce_to(&mut self, equation: &mut Equation, left: Term, right: Term) -> Result<(), Limit> {
        let before = std::mem::replace(equation, Equation { left, right, ..*equation });
        if self.trace.is_some() && (before.left, before.right) != (left, right) {
            self.pending.push_front(*equation);
            self.record("Normalise", Some(before), |terms| terms.show_equation(before))?;
            self.pending.pop_front();
        }
        Ok(())
    }

    /// Says whether this pair is met for the first time.
    fn is_new(&mut self, left: Term, right: Term) -> bool {
        self.decomposed.insert((self.terms[left].canonical, self.terms[right].canonical))
    }

    fn convertible(&mut self, left: Side, right: Side) -> Result<bool, Limit> {
        let (left, right) =
            (self.terms.normalize(left.folded)?, self.terms.normalize(right.folded)?);
        Ok(self.terms.same(left, right))
    }

    fn rigid(&mut self, equation: Equation, left: Side, right: Side) -> Result<Action, Limit> {
        let both = |test: &dyn Fn(Side) -> bool| test(left) && test(right);
        let calls = both(&|side| self.terms.is_call(side.folded));
        let comatches = both(&|side| self.terms[side.value].head == Head::Comatch);
        let parts = self.decompose(equation, left.value, right.value);
        if (calls || comatches && parts.is_none()) && self.convertible(left, right)? {
            return Ok(Action::Replace("Delete", Vec::new()));
        }
        let (rule, parts) = match parts {
            Some(parts) => ("Decompose", parts),
            None if !comatches
                && [left, right].iter().any(|side| self.terms.is_extensional(side.value)) =>
            {
                ("Eta", self.expand(equation, left, right)?)
            }
            None => return Ok(self.mismatch([left, right], comatches)),
        };
        Ok(match self.is_new(left.value, right.value) {
            true => Action::Replace(rule, parts),
            false => Action::Replace("Already seen", Vec::new()),
        })
    }

    /// A split assumes a type. A clash with that assumption does not rule out untyped solutions.
    fn mismatch(&self, sides: [Side; 2], comatches: bool) -> Action {
        let misused = |side: &Side| {
            self.terms[side.value].head.eliminates() && self.terms.root(side.value) == Head::Comatch
        };
        match self.has_split && (comatches || sides.iter().any(misused)) {
            true => Action::Wait(vec![Obstacle::TwoTypes]),
            false => Action::Fail(Conflict::Different),
        }
    }

    /// The equations between the parts of two terms of one shape.
    fn decompose(&mut self, equation: Equation, left: Term, right: Term) -> Option<Vec<Equation>> {
        let [(head, lefts), (other_head, rights)] = [left, right].map(|side| {
            let (head, mut children) = self.terms.parts(side);
            self.terms.sort_clauses(head, &mut children);
            (head, children)
        });
        if head != other_head || lefts.len() != rights.len() {
            return None;
        }
        let part =
            |(left, right): (Term, Term)| match (self.terms[left].head, self.terms[right].head) {
                (Head::Clause { label, binders, hints }, other) => {
                    let (left, right) =
                        (self.terms[left].children[0], self.terms[right].children[0]);
                    let context = self.terms.extend(equation.context, hints);
                    let agree = (other.label(), other.binders()) == (Some(label), binders);
                    agree.then_some(Equation { context, left, right, ..equation })
                }
                _ => Some(Equation { left, right, ..equation }),
            };
        lefts.into_iter().zip(rights).map(part).collect()
    }

    /// Compares each clause of a copattern match with that destructor of the other side.
    fn expand(
        &mut self,
        equation: Equation,
        left: Side,
        right: Side,
    ) -> Result<Vec<Equation>, Limit> {
        let on_left = self.terms[left.value].head == Head::Comatch;
        let (comatch, other) = if on_left { (left, right) } else { (right, left) };
        let mut parts = Vec::new();
        for clause in self.terms[comatch.value].children.clone() {
            let Head::Clause { label, binders, hints } = self.terms[clause].head else { continue };
            let mut children = self.terms.locals(binders as usize);
            children.insert(0, self.terms.shift(other.folded, binders)?);
            let (body, observed) =
                (self.terms[clause].children[0], self.terms.make(Head::Destruct(label), &children));
            let (left, right) = if on_left { (body, observed) } else { (observed, body) };
            let context = self.terms.extend(equation.context, hints);
            parts.push(Equation { context, left, right, ..equation });
        }
        Ok(parts)
    }

    /// At least one side has a unification variable at its root.
    fn flexible(
        &mut self,
        equation: Equation,
        left: Side,
        right: Side,
        may_split: bool,
    ) -> Result<Action, Limit> {
        let (mut patterns, mut obstacles) = (Vec::new(), Vec::new());
        for (side, other) in [(left, right), (right, left)] {
            if let Some(unknown) = self.terms.flexible(side.value) {
                match flexible::pattern(self.terms, unknown, side.value)? {
                    Ok(pattern) => patterns.push((pattern, other)),
                    Err(obstacle) => obstacles.push(obstacle),
                }
            }
        }
        if let [(first, _), (second, _)] = &patterns[..]
            && first.unknown == second.unknown
            && first.bare
            && second.bare
        {
            let agree = |position: usize| first.variables[position] == second.variables[position];
            if (0..first.variables.len()).all(agree) {
                return Ok(Action::Replace("Delete", Vec::new()));
            }
            return Ok(Action::Solve(
                "Intersect",
                first.unknown,
                flexible::restrict(self.terms, first.unknown, agree),
            ));
        }
        // Solve the variable that has more in its brackets, so that the other need not be pruned.
        let order = |pattern: &Pattern| {
            (!pattern.bare, Reverse(pattern.variables.len()), self.terms.rank(pattern.unknown))
        };
        patterns.sort_by_key(|(pattern, _)| order(pattern));
        for (pattern, other) in patterns {
            if !pattern.bare {
                return Ok(if may_split { self.split(&pattern)? } else { Action::Postpone });
            }
            match invert(self.terms, &pattern, other.folded)? {
                Inversion::Solution(value) => {
                    return Ok(Action::Solve("Invert", pattern.unknown, value));
                }
                Inversion::Impossible(conflict) => return Ok(Action::Fail(conflict)),
                Inversion::Prune(bindings) => return Ok(Action::Refine("Prune", bindings)),
                Inversion::Split(inner) => return self.split(&inner),
                Inversion::Expand => {
                    return Ok(Action::Replace("Eta", self.expand(equation, left, right)?));
                }
                Inversion::Blocked(obstacle) => obstacles.push(obstacle),
            }
        }
        Ok(Action::Wait(obstacles))
    }

    fn split(&mut self, pattern: &Pattern) -> Result<Action, Limit> {
        self.has_split = true;
        let value = flexible::split(self.terms, pattern.unknown, pattern.term)?;
        Ok(Action::Refine("Split", vec![(pattern.unknown, value)]))
    }
}
